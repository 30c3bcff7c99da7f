"""The card beside each figure of the plate, and the room that the two take together."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Fill, Font, Item, Layer, Point, Stroke, outline
from weigel_graphic.drawing.typeset import LEADING, set_text, width
from weigel_graphic.geometry.paper import Box

from .packing import in_centimetres, moved
from .parts import Part

# Kept clear round a figure, for its lettering.
_MARGIN = 6.0


@dataclass(frozen=True)
class Caption:
    part: Part
    font: Font

    @property
    def _title_font(self) -> Font:
        return self.font.times(2.1)

    @cached_property
    def box(self) -> Box:
        """From the figure's origin: the highest clear place to the right of OA, or else above the figure."""
        size, part, bounds = self.font.size, self.part, self.part.scene.bounds
        wide = max([width(part.title, self._title_font), *(width(line.text, self.font) for line in part.lines)])
        wide, high = wide + 2 * size, size * (4.0 + LEADING * len(part.lines))
        left, clearance = max(bounds.right - wide, 8 * size), 2.5 * size
        for top in np.arange(bounds.top, bounds.bottom + high, -size).tolist():
            box = Box(left, top - high, left + wide, top)
            if not part.strokes.intersects(shapely.box(*box.grown(clearance))):
                return box
        return Box(left, bounds.top + clearance, left + wide, bounds.top + clearance + high)

    @property
    def cell(self) -> Box:
        """Round figure and card, with the figure's lowest base line at height 0."""
        figure, box = self.part.scene.bounds.grown(_MARGIN), self.box.grown(1)
        both = Box(figure.left, figure.bottom, max(figure.right, box.right), max(figure.top, box.top))
        return in_centimetres(moved(both, (0, -self.part.base)))

    def draw(self, origin: Point) -> list[Item]:
        size, box = self.font.size, moved(self.box, origin)
        items: list[Item] = [
            Fill(outline(box), style.WHITE, Layer.OLDER),
            Stroke([outline(box)], style.RULE),
            set_text(box.left + size, box.top - 2.6 * size, self.part.title, self._title_font, style.INK),
        ]
        for place, (text, colour) in enumerate(self.part.lines, 1):
            items.append(set_text(box.left + size, box.top - size * (3.1 + LEADING * place), text, self.font, colour))
        return items
