"""The table of a fit, from wherever it is kept."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from weigel_graphic.adjustment.fit_model import ONE, Model, raised
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import abridged, notice
from weigel_graphic.readers.tables.data_frames import table_in_columns
from weigel_graphic.readers.tables.finding import table_in_text
from weigel_graphic.readers.tables.table import InputTable, TableOptions
from weigel_graphic.readers.tables.ways_out import default_titles
from weigel_graphic.readers.text.messages import located, printable
from weigel_graphic.readers.text.toml_document import line_of, reject_unknown_keys

from .options import FitOptions

_NIST_HEADER = re.compile(r"\s*Data:((?:\s+[A-Za-z]\w*+)++)\s*")
_NIST_PARAMETER = re.compile(r"\s*B([0-9]{1,2})\s+[-0-9.]")
_NIST_TITLE = re.compile(r"\s*Dataset Name:\s*(\S+)")
_PREAMBLE_LINES = 300


class DataSet(NamedTuple):
    table: InputTable
    title: str = ""
    notes: tuple[str, ...] = ()
    # What the file itself says about the fit.
    options: FitOptions = FitOptions()
    stated_model: Model | None = None
    # A file counts lines. Lists and frames count rows, from 1.
    has_lines: bool = True


def data_in_text(text: str, reading: TableOptions) -> DataSet:
    nist = None if any(reading) else nist_data(text)
    return nist or data_in_table(table_in_text(text, reading))


def data_in_table(table: InputTable) -> DataSet:
    """Columns that have no titles get some."""
    if not table.titles:
        raise InputError("the table is empty")
    if table.rows and not any(table.titles) and not table.doubt:
        places = range(table.has_row_names, len(table.titles))
        titles = default_titles([at for at in places if any(row.cell(at) != "" for row in table.rows[:20])])
        table.titles[: len(titles)] = titles
        names = abridged(filter(None, titles))
        table.notes.append(notice("There is no header, so the columns are {names}.", names=names))
    return DataSet(table, table.title, tuple(table.notes))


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


def nist_data(text: str) -> DataSet | None:
    """The columns are named after the last `Data:`, the response first. What stands above is prose and results."""
    lines = text.split("\n", _PREAMBLE_LINES)[:_PREAMBLE_LINES]
    headers = [(at, found) for at, line in enumerate(lines) if (found := _NIST_HEADER.fullmatch(line))]
    if not headers or not any("NIST" in line for line in lines[: headers[-1][0]]):
        return None
    start, header = headers[-1]
    table = table_in_text(text, TableOptions(tuple(header[1].split()), f"{start + 2}-"))
    title = next((printable(found[1]) for line in lines[:start] if (found := _NIST_TITLE.match(line))), "")
    response, *predictors = table.titles
    numbers = [int(found[1]) for line in lines[:start] if (found := _NIST_PARAMETER.match(line))] or [0, 1]
    model = None
    if len(predictors) == 1:
        model = Model(response, {f"b{power}": raised(predictors[0], Fraction(power)) for power in numbers})
    elif numbers == list(range(len(predictors) + 1)):
        model = Model(response, {f"b{number}": term for number, term in enumerate([ONE, *predictors])})
    note = notice("This is a NIST data file; its table begins in line {line}.", line=start + 1)
    return DataSet(table, title, (note,), stated_model=model)
