import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from survey.made_networks import adjusted, typed

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.networks.angles import read_angle
from weigel_graphic.readers.networks.field_book import FieldBook, FieldEntry
from weigel_graphic.readers.networks.stated_precision import read_stdev
from weigel_graphic.survey.network import CoordinateSystem, ObservationKind, Point, Status
from weigel_graphic.survey.units import Unit

SETTINGS = 'angle_unit = "degrees"\nstdev = { direction = 2, angle = 3, azimuth = 4, distance = 5 }'


def network(observations, settings=SETTINGS, point="{}"):
    """With two lines of settings, point B is on line 5 and the observations start on line 11."""
    return typed(
        f"{settings}\n[points]\nA = {{ x = 0, y = 0, z = 9, fixed = true }}\nB = {point}\n"
        f'[[station]]\nat = "B"\n\n[[station]]\nat = "A"\n{observations}\n'
    )


def stdevs(read):
    return [each.stdev / each.unit.size for each in read.observations]


@pytest.mark.parametrize(
    "written",
    ["50°20′32.1″", "50 20 32.1", "50-20-32.1", "50:20:32.1", "50° 20' 32.1\"", "50°20'32,1''", " 50d20m32.1s ",
     "50°20.535′", "50.34225°", "50.34225", 50.34225],
)  # fmt: skip
def test_degrees_as_surveyors_write_them(written):
    assert read_angle(written, "degrees") == pytest.approx(math.radians(50.34225), abs=1e-14)


@pytest.mark.parametrize("written", [55.9358, "55.9358", "55,9358 gon", "55.9358g", "55g 93c 58cc"])
def test_gon_as_surveyors_write_them(written):
    assert read_angle(written, "gon") == pytest.approx(55.9358 * math.pi / 200, abs=1e-14)


@settings(derandomize=True, max_examples=200)
@given(st.floats(-6.28, 6.28), st.sampled_from([(Unit.CC, "gon"), (Unit.ARC_SECOND, "degrees")]))
def test_an_angle_is_read_back_as_it_is_printed(angle, units):
    assert read_angle(units[0].written(angle), units[1]) == pytest.approx(angle, abs=0.051 * units[0].size)


def test_every_kind_of_observation_in_the_order_typed():
    read = network(
        'direction.B = "10 00 00"\ndistance.B = ["100.0", { value = 100.1, stdev = 1 }]\nangle.B."12.1" = "1 0 0"\n'
        "direction.C = { value = 20, held = true }\nazimuth.B = 0\nconvergence.B = 1.5\n"
        "height_difference.B = { value = -1.5, stdev = 7 }"
    )
    assert [(each.label, each.line) for each in read.observations] == [
        ("direction A → B", 11),
        ("distance A → B", 12),
        ("distance A → B", 12),
        ("angle at A from B to 12.1", 13),
        ("direction A → C", 14),
        ("azimuth A → B", 15),
        ("height difference A → B", 17),
    ]
    assert stdevs(read) == pytest.approx([2, 5, 1, 3, 2, 4, 7])
    assert [each.label for each in read.observations if each.held] == ["direction A → C"]
    assert read.convergence("B", "A") == pytest.approx(math.radians(-1.5 / 3600))


def test_settings():
    words = 'axes = "SW"\nrotation = "anticlockwise"\nazimuths_from = "south"\nmethod = "conditions"\n'
    read = network("distance.B = 9", words + SETTINGS)
    assert (read.frame, read.method) == (CoordinateSystem("sw", False, "s"), "conditions")


def test_weights_by_length_count_kilometres():
    by_length = 'weights = { distance = "1/length", height_difference = "1/length" }'
    read = network("distance.B = 250\nheight_difference.B = { value = 1, km = 2 }", by_length)
    assert [read.weight(each) for each in read.observations] == pytest.approx([4, 0.5])
    assert read.relative_weights


