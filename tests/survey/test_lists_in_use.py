"""A list from the command line and from Python, and the report that comes of it."""

import json

import pytest

import weigel_graphic
from weigel_graphic.api.adjusting import adjust
from weigel_graphic.api.sources import source_from
from weigel_graphic.cli import main
from weigel_graphic.drawing.display import Text
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.options import PageOptions

LOOP = "from,to,dh (mm),km\nBM,P,1204,0.8\nP,Q,2318,0.6\nQ,BM,-3622,1.4\n"
SIGHTS = "from,to,Hz [gon],HD\nA,B,0,\nA,N,340.9666,500.003\nB,N,,400.001\n"


@pytest.fixture
def loop(tmp_path):
    (tmp_path / "loop.csv").write_text(LOOP)
    return str(tmp_path / "loop.csv")


def test_the_terminal_says_how_it_was_read_and_shows_the_misclosure(loop, capsys):
    assert main(["solve", loop, "--fix", "BM=50"]) == 0
    shown = capsys.readouterr().out
    assert "Column dh (mm): height differences in mm." in shown
    assert "-100.0" in shown


def test_python_and_the_json_agree(loop, capsys):
    main(["solve", loop, "--fix", "BM=50", "--json"])
    record = json.loads(capsys.readouterr().out)
    assert record == weigel_graphic.solve(loop, fix={"BM": 50}).to_dict()
    assert record["points"]["P"]["z"] == pytest.approx(51.204 + 0.1 * 0.8 / 2.8)
    assert record["input"]["columns"][2] == {"title": "dh (mm)", "role": "dh"}
    assert record["network"]["frame"]["kind"] == "Cartesian"


def test_data_frames():
    pandas = pytest.importorskip("pandas")
    lines = pandas.DataFrame({"from": [1, 2], "to": [2.0, 1.0], "observed": [1.0, -1.002]})
    points = pandas.DataFrame({"point": [1], "z": [10]})
    assert weigel_graphic.solve(lines, points=points).points["2"]["z"] == pytest.approx(11.001)


def test_a_worksheet_repeats_the_options_in_its_command(loop, tmp_path, capsys):
    assert main(["worksheet", loop, "--fix", "BM=50", "--out", str(tmp_path / "sheet.svg")]) == 0
    assert "--fix BM=50" in capsys.readouterr().out


def test_the_points_file_is_not_overwritten(loop, tmp_path):
    (points := tmp_path / "points.csv").write_text("BM,50\n")
    assert main(["solve", loop, "--points", str(points), "--out", str(points)]) == 2
    assert points.read_text() == "BM,50\n"


def test_the_report_and_a_true_plan_come_before_the_sheets():
    source = source_from(SIGHTS, fix={"A": (1000, 1000), "B": (1000, 1300)}, axes="ne")
    pages = Document(adjust(source.problem, source.settings), PageOptions(lang="de")).pages()
    _, report, plan = next(pages), next(pages), next(pages)
    assert (report.title, plan.title) == ("Ausgleichungsprotokoll", "Netzplan")
    assert "mittlere Fehler wurden angenommen" in " ".join(e.text for e in report.items if isinstance(e, Text))
    texts = {each.text: each for each in plan.items if isinstance(each, Text)}
    assert any("Netzplan 1 : 3000" in text for text in texts)
    assert texts["y = 1200"].x - texts["y = 1100"].x == pytest.approx(100_000 / 3000)
    assert texts["x = 1200"].y - texts["x = 1100"].y == pytest.approx(100_000 / 3000)
