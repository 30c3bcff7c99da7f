from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from weigel_graphic.base.exact import Exact, Matrix

NUMBERS = st.one_of(st.just(Fraction(0)), st.fractions(-1000, 1000, max_denominator=50))


def tables(rows, columns):
    return st.lists(st.lists(NUMBERS, min_size=columns, max_size=columns), min_size=rows, max_size=rows)


@settings(max_examples=60)
@given(st.data(), st.integers(1, 5), st.integers(1, 5), st.integers(1, 5))
def test_products_agree_with_fractions(data, rows, inner, columns):
    left, right = data.draw(tables(rows, inner)), data.draw(tables(inner, columns))
    expected = list((np.array(left) @ np.array(right)).flat)
    assert (Matrix.of(left) @ Matrix.of(right)).dense().fractions() == expected
    assert (Matrix.of(left) @ Exact.of(right)).fractions() == expected
    assert (Matrix.of(right).T @ Matrix.of(left).T).T.dense().fractions() == expected


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=5))
def test_computed_floats_keep_every_bit(values):
    assert Exact.from_floats(values).fractions() == [Fraction(value) for value in values]


@given(
    st.lists(st.one_of(st.floats(-1e20, 1e20), st.decimals(-1000, 1000, places=3).map(float)), min_size=1, max_size=4)
)
def test_arrays_of_floats_are_the_decimals_they_print_as(values):
    assert Exact.of(np.array(values)).fractions() == [Fraction(repr(value)) for value in values]


def test_typed_floats_are_their_decimals():
    assert Exact.of([0.1, np.float32(0.2), np.int64(3)]).fractions() == [Fraction(1, 10), Fraction(1, 5), 3]


@pytest.mark.parametrize("bits", [5, 16, 31, 200])
def test_large_products_lose_nothing_in_floating_point(bits):
    random = np.random.default_rng(bits)
    left, right = (random.integers(-31, 32, (40, 40)).astype(object) * (2**bits - 1) for _ in range(2))
    assert (Matrix.of(left) @ Exact.of(right)).fractions() == list(np.dot(left, right).flat)


def test_unrelated_denominators_are_rounded_far_below_any_result():
    weights = [Fraction(1, number * number) for number in range(1000, 3000)]
    held = Exact.of(weights)
    assert held.denominator.bit_length() < 400
    assert all(abs(one / other - 1) < Fraction(1, 10**70) for one, other in zip(held.fractions(), weights, strict=True))
