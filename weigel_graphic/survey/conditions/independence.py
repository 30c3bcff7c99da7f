"""Setting conditions up: clearing unknowns out of them, and telling which are independent.

This is elimination in floating point, and the output says so of each condition that it makes. Nothing here solves for
an unknown: there is no substituting back.
"""

from dataclasses import dataclass

import numpy as np

from weigel_graphic.base.arrays import Floats

# A coefficient below this share of its natural size has cancelled.
_CANCELLED = 1e-7
# Rows are offered to a `Span` in rounds, so that one which is barely new is taken only for want of a better.
NEW_SHARES = (0.1, 1e-2, 1e-4, 1e-7, 0.0)


class NoPivotError(Exception):
    """No equation is left for this column."""

    def __init__(self, column: int) -> None:
        super().__init__(column)
        self.column = column


@dataclass(frozen=True)
class Recombination:
    """The equations `unknown · x + rest · u = 0`, recombined."""

    # cleared · u = 0, one row for each of the equations `remaining`
    cleared: Floats
    remaining: list[int]
    # The equation that was used up for each unknown.
    pivots: list[int]


def eliminate(unknown: Floats, rest: Floats, natural_sizes: Floats) -> Recombination:
    """Use up one equation for each unknown, the one that holds it most strongly, to clear it from the others."""
    count = unknown.shape[1]
    table = np.hstack([unknown, rest])
    unused = np.ones(len(table), dtype=bool)
    pivots = []
    for column in range(count):
        sizes = np.abs(table[:, column]) * unused
        if not sizes.max(initial=0.0) > _CANCELLED * natural_sizes[column]:
            raise NoPivotError(column)
        pivot = int(sizes.argmax())
        pivots.append(pivot)
        unused[pivot] = False
        rows, terms = np.flatnonzero(table[:, column] * unused), np.flatnonzero(table[pivot])
        table[np.ix_(rows, terms)] -= np.outer(table[rows, column], table[pivot, terms] / table[pivot, column])
    remaining = np.flatnonzero(unused).tolist()
    return Recombination(without_noise(table[remaining, count:]), remaining, pivots)


def without_noise(rows: Floats, share: float = 1e-13) -> Floats:
    """Terms that cancel must not stay behind as rounding errors, or they would be drawn."""
    largest = np.abs(rows).max(axis=-1, keepdims=True, initial=0.0)
    return np.where(np.abs(rows) > share * largest, rows, 0.0)


class Span:
    """The rows taken so far, to tell whether another one says anything new."""

    def __init__(self, most: int, width: int) -> None:
        self._basis = np.zeros((most, width))
        self._count = 0

    @property
    def full(self) -> bool:
        return self._count == len(self._basis)

    def take(self, row: Floats, least_share: float) -> bool:
        """Take a row if more than this share of it lies outside the span."""
        if self.full:
            return False
        basis, terms = self._basis[: self._count], np.flatnonzero(row)
        new = row - (basis[:, terms] @ row[terms]) @ basis
        if not np.linalg.norm(new) > least_share * np.linalg.norm(row):
            return False
        # A second sweep removes what rounding left of the first.
        new -= (basis @ new) @ basis
        self._basis[self._count] = new / np.linalg.norm(new)
        self._count += 1
        return True
