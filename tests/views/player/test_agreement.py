"""The sentence, the drawing and the lit cell agree in value and sign, at every slide of every case."""

import re

import pytest
from cases import CASES
from views.player.stories import story, words

from weigel_graphic.geometry.step import Task
from weigel_graphic.story.moves import Action
from weigel_graphic.views.player.slides import MOST_FIGURES

# In millimetres. Beyond the rounding of a reading, lines are true, except a pencil's or those from sums that were read.
_SLIPS = {"pencil": 3.0, "sums": 0.5}


def number(text):
    digits = text.translate(str.maketrans("−⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "-0123456789-"))
    return float(digits.replace("·10", "e"))


def on_paper(found):
    """By the sign rule, from the coordinates alone: right and up, from the first point to the second."""
    step, action, landmarks = found.move.result, found.move.action, found.scene.landmarks
    if action is Action.FRAME:
        return step.point[1]
    if action is Action.DIVIDE:
        return landmarks["O"].point[1] - step.point[1]
    if action in (Action.CARRY, Action.ANSWER):
        return step.point[1] - landmarks["O"].point[1]
    if step.shape == "span":
        axis = int(action is Action.READ)
        return step.point[axis] - step.start[axis]
    if step.stage.task is Task.SUMS:
        zero = next(move.start for move in found.scene.doing(Action.LINE) if move.result.row == step.row)
        return step.point[0] - zero.point[0]
    return step.point[0]


def from_weights(board, found, millimetres):
    """The control lays off the weight coefficients as they were read, and its cells are computed from exact ones."""
    construction, stage = board.graphical.construction, found.scene.stage
    if stage.task is not Task.CONTROL and not (stage.task is Task.SUMS and found.symbol.startswith("−")):
        return 0.0
    error = millimetres / float(10 * construction.sheets.reading_scale(construction.weights.passes[0].scale))
    drawn = error if found.move.action is Action.CARRY else error * abs(construction.absolute.floats()).sum()
    return drawn / float(found.scene.terms.factor(found.move.result))


@pytest.mark.parametrize("name", CASES)
def test_figure_drawing_and_lit_cell_have_one_value(name):
    board, lit = story(name), 0
    allowed = _SLIPS.get(name, 1e-6) + float(board.graphical.instrument.reading) / 2
    for slide in board.slides:
        cells = {cell.key: cell.text for row in slide.table.rows for cell in row.cells} if slide.table else {}
        for place, found in enumerate(slide.found):
            unit = found.measure.unit
            value = float(found.measure.zero) + on_paper(found) / unit
            # Four digits are shown.
            doubt = 5e-4 * abs(on_paper(found) / unit) + allowed / unit
            symbol, written = found.short(board.say).rsplit(" = ", 1)
            assert number(written) == pytest.approx(value, abs=doubt)
            if place < MOST_FIGURES:
                assert words([slide.figures[place]]).startswith(found.symbol)
                assert f"{written} (" in words([slide.figures[place]])
            cell = cells[slide.cell_of(found)] if slide.cell_of(found) else found.computed(board.say)
            if cell:
                assert number(cell) == pytest.approx(value, abs=doubt + from_weights(board, found, allowed)), symbol
                lit += 1
            else:
                # Only the way to a sum on a line has no twin.
                assert found.scene.stage.task is Task.SUMS
    assert lit >= 5


@pytest.mark.parametrize("name", CASES)
def test_a_sentence_has_the_scale_of_its_figure_and_the_sheet_its_name(name):
    for slide in story(name).slides:
        if scale := re.search(r"\. (\S+) units? of .+? (?:is|are) (\S+) mm", words(slide.sentence)):
            assert number(scale[2]) / number(scale[1]) == pytest.approx(slide.found[0].measure.unit, rel=1e-5)
        else:
            assert not slide.group or not slide.group.doing(Action.READ)
        for found in slide.found:
            if found.move.action is Action.CARRY:
                labels = {label.step: label.names for label in slide.group.screen.labels}
                assert labels[found.move.result.id] == [found.symbol]


def test_rescaled_equations_are_told_in_the_users_terms():
    slides = [slide for slide in story("rescaled").slides if slide.chapter == "Pass 1"]
    values = {found.symbol: found.measure.value for slide in slides for found in slide.found}
    assert [values[name] for name in ("[aa]", "[ab]", "[bb]", "y")] == pytest.approx([400, 10, 2, -15 / 7], abs=0.02)


def test_the_multipliers_of_unsymmetric_equations_have_cells():
    slides = [slide for slide in story("unsymmetric").slides if slide.chapter == "Pass 1"]
    marks = [(slide, found) for slide in slides for found in slide.found if found.move.action is Action.LETTER]
    below = [slide.cell_of(found) for slide, found in marks if found.move.result.row > found.move.result.column >= 0]
    assert below == ["left:1:0", "left:2:0", "left:2:1"]
