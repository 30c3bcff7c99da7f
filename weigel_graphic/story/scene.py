"""One sheet in one stretch of the work: its moves, and what each length on it stands for."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.words import Words
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.roles import FRAME_ROLES, ON_AXIS, SPANS, Role
from weigel_graphic.geometry.step import Stage, Step, Task
from weigel_graphic.method.lettering import Symbols
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.method.system import as_factor

from .moves import Action, Finder, Move, moves_of
from .own_terms import OF_THE_ANSWER, OwnTerms

# Of the coefficient lines, those that later work uses.
_LASTING = FRAME_ROLES | {
    Role.PIVOT,
    Role.PIVOT_LINE,
    Role.MARK,
    Role.TENTH,
    Role.RAY,
    Role.PARALLEL,
    Role.FOOT,
    Role.CUT,
}
_DIVIDING = {Role.PARALLEL, Role.FOOT, Role.CUT}
_SUBSTITUTING = (Action.CARRY, Action.TERM, Action.ADD, Action.SUM, Action.ANSWER, Action.READ, Action.TAKE)
_LANDMARKS = {Role.ORIGIN: "A", Role.BASE: "AM", Role.AXIS: "OA", Role.UNIT: "O", Role.PIVOT: "pivot"}
_MOST_STATED_CHECKS = 6
# In millimetres.
_INVISIBLE = 0.05
# What arithmetic gives for the length of a step, in the user's own terms, if it is known.
Twin = Callable[[Step], float | None]


class Measure(NamedTuple):
    """A length and what it stands for, in the user's own terms."""

    symbol: str
    millimetres: float
    # Centimetres per unit.
    scale: Fraction
    numeric: float | None
    # It is read with the scale or carried away, and not merely measured for the check.
    is_result: bool
    # The value at which the length begins: the round value of a reduced unknown.
    zero: Fraction = Fraction(0)

    @property
    def unit(self) -> float:
        """The millimetres that stand for 1."""
        return float(self.scale * MM_PER_CM)

    @property
    def value(self) -> float:
        return float(self.zero) + self.millimetres / self.unit

    @property
    def is_nothing(self) -> bool:
        computed = math.inf if self.numeric is None else (self.numeric - self.zero) * self.unit
        return min(abs(self.millimetres), abs(computed)) < _INVISIBLE

    def spell(self, value: float | None, say: Words, digits: int = 5) -> str:
        """Its value or its twin, with so many digits beyond those that the round value takes up."""
        taken = math.ceil(math.log10(abs(self.zero) * self.unit / 100)) if self.zero else 0
        return say.number(value, min(digits + max(taken, 0), 15))

    def as_read(self, instrument: Instrument) -> tuple[Measure, int]:
        """With the decimals of its millimetres. A result is as it was read, any other length to 0.1 mm or finer."""
        reading = float(instrument.reading or 0)
        step = reading if self.is_result else min(reading, 0.1)
        decimals = next((count for count in range(3) if step and round(step, count) == step), 3)
        return (self._replace(millimetres=round(self.millimetres / step) * step) if step else self), decimals


class DoubleCheck(NamedTuple):
    """The two drawings of a mixed product."""

    first: Move
    second: Move

    @property
    def difference(self) -> float:
        """In millimetres."""
        return (self.first.result.value or 0.0) - (self.second.result.value or 0.0)


