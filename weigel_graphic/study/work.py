"""The work for the unknowns: drawing, the arithmetic that it still needs, and Gauss's scheme instead."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from weigel_graphic.method.procedure import unknown_passes

from .master import Master

# Printed lines and crossings are there without a movement of the hand.
_EFFORTLESS = ("given", "intersect", "cut line", "cut circle")


class Effort(NamedTuple):
    """Divisions count as multiplications. Applying a round scale does not."""

    drawing_operations: int
    multiplications: int
    gauss_multiplications: int


@dataclass(frozen=True)
class Work:
    changes: Effort
    coefficients: Effort
    first_pass: Effort
    correction_pass: Effort
    # The operations for the coefficients and the first pass, by kind.
    operations: dict[str, int]

    def total(self, passes: int) -> Effort:
        """Gauss's scheme needs no second pass: it is carried out with as many figures as are wanted."""
        parts = [self.changes, self.coefficients, self.first_pass, *[self.correction_pass] * (passes - 1)]
        drawing, multiplications, _ = map(sum, zip(*parts, strict=True))
        gauss = self.coefficients.gauss_multiplications + self.first_pass.gauss_multiplications
        return Effort(drawing, multiplications, gauss)


def count_work(master: Master, plain: Master) -> Work:
    drafter, draft = master.copies(1, (2,))
    sheets = _by_hand(drafter.instrument.counts).total()
    next(unknown_passes(drafter, draft, master.absolute))
    operations = _by_hand(drafter.instrument.counts)
    one_pass = operations.total() - sheets

    plan = plain.draft.sheets.whole_plan
    size, entries = plan.size, plan.entry_counts
    reduction = int((entries + (entries * (entries + 1) // 2 if plan.symmetric else entries**2)).sum())
    substitution = 2 * int(entries.sum()) + size
    misclosures = int(np.count_nonzero(draft.arrangement.matrix.entry_floats))

    changes = Effort(0, 0, 0)
    if master.changes:
        drafter.instrument.counts.clear()
        drafter.change_unknowns(replace(draft.arrangement, changes=1))
        drawn = _by_hand(drafter.instrument.counts).total()
        # In each round N·T and half of Tᵀ·(N·T), then Tᵀu and x = T·y.
        triangle = size * (size + 1) // 2
        products = size * triangle + triangle * (size + 2) // 3 + 2 * triangle
        changes = Effort(master.changes * drawn, master.changes * products, 0)
    passes = Effort(one_pass, 0, substitution), Effort(one_pass, misclosures, 0)
    return Work(changes, Effort(sheets, 0, reduction), *passes, dict(operations))


def _by_hand(counts: Counter[str]) -> Counter[str]:
    return Counter({kind: count for kind, count in counts.items() if count and kind not in _EFFORTLESS})
