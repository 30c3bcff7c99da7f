"""The table of the kinds of observation: what each one measures, how it changes with its points, and its name.

A place in the plan is the complex number north + i·east. A derivative by a place is complex too: it points the way in
which the observation grows fastest. Lengths are metres and angles are radians.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, StrEnum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import notice

Places = NDArray[np.complex128]
# A plumb line has no length in the plan, and is given this many metres so that it can be divided by.
_SHORTEST = 1e-12


class ObservationKind(StrEnum):
    DIRECTION = "direction"
    ANGLE = "angle"
    AZIMUTH = "azimuth"
    DISTANCE = "distance"
    HEIGHT_DIFFERENCE = "height difference"
    X = "x"
    Y = "y"
    Z = "z"
    SLOPE_DISTANCE = "slope distance"
    ZENITH_ANGLE = "zenith angle"
    # The three parts of a vector, along the file's own axes.
    DX = "dx"
    DY = "dy"
    DZ = "dz"

    @cached_property
    def behaviour(self) -> "Behaviour":
        return BEHAVIOURS[self]

    @cached_property
    def is_any_angle(self) -> bool:
        return self.behaviour.quantity is Quantity.ANGLE

    @cached_property
    def is_angular(self) -> bool:
        """An angle in the horizontal plane."""
        return self.is_any_angle and not self.needs_height

    @cached_property
    def is_distance(self) -> bool:
        """The length of a sight, which is positive."""
        return self.behaviour.quantity is Quantity.LENGTH and self.behaviour.is_sighted

    @cached_property
    def is_height(self) -> bool:
        """It depends on heights alone."""
        return self.behaviour.depends_on is Dependence.HEIGHTS

    @cached_property
    def is_sloped(self) -> bool:
        """It runs from the instrument to the target, and so depends on both positions and heights."""
        return self.behaviour.depends_on is Dependence.BOTH

    @cached_property
    def needs_height(self) -> bool:
        return self.is_height or self.is_sloped

    @cached_property
    def is_spatial(self) -> bool:
        return self.is_sloped or self in VECTOR


VECTOR = (ObservationKind.DX, ObservationKind.DY, ObservationKind.DZ)


class Quantity(Enum):
    """It decides the units: metres with errors in mm, or gon and degrees with errors in cc and ″."""

    LENGTH = auto()
    ANGLE = auto()


class Dependence(Enum):
    POSITIONS = auto()
    HEIGHTS = auto()
    BOTH = auto()


@dataclass(frozen=True)
class Sights:
    """Where the points of some observations lie, with one element for each observation."""

    # Of the station.
    place: Places
    height: Floats
    # From the station to the target and to the backsight.
    forward: Places
    back: Places
    # Up to the target: from the instrument if the sight is sloped, and otherwise from mark to mark.
    rise: Floats
    # −1 for a reading above half a turn, as a zenith angle has in the second face; otherwise 1.
    face: Floats
    # Of the file: the directions of +x and +y, 1 if angles turn clockwise and −1 if not, and the azimuth of north.
    axes: Places
    sense: int
    north: float

    @property
    def across(self) -> Floats:
        return np.maximum(np.abs(self.forward), _SHORTEST)

    @property
    def along(self) -> Floats:
        return np.asarray(np.hypot(self.across, self.rise))


class Derivatives(NamedTuple):
    """By the places of the station, the target and the backsight, and by the heights of the first two."""

    station: ArrayLike = 0j
    target: ArrayLike = 0j
    backsight: ArrayLike = 0j
    station_height: ArrayLike = 0.0
    target_height: ArrayLike = 0.0


@dataclass(frozen=True, kw_only=True)
class Behaviour:
    quantity: Quantity
    depends_on: Dependence
    # What it would read without error. A direction's orientation is taken off afterwards.
    value: Callable[[Sights], Floats]
    derivatives: Callable[[Sights], Derivatives]
    # The target was aimed at, so that the observation is not linear and its two ends must differ.
    is_sighted: bool
    # What it confines a point to in the plan. Two of one shape from one station place no point.
    line_of_position: str | None
    # Kinds of one family can share a stated precision.
    family: str
    # From the names of its points, as in `Observation.ends`. These three are notices.
    label: Callable[[tuple[str, ...]], str]
    plural: str
    # Kinds with the same heading share a table in the report.
    heading: str


def _of_line(target: ArrayLike = 0j, backsight: ArrayLike = 0j, upwards: ArrayLike = 0.0) -> Derivatives:
    """Of an observation that stays the same when all its points move together."""
    return Derivatives(-np.add(target, backsight), target, backsight, np.negative(upwards), upwards)


def _turning(sights: Sights, line: Places) -> Places:
    """How the bearing of a line grows as its far end moves."""
    return 1j * sights.sense / line.conj()


def _zenith_derivatives(sights: Sights) -> Derivatives:
    share = sights.face / sights.along**2
    return _of_line(share * sights.rise * sights.forward / sights.across, upwards=-share * sights.across)


def _along(line: Places, sights: Sights, axis: int) -> Floats:
    return np.asarray((line * sights.axes[axis].conjugate()).real)


def _arrow(ends: tuple[str, ...]) -> str:
    return " → ".join(ends)


def _coordinate(axis: int) -> Behaviour:
    letter, is_height = "xyz"[axis], axis == 2
    return Behaviour(
        quantity=Quantity.LENGTH,
        depends_on=Dependence.HEIGHTS if is_height else Dependence.POSITIONS,
        value=lambda at: at.height if is_height else _along(at.place, at, axis),
        derivatives=lambda at: Derivatives(station_height=1.0) if is_height else Derivatives(at.axes[axis]),
        is_sighted=False,
        line_of_position=None if is_height else letter,
        family="coordinate",
        label=lambda ends: notice("{a} of {b}", a=letter, b=ends[0]),
        plural=notice("observed coordinates"),
        heading=notice("Observed coordinates"),
    )


def _part_of_vector(axis: int) -> Behaviour:
    name, is_height = VECTOR[axis].value, axis == 2
    return Behaviour(
        quantity=Quantity.LENGTH,
        depends_on=Dependence.HEIGHTS if is_height else Dependence.POSITIONS,
        value=lambda at: at.rise if is_height else _along(at.forward, at, axis),
        derivatives=lambda at: _of_line(upwards=1.0) if is_height else _of_line(at.axes[axis]),
        is_sighted=False,
        line_of_position=None if is_height else name,
        family="vector",
        label=lambda ends: f"{name} {_arrow(ends)}",
        plural=notice("parts of vectors"),
        heading=notice("Vectors"),
    )


_DIRECTION = Behaviour(
    quantity=Quantity.ANGLE,
    depends_on=Dependence.POSITIONS,
    value=lambda at: at.sense * np.angle(at.forward),
    derivatives=lambda at: _of_line(_turning(at, at.forward)),
    is_sighted=True,
    line_of_position="ray",
    family="angle",
    label=lambda ends: notice("direction {a}", a=_arrow(ends)),
    plural=notice("directions"),
    heading=notice("Directions"),
)
_DISTANCE = Behaviour(
    quantity=Quantity.LENGTH,
    depends_on=Dependence.POSITIONS,
    value=lambda at: np.abs(at.forward),
    derivatives=lambda at: _of_line(at.forward / at.across),
    is_sighted=True,
    line_of_position="arc",
    family="distance",
    label=lambda ends: notice("distance {a}", a=_arrow(ends)),
    plural=notice("horizontal distances"),
    heading=notice("Horizontal distances"),
)
BEHAVIOURS = {
    ObservationKind.DIRECTION: _DIRECTION,
    ObservationKind.ANGLE: replace(
        _DIRECTION,
        value=lambda at: at.sense * np.angle(at.forward * at.back.conj()),
        derivatives=lambda at: _of_line(_turning(at, at.forward), -_turning(at, at.back)),
        label=lambda ends: notice("angle at {a} from {b} to {c}", a=ends[0], b=ends[1], c=ends[2]),
        plural=notice("horizontal angles"),
        heading=notice("Angles"),
    ),
    ObservationKind.AZIMUTH: replace(
        _DIRECTION,
        value=lambda at: at.sense * np.angle(at.forward) + at.north,
        label=lambda ends: notice("azimuth {a}", a=_arrow(ends)),
        plural=notice("azimuths"),
        heading=notice("Azimuths"),
    ),
    ObservationKind.DISTANCE: _DISTANCE,
    ObservationKind.HEIGHT_DIFFERENCE: Behaviour(
        quantity=Quantity.LENGTH,
        depends_on=Dependence.HEIGHTS,
        value=lambda at: at.rise,
        derivatives=lambda _: _of_line(upwards=1.0),
        is_sighted=False,
        line_of_position=None,
        family="dh",
        label=lambda ends: notice("height difference {a}", a=_arrow(ends)),
        plural=notice("height differences"),
        heading=notice("Height differences"),
    ),
    ObservationKind.SLOPE_DISTANCE: replace(
        _DISTANCE,
        depends_on=Dependence.BOTH,
        value=lambda at: at.along,
        derivatives=lambda at: _of_line(at.forward / at.along, upwards=at.rise / at.along),
        label=lambda ends: notice("slope distance {a}", a=_arrow(ends)),
        plural=notice("slope distances"),
        heading=notice("Slope distances"),
    ),
    ObservationKind.ZENITH_ANGLE: Behaviour(
        quantity=Quantity.ANGLE,
        depends_on=Dependence.BOTH,
        value=lambda at: at.face * np.arctan2(np.abs(at.forward), at.rise),
        derivatives=_zenith_derivatives,
        is_sighted=True,
        line_of_position="arc",
        family="angle",
        label=lambda ends: notice("zenith angle {a}", a=_arrow(ends)),
        plural=notice("zenith angles"),
        heading=notice("Zenith angles"),
    ),
    ObservationKind.X: _coordinate(0),
    ObservationKind.Y: _coordinate(1),
    ObservationKind.Z: _coordinate(2),
    ObservationKind.DX: _part_of_vector(0),
    ObservationKind.DY: _part_of_vector(1),
    ObservationKind.DZ: _part_of_vector(2),
}
