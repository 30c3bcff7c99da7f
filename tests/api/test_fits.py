"""Fits from end to end: results, the reduction, pages, worksheets and the examples."""

import json
import math
import os
import pickle
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import numpy as np
import pdfplumber
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import weigel_graphic
from weigel_graphic import examples, fit
from weigel_graphic.adjustment.formula_values import exact_values
from weigel_graphic.api.sources import load_fit, load_text
from weigel_graphic.base.words import Words
from weigel_graphic.readers.fits.options import FitOptions
from weigel_graphic.story.moves import Action
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.report.fit_products import Products

YEARS = {"year": [1990, 1995, 2000, 2005, 2010, 2020], "level": [12.1, 12.9, 14.2, 14.8, 16.1, 18.3]}
LINE = "level = a + b*year"


def years_file():
    Path("years.csv").write_text("year,level\n" + "".join(f"{x},{y}\n" for x, y in zip(*YEARS.values(), strict=True)))
    return "years.csv"


@pytest.mark.parametrize("constant", [True, False])
def test_weighted_results_agree_with_numpy(constant):
    random = np.random.default_rng(1)
    x, z, p = random.uniform(50, 60, 20).round(2), random.normal(size=20).round(2), random.integers(1, 5, 20)
    y = (3 + 2 * x - z + random.normal(size=20)).round(2)
    solution = fit({"x": x, "z": z, "y": y, "p": p}, "y ~ x + z" + " - 1" * (not constant), weight="p")
    design = np.column_stack([np.ones(20), x, z][not constant :])
    cofactors = np.linalg.inv(design.T * p @ design)
    unknowns = cofactors @ (design.T * p) @ y
    pvv = p @ (design @ unknowns - y) ** 2
    assert list(solution.unknowns.values()) == pytest.approx(unknowns, rel=1e-8)
    assert np.array(solution.cofactors) == pytest.approx(cofactors, rel=1e-8)
    assert solution.r_squared == pytest.approx(1 - pvv / (p @ (y - constant * np.average(y, weights=p)) ** 2))
    assert solution.to_dict()["pvv_on_sheets"] == pytest.approx(pvv, rel=0.02)
    assert (solution.kind, solution.warnings, solution.fit["has_constant"]) == ("observations", [], constant)
    assert pickle.loads(pickle.dumps(solution)).unknowns == solution.unknowns


@pytest.mark.parametrize("degree", [1, 2])
def test_calendar_years_are_reduced_and_need_no_change_of_unknowns(degree):
    solution = fit(YEARS, degree=degree, plain=True)
    assert (solution.warnings, list(solution.fit["reduced_by"])) == ([], ["year"])
    assert np.abs(solution._outcome.graphical.construction.sheets.pivots).min() > 10
    expected = np.polynomial.Polynomial.fit(*YEARS.values(), degree).convert().coef
    assert list(solution.unknowns.values()) == pytest.approx(expected, rel=1e-8)
    for name, value in solution.unknowns.items():
        assert sum(each["reading"][name] for each in solution.passes) == pytest.approx(value)


def test_the_record_says_what_was_taken_off():
    points = {"x": [1, 2, 3, 4, 5], "y": [2, 3, 5, 4, 7]}
    for centre, level in ((2, 3), (0, 0)):
        record = fit(points, reduce={"x": centre, "y": level}).fit
        assert record["reduced_by"] == ({"x": centre} if centre else None)
        assert record["observations_reduced_by"] == (level or None)


@settings(max_examples=30)
@given(
    st.sampled_from(["y ~ x + x^2 + x^3", "y = c*x^2/2 - 3*a + b*x", "y ~ x + z + x:z + x^3", "y = a*one + b/x"]),
    st.integers(100, 10**9),
)
def test_the_substitution_turns_the_terms_into_the_reduced_ones(model, start):
    data = {"x": [start + step for step in (0, 1, 3, 7, 8)], "z": [51, 52, 50, 55, 53], "y": [1] * 5, "one": [-1] * 5}
    problem = load_fit(data, FitOptions(model)).problem
    terms, (to_users, to_reduced, *_) = problem.fit.reduction.terms, problem.fit.reduction.substitution
    reduced = (problem.design @ to_users).dense().transposed()
    assert reduced.fractions() == [each for term in terms for each in exact_values(term, problem.fit.data).fractions()]
    assert (to_users @ to_reduced).dense().fractions() == np.identity(len(terms)).ravel().tolist()


def test_the_command_its_pages_and_its_protocol(weigel):
    done = weigel("fit", years_file(), LINE, "--reduce", "year=2000", "--out", "fit.pdf", "--protocol", "steps.json")
    assert (done.status, done.err) == (0, "")
    slope, intercept = np.polyfit(*YEARS.values(), 1)
    assert f"level = {intercept:.10g} + {slope:.10g}*year" in done.out
    assert "a = (level at 2000) - 2000*b" in done.out
    replayed = json.loads(weigel("replay", "steps.json", "--json").out)
    assert replayed["unknowns"] == pytest.approx({"a": intercept, "b": slope})
    with pdfplumber.open("fit.pdf") as document:
        first, second = (page.extract_text() for page in document.pages[:2])
    assert "The points and the fitted curve" in first
    assert "From the points to the sums" in second


