"""For the numeric check: the inverse of a sparse symmetric matrix, only where the matrix has entries.

The unknowns are eliminated a block at a time. The *front* of a block is the later unknowns that the blocks so far have
touched. Going backwards, the inverse on a block and its front follows from the inverse on that front alone.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices

_BLOCK, _WIDEST_FRONT = 64, 1000


class _Block(NamedTuple):
    # The block's own unknowns and then its front.
    unknowns: Indices
    entries: slice
    inverse: Floats
    multipliers: Floats


def selected_inverse(rows: Indices, columns: Indices, values: Floats, size: int, border: int) -> Floats | None:
    """None if a front is too wide or a block singular. Rows are exchanged only within a block, so check the result."""
    places = np.argsort(_narrow_order(rows, columns, size, border))
    low, high = np.minimum(places[rows], places[columns]), np.maximum(places[rows], places[columns])
    order = np.argsort(low, kind="stable")
    low, high = low[order], high[order]
    # The last block has unknowns beside the border, since those of a free network are singular without it.
    cuts = [0, *range(size - border - _BLOCK, 0, -_BLOCK)[::-1], size]
    blocks = _eliminate(low, high, values[order], cuts)
    if blocks is None:
        return None
    found, later, inverse = np.empty(len(values)), np.arange(0), np.zeros((0, 0))
    for block in reversed(blocks):
        front = np.searchsorted(later, block.unknowns[len(block.inverse) :])
        on_front = inverse[np.ix_(front, front)]
        mixed = -block.multipliers @ on_front
        later = block.unknowns
        inverse = np.block([[block.inverse - mixed @ block.multipliers.T, mixed], [mixed.T, on_front]])
        cells = np.searchsorted(later, low[block.entries]), np.searchsorted(later, high[block.entries])
        found[order[block.entries]] = inverse[cells]
    return found


def _narrow_order(rows: Indices, columns: Indices, size: int, border: int) -> Indices:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    inner = size - border
    within = (rows < inner) & (columns < inner)
    pattern = csr_array((np.ones(within.sum()), (rows[within], columns[within])), shape=(inner, inner))
    return np.concatenate([reverse_cuthill_mckee(pattern, symmetric_mode=True), np.arange(inner, size)])


def _eliminate(low: Indices, high: Indices, values: Floats, cuts: list[int]) -> list[_Block] | None:
    blocks, front, taken = [], np.arange(0), np.zeros((0, 0))
    for first, stop in pairwise(cuts):
        entries, own = slice(*np.searchsorted(low, [first, stop])), stop - first
        unknowns = np.unique(np.concatenate([np.arange(first, stop), front, high[entries]]))
        if len(unknowns) > _WIDEST_FRONT:
            return None
        table = np.zeros((len(unknowns), len(unknowns)))
        rows, columns, earlier = (np.searchsorted(unknowns, each) for each in (low[entries], high[entries], front))
        table[rows, columns] = table[columns, rows] = values[entries]
        table[np.ix_(earlier, earlier)] += taken
        try:
            solved = np.linalg.solve(table[:own, :own], np.hstack([np.eye(own), table[:own, own:]]))
        except np.linalg.LinAlgError:
            return None
        blocks.append(_Block(unknowns, entries, solved[:, :own], solved[:, own:]))
        front, taken = unknowns[own:], table[own:, own:] - table[own:, :own] @ solved[:, own:]
    return blocks
