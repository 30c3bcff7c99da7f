"""All the pages of an outcome, on a paper that holds them at their true size."""

from __future__ import annotations

import typing
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base import progress
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import Words, abridged, with_ellipsis
from weigel_graphic.drawing.display import Page
from weigel_graphic.geometry.step import SheetSet, Stage, Task

from .closing import Closing
from .constructions import Constructions
from .first_page import FirstPage
from .fit_page import sums_pages
from .fit_picture import fit_picture
from .furniture import Binding, Chapter, Planned
from .options import PageOptions
from .pictures import Picture, meeting_lines, reduced_sheet
from .sheet_page import SheetPage
from .text import TextColumns

if typing.TYPE_CHECKING:
    from weigel_graphic.survey.result import Place

_MOST_BLANK_NAMED = 6
_OTHER_FIGURES = {"control": Stage(SheetSet.CONTROL, Task.CONTROL), "sums": Stage(SheetSet.LINES, Task.SUMS)}


class Appendix(typing.Protocol):
    """What a demonstration adds to the document."""

    def chapters(self, document: Document) -> Sequence[Chapter]:
        """To follow the first page."""

    def places(self, say: Words) -> Mapping[str, Place]:
        """Other solutions to show in the error figure."""


class Document:
    def __init__(self, outcome: Outcome, options: PageOptions, appendix: Appendix | None = None) -> None:
        self.outcome, self.options, self.appendix, self.say = outcome, options, appendix, Words(options.lang)
        if options.report and not outcome.network:
            raise InputError("--report is for survey networks, and this problem is none")
        # What was not drawn, and how to get it.
        self.omissions: list[str] = []
        # The sheets, each of them whole, even where the document parts one onto several pages.
        self.chapters: list[tuple[str, list[SheetPage]]] = []
        paper = outcome.settings.papers[0]
        # A report has no sheets, and so no story either.
        if not options.report:
            constructions = Constructions(outcome.graphical, outcome.settings, options)
            self.story, self.graphical = constructions.story, constructions.graphical
            self.elimination, paper = constructions.elimination, constructions.paper()
            self.chapters, self.omissions = constructions.chapters_on(paper), constructions.omissions
        self.binding = Binding.of(outcome, paper, self.say)
        self.omissions += self.binding.unset_characters()
        self._before = [] if options.brief else list(self._chapters_before())

    def _chapters_before(self) -> Iterator[Chapter]:
        outcome, appendix = self.outcome, self.appendix
        if appendix and not self.options.report:
            yield from appendix.chapters(self)
        if fit := fit_of(outcome.graphical.problem):
            pages = sums_pages(outcome, fit, self.columns(1))
            yield pages[0].title, pages
        if outcome.network:
            from .survey_chapter import survey_chapters

            places = appendix.places(self.say) if appendix else {}
            yield from survey_chapters(outcome, self.columns(2), self.options, places, self.omissions)

    def columns(self, count: int) -> TextColumns:
        """For pages of text. They need no cutting into tiles, since they can be set on the smaller paper."""
        tile, paper = self.options.tile_paper, self.binding.paper
        return TextColumns(replace(self.binding, paper=tile if tile and not tile.holds(paper) else paper), count)

    @property
    def sheets(self) -> list[SheetPage]:
        return [page for _, pages in self.chapters for page in pages]

    @cached_property
    def contents(self) -> list[Chapter]:
        if self.options.report:
            return self._before
        sheet, measure = next(self.elimination.pass_pages(1)), self.columns(2)
        first = FirstPage(self.outcome, measure, picture_of(self.outcome, sheet, self.say), sheet.scene())
        chapters = [*self._before, *self._sheet_chapters()]
        if not self.options.brief:
            lists_results = not (first.has_all_results or self.outcome.network)
            chapters += Closing(self.outcome, self.story, measure, lists_results).chapters()
        # The contents do not change their length with the numbers in them, so a first setting tells the offset.
        opening = first.pages(_page_numbers(chapters, 0), self.omissions)
        opening = first.pages(_page_numbers(chapters, len(opening)), self.omissions)
        return [(self.say("The problem and the answer"), opening), *chapters]

    @property
    def planned(self) -> list[Planned]:
        return [page for _, pages in self.contents for page in pages]

    def pages(self) -> Iterator[Page]:
        in_order = [(name, page) for name, pages in self.contents for page in pages]
        for number, (chapter, planned) in enumerate(in_order, 1):
            progress.report(f"drawing page {number} of {len(in_order)}", number / len(in_order))
            page = planned.build(self.binding, number, len(in_order))
            page.bookmark = (chapter, *page.bookmark)
            yield page

    def _sheet_chapters(self) -> Iterator[Chapter]:
        blank, measure = [], self.columns(2)
        for name, sheets in self.chapters:
            pages: list[Planned] = []
            for sheet in sheets:
                if sheet.scene().is_blank:
                    blank.append(sheet.caption)
                elif self.options.brief:
                    pages.append(sheet)
                else:
                    pages += [page for part in sheet.parts(self.say) for page in part.with_check(measure)]
            yield name, pages
        if blank:
            listed = "; ".join(with_ellipsis(blank, _MOST_BLANK_NAMED))
            self.omissions.append(self.say("Not drawn, because every length would be zero: {list}.", list=listed))


