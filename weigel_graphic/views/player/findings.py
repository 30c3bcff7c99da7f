"""The line of figures under a sentence: what the gesture has found, as values and as millimetres."""

from __future__ import annotations

from weigel_graphic.base.words import Words
from weigel_graphic.story.moves import Action, Move
from weigel_graphic.story.scene import Measure, Scene
from weigel_graphic.story.tracing import colour_of

from .gestures import Gesture
from .phrase import Run

_MOST_FIGURES = 3
# The first of these that a gesture has is its result.
_RESULTS = (
    (Action.READ, Action.TOTAL),
    (Action.ANSWER,),
    (Action.DIVIDE,),
    (Action.MULTIPLY, Action.CHECK),
    (Action.SHORTEN,),
    (Action.CARRY, Action.TERM, Action.ADD, Action.STEP_OFF, Action.SUM),
    (Action.LAY_OFF, Action.REDUCE, Action.LETTER, Action.START, Action.LINE, Action.FRAME),
)


def spelled(measure: Measure, say: Words, formula: str = "") -> str:
    # A length that no pencil could show is the rounding of floating point.
    value = say.number(measure.value if abs(measure.millimetres) > 1e-9 else 0.0, 4)
    equation = " = ".join(dict.fromkeys(filter(None, (measure.symbol or "S", formula, value))))
    return f"{equation} ({say.fixed(measure.millimetres, 1)}\u00a0mm)"


def figures_of(gesture: Gesture, say: Words) -> list[Run]:
    scene = gesture.scene
    moves = next(filter(None, (gesture.doing(*actions) for actions in _RESULTS)), [])
    if gesture.action in (Action.REDUCE, Action.STEP_OFF):
        # Only where each mark ends up.
        moves = list({(move.result.row, move.result.column): move for move in moves}.values())
    found = [
        Run(spelled(scene.measure(move.result), say, _formula(move, scene) * (len(moves) == 1)), colour_of(move.result))
        for move in moves
        if move.result.id in gesture.screen.measured
    ]
    return found[:_MOST_FIGURES] + [Run("…")] * (len(found) > _MOST_FIGURES)


def _formula(move: Move, scene: Scene) -> str:
    marks = scene.operands(move)
    if not marks:
        return ""
    pivot = scene.letters["pivot"]
    return "·".join(mark.name for mark in marks) + (f" / ({pivot})" if "/" in pivot else f" / {pivot}")
