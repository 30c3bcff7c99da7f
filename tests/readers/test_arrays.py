import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from readers.reading import GAUSS_ROWS, JORDAN_ROWS, assert_is_jordan, diagonal_of, rows_of, table_of

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.tables.python_arrays import problem_from_arrays

JORDAN = np.array(JORDAN_ROWS, dtype=float)
GAUSS = np.array(GAUSS_ROWS, dtype=int)


@pytest.mark.parametrize(
    "table",
    [
        JORDAN,
        JORDAN.astype(np.float32),
        JORDAN.astype(str),
        np.array(JORDAN_ROWS),
        np.vectorize(Decimal)(JORDAN.astype(str)),
    ],
)
def test_kinds_of_number(table):
    assert_is_jordan(problem_from_arrays(table[:, :3], table[:, 3]))


def test_kinds_of_container():
    assert_is_jordan(problem_from_arrays(JORDAN[:, :3].tolist(), observed=(2.14, "13,96", Fraction(-27, 5))))
    assert_is_jordan(problem_from_arrays(scipy.sparse.csr_array(JORDAN[:, :3]), JORDAN[:, 3:]))


def test_large_integers_stay_exact_beside_floats():
    assert rows_of(problem_from_arrays([[2**70 + 1, 0.1]], [0])) == [[2**70 + 1, Fraction(1, 10), 0]]


def test_observations_with_everything():
    problem = problem_from_arrays(
        GAUSS[:, :3],
        observed=-GAUSS[:, 3],
        names=["p", "q", "r"],
        stdev=np.array([1, 1, 1, 2]),
        functions={"typed": "p - q", "listed": [0, 1, 0.5]},
        constraints=["p + q = 6"],
        title="Gauss",
    )
    assert (rows_of(problem), diagonal_of(problem.weights), problem.title) == (GAUSS_ROWS, [1, 1, 1, 0.25], "Gauss")
    assert [function.coefficients.fractions() for function in problem.functions.values()] == [[1, -1, 0], [0, 1, 0.5]]
    assert table_of(problem.constraints.matrix) == [[1, 1, 0]]


def test_default_names():
    assert problem_from_arrays(np.eye(2), [1, 2]).unknowns == ("x", "y")
    assert problem_from_arrays(np.eye(4), np.ones(4)).unknowns == ("x1", "x2", "x3", "x4")
    assert problem_from_arrays([[1, 1, 1]], [10]).corrections == ("v1", "v2", "v3")


def test_conditions_with_an_unknown():
    problem = problem_from_arrays([[1, 2, 3]], [4], names=["a", "t", "b"], unknowns=["t"], weights=[2, 4])
    assert (rows_of(problem), table_of(problem.design)) == ([[1, 3, 4]], [[2]])
    assert diagonal_of(problem.reciprocal_weights) == [0.5, 0.25]


def test_upper_triangle():
    problem = problem_from_arrays(np.triu(JORDAN[:, :3]), JORDAN[:, 3], kind="upper-triangle", ll=100.34, dof=2)
    assert_is_jordan(problem)
    assert (problem.ll, problem.dof) == (Fraction("100.34"), 2)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"absolute": None}, "either absolute"),
        ({"observed": [1, 2]}, "either absolute"),
        ({"absolute": [1]}, "each of 2 equations, not 1"),
        ({"coefficients": [[1, 2], [3]]}, "all of one length"),
        ({"coefficients": [1, 2]}, "rows of numbers"),
        ({"coefficients": [[], []]}, "rows of numbers"),
        ({"coefficients": np.array([[1, 2], [np.nan, 4]])}, "coefficients[1, 0]: 'nan' is not a finite number"),
        ({"coefficients": np.array([[1, 1e-200], [3, 4]])}, "out of range"),
        ({"coefficients": np.eye(2) * 1j}, "not a number"),
        ({"coefficients": np.ma.masked_equal(np.eye(2), 0)}, "masked"),
        ({"absolute": [1, None]}, "absolute[1]: 'None' is not a number"),
        ({"names": ["a"]}, "each of 2 columns"),
        ({"names": ["a", "a"]}, "repeated"),
        ({"names": [1, 2]}, "list of strings"),
        ({"weights": [1, -1]}, "must be positive"),
        ({"weights": np.eye(2)}, "list of numbers"),
        ({"functions": {"f": [1]}}, "function 'f'"),
        ({"functions": ["x"]}, "must map"),
        ({"constraints": ["x*y = 1"]}, "constraint 1"),
        ({"kind": "normal"}, "y has 2 in equation 1 but x has 3 in equation 2"),
    ],
)
def test_bad_arguments(changes, words):
    with pytest.raises(InputError, match=re.escape(words)):
        problem_from_arrays(**{"coefficients": [[1, 2], [3, 4]], "absolute": [1, 2], **changes})
