"""From adjusted coordinates and residuals to the result, whichever method found them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import notice

from .error_figure import error_figure
from .network import CoordinateSystem, Network, Point, Status
from .phrases import decimal, listed, located, named
from .result import Ellipse, NetworkResult, Place, PointResult, ReportedNumber, StartingValue
from .starting import Coordinates, Prepared
from .statistics import CorrelatedGroup, Statistics
from .telescope_faces import doubtful_faces

# A point whose a priori standard deviation exceeds this many metres is barely determined.
_VAGUE = 10.0
# A start that is off by this share of the point's longest sight suggests a slip, unless it is under so many metres.
_FAR_OFF, _LEAST_SHIFT = 0.25, 0.1
_EARTH_RADIUS = 6_371_000.0
# Less than this many metres is not worth a warning, however fine the instrument.
_NEGLIGIBLE = 0.001


@dataclass(frozen=True, kw_only=True)
class Adjusted:
    """What a method has found. Weight coefficients of coordinates are in m², along the file's own axes."""

    method: str
    coordinates: Coordinates
    # For each observation of the screened network, in its unit.
    residuals: Floats
    residual_cofactors: Floats | None = None
    correlated_groups: Sequence[CorrelatedGroup] = ()
    # Qxx, Qxy and Qyy of each new position, and Qzz of each new height.
    plan_cofactors: Mapping[str, Sequence[float]] = field(default_factory=dict)
    height_cofactors: Mapping[str, float] = field(default_factory=dict)
    pvv: float
    dof: int
    defect: int = 0
    unknown_units: Mapping[str, str] = field(default_factory=dict)
    approximations: tuple[StartingValue, ...] = ()
    remarks: tuple[str, ...] = ()
    figures: tuple[ReportedNumber, ...] = ()
    warnings: tuple[str, ...] = ()


def network_result(prepared: Prepared, adjusted: Adjusted) -> NetworkResult:
    network = prepared.network
    statistics = Statistics(network, adjusted.pvv, adjusted.dof)
    judged = statistics.judge(adjusted.residuals, adjusted.residual_cofactors, adjusted.correlated_groups)
    scale = 0.0 if statistics.scale is None and network.zero_without_redundancy else statistics.scale
    result = NetworkResult(
        method=adjusted.method,
        network=network,
        points={
            name: _point(point, prepared, adjusted, scale) for name, point in network.points.items() if point.takes_part
        },
        pvv=adjusted.pvv,
        dof=adjusted.dof,
        defect=adjusted.defect,
        m0_apriori=None if network.relative_weights else network.m0_apriori,
        m0=statistics.m0,
        test=statistics.test,
        scaled_by=statistics.scaled_by,
        unknown_units=adjusted.unknown_units,
        approximations=adjusted.approximations,
        remarks=adjusted.remarks,
        figures=adjusted.figures,
        error_figure=error_figure(network, adjusted.coordinates.places, prepared.start.places),
        **vars(judged),
    )
    warnings = (
        *_about_points(network, adjusted),
        *_about_observations(network, result),
        *_about_curvature(network, adjusted.coordinates),
    )
    return replace(result, warnings=(*network.warnings, *adjusted.warnings, *warnings))


def _point(point: Point, prepared: Prepared, adjusted: Adjusted, m0: float | None) -> PointResult:
    name, frame = point.id, prepared.network.frame
    found: dict[str, Any] = {}
    if point.plan is not Status.UNUSED:
        place = adjusted.coordinates.places[name]
        (x, y), (start_x, start_y) = frame.from_plan(place), frame.from_plan(prepared.start.places[name])
        found.update(x=x, y=y, start_x=start_x, start_y=start_y, place=Place.of(place))
    if point.height is not Status.UNUSED:
        found.update(z=adjusted.coordinates.heights[name])
    if m0 is not None and name in adjusted.plan_cofactors:
        xx, xy, yy = (m0 * m0 * cofactor for cofactor in adjusted.plan_cofactors[name])
        found.update(sx=_root(xx), sy=_root(yy), ellipse=_ellipse(xx, xy, yy, frame))
    if m0 is not None and name in adjusted.height_cofactors:
        found.update(sz=m0 * _root(adjusted.height_cofactors[name]))
    return PointResult(id=name, plan=point.plan, height=point.height, **found)


def _root(variance: float) -> float:
    """The datum can leave a variance of zero, which rounding turns negative."""
    return math.sqrt(max(variance, 0.0))