def test_the_table_of_products_adds_up_to_the_marks_on_the_sheets():
    graphical = fit(YEARS | {"p": [1, 2, 1, 3, 1, 2]}, LINE, weight="p")._outcome.graphical
    *points, sums, names = Products(graphical, graphical.problem.fit, Words(plain=True)).table("123456", 6).rows
    assert names[5:] == ["[aa]", "[ab]", "[al]", "[bb]", "[bl]", "[ll]"]
    added = np.array([row[5:] for row in points], dtype=float).sum(axis=0)
    assert added == pytest.approx([float(each) for each in sums[5:]], rel=1e-5)
    factors = graphical.construction.arrangement.factors.floats()
    (aa, ab), (_, bb) = graphical.construction.arrangement.matrix.floats() / np.outer(factors, factors)
    al, bl = graphical.construction.absolute.floats() / factors
    assert added[:5] == pytest.approx([aa, ab, al, bb, bl], rel=1e-5)


def test_a_reduced_fit_by_hand(weigel):
    sheet = weigel_graphic.worksheet(YEARS, model=LINE)
    exercise = sheet._exercise
    lengths = {scene.sheet: scene.measures(Action.READ)[0].millimetres for scene in exercise.scenes}
    reduced, b = (lengths[at] * float(factor) for at, factor in zip(exercise.sheets, exercise.factors, strict=True))
    assert exercise.names_read == ["level at 2000", "b"]
    reduced += float(exercise.problem.fit.reduction.level)
    assert max(map(abs, sheet.check({"a": reduced - 2000 * b, "b": b})["errors_mm"].values())) < 0.06
    assert "level at 2000" in sheet.check({"a": reduced, "b": b})["hints"]["a"]
    assert f'--model "{LINE}"' in weigel("worksheet", years_file(), "--model", LINE, "--out", "w.pdf").out
    done = weigel("check", "years.csv", "--model", LINE, f"a={reduced - 2000 * b}", f"b={b}", "--out", "next.pdf")
    assert "as good as a careful drawing" in done.out


def test_a_study_of_a_fit(weigel):
    study = json.loads(weigel("compare", years_file(), "--degree", "1", "--trials", "20", "--json").out)
    assert study["converged_share"] == weigel_graphic.compare(YEARS, model=LINE, trials=20).converged_share == 1


def test_the_first_lesson_is_easy_to_follow():
    solution = fit("first-lesson", paper="A4")
    assert solution.unknowns == pytest.approx({"h": 15 / 13, "g": 19 / 13})
    assert solution.notes == solution.warnings == []
    assert all(solution.passes[0]["misclosures"])
    assert solution._outcome.graphical.construction.symbols.unknowns == ["h", "g"]
    for page in Document(solution._outcome, PageOptions()).elimination.pass_pages(1):
        scene = page.scene()
        lengths = scene.measures(
            Action.LAY_OFF, Action.REDUCE, Action.DIVIDE, Action.MULTIPLY, Action.TERM, Action.READ
        )
        assert min(abs(each.millimetres) for each in lengths) >= 10
        marks = [move.result.point for move in scene.doing(Action.LAY_OFF, Action.REDUCE, Action.DIVIDE)]
        assert min(math.dist(*pair) for pair in combinations(marks, 2)) >= 10


def test_the_historical_fits():
    assert list(fit("boscovich-1755").unknowns.values()) == pytest.approx([37.4260746694, 723.4401260862], rel=1e-10)
    expected = [14.5582455487, 1.5057950096, -0.0719211815]
    assert list(fit("mayer-1750").unknowns.values()) == pytest.approx(expected, abs=1e-10)


def test_mayers_three_equations_are_the_sums_of_his_groups():
    document = examples.document_of("mayer-1750")
    whole, sums = load_fit("mayer-1750", FitOptions()).problem, load_text(document["example"]["audit"][1]["problem"])
    for row, group in enumerate(("I", "II", "III")):
        members = np.array(document["data"]["group"]) == group
        assert sum(whole.absolute[members].fractions()) == sums.problem.absolute.fractions()[row]
        assert whole.design.floats()[members].sum(axis=0) == pytest.approx(sums.problem.matrix.floats()[row])


@pytest.mark.skipif("WEIGEL_REFERENCE_DATA" not in os.environ, reason="WEIGEL_REFERENCE_DATA is not set")
@pytest.mark.parametrize(("name", "degree"), [("Filip", 10), ("Pontius", 2), ("Wampler5", 5), ("Longley", None)])
def test_certified_digits(name, degree):
    (path,) = (
        each
        for each in Path(os.environ["WEIGEL_REFERENCE_DATA"], "nist").iterdir()
        if each.stem.lower() == name.lower()
    )
    certified = json.loads(path.read_text())
    columns = {f"x{at}": column for at, column in enumerate(zip(*certified["design"], strict=True)) if at}
    solution = fit(columns | {"y": certified["observed"]}, "y ~ x1" if degree else "y ~ .", degree=degree, digits=15)
    for found, key in ((solution.unknowns, "certified"), (solution.stdev, "certified_sd")):
        assert list(found.values()) == pytest.approx([float(Fraction(each)) for each in certified[key]], rel=2e-14)
    assert solution.to_dict()["pvv_on_sheets"] == pytest.approx(solution.pvv, rel=0.02)


def test_the_scales_that_an_earlier_version_chose_still_fit_the_paper(tmp_path):
    if not (folder := os.environ.get("WEIGEL_REFERENCE_DATA")):
        pytest.skip("WEIGEL_REFERENCE_DATA is not set")
    cars = fit(Path(folder, "fits/classic/cars.csv"), scales={"k": 0.01, "o": 12, "l": 0.0005}, paper="A4")
    assert cars.save(tmp_path / "x.pdf", brief=True) and cars.fit["reduced_by"] == {"speed": 15}
