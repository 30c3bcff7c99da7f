"""Name what singular equations leave undetermined. This is diagnosis: no result comes from it."""

from dataclasses import replace

import numpy as np

from weigel_graphic.base.arrays import Flags, largest_at
from weigel_graphic.base.errors import SingularError, listing
from weigel_graphic.base.exact import Matrix
from weigel_graphic.method.system import System, balancing_factors

from .normal_equations import form_system
from .problems import ConditionEquations, ObservationEquations, Problem

_PRIMES = (2_147_483_647, 2_147_483_629)
_LARGEST_DENSE = 400
# Singular values below this share of the largest are rounding noise.
_NOISE = 1e-13


def require_regular(problem: Problem, system: System) -> None:
    free = _undetermined(system)
    if free.any() and system.rounded and isinstance(problem, ObservationEquations):
        # Weights cannot make equations singular, but very unequal ones can make them look so.
        free = _undetermined(form_system(replace(problem, weights=Matrix.identity(len(problem.absolute)))))
    if not free.any():
        return
    count = len(problem.unknowns)
    by_conditions = isinstance(problem, ConditionEquations)
    if by_conditions:
        correlates, unknowns = np.split(free, [len(free) - count])
    else:
        unknowns, correlates = np.split(free, [count])
    names = [problem.unknowns[place] for place in np.flatnonzero(unknowns)]
    causes = []
    if names:
        causes.append(f"the equations are singular: they do not determine {listing(names)}")
    if correlates.any():
        noun = "condition" if by_conditions else "constraint"
        numbers = [str(place + 1) for place in np.flatnonzero(correlates)]
        causes.append(
            f"{noun}s {listing(numbers)} are dependent: one follows from the others or contradicts them, so remove it"
            if len(numbers) > 1
            else f"{noun} {numbers[0]} is empty, which makes the {noun}s dependent: remove it"
        )
    raise SingularError("; ".join(causes), names)


def _undetermined(system: System) -> Flags:
    if system.rounded or system.size > _LARGEST_DENSE:
        return _undetermined_within_rounding(system)
    # A prime can divide the determinant by chance, so a second one must confirm.
    free = _undetermined_modulo(system, _PRIMES[0])
    return free & _undetermined_modulo(system, _PRIMES[1]) if free.any() else free


def _undetermined_modulo(system: System, prime: int) -> Flags:
    table = (system.matrix.dense().numerators % prime).astype(np.int64)
    pivots: list[int] = []
    for column in range(system.size):
        row = len(pivots)
        candidates = row + np.flatnonzero(table[row:, column])
        if len(candidates):
            table[[row, candidates[0]]] = table[[candidates[0], row]]
            pivot_row = table[row] * pow(int(table[row, column]), -1, prime) % prime
            table = (table - np.outer(table[:, column], pivot_row)) % prime
            table[row] = pivot_row
            pivots.append(column)
    free = np.ones(system.size, dtype=bool)
    free[pivots] = False
    free[pivots] = table[: len(pivots), free].any(axis=1)
    return free


def _undetermined_within_rounding(system: System) -> Flags:
    matrix = system.matrix
    largest = largest_at(matrix.columns, np.abs(matrix.entry_floats), system.size)
    # Balancing would blow a column of mere rounding errors up to full size.
    alive = largest > (_NOISE * largest.max() if system.rounded else 0.0)
    row_factors, column_factors = balancing_factors(matrix)
    values = matrix.entry_floats * (row_factors * alive)[matrix.rows] * (column_factors * alive)[matrix.columns]
    if system.size <= _LARGEST_DENSE:
        table = np.zeros(matrix.shape)
        table[matrix.rows, matrix.columns] = values
        _, singular_values, directions = np.linalg.svd(table)
        return np.asarray((np.abs(directions[singular_values <= _NOISE * singular_values[0]]) > 1e-6).any(axis=0))

    from scipy.sparse import csc_array, identity
    from scipy.sparse.linalg import splu

    sparse = csc_array((values, (matrix.rows, matrix.columns)), shape=matrix.shape)
    factors = splu(csc_array(sparse + _NOISE * identity(system.size)))
    direction = np.random.default_rng(0).standard_normal(system.size)
    for _ in range(4):
        direction = factors.solve(direction)
        direction /= np.abs(direction).max()
    return np.asarray((np.abs(direction) > 1e-6) & (np.abs(np.asarray(sparse @ direction)).max() <= _NOISE))
