"""Every result of a network comes from the solver that the method is handed, and from no other."""

from dataclasses import replace

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse.linalg
from survey.conditions_networks import example, mesh, residuals, star
from survey.made_networks import with_observation

from weigel_graphic.adjustment import gauss, numeric
from weigel_graphic.adjustment.estimate import AuxiliaryEquations
from weigel_graphic.adjustment.graphical import GraphicalSolver
from weigel_graphic.adjustment.numeric import solve_numerically
from weigel_graphic.adjustment.problems import ConditionEquations
from weigel_graphic.method.settings import Settings
from weigel_graphic.survey.adjust import adjust_network
from weigel_graphic.survey.network import METHODS, Status

SOLVERS = ("solve", "inv", "pinv", "lstsq", "cholesky", "qr", "eigh", "det", "lu", "lu_factor", "splu", "spsolve")


def triangulation(fixed="01", free=Status.ADJUSTED):
    field, lines = mesh(1, 2, 2)
    return field.sight_along(lines, zero=0.0).network(fixed, free=free)


def free_network():
    return triangulation("", Status.DATUM)


def resection():
    field, fixed = star(1, 3)
    field.directions("P", fixed)
    return field.network(fixed, off=0.1)


def point():
    field, fixed = star(1, 4)
    field.directions("1", "2P")
    field.azimuth("2", "P")
    field.directions("P", fixed)
    return field.network(fixed)


def correlated():
    network = with_observation(with_observation(point(), 3, correlated=(0, 0)), 4, correlated=(0, 1))
    return replace(network, correlations=(np.array([[1, 0.5], [0.5, 1]]),))


CASES = [
    *((triangulation, method) for method in METHODS if method != "reduced-conditions"),
    *((point, method) for method in ("conditions", "reduced-conditions", "held-directions")),
    (free_network, "conditions"),
    (resection, "conditions"),
    (correlated, "conditions"),
    (correlated, "reduced-conditions"),
]
every_case = pytest.mark.parametrize(("make", "method"), CASES)


def places(result):
    return np.array([complex(each.x, each.y) for each in result.points.values()])


def deviations(result):
    return np.array([(each.sx, each.sy) for each in result.points.values() if each.sx is not None])


def tampering(change):
    """The numeric solver, with `change(problem, final, estimate)` applied to each answer."""
    return lambda problem, final=True: change(problem, final, solve_numerically(problem, final=final))


@every_case
def test_the_drawn_result_needs_no_numeric_solver(make, method, monkeypatch):
    expected = adjust_network(make(), solve_numerically, method)

    def refuse(*arguments, **options):
        raise AssertionError("a numeric solver was called")

    for module in (np.linalg, scipy.linalg, scipy.sparse.linalg):
        for name in SOLVERS:
            monkeypatch.setattr(module, name, refuse, raising=False)
    for name in ("solve_system", "eliminate_exactly"):
        monkeypatch.setattr(numeric, name, refuse)
    monkeypatch.setattr(gauss.GaussTable, "__init__", refuse)
    # The test for singular equations may ask for singular values. It is told nothing that could give a result.
    monkeypatch.setattr(np.linalg, "svd", lambda table: (None, np.ones(len(table)), np.eye(len(table))))
    with pytest.raises(AssertionError, match="numeric solver"):
        adjust_network(make(), solve_numerically, method)
    result = adjust_network(make(), GraphicalSolver(), method)
    assert places(result) == pytest.approx(places(expected), abs=1e-6, rel=0)
    assert residuals(result) == pytest.approx(residuals(expected), abs=1e-5)
    assert deviations(result) == pytest.approx(deviations(expected), rel=1e-6)


@every_case
def test_no_point_moves_unless_the_solver_says_so(make, method):
    """An elimination written by hand would move the points all the same."""

    def no_shifts(problem, final, estimate):
        # Conditions, and Morpurgo's reduced ones, are answered truly.
        if isinstance(problem, ConditionEquations) or problem.unknowns[0].startswith("v("):
            return estimate
        is_correlation = len(problem.unknowns) == 2 and make is correlated
        return estimate if is_correlation else replace(estimate, unknowns=0 * estimate.unknowns)

    def shifts(result):
        return np.abs(places(result) - [complex(each.start_x, each.start_y) for each in result.points.values()])

    assert shifts(adjust_network(make(), solve_numerically, method)).max() > 0.01
    assert shifts(adjust_network(make(), tampering(no_shifts), method)).max() == 0


@pytest.mark.parametrize(("make", "method"), [case for case in CASES if case[1] != "indirect"])
def test_the_points_follow_the_corrections_that_are_drawn(make, method):
    def other_corrections(problem, final, estimate):
        if not final:
            return estimate
        return replace(estimate, residuals=estimate.residuals + np.arange(len(estimate.residuals)))

    true, false = (adjust_network(make(), solve, method) for solve in (solve_numerically, tampering(other_corrections)))
    assert np.abs(places(false) - places(true)).max() > 1e-4


@every_case
def test_standard_deviations_are_the_solvers(make, method):
    def fourfold(problem, final, estimate):
        # The equations that invert correlations have no names, and are answered truly.
        if estimate.cofactors is None or getattr(problem, "names", None) is None:
            return estimate
        return replace(estimate, cofactors=lambda rows, columns: 4 * estimate.cofactors(rows, columns))

    network = replace(make(), apriori_precision=True)
    true, false = (adjust_network(network, solve, method) for solve in (solve_numerically, tampering(fourfold)))
    assert deviations(true).max() > 0
    assert deviations(false) == pytest.approx(2 * deviations(true))


def test_the_solver_gives_morpurgos_corrections_in_terms_of_the_first():
    def doubled(problem, final, estimate):
        is_square = isinstance(problem, AuxiliaryEquations) and problem.names is None
        return replace(estimate, unknowns=2 * estimate.unknowns) if is_square else estimate

    true, false = (adjust_network(example("morpurgo-3"), solve) for solve in (solve_numerically, tampering(doubled)))
    assert abs(false.pvv - true.pvv) > 0.1


def test_the_conditions_stay_on_the_sheets_and_given_scales_and_passes_are_theirs_alone():
    solver = GraphicalSolver(Settings(passes=1, scales={"k": 0.2}))
    result = adjust_network(example("morpurgo-2"), solver)
    assert solver.last.system.names == ("k1", "k2")
    expected = adjust_network(example("morpurgo-2"), solve_numerically)
    assert deviations(result) / result.m0 == pytest.approx(deviations(expected) / expected.m0, rel=1e-6)
