"""Text with commas, semicolons, tabs, bars or spaces between its cells, to rows."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, takewhile
from typing import NamedTuple

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.numerals import looks_like_number

from .columns import Likeness, TableRow, are_usual_units, find_header

SAMPLE_CHARACTERS = 300_000
_OPEN_QUOTE = "close or remove the quotation mark that it starts with"
_MOST_REMARKS = 20
SEPARATORS = "\t;,| "
_SPACED_CELL = r"(?:[-+−0-9]++,[0-9][^\s,]*+|[^\s,]++)"
_PARTED_BY_SPACES = re.compile(rf"{_SPACED_CELL}(?:\s++{_SPACED_CELL})++")
# A first cell such as #, #12, #### or #N/A is no remark.
_REMARK = re.compile(r"""\s*+"?(?:#(?!(?:[0-9#]*+|N/A|[A-Z/0]++[!?])[,;\t|"])|sep=.?"?[,;\t]*$)""")
_RULE = re.compile(r"[\s|+:]*+[-=_─]{3}[-=_─\s|+:]*+")


class Dialect(NamedTuple):
    separator: str
    header: Likeness


def find_layout(lines: Sequence[str]) -> Dialect:
    """The separator that brings out a header most clearly."""
    start = _start_of(lines)
    layouts = [Dialect(separator, find_header(readable_rows(start, separator))[0]) for separator in SEPARATORS]
    # Spaces also split cells such as "observed value", so they come last.
    return max(layouts, key=lambda layout: (layout.header.is_sure and layout.separator != " ", layout.header))


def is_content(line: str) -> bool:
    return line.strip()[:1] not in ("", "#")


def separator_in(row: str) -> str:
    """Of a row of data. Where spaces part the cells, a comma is a decimal mark."""
    row = row.strip()
    is_spaced = _PARTED_BY_SPACES.fullmatch(row)
    return next((each for each in SEPARATORS if each in row and not (each == "," and is_spaced)), " ")


def with_header_uncommented(lines: Sequence[str]) -> Sequence[str]:
    """numpy and gnuplot write the header as a remark: the last one above the numbers that has a word for each."""
    first = next((at for at, line in enumerate(lines) if is_content(line)), 0)
    separator = separator_in(lines[first])
    width = len(next(readable_rows(lines[first : first + 1], separator), TableRow(0, ())).cells)
    headers = []
    for at in reversed(range(max(first - _MOST_REMARKS, 0), first)):
        remark = lines[at].strip().lstrip("#").strip()
        # The header is free text, which need not be parted as the numbers are.
        for titles in (remark.split(separator), re.split(r"[\s,;]+(?![\s,;(\[])", remark)):
            if len(titles) == width and all(title.strip() and not looks_like_number(title) for title in titles):
                headers.append((at, [title.strip(' "') for title in titles]))
                break
    if not headers:
        return lines
    has_units = len(headers) > 1 and are_usual_units(headers[0][1]) and headers[1][0] == headers[0][0] - 1
    at, titles = headers[1 if has_units else 0]
    return [*lines[:at], separator.join(f'"{title}"' for title in titles), *lines[at + 1 :]]


def readable_rows(lines: Sequence[str], separator: str) -> Iterator[TableRow]:
    with suppress(InputError):
        yield from split_rows(lines, separator)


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
        else:
            yield (" ".join(line.split()) if separator == " " else line) + "\n"
