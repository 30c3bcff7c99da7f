"""The numeric check. It shares the equations with the construction, and nothing else."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.base.errors import ConvergenceError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.method.system import Solved, System, balancing_factors

from .estimate import AuxiliaryEquations, Estimate
from .normal_equations import form_system, interpret
from .problems import Problem
from .rank import require_regular

_LARGEST_EXACT = 16
_COLUMNS_AT_ONCE = 64
# Elimination by fronts is trusted if it finds a known solution to within this share.
_TRUSTED = 1e-5
_Substitution = Callable[[Floats], Floats]
# The entries of the inverse in some rows, which are sorted, and columns.
_Inverse = Callable[[Indices, Indices], Floats]


class _BeyondFloatError(Exception):
    """Floating point cannot solve these equations, even with corrections."""


def solve_numerically(problem: Problem, *, final: bool = True) -> Estimate:
    return NumericSolver()(problem, final=final)


@dataclass
class NumericSolver:
    """A `Solver` that keeps its last final result, with the solution of the equations unrounded."""

    last: tuple[Estimate, Solved] | None = None

    def __call__(self, problem: Problem, *, final: bool = True) -> Estimate:
        solved = solve_system(problem, form_system(problem), final=final or isinstance(problem, AuxiliaryEquations))
        estimate = interpret(problem, solved)
        if final:
            self.last = estimate, solved
        return estimate


def solve_system(problem: Problem, system: System, *, final: bool = True) -> Solved:
    regime = system.regime
    if regime.exact_checks:
        require_regular(problem, system)
    weighted = final and system.symmetric
    functions = system.functions if weighted else {}
    columns = [column.reshape(-1, 1) for column in (-system.absolute, *functions.values())]
    if weighted and regime.all_weights:
        columns.append(Matrix.identity(system.size).dense())
    right = Exact.concatenate(columns, axis=1)
    weights = None
    if system.size <= _LARGEST_EXACT and not system.rounded:
        solution = eliminate_exactly(system.matrix, right)
    else:
        try:
            substitute, inverse_at = _factorise(system)
            solution = _refine(system.matrix, right, substitute, 1e-8 if system.rounded else 1e-32)
            if weighted and not regime.all_weights and system.needs_weights:
                wanted = system.matrix + Matrix.diagonal(Exact.zeros(system.size))
                weights = replace(wanted, values=Exact.from_floats(inverse_at(wanted.rows, wanted.columns)))
        except _BeyondFloatError:
            require_regular(problem, system)
            if not regime.exact_checks:
                raise ConvergenceError(
                    f"these {system.size} equations are too ill-conditioned for the numeric check"
                ) from None
            solution = eliminate_exactly(system.matrix, right)
    if weighted and regime.all_weights:
        weights = Matrix.with_every_entry(solution[:, -system.size :])
    forms: dict[str, Fraction] = {
        name: column.dot(solution[:, 1 + number]) for number, (name, column) in enumerate(functions.items())
    }
    return Solved(solution[:, 0], weights, forms)


def eliminate_exactly(matrix: Matrix, right: Exact) -> Exact:
    """Solve regular equations by Bareiss's elimination, in which every division leaves no remainder."""
    size, left = matrix.shape[0], matrix.dense().reduced()
    table = np.concatenate([left.numerators, right.numerators], axis=1)
    previous = 1
    for column in range(size):
        row = column + int(np.flatnonzero(table[column:, column])[0])
        table[[column, row]] = table[[row, column]]
        pivot_row = table[column, column:].copy()
        table[:, column:] = (table[:, column:] * pivot_row[0] - np.outer(table[:, column], pivot_row)) // previous
        table[column, column:] = pivot_row
        previous = pivot_row[0]
    return Exact(table[:, size:]) * Fraction(left.denominator, previous * right.denominator)


def _factorise(system: System) -> tuple[_Substitution, _Inverse]:
    row_factors, column_factors = balancing_factors(system.matrix)
    try:
        substitute, inverse_at = _factorise_balanced(system, row_factors, column_factors)
    except (np.linalg.LinAlgError, RuntimeError) as error:
        raise _BeyondFloatError from error
    # Consistent singular equations would pass the refinement, but not this probe of the inverse's size.
    if not np.abs(substitute(_probe(system.size))).max() < 1e13:
        raise _BeyondFloatError
    return (
        lambda right: column_factors[:, None] * substitute(row_factors[:, None] * right),
        lambda rows, columns: column_factors[rows] * inverse_at(rows, columns) * row_factors[columns],
    )


def _factorise_balanced(system: System, row_factors: Floats, column_factors: Floats) -> tuple[_Substitution, _Inverse]:
    matrix, size = system.matrix, system.size
    values = matrix.entry_floats * row_factors[matrix.rows] * column_factors[matrix.columns]
    if system.regime.all_weights or len(values) * 10 > size * size:
        inverse = np.asarray(np.linalg.inv(matrix.floats() * row_factors[:, None] * column_factors), dtype=float)
        return inverse.__matmul__, lambda rows, columns: inverse[rows, columns]
    if system.symmetric:
        from .fronts import Fronts

        right = np.bincount(matrix.rows, values * _probe(size)[matrix.columns, 0], size).astype(float)
        with suppress(np.linalg.LinAlgError):
            fronts = Fronts.of(matrix.rows, matrix.columns, values, size, system.border)
            if fronts and np.abs(fronts.solve(right[:, None]) - _probe(size)).max() < _TRUSTED:
                return fronts.solve, fronts.inverse_at

    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    sparse = csc_array((values, (matrix.rows, matrix.columns)), shape=matrix.shape)
    substitute = splu(sparse, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.01).solve
    return substitute, partial(_column_by_column, substitute, size)


def _probe(size: int) -> Floats:
    return np.asarray(np.cos(np.arange(size) ** 2.0))[:, None]


def _refine(matrix: Matrix, right: Exact, substitute: _Substitution, tolerance: float) -> Exact:
    """Correct by exact residuals until a correction is below the tolerance in every column."""
    first = substitute(right.floats())
    solution, scale = Exact.from_floats(first), np.abs(first).max(axis=0)
    for _ in range(16):
        correction = substitute((right - matrix @ solution).floats())
        solution = solution + Exact.from_floats(correction)
        if np.all(np.abs(correction).max(axis=0) <= tolerance * scale):
            return solution
    raise _BeyondFloatError


def _column_by_column(substitute: _Substitution, size: int, rows: Indices, columns: Indices) -> Floats:
    values = np.empty(len(rows))
    for first in range(0, size, _COLUMNS_AT_ONCE):
        start, stop = np.searchsorted(rows, [first, first + _COLUMNS_AT_ONCE])
        solved = substitute(np.eye(size, _COLUMNS_AT_ONCE, -first))
        values[start:stop] = solved[columns[start:stop], rows[start:stop] - first]
    return values
