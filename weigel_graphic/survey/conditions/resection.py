"""A new point in closed form from two outer or three inner rays, however far off its provisional place is."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from weigel_graphic.survey.units import signed

from .bearings import Places
from .morpurgo import Rays, coefficients

# Nearer than this share of the shortest ray, linear steps from the provisional place converge at once.
_NEAR = 1e-3


@dataclass(frozen=True)
class Resection:
    rays: tuple[int, ...]
    # Z = [aw]/[a], which holds only near the provisional place.
    linear: float
    # tan Z = [a sin w]/[a cos w]
    rigorous: float
    place: complex


def nearer_start(rays: Rays, start: Places, guess: complex) -> Places:
    """The provisional places themselves, unless the rays or the guess put the point far from there."""
    found = [*(resection.place for resection in resections(rays, start)), guess]
    if pair := _best_crossing(rays, rays.outer()):
        found.append(_intersect(rays, start, pair, 0.0))
    candidates = [start, *({**start, rays.point: place} for place in found)]
    best = min(candidates, key=lambda places: _misfit(rays, places))
    lengths, _ = rays.seen_from_point(best)
    return best if abs(best[rays.point] - start[rays.point]) > _NEAR * min(lengths) else start


def resections(rays: Rays, start: Places) -> Iterator[Resection]:
    """For each orientation with three rays or more, the resection from the triple that fits all the rays best."""
    for inner in rays.inner():
        if pair := _best_crossing(rays, inner):
            ends = {rays.far_ends[ray] for ray in pair}
            triples = (sorted([*pair, ray]) for ray in inner if rays.far_ends[ray] not in ends)
            found = [resection for triple in triples if (resection := _resect(rays, start, triple, pair))]
            if found:
                yield min(found, key=lambda resection: _misfit(rays, {**start, rays.point: resection.place}))


def _from_point(rays: Rays, ray: int) -> float:
    """The observed R of a ray, counted away from the new point."""
    return float(rays.bearings.observed[ray]) + (0.0 if rays.bearings.lines[ray][0] == rays.point else math.pi)


def _best_crossing(rays: Rays, among: Sequence[int]) -> tuple[int, int] | None:
    observed = rays.bearings.observed
    sines = {
        (one, other): abs(math.sin(observed[one] - observed[other]))
        for one, other in combinations(among, 2)
        if rays.far_ends[one] != rays.far_ends[other]
    }
    return max(sines, key=sines.__getitem__) if any(sines.values()) else None


def _resect(rays: Rays, start: Places, triple: Sequence[int], pair: tuple[int, int]) -> Resection | None:
    lengths, phi = rays.seen_from_point(start)
    observed = [_from_point(rays, ray) for ray in triple]
    a = coefficients([lengths[ray] for ray in triple], observed)
    w = np.array([phi[ray] for ray in triple]) - observed
    w = np.array([w[0] + signed(misfit - w[0]) for misfit in w])
    sines, cosines = a @ np.sin(w), a @ np.cos(w)
    # Both sums vanish on the danger circle.
    if math.hypot(sines, cosines) < 1e-9 * np.abs(a).sum() or not a.sum():
        return None
    place = _intersect(rays, start, pair, math.atan2(sines, cosines))
    # The tangent leaves half a turn open, which the side on which the fixed points lie decides.
    turned = rays.bearings.network.frame.azimuth(start[rays.far_ends[triple[0]]] - place) - observed[0]
    rigorous = turned + math.remainder(math.atan2(sines, cosines) - turned, math.pi)
    return Resection(tuple(triple), signed(a @ w / a.sum()), signed(rigorous), place)


def _intersect(rays: Rays, places: Places, pair: tuple[int, int], orientation: float) -> complex:
    one, other = (places[rays.far_ends[ray]] for ray in pair)
    along, across = (rays.bearings.network.frame.heading(_from_point(rays, ray) + orientation) for ray in pair)
    return one + along * ((other - one) / across).imag / (along / across).imag


def _misfit(rays: Rays, places: Places) -> float:
    return float(np.square(rays.bearings.misfits(places)[0]).sum())
