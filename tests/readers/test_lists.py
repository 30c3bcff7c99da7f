"""Lists as surveyors keep them. The true values are worked out here, from points that are chosen here."""

import io
import json
import math

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from readers.surveying import heights, read
from survey.made_networks import adjusted

from weigel_graphic.base.errors import InputError, WeigelError
from weigel_graphic.readers import read_bytes

# North, east and height.
TRUE = {"A": (1000, 1000, 50), "B": (1000, 1090, 55), "C": (1110, 1020, 48), "N": (1070, 1080, 61)}
SIGHTS = ["AB", "AN", "AC", "BN", "BA", "NC", "NA", "NB"]
FIX = ["A=1000,1000", "B=1000,1090", "C=1110,1020"]


def sight(ends, pole=0.0):
    """The direction and the zenith angle in degrees, and the horizontal and the slope distance."""
    north, east, up = (end - start for start, end in zip(TRUE[ends[0]], TRUE[ends[1]], strict=True))
    across = math.hypot(north, east)
    direction = (math.degrees(math.atan2(east, north)) - ord(ends[0])) % 360
    return direction, math.degrees(math.atan2(across, up + pole)), across, math.hypot(across, up + pole)


def dms(degrees, form):
    minutes, seconds = divmod(round(degrees * 3600, 2), 60)
    return form.format(int(minutes // 60), int(minutes % 60), seconds, round(seconds * 100))


def plane(header, spelt=lambda degrees: f"{degrees / 0.9:.6f}", separator=","):
    rows = [[*ends, spelt(sight(ends)[0]), f"{sight(ends)[2]:.4f}"] for ends in SIGHTS]
    return "\n".join([header, *map(separator.join, rows)])


def new_point(network, axes="xy"):
    return pytest.approx([getattr(adjusted(network).points["N"], axis) for axis in axes], abs=3e-4)


@pytest.mark.parametrize(
    "text",
    [
        "from,to,dh,km\nA,B,1.000,1\nB,C,2.000,2\nC,A,-3.006,3",
        "From,To,dh (mm),Dist_m\nA,B,1000,1000\nB,C,2000,2000\nC,A,-3006,3000",
        "Von;Nach;Höhenunterschied [m];Länge [km]\nA;B;1,000;1,0\nB;C;2,000;2,0\nC;A;-3,006;3,0",
        "Loop 7\n\nFrom Pt\tTo Point\tΔh\tL\n\t\tm\tkm\nA\tB\t1\t1\nB\tC\t2\t2\nC\tA\t−3.006\t3\nSum\t\t-0.006\t6",
        "# from to dh (m) km\nA B 1.0 1\nB C 2.0 2\nC A -3.006 3",
        "| No | start | end | H diff. | setups |\n|---|---|---|---|---|\n|1|A|B|1|2|\n|2|B|C|2|4|\n|3|C|A|-3.006|6|",
        "from,to,observed,weight\nA,B,1,6\nB,C,2,3\nC,A,-3.006,2",
        "from,to,dh,distance,SD (mm/√km)\nA,B,1,1000,2\nB,C,2,2000,2\nC,A,-3.006,3000,2",
        "station,target,type,value,stdev\nA,B,dh,1,1\nB,C,levelling,2,1.414214\nC,A,dh,-3.006,1.732051 mm",
        "from,to,dh,s (mm)\nA,B,1,1\nB,C,2,1.414214\nC,A,-3.006,1.732051",
        "from,to,dh,s [m]\nA,B,1,0.001\nB,C,2,0.001414214\nC,A,-3.006,0.001732051",
        "from,to,dh,km,s\nA,B,1,5,1\nB,C,2,5,1.414214\nC,A,-3.006,5,1.732051",
        "from,to,dh,s [km]\nA,B,1,1\nB,C,2,2\nC,A,-3.006,3",
        "from,to,dh,s\nA,B,1,100\nB,C,2,200\nC,A,-3.006,300",
        "from,to,BS,FS,km\nA,B,2.5,1.5,1\nB,C,2.4,0.4,2\nC,A,0.3,3.306,3",
        "FromID,ToID,h,DistKm\nA,B,1,1\nB,C,2,2\nC,A,-3.006,3",
        "backsight,foresight,dh,km\nA,B,1,1\nB,C,2,2\nC,A,-3.006,3",
        "from, to, dh (m), km\nA, B, 1, 1\nB, C, 2, 2\nC, A, -3.006, 3",
        "from,to,rise,fall,km\nA,B,1,,1\nB,C,2,,2\nC,A,,3.006,3",
        "from,to,dh forward,dh back,km\nA,B,1.001,-0.999,1\nB,C,2,-2,2\nC,A,-3.006,3.006,3",
        "Point,BS,BS dist,FS,FS dist\nA,2.5,50,,\nB,2.4,100,1.5,50\nC,0.3,150,0.4,100\nA,,,3.306,150",
        "Punkt;R;Z;V;Zielweite\nA;2,5;;;50\nB;;;1,5;50\nB;2,4;;;100\nC;;;0,4;100\n;0,3;;;150\nA;;;3,306;150",
    ],
)
def test_a_loop_shares_its_misclosure_by_length(text):
    assert heights(text, fix=["A=10"]) == {"A": 10, "B": 11.001, "C": 13.003}


BOOK = """\
BS      IS      FS      Rise    Fall    RL       Remarks
1.500                                   100.000  BM 1
        1.200           0.300           100.300  Kerb
2.000           0.500   0.700           101.000  CP
0.400           1.000   1.000           102.000  CP
                2.403           2.003   99.997   BM 1
3.900           3.903
"""


def test_a_level_book_with_its_own_bench_mark_sums_and_unnamed_change_points():
    assert heights(BOOK) == {"BM 1": 100, "Kerb": 100.3, "(4)": 101.001, "(5)": 102.002}


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (plane("Station,Target,Hz [gon],HD"), {}),
        (plane("from,to,direction,distance"), {"angle_unit": "gon"}),
        (plane("Standpunkt;Zielpunkt;Richtung_gon;Strecke (m)", separator=";").replace(".", ","), {}),
        (plane("from,to,dir (°),dist", lambda degrees: f"{degrees:.6f}"), {}),
        (plane("from,to,HA,dist", lambda degrees: dms(degrees, "{}°{}'{:.2f}\"")), {}),
        (plane("from,to,HA,dist", lambda degrees: dms(degrees, "{}-{}-{:.2f}")), {}),
        (plane("from to Hz dist", lambda degrees: dms(degrees, "{} {} {:.2f}"), " "), {}),
        (plane("from,to,deg,min,sec,dist", lambda degrees: dms(degrees, "{},{},{:.2f}")), {}),
        (plane("from,to,Hz (DMS),dist", lambda degrees: dms(degrees, "{0}.{1:02}{3:04}")), {}),
        (plane("at,to,Hz [gon],HD").replace("\nA,N", "\n,N").replace("\nA,C", '\n"""",C').replace("\nB,A", "\n,A"), {}),
    ],
)
def test_directions_and_distances(text, options):
    assert new_point(read(text, fix=FIX, **options)) == [1070, 1080]


