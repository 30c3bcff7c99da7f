"""The corrections of condition equations have the digits that were asked for."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from problems import assert_digits, inverse, tenths

from weigel_graphic import solve


def typed(conditions, misclosures):
    rows = (" ".join(f"{float(each):+.1f}v{at}" for at, each in enumerate(row)) for row in conditions)
    return "kind: conditions\n" + "".join(f"{row} = {float(w)}\n" for row, w in zip(rows, misclosures, strict=True))


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.sampled_from([4, 10, 14]), st.sampled_from(["ruler", "pencil"]))
def test_badly_scaled_conditions(seed, digits, instrument):
    random = np.random.default_rng(seed)
    count = 2 + seed % 2
    conditions = tenths(random, count, count + 2) * [Fraction(10) ** int(at) for at in random.integers(0, 7, count + 2)]
    misclosures = tenths(random, count)
    found = solve(typed(conditions, misclosures), digits=digits, instrument=instrument, seed=seed).residuals
    assert_digits(found.values(), conditions.T @ inverse(conditions @ conditions.T) @ misclosures, digits)


def test_a_correction_that_is_zero_ends_the_passes_too():
    solution = solve("kind: conditions\n3a + c = 1\n3b - c = 1")
    assert solution.converged
    assert solution.residuals == pytest.approx({"a": 1 / 3, "b": 1 / 3, "c": 0}, abs=1e-12)
