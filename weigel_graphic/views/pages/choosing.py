"""Finding the one drawing that a user names."""

from __future__ import annotations

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import abridged
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.method.lettering import Symbols

from .sheet_page import SheetPage

_OTHER_FIGURES = {"control": Stage(SheetSet.CONTROL, Task.CONTROL), "sums": Stage(SheetSet.LINES, Task.SUMS)}


def drawing_named(name: str, symbols: Symbols) -> tuple[Stage, int]:
    """A sheet goes by its letter, its number or its unknown. After a colon may come a pass, or the word weights."""
    sheet, _, work = (part.strip() for part in name.partition(":"))
    if sheet in _OTHER_FIGURES and not work:
        return _OTHER_FIGURES[sheet], 0
    each = range(len(symbols.unknowns))
    sheets = {symbols.unknowns[at].removesuffix("*"): at for at in each}
    sheets |= {key: at for at in each for key in (str(at + 1), symbols.letter(at), symbols.sheet(at))}
    is_pass = work.isdecimal() and len(work) < 4 and int(work) > 0
    if sheet not in sheets or not (is_pass or work in ("", "weights")):
        raise InputError(
            f"there is no drawing {name!r}. Name a sheet ({abridged(map(symbols.letter, each))}), perhaps with a pass"
            f" or its weights ({symbols.letter(0)}:2, {symbols.letter(0)}:weights), or control, or sums"
        )
    stage = Stage(SheetSet.MAIN, Task.WEIGHTS) if work == "weights" else Stage(SheetSet.MAIN, Task.PASS, int(work or 1))
    return stage, sheets[sheet]


def page_of(name: str, stage: Stage, sheet: int, pages: list[SheetPage]) -> SheetPage:
    for page in pages:
        if (page.stage, page.sheet) == (stage, sheet):
            return page
    raise InputError(f"this adjustment has no drawing {name!r}: that work was not needed, or it fits no page")
