"""Closures of traverses and vectors, on figures whose true shape is known and into which one error is put."""

import math
import tracemalloc
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from survey.made_networks import PLACES, adjusted, made, needs_reference, reference_folder, typed, with_observation

import weigel_graphic
from weigel_graphic.base.words import Words
from weigel_graphic.readers.networks.gkf import read_gkf
from weigel_graphic.survey.closures import closures_of
from weigel_graphic.survey.graph import independent_loops
from weigel_graphic.survey.network import AXES
from weigel_graphic.survey.units import Unit
from weigel_graphic.views.report.network_report import suspects
from weigel_graphic.views.report.survey_tables import traverse_tables

LEGS = "distance A P; distance P Q; distance Q R; distance R C"
TURNS = "angle P A Q; angle Q P R; angle R Q C"
LINK = f"angle A B P; {TURNS}; angle C R D; {LEGS}"
RING = "distance A P; distance P Q; distance Q R; distance R A"
LOOP = f"angle A R P; angle P A Q; angle Q P R; angle R Q A; {RING}"
# What was observed, the fixed points, the route, and whether its angles are checked.
FORMS = {
    "angles": (LINK, "A B C D", "APQRC", True),
    "directions": (f"set A B D P; set P A Q; set Q P R; set R Q C; set C R D; {LEGS}", "A B C D", "APQRC", True),
    "end azimuths": (f"azimuth A P; {TURNS}; azimuth C R; {LEGS}", "A C", "APQRC", True),
    "oriented at the start": (f"angle A B P; {TURNS}; {LEGS}", "A B C", "APQRC", False),
    "oriented at the end": (f"{TURNS}; angle C R D; {LEGS}", "A C D", "APQRC", False),
    "unoriented": (f"{TURNS}; {LEGS}", "A C", "APQRC", False),
    "bearings": (f"azimuth A P; azimuth P Q; azimuth Q R; azimuth R C; {LEGS}", "A C", "APQRC", False),
    "side shot": (f"angle A B P; {TURNS}; {LEGS}; angle Q P D; distance Q D", "A B C", "APQRC", False),
    "check on a fixed point": (f"{LINK}; angle Q P D; distance Q D", "A B C D", "APQRC", True),
    "loop": (f"{LOOP}; azimuth A P", "A", "APQRA", True),
    "loop with a backsight": (f"{LOOP}; angle A B P", "A B", "APQRA", True),
    "loop oriented midway": (f"{LOOP}; azimuth Q R", "A", "APQRA", True),
    "loop through two fixed points": (LOOP, "A Q", "APQRA", True),
    "loop on a fixed side": (LOOP, "A R", "APQRA", True),
    "free loop": (LOOP, "", "APQRA", True),
    "loop of bearings": (f"azimuth A P; azimuth P Q; azimuth Q R; azimuth R A; {RING}", "A", "APQRA", False),
}


def traverses(network):
    return [each for each in closures_of(network) if each.kind == "traverse"]


def with_error(network, row, error):
    return with_observation(network, row, value=network.observations[row].value + error)


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=4, derandomize=True, deadline=None)
@given(axes=st.sampled_from(AXES), clockwise=st.booleans())
def test_a_true_traverse_closes_and_a_long_leg_shows(form, axes, clockwise):
    plan, fixed, route, has_angular = FORMS[form]
    network = made(plan, fixed, axes=axes, clockwise=clockwise)
    (closure,) = traverses(network)
    assert ("".join(closure.points), closure.angular is not None) == (route, has_angular)
    assert closure.km * 1000 == pytest.approx(sum(math.dist(PLACES[a], PLACES[b]) for a, b in pairwise(route)))
    assert closure.misclosure == pytest.approx(0, abs=1e-6)
    assert not has_angular or closure.angular.misclosure == pytest.approx(0, abs=1e-6)
    row = [each.label for each in network.observations].index("distance P → Q")
    if form != "unoriented":
        assert traverses(with_error(network, row, 0.05))[0].misclosure == pytest.approx(50)


@pytest.mark.parametrize("form", FORMS)
def test_the_standard_deviation_is_that_of_each_error_in_turn(form):
    network = made(*FORMS[form][:2])
    rows = enumerate(network.observations)
    shaken = [traverses(with_error(network, row, each.stdev))[0] for row, each in rows]
    (closure,) = traverses(network)
    assert closure.stdev == pytest.approx(math.hypot(*(each.misclosure for each in shaken)), rel=1e-3)
    if closure.angular:
        assert closure.angular.stdev == pytest.approx(math.hypot(*(each.angular.misclosure for each in shaken)))


