"""What a gesture has found. The figures under the sentence, those on the sheet and the lit cells all come from here."""

from __future__ import annotations

from dataclasses import dataclass

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Point
from weigel_graphic.geometry.step import SheetSet, Task
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.story.moves import Action, Move
from weigel_graphic.story.points_by_name import measure_as_lettered
from weigel_graphic.story.scene import Measure, Scene
from weigel_graphic.story.tracing import colour_of, short_name

from .gestures import Gesture
from .phrase import Run

MOST_FIGURES = 3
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


@dataclass(frozen=True)
class Found:
    """The result of one move."""

    scene: Scene
    move: Move

    @property
    def measure(self) -> Measure:
        return measure_as_lettered(self.scene, self.move)

    @property
    def symbol(self) -> str:
        return self.measure.symbol or "S"

    @property
    def colour(self) -> str:
        return colour_of(self.move.result)

    @property
    def ends(self) -> tuple[Point, Point]:
        """Of a length between two points. A mark has its own point twice."""
        step = self.move.result
        if self.move.action in (Action.DIVIDE, Action.FRAME):
            return step.point, self.scene.landmarks["O" if self.move.action is Action.DIVIDE else "A"].point
        return step.start, step.point

    @property
    def renames(self) -> int:
        """The step whose label gives way to the figure, or −1."""
        step = self.move.result
        if self.move.action in (Action.READ, Action.TOTAL):
            return step.inputs[1]
        return -1 if self.move.action in (Action.DIVIDE, Action.FRAME) else step.id

    def short(self, say: Words) -> str:
        return f"{short_name(self.symbol)} = {self._number(self.measure.value, say)}"

    def spelled(self, say: Words, with_formula: bool = False) -> str:
        parts = self.symbol, self._formula() if with_formula else "", self._number(self.measure.value, say)
        return f"{' = '.join(dict.fromkeys(filter(None, parts)))} ({say.fixed(self.measure.millimetres, 1)}\u00a0mm)"

    def computed(self, say: Words) -> str:
        """What arithmetic gives, if that is known."""
        return "" if (numeric := self.measure.numeric) is None else self._number(numeric, say)

    def _number(self, value: float, say: Words) -> str:
        # A length that no pencil could show is the rounding of floating point.
        return say.number(value if abs(value * self.measure.unit) > 1e-9 else 0.0, 4)

    def _formula(self) -> str:
        scene, move = self.scene, self.move
        if move.action is Action.READ:
            move = scene.move_to(scene.by_id[move.result.inputs[1]]) or move
        if move.action is Action.ANSWER and move.start:
            dividend = "−" + move.start.name
        else:
            dividend = "·".join(mark.name for mark in scene.operands(move))
        if not dividend:
            return ""
        pivot = scene.letters["pivot"]
        return dividend + (f" / ({pivot})" if "/" in pivot else f" / {pivot}")


def found_in(gesture: Gesture) -> list[Found]:
    moves = next(filter(None, (gesture.doing(*actions) for actions in _RESULTS)), [])
    if gesture.action in (Action.REDUCE, Action.STEP_OFF):
        # Only where each mark ends up.
        moves = list({(move.result.row, move.result.column): move for move in moves}.values())
    return [Found(gesture.scene, move) for move in moves if move.result.id in gesture.screen.measured]


def figures_of(found: list[Found], arrangement: Arrangement, say: Words) -> list[Run]:
    figures = [Run(each.spelled(say, len(found) == 1), each.colour) for each in found[:MOST_FIGURES]]
    if len(found) == 1 and (rescaled := _in_users_terms(found[0], arrangement, say)):
        figures.append(Run(rescaled, style.GREEN))
    if len(found) > MOST_FIGURES:
        figures.append(Run("…"))
    return figures


def _in_users_terms(found: Found, arrangement: Arrangement, say: Words) -> str:
    """Such as x = 2·x* = 1.36."""
    stage = found.scene.stage
    is_unknown = found.move.action is Action.READ and (stage.figure, stage.task) == (SheetSet.MAIN, Task.PASS)
    if not is_unknown or arrangement.changes or arrangement.stiffened:
        return ""
    if (factor := arrangement.factors.fractions()[found.scene.sheet]) == 1:
        return ""
    value = say.number(found.measure.value * factor, 4)
    return f"{found.symbol.removesuffix('*')} = {say.number(factor)}·{found.symbol} = {value}"
