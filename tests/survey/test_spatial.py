"""Networks in space, made without errors from true points, give those points back."""

import math
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from survey.made_networks import adjusted, typed
from survey.spatial_networks import SPOTS, in_space, read, spatial_text, worst_miss

from weigel_graphic.adjustment.graphical import GraphicalSolver
from weigel_graphic.adjustment.numeric import solve_numerically
from weigel_graphic.base.errors import InputError, SingularError
from weigel_graphic.base.words import Words
from weigel_graphic.survey.adjust import adjust_network
from weigel_graphic.survey.network import AXES
from weigel_graphic.survey.starting import prepare
from weigel_graphic.views.report.network_report import coordinates_table, precision

FIXED = "A fix=xyz; B fix=xyz; C fix=xyz; D fix=xyz"
FIGURES = {
    "polar": "polar A B P",
    "free station": "polar P A B Q",
    "traverse without orientation": "polar P A Q; polar Q P R; polar R Q C",
    "intersection": "rays A B P; rays B A P",
    "resection": "rays P A B C",
    "slope and zenith from opposite ends": "direction A B P; s-distance A P; z-angle P A",
    "slope distances and a levelled height": "direction+s-distance A B P; dh C P",
    "slope distances and a trigonometric height": "rays A B P; rays B A P; s-distance Q A B C; z-angle P Q; dh P Q",
    "a free station without zenith angles": "direction+s-distance P A B C",
    "a ray to a levelled point": "rays A B P; dh A P",
    "arcs chosen by a zenith angle": "distance P A B; z-angle C P; z-angle D P",
    "spheres": "s-distance P A B C D; s-distance Q A B C P; s-distance R A P Q D",
    "spheres, then polar": "s-distance P A B C D; polar P A Q",
    "vectors": "vec A P; vec P Q; vec R Q",
    "a vector that orients a station": "vec A P; polar P A Q",
}
ALL_ROUND = "; ".join(f"WORD {name} " + " ".join(other for other in "ABCPQ" if other != name) for name in "ABCPQ")
FREE = "; ".join(f"{name} adj=XYZ" for name in "ABCPQ")


@pytest.mark.parametrize("figure", FIGURES)
@pytest.mark.parametrize("axes", ["ne", "en"])
def test_points_without_starting_coordinates(figure, axes):
    network = read(spatial_text(FIGURES[figure], FIXED, axes=axes))
    start, result = prepare(network).start, adjusted(network)
    assert result.points.keys() == network.points.keys()
    assert max(math.hypot(abs(start.places[n] - complex(*SPOTS[n][:2])), start.heights[n] - SPOTS[n][2])
               for n in network.points) < 1e-4  # fmt: skip
    assert worst_miss(result) < 1e-6


@settings(derandomize=True, max_examples=30, deadline=None)
@given(st.integers(0, 9999), st.sampled_from(AXES), st.sampled_from([None, 0.05, 20]), st.booleans())
def test_any_network_with_heights_and_both_faces(seed, axes, off, turn_directions):
    chance = random.Random(seed)
    spots = {name: (chance.uniform(0, 400), chance.uniform(0, 400), chance.uniform(0, 80)) for name in "ABCPQ"}
    points = "A fix=xyz; B fix=xyz" + ("" if off is None else "; C adj=xyz xyz; P adj=xyz xyz; Q adj=xyz z")
    plan = ALL_ROUND.replace("WORD", "polar")
    result = in_space(plan, points, spots, axes, seed, off=off or 0, turn_directions=turn_directions)
    assert (len(result.points), result.dof) == (5, 46)
    assert worst_miss(result, spots) < 1e-6


def test_the_construction_gives_the_true_points_and_inverts_no_covariances(monkeypatch):
    monkeypatch.delattr(np.linalg, "inv")
    network = read(spatial_text("polar P A B Q; polar Q P C; vec D Q", FIXED))
    assert worst_miss(adjust_network(network, GraphicalSolver())) < 1e-6


@pytest.mark.parametrize("raised", [False, True])
@pytest.mark.parametrize(
    ("word", "defect"), [("s-distance", 6), ("rays", 5), ("polar", 4), ("direction+s-distance", 4), ("vec", 3)]
)
def test_a_free_network_moves_its_datum_points_least(word, defect, raised):
    result = in_space(ALL_ROUND.replace("WORD", word), FREE, raised=raised, noise=1)
    assert result.defect == defect
    assert sum(each.redundancy for each in result.observations) == pytest.approx(result.dof, abs=1e-6)
    for number, axis in enumerate("xyz"):
        assert sum(getattr(p, axis) - SPOTS[name][number] for name, p in result.points.items()) == pytest.approx(
            0, abs=1e-8
        )
    assert worst_miss(result) < 0.01


def test_a_free_network_whose_other_points_have_no_coordinates():
    result = in_space("polar A B P Q; polar B A P R", "A adj=XYZ; B adj=XYZ")
    assert (result.defect, worst_miss(result)) == (4, pytest.approx(0, abs=1e-6))


def test_heights_without_a_datum_are_an_error():
    with pytest.raises(SingularError, match=r"no datum \(defect 1\).* can rise or sink"):
        in_space("polar A B P; polar B A P", "A fix=xy adj=z z; B fix=xy adj=z z")


