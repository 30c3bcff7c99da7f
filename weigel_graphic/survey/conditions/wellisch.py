"""What each of Wellisch's methods takes to be the observations. Their conditions are then found in the same way."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.words import notice
from weigel_graphic.survey.closures.sums import Sum, mean
from weigel_graphic.survey.graph import spanning_forest
from weigel_graphic.survey.network import Network, Observation, ObservationKind, Status
from weigel_graphic.survey.phrases import decimal, listed, method_name
from weigel_graphic.survey.screening import warned
from weigel_graphic.survey.units import DEGREE, TURN, signed

from .bearings import Places

# A direction and its reverse that differ from half a turn by more than this were not read on a common orientation.
_ORIENTED = 0.1 * DEGREE

# For each set, the one whose orientation it shares.
Leaders = Mapping[int | None, int | None]


def in_turn(directions: Sequence[Observation]) -> list[Observation]:
    """The directions of a set round the horizon, starting after its widest gap. Repeated sights are averaged."""
    by_target = defaultdict(list)
    for direction in directions:
        by_target[direction.target].append(direction)
    ordered = sorted(map(_averaged, by_target.values()), key=lambda direction: direction.value % TURN)
    first = max(range(len(ordered)), key=lambda place: (ordered[place].value - ordered[place - 1].value) % TURN)
    return ordered[first:] + ordered[:first]


def _mean(angles: Sequence[float], observations: Sequence[Observation]) -> float:
    readings = [Sum.of(0, each, angle) for each, angle in zip(observations, angles, strict=True)]
    return mean(readings, are_angles=True).value


def _averaged(readings: list[Observation]) -> Observation:
    if len(readings) == 1:
        return readings[0]
    return replace(
        readings[0],
        value=_mean([reading.value for reading in readings], readings),
        stdev=sum(reading.stdev**-2 for reading in readings) ** -0.5,
        held=any(reading.held for reading in readings),
    )


def angles_between(directions: Sequence[Observation]) -> list[Observation]:
    """The angles between neighbouring directions of a set."""
    ordered = in_turn(directions)
    return [
        replace(
            fore,
            kind=ObservationKind.ANGLE,
            backsight=back.target,
            value=(fore.value - back.value) % TURN,
            stdev=math.hypot(*(sight.stdev for sight in (back, fore) if not sight.held)) or fore.stdev,
            held=back.held and fore.held,
            direction_set=None,
        )
        for back, fore in pairwise(ordered)
    ]


def by_angles(network: Network, *, with_orientations: bool = False) -> Network:
    """Method I: the angles between neighbouring directions, taken as independent.

    With orientations, the first direction of each set is kept beside its angles, with the weight of an angle.
    """
    sets = network.direction_sets()
    if all(observation.kind is ObservationKind.AZIMUTH for observation in network.observations):
        raise InputError(
            "this method corrects angles, and the network has neither angles nor sets of directions;"
            " use the method conditions",
            network.source,
        )
    if not sets:
        return network
    if correlated := [direction.label for set_ in sets.values() for direction in set_ if direction.correlated]:
        raise InputError(
            f"this method takes the angles of a set as independent, so it cannot use the correlations of"
            f" {listing(correlated, 3)}; use the method conditions",
            network.source,
        )
    firsts = [in_turn(directions)[0] for directions in sets.values()] if with_orientations else []
    observations = (
        *(replace(first, stdev=first.stdev * math.sqrt(2)) for first in firsts),
        *(angle for directions in sets.values() for angle in angles_between(directions)),
        *(observation for observation in network.observations if observation.kind is not ObservationKind.DIRECTION),
    )
    warnings = [
        notice(
            "repeated sights in the set at {name} are averaged before its angles are formed", name=directions[0].station
        )
        for directions in sets.values()
        if len({direction.target for direction in directions}) < len(directions)
    ]
    # The unit of weight passes from a direction to the angle between two such, as in Wellisch's sums.
    m0_apriori = network.m0_apriori * math.sqrt(2)
    return warned(replace(network, observations=observations, m0_apriori=m0_apriori), warnings)


def on_common_orientation(network: Network, method: str) -> tuple[Network, Leaders]:
    """Method III: sets that sight each other share one orientation, so a direction and its reverse must agree."""
    sets = network.direction_sets()
    pairs = _reciprocal_pairs(network, ObservationKind.DIRECTION)
    if not pairs and not _reciprocal_pairs(network, ObservationKind.AZIMUTH):
        raise InputError(
            f"the method {method} compares each direction with its reverse, and no line here has a direction"
            " from both ends; use the method conditions",
            network.source,
        )
    gaps = [signed(back.value - out.value - math.pi - network.convergence(*out.ends)) for out, back in pairs]
    forest = spanning_forest([(out.direction_set, back.direction_set) for out, back in pairs], sets)
    unoriented = {
        forest[out.direction_set][0] for (out, _), gap in zip(pairs, gaps, strict=True) if abs(gap) > _ORIENTED
    }
    turns = {
        number: -sum(sign * gaps[pair] for pair, sign in forest[number][1].items())
        for number in sets
        if forest[number][0] in unoriented
    }
    observations = tuple(
        replace(each, value=(each.value + turns[each.direction_set]) % TURN) if each.direction_set in turns else each
        for each in network.observations
    )
    warnings = []
    if turns:
        used = sorted({pair for number in turns for pair in forest[number][1]})
        warnings.append(
            notice(
                "the sets were not read on a common orientation, so they are first turned to agree along {lines};"
                " the result of {method} depends a little on that choice, and its m0 comes out too small",
                lines=listed(["–".join(pairs[pair][0].ends) for pair in used]),
                method=method_name(method),
            )
        )
    paired = {direction.direction_set for pair in pairs for direction in pair}
    if alone := [directions[0].station for number, directions in sets.items() if number not in paired]:
        warnings.append(
            notice(
                "no direction at {names} has a reverse, so each such set keeps its own orientation", names=listed(alone)
            )
        )
    leaders = {number: leader for leader in sets for number in sets if forest[number][0] == leader}
    return warned(replace(network, observations=observations), warnings), leaders


def with_sets_joined(network: Network, leaders: Leaders) -> Network:
    """Sets with a common orientation are one set to the adjustment."""
    observations = (
        replace(each, direction_set=leaders.get(each.direction_set, each.direction_set))
        for each in network.observations
    )
    return replace(network, observations=tuple(observations))


def _reciprocal_pairs(network: Network, kind: ObservationKind) -> list[tuple[Observation, Observation]]:
    seen: dict[tuple[str, ...], list[Observation]] = defaultdict(list)
    pairs = []
    for direction in network.observations:
        if direction.kind is kind:
            pairs += [(earlier, direction) for earlier in seen[direction.ends[::-1]]]
            seen[direction.ends].append(direction)
    return pairs


def with_fixed_sights_held(network: Network, places: Places) -> Network:
    """The directions between fixed points orient their sets beforehand, and get no correction."""
    fixed = {name for name, point in network.points.items() if point.plan is Status.FIXED}
    held: dict[int, Observation | None] = {}
    warnings = []
    for directions in network.direction_sets().values():
        sights = [direction for direction in directions if fixed.issuperset(direction.ends)]
        if not sights:
            continue
        bearings = [network.frame.azimuth(places[sight.ends[1]] - places[sight.station]) for sight in sights]
        zeros = [phi - sight.value - network.reduction(sight) for phi, sight in zip(bearings, sights, strict=True)]
        misfits = [signed(zero - _mean(zeros, sights)) for zero in zeros]
        # One sight carries the orientation of them all. Holding the others too would say the same again.
        held |= dict.fromkeys(map(id, sights))
        held[id(sights[0])] = replace(sights[0], value=sights[0].value + misfits[0], held=True)
        if len(sights) > 1:
            unit = sights[0].unit
            warnings.append(
                notice(
                    "the set at {name} is oriented by the mean of its {count} sights to fixed points, which differ from"
                    " it by up to {size}; the {sight} stands for them all, and [pvv] does not count them",
                    name=sights[0].station,
                    count=len(sights),
                    size=decimal(f"{max(map(abs, misfits)) / unit.size:.1f} {unit.symbol}"),
                    sight=sights[0].label,
                )
            )
    if not held:
        raise InputError("no direction joins two fixed points, so there is none to hold", network.source)
    replaced = (held.get(id(each), each) for each in network.observations)
    observations = tuple(each for each in replaced if each is not None)
    return warned(replace(network, observations=observations), warnings)
