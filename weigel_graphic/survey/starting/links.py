"""The plane observations, arranged by point: lengths, and bundles of rays with known angles between them."""

import cmath
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import median_low

from weigel_graphic.survey.network import Network, ObservationKind, Status

from .loci import consensus, unit

# The one orientation that all azimuths share.
NORTH = -1


@dataclass(eq=False)
class Bundle:
    station: str
    # Headings of unit length. Multiplied by the bundle's orientation, they lie as in the plan.
    rays: dict[str, complex]
    orientation: int


class Links:
    def __init__(self, network: Network) -> None:
        self.bundles_at: dict[str, list[Bundle]] = defaultdict(list)
        self.bundles_to: dict[str, list[Bundle]] = defaultdict(list)
        self.lengths: dict[str, dict[str, float]] = defaultdict(dict)
        # Dictionaries serve as sets with a fixed order, so that every run finds the same coordinates.
        self.neighbours: dict[str, dict[str, None]] = defaultdict(dict)
        self.datum_points = {name for name, point in network.points.items() if point.plan is Status.DATUM}
        measured: dict[tuple[str, str], list[float]] = defaultdict(list)
        sets: dict[int, Bundle] = {}
        for number, observation in enumerate(network.observations):
            station, target = observation.station, observation.target
            if target is None or observation.kind.is_height:
                continue
            for other in observation.ends[1:]:
                self.neighbours[station][other] = self.neighbours[other][station] = None
            turn = cmath.rect(1, network.frame.sense * observation.value)
            if observation.kind is ObservationKind.DISTANCE:
                measured[min(station, target), max(station, target)].append(observation.value)
            elif observation.kind is ObservationKind.AZIMUTH:
                self._add(Bundle(station, {target: network.frame.heading(observation.value)}, NORTH))
            elif observation.backsight is not None:
                self._add(Bundle(station, {observation.backsight: 1, target: turn}, number))
            elif observation.direction_set is not None:
                sets.setdefault(observation.direction_set, Bundle(station, {}, number)).rays.setdefault(target, turn)
        for bundle in sets.values():
            self._add(bundle)
        for bundles in self.bundles_at.values():
            for bundle in bundles:
                for target in bundle.rays:
                    self.bundles_to[target].append(bundle)
        for (first, second), values in measured.items():
            self.lengths[first][second] = self.lengths[second][first] = median_low(values)

    def _add(self, bundle: Bundle) -> None:
        """Bundles of one station that share a target are one bundle."""
        bundles = self.bundles_at[bundle.station]
        for other in list(bundles):
            turns = [other.rays[target] / ray for target, ray in bundle.rays.items() if target in other.rays]
            if bundle.orientation == other.orientation:
                turns = [1]
            if turns:
                bundles.remove(other)
                turn = consensus(turns)
                if bundle.orientation == NORTH:
                    bundle, other, turn = other, bundle, 1 / turn
                other.rays = {target: ray * turn for target, ray in bundle.rays.items()} | other.rays
                bundle = other
        bundles.append(bundle)

    def strains(self, places: Mapping[str, complex]) -> list[float]:
        """By what share of its length each line between these places disagrees with its observation."""
        strains = []
        for station, here in places.items():
            for other, length in self.lengths[station].items():
                if other in places and station < other:
                    strains.append(min(abs(abs(places[other] - here) / length - 1), 2.0))
            for bundle in self.bundles_at[station]:
                lines = [(places[target] - here, ray) for target, ray in bundle.rays.items() if target in places]
                turns = [unit(line) / ray for line, ray in lines if line]
                orientation = consensus(turns) if turns and bundle.orientation != NORTH else 1
                strains += [abs(turn - orientation) for turn in turns] + [2.0] * (len(lines) - len(turns))
        return strains
