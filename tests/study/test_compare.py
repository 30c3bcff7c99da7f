"""`weigel compare`, as a user runs it."""

import csv
import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pdfplumber
import pytest
from page_checks import text_faults
from problems import JORDAN
from study.studied import hilbert_text, study_of

from weigel_graphic.base.words import Words
from weigel_graphic.cli import main
from weigel_graphic.drawing.display import Text
from weigel_graphic.study.sweeps import Advice, Sweeps
from weigel_graphic.views.pages.study_pages import study_pages
from weigel_graphic.views.report.study_text import percent
from weigel_graphic.views.report.study_verdict import advice

OBSERVATIONS = 'observations = ["p - q = 3", "3p + 2q = 5", "4p + q = 9"]\n'
PROBLEMS = {
    "normal": ("a.txt", JORDAN),
    "linear": ("a.txt", "y + 2z = 1\n3x + y = 4\nx + y - z = 7"),
    "observations": ("a.toml", OBSERVATIONS),
    "observations-with-constraints": ("a.toml", OBSERVATIONS + 'constraints = ["p + q = 2"]'),
    "conditions": ("a.txt", "a + b + c = 0.3\nc + d = 0.1"),
    "conditions-with-unknowns": ("a.toml", 'conditions = ["u + v - t + 4 = 0", "v + w + t - 1 = 0"]\nunknowns = ["t"]'),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "hilbert.txt").write_text(hilbert_text(6))
    return tmp_path


@pytest.fixture
def compare(capsys):
    def run(line, status=0):
        assert main(["compare", *line.split()]) == status
        return capsys.readouterr()

    return run


@pytest.fixture
def record(compare):
    return lambda line: json.loads(compare(line + " --json").out, parse_constant=pytest.fail)


@pytest.mark.parametrize("kind", PROBLEMS)
def test_every_kind_of_problem(kind, folder, record):
    name, text = PROBLEMS[kind]
    (folder / name).write_text(text)
    found = record(f"{name} --trials 60 --passes 4")
    assert (found["kind"], found["trials"], len(found["passes"])) == (kind, 60, 4)
    assert found["converged_share"] == 1
    assert all(each["p05_error"] <= each["median_error"] < each["p95_error"] for each in found["passes"])
    assert found["passes"][3]["median_error"] < 1e-3 * found["passes"][0]["median_error"]


@pytest.mark.parametrize("line", ["dokulil", "morpurgo-2", "morpurgo-2 --method indirect", "wellisch-quadrilateral"])
def test_networks(line, record):
    found = record(line + " --trials 40")
    assert found["kind"] == "network"
    assert found["passes"][-1]["median_error"] < 1e-10 * found["largest_unknown"]


def test_an_example_keeps_its_scales_and_paper_only(record):
    found = record("jordan --trials 20")
    assert (found["scales"], found["paper"]) == ({"k": 1, "o": 10, "l": 1, "omega": 100}, "A3")
    assert (found["instrument"], found["reading"]) == ("pencil", 0.1)
    assert len(found["passes"]) > 2
    assert "l" not in record("jordan --trials 20 --paper A4")["scales"]
    assert record("jordan --trials 20 --scale k=0.5")["scales"]["k"] == 0.5


def test_a_file_comes_before_an_example(folder, record):
    (folder / "jordan").write_text("4x = 2")
    found = record("jordan --trials 20")
    assert (found["largest_unknown"], found["paper"]) == (0.5, "A4")


def test_the_report_says_whether_the_unknowns_were_changed(compare, record):
    assert "our extension" in compare("hilbert.txt --trials 30 --no-sweeps").err
    changed, plain = record("hilbert.txt --trials 30"), record("hilbert.txt --trials 30 --plain --passes 100")
    assert changed["changes_of_unknowns"] > 0
    assert changed["plain"]["converged_share"] < 0.1 < 0.9 < changed["converged_share"]
    assert (plain["changes_of_unknowns"], plain["plain"], plain["converged_share"]) == (0, None, 0)
    assert plain["passes"][-1]["p95_error"] is None


