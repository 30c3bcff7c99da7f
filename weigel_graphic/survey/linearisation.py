"""A network's observation equations at any state of the iteration."""

from functools import cached_property

import numpy as np

from weigel_graphic.adjustment.estimate import AuxiliaryEquations, Solver
from weigel_graphic.adjustment.problems import Constraints, ObservationEquations
from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.base.errors import ConvergenceError
from weigel_graphic.base.exact import Exact, Matrix

from .datum import datum_conditions
from .model import NONE, Coordinates, NetworkModel, State
from .network import Network


def weight_matrix(network: Network, rows: Indices, solve: Solver | None) -> Matrix:
    """The weights of these observations. One that was left out has lost its row and column of the covariances."""
    observations = [network.observations[row] for row in rows]
    weights = np.array([network.weight(observation) for observation in observations])
    alone = np.flatnonzero([observation.correlated is None for observation in observations])
    at_rows, at_columns, values = alone, alone, weights[alone]
    entries = [
        (np.repeat(places, len(places)), np.tile(places, len(places)), matrix.ravel())
        for places, matrix in network.correlations_among(observations)
    ]
    if entries:
        assert solve is not None, "correlated observations take a solver to be weighted"
        one, two, correlations = (np.concatenate(parts) for parts in zip(*entries, strict=True))
        at_rows, at_columns = np.append(at_rows, one), np.append(at_columns, two)
        values = np.append(values, _inverted(one, two, correlations, solve) * np.sqrt(weights[one] * weights[two]))
    return Matrix.from_entries((len(rows), len(rows)), at_rows, at_columns, Exact.from_floats(values))


def _inverted(rows: Indices, columns: Indices, values: Floats, solve: Solver) -> Floats:
    """The inverse of a symmetric matrix at its own entries: the weight coefficients, were it normal equations."""
    used = np.unique(rows)
    size, rows, columns = len(used), np.searchsorted(used, rows), np.searchsorted(used, columns)
    problem = AuxiliaryEquations(
        unknowns=tuple(f"x{number + 1}" for number in range(size)),
        design=Matrix.identity(size),
        absolute=Exact.from_floats(np.ones(size)),
        weights=Matrix.from_entries((size, size), rows, columns, Exact.from_floats(values)),
        rounded=True,
    )
    cofactors = solve(problem, final=False).cofactors
    if cofactors is None:
        raise ConvergenceError("the covariances are too nearly singular to be turned into weights")
    return (cofactors(rows, columns) + cofactors(columns, rows)) / 2


class Equations:
    def __init__(self, model: NetworkModel, start: Coordinates, guess: Coordinates, solve: Solver | None) -> None:
        """The solver is needed only to weight correlated observations."""
        self.model, self._solve = model, solve
        self.guess = model.state(guess)
        given = self.guess if start == guess else model.state(start)
        self.start = State(given.places, given.heights, self.guess.orientations)
        self.datum = datum_conditions(model, self.start, self.guess)
        self.corrected = np.flatnonzero(~model.held)
        # An observation between fixed points cannot be held: there is nothing left to give way.
        self.held = np.flatnonzero(model.held & (model.columns != NONE).any(axis=1))

    @cached_property
    def weights(self) -> Matrix:
        return weight_matrix(self.model.network, self.corrected, self._solve)

    @property
    def dof(self) -> int:
        return len(self.corrected) + len(self.held) + len(self.datum) - len(self.model.unknowns)

    def pvv(self, state: State) -> float:
        misclosures, weights = self.model.misclosures(state)[self.corrected], self.weights
        return float(misclosures[weights.rows] * weights.entry_floats @ misclosures[weights.columns])

    def at(self, state: State, origin: State) -> ObservationEquations:
        """Linearised at `state`, with the corrections to `origin` as unknowns."""
        return self._first if state is origin is self.guess else self._linearised(state, origin)

    @cached_property
    def _first(self) -> ObservationEquations:
        """Every solver begins with these, so they are formed once."""
        return self._linearised(self.guess, self.guess)

    def _linearised(self, state: State, origin: State) -> ObservationEquations:
        model = self.model
        coefficients = model.coefficients(state)
        absolute = model.misclosures(state) - model.changes(coefficients, model.corrections(origin, state))
        return ObservationEquations(
            unknowns=tuple(model.unknowns),
            design=self._matrix(coefficients, self.corrected),
            absolute=Exact.from_floats(absolute[self.corrected]),
            weights=self.weights,
            names=tuple(model.labels[row] for row in self.corrected.tolist()),
            constraints=self._constraints(coefficients, absolute, origin),
            title=model.network.title,
            rounded=True,
        )

    def _matrix(self, coefficients: Floats, rows: Indices) -> Matrix:
        columns = self.model.columns[rows]
        stored = columns != NONE
        values = Exact.from_floats(coefficients[rows][stored])
        return Matrix.from_entries(
            (len(rows), len(self.model.unknowns)), np.nonzero(stored)[0], columns[stored], values
        )

    def _constraints(self, coefficients: Floats, absolute: Floats, origin: State) -> Constraints | None:
        shape = (len(self.held) + len(self.datum), len(self.model.unknowns))
        if not shape[0]:
            return None
        datum = Matrix.of(Exact.from_floats(self.datum))
        moved = self.datum @ self.model.corrections(self.start, origin)
        return Constraints(
            Matrix.assemble(shape, [(0, 0, self._matrix(coefficients, self.held)), (len(self.held), 0, datum)]),
            Exact.from_floats(np.concatenate([absolute[self.held], moved])),
        )
