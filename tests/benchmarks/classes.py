"""The figures of docs/class.md: PYTHONPATH=tests python tests/benchmarks/classes.py [PROBLEM ...]

For each problem, the processor time of thirty variants over that of one worksheet. Then, of 100 simulated classes
with three blunderers, how many have the true pencil in their interval, and how many are said not to fit the model.
"""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from views.classroom.simulated import drawn_lengths, pencil_of, with_blunders

from weigel_graphic.views.classroom.class_file import read_class


def seconds(*words):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, "-m", "weigel_graphic", *map(str, words)], check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure(problem, folder):
    one = min(seconds("worksheet", problem, "--out", folder / "one.pdf") for _ in range(2))
    print(f"{problem}: thirty variants take {seconds('class', problem, '--out', folder) / one:.1f} worksheets")
    variants, chance = read_class(folder / "class.json").variants, np.random.default_rng(1)
    for pencil in (0.1, 0.3):
        pencils = []
        for lengths in drawn_lengths(variants, pencil, 100, seed=round(100 * pencil)):
            pencils.append(pencil_of(variants, with_blunders(lengths, chance)))
        held = sum(each.interval[0] <= pencil <= each.interval[1] for each in pencils)
        median, doubted = np.median([each.error for each in pencils]), sum(bool(each.doubts) for each in pencils)
        print(f"  pencil {pencil} mm: held {held}, median estimate {median:.3f} mm, doubted {doubted}", flush=True)


if __name__ == "__main__":
    for name in sys.argv[1:] or ("first-lesson", "jordan"):
        with tempfile.TemporaryDirectory() as scratch:
            measure(name, Path(scratch))