def test_weights_beside_standard_deviations_need_m0():
    observations = "distance.B = [9, { value = 9, weight = 4 }]"
    assert stdevs(network(observations, "m0 = 3\n" + SETTINGS)) == pytest.approx([5, 1.5])
    with pytest.raises(InputError, match=r"line 11: .* put m0"):
        network(observations)


def test_a_stdev_with_parts_per_million():
    assert stdevs(network("distance.B = 1500", 'stdev.distance = "2 mm + 4 ppm"')) == pytest.approx([8])


@pytest.mark.parametrize("written", ["2 mm/sqrt(km)", "2mm/√km", "0.2 cm * sqrt(km)"])
def test_a_stdev_for_one_kilometre_of_levelling(written):
    read = network("height_difference.B = { value = 1, km = 9 }", f'stdev.height_difference = "{written}"')
    assert (stdevs(read), read.warnings) == (pytest.approx([6]), ())


@pytest.mark.parametrize(
    ("observation", "warning"),
    [
        ("height_difference.B = { value = 1, stdev = 2, km = 9 }", '"2 mm/sqrt(km)"'),
        ("distance.B = 9\ninstrument_height = 1.5", "instrument_height is not used"),
        ("slope_distance.B = 9\ntarget_height.C = 1.5", "target_height.C is not used"),
        ("distance.B = { value = 9, held = true, stdev = 1 }", "stdev is not used"),
    ],
)
def test_a_value_that_does_not_count_is_named(observation, warning):
    assert warning in network(observation).warnings[0]


def test_spatial_observations():
    read = network(
        "instrument_height = 1.5\ntarget_height.B = 2\nslope_distance.B = [9, { value = 9, target_height = 3 }]\n"
        'zenith_angle.B = { value = "270 00 00", stdev = "1 mgon" }\n'
        "vector.B = [{ value = [1, 2, 3], stdev = [1, 2, 7] },"
        " { value = [1, 2, 3], covariance = [[4, 3, 0], [3, 9, 0], [0, 0, 1]] }]"
    )
    assert [each.extra_rise for each in read.observations[:3]] == [0.5, 1.5, 0.5]
    assert [each.label for each in read.observations[3:6]] == ["dx A → B", "dy A → B", "dz A → B"]
    assert stdevs(read) == pytest.approx([5, 5, 3.24, 1, 2, 7, 2, 3, 1])
    assert (read.correlations[0][0, 1], read.warnings) == (0.5, ())


def test_a_field_book_needs_no_toml():
    kind = ObservationKind.HEIGHT_DIFFERENCE
    book, precision = FieldBook("book.csv"), read_stdev("2 mm/sqrt(km)", kind)
    book.add(FieldEntry(kind=kind, station="A", target="P", value=1.0, km=0.2, precision=precision))
    book.add(FieldEntry(kind=kind, station="P", target="B", value=2.005, km=9.8, precision=precision))
    points = {name: Point(name, z=z, height=Status.FIXED) for name, z in (("A", 100.0), ("B", 103.0))}
    result = adjusted(book.network({**points, "P": Point("P", height=Status.ADJUSTED)}))
    # The short line takes 0.2 / 10 of the 5 mm.
    assert result.points["P"].z == pytest.approx(100.9999, abs=1e-9)


def test_observations_of_one_unit_may_go_without_precision():
    read = network("distance.B = 9", "")
    assert (read.weight(read.observations[0]), read.relative_weights) == (pytest.approx(1), True)
    assert "every observation has weight 1" in read.warnings[0]
    with pytest.raises(InputError, match="the distance from A to B has no standard deviation"):
        network("distance.B = 9\nazimuth.B = 9", 'angle_unit = "gon"')


@pytest.mark.parametrize(
    ("point", "plan", "height"),
    [
        ("{}", "adjusted", "adjusted"),
        ("{ x = 1, y = 2, fixed = true }", "fixed", "adjusted"),
        ('{ x = 1, y = 2, z = 3, fixed = "z", datum = "xy" }', "datum", "fixed"),
    ],
)
def test_statuses(point, plan, height):
    read = network("distance.B = 9\nheight_difference.B = { value = 1, stdev = 1 }", point=point).points["B"]
    assert (read.plan, read.height) == (plan, height)


