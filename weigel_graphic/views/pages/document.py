"""All the pages of an outcome, on a paper that holds them at their true size."""

from __future__ import annotations

import typing
from collections.abc import Iterator, Mapping, Sequence

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base import progress
from weigel_graphic.base.words import Words
from weigel_graphic.drawing.display import Page
from weigel_graphic.views.report.remarks import instrument_of, kind_of

from .constructions import Constructions
from .furniture import Binding
from .options import PageOptions
from .sheet_page import SheetPage
from .summary import closing_pages, first_pages

if typing.TYPE_CHECKING:
    from weigel_graphic.survey.result import Place


class Planned(typing.Protocol):
    """A page that has its place in the document and is drawn only when its turn comes."""

    def build(self, binding: Binding, number: int, count: int) -> Page: ...


Chapter = tuple[str, Sequence[Planned]]


class Annex(typing.Protocol):
    """What a demonstration adds to the document."""

    def chapters(self, document: Document) -> Sequence[Chapter]:
        """To follow the first page."""

    def places(self, say: Words) -> Mapping[str, Place]:
        """Other solutions to show in the error figure."""


class Document:
    def __init__(self, outcome: Outcome, options: PageOptions, annex: Annex | None = None) -> None:
        self.outcome, self.options, self.annex, self.say = outcome, options, annex, Words(options.lang)
        constructions = Constructions(outcome.graphical, outcome.settings, options)
        self.graphical, self.elimination = constructions.graphical, constructions.elimination
        self.story = constructions.story
        # What was not drawn, and how to get it.
        self.omissions = constructions.omissions
        paper = constructions.paper()
        title = outcome.title or kind_of(self.graphical.problem, self.say)
        self.binding = Binding(paper, self.say, title, instrument_of(outcome.settings, self.say))
        self.chapters: list[Chapter] = [
            *(annex.chapters(self) if annex else ()),
            *self._plans(),
            *((name, self._fitting(pages)) for name, pages in constructions.chapters),
            *closing_pages(outcome, self.elimination, self.binding),
        ]
        self.chapters = [(name, pages) for name, pages in self.chapters if pages]

    @property
    def planned(self) -> list[Planned]:
        # The contents do not change their length with the numbers in them, so a first setting tells the offset.
        opening = first_pages(self.outcome, self.binding, self._contents(0), self.omissions)
        opening = first_pages(self.outcome, self.binding, self._contents(len(opening)), self.omissions)
        return [*opening, *(page for _, pages in self.chapters for page in pages)]

    def pages(self) -> Iterator[Page]:
        planned = self.planned
        for number, page in enumerate(planned, 1):
            progress.report(f"drawing page {number} of {len(planned)}", number / len(planned))
            yield page.build(self.binding, number, len(planned))

    def _contents(self, before: int) -> list[tuple[str, str]]:
        rows = []
        for name, pages in self.chapters:
            rows.append((name, f"{before + 1}–{before + len(pages)}" if len(pages) > 1 else str(before + 1)))
            before += len(pages)
        return rows

    def _plans(self) -> Iterator[Chapter]:
        ours, theirs = self.outcome.network, self.outcome.numeric_network
        if ours is None or theirs is None:
            return
        from .network_plan import ErrorFigurePage, PlanPage

        if len(set((plan := PlanPage(ours)).places.values())) > 1:
            yield self.say("Plan"), [plan]
        else:
            self.omissions.append(self.say("There is no plan, because the points have no plane coordinates."))
        if ours.error_figure and ours.error_figure.lines:
            yield (
                self.say("Error figure"),
                [ErrorFigurePage(ours, theirs, self.annex.places(self.say) if self.annex else {})],
            )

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