def test_angles_and_quadrant_bearings():
    angle = (sight("AN")[0] - sight("AB")[0]) % 360
    text = f"at,from,to,type,value\nA,B,N,angle,{angle:.6f}°\nC,,N,bearing,S {math.degrees(math.atan(1.5)):.6f}° E"
    assert new_point(read(text, fix=FIX)) == [1070, 1080]


def total_station(vertical="VA", spelt=lambda zenith: zenith):
    rows = [f"Station,Point,HI,HT,Hz (deg),{vertical},SD,HD,sd Hz,sd SD"]
    for ends in SIGHTS[:3]:
        direction, zenith, across, along = sight(ends, 2.0 - 1.5)
        first = "A,{},1.5" if ends == "AB" else ",{},"
        rows.append(f"{first.format(ends[1])},2,{direction:.6f},{spelt(zenith):.6f},{along:.4f},{across:.4f},2,0.003")
    return "\n".join(rows)


def test_a_total_station():
    fix = ["A=1000,1000,50", "B=1000,1090,55"]
    network = read(total_station(), fix=fix)
    assert new_point(network, "xyz") == [1070, 1080, 61]
    assert {each.kind: round(each.stdev / each.unit.size, 6) for each in network.observations} == {
        "direction": 2,
        "zenith angle": 2,
        "slope distance": 3,
    }
    assert "Column SD: slope distances in m." in network.understanding.notes
    assert any("'HD' is not used" in warning for warning in network.warnings)
    assert new_point(read(total_station("inclination", lambda zenith: 90 - zenith), fix=fix), "z") == [61]


