"""The answer comes from the constructed points, and from nothing else."""

import json
from dataclasses import replace

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse.linalg
import shapely
from problems import JORDAN, WEIGELS_SCALES, chain, random_normal_equations, tenths
from shapely import LineString, Point

import weigel_graphic
from weigel_graphic.adjustment import gauss, graphical, numeric
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.protocol import Protocol
from weigel_graphic.geometry.replayer import replay
from weigel_graphic.method.settings import Settings
from weigel_graphic.readers import read_text
from weigel_graphic.readers.tables.python_arrays import problem_from_arrays

TOLERANCE = 1e-6
RANDOM = np.random.default_rng(5)
HILBERT = [[f"1/{row + column + 1}" for column in range(5)] for row in range(5)]
CASES = {
    "jordan": ((JORDAN,), {}),
    "euclid": ((JORDAN,), {"tools": "euclid"}),
    "six unknowns": (random_normal_equations(1, 6), {}),
    "unsymmetric": ((tenths(RANDOM, 4, 4), tenths(RANDOM, 4)), {}),
    "sums": (
        (tenths(RANDOM, 5, 2), tenths(RANDOM, 5)),
        {"form_sums": True, "approximate_values": True, "functions": {"f": [1, 2]}},
    ),
    "change of unknowns": ((HILBERT, [1] * 5), {}),
    "overshoot": ((["x + 0.99y = 1", "0.99x + y = 0.5"],), {}),
}


def protocol_of(tmp_path, *arguments, **options):
    solution = weigel_graphic.solve(*arguments, **options)
    solution.save_protocol(tmp_path / "protocol.json")
    return solution, json.loads((tmp_path / "protocol.json").read_text("utf-8"))


def heading(line):
    x, y, to_x, to_y = line["coordinates"]
    return np.array([to_x - x, to_y - y]) / np.hypot(to_x - x, to_y - y)


def shape(step):
    x, y = step["coordinates"][:2]
    if step["result"] == "line":
        return LineString([(x, y) - 1e5 * heading(step), (x, y) + 1e5 * heading(step)])
    return Point(x, y) if step["result"] != "span" else LineString(np.reshape(step["coordinates"], (2, 2)))


def lies_on(point, other):
    radius = other["coordinates"][2] if other["result"] == "circle" else 0.0
    return abs(shapely.distance(shape(point), shape(other)) - radius) < TOLERANCE


def opening(span):
    return span["coordinates"][0] if span["result"] == "opening" else span["value"]


def confirmed(step, inputs, reading):
    operation = step["operation"]
    if operation in ("intersect", "cut line", "cut circle", "letter"):
        return all(lies_on(step, each) for each in inputs)
    if operation == "join":
        return all(lies_on(each, step) for each in inputs)
    if operation in ("erect", "parallel"):
        cosine = abs(heading(step) @ heading(inputs[0]))
        return lies_on(inputs[1], step) and abs(cosine - (operation == "parallel")) < 1e-9
    if operation in ("lay off", "set off"):
        length = step["value"] * (opening(inputs[2]) if operation == "set off" else 1)
        moved = np.subtract(step["coordinates"], inputs[0]["coordinates"]) @ heading(inputs[1])
        return lies_on(step, inputs[1]) and abs(moved - length) < TOLERANCE
    if operation in ("take", "read"):
        apart = shapely.distance(shape(inputs[0]), shape(inputs[1]))
        return abs(apart - abs(step["value"])) < TOLERANCE + reading / 2 * (operation == "read")
    if operation == "proportion":
        return abs(opening(step) - opening(inputs[0]) * step["value"]) < TOLERANCE
    if operation == "circle":
        return shapely.distance(shape(step), shape(inputs[0])) < TOLERANCE
    return operation == "given"


@pytest.mark.parametrize("case", CASES)
def test_shapely_confirms_every_step(case, tmp_path):
    arguments, options = CASES[case]
    _, protocol = protocol_of(tmp_path, *arguments, digits=5, **options)
    steps = protocol["steps"]
    assert len(steps) > 200
    assert all(0 <= source < step["id"] for step in steps for source in step["inputs"])
    assert [step for step in steps if not confirmed(step, [steps[at] for at in step["inputs"]], 0.1)] == []
    replayed = replay(protocol)
    assert replayed.deviation <= replayed.allowed


