"""Every observation as a function of the coordinates and orientations: its misclosure and its coefficients."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from weigel_graphic.base.arrays import Flags, Floats, Indices

from .network import COMPASS, Network, Observation, ObservationKind
from .starting import Coordinates
from .units import TURN, Unit

Places = NDArray[np.complex128]
# Marks a missing point, or a coefficient that belongs to no unknown.
NONE = -1
# A plumb line has no length in the plan, and is given this many metres so that it can be divided by.
_SHORTEST = 1e-12
_KINDS = {kind: number for number, kind in enumerate(ObservationKind)}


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

    A row of coefficients has seven slots: x and y (or z and nothing) of station, target and backsight,
    and the orientation. A sloped sight has no backsight, and keeps z of station and target in its slots.
    `columns` says which unknown each slot belongs to.
    """

    def __init__(self, network: Network, coordinates: Coordinates) -> None:
        self.network = network
        observations = network.observations
        self.points = [point for point in network.points.values() if point.takes_part]
        number: dict[str | None, int] = {point.id: place for place, point in enumerate(self.points)}
        sets: dict[int | None, Observation] = {
            each.direction_set: each for each in observations if each.direction_set is not None
        }
        set_number = {key: place for place, key in enumerate(sets)}
        ends = [[number.get(end, NONE) for end in (e.station, e.target, e.backsight)] for e in observations]
        self.stations, self.targets, self.backsights = np.array(ends, dtype=np.intp).T
        self.sets = np.array([set_number.get(each.direction_set, NONE) for each in observations], dtype=np.intp)
        self._kinds = np.array([_KINDS[each.kind] for each in observations], dtype=np.intp)
        self.values = np.array([each.value for each in observations])
        self.sizes = np.array([each.unit.size for each in observations])
        self.held = np.array([each.held for each in observations])
        self.angular = self.of_kind(ObservationKind.DIRECTION, ObservationKind.ANGLE, ObservationKind.AZIMUTH)
        self.zenith = self.of_kind(ObservationKind.ZENITH_ANGLE)
        self.slope = self.of_kind(ObservationKind.SLOPE_DISTANCE)
        self.sloped = self.zenith | self.slope
        # The observations that are not linear in the coordinates.
        self.sighted = self.angular | self.sloped | self.of_kind(ObservationKind.DISTANCE)
        self.levelled = self.of_kind(ObservationKind.HEIGHT_DIFFERENCE, ObservationKind.Z, ObservationKind.DZ)
        self._extra_rises = np.array([each.extra_rise for each in observations])
        # A zenith angle in the second face grows as the sight rises.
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
        self.set_columns = np.array([self._new_unknown("o", e.station, e.unit) for e in sets.values()], dtype=np.intp)
        self._unknown_sizes = np.array([unit.size for unit in self.units])
        self.columns = self._columns()

    def of_kind(self, *kinds: ObservationKind) -> Flags:
        return np.asarray(np.array([kind in kinds for kind in _KINDS])[self._kinds])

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
        columns = np.full((len(self.values), 7), NONE)
        of_point = np.vstack([self.point_columns, [NONE] * 3])
        for slot, ends in zip((0, 2, 4), (self.stations, self.targets, self.backsights), strict=True):
            columns[~self.levelled, slot : slot + 2] = of_point[ends[~self.levelled], :2]
            columns[self.levelled, slot] = of_point[ends[self.levelled], 2]
        for slot, ends in ((4, self.stations), (5, self.targets)):
            columns[self.sloped, slot] = of_point[ends[self.sloped], 2]
        columns[:, 6] = np.append(self.set_columns, NONE)[self.sets]
        return columns

    def _places(self, coordinates: Coordinates) -> Places:
        return np.array([coordinates.places.get(point.id, 0j) for point in self.points], dtype=complex)

    def state(self, coordinates: Coordinates) -> State:
        """These coordinates, with each set of directions oriented by its middle direction."""
        heights = np.array([coordinates.heights.get(point.id, 0.0) for point in self.points])
        state = State(self._places(coordinates), heights, np.zeros(len(self.set_columns)))
        turns = self.misclosures(state) * self.sizes
        for number in range(len(self.set_columns)):
            own = turns[self.sets == number]
            sample = own[:25]
            state.orientations[number] = sample[np.abs(_signed(sample[:, None] - own)).sum(axis=1).argmin()]
        return state

    def moved(self, state: State, corrections: Floats) -> State:
        changes = np.append(corrections * self._unknown_sizes, 0.0)
        shifts = changes[self.point_columns]
        return State(
            state.places + shifts[:, :2] @ self.axes,
            state.heights + shifts[:, 2],
            state.orientations + changes[self.set_columns],
        )

    def corrections(self, origin: State, state: State) -> Floats:
        """The unknowns that move `origin` to `state`."""
        changes = np.zeros(len(self.unknowns) + 1)
        changes[self.point_columns[:, :2]] = self._along_axes(state.places - origin.places)
        changes[self.point_columns[:, 2]] = state.heights - origin.heights
        changes[self.set_columns] = state.orientations - origin.orientations
        return np.asarray(changes[:-1] / self._unknown_sizes)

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
        return np.asarray(np.hypot(np.abs(self.lines(state)[0]), self.rises(state) * self.slope))

    @cached_property
    def _offsets(self) -> Floats:
        """What an angular observation adds to the bearing of its chord, or to the difference of two."""
        network = self.network
        offsets = np.where(self.of_kind(ObservationKind.AZIMUTH), network.frame.azimuth(1), 0.0)
        if network.convergences:
            offsets -= [network.reduction(observation) for observation in network.observations]
        return offsets

    def misclosures(self, state: State) -> Floats:
        """Computed minus observed."""
        forward, back = self.lines(state)
        bearings = self.network.frame.sense * np.angle(forward * back.conj()) + self._offsets
        coordinates = self._along_axes(state.places[self.stations])
        heights = state.heights[self.stations]
        vectors = self._along_axes(state.places[self.targets] - state.places[self.stations])
        cases = [
            (self.angular, bearings - np.append(state.orientations, 0.0)[self.sets]),
            (self.zenith, self._faces * np.arctan2(np.abs(forward), self.rises(state))),
            (self.sighted, self.lengths(state)),
            (self.of_kind(ObservationKind.X), coordinates[:, 0]),
            (self.of_kind(ObservationKind.Y), coordinates[:, 1]),
            (self.of_kind(ObservationKind.Z), heights),
            (self.of_kind(ObservationKind.DX), vectors[:, 0]),
            (self.of_kind(ObservationKind.DY), vectors[:, 1]),
        ]
        rows, values = zip(*cases, strict=True)
        differences = np.select(rows, values, state.heights[self.targets] - heights) - self.values
        return np.asarray(np.where(self.angular | self.zenith, _signed(differences), differences) / self.sizes)

    def coefficients(self, state: State, *, between_marks: bool = False) -> Floats:
        """`between_marks` leaves out the heights of instruments and targets."""
        forward, back = self.lines(state)
        rises = self.rises(state)
        if between_marks:
            rises = rises - self.sloped * self._extra_rises
        across = np.maximum(np.abs(forward), _SHORTEST)
        along, outwards = np.hypot(across, rises), forward / across
        sideways = 1j * self.network.frame.sense
        # How each observation grows as its target moves in the plan, and as it moves up.
        at_target = np.select(
            [
                self.angular,
                self.zenith,
                self.sighted,
                self.of_kind(ObservationKind.DX),
                self.of_kind(ObservationKind.DY),
            ],
            [sideways * outwards / across, self._faces * outwards * rises / along**2, forward / along, *self.axes],
        )
        upwards = np.where(self.zenith, -self._faces * across / along**2, rises / along)[self.sloped]
        at_backsight = -sideways / back.conj() * (self.backsights != NONE)
        slots = np.full((len(self.values), 7), -1.0)
        for slot, gradient in ((0, -at_target - at_backsight), (2, at_target), (4, at_backsight)):
            slots[:, slot : slot + 2] = self._along_axes(gradient)
        slots[self.of_kind(ObservationKind.X, ObservationKind.Z), 0] = slots[self.of_kind(ObservationKind.Y), 1] = 1.0
        slots[self.of_kind(ObservationKind.HEIGHT_DIFFERENCE, ObservationKind.DZ), :3] = -1.0, 0.0, 1.0
        slots[self.sloped, 4], slots[self.sloped, 5] = -upwards, upwards
        return np.asarray(slots * np.append(self._unknown_sizes, 0.0)[self.columns] / self.sizes[:, None])

    def changes(self, coefficients: Floats, corrections: Floats) -> Floats:
        """How these corrections change each observation."""
        return np.asarray((coefficients * np.append(corrections, 0.0)[self.columns]).sum(axis=1))
