"""--columns and --lines for lists, and every such option that a list's messages suggest."""

import json

import openpyxl
import pytest
from readers.surveying import suggested

import weigel_graphic

PLACED = ["--fix", "A=0,0,10", "--fix", "B=0,40,10", "--axes", "ne"]
SQUARE = "Station,Angle,Distance,Bearing\nA,90-00-00,100,0-00-00\nP,90-00-00,100,\nQ,90-00-00,100,\nR,90-00-00,100,"


@pytest.fixture
def solve(weigel, tmp_path):
    def run(text, *options):
        (tmp_path / "list.txt").write_text(text, "utf-8")
        return weigel("solve", "list.txt", "--json", *options)

    return run


def point(result, name="P"):
    assert result.status == 0, result.err
    return json.loads(result.out)["points"][name]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("A,P,1,1\nP,A,-1.003,2", "--columns from,to,dh,km"),
        ("A P 1 1 7 x\nP A -1.003 2 8 y", "--columns from,to,dh,km"),
        ("de;vers;heure;dénivelée;longueur\nA;P;9;1;1\nP;A;10;-1,003;2", "--columns from,to,,dh,km"),
        ("from  to  v       L   T\nA     P   1       1   9\nP     A   -1.003  2   9", "--columns from,to,dh,km"),
        ("from,to,dh,km\nA,P,5,1\n\nfrom,to,dh,km\nA,P,1,1\nP,A,-1.003,2\nclosed,3,mm,", "--lines 4-6"),
        ("from,to,dh,km\nA,P,5,1\nA,P,1,1\nP,A,-1.003,2", "--lines 3- --columns from,to,dh,km"),
        ("Punto,Atrás,Adelante\nA,1.5,\nP,2.0,0.5\nA,,3.002", "--columns point,BS,FS"),
        ("A,1.5,\nP,2.0,0.5\nA,,3.002", "--columns point,BS,FS"),
        ("Punto  Atrás  Adelante\nA      1.5\nP      2.0    0.5\nA             3.002", "--columns point,BS,FS"),
    ],
)
def test_columns_and_lines(solve, text, options):
    assert point(solve(text, "--fix", "A=10", *options.split()))["z"] == pytest.approx(11.001)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("M,,\nA,90-00-00,30\nP,,", ["--columns", "station,clockwise,distance"]),
        ("Sommet;Gisement;Longueur\nM;;\nA;90-00-00;30\nP;;", ["--columns", "station,clockwise,distance"]),
        ("Station,Angle,,,Distance\n,°,',″,m\nM,,,,\nA,90,0,0,30\nP,,,,", []),
        ("Station,Deg,Min,Sec,Distance\nM,,,,\nA,90,0,0,30\nP,,,,", []),
        ("Line Bearing Distance\nM-A S 0°00′ E 50\nA-P N 90 00 00 E 30", []),
    ],
)
def test_a_traverse_in_other_columns(solve, text, options):
    found = point(solve(text, "--fix", "M=50,0", "--fix", "A=0,0", *options))
    assert (found["x"], found["y"]) == pytest.approx((0, 30), abs=1e-6)


def test_a_workbook_with_other_titles_and_a_sheet_that_is_not_filled_in(tmp_path):
    book = openpyxl.Workbook()
    for row in [["de", "vers", "dn"], ["A", "P", 1.0], ["P", "A", -1.002]]:
        book.active.append(row)
    book.create_sheet("New points").append(["Point", "Height"])
    book.save(tmp_path / "book.xlsx")
    solution = weigel_graphic.solve(tmp_path / "book.xlsx", fix={"A": 10}, columns="from,to,dh")
    assert solution.points["P"]["z"] == pytest.approx(11.001)


@pytest.mark.parametrize(
    ("text", "options", "key", "values"),
    [
        ("from,to,dh,s\nA,P,1,1\nP,A,-1.015,2", ["--fix", "A=10"], "z", [11.005, 11.003]),
        ("from,to,rise of the ground\nA,P,1\nP,A,-1.002", ["--fix", "A=10"], "z", [11.001]),
        ("from,to,dh,km,length\nA,P,1,1,5\nP,A,-1.003,2,5", ["--fix", "A=10"], "z", [11.001]),
        ("Point,BS,FS\nA,1500,\nP,2000,500\nA,,3002", ["--fix", "A=10"], "z", [11.001]),
        ("from,to,azimuth [gon],zenith [gon],dist\nA,P,0,50,100\nA,B,100,100,40", PLACED, "x", [70.7107]),
        ("from,to,azimuth [gon],V [gon],HD\nA,P,0,25,100", PLACED[:2], "z", [51.4214, 251.4214]),
        ("from,to,azimuth (Grad),HD\nA,P,60,100", PLACED[:2], "x", [58.7785, 50, 50]),
    ],
)
def test_each_suggested_option_works(solve, text, options, key, values):
    ways_out = suggested(solve(text, *options).err)
    results = [solve(text, *options, *way_out) for way_out in ways_out]
    assert [point(each)[key] for each in results] == pytest.approx(values, abs=1e-4)
    assert not any("--columns" in each.err for each in results)


def test_the_two_ways_round_are_mirror_images(solve):
    ways_out = suggested(solve(SQUARE, "--fix", "A=0,0").err)
    assert [point(solve(SQUARE, "--fix", "A=0,0", *each), "Q")["y"] for each in ways_out] == pytest.approx([-100, 100])


def test_the_kind_decides_where_the_ends_could_be_points(solve):
    text = "station,target,observed\n1,2,5\n2,1,4\n1,3,7"
    (way_out,) = suggested(solve(text).err, "--kind")
    assert json.loads(solve(text, *way_out).out)["unknowns"] == pytest.approx({"station": 1, "target": 2})
