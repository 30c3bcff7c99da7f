"""The order of sparse equations, and the numbers of their marks."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.method import ordering
from weigel_graphic.method.ordering import sparing_order
from weigel_graphic.method.plan import Plan


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.integers(2, 70), st.booleans())
def test_each_mark_is_found_at_its_cell_and_each_unknown_gets_one_sheet(seed, size, symmetric):
    pattern = (np.random.default_rng(seed).random((size, size)) < 2 / size) | np.eye(size, dtype=bool)
    matrix = Matrix.of((pattern | pattern.T).astype(int))
    plan = Plan.of(matrix, symmetric)
    rows, columns = plan.mark_cells
    assert plan.place(rows, columns).tolist() == list(range(len(rows)))
    assert np.array_equal(plan.place(columns, rows), plan.place(rows, columns)) == (symmetric or len(rows) == size)
    order = sparing_order(matrix, [1, 0]).tolist()
    assert (sorted(order), order[-2:]) == (list(range(size)), [1, 0])


def test_a_chain_is_halved_from_wave_to_wave():
    matrix = Matrix.of(sum(np.eye(255, k=offset, dtype=int) for offset in (-1, 0, 1)))
    order = sparing_order(matrix, [])
    assert len(Plan.of(matrix.take(order, order), True).waves) <= 9


def drawn_products(pattern, last=()):
    matrix = Matrix.of(Exact.from_floats(pattern + np.eye(len(pattern))))
    ordering._sparing_order.cache_clear()
    order = sparing_order(matrix, last)
    assert sorted(order.tolist()) == list(range(len(pattern)))
    return (Plan.of(matrix.take(order, order), True).entry_counts ** 2).sum()


def square_of_stations(side):
    """Each sights its eight neighbours."""
    near = sum(np.eye(side, k=offset, dtype=int) for offset in (-1, 0, 1))
    return np.kron(np.kron(near, near), [[1, 1, 1], [1, 1, 1], [1, 1, 0]])


def test_orientations_are_taken_with_their_stations(monkeypatch):
    monkeypatch.setattr(ordering, "_MOST_HALVINGS", 0)
    together = drawn_products(square_of_stations(20))
    monkeypatch.setattr(ordering, "_COMPANION", 1)
    assert together < 0.7 * drawn_products(square_of_stations(20))


def test_cutting_spares_products_even_in_a_network_of_two_parts(monkeypatch):
    two_squares = np.kron(np.eye(2), square_of_stations(16))
    cut = drawn_products(two_squares, last=[5])
    monkeypatch.setattr(ordering, "_MOST_HALVINGS", 0)
    assert cut < drawn_products(two_squares, last=[5])
