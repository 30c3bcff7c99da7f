"""`weigel mark`, on a class that version 1 of class.json stored. Its solutions print the readings used here."""

import csv
import json
from pathlib import Path

import numpy as np
import openpyxl
import pdfplumber
import pytest
from english import english_in
from hypothesis import given, settings
from hypothesis import strategies as st
from views.classroom.simulated import drawn_lengths, pencil_of, with_blunders
from views.worksheet.hand_problems import record_of, weigel

import weigel_graphic
from weigel_graphic.base.words import Words
from weigel_graphic.views.classroom.handed_in import HandedIn
from weigel_graphic.views.classroom.marks import ClassMarks

STORED = Path(__file__).parents[2] / "stored" / "class-1"


def marked(tmp_path, text, **options):
    (tmp_path / "a.csv").write_text(text, "utf-8")
    return weigel_graphic.mark(STORED, tmp_path / "a.csv", **options).students


def test_this_years_paper_is_marked_alike(tmp_path):
    students = marked(
        tmp_path,
        "name,variant,b0,b1\nAda,1,-86.5 mm,64 mm\nBo,2,105.57,0.267\nCy,3,91 mm,81.5 mm\nDi,4,-85 mm,60 mm\n"
        "Ed,1,-91 mm,81.5 mm\n",
    )
    assert [each["passed"] for each in students] == [True, True, False, False, False]
    # The fit to variant 1 is 116.332 at 40, with the slope 0.319643. A millimetre is worth 0.1 and 0.005.
    assert students[0]["errors_mm"] == pytest.approx({"b0": 86.68 - 86.5, "b1": 64 - 63.93}, abs=0.01)
    assert students[2]["step"] == 14 and "wrong sign" in students[2]["remark"]
    assert "would pass for variant 3" in students[4]["remark"]


def test_a_bad_entry_stops_nobody_else(tmp_path):
    rows = {
        "Blank,1,,": "no readings",
        "Half,1,-86.5 mm": "no reading for b1",
        "Words,1,about 100,0.3": "needs a number",
        "Nine,9,1,1": "no variant '9'",
        "None,,1,1": "variant is missing",
        "Comma,1,103,5,0,32": "decimal comma",
        "Huge,1,1e300,1": "Not marked",
        '"Quote,1,103.55,0.3196': "",
        "#1 fan,Variant 1,103.55,0.3196": "",
        'Total,1.0,"103,55","0,3196"': "",
    }
    students = marked(tmp_path, "\n".join(["name,variant,b0,b1", *rows]))
    assert [each["passed"] for each in students] == [not remark for remark in rows.values()]
    assert all(remark in each["remark"] for each, remark in zip(students, rows.values(), strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffName;Variante;b0;b1\r\nAda L;1;103,55;0,3196\r\n;;;\r\n",
        "Timestamp,Email Address,Your name,Which variant did you have?,Your value for b1,Your value for b₀\n"
        "2026/03/02 10:14,a@example.org,Ada L,1,0.3196,103.55\n",
        "First name\tLast name\tvariant\tb0 (mm)\tb1 (mm)\nAda\tL\t1\t−86.5\t64\n",
        "name,variant,resistance at 40,b1\nAda L,1,116.35,0.32\n",
        'Timestamp,Paste your line\n2026/03/02 10:14,"Ada L,1,-86.5 mm,64 mm"\n',
        "name;variant;b0;b1\nAda L,1,-86.5 mm,64 mm;;;\n",
    ],
)
def test_tables_as_spreadsheets_and_forms_save_them(tmp_path, text):
    assert [(each["name"], each["variant"], each["passed"]) for each in marked(tmp_path, text)] == [("Ada L", 1, True)]


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Class 11b"], [], ["name", "variant", "b0", "b1"], ["Ada", 1, 103.55, 0.3196], ["Bo", 2]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert [each["passed"] for each in weigel_graphic.mark(STORED, tmp_path / "a.xlsx").students] == [True, False]


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.text("0123456789.,-e mc=x", max_size=8), min_size=3, max_size=3))
def test_whatever_one_student_writes_the_next_is_marked(cells):
    columns = zip(["variant", "b0", "b1"], cells, ["1", "103.55", "0.3196"], strict=True)
    record = weigel_graphic.mark(STORED, {"name": ["A", "B"]} | {title: pair for title, *pair in columns}).to_dict()
    assert json.dumps(record, allow_nan=False) and record["students"][1]["passed"]


