"""A model and the measured points that it is fitted to, as plain data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from weigel_graphic.base.exact import Exact
from weigel_graphic.method.system import Substitution


class Application(NamedTuple):
    """One of + - * / ^ on two formulas, a function such as sqrt on one, or pi on none.

    As it is parsed, a sum has any number of operands. `linear_form` and `substituted` leave it with two.
    """

    operator: str
    operands: tuple[Formula, ...]


@dataclass(frozen=True, slots=True)
class Unknown:
    name: str


# A string is the title of a column.
Formula = Fraction | str | Unknown | Application
ZERO, ONE = Fraction(0), Fraction(1)


class Model(NamedTuple):
    """`response = Σ unknown · term + offset`, where none of the formulas holds an unknown."""

    response: Formula
    terms: Mapping[str, Formula]
    offset: Formula = ZERO

    @property
    def predictors(self) -> list[str]:
        """The columns of the right side."""
        return columns_in(*self.terms.values(), self.offset)

    @property
    def columns(self) -> list[str]:
        return columns_in(self.response, *self.terms.values(), self.offset)


@dataclass(frozen=True)
class CurveModel:
    """`response = formula`, where the formula is not linear in its unknowns."""

    response: Formula
    formula: Formula
    unknowns: tuple[str, ...]
    # The starting values, and the names of those that were found from the data.
    start: Mapping[str, Fraction] = field(default_factory=dict)
    found: tuple[str, ...] = ()
    # The values about which the fit's model is linearised, and what one unit of each of its unknowns adds to them.
    about: Mapping[str, Fraction] = field(default_factory=dict)
    units: tuple[Fraction, ...] = ()

    @property
    def predictors(self) -> list[str]:
        return columns_in(self.formula)


class Reduction(NamedTuple):
    """The same curve in terms such as year − 2000, whose sums can be drawn."""

    # What is reduced, usually a column, and the round value that is taken off it.
    centres: Mapping[Formula, Fraction]
    # One for each unknown, in place of the model's own.
    terms: tuple[Formula, ...]
    substitution: Substitution
    # The response less any part of the model that has no unknown, and the round value that is taken off it.
    observed: Formula
    level: Fraction
    # The place of the constant term, and what its unknown is the fitted value of.
    constant: int
    meaning: Formula
    # The centres and the level by title, as `reduce` takes them.
    taken_off: Mapping[str, Fraction]
    # The user gave some of the round values.
    is_pinned: bool = False


@dataclass(frozen=True, kw_only=True)
class Fit:
    model: Model
    # The columns that are used, without the rows that lack a value.
    data: Mapping[str, Exact]
    # The column that gives the weights, in one way or the other.
    weight: str | None = None
    stdev: str | None = None
    # One term has the same value at every point.
    has_constant: bool
    # The sum of squares that R² compares [pvv] with: about the weighted mean, or without a constant about zero.
    total_squares: Fraction
    reduction: Reduction | None = None
    # With a curve, `model` is one of its linearisations, and has the corrections as its unknowns.
    curve: CurveModel | None = None

    def r_squared(self, pvv: float | None) -> float | None:
        return float(1 - Fraction(pvv) / self.total_squares) if self.total_squares and pvv is not None else None


def parts_of(*formulas: Formula) -> Iterator[Formula]:
    """From left to right, each before its operands."""
    for formula in formulas:
        yield formula
        if isinstance(formula, Application):
            yield from parts_of(*formula.operands)


def columns_in(*formulas: Formula) -> list[str]:
    return list(dict.fromkeys(part for part in parts_of(*formulas) if isinstance(part, str)))


def unknowns_in(*formulas: Formula) -> list[str]:
    return list(dict.fromkeys(part.name for part in parts_of(*formulas) if isinstance(part, Unknown)))


def as_tree(formula: Formula) -> Any:
    """For JSON: a number, a column's title, {"unknown": name}, or a list of an operator and its operands."""
    if isinstance(formula, Application):
        return [formula.operator, *map(as_tree, formula.operands)]
    if isinstance(formula, Unknown):
        return {"unknown": formula.name}
    return formula if isinstance(formula, str) else float(formula)


def factor_and_rest(formula: Formula) -> tuple[Fraction, Formula]:
    """`times` and `over` keep a product's number in front, where this finds it."""
    match formula:
        case Fraction():
            return formula, ONE
        case Application("*", (Fraction() as factor, rest)):
            return factor, rest
    return ONE, formula


def base_and_power(formula: Formula) -> tuple[Formula, int]:
    match formula:
        case Application("^", (base, Fraction() as power)) if power.denominator == 1 and power > 0:
            return base, int(power)
    return formula, 1


def plus(one: Formula, other: Formula) -> Formula:
    if isinstance(one, Fraction) and isinstance(other, Fraction):
        return one + other
    if ZERO in (one, other):
        return other if one == ZERO else one
    if factor_and_rest(other)[0] < 0:
        return Application("-", (one, times(-ONE, other)))
    return Application("+", (one, other))


def times(one: Formula, other: Formula) -> Formula:
    if type(one) is Fraction and type(other) is Fraction:
        # All of a long typed equation goes this way.
        return one if other is ONE else one * other
    (factor, left), (other_factor, right) = factor_and_rest(one), factor_and_rest(other)
    (base, power), (other_base, other_power) = base_and_power(left), base_and_power(right)
    if ONE in (left, right):
        rest = right if left == ONE else left
    elif base == other_base:
        rest = raised(base, Fraction(power + other_power))
    else:
        rest = Application("*", (left, right))
    return _with_factor(factor * other_factor, rest)


def over(dividend: Formula, divisor: Formula) -> Formula:
    if divisor == ZERO:
        return Application("/", (dividend, divisor))
    (factor, top), (other_factor, bottom) = factor_and_rest(dividend), factor_and_rest(divisor)
    return _with_factor(factor / other_factor, top if bottom == ONE else Application("/", (top, bottom)))


def raised(base: Formula, power: Formula) -> Formula:
    if power in (ZERO, ONE):
        return base if power == ONE else ONE
    return Application("^", (base, power))


def _with_factor(factor: Fraction, rest: Formula) -> Formula:
    if rest == ONE or not factor:
        return factor
    return rest if factor == 1 else Application("*", (factor, rest))
