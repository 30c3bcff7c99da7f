"""Redundancy numbers, blunders and closures against exact arithmetic, and the warnings in German."""

import ast
import math
import random
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
from scipy.stats import chi2, f
from survey.made_networks import adjusted
from survey.spatial_networks import SPOTS, in_space

import weigel_graphic
from weigel_graphic.base.words import Words
from weigel_graphic.readers import read_text

TRIANGLE = """
angle_unit = "degrees"
[stdev]
direction = 2
angle = 3
[points]
A = { x = 0, y = 0, fixed = true }
B = { x = 0, y = 100, fixed = true }
C = {}
[[station]]
at = "A"
direction.C = "350 00 00"
direction.B = ["50 00 01", "50 00 03"]
[[station]]
at = "C"
angle.B.A = "60 00 04"
[[station]]
at = "B"
angle.C.A = "300 00 01"
"""


def inverse(matrix):
    size = len(matrix)
    rows = [[*row, *(Fraction(at == place) for at in range(size))] for place, row in enumerate(matrix)]
    for place in range(size):
        pivot = rows[place] = [each / rows[place][place] for each in rows[place]]
        rows = [row if row is pivot else [a - row[place] * b for a, b in zip(row, pivot, strict=True)] for row in rows]
    return [row[size:] for row in rows]


@pytest.mark.parametrize("seed", range(4))
def test_a_levelling_against_fractions(seed):
    chance, new = random.Random(seed), "CDEF"
    true = {name: chance.randrange(9000) for name in "AB" + new}
    ends = [*pairwise("ACDEFB"), *(tuple(chance.sample("AB" + new, 2)) for _ in range(5))]
    lines = [(a, b, true[b] - true[a] + chance.randint(-6, 6), chance.randint(1, 4)) for a, b in ends]
    text = "[points]\n" + "".join(f"{name} = {{ z = {true[name] / 1000}, fixed = true }}\n" for name in "AB")
    text += "".join(f"{name} = {{}}\n" for name in new)
    for a, b, rise, stdev in lines:
        text += f'[[station]]\nat = "{a}"\nheight_difference.{b} = {{ value = {rise / 1000}, stdev = {stdev} }}\n'
    solution = weigel_graphic.solve(text).to_dict()

    design = [[(name == b) - (name == a) for name in new] for a, b, *_ in lines]
    weights = [Fraction(1, line[3] ** 2) for line in lines]
    errors = [rise - true[b] + true[a] for a, b, rise, _ in lines]
    rows = list(zip(design, weights, errors, strict=True))
    cofactors = inverse([[sum(a[i] * p * a[k] for a, p, _ in rows) for k in range(4)] for i in range(4)])

    def between(one, two):
        return sum(one[i] * cofactors[i][k] * two[k] for i in range(4) for k in range(4))

    for (a, p, error), line, found in zip(rows, lines, solution["network"]["observations"], strict=True):
        redundancy, residual = 1 - p * between(a, a), sum(between(a, b) * q * e for b, q, e in rows) - error
        assert found["redundancy"] == pytest.approx(redundancy, abs=1e-7)
        assert found["blunder"] == pytest.approx(-residual / redundancy, abs=1e-5)
        assert (found["adjusted"], found["stdev"]) == pytest.approx(((line[2] + residual) / 1000, line[3]))

    closures = solution["network"]["closures"]
    assert len(closures) == solution["dof"]
    for closure in closures:
        points = closure["points"]
        runs = [
            [(rise if (a, b) == step else -rise, Fraction(1, s * s)) for a, b, rise, s in lines if {a, b} == set(step)]
            for step in pairwise(points)
        ]
        if len(points) == 3 and points[0] == points[2]:
            assert round(closure["misclosure"], 6) in [runs[0][0][0] - rise for rise, _ in runs[0][1:]]
            continue
        total = sum(sum(rise * p for rise, p in run) / sum(p for _, p in run) for run in runs)
        assert closure["misclosure"] == pytest.approx(total - true[points[-1]] + true[points[0]], abs=1e-8)
        assert closure["stdev"] ** 2 == pytest.approx(sum(1 / sum(p for _, p in run) for run in runs))


def test_a_triangle_of_directions_and_angles():
    (closure,) = adjusted(read_text(TRIANGLE, "net.toml")).closures
    # 60°00′02″ + 60°00′04″ + 59°59′59″
    assert (closure.misclosure, closure.stdev**2) == pytest.approx((5, 4 + 2 + 9 + 9))


@pytest.mark.parametrize("precision", ["apriori", "aposteriori"])
def test_confidence_ellipses_follow_the_tabulated_quantiles(precision):
    result = adjusted(read_text(f'precision = "{precision}"\nconfidence = 0.9' + TRIANGLE, "net.toml"))
    quantile = chi2.ppf(0.9, 2) if precision == "apriori" else 2 * f.ppf(0.9, 2, result.dof)
    assert result.confidence_factor == pytest.approx(math.sqrt(quantile))


def test_a_height_from_a_level_slope_distance_names_its_mirror_image():
    spots = SPOTS | {"P": (33, 31, 100.4)}
    plan = "direction+distance A B P; s-distance A P; distance B P"
    result = in_space(plan, "A fix=xyz; B fix=xyz; P adj=xyz xyz", spots, raised=False)
    assert "also fit point P at x = 33.000, y = 31.000, z = 99.600" in str(result.warnings)


def test_a_warning_with_observations_and_numbers_in_german():
    text = TRIANGLE.replace('angle.B.A = "60 00 04"', 'angle.B.A = "60 01 04"\nangle.B.Z = "1 00 00"')
    first, second = map(Words("de").again, adjusted(read_text(text, "net.toml")).warnings)
    assert first == "Punkt Z steht nicht unter den Punkten; weggelassen: Winkel in C von B nach Z (Zeile 17)"
    assert "Richtung A → C (Zeile 12) um −" in second.replace("-", "−") and "." not in second.split("Zeile")[1]


def test_no_warning_of_a_network_is_plain_text():
    package, plain = Path(weigel_graphic.__file__).parent, []
    for path in [
        each for part in ("survey", "readers/networks", "readers/lists") for each in (package / part).rglob("*.py")
    ]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and "warn" in ast.unparse(node.func):
                plain += [ast.unparse(each) for each in node.args if isinstance(each, ast.JoinedStr | ast.Constant)]
    assert plain == []
