"""How far the 0.1 mm pencil gets on A4: python pencil.py SEEDS NETWORK.gkf, or SEEDS SIZE for a chain. Prints JSON."""

import json
import re
import sys
import time
from pathlib import Path

import numpy as np

import weigel_graphic


def worst(found, expected):
    return float(np.abs(np.array(found, dtype=float) - np.array(expected, dtype=float)).max())


def chain(size, seed):
    """−xᵢ₋₁ + 2.01xᵢ − xᵢ₊₁, with other right sides for each seed. The error is relative to each unknown."""
    matrix = 2.01 * np.eye(size) - np.eye(size, k=1) - np.eye(size, k=-1)
    observed = np.random.default_rng(seed).integers(-9, 10, size)
    solution = weigel_graphic.solve(matrix, observed=observed, instrument="pencil", paper="A4", seed=seed)
    shares = [value / solution.numeric["unknowns"][name] for name, value in solution.unknowns.items()]
    return {"passes": len(solution.passes), "error": worst(shares, 1)}


def network(path, seed):
    """The error is that of the worst coordinate, in millimetres. Weights are compared in per cent."""
    solution = weigel_graphic.solve(path, instrument="pencil", paper="A4", seed=seed)
    ours, theirs = (
        [[point["x"], point["y"]] for point in points.values()]
        for points in (solution.points, solution.numeric["points"])
    )
    weights = [(value / solution.numeric["stdev"][name]) ** 2 for name, value in solution.stdev.items()]
    stated = re.search(r"worst by ([\d.]+)%", " ".join(solution.warnings))
    return {
        "passes": len(solution.passes),
        "error": 1000 * worst(ours, theirs),
        "weights": 100 * worst(weights, 1),
        "stated": stated and float(stated[1]),
    }


def attempt(problem, seed):
    start = time.process_time()
    try:
        found = chain(int(problem), seed) if problem.isdigit() else network(Path(problem), seed)
    except weigel_graphic.ConvergenceError as error:
        found = {"failure": str(error)}
    return found | {"seconds": time.process_time() - start}


if __name__ == "__main__":
    print(json.dumps([attempt(sys.argv[2], seed) for seed in range(int(sys.argv[1]))]))
