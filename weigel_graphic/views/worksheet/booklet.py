"""A worksheet and its solution, as two sets of pages."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from weigel_graphic.base.words import Words
from weigel_graphic.drawing.display import Page
from weigel_graphic.views.pages.furniture import Binding
from weigel_graphic.views.pages.text import TextColumns, TextPage
from weigel_graphic.views.report.remarks import kind_of

from .answers import answer_pages
from .command_line import check_command
from .exercise import Exercise
from .forms import LargeColumns
from .handout import Handout
from .practice_sheets import HandSheet
from .recipe import Section, sections


@dataclass(frozen=True)
class Booklet:
    """`source` is the file as a student would name it, and the options that say how it is read."""

    exercise: Exercise
    say: Words
    source: Sequence[str]

    @property
    def title(self) -> str:
        return self.exercise.problem.title or kind_of(self.exercise.problem, self.say)

    @cached_property
    def _columns(self) -> TextColumns:
        return LargeColumns(Binding(self.exercise.layout.paper, self.say, self.title, ""), 2)

    @cached_property
    def _sections(self) -> list[Section]:
        return sections(self.exercise, self.say)

    @cached_property
    def worksheet(self) -> list[Page]:
        handout = Handout(self.exercise, self._sections, self._columns, check_command(self.exercise, self.source))
        return self._with_sheets(handout.pages(), solved=False)

    @cached_property
    def solution(self) -> list[Page]:
        return self._with_sheets(answer_pages(self.exercise, self._sections, self._columns), solved=True)

    def _with_sheets(self, texts: Sequence[TextPage], solved: bool) -> list[Page]:
        sheets = [HandSheet(self.exercise, at, solved, self._numbers(at)) for at in range(self.exercise.system.size)]
        planned: list[TextPage | HandSheet] = [*texts, *sheets]
        return [page.build(self._columns.binding, number, len(planned)) for number, page in enumerate(planned, 1)]

    def _numbers(self, sheet: int) -> str:
        spans = [
            (each.start, each.start + len(each.instructions) - 1) for each in self._sections if each.sheet == sheet
        ]
        return ", ".join(f"{first}–{last}" if last > first else str(first) for first, last in spans)
