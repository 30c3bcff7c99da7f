"""Problems of many kinds, with the settings and page options that show each kind of construction."""

import numpy as np
from problems import JORDAN, WEIGELS_SCALES, random_normal_equations

from weigel_graphic.api.sources import load
from weigel_graphic.readers import read_text
from weigel_graphic.readers.tables.python_arrays import problem_from_arrays

WEIGEL = "normal = " + repr(JORDAN.splitlines()) + "\nll = 100.34\n"
OBSERVATIONS = """
observations = ["p - q + 2r = 3", "3p + 2q - 5r = 5", "4p + q + 4r = 21", "-2p + 6q + 6r = 28"]
weights = [1, 1, 1, 0.25]
"""
YEARS = """
model = "level = p + q*year + r*year^2"
stdev = "error"
[data]
year = [1990, 1995, 2000, 2005, 2010, 2020]
level = [12.1, 12.9, 14.2, 14.8, 16.1, 18.3]
error = [1, 2, 1, 1, 0.5, 1]
"""


def _typed(text):
    return lambda: read_text(text, "problem.toml" if "[" in text else "problem.txt", None)


def dense(size):
    def make():
        matrix, absolute = random_normal_equations(size, size, extra=2 * size)
        return problem_from_arrays(matrix.tolist(), absolute=absolute.tolist())

    return make


def _chain(size):
    matrix = 4 * np.eye(size) - np.eye(size, k=1) - np.eye(size, k=-1)
    return lambda: problem_from_arrays(matrix, absolute=np.arange(size) % 5 - 2.0)


# name: the problem, its settings, and the options of its pages
CASES = {
    "weigel": (_typed(WEIGEL), {"scales": WEIGELS_SCALES | {"kappa": 10}, "reading": 1, "passes": 2}, {}),
    "one unknown": (_typed("3x = 2"), {}, {}),
    "zero coefficients": (_typed("4x + z = 1\n5y = 0\nx + 3z = 2"), {}, {}),
    "nothing to solve": (_typed("4x + y = 0\nx + 3y = 0"), {}, {}),
    "unsymmetric": (_typed("x + 2y - z = 1\n4x - y + 2z = 7\n2x + 3y + 5z = 4"), {}, {}),
    "indefinite": (_typed("y + 2z = 1\nx + z = 2\n2x + y = 3.3"), {}, {}),
    "constraints": (_typed(OBSERVATIONS + 'constraints = ["p + q = 6"]'), {}, {}),
    "function": (_typed(OBSERVATIONS + '[functions]\ndifference = "p - q"'), {}, {}),
    "conditions": (_typed("v1 + v2 + v3 = 4\nv2 - v3 + v4 = 1"), {}, {}),
    "network": (lambda: load("dokulil").problem, {}, {}),
    "euclid": (_typed(WEIGEL), {"tools": "euclid"}, {}),
    "pencil": (_typed(WEIGEL), {"instrument": "pencil"}, {}),
    "sums": (_typed(OBSERVATIONS), {"form_sums": True}, {}),
    "approximate values": (_typed(OBSERVATIONS), {"approximate_values": True}, {}),
    "shortened": (_typed("2x + y = 19\nx + 3y = -7"), {"scales": {"k": 1, "o": 10, "l": 1}}, {}),
    "changed unknowns": (_typed("x + 0.9999y = 1\n0.9999x + y = 2"), {}, {}),
    "full": (_typed("5x + y = 1\nx + 3y = 2.7"), {}, {"full": True}),
    "rescaled": (_typed("400x + 10y = 30\n10x + 2y = -3"), {}, {}),
    "reordered": (_typed("9x + 4y + z = 3\n4x + 3y = -2\nx + 8z = 5"), {}, {}),
    "some sheets": (dense(6), {}, {"sheets": "2,5"}),
    "nine": (dense(9), {}, {}),
    "thirty": (dense(30), {}, {}),
    "long chain": (_chain(70), {}, {}),
    "points": (lambda: load("first-lesson").problem, {}, {}),
    "calendar years": (_typed(YEARS), {}, {}),
}
