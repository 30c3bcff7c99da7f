"""A plan that grows point by point, always at the point that is best tied to the ones already there."""

import copy
import heapq
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import count, islice

from .fixes import AGREEMENT, Fix, best_fix, clearly_better, free_station
from .links import Bundle, Links
from .loci import AtDistance, Locus, Sight, consensus, subtenses, unit

# Weaker crossings wait until nothing else can be placed.
_FIRM = 0.25
# How many points are tried beyond a doubtful one, and through how many further doubts.
_TRIAL_POINTS = 8
_TRIAL_DEPTH = 2


@dataclass
class Patience:
    """How many more trials may decide nothing. A large plan that is ambiguous throughout would take minutes."""

    left: int = 200


class Sketch:
    def __init__(
        self,
        links: Links,
        wanted: Collection[str],
        patience: Patience,
        *,
        to_scale: bool = True,
        hints: Mapping[str, complex] | None = None,
        rigid: Mapping[str, complex] | None = None,
    ) -> None:
        """`hints` are rough places that choose between two intersections.

        `rigid` are places in another frame, of which only the distances between them count here.
        """
        self.links, self.wanted, self.patience, self.to_scale = links, wanted, patience, to_scale
        self.hints, self.rigid = hints or {}, rigid or {}
        self.places: dict[str, complex] = {}
        self.orientations: dict[int, complex] = {}
        self.misfit = 0.0
        # Points that were tried, with the weak or ambiguous fix that they have so far.
        self.waiting: dict[str, Fix | None] = {}
        self._rigid_placed: list[str] = []
        self._ties: dict[str, int] = {}
        self._undecided: dict[str, int] = {}
        self._queue: list[tuple[int, int, str]] = []
        self._turns = count()

    def branch(self, name: str, place: complex) -> "Sketch":
        """A copy in which the point is put at this place."""
        other = copy.copy(self)
        for attribute in ("places", "orientations", "waiting", "_rigid_placed", "_ties", "_undecided", "_queue"):
            setattr(other, attribute, getattr(self, attribute).copy())
        other.put({name: place})
        return other

    def put(self, places: Mapping[str, complex]) -> None:
        self.places.update(places)
        for name in places:
            self.waiting.pop(name, None)
            for bundle in (*self.links.bundles_at[name], *self.links.bundles_to[name]):
                if bundle.station in self.places and bundle.orientation not in self.orientations:
                    self._orient(bundle)
            for neighbour in self.links.neighbours[name]:
                self._enqueue(neighbour, 1)
            if name in self.rigid and len(self._rigid_placed) < 3:
                self._rigid_placed.append(name)
                for other in self.waiting:
                    self._enqueue(other, 0)

    def grow(self) -> None:
        """Place every point that can be placed."""
        while self._place_next() or self._settle_a_doubt():
            pass

    def doubts(self) -> Iterator[tuple[str, Fix, complex]]:
        """The points that may lie at either of two places, each with its fix and the second place."""
        return ((name, fix, fix.twin) for name, fix in list(self.waiting.items()) if fix and fix.twin is not None)

    def _enqueue(self, name: str, new_ties: int) -> None:
        if name in self.wanted and name not in self.places:
            self._ties[name] = self._ties.get(name, 0) + new_ties
            heapq.heappush(self._queue, (-self._ties[name], next(self._turns), name))

    def _orient(self, bundle: Bundle) -> None:
        # Reverse rays carry an orientation on without the errors of the coordinates, which would feed on each other.
        turns = self._turns_by_reverse_rays(bundle)
        if not turns:
            lines = [
                (self.places[target] - self.places[bundle.station], ray)
                for target, ray in bundle.rays.items()
                if target in self.places
            ]
            turns = [unit(line) / ray for line, ray in sorted(lines, key=lambda each: -abs(each[0])) if line]
        if turns:
            self.orientations[bundle.orientation] = consensus(turns)
            for target in bundle.rays:
                if target in self.waiting:
                    self._enqueue(target, 0)

    def _turns_by_reverse_rays(self, bundle: Bundle) -> list[complex]:
        return [
            -self.orientations[other.orientation] * other.rays[bundle.station] / bundle.rays[other.station]
            for other in self.links.bundles_to[bundle.station]
            if other.station in bundle.rays and other.orientation in self.orientations
        ]

    def _fix(self, name: str) -> Fix | None:
        places = self.places
        lengths = self.links.lengths[name] if self.to_scale else {}
        loci: list[Locus] = [
            Sight(places[bundle.station], self.orientations[bundle.orientation] * bundle.rays[name])
            for bundle in self.links.bundles_to[name]
            if bundle.station in places and bundle.orientation in self.orientations
        ]
        loci += [AtDistance(places[other], length) for other, length in lengths.items() if other in places]
        if name in self.rigid:
            spans = ((other, abs(self.rigid[other] - self.rigid[name])) for other in self._rigid_placed)
            loci += [AtDistance(places[other], span) for other, span in spans if span]
        proposed = []
        for bundle in self.links.bundles_at[name]:
            seen = [(target, ray) for target, ray in bundle.rays.items() if target in places]
            known = self.orientations.get(bundle.orientation)
            turns = [known] if known else self._turns_by_reverse_rays(bundle)
            if turns:
                orientation = consensus(turns)
                loci += [Sight(places[target], -orientation * ray) for target, ray in seen]
            else:
                loci += subtenses([(places[target], ray) for target, ray in seen])
            measured = [(lengths[target] * ray, places[target]) for target, ray in seen if target in lengths]
            if len(measured) > 1:
                proposed.append(free_station(measured))
        return best_fix(loci, proposed) if len(loci) > 1 else None

    def _accept(self, name: str, fix: Fix) -> None:
        self.misfit += fix.misfit
        self.put({name: fix.place})

    def _place_next(self) -> bool:
        while self._queue:
            ties, _, name = heapq.heappop(self._queue)
            if name not in self.places and -ties == self._ties[name]:
                fix = self.waiting[name] = self._fix(name)
                if fix and fix.twin is None and fix.strength >= _FIRM:
                    self._accept(name, fix)
                    return True
        weak = [(name, fix) for name, fix in self.waiting.items() if fix and fix.twin is None]
        if weak:
            self._accept(*max(weak, key=lambda each: each[1].strength))
        return bool(weak)

    def _settle_a_doubt(self) -> bool:
        """By what follows from either place; failing that by a hint, or by the lesser misfit."""
        for name, fix, twin in self.doubts():
            # Trials are costly, so one that decided nothing is repeated only when the plan has grown close by.
            nearby = sum(self._ties.get(neighbour, 0) for neighbour in (name, *self.links.neighbours[name]))
            if self._undecided.get(name) != nearby and self.patience.left:
                self._undecided[name] = nearby
                first, second = self._outcomes(name, fix, twin, _TRIAL_DEPTH)
                if clearly_better(min(first, second), max(first, second)):
                    self.put({name: fix.place if first < second else twin})
                    return True
                self.patience.left -= 1
            if name in self.hints:
                self.put({name: min(fix.place, twin, key=lambda place: abs(place - self.hints[name]))})
                return True
        for name, fix, _ in self.doubts():
            if fix.twin_misfit > 1.05 * fix.misfit + AGREEMENT / 5:
                self._accept(name, fix)
                return True
        return False

    def _outcomes(self, name: str, fix: Fix, twin: complex, depth: int) -> tuple[float, float]:
        return fix.misfit + self._trial(name, fix.place, depth), fix.twin_misfit + self._trial(name, twin, depth)

    def _trial(self, name: str, place: complex, depth: int) -> float:
        """The misfit that cannot be avoided once the point is put here."""
        trial = self.branch(name, place)
        trial.waiting.clear()
        if not all(trial._place_next() for _ in range(_TRIAL_POINTS)) and depth:
            outcomes = [min(trial._outcomes(*doubt, depth - 1)) for doubt in islice(trial.doubts(), 3)]
            trial.misfit += max(outcomes, default=0.0)
        return trial.misfit - self.misfit
