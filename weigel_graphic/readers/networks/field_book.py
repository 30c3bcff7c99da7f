"""A network from typed values, whatever kind of file they stand in: their units, precisions and statuses."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.survey.network import VECTOR, Centring, Network, Observation, ObservationKind, Point, Status
from weigel_graphic.survey.phrases import named
from weigel_graphic.survey.units import Unit

from .angles import is_one_number, read_angle
from .covariances import correlated_by
from .stated_precision import StatedPrecision


@dataclass(kw_only=True, eq=False)
class FieldEntry:
    """One observation as it was typed. The fields that it shares with `Observation` mean the same."""

    kind: ObservationKind
    station: str
    target: str | None = None
    backsight: str | None = None
    # Metres, or an angle in any spelling of the book's unit.
    value: str | float
    # One of `ANGLE_UNITS`, if it is not that of the book.
    angle_unit: str | None = None
    # A zenith angle that was written as the angle above the horizon.
    from_horizon: bool = False
    precision: StatedPrecision | None = None
    # The length of the line, for a precision that depends on it. A distance is its own length.
    km: float | None = None
    direction_set: int | None = None
    held: bool = False
    instrument_height: float = 0.0
    target_height: float = 0.0
    line: int | None = None

    @property
    def ends(self) -> tuple[str, ...]:
        return tuple(end for end in (self.station, self.backsight, self.target) if end)

    @property
    def family(self) -> str:
        return self.kind.behaviour.family


@dataclass
class FieldBook:
    """Collects entries. Readings in the second face are entered as they were read; the adjustment finds them."""

    source: str
    # One of `ANGLE_UNITS`.
    angle_unit: str | None = None
    length_unit: Unit = Unit.MILLIMETRE
    # The standard deviation of weight 1.
    m0: float | None = None
    centring: Centring | None = None
    observations: list[Observation] = field(default_factory=list, init=False)
    warnings: list[str] = field(default_factory=list, init=False)
    _correlations: list[Floats] = field(default_factory=list, init=False)
    # The first observation whose precision is stated in each way: "stdev", "weight" or "neither".
    _stated: dict[str, Observation] = field(default_factory=dict, init=False)
    _with_unused_km: list[Observation] = field(default_factory=list, init=False)

    def angular_unit(self, line: int | None, own: str | None = None) -> Unit:
        if not (own or self.angle_unit):
            cause = 'the unit of the angles is not stated; put angle_unit = "degrees" or "gon" at the top'
            raise InputError(cause, self.source, line)
        return Unit.CC if (own or self.angle_unit) == "gon" else Unit.ARC_SECOND

    def add(self, *entries: FieldEntry) -> None:
        """The parts of a vector come together, since a precision in ppm depends on its whole length."""
        parts = {(each.ends, each.kind): float(each.value) for each in entries if each.kind in VECTOR}
        for entry in entries:
            if entry.kind in VECTOR:
                entry.km = max(math.hypot(*(parts.get((entry.ends, kind), 0.0) for kind in VECTOR)), 1e-3) / 1000
            self._add(entry)

    def _add(self, entry: FieldEntry) -> None:
        observation = self._observation(entry)
        km = observation.value / 1000 if entry.kind.is_distance else entry.km
        precision = entry.precision or StatedPrecision(weight=1.0)
        if entry.precision:
            self._stated.setdefault("stdev" if precision.weight is None else "weight", observation)
        elif not entry.held:
            self._stated.setdefault("neither", observation)
        if precision.needs_length and km is None:
            cause = f"the precision of {described(observation)} depends on its length, but it has no length; give it km"
            raise InputError(cause, self.source, entry.line)
        if entry.km is not None and not precision.needs_length and entry.kind not in VECTOR:
            self._with_unused_km.append(observation)
        self.observations.append(
            replace(observation, stdev=precision.stdev(observation.unit, self.m0 or 1.0, km or 0.0))
        )

    def add_correlated(self, parts: Sequence[FieldEntry], covariances: Floats) -> None:
        """The covariances count in the square of `length_unit`."""
        observations = [self._observation(part) for part in parts]
        self._stated.setdefault("stdev", observations[0])
        try:
            self.observations += correlated_by(covariances, observations, self._correlations)
        except ValueError as error:
            raise InputError(f"the covariance {error}", self.source, parts[0].line) from None

    def _observation(self, entry: FieldEntry) -> Observation:
        """Without its standard deviation."""
        is_angle, angle_unit = entry.kind.is_any_angle, entry.angle_unit or self.angle_unit
        unit = self.angular_unit(entry.line, angle_unit) if is_angle else self.length_unit
        try:
            value = read_angle(entry.value, angle_unit or "") if is_angle else float(entry.value)
        except ValueError as error:
            raise InputError(str(error), self.source, entry.line) from None
        if entry.from_horizon:
            value = math.pi / 2 - value
        is_decimal = is_angle and angle_unit == "degrees" and is_one_number(entry.value)
        observation = Observation(
            kind=entry.kind,
            station=entry.station,
            backsight=entry.backsight,
            target=entry.target,
            value=value,
            stdev=math.nan,
            unit=unit,
            direction_set=entry.direction_set if entry.kind is ObservationKind.DIRECTION else None,
            held=entry.held,
            instrument_height=entry.instrument_height,
            target_height=entry.target_height,
            decimal_degrees=is_decimal and not entry.from_horizon,
            km=entry.km,
            line=entry.line,
        )
        if entry.kind.is_distance and value < 1e-15:
            raise InputError(f"{described(observation)} must be positive", self.source, entry.line)
        if entry.kind is ObservationKind.ZENITH_ANGLE and value < 0:
            cause = f"{described(observation)} is negative; it counts down from the zenith, not up from the horizon"
            raise InputError(cause, self.source, entry.line)
        return observation

    def network(self, points: Mapping[str, Point]) -> Network:
        """In the default frame. The points may ask for coordinates that no observation concerns."""
        return Network(
            points=_with_statuses(dict(points), self.observations),
            observations=tuple(self.observations),
            correlations=tuple(self._correlations),
            centring=self.centring,
            m0_apriori=self.m0 or 1.0,
            relative_weights="stdev" not in self._stated and self.m0 is None,
            source=self.source,
            warnings=(*self._check_precision(), *self._about_unused_values(), *self.warnings),
        )

    def _check_precision(self) -> list[str]:
        """Refuse precisions that cannot be compared with each other. Returns the warnings."""
        if self.centring and "stdev" not in self._stated and self.m0 is None:
            raise InputError("centring errors need standard deviations, or m0 beside the weights", self.source)
        if first := self._stated.get("neither"):
            if len(self._stated) > 1 or len({observation.unit for observation in self.observations}) > 1:
                remedy = "give it stdev or weight, or a default in [stdev] or [weights]"
                raise InputError(f"{described(first)} has no standard deviation; {remedy}", self.source, first.line)
            return [notice("no standard deviations or weights are given, so every observation has weight 1")]
        if len(self._stated) > 1 and self.m0 is None:
            first = self._stated["weight"]
            raise InputError(
                f"{described(first)} has a weight while others have standard deviations;"
                " put m0, the standard deviation of weight 1, at the top",
                self.source,
                first.line,
            )
        return []

    def _about_unused_values(self) -> Iterator[str]:
        if self._with_unused_km:
            yield notice(
                "km is not used for {observations}, whose precision does not depend on the length; to make it"
                ' count, state the standard deviation as "2 mm/sqrt(km)" or the weight as "1/length"',
                observations=named(self._with_unused_km, 3),
            )
        if self.centring and all(each.kind.is_height or each.target is None for each in self.observations):
            yield notice("the centring errors are not used: they change no height and no observed coordinate")


def new_point(name: str, line: int | None = None) -> Point:
    """One that is to be adjusted, and has no starting coordinates."""
    return Point(name, plan=Status.ADJUSTED, height=Status.ADJUSTED, line=line)


def described(observation: Observation | FieldEntry) -> str:
    if observation.target is None:
        return f"point {observation.station}"
    return f"the {observation.kind} from {observation.station} to {observation.target}"


def _with_statuses(points: dict[str, Point], observations: list[Observation]) -> dict[str, Point]:
    # A network with no coordinates at all is free, and all its points share the datum.
    if all(point.x is None for point in points.values()):
        points = {name: replace(point, plan=Status.DATUM) for name, point in points.items()}
    if all(point.z is None for point in points.values()):
        points = {name: replace(point, height=Status.DATUM) for name, point in points.items()}
    # A point that is only levelled has no position to find, and one that is not levelled has no height to find.
    levelled = {end for observation in observations if observation.kind.needs_height for end in observation.ends}
    sighted = {end for observation in observations if not observation.kind.is_height for end in observation.ends}
    for name in (levelled ^ sighted) & points.keys():
        point = points[name]
        if name in levelled and point.plan.is_unknown:
            points[name] = replace(point, plan=Status.UNUSED)
        if name in sighted and point.height.is_unknown:
            points[name] = replace(point, height=Status.UNUSED)
    return points
