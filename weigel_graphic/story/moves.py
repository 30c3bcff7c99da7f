"""Steps gathered into moves. A move makes one thing that has a name, with whatever lines it needs on the way."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto

from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import ABSOLUTE, Operation, Step, Task


class Action(IntEnum):
    """In the order in which they come on a sheet. The comments say what `start`, `by` and `via` of the move are."""

    FRAME = auto()
    LAY_OFF = auto()  # from A
    REDUCE = auto()  # from a mark, by a product of an earlier sheet
    PIVOT_LINE = auto()  # from the pivot
    SHORTEN = auto()  # from A, by a tenth of a mark
    DIVIDE = auto()  # from a mark, via the pivot line
    RAY = auto()  # from a mark
    MULTIPLY = auto()  # from a foot, by a mark, via the crossing of parallel and ray
    CHECK = auto()  # the same, for the second drawing of a mixed product
    START = auto()  # from A, to the −1 or 0 of a weight equation
    CARRY = auto()  # from O, by an unknown of a later sheet
    TERM = auto()  # as MULTIPLY, from a carried unknown
    ADD = auto()  # from the sum so far, by a term
    ANSWER = auto()  # as DIVIDE, from the sum
    READ = auto()  # from O
    TAKE = auto()  # from O: the answer in the dividers
    LINE = auto()  # from the 0 of a line for a sum
    STEP_OFF = auto()  # as ADD, on such a line
    TOTAL = auto()  # as READ, on such a line
    # These two only write a name.
    SUM = auto()  # from the point that gets the name S
    LETTER = auto()  # from the mark that gets its final symbol


_ACTIONS = {
    Role.UNIT: Action.FRAME,
    Role.LAID: Action.LAY_OFF,
    Role.REDUCED: Action.REDUCE,
    Role.PIVOT: Action.LAY_OFF,
    Role.MARK: Action.LAY_OFF,
    Role.PIVOT_LINE: Action.PIVOT_LINE,
    Role.TENTH: Action.SHORTEN,
    Role.FOOT: Action.DIVIDE,
    Role.RAY: Action.RAY,
    Role.PRODUCT_SPAN: Action.MULTIPLY,
    Role.ONE: Action.START,
    Role.ZERO: Action.START,
    Role.KNOWN: Action.CARRY,
    Role.TERM_SPAN: Action.TERM,
    Role.PARTIAL_SUM: Action.ADD,
    Role.SUM: Action.SUM,
    Role.ANSWER: Action.ANSWER,
    Role.READING: Action.READ,
    Role.ANSWER_SPAN: Action.TAKE,
    Role.PART: Action.LINE,
}
_ON_A_LINE = {Action.ADD: Action.STEP_OFF, Action.READ: Action.TOTAL}
Finder = Callable[[int], Step | None]


@dataclass(frozen=True, eq=False)
class Move:
    """`start` and `by` are None where they do not apply, or were too crowded to be recorded."""

    action: Action
    # All that it draws. The last is its result.
    steps: Sequence[Step]
    start: Step | None = None
    by: Step | None = None
    via: Step | None = None

    @property
    def result(self) -> Step:
        return self.steps[-1]

    @property
    def name(self) -> str:
        return self.result.name

    @property
    def is_absolute(self) -> bool:
        """It works on the absolute column."""
        return self.result.column == ABSOLUTE

    @property
    def is_square(self) -> bool:
        """An absolute term times its own ratio: this sheet's part in [pδδ], or in 1/P."""
        return self.result.row == self.result.column == ABSOLUTE

    @property
    def other_index(self) -> int:
        """Of a mark's row and column, the one that is not its sheet's."""
        step = self.result
        return step.column if step.row < 0 or step.row == step.sheet or self.is_absolute else step.row

    @property
    def parts(self) -> int:
        """Into how many a shortened mark is divided."""
        assert self.by and self.by.value
        return round(1 / self.by.value)


def rank(index: int) -> float:
    """The absolute column comes after all others."""
    return float("inf") if index == ABSOLUTE else index


def moves_of(steps: Sequence[Step], find: Finder, symmetric: bool) -> list[Move]:
    """Every step belongs to one move: the first whose result is made from it."""
    waiting: dict[int, Step] = {}
    moves = []
    for step in steps:
        if step.role not in _ACTIONS:
            waiting[step.id] = step
            continue
        drawn = [step]
        for each in drawn:
            drawn += [waiting.pop(source) for source in each.inputs if source in waiting]
        moves.append(_move(_action(step, symmetric), sorted(drawn, key=lambda each: each.id), find))
    return moves


def _action(step: Step, symmetric: bool) -> Action:
    action = _ACTIONS[step.role]
    if action is Action.LAY_OFF and step.operation is Operation.LETTER:
        return Action.LETTER
    if action is Action.MULTIPLY and symmetric and rank(step.row) > rank(step.column):
        return Action.CHECK
    return _ON_A_LINE.get(action, action) if step.stage.task is Task.SUMS else action


def _move(action: Action, steps: Sequence[Step], find: Finder) -> Move:
    inputs = [find(source) for source in steps[-1].inputs]
    if action in (Action.PIVOT_LINE, Action.RAY):
        return Move(action, steps, start=inputs[1])
    if action in (Action.DIVIDE, Action.ANSWER):
        used = (find(source) for step in steps for source in step.inputs)
        mark = next(step for step in used if step and step.role in (Role.MARK, Role.TENTH, Role.SUM))
        return Move(action, steps, start=mark, via=next(step for step in steps if step.role is Role.CUT))
    if action in (Action.MULTIPLY, Action.CHECK, Action.TERM):
        foot, crossing, _ = inputs
        ray = crossing and find(crossing.inputs[1])
        return Move(action, steps, start=foot, by=ray and find(ray.inputs[1]), via=crossing)
    return Move(action, steps, start=inputs[0], by=inputs[2] if steps[-1].operation is Operation.SET_OFF else None)