def _ellipse(xx: float, xy: float, yy: float, frame: CoordinateSystem) -> Ellipse:
    mean, spread = (xx + yy) / 2, math.hypot((xx - yy) / 2, xy)
    from_x = math.atan2(2 * xy, xx - yy) / 2
    axis = frame.to_plan(math.cos(from_x), math.sin(from_x))
    return Ellipse(_root(mean + spread), _root(mean - spread), math.atan2(axis.imag, axis.real) % math.pi)


def _longest_sights(network: Network, places: Mapping[str, complex], names: set[str]) -> dict[str, float]:
    longest: dict[str, float] = {}
    for each in network.observations:
        for other in () if names.isdisjoint(each.ends) else each.sighted:
            length = each.value if each.kind.is_distance else abs(places[other] - places[each.station])
            for end in (each.station, other):
                longest[end] = max(longest.get(end, 0.0), length)
    return {name: length for name, length in longest.items() if name in names}


def _about_points(network: Network, adjusted: Adjusted) -> Iterator[str]:
    places = adjusted.coordinates.places
    shifts = {name: abs(places[name] - place) for name, place in network.given_places.items()}
    longest = _longest_sights(network, places, {name for name, shift in shifts.items() if shift > _LEAST_SHIFT})
    far = [
        notice("{what} by {size}", what=name, size=decimal(f"{shifts[name]:.1f} m"))
        for name, length in longest.items()
        if shifts[name] > _FAR_OFF * length
    ]
    spreads = {name: xx + yy for name, (xx, _, yy) in adjusted.plan_cofactors.items()}
    spreads |= {name: spreads.get(name, 0.0) + zz for name, zz in adjusted.height_cofactors.items()}
    vague = [
        name
        for name, spread in spreads.items()
        if network.m0_apriori * _root(spread) > _VAGUE and not network.relative_weights
    ]
    datum = [name for name, point in network.points.items() if Status.DATUM in (point.plan, point.height)]
    if far:
        yield notice(
            "points moved far from their starting coordinates ({shifts}); check those and the axes", shifts=listed(far)
        )
    if vague:
        yield notice(
            "the observations barely determine {names}: the mean error exceeds {limit} m",
            names=listed(vague),
            limit=round(_VAGUE),
        )
    if datum and not adjusted.defect:
        yield notice(
            "the network is not free, so the datum points {names} are adjusted like any other", names=listed(datum)
        )


def _about_observations(network: Network, result: NetworkResult) -> Iterator[str]:
    if result.m0 is None:
        loss = "" if result.scaled_by else notice(", and there are no standard deviations")
        if loss and network.zero_without_redundancy:
            loss = notice(
                '{loss}: they are written as 0, as gama-local does; sigma-act="apriori" gives real ones', loss=loss
            )
        yield notice("no observation is redundant, so nothing checks the result{loss}", loss=loss)
    for each in result.observations:
        if each.observation.held and not abs(each.residual) < 0.1:
            yield notice(
                "{observation} is held, but its fixed points contradict it by {size}",
                observation=located(each.observation),
                size=decimal(f"{each.residual:+.1f} {each.unit}"),
            )
    doubtful = [result.observations[row] for row in sorted(doubtful_faces(network))]
    if readings := named([each.observation for each in doubtful if not each.is_checked]):
        yield notice(
            "nothing checks {readings}, whose zenith angles are of the second face; the directions are used as they"
            " are written, so take half a turn off any that is of the second face too",
            readings=readings,
        )


def _about_curvature(network: Network, coordinates: Coordinates) -> Iterator[str]:
    """A warning if the earth's curvature changes any sight by more than its standard deviation."""
    affected = []
    for sight in network.observations:
        if sight.kind.is_sloped:
            station, target = sight.ends
            across = abs(coordinates.places[target] - coordinates.places[station])
            # The level surface falls away from the station's horizon by this much.
            drop = across**2 / (2 * _EARTH_RADIUS)
            if sight.kind.is_any_angle:
                effect, stdev = drop, sight.stdev * across
            else:
                rise = coordinates.heights[target] - coordinates.heights[station]
                effect, stdev = drop * abs(rise) / sight.value, sight.stdev
            if effect > max(stdev, _NEGLIGIBLE):
                affected.append((effect, across, sight))
    if affected:
        effect, across, sight = max(affected, key=lambda each: each[0])
        yield notice(
            "the frame is Cartesian and leaves out the earth's curvature, which exceeds the standard deviation of"
            " {count} of the sights: it comes to {effect} mm over the {length} m of the {sight}. Reduce them for"
            " curvature and refraction, unless that is done",
            count=len(affected),
            effect=round(1000 * effect),
            length=round(across),
            sight=located(sight),
        )
