"""From a network and the name of a method to the result."""

from dataclasses import replace

from weigel_graphic.adjustment.estimate import Solver
from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.words import notice
from weigel_graphic.survey.error_figure import error_figure
from weigel_graphic.survey.finishing import Adjusted, network_result
from weigel_graphic.survey.indirect import adjust_indirectly
from weigel_graphic.survey.network import Network, Status
from weigel_graphic.survey.phrases import listed, located
from weigel_graphic.survey.result import NetworkResult
from weigel_graphic.survey.starting import Coordinates, Prepared, prepare

from . import printed_numbers as figures
from .auxiliary_equations import equivalent_adjustment
from .bearings import Bearings
from .morpurgo import Rays
from .posing import Condition, Posing, correction_names
from .resection import nearer_start
from .settling import moved, settled_places, with_sound_guess
from .triangulation import Triangulation
from .wellisch import Leaders, by_angles, on_common_orientation, with_fixed_sights_held, with_sets_joined

_BY_RAYS = ("conditions", "reduced-conditions", "held-directions")


def adjust_by_conditions(network: Network, solve: Solver, method: str) -> NetworkResult:
    _require_angular(network, method)
    prepared = with_sound_guess(prepare(network), solve)
    taken, leaders = _as_taken(prepared, method)
    joined = with_sets_joined(taken, leaders)
    adjusted = _adjust(replace(prepared, network=joined), solve, method)
    places = adjusted.coordinates.places
    if adjusted.dof:
        corrections = adjusted.residuals * [observation.unit.size for observation in taken.observations]
        tables = figures.of_stations(prepared.network, joined, places, corrections)
        adjusted = replace(adjusted, figures=(*adjusted.figures, *tables))
    result = network_result(replace(prepared, network=taken), adjusted)
    # The lines of position are those of the sets as they were read, not of angles derived from them.
    return replace(result, error_figure=error_figure(prepared.network, places, prepared.start.places))


def _require_angular(network: Network, method: str) -> None:
    others = [observation for observation in network.observations if not observation.kind.is_angular]
    if others:
        raise InputError(
            f"the method {method} takes only directions, angles and azimuths, and this network also has"
            f" {listing([located(observation) for observation in others], 3)}; use the method indirect",
            network.source,
        )


def _as_taken(prepared: Prepared, method: str) -> tuple[Network, Leaders]:
    """The network with the observations that the method corrects, and the sets that it gives one orientation."""
    network = prepared.network
    if method == "angles":
        return by_angles(network), {}
    if method == "direction-conditions":
        return on_common_orientation(network, method)
    if method == "station-orientations":
        oriented, leaders = on_common_orientation(network, method)
        return by_angles(oriented, with_orientations=True), leaders
    if method == "held-directions":
        return with_fixed_sights_held(network, prepared.start.places), {}
    return network, {}


def _adjust(prepared: Prepared, solve: Solver, method: str) -> Adjusted:
    network, start = prepared.network, prepared.start.places
    points = [name for name, point in network.points.items() if point.plan is not Status.FIXED and name in start]
    if method == "reduced-conditions" and len(points) > 1:
        raise InputError(
            f"the method {method} is Morpurgo's for a single new point, and this network has {len(points)}"
            f" ({listing(points)}); use the method conditions",
            network.source,
        )
    names = correction_names(network, first_directions_orient=method == "station-orientations")
    posing = Posing(network, names, solve, reduced=method == "reduced-conditions")
    rays, defect = None, 0
    if len(points) == 1 and method in _BY_RAYS:
        rays = Rays(Bearings(network, start, as_rays=True), points[0])
        linearise, first = rays.linearise, nearer_start(rays, start, prepared.guess.places[points[0]])
    else:
        triangulation = Triangulation(prepared, points)
        linearise, first, defect = triangulation.linearise, prepared.guess.places, len(triangulation.datum)
    places = settled_places(network, linearise, posing, first, solve)
    linear = linearise(places)
    if rays is not None and not linear.conditions:
        linear = rays.for_orientation(places)
    if not posing.effective(linear.conditions):
        warning = notice("there is no condition to meet, so the points are computed from the observations as they are")
        return replace(adjust_indirectly(prepared, solve), method=method, warnings=(warning,))
    outcome = posing.adjust(linear, final=True)
    posing.require_met(linear, outcome)
    corrections = outcome.values[: len(names)]
    adjusted = moved(places, linear, outcome, solve, final=True)
    equivalent = equivalent_adjustment(prepared, places, solve)
    cofactors, corrected = equivalent.residual_cofactors, [not each.held for each in network.observations]
    return Adjusted(
        method=method,
        coordinates=Coordinates(adjusted, prepared.start.heights),
        residuals=corrections / posing.sizes,
        residual_cofactors=None if cofactors is None else cofactors * corrected,
        correlated_groups=equivalent.correlated_groups,
        plan_cofactors=equivalent.plan_cofactors,
        pvv=outcome.estimate.pvv or 0.0,
        dof=len(outcome.conditions) - len(linear.unknowns),
        defect=defect,
        unknown_units=outcome.unknown_units,
        remarks=_about_elimination(outcome.conditions),
        figures=(
            *figures.of_conditions(outcome, posing.unit),
            *(() if rays is None else figures.of_rays(rays, start, adjusted, corrections, posing.unit)),
        ),
    )


def _about_elimination(conditions: list[Condition]) -> tuple[str, ...]:
    names = [f"W{number}" for number, each in enumerate(conditions, 1) if each.by_elimination]
    remark = notice(
        "Not all is drawn: an elimination in floating-point arithmetic cleared the coordinates or orientations out of"
        " these conditions before the sheets solved them: {names}.",
        names=listed(names),
    )
    return (remark,) if names else ()
