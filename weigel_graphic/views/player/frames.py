"""One beat as a picture: the sheet, beside it Gauss's table and the source of a transfer, and below the caption."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from PIL import Image, ImageColor

from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.display import Dot, Fill, Font, Item, Layer, Pen, Stroke, outline
from weigel_graphic.drawing.typeset import set_text, shortened, width
from weigel_graphic.geometry.paper import Box

from .cards import Card
from .phrase import Run
from .raster import picture
from .screen import Screen
from .side_tables import SideTable
from .storyboard import Storyboard

# In pixels. Boxes count from the lower left corner, like those of a page.
SIZE = (960, 600)
_HEAD, _CAPTION = Box(0, 562, 960, 600), Box(0, 0, 960, 104)
_BODY = Box(0, _CAPTION.top, 960, _HEAD.bottom)
_SHEET, _SIDE = _BODY._replace(right=660), _BODY._replace(left=660)
_TABLE, _SOURCE = _SIDE._replace(bottom=340), _SIDE._replace(top=340)
_PAD = 16
_TYPE_UNITS = 3.9
EDGE, GRID, LIT = "#dccfb6", "#f4ecdf", "#ffe27f"


class Camera:
    def __init__(self, board: Storyboard) -> None:
        self.board = board
        self._lettering = lru_cache(maxsize=None)(self._letter)

    def frame(self, number: int, remark: str = "") -> Image.Image:
        """The remark takes the place of the figures under the sentence."""
        beat, image = self.board.beats[number], Image.new("RGB", SIZE, style.WHITE)

        def paste(items: Sequence[Item], box: Box, view: Box | None = None) -> None:
            panel = picture(items, view or box, (int(box.width), int(box.height)))
            image.paste(panel, (int(box.left), SIZE[1] - int(box.top)))

        paste(self._head(number), _HEAD)
        paste(_caption(beat.sentence, [Run(remark, style.SOFT)] if remark else beat.figures), _CAPTION)
        if beat.card:
            paste(_card(beat.card), _BODY)
        elif beat.gesture:
            screen, laid = beat.gesture.screen, [*beat.highlights, *(beat.tool.items if beat.tool else ())]
            paste(self._sheet(screen, number, beat.uses, laid), _SHEET, screen.view)
            paste(_table(beat.table, beat.cells) if beat.table else [], _TABLE)
            if transfer := beat.transfer:
                source = self._sheet(transfer.screen, number, {span.id for span in transfer.spans}, transfer.overlay)
                paste(source, _SOURCE._replace(top=_SOURCE.top - 24), transfer.view)
                banner = _SOURCE._replace(bottom=_SOURCE.top - 24)
                paste(_banner(f"{self.board.say('In the dividers')} · {transfer.caption}", banner), banner)
            else:
                room = _SOURCE.width - 2 * _PAD
                rows = [row for note in screen.notes for row in blocks.paragraph(note, Font(13), room, "", style.SOFT)]
                paste(blocks.drawn(rows, _SOURCE.left + _PAD, _SOURCE.top - 8), _SOURCE)
            image.paste(EDGE, (int(_SIDE.left), int(_HEAD.height), int(_SIDE.left) + 1, SIZE[1] - int(_SIDE.bottom)))
        return image

    def _head(self, number: int) -> list[Item]:
        board, beat, large, small = self.board, self.board.beats[number], Font(19, "serif"), Font(14)
        title = f"{beat.gesture.screen.title} · {beat.gesture.screen.subtitle}" if beat.gesture else board.title
        place = board.say("Step {step} of {count}", step=number + 1, count=len(board.beats))
        place = f"{shortened(beat.chapter, small, 200)} · {place}"
        base, room = _HEAD.bottom + 13, _HEAD.width - 3 * _PAD - width(place, small)
        done = _HEAD._replace(right=_HEAD.width * (number + 1) / len(board.beats), top=_HEAD.bottom + 3)
        return [
            Fill(outline(_HEAD), style.TINT),
            Fill(outline(done._replace(right=_HEAD.right)), EDGE),
            Fill(outline(done), style.BLUE),
            set_text(_PAD, base, shortened(title, large, room), large, style.INK),
            set_text(_HEAD.right - _PAD, base, place, small, style.SOFT, 1.0),
        ]

    def _letter(self, screen: Screen) -> list[Item]:
        return [item for label in screen.lettering(_TYPE_UNITS, self.board.appearances(screen)) for item in label.items]

    def _sheet(self, screen: Screen, number: int, uses: Collection[int], laid: Sequence[Item]) -> list[Item]:
        when = self.board.appearances(screen)

        def made(item: Item) -> int:
            return -1 if item.step is None else when.get(item.step, -1)

        lines = [
            _faded(item) if 0 <= made(item) < number and item.step not in uses else item
            for item in screen.items
            if made(item) <= number
        ]
        return [_grid(screen), *laid, *lines, *(item for item in self._lettering(screen) if made(item) <= number)]


def _faded(item: Item) -> Item:
    def lighter(colour: str) -> str:
        return "#" + "".join(f"{round(255 - 0.62 * (255 - part)):02x}" for part in ImageColor.getrgb(colour))

    if isinstance(item, Stroke):
        return item._replace(pen=item.pen._replace(colour=lighter(item.pen.colour)))
    return item._replace(colour=lighter(item.colour)) if isinstance(item, Dot) else item


def _grid(screen: Screen) -> Stroke:
    """Centimetres only: finer lines would blur, and swell the file."""
    area = screen.view.grown(100 * screen.unit)
    xs, ys = (range(math.ceil(low / 10) * 10, int(high), 10) for low, high in (area[::2], area[1::2]))
    lines = [[(x, area.bottom), (x, area.top)] for x in xs] + [[(area.left, y), (area.right, y)] for y in ys]
    return Stroke(lines, Pen(GRID, 0.0), Layer.GRID)


def _banner(text: str, box: Box) -> list[Item]:
    font = Font(13)
    line = set_text(box.left + 8, box.bottom + 7, shortened(text, font, box.width - 16), font, style.WHITE)
    return [Fill(outline(box), style.RED), line]


def _flowed(runs: Sequence[Run], size: float, room: float) -> list[list[tuple[float, str, Font, str]]]:
    """Lines of words, each with its distance from the left edge. Lines break only at spaces."""
    words: list[list[tuple[str, Font, str]]] = [[]]
    for run in runs:
        for piece in filter(None, re.split("( )", run.text)):
            if piece == " ":
                words.append([])
            else:
                words[-1].append((piece, Font(size, "bold" if run.colour else "sans"), run.colour or style.INK))
    lines: list[list[tuple[float, str, Font, str]]] = [[]]
    x = 0.0
    for word in words:
        if lines[-1] and x + sum(width(text, font) for text, font, _ in word) > room:
            lines.append([])
            x = 0.0
        for text, font, colour in word:
            lines[-1].append((x, text, font, colour))
            x += width(text, font)
        x += width(" ", Font(size))
    return lines


def _caption(sentence: Sequence[Run], figures: Sequence[Run]) -> list[Item]:
    room, small = _CAPTION.width - 2 * _PAD, Font(17)
    for size in (21.0, 19.0, 17.0, 15.0):
        lines = _flowed(sentence, size, room)
        if len(lines) * size <= 45:
            break
    items: list[Item] = [
        Fill(outline(_CAPTION), EDGE),
        Fill(outline(_CAPTION._replace(top=_CAPTION.top - 1)), style.TINT),
    ]
    for row, line in enumerate(lines[:3]):
        base = _CAPTION.top - 9 - size * (1 + 1.3 * row)
        items += [set_text(_PAD + x, base, text, font, colour) for x, text, font, colour in line]
    x = 0.0
    for figure in figures:
        if room - x > 4 * small.size or x + width(figure.text, small) <= room:
            items.append(
                set_text(_PAD + x, 14, shortened(figure.text, small, room - x), small, figure.colour or style.INK)
            )
        x += width(figure.text, small) + 26
    return items


def _table(twin: SideTable, lit: Collection[str]) -> list[Item]:
    """Of a table too large for its place, the rows and columns round the first cell that is lit."""
    font, pitch, room = Font(12.5), 19, _TABLE.width - 2 * 8
    cells = [(row, at) for row, each in enumerate(twin.rows) for at, cell in enumerate(each.cells) if cell.key in lit]
    row, column = cells[0] if cells else (0, 0)
    count = int(_TABLE.height // pitch) - 2
    rows = twin.rows[max(0, min(row - count // 2, len(twin.rows) - count)) :][:count]
    names = max(width(shortened(each.name, font, 70), font) for each in rows) + 6
    widths = [max(width(each.cells[at].text, font) for each in rows) + 9 for at in range(len(twin.header))]
    widths = [max(each, 36) for each in widths]
    first, stop = 0, len(widths)
    while names + sum(widths[first:stop]) > 1.15 * room:
        first, stop = (first + 1, stop) if column - first > stop - 1 - column else (first, stop - 1)
    stretch = room / (names + sum(widths[first:stop]))
    font, left, top = font.times(min(1.0, stretch)), _TABLE.left + 8, _TABLE.top - 6
    bold = Font(13, "bold")
    items: list[Item] = [set_text(left + 3, top - 14, shortened(twin.title, bold, room), bold, style.INK)]
    for number, each in enumerate([None, *rows], 2):
        strip = Box(left, top - number * pitch, left + room, top - (number - 1) * pitch)
        if each:
            items += [Fill(outline(strip), style.TINT)] * each.stressed
            items.append(set_text(left + 3, strip.bottom + 5, shortened(each.name, font, 70), font, style.SOFT))
        right = left + names * stretch
        for at in range(first, stop):
            box = strip._replace(left=right, right=(right := right + widths[at] * stretch))
            if each and each.cells[at].key in lit:
                items.append(Fill(outline(box), LIT))
            text = shortened(each.cells[at].text if each else twin.header[at], font, box.width)
            items.append(set_text(right - 3, strip.bottom + 5, text, font, style.INK if each else style.SOFT, 1.0))
    return items


def _card(card: Card) -> list[Item]:
    """In the largest type that holds it. Only the first table is shown."""
    room = _BODY.width - 8 * _PAD
    for size in (23, 20, 17, 14, 12):
        rows = [*blocks.paragraph(card.title, Font(1.25 * size, "serif"), room), *blocks.gap(0.6 * size)]
        rows += [row for line in card.equations for row in blocks.paragraph(line, Font(size), room)]
        rows += [row for table in card.tables[:1] for row in blocks.table(table, Font(size), room)]
        rows += blocks.gap(0.5 * size)
        small = Font(max(12, 0.72 * size))
        rows += [row for note in card.notes for row in blocks.paragraph(note, small, room, colour=style.SOFT)]
        if blocks.height_of(rows) <= _BODY.height - 2 * _PAD:
            break
    rows = next(blocks.in_columns(rows, _BODY.height - 2 * _PAD))
    return blocks.drawn(rows, 4 * _PAD, (_BODY.bottom + _BODY.top + blocks.height_of(rows)) / 2)
