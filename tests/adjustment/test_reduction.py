"""Round values taken off a fit: they change the sheets and their names, and never the answer."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from problems import assert_digits, fractions, inverse

from weigel_graphic import InputError, fit
from weigel_graphic.adjustment.fit_names import drawn_names, way_back
from weigel_graphic.adjustment.fit_reduction import former_centres
from weigel_graphic.base.words import Words

WIRE = {"heat": [20, 30, 40, 50, 60, 70, 80], "ohms": ["107.8", "111.7", "115.4", "119.5", "123.1", "127.2", "130.7"]}
YEARS = {"year": list(range(1990, 2000)), "level": [581, 584, 579, 580, 577, 579, 575, 578, 574, 576]}
AT_40 = {"heat": 40, "ohms": 110}


def least_squares(columns, observed, weights=None):
    design, weights = fractions(columns).T, fractions(weights or [1] * len(observed))
    return inverse(design.T * weights @ design) @ (design.T * weights @ fractions(observed))


def line_of(data, degree=1):
    x, y = data.values()
    return least_squares([[value**power for value in x] for power in range(degree + 1)], y)


def graphical(solution):
    return solution._outcome.graphical


@settings(max_examples=25)
@given(
    st.lists(st.tuples(st.integers(0, 40), st.integers(-30, 30), st.integers(1, 4)), min_size=4, max_size=8),
    st.sampled_from([0, -7, 1950, 10**9]),
    st.sampled_from([0, 580, -(10**6)]),
    st.integers(1, 2),
)
def test_any_table_keeps_its_answer_and_its_readings_add_up(points, x0, y0, degree):
    x, y, p = ([point[at] + shift for point in points] for at, shift in enumerate((x0, y0, 0)))
    assume(len(set(x)) > degree)
    exact = least_squares([[value**power for value in x] for power in range(degree + 1)], y, p)
    record = fit({"x": x, "y": y, "p": p}, "y ~ x", degree=degree, weight="p").to_dict()
    assert list(record["unknowns"].values()) == pytest.approx(exact.astype(float), rel=1e-9, abs=0)
    for name, value in record["unknowns"].items():
        readings = [each["reading"][name] for each in record["passes"]]
        assert sum(readings) == pytest.approx(value, rel=1e-9, abs=1e-9 * max(map(abs, readings)))


@pytest.mark.parametrize("option", ["form_sums", "approximate_values", "plain"])
@pytest.mark.parametrize("degree", [1, 2])
def test_the_optional_constructions_work_on_the_reduced_data(option, degree):
    exact = line_of(YEARS, degree)
    assert_digits(fit(YEARS, degree=degree, **{option: True}).unknowns.values(), exact, 9)
    once = fit(YEARS, degree=degree, passes=1, **{option: True})
    assert_digits(once.unknowns.values(), exact, 1)
    assert once.to_dict()["changes_of_unknowns"] == 0


@pytest.mark.parametrize("data", [WIRE, YEARS])
def test_a_line_has_long_readings_and_marks_that_stand_apart(data, tmp_path):
    fit(data).save_protocol(tmp_path / "steps.json")
    steps = json.loads((tmp_path / "steps.json").read_text("utf-8"))["steps"]
    first = [step for step in steps if step["task"] in ("coefficients", "pass") and step["number"] == 1]
    assert min(abs(step["value"]) for step in first if step["role"] == "reading") > 25
    for sheet, count in ((0, 3), (1, 4)):
        on_base = [step for step in first if step["sheet"] == sheet and step["role"] in ("laid", "pivot", "mark")]
        marks = {step["name"]: step["coordinates"][0] for step in on_base}
        assert len(marks) == count
        assert np.diff(sorted([0, *marks.values()])).min() >= 3


def test_one_pass_of_a_pencil_finds_the_slope():
    slopes = [fit(YEARS, instrument="pencil", passes=1, seed=seed).unknowns["b1"] for seed in range(7)]
    assert np.median(np.abs(np.array(slopes) / float(line_of(YEARS)[1]) - 1)) < 0.02


def test_a_replay_gives_the_same_readings(weigel):
    solution = fit(WIRE, instrument="pencil")
    solution.save_protocol(Path("steps.json"))
    replayed = json.loads(weigel("replay", "steps.json", "--json").out)
    assert [each["reading"] for each in replayed["passes"]] == [
        each["reading"] for each in solution.to_dict()["passes"]
    ]
    assert_digits(replayed["unknowns"].values(), line_of(WIRE), 9)


def test_a_reduced_unknown_is_named_by_its_meaning():
    done = graphical(fit(WIRE, reduce=AT_40))
    assert done.construction.symbols.unknowns == ["(ohms at 40, less 110)", "b₁"]
    assert drawn_names(done.problem.fit, Words("de")) == ["ohms bei 40", "b₁"]
    assert way_back(done.problem.fit, Words(plain=True), [100, 0.4]) == {
        0: "b0 = (ohms at 40) - 40*b1 = 116 - 40*0.4 = 100"
    }
    parabola = graphical(fit(WIRE, degree=2, reduce=AT_40)).problem.fit
    assert drawn_names(parabola, Words()) == ["ohms at 40", "slope at 40", "b₂"]


def test_zeros_take_nothing_off():
    done = graphical(fit(WIRE, reduce={"heat": 0, "ohms": 0}))
    assert sorted(done.construction.symbols.unknowns) == ["b₀", "b₁"]


def test_a_constant_with_a_factor_and_a_part_without_unknown():
    x, y = WIRE.values()
    exact = least_squares([[-2] * 7, [Fraction(value, 4) for value in x]], fractions(y) - fractions(x))
    solution = fit(WIRE, "ohms = -2*a + b*heat/4 + heat", passes=1)
    assert_digits(solution.unknowns.values(), exact, 2)


def test_a_column_of_ones_and_zeros_keeps_its_zero():
    solution = fit(WIRE | {"oak": [0, 1, 1, 0, 1, 1, 0]}, "ohms ~ heat + oak")
    assert list(graphical(solution).problem.fit.reduction.taken_off) == ["heat", "ohms"]


def test_what_cannot_be_reduced_is_refused():
    with pytest.raises(InputError, match=r"'hat' cannot be reduced.*heat, ohms"):
        fit(WIRE, reduce={"hat": 40})
    with pytest.raises(InputError, match="without a constant"):
        fit(WIRE, "ohms = b*heat", reduce=AT_40)


def test_the_centres_of_the_last_release():
    assert former_centres(graphical(fit(YEARS)).problem) == {"year": 1995, "level": 0}
    assert former_centres(graphical(fit({"x": [0, 1, 2, 4], "y": [9, 8, 8, 5]})).problem) == {"x": 0, "y": 0}


@pytest.mark.parametrize("instrument", ["ruler", "pencil"])
def test_pvv_is_read_in_weigels_way_where_that_is_close_enough(instrument):
    scattered, close = (fit(data, instrument=instrument).to_dict() for data in (YEARS, WIRE))
    for record in (scattered, close):
        assert record["pvv_on_sheets"] == pytest.approx(record["numeric"]["pvv"], rel=0.02)
    assert scattered["pvv_drawn_share"] > 0.5
    assert close["pvv_drawn_share"] < 0.1
