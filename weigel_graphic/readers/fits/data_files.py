"""The table of a fit, from wherever it is kept."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from weigel_graphic.adjustment.fit_model import ONE, Model, raised
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.tables.columns import TableRow
from weigel_graphic.readers.tables.data_frames import table_in_columns
from weigel_graphic.readers.tables.table import CellTable, NoHeaderError, table_in_lines, table_in_sheet
from weigel_graphic.readers.text.messages import located, printable
from weigel_graphic.readers.text.numerals import looks_like_number
from weigel_graphic.readers.text.opening import check_line_lengths
from weigel_graphic.readers.text.toml_document import line_of, reject_unknown_keys

from .options import FitOptions
from .plain_tables import plain_table, plain_table_in_lines

_NIST_HEADER = re.compile(r"\s*Data:((?:\s+[A-Za-z]\w*+)++)\s*")
_NIST_PARAMETER = re.compile(r"\s*B([0-9]{1,2})\s+[-0-9.]")
_NIST_TITLE = re.compile(r"\s*Dataset Name:\s*(\S+)")
_PREAMBLE_LINES = 300
_BRACKETED = re.compile(r"\(.*\)|\[.*\]")
# Fortran's 1.5D+01, MATLAB's remarks, and a remark that closes a row.
_HABITS = (
    (re.compile(r"D(?<=\.[0-9]D|[0-9]{2}D)(?=[-+][0-9]{2}\b)"), "E"),
    (re.compile(r"%(?<![^\n]%)(?=[^,;\t\n]*+\n)"), "#"),
    (re.compile(r"#(?<=[0-9][ \t]#) [^,;\t\n]*+(?![^\n])"), ""),
)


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
    check_line_lengths(text.split("\n"))
    for habit, usual in _HABITS:
        text = habit.sub(usual, text)
    lines = text.split("\n")
    if found := _nist_data(lines):
        return found
    try:
        table = table_in_lines(lines)
    except NoHeaderError:
        table, notes = plain_table_in_lines(lines)
        return DataSet(table, table.title, notes)
    if table.separator == " ":
        _mend_spaced_header(table)
    return DataSet(table, table.title)


def data_in_workbook(contents: bytes) -> DataSet:
    from weigel_graphic.readers.tables.workbook import read_sheet

    sheet = read_sheet(contents)
    notes: tuple[str, ...] = ()
    try:
        table = table_in_sheet(sheet)
    except NoHeaderError:
        table, notes = plain_table(sheet.rows, None)
        table.sheet, table.file_warnings = sheet.name, sheet.warnings
    return DataSet(table, table.title, notes)


def data_in_toml(document: Mapping[str, Any], text: str, source: str) -> DataSet:
    reject_unknown_keys(document, ("title", *FitOptions._fields, "data", "example"), text, source)
    for key in ("title", "model", "weight", "stdev"):
        if not isinstance(document.get(key, ""), str):
            raise InputError(f"'{key}' must be text in quotes", line=line_of(text, key))
    with located(line=line_of(text, "data")):
        data = document.get("data")
        if not isinstance(data, dict):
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


def _mend_spaced_header(table: CellTable) -> None:
    """Spaces part a title from its unit, as in `time (s)`. And R leaves its unquoted row names without a title."""
    titles: list[str] = []
    for cell in map(str, table.header.cells):
        if titles and _BRACKETED.fullmatch(cell):
            titles[-1] += f" {cell}"
        else:
            titles.append(cell)
    widths = {len(row.cells) for row in table.rows}
    if widths == {len(titles) + 1} and not any(looks_like_number(row.cells[0]) for row in table.rows):
        titles.insert(0, "")
    if widths == {len(titles)}:
        table.header = TableRow(table.header.line, titles)
