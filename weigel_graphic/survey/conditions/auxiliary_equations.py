"""What a method by conditions needs besides its conditions. The solver that it is handed finds all of that too."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from weigel_graphic.adjustment.estimate import AuxiliaryEquations, Estimate, Solver
from weigel_graphic.adjustment.problems import ObservationEquations, Problem
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.survey.network import Network
from weigel_graphic.survey.starting import Prepared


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


def solved_weights(network: Network, solve: Solver) -> Matrix:
    """Of the observations that are not held. A correlated one takes a solution for its row."""
    observations = [observation for observation in network.observations if not observation.held]
    reciprocal = reciprocal_weights(network)
    table = np.diag([network.weight(observation) for observation in observations])
    blocks = np.array([each.correlated[0] if each.correlated else -1 for each in observations])
    for row in np.flatnonzero(blocks >= 0):
        block = np.flatnonzero(blocks == blocks[row])
        table[row, block] = solve_square(reciprocal[np.ix_(block, block)], 1.0 * (block == row), solve, final=True)
    return sparse((table + table.T) / 2)


def for_coordinates(prepared: Prepared, solve: Solver, *, drawn: bool = False) -> tuple[Prepared, Solver]:
    """What to hand to the method indirect, so that it inverts no correlations and is drawn only if asked."""
    weights = solved_weights(prepared.network, solve)
    uncorrelated = tuple(replace(observation, correlated=None) for observation in prepared.network.observations)

    def solve_weighted(problem: Problem, *, final: bool = True) -> Estimate:
        assert isinstance(problem, ObservationEquations)
        problem = replace(problem, weights=weights)
        if final and not drawn:
            return solve(AuxiliaryEquations(**vars(problem)), final=False)
        return solve(problem, final=final)

    return replace(prepared, network=replace(prepared.network, observations=uncorrelated)), solve_weighted
