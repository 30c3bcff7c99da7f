"""Work that is timed from inside its process. Each workload prints one JSON object."""

import json
import sys
import timeit

import numpy as np

import weigel_graphic


def normal_equations(size):
    random = np.random.default_rng(size)
    design = random.integers(-99, 100, (2 * size, size)).astype(float)
    return design.T @ design / 100, random.integers(-9999, 10000, size) / 100


def dense(size, repeats):
    """The whole of `solve`: reading the arrays, the construction to 10 digits, and the numeric check."""
    matrix, absolute = normal_equations(int(size))
    solutions = []
    seconds = min(
        timeit.repeat(lambda: solutions.append(weigel_graphic.solve(matrix, absolute)), number=1, repeat=int(repeats))
    )
    assert solutions[0].converged
    return {
        "seconds": seconds,
        "intersections": solutions[0]._outcome.graphical.instrument.counts["intersect"],
        "numpy": min(timeit.repeat(lambda: np.linalg.solve(matrix, -absolute), number=1, repeat=5)),
    }


def sympy():
    """A ray from O and a parallel, with marks of three decimals. Making the lines is not timed."""
    from sympy import Rational
    from sympy.geometry import Line

    lengths = [Rational(int(each), 1000) for each in np.random.default_rng(0).integers(1000, 99000, 400)]
    pairs = [
        (Line((0, 100), (mark, 0)), Line((0, height), (1, height)))
        for mark, height in zip(lengths[::2], lengths[1::2], strict=True)
    ]
    return {"seconds": timeit.timeit(lambda: [ray.intersection(level) for ray, level in pairs], number=1) / len(pairs)}


def table(count, path):
    numbers = np.random.default_rng(0).normal(size=(int(count), 11)) * 10
    np.savetxt(path, numbers, "%.4f", ",", header=",".join([*"abcdefghij", "observed"]), comments="")
    return {}


def cubic(count, path):
    random = np.random.default_rng(0)
    x = random.uniform(0, 10, int(count))
    y = np.polyval([0.04, -0.5, 2, 1], x) + random.normal(0, 0.5, len(x))
    np.savetxt(path, np.column_stack([x, y]), "%.6f", ",", header="x,y", comments="")
    return {}


def pages(sheets):
    import pdfplumber

    solution = weigel_graphic.solve(*normal_equations(30))
    seconds = timeit.timeit(lambda: solution.save("sheets.pdf", sheets=sheets), number=1)
    with pdfplumber.open("sheets.pdf") as document:
        return {"seconds": seconds, "pages": len(document.pages)}


if __name__ == "__main__":
    workloads = {each.__name__: each for each in (dense, sympy, table, cubic, pages)}
    print(json.dumps(workloads[sys.argv[1]](*sys.argv[2:])))
