"""Finds the header of a list by the words in it, since the rows below may hold no plain number at all."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from weigel_graphic.base.words import notice
from weigel_graphic.readers.tables.columns import Cell, TableRow
from weigel_graphic.readers.tables.delimited import SEPARATORS, is_content, readable_rows, split_rows
from weigel_graphic.readers.text.messages import printable, quoted
from weigel_graphic.readers.text.numerals import looks_like_number
from weigel_graphic.readers.text.opening import check_line_lengths

from .spaced import header_spans, spaced_rows, unquoted
from .table import ListColumn, ListTable, take_units
from .titles import LENGTHS, MEASURED, OBSERVATION_WORDS, POINT_WORDS, key_of, read_title

_ROWS_SEARCHED, _WIDEST, _LONGEST_LINE = 100, 80, 3000
_CLEAR_ENDS = ({"from", "to"}, {"station", "target"}, {"von", "nach"}, {"standpunkt", "zielpunkt"})
_CONSTANTS = {"observed", "absolute"}
# German level books: Rückblick, Zwischenblick, Vorblick.
_INITIALS = {"r": "backsight", "z": "intermediate", "v": "foresight"}


class Vocabulary(NamedTuple):
    words: Mapping[str, str]
    # Whether these columns make a header.
    suffices: Callable[[Sequence[ListColumn]], bool]


def _is_of_observations(columns: Sequence[ListColumn]) -> bool:
    roles, keys = {column.role for column in columns}, {key_of(column.title) for column in columns}
    if {"backsight", "foresight"} <= roles and (roles & {"station", "point", "from"} or "value" not in roles):
        return True
    if not keys & _CONSTANTS and (
        ("leg" in roles and roles & {"azimuth", "dh"})
        or (roles & {"station", "point", "leg"} and roles & {"angle", "azimuth"} and roles & {*LENGTHS})
    ):
        return True
    has_ends = bool(roles & {"from", "station"} and roles & {"to", "target", "point"})
    # Equations may have unknowns that are called start and end.
    is_clear = any(ends <= keys for ends in _CLEAR_ENDS) or bool(
        roles & {*MEASURED, "sd", "type"} and not keys & _CONSTANTS
    )
    return has_ends and (is_clear or any(key.startswith(("from", "von")) for key in keys))


def _is_of_points(columns: Sequence[ListColumn]) -> bool:
    roles = {column.role for column in columns}
    return bool(roles & {"x", "y", "n", "e", "hoch", "rechts", "z", "geographic"}) and len(columns) > 1


OBSERVATIONS = Vocabulary(OBSERVATION_WORDS, _is_of_observations)
POINTS = Vocabulary(POINT_WORDS, _is_of_points)


def _columns(cells: Sequence[Cell], vocabulary: Vocabulary) -> list[ListColumn]:
    """Empty unless the cells are a header."""
    if len(cells) > _WIDEST or any(looks_like_number(cell) or "=" in str(cell) for cell in cells):
        return []
    columns = [
        ListColumn(place, printable(str(cell)), *read_title(cell, vocabulary.words)) for place, cell in enumerate(cells)
    ]
    keys = [re.sub(r"mm?$", "", key_of(cell)) for cell in cells]
    roles = {column.role for column in columns}
    may_be_level_book = roles & {"point", "station"} and not roles & {"target", "to"}
    if vocabulary is OBSERVATIONS and may_be_level_book and {"r", "v"} <= set(keys):
        for column, key in zip(columns, keys, strict=True):
            column.role = _INITIALS.get(key, column.role)
    return columns if vocabulary.suffices(columns) else []


def _known(columns: Collection[ListColumn]) -> int:
    return sum(bool(column.role) for column in columns)


def _headers(rows: Sequence[TableRow], vocabulary: Vocabulary) -> Iterator[tuple[TableRow, list[ListColumn]]]:
    for at, row in enumerate(rows[:_ROWS_SEARCHED]):
        if (columns := _columns(row.cells, vocabulary)) and not _are_equations(columns, rows[at + 1 :]):
            yield row, columns


def _are_equations(columns: Sequence[ListColumn], rows: Sequence[TableRow]) -> bool:
    """Unknowns may be called from and to. No list has a column 'absolute', and no point is called -1."""
    keys = {key_of(column.title) for column in columns}
    ends = [column for column in columns if column.role in ("from", "to", "station", "target")]
    pairs = [[end.name(row) for end in ends] for row in rows] if keys & _CONSTANTS else []
    cells = [cell for pair in pairs for cell in pair]
    if not pairs or not all(map(looks_like_number, cells)):
        return False
    is_signed = "absolute" in keys or any(cell.startswith(("-", "−")) for cell in cells)
    return is_signed or len(ends) < 2 or any(len(set(pair)) < len(pair) for pair in pairs)


def list_in_rows(rows: Sequence[TableRow], vocabulary: Vocabulary, source: str) -> ListTable | None:
    found = max(_headers(rows, vocabulary), key=lambda header: _known(header[1]), default=None)
    return found and _table(*found, rows, source, None)


def list_in_lines(lines: Sequence[str], vocabulary: Vocabulary, source: str) -> ListTable | None:
    start, candidates = _uncommented([line[:_LONGEST_LINE] for line in lines[: 2 * _ROWS_SEARCHED]]), []
    for separator in SEPARATORS:
        rows = _first_rows(start, separator, vocabulary)
        for row, columns in _headers(rows, vocabulary):
            below = next((each for each in rows if each.line > row.line), None)
            is_remark = lines[row.line - 1].lstrip().startswith("# ")
            # Prose and typed equations fall into words too.
            is_prose = separator == " " and 2 * _known(columns) <= len(columns)
            is_equation = below and ("=" in below.filled or "=" in "".join(below.filled[: None if is_remark else 3]))
            if is_equation or (is_remark and not (below and _has_digit(below))):
                continue
            if not is_prose:
                candidates.append(((not is_remark, separator != " ", _known(columns)), separator, row, columns))
    if not candidates:
        return None
    _, separator, header, columns = max(candidates, key=lambda each: each[0])
    check_line_lengths(lines)
    if separator != " ":
        return _table(header, columns, list(split_rows(lines, separator)), source, separator)
    spans = header_spans(start[header.line - 1], vocabulary.words)
    above = list(split_rows(lines[: header.line - 1], " "))
    return _table(header, columns, above + list(spaced_rows(lines, header.line, spans, columns)), source, " ")


def _has_digit(row: TableRow) -> bool:
    return any(map(str.isdigit, "".join(row.filled)))


def _uncommented(lines: list[str]) -> list[str]:
    """The last remark before the first row may be the header."""
    first = next((at for at, line in enumerate(lines) if is_content(line)), 0)
    last = next((at for at in reversed(range(first)) if lines[at].strip("# -=\t")), None)
    if last is not None and not re.match(r"\s*#[,;\t|]", lines[last]):
        lines[last] = lines[last].replace("#", " ")
    return lines


def _first_rows(lines: Sequence[str], separator: str, vocabulary: Vocabulary) -> list[TableRow]:
    rows: list[TableRow] = []
    for row in readable_rows(lines, separator):
        line = lines[row.line - 1].expandtabs()
        if separator == " " and len(row.cells) <= _WIDEST and not any(map(looks_like_number, row.cells)):
            row = TableRow(row.line, [unquoted(line[slice(*span)]) for span in header_spans(line, vocabulary.words)])
        rows.append(row)
    return rows


def _table(
    header: TableRow, columns: list[ListColumn], rows: Sequence[TableRow], source: str, separator: str | None
) -> ListTable:
    # A header may be repeated on each page.
    below = [row for row in rows if row.line > header.line and row.filled != header.filled]
    if below and take_units(columns, below[0]):
        del below[0]
    table = ListTable(columns, below, source, header.line, separator)
    if not below:
        raise table.error("there are no rows below the header")
    # Where spaces part the cells, a title such as "Loop 7" has a number of its own.
    most_numbers = 1 if separator == " " else 0
    for row in rows:
        if row.line > header.line:
            _check_width(table, row)
        elif row.line < header.line and sum(map(looks_like_number, row.filled)) > most_numbers:
            text = quoted(" ".join(row.filled))
            table.warn(row, notice("this line is above the header and is not used: {text}", text=text))
        elif row.line < header.line:
            table.title = table.title or printable(" ".join(row.filled)).removeprefix("title:").strip()
    _join_sexagesimal(table)
    return table


def _check_width(table: ListTable, row: TableRow) -> None:
    """Only the words of a closing note may run past the header."""
    width = len(table.columns)
    if not row.overflows(width) or (table.columns[-1].role == "note" and not looks_like_number(row.cell(width - 1))):
        return
    cause = f"the row has more cells than the header, which has {width}"
    if table.separator == ",":
        cause += "; with commas between the cells, a number needs a decimal point"
    raise table.error(cause, row)


def _join_sexagesimal(table: ListTable) -> None:
    """Degrees, minutes and seconds in three columns become one angle in the first."""
    for (whole, minutes), (_, seconds) in pairwise(pairwise(list(table.columns))):
        keys = key_of(minutes.title), key_of(seconds.title)
        if re.search(r"^m$|min(utes)?$|'$", keys[0]) and re.search(r'^s$|se[ck](onds)?$|"$', keys[1]):
            if not whole.role or whole.role == "angle" or key_of(whole.title) == "d":
                whole.role = "value" if table.having("type") else "angle"
            whole.title, whole.unit = f"{whole.title}, {minutes.title}, {seconds.title}", "degrees"
            table.columns = [column for column in table.columns if column not in (minutes, seconds)]
            for at, row in enumerate(table.rows):
                if minutes.cell(row) != "" or seconds.cell(row) != "":
                    cells = list(row.cells)
                    cells[whole.place] = " ".join(each.name(row) or "0" for each in (whole, minutes, seconds))
                    table.rows[at] = TableRow(row.line, cells)
