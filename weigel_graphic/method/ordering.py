"""The order of the sheets of large sparse equations.

Rows and columns are passed as bytes, so that the answer can be remembered for a network's next linearisation.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from weigel_graphic.base.arrays import Indices, ranges
from weigel_graphic.base.exact import Matrix

# A companion has at most so many times the entries.
_COMPANION = 1.6


def neighbour_sets(size: int, packed_rows: bytes, packed_columns: bytes) -> list[int]:
    """For each unknown, those it shares an entry with, as the bits of an integer."""
    rows, columns = np.frombuffer(packed_rows, dtype=np.intp), np.frombuffer(packed_columns, dtype=np.intp)
    bits = np.zeros((size, size // 8 + 1), dtype=np.uint8)
    for first, second in ((rows, columns), (columns, rows)):
        np.bitwise_or.at(bits, (first, second >> 3), (1 << (second & 7)).astype(np.uint8))
    return [int.from_bytes(row.tobytes(), "little") & ~(1 << own) for own, row in enumerate(bits)]


def members(bits: int) -> Indices:
    packed = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), dtype=np.uint8)
    return np.unpackbits(packed, bitorder="little").view(bool).nonzero()[0]


def sparing_order(matrix: Matrix, last: Sequence[int]) -> Indices:
    """An order that keeps auxiliary coefficients zero, and lets many sheets be drawn side by side."""
    return _sparing_order(matrix.shape[0], matrix.rows.tobytes(), matrix.columns.tobytes(), tuple(last)).copy()


@lru_cache(maxsize=2)
def _sparing_order(size: int, rows: bytes, columns: bytes, last: tuple[int, ...]) -> Indices:
    """Unknowns with the fewest neighbours go first. Each round takes some that do not touch."""
    neighbours = neighbour_sets(size, *_between_companions(size, rows, columns, last))
    degrees = np.array([bits.bit_count() for bits in neighbours], dtype=float)
    degrees[list(last)] = np.inf
    order: list[int] = []
    earliest_wave = np.zeros(size, dtype=np.intp)
    while np.isfinite(fewest := degrees.min()):
        candidates = np.flatnonzero(degrees <= 1.2 * fewest + 3)
        touched = 0
        for unknown in candidates[np.argsort(degrees[candidates], kind="stable")].tolist():
            if touched >> unknown & 1:
                continue
            around = neighbours[unknown]
            touched |= around
            others = members(around)
            # Those with just the same neighbours can follow at once, since they add no marks.
            whole, gone = around | 1 << unknown, 0
            alike = [other for other in others.tolist() if neighbours[other] | 1 << other == whole]
            for taken in (unknown, *(other for other in alike if degrees[other] < np.inf)):
                order.append(taken)
                degrees[taken] = np.inf
                gone |= 1 << taken
                others = others[others != taken]
                earliest_wave[others] = np.maximum(earliest_wave[others], earliest_wave[taken] + 1)
            for other in others.tolist():
                neighbours[other] = (neighbours[other] | whole) ^ (gone | 1 << other)
        for other in members(touched).tolist():
            if degrees[other] < np.inf:
                degrees[other] = neighbours[other].bit_count()
    return np.array([*sorted(order, key=earliest_wave.tolist().__getitem__), *last], dtype=np.intp)


def _between_companions(size: int, rows: bytes, columns: bytes, last: tuple[int, ...]) -> tuple[bytes, bytes]:
    """Entries as if each unknown had all those of its companions, so that they are taken together.

    A companion shares all of an unknown's entries and has few more, as a station's x does with its orientation.
    Taking all orientations first spares marks at first, and costs twice the products in the end.
    """
    closed = [bits | 1 << own for own, bits in enumerate(neighbour_sets(size, rows, columns))]
    first, second = np.frombuffer(rows, dtype=np.intp), np.frombuffer(columns, dtype=np.intp)
    counts, leaders = np.array([bits.bit_count() for bits in closed]), np.arange(size)
    counts[list(last)] = 0
    likely = (counts[first] < counts[second]) & (counts[second] <= _COMPANION * counts[first])
    for own, other in zip(first[likely].tolist(), second[likely].tolist(), strict=True):
        if leaders[own] == own and closed[own] | closed[other] == closed[other]:
            leaders[own] = other
    # Whoever touches a leader now touches its followers.
    followers = np.flatnonzero(leaders != np.arange(size))
    followers = followers[np.argsort(leaders[followers], kind="stable")]
    starts = np.searchsorted(leaders[followers], np.arange(size + 1))
    for _ in range(2):
        places, entries = ranges(starts[first], np.diff(starts)[first])
        first, second = np.append(second, second[entries]), np.append(first, followers[places])
    return first.tobytes(), second.tobytes()
