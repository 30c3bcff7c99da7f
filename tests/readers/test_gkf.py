import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.networks.gkf import read_gkf
from weigel_graphic.survey.network import CoordinateSystem, ObservationKind, Status

POINTS = '<point id="A" x="0" y="0" fix="xy"/><point id="B" adj="xy"/>'
DISTANCE = '<obs from="A"><distance to="B" val="100" stdev="2"/></obs>'


def document(body, defaults="", before="", network=""):
    """The body starts on line 3."""
    return (
        f'<gama-local xmlns="http://www.gnu.org/software/gama/gama-local"><network {network}>\n'
        f"{before}<points-observations {defaults}>{POINTS}\n{body}\n</points-observations></network></gama-local>"
    )


def read(*parts, **named):
    return read_gkf(document(*parts, **named).encode(), "net.gkf")


def stdevs(network):
    return [each.stdev / each.unit.size for each in network.observations]


def test_settings_and_their_defaults():
    plain = read(DISTANCE)
    assert (plain.frame, plain.m0_apriori, plain.apriori_precision, plain.confidence) == (
        CoordinateSystem(),
        10,
        False,
        0.95,
    )
    before = '<description>\n Old  mill\nsecond line</description><parameters sigma-apr=" 2 " sigma-act="apriori"/>'
    network = read(DISTANCE, before=before, network='axes-xy="en" angles="right-handed"')
    assert (network.frame, network.m0_apriori, network.apriori_precision) == (CoordinateSystem("en", False), 2, True)
    assert network.title == "Old mill"


def test_the_spelling_of_an_angle_decides_the_unit_of_its_stdev():
    body = '<obs from="A"><azimuth to="B" val="100"/><azimuth to="B" val="-0-30-36"/></obs>'
    gon, degrees = read(body, 'azimuth-stdev="10"').observations
    assert (gon.value, gon.stdev) == pytest.approx((math.pi / 2, math.radians(0.0009)))
    assert (degrees.value, degrees.stdev) == pytest.approx((math.radians(-0.51), math.radians(10 / 3600)))


def test_each_obs_has_its_own_orientation():
    network = read(
        '<obs from="A"><direction to="B" val="1"/><direction to="C" val="2"/></obs>' * 2, 'direction-stdev="5"'
    )
    assert [each.direction_set for each in network.observations] == [0, 0, 1, 1]


@pytest.mark.parametrize("ends", ['bs="B" fs="C"', 'to="B" rs="C"'])
def test_angles_by_new_and_old_names(ends):
    assert read(f'<obs><angle from="A" {ends} val="5" stdev="1"/></obs>').observations[0].ends == ("A", "B", "C")


@pytest.mark.parametrize(("default", "stdev"), [("5", 5), ("5 2", 13), ("5 2 0.5", 9)])
def test_the_stdev_of_a_distance_grows_with_its_length(default, stdev):
    body = '<obs from="A"><distance to="B" val="4000"/></obs>'
    assert stdevs(read(body, f'distance-stdev="{default}"')) == pytest.approx([stdev])


def test_levelling_is_weighted_by_the_sigma_in_force():
    body = '<height-differences><dh from="A" to="B" val="1" dist="4"/></height-differences>'
    assert stdevs(read(body, before='<parameters sigma-apr="3"/>')) == pytest.approx([6])
    late = read_gkf(document(body).replace("</network>", '<parameters sigma-apr="3"/></network>').encode(), "net.gkf")
    assert stdevs(late) == pytest.approx([20])
    assert "sigma-apr comes after" in late.warnings[0]


def test_observed_coordinates_with_a_band_of_covariances():
    matrix = '<cov-mat dim="3" band="1">4 3 9 -6 16</cov-mat>'
    network = read(f'<coordinates><point id="B" x="1" y="2" z="3"/>{matrix}</coordinates>')
    assert [each.kind for each in network.observations] == [ObservationKind.X, ObservationKind.Y, ObservationKind.Z]
    assert stdevs(network) == pytest.approx([2, 3, 4])
    assert network.correlations[0].tolist() == [[1, 0.5, 0], [0.5, 1, -0.5], [0, -0.5, 1]]
    assert (network.points["B"].x, network.points["B"].plan, network.warnings) == (1, Status.ADJUSTED, ())


def test_sloped_sights_inherit_the_height_of_the_instrument():
    body = (
        '<obs from="A" from_dh="1.5"><s-distance to="B" val="2000" to_dh="2"/>'
        '<z-angle to="B" val="90-00-00" from_dh="0" to_dh="" stdev=""/></obs>'
    )
    network = read(body, 'distance-stdev="1 2" zenith-angle-stdev="7"')
    assert [(each.instrument_height, each.target_height) for each in network.observations] == [(1.5, 2), (0, 0)]
    assert stdevs(network) == pytest.approx([5, 7])


def test_one_matrix_for_several_vectors_falls_into_its_blocks():
    vector = '<vec from="A" to="B" dx="1" dy="2" dz="3" to_dh="1.2"/>'
    network = read(f'<vectors>{vector * 2}<cov-mat dim="6" band="1">4 1 4 1 4 0 9 3 9 0 9</cov-mat></vectors>')
    assert [each.correlated for each in network.observations] == [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), None]
    assert "to_dh are not used" in network.warnings[0]


