"""Independent conditions for any network of directions, angles and azimuths."""

import cmath
import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from survey.conditions_networks import (
    Field,
    Recorder,
    adjusted,
    assert_same_as_indirect,
    both_solvers,
    chain,
    condition_names,
    example,
    mesh,
    random_triangulation,
    ring,
    star,
)
from survey.made_networks import made, needs_reference, reference_folder, with_observation

from weigel_graphic.adjustment.graphical import GraphicalSolver
from weigel_graphic.adjustment.numeric import solve_numerically
from weigel_graphic.base.errors import InputError, SingularError
from weigel_graphic.readers import read_problem
from weigel_graphic.survey.adjust import adjust_network
from weigel_graphic.survey.graph import independent_loops
from weigel_graphic.survey.network import METHODS, Status
from weigel_graphic.survey.units import Unit


def kinds_of_conditions(network, method="conditions"):
    result = adjusted(network, method)
    assert_same_as_indirect(network, result)
    return Counter(name.split()[0] for name in condition_names(result))


def central_figure(seed=0):
    field = Field(seed, {"M": 0j} | {name: cmath.rect(2000, 1.2 * number) for number, name in enumerate("ABCDE")})
    return field, [*zip("ABCDE", "BCDEA", strict=True), *(("M", name) for name in "ABCDE")]


def test_a_chain_on_one_base_has_only_its_triangles():
    field, lines = chain(0, 7)
    assert kinds_of_conditions(field.sight_along(lines).network("01")) == {"triangle": 5}


def test_a_chain_between_two_bases_gains_a_bearing_a_side_and_two_closures():
    field, lines = chain(0, 7)
    kinds = kinds_of_conditions(field.sight_along(lines).network("0156"))
    assert kinds == {"triangle": 5, "angles": 1, "sides": 1, "closure": 2}


def test_a_chain_may_hang_between_two_distant_fixed_points():
    field, lines = chain(1, 8)
    assert kinds_of_conditions(field.sight_along(lines).network("07", off=None)) == {"triangle": 6}


def test_a_central_figure_has_a_side_condition():
    field, lines = central_figure()
    assert kinds_of_conditions(field.sight_along(lines).network("AB")) == {"triangle": 5, "sides": 1}


def test_angles_round_the_horizon_make_a_station_condition():
    field, _ = central_figure()
    field.angles("M", "ABCDEA")
    for before, station, after in zip("EABCD", "ABCDE", "BCDEA", strict=True):
        field.angles(station, [after, "M", before])
    assert kinds_of_conditions(field.network("AB"), "angles") == {"triangle": 5, "station": 1, "sides": 1}


def test_a_point_that_is_only_sighted_gives_side_conditions_alone():
    field, lines = chain(2, 4)
    field.places["T"] = 900 + 3000j
    for station in "0123":
        field.directions(station, [*(end for line in lines if station in line for end in line if end != station), "T"])
    assert kinds_of_conditions(field.network("01")) == {"triangle": 2, "sides": 2}


def test_a_ring_closes_in_bearing_length_and_position():
    field, lines = ring(0, 14)
    kinds = kinds_of_conditions(field.sight_along(lines).network("01"))
    assert kinds == {"triangle": 14, "polygon": 1, "sides": 1, "closure": 2}


def test_a_figure_without_triangles_is_held_by_closures():
    field, fixed = star(3, 4)
    field.places["Q"] = field.places["P"] + 900 + 400j
    field.directions("P", ["Q", *fixed[:3]])
    field.directions("Q", ["P", *fixed[1:]])
    assert kinds_of_conditions(field.network(fixed)).total() == 2


@pytest.mark.parametrize("seed", range(30))
def test_random_triangulations_agree_with_indirect_observations(seed):
    network = random_triangulation(seed)
    assert_same_as_indirect(network, adjusted(network))


@pytest.mark.parametrize("seed", range(30, 33))
def test_random_triangulations_agree_when_drawn(seed):
    network = random_triangulation(seed)
    assert_same_as_indirect(network, adjusted(network, solve=GraphicalSolver()))


def test_a_start_far_out_of_shape_is_mended():
    field, lines = mesh(0, 3, 3)
    network = field.sight_along(lines).network(off=400, free=Status.DATUM)
    assert_same_as_indirect(network, adjusted(network))


@pytest.mark.parametrize(("method", "fixed"), [("conditions", "AB"), ("reduced-conditions", "ABCDE")])
def test_correlations_mixed_units_convergence_and_held_observations(method, fixed):
    field, lines = central_figure(2)
    field.sight_along(lines).azimuth("M", "C")
    network = field.network(fixed)
    for row in range(3):
        network = with_observation(network, row, correlated=(0, row))
        network = with_observation(network, row + 3, unit=Unit.CC)
    network = replace(
        with_observation(network, -1, held=True),
        correlations=(np.array([[1, 0.5, 0.2], [0.5, 1, -0.3], [0.2, -0.3, 1]]),),
        convergences={("M", "A"): 2 * Unit.ARC_SECOND.size},
    )
    assert_same_as_indirect(network, adjusted(network, method))
    with pytest.raises(InputError, match="cannot use the correlations of direction A → B"):
        adjusted(network, "angles")


