"""Each kind of problem to its normal equations, and their solution back to the problem's terms."""

from fractions import Fraction
from functools import partial

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.method.system import Naming, Solved, System

from .estimate import Cofactors, Estimate, FunctionValue
from .problems import ConditionEquations, LinearSystem, NormalEquations, ObservationEquations, Problem


def form_system(problem: Problem) -> System:
    if isinstance(problem, ObservationEquations):
        return _from_observations(problem)
    if isinstance(problem, ConditionEquations):
        return _from_conditions(problem)
    if isinstance(problem, LinearSystem):
        return System(problem.matrix, problem.absolute, problem.unknowns, symmetric=False, rounded=problem.rounded)
    functions = {name: function.coefficients for name, function in problem.functions.items()}
    return System(
        problem.matrix,
        problem.absolute,
        problem.unknowns,
        ll=problem.ll,
        functions=functions,
        rounded=problem.rounded,
        needs_weights=problem.ll is not None and bool(problem.dof),
    )


def _correlate_names(count: int, taken: tuple[str, ...]) -> tuple[str, ...]:
    stem = "k"
    while set(taken) & set(names := tuple(f"{stem}{number + 1}" for number in range(count))):
        stem += "_"
    return names


def _bordered(normal: Matrix, border: Matrix) -> Matrix:
    inner = normal.shape[0]
    size = inner + border.shape[0]
    return Matrix.assemble((size, size), [(0, 0, normal), (inner, 0, border), (0, inner, border.T)])


def _from_observations(problem: ObservationEquations) -> System:
    matrix, absolute, ll = problem.sums
    border = 0
    if problem.constraints is not None:
        border = len(problem.constraints.absolute)
        matrix = _bordered(matrix, problem.constraints.matrix)
        absolute = Exact.concatenate([absolute, problem.constraints.absolute])
    functions = {
        name: Exact.concatenate([function.coefficients, Exact.zeros(border)])
        for name, function in problem.functions.items()
    }
    names = problem.unknowns + _correlate_names(border, problem.unknowns)
    return System(
        matrix,
        absolute,
        names,
        border=border,
        ll=ll,
        observations=len(problem.absolute),
        functions=functions,
        rounded=problem.rounded,
        needs_weights=True,
        substitution=problem.fit.reduction.substitution if problem.fit and problem.fit.reduction else None,
        naming=_naming(problem),
    )


def _naming(problem: ObservationEquations) -> Naming | None:
    if problem.fit is None:
        return None
    from .fit_names import drawn_names

    return partial(drawn_names, problem.fit)


def _from_conditions(problem: ConditionEquations) -> System:
    weighted = problem.conditions @ problem.reciprocal_weights
    matrix = weighted @ problem.conditions.T
    if problem.design is not None:
        matrix = _bordered(matrix, problem.design.T)
    border, split = len(problem.unknowns), len(problem.corrections)
    functions = {
        name: Exact.concatenate([weighted @ function.coefficients[:split], function.coefficients[split:]])
        for name, function in problem.functions.items()
    }
    return System(
        matrix,
        Exact.concatenate([problem.absolute, Exact.zeros(border)]),
        _correlate_names(len(problem.absolute), problem.unknowns + problem.corrections) + problem.unknowns,
        border=border,
        functions=functions,
        rounded=problem.rounded,
        to_corrections=Matrix.assemble((split, matrix.shape[0]), [(0, 0, weighted.T)]),
        needs_weights=border > 0,
    )


def interpret(problem: Problem, solved: Solved) -> Estimate:
    """Residuals, [pvv] and functions follow from the solved equations by substitution alone."""
    if isinstance(problem, ConditionEquations):
        return _interpret_conditions(problem, solved)
    count = len(problem.unknowns)
    unknowns = solved.values[:count]
    residuals = correlates = pvv = dof = None
    if isinstance(problem, ObservationEquations):
        exact_residuals = problem.design @ unknowns + problem.absolute
        residuals = exact_residuals.floats()
        pvv = float(exact_residuals.dot(problem.weights @ exact_residuals))
        dof = len(residuals) + len(solved.values) - 2 * count
        correlates = None if problem.constraints is None else solved.values[count:].floats()
    elif isinstance(problem, NormalEquations):
        dof = problem.dof
        if problem.ll is not None:
            # Unlike [ll] + [al]x + …, this form errs only with the square of the error in x.
            pvv = float(problem.ll + unknowns.dot(problem.matrix @ unknowns + problem.absolute * 2))
    functions = _functions(problem, unknowns, dict(solved.functions))
    return Estimate(unknowns.floats(), residuals, correlates, pvv, dof, _cofactors(solved.weights, 0, 1), functions)


def _interpret_conditions(problem: ConditionEquations, solved: Solved) -> Estimate:
    count, split = len(problem.absolute), len(problem.corrections)
    correlates, unknowns = solved.values[:count], solved.values[count:]
    weighted = problem.conditions.T @ correlates
    corrections = problem.reciprocal_weights @ weighted
    cofactors = {}
    for name, gained in solved.functions.items():
        observed = problem.functions[name].coefficients[:split]
        cofactors[name] = observed.dot(problem.reciprocal_weights @ observed) - gained
    return Estimate(
        unknowns.floats(),
        corrections.floats(),
        correlates.floats(),
        float(corrections.dot(weighted)),
        count - len(unknowns),
        # The unknowns border the equations, which turns the sign of their weight coefficients.
        _cofactors(solved.weights, count, -1) if problem.unknowns else None,
        _functions(problem, Exact.concatenate([corrections, unknowns]), cofactors),
    )


def _functions(problem: Problem, arguments: Exact, cofactors: dict[str, Fraction]) -> dict[str, FunctionValue]:
    return {
        name: FunctionValue(
            float(function.coefficients.dot(arguments) + function.constant),
            float(cofactors[name]) if name in cofactors else None,
        )
        for name, function in problem.functions.items()
    }


def _cofactors(weights: Matrix | None, first: int, sign: int) -> Cofactors | None:
    if weights is None:
        return None
    size = weights.shape[0]
    keys = weights.rows * size + weights.columns

    def at(rows: Indices, columns: Indices) -> Floats:
        wanted = (np.asarray(rows) + first) * size + np.asarray(columns) + first
        places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        if np.any(keys[places] != wanted):
            raise KeyError("a large problem has weight coefficients only for unknowns that share an equation")
        return np.asarray(sign * weights.entry_floats[places] + 0.0)

    return at
