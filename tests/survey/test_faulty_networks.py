"""What users trip over gets the right result, or a message that names the point or observation."""

import math
from dataclasses import replace

import pytest
from survey.made_networks import PLACES, adjusted, made, with_observation, with_point, worst_error

from weigel_graphic.base.errors import InputError, NoSolutionError, SingularError
from weigel_graphic.survey.network import CoordinateSystem, Status
from weigel_graphic.survey.units import Unit

SOUND = "polar A B P D; polar B A P Q; polar P A Q R; polar Q B C R; polar R C D P"
FIXED = "A B C D"


def on_circle(*bearings, radius=500.0):
    return [(radius * math.cos(bearing), radius * math.sin(bearing)) for bearing in bearings]


def test_a_sound_network_has_no_warnings():
    result = adjusted(made(SOUND, FIXED, noise=1, seed=3))
    assert (result.warnings, result.suspects, result.test.passed) == ((), [], True)


@pytest.mark.parametrize(("slip", "meant"), [("Kirce", "Kirche"), ("kirche", "Kirche"), ("4O7", "407"), ("470", "407")])
def test_a_mistyped_name(slip, meant):
    places = {**PLACES, "Kirche": (500, -300), "407": (1300, 500), "417": (-200, 400)}
    network = made("distance P A B Kirche 407 417", "A B Kirche 407 417", places=places)
    row = [each.target for each in network.observations].index(meant)
    result = adjusted(with_observation(network, row, target=slip, line=12))
    assert result.warnings == (
        f"point {slip} is not among the points (did you mean {meant}?); left out: distance P → {slip} (line 12)",
    )
    assert len(result.observations) == 4
    assert worst_error(result, places) < 1e-6


def test_a_point_without_status_is_not_taken_as_fixed():
    result = adjusted(with_point(made(SOUND, FIXED), "D", plan=Status.UNUSED))
    assert "point D is neither fixed nor adjusted; left out: direction A → D" in result.warnings[0]
    assert "D" not in result.points


def test_a_point_with_too_few_observations_is_left_out_with_those_that_hang_on_it():
    result = adjusted(made("distance P A B C Q; distance Q R", "A B C", "Q R"))
    assert set(result.points) == {"A", "B", "C", "P"}
    assert [warning.split(":")[0] for warning in result.warnings] == [
        "point R has too few observations",
        "point Q has too few observations",
    ]


def test_a_repeated_observation_is_still_too_few():
    with pytest.raises(SingularError, match="point P has too few observations") as raised:
        adjusted(made("distance P A; distance A P", "A", "P"))
    assert raised.value.names == ("P",)


def test_a_linkage_that_only_the_equations_reveal():
    with pytest.raises(SingularError, match="do not determine points P, Q"):
        adjusted(made("distance P A Q; distance Q B", "A B", "P Q"))
    result = adjusted(made("distance P A Q; distance Q B; distance R A B C", "A B C", "P Q R"))
    assert "do not determine points P, Q" in result.warnings[0]
    assert set(result.points) == set("ABCR")


def test_a_lone_direction_is_reported():
    assert "at C has only one target" in adjusted(made(SOUND + "; set C P", FIXED)).warnings[0]


def test_two_fixed_points_at_one_place():
    with pytest.raises(InputError, match="points A and B are at the same place"):
        adjusted(with_point(made(SOUND, FIXED), "B", x=0, y=0))


def test_two_starts_at_one_place():
    result = adjusted(with_point(made(SOUND, FIXED, "P Q"), "Q", x=330, y=310))
    assert "points P, Q have the same coordinates" in result.warnings
    assert worst_error(result) < 1e-6


def test_an_observation_from_a_point_to_itself():
    with pytest.raises(InputError, match="line 7: direction A → A names the same point twice"):
        adjusted(with_observation(made(SOUND, FIXED), 0, target="A", line=7))


def test_a_fixed_point_needs_coordinates():
    with pytest.raises(InputError, match="point A is fixed but has no coordinates"):
        adjusted(with_point(made(SOUND, FIXED), "A", x=None, y=None))


def test_nothing_to_adjust():
    with pytest.raises(InputError, match="no point to adjust"):
        adjusted(made("distance A B", "A B"))


