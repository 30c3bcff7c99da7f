"""Text with commas, semicolons, tabs, bars or spaces between its cells, to rows."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, islice, takewhile
from typing import NamedTuple

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.numerals import looks_like_number
from weigel_graphic.readers.text.opening import check_line_lengths

from .columns import CONSTANTS, HEADER_SEARCH_ROWS, Header, SheetCells, TableRow, Vocabulary, find_header, role_of

SAMPLE_CHARACTERS = 300_000
_OPEN_QUOTE = "close or remove the quotation mark that it starts with"
_SEPARATORS = "\t;,| "
_SPACED_CELL = r"(?:[-+−0-9]++,[0-9][^\s,]*+|[^\s,]++)"
_PARTED_BY_SPACES = re.compile(rf"{_SPACED_CELL}(?:\s++{_SPACED_CELL})++")
# A first cell such as #, #12, #### or #N/A is no remark.
_REMARK = re.compile(r"""\s*+"?(?:#(?!(?:[0-9#]*+|N/A|[A-Z/0]++[!?])[,;\t|"])|sep=.?"?[,;\t]*$)""")
_CLOSING_REMARK = re.compile(r"(?<=[0-9])\s++[#!][ a-z].*")
_RULE = re.compile(r"[\s|+:]*+[-=_─]{3}[-=_─\s|+:]*+")
_ONLY_NUMBERS = re.compile(r"(?=.*[0-9.][,;|\s]++[-+−.0-9])[-+−0-9.,;|eE\s]++")
_DECIMAL_COMMA = re.compile(r"\s*[-−]?[0-9]+(?:,[0-9]+)?\s*")
# A word, with any unit in brackets that follows it.
_TITLE = re.compile(r"""(?:"[^"]*+"|\s*+\([^()]*+\)|\s*+\[[^\[\]]*+\]|\S)++""")
# Among titles, one a line: a setting, or a word that joins others into a sentence.
_JOINING_WORD = (
    r"against|versus|vs|over|of|the|and|or|in(?!\nout)|at|by|for|with|from|(?<!from\n)to|on|upon|per|across|through"
    r"|after|under|between|during|using|is|are|was|were|as|gegen|über|der|die|das|des|und|mit|von|bei|für"
)
_PROSE = re.compile(rf"\A(?:The|This|These)\b|:$|^[^(\[\n]*=|\n(?:{_JOINING_WORD})\.?\s", re.MULTILINE)
# Fortran's 1.5D+01, MATLAB's remarks, and a remark that closes a row.
_HABITS = (
    (re.compile(r"[dD](?<=\.[0-9].|[0-9][0-9.].)(?=[-+][0-9]{2,3}\b)"), "E"),
    (re.compile(r"%(?<![^\n]%)(?=[^,;\t\n]*+\n)"), "#"),
    (re.compile(r"#(?<=[0-9][ \t]#) [^,;\t\n]*+(?![^\n])"), ""),
)


class Dialect(NamedTuple):
    separator: str
    header: Header


def plain_lines(text: str) -> list[str]:
    check_line_lengths(text.split("\n"))
    for habit, usual in _HABITS:
        text = habit.sub(usual, text)
    return text.split("\n")


