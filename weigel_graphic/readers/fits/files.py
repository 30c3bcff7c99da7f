"""Finds out in what form the points of a fit come, and hands them to the reader for that."""

import re
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.problems import ObservationEquations
from weigel_graphic.base.errors import InputError, WeigelError
from weigel_graphic.readers.formats import text_format
from weigel_graphic.readers.tables.data_frames import is_frame, table_in_columns, table_in_frame
from weigel_graphic.readers.tables.finding import table_in_sheet
from weigel_graphic.readers.tables.table import AS_FOUND, TableOptions
from weigel_graphic.readers.tables.ways_out import suggested, with_ways_out
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.decoding import code_page_warnings, decode, is_workbook
from weigel_graphic.readers.text.messages import escaped, located
from weigel_graphic.readers.text.opening import checked_text
from weigel_graphic.readers.text.toml_document import parse_toml

from .data_columns import DataColumns
from .data_files import DataSet, data_in_table, data_in_text, data_in_toml
from .equations import fit_problem
from .options import FitOptions

_TOML_DATA = re.compile(r"^[ \t]*+(?:\[data\]|(?:data|model)[ \t]*+=[ \t]*+[{\"'])", re.MULTILINE)
_NO_POINTS = "this holds no table of measured points; equations and networks are for weigel solve"


def read_fit(
    contents: bytes | str, source: str, options: FitOptions, reading: TableOptions = AS_FOUND
) -> ObservationEquations:
    """From the contents of a table or of a problem file. `source` names them in messages."""
    source = escaped(source)
    with located(source):
        limits.check_size(len(contents), limits.FILE_BYTES, "the file")
        data = _data_in(contents, source, reading)
        try:
            return fit_problem(data, options)
        except InputError as error:
            if not data.has_lines:
                raise
            text = "\n".join(data.table.cells.lines)
            if "=" in text and not reading.columns and text_format(text, "") != "table":
                raise InputError(_NO_POINTS) from None
            raise with_ways_out(error, data.table, partial(fit_commands, contents, source, options)) from None


def fit_commands(contents: bytes | str, source: str, options: FitOptions, reading: TableOptions) -> list[str]:
    """One that is known to fit this table, or none. For want of a model, the second column is fitted to the first."""
    with suppress(WeigelError):
        data, choices = _data_in(contents, source, reading), [options]
        if options.model is None or reading.columns:
            names = [formula_text(title) for title in DataColumns(data).measured]
            choices += [FitOptions(), FitOptions(" ~ ".join(reversed(names[:2])))]
        for choice in choices:
            with suppress(WeigelError):
                fit_problem(data, choice)
                return [suggested("fit", source, choice, reading)]
    return []


def _data_in(contents: bytes | str, source: str, reading: TableOptions) -> DataSet:
    if isinstance(contents, bytes) and is_workbook(contents):
        from weigel_graphic.readers.tables.workbook import read_sheet

        return data_in_table(table_in_sheet(read_sheet(contents, needs_header=not reading.columns), reading))
    text, code_page = decode(contents)
    text = checked_text(text)
    if _TOML_DATA.search(text):
        reading.refuse("a problem file")
        data = data_in_toml(parse_toml(text), text, source)
    elif source.lower().endswith(".toml"):
        raise InputError(_NO_POINTS)
    else:
        data = data_in_text(text, reading)
    data.table.file_warnings += code_page_warnings(code_page, data.table.titles)
    return data


def fit_in_columns(data: Any, options: FitOptions, reading: TableOptions = AS_FOUND) -> ObservationEquations:
    """From a DataFrame, a dictionary of columns, or an array whose columns have names or are given them."""
    if is_frame(data):
        index = getattr(getattr(data, "index", None), "name", None)
        is_wanted = (
            isinstance(index, str) and (index in str(options.model) or len(data.columns) == 1) and not reading.columns
        )
        table = table_in_frame(data.reset_index() if is_wanted and index not in data.columns else data, reading)
    elif names := getattr(getattr(data, "dtype", None), "names", None):
        table = table_in_columns({name: data[name] for name in names}, reading)
    elif hasattr(data, "keys") and not hasattr(data, "dtype"):
        table = table_in_columns(data, reading)
    elif reading.columns and (array := np.array(data, dtype=object)).ndim == 2:
        table = table_in_columns(dict(enumerate(array.T)), reading)
    else:
        raise InputError("the data must be a path, a DataFrame, or a dictionary such as {'x': [1, 2], 'y': [3, 5]}")
    return fit_problem(DataSet(table, has_lines=False), options)
