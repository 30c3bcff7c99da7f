"""The angles between the sights of each station, and the triangles that they make."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from weigel_graphic.survey.graph import Graph
from weigel_graphic.survey.network import Network
from weigel_graphic.survey.units import signed

from .sums import Closure, Sum, added, closure_of, mean


def in_plane(network: Network, row: int) -> Sum:
    """A horizontal angle, reduced to its chords."""
    each = network.observations[row]
    return Sum.of(row, each, each.value + (network.reduction(each) if network.convergences else 0.0))


class _Station:
    def __init__(self, network: Network, rows: Sequence[int]) -> None:
        # From a backsight, or from the zero of a set, to a target. Azimuths have no number, and so make one set.
        readings: dict[tuple[Hashable, str], list[Sum]] = defaultdict(list)
        for row in rows:
            each = network.observations[row]
            start = each.direction_set if each.backsight is None else each.backsight
            readings[start, each.ends[-1]].append(in_plane(network, row))
        self._turns = {ends: mean(repeats, are_angles=True) for ends, repeats in readings.items()}
        self._zeros = list(dict.fromkeys(start for start, _ in readings if not isinstance(start, str)))
        self._graph = Graph(list(self._turns))

    def angle(self, start: str, end: str) -> Sum | None:
        turns = self._turns
        found = [
            added([(turns[zero, end], 1), (turns[zero, start], -1)])
            for zero in self._zeros
            if (zero, start) in turns and (zero, end) in turns
        ]
        found += [added([(turns[ends], way)]) for ends, way in (((start, end), 1), ((end, start), -1)) if ends in turns]
        if found:
            return mean(found, are_angles=True)
        path, sums = self._graph.path(start, {end}), list(turns.values())
        return added((sums[number], sign) for number, sign in path.items()) if path else None


class Stations:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._rows: dict[str, list[int]] = defaultdict(list)
        # The points that were aimed at from each station, in their order.
        self.sighted: dict[str, dict[str, None]] = {}
        for row, each in enumerate(network.observations):
            if each.kind.is_angular:
                self._rows[each.station].append(row)
                self.sighted.setdefault(each.station, {}).update(dict.fromkeys(each.ends[1:]))
        self._known: dict[str, _Station] = {}

    def angle(self, station: str, start: str, end: str) -> Sum | None:
        """The mean of every set and angle that gives it, or else a sum of neighbouring angles."""
        if station not in self._known:
            self._known[station] = _Station(self._network, self._rows[station])
        return self._known[station].angle(start, end)


def triangle_closures(network: Network, stations: Stations) -> Iterator[Closure]:
    """Every triangle that has an angle at each corner. Convergences, where given, take off the spherical excess."""
    sighted = stations.sighted
    order = {name: place for place, name in enumerate(sighted)}
    # The later stations with which each one shares a line that is sighted from both ends.
    later = {
        name: {end for end in ends if end in order and order[end] > order[name] and name in sighted[end]}
        for name, ends in sighted.items()
    }
    for a in sighted:
        for b in sorted(later[a], key=order.__getitem__):
            for c in sorted(later[a] & later[b], key=order.__getitem__):
                angles = [angle for corner in ((a, b, c), (b, c, a), (c, a, b)) if (angle := stations.angle(*corner))]
                if len(angles) == 3:
                    # Seen the other way round, the angles are negative.
                    sense = math.copysign(1, sum(signed(angle.value) for angle in angles))
                    gap = added([(angle, sense) for angle in angles], -math.pi)
                    yield closure_of("triangle", (a, b, c), gap._replace(value=signed(gap.value)), network)
