"""Which constructions are drawn, and so which steps have to be noted."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.base.arrays import Flags
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.protocol import Stage, Tag
from weigel_graphic.method.frame import ABSOLUTE

# All sheets are drawn up to this many unknowns; past it, the first and the last few.
_LARGEST_WHOLE = 30
_FEW = 3
# More marks than this beside the pivot, and a sheet can no longer be lettered.
MOST_MARKS = 8
MOST_AUXILIARY_SHEETS = 12
MAIN = "sheets"


@dataclass(frozen=True, kw_only=True)
class PageOptions:
    lang: str = "en"
    # Sheets counted from 1, such as "1-3,7", or "all".
    sheets: str | None = None
    # How many passes are drawn. The others are tabulated.
    draw_passes: int = 2
    # Every line, pass and weight coefficient, however crowded.
    full: bool = False

    def __post_init__(self) -> None:
        Words(self.lang)
        if not re.fullmatch(r"all|\d{1,9}(-\d{1,9})?(,\d{1,9}(-\d{1,9})?)*", self._sheet_list or "all"):
            raise InputError(f"sheets are named by number, like 1-3,7, or as all; not {self.sheets!r}")
        if self.draw_passes < 1:
            raise InputError("at least one pass is drawn")

    @property
    def _sheet_list(self) -> str:
        return (self.sheets or "").replace(" ", "")

    def chosen_sheets(self, size: int) -> list[int]:
        if self._sheet_list == "all" or (not self.sheets and (size <= _LARGEST_WHOLE or self.full)):
            return list(range(size))
        if not self.sheets:
            return [*range(_FEW), *range(size - _FEW, size)]
        chosen: set[int] = set()
        for part in self._sheet_list.split(","):
            first, last = int(part.split("-")[0]), int(part.split("-")[-1])
            if not 1 <= first <= last <= size:
                raise InputError(f"there are sheets 1 to {size}, so {part} cannot be drawn")
            chosen.update(range(first - 1, last))
        return sorted(chosen)

    def draws(self, stage: Stage) -> bool:
        if ", change" in stage.figure or stage.task.startswith("weight of"):
            return False
        return self.full or stage.number <= {"pass": self.draw_passes, "weights": 1}.get(stage.task, stage.number)

    def wanted(self, graphical: Graphical) -> Callable[[Stage, Tag], Flags]:
        """For the protocol. Of a crowded sheet only the longest marks are kept."""
        sheets, size = graphical.construction.sheets, graphical.system.size
        chosen = self.chosen_sheets(size)
        slots = np.full(size, -1)
        slots[chosen] = np.arange(len(chosen))
        # The last row stands for sheets that are not drawn, and the last column for the absolute terms.
        shown = np.zeros((len(chosen) + 1, size + 1), dtype=bool)
        lengths = np.abs(np.asarray(sheets.lines.rays.dx))[:, 0, 0]
        for slot, sheet in enumerate(chosen):
            entries = slice(*sheets.plan.starts[sheet : sheet + 2])
            longest = np.argsort(-lengths[entries], kind="stable")[: None if self.full else MOST_MARKS]
            shown[slot, [sheet, ABSOLUTE, *sheets.plan.columns[entries][longest]]] = True

        def wanted(stage: Stage, tag: Tag) -> Flags:
            if not self.draws(stage):
                return np.zeros(len(tag.sheets), dtype=bool)
            if stage.figure != MAIN:
                return np.asarray((tag.sheets < MOST_AUXILIARY_SHEETS) | self.full)
            at = slots[tag.sheets]
            kept = at >= 0
            for index in tag.cell[:2] if tag.role not in ("zero", "one", "sum") else ():
                kept &= shown[at, index]
            return np.asarray(kept)

        return wanted
