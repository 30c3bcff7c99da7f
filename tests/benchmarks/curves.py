"""Nonlinear fits with the 0.1 mm pencil: python curves.py nist|shapes|time [NAME…].

nist    the 54 runs of NIST's nonlinear sets, from the folder WEIGEL_REFERENCE_DATA
shapes  made-up curves without starting values, at several scales and levels of noise
time    three unknowns and 100 points against a straight line, as whole processes
"""

import json
import math
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import weigel_graphic

# Each model, and its true curve over u from 0 to 1. `{x}` is the column, counted from its first value if need be.
SHAPES = {
    "decay": ("y = A*exp(-x/tau) + c", lambda u, x: 8 * np.exp(-3 * u) + 2),
    "growth": ("y = a*exp(b*x)", lambda u, x: 0.3 * np.exp(4 * u)),
    "two decays": ("y = A*exp(-k*x) + B*exp(-m*x)", lambda u, x: 5 * np.exp(-20 * u) + 3 * np.exp(-2 * u)),
    "power": ("y = a*x^b + c", lambda u, x: 3 * (x / x.max()) ** 1.7 + 1),
    "saturation": ("y = V*x/(K + x)", lambda u, x: 7 * x / (0.2 * x.max() + x)),
    "hill": ("y = c + (d - c)/(1 + (x/K)^n)", lambda u, x: 1 + 5 / (1 + (x / np.median(x)) ** 4)),
    "peak": ("y = A*exp(-(x - m)^2/(2*s^2)) + c", lambda u, x: 5 * np.exp(-(((u - 0.37) / 0.06) ** 2)) + 1),
    "dip": ("y = c + b*x + A/(1 + ((x - m)/g)^2)", lambda u, x: 9 + u - 4 / (1 + ((u - 0.7) / 0.05) ** 2)),
    "logistic": ("y = L/(1 + exp(-k*(x - m)))", lambda u, x: 90 / (1 + np.exp(-11 * (u - 0.6)))),
    "logit": ("y = L/(1 + exp(a - b*x))", lambda u, x: 90 / (1 + np.exp(-11 * (u - 0.6)))),
    "step": ("y = c + A*tanh((x - m)/w)", lambda u, x: 2 - 3 * np.tanh((u - 0.3) / 0.1)),
    "wave": ("y = A*sin(2*pi*x/T + phi) + c", lambda u, x: 2 * np.sin(47 * u + 1) + 5),
    "damped": ("y = A*exp(-g*x)*cos(w*x + phi) + c", lambda u, x: 4 * np.exp(-2.5 * u) * np.cos(38 * u - 2) + 1),
    "kink": ("y = a + b*abs(x - m)", lambda u, x: 1 + 4 * np.abs(u - 0.43)),
    "logarithm": ("y = a + b*log(x - m)", lambda u, x: 2 + np.log(u + 0.05)),
}
RANGES = ((0, 10), (1e-9, 3e-7), (0, 4e6), (1950, 2020))
NOISES = (0.0, 0.01, 0.1)


def made_up(shape, ends, noise, count=60, seed=0):
    """The model, its points, and the sum of squares that the true curve leaves."""
    model, curve = SHAPES[shape]
    u, x = np.linspace(0, 1, count), np.linspace(*ends, count)
    true = curve(u, x)
    errors = np.random.default_rng(seed).normal(0, noise * true.std(), count)
    return model, {"x": x, "y": true + errors}, errors @ errors + 1e-20 * (true @ true)


def digits(found, certified):
    errors = [abs(found[name] / float(value) - 1) for name, value in certified.items()]
    return -math.log10(max(*errors, 1e-11))


def nist_run(folder, name, start):
    """The correct digits of the worst unknown, and of the worst standard deviation."""
    entry = json.loads((folder / "models.json").read_text())[name]
    fit = weigel_graphic.fit(folder / f"{name}.dat", entry["model"], start=entry["starts"][start], instrument="pencil")
    return digits(fit.unknowns, entry["certified"]), digits(fit.stdev, entry["certified_sd"]), fit


def nist(names):
    folder, passed = Path(os.environ["WEIGEL_REFERENCE_DATA"], "nist-nonlinear"), []
    for name in names or json.loads((folder / "models.json").read_text()):
        for start in (0, 1):
            began = time.process_time()
            try:
                values, stdev, fit = nist_run(folder, name, start)
                result = f"{values:4.1f} digits, st. dev. {stdev:4.1f}, {len(fit.fit['linearisations']) - 1} steps"
            except weigel_graphic.NoSolutionError as error:
                values, result = 0, str(error)
            passed.append(values >= 10)
            print(f"{name:9} {start + 1}  {time.process_time() - began:4.1f} s  {result}", flush=True)
    print(f"10 digits in {sum(passed)} of {len(passed)} runs")


def shapes(names):
    """A fit passes if it is at least as close to the points as the true curve."""
    passed = []
    for shape in names or SHAPES:
        for ends in RANGES:
            for noise in NOISES:
                model, data, least = made_up(shape, ends, noise, seed=len(passed))
                try:
                    fit = weigel_graphic.fit(data, model, instrument="pencil")
                    fault = "" if fit.pvv <= least else f"[pvv] is {fit.pvv:.3g}, not {least:.3g}: {fit.unknowns}"
                except weigel_graphic.NoSolutionError as error:
                    fault = str(error)
                passed.append(not fault)
                if fault:
                    print(f"{shape}, x in {ends}, noise {noise}: {fault}", flush=True)
    print(f"{sum(passed)} of {len(passed)} curves were found")


def timed(_):
    def seconds(path, model):
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        command = [sys.executable, "-m", "weigel_graphic", "fit", path, model, "--json"]
        subprocess.run(command, check=True, capture_output=True)
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before

    with tempfile.TemporaryDirectory() as folder:
        for shape in ("decay", "logistic"):
            model, data, _ = made_up(shape, (0, 10), 0.02, count=100)
            path = Path(folder, "points.csv")
            np.savetxt(path, np.column_stack([data["x"], data["y"]]), "%.4f", ",", header="x,y", comments="")
            ratios = [seconds(path, model) / seconds(path, "y = a + b*x") for _ in range(5)]
            print(f"{shape}: {statistics.median(ratios):.2f} times the processor time of a straight line")


if __name__ == "__main__":
    {"nist": nist, "shapes": shapes, "time": timed}[sys.argv[1]](sys.argv[2:])
