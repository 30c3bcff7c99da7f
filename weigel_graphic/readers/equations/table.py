"""A table of equations to raw equations, whether it comes from text, a workbook or a frame."""

import re
from collections.abc import Sequence

import numpy as np

from weigel_graphic.adjustment.problems import Understanding
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.words import notice
from weigel_graphic.readers.assembly.kinds import TRIANGLE_ADVICE, agreed_kind
from weigel_graphic.readers.assembly.raw_equations import RawEquations, Weights, as_weight
from weigel_graphic.readers.tables.columns import Cell, TableRow, counts_rows
from weigel_graphic.readers.tables.table import InputTable
from weigel_graphic.readers.text.messages import located, placed, printable, quoted
from weigel_graphic.readers.text.numerals import Notation, Value, looks_like_number

from .columns import ColumnRoles, read_header
from .suspicions import doubtful_columns

_TOTAL = re.compile(r"(?:grand |sub)?totals?:?|sum(?:me)?:?|[Σ∑]", re.IGNORECASE)


def read_table(table: InputTable, kind: str | None) -> RawEquations:
    """Of a table that `has_constants`."""
    if table.doubt:
        raise table.doubt
    with located(line=table.header_line):
        columns = read_header(table.titles)
    for row in table.above:
        if len(row.filled) > len(columns.unknowns) and sum(map(looks_like_number, row.filled)) > 1:
            raise InputError("this row of numbers stands above the header; move it below", line=row.line)
    if not table.rows:
        raise InputError("the table has a header but no rows of numbers", line=table.header_line)
    is_triangle = agreed_kind(table.settings.kind, kind) == "upper-triangle"
    raw = _Table(table, columns).read_body(list(table.rows), is_triangle)
    raw.title = raw.title or table.title
    return raw


