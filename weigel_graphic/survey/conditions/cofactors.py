"""The weight coefficients of coordinates and corrections are those of observation equations for the same network."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from weigel_graphic.adjustment.estimate import AuxiliaryEquations, Solver
from weigel_graphic.base.arrays import Floats
from weigel_graphic.survey.indirect import adjust_indirectly, correlated_groups
from weigel_graphic.survey.network import Network
from weigel_graphic.survey.starting import Prepared
from weigel_graphic.survey.statistics import CorrelatedGroup

from .auxiliary_equations import for_coordinates
from .bearings import Places
from .independence import Span


def weight_coefficients(
    prepared: Prepared, places: Places, solve: Solver
) -> tuple[Mapping[str, Sequence[float]], Floats | None]:
    """Qxx, Qxy and Qyy of each new point in m², and the weight coefficient of each correction."""
    prepared = replace(prepared, guess=replace(prepared.guess, places=places))
    equivalent = adjust_indirectly(*for_coordinates(replace(prepared, network=_without_errors(prepared)), solve))
    if equivalent.residual_cofactors is None:
        return {}, None
    corrected = [not observation.held for observation in prepared.network.observations]
    return equivalent.plan_cofactors, equivalent.residual_cofactors * corrected


def groups_of(prepared: Prepared, places: Places, solve: Solver) -> Sequence[CorrelatedGroup]:
    """What the redundancy numbers of correlated observations are found from."""
    if not prepared.network.correlations:
        return ()
    prepared = replace(prepared, guess=replace(prepared.guess, places=places))
    equations = replace(prepared, network=_without_errors(prepared)).equations(solve)
    state = equations.guess
    cofactors = solve(AuxiliaryEquations(**vars(equations.at(state, state))), final=False).cofactors
    return () if cofactors is None else correlated_groups(equations, equations.model.coefficients(state), cofactors)


def _without_errors(prepared: Prepared) -> Network:
    """Observations that fit the guess, so that they are linearised where the conditions were.

    A held one that follows from other held ones is let go, since to hold it too would be singular.
    """
    model = prepared.model
    state = model.state(prepared.guess)
    values, coefficients = model.values + model.misclosures(state) * model.sizes, model.coefficients(state)
    observations = [replace(each, value=value) for each, value in zip(model.network.observations, values, strict=True)]
    span = Span(int(model.held.sum()), len(model.unknowns))
    for number in np.flatnonzero(model.held):
        # The extra place takes the coefficients that belong to no unknown.
        row = np.zeros(len(model.unknowns) + 1)
        np.add.at(row, model.columns[number], coefficients[number])
        if not span.take(row[:-1], 1e-7):
            observations[number] = replace(observations[number], held=False, correlated=None)
    return replace(prepared.network, observations=tuple(observations))
