"""What the user wants on the pages."""

from __future__ import annotations

import re
from dataclasses import dataclass

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.paper import Paper, paper_named
from weigel_graphic.story.selection import Selection

# All sheets are drawn up to this many unknowns; past it, the first and the last few.
_LARGEST_WHOLE = 30
_FEW = 3


@dataclass(frozen=True, kw_only=True)
class PageOptions:
    lang: str = "en"
    # Sheets counted from 1, such as "1-3,7", or "all".
    sheets: str | None = None
    # How many passes are drawn. The others are tabulated.
    draw_passes: int = 2
    # Every line, pass and weight coefficient, however crowded.
    full: bool = False
    # Only the first page and the first pass of each sheet.
    brief: bool = False
    # Only a network's report, without sheets.
    report: bool = False
    # The whole adjustment on one page.
    plate: bool = False
    # One drawing, cropped and without its notes, such as "b", "b:2", "b:weights", "control" or "sums".
    drawing: str | None = None
    # The paper into which larger pages are cut.
    tile: str | None = None

    def __post_init__(self) -> None:
        Words(self.lang)
        if not re.fullmatch(r"all|\d{1,9}(-\d{1,9})?(,\d{1,9}(-\d{1,9})?)*", self._sheet_list or "all"):
            raise InputError(f"sheets are named by number, like 1-3,7, or as all; not {self.sheets!r}")
        if self.draw_passes < 1:
            raise InputError("at least one pass is drawn")
        forms = {"brief": self.brief, "full": self.full, "plate": self.plate, "report": self.report}
        forms["drawing"] = self.drawing is not None
        chosen = [f"--{name}" for name, wanted in forms.items() if wanted]
        if len(chosen) > 1 and chosen not in (["--full", "--drawing"], ["--full", "--report"]):
            raise InputError(f"{chosen[0]} and {chosen[1]} ask for different pages; give one of them")
        if self.plate and self.sheets:
            raise InputError("the plate holds every sheet, so --sheets does not go with --plate")
        if self.tile is not None:
            paper_named(self.tile)

    @property
    def is_single_page(self) -> bool:
        return self.plate or self.drawing is not None

    @property
    def tile_paper(self) -> Paper | None:
        return paper_named(self.tile) if self.tile else None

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

    def selection(self, size: int) -> Selection:
        return Selection(self.chosen_sheets(size), self.draw_passes, self.full)
