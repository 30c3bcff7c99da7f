"""A file to a header and rows of cells, whatever its columns mean. Every reader of tables starts here."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.assembly.directives import Directives
from weigel_graphic.readers.text.lookalikes import explained
from weigel_graphic.readers.text.messages import counted, in_line, printable, quoted
from weigel_graphic.readers.text.numerals import NOT_FINITE, VULGAR_FRACTIONS, looks_like_number
from weigel_graphic.readers.text.opening import check_line_lengths

from .columns import Cell, TableRow, are_usual_units, find_header, is_missing
from .delimited import find_layout, split_rows, with_header_uncommented
from .totals import total_rows

if TYPE_CHECKING:
    from .workbook import SheetCells

_UNIT = re.compile(rf"[^0-9#={VULGAR_FRACTIONS}]{{1,12}}|\[.*\]")


class NoHeaderError(InputError):
    pass


@dataclass(kw_only=True)
class CellTable:
    """A cell is stripped text, "" if empty, or a Decimal if it is a spreadsheet's own number.

    No row is empty. A row may be shorter or longer than the header.
    """

    header: TableRow
    rows: list[TableRow]
    # What parts the cells of a text file. A workbook has none.
    separator: str | None
    # Rows above the header, apart from settings such as `kind: normal`.
    above: list[TableRow] = field(default_factory=list)
    settings: Directives = field(default_factory=Directives)
    # The first column has no title, and is known to hold the names or numbers of the rows, as R and pandas write them.
    has_row_names: bool = False
    sheet: str = ""
    # The lines of rows that seem to sum up the others. They are among `rows`.
    total_lines: list[int] = field(default_factory=list)
    # Warnings about single rows, by line. One of them may be why a cell in that line cannot be read.
    row_warnings: dict[int, str] = field(default_factory=dict)
    file_warnings: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        return printable(_joined(self.above[0].filled, self.separator)) if self.above else ""

    @property
    def warnings(self) -> list[str]:
        """All that a user should be told about the file. Of the warnings about single rows, the first five."""
        return [*self.file_warnings, *(in_line(*each) for each in sorted(self.row_warnings.items())[:5])]

    def take_setting(self, row: TableRow) -> bool:
        """Keeps the row if it is a setting."""
        key, *rest = row.filled
        if key.lower() in ("title", "kind", "dof", "ll", "empty") and len(rest) == 1:
            key += ":"
        # An unambiguous spelling, in case the value is a spreadsheet's own number.
        values = [f"{cell:e}" if isinstance(cell, Decimal) else cell for cell in row.cells if cell != ""][1:]
        if key.endswith((":", "]")):
            return self.settings.take(f"{key} {_joined(values, self.separator)}", row.line)
        return self.settings.take(_joined([key, *values], self.separator), row.line)

    def wrong_width(self, row: TableRow, width: int, advice_if_short: str) -> InputError:
        advice = advice_if_short if len(row.cells) < width else "remove the extra cell or name its column"
        if len(row.cells) > width and self.separator == ",":
            advice += "; numbers with a decimal comma need quotes, or semicolons between the cells"
        count = counted(len(row.cells), "cell")
        return InputError(f"this row has {count} but the header has {width}; {advice}", line=row.line)

    def explained(self, error: InputError, cell: Cell, line: int) -> InputError:
        """The error for a cell that is no number, with its likeliest cause."""
        if str(cell).startswith("="):
            return error
        if line in self.total_lines:
            return InputError(f"{error.cause.partition('; ')[0]}; this row looks like a total, so remove it")
        if cell == "" and line in self.row_warnings:
            return InputError(self.row_warnings[line])
        return explained(error, str(cell))


def table_in_lines(lines: Sequence[str]) -> CellTable:
    """Titles, remarks and a row of units are set aside. Totals stay, and are named in `warnings`."""
    check_line_lengths(lines)
    layout = find_layout(lines)
    if not layout.header:
        lines = with_header_uncommented(lines)
        layout = find_layout(lines)
    table = _table_in_rows(list(split_rows(lines, layout.separator)), layout.separator)
    _note_row_names(table, lines)
    note_totals(table)
    return table


def table_in_sheet(sheet: "SheetCells") -> CellTable:
    table = _table_in_rows(sheet.rows, None)
    table.sheet = sheet.name
    table.file_warnings += sheet.warnings
    table.row_warnings |= {line: warning for line, warning in sheet.merges.items() if line > table.header.line}
    note_totals(table, sheet.summing_lines)
    return table


def _table_in_rows(rows: Sequence[TableRow], separator: str | None) -> CellTable:
    likeness, start = find_header(rows)
    if not likeness:
        raise NoHeaderError(
            "the table has no header; add a first row that names the columns. Measured points are then fitted by "
            "weigel fit. Equations need the column 'observed' (a x + … = observed) or 'absolute' "
            "(a x + … + absolute = 0) beside those of the unknowns",
            line=rows[0].line if rows else None,
        )
    if start and not likeness.is_sure and _are_units_of(rows[start], rows[start - 1]):
        start -= 1
    table = CellTable(header=rows[start], rows=list(rows[start + 1 :]), separator=separator)
    table.above = [row for row in rows[:start] if not table.take_setting(row)]
    _drop_units(table)
    _drop_trailer(table)
    return table


def _are_units_of(row: TableRow, above: TableRow) -> bool:
    """A row of units stands right over the numbers, and so looks more like a header than the titles do."""
    has_titles = len(above.filled) == len(row.cells) and not any(map(looks_like_number, above.filled))
    return has_titles and are_usual_units(row.filled) and all(map(_may_be_unit, row.filled))


def _may_be_unit(cell: str) -> bool:
    return cell.lower() not in NOT_FINITE and (_UNIT.fullmatch(cell) is not None or are_usual_units([cell.strip("()")]))


def _joined(cells: Sequence[str], separator: str | None) -> str:
    return (", " if separator == "," else " ").join(cells)


def _drop_units(table: CellTable) -> None:
    filled = table.rows[0].filled if len(table.rows) > 1 else []
    if filled and all(map(_may_be_unit, filled)):
        pairs = list(zip(table.rows[0].cells, table.rows[1].cells, strict=False))
        if all(is_missing(cell) for cell, below in pairs if looks_like_number(below)):
            # No unit stands over a number, so this is a row with gaps.
            return
        line = table.rows.pop(0).line
        table.file_warnings.append(
            notice("line {line} was passed over as a row of units; nothing is converted", line=line)
        )


def _drop_trailer(table: CellTable) -> None:
    """The settings and remarks below the last row."""
    while table.rows:
        last, filled = table.rows[-1], table.rows[-1].filled
        if len(filled) > 2 or not table.take_setting(last):
            if len(filled) > 1 or " " not in filled[0] or not filled[0][0].isalpha():
                break
            table.file_warnings.append(
                notice("line {line} was passed over as a remark: {text}", line=last.line, text=quoted(filled[0]))
            )
        table.rows.pop()


def counts_rows(cells: Sequence[Cell]) -> bool:
    """0, 1, 2, … or 1, 2, 3, …"""
    return any(all(str(cell) == str(number) for number, cell in enumerate(cells, first)) for first in (0, 1))


def _note_row_names(table: CellTable, lines: Sequence[str]) -> None:
    """R gives its row names the title "" in quotes. Or it gives them none, and the header is one cell short."""
    header, firsts = table.header, [row.cells[0] for row in table.rows]
    if not firsts or len(set(firsts)) < len(firsts):
        return
    if all(len(row.cells) == len(header.cells) + 1 and row.cells[-1] != "" for row in table.rows):
        is_quoted = all(lines[row.line - 1].startswith('"') for row in table.rows)
        # With commas, the extra cell may as well be the decimals of a number.
        are_names = len(firsts) > 1 and table.separator != "," and counts_rows(firsts)
        if is_quoted or are_names or (table.separator != " " and not any(map(looks_like_number, firsts))):
            table.header = TableRow(header.line, ["", *header.cells])
            table.has_row_names = True
    elif header.cells[0] == "":
        table.has_row_names = lines[header.line - 1].startswith('""') and "" not in firsts


def note_totals(table: CellTable, summing_lines: Sequence[int] = ()) -> None:
    table.total_lines = total_rows(table.header, table.rows, summing_lines)
    for line in table.total_lines:
        table.row_warnings[line] = notice(
            "this row looks like a total (the sum or the mean of the others), but counts like any other row; "
            "remove it if it is one"
        )
