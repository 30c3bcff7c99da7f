"""The observations that involve heights, arranged by point, and what the spatial ones say about the plan."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from statistics import median_low

from weigel_graphic.survey.network import Network, Observation, ObservationKind

# A vector that is shorter than this many metres in the plan is a plumb line, and has no useful azimuth.
_PLUMB = 0.5


class Slopes:
    def __init__(self, network: Network) -> None:
        self.network = network
        # The height of the second point less that of the first, where one line gives it without the plan.
        self.rises: dict[str, dict[str, float]] = defaultdict(dict)
        # The slope distances and zenith angles that begin or end at each point.
        self.sights: dict[str, list[Observation]] = defaultdict(list)
        self.neighbours: dict[str, dict[str, None]] = defaultdict(dict)
        # From each point to the others on its plumb line.
        self.plumb: dict[str, dict[str, complex]] = defaultdict(dict)
        self._lines: dict[frozenset[str], list[Observation]] = defaultdict(list)
        # Horizontal distances and azimuths that need no coordinates, and the lines that have none.
        self._flat: list[Observation] = []
        self._open_lines: list[list[Observation]] = []
        along_x = {each.ends: each.value for each in network.observations if each.kind is ObservationKind.DX}
        for each in network.observations:
            if each.target is None:
                continue
            if each.kind.needs_height:
                self.neighbours[each.station][each.target] = self.neighbours[each.target][each.station] = None
            if each.kind.is_height:
                self._add_rise(each, each.value)
            elif each.kind.is_sloped:
                self._lines[frozenset(each.ends)].append(each)
                self.sights[each.station].append(each)
                self.sights[each.target].append(each)
            elif each.kind is ObservationKind.DY and each.ends in along_x:
                self._add_vector(each, network.frame.to_plan(along_x[each.ends], each.value))
        for line in self._lines.values():
            self._add_line(line)

    def _add_rise(self, observation: Observation, rise: float) -> None:
        station, target = observation.ends
        self.rises[station].setdefault(target, rise)
        self.rises[target].setdefault(station, -rise)

    def _add_vector(self, observation: Observation, line: complex) -> None:
        station, target = observation.ends
        if abs(line) < _PLUMB:
            self.plumb[station][target], self.plumb[target][station] = line, -line
        else:
            azimuth = replace(observation, kind=ObservationKind.AZIMUTH, value=self.network.frame.azimuth(line))
            self._flat += [azimuth, _distance(observation, abs(line))]

    def _add_line(self, line: list[Observation]) -> None:
        slopes = [each for each in line if each.kind is ObservationKind.SLOPE_DISTANCE]
        zeniths = [each for each in line if each.kind is ObservationKind.ZENITH_ANGLE]
        if not slopes or not zeniths:
            self._open_lines.append(line)
            return
        # The middle ones are those that a single blunder cannot spoil.
        station = zeniths[0].station
        reduced = [(*_reduced(slope, zenith), zenith.station) for slope in slopes[:5] for zenith in zeniths[:5]]
        self._add_rise(zeniths[0], median_low(rise if start == station else -rise for _, rise, start in reduced))
        if (length := median_low(length for length, _, _ in reduced)) > 0:
            self._flat.append(_distance(zeniths[0], length))

    def flattened(self, heights: Mapping[str, float], roughly: Collection[str]) -> Network:
        """The network with the horizontal distances and azimuths that follow from its spatial observations.

        To the points that are wanted `roughly`, a slope distance may pass for horizontal, and a zenith angle
        between known heights for a distance.
        """
        lengths = (each for line in self._open_lines for each in self._lengths(line, heights, roughly))
        return replace(self.network, observations=(*self.network.observations, *self._flat, *lengths))

    def _lengths(
        self, line: list[Observation], heights: Mapping[str, float], roughly: Collection[str]
    ) -> Iterator[Observation]:
        for sight in line:
            station, target = sight.ends
            rise = self.rises[station].get(target)
            if rise is None and station in heights and target in heights:
                rise = heights[target] - heights[station]
            is_rough, length = station in roughly or target in roughly, 0.0
            if sight.kind is ObservationKind.SLOPE_DISTANCE:
                if rise is not None:
                    length = leg(sight.value, rise + sight.extra_rise)
                elif is_rough:
                    length = sight.value
            elif rise is not None and is_rough and abs(math.cos(sight.value)) > 1e-3:
                length = (rise + sight.extra_rise) * math.tan(sight.zenith_distance)
            if length > 0:
                yield _distance(sight, length)

    def strains(self, places: Mapping[str, complex], heights: Mapping[str, float]) -> list[float]:
        known = places.keys() & heights.keys()
        sights = (sight for ends, line in self._lines.items() if ends <= known for sight in line)
        return [strain(sight, *((places[end], heights[end]) for end in sight.ends)) for sight in sights]


def strain(sight: Observation, station: tuple[complex, float], target: tuple[complex, float]) -> float:
    """By what share of its length a sight disagrees with its ends, each a place and a height."""
    across, rise = abs(target[0] - station[0]), target[1] - station[1] + sight.extra_rise
    if sight.kind is ObservationKind.SLOPE_DISTANCE:
        return min(abs(math.hypot(across, rise) / sight.value - 1), 2.0)
    return abs(math.atan2(across, rise) - sight.zenith_distance)


def leg(hypotenuse: float, other: float) -> float:
    """Of a right triangle; 0 if measuring errors make the other leg too long."""
    return math.sqrt(max(hypotenuse**2 - other**2, 0.0))


def _distance(observation: Observation, length: float) -> Observation:
    return replace(observation, kind=ObservationKind.DISTANCE, value=length)


def _reduced(slope: Observation, zenith: Observation) -> tuple[float, float]:
    """The horizontal length of a line, and its rise from the zenith angle's station."""
    sine, cosine = math.sin(zenith.zenith_distance), math.cos(zenith.zenith_distance)
    # The two may have been measured from different ends, or to targets at different heights.
    higher = (slope.extra_rise if slope.station == zenith.station else -slope.extra_rise) - zenith.extra_rise
    along = leg(slope.value, higher * sine) - higher * cosine
    return along * sine, along * cosine - zenith.extra_rise
