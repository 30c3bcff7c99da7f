"""Files as released versions wrote them. They are never rewritten: every later version has to open them."""

import json
from pathlib import Path

import pytest

from weigel_graphic import solve
from weigel_graphic.geometry.replayer import replay


def test_a_protocol_of_version_1_replays_to_its_solution():
    protocol = json.loads((Path(__file__).parent / "protocol-1.json").read_text("utf-8"))
    replayed, scales = replay(protocol), protocol["scales"]
    assert replayed.deviation <= replayed.allowed
    per_unit = 10 * scales["o"] * scales["l"] / scales["k"]
    readings = {name: length / per_unit for name, stage, length in replayed.readings if stage == "pass 1"}
    # The equations were 4x − y = 2 and −x + 3y = 7.
    assert readings == pytest.approx({"x": 13 / 11, "y": 30 / 11}, rel=1e-9)


def test_a_problem_file_opens_whole():
    found = solve(Path(__file__).parent / "problem-0.1.toml").to_dict()
    # With b = 3 − a, the weighted mean of 1.0, 1.1 and 1.2 (twice) is 1.125.
    assert found["unknowns"] == pytest.approx({"a": 1.125, "b": 1.875})
    assert found["functions"]["gap"]["value"] == pytest.approx(0.75)
    assert (found["title"], found["dof"]) == ("Two parts of one length", 2)


def test_a_network_file_opens_whole():
    found = solve(Path(__file__).parent / "network-0.1.toml").to_dict()
    # A, B and N form a triangle with sides of 3, 4 and 5. The loop's 6 mm are shared as 1 : 2 by the lengths.
    assert [found["points"]["N"][axis] for axis in "xyz"] == pytest.approx([1300, 1400, 51.002], abs=1e-4)
    assert (found["title"], len(found["network"]["observations"]), found["dof"]) == ("Tie point", 9, 5)
    assert found["network"]["m0_apriori"] == 3


def test_a_fit_file_opens_whole():
    found = solve(Path(__file__).parent / "fit-0.2.toml")
    assert found.unknowns == pytest.approx({"b0": 1, "b1": 0, "b2": 1})
    assert (found.to_dict()["title"], found.fit["stdev"], found.dof) == ("A weighted parabola", "s", 1)


def test_a_fit_file_with_starting_values_opens_whole():
    found = solve(Path(__file__).parent / "fit-with-start.toml")
    assert found.unknowns == pytest.approx({"a": 8, "h": 3})
    assert (found.fit["start"]["h"], found.fit["start_found"]) == (2.5, ["a"])
