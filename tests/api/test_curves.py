"""Fits that are not linear in their unknowns, against SciPy, NIST and curves that are known."""

import json
import os
import re
import shlex
from pathlib import Path

import numpy as np
import pdfplumber
import pytest
from benchmarks.curves import RANGES, made_up, nist_run
from scipy.optimize import curve_fit

from weigel_graphic import ConvergenceError, InputError, NoSolutionError, SingularError, fit
from weigel_graphic.adjustment.curves import check, settling

DECAY = {"t": [0, 1, 2, 3, 5, 7, 10], "U": [12.1, 8.8, 6.9, 5.3, 3.9, 3.2, 3.1]}
MODEL = "U = A*exp(-t/tau) + c"


def by_scipy(**weights):
    def curve(t, amplitude, tau, c):
        return amplitude * np.exp(-t / tau) + c

    values, covariance = curve_fit(curve, *DECAY.values(), (9, 2, 3), xtol=1e-14, ftol=1e-14, **weights)
    return values, np.sqrt(covariance.diagonal())


@pytest.fixture
def decay(weigel):
    Path("decay.csv").write_text("t,U\n" + "".join(f"{t},{u}\n" for t, u in zip(*DECAY.values(), strict=True)))
    return "decay.csv"


@pytest.mark.parametrize("start", [None, {"tau": 9}, {"A": 1, "tau": 20, "c": 0}])
def test_a_decay_agrees_with_scipy(start):
    solution, (values, stdev) = fit(DECAY, MODEL, start=start, instrument="pencil"), by_scipy()
    assert list(solution.unknowns.values()) == pytest.approx(values, rel=1e-6)
    assert list(solution.stdev.values()) == pytest.approx(stdev, rel=1e-5)
    assert solution.unknowns == pytest.approx(solution.numeric["unknowns"], rel=1e-10)
    assert (list(solution.unknowns), solution.warnings) == (["A", "tau", "c"], [])
    assert solution.fit["start"].items() >= (start or {}).items()
    assert all(float(f"{value:.2e}") == value for value in solution.fit["start"].values())


def test_given_errors_give_chi_squared_and_their_own_standard_deviations():
    solution = fit(DECAY, MODEL, stdev="0.02*U")
    values, stdev = by_scipy(sigma=0.02 * np.array(DECAY["U"]), absolute_sigma=True)
    assert list(solution.unknowns.values()) == pytest.approx(values, rel=1e-6)
    assert list(solution.stdev_apriori.values()) == pytest.approx(stdev, rel=1e-5)
    assert solution.chi_squared == pytest.approx(np.sum(np.square(np.divide(solution.residuals, DECAY["U"]) / 0.02)))


@pytest.mark.parametrize(
    ("shape", "ends"),
    [("decay", 3), ("power", 1), ("saturation", 2), ("peak", 3), ("logistic", 1), ("logit", 3), ("damped", 2)],
)
def test_starts_are_found_at_any_scale(shape, ends):
    model, data, of_true_curve = made_up(shape, RANGES[ends], 0.03)
    assert fit(data, model).pvv <= of_true_curve


def test_widths_and_frequencies_come_out_positive_and_the_phase_small():
    model, data, _ = made_up("wave", (0, 10), 0.0)
    assert fit(data, model).unknowns == pytest.approx({"A": 2, "T": 20 * np.pi / 47, "phi": 1, "c": 5})


@pytest.mark.parametrize(
    ("model", "expected"), [("y = x/k", {"k": 0.5}), ("y = a*x^b", {"a": 2, "b": 1}), ("e^(y) = e^(k*x)", {"k": 2})]
)
def test_exact_points_with_one_at_zero(model, expected):
    assert fit({"x": [0, 1, 2, 3], "y": [0, 2, 4, 6]}, model).unknowns == pytest.approx(expected, rel=1e-10)


def test_an_amplitude_whose_square_is_no_float():
    years = np.arange(1990, 2010)
    solution = fit({"x": years, "y": np.exp((1990 - years) / 5).round(3)}, "y = A*exp(-x/tau)")
    assert solution.unknowns["tau"] == pytest.approx(5, rel=1e-3)
    assert solution.stdev == pytest.approx(solution.numeric["stdev"])


@pytest.mark.skipif("WEIGEL_REFERENCE_DATA" not in os.environ, reason="WEIGEL_REFERENCE_DATA is not set")
@pytest.mark.parametrize("name", ["BoxBOD", "Misra1a", "Rat42", "Roszman1"])
def test_nist_from_the_far_start(name):
    values, stdev, _ = nist_run(Path(os.environ["WEIGEL_REFERENCE_DATA"], "nist-nonlinear"), name, 0)
    assert values >= 10
    assert stdev >= 6


