"""Networks made from known true places, so that the right answer does not come from the code under test."""

import math
import os
import random
from dataclasses import replace
from pathlib import Path

import pytest

from weigel_graphic.adjustment.numeric import solve_numerically
from weigel_graphic.readers.networks.toml_network import read_network_toml
from weigel_graphic.readers.text.toml_document import parse_toml
from weigel_graphic.survey.adjust import adjust_network
from weigel_graphic.survey.network import CoordinateSystem, Network, Observation, ObservationKind, Point, Status
from weigel_graphic.survey.units import Unit

# North and east, in metres.
PLACES = {
    "A": (0, 0),
    "B": (40, 900),
    "C": (820, 1010),
    "D": (950, 60),
    "P": (330, 310),
    "Q": (420, 690),
    "R": (690, 450),
}


def reference_folder():
    folder = os.environ.get("WEIGEL_REFERENCE_DATA")
    return Path(folder) if folder else None


needs_reference = pytest.mark.skipif(
    reference_folder() is None, reason="WEIGEL_REFERENCE_DATA does not name the folder of reference networks"
)


def adjusted(network):
    return adjust_network(network, solve_numerically)


def typed(text):
    return read_network_toml(parse_toml(text), text, "net.toml")


def in_axes(place, axes):
    north, east = place
    return tuple({"n": north, "e": east, "s": -north, "w": -east}[letter] for letter in axes)


def made(plan, fixed="", given="", datum="", places=PLACES, axes="ne", clockwise=True, noise=0.0, seed=0):
    """`plan` lists groups such as "set A B P; distance A P Q; angle P A B; azimuth A P", each from its first point."""
    chance = random.Random(seed)
    observations = []

    def bearing(station, target):
        north, east = (end - start for start, end in zip(places[station], places[target], strict=True))
        return math.atan2(east, north) * (1 if clockwise else -1)

    def observe(kind, station, target, value, **more):
        unit = Unit.CC if kind.is_angular else Unit.MILLIMETRE
        stdev = (10 if kind.is_angular else 5) * unit.size
        value += noise * chance.gauss(0, stdev)
        value = value % math.tau if kind.is_angular else value
        observations.append(
            Observation(kind=kind, station=station, target=target, value=value, stdev=stdev, unit=unit, **more)
        )

    for number, group in enumerate(plan.split(";")):
        word, station, *targets = group.split()
        zero = chance.uniform(0, math.tau)
        if word == "angle":
            turn = bearing(station, targets[1]) - bearing(station, targets[0])
            observe(ObservationKind.ANGLE, station, targets[1], turn, backsight=targets[0])
        for target in targets:
            if word in ("set", "polar"):
                observe(
                    ObservationKind.DIRECTION, station, target, bearing(station, target) - zero, direction_set=number
                )
            if word in ("distance", "polar"):
                observe(ObservationKind.DISTANCE, station, target, math.dist(places[station], places[target]))
            if word == "azimuth":
                observe(ObservationKind.AZIMUTH, station, target, bearing(station, target))

    fixed, given, datum = fixed.split(), given.split(), datum.split()
    points = {}
    for name in dict.fromkeys([*fixed, *(end for each in observations for end in each.ends)]):
        x, y = in_axes(places[name], axes) if name in fixed + given + datum else (None, None)
        status = Status.FIXED if name in fixed else Status.DATUM if name in datum else Status.ADJUSTED
        points[name] = Point(name, x, y, plan=status)
    return Network(points=points, observations=tuple(observations), frame=CoordinateSystem(axes, clockwise))


def with_point(network, name, **changes):
    return replace(network, points={**network.points, name: replace(network.points[name], **changes)})


def with_observation(network, row, **changes):
    observations = list(network.observations)
    observations[row] = replace(observations[row], **changes)
    return replace(network, observations=tuple(observations))


def worst_error(result, places=PLACES):
    return max(math.dist((p.place.north, p.place.east), places[name]) for name, p in result.points.items())
