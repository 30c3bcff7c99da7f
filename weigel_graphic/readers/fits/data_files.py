"""The table of a fit, from wherever it is kept."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from weigel_graphic.adjustment.fit_model import ONE, Model, raised
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import abridged, notice
from weigel_graphic.readers.tables.cell_table import CellTable, note_totals, table_in_lines
from weigel_graphic.readers.tables.columns import TableRow
from weigel_graphic.readers.tables.data_frames import table_in_columns
from weigel_graphic.readers.tables.delimited import split_rows
from weigel_graphic.readers.text.messages import located, printable
from weigel_graphic.readers.text.numerals import looks_like_number
from weigel_graphic.readers.text.opening import check_line_lengths
from weigel_graphic.readers.text.toml_document import line_of, reject_unknown_keys

from .fit_options import FitOptions

_NIST_HEADER = re.compile(r"\s*Data:((?:\s+[A-Za-z]\w*+)++)\s*")
_NIST_PARAMETER = re.compile(r"\s*B([0-9]{1,2})\s+[-0-9.]")
_NIST_TITLE = re.compile(r"\s*Dataset Name:\s*(\S+)")
_PREAMBLE_LINES = 300
_BRACKETED = re.compile(r"\(.*\)|\[.*\]")


class DataSet(NamedTuple):
    table: CellTable
    title: str = ""
    notes: tuple[str, ...] = ()
    # What the file itself says about the fit.
    options: FitOptions = FitOptions()
    stated_model: Model | None = None
    # A file counts lines. Lists and frames count rows, from 1.
    has_lines: bool = True


def data_in_text(text: str) -> DataSet:
    check_line_lengths(lines := text.split("\n"))
    if found := _nist_data(lines) or _bare_numbers(lines):
        return found
    table = table_in_lines(lines)
    if table.separator == " ":
        _mend_spaced_header(table)
    return DataSet(table, table.title)


def data_in_toml(document: Mapping[str, Any], text: str, source: str) -> DataSet:
    reject_unknown_keys(document, ("title", *FitOptions._fields, "data", "example"), text, source)
    for key in ("title", "model", "weight", "stdev"):
        if not isinstance(document.get(key, ""), str):
            raise InputError(f"'{key}' must be text in quotes", line=line_of(text, key))
    with located(line=line_of(text, "data")):
        if not isinstance(data := document.get("data"), dict):
            raise InputError("a fit needs a table [data] with a list for each column, such as x = [1, 2, 3]")
        if misplaced := [key for key in ("title", *FitOptions._fields) if isinstance(data.get(key), str | int)]:
            raise InputError(f"'{misplaced[0]}' stands below [data], so TOML counts it as a column; move it above")
        table = table_in_columns(data)
    return DataSet(table, printable(document.get("title", "")), options=FitOptions.of(document), has_lines=False)


def _nist_data(lines: Sequence[str]) -> DataSet | None:
    """The columns are named after the last `Data:`, the response first. What stands above is prose and results."""
    headers = [
        (at, found) for at, line in enumerate(lines[:_PREAMBLE_LINES]) if (found := _NIST_HEADER.fullmatch(line))
    ]
    if not headers or not any("NIST" in line for line in lines[: headers[-1][0]]):
        return None
    start, header = headers[-1]
    table = table_in_lines([*[""] * start, header[1], *lines[start + 1 :]])
    title = next((printable(found[1]) for line in lines[:start] if (found := _NIST_TITLE.match(line))), "")
    response, *predictors = table.header.filled
    numbers = [int(found[1]) for line in lines[:start] if (found := _NIST_PARAMETER.match(line))] or [0, 1]
    model = None
    if len(predictors) == 1:
        model = Model(response, {f"b{power}": raised(predictors[0], Fraction(power)) for power in numbers})
    elif numbers == list(range(len(predictors) + 1)):
        model = Model(response, {f"b{number}": term for number, term in enumerate([ONE, *predictors])})
    note = notice("This is a NIST data file; its table begins in line {line}.", line=start + 1)
    return DataSet(table, title, (note,), stated_model=model)


def _bare_numbers(lines: Sequence[str]) -> DataSet | None:
    """A table that opens with a row of numbers has no header, unless a remark above serves as one."""
    first = next((line.strip() for line in lines if line.strip() and not line.lstrip().startswith("#")), "")
    # A comma between digits is a decimal one only where something else parts the cells.
    separator = next((each for each in ("\t", ";", ", ", " ", ",") if each in first), " ")[0]
    cells = next(split_rows([first], separator), TableRow(0, ())).filled
    if len(cells) < 2 or not all(map(looks_like_number, cells)):
        return None
    try:
        table = table_in_lines(lines)
    except InputError:
        pass
    else:
        return DataSet(table, table.title)
    titles = ["x", "y"] if len(cells) == 2 else [f"x{number}" for number in range(1, len(cells) + 1)]
    table = CellTable(header=TableRow(0, titles), rows=list(split_rows(lines, separator)), separator=separator)
    note_totals(table)
    if cells == [str(number) for number in range(len(cells))] and separator == "," and _has_decimals(table):
        table.row_warnings[table.rows[0].line] = notice(
            "this row was taken as a point; if it numbers the columns, as pandas does, write their names instead"
        )
    return DataSet(table, notes=(notice("There is no header, so the columns are {names}.", names=abridged(titles)),))


def _has_decimals(table: CellTable) -> bool:
    return all("." in str(row.cells[-1]) for row in islice(table.rows, 1, 20))


def _mend_spaced_header(table: CellTable) -> None:
    """Spaces part a title from its unit, as in `time (s)`. And R leaves its unquoted row names without a title."""
    titles: list[str] = []
    for cell in map(str, table.header.cells):
        titles.append(f"{titles.pop()} {cell}" if titles and _BRACKETED.fullmatch(cell) else cell)
    widths = {len(row.cells) for row in table.rows}
    if widths == {len(titles) + 1} and not any(looks_like_number(row.cells[0]) for row in table.rows):
        titles.insert(0, "")
    if widths == {len(titles)}:
        table.header = TableRow(table.header.line, titles)
