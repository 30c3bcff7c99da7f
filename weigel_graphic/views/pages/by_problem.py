"""What a kind of problem brings to its document: the picture on the first page, and chapters before the sheets."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.drawing.blocks import height_of
from weigel_graphic.views.report.contents import main_results

from .first_page import MOST_ROWS
from .fit_page import sums_pages
from .fit_picture import fit_picture
from .pictures import LEAST_MAP_HEIGHT, Picture, meeting_lines, reduced_sheet

if TYPE_CHECKING:
    from .document import Chapter, Document


def picture_of(document: Document) -> Picture:
    graphical, say = document.graphical, document.say
    if document.outcome.network:
        from .network_plan import PlanPage

        if (plan := PlanPage(document.outcome.network)).has_extent:
            return plan.whole_picture(document.columns(2).binding) if _plan_is_first(document) else plan.picture(say)
    if fit := fit_of(graphical.problem):
        return fit_picture(graphical, fit, say)
    if graphical.system.size == 2 and not document.outcome.network and (lines := meeting_lines(graphical, say)):
        return lines
    return reduced_sheet(next(document.elimination.pass_pages(1)), say)


def own_chapters(document: Document) -> Iterator[Chapter]:
    """A chapter is a name and its pages, such as `document.columns(2).pages(title, "", rows)`."""
    if fit := fit_of(document.graphical.problem):
        pages = sums_pages(document.outcome, fit, document.columns(1))
        yield pages[0].title, pages
    yield from _survey(document)


def answer_of(document: Document) -> Outcome:
    """For the first page. Where pages are short, the figures of a survey's method are left to its report."""
    outcome = document.outcome
    if outcome.network and document.is_compact and not document.options.brief:
        return replace(outcome, network=replace(outcome.network, figures=()))
    return outcome


def _plan_is_first(document: Document) -> bool:
    """Whether the whole plan stands on the first page, below the answer."""
    if not document.is_compact:
        return False
    measure = document.columns(2)
    answer = measure.heading(document.say("The answer")) + measure.rows(
        main_results(answer_of(document), document.say, MOST_ROWS)
    )
    return height_of(answer) + LEAST_MAP_HEIGHT * measure.zoom <= measure.height


def _survey(document: Document) -> Iterator[Chapter]:
    ours, theirs, say = document.outcome.network, document.outcome.numeric_network, document.say
    if ours is None or theirs is None:
        return
    from .error_figure_page import ErrorFigurePage
    from .network_plan import PlanPage
    from .survey_chapter import report_pages

    measure, plan = document.columns(2), PlanPage(ours)
    figures, picture = [], None
    if ours.error_figure and ours.error_figure.lines:
        figures = [ErrorFigurePage(ours, theirs, document.appendix.places(say) if document.appendix else {})]
        picture = figures[0].picture(measure.binding) if document.is_compact else None
    report, holds_picture = report_pages(document.outcome, measure, document.options.full, picture)
    if holds_picture:
        figures = []
    yield say("Report of the adjustment"), report
    if not plan.has_extent:
        document.omissions.append(say("There is no plan, because the points have no plane coordinates."))
    elif not _plan_is_first(document):
        yield say("Plan"), [plan]
    yield say("Error figure"), figures
