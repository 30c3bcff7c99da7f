"""The lines that have a horizontal length, and the routes along them that make traverses."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, pairwise

from weigel_graphic.survey.kinds import ObservationKind
from weigel_graphic.survey.network import Network, Status

from .stations import Stations, in_plane
from .sums import Sum, added, mean

_Line = tuple[str, str]
# A route may be this many legs longer to avoid a station without its angle, or an end without an orientation.
_DETOUR = 100


def _horizontal_lengths(network: Network) -> dict[str, dict[str, list[Sum]]]:
    """From each point to each other. A slope distance counts if a zenith angle was read along the same sight."""
    observations = list(enumerate(network.observations))
    zeniths = defaultdict(list)
    for row, each in observations:
        if each.kind is ObservationKind.ZENITH_ANGLE:
            zeniths[each.ends, each.extra_rise].append(Sum.of(row, each, each.zenith_distance))
    lengths: dict[str, dict[str, list[Sum]]] = defaultdict(dict)
    for row, each in observations:
        if each.kind is ObservationKind.DISTANCE:
            length = Sum.of(row, each, each.value)
        elif each.kind is ObservationKind.SLOPE_DISTANCE and (each.ends, each.extra_rise) in zeniths:
            zenith = mean(zeniths[each.ends, each.extra_rise])
            sine, rise = math.sin(zenith.value), each.value * math.cos(zenith.value)
            length = added([(Sum.of(row, each, each.value), sine), (zenith, rise)], -rise * zenith.value)
        else:
            continue
        station, target = each.ends
        lengths[target][station] = lengths[station].setdefault(target, [])
        lengths[station][target].append(length)
    return lengths


class Legs:
    def __init__(self, network: Network, stations: Stations) -> None:
        self.network, self.stations = network, stations
        self.lengths = _horizontal_lengths(network)
        self.known = {name: network.place(name) for name, each in network.points.items() if each.plan is Status.FIXED}
        self._azimuths: dict[_Line, list[Sum]] = defaultdict(list)
        observed: dict[str, dict[ObservationKind, float]] = defaultdict(dict)
        for row, each in enumerate(network.observations):
            if each.kind is ObservationKind.AZIMUTH:
                station, target = each.ends
                self._azimuths[station, target].append(in_plane(network, row))
                self._azimuths[target, station].append(added([(in_plane(network, row), 1)], math.pi))
            elif each.kind in (ObservationKind.X, ObservationKind.Y):
                observed[each.station][each.kind] = each.value
        # Control points whose coordinates are observations serve as ends too.
        self.uncertain = {name for name, own in observed.items() if len(own) == 2} - self.known.keys()
        for name in self.uncertain:
            self.known[name] = network.frame.to_plan(
                observed[name][ObservationKind.X], observed[name][ObservationKind.Y]
            )

    def bearing(self, line: _Line) -> Sum | None:
        """From its two known ends, or as it was observed."""
        if line[0] in self.known and line[1] in self.known:
            return Sum(self.network.frame.azimuth(self.known[line[1]] - self.known[line[0]]))
        return mean(self._azimuths[line], are_angles=True) if line in self._azimuths else None

    def orientation(self, station: str, target: str) -> Sum | None:
        """The bearing of a leg, by the angles from other sights whose bearings are known."""
        found = [
            added([(bearing, 1), (angle, 1)])
            for mark in self.stations.sighted.get(station, ())
            if mark != target
            if (bearing := self.bearing((station, mark))) and (angle := self.stations.angle(station, mark, target))
        ]
        return mean(found, are_angles=True) if found else None

    def routes(self) -> Iterator[list[str]]:
        """The best through each station that has just two legs. A network braced throughout has none."""
        neighbours = self._without_spurs()
        ends = {name: None for name in neighbours if name in self.known and not self._is_passed(name, neighbours[name])}
        passed = set(ends)
        for name, others in neighbours.items():
            if name not in passed and len(others) == 2 and self._is_turned(name, *others):
                route = self._route((name, others[0]), (others[1], name), neighbours, ends)
                passed.update(route)
                # A line that only leads to a loop is walked both ways, and nothing checks it.
                if len(set(map(frozenset, pairwise(route)))) == len(route) - 1:
                    yield self._as_walked(route)

    def _route(self, first: _Line, last: _Line, neighbours: dict[str, list[str]], ends: dict[str, None]) -> list[str]:
        """The shortest way round from one leg to the other. It may leap from any end to any other: None is the leap."""
        before: dict[_Line | None, _Line | None] = {}
        turns = count()
        queue: list[tuple[int, int, _Line | None, _Line | None]] = [(0, next(turns), first, last)]
        while queue and last not in before:
            length, _, leg, previous = heapq.heappop(queue)
            if leg in before:
                continue
            before[leg] = previous
            onward: list[tuple[_Line | None, bool]]
            if leg is None:
                onward = [((end, to), self._is_oriented(end, to)) for end in ends for to in neighbours[end]]
            elif (here := leg[1]) in ends:
                onward = [(None, self._is_oriented(here, leg[0]))]
            else:
                onward = [((here, to), self._is_turned(here, leg[0], to)) for to in neighbours[here] if to != leg[0]]
            for step, is_sound in onward:
                heapq.heappush(queue, (length + (1 if is_sound else _DETOUR), next(turns), step, leg))
        if last not in before:
            return []
        steps: list[_Line | None] = [last]
        while steps[-1] != first:
            steps.append(before[steps[-1]])
        steps.reverse()
        leap = steps.index(None) if None in steps else 0
        walked = [step for step in steps[leap:] + steps[:leap] if step]
        route = [walked[0][0], *(end for _, end in walked)]
        # A polygon with two neighbouring corners fixed is still a loop, if the side between them was measured.
        start, end = route[0], route[-1]
        if (
            end in neighbours[start]
            and self._is_turned(start, end, route[1])
            and self._is_turned(end, route[-2], start)
        ):
            route.append(start)
        return route

    def _without_spurs(self) -> dict[str, list[str]]:
        """The legs between points at which a traverse can turn or end."""
        usable = {*self.stations.sighted, *(start for start, _ in self._azimuths), *self.known}
        neighbours = {
            name: [each for each in own if each in usable] for name, own in self.lengths.items() if name in usable
        }
        tips = list(neighbours)
        for name in tips:
            if name in neighbours and name not in self.known and len(neighbours[name]) < 2:
                for other in neighbours.pop(name):
                    neighbours[other].remove(name)
                    tips.append(other)
        return neighbours

    def _is_oriented(self, station: str, target: str) -> bool:
        return bool(self.bearing((station, target)) or self.orientation(station, target))

    def _is_turned(self, name: str, one: str, other: str) -> bool:
        """Whether the observations say how these two legs lie to each other."""
        return {(name, one), (name, other)} <= self._azimuths.keys() or bool(self.stations.angle(name, one, other))

    def _is_passed(self, name: str, others: Sequence[str]) -> bool:
        """A known point without an orientation of its own is a station like any other."""
        if len(others) != 2 or not self.stations.angle(name, *others):
            return False
        return not any(self.orientation(name, other) for other in others)

    def _first_row(self, start: str, end: str) -> int:
        return self.lengths[start][end][0].terms[0][0]

    def _as_walked(self, route: list[str]) -> list[str]:
        """In the order of the observations. A loop starts where its angle is missing, or else at a known point."""
        rows = [self._first_row(*leg) for leg in pairwise(route)]
        if route[0] == route[-1]:
            rows.append(rows[0])
        if sum(1 if earlier < later else -1 for earlier, later in pairwise(rows)) < 0:
            route = route[::-1]
        if route[0] != route[-1]:
            return route
        ring = route[:-1]

        def rank(at: int) -> tuple[bool, bool, int]:
            has_angle = bool(self.stations.angle(ring[at], ring[at - 1], route[at + 1]))
            return has_angle, ring[at] not in self.known, self._first_row(ring[at], route[at + 1])

        first = min(range(len(ring)), key=rank)
        return ring[first:] + ring[: first + 1]
