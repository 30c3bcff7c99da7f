"""The one tree and its parser, against difference quotients and Python's own arithmetic."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from weigel_graphic.adjustment.fit_model import Application, Unknown
from weigel_graphic.adjustment.formula_algebra import derivative, is_linear_in, linear_form, substituted
from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.formula_values import FUNCTIONS, float_values
from weigel_graphic.readers.fits.model_parser import ModelParser, tokens_of
from weigel_graphic.readers.text.expressions import parse_expression
from weigel_graphic.readers.text.numerals import Notation

DATA, VALUES = {"x": np.array([0.31, 0.83, 1.27])}, {"a": 0.7, "b": 1.9}
TREES = st.recursive(
    st.sampled_from(["x", Unknown("a"), Unknown("b"), Fraction(3), Fraction(-1, 2)]),
    lambda inner: (
        st.builds(Application, st.sampled_from("+-*/^"), st.tuples(inner, inner))
        | st.builds(Application, st.sampled_from(list(FUNCTIONS)), st.tuples(inner))
    ),
    max_leaves=5,
)


def parsed(text):
    return ModelParser(list(tokens_of(text, ["x"]))).formula()


def values(formula, **changed):
    return float_values(formula, DATA, VALUES | changed)


@pytest.mark.parametrize(
    "text", [*(f"{name}(a*x - 0.1)" for name in FUNCTIONS), "abs(x - a)", "(a*x)^(a/b)", "x/a - a"]
)
def test_a_derivative_is_the_limit_of_difference_quotients(text):
    formula = parsed(text)
    quotient = (values(formula, a=0.7 + 1e-6) - values(formula, a=0.7 - 1e-6)) / 2e-6
    assert values(derivative(formula, Unknown("a"))) == pytest.approx(quotient, rel=1e-7)


@settings(max_examples=150)
@given(TREES)
def test_tidying_and_printing_keep_a_formulas_value(tree):
    parts = [tree, *getattr(tree, "operands", ())]
    assume(all(np.all((np.abs(values(part)) < 30) & (values(part) != 0)) for part in parts))
    tidied = substituted(tree, {})
    assert values(tidied) == pytest.approx(values(tree))
    assert values(parsed(formula_text(tidied))) == pytest.approx(values(tree))
    if is_linear_in(tree):
        assert sum(VALUES.get(name, 1) * values(term) for name, term in linear_form(tree).items()) == pytest.approx(
            values(tree)
        )


def test_a_formula_is_linear_in_some_names_and_not_in_others():
    formula = parsed("a*exp(-b*x) + c*d")
    linear = [names for names in ("a", "b", "c", "ac", "cd", "ab") if is_linear_in(formula, list(names))]
    assert linear == ["a", "c", "ac"]


@given(
    st.lists(
        st.tuples(st.sampled_from("+-"), st.sampled_from(["", "2", "0", "1.5*", "½", "1/4"]), st.sampled_from("abc")),
        min_size=1,
    )
)
def test_equations_and_models_read_a_sum_alike(terms):
    text, expected = " ".join(map("".join, terms)), {}
    for sign, number, name in terms:
        value = Fraction({"": "1", "½": "1/2"}.get(number, number.rstrip("*")))
        expected[name] = expected.get(name, 0) + (value if sign == "+" else -value)
    # Brackets keep it from the shortcut for plain sums.
    assert parse_expression(text, Notation(text)) == parse_expression(f"({text})", Notation(text)) == expected
    assert linear_form(parsed(text)) == expected