def test_mixed_status():
    result = in_space("polar A B P Q; polar B A P Q", "A fix=xyz; B fix=xy adj=z; P fix=z adj=xy")
    assert worst_miss(result) < 1e-6
    assert precision(result, Words())[-1].startswith("The frame is Cartesian")
    assert coordinates_table(result, result, Words(), 9).rows[0][4:6] == ["fixed", "fixed"]
    assert list(result.unknown_units)[:6] == ["z_B", "x_P", "y_P", "x_Q", "y_Q", "z_Q"]


@pytest.mark.parametrize("status", ["fix=xy adj=z", "adj=z xy", "adj=xyz xy"])
def test_trigonometric_levelling(status):
    result = in_space("z-angle A P", f"A fix=xyz; P {status}", raised=False)
    across, rise = math.hypot(33, 31), 40
    assert result.points["P"].z == pytest.approx(140)
    assert result.points["P"].sz == pytest.approx(10 * math.tau / 4e6 * (across**2 + rise**2) / across)
    assert any("x and y of P are not adjusted" in each for each in result.warnings) == ("fix" not in status)


def test_a_vector_along_a_plumb_line():
    spots = {**SPOTS, "T": (0, 0, 150)}
    result = in_space("vec A T; s-distance A T; direction+distance T B P; dh T P", "A fix=xyz; B fix=xyz", spots)
    assert (worst_miss(result, spots), result.warnings) == (pytest.approx(0, abs=1e-6), ())


def test_three_slope_distances_name_both_places_and_a_rough_height_chooses():
    with pytest.raises(SingularError, match=r"point P is ambiguous.*x = 33\.00, y = 31\.00, z = 140\.00"):
        in_space("s-distance P A B C", FIXED)
    assert worst_miss(in_space("s-distance P A B C", FIXED + "; P adj=xyz xyz", off=5)) < 1e-6


def test_a_height_that_may_lie_above_or_below_is_left_out():
    result = in_space("direction+distance A B P; s-distance A P", FIXED, raised=False)
    assert (result.points["P"].x, result.points["P"].z) == (pytest.approx(33), None)
    assert "the height of point P is ambiguous: it fits both z = 60.00 and z = 140.00" in result.warnings[0]


def test_a_zenith_angle_to_a_point_without_a_height_is_left_out():
    for status, cause in (("fix=xy", "height of point B is neither"), ("fix=xyz", "B is fixed but has no height")):
        text = spatial_text("polar A B P", f"A fix=xyz; B {status}").replace(' z="112.0"', "")
        result = adjusted(read(text))
        assert cause in result.warnings[0]
        assert result.points["P"].z == pytest.approx(140)


def test_a_blunder_in_a_correlated_vector_is_estimated():
    text = spatial_text("vec A P; vec B P; vec C P", FIXED).replace('dz="40.0"', 'dz="40.05"')
    worst = adjusted(read(text)).suspects[0]
    assert (worst.label, worst.blunder, worst.redundancy) == ("dz A → P", pytest.approx(50), pytest.approx(2 / 3))


def test_many_vectors():
    spots = {f"V{number}": (50.0 * number, 80 * math.sin(number), number % 7) for number in range(60)}
    result = in_space("; ".join(f"vec V{n} V{n + 1} V{n + 2}" for n in range(58)), "V0 fix=xyz", spots, noise=1)
    assert sum(each.redundancy for each in result.observations) == pytest.approx(result.dof)
    assert worst_miss(result, spots) < 0.05


@pytest.mark.parametrize(("length", "warns"), [(150, False), (1000, True)])
def test_long_sights_are_warned_of_the_curvature(length, warns):
    spots = {"A": (0, 0, 0), "B": (0, 50, 0), "P": (length, 0, 5)}
    warnings = in_space("polar A B P", "A fix=xyz; B fix=xyz", spots).warnings
    # The drop is 1000² m² over the earth's diameter.
    assert ["78 mm over the 1000 m" in each for each in warnings if "curvature" in each] == [True] * warns


def test_the_methods_by_conditions_refuse_spatial_observations():
    with pytest.raises(InputError, match=r"conditions is for plane networks.*zenith angle A → B \(line 10\)"):
        adjust_network(read(spatial_text("rays A B P; rays B A P", FIXED)), solve_numerically, "conditions")


def test_centring_errors_by_the_textbook_formulas():
    result = adjusted(
        typed("""
        angle_unit = "gon"
        [stdev]
        direction = 10
        angle = 10
        distance = 2
        zenith_angle = 10
        centring = { instrument = 3, target = 4 }
        [points]
        A = { x = 0, y = 0, z = 0, fixed = true }
        B = { x = 0, y = 30, z = 0, fixed = true }
        P = {}
        [[station]]
        at = "A"
        direction = { B = 100, P = 0 }
        angle.P.B = 100
        distance.P = 40
        slope_distance.P = 50
        zenith_angle.P = 59.0334471
        """)
    )
    cc = 2e6 / math.pi / 1000
    added = [5 / 30 * cc, 5 / 40 * cc, math.hypot(4 / 30, 4 / 40, 3 * 50 / 1200) * cc, 5, 4, 5 * 30 / 2500 * cc]
    expected = [math.hypot(own, more) for own, more in zip([10, 10, 10, 2, 2, 10], added, strict=True)]
    assert [each.stdev for each in result.observations] == pytest.approx(expected)
