"""An adjusted network as plain data for reports and plans. Lengths are metres and angles are radians."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from .closures import Closure, closures_of
from .network import CoordinateSystem, Network, Observation, Status
from .units import TURN, Unit

# With less redundancy than this, a blunder of 60 standard deviations can pass the test.
HARDLY_CHECKED = 0.002
_LONGEST_TITLE = 16


@dataclass(frozen=True)
class Place:
    """A place in the plan, whatever the file's axes."""

    north: float
    east: float

    @classmethod
    def of(cls, place: complex) -> "Place":
        return cls(place.real, place.imag)


@dataclass(frozen=True)
class Ellipse:
    """The standard error ellipse: its semi-axes, and the clockwise bearing of the major one from north."""

    major: float
    minor: float
    bearing: float


@dataclass(frozen=True, kw_only=True)
class PointResult:
    """Coordinates are in the file's own axes. Fixed ones have no standard deviation; what took no part is None."""

    id: str
    plan: Status
    height: Status
    x: float | None = None
    y: float | None = None
    z: float | None = None
    sx: float | None = None
    sy: float | None = None
    sz: float | None = None
    start_x: float | None = None
    start_y: float | None = None
    place: Place | None = None
    ellipse: Ellipse | None = None

    @property
    def status(self) -> Status:
        """One status for the whole point: it is adjusted if any coordinate is."""
        if self.plan is Status.UNUSED or (self.height.is_unknown and not self.plan.is_unknown):
            return self.height
        return self.plan

    @property
    def mean_error(self) -> float | None:
        """The mean error of position M."""
        return None if self.sx is None or self.sy is None else math.hypot(self.sx, self.sy)


@dataclass(frozen=True, kw_only=True)
class ObservationResult:
    observation: Observation
    # Adjusted minus observed, in `unit`.
    residual: float
    # The residual over its own standard deviation; None where no other observation checks this one.
    standardised: float | None = None
    # The share of an error in this observation that shows in its residual.
    redundancy: float | None = None
    # If this observation alone were wrong, by how much it would be too large, in `unit`. None where nothing checks it.
    blunder: float | None = None
    # The smallest blunder that would make it a suspect, whatever its sign, in `unit`.
    detectable: float | None = None
    suspect: bool = False

    @property
    def label(self) -> str:
        return self.observation.label

    @property
    def ends(self) -> tuple[str, ...]:
        return self.observation.ends

    @property
    def unit(self) -> str:
        return self.observation.unit.symbol

    @property
    def value(self) -> float:
        return self.observation.value

    @property
    def stdev(self) -> float:
        """The standard deviation that gave the weight, in `unit`, with any centring errors."""
        return self.observation.stdev / self.observation.unit.size

    @property
    def is_checked(self) -> bool:
        """Whether the other observations would show a blunder of ordinary size in this one."""
        return self.redundancy is not None and self.redundancy > HARDLY_CHECKED

    @property
    def adjusted(self) -> float:
        value = self.value + self.residual * self.observation.unit.size
        return value % TURN if self.observation.kind.is_angular and self.value >= 0 else value

    @property
    def written(self) -> str:
        """The observed value with its unit, as a surveyor writes it."""
        return self.observation.unit.written(self.value)


@dataclass(frozen=True)
class VarianceTest:
    """The a posteriori m0 over the a priori one, and the interval in which that ratio is expected."""

    ratio: float
    lower: float
    upper: float
    confidence: float

    @property
    def passed(self) -> bool:
        return self.lower <= self.ratio <= self.upper

    @property
    def too_large(self) -> bool:
        return self.ratio > self.upper


@dataclass(frozen=True)
class ReportedNumber:
    """A further number that a method wants reported."""

    label: str
    value: float
    unit: str = ""


class StartingValue(NamedTuple):
    """The value from which an unknown counts, in metres or radians, and the unknown itself in `unit`."""

    unknown: str
    value: float
    correction: float
    unit: Unit


class Leg(NamedTuple):
    """Of a traverse, between the adjusted points. The bearing counts as the file's azimuths do."""

    start: str
    end: str
    bearing: float
    length: float