def test_the_answer_comes_from_the_sheets_and_not_from_the_check(monkeypatch):
    monkeypatch.setattr(check, "_minimum", lambda points, start: np.array([9.0, 2.0, 3.0]))
    solution = fit(DECAY, MODEL)
    assert list(solution.unknowns.values()) == pytest.approx(by_scipy()[0], rel=1e-6)
    assert "The numeric check ends elsewhere" in solution.warnings[0]
    with pytest.raises(NoSolutionError):
        fit(DECAY, MODEL, instrument="pencil", error=100, plain=True)


def test_a_fit_that_has_not_settled_is_no_answer(monkeypatch):
    monkeypatch.setattr(settling, "_MOST_LINEARISATIONS", 2)
    with pytest.raises(ConvergenceError, match=r"tau.* did not settle"):
        fit(DECAY, MODEL)


@pytest.mark.parametrize(
    ("data", "model", "names"),
    [
        (DECAY, "U = a*b*t + c", ("a", "b")),
        (DECAY, "U = a*exp(b*t + c)", ("a", "c")),
        ({"t": [1, 2], "U": [3, 2]}, MODEL, ("A", "tau", "c")),
    ],
)
def test_unknowns_that_cannot_be_told_apart_are_named(data, model, names):
    with pytest.raises(SingularError) as caught:
        fit(data, model)
    assert caught.value.names == names


@pytest.mark.parametrize(("start", "cause"), [("tau=-0.001", "line 3: exp(-t/tau) has no"), ("tau=0.001", "tau")])
def test_the_start_that_a_failure_offers_works(weigel, decay, start, cause):
    failed = weigel("fit", decay, MODEL, "--start", start, "--json")
    assert (failed.status, json.loads(failed.out)["converged"]) == (1, False)
    assert cause in failed.err
    assert weigel("fit", decay, MODEL, *shlex.split(re.search("--start .*", failed.err)[0])).status == 0


def test_a_mistyped_column_is_no_unknown():
    data = DECAY | {"pressure": [1, 2, 1, 2, 1, 2, 3], "V": [1] * 7}
    with pytest.raises(InputError, match="did you mean pressure"):
        fit(data, "U = A*exp(-t/tau) + presure")
    with pytest.raises(InputError, match="names no column"):
        fit(data, "U = A*exp(-T/tau)")
    with pytest.raises(InputError, match="start is given for 'Tau'"):
        fit(data, MODEL, start={"Tau": 1})
    assert "did you mean V" in fit(data, "U = A*exp(-t/tau) + v").warnings[0]
    assert fit(data, "U = A*exp(-t/T) + presure", start={"presure": 3}).warnings == []


def test_the_first_page_and_the_protocol(weigel, decay):
    start = ("--start", "A=1", "--start", "tau=20", "--start", "c=0")
    done = json.loads(weigel("fit", decay, MODEL, *start, "--json", "--brief", "--out", "f.pdf", "--protocol", "p").out)
    drawn, stages = done["fit"]["drawn"], done["fit"]["linearisations"]
    assert stages[1]["damping"] > stages[drawn]["damping"] == 0
    assert stages[drawn]["pvv"] < stages[drawn - 1]["pvv"] * 0.999
    with pdfplumber.open("f.pdf") as document:
        text = document.pages[0].extract_text()
    assert all(words in text for words in ("starting curve", f"{drawn}, drawn", "observed − fitted"))
    assert json.loads(weigel("replay", "p", "--json").out)["unknowns"] == pytest.approx(done["unknowns"], rel=1e-12)

    protocol = json.loads(Path("p").read_text("utf-8"))
    steps = protocol["curve"]["solutions"][0]["protocol"]["steps"]
    next(step for step in steps if step["role"] == "reading")["value"] += 1
    Path("p").write_text(json.dumps(protocol))
    assert "linearisation 1" in weigel("replay", "p").err
    Path("p").write_text(json.dumps(protocol | {"curve": {"start": []}}))
    assert weigel("replay", "p").status == 2


def test_a_point_without_a_value_is_named_by_file_and_line(weigel, tmp_path):
    (tmp_path / "decay.csv").write_text("t,U\n0,9.9\n1,6.9\n2,4.9\n")
    done = weigel("fit", "decay.csv", "U = A*log(t - b)", "--start", "b=0.5")
    assert done.status == 1 and "decay.csv, line 2: log(t - b) has no finite value" in done.err
