"""The notes beside a drawing: what to do, the numeric check, the legend and the title block."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Font, Item
from weigel_graphic.drawing.typeset import smaller
from weigel_graphic.geometry.paper import PANEL_WIDTH, Box
from weigel_graphic.story.tracing import Tracing

from .furniture import Binding
from .signs_and_scales import sign_rule

_GUTTER = 4.0
# On the small type, largest first.
_FACTORS = (1.25, 1.12, 1.04)
# The first row of a check stands whatever the room. The others go when it runs out.
_ESSENTIAL_ROWS = 1


def rows_left_out(count: int, say: Words) -> str:
    return say("Rows left out: {count}. --protocol has every length.", count=count)


def labels_left_out(count: int, say: Words) -> list[str]:
    return [say("Labels without room: {count}. Larger --paper gives them more.", count=count)] if count else []


@dataclass(frozen=True)
class Notes:
    sentences: Sequence[str]
    check: Table | None
    # For the title block.
    scales: str
    remarks: Sequence[str] = ()
    heading: str = ""
    # What it is all for. It is the first thing to go when room is short.
    purpose: str = ""

    def after(self, tracings: Sequence[Tracing], say: Words) -> Notes:
        """With what the lettering had to leave out."""
        remarks = list(self.remarks)
        if not all(tracing.letters_crossings for tracing in tracings):
            remarks.append(
                say(
                    "Crowded crossings are not lettered."
                    " B″ would be on parallel B, at the ray of column 2 after the pivot."
                )
            )
        remarks += labels_left_out(sum(tracing.missing for tracing in tracings), say)
        return replace(self, remarks=remarks)


@dataclass(frozen=True)
class Panel:
    """For the figures of one page, each with its notes. `pens` are those that the legend explains."""

    notes: Sequence[Notes]
    pens: Collection[str]
    binding: Binding

    def whole(self, box: Box) -> list[Item] | None:
        """In the largest type that holds everything, if a legible one does."""
        fonts = [*(self.binding.font(style.SMALL_TYPE).times(factor) for factor in _FACTORS), self.least_type]
        return next(filter(None, (self._set(box, font, None) for font in fonts)), None)

    def rows_held(self, box: Box) -> int | None:
        """How many rows of each check the smallest legible type has room for, if for the essential ones."""
        longest = max(len(notes.check.rows) if notes.check else 0 for notes in self.notes)
        most = min(longest, int(self._columns(box) * box.height / (1.3 * self.least_type.size)))
        return next(
            (kept for kept in range(most, _ESSENTIAL_ROWS - 1, -1) if self._set(box, self.least_type, kept)), None
        )

    def is_legible(self, box: Box) -> bool:
        return bool(self.whole(box)) or self.rows_held(box) is not None

    def draw(self, box: Box) -> list[Item]:
        return self.whole(box) or self.abridged(box, self.rows_held(box))

    def abridged(self, box: Box, rows_held: int | None) -> list[Item]:
        """Without the last rows of the check. Only if not even the essential ones are held does the type shrink."""
        font = self.least_type
        items = None if rows_held is None else self._set(box, font, rows_held)
        while items is None:
            font = font.times(0.93)
            items = self._set(box, font, _ESSENTIAL_ROWS)
        return items

    @property
    def least_type(self) -> Font:
        return smaller(self.binding.font(style.SMALL_TYPE), 0.9)

    def _columns(self, box: Box) -> int:
        return max(1, int(box.width // (PANEL_WIDTH * self.binding.paper.zoom)))

    def _set(self, box: Box, font: Font, kept: int | None) -> list[Item] | None:
        binding, count = self.binding, self._columns(box)
        gutter = _GUTTER * binding.paper.zoom
        box = box._replace(left=box.left + gutter) if count == 1 else box._replace(top=box.top - gutter / 2)
        room = (box.width - gutter * (count - 1)) / count
        closing = binding.legend(self.pens, font, room)
        if self.pens:
            closing += blocks.paragraph(sign_rule(binding.say), font, room, colour=style.SOFT) + blocks.gap(0.8)
        closing += binding.title_block([notes.scales for notes in self.notes], font, room)
        spare = box.height - blocks.height_of(closing)
        parts = [part for notes in self.notes for part in self._parts(notes, kept, font, room)]
        for sections in (parts, [[row for part in parts for row in part]]):
            columns = [column for rows in sections for column in blocks.in_columns(rows, box.height)]
            above_closing = blocks.height_of(columns[-1]) if len(columns) == count else 0.0
            if len(columns) <= count and above_closing <= spare:
                items = blocks.drawn(closing, box.right - room, box.top - spare)
                for place, column in enumerate(columns):
                    items += blocks.drawn(column, box.left + place * (room + gutter), box.top)
                return items
        return None

    def _parts(self, notes: Notes, kept: int | None, font: Font, room: float) -> list[list[Strip]]:
        say, check, remarks = self.binding.say, [], list(notes.remarks)
        opening = blocks.heading(notes.heading or say("What to do"), font, room)
        if notes.purpose and kept is None and len(self.notes) == 1:
            opening += blocks.paragraph(notes.purpose, font, room)
        opening += blocks.numbered(notes.sentences, font, room)
        if notes.check:
            table = replace(notes.check, rows=notes.check.rows[:kept])
            # Among the notes of several figures, only the figures have headings.
            check = blocks.gap(0.8) + blocks.table(
                table if len(self.notes) == 1 else replace(table, title=""), font, room, stretch=True
            )
            if more := len(notes.check.rows) - len(table.rows):
                remarks.append(rows_left_out(more, say))
        check += [row for remark in remarks for row in blocks.paragraph(remark, font, room, colour=style.SOFT)]
        return [opening, check]
