"""Every observation as a function of the coordinates and orientations: its misclosure and its coefficients."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices

from .kinds import Behaviour, Places, Sights
from .network import COMPASS, Network, Status
from .units import TURN, Unit

# Marks a missing point, or a coefficient that belongs to no unknown.
NONE = -1
_MOST_SAMPLED = 25


@dataclass(frozen=True)
class Coordinates:
    places: Mapping[str, complex]
    heights: Mapping[str, float]


@dataclass(frozen=True)
class State:
    """A place and a height for each point, and an orientation for each set of directions."""

    places: Places
    heights: Floats
    orientations: Floats


def _signed(angles: Floats) -> Floats:
    return np.asarray(angles - TURN * np.rint(angles / TURN))


class NetworkModel:
    """A screened network in arrays. Misclosures count in each observation's unit, and unknowns in `units`.

    A row of coefficients has nine slots: x and y of station, target and backsight, z of station and target,
    and the orientation. `columns` says which unknown each slot belongs to.
    """

    def __init__(self, network: Network, coordinates: Coordinates) -> None:
        self.network = network
        observations = network.observations
        self.points = [point for point in network.points.values() if point.takes_part]
        number: dict[str | None, int] = {point.id: place for place, point in enumerate(self.points)}
        sets = network.direction_sets()
        set_number = {key: place for place, key in enumerate(sets)}
        ends = [[number.get(end, NONE) for end in (e.station, e.target, e.backsight)] for e in observations]
        self.stations, self.targets, self.backsights = np.array(ends, dtype=np.intp).T
        self.sets = np.array([set_number.get(each.direction_set, NONE) for each in observations], dtype=np.intp)
        kinds = np.array([each.kind.value for each in observations])
        self._rows_of_kinds = [
            (kind.behaviour, np.flatnonzero(kinds == kind.value))
            for kind in dict.fromkeys(each.kind for each in observations)
        ]
        self.values = np.array([each.value for each in observations])
        self.sizes = np.array([each.unit.size for each in observations])
        self.held = np.array([each.held for each in observations])
        self.angles = np.array([each.kind.is_any_angle for each in observations])
        self.sloped = np.array([each.kind.is_sloped for each in observations])
        # The observations that are not linear in the coordinates.
        self.sighted = np.array([each.kind.behaviour.is_sighted for each in observations])
        self._levelled = np.array([each.kind.is_height for each in observations])
        self._extra_rises = np.array([each.extra_rise for each in observations]) * self.sloped
        self._faces = np.where(self.values % TURN > TURN / 2, -1.0, 1.0)
        self.axes = np.array([COMPASS[letter] for letter in network.frame.axes])

        self.length_unit = self._length_unit(coordinates)
        self.unknowns: list[str] = []
        self.units: list[Unit] = []
        # The point of each unknown; that of an orientation is its station.
        self.owners: list[str] = []
        self._taken: set[str] = set()
        self.point_columns = np.full((len(self.points), 3), NONE)
        for place, point in enumerate(self.points):
            for axis, status in enumerate((point.plan, point.plan, point.height)):
                if status.is_unknown:
                    self.point_columns[place, axis] = self._new_unknown("xyz"[axis], point.id, self.length_unit)
        orientations = [self._new_unknown("o", last.station, last.unit) for *_, last in sets.values()]
        self.set_columns = np.array(orientations, dtype=np.intp)
        self._unknown_sizes = np.array([unit.size for unit in self.units])
        self.columns = self._columns()

    @cached_property
    def labels(self) -> list[str]:
        return [each.label for each in self.network.observations]

    @cached_property
    def parts(self) -> Indices:
        """For each unknown, the first of those to which observations join it."""
        # Joining each unknown of an observation to one of them joins them all.
        rows, slots = np.nonzero(self.columns != NONE)
        ends = np.array([self.columns[rows, slots], self.columns.max(axis=1)[rows]])
        parts = np.arange(len(self.unknowns))
        while True:
            joined = parts.copy()
            np.minimum.at(joined, parts[ends].max(axis=0), parts[ends].min(axis=0))
            if np.array_equal(joined[joined], parts):
                return parts
            parts = joined[joined]

    def points_of(self, unknowns: Sequence[int]) -> tuple[list[str], list[str]]:
        """The points whose position is among these unknowns, and those whose height is."""
        among = np.isin(self.point_columns, unknowns)
        return (
            [self.points[number].id for number in np.flatnonzero(among[:, :2].any(axis=1))],
            [self.points[number].id for number in np.flatnonzero(among[:, 2])],
        )

    def _new_unknown(self, letter: str, owner: str, unit: Unit) -> int:
        name = f"{letter}_{owner}"
        while name in self._taken:
            name += "′"
        self._taken.add(name)
        self.unknowns.append(name)
        self.units.append(unit)
        self.owners.append(owner)
        return len(self.unknowns) - 1

    def _length_unit(self, coordinates: Coordinates) -> Unit:
        """That of the measured lengths; with angles alone, the one that brings the coefficients nearest to 1."""
        for observation in self.network.observations:
            if not observation.kind.is_any_angle:
                return observation.unit
        places = self._places(coordinates)
        offset = np.log(np.abs(places[self.targets] - places[self.stations]) * self.sizes).mean()
        return min((Unit.MILLIMETRE, Unit.CENTIMETRE, Unit.METRE), key=lambda unit: abs(np.log(unit.size) - offset))

    def _columns(self) -> Indices:
        of_point = np.vstack([self.point_columns, [NONE] * 3])
        plan = np.hstack([of_point[ends, :2] for ends in (self.stations, self.targets, self.backsights)])
        heights = np.column_stack([of_point[ends, 2] for ends in (self.stations, self.targets)])
        plan[self._levelled] = NONE
        heights[~(self._levelled | self.sloped)] = NONE
        return np.column_stack([plan, heights, np.append(self.set_columns, NONE)[self.sets]])

    def _places(self, coordinates: Coordinates) -> Places:
        return np.array([coordinates.places.get(point.id, 0j) for point in self.points], dtype=complex)

    def state(self, coordinates: Coordinates) -> State:
        """These coordinates, with each set of directions oriented by its middle direction."""
        heights = np.array([coordinates.heights.get(point.id, 0.0) for point in self.points])
        state = State(self._places(coordinates), heights, np.zeros(len(self.set_columns)))
        turns = self.misclosures(state) * self.sizes
        # Each direction is compared with the first few of its set, which one blunder cannot spoil.
        rows = np.flatnonzero(self.sets != NONE)
        rows = rows[np.argsort(self.sets[rows], kind="stable")]
        sets, own = self.sets[rows], turns[rows]
        firsts = np.searchsorted(sets, np.arange(len(self.set_columns)))
        sizes, least = np.bincount(sets), np.full(len(firsts), np.inf)
        for place in range(min(sizes.max(initial=0), _MOST_SAMPLED)):
            sample = own[firsts + np.minimum(place, sizes - 1)]
            spread = np.bincount(sets, np.abs(_signed(sample[sets] - own)))
            state.orientations[spread < least] = sample[spread < least]
            least = np.minimum(least, spread)
        return state

    def coordinates(self, state: State) -> Coordinates:
        points = list(zip(self.points, state.places.tolist(), state.heights.tolist(), strict=True))
        return Coordinates(
            {point.id: place for point, place, _ in points if point.plan is not Status.UNUSED},
            {point.id: height for point, _, height in points if point.height is not Status.UNUSED},
        )

    def moved(self, state: State, corrections: Floats) -> State:
        changes = np.append(corrections * self._unknown_sizes, 0.0)
        shifts = changes[self.point_columns]
        return State(
            state.places + shifts[:, :2] @ self.axes,
            state.heights + shifts[:, 2],
            state.orientations + changes[self.set_columns],
        )

    def values_at(self, state: State) -> Floats:
        """The coordinate or orientation that each unknown stands for, in metres or radians."""
        values = np.zeros(len(self.unknowns) + 1)
        values[self.point_columns[:, :2]] = self._along_axes(state.places)
        values[self.point_columns[:, 2]] = state.heights
        values[self.set_columns] = state.orientations
        return values[:-1]

    def corrections(self, origin: State, state: State) -> Floats:
        """The unknowns that move `origin` to `state`."""
        return np.asarray((self.values_at(state) - self.values_at(origin)) / self._unknown_sizes)

    def _along_axes(self, lines: Places) -> Floats:
        return np.asarray((lines[:, None] * self.axes.conj()).real)

    def lines(self, state: State) -> tuple[Places, Places]:
        """From each station to its target and to its backsight; 1 where there is no such line."""
        here = state.places[self.stations]
        return (
            np.where(self.sighted, state.places[self.targets] - here, 1),
            np.where(self.backsights != NONE, state.places[self.backsights] - here, 1),
        )

    def rises(self, state: State) -> Floats:
        """From each instrument up to its target; 0 where the sight is not sloped."""
        return np.where(self.sloped, state.heights[self.targets] - state.heights[self.stations] + self._extra_rises, 0)

    def lengths(self, state: State) -> Floats:
        """Of the line to each target: along the slope for a slope distance, and otherwise in the plan."""
        return np.asarray(np.hypot(np.abs(self.lines(state)[0]), self.rises(state) * ~self.angles))

    def _sights(self, state: State, extra_rises: Floats) -> Iterator[tuple[Behaviour, Indices, Sights]]:
        """Each kind that was observed, with its rows and where their points lie."""
        frame = self.network.frame
        for behaviour, rows in self._rows_of_kinds:
            stations, targets = self.stations[rows], self.targets[rows]
            place, height = state.places[stations], state.heights[stations]
            sights = Sights(
                place=place,
                height=height,
                forward=state.places[targets] - place,
                back=state.places[self.backsights[rows]] - place,
                rise=state.heights[targets] - height + extra_rises[rows],
                face=self._faces[rows],
                axes=self.axes,
                sense=frame.sense,
                north=frame.azimuth(1),
            )
            yield behaviour, rows, sights

    @cached_property
    def _in_plane(self) -> Floats:
        """The observed values, with the horizontal angles reduced to the chords."""
        network = self.network
        if not network.convergences:
            return self.values
        reductions = [network.reduction(each) * each.kind.is_angular for each in network.observations]
        return np.asarray(self.values + reductions)

    def misclosures(self, state: State) -> Floats:
        """Computed minus observed."""
        computed = np.empty(len(self.values))
        for behaviour, rows, sights in self._sights(state, self._extra_rises):
            computed[rows] = behaviour.value(sights)
        differences = computed - np.append(state.orientations, 0.0)[self.sets] - self._in_plane
        return np.asarray(np.where(self.angles, _signed(differences), differences) / self.sizes)

    def derivatives(self, state: State, *, between_marks: bool = False) -> Floats:
        """In metres and radians, and by fixed points too. `between_marks` leaves out the heights of instruments."""
        slots = np.full(self.columns.shape, -1.0)
        for behaviour, rows, sights in self._sights(state, self._extra_rises * (not between_marks)):
            by = behaviour.derivatives(sights)
            for slot, by_place in ((0, by.station), (2, by.target), (4, by.backsight)):
                slots[rows, slot : slot + 2] = self._along_axes(np.atleast_1d(by_place))
            slots[rows, 6], slots[rows, 7] = by.station_height, by.target_height
        return slots

    def coefficients(self, state: State, *, between_marks: bool = False) -> Floats:
        slots = self.derivatives(state, between_marks=between_marks)
        return np.asarray(slots * np.append(self._unknown_sizes, 0.0)[self.columns] / self.sizes[:, None])

    def changes(self, coefficients: Floats, corrections: Floats) -> Floats:
        """How these corrections change each observation."""
        return np.asarray((coefficients * np.append(corrections, 0.0)[self.columns]).sum(axis=1))
