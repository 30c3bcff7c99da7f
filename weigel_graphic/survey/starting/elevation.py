"""Starting heights: carried along the lines, from zenith angles, or from slope distances, which leave a choice."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations

import numpy as np

from weigel_graphic.survey.graph import reachable
from weigel_graphic.survey.network import Observation, ObservationKind, Status

from .fixes import AGREEMENT, clearly_better
from .slopes import Slopes, leg, strain

# A place in the plan and a height.
Spot = tuple[complex, float]
# The sloped sights of a point, each with the spot of its far end.
_Sights = list[tuple[Observation, Spot]]
_MOST_SIGHTS = 6


class Elevation:
    def __init__(self, slopes: Slopes, known: Mapping[str, float], hints: Mapping[str, float]) -> None:
        """`hints` are rough heights, used only where the observations leave a choice."""
        self.slopes, self.hints = slopes, hints
        self.heights = dict(known)
        # Points that may lie at either of two spots.
        self.doubts: dict[str, tuple[Spot, Spot]] = {}
        # Points whose height had to be taken as zero, since nothing ties them to a given one.
        self.assumed: list[str] = []
        points = slopes.network.points
        self._wanted = [name for name, point in points.items() if point.height is not Status.UNUSED]
        tied = reachable(slopes.neighbours, known)
        datum_first = sorted(hints, key=lambda name: points[name].height is not Status.DATUM)
        for name in (*datum_first, *self._wanted):
            if name not in tied:
                self.heights[name] = hints.get(name, 0.0)
                if name not in hints:
                    self.assumed.append(name)
                tied |= reachable(slopes.neighbours, [name])
        self._carry(list(self.heights))

    def _carry(self, reached: list[str]) -> None:
        for name in reached:
            for other, rise in self.slopes.rises[name].items():
                if other not in self.heights:
                    self.heights[other] = self.heights[name] + rise
                    reached.append(other)

    def grow(self, plan: Mapping[str, complex]) -> dict[str, complex]:
        """Find every height that this plan allows. Returns the places that were found on the way."""
        places, known = dict(plan), -1
        while known < len(self.heights) + len(places):
            known = len(self.heights) + len(places)
            for name, others in self.slopes.plumb.items():
                if name in places:
                    places |= {other: places[name] + line for other, line in others.items() if other not in places}
            for name in self._wanted:
                if name not in self.heights and (spot := self._fix(name, places)):
                    places[name], self.heights[name] = spot
                    self._carry([name])
        return {name: place for name, place in places.items() if name not in plan}

    def take_a_hint(self) -> bool:
        """For a height that nothing else gives."""
        name = next((name for name in self.hints if name not in self.heights), None)
        if name is not None:
            self.heights[name] = self.hints[name]
            self._carry([name])
        return name is not None

    def choose_places(
        self, places: Mapping[str, complex], doubts: Mapping[str, Sequence[complex]]
    ) -> dict[str, complex]:
        """Of the two places that the plan allows a point, the one that its sloped sights clearly speak for."""
        chosen = {}
        for name, pair in doubts.items():
            sights, misfits = self._sights(name, places), []
            for place in pair:
                spots = [spot for both in _on_plumb_line(name, place, sights) for spot in both]
                spots = [(place, self.heights[name])] if name in self.heights else spots
                misfits.append(min((_misfit(name, sights, spot) for spot in spots), default=0.0))
            if clearly_better(min(misfits), max(misfits)):
                chosen[name] = pair[misfits.index(min(misfits))]
        return chosen

    def _sights(self, name: str, places: Mapping[str, complex]) -> _Sights:
        return [
            (sight, (places[other], self.heights[other]))
            for sight in self.slopes.sights[name]
            for other in sight.ends
            if other in places and other in self.heights
        ]

    def _fix(self, name: str, places: Mapping[str, complex]) -> Spot | None:
        sights = self._sights(name, places)
        misfit = partial(_misfit, name, sights)
        pairs = _on_plumb_line(name, places[name], sights) if name in places else _on_three_spheres(name, sights)
        ranked = [sorted(pair, key=misfit) for pair in pairs]
        if not ranked:
            return None
        best, twin = min(ranked, key=lambda pair: misfit(pair[0]))
        reach = max(_apart(best, far) for _, far in sights)
        if _apart(best, twin) <= AGREEMENT * reach or clearly_better(misfit(best), misfit(twin)):
            return best
        if name in self.hints:
            return min(best, twin, key=lambda spot: abs(spot[1] - self.hints[name]))
        if misfit(twin) > 3 * misfit(best) + AGREEMENT / 10:
            return best
        self.doubts[name] = best, twin
        return None


def _misfit(name: str, sights: _Sights, spot: Spot) -> float:
    return sum(strain(each, *((spot, far) if each.station == name else (far, spot))) for each, far in sights)


def _apart(first: Spot, second: Spot) -> float:
    return math.hypot(abs(first[0] - second[0]), first[1] - second[1])


def _level(name: str, sight: Observation, far: Spot) -> float:
    """The height that the point would have if the sight were horizontal."""
    return far[1] + (sight.extra_rise if sight.station == name else -sight.extra_rise)


def _on_plumb_line(name: str, place: complex, sights: _Sights) -> Iterator[tuple[Spot, Spot]]:
    """A zenith angle gives one height, and a slope distance two: above the other end and below it."""
    zeniths = [(sight, far) for sight, far in sights if sight.kind is ObservationKind.ZENITH_ANGLE]
    for sight, far in (zeniths or sights)[:_MOST_SIGHTS]:
        level, across = _level(name, sight, far), abs(far[0] - place)
        if not zeniths:
            yield (place, level + leg(sight.value, across)), (place, level - leg(sight.value, across))
        elif math.sin(sight.zenith_distance) > 1e-6:
            rise = across / math.tan(sight.zenith_distance)
            spot = place, (level - rise if sight.station == name else level + rise)
            yield spot, spot


def _on_three_spheres(name: str, sights: _Sights) -> Iterator[tuple[Spot, Spot]]:
    """Three slope distances meet twice, once on either side of the plane through their far ends."""
    spheres = {
        far: (np.array([far[0].real, far[0].imag, _level(name, sight, far)]), sight.value)
        for sight, far in sights
        if sight.kind is ObservationKind.SLOPE_DISTANCE
    }
    for (origin, radius), *others in combinations(list(spheres.values())[:_MOST_SIGHTS], 3):
        first, second = (centre - origin for centre, _ in others)
        normal = np.cross(first, second)
        area = float(normal @ normal)
        if area > AGREEMENT**2 * (first @ first) * (second @ second):
            # Each other sphere cuts the first in a plane; the foot is where both planes meet that of the centres.
            one, two = ((radius**2 - size**2 + math.dist(centre, origin) ** 2) / 2 for centre, size in others)
            foot = (one * np.cross(second, normal) + two * np.cross(normal, first)) / area
            aside = normal * leg(radius, math.hypot(*foot)) / math.sqrt(area)
            above, below = (origin + foot + aside).tolist(), (origin + foot - aside).tolist()
            yield (complex(*above[:2]), above[2]), (complex(*below[:2]), below[2])
