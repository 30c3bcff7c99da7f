"""Weigel's rules for awkward equations: make the coefficients alike, and choose their order.

All of this is setting up: exact multiplication by factors that were chosen, never solved for.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices, largest_at
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.words import Words

from .lettering import ENGLISH, Symbols, subscript
from .ordering import sparing_order
from .regime import regime_for
from .scales import COARSE, HANDY
from .system import Naming, System, balancing_factors


@dataclass(frozen=True)
class Arrangement:
    """The equations as they are drawn: `left · N · right`, for unknowns y with `x = right · y`."""

    matrix: Matrix
    left: Matrix
    right: Matrix
    symmetric: bool
    # For each sheet: the user's unknown, the factor it was divided by, and the user's equation.
    unknowns: Indices
    factors: Exact
    equations: Indices
    # How many triangular changes of unknowns went into it. After one, a sheet has no unknown of the user's.
    changes: int = 0
    # The weight with which each constraint was added to the normal equations, if they were.
    stiffening: Exact | None = None
    # The equations were multiplied by their own transpose, so `left` is no longer the mirror of `right`.
    squared: bool = False
    # The user's unknowns that the system's substitution has replaced by reduced ones.
    reduced: frozenset[int] = frozenset()
    # The equations could be drawn as they stood, and were rescaled only to lessen the error.
    rescaled_by_choice: bool = False
    # The system's own, for the names on the sheets.
    naming: Naming | None = None
    start: Exact | None = None

    @classmethod
    def of(cls, system: System) -> Arrangement:
        same, each = Matrix.identity(system.size), np.arange(system.size)
        given = cls(system.matrix, same, same, system.symmetric, each, same.values, each, naming=system.naming)
        if system.substitution is None:
            return given
        reduced = given.substituted(system.substitution.to_users)
        return replace(reduced, reduced=system.substitution.altered, start=system.start)

    @property
    def size(self) -> int:
        return self.matrix.shape[0]

    @property
    def diagonal(self) -> Floats:
        diagonal, on = np.zeros(self.size), self.matrix.rows == self.matrix.columns
        diagonal[self.matrix.rows[on]] = self.matrix.entry_floats[on]
        return diagonal

    @property
    def stiffened(self) -> bool:
        return self.stiffening is not None

    @property
    def has_squares(self) -> bool:
        """Whether [pδδ] and the weights of functions can be read from these sheets."""
        return self.symmetric and not self.squared

    @property
    def is_rescaled(self) -> bool:
        if self.reduced:
            return bool(np.any(self.factors.floats() != 1))
        return bool(np.any(self.left.entry_floats != 1) or np.any(self.right.entry_floats != 1))

    @property
    def worth(self) -> Floats:
        """The most that one unit of each sheet's unknown amounts to in any of the user's."""
        return largest_at(self.right.columns, np.abs(self.right.entry_floats), self.size)

    @property
    def is_large_and_sparse(self) -> bool:
        return regime_for(self.size).side_by_side and len(self.matrix.rows) * 4 < self.size**2

    @property
    def is_nearly_diagonal(self) -> bool:
        """So nearly that the condition number is below 3, and no change of unknowns could help."""
        matrix, roots = self.matrix, np.sqrt(np.abs(self.diagonal))
        off = matrix.rows != matrix.columns
        shares = matrix.entry_floats[off] / roots[matrix.rows[off]] / roots[matrix.columns[off]]
        return bool(np.sum(shares**2) < 0.25)

    def symbols(self, names: Sequence[str], say: Words = ENGLISH) -> Symbols:
        """Rescaling changes no name. Reduced unknowns are named by their meaning, and changed ones anew."""
        if self.changes:
            stem = "η" if any(name.startswith("y") for name in names) else "y"
            return Symbols([stem + subscript(number + 1) for number in range(self.size)], self.symmetric)
        names = self.naming(say) if self.naming else names
        origins = () if self.start is None else self.start[self.unknowns].fractions()
        return Symbols([names[unknown] for unknown in self.unknowns.tolist()], self.symmetric, origins, say)

    @property
    def row_factors(self) -> Exact:
        """What each sheet's equation was multiplied by. After a change of unknowns there is no such number."""
        return self.factors if self.symmetric else self.left.values

    @property
    def left_undone(self) -> Matrix | None:
        """What gives the user's equations back, if they were only reordered and rescaled."""
        if len(self.left.rows) > self.size:
            return None
        factors = self.left.T.values
        common = math.lcm(*set(factors.numerators))
        return replace(self.left.T, values=Exact(common // factors.numerators * factors.denominator, common))

    def reordered(self, equations: Indices, unknowns: Indices) -> Arrangement:
        each = np.arange(self.size)
        if np.array_equal(equations, each) and np.array_equal(unknowns, each):
            return self
        return replace(
            self,
            matrix=self.matrix.take(equations, unknowns),
            left=self.left.take(equations, each),
            right=self.right.take(each, unknowns),
            unknowns=self.unknowns[unknowns],
            factors=self.factors[unknowns],
            equations=self.equations[equations],
        )

    def rescaled(self, row_factors: Exact, column_factors: Exact) -> Arrangement:
        matrix = self.matrix
        return replace(
            self,
            matrix=matrix * (row_factors[matrix.rows] * column_factors[matrix.columns]),
            left=self.left * row_factors[self.left.rows],
            right=self.right * column_factors[self.right.columns],
            factors=self.factors * column_factors,
        )

    def substituted(self, change: Matrix) -> Arrangement:
        """For the unknowns y′ with y = change · y′, in a way that keeps symmetric equations symmetric."""
        matrix = change.T @ (self.matrix @ change)
        return replace(self, matrix=matrix, left=change.T @ self.left, right=self.right @ change)


def make_alike(arrangement: Arrangement, border: int, tolerated: float, fine: bool) -> Arrangement:
    """Rescale by round factors, unless the coefficients differ by no more than the tolerated ratio."""
    matrix = arrangement.matrix
    if arrangement.symmetric:
        factors = _symmetric_factors(arrangement, border)
        if (factors.max() / factors.min()) ** 2 <= tolerated:
            return arrangement
        # Each factor is the nearest round one, or a little less.
        series, lift = (HANDY, 1.1) if fine else (COARSE, 1.2)
        exact = series.each_below(factors * lift)
        return arrangement.rescaled(exact, exact)
    rows, columns = (factors / factors.min() for factors in balancing_factors(matrix))
    if rows.max() * columns.max() <= tolerated:
        return arrangement
    return arrangement.rescaled(COARSE.each_below(rows * 1.4), COARSE.each_below(columns * 1.4))


def _symmetric_factors(arrangement: Arrangement, border: int) -> Floats:
    """Square coefficients like the largest one; in a row without one, the largest coefficient like it."""
    matrix, squares = arrangement.matrix, np.abs(arrangement.diagonal)
    squares[len(squares) - border :] = 0
    known = squares > 0
    target = squares.max() or np.abs(matrix.entry_floats).max()
    factors = np.sqrt(target / np.where(known, squares, target))
    for _ in range(2):
        largest = largest_at(matrix.rows, np.abs(matrix.entry_floats) * (factors * known)[matrix.columns], len(factors))
        reached = ~known & (largest > 0)
        # Half, because the pivot of such a row is a sum of the squares of its coefficients.
        factors[reached] = 0.5 * target / largest[reached]
        known |= reached
    return np.asarray(factors)


def put_in_order(arrangement: Arrangement, last: Sequence[int]) -> Arrangement:
    """Sheets named in `last` come at the end. Large sparse equations are ordered to spare marks."""
    matrix, size = arrangement.matrix, arrangement.size
    if arrangement.is_large_and_sparse:
        order = sparing_order(matrix, last)
    else:
        early = np.ones(size, dtype=bool)
        early[list(last)] = False
        inner, among = np.flatnonzero(early), early[matrix.columns]
        largest = largest_at(matrix.rows[among], np.abs(matrix.entry_floats[among]), size)
        # Weigel puts first an equation whose square coefficient is smaller than its others.
        usual = np.abs(arrangement.diagonal) >= largest
        order = np.concatenate([inner[np.argsort(usual[inner], kind="stable")], np.array(last, dtype=np.intp)])
    return arrangement.reordered(order, order)


def stiffen(arrangement: Arrangement, border: int) -> Arrangement:
    """Add each constraint's own normal equations, which changes no unknown but makes every pivot drawable."""
    size, inner = arrangement.size, arrangement.size - border
    constraints = arrangement.matrix.take(np.arange(inner, size), np.arange(inner))
    largest = largest_at(constraints.rows, np.abs(constraints.entry_floats), border)
    target = np.abs(arrangement.diagonal).max() or largest.max() ** 2
    return with_constraints_added(
        arrangement, COARSE.each_below(0.5 * target / np.where(largest > 0, largest, 1.0) ** 2)
    )


def with_constraints_added(arrangement: Arrangement, halves: Exact) -> Arrangement:
    size, inner = arrangement.size, arrangement.size - len(halves)
    added = Matrix.diagonal(halves) @ arrangement.matrix.take(np.arange(inner, size), np.arange(inner))
    change = Matrix.assemble((size, size), [(0, 0, Matrix.identity(size)), (inner, 0, added)])
    factors = arrangement.factors[inner:]
    return replace(arrangement.substituted(change), stiffening=halves * factors * factors * 2)
