"""Gauss's elimination with a slide rule and in floating point, refined by the same exact misclosures as the drawing."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.base.exact import Exact

from .master import Master

Rounding = Callable[[Floats], Floats]


def three_figures(numbers: Floats) -> Floats:
    unit = 10.0 ** (np.floor(np.log10(np.where(numbers == 0, 1.0, np.abs(numbers)))) - 2)
    return np.asarray(np.rint(numbers / unit) * unit)


def _single(numbers: Floats) -> Floats:
    """The digits of float32 without its narrow range, which other units would cure."""
    mantissas, exponents = np.frexp(numbers)
    return np.asarray(np.ldexp(mantissas.astype(np.float32).astype(float), exponents))


class Calculator(NamedTuple):
    # What becomes of a factor, a product or a quotient; and of a number that is only written down or subtracted.
    worked: Rounding
    written: Rounding

    def times(self, one: Floats, other: Floats) -> Floats:
        return self.worked(self.worked(one) * self.worked(other))

    def over(self, one: Floats, other: Floats) -> Floats:
        return self.worked(self.worked(one) / self.worked(other))


CALCULATORS = {
    "slide_rule": Calculator(three_figures, np.asarray),
    "float32": Calculator(_single, _single),
    "float64": Calculator(np.asarray, np.asarray),
}


def rival_errors(plain: Master, calculator: Calculator, passes: int) -> list[float]:
    """The worst unknown's error after each pass. The first is the result without correction passes."""
    arrangement, absolute = plain.draft.arrangement, plain.absolute
    table, order = _eliminated(arrangement.matrix.floats(), calculator)
    total, errors = Exact.zeros(arrangement.size), list[float]()
    while len(errors) < passes and (not errors or 0 < errors[-1] < np.inf):
        correction = _substituted(table, -(arrangement.matrix @ total + absolute).floats()[order], calculator)
        if np.isfinite(correction).all():
            total = total + Exact.of(correction)
            errors.append(float(plain.errors(total.reshape(-1, 1))[0]))
        else:
            errors.append(np.inf)
    return errors + errors[-1:] * (passes - len(errors))


def _eliminated(matrix: Floats, calculator: Calculator) -> tuple[Floats, Indices]:
    """The multipliers below the diagonal and the reduced rows above it, with the largest pivot taken each time."""
    table, order = calculator.written(matrix), np.arange(len(matrix))
    for step in range(len(table) - 1):
        swap = [step, step + int(np.argmax(np.abs(table[step:, step])))]
        table[swap], order[swap] = table[swap[::-1]], order[swap[::-1]]
        rows, columns = (step + 1 + np.flatnonzero(part) for part in (table[step + 1 :, step], table[step, step + 1 :]))
        table[rows, step] = calculator.over(table[rows, step], table[step, step : step + 1])
        block = np.ix_(rows, columns)
        table[block] = calculator.written(
            table[block] - calculator.times(table[rows, step, None], table[step, columns])
        )
    return table, order


def _substituted(table: Floats, right: Floats, calculator: Calculator) -> Floats:
    column = calculator.written(right)
    for step in range(len(table)):
        here, later = slice(step, step + 1), slice(step + 1, None)
        column[later] = calculator.written(column[later] - calculator.times(table[later, step], column[here]))
    for step in reversed(range(len(table))):
        here, earlier = slice(step, step + 1), slice(step)
        column[here] = calculator.over(column[here], table[step, here])
        column[earlier] = calculator.written(column[earlier] - calculator.times(table[earlier, step], column[here]))
    return column
