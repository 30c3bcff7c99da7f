"""Sums and means of observations that remember their terms, so that a misclosure has a standard deviation."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from weigel_graphic.survey.network import Network, Observation
from weigel_graphic.survey.units import Unit, signed

# The variance given to what is known without error, so that it outweighs all else in a mean.
_CERTAIN = 1e-40


class Closure(NamedTuple):
    # "loop" of levelled lines, "line" levelled between fixed heights, "triangle", "vectors" or "traverse".
    kind: str
    # In the order of travel. A loop ends where it began.
    points: tuple[str, ...]
    # Observed minus required, and the standard deviation of that, in `unit`. With weights alone there is none.
    # Of vectors and traverses it is the length of the gap.
    misclosure: float
    stdev: float | None
    unit: Unit
    km: float | None = None
    # The gap along the file's x, y and z, as far as it is known.
    parts: tuple[float, ...] = ()
    # Of a traverse whose angles can be checked: their misclosure, and the gap once that is shared out equally.
    angular: "Closure | None" = None
    balanced: float | None = None


class Sum(NamedTuple):
    """The value is in metres or radians. The terms are the row of each observation, and its factor."""

    value: float
    variance: float = _CERTAIN
    terms: Sequence[tuple[int, float]] = ()

    @classmethod
    def of(cls, row: int, observation: Observation, value: float) -> "Sum":
        return cls(value, _CERTAIN if observation.held else observation.stdev**2, [(row, 1.0)])


def added(parts: Iterable[tuple[Sum, float]], constant: float = 0.0) -> Sum:
    value, variance, terms = constant, 0.0, []
    for part, factor in parts:
        value += factor * part.value
        variance += factor * factor * part.variance
        terms += [(row, factor * own) for row, own in part.terms]
    return Sum(value, variance, terms)


def mean(repeats: Sequence[Sum], *, are_angles: bool = False) -> Sum:
    if len(repeats) == 1:
        return repeats[0]
    if are_angles:
        first = repeats[0].value
        repeats = [each._replace(value=first + signed(each.value - first)) for each in repeats]
    total = sum(1 / each.variance for each in repeats)
    return added((each, 1 / each.variance / total) for each in repeats)


def stdev_of(sums: Iterable[Sum], network: Network, unit: Unit) -> float | None:
    """Of one sum, or of the length of a gap whose parts these are. Repeated terms and correlations count."""
    if network.relative_weights:
        return None
    variance = 0.0
    for total in sums:
        errors: dict[int, float] = defaultdict(float)
        for row, factor in total.terms:
            errors[row] += 0.0 if network.observations[row].held else factor * network.observations[row].stdev
        sizes = np.array(list(errors.values()))
        variance += sizes @ sizes
        for places, matrix in network.correlations_among([network.observations[row] for row in errors]):
            variance += sizes[places] @ (matrix - np.eye(len(places))) @ sizes[places]
    return math.sqrt(max(variance, 0.0)) / unit.size


def closure_of(kind: str, points: Sequence[str], gap: Sum, network: Network, km: float | None = None) -> Closure:
    unit = network.observations[gap.terms[0][0]].unit
    return Closure(kind, tuple(points), gap.value / unit.size, stdev_of([gap], network, unit), unit, km)


def closure_of_parts(kind: str, points: Sequence[str], gaps: Sequence[Sum], network: Network, km: float) -> Closure:
    unit = Unit.MILLIMETRE
    parts = tuple(gap.value / unit.size for gap in gaps)
    return Closure(kind, tuple(points), math.hypot(*parts), stdev_of(gaps, network, unit), unit, km, parts)