def test_the_outputs_keep_names_as_text_and_speak_german(capsys, tmp_path):
    rows = [f"=1+{at},1,{-86.5 + at % 3 / 2} mm,{64 - at % 2} mm" for at in range(8)]
    (tmp_path / "a.csv").write_text("\n".join(["name,variant,b0,b1", *rows, "X,2,87 mm,53 mm", "Y,7,,"]))
    outputs = ["--out", tmp_path / "m.csv", "--out", tmp_path / "m.pdf", "--lang", "de"]
    status, output, _ = weigel(capsys, "mark", STORED, tmp_path / "a.csv", *outputs)
    with pdfplumber.open(tmp_path / "m.pdf") as document:
        plots, table = (page.extract_text_simple() for page in document.pages)
    assert status == 0 and "Vertrauensbereich" in plots and "=1+0" in table and "=1+0" not in plots
    assert english_in((output + plots + table).replace("Fit of resistance", "").replace("to 7 points", "")) == []
    assert list(csv.reader((tmp_path / "m.csv").read_text("utf-8-sig").splitlines()))[1][:3] == ["'=1+0", "1", "true"]
    assert weigel(capsys, "mark", STORED, tmp_path / "a.csv", "--out", tmp_path / "a.csv")[0] == 2
    assert 0 <= record_of(capsys, "mark", STORED, tmp_path / "a.csv")["pencil_mm"] < 0.3


@pytest.mark.parametrize(
    ("change", "message"),
    [({"version": 2}, "needs a later"), ({"matrix": [["1"]]}, "has been changed"), ({"variants": []}, "been changed")],
)
def test_a_class_that_cannot_be_read(capsys, tmp_path, change, message):
    (tmp_path / "class.json").write_text(json.dumps(json.loads((STORED / "class.json").read_text()) | change))
    status, _, errors = weigel(capsys, "mark", tmp_path, "a.csv")
    assert status == 2 and message in errors and "class.json" in errors


def test_a_missing_column_is_named(tmp_path):
    with pytest.raises(weigel_graphic.InputError, match=r"a\.csv, line 1: no column is titled b1.*--columns"):
        marked(tmp_path, text := "name,variant,b0,slope\nAda,1,103.55,0.3196\n")
    assert marked(tmp_path, text, columns="name,variant,b0,b1")[0]["passed"]


@pytest.fixture(scope="module")
def thirty():
    return weigel_graphic.classroom("first-lesson")._variants


@pytest.mark.parametrize("pencil", [0.1, 0.3])
def test_the_interval_holds_the_pencil_in_spite_of_blunders(thirty, pencil):
    chance = np.random.default_rng(3)
    found = [pencil_of(thirty, with_blunders(each, chance)) for each in drawn_lengths(thirty, pencil, 6, seed=9)]
    assert sum(each.interval[0] <= pencil <= each.interval[1] for each in found) >= 5
    assert all(each.interval[1] < 2 * each.interval[0] and each.is_blunder.sum() >= 2 for each in found)


def test_it_says_when_the_scatter_is_not_the_models(thirty):
    (lengths,) = drawn_lengths(thirty, 0.15, 1, seed=4)
    assert pencil_of(thirty, lengths).doubts == []
    assert "lean to one side" in pencil_of(thirty, 0.97 * lengths).doubts[0]
    lengths[:, 0] += np.random.default_rng(0).normal(0, 3, 30)
    assert pencil_of(thirty, lengths).doubts


def test_rounding_the_values_is_not_blamed_on_the_pencil():
    variants = weigel_graphic.classroom("load,length\n0,10.2\n1,11.9\n2,14.1\n4,17.8\n")._variants
    rows = []
    for number, (each, lengths) in enumerate(zip(variants, drawn_lengths(variants, 0.1, 1, seed=6)[0], strict=True), 1):
        values = each.before.floats() + each.substitution.to_users.floats() @ (lengths * np.array(each.factors, float))
        rows.append(HandedIn(number, "", str(number), [("b0", f"{values[0]:.3g}"), ("b1", f"{values[1]:.3g}")]))
    low, high = ClassMarks(variants, rows, Words()).pencil.interval
    assert low <= 0.1 <= high
