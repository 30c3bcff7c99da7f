"""Large equations whose constraints have a term for every unknown, as the datum of a free network has."""

import numpy as np
import pytest
from problems import assert_digits

from weigel_graphic import solve


@pytest.mark.parametrize(("parts", "stiffened"), [([200], False), ([20, 10, 170], True)])
def test_free_levelling_lines_are_anchored_unless_one_would_stay_loose(parts, stiffened):
    each, owners = np.eye(sum(parts)), np.repeat(np.arange(len(parts)), parts)
    design = np.vstack([(each[step:] - each[:-step])[owners[step:] == owners[:-step]] for step in (1, 2)])
    observed = np.random.default_rng(0).integers(-9, 10, len(design))
    datum = [" + ".join(f"x{at + 1}" for at in np.flatnonzero(owners == part)) + " = 0" for part in range(len(parts))]
    solution = solve(design, observed=observed, constraints=datum)
    weights = np.linalg.pinv(design.T @ design, rcond=1e-10)
    assert_digits(solution.unknowns.values(), weights @ design.T @ observed, 9, of_largest=True)
    assert_digits(solution.stdev.values(), solution.m0 * np.sqrt(np.diag(weights)), 6)
    assert solution._outcome.graphical.construction.arrangement.stiffened == stiffened
