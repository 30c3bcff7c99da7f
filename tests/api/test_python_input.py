import io
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from problems import JORDAN

from weigel_graphic import InputError, fit, solve

FRAME = pd.DataFrame({"x": [1, 0, 1, 1], "y": [0, 1, 1, -1]}, index=list("abcd"))
OBSERVED = pd.Series([1, 2, 3.3, -1], index=list("abcd"))
RESULT = pytest.approx({"x": 1.1, "y": 2.1})


def test_series_follow_the_index_of_the_frame():
    weights = pd.Series([1, 2, 3, 4], index=list("abcd"))
    in_order = solve(FRAME.to_numpy(), observed=list(OBSERVED), weights=list(weights))
    shuffled = solve(FRAME, observed=OBSERVED[::-1], weights=weights[list("badc")])
    assert shuffled.unknowns == in_order.unknowns
    assert ["another order" in each for each in shuffled.warnings] == [True, True]
    line = fit({"x": pd.Series([1, 2, 4]), "y": pd.Series([9, 5, 3], index=[2, 1, 0])})
    assert (line.unknowns, "another order" in line.warnings[0]) == (pytest.approx({"b0": 1, "b1": 2}), True)


def test_aligning_never_repeats_or_drops_a_value():
    frame = FRAME[:3].set_axis([0, 1, 0])
    assert solve(frame, observed=pd.Series([1, 2, 3.3])).unknowns == RESULT
    weighted = solve(frame, observed=[1, 2, 3.3], weights=pd.Series([1, 1, 4]))
    assert weighted.unknowns == pytest.approx({"x": 1 + 0.4 / 3, "y": 2 + 0.4 / 3})
    with pytest.raises(InputError, match="each of 2 equations, not 4"):
        solve(FRAME[:2], observed=OBSERVED.reset_index(drop=True))


def test_a_longer_series_gives_the_values_at_the_frames_labels_and_names_the_rest():
    solution = solve(FRAME[:2], observed=OBSERVED[::-1])
    assert solution.unknowns == {"x": 1, "y": 2} and "are not used: 'd', 'c'" in solution.warnings[0]


def test_the_weights_of_corrections_follow_the_columns():
    frame = pd.DataFrame({"v2": [1], "v1": [1]})
    assert solve(frame, observed=[4], weights=pd.Series({"v1": 3, "v2": 1})).residuals == {"v1": 1, "v2": 3}


def test_a_foreign_index_keeps_its_order_and_is_named():
    solution = solve(FRAME, observed=OBSERVED.reset_index(drop=True))
    assert (solution.unknowns, "index of observed" in solution.warnings[0]) == (RESULT, True)


def test_titles_name_the_unknowns_only_if_they_are_the_default_names():
    assert solve(FRAME[["y", "x"]], observed=OBSERVED).unknowns == RESULT
    frame = FRAME.set_axis(["p", "q"], axis=1)
    unnamed = solve(frame, observed=OBSERVED)
    assert (unnamed.unknowns, unnamed.warnings) == (RESULT, [])
    assert "names=frame.columns" in unnamed.notes[-1]
    assert list(solve(frame, observed=OBSERVED, names=frame.columns).unknowns) == ["p", "q"]
    assert "were named x, y" in solve(FRAME.set_axis(["y", "z"], axis=1), observed=OBSERVED).warnings[0]


def test_measured_points_without_a_constant_are_named():
    assert "through the origin" in solve(pd.DataFrame({"x": [1, 2, 3]}), observed=[12, 14, 16]).warnings[0]


def test_a_frame_with_its_observations():
    frame = FRAME.assign(observed=OBSERVED, weight=2, name=list("ABCD"))
    solution = solve(frame, functions={"sum": "x + y"})
    assert (solution.unknowns, solution.warnings) == (RESULT, [])
    assert solution.functions["sum"]["value"] == pytest.approx(3.2)
    with pytest.raises(InputError, match=r"line 3: column 'observed'.*not a finite number"):
        solve(frame.assign(observed=[1, None, 2, 3]))
    with pytest.raises(InputError, match=r"weigel_graphic\.fit"):
        solve(FRAME)


@pytest.mark.parametrize("form", [scipy.sparse.csr_matrix, scipy.sparse.coo_array, scipy.sparse.lil_array])
def test_sparse_matrices(form):
    assert solve(form(FRAME.to_numpy()), observed=OBSERVED).unknowns == RESULT


def test_booleans():
    design = [[True, False], [True, True]]
    for form in (list, np.array, scipy.sparse.csr_array, lambda rows: pd.DataFrame(rows).astype({0: float})):
        assert solve(form(design), observed=[True, 3]).unknowns == {"x": 1, "y": 2}


def test_numpy_integers_as_options(tmp_path):
    options = {"seed": 3, "digits": 20, "reading": 1, "error": 0}
    solution = solve(JORDAN, instrument="pencil", **{name: np.int64(value) for name, value in options.items()})
    assert solution.to_dict() == solve(JORDAN, instrument="pencil", **options).to_dict()
    assert solve(JORDAN, passes=np.uint8(2), scales={"k": np.int32(1)}).scales["k"] == 1


def test_open_files():
    for file in (io.StringIO(JORDAN), io.BytesIO(JORDAN.encode("utf-16"))):
        assert (solve(file).unknowns, file.closed) == (solve(JORDAN).unknowns, False)


@pytest.mark.parametrize("precision", [np.float64, np.float32])
def test_rounding_is_no_asymmetry(precision):
    chance = np.random.default_rng(1)
    design, weights = chance.normal(size=(30, 4)).astype(precision), np.diag(chance.uniform(1, 9, 30).astype(precision))
    normal = design.T @ weights @ design
    normal[0, 1] = np.nextafter(normal[1, 0], precision(99))
    solution = solve(normal, observed=[1, 2, 3, 4], ll=100)
    assert (solution.kind, solution.warnings) == ("normal", [])
    assert solve([[1e20, 1], [2, 1e20]], observed=[1, 1]).kind == "linear"


@pytest.mark.parametrize("name", ["jordan", "dokulil"])
def test_a_pickled_solution_has_its_results_and_can_still_be_drawn(name, tmp_path):
    solution = solve(name, instrument="pencil", seed=2)
    copy = pickle.loads(pickle.dumps(solution))
    assert copy.to_dict() == solution.to_dict()
    solution.save_protocol(tmp_path / "first.json")
    copy.save_protocol(tmp_path / "second.json")
    assert (tmp_path / "first.json").read_bytes() == (tmp_path / "second.json").read_bytes()


def test_a_second_positional_argument_keeps_its_sign_and_warns():
    with pytest.warns(UserWarning, match="observed=b.*absolute=b") as caught:
        assert solve([[2]], [4]).unknowns == {"x": -2}
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        assert solve([[2]], absolute=[4]).warnings == []
