"""Weigel's symbols: A, M, O, B, B′, [bb.1], ω₁. Past eleven unknowns, numbers take the place of letters."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from weigel_graphic.base.words import superscript
from weigel_graphic.geometry.protocol import Cell

from .frame import ABSOLUTE

# The alphabet ends before l, which is the absolute term.
_LATIN = "abcdefghijk"
_GREEK = "αβγδεζηθικλ"
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_FRAME = {"origin": "A{0}", "base": "A{0}M{0}", "axis": "O{0}A{0}", "unit": "O{0}"}


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


def primes(count: int) -> str:
    return "′″‴"[count - 1] if count <= 3 else superscript(count)


def frame_name(role: str, sheet: int) -> str:
    """A, M and O on the first sheet; A₁, M₁ and O₁ on the second."""
    return _FRAME.get(role, "").format(subscript(sheet) if sheet else "")


@dataclass(frozen=True)
class Symbols:
    """The symbols for one set of equations. `unknowns` are in the order of the sheets."""

    unknowns: Sequence[str]
    symmetric: bool = True

    @property
    def lettered(self) -> bool:
        return len(self.unknowns) <= len(_LATIN)

    def letter(self, index: int) -> str:
        return "l" if index == ABSOLUTE else _LATIN[index] if self.lettered else str(index + 1)

    def sheet(self, index: int) -> str:
        return f"«{self.letter(index)}»"

    def coefficient(self, row: int, column: int, reductions: int = 0) -> str:
        suffix = f".{reductions}" if reductions else ""
        if self.symmetric:
            return f"[{self.letter(row)}{'' if self.lettered else ','}{self.letter(column)}{suffix}]"
        plain = self.letter(column) + ("" if self.lettered else ",") + subscript(row + 1)
        return f"({plain}{suffix})" if suffix else plain

    def absolute(self, task: str, number: int, row: int, reductions: int = 0) -> str:
        if task == "pass" and number == 1:
            return self.coefficient(row, ABSOLUTE, reductions)
        plain = {"pass": "ω", "function": "f"}.get(task, "ω′") + subscript(row + 1)
        return f"({plain}.{reductions})" if reductions else plain

    def weight(self, row: int, column: int) -> str:
        low, high = sorted((row, column))
        return f"[{_GREEK[low]}{_GREEK[high]}]" if self.lettered else f"Q({low + 1},{high + 1})"

    def answer(self, task: str, number: int, sheet: int, column: int) -> str:
        if task == "change":
            return f"T({sheet + 1},{column + 1})"
        found = self.weight(sheet, column) if task == "weights" else self.unknowns[sheet]
        return found if number == 1 else "δ" + found

    def foot(self, sheet: int, index: int) -> str:
        """B for the ratio of [ab], C₁ for that of [bc.1], L for the absolute term's."""
        if index == ABSOLUTE or self.lettered:
            return self.letter(index).upper() + (subscript(sheet) if sheet else "")
        return f"P{index + 1}"

    def product(self, sheet: int, parallel: int, ray: int) -> str:
        return self.foot(sheet, parallel) + primes((len(self.unknowns) if ray == ABSOLUTE else ray) - sheet)


@dataclass(frozen=True)
class SheetLettering:
    """Names the steps of one stage."""

    symbols: Symbols
    task: str
    number: int = 1

    def __call__(self, role: str, sheet: int, cell: Cell, column: int) -> str:
        symbols = self.symbols
        if role in _FRAME:
            return frame_name(role, sheet)
        if role == "compass":
            return ""
        if role in ("answer", "answer span", "reading"):
            return ("−" if role == "answer" else "") + symbols.answer(self.task, self.number, sheet, column)
        if role in ("sum", "partial sum") or not cell:
            mark = "S" + (symbols.weight(sheet, column) if self.task == "weights" else "")
            return mark + "′" if role == "cut" else mark
        if role in ("known", "known parallel", "term", "term span"):
            known = symbols.answer(self.task, self.number, cell[1], column)
            return {"term": known + "′", "term span": f"{symbols.coefficient(cell[0], cell[1], sheet)}·{known}"}.get(
                role, known
            )
        if role in ("product", "product span"):
            point = symbols.product(sheet, *cell)
            return point if role == "product" else symbols.foot(sheet, cell[0]) + point
        if role in ("foot", "parallel"):
            return symbols.foot(sheet, cell[1] if cell[0] == sheet else cell[0])
        if role == "one":
            return "−1"
        reductions = 0 if role == "laid" else cell[2] + 1 if role == "reduced" else sheet
        if cell[1] == ABSOLUTE:
            mark = symbols.absolute(self.task, self.number, cell[0], reductions)
        else:
            mark = symbols.coefficient(cell[0], cell[1], reductions)
        return mark + {"cut": "′", "tenth": "÷", "tenth span": "÷"}.get(role, "")
