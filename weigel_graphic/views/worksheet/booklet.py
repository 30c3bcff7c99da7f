"""A worksheet and its solution, as two sets of pages."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Item, Layer, Page, Stroke
from weigel_graphic.drawing.typeset import set_text, shortened
from weigel_graphic.examples import title_in
from weigel_graphic.geometry.paper import Paper
from weigel_graphic.views.pages.furniture import Binding
from weigel_graphic.views.pages.text import TextColumns, TextPage
from weigel_graphic.views.pages.tiles import tiled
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

_MOST_LETTERED_IN_A_CLASS = 3
# In millimetres.
_NAME_ROOM = 70.0


@dataclass(frozen=True)
class Booklet:
    exercise: Exercise
    say: Words
    # The file as a student would name it, and the options that say how it is read. A class's variant needs none.
    source: Sequence[str] = ()
    variant: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "exercise", self.exercise.spoken(self.say))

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
        form = ReadingsForm(exercise, columns)
        checking = form.by_page(self.variant) if self.variant else form.by_command(check_command(exercise, self.source))
        readings = form.rows() + checking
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

    def for_a_stack(self, solved: bool, tile: Paper | None) -> list[Page]:
        """To be printed with other variants. Even a printer that uses both sides starts the next on a fresh sheet."""
        pages = self.solution if solved else self.worksheet
        if tile and not tile.holds(self.exercise.layout.paper):
            pages = [self._headed(each) for each in tiled(pages, tile, self.say)]
        if len(pages) % 2:
            paper, title = pages[-1].paper, self.say("For your notes")
            heading = set_text(paper.body.left, paper.body.top, title, style.TITLE_TYPE.times(paper.zoom), style.GREY)
            pages = [*pages, self._headed(Page(paper, title, [heading]))]
        return [replace(page, bookmark=(self.say("Variant {number}", number=self.variant),)) for page in pages]

    def _headed(self, page: Page) -> Page:
        """Above its heading, every page says what it belongs to, and has a line for a name."""
        say, paper, zoom = self.say, page.paper, page.paper.zoom
        font, body = style.BODY_TYPE.times(zoom), paper.body
        is_tile = paper != self.exercise.layout.paper
        base, line = paper.height - (5.0 if is_tile else 7.5) * zoom, body.right - _NAME_ROOM * zoom
        variant = say("Variant {number}", number=self.variant) if self.variant else ""
        name, large = set_text(line - 1.5, base, say("Name"), font, style.SOFT, 1.0), font.times(1.25).bold
        number = set_text(name.x - 6 * zoom, base, variant, large, style.INK, 1.0)
        title = set_text(body.left, base, shortened(self.title, font, number.x - body.left - 5), font, style.SOFT)
        rule = Stroke([[(line, base - 0.4), (body.right, base - 0.4)]], style.HAIRLINE)
        items: list[Item] = [title, name, rule, *[number] * bool(variant)]
        if is_tile:
            items = [item._replace(layer=Layer.MARGIN) for item in items]
        return replace(page, items=[*page.items, *items])

    def _sheets(self, solved: bool) -> list[HandSheet]:
        size = self.exercise.system.size
        is_sparing = solved and self.variant is not None and size > _MOST_LETTERED_IN_A_CLASS
        return [HandSheet(self.exercise, at, solved, self._numbers(at), is_sparing) for at in range(size)]

    def _built(self, planned: Sequence[TextPage | HandSheet]) -> list[Page]:
        binding = self._columns.binding
        return [self._headed(page.build(binding, number, len(planned))) for number, page in enumerate(planned, 1)]

    def _numbers(self, sheet: int) -> str:
        spans = [
            (each.start, each.start + len(each.instructions) - 1) for each in self._sections if each.sheet == sheet
        ]
        return ", ".join(f"{first}–{last}" if last > first else str(first) for first, last in spans)
