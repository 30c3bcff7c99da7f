from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from problems import (
    JORDAN,
    JORDAN_ABSOLUTE,
    JORDAN_MATRIX,
    WEIGELS_SCALES,
    assert_digits,
    fractions,
    inverse,
    random_normal_equations,
    tenths,
)

from weigel_graphic import ConvergenceError, SingularError, solve


def test_weigels_two_passes_as_he_printed_them():
    solution = solve(JORDAN, reading=1, passes=2, scales=WEIGELS_SCALES)
    assert [list(done["reading"].values()) for done in solution.passes] == [
        [0.68, 1.17, 0.32],
        [-0.0048, -0.0023, 0.0009],
    ]
    assert [done["misclosures"] for done in solution.passes] == [[0.075, 0.015, -0.065], [0.0001, 0.0001, -0.0004]]
    assert solution.unknowns == {"x": 0.6752, "y": 1.1677, "z": 0.3209}
    assert not solution.converged


def test_weigels_weights_sum_and_control():
    solution = solve(JORDAN_MATRIX, JORDAN_ABSOLUTE, ll=100.34, reading=1, passes=1, scales=WEIGELS_SCALES | {"κ": 10})
    # He prints 0.093 for [ββ], which is the same length as [αα].
    assert solution.cofactors == [[0.094, 0.052, 0.046], [0.052, 0.094, 0.046], [0.046, 0.046, 0.078]]
    record = solution.to_dict()
    assert record["pvv_on_sheets"] == pytest.approx(84.326896, abs=0.05)
    assert list(record["control"].values()) == pytest.approx([0, 0, 0], abs=0.0101)


@pytest.mark.parametrize("instrument", ["ruler", "exact", "pencil"])
@pytest.mark.parametrize("tools", ["drafting", "euclid"])
def test_ten_digits_by_default(instrument, tools):
    solution = solve(JORDAN, instrument=instrument, tools=tools)
    weights = inverse(JORDAN_MATRIX)
    assert solution.converged
    assert_digits(solution.unknowns.values(), -weights @ fractions(JORDAN_ABSOLUTE), 10)
    assert_digits(solution.cofactors, weights, 10)


@settings(max_examples=36)
@given(st.integers(0, 10**6), st.integers(1, 12), st.sampled_from(["ruler", "pencil"]))
def test_random_systems_agree_with_exact_arithmetic(seed, size, instrument):
    matrix, absolute = random_normal_equations(seed, size)
    solution, weights = solve(matrix, absolute, instrument=instrument, seed=seed), inverse(matrix)
    assert_digits(solution.unknowns.values(), -weights @ absolute, 10)
    assert_digits(solution.numeric["unknowns"].values(), -weights @ absolute, 15)
    assert_digits(solution.cofactors, weights, 10, of_largest=True)


@pytest.mark.parametrize("size", range(1, 13))
def test_coefficients_from_1e_8_to_1e8(size):
    matrix, absolute = random_normal_equations(size, size)
    units = np.array([Fraction(10) ** power for power in np.random.default_rng(size).integers(-4, 5, size).tolist()])
    matrix = matrix * np.outer(units, units)
    assert_digits(solve(matrix, absolute, plain=True).unknowns.values(), -inverse(matrix) @ absolute, 10)


def test_a_tiny_unknown_beside_a_huge_one_gets_its_own_digits():
    matrix, exact = fractions([[3, 1], [1, 2]]), np.array([Fraction(10**8, 3), Fraction(1, 7 * 10**8)])
    assert_digits(solve(matrix, observed=matrix @ exact).unknowns.values(), exact, 10)


def test_an_unknown_dwarfed_by_rescaling_is_not_lost():
    assert solve("a = 0\nb = 1\n3e50a = 1e50").unknowns == pytest.approx({"a": 1 / 3, "b": 1}, rel=1e-10)


@pytest.mark.parametrize("instrument", ["ruler", "pencil"])
def test_unknowns_that_are_zero(instrument):
    assert solve("3x + y = 1\nx + 2y = 1/3", instrument=instrument).unknowns == {
        "x": pytest.approx(1 / 3, rel=1e-10),
        "y": 0,
    }
    assert solve("3x + y = 0\nx + 2y = 0", instrument=instrument).unknowns == {"x": 0, "y": 0}


def test_nothing_is_taken_from_a_sheet_whose_auxiliary_coefficient_is_zero():
    def products(corner):
        solution = solve([[27, 6, corner], [6, 15, 1], [corner, 1, 54]], [-88, -70, -107], passes=1)
        return solution._outcome.graphical.construction.sheets.plan.rows.tolist()

    assert (products(0), products(1)) == ([0, 1], [0, 0, 1])


def test_an_equation_with_a_small_square_coefficient_goes_first():
    notes = solve([[9, 2], [2, 1]], [1, 1]).to_dict()["notes"]
    assert "The sheets take the unknowns in the order y, x." in notes


def test_a_length_that_overshoots_at_a_given_scale_is_divided_by_ten():
    solution = solve("10x + 9y = 5\n9x + 10y = -5", scales={"k": 1, "o": 10, "l": 1}, passes=1, paper="A3")
    assert any("divided by 10" in note for note in solution.to_dict()["notes"])
    assert solution.unknowns == {"x": 5, "y": -5}


