"""An Excel workbook to rows."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from decimal import Decimal
from typing import Any

import openpyxl

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.characters import plain_text
from weigel_graphic.readers.text.messages import quoted

from .columns import Cell, TableRow, find_header


def read_workbook(data: bytes) -> tuple[list[TableRow], list[str]]:
    """The filled rows of the sheet that holds the table, and warnings."""
    with _as_input_errors():
        _check_archive(data)
        with closing(_open(data, computed=False)) as book:
            sheet, notes = _chosen_sheet(book)
            title, rows = sheet.title, list(_rows(sheet))
        if any(_is_formula(cell) for row in rows for cell in row.cells):
            with closing(_open(data, computed=True)) as book:
                rows = _with_results(rows, list(_rows(book[title])))
    return rows, notes


@contextmanager
def _as_input_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    # A damaged workbook fails in the zip, XML or openpyxl layer, each with exceptions of its own.
    except Exception as error:
        raise InputError("the workbook is damaged; save it again as .xlsx or .csv") from error


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
    if not any(member.filename.endswith("workbook.xml") for member in members):
        raise InputError("this is an archive or office document, but no Excel workbook; save it as .xlsx, .csv or .txt")
    limits.check_size(
        sum(member.file_size for member in members), limits.UNPACKED_WORKBOOK_BYTES, "the unpacked workbook"
    )


def _open(data: bytes, computed: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed, keep_links=False)


def _chosen_sheet(book: Any) -> tuple[Any, list[str]]:
    """Of the sheets with the clearest header, the one that was in front when the workbook was saved."""
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"] or book.worksheets
    sheets = sorted(visible, key=lambda sheet: sheet is not book.active)
    headers = [find_header(_rows(sheet))[0] for sheet in sheets]
    ranks = [(header, any(_rows(sheet))) for header, sheet in zip(headers, sheets, strict=True)]
    chosen = sheets[ranks.index(max(ranks))]
    if sum(header.is_sure for header in headers) < 2:
        return chosen, []
    return chosen, [
        f"several sheets hold a table and {quoted(chosen.title)} was read; to read another, save with that one in front"
    ]


def _rows(sheet: Any) -> Iterator[TableRow]:
    # Some programs state a wrong size for the sheet, which would cut it short.
    sheet.reset_dimensions()
    cell_count = 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cell_count += len(values)
        limits.check_count(line, limits.LINES, "rows")
        limits.check_count(cell_count, limits.CELLS, "cells", line)
        cells = [_cell(value) for value in values]
        if any(cell != "" for cell in cells):
            yield TableRow(line, cells)


def _cell(value: object) -> Cell:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Decimal(str(value))
    if hasattr(value, "isoformat"):
        return f"the date {str(value).removesuffix(' 00:00:00')}"
    # Array formulas and data tables come as objects.
    return plain_text(str(value)).strip() if isinstance(value, str | bool) or not hasattr(value, "ref") else "={…}"


def _is_formula(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.startswith("=")


def _with_results(written: list[TableRow], computed: list[TableRow]) -> list[TableRow]:
    """A formula whose result was not saved stays as it is, so that it cannot pass for an empty cell."""
    results = dict(computed)
    rows = []
    for line, cells in written:
        saved = dict(enumerate(results.get(line, ())))
        rows.append(TableRow(line, [cell if saved.get(at, "") == "" else saved[at] for at, cell in enumerate(cells)]))
    return rows
