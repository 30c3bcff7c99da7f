"""Rows of cells to a draft, whether they come from text or from a workbook."""

import re
from collections.abc import Sequence
from decimal import Decimal

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.readers.drafts.directives import Directives
from weigel_graphic.readers.drafts.draft import ProblemDraft, Weights, as_weight
from weigel_graphic.readers.drafts.kinds import TRIANGLE_ADVICE, agreed_kind
from weigel_graphic.readers.text.characters import plain_formula
from weigel_graphic.readers.text.messages import counted, located, placed, printable, quoted
from weigel_graphic.readers.text.numerals import (
    NOT_FINITE,
    VULGAR_FRACTIONS,
    Notation,
    Value,
    looks_like_number,
    value_of,
)

from .columns import Cell, ColumnRoles, TableRow, find_header, read_header

_UNIT = re.compile(rf"[^0-9#={VULGAR_FRACTIONS}]{{1,12}}|\[.*\]")
_MISSING = (*NOT_FINITE, "n/a", "na")
_TOTAL = re.compile(r"(?:grand |sub)?totals?:?|sum(?:me)?:?|[Σ∑]", re.IGNORECASE)


def read_table(rows: Sequence[TableRow], kind: str | None, separator: str | None = None) -> ProblemDraft:
    """`rows` has no empty ones. A workbook has no separator."""
    likeness, start = find_header(rows)
    if not likeness:
        raise InputError(
            "the table has no header; add a first row that names the unknowns and the column "
            "'observed' (a x + … = observed) or 'absolute' (a x + … + absolute = 0)",
            line=rows[0].line if rows else None,
        )
    with located(line=rows[start].line):
        columns = read_header(rows[start].cells)
    table = _Table(columns, separator)
    title = table.read_preamble(rows[:start])
    body = table.without_trailer(table.without_units(rows[start + 1 :]))
    if not body:
        raise InputError("the table has a header but no rows of numbers", line=rows[start].line)
    draft = table.read_body(body, agreed_kind(table.settings.kind, kind) == "upper-triangle")
    draft.title = draft.title or title
    return draft


def _filled(row: TableRow) -> list[str]:
    return [str(cell) for cell in row.cells if cell != ""]


