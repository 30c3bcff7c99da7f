"""A formula's value at every point. Sums, products, quotients and whole powers are exact."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce

import numpy as np

from weigel_graphic.base.arrays import Flags, Floats
from weigel_graphic.base.exact import Exact

from .fit_model import Application, Formula, Unknown

FUNCTIONS: Mapping[str, Callable[[Floats], Floats]] = {
    "sqrt": np.sqrt,
    "exp": np.exp,
    "log": np.log,
    "log10": np.log10,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "atan": np.arctan,
    "tanh": np.tanh,
    "abs": np.abs,
}
_OF_FLOATS: Mapping[str, Callable[..., Floats]] = {
    **FUNCTIONS,
    # Only the derivative of abs has it.
    "sign": np.sign,
    "+": lambda *summands: reduce(np.add, summands),
    **{"-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power},
}
# Exact numbers may grow to this length, which is about 3,000 digits.
_MOST_BITS = 10_000
_ROUNDING = 4 * np.finfo(float).eps


class UndefinedError(ArithmeticError):
    """A part of a formula has no value at a point, counted from 0."""

    def __init__(self, part: Formula, point: int) -> None:
        self.part, self.point = part, point


def is_exact(formula: Formula) -> bool:
    if not isinstance(formula, Application):
        return True
    return _stays_exact(formula) and all(map(is_exact, formula.operands))


def exact_values(formula: Formula, data: Mapping[str, Exact]) -> Exact:
    """A function's value counts as the decimal that its float prints as. Raises OverflowError past the limit."""
    count = len(next(iter(data.values())))
    if isinstance(formula, str):
        return data[formula]
    if isinstance(formula, Fraction):
        return Exact(np.full(count, formula.numerator, dtype=object), formula.denominator)
    assert isinstance(formula, Application)
    operands = [exact_values(operand, data) for operand in formula.operands]
    if not _stays_exact(formula):
        values = np.broadcast_to(_applied(formula.operator, [operand.floats() for operand in operands]), count)
        _require(np.isfinite(values), formula)
        with np.errstate(over="ignore"):
            return Exact.of(values)
    left, right = operands
    if formula.operator == "^":
        power = int(right.numerators[0])
        _require_short(_bits(left) * abs(power))
        result = Exact(left.numerators ** abs(power), left.denominator ** abs(power))
        return result if power >= 0 else _reciprocal(result, formula)
    _require_short(_bits(left) + _bits(right))
    if formula.operator in "+-":
        return left + right if formula.operator == "+" else left - right
    return left * (right if formula.operator == "*" else _reciprocal(right, formula))


def float_values(
    formula: Formula, data: Mapping[str, Floats], unknowns: Mapping[str, Floats | Fraction] | None = None
) -> Floats:
    """Where there is no value, it is not finite. Unknowns with a column of values give a row for each."""

    def values(part: Formula) -> Floats:
        if isinstance(part, Application):
            return _applied(part.operator, [values(operand) for operand in part.operands])
        if isinstance(part, Unknown):
            return given[part.name]
        return data[part] if isinstance(part, str) else np.array(float(part))

    given = {name: np.asarray(value, dtype=float) for name, value in (unknowns or {}).items()}
    return values(formula) + np.zeros(np.broadcast_shapes(*map(np.shape, (*data.values(), *given.values()))))


def _stays_exact(formula: Application) -> bool:
    if formula.operator == "^":
        power = formula.operands[1]
        return isinstance(power, Fraction) and power.denominator == 1
    return len(formula.operands) == 2


def _applied(operator: str, operands: list[Floats]) -> Floats:
    if operator == "pi":
        return np.array(np.pi)
    with np.errstate(all="ignore"):
        values = _OF_FLOATS[operator](*operands)
    if operator in ("sin", "cos", "tan"):
        # Otherwise sin(pi*t) at whole t would be a column of rounding errors, and get a coefficient.
        return np.where(np.abs(values) < _ROUNDING * np.abs(operands[0]), 0.0, values)
    return values


def _reciprocal(values: Exact, part: Formula) -> Exact:
    _require(values.numerators.astype(bool), part)
    return Exact.of([Fraction(values.denominator, numerator) for numerator in values.numerators])


def _require(is_defined: Flags, part: Formula) -> None:
    if not is_defined.all():
        raise UndefinedError(part, int(np.argmin(is_defined)))


def _bits(values: Exact) -> int:
    return max(int(np.abs(values.numerators).max()), values.denominator).bit_length()


def _require_short(bits: int) -> None:
    if bits > _MOST_BITS:
        raise OverflowError
