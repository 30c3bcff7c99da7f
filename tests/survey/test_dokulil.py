"""Dokulil's tie point, against the figures of his paper and their recomputation."""

import math
from importlib.resources import files

import pytest
from survey.made_networks import adjusted, typed, with_point

from weigel_graphic.adjustment.graphical import GraphicalSolver
from weigel_graphic.adjustment.numeric import solve_numerically
from weigel_graphic.survey.adjust import adjust_network
from weigel_graphic.survey.starting import prepare

TEXT = (files("weigel_graphic") / "examples" / "dokulil.toml").read_text(encoding="utf-8")
solvers = pytest.mark.parametrize("solve", [solve_numerically, GraphicalSolver()], ids=["numeric", "graphical"])


@solvers
@pytest.mark.parametrize("has_start", [True, False])
def test_weights_by_length_iterated(solve, has_start):
    network = typed(TEXT) if has_start else with_point(typed(TEXT), "83", x=None, y=None)
    result = adjust_network(network, solve)
    point = result.points["83"]
    assert (point.x, point.y) == pytest.approx((-111481.6080, -18055.8865), abs=5e-5)
    assert [each.residual for each in result.observations] == pytest.approx([-0.0629, 0.0514, -0.0500], abs=5e-5)
    assert result.pvv == pytest.approx(0.132051, abs=5e-7)
    assert (point.sx, point.sy) == pytest.approx((0.0840, 0.0719), abs=5e-5)
    assert point.mean_error == pytest.approx(math.hypot(0.0840, 0.0719), abs=1e-4)
    assert (result.dof, result.m0_apriori, result.test, result.warnings) == (1, None, None, ())


@solvers
def test_one_step_with_his_rounded_weights(solve):
    text = TEXT
    for length, weight in (("75.42", 13), ("72.13", 14), ("58.23", 17)):
        text = text.replace(f"= {length}\n", f"= {{ value = {length}, weight = {weight} }}\n")
    equations = prepare(typed(text)).equations()
    estimate = solve(equations.at(equations.start, equations.start))
    assert estimate.unknowns == pytest.approx([-0.06695, -0.09646], abs=5e-6)
    assert estimate.residuals == pytest.approx([-0.0637, 0.0503, -0.0502], abs=5e-5)
    assert estimate.pvv == pytest.approx(0.131104, abs=5e-7)
    assert estimate.stdev == pytest.approx([0.0838, 0.0720], abs=5e-5)


def test_the_drawn_equations_hold_the_whole_correction():
    calls = []

    def solve(problem, *, final=True):
        calls.append((problem.unknowns, final, solve_numerically(problem, final=final)))
        return calls[-1][2]

    adjust_network(typed(TEXT), solve)
    assert [final for _, final, _ in calls] == [False] * (len(calls) - 1) + [True]
    assert calls[-1][0] == ("x_83", "y_83")
    assert calls[-1][2].unknowns == pytest.approx([-0.0680, -0.0965], abs=5e-5)


def test_the_error_figure_has_an_arc_for_each_distance():
    figure = adjusted(typed(TEXT)).error_figure
    assert (figure.point, figure.start.north, figure.start.east) == ("83", 111481.54, 18055.79)
    assert [arc.radius for arc in figure.lines] == [75.42, 72.13, 58.23]
    assert (figure.lines[0].centre.north, figure.lines[0].centre.east) == (111426.07, 18106.82)
