"""Groups, errors, R's formulas and the printed equation, against numpy."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest

from weigel_graphic import InputError, fit

X, W = np.array([1.0, 2, 3, 4, 5, 6, 7, 8]), np.array([3.0, 1, 4, 1, 5, 9, 2, 6])
Y = np.array([2.2, 4.1, 3.9, 6.5, 8.8, 7.4, 11.0, 12.3])
WOOD = np.array(["oak", "elm", "ash", "oak", "elm", "ash", "oak", "elm"])
DATA = {"x": X, "w": W, "y": Y, "wood": list(WOOD), "lot": [10, 9, 9, 10, 10, 9, 9, 10]}
ELM, OAK = WOOD == "elm", WOOD == "oak"


@pytest.mark.parametrize(
    ("terms", "columns"),
    [
        ("wood + x", {"b0": 1, "b1": X, "wood_elm": ELM, "wood_oak": OAK}),
        ("wood + -1", {"wood_ash": WOOD == "ash", "wood_elm": ELM, "wood_oak": OAK}),
        ("x*wood", {"b0": 1, "b1": X, "wood_elm": ELM, "wood_oak": OAK, "x_wood_elm": X * ELM, "x_wood_oak": X * OAK}),
        ("factor(lot)", {"b0": 1, "lot_10": np.equal(DATA["lot"], 10)}),
        ("poly(x, 2, raw=TRUE) + log(x*w) + x:w", {"b0": 1, "b1": X, "b2": X**2, "b3": np.log(X * W), "b4": X * W}),
    ],
)
def test_terms_as_r_reads_them(terms, columns):
    solution = fit(DATA, f"y ~ {terms}")
    expected = np.linalg.lstsq(np.column_stack([column + 0 * X for column in columns.values()]), Y, rcond=None)[0]
    assert solution.unknowns == pytest.approx(dict(zip(columns, expected, strict=True)))
    assert not [warning for warning in solution.warnings if "R " in warning]


@pytest.mark.parametrize("term", ["(x + w)^2", "x*w*x", "log(x)*w", "(x + w)*x", "x/w", "x^2", "x:x"])
def test_a_term_that_r_reads_otherwise_gets_a_warning_and_a_spelling_that_works(term):
    solution = fit(DATA, f"y ~ {term}")
    again = fit(DATA, "y ~ " + re.search(r"I\(.*\)", solution.warnings[0])[0])
    assert (again.unknowns, again.warnings) == (solution.unknowns, [])


def test_a_dot_names_the_groups_that_it_leaves_out():
    assert ". + wood" in fit(DATA, "y ~ .").warnings[0]


@pytest.mark.parametrize("model", ["y ~ wood:factor(lot)", "y ~ log(wood)", "y ~ poly(x, 2)", "wood ~ factor(wood)"])
def test_terms_that_are_not_read(model):
    with pytest.raises(InputError):
        fit(DATA, model)


def test_errors_beside_a_logarithm_get_a_formula_that_works():
    suggested = shlex.split(fit(DATA, "log(y) ~ x", stdev="w").warnings[0])[-1]
    solution = fit(DATA, "log(y) ~ x", stdev=suggested)
    (line, cofactors), chi_squared = np.polyfit(X, np.log(Y), 1, w=Y / W, cov="unscaled"), solution.chi_squared
    assert [solution.unknowns["b1"], solution.unknowns["b0"]] == pytest.approx(line)
    assert [solution.stdev_apriori["b1"], solution.stdev_apriori["b0"]] == pytest.approx(cofactors.diagonal() ** 0.5)
    assert chi_squared == pytest.approx(np.sum(((np.polyval(line, X) - np.log(Y)) * Y / W) ** 2))
    assert fit(DATA, "log(y) ~ x", weight="(y/w)^2").unknowns == pytest.approx(solution.unknowns)
    assert (solution.warnings, fit(DATA, "y ~ x", weight="w").chi_squared) == ([], None)


@pytest.mark.parametrize(("first", "model"), [(1.7e9, "y ~ x + I(x^2)"), (2000, "y ~ x"), (500, "y = a*exp(b*x)")])
def test_the_printed_equation_gives_the_fitted_values(first, model):
    data = {"x": first + X, "y": Y}
    solution = fit(data, model, digits=6)
    # With one more unknown, the equation is a model whose residuals show what it leaves.
    check = {"x": first + X, "y": Y + solution.residuals}
    left = fit(check, solution.fit["equation"] + " + rest")
    assert abs(left.unknowns["rest"]) + np.abs(left.residuals).max() < 1e-5 * Y.max()


@pytest.mark.parametrize(
    "table",
    ["t,I,a\n1,2,5\n2,3,1\n3,5,2\n", "a\n1\n2\n4\n", "b0,`b1`,x y\n1,2,5\n2,3,1\n3,5,2\n", "y,x\n1,2\n2,3\n3,5\n"],
)
def test_the_model_that_a_message_suggests_works(weigel, table):
    Path("t.csv").write_text(table)
    model = shlex.split(re.search(r"(?:such as|the model) (.*)", weigel("fit", "t.csv").err)[1])[0]
    done = weigel("fit", "t.csv", model)
    assert (done.status, done.err) == (0, "")


def test_a_vulgar_fraction_is_a_number():
    assert fit({"t": [1, 2, 3], "s": [5, 20, 45]}, "s = ½g t²").unknowns == {"g": 10}
