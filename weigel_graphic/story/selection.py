"""Which part of a construction is shown, and so which steps have to be noted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from weigel_graphic.base.arrays import Flags
from weigel_graphic.geometry.step import ABSOLUTE, SheetSet, Stage, Tag, Task
from weigel_graphic.method.sheets import Sheets

# More marks than this beside the pivot, and a sheet can no longer be lettered.
MOST_MARKS = 8
MOST_AUXILIARY_SHEETS = 12
_NEVER_SHOWN = (Task.FUNCTION_WEIGHTS, Task.WEIGHT_CHECK)


@dataclass(frozen=True)
class Selection:
    sheets: Sequence[int]
    passes: int
    # Every line, pass and weight coefficient, however crowded.
    full: bool = False

    def shows(self, stage: Stage) -> bool:
        if stage.change or stage.figure is SheetSet.FACTORS or stage.task in _NEVER_SHOWN:
            return False
        if self.full:
            return True
        if stage.task is Task.PASS:
            return stage.number <= self.passes
        return stage.task is not Task.WEIGHTS or stage.number == 1

    def wanted(self, sheets: Sheets) -> Callable[[Stage, Tag], Flags]:
        """For the protocol. Of a crowded sheet only the longest marks are kept."""
        plan = sheets.plan
        slots = np.full(plan.size, -1)
        slots[list(self.sheets)] = np.arange(len(self.sheets))
        is_shown = slots >= 0
        # The last column stands for the absolute terms.
        shown = np.zeros((len(self.sheets), plan.size + 1), dtype=bool)
        lengths = np.abs(np.asarray(sheets.lines.rays.dx))[:, 0, 0]
        for slot, sheet in enumerate(self.sheets):
            entries = slice(*plan.starts[sheet : sheet + 2])
            longest = np.argsort(-lengths[entries], kind="stable")[: None if self.full else MOST_MARKS]
            shown[slot, [sheet, ABSOLUTE, *plan.columns[entries][longest]]] = True

        def wanted(stage: Stage, tag: Tag) -> Flags:
            if not self.shows(stage):
                return np.zeros(len(tag.sheets), dtype=bool)
            if stage.figure is not SheetSet.MAIN:
                return np.asarray((tag.sheets < MOST_AUXILIARY_SHEETS) | self.full)
            kept: Flags = is_shown.take(tag.sheets)
            if tag.rows is not None and tag.columns is not None and len(own := kept.nonzero()[0]):
                at = slots[tag.sheets[own]]
                kept[own] = shown[at, tag.rows[own]] & shown[at, tag.columns[own]]
            return kept

        return wanted
