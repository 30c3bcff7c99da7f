"""The numeric check of large sparse equations, against LAPACK."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from weigel_graphic import solve
from weigel_graphic.adjustment import fronts


def sparse_equations(seed, size, border):
    """Some unknowns touch no other. The border has no square coefficients."""
    random = np.random.default_rng(seed)
    design = random.normal(size=(size, size)) * (random.random((size, size)) < 1.5 / size)
    constraints = random.normal(size=(border, size))
    return np.block([[design.T @ design + np.eye(size), constraints.T], [constraints, np.zeros((border, border))]])


@settings(max_examples=20)
@given(st.integers(0, 10**6), st.integers(5, 200), st.integers(0, 3))
def test_solution_and_inverse(seed, size, border):
    table = sparse_equations(seed, size, border)
    rows, columns = np.nonzero(table)
    found, inverse = fronts.Fronts.of(rows, columns, table[rows, columns], len(table), border), np.linalg.inv(table)
    assert found.solve(np.eye(len(table))) == pytest.approx(inverse, abs=1e-9)
    assert found.inverse_at(rows, columns) == pytest.approx(inverse[rows, columns], abs=1e-9)


@pytest.mark.parametrize("widest", [600, 1])
def test_standard_deviations_whether_or_not_the_fronts_are_too_wide(widest, monkeypatch):
    monkeypatch.setattr(fronts, "_WIDEST_FRONT", widest)
    each = np.eye(200)
    design = np.vstack([each[1:] - each[:-1], each[::9]])
    numeric = solve(design, observed=np.arange(len(design)) % 5).numeric
    expected = numeric["m0"] * np.sqrt(np.diag(np.linalg.inv(design.T @ design)))
    assert list(numeric["stdev"].values()) == pytest.approx(expected, rel=1e-10)
