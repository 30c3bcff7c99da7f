"""Lists in text, workbooks and DataFrames. Each function gives None if its input holds no list of observations."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.tables.delimited import is_content, separator_in, split_rows
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.decoding import decode, is_workbook
from weigel_graphic.readers.text.messages import escaped, located, quoted
from weigel_graphic.readers.text.opening import check_line_lengths, checked_text, file_contents, source_name

from .finding import OBSERVATIONS, POINTS, Vocabulary, list_in_lines, list_in_rows
from .options import ListOptions
from .table import ListTable

if TYPE_CHECKING:
    from weigel_graphic.readers.tables.workbook import SheetCells
    from weigel_graphic.survey.network import Network

_MOST_SHEETS = 12


def list_in_text(text: str, source: str, options: ListOptions) -> Network | None:
    table = list_in_lines(text.split("\n"), OBSERVATIONS, source)
    return _network([table], None, source, options) if table else None


def list_in_frame(frame: Any, options: ListOptions) -> Network | None:
    table = _in_frame(frame, OBSERVATIONS, "the DataFrame")
    return _network([table], None, table.source, options) if table else None


def list_in_workbook(data: bytes, first: SheetCells, source: str, options: ListOptions) -> Network | None:
    """`first` is the sheet that would be read as equations. If it holds some, the others are not looked at."""
    from weigel_graphic.readers.tables.columns import find_header

    if find_header(first.rows)[0].is_sure and not list_in_rows(first.rows, OBSERVATIONS, source):
        return None
    sheets = list(_sheets(data, first))
    found = {sheet.name: _in_sheet(sheet, OBSERVATIONS, source) for sheet in sheets}
    tables: list[ListTable] = []
    for table in filter(None, found.values()):
        if any(_roles(table) == _roles(other) for other in tables):
            warning = notice(
                "the worksheet {name} has the same columns as another and is not used; copy its rows over if it belongs"
                " to the network",
                name=quoted(table.sheet),
            )
            tables[0].warnings.append(warning)
        else:
            tables.append(table)
    if not tables:
        return None
    points = None
    if options.points is None:
        points = _points_in_sheets([sheet for sheet in sheets if not found[sheet.name]], source)
    return _network(tables, points, source, options)


def _roles(table: ListTable) -> set[str]:
    return {column.role for column in table.columns}


def _network(tables: list[ListTable], points: ListTable | None, source: str, options: ListOptions) -> Network:
    from .network import network_of_lists

    return network_of_lists(tables, points if options.points is None else _points(options.points), source, options)


def _in_frame(frame: Any, vocabulary: Vocabulary, source: str) -> ListTable | None:
    from weigel_graphic.readers.tables.columns import TableRow
    from weigel_graphic.readers.tables.data_frames import table_in_frame

    header = TableRow(1, [str(title) for title in frame.columns])
    if not list_in_rows([header, TableRow(2, ["0"])], vocabulary, source):
        return None
    return list_in_rows([header, *table_in_frame(frame).rows], vocabulary, source)


def _sheets(data: bytes, first: SheetCells) -> Iterator[SheetCells]:
    from weigel_graphic.readers.tables.workbook import read_sheet

    if not first.others:
        yield first
        return
    # Asked for by name, a sheet comes without the warning that others were passed over.
    yield from (read_sheet(data, name) for name in (first.name, *first.others)[:_MOST_SHEETS])


def _in_sheet(sheet: SheetCells, vocabulary: Vocabulary, source: str) -> ListTable | None:
    table = list_in_rows(sheet.rows, vocabulary, f"{source}, sheet {quoted(sheet.name)}" if sheet.others else source)
    if table:
        table.sheet = escaped(sheet.name)
        table.warnings += sheet.warnings
    return table


def _points_in_sheets(sheets: list[SheetCells], source: str) -> ListTable | None:
    from .given_points import without_header

    tables = [table for sheet in sheets if (table := _in_sheet(sheet, POINTS, source))]
    if len(tables) > 1:
        names = " and ".join(quoted(table.sheet) for table in tables)
        raise InputError(f"the worksheets {names} each hold points; keep one, or name a file with --points")
    named = [each for each in sheets if any(word in each.name.lower() for word in ("point", "punkt", "control", "fix"))]
    if not tables and named and named[0].rows:
        tables = [without_header(named[0].rows, f"{source}, sheet {quoted(named[0].name)}", None)]
        tables[0].sheet = escaped(named[0].name)
    return tables[0] if tables else None


def _points(file: Any) -> ListTable:
    from weigel_graphic.readers.tables.data_frames import is_frame

    from .given_points import without_header

    if is_frame(file) and (table := _in_frame(file, POINTS, "the points")):
        return table
    if not isinstance(file, str | os.PathLike):
        raise InputError("points must be a path, or a DataFrame with the columns point, x, y and z")
    source = escaped(source_name(file))
    with located(source):
        data = file_contents(file)
        limits.check_size(len(data), limits.FILE_BYTES, "the file")
        if is_workbook(data):
            from weigel_graphic.readers.tables.workbook import read_sheet

            first = read_sheet(data)
            return _points_in_sheets(list(_sheets(data, first)), source) or without_header(first.rows, source, None)
        lines = checked_text(decode(data)[0]).split("\n")
        check_line_lengths(lines)
        if table := list_in_lines(lines, POINTS, source):
            return table
        separator = separator_in(next(filter(is_content, reversed(lines)), ""))
        return without_header(list(split_rows(lines, separator)), source, separator)
