"""A network's report, which can be filed without the construction sheets."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.text_table import Table
from weigel_graphic.drawing import style
from weigel_graphic.drawing.blocks import Strip, height_of, unbroken_if_short
from weigel_graphic.survey.result import NetworkResult
from weigel_graphic.views.report import contents, remarks
from weigel_graphic.views.report.understanding import network_as_read

from .pictures import Picture
from .plots import residual_plot
from .text import TextColumns, TextPage

_MOST_ROWS = 1000
# In millimetres on A4.
_PLOT_HEIGHT = 48.0


def report_pages(
    outcome: Outcome, measure: TextColumns, full: bool, picture: Picture | None
) -> tuple[list[TextPage], bool]:
    """And whether the picture found room in them."""
    say, result, most = measure.binding.say, outcome.network, 10**9 if full else _MOST_ROWS
    assert result
    about = remarks.headline(outcome, say) + "."
    rows = measure.heading(say("The survey")) + measure.rows([about, network_as_read(result, say)])
    if result.warnings:
        rows += measure.heading(say("Warnings")) + measure.rows(map(say.again, result.warnings), style.RED)
    rows += measure.heading(say("The adjustment"))
    for part in (*contents.main_results(outcome, say, most), *contents.survey_details(result, say, most)):
        rows += _rows(part, measure, most)
    title = say("Report of the adjustment")
    plain = measure.pages(title, measure.binding.title, rows)
    plotted = measure.pages(title, measure.binding.title, rows + _residual_plot(result, measure))
    # The plot only repeats the tables, so in a short report it must not cost a page.
    pages = plotted if len(plotted) == len(plain) or len(plain) > 2 else plain
    # Nor must it push the picture onto a page of its own.
    if picture and (joined := _with_picture(pages, picture) or _with_picture(plain, picture)):
        return joined, True
    return pages, False


def _with_picture(pages: list[TextPage], picture: Picture) -> list[TextPage] | None:
    """In the column that the last page leaves empty, or else in the rest of its last column if that is enough."""
    *earlier, last = pages
    measure, columns = last.measure, list(last.columns)
    if len(columns) < measure.count:
        columns.append([row for row in picture.rows(measure, measure.height) if not row.is_gap])
    elif (spare := measure.height - height_of(columns[-1])) >= picture.least_height * measure.zoom:
        columns[-1] = [*columns[-1], *picture.rows(measure, spare)]
    else:
        return None
    return [*earlier, replace(last, columns=columns)]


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