def test_the_reported_passes_are_the_recorded_readings(tmp_path):
    solution, protocol = protocol_of(tmp_path, JORDAN, instrument="pencil", seed=3)
    for number, done in enumerate(solution.passes, 1):
        readings = [
            s for s in protocol["steps"] if (s["operation"], s["task"], s["number"]) == ("read", "pass", number)
        ]
        per_unit = 10 * done["reading_scale"]
        assert [s["value"] / per_unit for s in reversed(readings)] == pytest.approx(
            list(done["reading"].values()), rel=1e-12
        )


def test_euclid_uses_no_set_square(tmp_path):
    _, protocol = protocol_of(tmp_path, JORDAN, tools="euclid")
    operations = {step["operation"] for step in protocol["steps"]}
    assert {"circle", "cut line", "cut circle"} <= operations
    assert not {"erect", "parallel"} & operations


def test_replay_finds_a_moved_point(tmp_path):
    _, protocol = protocol_of(tmp_path, JORDAN)
    moved = next(step for step in protocol["steps"] if step["name"] == "B″")
    moved["coordinates"][0] += 0.01
    replayed = replay(protocol)
    assert (replayed.worst_step, replayed.deviation) == (moved["id"], pytest.approx(0.01))


def first_readings(monkeypatch, role=None, sheet=None):
    """In millimetres, with one point of the first pass moved 1 mm to the right."""

    class Nudging(Instrument):
        def intersect(self, first, second, tag):
            points = super().intersect(first, second, tag)
            if (self.stage.task, tag.role, list(tag.sheets[:1])) == ("pass", role, [sheet]):
                points.x[0] += 1.0
            return points

    monkeypatch.setattr(graphical, "Instrument", Nudging)
    solution = weigel_graphic.solve(JORDAN, instrument="exact", scales=WEIGELS_SCALES, passes=1)
    return 100 * np.array(list(solution.unknowns.values()))


def test_a_point_moved_by_a_millimetre_moves_the_readings_as_similar_triangles_say(monkeypatch):
    true = first_readings(monkeypatch)
    # C₁″ lengthens the product that is taken from [cl.1]. The pivots are 175, 150.857 and 128.182 mm.
    z = 100 / 128.182
    y = z * 89.143 / 150.857
    x = (y + z) * 65 / 175
    assert first_readings(monkeypatch, "product", 1) - true == pytest.approx([x, y, z], abs=1e-5)
    # y′ on «a» lengthens a term of x alone.
    assert first_readings(monkeypatch, "term", 0) - true == pytest.approx([-100 / 175, 0, 0], abs=1e-9)


@pytest.mark.parametrize("case", ["jordan", "unsymmetric", "change of unknowns", "large", "combined"])
def test_the_result_needs_no_numeric_solver(case, monkeypatch):
    texts = {"jordan": JORDAN, "large": chain(200, "4")[0], "combined": chain(160, "2")[0]}
    problem = read_text(texts[case], case) if case in texts else problem_from_arrays(*CASES[case][0])
    settings = Settings(instrument="pencil", error=0.3, passes=4) if case == "combined" else Settings()
    before = graphical.solve_graphically(problem, settings).construction
    assert bool(before.unknowns.combined) == bool(before.lengthening) == (case == "combined")

    def refuse(*arguments, **options):
        raise AssertionError("a numeric solver was called")

    for module in (np.linalg, scipy.linalg, scipy.sparse.linalg):
        for name in ("solve", "inv", "pinv", "lstsq", "cholesky", "qr", "svd", "eigh", "det", "lu", "splu", "spsolve"):
            monkeypatch.setattr(module, name, refuse, raising=False)
    for name in ("solve_system", "eliminate_exactly"):
        monkeypatch.setattr(numeric, name, refuse)
    monkeypatch.setattr(gauss.GaussTable, "__init__", refuse)
    with pytest.raises(AssertionError, match="numeric solver"):
        numeric.solve_numerically(problem)
    after = graphical.solve_graphically(problem, settings).construction
    assert after.solved.values.fractions() == before.solved.values.fractions()


@pytest.mark.parametrize("tools", ["drafting", "euclid"])
def test_recording_does_not_change_the_pencil(tools):
    problem, settings = problem_from_arrays(HILBERT, [1] * 5), Settings(instrument="pencil", tools=tools, seed=2)

    def readings(settings, protocol=None):
        return [
            reading.fractions() for reading, _, _ in graphical.solve_graphically(problem, settings, protocol).history
        ]

    assert readings(settings) == readings(settings, Protocol())
    assert readings(settings) != readings(replace(settings, seed=3))
