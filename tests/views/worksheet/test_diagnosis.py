"""`check` names the step at which a student, who has only the printed words, went wrong."""

import random

import numpy as np
import pytest
from problems import JORDAN_MATRIX
from views.worksheet.careless import readings, survey
from views.worksheet.hand_problems import record_of, weigel
from views.worksheet.printed import read_pdf
from views.worksheet.student import instructions

import weigel_graphic


@pytest.fixture(scope="module")
def jordan(tmp_path_factory):
    """The worksheet, and what a student reads who takes one step in other words."""
    sheet = weigel_graphic.worksheet("jordan")
    printed = read_pdf(sheet.save(tmp_path_factory.mktemp("jordan") / "w.pdf")[0])
    steps = instructions(printed)

    def misread(number, right, wrong):
        assert right in steps[number - 1][1]
        return readings(printed, steps, random.Random(number), (number, steps[number - 1][1].replace(right, wrong)))

    return sheet, misread


@pytest.mark.parametrize(
    ("number", "right", "wrong", "what"),
    [
        (9, "opposite", "same", "the dividers were stepped the wrong way from [bc]"),
        (17, "C₁→C₁′", "C₁→C₁", "the step was left out, and [cc.1] was used as [cc.2]"),
        (8, "B→B′", "B→B‴", "the dividers took B→B‴, not B→B′"),
        (11, "[bb.1]", "[bb]", "the line was ruled through [bb], not through [bb.1]"),
        (28, "[ab]", "[al]", "T₁′ was marked on the line through [al]"),
    ],
)
def test_the_step_and_the_mistake_are_named(jordan, number, right, wrong, what):
    sheet, misread = jordan
    mistakes = sheet.check(misread(number, right, wrong))["mistakes"]
    assert (number, what) in [(each["step"], each["what"]) for each in mistakes] and len(mistakes) <= 8


def test_mistakes_with_the_same_readings_are_named_together(capsys, jordan):
    output = weigel(capsys, "check", "jordan", jordan[1](24, "same", "opposite"))[1]
    assert "These mistakes fit" in output and "Step 22, on sheet «b»" in output and "Step 24, on sheet «b»" in output


def test_where_none_fits_it_says_so(capsys):
    words = ["check", "jordan", "x=1.9", "y=-0.47", "z=0.92"]
    output = weigel(capsys, *words)[1]
    assert "No single mistake explains" in output and "z is the first reading" in output and "sheet «c»" in output
    assert record_of(capsys, *words)["mistakes"] == []


@pytest.mark.parametrize(
    ("values", "step", "what"),
    [
        ("x=1.17 y=0.68 z=0.32", None, "the readings for x and y were exchanged"),
        ("x=0.48 y=0.83 z=0.23", None, "not printed at actual size"),
        ("x=0.68 y=11.7 z=0.32", 26, "y looks 10 times too large"),
    ],
)
def test_mistakes_beside_the_drawing(jordan, values, step, what):
    first = jordan[0].check(values)["mistakes"][0]
    assert first["step"] == step and what in first["what"]


def test_a_misclosure_laid_off_on_the_wrong_side(jordan):
    second = jordan[0].next_pass("x=0.68 y=1.17 z=0.32")
    # The corrections for the misclosures -0.075, 0.015 and -0.065.
    corrections = np.linalg.solve(np.array(JORDAN_MATRIX, dtype=float), [0.075, -0.015, 0.065])
    mistakes = second.check(dict(zip("xyz", np.add([0.68, 1.17, 0.32], corrections), strict=True)))["mistakes"]
    assert {"step": None, "sheet": "«a»", "what": "ω₁ was marked on the wrong side of A"} in mistakes


def test_most_mistakes_are_found_and_careful_students_are_not_accused(tmp_path):
    tally = survey(tmp_path, 3, seed=7, each_kind=8, careful=25)
    assert tally["mistaken"] > 20 and tally["named"] >= 0.8 * tally["mistaken"]
    assert tally["steps"] <= 4 * tally["mistaken"] and tally["careful accused"] == 0
