"""What a kind of problem brings to its document: the picture on the first page, and a fit's page of sums."""

from __future__ import annotations

from collections.abc import Iterator

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base.words import Words

from .fit_page import sums_pages
from .fit_picture import fit_picture
from .furniture import Chapter
from .pictures import Picture, meeting_lines, reduced_sheet
from .sheet_page import SheetPage
from .text import TextColumns


def picture_of(outcome: Outcome, first_sheet: SheetPage, say: Words) -> Picture:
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


def fit_chapters(outcome: Outcome, measure: TextColumns) -> Iterator[Chapter]:
    """`measure` is of one column."""
    if fit := fit_of(outcome.graphical.problem):
        pages = sums_pages(outcome, fit, measure)
        yield pages[0].title, pages
