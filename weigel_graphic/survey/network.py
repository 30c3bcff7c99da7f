"""A plane, levelling or spatial network as it was observed. Lengths are metres and angles are radians."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

import numpy as np

from weigel_graphic.adjustment.problems import Understanding
from weigel_graphic.base.arrays import Floats, Indices

# The readers take these two from here, with the rest of a network.
from .kinds import VECTOR as VECTOR
from .kinds import ObservationKind as ObservationKind
from .units import TURN, Unit, signed

METHODS = (
    "indirect",
    "conditions",
    "angles",
    "direction-conditions",
    "reduced-conditions",
    "station-orientations",
    "held-directions",
)
AXES = ("ne", "sw", "es", "wn", "en", "nw", "se", "ws")
# A place in the plan is the complex number north + i·east, so its phase is the clockwise bearing from north.
COMPASS = {"n": 1 + 0j, "e": 1j, "s": -1 + 0j, "w": -1j}


@dataclass(frozen=True)
class CoordinateSystem:
    """How the file counts coordinates and angles."""

    # The compass directions of +x and +y.
    axes: str = "ne"
    clockwise: bool = True
    azimuths_from: str = "n"

    @property
    def sense(self) -> int:
        return 1 if self.clockwise else -1

    def to_plan(self, x: float, y: float) -> complex:
        return x * COMPASS[self.axes[0]] + y * COMPASS[self.axes[1]]

    def from_plan(self, place: complex) -> tuple[float, float]:
        return (place / COMPASS[self.axes[0]]).real, (place / COMPASS[self.axes[1]]).real

    def azimuth(self, line: complex) -> float:
        """The azimuth of a line of the plan, as the file counts it, within half a turn of zero."""
        return self.sense * cmath.phase(line / COMPASS[self.azimuths_from])

    def heading(self, azimuth: float) -> complex:
        """The line of unit length that has this azimuth."""
        return cmath.rect(1, self.sense * azimuth) * COMPASS[self.azimuths_from]


class Status(StrEnum):
    UNUSED = "unused"
    FIXED = "fixed"
    ADJUSTED = "adjusted"
    # Adjusted, and one of the points that a free network is to move least.
    DATUM = "datum"

    @property
    def is_unknown(self) -> bool:
        return self in (Status.ADJUSTED, Status.DATUM)


@dataclass(frozen=True)
class Point:
    """Coordinates are in the file's own axes. Those of an adjusted point are starting values and may be missing."""

    id: str
    x: float | None = None
    y: float | None = None
    z: float | None = None
    plan: Status = Status.UNUSED
    height: Status = Status.UNUSED
    line: int | None = None

    @property
    def takes_part(self) -> bool:
        return (self.plan, self.height) != (Status.UNUSED, Status.UNUSED)


@dataclass(frozen=True, kw_only=True)
class Observation:
    """An angle turns at `station` from `backsight` to `target`. An observed coordinate has only a station."""

    kind: ObservationKind
    station: str
    target: str | None = None
    backsight: str | None = None
    # As counted in the file's frame. Both are in metres or radians.
    value: float
    stdev: float
    # The unit in which the weight counts and the residual is reported.
    unit: Unit
    # Directions with the same number share one unknown orientation.
    direction_set: int | None = None
    # A held observation is met exactly: it gets no correction.
    held: bool = False
    # Which of `Network.correlations` it belongs to, and its row there.
    correlated: tuple[int, int] | None = None
    # In metres above the two points. They count only for slope distances and zenith angles.
    instrument_height: float = 0.0
    target_height: float = 0.0
    # A direction that was read in the second face; half a turn has been taken off its value.
    second_face: bool = False
    # An angle in degrees that was typed as one number, which may have been meant as DDD.MMSS.
    decimal_degrees: bool = False
    # The length of a levelled line, where it is given.
    km: float | None = None
    line: int | None = None
    # The station, then the backsight and the target where there are any.
    ends: tuple[str, ...] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        ends = [end for end in (self.station, self.backsight, self.target) if end is not None]
        object.__setattr__(self, "ends", tuple(ends))

    @property
    def extra_rise(self) -> float:
        """By how much the sight rises more than the line between its two points."""
        return self.target_height - self.instrument_height

    @property
    def zenith_distance(self) -> float:
        """A zenith angle as the first face reads it. The second face reads a full turn less that."""
        return abs(signed(self.value))

    @property
    def is_second_face_zenith(self) -> bool:
        return self.kind is ObservationKind.ZENITH_ANGLE and self.value % TURN > math.pi

    @property
    def sighted(self) -> tuple[str, ...]:
        """The points that were aimed at from the station. A levelled line and a vector have none."""
        return self.ends[1:] if self.kind.behaviour.is_sighted else ()

    @cached_property
    def label(self) -> str:
        """A notice, so that a page can put it in its own language."""
        return self.kind.behaviour.label(self.ends)


