"""Leave out what cannot be adjusted, and say so each time."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches

from weigel_graphic.base.errors import InputError, SingularError
from weigel_graphic.base.words import notice

from .network import Network, Observation, ObservationKind, Point, Status
from .phrases import listed, named, with_faults, wording_of

# Past this many, unknown names are no longer slips of the pen, and searching for near matches is slow.
_MOST_SUGGESTIONS = 50


class UndeterminedError(SingularError):
    """The equations leave the positions of some points open, or the heights of some."""

    def __init__(
        self, message: str, positions: Sequence[str] = (), heights: Sequence[str] = (), lacks_datum: bool = False
    ) -> None:
        super().__init__(message, list(dict.fromkeys([*positions, *heights])))
        self.positions, self.heights, self.lacks_datum = positions, heights, lacks_datum


def screen(network: Network) -> Network:
    """The network with only usable observations, and with every point that takes no part marked unused."""
    for observation in network.observations:
        _check_ends(network, observation)
    network = _without_unknown_names(network)
    network = _without_unused_points(network)
    network = _without_idle_statuses(_with_sighted_positions_held(network))
    return leave_out(warned(network, _shared_places(network)), {})


def leave_out(network: Network, reasons: Mapping[str, str], heights: Mapping[str, str] | None = None) -> Network:
    """Without the positions of the first points, the heights of the second, and all that their loss leaves open."""
    left_out = {**reasons, **(heights or {})}
    # A reason that is handed in says its own way out.
    earlier, is_told = set(network.warnings), bool(left_out)
    network = _without_points(network, reasons, heights or {})
    while reasons := _too_few_observations(network):
        network = _without_points(network, reasons, {})
        left_out |= reasons
    network = _without_idle_heights(network, left_out)
    if any(point.plan.is_unknown or point.height.is_unknown for point in network.points.values()):
        return network
    if not left_out:
        cause = "the network has no point to adjust: none that is new has a usable observation. "
        way_out = "Mend the faults below" if network.warnings else "Mark the new points as such, and observe them"
        raise InputError(with_faults(cause + way_out, network.warnings), network.source)
    # The points that went first took the others with them.
    first = next(iter(left_out))
    alike = [name for name, reason in left_out.items() if wording_of(reason) == wording_of(left_out[first])]
    what = "the height of point" if first in (heights or ()) else "point"
    cause = f"no point can be adjusted: {what} {first} {left_out[first]}"
    if len(alike) > 1:
        cause += f". The same goes for {listed(alike[1:], 8)}"
    rest = [each for each in network.warnings if each in earlier or wording_of(left_out[first]) not in wording_of(each)]
    if not is_told:
        cause += ". Add observations" + (", or mend the faults that lost them" if rest else "")
    cause += ".\nAlso found" if rest else ""
    raise SingularError(with_faults(cause, rest), tuple(left_out))


def warned(network: Network, warnings: Iterable[str]) -> Network:
    return replace(network, warnings=tuple(dict.fromkeys((*network.warnings, *warnings))))


def without(
    network: Network, positions: Collection[str], heights: Collection[str]
) -> tuple[Network, list[Observation]]:
    """The network without these coordinates, and the observations that are lost with them."""
    lost = [
        each
        for each in network.observations
        if any(
            (end in positions and not each.kind.is_height) or (end in heights and each.kind.needs_height)
            for end in each.ends
        )
    ]
    points = dict(network.points)
    points |= {name: replace(points[name], plan=Status.UNUSED) for name in positions}
    points |= {name: replace(points[name], height=Status.UNUSED) for name in heights}
    return _keeping(replace(network, points=points), lost), lost


def _keeping(network: Network, lost: Iterable[Observation]) -> Network:
    gone = set(map(id, lost))
    return replace(network, observations=tuple(each for each in network.observations if id(each) not in gone))


def _losing(network: Network, losses: Collection[tuple[str, list[Observation]]]) -> Network:
    """Each loss is a cause, with the observations that it costs."""
    warnings = [notice("{cause}; left out: {lost}", cause=cause, lost=named(lost)) for cause, lost in losses]
    return warned(_keeping(network, (each for _, lost in losses for each in lost)), warnings) if losses else network


def _check_ends(network: Network, observation: Observation) -> None:
    ends = observation.ends
    if len(set(ends)) < len(ends):
        raise InputError(f"{observation.label} names the same point twice", network.source, observation.line)
    for end in ends:
        point = network.points.get(end)
        if point and (point.height if observation.kind.is_height else point.plan) is Status.FIXED:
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
    return notice(" (did you mean {name}?)", name=folded[near[0]]) if near else ""


def _without_unknown_names(network: Network) -> Network:
    lost: dict[str, list[Observation]] = defaultdict(list)
    for observation in network.observations:
        for end in observation.ends:
            if end not in network.points:
                lost[end].append(observation)
    losses = []
    for name, own in lost.items():
        hint = _near_match(name, network, own) if len(lost) <= _MOST_SUGGESTIONS else ""
        losses.append((notice("point {name} is not among the points{hint}", name=name, hint=hint), own))
    return _losing(network, losses)


def _unusable(point: Point, kind: ObservationKind) -> str | None:
    """Why a point cannot be an end of this kind of observation."""
    if kind.needs_height and point.height is Status.UNUSED:
        return notice("the height of point {name} is neither fixed nor adjusted", name=point.id)
    if kind.needs_height and point.height is Status.FIXED and point.z is None:
        return notice("point {name} is fixed but has no height", name=point.id)
    # A zenith angle that is to give a height needs only to know where its ends are.
    will_do = kind.is_height or (kind is ObservationKind.ZENITH_ANGLE and point.x is not None)
    if point.plan is Status.UNUSED and not will_do:
        return notice("the position of point {name} is neither fixed nor adjusted", name=point.id)
    return None


def _without_unused_points(network: Network) -> Network:
    lost: dict[str, list[Observation]] = defaultdict(list)
    for observation in network.observations:
        for end in observation.ends:
            if cause := _unusable(network.points[end], observation.kind):
                lost[cause].append(observation)
    return _losing(network, lost.items())


def _with_sighted_positions_held(network: Network) -> Network:
    """Trigonometric levelling: a given position that has only zenith angles, and too few to find it, is held."""
    zeniths = [each for each in network.observations if each.kind is ObservationKind.ZENITH_ANGLE]
    if not zeniths:
        return network
    others = (each for each in network.observations if each.kind is not ObservationKind.ZENITH_ANGLE)
    sighted = {end for each in zeniths for end in each.ends}
    sighted -= {end for each in others if not each.kind.is_height for end in each.ends}
    weak = _too_few_observations(network)
    held = {
        name: replace(point, plan=Status.FIXED)
        for name, point in network.points.items()
        if name in sighted and point.x is not None and (point.plan is Status.UNUSED or name in weak)
    }
    if not held:
        return network
    warning = notice(
        "x and y of {names} are not adjusted: the zenith angles take them as they are given", names=listed(list(held))
    )
    return warned(replace(network, points={**network.points, **held}), [warning])


def _without_idle_statuses(network: Network) -> Network:
    """A plane network adjusts no heights and a levelling no positions, whatever its points ask for."""
    is_plane = any(not observation.kind.is_height for observation in network.observations)
    points = {}
    for name, point in network.points.items():
        if point.height is Status.FIXED and point.z is None:
            point = replace(point, height=Status.UNUSED)
        if (point.plan.is_unknown and not is_plane) or (point.plan is Status.FIXED and point.x is None):
            point = replace(point, plan=Status.UNUSED)
        points[name] = point
    return _without_idle_heights(replace(network, points=points), ())


def _without_idle_heights(network: Network, already_named: Collection[str]) -> Network:
    levelled = {end for each in network.observations if each.kind.needs_height for end in each.ends}
    idle = [name for name, point in network.points.items() if point.height.is_unknown and name not in levelled]
    if not idle:
        return network
    if levelled and (unnamed := [name for name in idle if name not in already_named]):
        network = warned(network, [notice("no observation gives the height of {names}", names=listed(unnamed))])
    return without(network, (), set(idle))[0]


def _shared_places(network: Network) -> list[str]:
    is_spatial = network.is_spatial
    places: dict[tuple[float | None, ...], list[str]] = defaultdict(list)
    for point in network.points.values():
        if point.plan is not Status.UNUSED and point.x is not None:
            places[point.x, point.y, point.z if is_spatial else None].append(point.id)
    return [
        notice("points {names} have the same coordinates", names=listed(names))
        for names in places.values()
        if len(names) > 1
    ]


def _without_points(network: Network, positions: Mapping[str, str], heights: Mapping[str, str]) -> Network:
    """Each is named with its reason and with the observations that go with it. A lone direction then goes too."""
    network, lost = without(network, positions, heights) if positions or heights else (network, [])
    levelled = {end for each in network.observations if each.kind.is_height for end in each.ends}
    own: dict[str, list[Observation]] = defaultdict(list)
    for observation in lost:
        for end in observation.ends:
            own[end].append(observation)
    warnings = []
    for name, reason in (*positions.items(), *heights.items()):
        if name in heights:
            fault = notice("the height of point {name} {reason}; it is left out", name=name, reason=reason)
        elif name in levelled:
            fault = notice("point {name} {reason}; its position is left out", name=name, reason=reason)
        else:
            fault = notice("point {name} {reason}; it is left out", name=name, reason=reason)
        warnings.append(notice("{fault} with {lost}", fault=fault, lost=named(own[name])) if own[name] else fault)
    lone = [
        (notice("a set of directions at {name} has only one target and so no angle", name=members[0].station), members)
        for members in network.direction_sets().values()
        if len({member.target for member in members}) < 2
    ]
    return _losing(warned(network, warnings), lone)


def _too_few_observations(network: Network) -> dict[str, str]:
    """A position needs two lines of position. Repeating an observation does not give a second one."""
    lines: dict[str, set[tuple[str, str]]] = defaultdict(set)
    sighted: dict[str, set[str]] = defaultdict(set)
    for observation in network.observations:
        station, *others = observation.ends
        shape = observation.kind.behaviour.line_of_position
        if shape is None:
            continue
        if not others:
            lines[station].add((shape, station))
        for other in others:
            lines[other].add((shape, station))
            # Without an orientation, only the angle between two sights says where the station is.
            if observation.direction_set is not None or observation.backsight is not None:
                sighted[station].add(other)
            else:
                lines[station].add((shape, other))
    counts = {
        name: len(lines[name]) + max(len(sighted[name]) - 1, 0)
        for name, point in network.points.items()
        if point.plan.is_unknown
    }
    reasons = (
        notice("has no observations"),
        notice("has too few observations: they give one line of position, and it needs two"),
    )
    return {name: reasons[count] for name, count in counts.items() if count < 2}
