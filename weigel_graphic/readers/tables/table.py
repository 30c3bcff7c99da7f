"""The one table of titles, units and rows. Equations, fits and lists read nothing else."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.shell import command, option_words
from weigel_graphic.base.words import notice
from weigel_graphic.readers.assembly.directives import Directives
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.characters import plain_formula, plain_text
from weigel_graphic.readers.text.lookalikes import explained
from weigel_graphic.readers.text.messages import counted, in_line, printable, quoted
from weigel_graphic.readers.text.numerals import Notation, Value, looks_like_number, value_of

from .columns import (
    SheetCells,
    TableRow,
    Vocabulary,
)
from .totals import total_rows

_SPAN = re.compile(r" *([0-9]{0,9}) *(?:([-–]) *([0-9]{0,9}))? *")


class TableOptions(NamedTuple):
    """What a user says about how a table is read."""

    # The titles in order, in place of any header. A column without one is ignored.
    columns: tuple[str, ...] = ()
    # Such as "5-40", "5-" or "1,7-11".
    lines: str = ""

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "TableOptions":
        """From a command's options or a function's arguments."""
        columns, lines = given.get("columns"), given.get("lines")
        if isinstance(lines, range) and lines.step == 1:
            lines = (lines.start, lines.stop - 1)
        if isinstance(lines, tuple | list) and len(lines) == 2:
            lines = "-".join("" if end is None else str(end) for end in lines)
        try:
            if isinstance(columns, str):
                columns = next(csv.reader([printable(columns)], skipinitialspace=True))
            titles = () if columns is None else [printable(plain_text(title or "")) for title in columns]
        except (TypeError, AttributeError, csv.Error):
            titles = []
        if columns is not None and not any(titles):
            raise InputError("--columns needs the titles in order, such as t,U,,dU; an empty one ignores its column")
        options = cls(tuple(titles), "" if lines is None else str(lines) or "?")
        options.spans()
        return options

    def spans(self) -> list[range]:
        spans = []
        for part in (self.lines or "1-").split(","):
            first, dash, last = found.groups() if (found := _SPAN.fullmatch(part)) else ("", "", "")
            spans.append(range(int(first or 1), int((last if dash else first) or 2 * limits.LINES) + 1))
            if not (first or last) or not spans[-1] or not spans[-1].start:
                raise InputError(f"--lines counts from 1, as in 5-40, 5- or 1,7-11; not {quoted(self.lines)}")
        return spans

    def chosen(self, text: str) -> str:
        """With the other lines left empty, so that these keep their numbers."""
        if not self.lines:
            return text
        spans, lines = self.spans(), text.split("\n")
        kept = [line if any(number in span for span in spans) else "" for number, line in enumerate(lines, 1)]
        if not "".join(kept).strip():
            raise InputError(
                f"there is nothing in the lines {self.lines}; the last is {len(text.rstrip().splitlines())}"
            )
        return "\n".join(kept)

    def rows_in(self, cells: SheetCells) -> list[TableRow]:
        spans = self.spans()
        return [row for row in cells.rows if any(row.line in span for span in spans)] if self.lines else cells.rows

    def words(self) -> list[str]:
        """As they are typed."""
        titles = io.StringIO()
        csv.writer(titles, lineterminator="").writerow(self.columns)
        return option_words({"columns": titles.getvalue() or None, "lines": self.lines or None})

    def refuse(self, what: str) -> None:
        if words := self.words():
            raise InputError(f"{words[0]} says how a table is read, and this is {what}")


AS_FOUND = TableOptions()


@dataclass(kw_only=True)
class InputTable:
    """A cell is stripped text, "" if empty, or a Decimal if it is a spreadsheet's own number.

    No row is empty. A row may be shorter or longer than the titles.
    """

    # "" for a column that has none. Without a header or --columns, all are so.
    titles: list[str]
    units: list[str] = field(default_factory=list)
    rows: list[TableRow]
    header_line: int | None
    # What it was made from.
    cells: SheetCells
    options: TableOptions
    # A vocabulary knows the titles.
    is_known: bool = False
    # Rows above the header, apart from settings such as `kind: normal`.
    above: list[TableRow] = field(default_factory=list)
    settings: Directives = field(default_factory=Directives)
    # The first column has no title, and is known to hold the names or numbers of the rows, as R and pandas write them.
    has_row_names: bool = False
    # The lines of rows that seem to sum up the others. They are among `rows`.
    total_lines: list[int] = field(default_factory=list)
    # Warnings about single rows, by line. One of them may be why a cell in that line cannot be read.
    row_warnings: dict[int, str] = field(default_factory=dict)
    file_warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # Why it must not be read as it stands.
    doubt: InputError | None = None

    @property
    def separator(self) -> str | None:
        """What parts the cells of a text file. A workbook has none."""
        return self.cells.separator

    @property
    def sheet(self) -> str:
        return self.cells.name

    @property
    def title(self) -> str:
        first = self.above[0].filled if self.above else []
        return "" if all(map(looks_like_number, first)) else printable(self._joined(first))

    @property
    def warnings(self) -> list[str]:
        """All that a user should be told about the file. Of the warnings about single rows, the first five."""
        about_rows = (in_line(*each) for each in sorted(self.row_warnings.items())[:5])
        return [*self.cells.warnings, *self.file_warnings, *about_rows]

    def option_with(self, titles: Mapping[int, str]) -> str:
        """The options that give the columns in these places other titles."""
        places = range(max(len(self.titles), max(titles) + 1))
        columns = tuple(titles.get(at, self.titles[at] if at < len(self.titles) else "") for at in places)
        return command(self.options._replace(columns=columns).words())

    def _joined(self, cells: Sequence[str]) -> str:
        return (", " if self.separator == "," else " ").join(cells)

    def take_setting(self, row: TableRow) -> bool:
        """Keeps the row if it is a setting."""
        key, *rest = row.filled
        if key.lower() in ("title", "kind", "dof", "ll", "empty") and len(rest) == 1:
            key += ":"
        # An unambiguous spelling, in case the value is a spreadsheet's own number.
        values = [f"{cell:e}" if isinstance(cell, Decimal) else cell for cell in row.cells if cell != ""][1:]
        if key.endswith((":", "]")):
            return self.settings.take(f"{key} {self._joined(values)}", row.line)
        return self.settings.take(self._joined([key, *values]), row.line)

    def fitted(self, row: TableRow, width: int, needed: int, advice_if_short: str) -> TableRow:
        """With just so many cells. In a text, too few or too many are a sign that they were parted wrongly."""
        if self.separator is None or (len(row.cells) >= needed and not row.overflows(width)):
            return row if len(row.cells) == width else TableRow(row.line, [row.cell(at) for at in range(width)])
        advice = advice_if_short if len(row.cells) < width else "remove the extra cell or name its column"
        if len(row.cells) > width and self.separator == ",":
            advice += "; numbers with a decimal comma need quotes, or semicolons between the cells"
        count = counted(len(row.cells), "cell")
        raise InputError(f"this row has {count} but the header has {width}; {advice}", line=row.line)

    def notation(self, rows: Sequence[TableRow], places: Sequence[int]) -> Notation:
        """These cells settle among themselves what a comma in a number means."""
        texts = [cell for row in rows for at in places if isinstance(cell := row.cells[at], str)]
        return Notation(plain_formula("\n".join(texts + self.settings.numerals)), self.separator == ";")

    def number(self, row: TableRow, place: int, notation: Notation) -> Value:
        """For a cell that is none, the error gives the likeliest cause."""
        cell = row.cells[place]
        try:
            return notation.value(cell) if isinstance(cell, str) else value_of(cell, notation)
        except InputError as error:
            if str(cell).startswith("="):
                raise
            if row.line in self.total_lines:
                cause = f"{error.cause.partition('; ')[0]}; this row looks like a total, so remove it"
                raise InputError(cause) from None
            raise explained(error, str(cell)) from None

    def take_units(self, vocabulary: Vocabulary) -> None:
        if self.rows and vocabulary.are_units(self.titles, self.rows[0]):
            self.units = list(map(str, self.rows.pop(0).cells))

    def note_totals(self) -> None:
        self.total_lines = total_rows(self.titles, self.rows, self.cells.summing_lines)
        for line in self.total_lines:
            self.row_warnings[line] = notice(
                "this row looks like a total (the sum or the mean of the others), but counts like any other row; "
                "if it is one, remove it or leave it out with --lines"
            )
