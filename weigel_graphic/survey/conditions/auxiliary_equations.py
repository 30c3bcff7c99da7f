"""What a method by conditions needs besides its conditions. The solver that it is handed finds all of that too."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from weigel_graphic.adjustment.estimate import AuxiliaryEquations, Estimate, Solver
from weigel_graphic.adjustment.problems import ObservationEquations, Problem
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.survey.indirect import adjust_indirectly, correlated_groups
from weigel_graphic.survey.network import Network
from weigel_graphic.survey.starting import Prepared
from weigel_graphic.survey.statistics import CorrelatedGroup

from .bearings import Places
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
    blocks = defaultdict(list)
    for place, observation in enumerate(observations):
        if observation.correlated:
            block, row = observation.correlated
            blocks[block].append((place, row))
    table = np.eye(len(observations))
    for block, members in blocks.items():
        places, rows = np.array(members).T
        table[np.ix_(places, places)] = network.correlations[block][np.ix_(rows, rows)]
    roots = np.array([network.weight(observation) ** -0.5 for observation in observations])
    return np.asarray(table * np.outer(roots, roots))


def undrawn(solve: Solver) -> Solver:
    """For the method indirect, where it only serves a method by conditions and so must stay off the pages."""

    def solve_aside(problem: Problem, *, final: bool = True) -> Estimate:
        return solve(AuxiliaryEquations(**vars(problem)) if final else problem, final=False)

    return solve_aside


def weight_coefficients(
    prepared: Prepared, places: Places, solve: Solver
) -> tuple[Mapping[str, Sequence[float]], Floats | None]:
    """Qxx, Qxy and Qyy of each new point in m², and the weight coefficient of each correction.

    They are those of observation equations for the same network.
    """
    prepared = replace(prepared, guess=replace(prepared.guess, places=places))
    equivalent = adjust_indirectly(replace(prepared, network=_without_errors(prepared)), undrawn(solve))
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
