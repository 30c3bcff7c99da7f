"""A worksheet and its solution, as two sets of pages."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from weigel_graphic.base.words import Words
from weigel_graphic.drawing.display import Page
from weigel_graphic.examples import title_in
from weigel_graphic.views.pages.furniture import Binding
from weigel_graphic.views.pages.text import TextColumns, TextPage
from weigel_graphic.views.report.remarks import kind_of

from .answers import answer_pages
from .command_line import check_command
from .exercise import Exercise
from .forms import LargeColumns
from .practice_sheets import HandSheet
from .primer import primer_pages
from .readings_form import ReadingsForm
from .recipe import Section, sections
from .step_pages import StepPages
from .task_page import TaskPage


@dataclass(frozen=True)
class Booklet:
    """`source` is the file as a student would name it, and the options that say how it is read."""

    exercise: Exercise
    say: Words
    source: Sequence[str]

    @property
    def title(self) -> str:
        problem = self.exercise.problem
        return title_in(problem.title, self.say.language) or kind_of(problem, self.say)

    @cached_property
    def _columns(self) -> TextColumns:
        return LargeColumns(Binding(self.exercise.layout.paper, self.say, self.title, ""), 2)

    @cached_property
    def _sections(self) -> list[Section]:
        return sections(self.exercise, self.say)

    @cached_property
    def worksheet(self) -> list[Page]:
        exercise, columns = self.exercise, self._columns
        subtitle = self.say("pass {number}", number=exercise.number)
        readings = ReadingsForm(exercise, columns, check_command(exercise, self.source)).rows()
        planned: list[TextPage | HandSheet] = [
            *TaskPage(exercise, columns).pages(subtitle, readings),
            *primer_pages(columns, subtitle),
        ]
        steps = StepPages(exercise, self._sections, columns.binding).by_sheet()
        for own, sheet in zip(steps, self._sheets(solved=False), strict=True):
            planned += [*own, sheet]
        return self._built(planned)

    @cached_property
    def solution(self) -> list[Page]:
        return self._built([*answer_pages(self.exercise, self._sections, self._columns), *self._sheets(solved=True)])

    def _sheets(self, solved: bool) -> list[HandSheet]:
        return [HandSheet(self.exercise, at, solved, self._numbers(at)) for at in range(self.exercise.system.size)]

    def _built(self, planned: Sequence[TextPage | HandSheet]) -> list[Page]:
        return [page.build(self._columns.binding, number, len(planned)) for number, page in enumerate(planned, 1)]

    def _numbers(self, sheet: int) -> str:
        spans = [
            (each.start, each.start + len(each.instructions) - 1) for each in self._sections if each.sheet == sheet
        ]
        return ", ".join(f"{first}–{last}" if last > first else str(first) for first, last in spans)
