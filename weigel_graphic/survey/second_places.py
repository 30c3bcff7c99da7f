"""Where a point's lines of position nearly touch, they meet twice, and rough starts may choose the wrong place.

A level slope distance, for one, fits a point a little above the instrument as well as one a little below it.
"""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from weigel_graphic.adjustment.estimate import Solver
from weigel_graphic.base.errors import NoSolutionError
from weigel_graphic.base.words import notice

from .finishing import Adjusted
from .network import Network
from .phrases import decimal
from .rival_fit import trial_fit
from .starting import Coordinates, Prepared

# A point is tried from other starts if its standard deviation is this many times that of its best sight.
_WEAK = 25
# Those starts lie this share of its longest sight away, on either side.
_ASIDE = 0.05
# A second place may fit worse by this many variances. It must be this many metres away.
_AS_GOOD, _DISTINCT = 9.0, 0.005
# Each trial costs an adjustment. In a large network, errors that merely add up would pass for weakness.
_MOST_TRIED, _MOST_POINTS, _MOST_STEPS = 3, 100, 20


def about_second_places(prepared: Prepared, adjusted: Adjusted, solve: Solver) -> Iterator[str]:
    network = prepared.network
    if len(network.points) > _MOST_POINTS:
        return
    for name, shift, lift in _weakest_points(network, adjusted)[:_MOST_TRIED]:
        found = adjusted.coordinates
        for side in (1, -1):
            places = {**found.places, name: found.places[name] + side * shift}
            heights = {**found.heights, name: found.heights[name] + side * lift} if lift else found.heights
            other = _settled(replace(prepared, guess=Coordinates(places, heights)), adjusted, solve)
            if other and (warning := _warning(name, network, found, other)):
                yield warning
                break


def _weakest_points(network: Network, adjusted: Adjusted) -> list[tuple[str, complex, float]]:
    """Each with a step in its weakest direction: in the plan, or upwards."""
    places = adjusted.coordinates.places
    finest: dict[str, float] = defaultdict(lambda: math.inf)
    longest: dict[str, float] = defaultdict(float)
    for each in network.observations:
        if each.held:
            continue
        for target in each.sighted:
            length = abs(places[target] - places[each.station])
            for end in (each.station, target):
                finest[end] = min(finest[end], each.stdev * (length if each.kind.is_any_angle else 1))
                longest[end] = max(longest[end], length)
    weak = []
    for name, length in longest.items():
        xx, xy, yy = adjusted.plan_cofactors.get(name, (0.0, 0.0, 0.0))
        zz = adjusted.height_cofactors.get(name, 0.0) if network.is_spatial else 0.0
        angle = math.atan2(2 * xy, xx - yy) / 2
        stdev, step = network.m0_apriori * math.sqrt(max(xx + yy, zz, 0.0)), cmath.rect(_ASIDE * length, angle)
        if stdev > _WEAK * finest[name] > 0:
            steps = (0j, abs(step)) if zz > xx + yy else (network.frame.to_plan(step.real, step.imag), 0.0)
            weak.append((stdev / finest[name], (name, *steps)))
    return [point for _, point in sorted(weak, key=lambda each: -each[0])]


def _settled(prepared: Prepared, adjusted: Adjusted, solve: Solver) -> Coordinates | None:
    """Where the iteration ends from this guess, if that fits about as well as the result."""
    try:
        pvv, coordinates = trial_fit(prepared.equations(solve), solve, _MOST_STEPS)
    except NoSolutionError:
        return None
    network, variance = prepared.network, adjusted.pvv / max(adjusted.dof, 1)
    variance = variance if network.relative_weights else max(variance, network.m0_apriori**2)
    return coordinates if pvv <= adjusted.pvv + _AS_GOOD * variance + 1e-9 else None


def _warning(name: str, network: Network, found: Coordinates, other: Coordinates) -> str | None:
    rise = other.heights.get(name, 0.0) - found.heights.get(name, 0.0)
    apart = math.hypot(abs(other.places[name] - found.places[name]), rise)
    if apart < _DISTINCT:
        return None
    place = "x = {:.3f}, y = {:.3f}".format(*network.frame.from_plan(other.places[name]))
    return notice(
        "the observations also fit point {name} at {place}, which is {distance} from the result. Only its start chose"
        " between the two; add an observation that tells them apart",
        name=name,
        place=place + (f", z = {other.heights[name]:.3f}" if name in other.heights else ""),
        distance=decimal(f"{apart:.3f} m"),
    )
