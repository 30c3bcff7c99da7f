"""Side conditions: a length carried round a loop of triangles by the sine rule must come back unchanged."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import notice
from weigel_graphic.survey.graph import Graph, Path, independent_loops
from weigel_graphic.survey.units import signed

from .bearings import Bearings, Places
from .independence import without_noise
from .posing import Condition

# The sine rule fails in a flat triangle. Its lines are left to the closure conditions.
_FLATTEST_SINE = 0.01


class _Ratio(NamedTuple):
    """In one triangle, the side from the pole to `second` over the side from the pole to `first`."""

    pole: str
    first: str
    second: str


class Side(NamedTuple):
    name: str
    # The angles whose sines it multiplies (+1) or divides by (−1): vertex, one leg's end, the other's, sign.
    angles: tuple[tuple[str, str, str, int], ...]


class SideConditions:
    def __init__(self, bearings: Bearings, places: Places) -> None:
        self._bearings = bearings
        turned = (((a, b, c), (b, c, a), (c, a, b)) for a, b, c in _triangles(bearings, places))
        self._ratios = [_Ratio(*corners) for triangle in turned for corners in triangle]
        at_station = defaultdict(list)
        for number, observation in enumerate(bearings.network.observations):
            at_station[observation.station].append(number)
        self._stations = {station: Graph(bearings.edges, numbers) for station, numbers in at_station.items()}
        self._whole = Graph(bearings.edges)

    @cached_property
    def round_poles(self) -> list[Side]:
        """Those of central figures, braced quadrilaterals and fans between fixed sides."""
        at_pole = defaultdict(list)
        for ratio in self._ratios:
            at_pole[ratio.pole].append(ratio)
        return [side for fan in at_pole.values() for side in self._loops(fan)]

    @cached_property
    def along_chains(self) -> list[Side]:
        """All there are, with those of rings and of chains from base to base."""
        # Two ratios of a triangle imply the third.
        return self._loops([ratio for number, ratio in enumerate(self._ratios) if number % 3])

    def _loops(self, ratios: list[_Ratio]) -> list[Side]:
        node = self._bearings.node
        sides = []
        for loop in independent_loops([(node(r.pole, r.first), node(r.pole, r.second)) for r in ratios]):
            passed = [(ratios[number], sign) for number, sign in loop.items()]
            poles = dict.fromkeys(ratio.pole for ratio, _ in passed)
            rim = dict.fromkeys(end for ratio, _ in passed for end in (ratio.first, ratio.second))
            name = notice("sides along {a}", a=" ".join(poles | rim))
            if len(poles) == 1:
                name = notice("sides round {a} by {b}", a="".join(poles), b=" ".join(rim))
            angles = tuple(
                angle
                for r, sign in passed
                for angle in ((r.first, r.pole, r.second, sign), (r.second, r.pole, r.first, -sign))
            )
            sides.append(Side(name, angles))
        return sides

    def _terms(self, side: Side, places: Places) -> Iterator[tuple[str, Hashable, Hashable, float]]:
        """Each angle's vertex and legs, with the change of its log sine: the cotangent."""
        bearings = self._bearings
        for vertex, one, other, sign in side.angles:
            angle = bearings.bearing(places, (vertex, other)) - bearings.bearing(places, (vertex, one))
            yield vertex, bearings.node(vertex, one), bearings.node(vertex, other), sign / math.tan(angle)

    def in_lines(self, side: Side, places: Places) -> Floats:
        """How the condition changes as each line turns."""
        row = np.zeros(len(self._bearings.lines))
        for _, one, other, cotangent in self._terms(side, places):
            for node, sign in ((one, -1), (other, 1)):
                if isinstance(node, int):
                    row[node] += sign * cotangent
        return row

    def condition(self, side: Side, places: Places) -> Condition:
        """The places meet the condition, so its misclosure comes from how the observed angles differ from theirs."""
        bearings = self._bearings
        row, misclosure = np.zeros(len(bearings.edges)), 0.0
        for vertex, one, other, cotangent in self._terms(side, places):
            path = self._path(vertex, one, other)
            computed = bearings.node_bearing(places, other) - bearings.node_bearing(places, one)
            row += cotangent * bearings.row(path)
            misclosure += cotangent * signed(bearings.along(path) - computed)
        return Condition(side.name, np.append(without_noise(row), misclosure))

    def _path(self, vertex: str, one: Hashable, other: Hashable) -> Path:
        """An angle is taken from its own station, and concluded from others only if it was not measured there."""
        path = self._stations[vertex].path(one, {other}) if vertex in self._stations else None
        if path is None:
            path = self._whole.path(one, {other})
        assert path is not None
        return path


def _triangles(bearings: Bearings, places: Places) -> Iterator[tuple[str, str, str]]:
    """The triangles with a new corner whose angles all follow from the observations."""
    neighbours: dict[str, dict[str, None]] = defaultdict(dict)
    for one, other in bearings.lines:
        neighbours[one][other] = neighbours[other][one] = None
    done: set[str] = set()
    for a in (name for name in bearings.network.points if name not in bearings.fixed):
        done.add(a)
        for b, c in combinations((name for name in neighbours[a] if name not in done), 2):
            if c not in neighbours[b] and not {b, c} <= bearings.fixed:
                continue
            roots = {bearings.root(bearings.node(*line)) for line in ((a, b), (b, c), (c, a))}
            ab, bc, ca = places[b] - places[a], places[c] - places[b], places[a] - places[c]
            sines = (abs((one / other).imag) / abs(one / other) for one, other in ((ab, bc), (bc, ca), (ca, ab)))
            if len(roots) == 1 and min(sines) > _FLATTEST_SINE:
                yield a, b, c
