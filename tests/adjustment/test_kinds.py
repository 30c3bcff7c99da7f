"""Every kind of problem against exact arithmetic and the printed classics."""

from fractions import Fraction

import numpy as np
import pytest
from problems import assert_digits, fractions, inverse, tenths

from weigel_graphic import InputError, SingularError, solve

DRAWINGS = [{}, {"instrument": "pencil"}, {"form_sums": True}]
CASES = pytest.mark.parametrize(("seed", "options"), [(seed, DRAWINGS[seed % 3]) for seed in range(12)])
GAUSS = ([[1, -1, 2], [3, 2, -5], [4, 1, 4], [-2, 6, 6]], [3, 5, 21, 28])


def both(solution):
    return solution.to_dict(), solution.numeric


def bordered(matrix, border):
    return np.block([[matrix, border.T], [border, np.zeros((len(border), len(border)), dtype=int)]])


def typed(row, absolute):
    return " ".join(f"{float(value):+.1f} h{at}" for at, value in enumerate(row)) + f" {float(absolute):+.1f} = 0"


@CASES
def test_weighted_observations(seed, options):
    random, size = np.random.default_rng(seed), 1 + seed % 7
    design, absolute, f = tenths(random, size + 4, size), tenths(random, size + 4), tenths(random, size)
    stdev = np.abs(tenths(random, size + 4)) + 1
    weights = inverse(design.T / stdev**2 @ design)
    unknowns = -weights @ (design.T / stdev**2 @ absolute)
    residuals = design @ unknowns + absolute
    pvv = sum(residuals**2 / stdev**2)
    solution = solve(design, absolute, stdev=stdev, functions={"f": f}, approximate_values=seed % 2 == 0, **options)
    for result in both(solution):
        assert_digits(result["unknowns"].values(), unknowns, 9)
        assert_digits(result["residuals"], residuals, 9, of_largest=True)
        assert_digits(result["stdev"].values(), np.sqrt((np.diag(weights) * pvv / 4).astype(float)), 9)
        function = result["functions"]["f"]
        assert_digits([result["pvv"], function["value"], function["cofactor"]], [pvv, f @ unknowns, f @ weights @ f], 9)
        assert result["dof"] == 4
    if not options:
        assert solution.functions["f"]["cofactor_by_reduction"] == pytest.approx(float(f @ weights @ f), rel=0.02)
        assert solution.to_dict()["pvv_on_sheets"] == pytest.approx(
            float(pvv), abs=0.01 * float(sum(absolute**2 / stdev**2))
        )


@CASES
@pytest.mark.parametrize("datum", [False, True])
def test_observations_with_constraints(seed, options, datum):
    random, size = np.random.default_rng(seed), 3 + seed % 5
    design, absolute = tenths(random, size + 3, size), tenths(random, size + 3)
    constraints, constants = tenths(random, 2, size), tenths(random, 2)
    if datum:
        design[:, -1] = -design[:, :-1].sum(axis=1)
        constraints[1, :-1] *= seed % 2
    weights = inverse(bordered(design.T @ design, constraints))
    exact = -weights @ np.concatenate([design.T @ absolute, constants])
    names, lines = [f"h{at}" for at in range(size)], list(map(typed, constraints, constants))
    for result in both(solve(design, absolute, names=names, constraints=lines, **options)):
        assert_digits(result["unknowns"].values(), exact[:size], 9)
        assert_digits(result["correlates"], exact[size:], 9)
        assert_digits(result["cofactors"], weights[:size, :size], 9, of_largest=True)
        assert result["dof"] == 5


@CASES
@pytest.mark.parametrize("count", [0, 2])
def test_conditions_with_and_without_unknowns(seed, options, count):
    random, size = np.random.default_rng(seed), 3 + seed % 5
    conditions, design, absolute = tenths(random, size, size + 3), tenths(random, size, count), tenths(random, size)
    p, f = np.abs(tenths(random, size + 3)), tenths(random, size + 3 + count)
    weights = inverse(bordered(conditions / p @ conditions.T, design.T))
    exact = -weights[:, :size] @ absolute
    corrections = conditions.T @ exact[:size] / p
    # How the adjusted quantities follow from the observed ones, for the law of propagation.
    response = np.vstack(
        [
            np.eye(size + 3, dtype=int) - (conditions / p).T @ weights[:size, :size] @ conditions,
            -weights[size:, :size] @ conditions,
        ]
    )
    unknowns = [f"t{at}" for at in range(count)]
    names = [f"v{at}" for at in range(size + 3)] + unknowns
    solution = solve(
        np.hstack([conditions, design]),
        absolute,
        names=names,
        unknowns=unknowns or None,
        weights=dict(zip(names, p, strict=False)),
        functions={"f": f},
        **options,
    )
    for result in both(solution):
        assert_digits(result["residuals"].values(), corrections, 9, of_largest=True)
        assert_digits(result["correlates"], exact[:size], 9)
        assert_digits(
            [result["pvv"], result["functions"]["f"]["cofactor"]],
            [sum(p * corrections**2), sum((f @ response) ** 2 / p)],
            9,
        )
        assert result["dof"] == size - count
        if count:
            assert_digits(result["unknowns"].values(), exact[size:], 9)
            assert_digits(result["cofactors"], response[-count:] / p @ response[-count:].T, 9, of_largest=True)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("symmetric", [False, True])
