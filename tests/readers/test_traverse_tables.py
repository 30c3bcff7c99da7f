"""Tables of traverses. Their angles and lengths are worked out here from chosen points, which must come back."""

import cmath
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from readers.surveying import heights, read
from survey.made_networks import adjusted

from weigel_graphic.base.errors import InputError

# North + i·east. M and N are distant marks.
PLACES = {
    "A": 1000 + 1000j,
    "B": 940 + 1210j,
    "C": 1130 + 1330j,
    "D": 1260 + 1090j,
    "M": 1500 + 400j,
    "N": 1900 + 1300j,
}


def dms(radians, form="{}-{}-{:.3f}"):
    minutes, seconds = divmod(round(math.degrees(radians) % 360 * 3600, 3), 60)
    return form.format(int(minutes // 60), int(minutes % 60), seconds)


def leg(ends, places=PLACES):
    return places[ends[1]] - places[ends[0]]


def turn(back, at, fore, places=PLACES):
    return cmath.phase(leg(at + fore, places) / leg(at + back, places))


def quadrant(ends):
    line = leg(ends)
    angle = dms(math.atan(abs(line.imag / line.real)), "{}°{}′{:.3f}″")
    return f"{'NS'[line.real < 0]} {angle} {'EW'[line.imag < 0]}"


def deflection(names):
    angle = turn(*names) % math.tau - math.pi
    return f"{dms(abs(angle))} {'RL'[angle < 0]}"


def filled(layout):
    """<ABC is the angle at B, =AB a length, >AB an azimuth, ^AB a quadrant bearing and ~ABC a deflection."""
    forms = {
        "<": lambda names: dms(turn(*names)),
        "=": lambda ends: f"{abs(leg(ends)):.4f}",
        ">": lambda ends: dms(cmath.phase(leg(ends))),
        "^": quadrant,
        "~": deflection,
    }
    rows = [[forms[c[0]](c[1:]) if c[:1] in forms else c for c in row.split(",")] for row in layout.split(";")]
    return "\n".join(map(",".join, rows))


def fix(names, places=PLACES):
    return [f"{name}={places[name].real},{places[name].imag}" for name in names]


def places_of(network):
    return {name: complex(point.x, point.y) for name, point in adjusted(network).points.items()}


LINK = "Station,Angle,Distance;M,,;A,<MAB,=AB;B,<ABC,=BC;C,<BCD,=CD;D,<CDN,;N,,"
LOOP = "Station,Interior angle,Distance,Bearing;A,<DAB,=AB,>AB;B,<ABC,=BC,;C,<BCD,=CD,;D,<CDA,=DA,"


@pytest.mark.parametrize(
    ("layout", "fixed", "dof"),
    [
        (LINK, "MADN", 3),
        ("Station,Angle,Distance;M,,;A,<MAB,;,,=AB;B,<ABC,;,,=BC;C,<BCD,;,,=CD;D,<CDN,;N,,", "MADN", 3),
        ("Point,Angle,Length;M,,;A,<MAB,;B,<ABC,=AB;C,<BCD,=BC;D,<CDN,=CD;N,,", "MADN", 3),
        ("Station,Angle,Distance;M,,;A,<MAB,=AB;B,<ABC,=BC;C,<BCD,=CD;D,,", "MAD", 2),
        ("Station,Angle,Distance;M,,;A,<BAM,=AB;B,<CBA,=BC;C,<DCB,=CD;D,<NDC,;N,,", "MADN", 3),
        ("Station,Deflection,Distance;M,,;A,~MAB,=AB;B,~ABC,=BC;C,~BCD,=CD;D,~CDN,;N,,", "MADN", 3),
        ("Station,Angle,Distance,Azimuth;M,,,>MA;A,<MAB,=AB,;B,<ABC,=BC,;C,<BCD,=CD,;D,<CDN,,>DN;N,,,", "AD", 3),
        ("Station,Angle,Bearing,Distance;,,>MA,;A,<MAB,,=AB;B,<ABC,,=BC;C,<BCD,,=CD;D,<CDN,,;,,>DN,", "AD", 3),
        ("From,To,Angle,Distance;M,A,,;A,B,<MAB,=AB;B,C,<ABC,=BC;C,D,<BCD,=CD;D,N,<CDN,", "MADN", 3),
        (LOOP, "A", 3),
        (LOOP + ";A,,,;Sum,360-00-00,941.5,", "A", 3),
        (LOOP + ";A,<DAB,=AB,>AB", "A", 3),
        ("Station,Angle,Distance,WCB;A,<DAB,=AB,>AB;B,<ABC,=BC,>BC;C,<BCD,=CD,>CD;D,<CDA,=DA,>DA", "A", 3),
        ("Station,Angle,Distance;A,<DAB,;B,<ABC,=BC;C,<BCD,=CD;D,<CDA,=DA", "AB", 3),
        ("Station,Angle,Distance;M,,;A,<MAB,=AB;B,<ABC,=BC;C,<BCD,=CD;D,<CDA,=DA;A,<DAM,;M,,", "MA", 3),
        ("Station,Angle,Line,Length,WCB;A,<DAB,DA,=DA,;B,<ABC,AB,=AB,>AB;C,<BCD,BC,=BC,;D,<CDA,CD,=CD,", "A", 3),
        ("Line,Bearing,Distance;AB,^AB,=AB;BC,^BC,=BC;CD,^CD,=CD;DA,^DA,=DA", "A", 2),
        ("Course,Length,Azimuth;A-B,=AB,>AB;B – C,=BC,>BC;C to D,=CD,>CD", "AD", 2),
        ("Line,Length,FB,BB;AB,=AB,>AB,>BA;BC,=BC,>BC,>CB;CD,=CD,>CD,>DC", "AD", 5),
        ("Station,Bearing,Distance;A,,;B,^AB,=AB;C,^BC,=BC;D,^CD,=CD;A,^DA,=DA", "A", 2),
        ("Station,Bearing,Distance;A,,;,^AB,=AB;B,,;,^BC,=BC;C,,;,^CD,=CD;D,,;,^DA,=DA;A,,", "A", 2),
        ("Station,Angle,Distance,Bearing,N,E;A,<DAB,=AB,>AB,1000,1000;B,<ABC,=BC;C,<BCD,=CD;D,<CDA,=DA", "", 3),
    ],
)
def test_layouts(layout, fixed, dof):
    network = read(filled(layout), fix=fix(fixed), axes="ne")
    found = places_of(network)
    assert [found[name] for name in "ABCD"] == pytest.approx([PLACES[name] for name in "ABCD"], abs=3e-4)
    assert adjusted(network).dof == dof
    assert "no length" not in str(network.warnings)


def test_a_leg_without_a_length_is_named():
    network = read(filled(LINK.replace("=AB", "")), fix=fix("MADN"))
    assert "line 3: the leg from A to B has no length" in network.warnings
    assert places_of(network)["B"] == pytest.approx(PLACES["B"], abs=3e-4)


def test_the_way_round_is_said_and_doubted_only_where_nothing_confirms_it():
    link, loop = (read(filled(text), fix=fix(names), axes="ne") for text, names in ((LINK, "MADN"), (LOOP, "A")))
    assert "Each angle turns clockwise from the station before to the next one." in link.understanding.notes
    assert ["mirror image" in str(each.warnings) for each in (link, loop)] == [False, True]


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.lists(st.floats(0.05, 0.9), min_size=5, max_size=5), st.floats(0.1, 6), st.booleans())
def test_a_link_shows_its_own_way_round(bends, heading, is_clockwise):
    names, places, place = "MABCDN", {}, 0j
    for name, bend in zip(names, [0, *bends], strict=True):
        heading += bend
        place += cmath.rect(150, heading)
        places[name] = place
    rows = [
        f"{at},{dms(turn(back, at, fore, places) * (1 if is_clockwise else -1))},{'150' * (fore != 'N')}"
        for back, at, fore in zip(names, names[1:], names[2:], strict=False)
    ]
    network = read("\n".join(["Station,Angle,Distance", "M,,", *rows, "N,,"]), fix=fix("MADN", places), axes="ne")
    assert places_of(network) == pytest.approx(places, abs=1e-3)


def test_the_titles_of_the_coordinates_are_kept(tmp_path):
    rows = [f"{name},{PLACES[name].imag},{PLACES[name].real}" for name in "MADN"]
    (tmp_path / "points.csv").write_text("\n".join(["Point,Easting (m),Northing (m)", *rows]))
    assert read(filled(LINK), points=tmp_path / "points.csv").coordinate_titles == {"x": "Easting", "y": "Northing"}


def test_levelled_lines_may_be_named_as_legs():
    assert heights("Line,dh,km\nBM1-P,1,1\nP-BM1,-1.003,2", fix=["BM1=10"]) == {"BM1": 10, "P": 11.001}


@pytest.mark.parametrize(
    ("layout", "cause"),
    [
        ("Station,Angle,Distance;A,<MAB,=AB;B,<ABC,=BC;C,<BCD,=CD;D,<CDN,", "line 2: the angle at A lacks a point"),
        ("Station,Angle,Distance;M,,;A,,=AB;,<ABC,;B,,=BC;C,,", "line 4: this angle has no station"),
        ("Line,Bearing,Distance;ABC,^AB,=AB", "line 2: 'ABC' does not name the two ends"),
        ("Line,Bearing,Distance;AD,N 95°10′ E,10", "line 2: .* more than a right angle"),
        ("Station,Deflection,Distance;M,,;A,12-30-00,=AB;D,,", "line 3: write L or R"),
    ],
)
def test_refusals(layout, cause):
    with pytest.raises(InputError, match=cause):
        read(filled(layout), fix=fix("AD"))
