"""A plan or an error figure with its labels and notes, ready to be put on a page."""

from __future__ import annotations

from dataclasses import dataclass, replace

from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Item, Page, Stroke, outline
from weigel_graphic.drawing.labels import Label, place_labels
from weigel_graphic.geometry.paper import Box

from .furniture import Binding
from .panel import Notes, Panel, labels_left_out


@dataclass(frozen=True)
class DrawnMap:
    area: Box
    items: list[Item]
    labels: list[Label]
    notes: Notes

    def put_on(self, page: Page, panel: Box, binding: Binding) -> Page:
        placed, unplaced = place_labels(self.labels, self.items, self.area.grown(-0.6))
        notes = replace(self.notes, remarks=labels_left_out(len(unplaced), binding.say))
        page.items += [Stroke([outline(self.area)], style.RULE), *self.items, *placed]
        page.items += Panel(notes, (), binding).draw(panel)
        return page
