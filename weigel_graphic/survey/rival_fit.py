"""How well a network fits when it is read in another way. Such a fit serves a diagnosis and is never the result."""

import math

from weigel_graphic.adjustment.estimate import Solver
from weigel_graphic.base.errors import WeigelError

from .iteration import converge
from .linearisation import Equations
from .network import Network
from .starting import Coordinates, prepare
from .starting.growth import TOLERABLE_STRAIN

# An m0 this many times the a priori one is no measuring error, and one below the second number may be.
GROSS = 100.0
_PLAUSIBLE = 20.0
_MOST_STEPS = 6


def better_fit(
    network: Network, solve: Solver, ratio: float, times: float = 50, strain: float = TOLERABLE_STRAIN, count: int = 0
) -> Coordinates | None:
    """None unless m0 over its a priori value is plausible, and so many times smaller than `ratio`.

    The start may have this `strain` at most. A reading that keeps fewer than `count` observations may fit only because
    the bad ones are lost.
    """
    try:
        prepared = prepare(network)
        if prepared.strain > strain or len(prepared.network.observations) < count:
            return None
        equations = prepared.equations(solve)
        if equations.dof < 1:
            return None
        pvv, coordinates = trial_fit(equations, solve, _MOST_STEPS)
    except WeigelError:
        return None
    own = math.sqrt(max(pvv, 0.0) / equations.dof) / network.m0_apriori
    return coordinates if own < min(_PLAUSIBLE, ratio / times) else None


def trial_fit(equations: Equations, solve: Solver, most: int) -> tuple[float, Coordinates]:
    """[pvv] and the coordinates after at most so many steps, none of which is drawn."""
    state = converge(equations, solve, equations.guess, most=most)
    estimate = solve(equations.at(state, state), final=False)
    return estimate.pvv or 0.0, equations.model.coordinates(equations.model.moved(state, estimate.unknowns))
