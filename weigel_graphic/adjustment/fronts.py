"""For the numeric check: sparse symmetric equations, eliminated a block of unknowns at a time.

The *front* of a block is the later unknowns that the blocks so far have touched. Unlike a general sparse solver, this
gives the inverse cheaply where the matrix has entries: on a block and its front, it follows from the front alone.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices

_BLOCK, _WIDEST_FRONT = 48, 600


class _Block(NamedTuple):
    own: slice
    front: Indices
    # Of the block's own equations, once the earlier blocks are eliminated.
    inverse: Floats
    multipliers: Floats


@dataclass(frozen=True)
class Fronts:
    """Rows are exchanged only within a block, so the results must be checked."""

    # The place of each unknown in the order of elimination.
    places: Indices
    blocks: list[_Block]

    @classmethod
    def of(cls, rows: Indices, columns: Indices, values: Floats, size: int, border: int) -> Fronts | None:
        """None if a front is too wide. A singular block raises `LinAlgError`."""
        order = np.array(_narrow_order(rows.tobytes(), columns.tobytes(), size - border), dtype=np.intp)
        # A free network is singular without its border. Unknowns from all over it wait for that, and hold it still.
        waiting = np.arange(0, len(order), len(order) // _BLOCK + 1) if border else np.arange(0)
        places = np.argsort(np.concatenate([np.delete(order, waiting), order[waiting], np.arange(len(order), size)]))
        upper = np.flatnonzero(places[rows] <= places[columns])
        upper = upper[np.argsort(places[rows[upper]])]
        rows, columns, values = places[rows[upper]], places[columns[upper]], values[upper]
        blocks, front, taken = [], np.arange(0), np.zeros((0, 0))
        for first, stop in pairwise([0, *range(size - border - _BLOCK, 0, -_BLOCK)[::-1], size]):
            entries, count = slice(*np.searchsorted(rows, [first, stop])), stop - first
            touched = np.flatnonzero(np.bincount(np.concatenate([np.arange(first, stop), front, columns[entries]])))
            if len(touched) > _WIDEST_FRONT:
                return None
            table, earlier = np.zeros((len(touched), len(touched))), np.searchsorted(touched, front)
            table[np.ix_(earlier, earlier)] = taken
            table[rows[entries] - first, np.searchsorted(touched, columns[entries])] += values[entries]
            own, beside = np.triu(table[:count, :count]), table[:count, count:]
            solved = np.linalg.solve(own + np.triu(own, 1).T, np.hstack([np.eye(count), beside]))
            front, taken = touched[count:], table[count:, count:] - beside.T @ solved[:, count:]
            blocks.append(_Block(slice(first, stop), front, solved[:, :count], solved[:, count:]))
        return cls(places, blocks)

    def solve(self, right: Floats) -> Floats:
        table = np.empty_like(right)
        table[self.places] = right
        for block in self.blocks:
            table[block.front] -= block.multipliers.T @ table[block.own]
        for block in reversed(self.blocks):
            table[block.own] = block.inverse @ table[block.own] - block.multipliers @ table[block.front]
        return table[self.places]

    def inverse_at(self, rows: Indices, columns: Indices) -> Floats:
        """Only on the diagonal, and where the matrix has entries."""
        low, high = np.sort([self.places[rows], self.places[columns]], axis=0)
        found, touched, inverse = np.empty(len(rows)), np.arange(0), np.zeros((0, 0))
        for block in reversed(self.blocks):
            front = np.searchsorted(touched, block.front)
            on_front = inverse[np.ix_(front, front)]
            mixed = -block.multipliers @ on_front
            inverse = np.block([[block.inverse - mixed @ block.multipliers.T, mixed], [mixed.T, on_front]])
            touched = np.concatenate([np.arange(block.own.start, block.own.stop), block.front])
            here = np.flatnonzero((low >= block.own.start) & (low < block.own.stop))
            found[here] = inverse[low[here] - block.own.start, np.searchsorted(touched, high[here])]
        return found


# Each linearisation of a network has its entries in the same places. They are passed as bytes to be remembered.
@lru_cache(maxsize=1)
def _narrow_order(packed_rows: bytes, packed_columns: bytes, count: int) -> list[int]:
    """The first `count` unknowns, each connected part swept from one of its far ends. `rows` are sorted."""
    rows, columns = np.frombuffer(packed_rows, dtype=np.intp), np.frombuffer(packed_columns, dtype=np.intp)
    inner = columns < count
    starts, others = np.searchsorted(rows[inner], np.arange(count + 1)).tolist(), columns[inner].tolist()

    def sweep(start: int) -> list[int]:
        reached, seen = [start], {start}
        for unknown in reached:
            new = set(others[starts[unknown] : starts[unknown + 1]]) - seen
            seen |= new
            reached += sorted(new)
        return reached

    order: dict[int, None] = {}
    for unknown in range(count):
        if unknown not in order:
            order |= dict.fromkeys(sweep(sweep(unknown)[-1]))
    return list(order)
