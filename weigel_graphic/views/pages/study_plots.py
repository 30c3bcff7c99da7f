"""The plots of an accuracy study. Each curve has a line style of its own, so that a grey print loses nothing."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from weigel_graphic.base.words import superscript
from weigel_graphic.drawing import style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.chart import Chart, round_ticks
from weigel_graphic.drawing.display import Dot, Fill, Item, Layer, Pen, Point, Stroke, outline
from weigel_graphic.drawing.typeset import set_text, width
from weigel_graphic.geometry.paper import Box
from weigel_graphic.study.comparison import Study
from weigel_graphic.study.sweeps import RANKING_PASS, Sweeps, is_usable
from weigel_graphic.views.report.study_text import rival_names, sweep_names, value_text

from .text import TextColumns

_BAND = "#f1d9d2"
_DRAWING = Pen(style.RED, 0.5)
_OTHERS = (
    Pen(style.BLUE, 0.35, (2.4, 1.0)),
    Pen(style.GREEN, 0.35, (3.0, 0.8, 0.4, 0.8)),
    Pen(style.INK, 0.35, (0.35, 0.8)),
)
# Beyond this many, points would run into one another.
_MOST_DOTS = 30


class PlotCurve(NamedTuple):
    """Heights at 1, 2, 3, … along the axis. None leaves a gap; a height beyond the frame is drawn on it."""

    name: str
    heights: Sequence[float | None]
    pen: Pen
    hollow: Sequence[bool] = ()


def pass_plot(study: Study, measure: TextColumns, height: float) -> list[Strip]:
    say = measure.binding.say
    low, median, high = (_logarithms(errors) for errors in zip(*study.crowd.spreads, strict=True))
    curve = PlotCurve(say("median"), median, _DRAWING)

    def band(chart: Chart) -> list[Item]:
        lower, upper = ([_place(chart, *each) for each in enumerate(edge, 1)] for edge in (low, high))
        if len(lower) == 1:
            lower, upper = ([(x - 3, y), (x + 3, y)] for x, y in (*lower, *upper))
        return [Fill([*lower, *reversed(upper), lower[0]], _BAND), Stroke([lower, upper], Pen(style.RED, 0.12))]

    ticks = _decades([*low, *high], measure)
    plot = _plot([curve], ticks, say("Error of the worst unknown"), measure, height, beneath=band)
    return [plot, *legend([curve], measure, band=say("5% to 95% of the draughtsmen"))]


def rival_plot(study: Study, measure: TextColumns, height: float) -> list[Strip]:
    say = measure.binding.say
    curves = [PlotCurve(say("median drawing"), _logarithms(study.crowd.medians), _DRAWING)]
    for (key, name), pen in zip(rival_names(say).items(), _OTHERS, strict=True):
        errors = study.rivals[key]
        # Once exact, a curve ends, or all of them would lie on top of one another.
        curves.append(PlotCurve(name, _logarithms(errors[: errors.index(0) + 1] if 0 in errors else errors), pen))
    ticks = _decades([each for curve in curves for each in curve.heights], measure)
    return [_plot(curves, ticks, say("Error of the worst unknown"), measure, height), *legend(curves, measure)]


def gain_plot(study: Study, measure: TextColumns, height: float) -> list[Strip]:
    say = measure.binding.say
    observed, predicted = zip(*study.gains, strict=True)
    curves = [
        PlotCurve(say("observed"), observed, _DRAWING),
        PlotCurve(say("predicted"), predicted, _OTHERS[0], [True] * len(predicted)),
    ]
    known = [0.0, 1.0, *(each for each in (*observed, *predicted) if each is not None)]
    ticks = {tick: say.number(round(tick, 6)) for tick in round_ticks(min(known), 1.05 * max(known), 6)}
    return [_plot(curves, ticks, say("Digits gained in each pass"), measure, height), *legend(curves, measure)]


def sweep_curves(sweeps: Sweeps, name: str, measure: TextColumns) -> list[PlotCurve]:
    crowds = [point.crowd for point in sweeps.points[name]]
    unusable = [not is_usable(crowd) for crowd in crowds]
    return [
        PlotCurve(
            measure.binding.say("after pass {number}", number=number),
            _logarithms(crowd.medians[number - 1] for crowd in crowds),
            pen,
            unusable,
        )
        for number, pen in ((1, _OTHERS[0]), (RANKING_PASS, _DRAWING))
    ]


def sweep_plot(sweeps: Sweeps, name: str, measure: TextColumns, height: float) -> Strip:
    say, curves = measure.binding.say, sweep_curves(sweeps, name, measure)
    values = [point.value for point in sweeps.points[name]]

    def best(chart: Chart) -> list[Item]:
        if name not in sweeps.best:
            return []
        left, right = (chart.at(values.index(sweeps.best[name]) + edge, 0)[0] for edge in (0.5, 1.5))
        return [Fill(outline(chart.box._replace(left=left, right=right)), _BAND)]

    ticks = _decades([each for curve in curves for each in curve.heights], measure)
    axis = sweep_names(say)[name], [value_text(value, say) for value in values]
    return _plot(curves, ticks, say("Median error"), measure, height, axis, best)


def legend(curves: Sequence[PlotCurve], measure: TextColumns, band: str = "") -> list[Strip]:
    font = measure.font
    sample, lines, used = 4 * font.size, [list[tuple[float, PlotCurve]]()], 0.0
    for curve in [*curves, *[PlotCurve(band, (), Pen(_BAND, font.size))] * bool(band)]:
        needed = sample + width(curve.name, font) + 2.2 * font.size
        if used and used + needed > measure.room:
            lines.append([])
            used = 0.0
        lines[-1].append((used, curve))
        used += needed

    def draw(entries: Sequence[tuple[float, PlotCurve]], left: float, top: float) -> list[Item]:
        items: list[Item] = []
        for offset, curve in entries:
            x, y = left + offset, top - 0.95 * font.size
            items.append(Stroke([[(x, y), (x + sample, y)]], curve.pen))
            items.append(set_text(x + sample + 0.7 * font.size, top - 1.3 * font.size, curve.name, font, style.INK))
        return items

    return [Strip(1.9 * font.size, partial(draw, entries)) for entries in lines]


def _plot(
    curves: Sequence[PlotCurve],
    y_ticks: Mapping[float, str],
    caption: str,
    measure: TextColumns,
    height: float,
    axis: tuple[str, Sequence[str]] | None = None,
    beneath: Callable[[Chart], list[Item]] | None = None,
) -> Strip:
    """Over the passes, unless `axis` gives a caption and labels."""
    font, count = measure.font, len(curves[0].heights)
    name, labels = axis or (measure.binding.say("pass"), [str(number + 1) for number in range(count)])

    def draw(left: float, top: float) -> list[Item]:
        chart = Chart.within(Box(left, top - height, left + measure.room, top), (0.5, count + 0.5), y_ticks, font)
        needed = (max(width(label, font) for label in labels) + 0.3 * font.size) * count / chart.box.width
        stride = next(each for each in (1, 2, 3, 5, 10, count) if each >= min(needed, count))
        x_ticks = {float(at): label for at, label in enumerate(labels, 1) if at % stride == 0}
        items = [*chart.axes(x_ticks, y_ticks, name, caption, font), *(beneath(chart) if beneath else ())]
        for curve in curves:
            points = [None if value is None else _place(chart, at, value) for at, value in enumerate(curve.heights, 1)]
            runs = [[point for point in run if point] for _, run in groupby(points, key=bool)]
            items += [Stroke([run], curve.pen) for run in runs if len(run) > 1]
            for at, point in enumerate(points if count <= _MOST_DOTS else ()):
                hollow = bool(curve.hollow) and curve.hollow[at]
                items += [Dot(*point, 0.8, curve.pen.colour, hollow, Layer.POINT)] if point else []
        return items

    return Strip(height, draw)


def _place(chart: Chart, at: float, height: float) -> Point:
    return chart.at(at, min(max(height, chart.y_range[0]), chart.y_range[1]))


def _logarithms(errors: Iterable[float]) -> list[float]:
    return [math.log10(error) if error else -math.inf for error in errors]


def _decades(heights: Sequence[float | None], measure: TextColumns) -> dict[float, str]:
    """With a line of its own below for errors of zero, and one above for failures."""
    finite = [each for each in heights if each is not None and math.isfinite(each)] or [0.0]
    decades = round_ticks(math.floor(min(finite) - 0.05), math.ceil(max(finite) + 0.05), 8, whole=True)
    ticks, step = {decade: "10" + superscript(round(decade)) for decade in decades}, decades[1] - decades[0]
    if -math.inf in heights:
        ticks[decades[0] - step] = "0"
    if math.inf in heights:
        ticks[decades[-1] + step] = measure.binding.say("failed")
    return ticks
