"""Models as they are typed, against numpy and exact arithmetic."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from weigel_graphic import InputError, NoSolutionError, SingularError, fit
from weigel_graphic.adjustment.formula_text import model_text
from weigel_graphic.api.sources import load_fit
from weigel_graphic.readers.fits.options import FitOptions

X, Z = np.array([1, 2, 3, 5, 8, 9.5]), np.array([2, 1, 4, 3, 1, 0.5])
Y = np.array([2.5, 3.1, 5.2, 6.0, 9.9, 11.3])
DATA = {"x": X, "y": Y, "z": Z, "time s": Z, "Sepal.Length": X, "v (m/s)": X, "site": list("ABCDEF")}


def problem(model, data=DATA, **options):
    return load_fit(data, FitOptions(model, **options)).problem


@pytest.mark.parametrize(
    ("model", "terms", "observed"),
    [
        ("y = a + b*x + c*x^2", {"a": 1, "b": X, "c": X**2}, Y),
        ("y = c x² − 2b·x + a", {"c": X**2, "b": -2 * X, "a": 1}, Y),
        ("m*x + q = y", {"m": X, "q": 1}, Y),
        ("y = g*x**2/2 + x*k/z + z", {"g": X**2 / 2, "k": X / Z}, Y - Z),
        ("y = (a + b*x)*z - a", {"a": Z - 1, "b": X * Z}, Y),
        ("y = a*-x^2 + b*x^-1", {"a": -(X**2), "b": 1 / X}, Y),
        ("log(y) = a + b*sin(`time s`)", {"a": 1, "b": np.sin(Z)}, np.log(Y)),
        ("y = a*cos(2*pi*x/12) + b*x^0.5", {"a": np.cos(np.pi * X / 6), "b": X**0.5}, Y),
        ("y = B0 + B1*x + e", {"B0": 1, "B1": X}, Y),
        ("y = pi*x", {"pi": X}, Y),
        ("y = a*Sepal.Length + b*time s + c*v (m/s)^2", {"a": X, "b": Z, "c": X**2}, Y),
        ("y ~ x + z", {"b0": 1, "b1": X, "b2": Z}, Y),
        ("y ~ I(x^2) + x:z - 1", {"b1": X**2, "b2": X * Z}, Y),
        ("y ~ 0 + I(x - z)", {"b1": X - Z}, Y),
    ],
)
def test_a_model_gives_its_terms_and_can_be_typed_in_again(model, terms, observed):
    read = problem(model)
    for each in (read, problem(model_text(read.fit.model))):
        assert each.unknowns == tuple(terms)
        assert each.design.floats() == pytest.approx(np.column_stack([term + 0 * X for term in terms.values()]))
        assert -each.absolute.floats() == pytest.approx(observed)
        assert each.warnings == ()


def test_powers_and_quotients_are_exact():
    read = problem("y = a*x^10 + b/x", {"x": [0.1, 3], "y": [1, 2]})
    assert read.design.dense().fractions() == [Fraction(1, 10**10), 10, 3**10, Fraction(1, 3)]


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ("y = a + b*X", r"no column 'X' \(did you mean x"),
        ("Y = a + b*x", r"no column 'Y' \(did you mean y"),
        ("y ~ x + w", "no column 'w'"),
        ("y = a + b*`time`", "no column 'time'"),
        ("y = a + bx", r"did you mean b\*x"),
        ("y = a + b*erf(x)", "no function 'erf'"),
        ("y = a + b*site", "row 1, column 'site'.*holds text"),
        ("y = a + b*log(x - 2)", r"row 1: log\(x - 2\) has no finite value at x = 1"),
        ("y = a/(x - 3)", "row 3"),
        ("y = x + z", "no unknown"),
        ("a + b*x", "one = or ~"),
        ("y = a + (b*x", "not closed"),
        ("y = a*x^1000000", "limit"),
        ("y = a*((9^30)^30)^30*x", "limit"),
        ("y = a*((x^30)^30)^30", "limit"),
        ("y = a*" + "(" * 300 + "x" + ")" * 300, "limit"),
        ("y = a*x[0]", "cannot stand"),
    ],
)
def test_a_bad_model_is_refused_with_its_cause(model, cause):
    with pytest.raises(InputError, match=cause):
        problem(model)


def test_a_column_with_the_name_of_an_unknown_and_a_crossing_get_warnings():
    assert "b is a column" in problem("y = a + b*x", {"x": X, "b": Z, "y": Y}).warnings[0]
    assert "x + z + x:z" in problem("y ~ x*z").warnings[0]


@pytest.mark.parametrize("model", ["y = a*log(x) + b*log(x^3)", "y = a + b*sin(pi*2*x)", "y = a*x + b*Sepal.Length"])
def test_dependent_terms_are_singular(model):
    with pytest.raises(SingularError):
        fit(DATA, model)


PIECES = ["a", "b", "x", "z", "2", "0", "pi", "sqrt", "log", ".", *"+-*/^()`:", " "]


@settings(max_examples=300)
@given(st.sampled_from(["y = ", "y ~ ", "y = a*"]), st.lists(st.sampled_from(PIECES), max_size=9))
def test_any_text_is_a_model_or_a_clear_error(start, pieces):
    try:
        read = problem(start + " ".join(pieces))
    except (InputError, NoSolutionError):
        return
    assert np.isfinite(read.design.floats()).all()
