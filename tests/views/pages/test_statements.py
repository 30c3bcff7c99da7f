"""What a sheet says beside its drawing is true of that drawing."""

import re

import pytest
from problems import JORDAN, WEIGELS_SCALES

from weigel_graphic import solve
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.pages.sheet_page import SheetPage


def sheet_b(number=1, **options):
    solution = solve(JORDAN, scales=WEIGELS_SCALES, **options)
    pages = [page for page in Document(solution._outcome, PageOptions()).planned if isinstance(page, SheetPage)]
    page = next(page for page in pages if (page.stage.task, page.stage.number, page.sheet) == ("pass", number, 1))
    return solution, {step.name: step for step in page.scene().steps if step.shape != "line"}, page.notes(page.scene())


def number(text):
    return float(text.replace("−", "-"))


def test_the_check_sets_what_was_measured_beside_what_was_computed():
    rows = {row[0]: row[1:] for row in sheet_b(reading=1)[2].check.rows}
    assert rows["y"] == ["117", "1.17", "1.1677", "0.0023"]
    assert rows["[bb.1]"][:3] == ["150.9", "15.09", "15.086"]
    assert rows["C₁O₁"][:3] == ["−59.1", "−0.591", "−0.59091"]


def test_a_pencils_lengths_are_stated_as_they_were_drawn():
    solution, steps, notes = sheet_b(instrument="pencil", error=0.5, seed=1)
    rows = {row[0]: row[1:] for row in notes.check.rows}
    assert number(rows["y"][1]) == pytest.approx(solution.passes[0]["reading"]["y"], abs=1e-9)
    drawn = steps["[bb.1]"].point[0]
    assert abs(drawn - 150.857) > 0.2
    assert [number(text) for text in rows["[bb.1]"][:3]] == pytest.approx(
        [round(drawn, 1), round(drawn / 10, 2), 15.086]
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
    assert "C₁O₁ = [bc.1] / [bb.1]" in dividing and "C₁C₁′" in multiplying
    assert "to −z." in substituting and "from [bl.1], to S" in substituting
    assert reading.startswith("From S ") and "Read y from O₁" in reading


def test_a_correction_states_its_own_mark_and_scales():
    notes = sheet_b(2, reading=1)[2]
    assert "ω₂ at 100 cm per unit" in notes.sentences[0]
    assert "δy is read at 1000" in notes.scales
    assert notes.check.rows[0][:3] == ["δy", "−23", "−0.0023"]