def test_plain_systems_with_zeros_on_the_diagonal(seed, symmetric):
    random, size = np.random.default_rng(seed), 2 + seed % 8
    matrix, absolute = tenths(random, size, size), tenths(random, size)
    matrix = (matrix + matrix.T * symmetric) * (1 - np.eye(size, dtype=int) * (seed % 2))
    solution = solve(matrix, absolute, instrument="pencil" if seed % 3 == 0 else "ruler")
    assert solution.kind == ("normal" if symmetric else "linear")
    assert_digits(solution.unknowns.values(), -inverse(matrix) @ absolute, 9)


def test_a_levelling_net_by_conditions_and_by_indirect_observations():
    # Lines A→B, B→C, C→A, B→D and D→C, with A at height 0.
    observed, p = fractions(["1.204", "0.512", "-1.709", "2.001", "-1.495"]), [2, 1, 3, 1, 4]
    indirect = solve([[1, 0, 0], [-1, 1, 0], [0, -1, 0], [-1, 0, 1], [0, 1, -1]], observed=observed, weights=p)
    loops = np.array([[1, 1, 1, 0, 0], [0, -1, 0, 1, 1]])
    by_conditions = solve(loops, loops @ observed, weights=p, digits=12)
    assert list(by_conditions.residuals.values()) == pytest.approx(indirect.residuals, abs=1e-10)
    assert (by_conditions.m0, by_conditions.dof) == (pytest.approx(indirect.m0, rel=1e-9), indirect.dof)


@pytest.mark.parametrize("options", [{}, {"form_sums": True}, {"approximate_values": True}])
def test_gauss_1809(options):
    solution = solve(GAUSS[0], observed=GAUSS[1], weights=[1, 1, 1, 0.25], **options)
    assert_digits(solution.unknowns.values(), [Fraction(49154, 19899), Fraction(2617, 737), Fraction(12707, 6633)], 10)


def test_sums_on_paper_are_close_to_gausss_normal_equations_but_are_readings():
    sums = solve(
        GAUSS[0], observed=GAUSS[1], weights=[1, 1, 1, 0.25], form_sums=True, instrument="pencil"
    )._outcome.graphical.sums
    errors = np.abs(sums.matrix.floats()[:3, :3] - [[27, 6, 0], [6, 15, 1], [0, 1, 54]])
    factors = sums.factors.floats()[:3]
    # Four products with five slips of 0.1 mm each make 0.45 mm.
    assert 0 < (errors * np.outer(factors, factors) * float(sums.line_sums.lines[0].scale) * 10).max() < 3 * 0.45


def test_legendre_1805():
    arcs = [
        (4.912, -0.590, 0.003398),
        (2.720, -0.027, 0.000475),
        (0.048, 0.324, -0.002625),
        (-2.914, 0.277, -0.001529),
        (-4.765, 0.014, 0.000279),
    ]
    solution = solve([arc[:2] for arc in arcs], [arc[2] for arc in arcs], names=["C", "α"])
    assert solution.unknowns == {"C": pytest.approx(0.00007815, abs=5e-9), "α": pytest.approx(0.0067588, abs=5e-8)}


def test_without_redundancy_m0_is_undefined():
    solution = solve(["x + y = 3", "x - 2y = 0"], kind="observations")
    assert (solution.dof, solution.m0, solution.stdev) == (0, None, None)
    assert "undefined" in solution.warnings[0]


def test_dependent_conditions_are_named():
    with pytest.raises(SingularError, match="conditions 1, 2, 4 are dependent"):
        solve(["a + b = 1", "b + c = 1", "d + e = 2", "a - c = 1"])


def test_options_that_do_not_fit_the_kind():
    for option in ("form_sums", "approximate_values"):
        with pytest.raises(InputError, match="observation"):
            solve("2x = 1", **{option: True})
