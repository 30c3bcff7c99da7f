"""One point from its lines of position: polar, free station, intersection, resection or arcs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from .loci import AtDistance, Locus, Sight, Subtense, centroid, crossing, intersections, stretch, unit

# Offsets below this share of the sight lengths are measuring errors; larger ones are disagreement.
AGREEMENT = 1e-3
_MOST_LOCI = 8


@dataclass(frozen=True)
class Fix:
    place: complex
    # The sum of its offsets from all loci, as a share of the sight lengths.
    misfit: float
    # The sine of the angle at which its loci cross.
    strength: float = 1.0
    # The other intersection of the same two loci, if the rest do not clearly speak against it.
    twin: complex | None = None
    twin_misfit: float = 0.0


def clearly_better(misfit: float, other: float) -> bool:
    return other > 3 * misfit + 2 * AGREEMENT


def free_station(targets: Sequence[tuple[complex, complex]]) -> complex:
    """The station, from pairs of a target as seen from there and the same target in the plan."""
    seen, known = (centroid(places) for places in zip(*targets, strict=True))
    return known - seen * unit(stretch([(old - seen, new - known) for old, new in targets]))


def _polar(loci: Sequence[Locus]) -> Iterator[complex]:
    radii = {locus.origin: locus.radius for locus in loci if isinstance(locus, AtDistance)}
    for locus in loci:
        if isinstance(locus, Sight) and locus.origin in radii:
            yield locus.origin + radii[locus.origin] * locus.heading


def best_fix(loci: Sequence[Locus], proposed: Sequence[complex]) -> Fix | None:
    """The place that fits all loci best, among the proposed ones and the intersections."""
    known = [locus.origin for locus in loci] + [locus.other for locus in loci if isinstance(locus, Subtense)]

    def length(place: complex) -> float:
        return sum(abs(place - other) for other in known) / len(known)

    def misfit(place: complex) -> float:
        return sum(locus.offset(place) for locus in loci) / length(place)

    fixes = [Fix(place, misfit(place)) for place in [*proposed, *_polar(loci)][:3] if length(place)]
    if not any(fix.misfit < AGREEMENT * len(loci) for fix in fixes):
        for pair in combinations(loci[:_MOST_LOCI], 2):
            # Two loci through one known point meet there too, but that is not the new point.
            meetings = [
                (misfit(place), place)
                for place in intersections(*pair)
                if min(abs(place - other) for other in known) > 1e-6 * length(place) + 1e-6
            ]
            meetings.sort(key=lambda each: each[0])
            if meetings:
                (least, place), (rival, twin) = meetings[0], meetings[-1]
                settled = clearly_better(least, rival) or abs(twin - place) < AGREEMENT * length(place)
                fixes.append(Fix(place, least, crossing(*pair), None if settled else twin, rival))
    # Among places that fit alike, the squarest crossing is the most exact.
    return min(fixes, key=lambda fix: (fix.misfit + AGREEMENT / 10) * (2 - fix.strength), default=None)
