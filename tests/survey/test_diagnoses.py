"""What is said about readings, blunders and loose parts can be trusted."""

import math
from dataclasses import replace

import pytest
from survey.made_networks import PLACES, adjusted, made, typed, with_observation, worst_error
from survey.spatial_networks import in_space, read, spatial_text

from weigel_graphic.adjustment.numeric import solve_numerically
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import Words
from weigel_graphic.survey.adjust import adjust_network
from weigel_graphic.survey.network import Observation, ObservationKind
from weigel_graphic.survey.units import Unit
from weigel_graphic.views.report.network_report import suspects

SOUND = "polar A B P D; polar B A P Q; polar P A Q R; polar Q B C R; polar R C D P"
TRIANGLE = """
angle_unit = "degrees"
stdev = { direction = 3, distance = 2 }
points = { A = { x = 1000, y = 1000, fixed = true }, B = { x = 1000, y = 1300, fixed = true }, N = {} }
[[station]]
at = "A"
distance.N = 500
"""
AT_N = '\n[[station]]\nat = "N"\ndistance.B = 400\n'


def place(result):
    return result.points["N"].x, result.points["N"].y


def verdict(result):
    said = suspects(result, Words(), 20)
    return said if isinstance(said, str) else said.note


def spoiled(network, row, by):
    return with_observation(network, row, value=network.observations[row].value + by)


@pytest.mark.parametrize(
    ("to_n", "more"),
    [
        ('["306 52 13.6", "126 52 09.6"]', ""),
        # The telescope stayed in the second face, which only the other station can show.
        ('["126 52 09.6", "306 52 13.6"]', AT_N + 'direction = { A = 0, B = "323 07 48.4" }'),
    ],
)
def test_both_faces_in_one_set(to_n, more):
    result = adjusted(typed(TRIANGLE + f'direction.B = ["0 00 02", "179 59 58"]\ndirection.N = {to_n}' + more))
    assert place(result) == pytest.approx((1400, 1300), abs=0.001)
    assert "second face" in result.warnings[0]


def test_a_lone_reading_in_the_second_face_is_named():
    result = adjusted(spoiled(made(SOUND, "A B C D", noise=1), 2, math.pi))
    assert "direction A → P is off by half a turn" in result.warnings[-1]


def test_a_face_that_nothing_checks_is_named():
    results = [in_space("polar A B P", "A fix=xyz; B fix=xyz", seed=seed) for seed in range(8)]
    for result in results:
        faces = {each.value > math.pi for each in result.observations if each.label.startswith("zenith")}
        assert any("take half a turn off" in each for each in result.warnings) == (len(faces) == 2)
    assert len({len(result.warnings) for result in results}) == 2


def test_packed_degrees_are_named_and_can_be_read():
    alone = TRIANGLE + "direction = { B = 0, N = 306.5212 }"
    checked = alone + AT_N + "direction = { A = 0, B = 323.0748 }"
    with pytest.raises(InputError, match=r'line 8: .*DDD\.MMSS.*angle_unit = "ddd\.mmss"'):
        adjusted(typed(checked))
    assert "look as if typed as DDD.MMSS" in adjusted(typed(alone)).warnings[-1]
    assert place(adjusted(typed(checked.replace("degrees", "ddd.mmss")))) == pytest.approx((1400, 1300), abs=0.002)
    assert not any("DDD" in each for each in adjusted(typed(alone.replace("5212", "8699"))).warnings)


def test_zenith_angles_that_count_from_the_horizon():
    network = read(spatial_text("polar P A B C", "A fix=xyz; B fix=xyz; C fix=xyz"))
    for row, each in enumerate(network.observations):
        if each.kind is ObservationKind.ZENITH_ANGLE:
            network = with_observation(network, row, value=math.pi / 2 - each.zenith_distance)
    with pytest.raises(InputError, match="count up from the horizon"):
        adjusted(network)