def test_a_network_without_coordinates_is_free():
    read = typed('points = ["A", 7]\n[[station]]\nat = 7\ndistance.A = 9')
    assert [(name, point.plan) for name, point in read.points.items()] == [("A", Status.DATUM), ("7", Status.DATUM)]


@pytest.mark.parametrize(
    ("observation", "cause"),
    [
        ("direction.B = 380.5", "more than a full turn of 360 degrees; if the angles are gon"),
        ('direction.B = "55g 93c 58cc"', "is written in gon"),
        ('direction.B = "10 75 00"', "60 or more minutes"),
        ('direction.B = "10 20"', "is not an angle"),
        ("direction.B = 10:20:30", "put it in quotes"),
        ("direction.B = true", "must be a number"),
        ("directions.B = 1", "directions.* is not known"),
        ("angle.B = 5", "an angle needs two points"),
        ("vector.B = [1, 2]", "must be .dx, dy, dz"),
        ("vector.B = { value = [1, 2, 3], covariance = [[1, 2, 0], [2, 1, 0], [0, 0, 1]] }", "not positive definite"),
        ("zenith_angle.B = -2", "is negative"),
        ('distance.B = { value = 5, stdev = "3 cc" }', "must be a number, or be written as"),
        ("distance = 5", "must be a table"),
        ("distance.12.1 = 5", "a point name with a dot goes in quotes"),
        ("distance.B = []", "has no value"),
        ("distance.B = -5", "must be positive"),
        ("distance.B = nan", "finite"),
        ('distance.B = "5 m"', "without a unit"),
        ("distance.B = { value = 5, stdev = 1, weight = 1 }", "both a standard deviation and a weight"),
        ("distance.B = { value = 5, stddev = 1 }", "stddev.* is not known"),
        ('height_difference.B = { value = 5, weight = "1/length" }', "has no length"),
        ("convergence.C = 1\ndistance.B = 5", "no angular observation runs along the line A – C"),
    ],
)
def test_faults_in_observations_name_their_line(observation, cause):
    with pytest.raises(InputError, match=f"net.toml, line 11: .*{cause}"):
        network(observation)


@pytest.mark.parametrize(
    ("point", "cause"),
    [
        ("[1, 2]", "write point B as"),
        ("{ x = 1 }", "needs both x and y"),
        ("{ fixed = true }", "lacks the coordinates"),
        ("{ x = 1, y = 1, fixed = true, datum = true }", "both fixed and a datum point"),
        ("{ x = 1, y = 1, fixed = true, stdev = 2 }", "has a stdev"),
        ("{ x = 1, y = 1, fix = true }", "fix.* is not known"),
    ],
)
def test_faults_in_points_name_their_line(point, cause):
    with pytest.raises(InputError, match=f"net.toml, line 5: .*{cause}"):
        network("distance.B = 9", point=point)


def test_the_unit_of_angles_is_never_guessed():
    with pytest.raises(InputError, match="the unit of the angles is not stated"):
        network("azimuth.B = 50", "")


def test_the_network_in_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "surveys.md").read_text(encoding="utf-8")
    result = adjusted(typed(page.split("```toml")[1].split("```")[0]))
    # A, B and N form a triangle with sides of 3, 4 and 5.
    assert (result.points["N"].x, result.points["N"].y) == pytest.approx((1400, 1300), abs=0.005)
    assert (result.warnings, result.test.passed) == ((), True)


def test_the_spatial_network_in_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "spatial-networks.md").read_text(encoding="utf-8")
    result = adjusted(typed(page.split("```toml")[1].split("```")[0]))
    assert [getattr(result.points["N"], axis) for axis in "xyz"] == pytest.approx([1400, 1300, 80], abs=0.005)
    assert result.test.passed
