"""Square equations `matrix · x + absolute = 0`: what the sheets and the numeric check are both given."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats, largest_at
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.words import Words

from .regime import Regime, regime_for

# The names of the unknowns on the sheets, in a language.
Naming = Callable[[Words], Sequence[str]]


class Phrase(str):
    """A name of several words, such as "resistance at 50"."""


def as_factor(name: str) -> str:
    """A name that is a phrase gets brackets."""
    return f"({name})" if isinstance(name, Phrase) else name


class Substitution(NamedTuple):
    """The reduced unknowns y that are drawn in place of the user's `to_users · y + start`. `to_reduced` undoes it."""

    to_users: Matrix
    to_reduced: Matrix
    start: Exact
    # What the unknowns are rescaled by, if that was chosen with the reduction.
    factors: Exact | None = None

    @property
    def altered(self) -> frozenset[int]:
        """The unknowns whose reduced ones have another value."""
        mixed = self.to_users.rows[self.to_users.rows != self.to_users.columns]
        return frozenset([*mixed.tolist(), *np.flatnonzero(self.start.numerators).tolist()])


@dataclass(frozen=True)
class System:
    matrix: Matrix
    absolute: Exact
    names: tuple[str, ...]
    symmetric: bool = True
    # How many equations at the end border the normal equations and have no square coefficient.
    border: int = 0
    ll: Fraction | None = None
    # How many observation equations they were formed from, if any.
    observations: int = 0
    # Columns f for which fᵀ · matrix⁻¹ · f is wanted.
    functions: Mapping[str, Exact] = field(default_factory=dict)
    rounded: bool = False
    # Of condition equations: this times the correlates and unknowns gives the corrections.
    to_corrections: Matrix | None = None
    # Standard deviations are wanted, so even large equations get their weight coefficients.
    needs_weights: bool = False
    substitution: Substitution | None = None
    naming: Naming | None = None

    @property
    def size(self) -> int:
        return len(self.names)

    @property
    def start(self) -> Exact:
        """The values from which the first pass counts."""
        return self.substitution.start if self.substitution else Exact.zeros(self.size)

    @property
    def border_rows(self) -> range:
        return range(self.size - self.border, self.size)

    @property
    def regime(self) -> Regime:
        return regime_for(self.size)

    @property
    def of_conditions(self) -> bool:
        return self.to_corrections is not None

    def misclosures(self, values: Exact) -> Exact:
        return self.matrix @ values + self.absolute

    def ll_at(self, values: Exact) -> Fraction:
        """[ll] once these approximate values are taken off: the sum of the squares of their residuals."""
        assert self.ll is not None
        return self.ll + values.dot(self.misclosures(values) + self.absolute)


@dataclass(frozen=True)
class Solved:
    values: Exact
    # The inverse. For large equations it has only the entries where the matrix has some, and the diagonal.
    weights: Matrix | None = None
    functions: Mapping[str, Fraction] = field(default_factory=dict)


def balancing_factors(matrix: Matrix) -> tuple[Floats, Floats]:
    """Factors for the rows and the columns that bring the largest entry of each close to 1."""
    sizes = np.abs(matrix.entry_floats)
    factors = np.ones(matrix.shape[0]), np.ones(matrix.shape[1])
    for _ in range(12):
        scaled = sizes * factors[0][matrix.rows] * factors[1][matrix.columns]
        for factor, places in zip(factors, (matrix.rows, matrix.columns), strict=True):
            largest = largest_at(places, scaled, len(factor))
            factor /= np.sqrt(np.where(largest > 0, largest, 1.0))
    return factors
