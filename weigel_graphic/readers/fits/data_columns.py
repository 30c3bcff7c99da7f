"""The columns of a fit's table: which hold measurements, and their numbers in the rows that are complete."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.words import abridged, notice
from weigel_graphic.readers.tables.columns import Cell, TableRow, are_mostly_numbers, is_missing, role_of, title_word
from weigel_graphic.readers.tables.dates import doubtful_dates
from weigel_graphic.readers.text.messages import placed, printable, quoted
from weigel_graphic.readers.text.numerals import Notation, Value, looks_like_number

from .data_files import DataSet

_CELLS_LOOKED_AT = 200
# A float prints as such a decimal again, and is far quicker to read.
_SHORT_DECIMAL = re.compile(r"(?=.{1,15}$)-?[0-9]+(?:\.[0-9]+)?")
_TRUTH = {"true": 1, "false": 0}
# What R, pandas and people call the numbers of the rows.
_ROW_NUMBERS = re.compile(r"row ?names?|row|index|obs|unnamed: [0-9]+")
_STAND_IN = re.compile(r"-?9{3,}(?:\.9+)?|-99(?:\.9+)?|99\.9+|-?1e\+[23][0-9]|-32768")
# These mark a missing value only among numbers.
_NOT_MEASURED = frozenset(
    ("*", ":", "M", "MM", "ND", "NR", "n.d.", "n.a", "#DIV/0!", "#VALUE!", "#NUM!", "#WERT!", "#ZAHL!")
)
# So few points can be each other's sum by chance, as in 1 2, 2 4, 3 6.
_FEW_POINTS = 4


class DataColumns:
    def __init__(self, data: DataSet) -> None:
        self._table, self._has_lines = data.table, data.has_lines
        self._header = [printable(title).replace("`", "'") for title in data.table.titles]
        self.titles = list(dict.fromkeys(filter(None, self._header)))
        if data.table.doubt:
            raise data.table.doubt
        if not data.table.rows:
            raise InputError("the table has a header but no rows of numbers")
        width, advice = len(self._header), "write NA for a missing value, and put titles that hold spaces in quotes"
        needed = width if data.table.separator == " " else 0
        self._all_rows = [data.table.fitted(row, width, needed, advice) for row in data.table.rows]
        self._rows = self._all_rows
        self.warnings = self._table_warnings()

    @cached_property
    def measured(self) -> list[str]:
        """The columns of numbers, without those that only number the rows."""
        numeric = [title for title in self.titles if self._holds_numbers(self._header.index(title))]
        others = [title for title in numeric if not _names_rows(title)]
        return others if len(others) >= 2 else numeric

    @property
    def has_untitled_column(self) -> bool:
        return not self._header[0] and any(row.cells[0] != "" for row in self._all_rows)

    def holds_words(self, title: str) -> bool:
        """Numbers with units, and dates, are faults to be named and no groups."""
        place = self._place(title)
        is_text = any(cell[0].isalpha() and cell.lower() not in _TRUTH for cell in map(str, self._given(place)))
        return is_text and not self._holds_numbers(place)

    def words(self, title: str) -> list[str]:
        """The cells of a column, one for each point."""
        place = self._place(title)
        return [printable(str(row.cells[place])) for row in self._rows]

    def numbers(self, titles: Sequence[str], groups: Sequence[str] = ()) -> dict[str, Exact]:
        """From here on, only the rows that have a value in each of these columns and groups count."""
        places = [self._place(title) for title in titles]
        self._leave_out_incomplete([*places, *map(self._place, groups)])
        notation = self._table.notation(self._rows, places)
        columns = {self._header[place]: self._column(place, notation) for place in places}
        self.warnings += notation.warnings + doubtful_dates(self._header, self._rows, places)
        for title, values in columns.items():
            self._note_stand_ins(title, values)
        return columns

    def name_column(self, used: Sequence[str]) -> int | None:
        """The first column, if the model leaves it alone and it tells the rows apart."""
        title, cells = self._header[0], [row.cells[0] for row in self._rows]
        if title in used or "" in cells or (title and not _names_rows(title) and self._holds_numbers(0)):
            return None
        return 0 if len(set(cells)) == len(cells) else None

    def point_names(self, column: int | None) -> tuple[str, ...] | None:
        """Without names of their own, points keep the numbers that they had before rows were left out."""
        if column is not None:
            return tuple(printable(str(row.cells[column])) for row in self._rows)
        if len(self._rows) == len(self._all_rows):
            return None
        kept = {row.line for row in self._rows}
        return tuple(str(number) for number, row in enumerate(self._all_rows, 1) if row.line in kept)

    def roles(self, given: dict[str, str], name_column: int | None) -> tuple[tuple[str, str], ...]:
        return tuple(
            (title, "name" if place == name_column else given.get(title, "unused"))
            for place, title in enumerate(self._header)
            if title or place == name_column or (place == 0 and self.has_untitled_column)
        )

    def at_point(self, error: InputError, point: int, title: str = "") -> InputError:
        return self._in_row(error, self._rows[point], title)

    def _in_row(self, error: InputError, row: TableRow, title: str = "") -> InputError:
        subject = [] if self._has_lines else [f"row {row.line - 1}"]
        if title:
            subject.append(f"column {quoted(title)}")
        return placed(error, line=row.line if self._has_lines else None, subject=", ".join(subject))

    def _table_warnings(self) -> list[str]:
        table = self._table
        if len(table.rows) <= _FEW_POINTS and all(looks_like_number(row.cells[0]) for row in table.rows):
            for line in table.total_lines:
                table.row_warnings.pop(line, None)
        passed_over = [
            notice("line {line} stands above the header and was passed over, though it holds numbers", line=row.line)
            for row in table.above
            if len(row.filled) == len(self.titles) and sum(map(looks_like_number, row.filled)) > 1
        ]
        return table.warnings + passed_over[:1]

    def _place(self, title: str) -> int:
        """A column may stand twice, as the abscissa of two curves does."""
        first, *others = (place for place, each in enumerate(self._header) if each == title)
        if any(row.cells[place] != row.cells[first] for place in others for row in self._all_rows):
            raise InputError(f"two columns are called {quoted(title)}, and they differ; give each a title of its own")
        return first

    def _given(self, place: int) -> list[Cell]:
        cells = (row.cells[place] for row in self._all_rows)
        return list(islice((cell for cell in cells if not is_missing(cell)), _CELLS_LOOKED_AT))

    def _holds_numbers(self, place: int) -> bool:
        return are_mostly_numbers(
            [str(cell).replace(" ", "") for cell in self._given(place) if cell not in _NOT_MEASURED]
        )

    def _leave_out_incomplete(self, places: Sequence[int]) -> None:
        gaps = {}
        for place in places:
            marks = _NOT_MEASURED if self._holds_numbers(place) else ()
            gaps[place] = {line for line, cells in self._all_rows if is_missing(cells[place]) or cells[place] in marks}
        left_out = set().union(*gaps.values())
        if not left_out:
            return
        lines = sorted(left_out)
        titles = abridged(self._header[place] for place in places if gaps[place])
        if len(lines) == len(self._all_rows):
            raise InputError(f"no row has all the values that the model needs; they are missing in {titles}")
        self._rows = [row for row in self._all_rows if row.line not in left_out]
        if self._has_lines:
            where = notice("line {numbers}", numbers=abridged(map(str, lines)))
        else:
            where = notice("row {numbers}", numbers=abridged(str(line - 1) for line in lines))
        values = {"count": len(lines), "total": len(self._all_rows), "titles": titles, "where": where}
        if len(lines) == 1:
            warning = notice("{count} row of {total} was left out for a missing value in {titles} ({where})", **values)
        else:
            warning = notice("{count} rows of {total} were left out for missing values in {titles} ({where})", **values)
        self.warnings.append(warning)

    def _column(self, place: int, notation: Notation) -> Exact:
        cells = [str(row.cells[place]) for row in self._rows]
        if notation.has_plain_point and all(map(_SHORT_DECIMAL.fullmatch, cells)):
            return Exact.of(np.array(list(map(float, cells))))
        values: list[Value] = []
        for row, cell in zip(self._rows, cells, strict=True):
            try:
                truth = _TRUTH.get(cell.lower())
                values.append(self._table.number(row, place, notation) if truth is None else truth)
            except InputError as error:
                fault = error
                if not re.search("[0-9=]", cell) and self.holds_words(self._header[place]):
                    advice = "to fit groups, list the column among the terms after ~"
                    fault = InputError(f"{quoted(cell)} is not a number, and the column holds text; {advice}")
                raise self._in_row(fault, row, self._header[place]) from None
        return Exact.of(values)

    def _note_stand_ins(self, title: str, values: Exact) -> None:
        floats = values.floats()
        for extreme in {float(floats.min()), float(floats.max())}:
            if _STAND_IN.fullmatch(f"{extreme:.10g}") and _stands_apart(extreme, floats[floats != extreme]):
                self.warnings.append(
                    notice(
                        "{value} in the column {title} was taken as a number (rows: {count}); "
                        "if it marks a missing value, write NA instead",
                        value=f"{extreme:g}",
                        title=quoted(title),
                        count=np.count_nonzero(floats == extreme),
                    )
                )


def _stands_apart(extreme: float, others: Floats) -> bool:
    """Below 0 the others do not come half as far, and above 0 not a quarter."""
    return len(others) > 1 and bool(others.min() > extreme / 2 if extreme < 0 else others.max() < extreme / 4)


def _names_rows(title: str) -> bool:
    return role_of(title) == "name" or title == "...1" or _ROW_NUMBERS.fullmatch(title_word(title)) is not None
