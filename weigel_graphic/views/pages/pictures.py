"""Pictures for pages of text. Each fills whatever box it is given."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import plotting, style
from weigel_graphic.drawing.blocks import Strip, height_of
from weigel_graphic.drawing.display import Dot, Font, Item
from weigel_graphic.drawing.transform import redrawn
from weigel_graphic.drawing.typeset import smaller
from weigel_graphic.geometry.paper import Box
from weigel_graphic.story.tracing import CROWDED, FOOT_RANK, SUM_RANK, short_name, trace

from .sheet_page import SheetPage
from .text import TextColumns

# Beyond these the ticks of a chart cannot be worked out in floating point.
_PLOTTED = (1e-100, 1e100)


@dataclass(frozen=True)
class Picture:
    title: str
    draw: Callable[[Box, Font], list[Item]]
    # In millimetres on A4, with its heading.
    least_height: float = 52.0

    def rows(self, measure: TextColumns, height: float) -> list[Strip]:
        heading = measure.heading(self.title)
        height -= height_of(heading)

        def draw(left: float, top: float) -> list[Item]:
            return self.draw(Box(left, top - height, left + measure.room, top), measure.font)

        return [*heading, Strip(height, draw)]


def reduced_sheet(page: SheetPage, say: Words) -> Picture:
    """A real construction, of which only the chief points are named."""

    def draw(box: Box, font: Font) -> list[Item]:
        tracing, area = trace(page.scene(), (0.0, 0.0), smaller(font, 0.85)), box.grown(-1.8 * font.size)
        left, bottom, right, top = bounds = tracing.scene.bounds
        factor = min(area.width / max(bounds.width, 1.0), area.height / max(bounds.height, 1.0), 1.0)
        dx = (area.left + area.right - factor * (left + right)) / 2
        dy = (area.bottom + area.top - factor * (bottom + top)) / 2
        items = [redrawn(item, factor, (dx, dy))._replace(step=None) for item in tracing.items]
        tracing.items = [item._replace(radius=0.75 * item.radius) if isinstance(item, Dot) else item for item in items]
        # The names of the feet would cover a crowded drawing.
        last_rank = SUM_RANK if tracing.scene.crossings > CROWDED else FOOT_RANK
        tracing.labels = [label for label in tracing.labels if label.rank <= last_rank]
        for label in tracing.labels:
            label.x, label.y, label.required, label.step = factor * label.x + dx, factor * label.y + dy, False, None
        return tracing.lettered(box)

    return Picture(say("{sheet} at a glance (not to scale)", sheet=page.title), draw)


def meeting_lines(graphical: Graphical, say: Words) -> Picture | None:
    """Two equations in two unknowns are two lines, and the graphical answer is where they meet."""
    system, answer = graphical.system, graphical.construction.solved.values.floats()
    reach = np.where(answer == 0, np.abs(answer).max() or 1.0, np.abs(answer))
    if not (reach.min() > _PLOTTED[0] and reach.max() < _PLOTTED[1]):
        return None
    lows, highs = np.minimum(answer - 0.8 * reach, 0), np.maximum(answer + 0.8 * reach, 0)

    def plot(figure: Figure) -> None:
        axes = plotting.fixed_axes(figure, 6.0, *map(short_name, system.names))
        axes.set(xlim=(lows[0], highs[0]), ylim=(lows[1], highs[1]))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
            plotting.spell_numbers(axis, say)
        for number, (row, constant) in enumerate(zip(system.matrix.floats(), system.absolute.floats(), strict=True)):
            look = {**plotting.SERIES[number], "marker": ""}
            ends = _line_ends(row, constant, answer, highs - lows)
            axes.plot(*ends.T, label=say("equation {number}", number=number + 1), **look)
        x, y = answer
        axes.plot([lows[0], x, x], [y, y, lows[1]], color=style.GREEN, linestyle=":", linewidth=0.7)
        axes.plot([x], [y], "o", color=style.GREEN, markersize=5.5)
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)

    def draw(box: Box, font: Font) -> list[Item]:
        return plotting.plot_strip(plot, smaller(font, 0.9), box.width, box.height).draw(box.left, box.top)

    if system.symmetric:
        return Picture(say("The two normal equations are lines that meet in the answer"), draw)
    return Picture(say("The two equations are lines that meet in the answer"), draw)


def _line_ends(row: Floats, constant: float, near: Floats, ranges: Floats) -> Floats:
    """Two points of the line row · point + constant = 0, far to either side of a point near it."""
    largest = np.abs(row).max()
    normal = row / largest * ranges
    length = np.hypot(*normal)
    foot = -normal / length * (row / largest @ near + constant / largest) / length
    return np.asarray(near + ranges * (foot + np.outer([-2, 2], normal[::-1] / length * (1, -1))))
