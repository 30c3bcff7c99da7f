"""Axes for small plots, on the display list like everything else."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from weigel_graphic.geometry.paper import Box

from . import style
from .display import Font, Item, Layer, Point, Stroke, outline
from .typeset import set_text, shortened, width


def round_ticks(low: float, high: float, most: int, whole: bool = False) -> list[float]:
    """Round values that enclose the range."""
    least = (high - low or 1.0) / most
    decade = 10.0 ** math.floor(math.log10(least))
    step = max(next(each * decade for each in (1, 2, 5, 10) if each * decade >= least), float(whole))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [count * step for count in range(first, max(last, first + 1) + 1)]


@dataclass(frozen=True)
class Chart:
    box: Box
    x_range: tuple[float, float]
    y_range: tuple[float, float]

    @classmethod
    def within(cls, outer: Box, x_range: tuple[float, float], y_ticks: Mapping[float, str], font: Font) -> Chart:
        """With room left for the tick labels and the captions."""
        left = outer.left + max(width(label, font) for label in y_ticks.values()) + font.size
        box = Box(left, outer.bottom + 3.6 * font.size, outer.right - 2 * font.size, outer.top - 2.6 * font.size)
        return cls(box, x_range, (min(y_ticks), max(y_ticks)))

    def at(self, x: float, y: float) -> Point:
        (x0, x1), (y0, y1), box = self.x_range, self.y_range, self.box
        return box.left + box.width * (x - x0) / (x1 - x0), box.bottom + box.height * (y - y0) / (y1 - y0)

    def axes(
        self, x_ticks: Mapping[float, str], y_ticks: Mapping[float, str], x_caption: str, y_caption: str, font: Font
    ) -> list[Item]:
        box = self.box
        items: list[Item] = [Stroke([outline(box)], style.HAIRLINE._replace(colour=style.SOFT))]
        for value, label in y_ticks.items():
            y = self.at(0, value)[1]
            items.append(Stroke([[(box.left, y), (box.right, y)]], style.GRID[10], Layer.GRID))
            items.append(set_text(box.left - 0.6 * font.size, y - 0.35 * font.size, label, font, style.SOFT, 1.0))
        for value, label in x_ticks.items():
            x = self.at(value, 0)[0]
            items.append(Stroke([[(x, box.bottom), (x, box.bottom - 0.8)]], style.HAIRLINE))
            items.append(set_text(x, box.bottom - 1.6 * font.size, label, font, style.SOFT, 0.5))
        items.append(
            set_text((box.left + box.right) / 2, box.bottom - 3.2 * font.size, x_caption, font, style.INK, 0.5)
        )
        caption = shortened(y_caption, font, box.width)
        return [*items, set_text(box.left, box.top + 0.9 * font.size, caption, font, style.INK)]
