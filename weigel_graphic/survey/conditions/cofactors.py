"""The weight coefficients of the coordinates and of the corrections."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from weigel_graphic.adjustment.estimate import Solver
from weigel_graphic.base.arrays import Floats
from weigel_graphic.survey.indirect import adjust_indirectly
from weigel_graphic.survey.network import COMPASS, Network
from weigel_graphic.survey.starting import Prepared

from .bearings import Places
from .linear import Linearised
from .posing import Posing

# Qxx, Qxy and Qyy of each new point in m², and the weight coefficient of each correction.
WeightCoefficients = tuple[Mapping[str, Sequence[float]], Floats | None]

_MOST_FUNCTIONS = 60


def weight_coefficients(
    prepared: Prepared, places: Places, linear: Linearised, posing: Posing, solve: Solver
) -> WeightCoefficients:
    if 3 * len(linear.points) + len(posing.names) <= _MOST_FUNCTIONS:
        return _from_functions(prepared.network, linear, posing)
    # Each function takes a construction of its own. Observation equations for the same observations have the same
    # weight coefficients, and Weigel's recurrence gives them all at once.
    equivalent = adjust_indirectly(replace(prepared, guess=replace(prepared.guess, places=places)), solve)
    return equivalent.plan_cofactors, equivalent.residual_cofactors


def _from_functions(network: Network, linear: Linearised, posing: Posing) -> WeightCoefficients:
    """Coordinates and adjusted observations are functions of the corrections."""
    axes = np.array([[COMPASS[letter].real, COMPASS[letter].imag] for letter in network.frame.axes])
    functions: dict[str, Floats] = {}
    for number, name in enumerate(linear.points):
        x, y = axes @ linear.shifts[2 * number : 2 * number + 2]
        # The sum is there for the covariance, which no single function gives.
        functions |= {f"x of {name}": x, f"y of {name}": y, f"x + y of {name}": x + y}
    for number, name in zip(posing.corrected.tolist(), posing.names, strict=True):
        functions[name] = np.eye(1, linear.shifts.shape[1], number)[0] / posing.sizes[number]
    found = posing.adjust(linear, final=True, functions=functions).estimate.functions
    cofactors = {name: value.cofactor for name, value in found.items() if value.cofactor is not None}
    if len(cofactors) < len(functions):
        return {}, None
    points = {}
    for name in linear.points:
        xx, yy, both = (cofactors[f"{axis} of {name}"] for axis in ("x", "y", "x + y"))
        points[name] = (xx, (both - xx - yy) / 2, yy)
    corrections = np.zeros(len(network.observations))
    for number, name in zip(posing.corrected.tolist(), posing.names, strict=True):
        corrections[number] = 1 / network.weight(network.observations[number]) - cofactors[name]
    return points, corrections
