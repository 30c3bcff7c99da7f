"""The adjustment itself, on figures whose answers can be worked out by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from survey.made_networks import PLACES, adjusted, made, typed, with_observation, with_point, worst_error

from weigel_graphic.adjustment.graphical import GraphicalSolver
from weigel_graphic.adjustment.numeric import solve_numerically
from weigel_graphic.base.errors import InputError
from weigel_graphic.survey.adjust import adjust_network
from weigel_graphic.survey.network import AXES
from weigel_graphic.survey.result import Ray

BRACED = "polar A B P R; polar B A P Q; polar P A Q R; polar Q B P R; polar R A P Q"
LOOP = """
[stdev]
height_difference = 2
[points]
A = { z = 100, fixed = true }
B = {}
C = {}
[[station]]
at = "A"
height_difference.B = 1.000
[[station]]
at = "B"
height_difference.C = 2.000
[[station]]
at = "C"
height_difference.A = -2.994
"""
TRIANGLE = """
angle_unit = "degrees"
points = ["A", "B", "C"]
weights.direction = 1
[[station]]
at = "A"
direction.B = { value = "223 41 31.9", held = true }
direction.C = "274 02 04.0"
[[station]]
at = "B"
direction.A = { value = "43 41 31.9", held = true }
direction.C = "308 09 43.0"
[[station]]
at = "C"
direction.B = "128 09 49.0"
direction.A = "94 02 00.0"
"""


def residuals(result):
    return [each.residual for each in result.observations]


def test_a_levelling_loop_shares_its_misclosure():
    posed = []
    result = adjust_network(typed(LOOP), lambda problem, final: posed.append(problem) or solve_numerically(problem))
    assert residuals(result) == pytest.approx([-2, -2, -2])
    assert (result.points["B"].z, result.points["C"].z) == pytest.approx((100.998, 102.996), abs=1e-9)
    assert (result.pvv, result.dof, len(posed)) == (pytest.approx(3), 1, 1)
    assert result.points["B"].sz == pytest.approx(math.sqrt(3 * 4 * 2 / 3) / 1000)
    assert [each.redundancy for each in result.observations] == pytest.approx([1 / 3] * 3)
    # The square roots of the 2.5% and 97.5% points of χ² with one degree of freedom.
    assert (result.test.lower, result.test.upper) == pytest.approx((0.0313, 2.2414), abs=5e-5)
    assert result.test.passed


def test_a_priori_precision_ignores_the_residuals():
    result = adjusted(typed('precision = "apriori"' + LOOP))
    assert (result.scaled_by, result.points["B"].sz) == ("apriori", pytest.approx(math.sqrt(4 * 2 / 3) / 1000))


def test_correlated_observations():
    correlation = np.array([[1, 0.5, 0], [0.5, 1, 0], [0, 0, 1]])
    network = replace(typed(LOOP), correlations=(correlation,))
    for row in range(3):
        network = with_observation(network, row, correlated=(0, row))
    # The misclosure is shared as the rows of the covariances sum up: 1.5 : 1.5 : 1.
    assert residuals(adjusted(network)) == pytest.approx([-2.25, -2.25, -1.5])


def test_an_observed_height_gives_the_datum():
    result = adjusted(typed(LOOP.replace("fixed = true", "stdev = 3")))
    assert (result.defect, result.dof, result.points["A"].z) == (0, 1, pytest.approx(100))
    assert result.points["A"].sz == pytest.approx(math.sqrt(3) * 0.003)


@pytest.mark.parametrize("solve", [solve_numerically, GraphicalSolver()], ids=["numeric", "graphical"])
def test_wellischs_triangle_with_two_directions_held(solve):
    result = adjust_network(typed(TRIANGLE), solve)
    assert residuals(result) == pytest.approx([0, -2.5, 0, 2.5, -2.5, 2.5], abs=1e-4)
    assert (result.dof, result.defect) == (1, 4)
    assert "assumed frame" in result.warnings[0]


def test_convergence_terms_take_up_the_spherical_excess():
    text = TRIANGLE.replace('at = "A"', 'at = "A"\nconvergence.B = -4').replace(
        'at = "B"', 'at = "B"\nconvergence.C = 14'
    )
    # The angle at A turns from B to C, so the triangle is gone round clockwise as A, B, C.
    assert residuals(adjusted(typed(text))) == pytest.approx([0] * 6, abs=1e-4)


def test_the_ellipse_of_a_polar_point():
    network = replace(made("azimuth A P; distance A P", "A"), apriori_precision=True)
    ellipse = adjusted(network).points["P"].ellipse
    across = math.hypot(*PLACES["P"]) * 10 * math.tau / 4e6
    assert (ellipse.major, ellipse.minor) == pytest.approx((across, 0.005))
    assert ellipse.bearing == pytest.approx(math.atan2(310, 330) + math.pi / 2)


def test_without_redundancy_there_is_no_precision():
    result = adjusted(made("azimuth A P; distance A P", "A"))
    assert (result.m0, result.scaled_by, result.points["P"].sx) == (None, None, None)
    assert "no observation is redundant" in result.warnings[0]


@pytest.mark.parametrize(
    ("plan", "fixed", "defect"),
    [(BRACED, "", 3), (BRACED.replace("polar", "set"), "", 4), (BRACED, "A", 1), (BRACED + "; azimuth A B", "", 2)],
)
def test_a_free_network_moves_its_datum_points_least(plan, fixed, defect):
    names = [name for name in "ABPQR" if name != fixed]
    result = adjusted(made(plan, fixed, datum=" ".join(names), noise=1))
    starts = np.array([complex(*PLACES[name]) for name in names])
    shifts = np.array([complex(result.points[name].x, result.points[name].y) for name in names]) - starts
    assert result.defect == defect
    assert fixed or abs(shifts.sum()) < 1e-8
    assert "azimuth" in plan or abs((shifts * starts.conj()).sum().imag) < 1e-6
    assert sum(each.redundancy for each in result.observations) == pytest.approx(result.dof)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.integers(0, 999), st.sampled_from(AXES), st.sampled_from(["A B", "P Q R", "A B P Q R"]))
def test_residuals_depend_on_neither_axes_nor_datum(seed, axes, datum):
    plain = adjusted(made(BRACED, datum="A B P Q R", noise=1, seed=seed))
    other = adjusted(made(BRACED, datum=datum, noise=1, seed=seed, axes=axes))
    assert residuals(other) == pytest.approx(residuals(plain), abs=1e-3)


def test_directions_across_the_zero_of_the_circle():
    network = made("set P A B C D", "A B C D")
    zero = network.observations[0].value
    for row, observation in enumerate(network.observations):
        network = with_observation(network, row, value=(observation.value - zero - 1e-9) % math.tau)
    assert network.observations[0].value > 6.28
    assert worst_error(adjusted(network)) < 1e-6


def test_a_free_network_comes_back_from_starts_far_off():
    network = with_point(with_point(made(BRACED, "A", datum="B"), "P", x=0.0, y=-500.0), "Q", x=-900.0, y=-900.0)
    result = adjusted(network)
    assert worst_error(result) < 1e-6
    assert "moved far" in result.warnings[0]


@pytest.mark.parametrize(("axes", "clockwise"), [("ne", True), ("en", False), ("ws", True)])
def test_every_line_of_an_error_figure_passes_through_the_true_point(axes, clockwise):
    plan = "set A B P; set P A B C; angle B P C; angle C D P; angle P C D; azimuth D P; azimuth P B; distance P C"
    lines = adjusted(made(plan, "A B C D", axes=axes, clockwise=clockwise)).error_figure.lines
    assert len(lines) == 10
    north, east = PLACES["P"]
    for line in lines:
        if isinstance(line, Ray):
            assert math.atan2(east - line.origin.east, north - line.origin.north) % math.tau == pytest.approx(
                line.bearing
            )
        else:
            assert math.dist((north, east), (line.centre.north, line.centre.east)) == pytest.approx(line.radius)


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="no method guess"):
        adjust_network(typed(LOOP), solve_numerically, "guess")
