"""How well the points of a first pass stand apart, on AM and on OA, so that a hand can tell them from each other."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Flags, Floats, Indices
from weigel_graphic.geometry.elements import Coordinate

from .column import Column
from .scales import MM_PER_CM
from .sheets import Sheets

# With more unknowns, no choice keeps so many marks apart.
MOST_SPACED = 6
# In millimetres. Points should be 3 mm apart, and a pencil may move each a little.
_APART = 3.6
# Marks on AM matter more than points on OA.
_ON_BASE, _ON_AXIS = 1.0, 0.1


class Spacing(NamedTuple):
    """Points by their distance from A along AM, or from O along OA. The axes of `lengths` are (point, trial)."""

    lengths: Floats
    sheets: Indices
    on_axis: Flags
    # The point moves with the scale of the absolute terms.
    is_absolute: Flags

    @classmethod
    def of(cls, sheets: Sheets, laid: Floats, column: Column, readings: Floats) -> Spacing:
        """From symmetric equations on true lines, with the absolute terms that were `laid` off."""
        plan, unit = sheets.plan, float(sheets.o * MM_PER_CM)
        each, pivots, reduced = np.arange(plan.size), sheets.pivots[:, None], np.asarray(column.marks.x)
        marks = np.concatenate([pivots, np.asarray(sheets.lines.rays.dx)])
        # The first sheet reduces nothing, and the last substitutes nothing.
        homes, early = plan.mark_cells[0], each[:-1]
        groups = [
            (marks, homes, False, False),
            (sheets.laid[homes > 0], homes[homes > 0], False, False),
            (reduced, each, False, True),
            (laid[1:], each[1:], False, True),
            (-pivots[:-1] * readings[:-1] / unit, early, False, True),
            (np.full((plan.size, 1, 1), -unit), each, True, False),
            (np.asarray(sheets.lines.feet.y) - unit, plan.rows, True, False),
            (readings, each, True, True),
            (-readings[plan.columns], plan.rows, True, True),
            (-unit * reduced[:-1] / pivots[:-1], early, True, True),
        ]
        lengths = [np.broadcast_to(group[0][:, 0], (len(group[1]), pivots.shape[2])) for group in groups]
        fields = ([np.broadcast_to(group[at], len(group[1])) for group in groups] for at in (1, 2, 3))
        return cls(np.concatenate(lengths), *map(np.concatenate, fields))

    def penalty(self, across: Coordinate, upright: Coordinate, read: Coordinate, mixed: bool = True) -> Floats:
        """1 if all points stand apart, once the coefficients, OA and the readings are stretched so much; else more.

        Unless `mixed`, absolute terms are not compared with coefficients, since the scale l can still part them.
        """
        stretches = np.array(np.broadcast_arrays(across, read * across / upright, upright, read))
        lengths = self.lengths * stretches[2 * self.on_axis + self.is_absolute]
        lines = 4 * self.sheets + 2 * self.on_axis + (0 if mixed else self.is_absolute)
        ones, others = np.nonzero(np.triu(lines[:, None] == lines, 1))
        gaps = np.abs(np.concatenate([lengths, lengths[ones] - lengths[others]]))
        weights = np.where(np.concatenate([self.on_axis, self.on_axis[ones]]), _ON_AXIS, _ON_BASE)
        return np.asarray(1 + weights @ np.where(gaps < _APART, 2 - gaps / _APART, 0.0))
