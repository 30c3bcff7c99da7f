"""The map of convergence: a grey cell with its share for each condition number and pencil error."""

from __future__ import annotations

import math

import numpy as np

from weigel_graphic.drawing import style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.chart import Chart
from weigel_graphic.drawing.display import Dot, Fill, Item, Layer, Pen, Stroke, outline
from weigel_graphic.drawing.typeset import set_text
from weigel_graphic.geometry.paper import Box
from weigel_graphic.study.comparison import Study
from weigel_graphic.study.convergence_map import CONDITIONS, ConvergenceMap
from weigel_graphic.study.sweeps import PENCIL_ERRORS

from .text import TextColumns

_DARKEST, _LIGHTEST = 70, 250


def map_plot(study: Study, shares: ConvergenceMap, measure: TextColumns, height: float) -> Strip:
    say, font = measure.binding.say, measure.font
    x_ticks = {float(at): say.number(condition) for at, condition in enumerate(CONDITIONS)}
    y_ticks = {float(at): say.number(error) for at, error in enumerate(PENCIL_ERRORS)}
    x_range, y_range = (-0.5, len(x_ticks) - 0.5), (-0.5, len(y_ticks) - 0.5)
    own_column = _between(study.plain_condition, CONDITIONS)
    own_row = _between(study.master.draft.sheets.instrument.error, PENCIL_ERRORS)

    def draw(left: float, top: float) -> list[Item]:
        box = Chart.within(Box(left, top - height, left + measure.room, top), x_range, y_ticks, font).box
        chart = Chart(box, x_range, y_range)
        caption = say("Per cent who converge, by the pencil's error in mm")
        items = chart.axes(x_ticks, y_ticks, say("condition number"), caption, font)
        for (row, column), share in np.ndenumerate(shares.shares):
            cell = Box(*chart.at(column - 0.5, row - 0.5), *chart.at(column + 0.5, row + 0.5))
            grey = "#" + 3 * f"{round(_DARKEST + share * (_LIGHTEST - _DARKEST)):02x}"
            items += [
                Fill(outline(cell), grey, Layer.CLEARING),
                Stroke([outline(cell)], Pen(style.WHITE, 0.2), Layer.OLDER),
            ]
            # A figure makes way for this problem's mark.
            near = abs(own_column - column) < 0.7 and abs(own_row - row) < 0.2
            x, y = chart.at(column, row + near * (0.3 if own_row <= row else -0.3))
            y -= 0.35 * font.size
            items.append(
                set_text(x, y, say.fixed(100 * share, 0), font, style.INK if share > 0.4 else style.WHITE, 0.5)
            )
        place = chart.at(own_column, own_row)
        return [*items, Dot(*place, 2.0, style.RED, True), Dot(*place, 1.3, style.RED, False, Layer.TEXT)]

    return Strip(height, draw)


def _between(value: float, steps: tuple[float, ...]) -> float:
    """Counted in cells, on a logarithmic scale. What lies beyond the map is put near its edge."""
    logarithms = np.log([steps[0] / 1.5, *steps, steps[-1] * 1.5])
    places = [-0.33, *range(len(steps)), len(steps) - 0.67]
    return float(np.interp(math.log(value) if value else -math.inf, logarithms, places))