def test_every_scale_can_be_given():
    scales = {"k": 0.3, "o": 7, "l": 0.3, "omega": 30, "kappa": 3, "omega2": 300, "f": 3}
    solution = solve(JORDAN_MATRIX, JORDAN_ABSOLUTE, functions={"sum": "x + y"}, scales=scales)
    assert solution.scales == scales
    assert_digits(solution.unknowns.values(), -inverse(JORDAN_MATRIX) @ fractions(JORDAN_ABSOLUTE), 10)


@pytest.mark.parametrize("instrument", ["ruler", "pencil"])
@pytest.mark.parametrize("last", [2, 3])
def test_a_singular_system_names_what_it_leaves_open(instrument, last):
    with pytest.raises(SingularError) as raised:
        solve(["2a = 1", "b + c = 2", f"b + c = {last}"], instrument=instrument)
    assert raised.value.names == ("b", "c")


@pytest.mark.parametrize("size", [200, 500])
def test_a_large_consistent_singular_system(size):
    chain = 2 * np.eye(size, dtype=int) - np.eye(size, k=1, dtype=int) - np.eye(size, k=-1, dtype=int)
    chain[0, 0] = chain[-1, -1] = 1
    with pytest.raises(SingularError) as raised:
        solve(chain, chain @ np.arange(size))
    assert len(raised.value.names) == size


def test_plain_passes_that_fail_say_why_and_the_change_of_unknowns_succeeds():
    matrix = [[Fraction(1, row + column + 1) for column in range(7)] for row in range(7)]
    with pytest.raises(ConvergenceError, match=r"do not converge.*ill-conditioned.*pivot"):
        solve(matrix, [1] * 7, instrument="pencil", plain=True)
    solution = solve(matrix, [1] * 7, instrument="pencil")
    assert "our extension" in solution.warnings[0]
    assert_digits(solution.unknowns.values(), -inverse(matrix).sum(axis=1), 10)


@pytest.mark.parametrize(
    "options", [{"instrument": "pencil", "error": 60}, {"instrument": "pencil", "error": 30, "tools": "euclid"}]
)
def test_a_hopeless_instrument_is_named(options):
    with pytest.raises(ConvergenceError, match="too coarse"):
        solve(JORDAN, **options)


@pytest.mark.parametrize("shape", ["band", "dense"])
def test_large_problems_with_standard_deviations(shape):
    random, size = np.random.default_rng(0), 160
    design = tenths(random, 3 * size, size).astype(float)
    if shape == "band":
        design *= np.abs(np.arange(3 * size)[:, None] // 3 - np.arange(size)) <= 2
    observed = tenths(random, 3 * size).astype(float)
    solution = solve(design, observed=observed, functions={"first": "x1 - x160"})
    weights = np.linalg.inv(design.T @ design)
    assert_digits(solution.unknowns.values(), np.linalg.lstsq(design, observed, rcond=None)[0], 9)
    assert_digits(solution.stdev.values(), solution.m0 * np.sqrt(np.diag(weights)), 7)
    assert solution.functions["first"]["cofactor"] == pytest.approx(
        weights[0, 0] + weights[-1, -1] - 2 * weights[0, -1], rel=1e-9
    )
    assert solution.cofactors is None


@pytest.mark.parametrize("seed", [0, 2, 5])
def test_a_long_chain_with_even_pivots_is_changed_until_the_pencil_converges(seed):
    chain = 2 * np.eye(30, dtype=int) - np.eye(30, k=1, dtype=int) - np.eye(30, k=-1, dtype=int)
    exact = np.arange(1, 31) ** 2
    assert_digits(solve(chain, observed=chain @ exact, instrument="pencil", seed=seed).unknowns.values(), exact, 10)


@pytest.mark.parametrize("options", [{"scales": {"o": 0.001}}, {"scales": {"k": 0.0001}, "instrument": "pencil"}])
def test_given_scales_that_leave_nothing_to_read_are_named(options):
    with pytest.raises(ConvergenceError, match="given scales"):
        solve(JORDAN, **options)


def test_sheets_that_nobody_could_draw_are_called_so_at_every_size():
    (small,) = solve("x + y = 2\nx + 1.001y = 3", plain=True, scales={"k": 10}).warnings
    assert "ideal ruler" in small and "A pivot is only 0.1 mm long" in small
    # Eighty such pairs, with [ll] and the degrees of freedom so that the weights are needed.
    pairs = np.kron(np.eye(80, dtype=int), [[1000, 1000], [1000, 1001]])
    (large,) = solve(pairs, absolute=[1, 2] * 80, ll=1000, dof=5, scales={"k": 0.01, "kappa": 1}, paper="A4").warnings
    assert "ideal ruler" in large and "80 pivots are under 1 mm, the shortest 0.1 mm" in large
    assert "Readings are up to 5" in large and " m long, on A4" in large and "by enlarging" in large
    assert solve(JORDAN).warnings == []
