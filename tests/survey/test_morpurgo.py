"""Morpurgo's examples from their raw observations, and his conditions against indirect observations."""

import cmath
import math
from dataclasses import replace

import numpy as np
import pytest
from survey.conditions_networks import (
    Field,
    Recorder,
    adjusted,
    assert_same_as_indirect,
    both_solvers,
    condition_names,
    example,
    figures,
    random_point,
    residuals,
    star,
)
from survey.made_networks import with_observation, with_point

from weigel_graphic.adjustment.graphical import GraphicalSolver
from weigel_graphic.base.errors import InputError, SingularError
from weigel_graphic.survey.adjust import adjust_network
from weigel_graphic.survey.conditions.morpurgo import coefficients


def seconds(degrees, minutes, rest):
    return 3600 * degrees + 60 * minutes + rest


@both_solvers
def test_example_1_intersection_with_three_rays(solver):
    result = adjusted(example("morpurgo-1"), solve=solver())
    found = figures(result)
    assert [found[f"w P{ray}→P"] for ray in (1, 2, 3)] == pytest.approx([-9, 10, 14], abs=1e-3)
    assert found["k1"] == pytest.approx(4.0838, abs=5e-5)
    assert residuals(result) == pytest.approx([-12.648, 10.259, 7.448], abs=1e-3)
    assert found["m"] == result.m0 == pytest.approx(17.908, abs=5e-4)


@both_solvers
def test_example_2_four_rays_by_correlates(solver):
    result = adjusted(example("morpurgo-2"), solve=solver())
    found = figures(result)
    assert condition_names(result) == ["rays P1→P, P2→P, P3→P", "rays P1→P, P2→P, P4→P"]
    assert [found["k1"], found["k2"]] == pytest.approx([-0.2582, -0.1537], abs=5e-5)
    assert residuals(result) == pytest.approx([-0.970, 0.152, -0.513, -0.280], abs=5e-4)
    assert result.pvv == pytest.approx(1.304, abs=5e-4)


def test_example_2_poses_the_printed_conditions():
    solve = Recorder()
    adjusted(example("morpurgo-2"), solve=solve)
    problem = solve.problem
    assert problem.corrections == ("v(P1→P)", "v(P2→P)", "v(P3→P)", "v(P4→P)")
    assert not problem.functions
    # He rounds each sine to two decimals.
    printed = np.array([[4.46, -1.70, 1.99, 0], [-1.18, 1.88, 0, 1.83]])
    assert problem.conditions.floats() == pytest.approx(printed, abs=0.012)
    assert problem.absolute.floats() == pytest.approx([5.63, -0.94], abs=0.03)


@both_solvers
def test_example_3_gives_the_corrections_of_example_2(solver):
    result = adjust_network(example("morpurgo-3"), solver())
    assert result.method == "reduced-conditions"
    assert residuals(result) == pytest.approx([-0.970, 0.152, -0.513, -0.280], abs=5e-4)


def test_example_3_poses_the_printed_observation_equations():
    solve = Recorder()
    adjusted(example("morpurgo-2"), "reduced-conditions", solve)
    assert solve.problem.unknowns == ("v(P1→P)", "v(P2→P)")
    printed = np.array([[1, 0], [0, 1], [-2.23, 0.85], [0.64, -1.03]])
    assert solve.problem.design.floats() == pytest.approx(printed, abs=0.02)
    assert solve.problem.absolute.floats() == pytest.approx([0, 0, -2.82, 0.51], abs=0.01)


@both_solvers
def test_example_5_resection(solver):
    found = figures(adjusted(example("morpurgo-5"), solve=solver()))
    for label in ("Z by the linear formula", "Z"):
        assert found[label] == pytest.approx(-seconds(1, 5, 0.8), abs=0.05)
    assert [found[f"δφ P→P{ray}"] for ray in (1, 2, 3)] == pytest.approx([28, -112, -226], abs=0.5)
    final = [seconds(135, 48, 4), seconds(160, 46, 51), seconds(201, 49, 49)]
    assert [3600 * found[f"φ P→P{ray}"] for ray in (1, 2, 3)] == pytest.approx(final, abs=0.5)


@both_solvers
def test_example_6_resection_from_a_far_off_start(solver):
    result = adjusted(example("morpurgo-6"), solve=solver())
    found = figures(result)
    assert found["w P→P1"] == pytest.approx(seconds(12, 54, 27), abs=1e-3)
    assert found["Z by the linear formula"] == pytest.approx(-seconds(0, 57, 22), abs=0.5)
    for label in ("Z by the rigorous formula", "Z"):
        assert found[label] == pytest.approx(-seconds(1, 5, 1.0), abs=0.05)
    point = result.points["P"]
    assert sorted([abs(point.x), abs(point.y)]) == pytest.approx([266.86, 497.69], abs=0.01)


