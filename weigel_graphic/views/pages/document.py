"""All the pages of an outcome, on a paper that holds them at their true size."""

from __future__ import annotations

import typing
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base import progress
from weigel_graphic.base.words import Words
from weigel_graphic.drawing.display import Page
from weigel_graphic.examples import title_in
from weigel_graphic.views.report.remarks import instrument_of, kind_of

from .by_problem import answer_of, own_chapters, picture_of
from .choosing import drawing_named, page_of
from .closing import Closing
from .constructions import Constructions
from .first_page import FirstPage
from .furniture import Binding
from .options import PageOptions
from .pagination import Leaf, Planned, paired, parted
from .sheet_page import SheetPage
from .text import TextColumns

if typing.TYPE_CHECKING:
    from weigel_graphic.survey.result import Place

Chapter = tuple[str, Sequence[Planned]]
# Two unknowns have at most this many pages for their passes, weights, control and sums, and a function's weight.
_PAGES_FOR_TWO, _MOST_SAVED = 6, 4
# Past this many unknowns, few sheets are slight enough to share a page.
_LARGEST_PAIRED = 12


class Appendix(typing.Protocol):
    """What a demonstration adds to the document."""

    def chapters(self, document: Document) -> Sequence[Chapter]:
        """To follow the first page."""

    def places(self, say: Words) -> Mapping[str, Place]:
        """Other solutions to show in the error figure."""


class Document:
    def __init__(self, outcome: Outcome, options: PageOptions, appendix: Appendix | None = None) -> None:
        self.outcome, self.options, self.appendix, self.say = outcome, options, appendix, Words(options.lang)
        constructions = Constructions(outcome.graphical, outcome.settings, options)
        self.graphical, self.elimination = constructions.graphical, constructions.elimination
        self.story = constructions.story
        # What was not drawn, and how to get it.
        self.omissions = constructions.omissions
        paper = constructions.paper()
        title = title_in(outcome.title, options.lang) or _untitled(outcome, self.say)
        self.binding = Binding(paper, self.say, title, instrument_of(outcome.settings, self.say))
        own = [] if options.brief else list(own_chapters(self))
        self._own_page_count = sum(len(pages) for _, pages in own)
        before = [*appendix.chapters(self), *own] if appendix and not options.brief else own
        self._before = [(name, pages) for name, pages in before if pages]
        # The sheets, each of them whole and by itself, however they are shared out among the pages.
        self.chapters = [(name, self._fitting(pages)) for name, pages in constructions.chapters]

    @property
    def is_compact(self) -> bool:
        """To keep two unknowns within 8 pages, a survey's figures stand in the columns of the text."""
        return self.graphical.system.size <= 2 and not (self.appendix or self.options.full)

    def columns(self, count: int) -> TextColumns:
        """For pages of text. They need no cutting into tiles, since they can be set on the smaller paper."""
        tile, paper = self.options.tile_paper, self.binding.paper
        return TextColumns(replace(self.binding, paper=tile if tile and not tile.holds(paper) else paper), count)

    @property
    def sheets(self) -> list[SheetPage]:
        return [page for _, pages in self.chapters for page in pages]

    @cached_property
    def leaves(self) -> list[Leaf]:
        scene = next(self.elimination.pass_pages(1)).scene()
        first = FirstPage(answer_of(self), self.columns(2), picture_of(self), scene)
        leaves = [*_leaves(self._before), *self._sheet_leaves()]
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
        for number, (planned, chapters) in enumerate(self.leaves, 1):
            progress.report(f"drawing page {number} of {count}", number / count)
            page = planned.build(self.binding, number, count)
            page.bookmark = (chapters[0], *page.bookmark)
            yield page

    def _sheet_leaves(self) -> list[Leaf]:
        leaves, size = _leaves(self.chapters), self.graphical.system.size
        if self.options.brief:
            return leaves
        if size <= _LARGEST_PAIRED:
            # A fit's table of products, or a survey's short report, takes one of the pages.
            count = len(leaves) + 1 if self._own_page_count == 1 else len(leaves)
            # Sheets that were asked for on top of the usual ones are not squeezed.
            excess = max(count - _PAGES_FOR_TWO, 0)
            squeezed = size <= 2 and excess <= _MOST_SAVED and not self.options.full and self.options.draw_passes <= 2
            leaves = paired(leaves, self.binding, excess if squeezed else 0)
        return list(parted(leaves, self.binding))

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
    stage, sheet = drawing_named(name, outcome.graphical.construction.symbols)
    document = Document(outcome, replace(options, sheets=str(sheet + 1), draw_passes=stage.number))
    page = page_of(name, stage, sheet, document.sheets)
    return page.cropped(document.binding) if cropped else page.build(document.binding, 1, 1)


def _untitled(outcome: Outcome, say: Words) -> str:
    if outcome.network and outcome.network.input_name:
        return say("Survey network: {name}", name=outcome.network.input_name)
    return kind_of(outcome.graphical.problem, say)


def _leaves(chapters: Iterable[Chapter]) -> list[Leaf]:
    return [Leaf(page, (name,)) for name, pages in chapters for page in pages]


def _contents(leaves: Sequence[Leaf], before: int) -> list[tuple[str, str]]:
    numbers: dict[str, list[int]] = {}
    for number, leaf in enumerate(leaves, before + 1):
        for name in dict.fromkeys(leaf.chapters):
            numbers.setdefault(name, []).append(number)
    return [(name, f"{each[0]}–{each[-1]}" if len(each) > 1 else str(each[0])) for name, each in numbers.items()]
