"""The lines of position around a single new point, which would all meet if the observations had no errors."""

import cmath
from collections.abc import Mapping

from .network import COMPASS, Network, Observation, ObservationKind
from .result import Arc, ErrorFigure, Place, Ray
from .starting.loci import Subtense, subtenses, unit
from .units import TURN

# An angle this close to straight has a line of position that is as good as straight.
_STRAIGHT = 1e-6


def error_figure(network: Network, places: Mapping[str, complex], start: Mapping[str, complex]) -> ErrorFigure | None:
    """None unless exactly one position is new, and all its lines lie in the plan. `places` are the adjusted ones."""
    new = [name for name, point in network.points.items() if point.plan.is_unknown]
    if len(new) != 1 or network.is_spatial:
        return None
    name = new[0]
    lines: list[Ray | Arc] = []
    for observation in network.observations:
        if observation.direction_set is None and name in observation.ends and not observation.kind.is_height:
            lines += _line_of(observation, name, network, places)
    for members in network.direction_sets().values():
        if members[0].station == name:
            lines += _inner_lines(members, name, network, places)
        else:
            lines += _outer_lines(members, name, network, places)
    return ErrorFigure(name, Place.of(start[name]), tuple(lines))


def _ray(label: str, origin: complex, heading: complex) -> Ray:
    return Ray(label, Place.of(origin), cmath.phase(heading) % TURN)


def _arc(label: str, angle: Subtense, point: complex) -> Ray | Arc:
    if abs(angle.turn.imag) < _STRAIGHT:
        chord = angle.other - angle.origin
        return _ray(label, angle.origin, chord if ((point - angle.origin) / chord).real > 0 else -chord)
    curve = angle.curve(angle.origin)
    return Arc(label, Place.of(angle.origin - curve.normal / (2 * curve.bend)), 1 / abs(2 * curve.bend))


def _turn(observation: Observation, network: Network) -> complex:
    """The observed angle, reduced to the chords and counted clockwise."""
    return cmath.rect(1, network.frame.sense * (observation.value + network.reduction(observation)))


def _line_of(observation: Observation, name: str, network: Network, places: Mapping[str, complex]) -> list[Ray | Arc]:
    label, station = observation.label, places[observation.station]
    if observation.kind in (ObservationKind.X, ObservationKind.Y):
        x, y = network.frame.from_plan(station)
        is_x = observation.kind is ObservationKind.X
        through = network.frame.to_plan(observation.value, y) if is_x else network.frame.to_plan(x, observation.value)
        heading = COMPASS[network.frame.axes[1 if is_x else 0]]
        return [_ray(label, through - 100 * heading, heading)]
    target, turn = places[observation.ends[-1]], _turn(observation, network)
    at_point = observation.station == name
    if observation.kind is ObservationKind.DISTANCE:
        return [Arc(label, Place.of(target if at_point else station), observation.value)]
    if observation.kind is ObservationKind.AZIMUTH:
        heading = turn * network.frame.heading(0.0)
        return [_ray(label, target, -heading) if at_point else _ray(label, station, heading)]
    if observation.backsight is None:
        return []
    backsight = places[observation.backsight]
    if at_point:
        return [_arc(label, Subtense(backsight, target, turn), station)] if backsight != target else []
    heading = (backsight - station) * turn if observation.target == name else (target - station) / turn
    return [_ray(label, station, heading)]


def _inner_lines(
    members: list[Observation], name: str, network: Network, places: Mapping[str, complex]
) -> list[Ray | Arc]:
    """A direction at the new point places nothing by itself; the angle to its neighbour does."""
    names = {places[member.ends[1]]: member.ends[1] for member in members}
    label = ObservationKind.ANGLE.behaviour.label
    angles = subtenses([(places[member.ends[1]], _turn(member, network)) for member in members])
    return [_arc(label((name, names[angle.origin], names[angle.other])), angle, places[name]) for angle in angles]


def _outer_lines(
    members: list[Observation], name: str, network: Network, places: Mapping[str, complex]
) -> list[Ray | Arc]:
    """The rays to the new point, oriented by the set's directions to fixed points."""
    station = places[members[0].station]
    orientation = sum(
        network.weight(member) * unit(places[member.ends[1]] - station) / _turn(member, network)
        for member in members
        if member.target != name
    )
    return [_ray(each.label, station, orientation * _turn(each, network)) for each in members if each.target == name]
