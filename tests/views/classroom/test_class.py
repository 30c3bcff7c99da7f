"""`weigel class`."""

import csv
import itertools
import json
import re

import numpy as np
import pdfplumber
import pytest
from english import english_in
from views.worksheet.hand_problems import PROBLEMS, weigel
from views.worksheet.printed import read_pdf
from views.worksheet.student import Student

import weigel_graphic
from weigel_graphic import InputError

SPRING = "load,length\n0,10.2\n1,11.9\n2,14.1\n4,17.8\n"
COUNTS = {"t": [0, 1, 2, 3, 4, 5], "N": [1003, 611, 362, 228, 131, 84]}


def rows_of(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spring")
    weigel_graphic.classroom(SPRING, 3).save(folder, lang="de")
    return folder


def test_the_key_is_the_fit_to_each_variants_own_points(folder):
    stored, (header, *key) = json.loads((folder / "class.json").read_text()), rows_of(folder / "key.csv")
    assert header == ["variant", "b0", "b1"] and rows_of(folder / "answers.csv") == [["name", *header]]
    for variant, (_, *answer) in zip(stored["variants"], key, strict=True):
        assert all(re.fullmatch(r"\d\d?(\.\d)?", length) for length in variant["given"])
        line = np.polyfit([0, 1, 2, 4], np.array(variant["given"], dtype=float), 1)
        assert np.array(answer, dtype=float) == pytest.approx(line[::-1])


@pytest.mark.parametrize("name", ["worksheets.pdf", "solutions.pdf"])
def test_every_page_has_its_variant_and_each_variant_starts_a_sheet(folder, name):
    with pdfplumber.open(folder / name) as document:
        texts = [page.extract_text_simple() for page in document.pages]
    numbers = [re.search(r"Variante (\d)\s+Name", text)[1] for text in texts]
    assert [(number, len(list(pages)) % 2) for number, pages in itertools.groupby(numbers)] == [(n, 0) for n in "123"]
    assert english_in("\n".join(texts)) == [] and "weigel check" not in "".join(texts)


def test_a_student_who_follows_the_paper_passes(tmp_path):
    made = weigel_graphic.classroom(SPRING, 1, seed=5)
    made.save(tmp_path)
    level, slope = reversed(Student(read_pdf(tmp_path / "worksheets.pdf")).readings.values())
    answers = {"name": ["Ada"], "variant": [1], "b0": [f"{float(level)} mm"], "b1": [f"{float(slope)} mm"]}
    (student,) = weigel_graphic.mark(tmp_path, answers).students
    assert student["passed"] and student["error_mm"] < 0.3


@pytest.mark.parametrize(
    ("problem", "options"),
    [
        (SPRING, {}),
        (COUNTS, {"model": "log(N) ~ t"}),
        (PROBLEMS["observations.txt"], {}),
        (PROBLEMS["unsymmetric.txt"], {}),
        ("conditions", {}),
    ],
)
def test_no_answer_passes_for_another_and_all_are_as_hard(problem, options):
    made = weigel_graphic.classroom(problem, 12, **options)
    sheets = [weigel_graphic.Worksheet(each, "-", None, None, []) for each in made._variants]
    say = made._variants[0].say
    passed = [[sheet._review(answer, say).passed for answer in made.key.values()] for sheet in sheets]
    assert np.array_equal(passed, np.identity(12))
    longest = [each.layout.longest_reading for each in made._variants]
    assert max(longest) <= 2 * min(longest) and all(each.layout.is_drawable for each in made._variants)


def test_the_seed_decides_and_more_variants_keep_the_first():
    few, more, other = (weigel_graphic.classroom(SPRING, n, seed=s).key for n, s in ((2, 1), (3, 1), (2, 2)))
    assert few.items() <= more.items() and few != other


def test_it_says_why_there_cannot_be_so_many(capsys, tmp_path):
    (tmp_path / "p.txt").write_text("3x = 5\n")
    status, _, errors = weigel(capsys, "class", tmp_path / "p.txt", "--out", tmp_path / "class")
    assert status == 2 and "told apart" in errors and "steps of 1." in errors and not (tmp_path / "class").exists()


def test_answers_are_never_lost(tmp_path):
    weigel_graphic.classroom("2x = 5.13", 1).save(tmp_path)
    (tmp_path / "answers.csv").write_text(answers := "name,variant,x\nAda,1,2.5\n")
    weigel_graphic.classroom("2x = 5.13", 2).save(tmp_path)
    with pytest.raises(InputError, match="answers of another class"):
        weigel_graphic.classroom("2x = 5.13", 2, seed=1).save(tmp_path)
    assert (tmp_path / "answers.csv").read_text() == answers
