"""Short marks treated as zero, pivots kept long, and corrections combined on small sheets."""

import json
import re
from pathlib import Path

import numpy as np
import pdfplumber
import pytest
from problems import JORDAN, assert_digits, chain

from weigel_graphic import ConvergenceError, SingularError, compare, solve
from weigel_graphic.adjustment.graphical import solve_graphically
from weigel_graphic.geometry.protocol import Protocol
from weigel_graphic.method.settings import Settings
from weigel_graphic.readers.tables.python_arrays import problem_from_arrays


def assert_solved(unknowns, exact, digits=10):
    assert_digits([unknowns[name] for name in exact], list(exact.values()), digits)


def levelling(side):
    """A square of heights, each levelled to its neighbours. Every seventh is observed itself."""
    places = np.arange(side * side).reshape(side, side)
    ends = np.hstack([[places[:, 1:].ravel(), places[:, :-1].ravel()], [places[1:].ravel(), places[:-1].ravel()]])
    each = np.eye(side * side, dtype=int)
    design = np.vstack([each[ends[0]] - each[ends[1]], each[::7]])
    return design, np.random.default_rng(side).integers(-50, 50, len(design))


@pytest.mark.parametrize(("size", "diagonal", "seed"), [(400, "2.01", 0), (160, "2.001", 1), (35, "2.01", 0)])
def test_a_chain_gets_ten_digits(size, diagonal, seed):
    text, exact = chain(size, diagonal)
    solution = solve(text, instrument="pencil", paper="A4", seed=seed)
    assert_solved(solution.unknowns, exact)
    assert_solved({name: sum(done["reading"][name] for done in solution.passes) for name in exact}, exact)
    assert len(solution.passes[-1]["factors"]) == 2
    (warning,) = solution.warnings
    assert re.search("treated as zero.*combined.*our extension", warning)


def test_unsymmetric_equations_make_their_misclosures_least():
    matrix = 21 * np.eye(40, dtype=int) - 12 * np.eye(40, k=1, dtype=int) - 9 * np.eye(40, k=-1, dtype=int)
    solution = solve(matrix, observed=matrix @ np.arange(1, 41), instrument="pencil")
    assert_digits(solution.unknowns.values(), np.arange(1, 41), 10)
    assert solution._outcome.graphical.construction.unknowns.passes[-1].combination.of_misclosures


def marks_and_products(plain):
    """The lengths of those that the coefficient lines of 36 unknowns were drawn with."""
    design, observed = levelling(6)
    protocol = Protocol(lambda stage, tag: np.full(len(tag.sheets), stage.task == "coefficients"))
    settings = Settings(instrument="pencil", passes=1, plain=plain)
    solve_graphically(problem_from_arrays(design, -observed), settings, protocol, weighted=False)
    steps = list(protocol.steps())
    marks = [step.point[0] for step in steps if step.role == "mark"]
    products = [step.value for step in steps if step.role == "product span"]
    return np.abs(marks), np.abs(products)


def test_marks_and_products_under_a_millimetre_are_drawn_only_by_the_papers_rules():
    marks, products = marks_and_products(plain=False)
    assert marks.min() >= 1
    # A product of 1 mm can slip to less.
    assert np.mean(products < 0.5) < 0.02
    marks, products = marks_and_products(plain=True)
    assert marks.min() < 1
    assert np.mean(products < 0.5) > 0.1


def test_the_papers_rules_alone_draw_every_mark_and_say_what_would_help():
    with pytest.raises(ConvergenceError, match="without --plain, short marks"):
        solve(chain(400, "2.0001")[0], instrument="pencil", plain=True)
    assert not solve(chain(200, "4")[0], instrument="pencil", plain=True).warnings


@pytest.mark.parametrize(("text", "instrument"), [(chain(200)[0], "ruler"), (JORDAN, "pencil")], ids=["ruler", "small"])
def test_true_lines_and_few_unknowns_need_no_extension(text, instrument):
    assert not solve(text, instrument=instrument).warnings


def test_passes_that_gain_nothing_end_with_their_number():
    with pytest.raises(ConvergenceError, match=r"after \d+ of them.*corrections combined"):
        solve(chain(200, "2")[0].replace("= ", "= 1 + "), instrument="pencil", error=2)


def test_singular_equations_are_not_solved_by_lengthening_their_pivots():
    design, observed = levelling(13)
    problem = problem_from_arrays(design[: 2 * 13 * 12], -observed[: 2 * 13 * 12])
    with pytest.raises(SingularError):
        solve_graphically(problem, Settings(instrument="pencil"))


def test_weights_that_are_read_once_say_how_coarse_they_are():
    design, observed = levelling(13)
    solution = solve(design, observed=observed, instrument="pencil", digits=5, functions={"rise": "x169 - x1"})
    weights = np.linalg.inv(design.T @ design)
    errors = 100 * np.abs((np.array(list(solution.stdev.values())) / solution.m0) ** 2 / np.diag(weights) - 1)
    stated = re.search(r"typical one was off by ([\d.]+)% and the worst by ([\d.]+)%", " ".join(solution.warnings))
    assert np.median(errors) / 3 < float(stated[1]) < 3 * np.median(errors)
    assert errors.max() / 3 < float(stated[2]) < 1.1 * errors.max()
    rise = weights[0, 0] + weights[-1, -1] - 2 * weights[0, -1]
    assert solution.functions["rise"]["cofactor"] == pytest.approx(rise, rel=1e-5)


def test_a_study_draws_as_solve_does():
    assert compare(chain(200)[0], trials=8).converged_share > 0.7


def test_the_sheets_and_the_player_say_that_short_marks_are_zero(tmp_path):
    solution = solve(chain(160)[0], instrument="pencil", passes=1)
    for name in ("sheets.pdf", "play.html"):
        solution.save(tmp_path / name, sheets="100")
    with pdfplumber.open(tmp_path / "sheets.pdf") as document:
        pages = [" ".join(page.extract_text().split()) for page in document.pages]
    sheets = [text for text in pages if "What to do" in text]
    assert sheets
    assert all("Short marks are treated as zero" in text for text in sheets)
    assert "treated as zero" in (tmp_path / "play.html").read_text("utf-8")


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    """Its pivots have to be lengthened, and its last passes are combined."""
    path = tmp_path_factory.mktemp("recorded") / "steps.json"
    solution = solve(chain(160, "2")[0], instrument="pencil", passes=4, error=0.3)
    solution.save_protocol(path)
    return solution, path.read_text("utf-8")


def test_the_replay_rebuilds_combined_passes(weigel, recorded):
    solution, text = recorded
    Path("steps.json").write_text(text, "utf-8")
    drawn = json.loads(text)["drawn"]
    assert drawn["lengthening"]
    assert "combination" in drawn["passes"][-1]
    rebuilt = json.loads(weigel("replay", "steps.json", "--json").out)
    assert rebuilt["passes"] == [{key: done[key] for key in ("reading", "misclosures")} for done in solution.passes]


@pytest.mark.parametrize(("role", "message"), [("reading", "true misclosure in pass 4"), ("laid", "to be combined")])
def test_the_replay_notices_a_changed_length_on_a_small_sheet(weigel, recorded, role, message):
    protocol = json.loads(recorded[1])
    wanted = ("factors", 3, role)
    next(step for step in protocol["steps"] if (step["figure"], step["number"], step["role"]) == wanted)["value"] += 0.1
    Path("steps.json").write_text(json.dumps(protocol))
    done = weigel("replay", "steps.json")
    assert (done.status, message in done.err) == (1, True)
