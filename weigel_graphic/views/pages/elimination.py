"""The pages of one set of Weigel's sheets: the first pass, corrections, weights and functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from weigel_graphic.adjustment.gauss import GaussTable
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.protocol import Protocol, Stage, Step
from weigel_graphic.method.passes import Pass
from weigel_graphic.method.procedure import Construction
from weigel_graphic.method.scales import MM_PER_CM, Scale
from weigel_graphic.method.system import System
from weigel_graphic.views.report.remarks import scale_list

from .checks import ColumnCheck, Length, check_table, double_checks
from .instructions import Instructions
from .options import MAIN, PageOptions
from .panel import Notes
from .sheet_page import SheetPage

# With more weight coefficients on a sheet, only the square one is drawn.
MOST_WEIGHTS = 3
_MOST_DOUBLE_CHECKS = 6


@dataclass(frozen=True)
class EliminationPages:
    construction: Construction
    system: System
    protocol: Protocol
    sheets: Sequence[int]
    options: PageOptions
    figure: str = MAIN

    @cached_property
    def say(self) -> Words:
        return Words(self.options.lang)

    @cached_property
    def twin(self) -> GaussTable:
        return GaussTable(self.construction.arrangement.matrix)

    @property
    def _coefficients(self) -> Stage:
        return Stage(self.figure, "coefficients")

    def pass_pages(self, number: int) -> Iterator[SheetPage]:
        say, stage = self.say, Stage(self.figure, "pass", number)
        for sheet in self.sheets:
            unknown = self.construction.symbols.unknowns[sheet]
            notes = partial(self._pass_notes, sheet, number)
            if number > 1:
                subtitle = say("pass {number}: the correction of {unknown}", number=number, unknown=unknown)
                yield self._page(subtitle, sheet, [stage], notes, [self._coefficients])
                continue
            if self.figure == MAIN:
                subtitle = say("the first pass, for {unknown}", unknown=unknown)
            else:
                subtitle = say("an approximate value for {unknown}", unknown=unknown)
            yield self._page(subtitle, sheet, [self._coefficients, stage], notes)

    def weight_pages(self, number: int) -> Iterator[SheetPage]:
        say, symbols, size = self.say, self.construction.symbols, self.system.size
        by_recurrence = number == 1 and self.construction.arrangement.symmetric
        for sheet in self.sheets:
            columns = list(range(sheet if by_recurrence else 0, size))
            if by_recurrence and len(columns) <= MOST_WEIGHTS:
                groups = [columns]
            else:
                groups = [[column] for column in (columns if self.options.full else [sheet])]
            for group in groups:
                names = ", ".join(symbols.answer("weights", number, sheet, column) for column in group)
                if by_recurrence:
                    notes = partial(self._weight_notes, sheet, group)
                else:
                    notes = partial(self._weight_column_notes, sheet, number, group[0])
                stages = [Stage(self.figure, "weights", number)]
                yield self._page(
                    say("the weights: {names}", names=names), sheet, stages, notes, [self._coefficients], group
                )

    def function_pages(self, number: int, name: str) -> Iterator[SheetPage]:
        for sheet in self.sheets:
            notes, stages = partial(self._function_notes, sheet, name), [Stage(self.figure, "function", number)]
            yield self._page(self.say("the weight of {name}", name=name), sheet, stages, notes, [self._coefficients])

    def _page(
        self,
        subtitle: str,
        sheet: int,
        stages: Sequence[Stage],
        notes: partial[Notes],
        older: Sequence[Stage] = (),
        columns: Sequence[int] | None = None,
    ) -> SheetPage:
        title = self.say("Sheet {sheet}", sheet=self.construction.symbols.sheet(sheet))
        return SheetPage(title, subtitle, self.protocol, sheet, stages, notes, older, columns)

    def _instructions(self, sheet: int, steps: Sequence[Step]) -> Instructions:
        return Instructions(steps, self.construction.symbols, sheet, self.say)

    def _scales(self, symbol: str, laid: Fraction, answer: str, read: Fraction) -> str:
        sheets = self.construction.sheets
        return self.say(
            "Scales in cm per unit: {list}; {answer} is read at {scale}",
            list=scale_list({"k": sheets.k, "o": sheets.o, symbol: laid}, self.say),
            answer=answer,
            scale=self.say.number(read),
        )

    def _column_notes(
        self, sentences: list[str], steps: Sequence[Step], absolute: Floats, scale: Scale, scales: str
    ) -> Notes:
        sheets, say = self.construction.sheets, self.say
        lengths, essential = ColumnCheck(sheets, self.twin, absolute, scale).lengths(steps)
        remarks = []
        if sheets.plan.symmetric and (twins := double_checks(steps, bool(scale.tenths[0]))):
            listed = twins if len(twins) <= _MOST_DOUBLE_CHECKS else [max(twins, key=lambda twin: abs(twin[1]))]
            text = "; ".join(
                f"{name} = {say.fixed(apart, 2, signed=True)}".replace(" ", "\u00a0") for name, apart in listed
            )
            if listed is twins:
                remarks.append(say("Double check of the products, in mm: {list}.", list=text))
            else:
                remarks.append(
                    say("Double check of {count} products, the worst in mm: {list}.", count=len(twins), list=text)
                )
        marks = int(np.diff(sheets.plan.starts)[steps[0].sheet])
        drawn = len({step.cell[1] for step in steps if step.role == "known"})
        if drawn < marks and steps[-1].stage.task != "function":
            remarks.append(
                say("The lines of {count} shorter marks are left out; --full draws them.", count=marks - drawn)
            )
        return Notes(sentences, check_table(lengths, sheets.instrument, say), scales, remarks, min(essential, 12))

    def _refinement_notes(self, sheet: int, steps: Sequence[Step], done: Pass, number: int, column: int) -> Notes:
        construction, sheets, task = self.construction, self.construction.sheets, steps[-1].stage.task
        scale = done.scale
        assert done.laid is not None
        instructions = self._instructions(sheet, steps)
        if (task, number) == ("pass", 1):
            symbol, sentences = "l", instructions.first_pass(self.say.number(sheets.o * MM_PER_CM))
        else:
            symbol = "omega" if task == "pass" else "omega2" if number > 1 else "kappa"
            sentences = instructions.correction(self.say.number(scale.first))
        answer = construction.symbols.answer(task, number, sheet, column)
        scales = self._scales(symbol, scale.first, answer, sheets.o * scale.shortened_first / sheets.k)
        return self._column_notes(sentences, steps, done.laid[:, column, 0], scale, scales)

    def _pass_notes(self, sheet: int, number: int, steps: Sequence[Step]) -> Notes:
        return self._refinement_notes(sheet, steps, self.construction.unknowns.passes[number - 1], number, 0)

    def _weight_column_notes(self, sheet: int, number: int, column: int, steps: Sequence[Step]) -> Notes:
        assert self.construction.weights
        return self._refinement_notes(sheet, steps, self.construction.weights.passes[number - 1], number, column)

    def _weight_notes(self, sheet: int, columns: Sequence[int], steps: Sequence[Step]) -> Notes:
        construction, sheets, say, size = self.construction, self.construction.sheets, self.say, self.system.size
        assert construction.weights
        kappa, first = construction.scales["kappa"], construction.weights.passes[0].total[sheet, :, 0].floats()
        scale, numeric = sheets.o * kappa / sheets.k, self.twin.solve(-np.eye(size)[sheet])
        lengths = [
            Length(
                construction.symbols.weight(sheet, column),
                first[column] * float(scale * MM_PER_CM),
                scale,
                numeric[column],
                column in columns,
            )
            for column in range(sheet, size)
        ]
        remarks = []
        if len(columns) < len(lengths) and not self.options.full:
            remarks.append(say("Only the square coefficient is drawn here; --full gives each mixed one a page."))
        sentences = self._instructions(sheet, steps).weights(say.number(kappa * MM_PER_CM))
        scales = self._scales("kappa", kappa, lengths[0].name, scale)
        return Notes(sentences, check_table(lengths, sheets.instrument, say), scales, remarks, min(len(lengths), 12))

    def _function_notes(self, sheet: int, name: str, steps: Sequence[Step]) -> Notes:
        construction = self.construction
        f, none = construction.reduced_functions[name][1], np.zeros(1, dtype=np.intp)
        column = (construction.arrangement.left @ self.system.functions[name]).floats()
        scales = self._scales("f", f, "1/P", f**2 / construction.sheets.k)
        sentences = self._instructions(sheet, steps).function(self.say.number(f))
        return self._column_notes(sentences, steps, column, Scale(f, none, none), scales)