@dataclass(frozen=True, eq=False)
class Scene:
    stage: Stage
    sheet: int
    symbols: Symbols
    steps: Sequence[Step]
    # The coefficient lines, if an earlier stage drew them.
    earlier: Sequence[Step]
    # For steps on other sheets.
    elsewhere: Finder
    twin: Twin = lambda step: None
    # The first pass of which this is a part.
    whole: Scene | None = None
    terms: OwnTerms = field(default_factory=OwnTerms)

    @cached_property
    def older(self) -> list[Step]:
        """The earlier lines that are still in use."""
        return [step for step in self.earlier if step.role in _LASTING]

    @cached_property
    def by_id(self) -> dict[int, Step]:
        return {step.id: step for step in (*self.older, *self.steps)}

    def find(self, number: int) -> Step | None:
        return self.by_id.get(number) or self.elsewhere(number)

    @cached_property
    def moves(self) -> list[Move]:
        return moves_of(self.steps, self.find, self.symbols.symmetric)

    def doing(self, *actions: Action) -> list[Move]:
        return [move for move in self.moves if move.action in actions]

    @cached_property
    def _earlier_moves(self) -> list[Move]:
        return moves_of(self.earlier, self.find, self.symbols.symmetric)

    def done_earlier(self, *actions: Action) -> list[Move]:
        return [move for move in self._earlier_moves if move.action in actions]

    def move_to(self, step: Step | None) -> Move | None:
        """The move on this sheet that made a step."""
        return self._makers.get(step.id) if step else None

    @cached_property
    def _makers(self) -> dict[int, Move]:
        return {step.id: move for move in (*self._earlier_moves, *self.moves) for step in move.steps}

    @cached_property
    def landmarks(self) -> dict[str, Step]:
        """Under the keys A, AM, OA, O and pivot."""
        return {_LANDMARKS[step.role]: step for step in self.by_id.values() if step.role in _LANDMARKS}

    @property
    def letters(self) -> dict[str, str]:
        """The names that the landmarks have on this sheet."""
        return {key: step.name for key, step in self.landmarks.items()}

    @cached_property
    def bounds(self) -> Box:
        points = np.array([step.coordinates for step in self.by_id.values() if step.shape == "point"])
        return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())

    @cached_property
    def crossings(self) -> int:
        """How crowded it is: the number of products and reductions."""
        return len(self.doing(Action.MULTIPLY, Action.CHECK, Action.TERM, Action.REDUCE))

    def parts(self, most_products: int | None) -> list[Scene]:
        """A first pass as its elimination, and last its substitution over just the lines that this needs.

        An elimination with too many products is parted again, between its parallels.
        """
        later = _ids(self.doing(*_SUBSTITUTING))
        first = [step for step in self.steps if step.id not in later]
        groups = self._parallels_in_groups(most_products)
        on_parallels, setting_up = _ids(chain(*groups)), _ids(self.doing(Action.LAY_OFF, Action.REDUCE))
        parts: list[Scene] = []
        for group in groups:
            absent = (on_parallels - _ids(group)) | (setting_up if parts else set())
            parts.append(replace(self, steps=[step for step in first if step.id not in absent], whole=self))
        second = [step for step in self.steps if step.id in later]
        kept = [step for step in first if step.role not in _DIVIDING]
        return [*parts, replace(self, steps=second, earlier=kept, whole=self)]

    def _parallels_in_groups(self, most_products: int | None) -> list[list[Move]]:
        """The moves that make each parallel and the products on it."""
        groups: list[list[Move]] = [[]]
        for division in self.doing(Action.DIVIDE):
            products = self.doing(Action.MULTIPLY, Action.CHECK)
            own = [division, *(move for move in products if move.start and move.start.id == division.result.id)]
            count = sum(move.action is Action.MULTIPLY for move in (*groups[-1], *own))
            if most_products and groups[-1] and count > most_products:
                groups.append([])
            groups[-1] += own
        return groups

    @property
    def is_blank(self) -> bool:
        """Every length that it adds to the lines is too short to see, or is nothing but the pencil's slip."""
        moves = (move for move in self.moves if move.result.scale and move.action is not Action.FRAME)
        return all(self.measure(move.result).is_nothing for move in moves)

    def offset(self, point: Step) -> float:
        """Millimetres above O for a point on OA. For any other, to the right of where its base line begins."""
        if point.role in ON_AXIS:
            return point.point[1] - self.landmarks["O"].point[1]
        if point.stage.task is Task.SUMS:
            (origin,) = (step for step in self.steps if step.role is Role.ORIGIN and step.row == point.row)
            return point.point[0] - origin.point[0]
        return point.point[0]

    def name(self, step: Step) -> str:
        """A first reading goes by its meaning, since OA is graduated with the round value in it."""
        is_answer = step.role in OF_THE_ANSWER and _is_first_pass(step)
        if is_answer and step.name in (self.symbols.unknowns[step.sheet], as_factor(self.symbols.meanings[step.sheet])):
            return self.symbols.meanings[step.sheet]
        return step.name

    def _zero(self, step: Step) -> Fraction:
        has_zero = self.symbols.origins and step.role in OF_THE_ANSWER and _is_first_pass(step)
        return self.symbols.origins[step.sheet] if has_zero else Fraction(0)

    def measure(self, step: Step) -> Measure:
        """Of the result of any move but a line."""
        assert step.scale
        if step.role is Role.UNIT:
            return Measure(self.letters["A"] + step.name, step.point[1], step.scale, 1.0, False)
        symbol = self.name(step)
        length = (step.value or 0.0) if step.role in SPANS else self.offset(step)
        # A ratio and a carried unknown run from their point to O.
        if step.role is Role.FOOT:
            symbol, length = step.name + self.letters["O"], -length
        elif step.role is Role.KNOWN:
            symbol, length = step.name.removeprefix("−"), -length
        is_result = step.role is (Role.PRODUCT_SPAN if step.stage.task is Task.PRODUCTS else Role.READING)
        zero, numeric = self._zero(step), self.twin(step)
        numeric = None if numeric is None else numeric + float(zero)
        return Measure(symbol, length, step.scale * self.terms.factor(step), numeric, is_result, zero)

    def measure_as_lettered(self, move: Move) -> Measure:
        """`measure` gives a carried unknown as z, from its point to O. The point is lettered −z, counted from O."""
        measure = self.measure(move.result)
        if move.action is not Action.CARRY:
            return measure
        numeric = None if measure.numeric is None else -measure.numeric
        return measure._replace(symbol=move.name, millimetres=-measure.millimetres, numeric=numeric)

    def measures(self, *actions: Action) -> list[Measure]:
        """Action by action."""
        return [self.measure(move.result) for action in actions for move in self.doing(action)]

    def operands(self, move: Move) -> list[Step]:
        """The one mark of a ratio, or the two of a product, that the pivot divides."""
        if move.action is Action.DIVIDE and move.start:
            return [move.start]
        if move.action in (Action.MULTIPLY, Action.CHECK) and move.start and move.by:
            return [*self.operands(self._makers[move.start.id]), move.by]
        return []

    @property
    def double_checks(self) -> list[DoubleCheck]:
        """Where both drawings have one scale, which a shortened absolute column has not."""
        seconds = {(move.result.column, move.result.row): move for move in self.doing(Action.CHECK)}
        pairs = ((move, seconds.get((move.result.row, move.result.column))) for move in self.doing(Action.MULTIPLY))
        return [DoubleCheck(one, other) for one, other in pairs if other and one.result.scale == other.result.scale]

    @property
    def stated_checks(self) -> list[DoubleCheck]:
        """All of a few double checks, or the worst of many."""
        checks = self.double_checks
        return checks if len(checks) <= _MOST_STATED_CHECKS else [max(checks, key=lambda check: abs(check.difference))]


def _is_first_pass(step: Step) -> bool:
    return step.stage.task is Task.PASS and step.stage.number == 1


def _ids(moves: Iterable[Move]) -> set[int]:
    return {step.id for move in moves for step in move.steps}
