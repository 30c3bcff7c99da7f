"""Array types and index helpers shared by every layer."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


def joined_ranges(starts: Indices, counts: Indices) -> Indices:
    """All of range(start, start + count) end to end."""
    members: Indices = (starts + counts - counts.cumsum()).repeat(counts)
    members += np.arange(len(members))
    return members


def ranges(starts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """`joined_ranges`, and for each member the number of its range."""
    return joined_ranges(starts, counts), np.arange(len(counts)).repeat(counts)


def largest_at(places: Indices, sizes: Floats, count: int) -> Floats:
    """For each of `count` places, such as the rows of a matrix, the largest of its sizes. Without any it is 0."""
    largest = np.zeros(count)
    np.maximum.at(largest, places, sizes)
    return largest


def running_totals(values: Floats, owners: Indices) -> Floats:
    """Cumulative sums along the first axis that start afresh with each owner. Owners are sorted."""
    totals = np.cumsum(values, axis=0)
    return totals - (totals - values)[np.searchsorted(owners, owners)]
