"""Wellisch's triangle and quadrilateral by each of his methods, and those methods on other networks."""

from dataclasses import replace

import numpy as np
import pytest
from survey.conditions_networks import (
    Recorder,
    adjusted,
    assert_same_as_indirect,
    both_solvers,
    condition_names,
    example,
    figures,
    mesh,
    neighbours,
    residuals,
)
from survey.made_networks import with_observation

from weigel_graphic.base.errors import InputError
from weigel_graphic.survey.network import ObservationKind, Point, Status
from weigel_graphic.survey.units import TURN, Unit, signed

SECOND = Unit.ARC_SECOND.size
# Station, backsight and target of α, β and γ; and of the quadrilateral's angles 1 to 8.
TRIANGLE = ("ABC", "BCA", "CAB")
QUADRILATERAL = ("ACD", "ABC", "BDA", "BCD", "CAB", "CDA", "DBC", "DAB")
QUADRILATERAL_CORRECTIONS = {
    "angles": ([-1.762, -0.331, -0.871, 1.715, 1.187, 3.185, 2.113, 0.364], 23.064),
    "conditions": ([-1.298, 0.791, -1.620, 2.671, -0.143, 3.176, 2.496, -0.474], 14.426),
    "direction-conditions": ([-1.764, 0.332, -0.115, 0.964, 0.519, 3.626, 3.091, -1.053], 26.211),
}
METHODS = ("angles", "conditions", "direction-conditions", "station-orientations")


def angle_corrections(result, angles):
    found = figures(result)
    return [found[f"v angle at {at} from {back} to {fore}"] for at, back, fore in angles]


def oriented_seconds(result):
    return [value * 3600 % 60 for label, value in figures(result).items() if label.startswith("oriented")]


def correlates(result):
    return [value for label, value in figures(result).items() if label.startswith("k")]


@both_solvers
@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("angles", [-10 / 3] * 3),
        ("conditions", [-10 / 3] * 3),
        ("held-directions", [-2.5, -2.5, -5.0]),
        ("station-orientations", [-3.5, -2.5, -4.0]),
        ("direction-conditions", [-2.0, -3.0, -5.0]),
    ],
)
def test_triangle(solver, method, expected):
    result = adjusted(example("wellisch-triangle"), method, solver())
    assert angle_corrections(result, TRIANGLE) == pytest.approx(expected, abs=1e-6)


@both_solvers
def test_triangle_with_station_orientations(solver):
    result = adjusted(example("wellisch-triangle"), "station-orientations", solver())
    assert residuals(result)[:3] == pytest.approx([-1.0, 1.5, -0.5], abs=1e-6)
    assert correlates(result) == pytest.approx([-3.5, -2.5, -4.0], abs=1e-6)
    assert oriented_seconds(result) == pytest.approx([30.9, 59.5, 30.9, 44.5, 44.5, 59.5], abs=1e-6)


def test_station_orientations_pose_the_printed_normal_equations():
    solve = Recorder()
    adjusted(example("wellisch-triangle"), "station-orientations", solve)
    conditions = solve.problem.conditions.floats()
    assert solve.problem.corrections == ("z(A)", "z(B)", "z(C)", "v(A:B→C)", "v(B:C→A)", "v(C:A→B)")
    assert conditions @ solve.problem.reciprocal_weights.floats() @ conditions.T == pytest.approx(4 * np.eye(3) - 1)
    assert solve.problem.absolute.fractions() == [4, 0, 6]


@both_solvers
def test_triangle_by_direction_conditions(solver):
    result = adjusted(example("wellisch-triangle"), "direction-conditions", solver())
    assert condition_names(result) == ["line A–B", "line B–C", "line A–C"]
    assert correlates(result) == pytest.approx([0, 3, 2], abs=1e-6)
    assert oriented_seconds(result) == pytest.approx([31.9, 2.0, 31.9, 46.0, 46.0, 2.0], abs=1e-6)