def picture_of(outcome: Outcome, first_sheet: SheetPage, say: Words) -> Picture:
    """For the first page."""
    graphical = outcome.graphical
    if outcome.network:
        from .network_plan import PlanPage

        if (plan := PlanPage(outcome.network)).has_extent:
            return plan.picture(say)
    if fit := fit_of(graphical.problem):
        return fit_picture(graphical, fit, say, outcome.curve)
    if graphical.system.size == 2 and not outcome.network and (lines := meeting_lines(graphical, say)):
        return lines
    return reduced_sheet(first_sheet, say)


def single_drawing(outcome: Outcome, options: PageOptions, name: str, cropped: bool) -> Page:
    """Whole and by itself, however the document would set it."""
    stage, sheet = _drawing_named(name, outcome.graphical)
    document = Document(outcome, replace(options, sheets=str(sheet + 1), draw_passes=stage.number))
    page = next((each for each in document.sheets if (each.stage, each.sheet) == (stage, sheet)), None)
    if page is None:
        raise InputError(f"this adjustment has no drawing {name!r}: that work was not needed, or it fits no page")
    return page.cropped(document.binding) if cropped else page.build(document.binding, 1, 1)


def _drawing_named(name: str, graphical: Graphical) -> tuple[Stage, int]:
    """A sheet goes by its letter, its number or its unknown. After a colon may come a pass, or the word weights."""
    sheet, _, work = (part.strip() for part in name.partition(":"))
    if sheet in _OTHER_FIGURES and not work:
        return _OTHER_FIGURES[sheet], 0
    symbols, arrangement = graphical.construction.symbols, graphical.construction.arrangement
    each = range(arrangement.size)
    sheets = {} if arrangement.changes else {graphical.system.names[arrangement.unknowns[at]]: at for at in each}
    sheets |= {symbols.meanings[at]: at for at in each}
    sheets |= {key: at for at in each for key in (str(at + 1), symbols.letter(at), symbols.sheet(at))}
    is_pass = work.isdecimal() and len(work) < 4 and int(work) > 0
    if sheet not in sheets or not (is_pass or work in ("", "weights")):
        raise InputError(
            f"there is no drawing {name!r}. Name a sheet ({abridged(map(symbols.letter, each))}), perhaps with a pass"
            f" or its weights ({symbols.letter(0)}:2, {symbols.letter(0)}:weights), or control, or sums"
        )
    stage = Stage(SheetSet.MAIN, Task.WEIGHTS) if work == "weights" else Stage(SheetSet.MAIN, Task.PASS, int(work or 1))
    return stage, sheets[sheet]


def _page_numbers(chapters: Iterable[Chapter], before: int) -> list[tuple[str, str]]:
    rows = []
    for name, pages in chapters:
        if pages:
            rows.append((name, f"{before + 1}–{before + len(pages)}" if len(pages) > 1 else str(before + 1)))
        before += len(pages)
    return rows
