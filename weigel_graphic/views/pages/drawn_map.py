"""A plan or an error figure with its labels and notes, ready to be put on a page or in a column."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Font, Item, Page, Stroke, outline
from weigel_graphic.drawing.labels import Label, place_labels
from weigel_graphic.drawing.typeset import LEADING, smaller
from weigel_graphic.geometry.paper import Box

from .furniture import Binding
from .panel import Notes, Panel, labels_left_out
from .pictures import LEAST_MAP_HEIGHT, Picture


@dataclass(frozen=True)
class DrawnMap:
    area: Box
    items: list[Item]
    labels: list[Label]
    notes: Notes

    def _lettered(self, say: Words) -> tuple[list[Item], Notes]:
        placed, unplaced = place_labels(self.labels, self.items, self.area.grown(-0.6))
        notes = replace(self.notes, remarks=labels_left_out(len(unplaced), say))
        return [Stroke([outline(self.area)], style.RULE), *self.items, *placed], notes

    def put_on(self, page: Page, panel: Box, binding: Binding) -> Page:
        items, notes = self._lettered(binding.say)
        page.items += items + Panel(notes, (), binding).draw(panel)
        return page

    @staticmethod
    def picture(title: str, drawn_in: Callable[[Box], DrawnMap], say: Words) -> Picture:
        """With its notes below it."""

        def caption(notes: Notes, font: Font, room: float) -> list[Strip]:
            text = " ".join([notes.scales + ".", *notes.sentences, *notes.remarks])
            table = blocks.table(notes.check, font, room, stretch=True) if notes.check else []
            return [*blocks.gap(0.5 * font.size), *blocks.paragraph(text, font, room), *table]

        def draw(box: Box, font: Font) -> list[Item]:
            font = smaller(font, 0.9)
            # One line is kept for what the lettering may have to remark.
            below = blocks.height_of(caption(drawn_in(box).notes, font, box.width)) + LEADING * font.size
            items, notes = drawn_in(box._replace(bottom=box.bottom + below))._lettered(say)
            return items + blocks.drawn(caption(notes, font, box.width), box.left, box.bottom + below)

        return Picture(title, draw, LEAST_MAP_HEIGHT)
