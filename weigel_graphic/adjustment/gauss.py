"""Gauss's elimination table: the numeric twin of the sheets, against which their lengths are checked."""

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Matrix


class GaussTable:
    def __init__(self, matrix: Matrix) -> None:
        self.given = matrix.floats()
        # Row j from the diagonal on, and column j below it, end up as they are after j reductions.
        self.reduced = table = self.given.copy()
        with np.errstate(all="ignore"):
            for pivot in range(len(table)):
                rows = pivot + 1 + np.flatnonzero(table[pivot + 1 :, pivot])
                columns = pivot + 1 + np.flatnonzero(table[pivot, pivot + 1 :])
                ratios = table[rows, pivot] / table[pivot, pivot]
                table[np.ix_(rows, columns)] -= np.outer(ratios, table[pivot, columns])

    def reduce(self, absolute: Floats) -> Floats:
        """[al], [bl.1], [cl.2], …"""
        column, table = np.array(absolute, dtype=float), self.reduced
        for pivot in range(len(table)):
            column[pivot + 1 :] -= table[pivot + 1 :, pivot] * (column[pivot] / table[pivot, pivot])
        return column

    def solve(self, absolute: Floats) -> Floats:
        column, table = self.reduce(absolute), self.reduced
        unknowns = np.zeros(len(table))
        for pivot in reversed(range(len(table))):
            unknowns[pivot] = -(column[pivot] + table[pivot, pivot + 1 :] @ unknowns[pivot + 1 :]) / table[pivot, pivot]
        return unknowns
