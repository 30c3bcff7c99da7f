"""Files as released versions wrote them. They are never rewritten: every later version has to open them."""

import json
from pathlib import Path

import pytest

from weigel_graphic.geometry.replayer import replay


def test_a_protocol_of_version_1_replays_to_its_solution():
    protocol = json.loads((Path(__file__).parent / "protocol-1.json").read_text("utf-8"))
    replayed, scales = replay(protocol), protocol["scales"]
    assert replayed.deviation <= replayed.allowed
    per_unit = 10 * scales["o"] * scales["l"] / scales["k"]
    readings = {name: length / per_unit for name, stage, length in replayed.readings if stage == "pass 1"}
    # The equations were 4x − y = 2 and −x + 3y = 7.
    assert readings == pytest.approx({"x": 13 / 11, "y": 30 / 11}, rel=1e-9)
