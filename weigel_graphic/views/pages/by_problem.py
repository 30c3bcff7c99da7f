"""What a kind of problem brings to its document: the picture on the first page, and chapters before the sheets."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base.words import Words

from .fit_page import sums_pages
from .fit_picture import fit_picture
from .furniture import Chapter
from .options import PageOptions
from .pictures import Picture, meeting_lines, reduced_sheet
from .sheet_page import SheetPage
from .text import TextColumns

if TYPE_CHECKING:
    from weigel_graphic.survey.result import Place


def picture_of(outcome: Outcome, first_sheet: SheetPage, say: Words) -> Picture:
    graphical = outcome.graphical
    if outcome.network:
        from .network_plan import PlanPage

        if (plan := PlanPage(outcome.network)).has_extent:
            return plan.picture(say)
    if fit := fit_of(graphical.problem):
        return fit_picture(graphical, fit, say)
    if graphical.system.size == 2 and not outcome.network and (lines := meeting_lines(graphical, say)):
        return lines
    return reduced_sheet(first_sheet, say)


def fit_chapters(outcome: Outcome, measure: TextColumns) -> Iterator[Chapter]:
    """`measure` is of one column."""
    if fit := fit_of(outcome.graphical.problem):
        pages = sums_pages(outcome, fit, measure)
        yield pages[0].title, pages


def survey_chapters(
    outcome: Outcome, measure: TextColumns, options: PageOptions, places: Mapping[str, Place], omissions: list[str]
) -> Iterator[Chapter]:
    """With `options.report` they are the whole document. `places` are other solutions, for the error figure."""
    ours, theirs, say = outcome.network, outcome.numeric_network, measure.binding.say
    if ours is None or theirs is None:
        return
    from .error_figure_page import ErrorFigurePage
    from .network_plan import PlanPage
    from .survey_chapter import report_pages

    yield say("Report of the adjustment"), report_pages(outcome, measure, options.full, None)[0]
    if (plan := PlanPage(ours)).has_extent:
        yield say("Plan"), [plan]
    else:
        omissions.append(say("There is no plan, because the points have no plane coordinates."))
    if ours.error_figure and ours.error_figure.lines:
        yield say("Error figure"), [ErrorFigurePage(ours, theirs, places)]
