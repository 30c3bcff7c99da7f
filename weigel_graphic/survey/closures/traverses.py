"""Traverses: chains of measured legs that return to their start, or lead from one known point to another."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from weigel_graphic.survey.kinds import ObservationKind
from weigel_graphic.survey.network import Network
from weigel_graphic.survey.units import signed

from .legs import Legs
from .stations import Stations
from .sums import Closure, Sum, added, closure_of, closure_of_parts, mean


def traverse_closures(network: Network, stations: Stations) -> Iterator[Closure]:
    if stations.sighted:
        legs = Legs(network, stations)
        yield from filter(None, (_Traverse(legs, route).closure() for route in legs.routes()))


class _Traverse:
    def __init__(self, legs: Legs, route: Sequence[str]) -> None:
        self._legs, self._route, self._network = legs, route, legs.network
        self._lengths = [mean(legs.lengths[start][end]) for start, end in pairwise(route)]
        # The angle before each leg but the first, from the last leg to this one.
        self._angles = {
            at: legs.stations.angle(route[at], route[at - 1], route[at + 1]) for at in range(1, len(route) - 1)
        }
        # Each bearing that is known without the traverse, with the number of its leg.
        last = legs.orientation(route[-1], route[-2])
        bearings = [
            (0, legs.orientation(route[0], route[1])),
            *enumerate(map(legs.bearing, pairwise(route))),
            (len(route) - 2, last and added([(last, 1)], math.pi)),
        ]
        self._bearings = [(at, bearing) for at, bearing in bearings if bearing]

    def closure(self) -> Closure | None:
        """None if the bearings cannot be carried through, and for a free station, which is no traverse."""
        route = self._route
        if len(route) < 4 and not self._bearings:
            return None
        if (gaps := self._gaps(0.0)) is None:
            return None
        km = sum(length.value for length in self._lengths) / 1000
        closure = closure_of_parts("traverse", route, gaps, self._network, km)
        if not self._bearings:
            closure = closure._replace(parts=())
        if not self._legs.uncertain.isdisjoint(route):
            closure = closure._replace(stdev=None)
        if angular := self._angular():
            gap, count = angular
            balanced = math.hypot(*(part.value for part in self._gaps(-gap.value / count) or ()))
            # It counts as the angles were booked, even if that is against the way of travel.
            booked = (factor for row, factor in gap.terms if self._network.observations[row].backsight is not None)
            angles = closure_of("angles", route, added([(gap, -1 if sum(booked) < 0 else 1)]), self._network)
            closure = closure._replace(angular=angles, balanced=balanced / closure.unit.size)
        return closure

    def _angular(self) -> tuple[Sum, int] | None:
        """The carried bearing less the known one, and the number of angles that share it."""
        route, angles = self._route, [angle for angle in self._angles.values() if angle]
        if len(angles) < len(self._angles):
            return None
        if route[0] == route[-1] and (closing := self._legs.stations.angle(route[0], route[-2], route[1])):
            angles.append(closing)
            ends, count = [], len(angles)
        elif len(self._bearings) > 1:
            (first, opening), (last, final) = self._bearings[0], self._bearings[-1]
            angles, ends = angles[first:last], [(opening, 1), (final, -1)]
            count = len(angles) + self._is_by_angle(opening) + self._is_by_angle(final)
        else:
            return None
        gap = added([*((angle, 1) for angle in angles), *ends], math.pi * len(angles))
        return (gap._replace(value=signed(gap.value)), count) if count else None

    def _is_by_angle(self, bearing: Sum) -> bool:
        return any(self._network.observations[row].kind is not ObservationKind.AZIMUTH for row, _ in bearing.terms)

    def _gaps(self, correction: float) -> list[Sum] | None:
        """Along x and y, with this correction to each angle. A missing angle begins a stretch with its own bearing."""
        frame, route = self._network.frame, self._route
        firsts = [0, *(at for at, angle in self._angles.items() if not angle), len(self._lengths)]
        bearings = dict(reversed(self._bearings))
        required = 0j if route[0] == route[-1] else self._legs.known[route[-1]] - self._legs.known[route[0]]
        # How the far end moves with each length, angle and bearing.
        effects: list[tuple[Sum, complex]] = []
        gap = -required
        for first, end in pairwise(firsts):
            angles = [self._angles[at] or Sum(0.0) for at in range(first + 1, end)]
            turns = list(accumulate((angle.value + correction + math.pi for angle in angles), initial=0.0))
            lengths = self._lengths[first:end]
            anchor = next((at for at in range(first, end) if at in bearings), None)
            if anchor is not None:
                bearing, before = bearings[anchor], anchor - first
                zero = bearing.value + correction * (anchor == 0 and self._is_by_angle(bearing)) - turns[before]
            elif len(firsts) == 2:
                # Without any bearing it is swung onto its far end, so that only its length can miss.
                chord = sum(each.value * frame.heading(turn) for each, turn in zip(lengths, turns, strict=True))
                bearing, before, zero = Sum(0.0), 0, frame.azimuth(required or chord) - frame.azimuth(chord)
            else:
                return None
            headings = [frame.heading(zero + turn) for turn in turns]
            places = list(accumulate(each.value * heading for each, heading in zip(lengths, headings, strict=True)))
            swing = 1j * frame.sense
            effects += [*zip(lengths, headings, strict=True), (bearing, swing * places[-1])]
            # An angle swings the legs on its far side from the known bearing.
            effects += [(angle, swing * (places[-1] * (at >= before) - places[at])) for at, angle in enumerate(angles)]
            gap += places[-1]
        if required and not self._bearings:
            along = required / abs(required)
            effects = [(each, along * (effect / along).real) for each, effect in effects]
        return [
            added((each, frame.from_plan(effect)[axis]) for each, effect in effects)._replace(value=value)
            for axis, value in enumerate(frame.from_plan(gap))
        ]
