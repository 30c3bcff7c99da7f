"""All that comes before the first equation: screening, and starting coordinates for every point."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.survey.network import Network, ObservationKind, Status
from weigel_graphic.survey.screening import leave_out, screen, warned

from .danger import danger_circles
from .links import Links
from .placement import ASSUMED_SIDE, Placement, draw_plan

# Given starting coordinates that distort a line by more than this are not trusted for the first linearisation.
TOLERABLE_STRAIN = 0.02
_HOPELESS_STRAIN = 0.3


@dataclass(frozen=True)
class Coordinates:
    places: Mapping[str, complex]
    heights: Mapping[str, float]


@dataclass(frozen=True)
class Prepared:
    # Screened, with every warning so far.
    network: Network
    # The file's coordinates, and computed ones where it has none. Corrections count from here.
    start: Coordinates
    # Where to linearise first. It differs from `start` where the file's coordinates are far off.
    guess: Coordinates
    # The mean share of its length by which a line of the guess disagrees with its observation.
    strain: float


_prepared: WeakKeyDictionary[Network, Prepared] = WeakKeyDictionary()


def prepare(network: Network) -> Prepared:
    """The work is done once for each network, however many solvers adjust it."""
    if network not in _prepared:
        _prepared[network] = _prepare(screen(network))
    return _prepared[network]


def _prepare(network: Network) -> Prepared:
    links = Links(network)
    reasons, warnings = danger_circles(network, links)
    if reasons:
        return _prepare(leave_out(network, reasons))
    wanted = {name: None for name, point in network.points.items() if point.plan is not Status.UNUSED}
    given = {name: network.place(name) for name in wanted if network.points[name].x is not None}
    plan, strains = _best_plan(network, links, wanted, given)
    reasons = {name: _why_unplaced(network, plan, name) for name in wanted if name not in plan.places}
    if reasons:
        return _prepare(leave_out(network, reasons))
    _require_distinct(network, plan.places)
    heights, assumed_heights = _heights(network)
    warnings += _assumptions(network, plan.assumed, assumed_heights)
    return Prepared(
        warned(network, warnings),
        Coordinates(plan.places | given, heights),
        Coordinates(plan.places, heights),
        sum(strains) / max(len(strains), 1),
    )


def _best_plan(
    network: Network, links: Links, wanted: Mapping[str, None], given: Mapping[str, complex]
) -> tuple[Placement, list[float]]:
    plan = draw_plan(links, wanted, given, {})
    strains = links.strains(plan.places)
    observed = {observation.station for observation in network.observations if observation.kind is ObservationKind.X}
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


def _why_unplaced(network: Network, plan: Placement, name: str) -> str:
    if name not in plan.doubts:
        return "cannot be placed from its observations (it needs more of them, or starting coordinates)"
    first, second = ("x = {:.2f}, y = {:.2f}".format(*network.frame.from_plan(place)) for place in plan.doubts[name])
    return f"is ambiguous: it fits both {first} and {second} (give it starting coordinates near the right one)"


def _require_distinct(network: Network, places: Mapping[str, complex]) -> None:
    for observation in network.observations:
        station = observation.station
        for other in () if observation.kind.is_height else observation.ends[1:]:
            if abs(places[other] - places[station]) < 1e-6:
                raise InputError(
                    f"points {station} and {other} are at the same place, so the {observation.label} has no direction",
                    network.source,
                    observation.line,
                )


def _heights(network: Network) -> tuple[dict[str, float], list[str]]:
    """Heights carried along the levelling lines, and the points whose height had to be assumed as zero."""
    steps: dict[str, list[tuple[str, float]]] = defaultdict(list)
    for observation in network.observations:
        if observation.kind is ObservationKind.HEIGHT_DIFFERENCE and observation.target is not None:
            steps[observation.station].append((observation.target, observation.value))
            steps[observation.target].append((observation.station, -observation.value))
    wanted = [point for point in network.points.values() if point.height is not Status.UNUSED]
    heights = {point.id: point.z for point in wanted if point.z is not None}

    def carry(reached: list[str]) -> None:
        for name in reached:
            for other, rise in steps[name]:
                if other not in heights:
                    heights[other] = heights[name] + rise
                    reached.append(other)

    carry(list(heights))
    assumed = []
    for point in wanted:
        if point.id not in heights:
            heights[point.id] = 0.0
            assumed.append(point.id)
            carry([point.id])
    return heights, assumed


def _assumptions(network: Network, places: list[str], heights: list[str]) -> list[str]:
    warnings = []
    if places:
        has_scale = any(observation.kind is ObservationKind.DISTANCE for observation in network.observations)
        scale = "" if has_scale else f", with one side taken as {ASSUMED_SIDE:g} m"
        warnings.append(
            f"too few coordinates are given to place {listing(places)}: they lie in an assumed frame{scale}"
        )
    if heights:
        warnings.append(f"no height is given: heights count from a start of 0 at {listing(heights)}")
    return warnings