@both_solvers
@pytest.mark.parametrize("method", QUADRILATERAL_CORRECTIONS)
def test_quadrilateral(solver, method):
    result = adjusted(example("wellisch-quadrilateral"), method, solver())
    corrections, vv = QUADRILATERAL_CORRECTIONS[method]
    assert angle_corrections(result, QUADRILATERAL) == pytest.approx(corrections, abs=6e-4)
    assert result.pvv == pytest.approx(vv, abs=5e-4)
    assert [name for name in condition_names(result) if name.startswith("sides")] == ["sides round D by A B C"]


@both_solvers
def test_quadrilateral_directions_by_method_three(solver):
    result = adjusted(example("wellisch-quadrilateral"), "direction-conditions", solver())
    expected = [20.222, 42.286, 19.855, 19.855, 11.870, 50.006, 50.006, 42.286, 17.060, 17.060, 11.870, 20.222]
    assert [each.adjusted / SECOND % 60 for each in result.observations] == pytest.approx(expected, abs=6e-4)
    assert oriented_seconds(result) == pytest.approx(expected, abs=6e-4)


def test_quadrilateral_directions_by_method_two_before_and_after_connection():
    result = adjusted(example("wellisch-quadrilateral"), "conditions")
    unoriented = [21.1, 42.7, 19.8, 19.7, 13.2, 49.7, 50.2, 43.1, 18.3, 15.4, 10.8, 18.6]
    connected = [21.1, 42.7, 19.8, 19.8, 13.3, 49.8, 49.8, 42.7, 17.9, 17.9, 13.3, 21.1]
    assert [each.adjusted / SECOND % 60 for each in result.observations] == pytest.approx(unoriented, abs=0.05)
    assert oriented_seconds(result) == pytest.approx(connected, abs=0.05)


@pytest.mark.parametrize("method", QUADRILATERAL_CORRECTIONS)
def test_quadrilateral_needs_no_coordinates(method):
    network = replace(
        example("wellisch-quadrilateral"), points={name: Point(name, plan=Status.DATUM) for name in "ABCD"}
    )
    result = adjusted(network, method)
    assert angle_corrections(result, QUADRILATERAL) == pytest.approx(QUADRILATERAL_CORRECTIONS[method][0], abs=6e-4)
    assert result.defect == 4


@pytest.mark.parametrize("method", METHODS)
def test_convergence_terms_leave_the_angles_their_excess(method):
    # Round the triangle the terms sum to the excess, here 4″ of the misclosure of 10″.
    terms = {("A", "B"): 1 * SECOND, ("B", "C"): 2.5 * SECOND, ("C", "A"): 0.5 * SECOND}
    result = adjusted(replace(example("wellisch-triangle"), convergences=terms), method)
    assert sum(angle_corrections(result, TRIANGLE)) == pytest.approx(-6, abs=1e-6)


def test_a_direction_and_its_reverse_differ_by_the_convergence_term():
    network = replace(example("wellisch-quadrilateral"), convergences={("C", "D"): 1.5 * SECOND})
    values = {each.ends: each.adjusted for each in adjusted(network, "direction-conditions").observations}
    for station, target in values:
        gap = signed(values[target, station] - values[station, target] - TURN / 2)
        assert gap == pytest.approx(network.convergence(station, target), abs=1e-6 * SECOND)


@pytest.mark.parametrize("seed", range(4))
def test_direction_conditions_equal_indirect_observations_with_one_orientation(seed):
    field, lines = mesh(seed, 3, 3)
    network = field.sight_along(lines, zero=0.7).network(["0", "8", "2"][: 2 + seed % 2])
    result = adjusted(network, "direction-conditions")
    assert not any("turned" in warning for warning in result.warnings)
    assert sum(name.startswith("line") for name in condition_names(result)) == len(lines)
    one_set = tuple(replace(each, direction_set=0) for each in network.observations)
    assert_same_as_indirect(replace(network, observations=one_set), result)


