"""Blocks for a page that is written on: numbered steps, and tables with room for handwriting."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate

from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Font, Item, Stroke
from weigel_graphic.drawing.typeset import set_text, shortened, width
from weigel_graphic.views.pages.text import TextColumns

# In units of the font's size.
_WRITING_HEIGHT = 2.6
_PADDING = 0.6


@dataclass(frozen=True)
class LargeColumns(TextColumns):
    """Primes and subscripts must be told apart at arm's length."""

    enlargement: float = 1.08

    @property
    def font(self) -> Font:
        return super().font.times(self.enlargement)


def step(number: int, text: str, font: Font, room: float) -> list[Strip]:
    """Never broken across columns, and with room for three digits."""
    indent = width("000. ", font)
    lines = blocks.paragraph(text, font, room - indent)

    def draw(left: float, top: float) -> list[Item]:
        marker = set_text(left + indent - 0.5 * font.size, top - font.size, f"{number}.", font, style.RED, 1.0)
        return [marker, *blocks.drawn(lines, left + indent, top)]

    return [Strip(blocks.height_of(lines) + 0.15 * font.size, draw)]


def together(rows: Sequence[Strip]) -> list[Strip]:
    return [*(replace(row, keeps_next=True) for row in rows[:-1]), *rows[-1:]]


def form(header: Sequence[str], rows: Sequence[Sequence[str]], font: Font, room: float) -> list[Strip]:
    """A ruled table. Its empty columns share the room that the printed ones leave."""
    printed = [
        min(max(width(cell, font) for cell in column) + 2 * _PADDING * font.size, 0.3 * room) if any(column[1:]) else 0
        for column in zip(header, *rows, strict=True)
    ]
    blank = max(room - sum(printed), 0.2 * room * printed.count(0)) / printed.count(0)
    shrink = min(1.0, room / (sum(printed) + blank * printed.count(0)))
    edges = [0.0, *accumulate((each or blank) * shrink for each in printed)]
    height = _WRITING_HEIGHT * font.size

    def draw(cells: Sequence[str], colour: str, left: float, top: float) -> list[Item]:
        lines = [[(left, y), (left + room, y)] for y in (top, top - height)]
        lines += [[(left + edge, top), (left + edge, top - height)] for edge in edges]
        items: list[Item] = [Stroke(lines, style.HAIRLINE)]
        for cell, start, end in zip(cells, edges, edges[1:], strict=False):
            if cell:
                space = end - start - _PADDING * font.size
                # Two lines are easier to read than tiny type.
                parts = cell.split(" ", 1) if width(cell, font) > 1.25 * space else [cell]
                fitted = font.times(max(0.6, min(1.0, *(space / width(part, font) for part in parts))))
                for at, part in enumerate(parts):
                    y = top - height / 2 + (0.55 * len(parts) - 1.1 * at - 0.85) * fitted.size
                    text = shortened(part, fitted, space)
                    items.append(set_text(left + (start + end) / 2, y, text, fitted, colour, 0.5))
        return items

    lines = [
        Strip(height, partial(draw, header, style.SOFT)),
        *(Strip(height, partial(draw, row, style.INK)) for row in rows),
    ]
    return [*together(lines), *blocks.gap(font.size)]
