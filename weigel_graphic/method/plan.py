"""Which marks each sheet will carry, and in which waves the sheets are drawn.

A sheet cannot be finished before the earlier sheets that send it products. A wave is a run of sheets that send each
other none, so the instrument can draw them side by side in one stroke. In small equations each sheet is its own wave.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Indices, ranges
from weigel_graphic.base.exact import Matrix

from .regime import Regime, regime_for

# Up to this many unknowns each mixed product is drawn twice, as Weigel's check.
LARGEST_CHECKED = 30
# Pairs drawn in one stroke: few enough to stay in the processor's cache.
_PAIRS_AT_ONCE = 12_000


class Wave(NamedTuple):
    """Sheets that are drawn side by side, and their entries."""

    sheets: Indices
    entries: slice
    # For each entry: its sheet, that sheet's place in the wave, and the later unknown it belongs to.
    rows: Indices
    owners: Indices
    columns: Indices


@dataclass(frozen=True, eq=False)
class Plan:
    """An entry is a place right of the diagonal that is not zero once the equations are reduced.

    Marks are numbered: the pivots, then the entries, then for unsymmetric equations their mirror images.
    """

    size: int
    symmetric: bool
    rows: Indices
    columns: Indices

    @classmethod
    def of(cls, matrix: Matrix, symmetric: bool) -> Plan:
        """Weigel's shortcut: where an auxiliary coefficient is zero, nothing is taken from that sheet."""
        size = matrix.shape[0]
        # Large equations keep a mark for a stored zero, since a weight coefficient may be wanted there.
        stored = slice(None) if regime_for(size).side_by_side else matrix.values.numerators != 0
        neighbours = neighbour_sets(size, matrix.rows[stored], matrix.columns[stored])
        later = []
        for sheet in range(size):
            reached = neighbours[sheet] >> (sheet + 1) << (sheet + 1)
            later.append(members(reached))
            # The products of this sheet give the first sheet that it reaches a mark for each of the others.
            if reached:
                neighbours[later[-1][0]] |= reached
        return cls(size, symmetric, np.repeat(np.arange(size), [len(row) for row in later]), np.concatenate(later))

    @classmethod
    def full(cls, size: int, symmetric: bool) -> Plan:
        return cls(size, symmetric, *np.triu_indices(size, 1))

    @property
    def regime(self) -> Regime:
        return regime_for(self.size)

    @cached_property
    def starts(self) -> Indices:
        """Where each sheet's entries begin, and where the last end."""
        return np.searchsorted(self.rows, np.arange(self.size + 1))

    @cached_property
    def mark_cells(self) -> tuple[Indices, Indices]:
        """The row and the column of each mark."""
        each = np.arange(self.size)
        rows, columns = [each, self.rows], [each, self.columns]
        if not self.symmetric:
            rows, columns = [*rows, self.columns], [*columns, self.rows]
        return np.concatenate(rows), np.concatenate(columns)

    @cached_property
    def waves(self) -> list[Wave]:
        """A new wave begins at each sheet that takes a product from the current one."""
        last_source = np.full(self.size, -1)
        np.maximum.at(last_source, self.columns, self.rows)
        firsts = [0]
        for sheet, source in enumerate(last_source.tolist()):
            if sheet and (source >= firsts[-1] or not self.regime.side_by_side):
                firsts.append(sheet)
        waves = []
        for first, stop in zip(firsts, [*firsts[1:], self.size], strict=True):
            entries = slice(int(self.starts[first]), int(self.starts[stop]))
            rows = self.rows[entries]
            waves.append(Wave(np.arange(first, stop), entries, rows, rows - first, self.columns[entries]))
        return waves

    def place(self, rows: Indices, columns: Indices) -> Indices:
        """The number of the mark for each cell. Symmetric equations have one mark for both sides."""
        low, high = np.minimum(rows, columns), np.maximum(rows, columns)
        if len(self.rows) * 2 == self.size * (self.size - 1):
            entries = self.starts[low] + (high - low - 1)
        else:
            entries = np.searchsorted(self._keys, low * self.size + high)
        if not self.symmetric:
            entries += (rows > columns) * len(self.rows)
        return np.where(rows == columns, rows, self.size + entries)

    def pairs(self, wave: Wave) -> Iterator[tuple[Indices, Indices]]:
        """The parallel and the ray of every product on the wave's sheets, counted within the wave."""
        own = np.arange(len(wave.rows))
        stops = self.starts[wave.rows + 1] - wave.entries.start
        both_ways = not self.symmetric or self.size <= LARGEST_CHECKED
        firsts = self.starts[wave.rows] - wave.entries.start if both_ways else own
        stride = max(1, _PAIRS_AT_ONCE // int((stops - firsts).max(initial=1)))
        for first in range(0, len(own), stride):
            part = slice(first, first + stride)
            rays, parallels = ranges(firsts[part], (stops - firsts)[part])
            yield parallels + first, rays

    @cached_property
    def _keys(self) -> Indices:
        return self.rows * self.size + self.columns


def neighbour_sets(size: int, rows: Indices, columns: Indices) -> list[int]:
    """For each unknown, those it shares an entry with, as the bits of an integer."""
    bits = np.zeros((size, size // 8 + 1), dtype=np.uint8)
    for first, second in ((rows, columns), (columns, rows)):
        np.bitwise_or.at(bits, (first, second >> 3), (1 << (second & 7)).astype(np.uint8))
    return [int.from_bytes(row.tobytes(), "little") & ~(1 << own) for own, row in enumerate(bits)]


def members(bits: int) -> Indices:
    packed = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), dtype=np.uint8)
    return np.flatnonzero(np.unpackbits(packed, bitorder="little").view(bool))


def sparing_order(matrix: Matrix, last: Sequence[int]) -> Indices:
    """An order that keeps auxiliary coefficients zero: unknowns with the fewest neighbours go first.

    Each round takes unknowns that do not touch, so their sheets can be drawn side by side.
    """
    size = matrix.shape[0]
    neighbours = neighbour_sets(size, matrix.rows, matrix.columns)
    degrees = np.array([bits.bit_count() for bits in neighbours], dtype=float)
    degrees[list(last)] = np.inf
    order: list[int] = []
    while np.isfinite(fewest := degrees.min()):
        candidates = np.flatnonzero(degrees <= 1.3 * fewest + 2)
        touched = 0
        for unknown in candidates[np.argsort(degrees[candidates], kind="stable")].tolist():
            if not touched >> unknown & 1:
                around = neighbours[unknown]
                touched |= around
                order.append(unknown)
                degrees[unknown] = np.inf
                for other in members(around).tolist():
                    neighbours[other] = (neighbours[other] | around) ^ (1 << other | 1 << unknown)
        for other in members(touched).tolist():
            if degrees[other] < np.inf:
                degrees[other] = neighbours[other].bit_count()
    return np.array([*order, *last], dtype=np.intp)
