"""The story of one adjustment: any sheet of any stage as a scene."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property, lru_cache, partial
from itertools import product

import numpy as np

from weigel_graphic.adjustment.gauss import GaussTable
from weigel_graphic.adjustment.graphical import Graphical, solve_graphically
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.protocol import Protocol
from weigel_graphic.geometry.roles import FRAME_ROLES, Role
from weigel_graphic.geometry.step import ABSOLUTE, SheetSet, Stage, Step, Task
from weigel_graphic.method import square_sum
from weigel_graphic.method.lettering import ENGLISH, Symbols
from weigel_graphic.method.line_sums import LineSums
from weigel_graphic.method.procedure import Construction
from weigel_graphic.method.settings import Settings
from weigel_graphic.method.sums import sum_name

from . import twins
from .own_terms import OwnTerms
from .scene import Scene, Twin
from .selection import Selection
from .twins import Elimination

_ON_COEFFICIENT_LINES = (Task.PASS, Task.WEIGHTS, Task.FUNCTION)
# A scene is needed to plan its page and again to draw it. Keeping all would let memory grow with the pages.
_KEPT_SCENES = 48


class Story:
    """Draws the same construction again, slip for slip, this time with the steps noted that will be shown."""

    def __init__(self, solved: Graphical, settings: Settings, selection: Selection, say: Words = ENGLISH) -> None:
        self.selection, self.say = selection, say
        self.protocol = Protocol(selection.wanted(solved.construction.sheets), selection.shows)
        self.graphical = solve_graphically(
            solved.problem, settings, self.protocol, say=say, band=solved.construction.band
        )
        self._recent_scene = lru_cache(_KEPT_SCENES)(self._scene)
        self.terms, self.elimination = cache(self._terms), cache(self._elimination)
        self._gauss_table = cache(self._table)

    def construction(self, figure: SheetSet = SheetSet.MAIN) -> Construction:
        if figure is SheetSet.APPROXIMATE and self.graphical.approximation:
            return self.graphical.approximation.construction
        return self.graphical.construction

    def line_sums(self, figure: SheetSet) -> LineSums:
        if figure is SheetSet.LINES_FOR_SUMS and self.graphical.sums:
            return self.graphical.sums.line_sums
        return self.graphical.construction.line_sums

    def _terms(self, figure: SheetSet = SheetSet.MAIN) -> OwnTerms:
        sums, construction = self.graphical.sums, self.construction(figure)
        in_sums: dict[str, Fraction] = {}
        if sums and figure in (SheetSet.OBSERVATIONS, SheetSet.LINES_FOR_SUMS):
            factors = sums.factors.fractions()
            terms = OwnTerms(factors, factors)
            for row, column in product(range(len(factors)), repeat=2):
                in_sums[sum_name(sums.symbols, row, column)] = factors[row] * factors[column]
        else:
            terms = OwnTerms.of(construction.arrangement)
            if construction.control:
                in_sums = {"−" + name: 1 / terms.columns[at] for at, name in enumerate(construction.symbols.unknowns)}
        return replace(terms, lines=[in_sums.get(line.name, Fraction(1)) for line in self.line_sums(figure).lines])

    def bounds(self, stage: Stage, sheet: int) -> Box:
        return self.protocol.bounds([stage, replace(stage, task=Task.COEFFICIENTS, number=1)], sheet)

    def scene(self, stage: Stage, sheet: int, sides: Collection[int] | None = None) -> Scene:
        """The first pass includes the coefficient lines. `sides` chooses among a stage's absolute columns."""
        return self._recent_scene(stage, sheet, None if sides is None else tuple(sides))

    def _scene(self, stage: Stage, sheet: int, sides: tuple[int, ...] | None) -> Scene:
        earlier = list(self.protocol.steps([Stage(stage.figure, Task.COEFFICIENTS)], sheet))
        steps = [
            self._named(step)
            for step in self.protocol.steps([stage], sheet)
            if sides is None or step.side in (*sides, ABSOLUTE) or step.role in FRAME_ROLES
        ]
        if stage == Stage(stage.figure, Task.PASS, 1):
            steps, earlier = earlier + steps, []
        symbols, terms = self._symbols(stage.figure), self.terms(stage.figure)
        return Scene(stage, sheet, symbols, steps, earlier, self.protocol.step, self._twin(stage, sheet), terms=terms)

    def whole_sheets(self) -> list[Scene]:
        """Each sheet with the work of all its stages, for showing it in one figure. They have no numeric twin."""
        sheets = dict.fromkeys((step.stage.figure, step.sheet) for step in self.protocol.steps())
        scenes = []
        for figure, sheet in sheets:
            stages = [stage for stage in self.protocol.stages() if stage.figure is figure]
            steps = list(map(self._named, self.protocol.steps(stages, sheet)))
            symbols = self._symbols(figure)
            scenes.append(Scene(stages[0], sheet, symbols, steps, (), self.protocol.step, terms=self.terms(figure)))
        return scenes

    def _symbols(self, figure: SheetSet) -> Symbols:
        """Where approximate values were drawn first, the first pass counts from them."""
        construction, start = self.construction(figure), self.graphical.start
        if figure is not SheetSet.MAIN or not self.graphical.approximation or construction.arrangement.changes:
            return construction.symbols
        if substitution := self.graphical.system.substitution:
            start = substitution.to_reduced @ start
        return replace(construction.symbols, origins=start[construction.arrangement.unknowns].fractions())

    def _named(self, step: Step) -> Step:
        """A line bears the name of its sum only if it holds all of it."""
        if step.stage.task is not Task.SUMS or step.role not in (Role.PART, Role.SUM, Role.READING):
            return step
        lines = self.line_sums(step.stage.figure).lines
        line, name = lines[step.row], step.name
        if line.start is None:
            neighbours = lines[max(step.row - 1, 0) : step.row + 2]
            if name and sum(each.name == line.name for each in neighbours) > 1:
                name = self.say("part of {name}", name=name)
        elif step.role is not Role.PART:
            name = name if line.is_whole else self.say("drawn part")
        elif not line.is_whole or self.construction().pvv_pass != 1:
            name = self.say("laid off")
        return replace(step, name=name)

    def _table(self, figure: SheetSet) -> GaussTable:
        return GaussTable(self.terms(figure).coefficients(self.construction(figure).arrangement.matrix))

    def _elimination(self, stage: Stage, side: int = 0) -> Elimination:
        """By arithmetic, for the absolute column that the stage laid off."""
        construction, terms = self.construction(stage.figure), self.terms(stage.figure)
        if stage.task is Task.FUNCTION:
            function = list(self.graphical.system.functions.values())[stage.number - 1]
            absolute = terms.absolute(construction.arrangement.left @ function).floats()
        elif stage == Stage(stage.figure, Task.WEIGHTS, 1):
            absolute = -np.eye(1, construction.arrangement.size, side)[0]
        else:
            refinement = construction.weights if stage.task is Task.WEIGHTS else construction.unknowns
            laid = refinement.passes[stage.number - 1].laid if refinement else None
            assert laid is not None
            absolute = laid[:, side, 0] / np.array(terms.rows, dtype=float)
            if stage.task is Task.WEIGHTS:
                absolute *= float(terms.rows[side])
        return Elimination(self._gauss_table(stage.figure), absolute)

    @cached_property
    def formed_sums(self) -> dict[str, float]:
        """[paa], [pab], … by arithmetic."""
        sums = self.graphical.sums
        assert sums
        table = sums.table.floats() / sums.factors.floats()
        products = table.T @ (table * sums.weights[:, None])
        return {sum_name(sums.symbols, *cell): float(value) for cell, value in np.ndenumerate(products)}

    @cached_property
    def _closing_sums(self) -> dict[str, float]:
        first, unknowns = self.elimination(Stage(SheetSet.MAIN, Task.PASS)), self.construction().symbols.unknowns
        sums = {"−" + name: -value for name, value in zip(unknowns, first.unknowns.tolist(), strict=True)}
        squared = self.elimination(Stage(SheetSet.MAIN, Task.PASS, self.construction().pvv_pass or 1))
        sums[square_sum.NAME] = float(-squared.absolute @ squared.unknowns)
        for number, name in enumerate(self.graphical.system.functions, 1):
            function = self.elimination(Stage(SheetSet.MAIN, Task.FUNCTION, number))
            sums[f"1/P {name}"] = float(-function.absolute @ function.unknowns)
        return sums

    def _twin(self, stage: Stage, sheet: int) -> Twin:
        if stage.task in _ON_COEFFICIENT_LINES:
            return lambda step: self.elimination(stage, step.side).value(step)
        if stage.task is Task.CONTROL:
            weights = partial(self.elimination, Stage(SheetSet.MAIN, Task.WEIGHTS))
            return twins.of_control(self.terms().absolute(self.construction().absolute).floats(), weights)
        if stage.task is Task.PRODUCTS and self.graphical.sums:
            return twins.of_observation(self.graphical.sums, sheet)
        formed = stage.figure is SheetSet.LINES_FOR_SUMS
        return twins.of_lines(self.line_sums(stage.figure), self.formed_sums if formed else self._closing_sums)
