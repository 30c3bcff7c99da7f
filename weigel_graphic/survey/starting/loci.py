"""Lines of position, and where two of them meet."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple


def unit(line: complex) -> complex:
    return line / abs(line) if line else 1 + 0j


def _dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


class Curve(NamedTuple):
    """The circle bend·|z|² + normal·z + constant = 0. A straight line is the one that does not bend."""

    bend: float
    normal: complex
    constant: float

    def at(self, place: complex) -> float:
        return self.bend * _dot(place, place) + _dot(self.normal, place) + self.constant


class Sight(NamedTuple):
    """The point lies on a ray."""

    origin: complex
    heading: complex

    def offset(self, place: complex) -> float:
        return abs(place - self.origin - abs(place - self.origin) * self.heading)

    def curve(self, near: complex) -> Curve:
        normal = 1j * self.heading
        return Curve(0.0, normal, -_dot(normal, self.origin - near))


class AtDistance(NamedTuple):
    """The point lies at a distance from another."""

    origin: complex
    radius: float

    def offset(self, place: complex) -> float:
        return abs(abs(place - self.origin) - self.radius)

    def curve(self, near: complex) -> Curve:
        centre, diameter = self.origin - near, 2 * self.radius
        return Curve(1 / diameter, -2 * centre / diameter, (_dot(centre, centre) - self.radius**2) / diameter)


class Subtense(NamedTuple):
    """The point sees two others under an angle: `turn` takes the ray to `origin` into the ray to `other`."""

    origin: complex
    other: complex
    turn: complex

    def offset(self, place: complex) -> float:
        first, second = self.origin - place, self.other - place
        return abs(unit(second) - unit(first) * self.turn) * max(abs(first), abs(second))

    def curve(self, near: complex) -> Curve:
        first, second = (self.origin - near) * self.turn, self.other - near
        chord = abs(self.other - self.origin)
        normal = 1j * (second * self.turn.conjugate() - first)
        return Curve(-self.turn.imag / chord, normal / chord, (second * first.conjugate()).imag / chord)


Locus = Sight | AtDistance | Subtense


def subtenses(seen: list[tuple[complex, complex]]) -> list[Subtense]:
    """The angles between neighbours in a round of targets, each given as its place and the ray to it."""
    round_trip = [*seen, seen[0]] if len(seen) > 2 else seen
    return [Subtense(one, two, second / first) for (one, first), (two, second) in pairwise(round_trip) if one != two]


def crossing(first: Locus, second: Locus) -> float:
    """The sine of the angle at which two loci cross; 0 if they touch, coincide or miss each other."""
    one, two = first.curve(first.origin), second.curve(first.origin)
    cosine = _dot(one.normal, two.normal) - 2 * (one.bend * two.constant + two.bend * one.constant)
    return math.sqrt(max(1 - cosine * cosine, 0.0))


def intersections(first: Locus, second: Locus) -> list[complex]:
    """Where the full circles or lines meet. If they just miss, the place where they come closest."""
    near = first.origin
    flat, bent = sorted((first.curve(near), second.curve(near)), key=lambda curve: abs(curve.bend))
    # Subtracting one equation from the other leaves the straight line through both intersections.
    share = flat.bend / bent.bend if bent.bend else 0.0
    normal, constant = flat.normal - share * bent.normal, flat.constant - share * bent.constant
    if abs(normal) < 1e-9:
        return []
    foot, along = -constant * normal / _dot(normal, normal), 1j * unit(normal)
    slope, height = 2 * bent.bend * _dot(foot, along) + _dot(bent.normal, along), bent.at(foot)
    discriminant = slope * slope - 4 * bent.bend * height
    if discriminant <= 1e-18:
        steps = [-slope / (2 * bent.bend)] if abs(bent.bend) > 1e-12 else []
    else:
        half_sum = -(slope + math.copysign(math.sqrt(discriminant), slope)) / 2
        steps = [height / half_sum, half_sum / bent.bend] if abs(bent.bend) > 1e-12 else [height / half_sum]
    return [near + foot + step * along for step in steps]


def centroid(places: Sequence[complex]) -> complex:
    return sum(places) / len(places)


def stretch(pairs: Sequence[tuple[complex, complex]]) -> complex:
    """The turn and scale about zero that take the first of each pair to the second."""
    spread = sum(_dot(old, old) for old, _ in pairs)
    return sum(new * old.conjugate() for old, new in pairs) / spread if spread else 0j


def consensus(headings: Sequence[complex]) -> complex:
    """The heading nearest to the others, which one blunder cannot spoil."""
    sample = headings[:9]
    return min(sample, key=lambda heading: sum(abs(heading - other) for other in sample))
