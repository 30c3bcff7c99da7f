"""What a method by conditions needs besides its conditions. The solver that it is handed finds all of that too."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from weigel_graphic.adjustment.estimate import AuxiliaryEquations, Estimate, Solver
from weigel_graphic.adjustment.problems import ObservationEquations, Problem
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.survey.finishing import Adjusted
from weigel_graphic.survey.indirect import adjust_indirectly
from weigel_graphic.survey.network import Network
from weigel_graphic.survey.starting import Prepared

from .independence import Span


def sparse(table: Floats) -> Matrix:
    rows, columns = np.nonzero(table)
    return Matrix((table.shape[0], table.shape[1]), rows, columns, Exact.from_floats(table[rows, columns]))


def solve_square(table: Floats, right: Floats, solve: Solver, *, final: bool) -> Floats:
    """The x of table · x = right. A step of an iteration, which is not final, makes do with fewer digits."""
    sizes = np.abs(table).max(axis=0)
    kind = AuxiliaryEquations if final else ObservationEquations
    problem = kind(
        unknowns=tuple(f"x{number + 1}" for number in range(len(table))),
        design=sparse(table / sizes),
        absolute=Exact.from_floats(-right),
        weights=Matrix.identity(len(table)),
        rounded=True,
    )
    return np.asarray(solve(problem, final=False).unknowns / sizes)


def reciprocal_weights(network: Network) -> Floats:
    """Of the observations that are not held."""
    observations = [observation for observation in network.observations if not observation.held]
    table = np.eye(len(observations))
    for places, matrix in network.correlations_among(observations):
        table[np.ix_(places, places)] = matrix
    roots = np.array([network.weight(observation) ** -0.5 for observation in observations])
    return np.asarray(table * np.outer(roots, roots))


def equivalent_adjustment(prepared: Prepared, places: Mapping[str, complex], solve: Solver) -> Adjusted:
    """By observation equations for the same network, which have the same weight coefficients. It is not drawn."""

    def solve_aside(problem: Problem, *, final: bool = True) -> Estimate:
        return solve(AuxiliaryEquations(**vars(problem)) if final else problem, final=False)

    prepared = replace(prepared, guess=replace(prepared.guess, places=places))
    return adjust_indirectly(replace(prepared, network=_without_errors(prepared)), solve_aside)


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
