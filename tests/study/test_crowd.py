"""The simulated draughtsmen."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from problems import JORDAN, JORDAN_ABSOLUTE, JORDAN_MATRIX, fractions, inverse
from study.studied import AS_WEIGEL, hilbert_text, master_of, study_of

import weigel_graphic
from weigel_graphic.base import progress
from weigel_graphic.study.crowd import draw_crowd

SOLUTION = (-inverse(JORDAN_MATRIX) @ fractions(JORDAN_ABSOLUTE)).astype(float)
WEIGELS_RESULTS = [
    dict(zip("xyz", map(Fraction, values), strict=True))
    for values in (("0.68", "1.17", "0.32"), ("0.6752", "1.1677", "0.3209"))
]


def test_the_first_pass_at_weigels_scales_errs_by_thousandths():
    crowd = draw_crowd(master_of(**AS_WEIGEL), 4000)
    assert 0.002 < crowd.medians[0] < 0.009
    assert crowd.converged_share == 1
    assert all(later < earlier / 50 for earlier, later in zip(crowd.medians, crowd.medians[1:], strict=False))


def test_the_error_grows_in_proportion_to_the_pencils():
    errors = np.array([0.05, 0.1, 0.2, 0.4])
    medians = np.array([draw_crowd(master_of(error=each, **AS_WEIGEL), 2000, 1).medians[0] for each in errors])
    assert medians / errors == pytest.approx(medians[1] / errors[1], rel=0.08)


def test_weigel_drew_better_than_most_but_not_all():
    first, second = study_of(trials=4000, results=WEIGELS_RESULTS, **AS_WEIGEL).standings
    assert first.error == pytest.approx(0.68 - SOLUTION[0])
    assert second.error == pytest.approx(SOLUTION[2] - 0.3209)
    assert 0.1 < first.better_share < 0.4
    assert 0.01 < second.better_share < 0.2


def test_the_crowd_errs_like_single_runs_of_solve():
    runs = [weigel_graphic.solve(JORDAN, instrument="pencil", passes=1, seed=seed, **AS_WEIGEL) for seed in range(150)]
    errors = [np.abs(list(run.unknowns.values()) - SOLUTION).max() for run in runs]
    assert draw_crowd(master_of(**AS_WEIGEL), 4000, 1).medians[0] == pytest.approx(np.median(errors), rel=0.15)


def test_on_true_lines_everybody_gets_the_papers_own_results():
    crowd = draw_crowd(master_of(instrument="ruler", reading=1, **AS_WEIGEL), 7, 2)
    for row, result in zip(crowd.errors, WEIGELS_RESULTS, strict=True):
        assert row == pytest.approx([np.abs(np.array(list(result.values()), dtype=float) - SOLUTION).max()] * 7)


def test_the_seed_decides():
    one, same, other = (draw_crowd(master_of(seed=seed), 50).errors for seed in (1, 1, 2))
    assert np.array_equal(one, same)
    assert not np.array_equal(one[0], other[0])


def test_no_batch_repeats_another_and_progress_only_advances():
    shares = []
    with progress.listening(lambda task, share: shares.append(share) if task.startswith("all") else None):
        crowd = draw_crowd(master_of(reading=0), 6001, 1, "all")
    assert len(np.unique(crowd.errors)) == 6001
    assert len(shares) > 2
    assert shares == sorted(shares)


@pytest.mark.parametrize("passes", [1, 3, 100])
def test_exactly_so_many_passes_and_the_same_verdict(passes):
    crowd = draw_crowd(master_of(), 40, passes)
    assert crowd.errors.shape == (passes, 40)
    assert crowd.converged_share == 1


def test_failures_stay_in_the_count():
    done = study_of(hilbert_text(6), trials=200, plain=True, passes=100)
    assert done.crowd.errors.shape == (100, 200)
    assert not np.isnan(done.crowd.errors).any()
    assert done.crowd.converged_share < 0.02
    assert done.crowd.spreads[-1].p95 == np.inf
    assert done.passes_needed is None


def test_a_failure_is_the_worst_error_in_every_quantile():
    crowd = replace(draw_crowd(master_of(), 5, 1), errors=np.array([[1, 2, np.inf, 4, np.inf]]))
    assert crowd.spreads == [(1, 4, np.inf)]


def test_the_verdict_of_a_study_holds_in_the_long_run():
    master = master_of(hilbert_text(3), plain=True, error=0.3)
    judged = draw_crowd(master, 500).converged_share
    arrived = np.mean(draw_crowd(master, 500, 100).errors[-1] < 1e-6 * master.subject.largest)
    assert 0.1 < arrived < 0.9
    assert judged == pytest.approx(arrived, abs=0.03)


def test_scales_that_overshoot_the_paper_are_noticed():
    def fitting(**scales):
        return draw_crowd(master_of(scales=scales, paper="A4"), 50, 1).fitting_share

    assert fitting() == fitting(k=0.5, o=5, l=0.2, omega=1) == 1
    assert fitting(k=2) == fitting(o=30) == fitting(l=5) == fitting(omega=10_000) == 0