def test_a_second_round_on_another_zero_is_a_set_of_its_own():
    rows = [f"N,{name},{(sight('N' + name)[0] + turn) % 360:.6f}" for turn in (0, 60) for name in "ABC"]
    network = read("\n".join(["from,to,direction (deg)", *rows]), fix=FIX)
    assert new_point(network) == [1070, 1080]
    assert "line 5: the direction to A differs" in str(network.warnings)


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ("point,x,y\nA,1000,1000\nB,1000,1090\nC,1110,1020\nfar,0,0", [1070, 1080]),
        ("A 1000 1000 50 pillar\nB 1000 1090 55 nail\nC 1110 1020 48 nail", [1070, 1080]),
        ("A 1000,00 1000,00\nB 1000,00 1090,00\nC 1110,00 1020,00", [1070, 1080]),
        ("A,1000,1000,fixed\nB,1000,1090,fixed\nN,1069,1081,new", [1070, 1080]),
        ("ID,Easting,Northing,Fixed\nA,1000,1000,yes\nB,1090,1000,1\nN,1081,1069,\nC,,,no", [1080, 1070]),
        ("Punkt;Rechtswert;Hochwert;Höhe\nA;1000;1000;50\nB;1090;1000;55", [1070, 1080]),
        ("name,X (east),Y (north)\nA,1000,1000\nB,1090,1000", [1080, 1070]),
    ],
)
def test_points_files(points, expected, tmp_path):
    (tmp_path / "points.txt").write_text(points, "utf-8")
    assert new_point(read(plane("from,to,Hz [gon],HD"), points=tmp_path / "points.txt")) == expected


def test_a_workbook_with_its_points_in_front():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in [["Point", "Height"], [1, 10.0]]:
        book.active.append(row)
    sheet = book.create_sheet("Levels")
    for row in [["from", "to", "dh"], [1, 2, 1.0], [2, 1, -1.002]]:
        sheet.append(row)
    book.save(stream)
    assert adjusted(read_bytes(stream.getvalue(), "levels.xlsx")).points["2"].z == pytest.approx(11.001)


def test_axes_that_nothing_confirms_are_named_and_those_that_are_wrong_are_refused():
    text = plane("from,to,Hz [gon],HD")
    assert "mirror image" in str(read(text, fix=FIX[:2]).warnings)
    assert "mirror image" not in str(read(text, fix=FIX[:2], axes="ne").warnings + read(text, fix=FIX).warnings)
    east_first = ["A=1000,1000", "B=1090,1000", "C=1020,1110"]
    with pytest.raises(InputError, match="--axes en"):
        adjusted(read(text, fix=east_first))
    assert new_point(read(text, fix=east_first, axes="en")) == [1080, 1070]


def test_precision_is_assumed_only_aloud():
    text = plane("from,to,Hz [gon],HD")
    assert "assumed (angle=10 cc, distance=2 mm + 2 ppm)" in str(read(text, fix=FIX).warnings)
    network = read(text, fix=FIX, precision=["direction=0.5 mgon", "distance=4"])
    assert not network.warnings
    assert [each.stdev / each.unit.size for each in network.observations[:2]] == pytest.approx([5, 4])


