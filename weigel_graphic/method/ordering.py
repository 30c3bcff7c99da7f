"""The order of the sheets of large sparse equations.

Rows and columns are passed as bytes, so that the answer can be remembered for a network's next linearisation.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import islice
from operator import or_

import numpy as np

from weigel_graphic.base.arrays import Indices, ranges
from weigel_graphic.base.exact import Matrix

# A companion has at most so many times the entries.
_COMPANION = 1.6
# A part with so many unknowns is cut, unless the cut or the way across exceeds so many times the root of their number.
# Networks like a ribbon or a thicket fare better without.
_WORTH_CUTTING, _LONGEST_CUT, _MOST_HALVINGS = 100, 3, 5


def neighbour_sets(size: int, packed_rows: bytes, packed_columns: bytes) -> list[int]:
    """For each unknown, itself and those it shares an entry with, as the bits of an integer."""
    rows, columns = np.frombuffer(packed_rows, dtype=np.intp), np.frombuffer(packed_columns, dtype=np.intp)
    bits = np.zeros((size, size // 8 + 1), dtype=np.uint8)
    for first, second in ((rows, columns), (columns, rows)):
        places, bit_of = first * bits.shape[1] + (second >> 3), second & 7
        for bit in range(8):
            bits.reshape(-1)[places[bit_of == bit]] |= 1 << bit
    return [int.from_bytes(row.tobytes(), "little") | 1 << own for own, row in enumerate(bits)]


def members(bits: int) -> Indices:
    packed = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), dtype=np.uint8)
    return np.unpackbits(packed, bitorder="little").view(bool).nonzero()[0]


def sparing_order(matrix: Matrix, last: Sequence[int]) -> Indices:
    """An order that keeps auxiliary coefficients zero, and lets many sheets be drawn side by side."""
    return _sparing_order(matrix.shape[0], matrix.rows.tobytes(), matrix.columns.tobytes(), tuple(last)).copy()


@lru_cache(maxsize=2)
def _sparing_order(size: int, rows: bytes, columns: bytes, last: tuple[int, ...]) -> Indices:
    """Cuts wait for their two sides. Otherwise the fewest neighbours go first, and a round takes no two that touch."""
    neighbours = neighbour_sets(size, *_between_companions(size, rows, columns, last))
    degrees = np.array([bits.bit_count() - 1 for bits in neighbours], dtype=float)
    degrees[list(last)] = np.inf
    order: list[int] = []
    earliest_wave = np.zeros(size, dtype=np.intp)
    turns = np.zeros(size, dtype=np.intp)
    _cut(neighbours, (1 << size) - 1 - sum(1 << unknown for unknown in last), turns, _MOST_HALVINGS)
    while len(left := np.flatnonzero(degrees < np.inf)):
        due = left[turns[left] == turns[left].min()]
        candidates = due[degrees[due] <= 1.2 * degrees[due].min() + 3]
        touched = 0
        for unknown in candidates[np.argsort(degrees[candidates], kind="stable")].tolist():
            if touched >> unknown & 1:
                continue
            whole = neighbours[unknown]
            touched |= whole
            # Those with just the same neighbours can follow at once, since they add no marks.
            alike = [other for other in members(whole).tolist() if neighbours[other] == whole and other != unknown]
            gone, wave = 0, -1
            for taken in (unknown, *(other for other in alike if degrees[other] < np.inf)):
                order.append(taken)
                degrees[taken] = np.inf
                gone |= 1 << taken
                earliest_wave[taken] = wave = max(earliest_wave[taken], wave + 1)
            others = members(whole ^ gone)
            earliest_wave[others] = np.maximum(earliest_wave[others], wave + 1)
            for other in others.tolist():
                neighbours[other] = (neighbours[other] | whole) ^ gone
        others = members(touched)
        others = others[degrees[others] < np.inf]
        degrees[others] = [neighbours[other].bit_count() - 1 for other in others.tolist()]
    return np.array([*sorted(order, key=earliest_wave.tolist().__getitem__), *last], dtype=np.intp)


def _cut(neighbours: list[int], part: int, turns: Indices, turn: int) -> None:
    """Give this turn to a few unknowns that separate the part, and earlier turns to those that separate its sides."""
    if (count := part.bit_count()) < _WORTH_CUTTING or not turn:
        return
    longest, rings = int(_LONGEST_CUT * count**0.5), [part]
    # The second search starts from the far end of the first.
    for _ in range(2):
        rings = list(islice(_rings(neighbours, part, rings[-1]), longest))
    sizes = np.array([ring.bit_count() for ring in rings])
    best = int(np.argmin(sizes / ((sizes.cumsum() - sizes) * (count - sizes.cumsum()) + 1)))
    outside = part - sum(rings[: best + 1])
    cut = [unknown for unknown in members(rings[best]).tolist() if neighbours[unknown] & outside]
    if outside and max(len(cut), len(rings)) < longest:
        turns[cut] = turn
        for side in (outside, part - outside - sum(1 << unknown for unknown in cut)):
            _cut(neighbours, side, turns, turn - 1)


def _rings(neighbours: list[int], part: int, start: int) -> Iterator[int]:
    """The last unknown of `start`, its neighbours within the part, theirs, and so on."""
    ring = 1 << (start.bit_length() - 1)
    while ring:
        yield ring
        part ^= ring
        ring = reduce(or_, map(neighbours.__getitem__, members(ring).tolist())) & part


def _between_companions(size: int, rows: bytes, columns: bytes, last: tuple[int, ...]) -> tuple[bytes, bytes]:
    """Entries as if each unknown had all those of its companions, so that they are taken together.

    A companion shares all of an unknown's entries and has few more, as a station's x does with its orientation.
    Taking all orientations first spares marks at first, and costs twice the products in the end.
    """
    closed = neighbour_sets(size, rows, columns)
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
