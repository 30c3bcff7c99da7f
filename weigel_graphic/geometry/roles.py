"""What a step is for. The values are the words of the protocol file."""

from enum import StrEnum


class Role(StrEnum):
    # The frame: A, AM, the perpendicular at A, and O.
    ORIGIN = "origin"
    BASE = "base"
    AXIS = "axis"
    UNIT = "unit"
    # A mark on AM: as laid off, after each reduction, and under its final symbol.
    LAID = "laid"
    REDUCED = "reduced"
    PIVOT = "pivot"
    MARK = "mark"
    # Dividing: from a mark straight up to the pivot line, then level to a foot on OA.
    PIVOT_LINE = "pivot line"
    PERPENDICULAR = "perpendicular"
    CUT = "cut"
    PARALLEL = "parallel"
    FOOT = "foot"
    # Multiplying: a ray crosses a parallel, and the dividers span from the foot to that point.
    RAY = "ray"
    PRODUCT = "product"
    PRODUCT_SPAN = "product span"
    # Going on with a tenth of a mark that would overshoot.
    WHOLE_SPAN = "whole span"
    TENTH_SPAN = "tenth span"
    TENTH = "tenth"
    # Substituting back. A sum begins at the absolute mark, or for weights at −1 or 0.
    ONE = "one"
    ZERO = "zero"
    KNOWN = "known"
    KNOWN_PARALLEL = "known parallel"
    TERM = "term"
    TERM_SPAN = "term span"
    PARTIAL_SUM = "partial sum"
    SUM = "sum"
    ANSWER = "answer"
    ANSWER_SPAN = "answer span"
    READING = "reading"
    # Where a sum on a line of its own begins.
    PART = "part"
    # Enlarging what a reading left over.
    REMAINDER = "remainder"
    # Circles and crossings that stand in for the set square.
    COMPASS = "compass"


FRAME_ROLES = frozenset({Role.ORIGIN, Role.BASE, Role.AXIS, Role.UNIT})
# Points that stand for a value by their distance from A, and by their distance from O; and spans that do.
ON_BASE = frozenset(
    {Role.LAID, Role.REDUCED, Role.PIVOT, Role.MARK, Role.TENTH, Role.ONE, Role.ZERO}
    | {Role.PART, Role.PARTIAL_SUM, Role.SUM}
)
ON_AXIS = frozenset({Role.FOOT, Role.KNOWN, Role.ANSWER})
SPANS = frozenset({Role.PRODUCT_SPAN, Role.TERM_SPAN, Role.ANSWER_SPAN, Role.READING})
MEASURED = ON_BASE | ON_AXIS | SPANS | {Role.UNIT}
