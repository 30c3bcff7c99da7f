"""Gauss's elimination table: the numeric twin of the sheets, against which their lengths are checked.

Only the entries that elimination fills are kept. A pivot's *front* is the unknowns that its row and column touch. What
it takes from them waits in a small square table, until the first of them is the pivot.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.base.exact import Matrix


class _Pivot(NamedTuple):
    """Its row and its column after all their reductions, at the places of its front. The pivot comes first."""

    front: Indices
    row: Floats
    column: Floats


class GaussTable:
    def __init__(self, matrix: Matrix) -> None:
        rows, columns, values, size = matrix.rows, matrix.columns, matrix.entry_floats, matrix.shape[0]
        self._given = dict(zip((rows * size + columns).tolist(), values.tolist(), strict=True))
        self._pivots: list[_Pivot] = []
        # An entry comes in with the earlier of its row and its column.
        first, last = np.minimum(rows, columns), np.maximum(rows, columns)
        order = np.argsort(first, kind="stable")
        waiting: dict[int, list[tuple[Indices, Floats]]] = defaultdict(list)
        with np.errstate(all="ignore"):
            for pivot, own in enumerate(np.split(order, np.searchsorted(first[order], np.arange(1, size)))):
                earlier = waiting.pop(pivot, [])
                front = np.unique(np.concatenate([[pivot], last[own], *(places for places, _ in earlier)]))
                table = _gathered(front, earlier)
                table[front.searchsorted(rows[own]), front.searchsorted(columns[own])] += values[own]
                self._pivots.append(_Pivot(front, table[0].copy(), table[:, 0].copy()))
                if len(front) > 1:
                    left = table[1:, 1:] - np.outer(table[1:, 0] / table[0, 0], table[0, 1:])
                    waiting[int(front[1])].append((front[1:], left))

    def given(self, row: int, column: int) -> float:
        return float(self._given.get(row * len(self._pivots) + column, 0.0))

    def reduced(self, row: int, column: int) -> float:
        """After all its reductions, such as [bc.1]."""
        pivot, other = self._pivots[min(row, column)], max(row, column)
        place = pivot.front.searchsorted(other)
        if place == len(pivot.front) or pivot.front[place] != other:
            return 0.0
        return float((pivot.row if row <= column else pivot.column)[place])

    def reduce(self, absolute: Floats) -> Floats:
        """[al], [bl.1], [cl.2], …"""
        terms = np.array(absolute, dtype=float)
        for at, (front, row, column) in enumerate(self._pivots):
            terms[front[1:]] -= column[1:] * (terms[at] / row[0])
        return terms

    def substitute_back(self, reduced: Floats) -> Floats:
        unknowns = np.zeros(len(reduced))
        for at, (front, row, _) in reversed(list(enumerate(self._pivots))):
            unknowns[at] = -(reduced[at] + row[1:] @ unknowns[front[1:]]) / row[0]
        return unknowns


def _gathered(front: Indices, parts: list[tuple[Indices, Floats]]) -> Floats:
    """The sum of tables, each of which covers some of the front."""
    table = np.zeros((len(front), len(front)))
    for places, part in parts:
        if len(places) == len(front):
            table += part
        else:
            at = front.searchsorted(places)
            table[at[:, None], at] += part
    return table