def test_a_free_levelling():
    found = heights("from,to,dh\nA,B,1\nB,A,-1.002", fix=["free"])
    assert found["B"] - found["A"] == pytest.approx(1.001)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("from,to,observed,stdev\n1,2,1.2,2\n2,3,2.3,2\n3,1,-3.5,2", {}, "levelling network.*--fix 1="),
        ("from,to,observed\n1,2,1.2\n2,3,2.3\n1,3,3.5", {}, "does not say what was observed"),
        ("from,to,rubbish\n1,2,3", {}, "not known: 'rubbish'"),
        ("from,to,direction\nA,B,0\nA,N,45.3015", {"fix": FIX}, r"gon or degrees; say one of\s+--angle-unit"),
        ("from,to,direction\nA,B,0-0-0\nA,N,45.3015", {"fix": FIX}, "line 3.*gon or degrees"),
        ("from,to,Richtung (Grad)\nA,B,0\nA,N,45", {"fix": FIX}, "doubtful"),
        ("from,to,Hz [gon]\nA,B,0\nA,N,45", {"fix": FIX, "angle_unit": "deg"}, "is in gon, but"),
        (total_station(spelt=lambda zenith: 90 - zenith), {"fix": FIX}, "zenith or from the horizon"),
        (plane("from,to,Hz [gon],SD"), {"fix": FIX}, "slope distances or standard deviations"),
        ("from,to,Hz [gon],HD,stdev\nA,N,0,50,3", {"fix": FIX}, "several observations"),
        ("from,to,dh,s\nA,B,1,1.5\nB,A,-1,2", {"fix": ["A=0"]}, "line 1.*lengths or standard deviations"),
        ("from,to,h,s\nA,B,1,0.002\nB,A,-1,0.003", {"fix": ["A=0"]}, "lengths or standard deviations"),
        ("from,to,dE,dN,dU\nA,N,80,70,11", {"fix": ["A=0,0,0"], "axes": "sw"}, "need the axes ne or en"),
        ("from,to,dh (yd)\nA,B,1", {"fix": ["A=0"]}, "not 'yd'"),
        ("from,to,dh\nA,B,1,204", {"fix": ["A=0"]}, "line 2.*decimal point"),
        ("from,to,dh\nA,B,1.2o4", {"fix": ["A=0"]}, "line 2.*'dh'.*not a number"),
        ("from,to,dh,km\nA,B,1,1\nB,A,-1,", {"fix": ["A=0"]}, "line 3.*no length"),
        ("from,to,dh,sd\nA,B,1,1\nB,A,-1,", {"fix": ["A=0"]}, "line 3.*no standard deviation"),
        ("from to dh km\nA B 1 1\nC 2 1", {"fix": ["A=0"]}, "line 3.*under the titles"),
        ("from,to,dh\nBM1,B,1", {"fix": ["BM 1=0"]}, "did you mean 'BM1'"),
        ("point,BS,FS\nA,1500,\nB,,500", {"fix": ["A=0"]}, r"BS \(mm\)"),
        ("point,BS,FS\n1,1.5,0.5\n2,1.4,0.3", {"fix": ["1=0"]}, "no backsight before it"),
        ("x,y,observed\n1,2,3\n2,1,3\n1,1,2", {"fix": ["A=0"]}, "--fix goes with a list"),
    ],
)
def test_refusals(text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **options)


@pytest.mark.parametrize(
    "text",
    [
        "p1,p2,d,observed\n1,0,0,3\n0,1,0,4\n1,1,1,7.1\n0,0,1,0",
        "start,end,observed\n1,0,3\n0,1,4\n1,1,7.1",
        "# distance from station to target\nx + y = 3\nx - y = 1",
        "Lines from A to B\nx,y,observed\n1,0,3\n0,1,4\n1,1,7.1",
        "station,target,observed\n1,0,1\n0,1,2\n1,1,3.3",
        "from,to,observed\n1,0.5,1\n0,1,2\n2,1,3.3",
        "name,back,fore,observed\na,1,0,1\nb,0,1,2\nc,2,1,4.1",
        "from + to = 3\nfrom - to = 1",
    ],
)
def test_equations_stay_equations(text):
    assert read(text).kind != "network"


