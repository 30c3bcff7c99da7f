"""What a reader has found, before it is decided which kind of problem that is."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from weigel_graphic.adjustment.problems import Understanding
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.readers.text.expressions import Terms
from weigel_graphic.readers.text.messages import figure
from weigel_graphic.readers.text.numerals import Value


class Statement(NamedTuple):
    """A constraint or a function."""

    terms: Terms
    line: int | None = None


class Weights(NamedTuple):
    """One for each, some by name, or one for all."""

    values: list[Value] | dict[str, Value] | Value
    line: int | None = None


@dataclass(kw_only=True)
class RawEquations:
    """`matrix · names + absolute = 0`, and whatever came with it."""

    names: tuple[str, ...]
    matrix: Matrix
    absolute: Exact
    lines: Sequence[int | None] | None = None
    # For typed equations, the columns of each in the order written. None where the input lists the names itself.
    written: list[list[int]] | None = None
    kind: str | None = None
    title: str = ""
    labels: tuple[str, ...] | None = None
    weights: Weights | None = None
    weights_are_by_row: bool = False
    unknowns: tuple[str, ...] = ()
    unknowns_line: int | None = None
    ll: Fraction | None = None
    dof: int | None = None
    constraints: list[Statement] = field(default_factory=list)
    functions: dict[str, Statement] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    understanding: Understanding = field(default_factory=Understanding)
    # How far rounding may have moved a coefficient that a computer summed, as a share of the diagonal.
    rounding: float = 1e-12

    def line(self, row: int) -> int | None:
        return None if self.lines is None else self.lines[row]


def as_weight(value: Value, is_stdev: bool) -> Value:
    if value <= 0:
        thing = "standard deviation" if is_stdev else "weight"
        raise InputError(f"a {thing} must be positive, not {figure(Fraction(value))}; correct it or leave that one out")
    if not is_stdev:
        return value
    top, bottom = value.as_integer_ratio()
    return Fraction(bottom * bottom, top * top)


def as_ll(value: Value) -> Fraction:
    if value < 0:
        raise InputError(f"[ll] is a sum of squares and cannot be {figure(Fraction(value))}")
    return Fraction(value)


def as_dof(value: Value) -> int:
    if value < 0 or Fraction(value).denominator != 1:
        raise InputError(f"dof counts the redundant observations and cannot be {figure(Fraction(value))}")
    return int(value)
