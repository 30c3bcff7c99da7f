"""Lists that can be read in more than one way, and the commands that their messages give."""

import json
import shlex

import pytest

from weigel_graphic.cli import main


@pytest.fixture
def solve(tmp_path, capsys):
    def run(text, *options):
        (tmp_path / "list.csv").write_text(text, encoding="utf-8")
        main(["solve", str(tmp_path / "list.csv"), "--json", *options])
        return capsys.readouterr()

    return run


def point(printed):
    return json.loads(printed.out)["points"]["P"]


@pytest.mark.parametrize(
    ("text", "fix", "heights"),
    [
        ("from,to,dh,s\nA,P,1,1\nP,A,-1.015,2", "A=10", [11.005, 11.003]),
        ("from,to,dh,km,v\nA,P,1,1,1\nP,A,-1.003,2,2", "A=10", [11.001]),
        ("de,vers,dénivelée,longueur\nA,P,1,1\nP,A,-1.003,2", "A=10", [11.001]),
        ("A,P,1\nP,A,-1.002", "A=10", [11.001]),
        # Two doubts: where the angle counts from, and its unit.
        ("from,to,azimuth,V,HD\nA,P,0,-30,100", "A=0,0,100", [42.265, 49.0475, 42.265]),
    ],
)
def test_a_doubt_shows_the_cells_and_whole_commands_that_work(solve, capsys, text, fix, heights):
    message = solve(text, "--fix", fix).err
    assert "The first cells were read as:" in message
    found = []
    for line in message.splitlines():
        if line.startswith("  weigel "):
            assert main([*shlex.split(line)[1:], "--json"]) == 0
            found.append(point(capsys.readouterr())["z"])
    assert found == pytest.approx(heights, abs=1e-4)


def test_levelling_that_names_its_start_once_may_be_a_chain(solve):
    assert "every line is taken to start at A" in solve("from,to,dh\nA,P,1\n,Q,2", "--fix", "A=10").err
    assert "line 4: an empty 'from' repeats A" in solve("from,to,dh\nA,P,1\n,Q,2\n,A,-3", "--fix", "A=10").err


@pytest.mark.parametrize(
    "text",
    [
        "Station,clockwise,Distance\nA,270-00-00,40\nB,323-07-48.4,50\nP,306-52-11.6,30",
        # Each length runs from the station before.
        "Station,clockwise,Distance\nA,270-00-00,30\nB,323-07-48.4,40\nP,306-52-11.6,50",
        "Station;Angle to the left;Distance\nA;90-00-00;40,000\nB;36-52-11.6;50,000\nP;53-07-48.4;30,000",
    ],
)
def test_a_loop_round_a_right_triangle(solve, text):
    found = point(solve(text, "--fix", "A=0,0", "--fix", "B=40,0", "--axes", "ne"))
    assert (found["x"], found["y"]) == pytest.approx((0, 30), abs=1e-4)


def test_an_anticlockwise_reading_of_the_circle_is_not_taken_for_a_clockwise_one(solve):
    text = "from,to,anticlockwise,HD\nA,B,0-00-00,\nA,P,90-00-00,30"
    assert "needs three points" in solve(text, "--fix", "A=0,0", "--fix", "B=40,0").err
