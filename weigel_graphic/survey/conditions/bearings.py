"""Directions, angles and azimuths as differences between bearings.

The nodes of the graph are the lines of the network and the zeros of its sets, and each observation joins two of them.
All lines between fixed points are one node, since their bearings are known. A path through the graph sums observations
to an angle, and a loop is an angle condition.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import notice
from weigel_graphic.survey.graph import Edge, Path, independent_loops, spanning_forest
from weigel_graphic.survey.network import Network, Observation, ObservationKind, Status
from weigel_graphic.survey.units import signed

from .posing import Condition

Places = Mapping[str, complex]
Line = tuple[str, str]
KNOWN = "known"


class Bearings:
    """With `as_rays`, each direction and azimuth has a line to itself, as in Morpurgo's tables."""

    def __init__(self, network: Network, places: Places, *, as_rays: bool = False) -> None:
        self.network = network
        self.fixed = {name for name, point in network.points.items() if point.plan is Status.FIXED}
        # The lines whose bearing is not known. Their numbers are their nodes.
        self.lines: list[Line] = []
        self._places, self._as_rays = places, as_rays
        self._numbers: dict[Hashable, int] = {}
        self.edges: list[Edge] = []
        # Bearing of the head = bearing of the tail + step + correction.
        self._steps: list[float] = []
        for observation in network.observations:
            self._join(observation)
        zeros = (tail for tail, _ in self.edges if isinstance(tail, tuple))
        forest = spanning_forest(self.edges, (KNOWN, *zeros))
        # Lines with the same root turn together, by an unknown orientation unless the root is KNOWN.
        self.roots = [forest[line][0] for line in range(len(self.lines))]
        self.groups = [root for root in dict.fromkeys(self.roots) if root != KNOWN]
        self.paths = [forest[line][1] for line in range(len(self.lines))]
        self.observed = np.array([self.along(path) for path in self.paths])
        self.forms = np.array([self.row(path) for path in self.paths]).reshape(len(self.lines), len(self.edges))

    def _join(self, observation: Observation) -> None:
        assert observation.target is not None
        head, head_offset = self._sight(observation, observation.target)
        tail: Hashable = KNOWN
        tail_offset = 0.0
        if observation.backsight is not None:
            tail, tail_offset = self._sight(observation, observation.backsight)
        elif observation.kind is ObservationKind.DIRECTION:
            tail = ("set", observation.direction_set)
        self.edges.append((tail, head))
        self._steps.append(observation.value + self.network.reduction(observation) + tail_offset - head_offset)

    def _sight(self, observation: Observation, target: str) -> tuple[Hashable, float]:
        """The node of a line of sight, and by how much the sight's bearing exceeds the node's."""
        station = observation.station
        if {station, target} <= self.fixed:
            return KNOWN, self.bearing(self._places, (station, target))
        key: Hashable = frozenset((station, target))
        if self._as_rays:
            key = (station, target) if observation.kind is ObservationKind.ANGLE else len(self.edges)
        if key not in self._numbers:
            self._numbers[key] = len(self.lines)
            self.lines.append((station, target))
        line = self._numbers[key]
        return line, 0.0 if self.lines[line][0] == station else math.pi

    def node(self, one: str, other: str) -> Hashable:
        return KNOWN if {one, other} <= self.fixed else self._numbers[frozenset((one, other))]

    def corrected(self, station: str, target: str, corrections: Floats) -> float:
        """The bearing of a sight by the corrected observations, but for the orientation of its group."""
        line = self.node(station, target)
        if not isinstance(line, int):
            return self.bearing(self._places, (station, target))
        back = 0.0 if self.lines[line][0] == station else math.pi
        return float(self.observed[line] + self.forms[line] @ corrections) + back

    def root(self, node: Hashable) -> Hashable:
        return self.roots[node] if isinstance(node, int) else node

    def bearing(self, places: Places, line: Line) -> float:
        return self.network.frame.azimuth(places[line[1]] - places[line[0]])

    def node_bearing(self, places: Places, node: Hashable) -> float:
        return self.bearing(places, self.lines[node]) if isinstance(node, int) else 0.0

    def along(self, path: Path) -> float:
        """The angle that the observations on a path add up to."""
        return math.fsum(sign * self._steps[number] for number, sign in path.items())

    def row(self, path: Path) -> Floats:
        """The signs with which their corrections enter that angle."""
        row = np.zeros(len(self.edges))
        row[list(path)] = list(path.values())
        return row

    def membership(self) -> Floats:
        """1 where a line turns with an unknown orientation."""
        table = [[float(root == group) for group in self.groups] for root in self.roots]
        return np.array(table).reshape(len(self.lines), len(self.groups))

    def misfits(self, places: Places) -> tuple[Floats, Floats]:
        """Morpurgo's w = φ − R of each line, reduced by the mean M of its group; and those means."""
        computed = np.array([self.bearing(places, line) for line in self.lines])
        membership = self.membership()
        means = np.angle(np.exp(1j * (computed - self.observed)) @ membership)
        return np.array([signed(misfit) for misfit in computed - self.observed - membership @ means]), means

    def turning(self, places: Places, line: Line) -> tuple[float, float]:
        """How far a line turns when its second end moves a metre north, and a metre east."""
        rate = self.network.frame.sense / (places[line[1]] - places[line[0]])
        return rate.imag, rate.real

    def through_lines(self, rows: Floats, misfits: Floats) -> Floats:
        """Sums of the lines' changes δφ = v − w, as linear forms in the corrections."""
        return np.hstack([rows @ self.forms, -(rows @ misfits)[:, None]])

    def angle_conditions(self) -> list[Condition]:
        """One for each independent loop, in the order in which the observations complete them."""
        firsts: dict[Hashable, int] = {}
        loops = []
        # An observation that repeats or reverses an earlier one is compared with that one.
        for number, (edge, observation) in enumerate(zip(self.edges, self.network.observations, strict=True)):
            first = firsts.setdefault((edge, frozenset(observation.ends)), number)
            if first != number:
                loops.append({number: 1, first: -1})
        rest = list(firsts.values())
        for loop in independent_loops([self.edges[number] for number in rest]):
            loops.append({rest[place]: way for place, way in loop.items()})
        return [self._angle_condition(loop) for loop in sorted(loops, key=max)]

    def _angle_condition(self, loop: Path) -> Condition:
        passed = [(self.network.observations[number], loop[number]) for number in sorted(loop)]
        misclosure, sign = signed(self.along(loop)), loop[max(loop)]
        legs = _legs(passed)
        stations, names = list(legs), " ".join(legs)
        closed = all(target in legs for targets in legs.values() for target in targets)
        if len(stations) == 1:
            name = notice("station {a}", a=stations[0])
        elif closed and all(len(targets) == 1 for targets in legs.values()):
            name = notice("line {a}", a="–".join(stations))
            if len(passed) == 2:
                # Wellisch writes a direction condition with a positive right-hand side.
                sign = -1 if misclosure > 0 else 1
        elif closed and all(len(targets) == 2 for targets in legs.values()):
            name = notice("triangle {a}", a=names) if len(stations) == 3 else notice("polygon {a}", a=names)
            # Interior angles count as positive, so that the misclosure is the excess of their sum.
            corners = (sum(way * each.value for each, way in passed if each.station == station) for station in stations)
            sign = 1 if sum(map(signed, corners)) > 0 else -1
        else:
            name = notice("angles at {a}", a=names)
        return Condition(name, sign * np.append(self.row(loop), misclosure))


def _legs(passed: list[tuple[Observation, int]]) -> dict[str, list[str]]:
    """At each station of a loop, the targets that remain when neighbouring angles are added up."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for observation, way in passed:
        for end, sign in zip(reversed(observation.ends[1:]), (way, -way), strict=False):
            counts[observation.station][end] += sign
    return {station: [end for end, count in ends.items() if count] for station, ends in counts.items()}
