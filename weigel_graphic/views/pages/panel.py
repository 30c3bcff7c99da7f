"""The notes beside a drawing: what to do, the numeric check, the legend and the title block."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Font, Item
from weigel_graphic.drawing.typeset import smaller
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.paper import PANEL_WIDTH, Box
from weigel_graphic.story.scene import Measure
from weigel_graphic.story.tracing import short_name

from .furniture import Binding
from .signs_and_scales import sign_rule

_GUTTER = 4.0
# On the small type, largest first.
_FACTORS = (1.25, 1.12, 1.04)


def labels_left_out(count: int, say: Words) -> list[str]:
    return [say("Labels without room: {count}. Larger --paper gives them more.", count=count)] if count else []


def check_table(measures: Sequence[Measure], instrument: Instrument, say: Words) -> Table:
    """Each length as measured, its scale and its value, and what arithmetic gives."""
    rows = []
    for measure in measures:
        read, decimals = measure.as_read(instrument)
        row = [short_name(read.symbol), say.fixed(read.millimetres, decimals), say.number(read.unit, 5)]
        row.append(read.spell(read.value, say))
        if read.numeric is None:
            rows.append([*row, say.number(None), say.number(None)])
            continue
        # Rounding noise of the check itself is no difference.
        noise = 1e-10 / read.unit + 1e-15 * abs(read.zero)
        numeric, difference = (each if abs(each) > noise else 0.0 for each in (read.numeric, read.value - read.numeric))
        rows.append([*row, read.spell(numeric, say), say.number(difference, 2)])
    header = [say("length"), "mm", say("scale"), say("value"), say("numeric"), say("diff.")]
    stressed = [row for row, each in enumerate(measures) if each.is_result]
    return Table(say("Numeric check, with scales in mm per unit"), header, rows, stressed=stressed)


@dataclass(frozen=True)
class Notes:
    sentences: Sequence[str]
    check: Table | None
    # For the title block.
    scales: str
    remarks: Sequence[str] = ()
    heading: str = ""
    # What it is all for.
    purpose: str = ""
    # How the length that is read leads to the user's answer.
    answer: Sequence[str] = ()


@dataclass(frozen=True)
class Panel:
    """Nothing is left out, and the check stands in one piece. `pens` are those that the legend explains."""

    notes: Notes
    pens: Collection[str]
    binding: Binding

    def fits(self, box: Box) -> bool:
        """In type that is legible."""
        return self._columns(box, self._least_type) is not None

    def draw(self, box: Box) -> list[Item]:
        """In the largest type that holds everything."""
        fonts = [*(self.binding.font(style.SMALL_TYPE).times(factor) for factor in _FACTORS), self._least_type]
        while (columns := self._columns(box, font := fonts.pop(0))) is None:
            fonts = fonts or [font.times(0.93)]
        return [item for left, top, rows in columns for item in blocks.drawn(rows, left, top)]

    @property
    def _least_type(self) -> Font:
        return smaller(self.binding.font(style.SMALL_TYPE), 0.9)

    def _columns(self, box: Box, font: Font) -> list[tuple[float, float, list[Strip]]] | None:
        """Each with its left edge and its top. None if there is no room for them."""
        binding, notes = self.binding, self.notes
        count, gutter = max(1, int(box.width // (PANEL_WIDTH * binding.paper.zoom))), _GUTTER * binding.paper.zoom
        box = box._replace(left=box.left + gutter) if count == 1 else box._replace(top=box.top - gutter / 2)
        room = (box.width - gutter * (count - 1)) / count
        closing = binding.legend(self.pens, font, room)
        if self.pens:
            closing += blocks.paragraph(sign_rule(binding.say), font, room, colour=style.SOFT) + blocks.gap(0.8)
        closing += binding.title_block(notes.scales, font, room)
        spare = box.height - blocks.height_of(closing)
        opening, check = self._opening(font, room), self._check(font, room)
        if len({row.header for row in check if row.header}) > 1:
            # The table is so wide that it came in parts.
            return None
        for sections in ([opening, check], [opening + check]):
            columns = [column for rows in sections for column in blocks.in_columns(rows, box.height)]
            above_closing = blocks.height_of(columns[-1]) if len(columns) == count else 0.0
            # A table that is taller than a column overruns it, since it is not broken.
            overruns = max(map(blocks.height_of, columns)) > box.height + font.size
            if len(columns) <= count and above_closing <= spare and not overruns:
                placed = [(box.left + place * (room + gutter), box.top, rows) for place, rows in enumerate(columns)]
                return [*placed, (box.right - room, box.top - spare, closing)]
        return None

    def _opening(self, font: Font, room: float) -> list[Strip]:
        notes = self.notes
        rows = blocks.heading(notes.heading or self.binding.say("What to do"), font, room)
        if notes.purpose:
            rows += blocks.paragraph(notes.purpose, font, room)
        rows += blocks.numbered(notes.sentences, font, room)
        return rows + [row for line in notes.answer for row in blocks.paragraph(line, font, room, colour=style.GREEN)]

    def _check(self, font: Font, room: float) -> list[Strip]:
        table = self.notes.check
        rows = blocks.unbroken(blocks.table(table, font, room, stretch=True)) if table else []
        for remark in self.notes.remarks:
            rows += blocks.paragraph(remark, font, room, colour=style.SOFT)
        return rows