class _Table:
    def __init__(self, columns: ColumnRoles, separator: str | None) -> None:
        self.columns = columns
        self.separator = separator
        self.settings = Directives()
        self.warnings = columns.warnings
        self.width = max(column for column, cell in enumerate(columns.header) if cell != "") + 1

    def read_preamble(self, rows: Sequence[TableRow]) -> str:
        """Takes the settings above the header. The first other row is the title."""
        others = [row for row in rows if not self._take_setting(row)]
        for row in others:
            if len(_filled(row)) > len(self.columns.unknowns) and sum(map(looks_like_number, _filled(row))) > 1:
                raise InputError("this row of numbers stands above the header; move it below", line=row.line)
        return printable(self._text(_filled(others[0]))) if others else ""

    def _text(self, cells: Sequence[str]) -> str:
        return (", " if self.separator == "," else " ").join(cells)

    def _take_setting(self, row: TableRow) -> bool:
        key, *rest = _filled(row)
        if key.lower() in ("title", "kind", "dof", "ll", "empty") and len(rest) == 1:
            key += ":"
        # An unambiguous spelling, in case the value is a spreadsheet's own number.
        values = [f"{cell:e}" if isinstance(cell, Decimal) else cell for cell in row.cells if cell != ""][1:]
        if key.endswith((":", "]")):
            return self.settings.take(f"{key} {self._text(values)}", row.line)
        return self.settings.take(self._text([key, *values]), row.line)

    def without_units(self, rows: Sequence[TableRow]) -> Sequence[TableRow]:
        filled = _filled(rows[0]) if len(rows) > 1 else []
        if not filled or not all(_UNIT.fullmatch(cell) and cell.lower() not in _MISSING for cell in filled):
            return rows
        self.warnings.append(f"line {rows[0].line} was passed over as a row of units; nothing is converted")
        return rows[1:]

    def without_trailer(self, rows: Sequence[TableRow]) -> list[TableRow]:
        """Without the settings and remarks below the last equation."""
        body = list(rows)
        while body:
            last, filled = body[-1], _filled(body[-1])
            if len(filled) > 2 or not self._take_setting(last):
                if len(filled) > 1 or " " not in filled[0] or not filled[0][0].isalpha():
                    break
                self.warnings.append(f"line {last.line} was passed over as a remark: {quoted(filled[0])}")
            body.pop()
        return body

    def read_body(self, rows: list[TableRow], is_triangle: bool) -> ProblemDraft:
        columns = self.columns
        if is_triangle:
            rows = self._triangle_rows(rows)
        self._check_widths(rows)
        labels = self._labels(rows)
        numeric = [*columns.unknowns, columns.constant, *([] if columns.weighting is None else [columns.weighting])]
        texts = [cell for row in rows for column in numeric if isinstance(cell := row.cells[column], str)]
        notation = Notation(plain_formula("\n".join(texts + self.settings.numerals)), self.separator == ";")
        values = [self._values(row, numeric, notation, rows) for row in rows]
        size = len(columns.unknowns)
        constants = Exact.of([row[size] for row in values])
        draft = ProblemDraft(
            names=tuple(columns.names.spellings),
            matrix=Matrix.of([row[:size] for row in values]),
            absolute=-constants if "observed" in columns.by_role else constants,
            lines=[row.line for row in rows],
            labels=labels,
            weights=None if columns.weighting is None else Weights([row[-1] for row in values]),
            weights_are_by_row=columns.weighting is not None,
            warnings=self.warnings,
        )
        self.settings.apply(draft, notation)
        return draft

    def _triangle_rows(self, rows: list[TableRow]) -> list[TableRow]:
        """With the closing [ll] taken off, and zeros below the diagonal."""
        unknowns, constant = self.columns.unknowns, self.columns.constant
        if len(rows) == len(unknowns) + 1:
            closing = [cell for cell in rows[-1].cells if cell != "" and looks_like_number(cell)]
            if len(closing) == 1:
                self._take_setting(TableRow(rows[-1].line, ["[ll]", *closing]))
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

    def _check_widths(self, rows: list[TableRow]) -> None:
        """Pads the rows that lack only a closing name or note."""
        columns = self.columns
        needed = max(*columns.unknowns, columns.constant, columns.weighting or 0) + 1
        for index, (line, cells) in enumerate(rows):
            if self.separator is not None and len(cells) < needed:
                advice = "give every cell, with 0 for a zero" + self._triangle_advice(rows)
            elif self.separator is not None and any(cell != "" for cell in cells[self.width :]):
                advice = "remove the extra cell or name its column"
                if self.separator == ",":
                    advice += "; numbers with a decimal comma need quotes, or semicolons between the cells"
            else:
                if len(cells) < self.width:
                    rows[index] = TableRow(line, [*cells, *[""] * (self.width - len(cells))])
                continue
            count = counted(len(cells), "cell")
            raise InputError(f"this row has {count} but the header has {self.width}; {advice}", line=line)

    def _labels(self, rows: Sequence[TableRow]) -> tuple[str, ...] | None:
        column = self.columns.by_role.get("name")
        header = self.columns.header
        for blank in range(max(len(row.cells) for row in rows)):
            if blank >= len(header) or header[blank] == "":
                cells = [row.cells[blank] if blank < len(row.cells) else "" for row in rows]
                column = self._unnamed_column(blank, cells, rows, column)
        if column is None:
            return None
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
            texts = [str(cell) for cell in cells]
            if any(texts == [str(first + index) for index in range(len(rows))] for first in (0, 1)):
                self.warnings.append(f"column {column + 1} has no header and was taken as the numbers of the rows")
                return column if names is None else names
            if names is None and not any(map(looks_like_number, cells)):
                return column
        raise InputError(
            f"column {column + 1} holds {quoted(str(cells[used]))} but has no header; "
            "name its unknown, or call it 'name' or 'note'",
            line=rows[used].line,
        )

    def _values(self, row: TableRow, numeric: list[int], notation: Notation, rows: Sequence[TableRow]) -> list[Value]:
        values: list[Value] = []
        for column in numeric:
            cell = row.cells[column]
            try:
                if cell == "":
                    value = self._empty_value(column, rows)
                else:
                    value = notation.value(cell) if isinstance(cell, str) else value_of(cell, notation)
                is_weighting = len(values) > len(self.columns.unknowns)
                values.append(as_weight(value, "stdev" in self.columns.by_role) if is_weighting else value)
            except InputError as error:
                raise placed(error, line=row.line, subject=f"column {self.columns.title(column)}") from None
        return values

    def _empty_value(self, column: int, rows: Sequence[TableRow]) -> Value:
        if column == self.columns.constant or column == self.columns.weighting:
            raise InputError("the cell is empty; fill it in or remove the row")
        if not self.settings.empty_is_zero:
            raise InputError(
                "the cell is empty, which may or may not mean zero; write 0, or put a row 'empty: 0' above the header"
                + self._triangle_advice(rows)
            )
        return 0

    def _triangle_advice(self, rows: Sequence[TableRow]) -> str:
        if len(rows) - len(self.columns.unknowns) not in (0, 1):
            return ""
        return f"; {TRIANGLE_ADVICE}"
