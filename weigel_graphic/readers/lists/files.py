"""Lists in text, workbooks and DataFrames. Each function gives None if its input holds no list of observations."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.shell import command
from weigel_graphic.base.words import notice
from weigel_graphic.readers.equations.columns import has_constants
from weigel_graphic.readers.tables.columns import SheetCells, find_header
from weigel_graphic.readers.tables.data_frames import is_frame, table_in_frame
from weigel_graphic.readers.tables.delimited import find_dialect
from weigel_graphic.readers.tables.finding import table_in_sheet, table_in_text
from weigel_graphic.readers.tables.table import AS_FOUND, InputTable, TableOptions
from weigel_graphic.readers.tables.ways_out import suggested, with_ways_out
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.decoding import decode, is_workbook
from weigel_graphic.readers.text.messages import escaped, located, quoted
from weigel_graphic.readers.text.opening import checked_text, file_contents, source_name

from .header import OBSERVATIONS, POINTS, are_equations, list_table
from .options import NO_LIST, ListOptions
from .table import DoubtError, ListTable
from .titles import POINT_WORDS

if TYPE_CHECKING:
    from weigel_graphic.survey.network import Network

_MOST_SHEETS = 12
_Read = Callable[[ListOptions, TableOptions], "Network | None"]


def list_in_text(text: str, source: str, options: ListOptions, reading: TableOptions = AS_FOUND) -> Network | None:
    def read(options: ListOptions, reading: TableOptions) -> Network | None:
        # The first lines suffice to tell a long table of equations from a list.
        header = find_dialect(reading.chosen(text).split("\n"), OBSERVATIONS)[0].header
        is_known = OBSERVATIONS.known(reading.columns) if reading.columns else header.known
        if is_known or (options.words() and "=" not in text):
            return _network([table_in_text(text, reading, OBSERVATIONS)], [], source, options)
        return None

    return _without_doubt(read, source, options, reading)


def list_in_frame(frame: Any, options: ListOptions, reading: TableOptions = AS_FOUND) -> Network | None:
    def read(options: ListOptions, reading: TableOptions) -> Network | None:
        return _network([table_in_frame(frame, reading, OBSERVATIONS)], [], "the DataFrame", options)

    is_known = OBSERVATIONS.known(reading.columns or list(map(str, frame.columns)))
    return _without_doubt(read, "the frame", options, reading) if is_known else None


def list_in_workbook(
    data: bytes, first: SheetCells, source: str, options: ListOptions, reading: TableOptions = AS_FOUND
) -> Network | None:
    """`first` is the sheet that would be read as equations. If it holds some, the others are not looked at."""
    if find_header(first.rows).likeness.is_sure and not _is_list(table_in_sheet(first, reading, OBSERVATIONS), options):
        return None
    sheets = [table_in_sheet(sheet, AS_FOUND, OBSERVATIONS) for sheet in _sheets(data, first)]

    def read(options: ListOptions, reading: TableOptions) -> Network | None:
        # The options are for the sheet whose titles they repeat, or else for the first list.
        meant = max(sheets, key=lambda each: (len({*each.titles} & {*reading.columns} - {""}), each.is_known))
        found = [table_in_sheet(each.cells, reading, OBSERVATIONS) if each is meant else each for each in sheets]
        # A form may have sheets that nobody has filled in.
        found = [each for each in found if each.rows] or found
        return _network(found, [each.cells for each in found if not each.is_known], source, options)

    return _without_doubt(read, source, options, reading)


def _without_doubt(read: _Read, source: str, options: ListOptions, reading: TableOptions) -> Network | None:
    """A doubt becomes an error with the first cells, and with each command that has been found to read the list."""
    try:
        return read(options, reading)
    except DoubtError as doubt:
        # A command cannot name a DataFrame of points.
        settled = () if is_frame(options.points) else _settled(doubt, read, options, reading)
        error, found = doubt.error, [suggested("solve", source, *each) for each in settled]
        if not found and doubt.table.is_known and doubt.ways:
            # Something else is amiss too, so no whole command can be promised.
            ways = "".join(f"\n  {command(way.words())}" for way in doubt.ways)
            error = InputError(f"{error.cause}; say one of{ways}", error.source, error.line)
        raise with_ways_out(error, replace(doubt.table, doubt=error), lambda _: found, reading) from None


def _settled(
    doubt: DoubtError, read: _Read, options: ListOptions, reading: TableOptions, may_go_on: bool = True
) -> Iterator[tuple[ListOptions, TableOptions]]:
    """The options with which the list can be read. Settling one doubt may bring out a second."""
    for way in doubt.ways:
        tried = (
            (options, way) if isinstance(way, TableOptions) else (options._replace(angle_unit=way.angle_unit), reading)
        )
        try:
            if read(*tried):
                yield tried
        except DoubtError as second:
            if may_go_on:
                yield from _settled(second, read, *tried, may_go_on=False)
        except InputError:
            continue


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
    if not tables and options.words() and len(found[0].titles) > 2 and not has_constants(found[0].titles):
        raise DoubtError(InputError(f"{options.words()[0]} {NO_LIST}", source), found[0], _usual_readings(found[0]))
    if not tables:
        return None
    from .network import network_of_lists

    points = _points_in_sheets(others, source) if options.points is None else _points(options.points)
    try:
        return network_of_lists(list(tables.values()), points, source, options)
    except (InputError, DoubtError) as failure:
        if options.words() or not has_constants(found[0].titles):
            raise
        error = failure.error if isinstance(failure, DoubtError) else failure
        cause = f"{error.cause}\nIf these are equations instead, say --kind observations"
        raise InputError(cause, error.source, error.line) from None


def _usual_readings(found: InputTable) -> list[TableOptions]:
    """For a table without known titles: as a traverse, and as levelling if its second column may hold names."""
    usual: list[tuple[str, ...]] = [("station", "angle", "distance"), ("line", "bearing", "distance")]
    if not any(re.search("[0-9][.,][0-9]{3}", str(row.cell(1))) for row in found.rows):
        usual.insert(0, ("from", "to", "dh", "length")[: len(found.titles)])
    return [found.options._replace(columns=titles) for titles in usual]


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
