"""Morpurgo's conditions for one new point: three rays meet if Σ sᵢ·sin(φᵢ₋₁ − φᵢ₊₁)·δφᵢ = 0."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import SingularError
from weigel_graphic.base.words import notice

from .bearings import KNOWN, Bearings, Places
from .independence import NoPivotError, Recombination, eliminate
from .posing import Condition, Linearised

KILOMETRE = 1000.0
# Two rays cross well if the sine between them is at least this share of the best in the figure.
_WELL_SHAPED = 0.5
# Morpurgo divides each condition by its [a]. Below this share of the largest [a] that would swamp the others.
_DIVISIBLE = 0.05


def coefficients(lengths: Sequence[float], bearings: Sequence[float]) -> Floats:
    """The a = s·sin(φᵢ₋₁ − φᵢ₊₁) of three rays, with s in kilometres."""
    return np.array([lengths[i] / KILOMETRE * math.sin(bearings[i - 1] - bearings[i - 2]) for i in range(3)])


class Rays:
    """The rays that join one new point to fixed ones. Those with an unknown orientation are the inner rays."""

    def __init__(self, bearings: Bearings, point: str) -> None:
        self.bearings = bearings
        self.point = point
        self.far_ends = [one if other == point else other for one, other in bearings.lines]
        self.names = ["→".join(line) for line in bearings.lines]

    def seen_from_point(self, places: Places) -> tuple[list[float], list[float]]:
        """The length s and the bearing φ of each ray."""
        lengths = [abs(places[end] - places[self.point]) for end in self.far_ends]
        return lengths, [self.bearings.bearing(places, (self.point, end)) for end in self.far_ends]

    def linearise(self, places: Places) -> Linearised:
        """The conditions of the stations, then those of the triples with the orientations eliminated."""
        bearings = self.bearings
        base, groups, triples = self._triples(places)
        names = [", ".join(self.names[ray] for ray in group) for group in groups]
        sums = triples @ bearings.membership()
        freed = self._free_of_orientations(sums, triples)
        rows = freed.cleared
        if len(freed.pivots) == 1:
            own_sums = sums[freed.remaining]
            divisible = np.abs(own_sums) >= _DIVISIBLE * abs(sums[freed.pivots[0], 0])
            rows = rows / np.where(divisible, -own_sums, 1.0)
        misfits, _ = bearings.misfits(places)
        conditions = [
            Condition(notice("rays {a}, Z eliminated", a=names[row]), form, by_elimination=True)
            if sums[row].any()
            else Condition(notice("rays {a}", a=names[row]), form)
            for row, form in zip(freed.remaining, bearings.through_lines(rows, misfits), strict=True)
        ]
        # The base rays cross in the point, once the triples that were used up have oriented them.
        crossing = np.block(
            [
                [self._turning(places, base), -bearings.membership()[list(base)]],
                [np.zeros((len(freed.pivots), 2)), -sums[freed.pivots]],
            ]
        )
        lines = np.vstack([np.eye(len(self.names))[list(base)], triples[freed.pivots]])
        turns = bearings.through_lines(lines, misfits)
        return Linearised(bearings.angle_conditions() + conditions, [self.point], crossing, turns)

    def for_orientation(self, places: Places) -> Linearised:
        """With no ray to spare nothing is eliminated: the triples are the equations for Z."""
        bearings = self.bearings
        base, groups, triples = self._triples(places)
        misfits, means = bearings.misfits(places)
        membership = bearings.membership()
        turns = np.hstack([bearings.forms, membership, -(misfits + membership @ means)[:, None]])
        conditions = [
            Condition(notice("rays {a}", a=", ".join(self.names[ray] for ray in group)), form)
            for group, form in zip(groups, triples @ turns, strict=True)
        ]
        unknowns = ("Z",) if len(means) == 1 else tuple(f"Z{number + 1}" for number in range(len(means)))
        return Linearised(conditions, [self.point], self._turning(places, base), turns[list(base)], unknowns)

    def _triples(self, places: Places) -> tuple[tuple[int, int], list[list[int]], Floats]:
        """Two rays are kept as the base, and each other ray makes a triple with them."""
        lengths, phi = self.seen_from_point(places)
        everyone = range(len(phi))
        sines = {(one, other): abs(math.sin(phi[one] - phi[other])) for one, other in combinations(everyone, 2)}
        base = self._base(sines)
        base_ends = {self.far_ends[ray] for ray in base}
        tied, groups = set(base), []
        rows = np.zeros((len(phi) - 2, len(phi)))
        others = sorted(set(everyone) - tied, key=lambda ray: (self.far_ends[ray] in base_ends, ray))
        for row, ray in zip(rows, others, strict=True):
            pair = base
            if self.far_ends[ray] in base_ends:
                # A ray and its reverse do not share a triple, so this one is tied to two others.
                apart = sorted(other for other in tied if self.far_ends[other] != self.far_ends[ray])
                pair = max(combinations(apart, 2), key=sines.__getitem__, default=base)
                if sines[pair] < _WELL_SHAPED * sines[base]:
                    pair = base
            twins = [other for other in pair if self.far_ends[other] == self.far_ends[ray]]
            group = sorted([*(twins or pair), ray])
            # Where there are no two others, the ray has only to agree with its reverse.
            row[group] = (1, -1) if twins else coefficients([lengths[i] for i in group], [phi[i] for i in group])
            groups.append(group)
            tied.add(ray)
        return base, groups, rows

    def _base(self, sines: dict[tuple[int, int], float]) -> tuple[int, int]:
        """The first two rays that cross well; if possible, two that have no reverse."""
        best = max(sines.values(), default=0.0)
        if best < 1e-7:
            raise SingularError(
                f"the rays to point {self.point} all lie on one line, so they do not cross", [self.point]
            )
        crossing = [pair for pair, sine in sines.items() if sine >= _WELL_SHAPED * best]
        return min(crossing, key=lambda pair: sum(self.far_ends.count(self.far_ends[ray]) > 1 for ray in pair))

    def _free_of_orientations(self, sums: Floats, triples: Floats) -> Recombination:
        try:
            return eliminate(sums, triples, np.full(sums.shape[1], np.abs(triples).max(initial=0.0)))
        except NoPivotError:
            if len(sums) < sums.shape[1]:
                cause = f"it has {len(self.names)} rays and needs {2 + sums.shape[1]}"
            else:
                cause = "it lies on the danger circle, where the rays fit whatever their orientation"
            raise SingularError(f"point {self.point} is not determined: {cause}", [self.point]) from None

    def _turning(self, places: Places, base: tuple[int, int]) -> Floats:
        return np.array([self.bearings.turning(places, (self.far_ends[ray], self.point)) for ray in base])

    def inner(self) -> list[list[int]]:
        """The rays of each unknown orientation."""
        return [self._rays_of(group) for group in self.bearings.groups]

    def outer(self) -> list[int]:
        return self._rays_of(KNOWN)

    def _rays_of(self, group: object) -> list[int]:
        return [ray for ray, root in enumerate(self.bearings.roots) if root == group]
