"""All the pages of an outcome, on a paper that holds them at their true size."""

from __future__ import annotations

import typing
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base import progress
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import Words, abridged, with_ellipsis
from weigel_graphic.drawing.display import Page
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.story.telling import Story

from .by_problem import fit_chapters, picture_of
from .closing import Closing
from .constructions import Constructions
from .elimination import EliminationPages
from .first_page import FirstPage
from .furniture import Binding, Chapter, Planned
from .options import PageOptions
from .sheet_page import SheetPage
from .text import TextColumns

if typing.TYPE_CHECKING:
    from weigel_graphic.survey.result import Place

_MOST_BLANK_NAMED = 6
_OTHER_FIGURES = {"control": Stage(SheetSet.CONTROL, Task.CONTROL), "sums": Stage(SheetSet.LINES, Task.SUMS)}


class Leaf(typing.NamedTuple):
    """A planned page with its entry in the contents."""

    page: Planned
    chapter: str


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
        paper = outcome.settings.papers[0] if options.report else self._constructions.paper()
        self.binding = Binding.of(outcome, paper, self.say)
        self.omissions += self.binding.unset_characters()
        self._before = [] if options.brief else self._chapters_before()
        # The sheets, each of them whole, even where the document parts one onto two pages.
        chapters = [] if options.report else self._constructions.chapters
        self.chapters = [(name, self._fitting(pages)) for name, pages in chapters]

    @cached_property
    def _constructions(self) -> Constructions:
        constructions = Constructions(self.outcome.graphical, self.outcome.settings, self.options)
        self.omissions += constructions.omissions
        return constructions

    @property
    def story(self) -> Story:
        return self._constructions.story

    @property
    def graphical(self) -> Graphical:
        return self.story.graphical

    @property
    def elimination(self) -> EliminationPages:
        return self._constructions.elimination

    def _chapters_before(self) -> list[Chapter]:
        outcome, appendix = self.outcome, self.appendix
        chapters = [
            *(appendix.chapters(self) if appendix and not self.options.report else ()),
            *fit_chapters(outcome, self.columns(1)),
        ]
        if outcome.network:
            from .survey_chapter import survey_chapters

            places = appendix.places(self.say) if appendix else {}
            chapters += survey_chapters(outcome, self.columns(2), self.options, places, self.omissions)
        return chapters

    def columns(self, count: int) -> TextColumns:
        """For pages of text. They need no cutting into tiles, since they can be set on the smaller paper."""
        tile, paper = self.options.tile_paper, self.binding.paper
        return TextColumns(replace(self.binding, paper=tile if tile and not tile.holds(paper) else paper), count)

    @property
    def sheets(self) -> list[SheetPage]:
        return [page for _, pages in self.chapters for page in pages]

    @cached_property
    def leaves(self) -> list[Leaf]:
        leaves = _leaves(self._before)
        if self.options.report:
            return leaves
        sheet = next(self.elimination.pass_pages(1))
        first = FirstPage(self.outcome, self.columns(2), picture_of(self.outcome, sheet, self.say), sheet.scene())
        leaves += self._sheet_leaves()
        if not self.options.brief:
            lists_results = not (first.has_all_results or self.outcome.network)
            closing = Closing(self.outcome, self.elimination, self.columns(2), lists_results)
            leaves += _leaves(closing.chapters())
        # The contents do not change their length with the numbers in them, so a first setting tells the offset.
        opening = first.pages(_contents(leaves, 0), self.omissions)
        opening = first.pages(_contents(leaves, len(opening)), self.omissions)
        return [*_leaves([(self.say("The problem and the answer"), opening)]), *leaves]

    @property
    def planned(self) -> list[Planned]:
        return [leaf.page for leaf in self.leaves]

    def pages(self) -> Iterator[Page]:
        count = len(self.leaves)
        for number, (planned, chapter) in enumerate(self.leaves, 1):
            progress.report(f"drawing page {number} of {count}", number / count)
            page = planned.build(self.binding, number, count)
            page.bookmark = (chapter, *page.bookmark)
            yield page

    def _sheet_leaves(self) -> list[Leaf]:
        leaves, blank, measure = [], [], self.columns(2)
        for name, pages in self.chapters:
            for page in pages:
                if page.scene().is_blank:
                    blank.append(page.caption)
                elif self.options.brief:
                    leaves.append(Leaf(page, name))
                else:
                    leaves += _leaves((name, part.with_check(measure)) for part in page.parts(self.say))
        if blank:
            listed = "; ".join(with_ellipsis(blank, _MOST_BLANK_NAMED))
            self.omissions.append(self.say("Not drawn, because every length would be zero: {list}.", list=listed))
        return leaves

    def _fitting(self, pages: Sequence[SheetPage]) -> list[SheetPage]:
        """Scales are chosen to fit, but very awkward equations have sheets that no scale can tame."""
        for page in pages:
            if not page.layout_on(self.binding.paper):
                self.omissions.append(
                    self.say(
                        "{title} ({subtitle}) is {width} × {height} mm and fits no page; its steps are in the"
                        " output of --protocol.",
                        title=page.title,
                        subtitle=page.subtitle,
                        width=self.say.number(page.bounds.width, 3),
                        height=self.say.number(page.bounds.height, 3),
                    )
                )
        return [page for page in pages if page.layout_on(self.binding.paper)]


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


def _leaves(chapters: Iterable[Chapter]) -> list[Leaf]:
    return [Leaf(page, name) for name, pages in chapters for page in pages]


def _contents(leaves: Sequence[Leaf], before: int) -> list[tuple[str, str]]:
    numbers: dict[str, list[int]] = {}
    for number, leaf in enumerate(leaves, before + 1):
        numbers.setdefault(leaf.chapter, []).append(number)
    return [(name, f"{each[0]}–{each[-1]}" if len(each) > 1 else str(each[0])) for name, each in numbers.items()]