def test_a_resection_without_redundancy_is_solved_for_its_whole_orientation():
    solve = Recorder()
    adjusted(example("morpurgo-6"), solve=solve)
    assert solve.problem.unknowns == ("Z",)
    assert solve(solve.problem).unknowns == pytest.approx([-seconds(1, 5, 1.0)], abs=0.05)


def test_three_rays_that_keep_meeting_fulfil_the_condition():
    fixed, shift = np.array([3000 + 200j, -900 + 2500j, -1500 - 1800j]), 0.002 - 0.001j
    turns = np.angle((fixed - shift) / fixed)
    a = coefficients(np.abs(fixed), np.angle(fixed))
    assert abs(a @ turns) < 1e-5 * np.abs(a * turns).max()


@pytest.mark.parametrize("seed", range(48))
def test_random_figures_agree_with_indirect_observations(seed):
    network = random_point(seed)
    assert_same_as_indirect(network, adjusted(network), adjusted(network, "reduced-conditions"))


@pytest.mark.parametrize("seed", range(100, 124, 3))
def test_random_figures_agree_when_drawn(seed):
    network = random_point(seed)
    assert_same_as_indirect(network, adjusted(network, solve=GraphicalSolver()))


@pytest.mark.parametrize(("seed", "off"), list(enumerate([500, 2000, 8000, 50_000])))
def test_the_rigorous_formula_gives_the_orientation_from_any_start(seed, off):
    field, fixed = star(seed, 3)
    zero = 0.9 + 1.3 * seed
    field.directions("P", fixed, zero)
    network = field.network(fixed, off)
    result = adjusted(network)
    found = figures(result)
    assert found["Z by the rigorous formula"] == pytest.approx(found["Z"], abs=1e-3)
    assert found["Z"] == pytest.approx(math.remainder(zero, math.tau) / field.unit.size, abs=30)
    assert_same_as_indirect(network, result)


def test_the_orientation_costs_one_condition_and_a_ray_never_meets_its_reverse():
    field, fixed = star(1, 4)
    for station in fixed[:2]:
        field.azimuth(station, "P")
    field.directions("P", fixed)
    network = field.network(fixed)
    result = adjusted(network)
    assert len(condition_names(result)) == 2 + 4 - 3
    for name in condition_names(result):
        assert not any(f"{end}→P" in name and f"P→{end}" in name for end in fixed)
    assert_same_as_indirect(network, result)


def test_two_rays_that_hardly_cross_are_not_the_base_of_the_triples():
    field = Field(0, {"P": 0j, "1": 2000, "2": 3000 + 5j, "3": 1500j, "4": -1000 - 1000j})
    for station in "1234":
        field.azimuth(station, "P")
    result = adjusted(field.network("1234"))
    assert condition_names(result) == ["rays 1→P, 2→P, 3→P", "rays 1→P, 3→P, 4→P"]


@pytest.mark.parametrize("method", ["conditions", "reduced-conditions"])
def test_one_triple_may_lie_on_its_danger_circle(method):
    on_circle = {name: cmath.rect(2000, angle) for name, angle in zip("P123", (0, 1.5, 3, 4.5), strict=True)}
    field = Field(2, on_circle | {"4": 5000 + 1000j, "5": 500 - 300j})
    field.directions("P", "12345")
    network = field.network("12345", off=0)
    assert_same_as_indirect(network, adjusted(network, method))


def test_a_resection_on_the_danger_circle_is_refused():
    field = Field(2, {name: cmath.rect(2000, 1.2 * number) for number, name in enumerate("P1234")})
    field.directions("P", "1234")
    with pytest.raises(SingularError, match=r"P .*danger circle"):
        adjusted(field.network("1234"))


def test_rays_along_one_line_are_refused():
    field = Field(0, {"P": 0j, "1": 2000, "2": 3000, "3": -1000})
    for station in "123":
        field.azimuth(station, "P")
    network = field.network("123", off=0)
    for number, station in enumerate("123"):
        network = with_observation(network, number, value=field.bearing(station, "P"))
    with pytest.raises(SingularError, match="rays to point P all lie on one line"):
        adjusted(network)


def test_two_rays_leave_no_condition_but_still_give_the_point():
    network = example("morpurgo-1")
    network = replace(network, observations=network.observations[:2])
    result = adjusted(network)
    assert any("no condition" in warning for warning in result.warnings)
    assert result.method == "conditions"
    assert_same_as_indirect(network, result)


def test_the_start_does_not_change_the_point():
    network = example("morpurgo-2")
    near, far = (adjusted(each).points["P"] for each in (network, with_point(network, "P", x=-7000, y=9000)))
    assert (far.x, far.y) == pytest.approx((near.x, near.y), abs=1e-5)


def test_the_reduction_is_for_a_single_point():
    with pytest.raises(InputError, match=r"single new point, and this network has 2 \(C, D\)"):
        adjusted(example("wellisch-quadrilateral"), "reduced-conditions")
