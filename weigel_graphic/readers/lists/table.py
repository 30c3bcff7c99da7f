"""A list's columns with their roles, and the names and numbers in its cells."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.shell import command
from weigel_graphic.base.words import notice
from weigel_graphic.readers.networks.stated_precision import METRES
from weigel_graphic.readers.tables.columns import Cell, TableRow, is_missing
from weigel_graphic.readers.tables.table import InputTable, TableOptions
from weigel_graphic.readers.tables.totals import names_check
from weigel_graphic.readers.text.characters import plain_signs
from weigel_graphic.readers.text.messages import escaped, in_line, located, printable, quoted
from weigel_graphic.readers.text.numerals import Notation, looks_like_number

from .options import ListOptions
from .titles import MEASURED, OBSERVATION_WORDS, key_of, read_title

# German level books: Rückblick, Zwischenblick, Vorblick.
_INITIALS = {"r": "backsight", "z": "intermediate", "v": "foresight"}
_WITH_UNIT = re.compile(r"(.*[0-9])\s*(mm|cm|km|m|ft)")
_POINT_IN_SECONDS = re.compile(r"(?<=[0-9])[-–:°º] ?[0-9]{1,2}[-–:'′’] ?[0-9]{1,2}\.[0-9]+")
NO_NUMBERS = ("", "from", "to", "station", "target", "point", "note", "number", "leg", "type", "set", "fixed")


@dataclass
class DoubtError(Exception):
    """A table can be read in more than one way. `ways` are the options that choose among them."""

    error: InputError
    table: InputTable
    ways: Sequence[TableOptions | ListOptions]


@dataclass(eq=False)
class ListColumn:
    place: int
    title: str
    # As in `Title`.
    role: str = ""
    unit: str = ""
    of: str = ""
    # How it was read, for the user. A column without one is not used.
    meaning: str = ""

    def cell(self, row: TableRow) -> Cell:
        cell = row.cell(self.place)
        return "" if is_missing(cell) else cell

    def name(self, row: TableRow) -> str:
        """A spreadsheet may hold the name 12 as the number 12.0."""
        cell = self.cell(row)
        return f"{cell.normalize():f}" if isinstance(cell, Decimal) else printable(cell)

    @property
    def bare_title(self) -> str:
        """Without a unit in brackets."""
        return re.sub(r"\s*[(\[].*", "", self.title) or self.title

    @property
    def called(self) -> str:
        return quoted(self.title) if self.title else str(self.place + 1)

    def means_metres(self, what: str) -> None:
        """Notes that it was read as these lengths, which are metres unless it has a unit."""
        self.meaning = notice("{what}, in {unit}", what=what, unit=self.unit or "m")


def columns_titled(titles: Sequence[Cell], words: Mapping[str, str] = OBSERVATION_WORDS) -> list[ListColumn]:
    columns = [ListColumn(at, printable(str(title)), *read_title(title, words)) for at, title in enumerate(titles)]
    keys, roles = [re.sub(r"mm?$", "", key_of(title)) for title in titles], {column.role for column in columns}
    may_be_level_book = words is OBSERVATION_WORDS and roles & {"point", "station"} and not roles & {"target", "to"}
    if may_be_level_book and {"r", "v"} <= set(keys):
        for column, key in zip(columns, keys, strict=True):
            column.role = _INITIALS.get(key, column.role)
    return columns


@dataclass
class ListTable:
    columns: list[ListColumn]
    rows: list[TableRow]
    source: str
    found: InputTable
    warnings: list[str] = field(default_factory=list)
    # How it was read, beyond the meaning of each column.
    notes: list[str] = field(default_factory=list)

    def having(self, *roles: str) -> list[ListColumn]:
        return [column for column in self.columns if column.role in roles]

    def titled_h(self) -> list[ListColumn]:
        return [column for column in self.columns if key_of(column.title) in ("h", "hm")]

    def one(self, *roles: str) -> ListColumn | None:
        found = self.having(*roles)
        if len(found) > 1:
            cause = f"the columns {found[0].called} and {found[1].called} mean the same; keep one"
            # --columns is not for a table of points.
            if self.having(*MEASURED, "value", "backsight", "rise"):
                raise self.doubt(cause, self.retitled(dict.fromkeys(found[1:], "")))
            raise self.error(cause)
        return found[0] if found else None

    def retitled(self, titles: Mapping[ListColumn, str]) -> TableOptions:
        """The options that give these columns other titles. {} stands for the present one, and a unit is kept."""
        new = dict(enumerate(self.found.titles))
        for each, title in titles.items():
            unit = f" [{each.unit}]" if title.isalpha() and each.unit else ""
            new[each.place] = title.replace("{}", each.bare_title) + unit
        return self.found.options._replace(columns=tuple(new.values()))

    def option(self, columns: Sequence[ListColumn], title: str) -> str:
        """For a warning: what to type to give these columns that title."""
        return command(self.retitled(dict.fromkeys(columns, title)).words())

    def doubt(self, cause: str, *ways: TableOptions | ListOptions, row: TableRow | None = None) -> DoubtError:
        return DoubtError(self.error(cause, row), self.found, ways)

    def either(self, cause: str, column: ListColumn, *titles: str) -> DoubtError:
        """A doubt about one column, which each of these titles would settle."""
        return self.doubt(cause, *(self.retitled({column: title}) for title in titles))

    def without_totals(self, names: ListColumn | None, summed: ListColumn | None) -> list[TableRow]:
        """The rows, less those that are labelled as sums, or have no name and hold the sum of that column."""
        rows: list[TableRow] = []
        total, count = 0.0, 0
        for row in self.rows:
            name = names.name(row) if names and names.role != "note" else ""
            is_total = names_check(name) if name else any(map(names_check, row.filled))
            value = None if is_total else self.metres(row, summed)
            is_unnamed = not (names and names.name(row))
            if is_total or (is_unnamed and value and count > 1 and len(rows) > 2 and abs(value - total) < 1e-6):
                self.warn(row, notice("this row was passed over as a total or a remark"))
            else:
                rows.append(row)
                total, count = total + (value or 0.0), count + bool(value)
        return rows

    def error(self, cause: str, row: TableRow | None = None) -> InputError:
        return InputError(cause, self.source, row.line if row else self.found.header_line)

    def warn(self, row: TableRow, warning: str) -> None:
        self.warnings.append(in_line(row.line, warning))

    @cached_property
    def notation(self) -> Notation:
        cells = (column.cell(row) for column in self.columns if column.role not in NO_NUMBERS for row in self.rows)
        numerals = " ".join(cell for cell in cells if isinstance(cell, str))
        if self.found.separator == ";":
            # A spreadsheet keeps 96-56-49.1 as text, so its point says nothing about the mark of the numbers.
            numerals = _POINT_IN_SECONDS.sub("", numerals)
        is_comma_likely = self.found.separator != "," and "," in numerals and "." not in numerals
        return Notation(numerals, comma_is_likely=is_comma_likely)

    def number(self, row: TableRow, column: ListColumn, cell: Cell | None = None) -> float:
        cell = column.cell(row) if cell is None else cell
        with located(self.source, row.line, f"column {column.called}"):
            number = float(cell if isinstance(cell, Decimal) else self.notation.value(cell))
            if not abs(number) < 1e12:
                raise InputError(f"{cell} is too large for a survey")
        return number

    def metres(self, row: TableRow, column: ListColumn | None, unit: str = "") -> float | None:
        """None if the cell is empty. A unit in the cell outranks `unit`, and that outranks the column's."""
        if column is None or (cell := column.cell(row)) == "":
            return None
        if isinstance(cell, str) and (own := _WITH_UNIT.fullmatch(cell)):
            cell, unit = own[1], own[2]
        unit = unit or column.unit or "m"
        if unit not in METRES:
            cause = f"the column {column.called} holds lengths, so its unit must be one of {', '.join(METRES)}"
            raise self.error(f"{cause}, not {quoted(unit)}", row)
        return self.number(row, column, cell) * METRES[unit]

    def rough_values(self, column: ListColumn) -> list[float]:
        """The number with which each cell starts. It serves to tell what a column holds."""
        found = (re.match(r"[-+]?[0-9]*[.,]?[0-9]+", plain_signs(str(column.cell(row)))) for row in self.rows)
        return [float(each[0].replace(",", ".")) for each in found if each]

    def remarks(self) -> list[str]:
        """How each column was read."""
        found = list(self.found.notes)
        if self.found.sheet:
            found.append(notice("The table is on the worksheet {name}.", name=escaped(self.found.sheet)))
        found += [
            notice("Column {title}: {role}.", title=each.title, role=each.meaning)
            for each in self.columns
            if each.meaning
        ]
        if unused := ", ".join(each.title for each in self.columns if each.title and not each.meaning):
            found.append(notice("Not used: {titles}.", titles=unused))
        return found + self.notes

    def doubts(self) -> list[str]:
        """All its warnings, once it has been read."""
        unknown = [
            notice("the column {title} holds numbers but is not used; rename it if it should be", title=each.called)
            for each in self.columns
            if not each.meaning and each.role in ("", "value", "stdev", "weight", "setups", "hi", "ht")
            # R and pandas number the rows in a first column without a title.
            if (each.title or each.place) and any(looks_like_number(each.cell(row)) for row in self.rows)
        ]
        if any(each.unit == "ft" and each.meaning for each in self.columns):
            unknown.append(
                notice("feet were converted to metres; --fix, columns without a unit and all results are in metres")
            )
        return [*self.warnings, *self.notation.warnings, *unknown]
