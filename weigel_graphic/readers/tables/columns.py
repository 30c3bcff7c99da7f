"""The header of a table: which column holds what."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum
from itertools import chain, islice, pairwise
from typing import NamedTuple

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.drafts.names import Names
from weigel_graphic.readers.text.messages import near_match, quoted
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
_MAY_BE_UNKNOWNS = ("sd", "sigma", "σ")
_NOT_MISSPELT = ("height", "heights", "eight")
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]$")
_SIGN_CHOICE = "'observed' if a x + … = {0}, or 'absolute' if a x + … + {0} = 0"
_HEADER_SEARCH_ROWS = 100


class TableRow(NamedTuple):
    line: int
    cells: Sequence[Cell]


def _word(cell: Cell) -> str:
    return " ".join(re.split(r"[\s_.-]+", _UNIT.sub("", str(cell)[:200].lower()))).strip()


def _role(cell: Cell) -> str | None:
    return _ROLE_BY_WORD.get(_word(cell))


class Likeness(IntEnum):
    """How much a row looks like a header."""

    NONE = 0
    WORDS_OVER_NUMBERS = 1
    NAMES_CONSTANTS = 2
    NAMES_CONSTANTS_OVER_NUMBERS = 3

    @property
    def is_sure(self) -> bool:
        return self >= Likeness.NAMES_CONSTANTS


def _likeness(cells: Sequence[Cell], below: Sequence[Cell]) -> Likeness:
    filled = [cell for cell in cells if cell != ""]
    if len(filled) < 2 or any("=" in str(cell) for cell in filled):
        return Likeness.NONE
    is_over_numbers = sum(map(looks_like_number, below)) > 1
    if any(_role(cell) in ("observed", "absolute") for cell in filled):
        return Likeness.NAMES_CONSTANTS_OVER_NUMBERS if is_over_numbers else Likeness.NAMES_CONSTANTS
    is_words = not any(map(looks_like_number, filled))
    return Likeness.WORDS_OVER_NUMBERS if is_words and is_over_numbers else Likeness.NONE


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


def read_header(header: Sequence[Cell]) -> ColumnRoles:
    columns = ColumnRoles(header)
    for column, cell in enumerate(header):
        role = _role(cell)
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
    word = _word(cell)
    match = near_match(word, ("observed", "absolute", "weight", "stdev"), cutoff=0.8)
    if match and word not in _NOT_MISSPELT:
        raise InputError(f"is the column {quoted(str(cell))} meant to be '{match}'? Spell it so, or rename the unknown")


def _check_roles(columns: ColumnRoles) -> None:
    roles = columns.by_role
    for first, second in (("observed", "absolute"), ("weight", "stdev")):
        if first in roles and second in roles:
            raise InputError(f"the table has both '{first}' and '{second}'; keep one of the two columns")
    if "observed" not in roles and "absolute" not in roles:
        if any(_word(name).strip("−+") == "l" for name in columns.names.spellings):
            raise InputError(f"textbooks use the column 'l' with either sign; rename it {_SIGN_CHOICE.format('l')}")
        raise InputError(f"no column holds the constant terms; name that column {_SIGN_CHOICE.format('c')}")
    if not columns.unknowns:
        raise InputError("the header names no unknown; add a column of coefficients for each")


def _note_doubts(columns: ColumnRoles) -> None:
    if "stdev" in columns.by_role and _word(columns.header[columns.by_role["stdev"]]) in _MAY_BE_UNKNOWNS:
        title = columns.title(columns.by_role["stdev"])
        columns.warnings.append(f"the column {title} was taken as 'stdev'; rename it if it is an unknown")
    if columns.unknowns[0] < columns.constant:
        columns.warnings += [
            f"the column {columns.title(column)} was taken as an unknown; "
            "name it 'weight' if it holds weights, or 'note' if it is a check sum"
            for column in columns.unknowns
            if column > columns.constant and _word(columns.header[column]) in ("p", "w", "s", "sum", "total", "check")
        ]