@pytest.mark.parametrize("noise", [0, 1])
@pytest.mark.parametrize("given", ["", "P"])
def test_a_resection_on_the_danger_circle(noise, given):
    places = dict(zip("ABCDP", on_circle(0, 1, 2, 3, 4.5), strict=True))
    with pytest.raises(SingularError, match="point P lies on the danger circle through A, B, C, D"):
        adjusted(made("set P A B C D", FIXED, given, places=places, noise=noise))


def test_a_resection_near_the_danger_circle():
    places = dict(zip("ABCP", on_circle(0, 1, 2) + on_circle(4.5, radius=505), strict=True))
    result = adjusted(made("set P A B C", "A B C", places=places))
    assert "point P lies near the danger circle" in result.warnings[0]
    assert worst_error(result, places) < 1e-5


def test_the_danger_circle_through_a_new_point():
    places = dict(zip("ABQP", on_circle(0, 1, 2, 4.5), strict=True))
    result = adjusted(made("set P A B Q; polar A B Q", "A B", "P Q", places=places))
    assert "resection of P lies on the danger circle" in result.warnings[0]
    assert set(result.points) == set("ABQ")


@pytest.mark.parametrize(
    ("fixed", "given", "datum", "message"),
    [
        ("", "A B C D P Q R", "", r"no datum \(defect 3\): points A, B, .* can shift and turn"),
        ("", "", "", r"no datum \(defect 3\)"),
        ("A", "", "", r"no datum \(defect 1\): points B, .* can turn together"),
        ("", "B", "A", r"too few datum points \(defect 1\)"),
    ],
)
def test_no_datum(fixed, given, datum, message):
    with pytest.raises(SingularError, match=message):
        adjusted(made(SOUND, fixed, given, datum))


def test_a_part_that_is_tied_to_nothing():
    result = adjusted(made("distance D A B C; distance P Q R; distance Q R", "A B C", "P Q R"))
    assert "points P, Q, R can shift" in result.warnings[0]
    assert set(result.points) == set("ABCD")


@pytest.mark.parametrize(("row", "blunder"), [(2, 0.001), (2, 0.2), (15, 0.1), (15, 30.0)])
@pytest.mark.parametrize("given", ["", "P Q R"])
def test_a_blunder_is_flagged_and_kept(row, blunder, given):
    network = made(SOUND, FIXED, given, noise=1, seed=3)
    spoiled = network.observations[row]
    result = adjusted(with_observation(network, row, value=spoiled.value + blunder))
    assert len(result.observations) == len(network.observations)
    assert result.suspects[0].label == spoiled.label
    assert result.warnings[-1].startswith(f"{spoiled.label} is suspect")
    assert not result.test.passed


def test_a_blunder_with_one_degree_of_freedom_makes_all_suspect():
    network = made("distance P A B C", "A B C")
    result = adjusted(with_observation(network, 0, value=network.observations[0].value + 0.5))
    assert len(result.suspects) == 3


def test_rays_that_part_have_no_solution():
    network = made("azimuth A P; azimuth B P", "A B", "P")
    with pytest.raises(NoSolutionError, match=r"azimuth . → P|point P"):
        adjusted(with_observation(network, 1, value=math.radians(80)))


@pytest.mark.parametrize("given", ["", "P Q R"])
@pytest.mark.parametrize(
    ("unit", "factor", "message"),
    [(Unit.CC, 0.9, "read as gon are degrees"), (Unit.ARC_SECOND, 1 / 0.9, "read as degrees are gon")],
)
def test_the_wrong_unit_of_angles(given, unit, factor, message):
    network = made(SOUND, FIXED, given, noise=1)
    for row, observation in enumerate(network.observations):
        if observation.kind.is_angular:
            network = with_observation(network, row, value=observation.value * factor, unit=unit)
    with pytest.raises(InputError, match=f"{message}; the first is the direction A → B"):
        adjusted(network)


@pytest.mark.parametrize(
    ("frame", "message"),
    [(CoordinateSystem("en"), "x and y change places"), (CoordinateSystem(azimuths_from="s"), "count from north")],
)
def test_the_wrong_frame(frame, message):
    with pytest.raises(InputError, match=message):
        adjusted(replace(made(SOUND + "; azimuth A P", FIXED, noise=1), frame=frame))
