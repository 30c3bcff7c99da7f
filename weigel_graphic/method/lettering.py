"""Weigel's symbols: A, M, O, B, B′, [bb.1], ω₁. Past eleven unknowns, numbers take the place of letters."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import zip_longest

from weigel_graphic.base.words import Words, superscript
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import ABSOLUTE, NOWHERE, Stage, Step, Task

from .system import Phrase, as_factor

# The alphabet ends before l, which is the absolute term.
_LATIN = "abcdefghijk"
_GREEK = "αβγδεζηθικλ"
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_FRAME = {Role.ORIGIN: "A{0}", Role.BASE: "A{0}M{0}", Role.AXIS: "O{0}A{0}", Role.UNIT: "O{0}"}
ENGLISH = Words()


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


def primes(count: int) -> str:
    return "′″‴"[count - 1] if count <= 3 else superscript(count)


def frame_name(role: Role, sheet: int) -> str:
    """A, M and O on the first sheet; A₁, M₁ and O₁ on the second."""
    return _FRAME.get(role, "").format(subscript(sheet) if sheet else "")


@dataclass(frozen=True)
class Symbols:
    """The symbols for one set of equations, in the order of the sheets."""

    # Such as b₁, or "resistance at 50".
    meanings: Sequence[str]
    symmetric: bool = True
    # The value that O stands for in each sheet's first pass, if a round value was taken off.
    origins: Sequence[Fraction] = ()
    say: Words = ENGLISH

    @cached_property
    def unknowns(self) -> list[str]:
        """What the first pass reads from O, fit to stand in a product."""
        say, unknowns = self.say, []
        for name, origin in zip_longest(self.meanings, self.origins):
            if origin:
                words = {"name": name, "value": say.number(abs(origin), 30)}
                counted = say("{name}, less {value}", **words) if origin > 0 else say("{name}, plus {value}", **words)
                name = Phrase(counted)
            unknowns.append(as_factor(name))
        return unknowns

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

    def absolute(self, stage: Stage, row: int, reductions: int = 0) -> str:
        if stage.task is Task.PASS and stage.number == 1:
            return self.coefficient(row, ABSOLUTE, reductions)
        plain = {Task.PASS: "ω", Task.FUNCTION: "f"}.get(stage.task, "ω′") + subscript(row + 1)
        return f"({plain}.{reductions})" if reductions else plain

    def weight(self, row: int, column: int) -> str:
        low, high = sorted((row, column))
        return f"[{_GREEK[low]}{_GREEK[high]}]" if self.lettered else f"Q({low + 1},{high + 1})"

    def answer(self, stage: Stage, sheet: int, side: int = 0) -> str:
        """What a sheet gives in this stage: x, δx, [αβ], …"""
        if stage.task is Task.CHANGE:
            return f"T({sheet + 1},{side + 1})"
        if stage.task is Task.WEIGHTS:
            return "δ" * (stage.number > 1) + self.weight(sheet, side)
        return self.unknowns[sheet] if stage.number == 1 else "δ" + as_factor(self.meanings[sheet])

    def foot(self, sheet: int, index: int) -> str:
        """B for the ratio of [ab], C₁ for that of [bc.1], L for the absolute term's."""
        if index == ABSOLUTE or self.lettered:
            return self.letter(index).upper() + (subscript(sheet) if sheet else "")
        return f"P{index + 1}"

    def product(self, sheet: int, parallel: int, ray: int) -> str:
        return self.foot(sheet, parallel) + primes((len(self.unknowns) if ray == ABSOLUTE else ray) - sheet)

    def name(self, step: Step) -> str:
        """The symbol of any step on these sheets."""
        sheet, row, column = step.sheet, step.row, step.column
        match step.role:
            case Role.ORIGIN | Role.BASE | Role.AXIS | Role.UNIT | Role.COMPASS:
                return frame_name(step.role, sheet)
            case Role.ANSWER | Role.ANSWER_SPAN | Role.READING:
                return self.answer(step.stage, sheet, step.side)
            case Role.KNOWN | Role.KNOWN_PARALLEL:
                return "−" + self.answer(step.stage, column, step.side)
            case Role.TERM:
                return self.answer(step.stage, column, step.side) + "′"
            case Role.TERM_SPAN:
                return self.coefficient(row, column, sheet) + "·" + self.answer(step.stage, column, step.side)
            case Role.PRODUCT:
                return self.product(sheet, row, column)
            case Role.PRODUCT_SPAN:
                return self.foot(sheet, row) + self.product(sheet, row, column)
            case Role.FOOT | Role.PARALLEL if column != NOWHERE:
                return self.foot(sheet, column if row == sheet else row)
            case Role.ONE | Role.ZERO:
                return "−1" if step.role is Role.ONE else "0"
        return self._mark(step) + {Role.CUT: "′", Role.TENTH: "÷", Role.TENTH_SPAN: "÷"}.get(step.role, "")

    def _mark(self, step: Step) -> str:
        if step.role in (Role.SUM, Role.PARTIAL_SUM) or step.column == NOWHERE:
            return "S" + (self.weight(step.sheet, step.side) if step.stage.task is Task.WEIGHTS else "")
        reductions = {Role.LAID: 0, Role.REDUCED: step.source + 1}.get(step.role, step.sheet)
        if step.column == ABSOLUTE:
            return self.absolute(step.stage, step.row, reductions)
        return self.coefficient(step.row, step.column, reductions)