def test_oriented_directions_may_be_given_as_azimuths():
    network = example("wellisch-triangle")
    azimuths = tuple(replace(each, kind=ObservationKind.AZIMUTH, direction_set=None) for each in network.observations)
    result = adjusted(replace(network, observations=azimuths), "direction-conditions")
    assert residuals(result) == pytest.approx([0, -2, 0, 3, -3, 2], abs=1e-3)


def test_sets_read_from_any_zero_are_first_oriented_as_wellisch_did():
    network = example("wellisch-triangle")
    for number, direction in enumerate(network.observations):
        network = with_observation(network, number, value=(direction.value + 1.1 * direction.direction_set) % TURN)
    result = adjusted(network, "direction-conditions")
    assert any("turned to agree along A–B, A–C" in warning for warning in result.warnings)
    # The whole misclosure now lies on B–C, where each end takes half.
    assert angle_corrections(result, TRIANGLE) == pytest.approx([0, -5, -5], abs=1e-6)


def test_a_set_without_a_reverse_keeps_its_own_orientation():
    field, lines = mesh(5, 2, 3)
    field.sight_along(lines, zero=0.0)
    field.places["R"] = 700 + 800j
    field.directions("R", "01345", zero=2.0)
    result = adjusted(field.network("05"), "direction-conditions")
    assert any("no direction at R has a reverse" in warning for warning in result.warnings)
    assert abs(complex(result.points["R"].place.north, result.points["R"].place.east) - field.places["R"]) < 0.2


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("method", ["angles", "station-orientations"])
def test_derived_angles_are_adjusted_like_observed_ones(seed, method):
    field, lines = mesh(seed, 3, 3)
    network = field.sight_along(lines, zero=0.0).network("08")
    result = adjusted(network, method)
    taken = [each.observation for each in result.observations]
    assert sum(each.backsight is not None for each in taken) == len(network.observations) - len(neighbours(lines))
    taken = [each if each.backsight else replace(each, direction_set=0) for each in taken]
    assert_same_as_indirect(replace(network, observations=tuple(taken), m0_apriori=result.m0_apriori), result)


def test_repeated_sights_are_averaged_before_angles_are_formed():
    network = example("wellisch-triangle")
    again = replace(network.observations[0], value=network.observations[0].value + 2 * SECOND)
    result = adjusted(replace(network, observations=(*network.observations, again)), "angles")
    assert figures(result)["W1: triangle A B C"] == pytest.approx(9, abs=1e-6)
    assert any("repeated sights in the set at A" in warning for warning in result.warnings)


def test_held_directions_orient_a_set_by_the_mean_of_its_fixed_sights():
    field, lines = mesh(1, 3, 4)
    result = adjusted(field.sight_along(lines).network("014"), "held-directions")
    between_fixed = [each.residual for each in result.observations if set(each.ends) <= set("014")]
    assert between_fixed and not any(between_fixed)
    assert any("the set at 0 is oriented by the mean" in warning for warning in result.warnings)
    sights = [each for each in field.observations if each.ends in (("0", "1"), ("0", "4"))]
    zeros = np.unwrap([field.bearing(*sight.ends) - sight.value for sight in sights])
    zero = np.average(zeros, weights=[sight.stdev**-2 for sight in sights])
    assert signed(field.bearing("0", "1") - zero - result.observations[0].value) == pytest.approx(0, abs=1e-10)


@pytest.mark.parametrize(
    ("method", "cause"),
    [
        ("direction-conditions", "no line here has a direction from both ends"),
        ("station-orientations", "no line here has a direction from both ends"),
        ("held-directions", "no direction joins two fixed points"),
        ("angles", "neither angles nor sets of directions"),
    ],
)
def test_a_method_that_does_not_fit_says_why(method, cause):
    with pytest.raises(InputError, match=cause):
        adjusted(example("morpurgo-1"), method)
