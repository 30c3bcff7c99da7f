"""Headings, paragraphs and tables, set one below another and broken across columns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from weigel_graphic.base.text_table import Table
from weigel_graphic.geometry.paper import Box

from . import style
from .display import Fill, Font, Item, Stroke, outline
from .typeset import LEADING, set_text, shortened, smaller, width, wrapped

# In sizes of the type.
_WIDEST_CELL, _LEAST_SPACING = 24.0, 0.5
# In characters.
_LONGEST_BESIDE = 12
# Stands for the number of a row.
_HEADER = -1
# In strips.
_LONGEST_UNBROKEN = 14


@dataclass(frozen=True)
class Strip:
    """A row across a column, such as a line of text or a plot. `draw` takes its left edge and its top."""

    height: float
    draw: Callable[[float, float], list[Item]]
    # It must not be the last in its column.
    keeps_next: bool = False
    # Repeated above it when it comes first in a column.
    header: Strip | None = None
    is_gap: bool = False


def gap(height: float) -> list[Strip]:
    return [Strip(height, lambda left, top: [], is_gap=True)]


def heading(text: str, font: Font, room: float) -> list[Strip]:
    """On two lines at most."""
    first, *rest = wrapped(text, font.bold, room) or [""]
    lines = [first, shortened(" ".join(rest), font.bold, room)] if rest else [first]

    def draw(left: float, top: float) -> list[Item]:
        bases = (top - font.size * (1 + LEADING * number) for number in range(len(lines)))
        return [set_text(left, base, line, font.bold, style.INK) for base, line in zip(bases, lines, strict=True)]

    height = font.size * (1.6 + LEADING * (len(lines) - 1))
    return [*gap(0.9 * font.size), Strip(height, draw, keeps_next=True)]


def paragraph(text: str, font: Font, room: float, marker: str = "", colour: str = style.INK) -> list[Strip]:
    indent = width("0" * max(len(marker) - 1, 1) + ". ", font) * 1.1 if marker else 0.0

    def draw(line: str, first: bool, left: float, top: float) -> list[Item]:
        items: list[Item] = [set_text(left + indent, top - font.size, line, font, colour)]
        if first and marker:
            items.append(set_text(left, top - font.size, marker, font, style.RED))
        return items

    lines = wrapped(text, font, room - indent)
    # No line is left alone at the head or foot of a column.
    rows = [
        Strip(font.size * LEADING, partial(draw, line, number == 0), len(lines) > 1 and number in (0, len(lines) - 2))
        for number, line in enumerate(lines)
    ]
    return [*rows, *gap(0.25 * font.size)]


def numbered(sentences: Sequence[str], font: Font, room: float) -> list[Strip]:
    return [row for count, text in enumerate(sentences, 1) for row in paragraph(text, font, room, f"{count}.")]


def column_widths(content: Table, font: Font) -> list[float]:
    columns = zip(content.header, *(row for row in content.rows if not _is_one_cell(row)), strict=True)
    return [min(max(width(cell, font) for cell in cells), _WIDEST_CELL * font.size) for cells in columns]


def _is_one_cell(row: Sequence[str]) -> bool:
    """Such a row may run across the table."""
    return len(row) > 1 and not any(row[1:])


def _with_long_names_above(content: Table) -> Table:
    """Narrower, by giving each long first cell a line of its own."""
    rows: list[Sequence[str]] = []
    stressed: list[int] = []
    for at, (name, *cells) in enumerate(content.rows):
        own = [[name, *[""] * len(cells)], ["", *cells]] if len(name) > _LONGEST_BESIDE else [[name, *cells]]
        if at in content.stressed:
            stressed += range(len(rows), len(rows) + len(own))
        rows += own
    return replace(content, rows=rows, stressed=stressed)


def table(content: Table, font: Font, room: float, stretch: bool = False) -> list[Strip]:
    """Too wide a table is set in smaller type, with long names above their rows, and as a last resort in parts."""
    least, spacing = max(0.72, smaller(font, 0.0).size / font.size), 1.1 * font.size
    widths = column_widths(content, font)
    if least * (sum(widths) + _LEAST_SPACING * font.size * len(widths)) > room:
        content = _with_long_names_above(content)
        widths = column_widths(content, font)
    if least * (sum(widths) + spacing * len(widths)) > room:
        # Closer columns are better than a table in parts.
        spacing = max(_LEAST_SPACING * font.size, (room / least - sum(widths)) / len(widths) - 1e-6)
    shrink = room / (sum(widths) + spacing * len(widths))
    if least <= shrink < 1:
        font, widths, spacing = font.times(shrink), [each * shrink for each in widths], spacing * shrink
    elif shrink < least:
        spacing = 1.1 * font.size
        widths = [min(each, room / 2 - spacing) for each in widths]
    parts: list[list[int]] = [[0]]
    for column in range(1, len(widths)):
        if len(parts[-1]) > 1 and sum(widths[each] + spacing for each in (*parts[-1], column)) > room + 1e-6:
            parts.append([0])
        parts[-1].append(column)
    rows = heading(content.title, font, room) if content.title else []
    for part in parts:
        spare = (room - sum(widths[column] for column in part) - font.size) / max(len(part) - 1, 1)
        cells = _Cells(content, part, widths, spare if stretch else min(spare, 2.4 * font.size), font)
        header = Strip(cells.height * 1.15, partial(cells.draw, content.header, _HEADER), keeps_next=True)
        # A part of a triangular table has no use for the rows that are empty in it.
        filled = [
            (at, row)
            for at, row in enumerate(content.rows)
            if any(row[column] for column in part[1:]) or not any(row[1:])
        ]
        # No row is left alone at the head or foot of a column.
        kept = (0, len(filled) - 2) if len(filled) > 3 else ()
        rows.append(header)
        for place, (at, row) in enumerate(filled):
            rows.append(Strip(cells.height, partial(cells.draw, row, at), place in kept, header))
        rows += gap(0.6 * font.size)
    if content.note:
        rows += paragraph(content.note, smaller(font, 0.92), room, colour=style.SOFT)
    return rows


@dataclass(frozen=True)
class _Cells:
    content: Table
    columns: Sequence[int]
    widths: Sequence[float]
    spacing: float
    font: Font

    @property
    def height(self) -> float:
        return self.font.size * 1.34

    def draw(self, cells: Sequence[str], number: int, left: float, top: float) -> list[Item]:
        right = (
            left + sum(self.widths[column] + self.spacing for column in self.columns) - self.spacing + self.font.size
        )
        items: list[Item] = []
        if number == _HEADER:
            items.append(
                Stroke([[(left, top - self.height * 1.06), (right, top - self.height * 1.06)]], style.HAIRLINE)
            )
        elif number in self.content.stressed:
            items.append(Fill(outline(Box(left, top - self.height, right, top)), style.TINT))
        x, colour = left + self.font.size / 2, style.SOFT if number == _HEADER else style.INK
        is_one_cell = _is_one_cell(cells)
        for column in self.columns:
            align = 0.0 if column in self.content.text_columns else 1.0
            if text := shortened(cells[column], self.font, right - x if is_one_cell else self.widths[column]):
                items.append(
                    set_text(x + align * self.widths[column], top - self.font.size, text, self.font, colour, align)
                )
            x += self.widths[column] + self.spacing
        return items


def unbroken_if_short(rows: list[Strip]) -> list[Strip]:
    return unbroken(rows) if len(rows) <= _LONGEST_UNBROKEN else rows


def unbroken(rows: Sequence[Strip]) -> list[Strip]:
    """They stay in one column."""
    last = max((at for at, row in enumerate(rows) if not row.is_gap), default=0)
    return [replace(row, keeps_next=at < last) for at, row in enumerate(rows)]


def height_of(rows: Iterable[Strip]) -> float:
    return sum(row.height for row in rows)


def in_columns(rows: Sequence[Strip], height: float) -> Iterator[list[Strip]]:
    column: list[Strip] = []
    used = 0.0
    for place, row in enumerate(rows):
        needed, ahead = row.height, place
        while rows[ahead].keeps_next and ahead + 1 < len(rows):
            ahead += 1
            needed += rows[ahead].height
        if column and used + needed > height and not row.is_gap:
            yield column
            column = [row.header] if row.header else []
            used = height_of(column)
        if column or not row.is_gap:
            column.append(row)
            used += row.height
    if column:
        yield column


def drawn(rows: Iterable[Strip], left: float, top: float) -> list[Item]:
    items = []
    for row in rows:
        items += row.draw(left, top)
        top -= row.height
    return items
