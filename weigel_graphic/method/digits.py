"""When the passes have given enough digits, and what of their total is mere uncertainty."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from functools import cached_property

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Exact, Matrix

from .arrangement import Arrangement
from .refinement import Refinement
from .system import System

# Two floats that cancel leave about this many figures.
_MOST_FIGURES = 36


def _spread(right: Matrix) -> Floats:
    """How much an error common to all drawn unknowns can amount to in each of the user's."""
    return np.asarray(np.bincount(right.rows, np.abs(right.entry_floats), right.shape[0]), dtype=float)


def accurate_overall(digits: int, total: Exact, uncertainty: float) -> bool:
    return bool(uncertainty <= 0.5 * 10.0**-digits * np.abs(total.floats()).max())


def accurate_weights(digits: int, arrangement: Arrangement, total: Exact, uncertainty: float) -> bool:
    """Both as they are drawn and in the user's units, where rescaling may have made them very unequal."""
    if not accurate_overall(digits, total, uncertainty):
        return False
    largest = np.abs(arrangement.right.floats() @ total.floats() @ arrangement.left.floats()).max()
    bound = uncertainty * _spread(arrangement.right).max() * _spread(arrangement.left.T).max()
    return bool(bound <= 10.0 ** (1 - digits) * largest)


@dataclass(frozen=True)
class Accuracy:
    """Whether every unknown and correction has its digits, or cannot be told from zero by the figures of the input."""

    system: System
    arrangement: Arrangement
    start: Exact
    absolute: Exact
    digits: int

    def __call__(self, total: Exact, uncertainty: float) -> bool:
        if self.system.rounded:
            return accurate_overall(self.digits, total, uncertainty)
        values = self.arrangement.right @ total[:, 0] + self.start
        bounds = uncertainty * _spread(self.arrangement.right)
        zero_can_be_told = accurate_overall(self.digits + self._figures, total, uncertainty)
        if not self._have_digits(values, bounds, zero_can_be_told):
            return False
        if (to_corrections := self.system.to_corrections) is None:
            return True
        # A correction can be a small difference of large multiples of the correlates, and inherits all their errors.
        inherited = np.abs(to_corrections.entry_floats) * bounds[to_corrections.columns]
        bounds = np.bincount(to_corrections.rows, inherited, to_corrections.shape[0]).astype(float)
        return self._have_digits(to_corrections @ values, bounds, zero_can_be_told)

    def _have_digits(self, values: Exact, bounds: Floats, zero_can_be_told: bool) -> bool:
        sizes, share = np.abs(values.floats()), 0.5 * 10.0**-self.digits
        # All corrections can be zero together, where the unknowns alone satisfy the conditions.
        largest = sizes.max() if np.any(sizes > bounds) else math.inf
        negligible = zero_can_be_told & (sizes <= bounds) & (bounds <= share * largest)
        return bool(np.all((bounds <= share * sizes) | negligible))

    @cached_property
    def _figures(self) -> int:
        """How many powers of ten the input could put between the largest unknown and one that is not zero."""
        figures = 0.0
        for integers in (self.absolute.numerators, self.arrangement.matrix.values.numerators):
            figures += math.log10(max(np.abs(integers).max() // (math.gcd(*integers) or 1), 1))
        terms = np.abs(self.absolute.floats())
        unequal = math.log10(terms.max()) - math.log10(terms[terms > 0].min()) if terms.any() else 0.0
        return math.ceil(max(min(figures, _MOST_FIGURES), unequal + 2))


def settled(system: System, arrangement: Arrangement, unknowns: Refinement, start: Exact, digits: int) -> Exact:
    """The sum of the readings, less what is known to be no more than its own uncertainty."""
    values = arrangement.right @ unknowns.total[:, 0] + start
    if not unknowns.converged or system.rounded:
        return values
    values = _without_noise(values, unknowns.uncertainty * _spread(arrangement.right))
    rounded = Exact.of([Context(prec=digits).divide(top, values.denominator) for top in values.numerators])
    return values if (system.matrix @ rounded + system.absolute).numerators.any() else rounded


def _without_noise(values: Exact, bounds: Floats) -> Exact:
    return Exact(np.where(np.abs(values.floats()) <= bounds, 0, values.numerators), values.denominator)


def weights_in_users_terms(arrangement: Arrangement, weights: Refinement) -> Matrix:
    table = arrangement.left.T @ (arrangement.right @ weights.total).transposed()
    table = (table + table.transposed()) * Fraction(1, 2)
    if weights.converged:
        bounds = weights.uncertainty * np.outer(_spread(arrangement.right), _spread(arrangement.left.T))
        table = _without_noise(table, np.minimum(bounds, bounds.T))
    return Matrix.with_every_entry(table)