TITLES = ["from", "to", "station", "point", "BS", "IS", "FS", "dh", "km", "Hz", "V", "SD", "HD", "hi", "type"]
TITLES += ["value", "unit", "sd", "weight", "RL", "min", "sec", "set", "dx", "angle"]
CELLS = ["", "A", "B", "C", "1", "0", "-2.5", "99,5", "370", "12-30-00", "dh", "zenith", "mm", "N 3 E", "1e400", "sum"]


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.data())
def test_any_list_is_read_or_refused_with_a_cause(data):
    ends = data.draw(st.sampled_from([["from", "to"], ["point", "BS", "FS"]]))
    header = ends + data.draw(st.lists(st.sampled_from(TITLES), min_size=1, max_size=4))
    row = st.lists(st.sampled_from(CELLS), min_size=len(header) - 1, max_size=len(header) - 1)
    rows = [["A", *cells] for cells in data.draw(st.lists(row, min_size=1, max_size=3))]
    try:
        network = read("\n".join(map(";".join, [header, *rows])), fix=["A=1,2,3"], angle_unit="gon")
    except WeigelError as error:
        assert "list.csv" in str(error)
    else:
        assert all(each.stdev > 0 and math.isfinite(each.value) for each in network.observations)


@pytest.mark.parametrize(
    "text",
    [
        '"from" "to" "dh" "km"\n"1" "A" "P" 1.5 1\n"2" "P" "A" -1.502 1',
        ",from,to,dh,km\n0,A,P,1.5,1\n1,P,A,-1.502,1",
        "From,To,Difference in elevation (m),km\nA,P,1.5,1\nP,A,-1.502,1",
    ],
)
def test_exports_and_long_titles_are_read_without_warnings(text):
    assert (heights(text, fix=["A=10"])["P"], read(text, fix=["A=10"]).warnings) == (11.501, ())


@pytest.mark.parametrize("row", ["A,P,#N/A,1", "Gesamt,,-0.002,2", ",Sum,-0.002,2"])
def test_gaps_and_totals_are_passed_over_with_a_warning(row):
    text = f"from,to,dh,km\nA,P,1.5,1\nP,A,-1.502,1\n{row}"
    assert (heights(text, fix=["A=10"])["P"], len(read(text, fix=["A=10"]).warnings)) == (11.501, 1)


def test_lengths_alone_are_distances():
    rows = "".join(f"{name},N,{sight(name + 'N')[2]:.4f}\n" for name in "ABC")
    assert new_point(read(f"from,to,length\n{rows}", fix=FIX)) == [1070, 1080]


def test_s_beside_distances_holds_their_standard_deviations():
    network = read("from,to,distance,s\nA,N,106.301,2\nB,N,70.711,3", fix=FIX[:2])
    assert [(each.kind, each.stdev) for each in network.observations] == [("distance", 0.002), ("distance", 0.003)]


@pytest.mark.parametrize(
    ("titles", "axes", "expected"),
    [
        ("dx,dy,dz", None, [80, 70, 11]),
        ("dE,dN,dU", "en", [80, 70, 11]),
        ("dE,dN,dU", "ne", [70, 80, 11]),
        ("ΔE (m),ΔN (m),ΔZ (m)", None, [70, 80, 11]),
    ],
)
def test_vectors(titles, axes, expected):
    network = read(f"from,to,{titles},stdev\nA,N,80,70,11,5\nN,A,-80,-70,-11,5", fix=["A=0,0,0"], axes=axes)
    assert new_point(network, "xyz") == expected
    assert ("--axes en" in str(network.warnings)) == titles.startswith("Δ")


def test_the_parts_of_a_vector_have_their_own_standard_deviations_or_those_of_its_whole_length():
    text = "from,to,dE,dN,dU,sd dE,sd dN,sd dU\nA,N,80,70,11,2,3,4"
    stdevs = {each.kind: each.stdev for each in read(text, fix=["A=0,0,0"], axes="ne").observations}
    assert stdevs == pytest.approx({"dy": 0.002, "dx": 0.003, "dz": 0.004})
    text = "from,to,dx,dy,dz\nA,N,3000,4000,0\nA,N,3000,4000,0"
    network = read(text, fix=["A=0,0,0"], precision=["vector=5mm+1ppm"])
    assert [each.stdev for each in network.observations] == pytest.approx([0.010] * 6)


