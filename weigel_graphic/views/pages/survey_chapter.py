"""A network's report, which can be filed without the construction sheets."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from weigel_graphic import __version__
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.text_table import Table
from weigel_graphic.drawing import style
from weigel_graphic.drawing.blocks import Strip, unbroken_if_short
from weigel_graphic.drawing.display import Item, Stroke, outline
from weigel_graphic.drawing.typeset import set_text, smaller
from weigel_graphic.geometry.paper import Box
from weigel_graphic.survey.result import NetworkResult, Place
from weigel_graphic.views.report import contents, remarks
from weigel_graphic.views.report.survey_tables import approximations_table
from weigel_graphic.views.report.understanding import network_as_read

from .error_figure_page import ErrorFigurePage
from .furniture import Chapter
from .network_plan import PlanPage
from .options import PageOptions
from .plots import residual_plot
from .text import TextColumns, TextPage

_MOST_ROWS = 1000
# In millimetres on A4.
_PLOT_HEIGHT, _BOX_HEIGHT = 48.0, 10.0


def survey_chapters(
    outcome: Outcome, measure: TextColumns, options: PageOptions, places: Mapping[str, Place], omissions: list[str]
) -> Iterator[Chapter]:
    """With `options.report` they are the whole document. `places` are other solutions, for the error figure."""
    ours, theirs, say = outcome.network, outcome.numeric_network, measure.binding.say
    assert ours and theirs
    yield say("Report of the adjustment"), _report(outcome, ours, measure, options)
    if (plan := PlanPage(ours)).has_extent:
        yield say("Plan"), [plan]
    else:
        omissions.append(say("There is no plan, because the points have no plane coordinates."))
    if ours.error_figure and ours.error_figure.lines:
        yield say("Error figure"), [ErrorFigurePage(ours, theirs, places)]


def _report(outcome: Outcome, result: NetworkResult, measure: TextColumns, options: PageOptions) -> list[TextPage]:
    say, most = measure.binding.say, 10**9 if options.full else _MOST_ROWS
    how = say(
        "Adjusted by weigel-graphic {version}, on sheets drawn with {instrument}.",
        version=__version__,
        instrument=measure.binding.instrument,
    )
    about = " ".join([remarks.headline(outcome, say) + ".", how, *map(say.again, result.remarks)])
    rows = [_form(measure), *measure.heading(say("The survey")), *measure.rows([about, network_as_read(result, say)])]
    # By itself, the report must also say what the first page says about the sheets.
    if warnings := remarks.warnings(outcome, say) if options.report else list(map(say.again, result.warnings)):
        rows += measure.heading(say("Warnings")) + measure.rows(warnings, style.RED)
    parts = [*contents.main_results(outcome, say, most), *contents.survey_details(result, say, most)]
    first_sentence = next(part for part in parts if isinstance(part, str))
    for part in filter(None, [*parts, approximations_table(result, say, most)]):
        if part is first_sentence:
            rows += measure.heading(say("The adjustment"))
        rows += _rows(part, measure, most)
    title = say("Report of the adjustment")
    plotted = measure.pages(title, measure.binding.title, rows + _residual_plot(result, measure))
    # The plot only repeats the tables, so in a short report it must not cost a page.
    if len(plotted) <= 3 and len(plain := measure.pages(title, measure.binding.title, rows)) < len(plotted):
        return plain
    return plotted


def _form(measure: TextColumns) -> Strip:
    """Boxes to fill in by hand."""
    say, font = measure.binding.say, smaller(measure.font, 0.85)
    captions = ((say("Job"), say("Observer")), (say("Date"), say("Signature")))
    across, down = measure.room / 2, _BOX_HEIGHT * measure.zoom

    def draw(left: float, top: float) -> list[Item]:
        items: list[Item] = []
        for row, column in product(range(2), repeat=2):
            x, y = left + column * across, top - row * down
            items.append(Stroke([outline(Box(x, y - down, x + across, y))], style.HAIRLINE))
            items.append(set_text(x + 0.4 * font.size, y - 1.2 * font.size, captions[row][column], font, style.SOFT))
        return items

    return Strip(2 * down, draw)


def _residual_plot(result: NetworkResult, measure: TextColumns) -> list[Strip]:
    values = np.array([each.standardised or 0.0 for each in result.observations])
    if not values.any():
        return []
    caption = measure.binding.say("Standardised residuals w, by the numbers of the observations")
    numbers = [str(number + 1) for number in range(len(values))]
    return [residual_plot(values, numbers, caption, measure, _PLOT_HEIGHT * measure.zoom)]


def _rows(part: Table | str, measure: TextColumns, most: int) -> list[Strip]:
    if isinstance(part, Table) and len(part.rows) == most:
        part = replace(part, note=f"{part.note} {measure.binding.say('--full prints them all.')}")
    return unbroken_if_short(measure.rows([part]))
