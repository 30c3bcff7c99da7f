"""The pages of one set of Weigel's sheets: the first pass, corrections, weights and functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.method.procedure import Construction
from weigel_graphic.story.moves import Action
from weigel_graphic.story.scene import Measure, Scene
from weigel_graphic.story.telling import Story
from weigel_graphic.views.report.fit_report import back_to_users

from .checks import check_table, double_check_rows
from .instructions import Instructions
from .panel import Notes
from .sheet_page import SheetPage
from .signs_and_scales import unit_lengths

# With more weight coefficients on a sheet, only the square one is drawn.
MOST_WEIGHTS = 3


@dataclass(frozen=True)
class EliminationPages:
    story: Story
    sheets: Sequence[int]
    say: Words
    figure: SheetSet = SheetSet.MAIN

    @property
    def construction(self) -> Construction:
        return self.story.construction(self.figure)

    def pass_pages(self, number: int) -> Iterator[SheetPage]:
        say = self.say
        for sheet in self.sheets:
            unknown = self.construction.symbols.unknowns[sheet]
            if number > 1:
                subtitle = say("pass {number}: the correction of {unknown}", number=number, unknown=unknown)
            elif self.figure is SheetSet.MAIN:
                subtitle = say("the first pass, for {unknown}", unknown=unknown)
            else:
                subtitle = say("an approximate value for {unknown}", unknown=unknown)
            yield self._page(subtitle, Stage(self.figure, Task.PASS, number), sheet)

    def weight_pages(self, number: int) -> Iterator[SheetPage]:
        stage, symbols = Stage(self.figure, Task.WEIGHTS, number), self.construction.symbols
        for sheet in self.sheets:
            sides = list(range(sheet if self._by_recurrence(stage) else 0, len(symbols.unknowns)))
            if self._by_recurrence(stage) and len(sides) <= MOST_WEIGHTS:
                groups = [sides]
            elif self.story.selection.full:
                groups = [[side] for side in sides]
            else:
                groups = [[sheet]]
            for group in groups:
                names = ", ".join(symbols.answer(stage, sheet, side) for side in group)
                yield self._page(self.say("the weights: {names}", names=names), stage, sheet, group)

    def function_pages(self, number: int, name: str) -> Iterator[SheetPage]:
        stage = Stage(self.figure, Task.FUNCTION, number)
        return (self._page(self.say("the weight of {name}", name=name), stage, sheet) for sheet in self.sheets)

    def _by_recurrence(self, stage: Stage) -> bool:
        return stage == Stage(self.figure, Task.WEIGHTS, 1) and self.construction.arrangement.symmetric

    def _page(self, subtitle: str, stage: Stage, sheet: int, sides: Sequence[int] | None = None) -> SheetPage:
        title = self.say("Sheet {sheet}", sheet=self.construction.symbols.sheet(sheet))
        notes = self._weight_notes if self._by_recurrence(stage) else self._column_notes
        return SheetPage(title, subtitle, self.story, stage, sheet, notes, sides)

    def _scales(self, scene: Scene, *measures: Measure) -> str:
        return unit_lengths([*measures, scene.measure(scene.landmarks["pivot"])], self.say)

    def _rescaling(self, scene: Scene) -> list[str]:
        """How the user's unknown follows from the starred or reduced one on this sheet."""
        arrangement = self.construction.arrangement
        factor, starred = arrangement.factors[scene.sheet].floats().item(), scene.symbols.unknowns[scene.sheet]
        if arrangement.changes or scene.stage.task is not Task.PASS:
            return []
        equation = f"{starred.removesuffix('*')}\u00a0=\u00a0{self.say.number(factor)}·{starred}"
        notes = [self.say("The star marks a rescaled unknown: {equation}.", equation=equation)] if factor != 1 else []
        if (unknown := arrangement.unknowns[scene.sheet]) in arrangement.reduced:
            fit = fit_of(self.story.graphical.problem)
            assert fit
            equation = back_to_users(fit, self.say)[unknown]
            notes.append(self.say("The ring marks an unknown of the reduced data: {equation}.", equation=equation))
        return notes

    def _extensions(self, stage: Stage) -> list[str]:
        say, construction, found = self.say, self.construction, []
        if shortest := construction.sheets.plan.regime.shortest_mark:
            found.append(
                say(
                    "Short marks are treated as zero: coefficients and products under {length} mm (our extension).",
                    length=say.number(shortest),
                )
            )
        if stage.task is Task.PASS and construction.unknowns.passes[stage.number - 1].combination:
            found.append(
                say(
                    "This pass adds its reading combined with the last step, by factors from small sheets of their own."
                )
            )
        return found

    def _column_notes(self, scene: Scene) -> Notes:
        """The scene may be half of a first pass."""
        say, stage = self.say, scene.stage
        whole = scene.whole or scene
        instructions, laid = Instructions(whole, say), whole.measures(Action.LAY_OFF)[-1]
        if stage.task is Task.FUNCTION:
            sentences, square = instructions.function(), scene.measures(Action.MULTIPLY)[-1]
            scales = self._scales(scene, square._replace(symbol="1/P"), laid)
        else:
            sentences = instructions.correction() if stage.number > 1 or stage.task is Task.WEIGHTS else []
            if scene.doing(Action.FRAME):
                sentences = instructions.elimination()
            if scene.doing(Action.READ):
                sentences += instructions.substitution()
            scales = self._scales(scene, whole.measures(Action.READ)[0], laid)
        remarks = self._rescaling(scene) + self._extensions(stage) + self._double_checks(scene)
        marks = int(self.construction.sheets.plan.entry_counts[scene.sheet])
        if stage.task is not Task.FUNCTION and (missing := marks - len(whole.doing(Action.CARRY))):
            remarks.append(say("The lines of {count} shorter marks are left out; --full draws them.", count=missing))
        essential = scene.measures(Action.READ, Action.LETTER)
        further = scene.measures(Action.DIVIDE, Action.MULTIPLY, Action.TERM, Action.SUM)
        check = check_table(essential + further, self.story.graphical.instrument, say)
        return Notes(sentences, check, scales, remarks, purpose=self._improvement(scene))

    def _improvement(self, scene: Scene) -> str:
        """What a correction is for."""
        say, stage = self.say, scene.stage
        if stage.task is not Task.PASS or stage.number == 1:
            return ""
        done = self.construction.unknowns.passes[stage.number - 1]
        values = (done.total - done.reading, done.total)
        before, after = (say.number(each[scene.sheet, 0, 0].floats().item(), 2 + 3 * stage.number) for each in values)
        return say(
            "Adding {correction} improves {unknown} from {before} to {after}.",
            correction=scene.symbols.answer(stage, scene.sheet),
            unknown=scene.symbols.unknowns[scene.sheet],
            before=before,
            after=after,
        )

    def _double_checks(self, scene: Scene) -> list[str]:
        say, checks = self.say, scene.double_checks
        stated = [" = ".join(row).replace(" ", "\u00a0") for row in double_check_rows(scene.stated_checks, say)]
        if len(checks) > len(stated):
            (worst,) = stated
            return [say("Double check of {count} products, the worst in mm: {list}.", count=len(checks), list=worst)]
        return [say("Double check of the products, in mm: {list}.", list="; ".join(stated))] if checks else []

    def _weight_notes(self, scene: Scene) -> Notes:
        """The table has the whole row of weight coefficients, however many of them this page draws."""
        say, drawn = self.say, {move.name for move in scene.doing(Action.READ)}
        row = self.story.scene(scene.stage, scene.sheet).measures(Action.READ)
        row = [measure._replace(is_result=measure.symbol in drawn) for measure in row]
        purpose = say(
            "Weight coefficients are the entries of the inverse matrix. The smaller {square} is, the better"
            " {unknown} is determined.",
            square=scene.symbols.weight(scene.sheet, scene.sheet),
            unknown=scene.symbols.unknowns[scene.sheet],
        )
        remarks = self._extensions(scene.stage)
        if len(drawn) < len(row) and not self.story.selection.full:
            remarks.append(say("Only the square coefficient is drawn here; --full gives each mixed one a page."))
        scales = self._scales(scene, row[0])
        check = check_table(row, self.story.graphical.instrument, say)
        return Notes(Instructions(scene, say).weights(), check, scales, remarks, purpose=purpose)
