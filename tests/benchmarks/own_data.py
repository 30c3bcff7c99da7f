"""How well people's own regressions draw on A4. Give it CSV files; the last column is fitted to the others."""

import json
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np

import weigel_graphic

SEEDS = 21
ON_BASE = ("laid", "pivot", "mark", "sum")


def model_of(path):
    *predictors, response = (f"`{title}`" for title in Path(path).read_text().splitlines()[0].split(","))
    return f"{response} ~ {' + '.join(predictors)}"


def slope_error(path, model, exact):
    """The median over the seeds of the worst slope's relative error, after one pass of the pencil."""
    errors = []
    for seed in range(SEEDS):
        drawn = weigel_graphic.fit(path, model, instrument="pencil", passes=1, paper="A4", seed=seed).unknowns
        errors.append(max(abs(drawn[name] / exact[name] - 1) for name in list(exact)[1:]))
    return float(np.median(errors))


def lengths(solution):
    """Of the first pass, in mm: the shortest reading, and the least distance between two marks on AM or from A."""
    with tempfile.TemporaryDirectory() as folder:
        solution.save_protocol(Path(folder, "protocol.json"))
        steps = json.loads(Path(folder, "protocol.json").read_text("utf-8"))["steps"]
    steps = [step for step in steps if step["figure"] == "sheets" and step["task"] in ("coefficients", "pass")]
    steps = [step for step in steps if step["number"] == 1]
    marks = defaultdict(lambda: {"A": 0.0})
    for step in steps:
        # The last sheet's sum is its absolute mark once more.
        if step["role"] in ON_BASE and (step["role"], step["sheet"]) != ("sum", len(solution.unknowns) - 1):
            marks[step["sheet"]][step["name"]] = step["coordinates"][0]
    gap = min(np.diff(sorted(each.values())).min() for each in marks.values())
    return min(abs(step["value"]) for step in steps if step["role"] == "reading"), float(gap)


def measure(path):
    model = model_of(path)
    solution = weigel_graphic.fit(path, model, paper="A4")
    record = solution.to_dict()
    reading, gap = lengths(solution)
    return {
        "slopes": len(record["unknowns"]) - 1,
        "error": slope_error(path, model, record["numeric"]["unknowns"]),
        "shortest_reading": reading,
        "least_gap": gap,
        "pvv_drawn_share": record.get("pvv_drawn_share"),
    }


if __name__ == "__main__":
    print(json.dumps({Path(path).stem: measure(path) for path in sys.argv[1:]}))
