"""The sparse table against elimination by the book."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from weigel_graphic.adjustment.gauss import GaussTable
from weigel_graphic.base.exact import Matrix


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.integers(0, 10**6), st.integers(1, 9), st.floats(0, 1))
def test_it_has_the_entries_of_a_full_table(seed, size, density):
    random = np.random.default_rng(seed)
    matrix = random.integers(-9, 10, (size, size)) * (random.random((size, size)) < density) + 100 * np.eye(
        size, dtype=int
    )
    table, full, absolute = GaussTable(Matrix.of(matrix.tolist())), matrix.astype(float), random.normal(size=size)
    for at in range(size):
        full[at + 1 :, at + 1 :] -= np.outer(full[at + 1 :, at], full[at, at + 1 :]) / full[at, at]
    for row, column in np.ndindex(size, size):
        assert table.given(row, column) == matrix[row, column]
        assert table.reduced(row, column) == pytest.approx(full[row, column])
    assert table.substitute_back(table.reduce(absolute)) == pytest.approx(np.linalg.solve(matrix, -absolute))