def cells_in_lines(lines: Sequence[str], vocabulary: Vocabulary | None = None) -> SheetCells:
    dialect, lines = find_dialect(lines, vocabulary)
    separator = dialect.separator if dialect.header.likeness else _separator_without_header(lines)
    if separator == " " and dialect.header.known:
        # The vocabulary parts the rows below the header.
        rows = _first_rows(lines, separator, vocabulary)
    else:
        rows = list(split_rows(lines, separator))
        if separator == " " and rows:
            width = len(rows[len(rows) * 3 // 4].cells)
            rows = [
                _regrouped(row, lines[row.line - 1], width) if not looks_like_number(row.cells[0]) else row
                for row in rows
            ]
    return SheetCells(rows, separator=separator, lines=lines)


def find_dialect(lines: Sequence[str], vocabulary: Vocabulary | None) -> tuple[Dialect, Sequence[str]]:
    """The separator that brings out a header most clearly. A remark that the vocabulary knows loses its #."""
    dialect = _best_dialect(_start_of(lines), vocabulary)
    if vocabulary and not dialect.header.likeness.is_sure:
        first = next((at for at, line in enumerate(lines) if is_content(line)), 0)
        last = next((at for at in reversed(range(first)) if lines[at].strip("# -=\t")), None)
        if last is not None and re.search("[0-9]", lines[first]) and "=" not in lines[first]:
            uncommented = [*lines[:last], lines[last].replace("#", " "), *lines[last + 1 :]]
            if (other := _best_dialect(_start_of(uncommented), vocabulary)).header.known:
                return other, uncommented
    return dialect, lines


def _best_dialect(lines: Sequence[str], vocabulary: Vocabulary | None) -> Dialect:
    numbers = "".join(rows_of_numbers(lines))
    dialects = [Dialect(" ", Header())]
    for separator in _SEPARATORS:
        header = find_header(_first_rows(lines, separator, vocabulary), vocabulary, separator == " ")
        # A preamble may be parted otherwise than the numbers are.
        if (
            header.likeness.is_sure
            or not numbers
            or re.search(r"\s" if separator == " " else f"[{separator}]", numbers)
        ):
            dialects.append(Dialect(separator, header))
    # Spaces also split cells such as "observed value", so they come last.
    return max(
        dialects,
        key=lambda each: (
            each.header.known > 0,
            each.header.likeness.is_sure and each.separator != " ",
            each.header[:2],
        ),
    )


def _first_rows(lines: Sequence[str], separator: str, vocabulary: Vocabulary | None) -> list[TableRow]:
    rows: list[TableRow] = []
    with suppress(InputError):
        rows.extend(islice(split_rows(lines, separator), HEADER_SEARCH_ROWS))
    if vocabulary and separator == " ":
        for at, row in enumerate(rows):
            if not row.has_numbers and vocabulary.known(titles := vocabulary.spaced_titles(lines[row.line - 1])):
                rows[at] = TableRow(row.line, titles)
    return rows


def rows_of_numbers(lines: Sequence[str]) -> list[str]:
    """The first lines that hold several numbers and nothing else. Fewer than three prove nothing."""
    found = list(filter(_ONLY_NUMBERS.fullmatch, (line[:1000] for line in lines[: 10 * HEADER_SEARCH_ROWS])))
    return found if len(found) > 2 else []


def _separator_without_header(lines: Sequence[str]) -> str:
    content = list(filter(is_content, _start_of(lines))) or [""]
    samples = rows_of_numbers(lines) or content
    middle = samples[len(samples) // 2]
    separator = separator_in(middle)
    has_title = len(content) > 1 and not re.search("[0-9,]", content[0])
    is_one_cell = len(middle.split(separator if separator != " " else None)) == 1
    # In a single column, spaces and commas part nothing.
    return "\t" if is_one_cell or (has_title and all(map(_DECIMAL_COMMA.fullmatch, content[1:]))) else separator


def _regrouped(row: TableRow, line: str, width: int) -> TableRow:
    """Spaces also stand before a unit, as in `time (s)`, and inside cells that wider gaps part."""
    cells = _TITLE.findall(" ".join(line.split()))
    # Equations may leave out their last cells, so a header that is longer proves nothing.
    if len(cells) > width and not any(role_of(cell) in CONSTANTS for cell in cells):
        cells = re.split(r"\s{2,}|\t", line.strip())
        if len(cells) != width:
            return row
    is_regrouped = len(cells) < len(row.cells) and (len(cells) == width or not row.has_numbers)
    return TableRow(row.line, [cell.strip(' "') for cell in cells]) if is_regrouped else row


def is_content(line: str) -> bool:
    return line.strip()[:1] not in ("", "#")


def separator_in(row: str) -> str:
    """Of a row of data. Where spaces part the cells, a comma is a decimal mark."""
    row = row.strip()
    is_spaced = _PARTED_BY_SPACES.fullmatch(row)
    return next((each for each in _SEPARATORS if each in row and not (each == "," and is_spaced)), " ")


def titles_in_remark(line: str, separator: str, width: int) -> list[str]:
    """numpy and gnuplot write the header as a remark. It is free text, which need not be parted as the numbers are."""
    remark = line.strip().lstrip("#").strip()
    for parts in (remark.split(separator), _TITLE.findall(re.sub(r"[,;\s]+", " ", remark))):
        titles = [part.strip(' "') for part in parts]
        if len(titles) == width > 1 and all(titles) and not any(map(looks_like_number, titles)):
            return [] if _PROSE.search("\n".join(titles)) else titles
    return []


def _start_of(lines: Sequence[str]) -> list[str]:
    """Enough to hold the widest header and a row, but not all of a table of long rows."""
    sizes = accumulate(map(len, lines))
    count = sum(1 for _ in takewhile(lambda size: size < SAMPLE_CHARACTERS, sizes))
    return [line[: limits.LINE_LENGTH] for line in lines[: count + 1]]


def split_rows(lines: Sequence[str], separator: str) -> Iterator[TableRow]:
    """Every row that has something in it."""
    reader = csv.reader(_content(lines, separator), delimiter=separator, skipinitialspace=True)
    line, cell_count = 1, 0
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            cell_count += len(cells)
            limits.check_count(cell_count, limits.CELLS, "cells", line)
            if reader.line_num > line and any(_holds_rows(cell, separator) for cell in raw):
                raise InputError(f"a cell takes in the rows below it; {_OPEN_QUOTE}", line=line)
            if any(cells):
                yield TableRow(line, cells)
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"a cell is too long; {_OPEN_QUOTE}", line=line) from None


def _holds_rows(cell: str, separator: str) -> bool:
    return "\n" in cell and re.search(rf"[0-9] *+{re.escape(separator)} *+[+\-−]?[0-9]", cell) is not None


def _content(lines: Sequence[str], separator: str) -> Iterator[str]:
    for line in lines:
        if _REMARK.match(line) or _RULE.fullmatch(line):
            yield "\n"
        elif separator == " ":
            yield " ".join(_CLOSING_REMARK.sub("", line).split()) + "\n"
        else:
            yield line + "\n"
