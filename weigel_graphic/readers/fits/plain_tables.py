"""Tables in which no row of titles stands over two numbers: a single column, no header, or nothing but a header."""

import re
from collections.abc import Sequence
from itertools import islice, takewhile

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import abridged, notice
from weigel_graphic.readers.tables.columns import TableRow, is_missing
from weigel_graphic.readers.tables.delimited import is_content, separator_in, split_rows
from weigel_graphic.readers.tables.table import CellTable, counts_rows, note_totals
from weigel_graphic.readers.text.numerals import looks_like_number

NO_POINTS = "this holds no table of measured points; equations and networks are for weigel solve"
_DECIMAL_COMMA = re.compile(r"\s*[-−]?[0-9]+(?:,[0-9]+)?\s*")
_YEAR = re.compile(r"(?:19|20)[0-9]{2}")


def plain_table_in_lines(lines: Sequence[str]) -> tuple[CellTable, tuple[str, ...]]:
    content = list(filter(is_content, lines)) or [""]
    middle = content[len(content) // 2]
    separator = separator_in(middle)
    has_title = len(content) > 1 and not any(map(str.isdigit, content[0])) and "," not in content[0]
    is_one_cell = len(middle.split(separator if separator != " " else None)) == 1
    if is_one_cell or (has_title and all(map(_DECIMAL_COMMA.fullmatch, content[1:]))):
        # In a single column, spaces and commas part nothing.
        separator = "\t"
    return plain_table(list(split_rows(lines, separator)), separator)


def plain_table(rows: Sequence[TableRow], separator: str | None) -> tuple[CellTable, tuple[str, ...]]:
    """The table, and a note if its columns had to be named."""
    if not rows:
        raise InputError("the table is empty")
    width = len(rows[len(rows) // 2].filled)
    if width == 1:
        opening = list(takewhile(lambda row: not _is_data(row), rows))
        if len(opening) == len(rows):
            opening = opening[:1]
    else:
        opening = list(takewhile(lambda row: len(row.cells) == 1, rows))
        first = rows[len(opening)]
        if not any(map(looks_like_number, first.filled)) and not _is_data(first):
            opening.append(first)
    body = list(rows[len(opening) :])
    if any("=" in cell for row in (*opening[-1:], *body[:1]) for cell in row.filled):
        raise InputError(NO_POINTS)
    notes: tuple[str, ...] = ()
    if opening and (width == 1 or len(opening[-1].cells) > 1):
        table = CellTable(header=opening[-1], rows=body, separator=separator, above=opening[:-1])
    else:
        table = _with_default_titles(body, separator)
        table.above = [row for row in opening if not _is_data(row)]
        notes = (notice("There is no header, so the columns are {names}.", names=abridged(table.header.filled)),)
    note_totals(table)
    return table, notes


def _is_data(row: TableRow) -> bool:
    return all(looks_like_number(cell) or is_missing(cell) for cell in row.cells)


def _with_default_titles(rows: list[TableRow], separator: str | None) -> CellTable:
    first = rows[0]
    if len(rows) == 2 and len(first.filled) > 4:
        raise InputError("the points seem to run along two rows; give each point a row of its own", line=first.line)
    if not _is_data(first):
        raise InputError(
            "this row has both words and numbers; if it is the header, put a letter before each number, as in y2020, "
            "and if it is not, add one above it",
            line=first.line,
        )
    # pandas numbers the columns that have no titles, and gives its index none.
    is_numbered = separator in (",", None) and first.filled[:1] == ["0"] and counts_rows(first.filled)
    has_index = is_numbered and first.cells[0] == "" and len(rows) > 1 and str(rows[1].cells[0]) == "0"
    skipped = 1 if has_index else 0
    used = [at for at in range(skipped, len(first.cells)) if any(row.cell(at) != "" for row in rows[:20])]
    names = {1: ["y"], 2: ["x", "y"]}.get(len(used)) or [f"x{number}" for number in range(1, len(used) + 1)]
    titles = dict(zip(used, names, strict=True))
    header = TableRow(0, [titles.get(at, "") for at in range(len(first.cells))])
    table = CellTable(header=header, rows=rows[skipped:], separator=separator)
    others = [row.filled[-1] for row in islice(rows, 1, 20)]
    are_years = all(map(_YEAR.fullmatch, first.filled)) and not any(map(_YEAR.fullmatch, others))
    if len(used) > 1 and not has_index and (are_years or (is_numbered and all("." in cell for cell in others))):
        table.row_warnings[first.line] = notice(
            "this row was taken as a point; if it holds the titles of the columns, write them as words"
        )
    return table