def test_held_observations_that_agree_cost_no_condition_and_others_are_refused():
    network = example("wellisch-triangle")
    network = with_observation(with_observation(network, 0, held=True), 2, held=True)
    assert condition_names(adjusted(network, "direction-conditions")) == ["line B–C", "line A–C"]
    network = with_observation(with_observation(network, 3, held=True), 4, held=True)
    with pytest.raises(InputError, match=r"held observations contradict .* by 6\.0 ″ in the condition of line B–C"):
        adjusted(network, "direction-conditions")


def test_a_blunder_is_flagged_and_kept():
    field, lines = mesh(2, 3, 3)
    network = field.sight_along(lines).network("08")
    network = with_observation(network, 14, value=network.observations[14].value + 0.01)
    result = adjusted(network)
    assert result.suspects[0].observation == network.observations[14]
    assert_same_as_indirect(network, result)


def test_the_drawn_equations_hold_the_whole_corrections_under_distinct_names():
    field, lines = central_figure()
    field.sight_along(lines).directions("M", "AB")
    solve = Recorder()
    result = adjusted(field.network("AB", off=10), solve=solve)
    assert solve.problem.corrections[-2:] == ("v(M→A,2)", "v(M→B,2)")
    assert solve(solve.problem).residuals == pytest.approx([each.residual for each in result.observations])


def test_a_loose_figure_names_a_point():
    field = Field(0, {"A": 0j, "B": 1000, "C": 500 + 900j, "D": 100 + 1700j, "E": 1000 + 1800j})
    field.places["F"] = 500 - 900j
    field.sight_along(["AB", "BC", "CA", "CD", "DE", "EC", "AF", "BF"])
    with pytest.raises(SingularError, match=r"leave the figure loose at [DE]"):
        adjusted(field.network("AB"))


@pytest.mark.parametrize("method", METHODS[1:])
def test_distances_are_refused_by_name(method):
    network = made("set A B P; set B A P; distance A P", fixed="A B")
    with pytest.raises(InputError, match=r"only directions, angles and azimuths.*distance A → P.*method indirect"):
        adjusted(network, method)


def test_networks_reach_the_method_that_they_name():
    result = adjust_network(example("wellisch-triangle"), solve_numerically)
    assert (result.method, result.pvv) == ("direction-conditions", pytest.approx(26))


def test_an_unknown_method_lists_the_known():
    with pytest.raises(InputError, match=r"no method correlates; .*direction-conditions"):
        adjust_network(example("morpurgo-1"), solve_numerically, "correlates")


def test_loops_are_independent_closed_and_short():
    _, lines = mesh(0, 5, 5)
    loops = independent_loops(lines)
    table = np.zeros((len(loops), len(lines)))
    for row, loop in zip(table, loops, strict=True):
        row[list(loop)] = list(loop.values())
    incidence = np.array([[(head == str(node)) - (tail == str(node)) for node in range(25)] for tail, head in lines])
    assert np.linalg.matrix_rank(table) == len(loops) == len(lines) - 25 + 1
    assert not (table @ incidence).any()
    assert {len(loop) for loop in loops} == {3}


@needs_reference
@both_solvers
@pytest.mark.parametrize(
    "name",
    [
        "geodet-pc-123",
        "triangle-1",
        "krumm-2D-Ghilani15_4_Angle_fix",
        "krumm-2D-Ghilani15_5_Angle_fix",
        "krumm-2D-Grossmann_Direction_fix",
        *(f"krumm-2D-LotherStrehle_Direction{number}" for number in range(1, 6)),
    ],
)
def test_conditions_agree_with_gama_local(solver, name):
    folder = reference_folder() / "networks"
    expected = json.loads((folder / f"{name}.expected.json").read_text(encoding="utf-8"))
    result = adjusted(read_problem(folder / f"{name}.gkf"), solve=solver())
    assert (result.dof, result.defect) == (expected["dof"], expected["defect"])
    assert result.pvv == pytest.approx(expected["pvv"], rel=1e-3, abs=1e-9)
    for point_id, place in expected["points"].items():
        point, stdev = result.points[point_id], expected["stdev_mm"][point_id]
        assert (point.x, point.y) == pytest.approx((place["x"], place["y"]), abs=5e-5)
        for found, axis in ((point.sx, "x"), (point.sy, "y")):
            assert abs(1000 * (found or 0.0) - stdev[axis]) <= 0.01 + 0.002 * stdev[axis]
