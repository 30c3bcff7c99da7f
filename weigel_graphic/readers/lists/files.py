"""Lists in text, workbooks and DataFrames. Each function gives None if its input holds no list of observations."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.equations.columns import has_constants
from weigel_graphic.readers.tables.columns import SheetCells, find_header
from weigel_graphic.readers.tables.data_frames import is_frame, table_in_frame
from weigel_graphic.readers.tables.delimited import find_dialect
from weigel_graphic.readers.tables.finding import table_in_sheet, table_in_text
from weigel_graphic.readers.tables.table import AS_FOUND, InputTable, TableOptions
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.decoding import decode, is_workbook
from weigel_graphic.readers.text.messages import escaped, located, quoted
from weigel_graphic.readers.text.opening import checked_text, file_contents, source_name

from .header import OBSERVATIONS, POINTS, are_equations, list_table
from .options import ListOptions
from .table import ListTable
from .titles import POINT_WORDS

if TYPE_CHECKING:
    from weigel_graphic.survey.network import Network

_MOST_SHEETS = 12


def list_in_text(text: str, source: str, options: ListOptions, reading: TableOptions = AS_FOUND) -> Network | None:
    # The first lines suffice to tell a long table of equations from a list.
    header = find_dialect(reading.chosen(text).split("\n"), OBSERVATIONS)[0].header
    if not (OBSERVATIONS.known(reading.columns) if reading.columns else header.known):
        return None
    return _network([table_in_text(text, reading, OBSERVATIONS)], [], source, options)


def list_in_frame(frame: Any, options: ListOptions, reading: TableOptions = AS_FOUND) -> Network | None:
    if not OBSERVATIONS.known(reading.columns or list(map(str, frame.columns))):
        return None
    return _network([table_in_frame(frame, reading, OBSERVATIONS)], [], "the DataFrame", options)


def list_in_workbook(
    data: bytes, first: SheetCells, source: str, options: ListOptions, reading: TableOptions = AS_FOUND
) -> Network | None:
    """`first` is the sheet that would be read as equations. If it holds some, the others are not looked at."""
    if find_header(first.rows).likeness.is_sure and not _is_list(table_in_sheet(first, reading, OBSERVATIONS), options):
        return None
    found = [table_in_sheet(sheet, AS_FOUND, OBSERVATIONS) for sheet in _sheets(data, first)]
    # The options are for the sheet whose titles they repeat, or else for the first list.
    meant = max(found, key=lambda each: (len({*each.titles} & {*reading.columns} - {""}), each.is_known))
    found = [table_in_sheet(each.cells, reading, OBSERVATIONS) if each is meant else each for each in found]
    # A form may have sheets that nobody has filled in.
    found = [each for each in found if each.rows] or found
    return _network(found, [each.cells for each in found if not each.is_known], source, options)


def _is_list(found: InputTable, options: ListOptions) -> bool:
    return found.is_known and not are_equations(found, bool(options.words()))


def _network(found: list[InputTable], others: list[SheetCells], source: str, options: ListOptions) -> Network | None:
    """`others` are worksheets that may hold the points."""
    tables: dict[frozenset[str], ListTable] = {}
    for each in (each for each in found if _is_list(each, options)):
        table = list_table(each, _place(each.cells, source))
        if (first := tables.setdefault(frozenset(column.role for column in table.columns), table)) is not table:
            warning = notice(
                "the worksheet {name} has the same columns as another and is not used; copy its rows over if it belongs"
                " to the network",
                name=quoted(each.sheet),
            )
            first.warnings.append(warning)
    if not tables:
        return None
    from .network import network_of_lists

    points = _points_in_sheets(others, source) if options.points is None else _points(options.points)
    try:
        return network_of_lists(list(tables.values()), points, source, options)
    except InputError as error:
        if options.words() or not has_constants(found[0].titles):
            raise
        cause = f"{error.cause}\nIf these are equations instead, say --kind observations"
        raise InputError(cause, error.source, error.line) from None


def _place(sheet: SheetCells, source: str) -> str:
    return f"{source}, sheet {quoted(sheet.name)}" if sheet.others else source


def _sheets(data: bytes, first: SheetCells | None = None) -> list[SheetCells]:
    from weigel_graphic.readers.tables.workbook import read_sheet

    first = first or read_sheet(data)
    # Asked for by name, a sheet comes without the warning that others were passed over.
    return [read_sheet(data, name) for name in (first.name, *first.others)[:_MOST_SHEETS]] if first.others else [first]


def _point_table(found: InputTable, source: str) -> ListTable:
    from .given_points import without_header

    source = _place(found.cells, source)
    return list_table(found, source, POINT_WORDS) if found.is_known else without_header(found, source)


def _points_in_sheets(sheets: list[SheetCells], source: str) -> ListTable | None:
    found = [table for sheet in sheets if (table := table_in_sheet(sheet, AS_FOUND, POINTS)).rows]
    known = [each for each in found if each.is_known]
    if len(known) > 1:
        names = " and ".join(quoted(each.sheet) for each in known)
        raise InputError(f"the worksheets {names} each hold points; keep one, or name a file with --points")
    named = [each for each in found if any(word in each.sheet.lower() for word in ("point", "punkt", "control", "fix"))]
    return _point_table((known or named)[0], source) if known or named else None


def _points(file: Any) -> ListTable:
    if is_frame(file) and (found := table_in_frame(file, AS_FOUND, POINTS)).is_known:
        return _point_table(found, "the points")
    if not isinstance(file, str | os.PathLike):
        raise InputError("points must be a path, or a DataFrame with the columns point, x, y and z")
    source = escaped(source_name(file))
    with located(source):
        data = file_contents(file)
        limits.check_size(len(data), limits.FILE_BYTES, "the file")
        if is_workbook(data):
            sheets = _sheets(data)
            return _points_in_sheets(sheets, source) or _point_table(table_in_sheet(sheets[0]), source)
        return _point_table(table_in_text(checked_text(decode(data)[0]), AS_FOUND, POINTS), source)