class _Table:
    def __init__(self, table: InputTable, columns: ColumnRoles) -> None:
        self.table = table
        self.columns = columns

        self.warnings = [*table.warnings, *columns.warnings]
        self.width = max(column for column, cell in enumerate(columns.header) if cell != "") + 1

    def read_body(self, rows: list[TableRow], is_triangle: bool) -> RawEquations:
        columns = self.columns
        if is_triangle:
            rows = self._triangle_rows(rows)
        numeric = [*columns.unknowns, columns.constant]
        if columns.weighting is not None:
            numeric.append(columns.weighting)
        advice, needed = "give every cell, with 0 for a zero" + self._triangle_advice(rows), max(numeric) + 1
        # In a workbook, cells past the titles are kept, to be named.
        width = self.width if self.table.separator else max(self.width, *(len(row.cells) for row in rows))
        rows = [self.table.fitted(row, width, needed, advice) for row in rows]
        labels, notation = self._labels(rows), self.table.notation(rows, numeric)
        values = [self._values(row, numeric, notation, rows) for row in rows]
        size = len(columns.unknowns)
        numbers = Exact.of([row[:size] for row in values])
        constants = Exact.of([row[size] for row in values])
        self.warnings += doubtful_columns(
            self.table, columns, rows, np.column_stack([numbers.floats(), constants.floats()])
        )
        raw = RawEquations(
            names=tuple(columns.names.spellings),
            matrix=Matrix.of(numbers),
            absolute=-constants if "observed" in columns.by_role else constants,
            lines=[row.line for row in rows],
            labels=labels,
            weights=None if columns.weighting is None else Weights([row[-1] for row in values]),
            weights_are_by_row=columns.weighting is not None,
            warnings=self.warnings,
            understanding=Understanding(columns.listed(), printable(self.table.sheet), notes=tuple(self.table.notes)),
        )
        self.table.settings.apply(raw, notation)
        return raw

    def _triangle_rows(self, rows: list[TableRow]) -> list[TableRow]:
        """With the closing [ll] taken off, and zeros below the diagonal."""
        unknowns, constant = self.columns.unknowns, self.columns.constant
        if len(rows) == len(unknowns) + 1:
            closing = [cell for cell in rows[-1].cells if cell != "" and looks_like_number(cell)]
            if len(closing) == 1:
                self.table.take_setting(TableRow(rows[-1].line, ["[ll]", *closing]))
                rows = rows[:-1]
        is_compact = [*unknowns, constant] == list(range(unknowns[0], self.width))
        completed = []
        for number, (line, given) in enumerate(rows):
            cells = list(given)
            start = cells[unknowns[0] : self.width - number]
            # Printed flush left, a row is as many cells short as it lacks coefficients.
            if is_compact and "" not in start and all(cell == "" for cell in cells[self.width - number :]):
                cells = [*cells[: unknowns[0]], *[""] * number, *start]
            for column in unknowns[:number]:
                if column < len(cells) and cells[column] in ("", ".", "·", "-", "–", "—"):
                    cells[column] = "0"
            completed.append(TableRow(line, cells))
        return completed

    def _labels(self, rows: Sequence[TableRow]) -> tuple[str, ...] | None:
        column = self.columns.by_role.get("name")
        header = self.columns.header
        for blank in range(len(rows[0].cells)):
            if blank >= len(header) or header[blank] == "":
                cells = [row.cell(blank) for row in rows]
                column = self._unnamed_column(blank, cells, rows, column)
        if column is None:
            return None
        self.columns.by_role["name"] = column
        labels = tuple(printable(str(row.cells[column])) or str(number) for number, row in enumerate(rows, 1))
        if _TOTAL.fullmatch(labels[-1]):
            raise InputError(
                f"the row {quoted(labels[-1])} looks like a total; remove or rename it", line=rows[-1].line
            )
        return labels

    def _unnamed_column(
        self, column: int, cells: list[Cell], rows: Sequence[TableRow], names: int | None
    ) -> int | None:
        """The column of names, which a first column without a header may be."""
        used = next((index for index, cell in enumerate(cells) if cell != ""), None)
        if used is None:
            return names
        if all(cell == "" for cell in self.columns.header[:column]):
            if self.table.has_row_names or counts_rows(cells):
                return column if names is None else names
            if len(set(cells)) == len(cells) > 1 and all(str(cell).isdigit() for cell in cells):
                self.warnings.append(
                    notice(
                        "column {number} has no header and was taken as the numbers of the rows; "
                        "name it if it holds coefficients",
                        number=column + 1,
                    )
                )
                return column if names is None else names
            if names is None and not any(map(looks_like_number, cells)):
                return column
        raise InputError(
            f"column {column + 1} holds {quoted(str(cells[used]))} but has no header; "
            f"name its unknown, or leave it out with {self.table.option_with({column: ''})}",
            line=rows[used].line,
        )

    def _values(self, row: TableRow, numeric: list[int], notation: Notation, rows: Sequence[TableRow]) -> list[Value]:
        values: list[Value] = []
        for column in numeric:
            try:
                is_empty = row.cells[column] == ""
                value = self._empty_value(row, column, rows) if is_empty else self.table.number(row, column, notation)
                is_weighting = len(values) > len(self.columns.unknowns)
                values.append(as_weight(value, "stdev" in self.columns.by_role) if is_weighting else value)
            except InputError as error:
                raise placed(error, line=row.line, subject=f"column {self.columns.title(column)}") from None
        return values

    def _empty_value(self, row: TableRow, column: int, rows: Sequence[TableRow]) -> Value:
        if column in (self.columns.constant, self.columns.weighting):
            cause = "the cell is empty; fill it in or remove the row"
        elif self.table.settings.empty_is_zero:
            return 0
        else:
            cause = (
                "the cell is empty, which may or may not mean zero; write 0, or put a row 'empty: 0' above the header"
            )
            cause += self._triangle_advice(rows)
        # The row may be a total, or have merged cells.
        raise InputError(self.table.row_warnings.get(row.line, cause))

    def _triangle_advice(self, rows: Sequence[TableRow]) -> str:
        if len(rows) - len(self.columns.unknowns) not in (0, 1):
            return ""
        return f"; {TRIANGLE_ADVICE}"
