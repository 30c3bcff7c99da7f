"""Finds out in what form the points of a fit come, and hands them to the reader for that."""

import re
from typing import Any

from weigel_graphic.adjustment.problems import ObservationEquations
from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.formats import text_format
from weigel_graphic.readers.tables.data_frames import is_frame, table_in_columns, table_in_frame
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.decoding import code_page_warnings, decode, is_workbook
from weigel_graphic.readers.text.messages import escaped, located
from weigel_graphic.readers.text.opening import checked_text
from weigel_graphic.readers.text.toml_document import parse_toml

from .data_files import DataSet, data_in_text, data_in_toml, data_in_workbook
from .equations import fit_problem
from .options import FitOptions
from .plain_tables import NO_POINTS

_TOML_DATA = re.compile(r"^[ \t]*+(?:\[data\]|(?:data|model)[ \t]*+=[ \t]*+[{\"'])", re.MULTILINE)


def read_fit(contents: bytes | str, source: str, options: FitOptions) -> ObservationEquations:
    """From the contents of a table or of a problem file. `source` names them in messages."""
    source = escaped(source)
    with located(source):
        limits.check_size(len(contents), limits.FILE_BYTES, "the file")
        if isinstance(contents, bytes) and is_workbook(contents):
            return fit_problem(data_in_workbook(contents), options)
        text, code_page = decode(contents) if isinstance(contents, bytes) else (contents, None)
        data = _data_in(checked_text(text), source)
        data.table.file_warnings += code_page_warnings(code_page, data.table.header.filled)
        return fit_problem(data, options)


def _data_in(text: str, source: str) -> DataSet:
    if _TOML_DATA.search(text):
        return data_in_toml(parse_toml(text), text, source)
    try:
        if not source.lower().endswith(".toml"):
            return data_in_text(text)
    except InputError:
        if "=" not in text or text_format(text, "") == "table":
            raise
    raise InputError(NO_POINTS)


def fit_in_columns(data: Any, options: FitOptions) -> ObservationEquations:
    """From a DataFrame, a dictionary of columns, or an array with named fields."""
    if is_frame(data):
        index = getattr(getattr(data, "index", None), "name", None)
        is_wanted = isinstance(index, str) and (index in str(options.model) or len(data.columns) == 1)
        table = table_in_frame(data.reset_index() if is_wanted and index not in data.columns else data)
    elif names := getattr(getattr(data, "dtype", None), "names", None):
        table = table_in_columns({name: data[name] for name in names})
    elif hasattr(data, "keys") and not hasattr(data, "dtype"):
        table = table_in_columns(data)
    else:
        raise InputError("the data must be a path, a DataFrame, or a dictionary such as {'x': [1, 2], 'y': [3, 5]}")
    return fit_problem(DataSet(table, has_lines=False), options)
