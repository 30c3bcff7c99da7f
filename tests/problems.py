"""Problems for the tests, and their answers by exact arithmetic that shares nothing with the package."""

from decimal import Decimal
from fractions import Fraction

import numpy as np

JORDAN = """\
17.5x - 6.5y - 6.5z - 2.14 = 0
-6.5x + 17.5y - 6.5z - 13.96 = 0
-6.5x - 6.5y + 20.5z + 5.40 = 0
"""
JORDAN_MATRIX = [["17.5", "-6.5", "-6.5"], ["-6.5", "17.5", "-6.5"], ["-6.5", "-6.5", "20.5"]]
JORDAN_ABSOLUTE = ["-2.14", "-13.96", "5.40"]
WEIGELS_SCALES = {"k": 1, "l": 1, "o": 10, "omega": 100}


def fractions(table):
    return np.vectorize(Fraction, otypes=[object])(np.array(table, dtype=object))


def tenths(random, *shape):
    """Random numbers with one decimal, none of them zero."""
    return fractions(random.integers(1, 100, shape) * random.choice([-1, 1], shape)) / 10


def random_normal_equations(seed, size, extra=4):
    random = np.random.default_rng(seed)
    design = tenths(random, size + extra, size)
    return design.T @ design, design.T @ tenths(random, size + extra)


def inverse(matrix):
    size = len(matrix)
    rows = [[Fraction(each) for each in row] + [Fraction(i == j) for j in range(size)] for i, row in enumerate(matrix)]
    for column in range(size):
        pivot = next(row for row in range(column, size) if rows[row][column])
        rows[column], rows[pivot] = rows[pivot], rows[column]
        rows[column] = [each / rows[column][column] for each in rows[column]]
        for row in set(range(size)) - {column}:
            rows[row] = [own - rows[row][column] * other for own, other in zip(rows[row], rows[column], strict=True)]
    return np.array([row[size:] for row in rows], dtype=object)


def assert_digits(found, exact, digits, of_largest=False):
    found, exact = np.array(list(found), dtype=float), np.array(exact, dtype=float)
    sizes = np.abs(exact).max() if of_largest else np.abs(exact)
    assert found.shape == exact.shape
    assert np.all(np.abs(found - exact) <= 10.0**-digits * sizes), (found, exact)


def chain(size, diagonal="2.01"):
    """−xᵢ₋₁ + diagonal·xᵢ − xᵢ₊₁ as typed equations, and the whole numbers that solve them."""
    exact = np.random.default_rng(size).integers(1, 100, size).tolist()
    padded, lines = [0, *exact, 0], []
    for at in range(1, size + 1):
        terms = [f"{diagonal}x{at}", *(f"x{other}" for other in (at - 1, at + 1) if 1 <= other <= size)]
        lines.append(f"{' - '.join(terms)} = {Decimal(diagonal) * padded[at] - padded[at - 1] - padded[at + 1]}")
    return "\n".join(lines), {f"x{at}": value for at, value in enumerate(exact, 1)}