def test_every_form_of_output_tells_the_same(folder, compare, record):
    found = record("jordan --trials 30 --out a.pdf --out a.csv --out a.svg --out a.png")
    with open(folder / "a.csv", encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    medians = [each["median_error"] for each in found["passes"]]
    assert [float(row["median_error"]) for row in rows if row["study"] == "draughtsmen"] == medians
    assert {row["study"] for row in rows} == {"draughtsmen", "rival", "work", "sweep", "advice", "map"}
    with pdfplumber.open(folder / "a.pdf") as document:
        assert len(document.pages) == len(list(folder.glob("a*.svg"))) == len(list(folder.glob("a*.png"))) == 4
        assert f"{medians[0]:.1e}"[:3] + "·10" in document.pages[0].extract_text()
    table = compare("jordan --trials 30 --no-sweeps").out
    assert f"{medians[0]:.1e}".replace("e-0", "e-") in table
    assert "--sweeps adds them" in table


def test_json_alone_leaves_the_sweeps_out(record):
    found = record("jordan --trials 5")
    assert found["sweeps"] is found["advice"] is found["map"] is None


def test_a_large_problem_gets_fewer_draughtsmen_and_says_so(folder, record):
    others = "".join(f" + 0.01 x{column}" for column in range(40))
    (folder / "large.txt").write_text("".join(f"x{row}{others} = {row}\n" for row in range(40)))
    found = record("large.txt --instrument ruler")
    assert found["trials"] < 2000
    assert f"only {found['trials']} were simulated" in found["warnings"][0]


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("jordan --trials 0", 2, "trials must be"),
        ("jordan --form-sums", 2, "--form-sums"),
        ("jordan --method angles", 2, "networks"),
        ("jordan --result x=1", 2, "each of x, y, z"),
        ("jordan --trials 5 --passes 1 --result x=1 y=1 z=1 --result x=1 y=1 z=1", 2, "only 1"),
        ("jordan --out a.gif", 2, ".csv"),
        ("singular.txt", 1, "singular"),
        ("huge.txt", 2, "at most 500 unknowns"),
    ],
)
def test_refusals_leave_no_file(line, status, message, folder, compare):
    (folder / "singular.txt").write_text("x + y = 1\n2x + 2y = 2")
    (folder / "huge.txt").write_text("".join(f"2 x{row} = 1\n" for row in range(501)))
    output = compare(line + " --out study.csv", status)
    assert message in output.err
    assert not output.out
    assert not (folder / "study.csv").exists()


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (JORDAN, {"with_sweeps": True, "paper": "letter"}),
        ("3x = 1", {"with_sweeps": True, "passes": 1}),
        ("2e-40x + 1e-40y = 1e20\n1e-40x + 3e-40y = 0", {"with_sweeps": True, "instrument": "exact"}),
        ("2x + y = 0\nx + 3y = 0", {}),
        (JORDAN, {"tools": "euclid", "error": 50}),
        (hilbert_text(6), {}),
        (hilbert_text(6), {"plain": True, "passes": 100}),
    ],
    ids=["letter", "one pass", "odd units", "zero", "all lost", "changed", "diverging"],
)
def test_no_text_collides_on_any_page(text, options):
    done = study_of(text, trials=20, **options)
    for language in ("en", "de"):
        assert [fault for page in study_pages(done, Words(language)) for fault in text_faults(page)] == []


@pytest.mark.parametrize(
    ("line", "opening"),
    [
        ("jordan", "Drawing solves this problem. 100%"),
        ("hilbert.txt", "Drawing solves this problem after a change of unknowns"),
        ("hilbert.txt --plain", "Drawing fails on this problem. 0%"),
    ],
)
def test_the_verdict_comes_first(line, opening, compare):
    assert opening in " ".join(compare(line + " --trials 30 --no-sweeps").out.splitlines()[:2])


def test_advice_names_a_larger_error_as_its_price():
    done = study_of(trials=20)

    def advised(factor, fitting_before):
        present = replace(done.crowd, errors=np.full((3, 20), 5e-7), fitting_share=fitting_before)
        crowd = replace(present, errors=factor * present.errors, fitting_share=1.0)
        sweeps = Sweeps(20, {}, {}, Advice("A4", {"k": Fraction(1)}, crowd, present))
        return advice(replace(done, sweeps=sweeps), Words(plain=True))[0]

    assert advised(0.5, 1.0).endswith("falls from 5.0e-7 to 2.5e-7.")
    assert advised(1.3, 0.8).endswith("The price is that the typical error after pass 3 rises from 5.0e-7 to 6.5e-7.")
    assert advised(0.9, 0.8).endswith("stay on the paper.")


@pytest.mark.parametrize(("text", "is_changed"), [(JORDAN, False), (hilbert_text(6), True)], ids=["jordan", "hilbert"])
def test_the_rivals_page_says_when_only_the_drawing_was_changed(text, is_changed):
    page = study_pages(study_of(text, trials=20), Words())[1]
    said = " ".join(item.text for item in page.items if isinstance(item, Text))
    assert ("Only the drawing had its unknowns changed" in said) == is_changed


def test_one_failure_is_not_rounded_away():
    shown = [percent(share, Words()) for share in (0, 0.0001, 0.5, 0.9999, 1)]
    assert shown == ["0%", "0.01%", "50%", "99.99%", "100%"]
