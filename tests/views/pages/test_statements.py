"""What a sheet says beside its drawing is true of that drawing."""

import re

import pytest
from problems import JORDAN, WEIGELS_SCALES

from weigel_graphic import solve
from weigel_graphic.base.words import Words
from weigel_graphic.drawing.display import Text
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.plate.page import fit_plate


def sheet_b(number=1, **options):
    solution = solve(JORDAN, scales=WEIGELS_SCALES, **options)
    pages = Document(solution._outcome, PageOptions()).sheets
    page = next(page for page in pages if (page.stage.task, page.stage.number, page.sheet) == ("pass", number, 1))
    return solution, {step.name: step for step in page.scene().steps if step.shape != "line"}, page.notes(page.scene())


def number(text):
    return float(text.replace("−", "-"))


def test_the_check_sets_what_was_measured_beside_what_was_computed():
    rows = {row[0]: row[1:] for row in sheet_b(reading=1)[2].check.rows}
    assert rows["y"] == ["117", "100", "1.17", "1.1677", "0.0023"]
    assert rows["[bb.1]"][:4] == ["150.9", "10", "15.09", "15.086"]
    assert rows["C₁O₁"][:4] == ["−59.1", "100", "−0.591", "−0.59091"]


def test_a_pencils_lengths_are_stated_as_they_were_drawn():
    solution, steps, notes = sheet_b(instrument="pencil", error=0.5, seed=1)
    rows = {row[0]: row[1:] for row in notes.check.rows}
    assert number(rows["y"][2]) == pytest.approx(solution.passes[0]["reading"]["y"], abs=1e-9)
    drawn = steps["[bb.1]"].point[0]
    assert abs(drawn - 150.857) > 0.2
    assert [number(text) for text in rows["[bb.1]"][:4]] == pytest.approx(
        [round(drawn, 1), 10, round(drawn / 10, 2), 15.086]
    )


def test_the_double_check_states_how_far_the_two_products_differ():
    _, steps, notes = sheet_b(instrument="pencil", error=0.5, seed=1)
    apart = steps["C₁C₁″"].value - steps["L₁L₁′"].value
    (stated,) = re.findall(r"C₁C₁″\s−\sL₁L₁′\s=\s([+−]\d+\.\d\d)", " ".join(notes.remarks))
    assert abs(apart) > 0.1 and number(stated) == round(apart, 2)


def test_the_instructions_name_the_marks_of_their_steps():
    laying, reducing, dividing, multiplying, substituting, reading = sheet_b()[2].sentences
    assert "A₁O₁ = 100 mm" in laying and "lay off [bb], [bc], [bl] " in laying
    assert "from «a» " in reducing and "to [bb.1], [bc.1], [bl.1]." in reducing
    assert reducing.endswith("[bb.1] = [bb] − BB′.")
    assert "C₁O₁ = [bc.1] / [bb.1]" in dividing and "C₁C₁′ = [bc.1] · C₁O₁" in multiplying
    assert "to −z." in substituting and "from [bl.1], to S" in substituting
    assert reading.startswith("From S go parallel to O₁A₁ as far as the pivot line O₁[bb.1], then parallel to A₁M₁")
    assert "Read y on the graduation, from O₁" in reading


def test_the_scales_are_spelled_out():
    assert sheet_b()[2].scales == "1 unit of y is 100 mm; 1 unit of [bl] is 10 mm; 1 unit of [bb.1] is 10 mm."


def test_the_signs_in_the_check_follow_the_stated_rule():
    _, steps, notes = sheet_b()
    rows = {row[0]: number(row[1]) for row in notes.check.rows}
    for name, first, second, axis in (("C₁O₁", "C₁", "O₁", 1), ("C₁C₁′", "C₁", "C₁′", 0), ("C₁C₁″", "C₁", "C₁″", 0)):
        length = steps[second].point[axis] - steps[first].point[axis]
        assert rows[name] == pytest.approx(length, abs=0.05)
    assert rows["y"] == pytest.approx(steps["y"].point[1] - steps["O₁"].point[1], abs=0.05)


def test_a_correction_states_its_own_mark_and_scales():
    notes = sheet_b(2, reading=1)[2]
    assert "the misclosure ω₂" in notes.sentences[0]
    assert notes.scales == "0.001 units of δy are 10 mm; 0.01 units of ω₂ are 10 mm; 1 unit of [bb.1] is 10 mm."
    assert notes.check.rows[0][:4] == ["δy", "−23", "10000", "−0.0023"]
    assert notes.purpose == "Adding δy improves y from 1.17 to 1.1677."


def test_the_sums_say_how_much_of_the_square_sum_was_drawn():
    page = Document(solve("jordan", scales=WEIGELS_SCALES, reading=1)._outcome, PageOptions()).sheets[-1]
    laying, *_, adding = page.notes(page.scene()).sentences
    # The squares come to 16.013.
    assert "lay off 17 out of [ll]" in laying
    assert adding.endswith("[pδδ] = 1 drawn + 83.34 computed = 84.34.")


def test_a_square_sum_from_a_later_pass_is_not_said_to_come_from_ll():
    outcome = solve("a + b = 20.1\na + 2b = 29.9\na + 3b = 40.2\na + 4b = 49.8")._outcome
    document = Document(outcome, PageOptions())
    assert outcome.graphical.construction.pvv_pass == 2
    for page in (document.sheets[-1].build(document.binding, 1, 1), fit_plate(outcome, None, Words()).build()):
        text = " ".join(item.text for item in page.items if isinstance(item, Text))
        assert "[ll]" not in text and "residuals after pass 1" in text
