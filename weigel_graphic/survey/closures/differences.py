"""Closures of height differences and of vectors: round loops, and from one fixed point to another."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from weigel_graphic.survey.graph import Graph, Path, independent_loops
from weigel_graphic.survey.kinds import VECTOR, ObservationKind
from weigel_graphic.survey.network import Network, Status

from .sums import Closure, Sum, added, closure_of, closure_of_parts, mean


class _Run(NamedTuple):
    """Differences along some points: one for a height, and two or three for a vector."""

    points: Sequence[str]
    parts: Sequence[Sum]
    km: float | None


def levelling_closures(network: Network) -> Iterator[Closure]:
    runs = [
        _Run(each.ends, [Sum.of(row, each, each.value)], each.km)
        for row, each in enumerate(network.observations)
        if each.kind is ObservationKind.HEIGHT_DIFFERENCE
    ]
    fixed = {name: [z] for name, z in network.given_heights.items() if network.points[name].height is Status.FIXED}
    for points, (gap,), km in _gaps(runs, fixed):
        yield closure_of("loop" if points[0] == points[-1] else "line", points, gap, network, km)


def vector_closures(network: Network) -> Iterator[Closure]:
    lines: dict[tuple[str, ...], dict[ObservationKind, list[Sum]]] = defaultdict(lambda: defaultdict(list))
    for row, each in enumerate(network.observations):
        if each.kind in VECTOR:
            lines[each.ends][each.kind].append(Sum.of(row, each, each.value))
    # Vectors without a height close in the plan alone.
    kinds = VECTOR if all(ObservationKind.DZ in line for line in lines.values()) else VECTOR[:2]
    runs = [
        _Run(ends, parts, math.hypot(*(part.value for part in parts)) / 1000)
        for ends, line in lines.items()
        for parts in zip(*(line[kind] for kind in kinds), strict=False)
    ]
    fixed = {
        name: [point.x or 0.0, point.y or 0.0, point.z or 0.0][: len(kinds)]
        for name, point in network.points.items()
        if point.plan is Status.FIXED and (point.height is Status.FIXED or len(kinds) == 2)
    }
    for points, gaps, km in _gaps(runs, fixed):
        yield closure_of_parts("vectors", points, gaps, network, km or 0.0)


def _joined(steps: Sequence[tuple[_Run, int]], fixed: Mapping[str, Sequence[float]]) -> _Run:
    """The gap of runs that follow each other, each taken forwards (+1) or backwards (−1)."""
    legs = [run.points[::sign] for run, sign in steps]
    start, end = legs[0][0], legs[-1][-1]
    gaps = []
    for axis in range(len(steps[0][0].parts)):
        required = 0.0 if start == end else fixed[end][axis] - fixed[start][axis]
        gaps.append(added([(run.parts[axis], sign) for run, sign in steps], -required))
    kms = [run.km or 0.0 for run, _ in steps]
    return _Run([start, *(leg[-1] for leg in legs)], gaps, sum(kms) if all(kms) else None)


def _gaps(runs: Sequence[_Run], fixed: Mapping[str, Sequence[float]]) -> Iterator[_Run]:
    """Each further run of a line is compared with its first. Loops and longer lines take the mean of the runs."""
    lines: dict[tuple[str, str], list[_Run]] = defaultdict(list)
    for run in runs:
        start, end = run.points
        if (end, start) in lines:
            lines[end, start].append(_Run((end, start), [added([(part, -1)]) for part in run.parts], run.km))
        else:
            lines[start, end].append(run)
    edges = list(lines)
    means = [
        own[0]._replace(parts=[mean(repeats) for repeats in zip(*(run.parts for run in own), strict=True)])
        for own in lines.values()
    ]

    def along(path: Path) -> _Run:
        return _joined([(means[number], sign) for number, sign in path.items()], fixed)

    yield from map(along, independent_loops(edges))
    graph, earlier = Graph(edges), set[str]()
    for name in dict.fromkeys(end for edge in edges for end in edge if end in fixed):
        if earlier and (path := graph.path(name, earlier)):
            yield along({number: -sign for number, sign in reversed(path.items())})
        earlier.add(name)
    for first, *others in lines.values():
        yield from (_joined([(first, 1), (other._replace(km=first.km), -1)], fixed) for other in others)
