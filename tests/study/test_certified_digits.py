"""With the 0.1 mm pencil, the digits of NIST's certificates and of exact arithmetic."""

import json
import os
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from problems import fractions, inverse
from study.studied import hilbert

import weigel_graphic

NIST = ["Norris", "Pontius", "NoInt1", "NoInt2", "Filip", "Longley", *(f"Wampler{number}" for number in range(1, 6))]
SEEDS = range(int(os.environ.get("WEIGEL_SEEDS", "3")))


def correct_digits(found, certified):
    """NIST's measure for the worst value: relative, or absolute where the value is 0, and capped at 15."""
    pairs = zip(map(Fraction, found), map(Fraction, certified), strict=True)
    return -np.log10(max(1e-15, *(float(abs(ours - theirs) / (abs(theirs) or 1)) for ours, theirs in pairs)))


def with_pencil(table, observed, **options):
    return weigel_graphic.solve(table, observed=observed, instrument="pencil", error=0.1, digits=15, **options)


def report(name, solutions, **digits):
    """The figures of docs/reference/extensions.md, seen with pytest -s."""
    changes = [solution.to_dict()["changes_of_unknowns"] for solution in solutions]
    print(f"\n{name}: changes {min(changes)} to {max(changes)}", *(f"{key} {at:.1f}" for key, at in digits.items()))


@pytest.mark.parametrize("name", NIST)
def test_nist_parameters_and_standard_deviations(name):
    if not (folder := os.environ.get("WEIGEL_REFERENCE_DATA")):
        pytest.skip("WEIGEL_REFERENCE_DATA does not name the folder with NIST's data sets")
    data = json.loads(Path(folder, "nist", name + ".json").read_text())
    solutions = [with_pencil(data["design"], data["observed"], kind="observations", seed=seed) for seed in SEEDS]
    numeric = solutions[0].numeric
    parameters = min(correct_digits(each.unknowns.values(), data["certified"]) for each in solutions)
    stdev = min(correct_digits(each.stdev.values(), data["certified_sd"]) for each in solutions)
    report(name, solutions, parameters=parameters, stdev=stdev)

    assert parameters >= 14
    assert stdev >= 8
    assert min(correct_digits([each.m0], [data["residual_sd"]]) for each in solutions) >= 8
    assert correct_digits(numeric["unknowns"].values(), data["certified"]) >= 14
    assert correct_digits(numeric["stdev"].values(), data["certified_sd"]) >= 8


@pytest.mark.parametrize("size", range(2, 13))
def test_hilbert_unknowns_and_weights(size):
    table, observed = fractions(hilbert(size)), fractions([(-1) ** row * (row + 1) for row in range(size)])
    weights = inverse(table)
    solutions = [with_pencil(table.tolist(), observed.tolist(), seed=seed) for seed in SEEDS]
    unknowns = min(correct_digits(each.unknowns.values(), weights @ observed) for each in solutions)
    cofactors = min(correct_digits(np.ravel(each.cofactors), weights.ravel()) for each in solutions)
    report(f"Hilbert {size}", solutions, unknowns=unknowns, weights=cofactors)

    assert unknowns >= 14
    assert cofactors >= 8
    assert correct_digits(solutions[0].numeric["unknowns"].values(), weights @ observed) >= 14


def test_the_papers_rules_alone_fail_on_hilbert_and_say_why():
    with pytest.raises(weigel_graphic.ConvergenceError, match="ill-conditioned"):
        with_pencil(hilbert(8), [1] * 8, plain=True)
