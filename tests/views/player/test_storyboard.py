"""The story: complete, in an order that can be followed, and true in its figures."""

import math
import re

import numpy as np
import pytest
from cases import CASES
from views.player.stories import slide_with, story, words, writer_of

from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Fill
from weigel_graphic.story.moves import Action
from weigel_graphic.views.player import storyboard, tools

every_case = pytest.mark.parametrize("name", CASES)


def moves(board):
    return [slide.group for slide in board.slides if slide.group]


@every_case
def test_every_step_is_played_once_and_after_its_inputs(name):
    board = story(name)
    played = [step for move in moves(board) for step in move.steps]
    assert sorted(step.id for step in played) == sorted(
        step.id for screen in board.screens for step in screen.scene.steps
    )
    for step in played:
        assert all(board.when.get(source, -1) <= board.when[step.id] for source in step.inputs), step


@every_case
def test_every_move_has_a_whole_sentence_and_a_tool(name):
    for slide in story(name).slides:
        assert re.fullmatch(r"[A-Z][^{}\x00-\x1f]+\.", words(slide.sentence))
        assert not re.search(r"  | [,.:;]", words(slide.sentence))
        assert bool(slide.tool) == bool(slide.group) != bool(slide.card)


@pytest.mark.parametrize("name", [name for name in CASES if name != "pencil"])
def test_shaded_triangles_are_similar(name):
    board = story(name)
    pairs = [shapes for move in moves(board) if (shapes := tools.triangles(move))]
    assert pairs
    for large, small in pairs:
        (o, a, mark), (same_o, foot, corner) = np.array(large.outline), np.array(small.outline)
        assert np.array_equal(o, same_o)
        assert corner - o == pytest.approx((mark - o) * (foot - o)[1] / (a - o)[1], abs=1e-6)


def test_the_order_is_a_teachers():
    board = story("weigel")
    chapters = list(dict.fromkeys(slide.chapter for slide in board.slides))
    assert chapters == ["The problem", "The lesson", "Pass 1", "Pass 2", "Weights", "Control and sums", "The result"]
    sheets = [slide.group.scene.sheet for slide in board.slides if slide.chapter == "Pass 1"]
    assert [sheet for at, sheet in enumerate(sheets) if not at or sheet != sheets[at - 1]] == [0, 1, 2, 1, 0]


def test_the_figures_are_those_of_the_paper():
    figures = [words([run]) for slide in story("weigel").slides for run in slide.figures]
    for expected in (
        "BO = [ab] / [aa] = −0.3714 (−37.1 mm)",
        "BB″ = [ab]·[ac] / [aa] = 2.414 (24.1 mm)",
        "[cc.2] = 12.82 (128.2 mm)",
        "y = −S / [bb.1] = 1.17 (117.0 mm)",
        "ω₁ = 0.075 (75.0 mm)",
        "δx = −S / [aa] = −0.0048 (−48.0 mm)",
        "[γγ] = −S[γγ] / [cc.2] = 0.078 (78.0 mm)",
    ):
        assert expected in figures


def test_names_have_the_colours_of_their_elements():
    board = story("weigel")
    sentence = board.slides[slide_with(board, "BB″ is [ac] times BO")].sentence
    assert {run.text: run.colour for run in sentence if run.colour} == {
        "[ac]": style.BLUE,
        "B": style.BLUE,
        "BB″": style.RED,
        "O": style.INK,
    }


def test_the_dividers_are_opened_alike_on_both_sheets():
    def opening(items):
        return math.dist(*(item.outline[0] for item in items if isinstance(item, Fill)))

    transfers = [slide for slide in story("weigel").slides if slide.transfer]
    assert len(transfers) > 20
    for slide in transfers:
        assert slide.transfer.framing.screen is not slide.group.screen
        assert opening(slide.tool.items) == pytest.approx(opening(slide.transfer.tool.items))


def test_compass_arcs_come_with_their_line():
    board = story("euclid")
    assert len(board.slides) == len(story("pencil").slides)
    assert {slide.tool.name for slide in board.slides if slide.group and slide.group.action is Action.DIVIDE} == {
        "compass"
    }


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("zero coefficients", "nothing to reduce"),
        ("shortened", "would overshoot"),
        ("sums", "reciprocal weight"),
        ("weigel", "out of [ll]"),
        ("function", "part in 1/P"),
        ("thirty", "«4» to «27», which are not shown"),
    ],
)
def test_special_steps_are_explained(name, text):
    assert any(text in words(slide.sentence) for slide in story(name).slides)


def test_a_change_of_unknowns_is_announced():
    assert any("change of unknowns" in note for note in story("changed unknowns").slides[0].card.notes)


def test_a_large_problem_says_what_is_left_out():
    board = story("thirty")
    assert {screen.scene.sheet for screen in board.screens if screen.scene.stage.figure == "sheets"} == {
        0,
        1,
        2,
        27,
        28,
        29,
    }
    for slide in (board.slides[0], board.slides[-1]):
        assert any("of the 30 sheets" in note for note in slide.card.notes)
    assert any("shorter marks are left out" in note for note in board.screens[0].notes)


def test_a_story_stops_growing_at_its_limit(monkeypatch):
    monkeypatch.setattr(storyboard, "MOST_STEPS", 150)
    writer = writer_of(CASES["weigel"][0]())
    assert 0 < sum(len(screen.scene.steps) for screen in writer.storyboard.screens) <= 150
    assert any("drawings are not played" in remark for remark in writer.remarks())
