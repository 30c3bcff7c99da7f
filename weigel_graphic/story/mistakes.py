"""The single mistakes that a hand can make in a pass, and the readings to which each of them leads."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from weigel_graphic.geometry.replayer import OPERATIONS, Numbers
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import Operation, Step

from .moves import Action, Move
from .scene import Scene


class Blunder(Enum):
    """The comments say what `instead` of the mistake is."""

    WRONG_WAY = auto()
    LEFT_OUT = auto()
    WRONG_SIDE = auto()
    WRONG_SIGN = auto()
    RIGHT_ANGLE = auto()
    WRONG_START = auto()  # the point from which the hand set out
    WRONG_SPAN = auto()  # the span that the dividers took
    WRONG_MARK = auto()  # the mark through which a line was ruled
    WRONG_LINE = auto()  # the mark of the line that was cut


class Mistake(NamedTuple):
    blunder: Blunder
    move: Move
    # One step of the move, as it was really done.
    done: Step
    instead: Step | None = None


def mistakes(scenes: Sequence[Scene]) -> Iterator[Mistake]:
    for scene in scenes:
        sheet = _Temptations(scene, scenes)
        for move in scene.moves:
            yield from sheet.at(move)


class Redrawing:
    """A pass drawn again after one mistake, by the plain geometry of the replay."""

    def __init__(self, scenes: Sequence[Scene]) -> None:
        steps = [step for scene in scenes for step in (*scene.earlier, *scene.steps)]
        self._steps = sorted(steps, key=lambda step: step.id)
        self._true = {step.id: (step.value or 0.0,) if step.shape == "span" else step.coordinates for step in steps}
        self._readings = [scene.doing(Action.READ)[0].result.id for scene in scenes]

    def readings(self, mistake: Mistake) -> list[float] | None:
        """In millimetres, sheet by sheet. None if two lines no longer meet."""
        made: dict[int, Numbers] = dict(self._true)
        moved: set[int] = set()
        try:
            for step in (mistake.done, *self._steps):
                if step is mistake.done or not moved.isdisjoint(step.inputs):
                    made[step.id] = OPERATIONS[step.operation](step.value, *[made[each] for each in step.inputs])
                    moved.add(step.id)
        except ZeroDivisionError:
            return None
        return [made[reading][0] for reading in self._readings]


def _using(step: Step, right: int, wrong: Step) -> Step:
    return replace(step, inputs=tuple(wrong.id if each == right else each for each in step.inputs))


def _others(steps: Iterable[Step], right: Step) -> list[Step]:
    """A point that coincides with the right one is no mistake."""
    return [step for step in steps if step.coordinates != right.coordinates]


@dataclass(frozen=True)
class _Temptations:
    """What can be taken for what on one sheet."""

    scene: Scene
    scenes: Sequence[Scene]

    def at(self, move: Move) -> Iterator[Mistake]:
        match move.action:
            case Action.REDUCE | Action.CARRY | Action.ADD:
                yield from self._with_dividers(move)
            case Action.DIVIDE | Action.ANSWER:
                yield from self._dividing(move)
            case Action.MULTIPLY | Action.TERM:
                assert move.via
                yield from self._wrong_lines(move, move.via, self._lines(Action.PIVOT_LINE, Action.RAY))
            case Action.PIVOT_LINE | Action.RAY:
                assert move.start
                for mark in _others(self._marks(), move.start):
                    yield Mistake(Blunder.WRONG_MARK, move, _using(move.result, move.start.id, mark), mark)
            case Action.READ:
                a, (o, end, line) = self.scene.landmarks["A"], move.result.inputs
                yield Mistake(Blunder.WRONG_START, move, _using(move.result, o, a), a)
                yield Mistake(Blunder.WRONG_SIGN, move, replace(move.result, inputs=(end, o, line)))
            case Action.LAY_OFF if self.scene.stage.number > 1:
                # Misclosures may be laid off by hand, on the sheets of the first pass.
                yield Mistake(Blunder.WRONG_SIDE, move, replace(move.result, value=-(move.result.value or 0.0)))

    def _with_dividers(self, move: Move) -> Iterator[Mistake]:
        step, a = move.result, self.scene.landmarks["A"]
        assert move.start and move.by and step.value
        yield Mistake(Blunder.WRONG_WAY, move, replace(step, value=-step.value))
        yield Mistake(Blunder.LEFT_OUT, move, replace(step, value=0.0))
        for start in _others([a] if move.action is Action.CARRY else [a, *self._laid()], move.start):
            yield Mistake(Blunder.WRONG_START, move, _using(step, move.start.id, start), start)
        for span in _others(self._spans_like(move.by), move.by):
            yield Mistake(Blunder.WRONG_SPAN, move, _using(step, move.by.id, span), span)

    def _spans_like(self, span: Step) -> list[Step]:
        """The products on its parallel or on its ray; or the readings of the other later sheets."""
        if span.role is Role.ANSWER_SPAN:
            later = self.scenes[self.scene.sheet + 1 :]
            return [move.result for scene in later for move in scene.doing(Action.READ) if scene.sheet != span.sheet]
        source = self.scenes[span.sheet]
        if span.role is Role.TERM_SPAN:
            return [move.result for move in source.doing(Action.TERM) if move.result.id < span.id]
        products = (move.result for move in source.doing(Action.MULTIPLY, Action.CHECK))
        return [each for each in products if each.row == span.row or each.column == span.column]

    def _dividing(self, move: Move) -> Iterator[Mistake]:
        assert move.start and move.via
        perpendicular = next(step for step in move.steps if step.role is Role.PERPENDICULAR)
        (pivot_line,) = self._lines(Action.PIVOT_LINE)
        for mark in _others(self._marks(), move.start):
            yield Mistake(Blunder.WRONG_MARK, move, _using(perpendicular, move.start.id, mark), mark)
        yield Mistake(Blunder.RIGHT_ANGLE, move, _using(perpendicular, perpendicular.inputs[0], pivot_line.result))
        if move.action is Action.ANSWER:
            yield from self._wrong_lines(move, move.via, self._lines(Action.RAY))
        # Past O the pivot line must be extended, and a hand that does not comes out on the other side.
        frame = self.scene.landmarks
        mirrored = replace(move.via, operation=Operation.LAY_OFF, inputs=(frame["O"].id, frame["OA"].id))
        yield Mistake(Blunder.WRONG_SIDE, move, replace(mirrored, value=-self.scene.offset(move.result)))

    def _wrong_lines(self, move: Move, crossing: Step, lines: Sequence[Move]) -> Iterator[Mistake]:
        right = crossing.inputs[1]
        for line in lines:
            if line.result.id != right:
                yield Mistake(Blunder.WRONG_LINE, move, _using(crossing, right, line.result), line.start)

    def _lines(self, *actions: Action) -> list[Move]:
        return [*self.scene.done_earlier(*actions), *self.scene.doing(*actions)]

    def _laid(self) -> list[Step]:
        return [move.result for move in self.scene.doing(Action.LAY_OFF)]

    def _marks(self) -> list[Step]:
        return self._laid() + [move.result for move in self.scene.doing(Action.REDUCE)]
