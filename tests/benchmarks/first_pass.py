"""How the automatic scales serve the first pass on A4. It prints JSON, and also runs against the released package."""

import contextlib
import io
import json
import sys
import tempfile
from pathlib import Path

import numpy as np

import weigel_graphic
from weigel_graphic.cli import main

PAGE = 297 * 210
DRAUGHTSMEN = 400


def random_equations(seed, size):
    """Normal equations of a few observations, in units of any size."""
    random = np.random.default_rng([seed, size])
    design = random.normal(size=(size + random.integers(2, 9), size)) * 10 ** random.uniform(-1, 1)
    observed = random.normal(size=len(design)) * 10 ** random.uniform(-1, 1)
    rows = np.column_stack([design.T @ design, design.T @ observed])
    return "".join(
        " ".join(f"{a:+.6f}{name}" for a, name in zip(row, "xyzu"[:size] + " ", strict=True)) + "= 0\n" for row in rows
    )


def pencil_error(source):
    """The median draughtsman's worst unknown."""
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.redirect_stderr(io.StringIO()):
        main(["compare", str(source), "--trials", str(DRAUGHTSMEN), "--passes", "1", "--paper", "A4", "--json"])
    return json.loads(output.getvalue())["passes"][0]["median_error"]


def covered(text, protocol):
    """For each sheet, the share of the page within the box round its points."""
    weigel_graphic.solve(text, passes=1, paper="A4").save_protocol(protocol)
    points = {}
    for step in json.loads(protocol.read_text("utf-8"))["steps"]:
        if step["figure"] == "sheets" and step["task"] in ("coefficients", "pass") and step["result"] == "point":
            points.setdefault(step["sheet"], []).append(step["coordinates"])
    return [np.ptp(each, axis=0).prod() / PAGE for each in points.values()]


def measure(text):
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "equations.txt")
        source.write_text(text)
        return {"error": pencil_error(source), "covered": covered(text, Path(folder, "protocol.json"))}


if __name__ == "__main__":
    jordan = "17.5x - 6.5y - 6.5z = 2.14\n-6.5x + 17.5y - 6.5z = 13.96\n-6.5x - 6.5y + 20.5z = -5.4\n"
    seeds = range(int(sys.argv[1]))
    found = {size: [measure(random_equations(seed, size)) for seed in seeds] for size in (2, 3, 4)}
    print(json.dumps(found | {"jordan": measure(jordan)}))
