"""When nothing fits, find out whether the angles were meant in another unit or sense than the file says."""

import math
from collections.abc import Iterator
from dataclasses import replace

from weigel_graphic.adjustment.estimate import Solver
from weigel_graphic.base.errors import InputError, WeigelError

from .iteration import converge
from .linearisation import Equations
from .network import Network, ObservationKind
from .starting import prepare
from .starting.prepare import TOLERABLE_STRAIN
from .units import DEGREE, GON, Unit

# An m0 this many times the a priori one is no measuring error, and one below the second number may be.
GROSS = 100.0
_PLAUSIBLE = 20.0
_MOST_STEPS = 6


def check_conventions(network: Network, solve: Solver, ratio: float = math.inf) -> None:
    """Raise an InputError if another reading of the angles fits far better than this m0 over its a priori value."""
    first = next((observation for observation in network.observations if observation.kind.is_angular), None)
    if first is None:
        return
    for slip, other in _other_readings(network):
        if fits_far_better(other, solve, ratio):
            cause = f"the observations contradict each other, but agree if {slip}; the first is the {first.label}"
            raise InputError(cause, network.source, first.line)


def fits_far_better(network: Network, solve: Solver, ratio: float) -> bool:
    """Than a network whose m0 is this many times the a priori one."""
    return _ratio(network, solve) < min(_PLAUSIBLE, ratio / 50)


def _other_readings(network: Network) -> Iterator[tuple[str, Network]]:
    frame = network.frame
    for unit, slip, factor in (
        (Unit.CC, "the angles that were read as gon are degrees", DEGREE / GON),
        (Unit.ARC_SECOND, "the angles that were read as degrees are gon", GON / DEGREE),
    ):
        if any(each.unit is unit for each in network.observations):
            scaled = (
                replace(each, value=each.value * factor) if each.unit is unit else each for each in network.observations
            )
            yield slip, replace(network, observations=tuple(scaled))
    if any(each.kind is ObservationKind.AZIMUTH for each in network.observations):
        for letter, word in (("n", "north"), ("s", "south")):
            if letter != frame.azimuths_from:
                yield f"the azimuths count from {word}", replace(network, frame=replace(frame, azimuths_from=letter))
    yield (
        "x and y change places, as they do when the axes or the sense of the angles are misstated",
        replace(network, frame=replace(frame, axes=frame.axes[::-1])),
    )
    yield "the angles turn the other way", replace(network, frame=replace(frame, clockwise=not frame.clockwise))


def _ratio(network: Network, solve: Solver) -> float:
    """m0 over its a priori value; infinite if the network cannot be adjusted or proves nothing."""
    try:
        prepared = prepare(network)
        if prepared.strain > TOLERABLE_STRAIN:
            return math.inf
        equations = Equations(prepared)
        if equations.dof < 1:
            return math.inf
        state, _ = converge(equations, solve, equations.guess, most=_MOST_STEPS)
        pvv = solve(equations.at(state, state), final=False).pvv or 0.0
    except WeigelError:
        return math.inf
    return math.sqrt(pvv / equations.dof) / network.m0_apriori