@dataclass(frozen=True)
class Ray:
    """A straight line of position: it leaves `origin` at a clockwise bearing from north."""

    label: str
    origin: Place
    bearing: float


@dataclass(frozen=True)
class Arc:
    """A circular line of position: of a distance, or of an angle measured at the new point."""

    label: str
    centre: Place
    radius: float


@dataclass(frozen=True)
class ErrorFigure:
    """Where each observation, taken alone, puts a single new point."""

    point: str
    start: Place
    lines: tuple[Ray | Arc, ...]


@dataclass(frozen=True, kw_only=True)
class NetworkResult:
    method: str
    # As it was adjusted, without what was left out.
    network: Network = field(compare=False, repr=False)
    warnings: tuple[str, ...] = ()
    points: Mapping[str, PointResult]
    observations: tuple[ObservationResult, ...]
    pvv: float
    dof: int
    defect: int = 0
    # None where the file gives weights alone.
    m0_apriori: float | None
    # None without redundancy.
    m0: float | None
    test: VarianceTest | None = None
    # Which m0 scales the precision: "apriori", "aposteriori", or None if neither is known.
    scaled_by: str | None
    # An observation is suspect when its standardised residual exceeds this.
    suspect_limit: float | None = None
    # The unit in which the equations count each unknown.
    unknown_units: Mapping[str, str] = field(default_factory=dict)
    # Only where the unknowns are coordinates and orientations.
    approximations: tuple[StartingValue, ...] = ()
    # How the result was come by, where that needs saying.
    remarks: tuple[str, ...] = ()
    figures: tuple[ReportedNumber, ...] = ()
    error_figure: ErrorFigure | None = None
    # The suspects were found by leaving them out, not by their residuals.
    blunder_named: bool = False
    # There is so little redundancy that only a residual that holds nearly all of [pvv] reaches `suspect_limit`.
    test_is_weak: bool = False
    # The rows of `observations` in which one blunder would best explain the residuals. They cannot be told apart.
    likeliest_rows: tuple[int, ...] = ()

    @property
    def title(self) -> str:
        return self.network.title

    @property
    def frame(self) -> CoordinateSystem:
        return self.network.frame

    @property
    def is_spatial(self) -> bool:
        return self.network.is_spatial

    @property
    def input_name(self) -> str:
        """Without its folder."""
        return os.path.basename(self.network.source or "")

    @cached_property
    def closures(self) -> list[Closure]:
        return closures_of(self.network)

    def legs(self, traverse: Closure) -> list[Leg]:
        places = [self.points[name].place or Place(0.0, 0.0) for name in traverse.points]
        lines = [complex(end.north - start.north, end.east - start.east) for start, end in pairwise(places)]
        return [
            Leg(*ends, self.frame.azimuth(line) % TURN, abs(line))
            for ends, line in zip(pairwise(traverse.points), lines, strict=True)
        ]

    def title_of(self, axis: str) -> str:
        """What the input calls x, y or z."""
        return self.network.coordinate_titles.get(axis, axis)[:_LONGEST_TITLE]

    @property
    def angle_unit(self) -> Unit:
        return Unit.CC if any(each.unit is Unit.CC for each in self.network.observations) else Unit.ARC_SECOND

    @property
    def confidence_factor(self) -> float:
        """By how much a standard ellipse must grow to hold the true point with the network's confidence."""
        risk = 1 - self.network.confidence
        if self.scaled_by == "aposteriori":
            # The root of twice Fisher's quantile for 2 and dof degrees of freedom.
            return math.sqrt(self.dof * (risk ** (-2 / self.dof) - 1))
        return math.sqrt(-2 * math.log(risk))

    @property
    def likeliest(self) -> list[ObservationResult]:
        return [self.observations[row] for row in self.likeliest_rows]

    @property
    def suspects(self) -> list[ObservationResult]:
        """The suspect observations, worst first."""
        flagged = (observation for observation in self.observations if observation.suspect)
        return sorted(flagged, key=lambda observation: -abs(observation.standardised or 0.0))
