"""Pages of text, tables and plots, set in columns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from weigel_graphic.base.text_table import Table
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Font, Page, Stroke

from .furniture import Binding

_GUTTER = 10.0


@dataclass(frozen=True)
class TextColumns:
    """The width, height and type of a page's columns. Printers call this the measure, and so do the variables."""

    binding: Binding
    count: int
    # On the usual size of type.
    enlargement: float = 1.0

    @property
    def zoom(self) -> float:
        """Text pages look the same on every paper."""
        return self.binding.paper.height / 210

    @property
    def font(self) -> Font:
        return style.BODY_TYPE.times(self.zoom**0.85 * self.enlargement)

    @property
    def room(self) -> float:
        return (self.binding.paper.body.width - _GUTTER * self.zoom * (self.count - 1)) / self.count

    @property
    def height(self) -> float:
        return self.binding.paper.body.height - 4 * self.zoom

    def heading(self, text: str) -> list[Strip]:
        return blocks.heading(text, self.font, self.room)

    def paragraph(self, text: str, font: Font, colour: str) -> list[Strip]:
        return blocks.paragraph(self.binding.brief(text), font, self.room, colour=colour)

    def rows(self, parts: Iterable[Table | str | None], colour: str = style.INK) -> list[Strip]:
        rows = []
        for part in parts:
            if isinstance(part, Table):
                part = replace(part, note=self.binding.brief(part.note))
                rows += blocks.table(part, self.font, self.room, stretch=self.count > 1)
            elif part:
                rows += self.paragraph(part, self.font, colour)
        return rows

    def pages(self, title: str, subtitle: str, *sections: Sequence[Strip]) -> list[TextPage]:
        """Each section starts a column. The first column of each comes first, and what they cannot hold follows."""
        flows = [list(blocks.in_columns(section, self.height)) for section in sections if section]
        columns = [flow[0] for flow in flows] + [column for flow in flows for column in flow[1:]]
        return [
            TextPage(title, subtitle, self, columns[at : at + self.count]) for at in range(0, len(columns), self.count)
        ]


@dataclass(frozen=True)
class TextPage:
    title: str
    subtitle: str
    measure: TextColumns
    columns: Sequence[Sequence[Strip]]

    def build(self, binding: Binding, number: int, count: int) -> Page:
        """On the paper that it was measured for."""
        measure, binding = self.measure, self.measure.binding
        page, body = binding.page(self.title, self.subtitle, number, count, true_to_scale=False), binding.paper.body
        page.items.append(Stroke([[(body.left, body.top), (body.right, body.top)]], style.RULE))
        for place, column in enumerate(self.columns):
            left = body.left + place * (measure.room + _GUTTER * measure.zoom)
            page.items += blocks.drawn(column, left, body.bottom + measure.height)
        return page
