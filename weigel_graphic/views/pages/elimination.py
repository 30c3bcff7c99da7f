"""The pages of one set of Weigel's sheets: the first pass, corrections, weights and functions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from weigel_graphic.adjustment.fit_names import way_back
from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words, abridged
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.method.procedure import Construction
from weigel_graphic.story.moves import Action
from weigel_graphic.story.scene import DoubleCheck, Measure, Scene
from weigel_graphic.story.telling import Story
from weigel_graphic.story.tracing import short_name

from .instructions import Instructions
from .panel import Notes, check_table
from .sheet_page import SheetPage
from .signs_and_scales import conversion, unit_lengths

# With more weight coefficients on a sheet, only the square one is drawn.
MOST_WEIGHTS = 3
# In characters.
_ONE_LINE, _LONGEST_WAY_BACK = 64, 200


def double_check_rows(checks: Sequence[DoubleCheck], say: Words) -> list[list[str]]:
    """Each mixed product less its second drawing, in millimetres."""
    return [
        [f"{check.first.name} − {check.second.name}", say.fixed(check.difference, 2, signed=True)] for check in checks
    ]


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
            unknown = self.construction.symbols.meanings[sheet]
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
                # One graduation serves only coefficients of one scale. The square one needs the mixed ones first.
                factors = self.story.terms(self.figure).rows
                groups = [list(group) for _, group in groupby(sides, key=factors.__getitem__)][::-1]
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

    def _check(self, scene: Scene, measures: Sequence[Measure]) -> Table:
        table, readings = check_table(measures, self.story.graphical.instrument, self.say), scene.measures(Action.READ)
        others = {(each.scale, each.zero) for each in scene.measures(Action.READ, Action.CARRY)}
        if not readings or len(others) == 1:
            return table
        names = abridged(short_name(each.symbol) for each in readings)
        return replace(table, note=self.say("The graduation holds only for {names}.", names=names))

    def _answer(self, scene: Scene) -> list[str]:
        """From the first reading of a reduced unknown to the user's own."""
        graphical, say, arrangement = self.story.graphical, self.say, self.construction.arrangement
        fit, readings = fit_of(graphical.problem), scene.measures(Action.READ)
        if not (fit and readings and scene.stage == Stage(SheetSet.MAIN, Task.PASS, 1)) or arrangement.changes:
            return []
        read, decimals = readings[0].as_read(graphical.instrument)
        length = f"{say.fixed(read.millimetres, decimals)} mm"
        lines = [f"{conversion(read, say, length)} = {read.spell(read.value, say)}"] if read.zero else []
        unknown = int(arrangement.unknowns[scene.sheet])
        back = way_back(fit, say, graphical.history[0][1].floats().tolist()).get(unknown, "")
        if not back or len(back) > _LONGEST_WAY_BACK:
            return lines
        *formula, numbers, value = back.split(" = ")
        return [*lines, back] if len(back) < _ONE_LINE else [*lines, " = ".join(formula), f"= {numbers} = {value}"]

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
        """The scene may be a part of a first pass."""
        say, stage = self.say, scene.stage
        whole = scene.whole or scene
        instructions, laid = Instructions(whole, say), whole.measures(Action.LAY_OFF)[-1]
        if stage.task is Task.FUNCTION:
            sentences, square = instructions.function(), scene.measures(Action.MULTIPLY)[-1]
            scales = self._scales(scene, square._replace(symbol="1/P"), laid)
        else:
            sentences = []
            if stage.number > 1 or stage.task is Task.WEIGHTS:
                sentences = instructions.correction(gives_pvv=stage.number == self.construction.pvv_pass)
            if scene.doing(Action.FRAME):
                sentences = Instructions(scene, say).elimination()
            if scene.doing(Action.READ):
                sentences += instructions.substitution()
            scales = self._scales(scene, whole.measures(Action.READ)[0], laid)
        remarks = self._extensions(stage) + self._double_checks(scene)
        marks = int(self.construction.sheets.plan.entry_counts[scene.sheet])
        if stage.task is not Task.FUNCTION and (missing := marks - len(whole.doing(Action.CARRY))):
            remarks.append(say("The lines of {count} shorter marks are left out; --full draws them.", count=missing))
        on_base = (Action.LAY_OFF, Action.LETTER) if scene.doing(Action.REDUCE) else (Action.LETTER,)
        # A mark that nothing reduces is lettered again under the same name.
        essential = list({each.symbol: each for each in scene.measures(Action.READ, *on_base)}.values())
        further = scene.measures(Action.SHORTEN, Action.DIVIDE, Action.MULTIPLY)
        further += [
            *map(scene.measure_as_lettered, scene.doing(Action.CARRY)),
            *scene.measures(Action.TERM, Action.SUM),
        ]
        check = self._check(scene, essential + further)
        return Notes(sentences, check, scales, remarks, purpose=self._improvement(scene), answer=self._answer(scene))

    def _improvement(self, scene: Scene) -> str:
        """What a correction is for."""
        say, stage = self.say, scene.stage
        if stage == Stage(SheetSet.MAIN, Task.PASS, 1) and self.story.graphical.approximation:
            return say("O stands for the approximate value. The lengths are those of the corrections to it.")
        if stage.task is not Task.PASS or stage.number == 1:
            return ""
        done = self.construction.unknowns.passes[stage.number - 1]
        factor, origins = self.story.terms(self.figure).columns[scene.sheet], scene.symbols.origins
        zero = origins[scene.sheet] if origins else 0
        values = (
            each[scene.sheet, 0].fractions()[0] * factor + zero for each in (done.total - done.reading, done.total)
        )
        before, after = (say.number(value, 2 + 3 * stage.number) for value in values)
        return say(
            "Adding {correction} improves {unknown} from {before} to {after}.",
            correction=scene.symbols.answer(stage, scene.sheet),
            unknown=scene.symbols.meanings[scene.sheet],
            before=before,
            after=after,
        )

    def _double_checks(self, scene: Scene) -> list[str]:
        say, whole = self.say, scene.whole or scene
        checks = whole.double_checks if scene.doing(Action.MULTIPLY) else []
        if not checks:
            return []
        stated = [" = ".join(row).replace(" ", "\u00a0") for row in double_check_rows(whole.stated_checks, say)]
        if len(checks) > len(stated):
            (worst,) = stated
            return [say("Double check of {count} products, the worst in mm: {list}.", count=len(checks), list=worst)]
        return [say("Double check of the products, in mm: {list}.", list="; ".join(stated))]

    def _weight_notes(self, scene: Scene) -> Notes:
        """The table has the whole row of weight coefficients, however many of them this page draws."""
        say, drawn = self.say, {move.name for move in scene.doing(Action.READ)}
        row = self.story.scene(scene.stage, scene.sheet).measures(Action.READ)
        row = [measure._replace(is_result=measure.symbol in drawn) for measure in row]
        purpose = say(
            "Weight coefficients are the entries of the inverse matrix. The smaller {square} is, the better"
            " {unknown} is determined.",
            square=scene.symbols.weight(scene.sheet, scene.sheet),
            unknown=scene.symbols.meanings[scene.sheet],
        )
        remarks = self._extensions(scene.stage)
        if len(row) > MOST_WEIGHTS and not self.story.selection.full:
            remarks.append(say("Only the square coefficient is drawn here; --full gives each mixed one a page."))
        scales = self._scales(scene, scene.measures(Action.READ)[0])
        further = [*map(scene.measure_as_lettered, scene.doing(Action.CARRY)), *scene.measures(Action.TERM, Action.SUM)]
        check = self._check(scene, row + further)
        return Notes(Instructions(scene, say).weights(), check, scales, remarks, purpose=purpose)
