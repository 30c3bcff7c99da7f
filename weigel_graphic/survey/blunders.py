"""A gross blunder bends the whole figure, so that its own residual need not stand out. Leaving it out shows it."""

from dataclasses import replace
from itertools import chain

import numpy as np

from weigel_graphic.adjustment.estimate import Solver

from .conventions import fits_far_better
from .iteration import starting_misfits
from .linearisation import Equations
from .result import NetworkResult
from .screening import located
from .starting import Prepared

# Each candidate costs an adjustment, so fewer are tried as the observations grow in number.
_BUDGET, _FEWEST = 1500, 4


def with_blunder_named(result: NetworkResult, prepared: Prepared, solve: Solver, ratio: float) -> NetworkResult:
    """`ratio` is m0 over its a priori value. The other suspects are then only the blunder's doing."""
    network = prepared.network
    observations = network.observations
    stdev = np.array([each.stdev for each in observations])
    residuals = np.array([abs(each.residual) * each.observation.unit.size for each in result.observations])
    rankings = (np.argsort(-misfits / stdev).tolist() for misfits in (starting_misfits(Equations(prepared)), residuals))
    candidates = list(dict.fromkeys(chain.from_iterable(zip(*rankings, strict=True))))
    gross = f"m₀ is {ratio:.0f} times its a priori value"
    for row in candidates[: max(_FEWEST, _BUDGET // len(observations))]:
        if fits_far_better(replace(network, observations=observations[:row] + observations[row + 1 :]), solve, ratio):
            warning = (
                f"{located(observations[row])} is suspect of a gross blunder: {gross}, and without it the others"
                " agree. It was kept, so the coordinates are distorted; correct it or leave it out"
            )
            judged = tuple(replace(each, suspect=at == row) for at, each in enumerate(result.observations))
            return replace(result, observations=judged, blunder_named=True, warnings=(*result.warnings, warning))
    warning = f"{gross}: look for several blunders, or for standard deviations in the wrong unit"
    return replace(result, warnings=(*result.warnings, warning))
