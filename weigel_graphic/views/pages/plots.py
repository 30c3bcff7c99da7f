"""The error after each pass, and the residuals."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import superscript
from weigel_graphic.drawing import style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.chart import Chart, round_ticks
from weigel_graphic.drawing.display import Dot, Item, Pen, Stroke
from weigel_graphic.drawing.typeset import width
from weigel_graphic.geometry.paper import Box

from .text import TextColumns

_MOST_BARS = 2000


def _counting_ticks(count: int) -> dict[float, str]:
    return {tick: f"{tick:.0f}" for tick in round_ticks(0, max(count, 2), 12, whole=True) if 1 <= tick <= count}


def error_plot(errors: Sequence[float], measure: TextColumns, height: float) -> Strip:
    """On a logarithmic scale. An error of exactly zero is a hollow point on the floor."""
    say, font = measure.binding.say, measure.font
    powers = [math.log10(error) for error in errors if error > 0] or [0.0]
    decades = round_ticks(math.floor(min(powers)) - 1, math.ceil(max(powers)), 9, whole=True)
    y_ticks = {decade: "10" + superscript(int(decade)) for decade in decades}

    def draw(left: float, top: float) -> list[Item]:
        chart = Chart.within(Box(left, top - height, left + measure.room, top), (0.5, len(errors) + 0.5), y_ticks, font)
        caption = say("Error of the worst unknown, against the numeric check")
        if 0 in errors:
            caption += " " + say("(hollow: exactly 0)")
        items = chart.axes(_counting_ticks(len(errors)), y_ticks, say("pass"), caption, font)
        points = [
            chart.at(number, math.log10(error) if error else decades[0]) for number, error in enumerate(errors, 1)
        ]
        items += [
            Dot(*point, 0.9 * measure.zoom, style.RED, not error) for point, error in zip(points, errors, strict=True)
        ]
        return [*items, Stroke([points], Pen(style.RED, 0.4))] if len(points) > 1 else items

    return Strip(height, draw)


def residual_plot(values: Floats, names: Sequence[str], caption: str, measure: TextColumns, height: float) -> Strip:
    """A bar for each. Where there are thousands, a bar spans the least and the greatest of its neighbours."""
    say, font, count = measure.binding.say, measure.font, len(values)
    largest = float(np.abs(values).max()) or 1.0
    y_ticks = {tick * largest: say.number(tick * largest, 3) for tick in (-1.0, 0.0, 1.0)}
    if 1e-12 < largest < 1e100:
        y_ticks = {
            tick: say.number(tick * (abs(tick) > 1e-9 * largest), 4) for tick in round_ticks(-largest, largest, 8)
        }

    def draw(left: float, top: float) -> list[Item]:
        chart = Chart.within(Box(left, top - height, left + measure.room, top), (0.3, count + 0.7), y_ticks, font)
        pitch = chart.box.width / (count + 0.4)
        named = count <= 60 and all(width(name, font) + font.size / 2 < pitch for name in names)
        x_ticks = {float(number): name for number, name in enumerate(names, 1)} if named else _counting_ticks(count)
        groups = np.array_split(np.arange(count), min(count, _MOST_BARS))
        bars = [
            [
                chart.at(group[0] + 1, min(values[group].min(), 0.0)),
                chart.at(group[0] + 1, max(values[group].max(), 0.0)),
            ]
            for group in groups
        ]
        zero = Stroke([[chart.at(0.3, 0), chart.at(count + 0.7, 0)]], style.RULE)
        pen = Pen(style.BLUE, max(min(0.55 * pitch, 5.0), 0.1))
        return [*chart.axes(x_ticks, y_ticks, say("observation"), caption, font), Stroke(bars, pen), zero]

    return Strip(height, draw)
