"""Every length of every scene, at its scale and with its sign, is what arithmetic gives."""

from functools import cache

import pytest
from cases import CASES

from weigel_graphic.api.adjusting import adjust
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.method.settings import Settings
from weigel_graphic.story.moves import Action
from weigel_graphic.story.selection import Selection
from weigel_graphic.story.telling import Story

SMALL_CASES = [name for name in CASES if name not in ("nine", "thirty", "long chain")]


@cache
def story_of(name, **changes):
    make, given, _ = CASES[name]
    settings = Settings(**given | changes)
    solved = adjust(make(), settings).graphical
    return Story(solved, settings, Selection(range(solved.system.size), passes=2))


def scenes_of(story):
    places = dict.fromkeys((step.stage, step.sheet) for step in story.protocol.steps())
    return [story.scene(stage, sheet) for stage, sheet in places if stage.task is not Task.COEFFICIENTS]


@pytest.mark.parametrize("name", SMALL_CASES)
def test_every_step_belongs_to_one_move(name):
    for scene in scenes_of(story_of(name)):
        assert sorted(step.id for move in scene.moves for step in move.steps) == [step.id for step in scene.steps]


@pytest.mark.parametrize("name", SMALL_CASES)
def test_on_true_lines_every_length_agrees_with_its_numeric_twin(name):
    compared = 0
    for scene in scenes_of(story_of(name, instrument="exact", passes=1)):
        for measure in (scene.measure(move.result) for move in scene.moves if move.result.scale):
            if measure.numeric is not None:
                assert measure.millimetres == pytest.approx(measure.numeric * measure.scale * 10, abs=1e-5), measure
                compared += 1
    assert compared >= 10


@pytest.mark.parametrize("name", ["shortened", "sums", "function", "unsymmetric", "weigel"])
def test_a_product_has_the_value_of_its_foot_times_its_mark(name):
    products = [
        [scene.measure(step).value for step in (move.result, move.start, move.by)]
        for scene in scenes_of(story_of(name))
        for move in scene.doing(Action.MULTIPLY, Action.CHECK, Action.TERM)
    ]
    assert len(products) > 3
    for product, foot, mark in products:
        assert product == pytest.approx(foot * mark, rel=1e-6, abs=1e-12)


def test_sheet_b_of_weigels_example():
    scene = story_of("weigel").scene(Stage(SheetSet.MAIN, Task.PASS), 1)
    measures = scene.measures(Action.FRAME, Action.LETTER, Action.DIVIDE, Action.MULTIPLY, Action.CARRY, Action.ANSWER)
    assert {each.symbol: round(each.millimetres, 3) for each in measures} == {
        "A₁O₁": 100,
        "[bb.1]": 150.857,
        "[bc.1]": -89.143,
        "[bl.1]": -147.549,
        "C₁O₁": -59.091,
        "L₁O₁": -97.807,
        "C₁C₁′": 52.675,
        "C₁C₁″": 87.188,
        "L₁L₁″": 144.313,
        "z": 32.092,
        "y": 116.770,
    }
    # A point on OA is lettered with its height above O.
    heights = {move.name: round(scene.offset(move.result), 1) for move in scene.doing(Action.CARRY, Action.ANSWER)}
    assert heights == {"−z": -32.1, "y": 116.8}
