"""Single weights of large equations. Each fᵀN⁻¹f takes a solution of its own, which passes can refine."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.step import Stage, Task

from .digits import accurate_overall
from .drafting import Draft, Drafter
from .passes import Pass, correction_passes
from .refinement import Refinement, refine
from .scales import COARSE

# So many weight coefficients are refined to so many digits, to tell how coarse the others are.
_SAMPLES, _SAMPLE_DIGITS = 8, 2


def weight_passes_of(
    drafter: Drafter, draft: Draft, columns: Sequence[Exact], task: Task
) -> tuple[Iterator[Pass], Callable[[Refinement], list[Fraction]]]:
    """The passes for all the columns f side by side, and what turns their total into each fᵀN⁻¹f."""
    arrangement = draft.arrangement
    table = arrangement.left @ Exact.concatenate([column.reshape(-1, 1) for column in columns], axis=1)
    # Divided by round factors, so that one scale serves them all.
    largest = np.abs(table.floats()).max(axis=0)
    ranks = COARSE.rank_below(np.where(largest > 0, largest, 1.0))

    def forms(found: Refinement) -> list[Fraction]:
        solutions = arrangement.right @ found.total * COARSE.exact(ranks)
        return [column.dot(solutions[:, at]) for at, column in enumerate(columns)]

    stage = partial(Stage, drafter.figure, task)
    return correction_passes(draft.sheets, arrangement.matrix, -table * COARSE.exact(ranks, -1), stage, {}), forms


def band_errors(drafter: Drafter, draft: Draft, weights: Matrix) -> Floats | None:
    """For some unknowns, the share by which [αα] as read once differs from its refined value.

    They range from the best to the worst determined. None if their passes do not converge.
    """
    system, on_diagonal = drafter.system, weights.rows == weights.columns
    read, inner = weights.entry_floats[on_diagonal], system.size - system.border
    unknowns = np.arange(inner, system.size) if system.of_conditions else np.arange(inner)
    factors = draft.arrangement.factors.floats()[np.argsort(draft.arrangement.unknowns)]
    ranked = unknowns[np.argsort(np.abs(read / factors**2)[unknowns])]
    chosen = np.unique(ranked[np.linspace(len(ranked) - 1, 0, _SAMPLES, dtype=np.intp)])
    columns = [Exact.from_floats(np.arange(system.size) == unknown) for unknown in chosen]
    passes, forms = weight_passes_of(drafter, draft, columns, Task.WEIGHT_CHECK)
    found = refine(passes, partial(accurate_overall, _SAMPLE_DIGITS), None, True, "checking the weights")
    if not found.converged:
        return None
    refined = np.array(forms(found), dtype=float)
    # An unknown that a constraint holds fast has no weight coefficient to compare with.
    sizes = np.abs(refined) / factors[chosen] ** 2
    return np.asarray(np.abs(read[chosen] / refined - 1)[sizes > 10.0**-_SAMPLE_DIGITS * sizes.max()])