def test_an_empty_attribute_is_absent():
    point = read('<point id="C" x="" y=" " z="" fix="" adj="xy"/>' + DISTANCE).points["C"]
    assert (point.x, point.z, point.plan) == (None, None, Status.ADJUSTED)


@pytest.mark.parametrize(
    ("attributes", "plan", "height"),
    [("", "unused", "unused"), ('adj="XYz"', "datum", "adjusted"), ('fix="XY" adj="xyZ"', "fixed", "datum")],
)
def test_statuses(attributes, plan, height):
    point = read(f'<point id=" old   mill " {attributes}/>{DISTANCE}').points["old mill"]
    assert (point.plan, point.height) == (plan, height)


@pytest.mark.parametrize(
    ("body", "warning"),
    [
        ('<point id="A" x="5" y="0"/>' + DISTANCE, "line 3: point A gets other coordinates than on line 2"),
        ('<obs from="A"><azimuth to="B" val="10-75-00" stdev="1"/></obs>', "60 or more minutes"),
        ('<obs from="A"><azimuth to="B" val="390-15-00" stdev="1"/></obs>', "exceeds 360°"),
    ],
)
def test_warnings(body, warning):
    assert warning in read(body).warnings[0]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('<obs from="A"><s-distance to="B" val="1"/></obs>', "slope distance A → B has no standard deviation"),
        ('<vectors><vec from="A" to="B" dx="1" dy="1" dz="1"/></vectors>', "end <vectors> with a <cov-mat>"),
        ('<obs from="A"><distnce to="B" val="1"/></obs>', "did you mean .distance"),
        ('<point id="C" fixed="xy"/>', "no attribute fixed .did you mean .fix"),
        ('<point id="C" x="1"/>', "point C needs both x and y"),
        ('<point id="C" fix="x"/>', "must be one of"),
        ('<point id="C" z="1,5"/>', "write a decimal point"),
        ('<point id="C" z="nan"/>', "is not a number"),
        ('<point id="C" z="1e999"/>', "too large"),
        ("oops", "stray text 'oops'"),
        ("<obs></point>", "not well-formed XML: mismatched tag"),
        ('<obs from="A"><distance to="B" val="9"/></obs>', "distance A → B has no standard deviation"),
        ('<obs from="A"><distance to="B" val="-9" stdev="1"/></obs>', "must be positive"),
        ('<obs from="A"><distance to="B" val="9" stdev="0"/></obs>', "must be positive"),
        ('<obs><distance to="B" val="9" stdev="1"/></obs>', "needs the attribute from"),
        ('<obs><direction from="A" to="B" val="9"/></obs>', "takes its station from its set"),
        ('<obs from="A"><azimuth to="B" val="12-30"/></obs>', "is not an angle"),
        ('<coordinates><point id="B" z="1"/></coordinates>', "with a <cov-mat>"),
        ('<coordinates><point id="B" z="1"/><cov-mat dim="2" band="0">1 1</cov-mat></coordinates>', "has dim=2"),
        ('<coordinates><point id="B" z="1"/><cov-mat dim="1" band="0">1 1</cov-mat></coordinates>', "needs 1 numbers"),
        ('<coordinates><point id="B" z="1"/><cov-mat dim="1" band="0">-1</cov-mat></coordinates>', "positive definite"),
        ('<coordinates><cov-mat dim="1" band="0">1</cov-mat><point id="B" z="1"/></coordinates>', "must come last"),
    ],
)
def test_faults_name_their_line(body, cause):
    with pytest.raises(InputError, match=f"net.gkf, line 3: .*{cause}"):
        read(body)


@pytest.mark.parametrize(
    ("declared", "encoding"),
    [
        ("iso-8859-2", "iso-8859-2"),
        ("cp-1250", "cp1250"),
        ("windows-1250", "cp1250"),
        ("utf-8", "utf-8-sig"),
        ("utf-8", "utf-16"),
    ],
)
def test_encodings(declared, encoding):
    text = f'<?xml version="1.0" encoding="{declared}"?>' + document('<point id="Žďár"/>' + DISTANCE)
    assert "Žďár" in read_gkf(text.encode(encoding), "net.gkf").points


def test_an_undeclared_code_page_is_not_guessed():
    with pytest.raises(InputError, match="line 3: the text is not utf-8"):
        read_gkf(document('<point id="Žďár"/>').encode("cp1250"), "net.gkf")


def test_entities_are_refused_but_a_doctype_is_not():
    assert read_gkf(('<!DOCTYPE gama-local SYSTEM "gama-local.dtd">' + document(DISTANCE)).encode(), "a").observations
    with pytest.raises(InputError, match="entities"):
        read_gkf(('<!DOCTYPE gama-local [<!ENTITY a "b">]>' + document(DISTANCE)).encode(), "a")


@pytest.mark.parametrize(("data", "cause"), [(b"", "no element found"), (b"<svg/>", "not a gama-local network")])
def test_other_files(data, cause):
    with pytest.raises(InputError, match=cause):
        read_gkf(data, "net.gkf")


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.integers(0, 330), st.integers(0, 6), st.binary(max_size=3))
def test_a_damaged_file_is_read_or_refused_by_name(place, lost, junk):
    data = document(DISTANCE).encode()
    try:
        network = read_gkf(data[:place] + junk + data[place + lost :], "net.gkf")
    except InputError as error:
        assert (error.source, error.line is not None) == ("net.gkf", True)
    else:
        assert len(network.observations) == 1
