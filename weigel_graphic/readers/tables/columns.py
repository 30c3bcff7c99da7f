"""Cells and titles, and the one search for the row that is the header."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum
from itertools import islice
from typing import NamedTuple

from weigel_graphic.readers.text.numerals import NOT_FINITE, VULGAR_FRACTIONS, looks_like_number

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
CONSTANTS = ("observed", "absolute")
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]$")
HEADER_SEARCH_ROWS, _ROWS_SAMPLED = 100, 500
# How R, pandas, spreadsheets, databases and people mark a missing value.
_NO_VALUE = frozenset(
    ("", "NA", "N/A", "N.A.", "K.A.", "#N/A", "#NV", "<NA>", "NAN", "NAT", "NONE", "NULL", "MISSING", *"?–—…")
).union(mark * count for mark in ".-*" for count in range(1, 12)) - {"*"}
_SIMPLE_UNIT = r"[kcdmµμnMh]?(?:m|g|s|l|L|N|V|A|W|J|Pa|Hz|Ω|mol|bar)|min|h|d|yr|K|°[CF]?|%|deg|rad|gon|ppm|ft|in|lb"
_USUAL_UNIT = re.compile(rf"\(.*\)|\[.*\]|(?:{_SIMPLE_UNIT}|1(?=/[a-z]))(?:[²³]|\^?-1|\^[23])?(?:/[\w^]+)?")
_YEAR = re.compile(r"(?:19|20)[0-9]{2}")
_SHORT_WORD = re.compile(rf"[^0-9#={VULGAR_FRACTIONS}]{{1,12}}")


class TableRow(NamedTuple):
    line: int
    cells: Sequence[Cell]

    @property
    def filled(self) -> list[str]:
        return [str(cell) for cell in self.cells if cell != ""]

    def cell(self, column: int) -> Cell:
        """Empty past the end of the row."""
        return self.cells[column] if column < len(self.cells) else ""

    def overflows(self, width: int) -> bool:
        return any(cell != "" for cell in self.cells[width:])

    @property
    def has_numbers(self) -> bool:
        return any(map(looks_like_number, self.cells))


@dataclass
class SheetCells:
    """The rows of a text file or a worksheet that are not empty, before any of them is known to be the header."""

    rows: list[TableRow]
    warnings: list[str] = field(default_factory=list)
    # Of a text file.
    separator: str | None = None
    lines: Sequence[str] = ()
    # Of a worksheet: its name and those of the others.
    name: str = ""
    others: tuple[str, ...] = ()
    # A warning for each line that a merged number leaves with an empty cell.
    merges: dict[int, str] = field(default_factory=dict)
    # Lines with a formula that sums its own column.
    summing_lines: list[int] = field(default_factory=list)


class Vocabulary(NamedTuple):
    """The titles that a meaning knows. By them its header is found, though no plain number may stand below it."""

    # How many of these titles it knows. 0 unless they make its header.
    known: Callable[[Sequence[Cell]], int]
    # Whether the row below these titles holds their units.
    are_units: Callable[[Sequence[str], TableRow], bool]
    # Where only blanks part the cells: the titles in a line, and the rows below a header.
    spaced_titles: Callable[[str], Sequence[str]]
    spaced_rows: Callable[[Sequence[str], TableRow], Iterable[TableRow]]


def is_missing(cell: Cell) -> bool:
    return cell.upper() in _NO_VALUE if isinstance(cell, str) else cell.is_nan()


def are_mostly_numbers(cells: Sequence[Cell]) -> bool:
    """One slip of the pen does not make a column of numbers one of words."""
    return 2 * sum(looks_like_number(str(cell)) for cell in cells) > len(cells)


def are_usual_units(cells: Iterable[str]) -> bool:
    return all(map(_USUAL_UNIT.fullmatch, cells))


def may_be_unit(cell: str) -> bool:
    is_short_word = _SHORT_WORD.fullmatch(cell) is not None and cell.lower() not in NOT_FINITE
    return is_short_word or cell[:1] + cell[-1:] == "[]" or are_usual_units([cell.strip("()")])


def counts_rows(cells: Sequence[Cell]) -> bool:
    """0, 1, 2, … or 1, 2, 3, …"""
    return any(all(str(cell) == str(number) for number, cell in enumerate(cells, first)) for first in (0, 1))


def title_word(cell: Cell) -> str:
    """A title in lower case, without its unit and punctuation."""
    return " ".join(re.split(r"[\s_.-]+", _UNIT.sub("", str(cell)[:200].lower()))).strip()


def role_of(cell: Cell) -> str | None:
    return _ROLE_BY_WORD.get(title_word(cell))


def number_columns(rows: Sequence[TableRow]) -> tuple[int, ...]:
    """The places in which rows most often have their numbers."""
    sample = rows[:: len(rows) // _ROWS_SAMPLED + 1]
    patterns = Counter(tuple(at for at, cell in enumerate(row.cells) if looks_like_number(cell)) for row in sample)
    return max(patterns, key=lambda places: (len(places) > 1, patterns[places] * len(places)), default=())


def breaks_pattern(row: TableRow, numeric: Sequence[int]) -> bool:
    """Whether it has words where the others have numbers, as a title, a setting or a header has. Gaps do not count."""
    given = [cell for at in numeric if not is_missing(cell := row.cell(at))]
    words = len(given) - sum(map(looks_like_number, given))
    is_alone = len(row.cells) == 1 and any(numeric)
    return is_alone or 0 < words == len(given) or 0 < len(numeric) <= 2 * words


def are_numbers_as_titles(rows: Sequence[TableRow], numeric: Sequence[int], separator: str | None) -> bool:
    """Whether the first row may be a header all the same: of years, or of 0, 1, … as pandas numbers its columns."""
    first, others = (
        [str(rows[0].cell(at)) for at in numeric],
        [str(row.cell(at)) for row in rows[1:20] for at in numeric[-1:]],
    )
    are_years = all(map(_YEAR.fullmatch, first)) and not any(map(_YEAR.fullmatch, others))
    is_numbered = first[:1] == ["0"] and counts_rows(first) and all("." in cell for cell in others)
    return len(first) > 1 and (are_years or (is_numbered and separator in (",", None)))


class Likeness(IntEnum):
    """How much a row looks like a header."""

    NONE = 0
    WORDS_OVER_A_NUMBER = 1
    WORDS_OVER_NUMBERS = 2
    NAMES_CONSTANTS = 3
    NAMES_CONSTANTS_OVER_NUMBERS = 4
    IN_VOCABULARY = 5

    @property
    def is_sure(self) -> bool:
        return self >= Likeness.NAMES_CONSTANTS


class Header(NamedTuple):
    likeness: Likeness = Likeness.NONE
    # How many of its titles the vocabulary knows.
    known: int = 0
    # Its place among the rows.
    at: int = -1


def find_header(rows: Iterable[TableRow], vocabulary: Vocabulary | None = None, is_spaced: bool = False) -> Header:
    """The likeliest among the first rows, and of equals the first."""
    start, best = [*islice(rows, HEADER_SEARCH_ROWS), TableRow(0, [])], Header()
    for at, row in enumerate(start[:-1]):
        below = start[at + 1]
        known = vocabulary.known(row.cells) if vocabulary else 0
        # Prose and typed equations fall into words too.
        if (is_spaced and 2 * known <= len(row.cells)) or "=" in below.filled or "=" in "".join(below.filled[:3]):
            known = 0
        likeness = Likeness.IN_VOCABULARY if known else _likeness(row.cells, below.cells)
        if (likeness, known) > best[:2] and (likeness.is_sure or not (is_spaced and _is_prose_below(row, below))):
            best = Header(likeness, known, at)
    if best.at > 0 and not best.likeness.is_sure and are_units_of(start[best.at], start[best.at - 1]):
        return best._replace(at=best.at - 1)
    return best


def _is_prose_below(row: TableRow, below: TableRow) -> bool:
    has_few_numbers = 3 * sum(map(looks_like_number, below.cells)) < len(below.cells)
    return has_few_numbers and len(below.cells) - len(row.cells) not in (0, 1)


def are_units_of(row: TableRow, above: TableRow) -> bool:
    """A row of units stands right over the numbers, and so looks more like a header than the titles do."""
    has_titles = len(above.filled) == len(row.cells) and not above.has_numbers
    return has_titles and are_usual_units(row.filled) and all(map(may_be_unit, row.filled))


def _likeness(cells: Sequence[Cell], below: Sequence[Cell]) -> Likeness:
    filled = [cell for cell in cells if cell != ""]
    if len(filled) < 2 or any(str(cell).startswith("=") for cell in filled):
        return Likeness.NONE
    numbers, is_over_equation = sum(map(looks_like_number, below)), any("=" in str(cell) for cell in below)
    # A title may hold an equals sign, as in "response (n=3)", but so does every equation.
    if any("=" in str(cell) for cell in filled) and (is_over_equation or numbers < 2 or len(below) != len(cells)):
        return Likeness.NONE
    if any(role_of(cell) in CONSTANTS for cell in filled):
        return Likeness.NAMES_CONSTANTS_OVER_NUMBERS if numbers > 1 else Likeness.NAMES_CONSTANTS
    if any(map(looks_like_number, filled)):
        return Likeness.NONE
    if len(below) == len(cells):
        # The first row of a table of measurements may have gaps.
        numbers += sum(is_missing(cell) for title, cell in zip(cells, below, strict=True) if title != "")
    if any(map(is_missing, filled)):
        # A row such as NA, NA must not displace the header above it. But Na may be a title.
        numbers = min(numbers, 1)
    if numbers == 1 and len(below) == len(cells) and not is_over_equation:
        return Likeness.WORDS_OVER_A_NUMBER
    return Likeness.WORDS_OVER_NUMBERS if numbers > 1 else Likeness.NONE
