"""Which marks each sheet will carry, and in which waves the sheets are drawn.

A sheet cannot be finished before the earlier sheets that send it products. A wave is a run of sheets that send each
other none, so the instrument can draw them side by side in one stroke. In small equations each sheet is its own wave.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Flags, Indices, joined_ranges
from weigel_graphic.base.exact import Matrix

from .ordering import neighbour_sets
from .regime import LARGEST_CHECKED, Regime, regime_for

# Pairs drawn in one stroke: few enough to stay in the processor's cache.
_PAIRS_AT_ONCE = 50_000
# Marks are looked up in strips of 2⁴ cells of a row. Only strips with a mark are stored.
_STRIP_BITS = 4
_STRIP = 1 << _STRIP_BITS


class Wave(NamedTuple):
    """Sheets that are drawn side by side, and their entries."""

    sheets: Indices
    entries: Indices
    # For each entry: its sheet, that sheet's place in the wave, and the later unknown it belongs to.
    rows: Indices
    owners: Indices
    columns: Indices

    def only(self, kept: Flags) -> Wave:
        return Wave(self.sheets, self.entries[kept], self.rows[kept], self.owners[kept], self.columns[kept])


@dataclass(frozen=True, eq=False)
class Plan:
    """An entry is a place right of the diagonal that is not zero once the equations are reduced.

    Marks are numbered: the pivots, then the entries, then for unsymmetric equations their mirror images.
    """

    size: int
    symmetric: bool
    rows: Indices
    columns: Indices
    regime: Regime

    @classmethod
    def of(cls, matrix: Matrix, symmetric: bool, regime: Regime | None = None) -> Plan:
        """Weigel's shortcut: where an auxiliary coefficient is zero, nothing is taken from that sheet."""
        size = matrix.shape[0]
        regime = regime or regime_for(size)
        # Large equations keep a mark for a stored zero, since a weight coefficient may be wanted there.
        stored = slice(None) if regime.side_by_side else matrix.values.numerators != 0
        return _plan(size, matrix.rows[stored].tobytes(), matrix.columns[stored].tobytes(), symmetric, regime)

    @classmethod
    def full(cls, size: int, symmetric: bool) -> Plan:
        rows, columns = np.triu_indices(size, 1)
        return cls(size, symmetric, rows, columns, regime_for(size))

    def only(self, entries: Indices) -> Plan:
        if len(entries) == len(self.rows):
            return self
        return replace(self, rows=self.rows[entries], columns=self.columns[entries])

    @cached_property
    def starts(self) -> Indices:
        """Where each sheet's entries begin, and where the last end."""
        return np.searchsorted(self.rows, np.arange(self.size + 1))

    @cached_property
    def entry_counts(self) -> Indices:
        return np.diff(self.starts)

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
            entries = np.arange(self.starts[first], self.starts[stop])
            rows = self.rows[entries]
            waves.append(Wave(np.arange(first, stop), entries, rows, rows - first, self.columns[entries]))
        return waves

    def place(self, rows: Indices, columns: Indices, repeats: Indices | None = None) -> Indices:
        """The number of the mark for each cell. Symmetric equations have one mark for both sides.

        With `repeats`, each row stands for so many cells.
        """
        strips, marks = self._look_up
        cells = strips.take(self._strip(rows, columns, repeats))
        cells += columns
        return marks.take(cells)

    def pairs(self, wave: Wave) -> Iterator[tuple[Indices, Indices, Indices]]:
        """The products on the wave's sheets: some parallels, how many rays cut each, and those, within the wave."""
        own = np.arange(len(wave.rows))
        both_ways = not self.symmetric or self.size <= LARGEST_CHECKED
        firsts = wave.rows.searchsorted(wave.rows) if both_ways else own
        counts = wave.rows.searchsorted(wave.rows, side="right") - firsts
        parts = max(1, round(counts.sum() / _PAIRS_AT_ONCE))
        for first in range(0, len(own), stride := len(own) // parts + 1):
            part = slice(first, first + stride)
            yield own[part], counts[part], joined_ranges(firsts[part], counts[part])

    def _strip(self, rows: Indices, columns: Indices, repeats: Indices | None = None) -> Indices:
        strips, firsts = columns >> _STRIP_BITS, rows * (self.size // _STRIP + 1)
        strips += firsts if repeats is None else firsts.repeat(repeats)
        return strips

    @cached_property
    def _look_up(self) -> tuple[Indices, Indices]:
        """What each strip adds to a column to find its cell among the stored ones, and the mark in each cell."""
        each, entries = np.arange(self.size), self.size + np.arange(len(self.rows))
        rows, columns = np.concatenate([each, self.rows, self.columns]), np.concatenate([each, self.columns, self.rows])
        strips, own = np.zeros(self.size * (self.size // _STRIP + 1), dtype=np.intp), self._strip(rows, columns)
        strips[own] = 1
        used = np.flatnonzero(strips)
        strips[used] = (np.arange(len(used)) - used % (self.size // _STRIP + 1)) * _STRIP
        marks = np.zeros(len(used) * _STRIP, dtype=np.intp)
        mirrored = entries if self.symmetric else entries + len(entries)
        marks[strips[own] + columns] = np.concatenate([each, entries, mirrored])
        return strips, marks


# Each linearisation of a network has its entries in the same places. They are passed as bytes to be remembered.
@lru_cache(maxsize=1)
def _plan(size: int, rows: bytes, columns: bytes, symmetric: bool, regime: Regime) -> Plan:
    neighbours, width, table = neighbour_sets(size, rows, columns), size // 8 + 1, bytearray()
    for sheet in range(size):
        reached = neighbours[sheet] >> (sheet + 1) << (sheet + 1)
        table += reached.to_bytes(width, "little")
        # The products of this sheet give the first sheet that it reaches a mark for each of the others.
        if reached:
            neighbours[(reached & -reached).bit_length() - 1] |= reached
    packed = np.frombuffer(table, dtype=np.uint8)
    used = np.flatnonzero(packed != 0)
    bits = np.flatnonzero(np.unpackbits(packed[used], bitorder="little").view(bool))
    marked_rows, marked_columns = np.divmod(8 * used[bits >> 3] + (bits & 7), 8 * width)
    return Plan(size, symmetric, marked_rows, marked_columns, regime)
