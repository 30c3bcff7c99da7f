"""The notes beside a drawing: what to do, the numeric check, the legend and the title block."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from weigel_graphic.base.text_table import Table
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Font, Item
from weigel_graphic.geometry.paper import PANEL_WIDTH, Box

from .furniture import Binding

_GUTTER = 4.0


@dataclass(frozen=True)
class Notes:
    sentences: Sequence[str]
    check: Table | None
    # For the title block.
    scales: str
    remarks: Sequence[str] = ()
    # The first rows of the check, which must stand whatever the room. The others go when it runs out.
    essential_rows: int = 0
    heading: str = ""


def draw_panel(notes: Notes, pens: Collection[str], box: Box, binding: Binding) -> list[Item]:
    """In the largest type that holds everything. In the smallest usual type, rows of the check give way first."""
    zoom = binding.paper.zoom
    gutter, count = _GUTTER * zoom, max(1, int(box.width // (PANEL_WIDTH * zoom)))
    box = box._replace(left=box.left + gutter) if count == 1 else box._replace(top=box.top - gutter / 2)
    room = (box.width - gutter * (count - 1)) / count
    total = len(notes.check.rows) if notes.check else 0
    factor = 1.3 if binding.paper.height > 250 else 1.12
    while True:
        font = binding.font(style.SMALL_TYPE).times(factor)
        closing = binding.legend(pens, font, room) + binding.title_block([notes.scales], font, room)
        spare = box.height - blocks.height_of(closing)
        heading = blocks.heading(notes.heading or binding.say("What to do"), font, room)
        opening = heading + blocks.numbered(notes.sentences, font, room)
        most = min(total, int((count * box.height - blocks.height_of(opening + closing)) / (1.4 * font.size)))
        for kept in range(most, (total if factor > 1 else min(notes.essential_rows, total)) - 1, -1):
            check = _check(notes, kept, font, room, binding)
            for sections in ([opening, check], [opening + check]):
                columns = [column for rows in sections for column in blocks.in_columns(rows, box.height)]
                if len(columns) <= count and blocks.height_of(columns[-1]) * (len(columns) == count) <= spare:
                    items = blocks.drawn(closing, box.right - room, box.top - spare)
                    for place, column in enumerate(columns):
                        items += blocks.drawn(column, box.left + place * (room + gutter), box.top)
                    return items
        factor = max(factor * 0.9, 1.0) if factor > 1 else factor * 0.93


def _check(notes: Notes, kept: int, font: Font, room: float, binding: Binding) -> list[Strip]:
    rows, remarks = [], list(notes.remarks)
    if notes.check:
        rows = blocks.table(replace(notes.check, rows=notes.check.rows[:kept]), font, room, stretch=True)
        if (more := len(notes.check.rows) - kept) > 0:
            remarks.append(binding.say("{count} more lengths are in the output of --protocol.", count=more))
    return rows + [row for remark in remarks for row in blocks.paragraph(remark, font, room, colour=style.SOFT)]
