"""By how much the observations miss closing their loops and triangles. No adjustment enters these figures."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from .graph import Graph, Path, independent_loops
from .network import Network, Observation, ObservationKind, Status
from .units import Unit, signed

# A sum of observations: the row of each, and its factor.
_Terms = list[tuple[int, float]]


class Closure(NamedTuple):
    # "loop" of levelled lines, "line" levelled from one fixed height to another, or "triangle" of angles.
    kind: str
    # In the order of travel. A loop ends where it began.
    points: tuple[str, ...]
    # Observed minus required, and the standard deviation of that, in `unit`. With weights alone there is none.
    misclosure: float
    stdev: float | None
    unit: Unit
    km: float | None = None


class _Mean(NamedTuple):
    """Of observations of one quantity. The value is in metres or radians."""

    value: float
    variance: float
    terms: _Terms


def closures_of(network: Network) -> list[Closure]:
    return [*_levelling(network), *_triangles(network)]


def _single(row: int, observation: Observation, value: float, sign: int = 1) -> _Mean:
    return _Mean(sign * value, observation.stdev**2, [(row, sign)])


def _sum(parts: Sequence[tuple[_Mean, float]]) -> _Mean:
    value, variance, terms = 0.0, 0.0, []
    for part, factor in parts:
        value += factor * part.value
        variance += factor * factor * part.variance
        terms += [(row, factor * own) for row, own in part.terms]
    return _Mean(value, variance, terms)


def _weighted(repeats: Sequence[_Mean], are_angles: bool = False) -> _Mean:
    if len(repeats) == 1:
        return repeats[0]
    if are_angles:
        first = repeats[0].value
        repeats = [each._replace(value=first + signed(each.value - first)) for each in repeats]
    total = sum(1 / each.variance for each in repeats)
    return _sum([(each, 1 / each.variance / total) for each in repeats])


def _closure(
    kind: str, points: Sequence[str], gap: float, total: _Mean, network: Network, km: float | None = None
) -> Closure:
    observations, variance = network.observations, total.variance
    pairs = combinations(total.terms, 2) if network.correlations else ()
    for (first, one), (second, two) in pairs:
        here, there = observations[first].correlated, observations[second].correlated
        if here and there and here[0] == there[0]:
            covariance = network.correlations[here[0]][here[1], there[1]]
            variance += 2 * one * two * covariance * observations[first].stdev * observations[second].stdev
    unit = observations[total.terms[0][0]].unit
    stdev = None if network.relative_weights else math.sqrt(max(variance, 0.0)) / unit.size
    return Closure(kind, tuple(points), gap / unit.size, stdev, unit, km)


def _levelling(network: Network) -> Iterator[Closure]:
    """Each further run of a line is compared with its first. Loops and longer lines take the mean of the runs."""
    runs: dict[tuple[str, str], list[_Mean]] = defaultdict(list)
    lengths: dict[tuple[str, str], float | None] = {}
    for row, each in enumerate(network.observations):
        if each.kind is ObservationKind.HEIGHT_DIFFERENCE and each.target is not None:
            sign = -1 if (each.target, each.station) in runs else 1
            edge = (each.station, each.target) if sign > 0 else (each.target, each.station)
            runs[edge].append(_single(row, each, each.value, sign))
            lengths.setdefault(edge, each.km)
    edges, means = list(runs), [_weighted(each) for each in runs.values()]

    def along(kind: str, path: Path, required: float) -> Closure:
        steps = [edges[number][::sign] for number, sign in path.items()]
        total = _sum([(means[number], sign) for number, sign in path.items()])
        kms = [lengths[edges[number]] or 0.0 for number in path]
        points = [steps[0][0], *(end for _, end in steps)]
        return _closure(kind, points, total.value - required, total, network, sum(kms) if all(kms) else None)

    for loop in independent_loops(edges):
        yield along("loop", loop, 0.0)
    graph = Graph(edges, range(len(edges)))
    earlier: dict[object, float] = {}
    for name in dict.fromkeys(end for edge in edges for end in edge):
        point = network.points[name]
        if point.height is Status.FIXED and point.z is not None:
            reached = ((end, path) for end, path in graph.paths_from(name) if end in earlier)
            if earlier and (nearest := next(reached, None)):
                end, path = nearest
                forward = {number: -sign for number, sign in reversed(path.items())}
                yield along("line", forward, point.z - earlier[end])
            earlier[name] = point.z
    for edge, (first, *others) in runs.items():
        for other in others:
            total, km = _sum([(first, 1), (other, -1)]), lengths[edge]
            yield _closure("loop", (*edge, edge[0]), total.value, total, network, km and 2 * km)


class _Corner:
    """The angles that were observed at one station."""

    def __init__(self, network: Network, rows: Sequence[int]) -> None:
        sets: dict[int | None, dict[str, list[_Mean]]] = defaultdict(lambda: defaultdict(list))
        self._angles: dict[tuple[str, str], list[_Mean]] = defaultdict(list)
        for row in rows:
            each = network.observations[row]
            reading = _single(row, each, each.value + (network.reduction(each) if network.convergences else 0.0))
            if each.backsight is None:
                # Azimuths have no number, and so make a set of their own.
                sets[each.direction_set][each.target or ""].append(reading)
            else:
                self._angles[each.backsight, each.target or ""].append(reading)
        self._sets = [{name: _weighted(each, True) for name, each in targets.items()} for targets in sets.values()]

    def angle(self, start: str, end: str) -> _Mean | None:
        """The mean of every set and angle that gives it, or else a sum of neighbouring angles."""
        found = [_sum([(each[end], 1), (each[start], -1)]) for each in self._sets if start in each and end in each]
        if self._angles:
            found += self._angles.get((start, end), [])
            found += [_sum([(each, -1)]) for each in self._angles.get((end, start), [])]
        if found:
            return _weighted(found, True)
        edges = list(self._angles)
        path = Graph(edges, range(len(edges))).path(start, end)
        return _sum([(_weighted(self._angles[edges[at]], True), sign) for at, sign in path.items()]) if path else None


def _triangles(network: Network) -> Iterator[Closure]:
    """Every triangle that has an angle at each corner. Convergences, where given, take off the spherical excess."""
    rows: dict[str, list[int]] = defaultdict(list)
    sighted: dict[str, set[str | None]] = defaultdict(set)
    for row, each in enumerate(network.observations):
        if each.kind.is_angular:
            rows[each.station].append(row)
            sighted[each.station].update((each.target, each.backsight))
    order = {name: place for place, name in enumerate(rows)}
    # The later stations with which each one shares a line that is sighted from both ends.
    later = {
        name: {end for end in sighted[name] if end in order and order[end] > order[name] and name in sighted[end]}
        for name in rows
    }
    corners: dict[str, _Corner] = {}
    for a in rows:
        for b in sorted(later[a], key=order.__getitem__):
            for c in sorted(later[a] & later[b], key=order.__getitem__):
                corners.update({name: _Corner(network, rows[name]) for name in (a, b, c) if name not in corners})
                angles = [corners[a].angle(b, c), corners[b].angle(c, a), corners[c].angle(a, b)]
                parts = [(angle, 1) for angle in angles if angle]
                if len(parts) == 3:
                    total = _sum(parts)
                    # Seen the other way round, the angles are negative.
                    sense = math.copysign(1, sum(signed(angle.value) for angle, _ in parts))
                    yield _closure("triangle", (a, b, c), sense * signed(total.value - math.pi), total, network)
