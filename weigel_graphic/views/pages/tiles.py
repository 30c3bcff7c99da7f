"""Large pages cut into tiles for a small printer. Nothing is scaled."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Fill, Item, Layer, Page, Path, Pen, Point, Stroke, outline
from weigel_graphic.drawing.transform import clipped, extent, redrawn
from weigel_graphic.drawing.typeset import set_text, shortened
from weigel_graphic.geometry.paper import Box, Paper

from .furniture import BAR_LENGTH, scale_bar

# In millimetres: what neighbours have in common, the edge that printers cannot reach, and the room for the notes.
OVERLAP = 10.0
_MARGIN, _FOOT = 6.0, 15.0
_CROSS = 3.5
_MARK_PEN = Pen(style.INK, 0.15)


@dataclass(frozen=True)
class _Tiling:
    paper: Paper
    # All that is drawn on the large page.
    drawn: Box

    @property
    def window(self) -> Box:
        return Box(_MARGIN, _FOOT, self.paper.width - _MARGIN, self.paper.height - _MARGIN)

    @property
    def shape(self) -> tuple[int, int]:
        """Columns and rows."""
        across = math.ceil((self.drawn.width - OVERLAP) / (self.window.width - OVERLAP))
        return max(across, 1), max(math.ceil((self.drawn.height - OVERLAP) / (self.window.height - OVERLAP)), 1)

    def part(self, column: int, row: int) -> Box:
        """Of the large page. The tiles share it equally, so that none holds a mere sliver."""
        columns, rows = self.shape
        wide, high = (self.drawn.width - OVERLAP) / columns, (self.drawn.height - OVERLAP) / rows
        left, top = self.drawn.left + column * wide, self.drawn.top - row * high
        return Box(left, top - high - OVERLAP, left + wide + OVERLAP, top)

    def crosses(self, column: int, row: int) -> Iterator[Point]:
        """Two along the middle of each strip that the tile shares with a neighbour."""
        (columns, rows), middle = self.shape, self.part(column, row).grown(-OVERLAP / 2)
        for share in (0.15, 0.85):
            x, y = middle.left + share * middle.width, middle.bottom + share * middle.height
            if column > 0:
                yield middle.left, y
            if column < columns - 1:
                yield middle.right, y
            if row > 0:
                yield x, middle.top
            if row < rows - 1:
                yield x, middle.bottom


def tiled(pages: Iterable[Page], paper: Paper | None, say: Words) -> Iterator[Page]:
    """Pages that the paper holds stay as they are. Tiles are upright if that takes fewer."""
    for number, page in enumerate(pages, 1):
        if paper is None or paper.holds(page.paper):
            yield page
            continue
        drawn, upright = extent(page.items).grown(2.0), Paper(paper.name, paper.height, paper.width)
        tiling = min(_Tiling(paper, drawn), _Tiling(upright, drawn), key=lambda each: math.prod(each.shape))
        columns, rows = tiling.shape
        yield from (_tile(page, number, tiling, column, row, say) for row in range(rows) for column in range(columns))


def _tile(page: Page, number: int, tiling: _Tiling, column: int, row: int, say: Words) -> Page:
    paper, part, (columns, rows) = tiling.paper, tiling.part(column, row), tiling.shape
    dx, dy = tiling.window.left - part.left, tiling.window.top - part.top
    shown = Box(part.left + dx, part.bottom + dy, part.right + dx, part.top + dy)
    items = [redrawn(item, 1.0, (dx, dy)) for item in clipped(page.items, part)]
    # Letters that straddle the edge are cut off by these.
    sheet = Box(0, 0, paper.width, paper.height)
    beyond = ({"right": shown.left}, {"left": shown.right}, {"top": shown.bottom}, {"bottom": shown.top})
    items += [Fill(outline(sheet._replace(**edge)), style.WHITE, Layer.MASK) for edge in beyond]

    font, room = style.SMALL_TYPE, paper.width - 2 * _MARGIN - BAR_LENGTH - 3
    place = say(
        "Page {number}: row {row} of {rows}, column {column} of {columns}",
        number=number,
        row=row + 1,
        rows=rows,
        column=column + 1,
        columns=columns,
    )
    advice = say("Cut along the dashed edge, and lay cross on cross.")
    notes: list[Item] = [
        Stroke([path for x, y in tiling.crosses(column, row) for path in _cross(x + dx, y + dy)], _MARK_PEN),
        Stroke([outline(shown)], Pen(style.SOFT, 0.1, (3.0, 1.5))),
        set_text(_MARGIN, _MARGIN + 3.6, shortened(place, font.bold, room), font.bold, style.INK),
        set_text(_MARGIN, _MARGIN, shortened(advice, font, room), font, style.SOFT),
        *scale_bar(paper.width - _MARGIN - BAR_LENGTH, _MARGIN, font, say),
    ]
    items += [item._replace(layer=Layer.MARGIN) for item in notes if not isinstance(item, Stroke) or item.paths]
    return Page(paper, page.title, items, bookmark=page.bookmark)


def _cross(x: float, y: float) -> list[Path]:
    angles = (2 * math.pi * step / 24 for step in range(25))
    ring = [(x + 0.6 * _CROSS * math.cos(angle), y + 0.6 * _CROSS * math.sin(angle)) for angle in angles]
    return [[(x - _CROSS, y), (x + _CROSS, y)], [(x, y - _CROSS), (x, y + _CROSS)], ring]