def test_a_test_that_could_find_little_clears_nothing():
    lines = [("A", "P", 1.0), ("P", "R", 2.003), ("R", "A", -3.0), ("P", "Q", 5.0), ("Q", "R", -2.9)]
    text = "points = { A = { z = 0, fixed = true }, P = {}, Q = {}, R = {} }\nweights.height_difference = 1\n"
    result = adjusted(
        typed(text + "".join(f'[[station]]\nat = "{a}"\nheight_difference.{b} = {h}\n' for a, b, h in lines))
    )
    assert verdict(result).startswith("No standardised residual exceeds")
    assert [each.label for each in result.likeliest] == ["height difference P → Q", "height difference Q → R"]
    # The loops through Q miss by 100 mm and 97 mm, and the second has twice the weight.
    assert [each.blunder for each in result.likeliest] == pytest.approx([98, 98])
    assert "finds only very large blunders" in result.warnings[-1]


def test_an_m0_that_fails_clears_nothing():
    assert verdict(adjusted(made(SOUND, "A B C D", noise=1, seed=3))).startswith("No observation is suspect")
    # Four equal residuals are each just one standard deviation by their own m0.
    text = "stdev.height_difference = 1\npoints = { A = { z = 0, fixed = true }, P = {} }\n"
    result = adjusted(typed(text + '[[station]]\nat = "A"\nheight_difference.P = [1.00, 1.01, 1.00, 1.01]'))
    assert "No observation is suspect" not in verdict(result)
    assert "m₀ is too large" in verdict(result)
    assert "which is too large" in result.warnings[0]


@pytest.mark.parametrize("blunder", [0.1, 5.0])
def test_observations_that_only_check_each_other_are_named_together(blunder):
    network = made("distance P A B C D; distance Q A B P", "A B C D", noise=0.1)
    result = adjusted(replace(spoiled(network, 5, blunder), apriori_precision=True))
    assert [each.label for each in result.likeliest] == ["distance Q → A", "distance Q → B", "distance Q → P"]
    assert "3 observations are suspect" in result.warnings[-1]
    assert "cannot be told apart" in verdict(result)
    assert result.observations[5].blunder == pytest.approx(1000 * blunder, rel=0.03)


@pytest.mark.parametrize("given", ["", "Q R"])
@pytest.mark.parametrize(("fixed", "datum"), [("A B C", ""), ("", "A B C P")])
def test_a_pair_that_can_swing_is_left_out(given, fixed, datum):
    plan = "polar P A B C; polar A B C; distance B C; distance P Q; polar Q P R"
    result = adjusted(made(plan, fixed, given, datum + " " + given * bool(datum)))
    assert set(result.points) == set("ABCP")
    assert any("Q" in each and "left out" in each for each in result.warnings)
    assert worst_error(result) < 1e-6


def test_a_loose_part_is_left_out_by_conditions_too():
    network = made("set A B P; set B A P; set P A B; set Q P R; set R P Q", "A B", "P Q R")
    assert set(adjust_network(network, solve_numerically, "conditions").points) == set("ABP")


def test_heights_that_are_tied_to_nothing_are_left_out():
    result = in_space("dh A B; dh P Q", "A fix=z; B adj=z; P adj=z z; Q adj=z")
    assert set(result.points) == set("AB")
    assert "the heights of P, Q are left out" in result.warnings[0]


def test_vectors_whose_x_and_y_changed_places():
    text = spatial_text("vec A P; vec B P; vec C P", "A fix=xyz; B fix=xyz; C fix=xyz")
    with pytest.raises(InputError, match="as if their x and y had changed places"):
        adjusted(read(text.replace("dx=", "d_=").replace("dy=", "dx=").replace("d_=", "dy=")))


@pytest.mark.parametrize("stdev", [0.01, 5.0])
@pytest.mark.parametrize(
    ("plan", "fixed"), [(SOUND, ""), (SOUND, "A B"), ("distance P A B C; distance Q A B C", "A B C")]
)
def test_observed_coordinates_that_are_mirrored(plan, fixed, stdev):
    names = "P Q" if fixed else "A C Q"
    network = made(plan, fixed, names)
    points = {n: replace(p, x=p.y, y=p.x) if n in names else p for n, p in network.points.items()}
    observed = [
        Observation(kind=kind, station=name, value=value, stdev=stdev, unit=Unit.MILLIMETRE)
        for name in names.split()
        for kind, value in zip((ObservationKind.Y, ObservationKind.X), PLACES[name], strict=True)
    ]
    with pytest.raises(InputError, match="fit only a mirror image"):
        adjusted(replace(network, points=points, observations=(*network.observations, *observed)))