@pytest.mark.parametrize("form", ["angles", "loop"])
def test_an_error_in_every_angle_is_balanced_away(form):
    network = made(*FORMS[form][:2])
    angles = [row for row, each in enumerate(network.observations) if each.backsight]
    for row in angles:
        network = with_error(network, row, 20 * Unit.CC.size)
    (closure,) = traverses(network)
    assert (closure.angular.misclosure, closure.balanced) == pytest.approx((20 * len(angles), 0), abs=1e-6)
    assert closure.misclosure > 10


def test_a_free_station_and_a_braced_figure_are_no_traverses():
    assert traverses(made("polar P A B", "A B")) == []
    assert traverses(made("polar A P Q R; polar P A Q R; polar Q A P R; polar R A P Q", "A P")) == []


def test_slope_distances_are_reduced_and_vectors_close():
    result = adjusted(
        typed("""
        angle_unit = "degrees"
        stdev = { angle = 5, zenith_angle = 5, distance = 3, vector = 4 }
        points = { A = { x = 0, y = 0, z = 0, fixed = true }, B = { x = 0, y = 40, z = 0, fixed = true }, P = {} }
        [[station]]
        at = "A"
        angle.B.P = 270
        slope_distance.P = 50.01
        zenith_angle.P = 36.86989764584402
        vector.P = [30.003, 0, 40]
        [[station]]
        at = "P"
        angle.A.B = 306.86989764584402
        distance.B = 50
        vector.B = [-30, 40.004, -39.988]
        """)
    )
    traverse, vectors = result.closures
    assert (traverse.misclosure, traverse.km) == pytest.approx((6, 0.080006))
    assert (vectors.kind, vectors.points) == ("vectors", ("A", "P", "B"))
    assert (*vectors.parts, vectors.misclosure, vectors.stdev**2) == pytest.approx((3, 4, 12, 13, 6 * 16))


def test_the_example_leads_with_its_closure_and_legs():
    record = weigel_graphic.solve("traverse").to_dict()
    (closure,) = record["network"]["closures"]
    # The five angles were made too large by 5″ − 3″ + 7″ + 2″ + 3″, and rounded to seconds.
    assert closure["angular"] == pytest.approx(14, abs=1.5)
    assert closure["ratio"] == pytest.approx(closure["km"] * 1e6 / closure["misclosure"])
    for leg in closure["legs"]:
        north, east = (record["points"][leg["to"]][axis] - record["points"][leg["from"]][axis] for axis in "xy")
        expected = math.degrees(math.atan2(east, north)) % 360, math.hypot(north, east)
        assert (leg["bearing"], leg["length"]) == pytest.approx(expected)


@needs_reference
def test_the_loop_of_ghilani_and_wolf():
    path = reference_folder() / "networks" / "krumm-2D-Ghilani_Wolf_Distance_Angle.gkf"
    result = adjusted(read_gkf(path.read_bytes(), path.name))
    outer = result.closures[0]
    # Its seven interior angles add up to 899°59′54″.
    assert ("".join(outer.points), round(outer.angular.misclosure, 6)) == ("ABCDEFGA", -6)
    closures, legs = traverse_tables(result, Words(), 99)
    assert (len(closures.rows), len(legs.rows)) == (3, 12)


@pytest.mark.parametrize("changes", [{}, {"apriori_precision": True}, {"relative_weights": True}], ids=str)
def test_the_detectable_blunder_is_the_smallest_that_is_found(changes):
    network = replace(made(LINK, "A B C D", noise=0.8, seed=3), **changes)
    result = adjusted(network)
    assert "The smallest blunder that the test would find" in suspects(result, Words(), 9)
    for row, each in list(enumerate(result.observations))[::2]:
        size = each.detectable * each.observation.unit.size

        def is_found(error, row=row):
            return adjusted(with_error(network, row, error)).observations[row].suspect

        assert is_found(1.02 * size) and is_found(-1.02 * size)
        assert not (is_found(0.9 * size) and is_found(-0.9 * size))


def test_a_long_loop_takes_memory_in_proportion():
    edges = list(zip(range(3000), np.roll(range(3000), -1).tolist(), strict=True))
    tracemalloc.start()
    (loop,) = independent_loops(edges)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert len(loop) == len(edges) and peak < 2000 * len(edges)
