"""Leave out what cannot be adjusted, and say so each time."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches

from weigel_graphic.base.errors import InputError, SingularError, listing

from .network import Network, Observation, ObservationKind, Point, Status

# Past this many, unknown names are no longer slips of the pen, and searching for near matches is slow.
_MOST_SUGGESTIONS = 50
_MOST_CAUSES = 6


def screen(network: Network) -> Network:
    """The network with only usable observations, and with every point that takes no part marked unused."""
    for observation in network.observations:
        _check_ends(network, observation)
    network = _without_unknown_names(network)
    network = _without_unused_points(network)
    network = _without_idle_statuses(network)
    return leave_out(warned(network, _shared_places(network)), {})


def leave_out(network: Network, reasons: Mapping[str, str]) -> Network:
    """Without the positions of these points, and without all that is left undetermined by their loss."""
    reasons, left_out = dict(reasons), dict(reasons)
    while True:
        network = _without_lone_directions(_without_positions(network, reasons))
        reasons = _too_few_observations(network)
        if not reasons:
            break
        left_out |= reasons
    if any(point.plan.is_unknown or point.height.is_unknown for point in network.points.values()):
        return network
    causes = list(network.warnings[:_MOST_CAUSES])
    if len(network.warnings) > _MOST_CAUSES:
        causes.append(f"and {len(network.warnings) - _MOST_CAUSES} more such faults")
    if left_out:
        raise SingularError("no point can be adjusted: " + "; ".join(causes), tuple(left_out))
    raise InputError("; ".join(["the network has no point to adjust", *causes]), network.source)


def warned(network: Network, warnings: Iterable[str]) -> Network:
    return replace(network, warnings=(*network.warnings, *warnings))


def located(observation: Observation) -> str:
    return observation.label if observation.line is None else f"{observation.label} (line {observation.line})"


def _named(observations: Sequence[Observation]) -> str:
    return listing([located(observation) for observation in observations], 6)


def _status(point: Point, observation: Observation) -> Status:
    return point.height if observation.kind.is_height else point.plan


def _keeping(network: Network, lost: Iterable[Observation], warnings: Iterable[str]) -> Network:
    gone = {id(observation) for observation in lost}
    kept = tuple(observation for observation in network.observations if id(observation) not in gone)
    return warned(replace(network, observations=kept), warnings)


def _check_ends(network: Network, observation: Observation) -> None:
    ends = observation.ends
    if len(set(ends)) < len(ends):
        raise InputError(f"{observation.label} names the same point twice", network.source, observation.line)
    for end in ends:
        point = network.points.get(end)
        if point and _status(point, observation) is Status.FIXED:
            needed, value = ("height", point.z) if observation.kind.is_height else ("coordinates", point.x)
            if value is None:
                raise InputError(f"point {end} is fixed but has no {needed}", network.source, point.line)


def _near_match(name: str, network: Network, observations: Sequence[Observation]) -> str:
    """Names that the same observations already use are not what was meant."""
    taken = {end for observation in observations for end in observation.ends}
    look_alikes = str.maketrans("oil", "011", " -_")
    folded = {known.lower().translate(look_alikes): known for known in network.points if known not in taken}
    typed = name.lower().translate(look_alikes)
    swapped = [key for key in folded if sorted(key) == sorted(typed)] if typed not in folded else []
    near = get_close_matches(typed, swapped, 1, 0.5) or get_close_matches(typed, folded, 1, 0.5)
    return f" (did you mean {folded[near[0]]}?)" if near else ""


def _without_unknown_names(network: Network) -> Network:
    lost: dict[str, list[Observation]] = defaultdict(list)
    for observation in network.observations:
        for end in observation.ends:
            if end not in network.points:
                lost[end].append(observation)
    warnings = [
        f"point {name} is not among the points"
        f"{_near_match(name, network, observations) if len(lost) <= _MOST_SUGGESTIONS else ''};"
        f" left out: {_named(observations)}"
        for name, observations in lost.items()
    ]
    return _keeping(network, (each for observations in lost.values() for each in observations), warnings)


def _without_unused_points(network: Network) -> Network:
    lost: dict[tuple[str, bool], list[Observation]] = defaultdict(list)
    for observation in network.observations:
        for end in observation.ends:
            if _status(network.points[end], observation) is Status.UNUSED:
                lost[end, observation.kind.is_height].append(observation)
    warnings = [
        f"the {'height' if is_height else 'position'} of point {name} is neither fixed nor adjusted;"
        f" left out: {_named(observations)}"
        for (name, is_height), observations in lost.items()
    ]
    return _keeping(network, (each for observations in lost.values() for each in observations), warnings)


def _without_idle_statuses(network: Network) -> Network:
    """A plane network adjusts no heights and a levelling no positions, whatever its points ask for."""
    levelled = {end for each in network.observations if each.kind.is_height for end in each.ends}
    is_plane = any(not observation.kind.is_height for observation in network.observations)
    points, unlevelled = {}, []
    for name, point in network.points.items():
        if point.height.is_unknown and name not in levelled:
            unlevelled.append(name)
            point = replace(point, height=Status.UNUSED)
        if point.height is Status.FIXED and point.z is None:
            point = replace(point, height=Status.UNUSED)
        if (point.plan.is_unknown and not is_plane) or (point.plan is Status.FIXED and point.x is None):
            point = replace(point, plan=Status.UNUSED)
        points[name] = point
    warnings = [f"no observation gives the height of {listing(unlevelled)}"] if levelled and unlevelled else []
    return warned(replace(network, points=points), warnings)


def _shared_places(network: Network) -> list[str]:
    places: dict[tuple[float | None, float | None], list[str]] = defaultdict(list)
    for point in network.points.values():
        if point.plan is not Status.UNUSED and point.x is not None:
            places[point.x, point.y].append(point.id)
    return [f"points {listing(names)} have the same coordinates" for names in places.values() if len(names) > 1]


def _without_positions(network: Network, reasons: Mapping[str, str]) -> Network:
    if not reasons:
        return network
    lost: dict[str, list[Observation]] = {name: [] for name in reasons}
    for observation in network.observations:
        if not observation.kind.is_height:
            for end in lost.keys() & observation.ends:
                lost[end].append(observation)
    points = {
        name: replace(point, plan=Status.UNUSED) if name in reasons else point for name, point in network.points.items()
    }
    warnings = [
        f"point {name} {reason}; it is left out" + (f" with {_named(lost[name])}" if lost[name] else "")
        for name, reason in reasons.items()
    ]
    return _keeping(replace(network, points=points), (each for group in lost.values() for each in group), warnings)


def _without_lone_directions(network: Network) -> Network:
    sets: dict[int, list[Observation]] = defaultdict(list)
    for observation in network.observations:
        if observation.direction_set is not None:
            sets[observation.direction_set].append(observation)
    lone = [members for members in sets.values() if len({member.target for member in members}) < 2]
    warnings = [
        f"a set of directions at {members[0].station} has only one target and so no angle; left out: {_named(members)}"
        for members in lone
    ]
    return _keeping(network, (member for members in lone for member in members), warnings)


def _too_few_observations(network: Network) -> dict[str, str]:
    """A position needs two lines of position. Repeating an observation does not give a second one."""
    lines: dict[str, set[tuple[str, str]]] = defaultdict(set)
    sighted: dict[str, set[str]] = defaultdict(set)
    for observation in network.observations:
        station, *others = observation.ends
        if observation.kind in (ObservationKind.X, ObservationKind.Y):
            lines[station].add((observation.kind, station))
        elif not observation.kind.is_height:
            shape = "ray" if observation.kind.is_angular else "arc"
            for other in others:
                lines[other].add((shape, station))
                if observation.kind in (ObservationKind.DIRECTION, ObservationKind.ANGLE):
                    sighted[station].add(other)
                else:
                    lines[station].add((shape, other))
    counts = {
        name: len(lines[name]) + max(len(sighted[name]) - 1, 0)
        for name, point in network.points.items()
        if point.plan.is_unknown
    }
    reasons = ("has no observations", "has too few observations: they give one line of position, and it needs two")
    return {name: reasons[count] for name, count in counts.items() if count < 2}
