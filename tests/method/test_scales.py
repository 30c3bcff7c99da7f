"""The scales that are chosen when none is given."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from problems import JORDAN, random_normal_equations
from study.studied import master_of

from weigel_graphic import solve
from weigel_graphic.adjustment.graphical import solve_graphically
from weigel_graphic.geometry.protocol import Protocol
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.method.scales import FINE, column_series
from weigel_graphic.method.settings import Settings
from weigel_graphic.readers.tables.python_arrays import problem_from_arrays
from weigel_graphic.study.crowd import draw_crowd

READABLE = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)


def leading(number):
    return float(f"{float(number):.9e}"[:11])


def drawn(seed, size, **options):
    """The construction, and the box of each stage on each sheet."""
    protocol, problem = Protocol(), problem_from_arrays(*random_normal_equations(seed, size))
    construction = solve_graphically(problem, Settings(seed=seed, **options), protocol).construction
    lines = Stage(SheetSet.MAIN, Task.COEFFICIENTS)
    stages = [stage for stage in protocol.stages() if stage.task in (Task.PASS, Task.WEIGHTS)]
    return construction, [[protocol.bounds([lines, stage], sheet) for sheet in range(size)] for stage in stages]


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.integers(1, 6), st.sampled_from(["ruler", "pencil"]))
def test_every_pass_fits_and_is_read_at_a_round_scale(seed, size, instrument):
    construction, stages = drawn(seed, size, instrument=instrument, digits=5)
    layouts = construction.sheets.field.layouts
    for box in (box for boxes in stages for box in boxes):
        assert any(box.width <= width + 2 and box.height <= height + 2 for width, height in layouts)
    for done in (*construction.unknowns.passes, *construction.weights.passes):
        assert leading(construction.sheets.reading_scale(done.scale)) in READABLE
    assert all(leading(scale) in (*READABLE, 1.6, 7.5) for scale in construction.scales.values())


def test_the_first_pass_covers_three_tenths_of_the_page():
    boxes = [box for seed in range(8) for size in (2, 3, 4) for box in drawn(seed, size, passes=1)[1][0]]
    assert np.median([box.width * box.height for box in boxes]) > 0.3 * 297 * 210


def test_weigels_example_on_a4_errs_little_more_than_a_hundredth():
    assert draw_crowd(master_of(JORDAN), 2000, 1).medians[0] < 0.012


@pytest.mark.parametrize("scales", [{"k": 0.7}, {"o": 7}, {"k": 0.37, "o": 7.1}, {"l": 0.5}])
def test_the_reading_scale_is_round_beside_given_scales(scales):
    record = solve(JORDAN, scales=scales).to_dict()
    assert scales.items() <= record["scales"].items()
    assert all(leading(done["reading_scale"]) in READABLE for done in record["passes"])


def test_unknowns_are_rescaled_only_where_that_earns_it():
    def is_rescaled(text):
        return solve(text)._outcome.graphical.construction.arrangement.is_rescaled

    assert is_rescaled("9x + 0.5y = 1\n0.5x + y = 2")
    assert not is_rescaled(JORDAN)


@given(st.floats(1e-30, 1e30), st.sampled_from(FINE.steps), st.sampled_from(FINE.steps))
def test_a_series_gives_the_highest_rank_below_a_limit(limit, k, o):
    series = column_series(Fraction(o, k))
    rank = int(series.rank_below(limit))
    assert series.scale(rank) <= limit * (1 + 1e-11) and limit < series.scale(rank + 1)


def test_a_rescaling_by_choice_keeps_the_users_names_in_the_control():
    solution = solve("5h + 7g = 16\n7h + 30g = 30")
    assert solution._outcome.graphical.construction.arrangement.is_rescaled
    assert sorted(solution.to_dict()["control"]) == ["g", "h"]
