"""One step of a construction: what was done, where, in which stretch of the work, and at which scale."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Literal, NamedTuple

from weigel_graphic.base.arrays import Indices

from .roles import Role

# Beside the numbers of the unknowns, a row or column can be that of the absolute terms, or none at all.
ABSOLUTE, NOWHERE = -1, -2
Shape = Literal["point", "line", "circle", "span", "opening"]


class Operation(StrEnum):
    GIVEN = "given"
    LAY_OFF = "lay off"
    LETTER = "letter"
    JOIN = "join"
    ERECT = "erect"
    PARALLEL = "parallel"
    INTERSECT = "intersect"
    TAKE = "take"
    PROPORTION = "proportion"
    SET_OFF = "set off"
    READ = "read"
    CIRCLE = "circle"
    CUT_LINE = "cut line"
    CUT_CIRCLE = "cut circle"


class SheetSet(StrEnum):
    MAIN = "sheets"
    APPROXIMATE = "approximate values"
    OBSERVATIONS = "observations"
    LINES_FOR_SUMS = "lines for the sums"
    CONTROL = "control"
    LINES = "lines"
    FACTORS = "factors"


class Task(StrEnum):
    COEFFICIENTS = "coefficients"
    PASS = "pass"
    WEIGHTS = "weights"
    FUNCTION = "function"
    FUNCTION_WEIGHTS = "weight of functions"
    WEIGHT_CHECK = "check of weights"
    CHANGE = "change"
    PRODUCTS = "products"
    CONTROL = "control"
    SUMS = "sums"


@dataclass(frozen=True)
class Stage:
    """A stretch of work, such as pass 2, on one set of sheets."""

    figure: SheetSet
    task: Task
    number: int = 1
    # The round of a change of unknowns that these sheets serve. The sheets that give the answer have 0.
    change: int = 0
    # They give each step its name and its scale.
    lettering: Callable[[Step], str] | None = field(default=None, compare=False, repr=False)
    scaling: Callable[[Step], Fraction] | None = field(default=None, compare=False, repr=False)


class Tag(NamedTuple):
    """An instrument draws many elements in one stroke. The tag holds, for each, the fields of its `Step`."""

    role: Role
    sheets: Indices
    rows: Indices | None = None
    columns: Indices | None = None
    sides: Indices | None = None
    sources: Indices | None = None

    def as_role(self, role: Role) -> Tag:
        # Much quicker than calling the class, and every stroke needs it.
        _, sheets, rows, columns, sides, sources = self
        return tuple.__new__(Tag, (role, sheets, rows, columns, sides, sources))

    def of(self, which: Indices) -> Tag:
        """For some of the elements."""
        fields = (self.rows, self.columns, self.sides, self.sources)
        return Tag(self.role, self.sheets[which], *(None if each is None else each[which] for each in fields))


@dataclass(slots=True)
class Step:
    id: int
    operation: Operation
    inputs: tuple[int, ...]
    shape: Shape
    # point: x, y; line and span: two points; circle: centre and radius; opening: a length
    coordinates: tuple[float, ...]
    value: float | None
    role: Role
    stage: Stage
    sheet: int
    # The place in the task's table. For [bc], for its ratio and for the products that reduce it, 1 and 2.
    row: int
    column: int
    # Which absolute column it belongs to: the weight equations have one for each unknown.
    side: int
    # For a reduced mark, the sheet from which the product came.
    source: int
    name: str = ""
    # Centimetres per unit, where its length stands for a value.
    scale: Fraction | None = None

    @property
    def start(self) -> tuple[float, float]:
        return self.coordinates[0], self.coordinates[1]

    @property
    def point(self) -> tuple[float, float]:
        """Of a span, its end."""
        return self.coordinates[-2], self.coordinates[-1]
