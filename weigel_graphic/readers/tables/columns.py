"""The header of a table: which column holds what."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum
from itertools import chain, islice, pairwise
from typing import NamedTuple

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.assembly.names import Names
from weigel_graphic.readers.text.messages import near_match, printable, quoted
from weigel_graphic.readers.text.numerals import looks_like_number

# A spreadsheet's own numbers are Decimals: unlike text, they have no decimal mark to doubt.
Cell = str | Decimal

_ROLE_WORDS = {
    "observed": ("observed", "observed value"),
    "absolute": ("absolute", "absolute term"),
    "weight": ("weight", "weights", "gewicht"),
    "stdev": ("stdev", "stddev", "std dev", "st dev", "standard deviation", "sd", "std", "sigma", "σ"),
    "name": ("name", "names", "label", "id", "no", "nr", "#", "equation", "observation", "unnamed: 0"),
    "note": ("note", "notes", "comment", "comments", "remark", "remarks"),
}
_ROLE_BY_WORD = {word: role for role, words in _ROLE_WORDS.items() for word in words}
_CONSTANTS = ("observed", "absolute")
_MAY_BE_UNKNOWNS = ("sd", "sigma", "σ")
_NOT_MISSPELT = ("height", "heights", "eight")
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]$")
_HEADER_SEARCH_ROWS = 100
# How R, pandas, spreadsheets, databases and people mark a missing value.
_NO_VALUE = frozenset(
    ("", "NA", "N/A", "N.A.", "K.A.", "#N/A", "#NV", "<NA>", "NAN", "NAT", "NONE", "NULL", "MISSING", "--", *".?-–—")
)
_SIMPLE_UNIT = r"[kcdmµμnMh]?(?:m|g|s|l|L|N|V|A|W|J|Pa|Hz|Ω|mol|bar)|min|h|d|yr|K|°[CF]?|%|deg|rad|gon|ppm|ft|in|lb"
_USUAL_UNIT = re.compile(rf"\(.*\)|\[.*\]|(?:{_SIMPLE_UNIT}|1(?=/[a-z]))(?:[²³]|\^?-1|\^[23])?(?:/[\w^]+)?")


class TableRow(NamedTuple):
    line: int
    cells: Sequence[Cell]

    @property
    def filled(self) -> list[str]:
        return [str(cell) for cell in self.cells if cell != ""]

    def cell(self, column: int) -> Cell:
        """Empty past the end of the row."""
        return self.cells[column] if column < len(self.cells) else ""

    def fitted(self, width: int) -> "TableRow":
        """Filled up with empty cells, or cut short."""
        return TableRow(self.line, [self.cell(column) for column in range(width)])

    def overflows(self, width: int) -> bool:
        return any(cell != "" for cell in self.cells[width:])


def is_missing(cell: Cell) -> bool:
    return cell.upper() in _NO_VALUE if isinstance(cell, str) else cell.is_nan()


def are_mostly_numbers(cells: Sequence[Cell]) -> bool:
    """One slip of the pen does not make a column of numbers one of words."""
    return 2 * sum(looks_like_number(str(cell)) for cell in cells) > len(cells)


def are_usual_units(cells: Iterable[str]) -> bool:
    return all(map(_USUAL_UNIT.fullmatch, cells))


def title_word(cell: Cell) -> str:
    """A title in lower case, without its unit and punctuation."""
    return " ".join(re.split(r"[\s_.-]+", _UNIT.sub("", str(cell)[:200].lower()))).strip()


def role_of(cell: Cell) -> str | None:
    return _ROLE_BY_WORD.get(title_word(cell))


class Likeness(IntEnum):
    """How much a row looks like a header."""

    NONE = 0
    WORDS_OVER_A_NUMBER = 1
    WORDS_OVER_NUMBERS = 2
    NAMES_CONSTANTS = 3
    NAMES_CONSTANTS_OVER_NUMBERS = 4

    @property
    def is_sure(self) -> bool:
        return self >= Likeness.NAMES_CONSTANTS


def _likeness(cells: Sequence[Cell], below: Sequence[Cell]) -> Likeness:
    filled = [cell for cell in cells if cell != ""]
    if len(filled) < 2 or any("=" in str(cell) for cell in filled):
        return Likeness.NONE
    numbers = sum(map(looks_like_number, below))
    if any(role_of(cell) in _CONSTANTS for cell in filled):
        return Likeness.NAMES_CONSTANTS_OVER_NUMBERS if numbers > 1 else Likeness.NAMES_CONSTANTS
    if any(map(looks_like_number, filled)):
        return Likeness.NONE
    if len(below) == len(cells):
        # The first row of a table of measurements may have gaps.
        numbers += sum(is_missing(cell) for title, cell in zip(cells, below, strict=True) if title != "")
    if any(map(is_missing, filled)):
        # A row such as NA, NA must not displace the header above it. But Na may be a title.
        numbers = min(numbers, 1)
    if numbers == 1 and len(below) == len(cells) and not any("=" in str(cell) for cell in below):
        return Likeness.WORDS_OVER_A_NUMBER
    return Likeness.WORDS_OVER_NUMBERS if numbers > 1 else Likeness.NONE


def find_header(rows: Iterable[TableRow]) -> tuple[Likeness, int]:
    """The likeness and index of the likeliest header among the first rows."""
    best = (Likeness.NONE, 0)
    for index, (row, below) in enumerate(pairwise(chain(islice(rows, _HEADER_SEARCH_ROWS), [TableRow(0, [])]))):
        likeness = _likeness(row.cells, below.cells)
        if likeness > best[0]:
            best = (likeness, index)
        if likeness == Likeness.NAMES_CONSTANTS_OVER_NUMBERS:
            break
    return best


@dataclass
class ColumnRoles:
    header: Sequence[Cell]
    unknowns: list[int] = field(default_factory=list)
    names: Names = field(default_factory=Names)
    by_role: dict[str, int] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def constant(self) -> int:
        return self.by_role["observed" if "observed" in self.by_role else "absolute"]

    @property
    def weighting(self) -> int | None:
        return self.by_role.get("weight", self.by_role.get("stdev"))

    def title(self, column: int) -> str:
        return quoted(str(self.header[column]))

    def listed(self) -> tuple[tuple[str, str], ...]:
        """The title and role of each column that has one."""
        roles = {column: role_of(cell) or "unknown" for column, cell in enumerate(self.header) if cell != ""}
        roles |= {column: role for role, column in self.by_role.items()}
        return tuple((printable(str(self.header[column])), roles[column]) for column in sorted(roles))


def has_constants(header: Iterable[Cell]) -> bool:
    """Whether a column is called 'observed' or 'absolute', or nearly so."""
    return any(role_of(cell) in _CONSTANTS or near_match(title_word(cell), _CONSTANTS, cutoff=0.8) for cell in header)


def read_header(header: Sequence[Cell]) -> ColumnRoles:
    """Of a table that `has_constants`."""
    columns = ColumnRoles(header)
    for column, cell in enumerate(header):
        role = role_of(cell)
        if role in columns.by_role and role != "note":
            raise InputError(
                f"the name {quoted(str(cell))} is repeated or means the same as "
                f"{columns.title(columns.by_role[role])}; keep one '{role}' column"
            )
        if role is not None:
            columns.by_role[role] = column
        elif cell != "":
            _reject_misspelling(cell)
            columns.names.add_new(str(cell))
            columns.unknowns.append(column)
    _check_roles(columns)
    _note_doubts(columns)
    return columns


def _reject_misspelling(cell: Cell) -> None:
    word = title_word(cell)
    match = near_match(word, ("observed", "absolute", "weight", "stdev"), cutoff=0.8)
    if match and word not in _NOT_MISSPELT:
        raise InputError(f"is the column {quoted(str(cell))} meant to be '{match}'? Spell it so, or rename the unknown")


def _check_roles(columns: ColumnRoles) -> None:
    roles = columns.by_role
    for first, second in (("observed", "absolute"), ("weight", "stdev")):
        if first in roles and second in roles:
            raise InputError(f"the table has both '{first}' and '{second}'; keep one of the two columns")
    if not columns.unknowns:
        raise InputError("the header names no unknown; add a column of coefficients for each")


def _note_doubts(columns: ColumnRoles) -> None:
    if "stdev" in columns.by_role and title_word(columns.header[columns.by_role["stdev"]]) in _MAY_BE_UNKNOWNS:
        title = columns.title(columns.by_role["stdev"])
        columns.warnings.append(
            notice("the column {title} was taken as 'stdev'; rename it if it is an unknown", title=title)
        )
