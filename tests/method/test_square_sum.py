"""[pδδ] from the sheets, however good the fit."""

from fractions import Fraction

import numpy as np
import pytest
from problems import JORDAN_ABSOLUTE, JORDAN_MATRIX, inverse, tenths

from weigel_graphic import solve
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.story.moves import Action
from weigel_graphic.story.selection import Selection
from weigel_graphic.story.telling import Story


def fit(seed, noise):
    """Observations, and their [pvv] by exact arithmetic."""
    random, size = np.random.default_rng(seed), 1 + seed % 4
    design = tenths(random, size + 5, size)
    observed = design @ tenths(random, size) / 7 + tenths(random, size + 5) * noise
    residuals = design @ inverse(design.T @ design) @ design.T @ observed - observed
    return design, observed, float(residuals @ residuals)


@pytest.mark.parametrize("options", [{}, {"instrument": "pencil"}, {"digits": 3}, {"form_sums": True}], ids=str)
@pytest.mark.parametrize("power", [0, 1, 2, 4, 7, 13])
def test_it_is_within_two_percent(power, options):
    design, observed, pvv = fit(power, Fraction(1, 10**power))
    found = solve(design, observed=observed, **options).to_dict()["pvv_on_sheets"]
    assert found == pytest.approx(pvv, rel=0.02, abs=0)


@pytest.mark.parametrize("instrument", ["ruler", "pencil"])
def test_an_exact_fit_reads_zero(instrument):
    design, observed, _ = fit(1, 0)
    assert solve(design, observed=observed, instrument=instrument).to_dict()["pvv_on_sheets"] == 0


def test_a_given_ll_keeps_weigels_way():
    solution = solve(JORDAN_MATRIX, absolute=JORDAN_ABSOLUTE, ll=16.02)
    assert solution._outcome.graphical.construction.pvv_pass == 1


def test_it_is_ll_less_what_was_stepped_off_with_the_pencils_slips():
    solution = solve(JORDAN_MATRIX, absolute=JORDAN_ABSOLUTE, ll=16.02, instrument="pencil")
    construction = solution._outcome.graphical.construction
    lines = [line for line in construction.line_sums.lines if line.name == "[pδδ]"]
    stepped_off = sum((line.start - line.reading) / (10 * line.scale) for line in lines)
    assert construction.pvv == Fraction("16.02") - stepped_off


def test_the_line_of_a_later_pass_has_that_passes_twin():
    design, observed, _ = fit(1, Fraction(1, 1000))
    outcome = solve(design, observed=observed)._outcome
    assert outcome.graphical.construction.pvv_pass > 1
    story = Story(outcome.graphical, outcome.settings, Selection([0, 1], 2))
    line = story.scene(Stage(SheetSet.LINES, Task.SUMS), 0).measures(Action.TOTAL)[0]
    assert abs(line.value - line.numeric) * line.scale * 10 < 0.06
