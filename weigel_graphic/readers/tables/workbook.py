"""An Excel workbook to rows."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from decimal import Decimal
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.utils import coordinate_to_tuple, get_column_letter
from openpyxl.utils.escape import unescape

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import abridged, notice
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.characters import plain_text
from weigel_graphic.readers.text.messages import quoted
from weigel_graphic.readers.text.numerals import looks_like_number

from .columns import Cell, SheetCells, TableRow, find_header, number_columns
from .sheet_marks import CellFormula, SheetMarks, in_usual_namespaces, read_marks

_ROWS_IN_A_SHEET, _EMPTY_COLUMNS_KEPT = 2**20, 100


def read_sheet(data: bytes, name: str | None = None, needs_header: bool = True) -> SheetCells:
    """The sheet of that name, or else the one that holds a table."""
    with _as_input_errors():
        _check_archive(data)
        data = in_usual_namespaces(data)
        with closing(
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        ) as book:
            chosen, doubts = _chosen_sheet(book, needs_header) if name is None else (book[name], [])
            others = tuple(each.title for each in book.worksheets if each is not chosen)
            sheet = SheetCells(list(_rows(chosen)), doubts, name=chosen.title, others=others)
        marks = read_marks(data, sheet.name)
        _show_uncalculated(sheet, marks)
        _note_hidden(sheet, marks)
        _note_merges(sheet, marks)
    sheet.summing_lines = [formula.line for formula in marks.formulas if _sums_its_column(formula)]
    return sheet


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


def _chosen_sheet(book: Any, needs_header: bool) -> tuple[Any, list[str]]:
    """Of the sheets with the clearest header, the one that was in front when the workbook was saved."""
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"] or book.worksheets
    sheets = sorted(visible, key=lambda sheet: sheet is not book.active)
    if not needs_header and len(number_columns(list(islice(_rows(sheets[0]), 200)))) > 1:
        return sheets[0], []
    headers = [find_header(_rows(sheet)).likeness for sheet in sheets]
    ranks = [(header, any(_rows(sheet))) for header, sheet in zip(headers, sheets, strict=True)]
    chosen = sheets[ranks.index(max(ranks))]
    if sum(header.is_sure for header in headers) < 2:
        return chosen, []
    return chosen, [
        notice(
            "several sheets hold a table and {name} was read; to read another, save with that one in front",
            name=quoted(chosen.title),
        )
    ]


def _rows(sheet: Any) -> Iterator[TableRow]:
    # Some programs state a wrong size for the sheet, which would cut it short.
    sheet.reset_dimensions()
    cell_count = 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        limits.check_count(line, _ROWS_IN_A_SHEET, "rows")
        # A cell that is only formatted is nothing, but takes a little time.
        empty = values.count(None)
        cell_count += len(values) - empty + empty // 20
        limits.check_count(cell_count, limits.CELLS, "cells", line)
        cells = [_cell(value) for value in values] if empty < len(values) else []
        if filled := [at for at, cell in enumerate(cells) if cell != ""]:
            yield TableRow(line, cells[: max(filled[-1] + 1, _EMPTY_COLUMNS_KEPT)])


def _cell(value: object) -> Cell:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Decimal(str(value))
    if hasattr(value, "isoformat"):
        return f"the date {str(value).removesuffix(' 00:00:00')}"
    return plain_text(unescape(str(value))).strip()


def _show_uncalculated(sheet: SheetCells, marks: SheetMarks) -> None:
    """A formula that was never calculated takes the place of its result, so that it cannot pass for 0 or nothing."""
    zeros = [each for each in marks.formulas if marks.recalculates_on_load and each.saved in ("0", "0.0")]
    uncalculated = [each for each in marks.formulas if each.saved is None]
    if len(zeros) + len(uncalculated) == len(marks.formulas):
        uncalculated += zeros
    elif zeros:
        # Other formulas have their results, so these zeros may be true.
        sheet.warnings.append(
            notice(
                "the formulas in {cells} have the saved result 0 but may never have been calculated; "
                "open the file in a spreadsheet, recalculate and save it",
                cells=abridged(f"{get_column_letter(each.column + 1)}{each.line}" for each in zeros),
            )
        )
    if not uncalculated:
        return
    rows = {line: list(cells) for line, cells in sheet.rows}
    for formula in uncalculated:
        cells = rows.setdefault(formula.line, [])
        cells += [""] * (formula.column + 1 - len(cells))
        cells[formula.column] = formula.text
    sheet.rows = [TableRow(line, rows[line]) for line in sorted(rows)]


def _note_hidden(sheet: SheetCells, marks: SheetMarks) -> None:
    if lines := [str(row.line) for row in sheet.rows if row.line in marks.hidden_lines]:
        sheet.warnings.append(
            notice(
                "hidden or filtered rows were read like the others ({count} in all: row {rows}); "
                "delete them to leave them out",
                count=len(lines),
                rows=abridged(lines),
            )
        )
    if not marks.hidden_columns:
        return
    header = sheet.rows[max(find_header(sheet.rows).at, 0)].cells if sheet.rows else ()
    hidden = [at for at, title in enumerate(header) if title != "" and any(at in each for each in marks.hidden_columns)]
    if hidden:
        sheet.warnings.append(
            notice(
                "hidden columns were read like the others: {columns}; delete them to leave them out",
                columns=abridged(f"{get_column_letter(at + 1)} {quoted(str(header[at]))}" for at in hidden),
            )
        )


def _note_merges(sheet: SheetCells, marks: SheetMarks) -> None:
    rows = dict(sheet.rows)
    for merged in marks.merged:
        (top, left), (bottom, _) = (coordinate_to_tuple(merged.split(":")[corner]) for corner in (0, -1))
        first = rows.get(top, ())[left - 1 : left]
        if first and looks_like_number(first[0]):
            warning = notice(
                "the cells {cells} are merged, so the value that they show is in the first alone; "
                "unmerge them and fill each in",
                cells=merged,
            )
            sheet.merges[min(top + 1, bottom)] = warning


def _sums_its_column(formula: CellFormula) -> bool:
    """As =SUM(B2:B9) does in column B, and as the totals row of an Excel table does."""
    letter = get_column_letter(formula.column + 1)
    own_column = rf"\$?{letter}\$?[0-9]+:\$?{letter}\$?[0-9]+|[\w.]*\[[^@]*\]"
    return re.fullmatch(rf"=(?:SUM\(|AVERAGE\(|SUBTOTAL\([0-9]+,)(?:{own_column})\)", formula.text) is not None
