"""When nothing fits, find out whether the angles or the axes were meant in another way than the file says."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from weigel_graphic.adjustment.estimate import Solver
from weigel_graphic.base.errors import ConvergenceError, InputError
from weigel_graphic.base.words import notice

from .network import Network, Observation, ObservationKind
from .phrases import located, named
from .result import NetworkResult
from .rival_fit import GROSS, better_fit
from .starting import prepare
from .units import DEGREE, GON, TURN, Unit, unpacked_degrees

# Slips that distort the figure only a little are looked for once m0 is this many times the a priori one,
STRAINED = 3.0
# and are believed if they make it this many times smaller.
_TELLING = 8.0
# Observed coordinates may be rough, and then strain the figure even when they are read rightly.
_MOST_STRAIN = 0.1
# Each is tried in the other face, which takes a new plan of the whole network.
_MOST_READINGS = 60
_PACKED = notice(
    'typed as DDD.MMSS (306.5212 for 306°52′12″); if so, say angle_unit = "ddd.mmss" (--angle-unit for a list)'
)
_ALONG_X, _ALONG_Y = (ObservationKind.X, ObservationKind.DX), (ObservationKind.Y, ObservationKind.DY)

# What the slip would be, the first observation that it concerns, and the network without it.
_Reading = tuple[str, Observation, Network]


def check_conventions(network: Network, solve: Solver, ratio: float = math.inf) -> None:
    """Raise an InputError if another reading of the file fits far better than this m0 over its a priori value."""
    rivals = [(reading, _TELLING) for reading in (*_packed(network), *_mirrored(network))]
    if ratio > GROSS:
        rivals += [(reading, 50.0) for reading in (*_other_units(network), *_other_frames(network))]
    for (slip, first, other), times in rivals:
        if better_fit(other, solve, ratio, times, _MOST_STRAIN, len(prepare(network).network.observations)):
            cause = f"the observations contradict each other, but agree if {slip}; the first is the {first.label}"
            raise InputError(cause, network.source, first.line)


def check_faces(network: Network, solve: Solver) -> None:
    """For a network that does not settle. Raise an error that names a reading in the second face, if one is why."""
    rows = [row for row, each in enumerate(network.observations) if each.kind.is_angular]
    if len(rows) > _MOST_READINGS:
        return
    culprits, count = [], len(prepare(network).network.observations)
    for row in rows:
        observations = list(network.observations)
        observations[row] = replace(observations[row], value=(observations[row].value + math.pi) % TURN)
        if better_fit(replace(network, observations=tuple(observations)), solve, math.inf, count=count):
            culprits.append(network.observations[row])
    if culprits:
        which = named(culprits, 4) if len(culprits) == 1 else f"one of these: {named(culprits, 4)}"
        raise ConvergenceError(
            f"the coordinates do not settle, but the observations agree once half a turn is taken off {which}."
            " If it was read in the second face, reduce it to the first"
        )


def about_packed_angles(network: Network, result: NetworkResult) -> Iterator[str]:
    """Without a check on the angles, only their digits can tell: decimal degrees seldom all pass for DDD.MMSS."""
    decimals = [each for each in result.observations if each.observation.decimal_degrees]
    has_seconds = [each for each in decimals if round(each.value / DEGREE * 100, 6) % 1]
    is_tested = result.test is not None and result.test.passed and any(each.is_checked for each in has_seconds)
    if has_seconds and not is_tested and any(_packed(network)):
        yield notice(
            "the angles, such as the {first}, are read as decimal degrees, but look as if {packed}",
            first=located(has_seconds[0].observation),
            packed=_PACKED,
        )


def _changed(slip: str, network: Network, concerned: list[bool], value: Callable[[float], float]) -> Iterator[_Reading]:
    pairs = zip(network.observations, concerned, strict=True)
    try:
        changed = [replace(each, value=value(each.value)) if is_concerned else each for each, is_concerned in pairs]
    except ValueError:
        return
    first = next((old for old, new in zip(network.observations, changed, strict=True) if old.value != new.value), None)
    if first is not None:
        yield slip, first, replace(network, observations=tuple(changed))


def _packed(network: Network) -> Iterator[_Reading]:
    concerned = [each.decimal_degrees for each in network.observations]
    return _changed(f"the angles are {_PACKED}", network, concerned, lambda angle: unpacked_degrees(angle / DEGREE))


def _other_units(network: Network) -> Iterator[_Reading]:
    slips: dict[str, tuple[Unit, Callable[[float], float]]] = {
        "gon are degrees": (Unit.CC, lambda angle: angle / GON * DEGREE),
        "gon are degrees, typed as DDD.MMSS": (Unit.CC, lambda angle: unpacked_degrees(angle / GON)),
        "degrees are gon": (Unit.ARC_SECOND, lambda angle: angle / DEGREE * GON),
    }
    for slip, (unit, value) in slips.items():
        concerned = [each.unit is unit for each in network.observations]
        yield from _changed(f"the angles that were read as {slip}", network, concerned, value)
    slip = "the zenith angles count up from the horizon, where they should count down from the zenith"
    concerned = [each.kind is ObservationKind.ZENITH_ANGLE for each in network.observations]
    yield from _changed(slip, network, concerned, lambda angle: math.pi / 2 - angle)


def _other_frames(network: Network) -> Iterator[_Reading]:
    frame = network.frame
    first = next((each for each in network.observations if each.kind.is_angular), None)
    if first is None:
        return
    frames = {
        f"the azimuths count from {word}": replace(frame, azimuths_from=word[0])
        for word in ("north", "south")
        if word[0] != frame.azimuths_from and any(each.kind is ObservationKind.AZIMUTH for each in network.observations)
    }
    exchanged = "x and y change places, as they do when the axes or the sense of the angles are misstated"
    if network.understanding.columns:
        exchanged += f" (then say --axes {frame.axes[::-1]})"
    frames[exchanged] = replace(frame, axes=frame.axes[::-1])
    frames["the angles turn the other way"] = replace(frame, clockwise=not frame.clockwise)
    yield from ((slip, first, replace(network, frame=other)) for slip, other in frames.items())


def _mirrored(network: Network) -> Iterator[_Reading]:
    """Observed coordinates and vectors may have the other handedness than the angles, or than the fixed points."""
    first = next((each for each in network.observations if each.kind in _ALONG_X), None)
    if first is None:
        return
    mirror = "the observed coordinates or vectors are mirrored: they fit only a mirror image of the network"
    if any(each.kind.is_angular for each in network.observations):
        other = replace(network, frame=replace(network.frame, axes=network.frame.axes[::-1]))
        yield f"{mirror}, so x and y change places, or the axes or the sense of the angles are misstated", first, other
    partners = dict(zip(_ALONG_X + _ALONG_Y, _ALONG_Y + _ALONG_X, strict=True))
    exchanged = tuple(replace(each, kind=partners.get(each.kind, each.kind)) for each in network.observations)
    other = replace(network, observations=exchanged)
    yield f"{mirror}, as if their x and y had changed places", first, _started_as_observed(other)
    for axis, kinds in (("y", _ALONG_Y), ("x", _ALONG_X)):
        turned = tuple(replace(e, value=-e.value) if e.kind in kinds else e for e in network.observations)
        other = replace(network, observations=turned)
        yield f"{mirror}, as if their {axis} had the other sign", first, _started_as_observed(other)


def _started_as_observed(network: Network) -> Network:
    points = dict(network.points)
    for each in network.observations:
        point = points.get(each.station)
        if point and point.plan.is_unknown and each.kind in (ObservationKind.X, ObservationKind.Y):
            is_x = each.kind is ObservationKind.X
            points[point.id] = replace(point, x=each.value) if is_x else replace(point, y=each.value)
    return replace(network, points=points)
