"""Rivals, prediction, work, sweeps and the map."""

from fractions import Fraction

import numpy as np
import pytest
from problems import JORDAN, inverse
from study.studied import AS_WEIGEL, hilbert, hilbert_text, master_of, study_of

from weigel_graphic.base.exact import Matrix
from weigel_graphic.study.convergence_map import CONDITIONS, model_equations
from weigel_graphic.study.crowd import draw_crowd
from weigel_graphic.study.prediction import condition_number
from weigel_graphic.study.rivals import three_figures
from weigel_graphic.study.sweeps import PENCIL_ERRORS, sweep


@pytest.fixture(scope="module")
def swept():
    return study_of(JORDAN, trials=150, with_sweeps=True)


def test_a_slide_rule_holds_three_figures():
    assert three_figures(np.array([0.37143, -1234.9, 0.0, 9.996e-7])) == pytest.approx([0.371, -1230, 0, 1e-6])


def test_rivals_round_a_third_in_their_own_ways():
    rivals = study_of("3x = 1", trials=1, passes=2).rivals
    assert rivals["slide_rule"] == pytest.approx([1 / 3e3, 1 / 3e6], rel=1e-9, abs=0)
    assert rivals["float32"][0] == pytest.approx(float(np.float32(1 / 3)) - 1 / 3, rel=1e-6, abs=0)
    assert 0 < rivals["float64"][0] < 1e-16


def test_the_slide_rule_beats_the_median_drawing_in_every_pass():
    done = study_of(trials=1000, **AS_WEIGEL)
    assert all(0 < rule < drawn for rule, drawn in zip(done.rivals["slide_rule"], done.crowd.medians, strict=True))


def test_rivals_exchange_rows():
    assert study_of("y + 2z = 1\n3x + y = 4\nx + y - z = 7", trials=1).rivals["float64"][0] < 1e-14


def test_a_change_of_unknowns_is_studied_beside_the_plain_rules_and_not_lent_to_the_rivals():
    done = study_of(hilbert_text(6))
    assert done.master.draft.arrangement.changes > 0
    assert done.crowd.converged_share > 0.9
    assert done.plain_crowd.converged_share < 0.05
    assert done.condition < 1e3 < 1e6 < done.plain_condition
    assert done.rivals["slide_rule"][-1] > 1e-3 * done.master.subject.largest
    assert done.work.changes.drawing_operations > done.work.coefficients.drawing_operations
    assert done.work.changes.multiplications > done.work.total(1).gauss_multiplications


@pytest.mark.parametrize("settings", [AS_WEIGEL, {}, {"error": 0.02}, {"paper": "A1"}, {"tools": "euclid"}], ids=str)
def test_the_predicted_gain_is_within_a_third_of_a_digit(settings):
    observed, predicted = zip(*study_of(trials=1000, passes=4, **settings).gains, strict=True)
    assert predicted == pytest.approx(observed, abs=1 / 3)


def test_the_prediction_holds_while_some_have_finished():
    predicted = [gain.predicted for gain in study_of(passes=20, **AS_WEIGEL).gains]
    assert predicted[-1] is None
    assert all(1.5 < digits < 2.5 for digits in predicted if digits is not None)


def test_a_condition_number_beyond_floating_point():
    table = hilbert(14)
    expected = np.linalg.norm(np.array(table, dtype=float), 2) * np.linalg.norm(inverse(table).astype(float), 2)
    assert expected > 1e19
    assert condition_number(Matrix.of(table)) == pytest.approx(expected)


def test_the_work_on_three_unknowns():
    work = study_of(trials=1, **AS_WEIGEL).work
    # Three ratios and four products; then three products down, three up, and three divisions.
    assert (work.coefficients.gauss_multiplications, work.first_pass.gauss_multiplications) == (7, 9)
    assert work.operations["read"] == 3
    assert work.total(1).drawing_operations == sum(work.operations.values())
    assert work.total(3)[1:] == (2 * 9, 16)


def test_a_zero_coefficient_spares_work():
    work = study_of("4x + y = 1\nx + 4y + z = 2\ny + 4z = 3", trials=1).work
    assert (work.coefficients.gauss_multiplications, work.correction_pass.multiplications) == (4, 7)


def test_sweeps_show_what_helps(swept):
    first = {name: {at: crowd.medians[0] for at, crowd in points} for name, points in swept.sweeps.points.items()}
    assert list(first) == ["k", "o", "l", "omega", "paper", "error", "tools"]
    assert first["paper"]["A0"] < first["paper"]["A4"] / 2
    assert first["tools"]["euclid"] > 1.5 * first["tools"]["drafting"]
    assert list(first["error"].values()) == sorted(first["error"].values())
    assert len(set(first["omega"].values())) == 1


def test_the_sweeps_find_nothing_much_better_than_the_automatic_scales(swept):
    assert not swept.sweeps.advice.is_better


def test_the_advice_holds_for_other_draughtsmen():
    cramped = {"k": 0.5, "o": 5, "l": 0.2}
    advice = sweep(master_of(scales=cramped), 150).advice
    assert advice.is_better
    advised, present = (
        draw_crowd(master_of(seed=5, paper=advice.paper, scales=scales), 1000) for scales in (advice.scales, cramped)
    )
    assert advised.fitting_share > 0.9
    assert advised.medians[2] < 0.8 * present.medians[2]


def test_the_map_falls_with_condition_and_error(swept):
    shares = np.array(swept.map.shares)
    usual = dict(zip(CONDITIONS, shares[PENCIL_ERRORS.index(0.1)], strict=True))
    assert usual[30] == 1
    assert usual[30_000] < 0.2
    assert np.all(np.diff(shares.sum(axis=1)) < 0)


@pytest.mark.parametrize("size", [2, 5, 12])
def test_the_maps_equations_have_their_condition_number(size):
    subject = model_equations(size, 3000, 17.5)
    assert subject.system.matrix.is_symmetric()
    assert np.linalg.cond(subject.system.matrix.floats()) == pytest.approx(3000, rel=1e-3)


def test_a_result_is_judged_by_its_worst_unknown():
    result = {"x": Fraction("1.001"), "y": Fraction("1.98")}
    assert study_of("2x + y = 4\nx + 3y = 7", results=[result]).standings[0].error == pytest.approx(0.02)
