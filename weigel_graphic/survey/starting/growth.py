"""The plan and the heights together. In a spatial network each helps the other on, so they are drawn in turns."""

from collections.abc import Mapping
from dataclasses import dataclass

from weigel_graphic.survey.network import Network, ObservationKind, Status

from .elevation import Elevation
from .links import Links
from .placement import Placement, draw_plan
from .slopes import Slopes

# Given starting coordinates that distort a line by more than this are not trusted for the first linearisation.
TOLERABLE_STRAIN = 0.02
_HOPELESS_STRAIN = 0.3


@dataclass(frozen=True)
class Outline:
    plan: Placement
    elevation: Elevation
    # By what share of its length each line disagrees with its observation.
    strains: list[float]
    # Points that were placed by taking a slope distance for horizontal.
    guessed: tuple[str, ...] = ()


def lay_out(network: Network, links: Links) -> Outline:
    slopes, given = Slopes(network), network.given_heights
    if not network.is_spatial:
        plan, strains = _best_plan(network, links, network.given_places)
        return Outline(plan, Elevation(slopes, given, {}), strains)
    outline = _in_turns(network, links, Elevation(slopes, given, {}))
    observed = _observed(network, ObservationKind.Z)
    sure = {name: z for name, z in given.items() if network.points[name].height is Status.FIXED or name in observed}
    if max(outline.strains, default=0.0) < TOLERABLE_STRAIN or len(sure) == len(given):
        return outline
    afresh = _in_turns(network, links, Elevation(slopes, sure, given))
    is_whole = len(afresh.plan.places) >= len(outline.plan.places)
    return afresh if is_whole and sum(afresh.strains) < sum(outline.strains) / 2 else outline


def _observed(network: Network, kind: ObservationKind) -> set[str]:
    return {observation.station for observation in network.observations if observation.kind is kind}


def _in_turns(network: Network, links: Links, elevation: Elevation) -> Outline:
    slopes, given = elevation.slopes, network.given_places
    wanted = {name for name, point in network.points.items() if point.plan is not Status.UNUSED}
    roughly: set[str] = set()
    while True:
        known = len(elevation.heights)
        plan, strains = _best_plan(network, Links(slopes.flattened(elevation.heights, roughly)), given)
        found = elevation.grow(plan.places) or elevation.choose_places(plan.places, plan.doubts)
        given |= found
        missing = wanted - plan.places.keys()
        if found or (missing and len(elevation.heights) > known):
            continue
        # A rough length can only help a point that has a ray to go with it.
        sighted = {name for name in missing if links.bundles_at[name] or links.bundles_to[name]}
        if fresh := sighted - roughly - elevation.doubts.keys():
            roughly |= fresh
        elif not elevation.take_a_hint():
            guessed = tuple(
                name
                for name in plan.places
                if name in roughly and any(each.kind is ObservationKind.SLOPE_DISTANCE for each in slopes.sights[name])
            )
            return Outline(plan, elevation, strains + slopes.strains(plan.places, elevation.heights), guessed)


def _best_plan(network: Network, links: Links, given: Mapping[str, complex]) -> tuple[Placement, list[float]]:
    wanted = {name: None for name, point in network.points.items() if point.plan is not Status.UNUSED}
    plan = draw_plan(links, wanted, given, {})
    strains = links.strains(plan.places)
    observed = _observed(network, ObservationKind.X)
    sure = {
        name: place for name, place in given.items() if network.points[name].plan is Status.FIXED or name in observed
    }
    if max(strains, default=0.0) < TOLERABLE_STRAIN or len(sure) == len(given):
        return plan, strains
    afresh = draw_plan(links, wanted, sure, given)
    fresh_strains = links.strains(afresh.places)
    is_better = (-len(afresh.places), sum(fresh_strains)) < (-len(plan.places), sum(strains) / 2)
    # A plan that contradicts itself too may lie near a false minimum, so it only replaces a hopeless one.
    is_safe = max(fresh_strains, default=0.0) < TOLERABLE_STRAIN or max(strains) > _HOPELESS_STRAIN
    return (afresh, fresh_strains) if is_better and is_safe else (plan, strains)