def test_a_plain_distance_beside_a_zenith_angle_is_doubted():
    def is_doubted(title):
        network = read(f"from,to,azimuth [gon],zenith [gon],{title}\nA,N,50,95,100", fix=["A=0,0,0"])
        return any("along the sight" in each for each in network.warnings)

    assert [is_doubted(title) for title in ("distance", "HD", "slope")] == [True, False, False]


def test_words_say_which_points_are_fixed_under_any_title(tmp_path):
    (tmp_path / "points.csv").write_text("point,z,role\nA,10,control\nP,11,approx\n")
    assert heights("from,to,dh\nA,P,1.5\nP,A,-1.502", points=tmp_path / "points.csv")["P"] == 11.501


def test_sd_beside_levelling_lines_in_kilometres_is_a_standard_deviation(weigel):
    with open("book.csv", "w") as book:
        book.write("from,to,dh,distance (km),SD\nA,B,1.002,0.8,1.5\nB,C,2.001,1.2,2.0\nA,C,3.006,1.6,2.5\n")
    points = json.loads(weigel("solve", "book.csv", "--fix", "A=100", "--json").out)["points"]
    # The loop misses by 3 mm, which is shared out in proportion to the variances 2.25, 4 and 6.25.
    assert points["B"]["z"] == pytest.approx(101.002 + 0.003 * 2.25 / 12.5, abs=1e-9)


@pytest.mark.parametrize("lengths", [("0.5", "0.5", "4"), ("0.500", "0.500", "4.000"), ("500.001", "500", "4000")])
@pytest.mark.parametrize("fixed", ["A", "AB"])
def test_lengths_that_do_not_fit_the_coordinates_are_weights_whatever_their_decimals(lengths, fixed, tmp_path):
    (tmp_path / "points.csv").write_text("point,x,y,z\nA,0,0,100\nB,1000,500,\nC,1500,1200,")
    text = "from,to,dh,dist\nA,B,1.002,{}\nB,C,2.001,{}\nC,A,-3.033,{}".format(*lengths)
    assert heights(text, points=tmp_path / "points.csv", fix=list(fixed))["C"] == 103.009


@pytest.mark.parametrize("decimals", [2, 4])
def test_distances_that_place_the_points_are_measured_whatever_their_decimals(decimals):
    rows = [f"{name},N,{61 - TRUE[name][2]},{sight(name + 'N')[2]:.{decimals}f}" for name in "ABC"]
    network = read("\n".join(["from,to,dh,dist", *rows]), fix=[f"{each},{TRUE[each[0]][2]}" for each in FIX])
    assert adjusted(network).points["N"].x == pytest.approx(1070, abs=0.01)
    assert "was taken as horizontal distances" in str(network.warnings)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("from,to,dh,dist\nA,P,,50\nA,P,1,100\nP,A,-1.003,200", "line 2: this row names a target"),
        ("from,to,dh,L,δ\nA,P,1,100,0.1\nP,A,-1.003,200,0.1", "'δ' holds numbers"),
        ("from,to,dh,L,d\nA,P,1,100,0.1\nP,A,-1.003,200,0.1", "'d' holds numbers"),
    ],
)
def test_levelling_stays_levelling(text, warning):
    assert heights(text, fix=["A=10"])["P"] == 11.001
    assert warning in str(read(text, fix=["A=10"]).warnings)


def test_a_distance_without_a_station_runs_between_the_other_two_points():
    text = "at,from,to,angle,distance\nB,A,N,90-00-00,\n,A,N,,50"
    assert new_point(read(text, fix=["A=0,0", "B=0,40"], axes="ne")) == [30, 40]


def test_a_height_difference_and_a_length_belong_to_the_vector_in_their_row():
    network = read("from,to,dE,dN,dH,length,sd dE,sd dN,sd dH\nA,N,3,4,12,13,2,2,5", fix=["A=0,0,0"], axes="en")
    assert {each.kind: each.stdev for each in network.observations} == {"dx": 0.002, "dy": 0.002, "dz": 0.005}
