"""Every length of every scene, at its scale and with its sign, is what arithmetic gives."""

from functools import cache

import numpy as np
import pytest
from cases import CASES

from weigel_graphic import solve
from weigel_graphic.api.adjusting import adjust
from weigel_graphic.geometry.roles import Role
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
                assert measure.millimetres == pytest.approx((measure.numeric - measure.zero) * measure.unit, abs=1e-5)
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


@pytest.mark.parametrize(
    "rows", [[[5, 300, -7], [300, 29000, -610]], [[0.002, 30, 1], [5, 90000, -4000]], [[4000, 2, 9], [2, 0.003, 0.01]]]
)
def test_rescaled_equations_show_the_users_own_numbers(rows):
    table, settings = np.array(rows), Settings(instrument="exact")
    typed = "\n".join(f"{a} x + {b} y = {-constant}" for a, b, constant in rows)
    story = Story(solve(typed, instrument="exact")._outcome.graphical, settings, Selection(range(2), passes=1))
    arrangement = story.construction().arrangement
    assert arrangement.is_rescaled
    drawn = table[np.ix_(arrangement.equations, [*arrangement.unknowns, 2])]
    unknowns, weights = np.linalg.solve(drawn[:, :2], -drawn[:, 2]), np.linalg.inv(drawn[:, :2])
    for scene in scenes_of(story):
        for step in (move.result for move in scene.doing(Action.LAY_OFF, Action.READ)):
            if step.stage == Stage(SheetSet.MAIN, Task.WEIGHTS) and step.role is Role.READING:
                assert scene.measure(step).value == pytest.approx(weights[step.sheet, step.side])
            elif scene.stage == Stage(SheetSet.MAIN, Task.PASS):
                expected = unknowns[step.sheet] if step.role is Role.READING else drawn[step.row, step.column]
                assert scene.measure(step).value == pytest.approx(expected)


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
