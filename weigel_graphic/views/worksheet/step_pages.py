"""For each sheet, the page that faces it: its marks, and its steps on the way out and on the way back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.story.moves import Action
from weigel_graphic.views.pages.furniture import Binding
from weigel_graphic.views.pages.signs_and_scales import unit_lengths
from weigel_graphic.views.pages.text import TextColumns, TextPage

from . import forms
from .exercise import Exercise
from .practice_sheets import places
from .recipe import Section

# The type is the first of these at which every sheet's steps fill one page.
_ENLARGEMENTS = (1.45, 1.3, 1.2, 1.08, 1.0, 0.92)


@dataclass(frozen=True)
class StepPages:
    exercise: Exercise
    sections: Sequence[Section]
    binding: Binding

    def by_sheet(self) -> list[list[TextPage]]:
        for enlargement in _ENLARGEMENTS:
            columns = forms.LargeColumns(self.binding, 2, enlargement)
            pages = [self._facing(sheet, columns) for sheet in range(self.exercise.system.size)]
            if all(len(own) == 1 for own in pages):
                break
        return pages

    def _facing(self, sheet: int, columns: TextColumns) -> list[TextPage]:
        """The way back has the second column to itself, if each way fits one."""
        say = self.binding.say
        ways = [self._steps(at, columns) for at, section in enumerate(self.sections) if section.sheet == sheet]
        first, *others = ways
        ways = [self._marks(sheet, columns) + first, *others]
        if any(blocks.height_of(way) > columns.height for way in ways):
            ways = [[row for way in ways for row in way]]
        title = say("Steps for sheet {sheet}", sheet=self.exercise.symbols.sheet(sheet))
        subtitle = say("pass {number} · lay this page beside the sheet", number=self.exercise.number)
        return columns.pages(title, subtitle, *ways)

    def _marks(self, sheet: int, columns: TextColumns) -> list[Strip]:
        say, scene = self.binding.say, self.exercise.scenes[sheet]
        marks = places(self.exercise, (move.result for move in scene.doing(Action.LAY_OFF)), say)
        texts = [say("Printed already, in mm to the right of {A}: {marks}", marks=marks, **scene.letters)]
        if self.exercise.is_rescaled:
            texts.append(say("Their scales: {scales}", scales=unit_lengths(scene.measures(Action.LAY_OFF), say)))
        if feet := places(self.exercise, (move.result for move in scene.done_earlier(Action.DIVIDE)), say):
            texts.append(say("The grey parallels, in mm above {O}: {feet}", feet=feet, **scene.letters))
        return columns.rows(texts, style.SOFT)

    def _steps(self, at: int, columns: TextColumns) -> list[Strip]:
        say, section = self.binding.say, self.sections[at]
        rows = columns.heading(section.heading)
        for number, instruction in enumerate(section.instructions, section.start):
            rows += forms.step(number, instruction.text, columns.font, columns.room)
        if at + 1 < len(self.sections):
            following = self.sections[at + 1]
            sheet = self.exercise.symbols.sheet(following.sheet)
            onwards = say("Go on with step {number}, on sheet {sheet}.", number=following.start, sheet=sheet)
        else:
            onwards = say("Now finish the table “Your readings”.")
        pointer = blocks.paragraph(onwards, columns.font.bold, columns.room, colour=style.BLUE)
        return [*rows[:-1], *forms.together([rows[-1], *blocks.gap(0.3 * columns.font.size), *pointer[:-1]])]