@dataclass(frozen=True)
class Centring:
    """The standard deviations, in metres and in any one direction, of setting up over a point."""

    instrument: float
    target: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Network:
    points: Mapping[str, Point]
    observations: tuple[Observation, ...]
    frame: CoordinateSystem = CoordinateSystem()
    # What the input calls "x", "y" and "z", such as Northing, without the unit. One that has no title is missing.
    coordinate_titles: Mapping[str, str] = field(default_factory=dict)
    # Matrices of correlation coefficients.
    correlations: tuple[Floats, ...] = ()
    # (A, B) → γ, where azimuth(B → A) = azimuth(A → B) + half a turn + γ. Each line is listed one way only.
    convergences: Mapping[tuple[str, str], float] = field(default_factory=dict)
    # Errors that the standard deviations do not hold yet, since their effect depends on the lengths of the sights.
    centring: Centring | None = None
    m0_apriori: float = 1.0
    # The file gives weights alone. They say nothing about the size of the errors, so m0 cannot be tested.
    relative_weights: bool = False
    # Precision is scaled by the a priori m0, not by the one that the residuals give.
    apriori_precision: bool = False
    # The gama-local format defines standard deviations as 0 where there is no redundancy to estimate them from.
    zero_without_redundancy: bool = False
    confidence: float = 0.95
    method: str = "indirect"
    title: str = ""
    source: str | None = None
    warnings: tuple[str, ...] = ()
    # How the columns of a list were read.
    understanding: Understanding = field(default_factory=Understanding)

    @property
    def kind(self) -> str:
        return "network"

    @cached_property
    def is_spatial(self) -> bool:
        return any(observation.kind.is_spatial for observation in self.observations)

    def direction_sets(self) -> dict[int | None, list[Observation]]:
        """The directions, by the number of their set."""
        sets = defaultdict(list)
        for observation in self.observations:
            if observation.kind is ObservationKind.DIRECTION:
                sets[observation.direction_set].append(observation)
        return dict(sets)

    def correlations_among(self, observations: Sequence[Observation]) -> Iterator[tuple[Indices, Floats]]:
        """Each group of them that is correlated: their places in the sequence, and their matrix."""
        groups = defaultdict(list)
        for place, observation in enumerate(observations):
            if observation.correlated:
                groups[observation.correlated[0]].append((place, observation.correlated[1]))
        for number, members in groups.items():
            places, rows = np.array(members).T
            yield places, self.correlations[number][np.ix_(rows, rows)]

    def place(self, name: str) -> complex:
        """Where the file puts a point that has coordinates."""
        point = self.points[name]
        if point.x is None or point.y is None:
            raise KeyError(f"point {name} has no coordinates")
        return self.frame.to_plan(point.x, point.y)

    @property
    def given_places(self) -> dict[str, complex]:
        """Of the points whose position takes part."""
        used = (point for point in self.points.values() if point.plan is not Status.UNUSED)
        return {point.id: self.place(point.id) for point in used if point.x is not None}

    @property
    def given_heights(self) -> dict[str, float]:
        used = (point for point in self.points.values() if point.height is not Status.UNUSED)
        return {point.id: point.z for point in used if point.z is not None}

    def weight(self, observation: Observation) -> float:
        """The weight of an uncorrelated observation, for a residual in its own unit."""
        return (self.m0_apriori * observation.unit.size / observation.stdev) ** 2

    def convergence(self, station: str, target: str) -> float:
        """By how much the azimuth back from the target exceeds the azimuth to it plus half a turn."""
        return self.convergences.get((station, target), 0.0) - self.convergences.get((target, station), 0.0)

    def reduction(self, observation: Observation) -> float:
        """What takes an angular observation to the plane: half of each line's convergence falls to either end."""
        ends = ((observation.target, 0.5), (observation.backsight, -0.5))
        return sum(share * self.convergence(observation.station, end) for end, share in ends if end is not None)
