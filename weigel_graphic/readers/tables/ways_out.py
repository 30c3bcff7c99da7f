"""When a table cannot be read: its first cells as they were understood, and a command that is known to read it."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby, zip_longest
from typing import Any

from weigel_graphic.base.errors import InputError, WeigelError
from weigel_graphic.base.shell import command, file_word, option_words
from weigel_graphic.readers.text.limits import LimitError
from weigel_graphic.readers.text.messages import printable
from weigel_graphic.readers.text.numerals import looks_like_number

from .columns import TableRow, are_numbers_as_titles, are_units_of, breaks_pattern, number_columns
from .finding import table_in_sheet
from .table import InputTable, TableOptions

# What messages call input that a command cannot name.
NO_FILE = ("the table", "the equations", "the open file", "the frame")
_ROWS_SHOWN, _COLUMNS_SHOWN, _WIDEST = 3, 8, 14


def default_titles(places: Sequence[int]) -> tuple[str, ...]:
    """For the columns in these places: y alone, x and y, or x1, x2, …"""
    names = {1: ["y"], 2: ["x", "y"]}.get(len(places)) or [f"x{number}" for number in range(1, len(places) + 1)]
    titles = dict(zip(places, names, strict=True))
    return tuple(titles.get(at, "") for at in range(max(places, default=-1) + 1))


def suggested(verb: str, source: str, *options: Any, kind: str | None = None) -> str:
    """A command, or a call if there is no file. Each of the options is a named tuple that has `words`."""
    if source in NO_FILE:
        given = [*(pair for each in options for pair in each._asdict().items()), ("kind", kind)]
        return f"weigel_graphic.{verb}(…{''.join(f', {name}={value!r}' for name, value in given if value)})"
    words = [word for each in options for word in each.words()] + option_words({"kind": kind})
    return command(["weigel", verb, "-" if source == "standard input" else file_word(source), *words])


def with_ways_out(
    error: InputError,
    table: InputTable,
    attempt: Callable[[TableOptions], Iterable[str]],
    as_given: TableOptions | None = None,
) -> InputError:
    """`attempt` reads the input again with other options, and gives the commands with which that succeeds.

    `as_given` are tried first, for a table that another command may take as it stands.
    """
    if isinstance(error, LimitError):
        return error
    commands = [] if as_given is None else _tried(attempt, as_given)
    commands = commands or [each for options in _other_readings(table) for each in _tried(attempt, options)]
    if not commands and not table.doubt:
        return error
    lines = [error.cause, "The first cells were read as:", *_first_cells(table)]
    if commands:
        lines.append("This reads it:" if len(commands) == 1 else "Each of these reads it:")
        lines += [f"  {each}" for each in commands]
    if any(re.search(r"columns.*\b(x|x1)\b", each) for each in commands):
        lines.append("Titles of your own may take the place of these.")
    return InputError("\n".join(lines), error.source, error.line)


def _tried(attempt: Callable[[TableOptions], Iterable[str]], options: TableOptions) -> list[str]:
    commands: list[str] = []
    with suppress(WeigelError):
        commands.extend(attempt(options))
    return commands


def _first_cells(table: InputTable) -> list[str]:
    rows = [TableRow(0, [title or "(none)" for title in table.titles]), *table.rows[:_ROWS_SHOWN]]
    shown = [
        [f"line {line}" if line else "titles", *(printable(str(cell))[:_WIDEST] for cell in cells[:_COLUMNS_SHOWN])]
        for line, cells in rows
    ]
    widths = [max(map(len, column)) for column in zip_longest(*shown, fillvalue="")]
    return ["  " + " | ".join(map(str.ljust, row, widths)).rstrip() for row in shown]


def _other_readings(table: InputTable) -> Iterator[TableOptions]:
    """One for each of the two longest runs of numbers, unless the table was read just so."""
    rows = table.options.rows_in(table.cells)
    numeric = number_columns(rows)
    # A mistyped number is to be corrected, not left out.
    breaks = [breaks_pattern(row, numeric) and not _has_digits(row, numeric) for row in rows]
    for at in range(1, len(rows) - 1):
        if breaks[at] and not breaks[at - 1] and not breaks[at + 1] and rows[at].line != table.header_line:
            # Neither a slip of the pen nor a repeated header parts two tables.
            is_slip = rows[at].has_numbers and rows[at].line == rows[at - 1].line + 1
            breaks[at] = not is_slip and rows[at].filled != table.titles
    start = next((at for at, row in enumerate(rows) if all(looks_like_number(row.cell(each)) for each in numeric)), 0)
    if rows and are_numbers_as_titles(rows[start:], numeric, table.separator):
        breaks[start] = True
    runs = [list(run) for is_break, run in groupby(range(len(rows)), breaks.__getitem__) if not is_break]
    runs = sorted((run for run in runs if len(run) > 1 and numeric), key=len, reverse=True)
    for run in sorted(runs[:1] + [run for run in runs[1:2] if len(run) > 2]):
        first, columns = _titles_for(table, rows, run, numeric)
        end = "" if run[-1] == len(rows) - 1 and not table.options.lines else rows[run[-1]].line
        options = TableOptions(columns, f"{rows[first].line}-{end}" if first or end else "")
        other = table_in_sheet(table.cells, options)
        if table.doubt or not table.header_line or (other.titles, other.rows) != (table.titles, table.rows):
            yield options


def _has_digits(row: TableRow, places: Sequence[int]) -> bool:
    return row.has_numbers and all(re.search("[0-9]", str(row.cell(at))) for at in places)


def _titles_for(
    table: InputTable, rows: list[TableRow], run: list[int], numeric: Sequence[int]
) -> tuple[int, tuple[str, ...]]:
    """The row with which to begin, and the titles that the run lacks if it begins there."""
    first, given = run[0], table.options.columns
    top = first - 2 if first > 1 and are_units_of(rows[first - 1], rows[first - 2]) else first - 1
    own = [printable(str(cell)) for cell in rows[top].cells] if top >= 0 and not rows[top].has_numbers else []
    found = table.titles if table.header_line and rows[first] in table.rows[:2] else []
    for titles in (own, found) if not given else ():
        is_parted_alike = table.separator != " " or len(titles) == len(rows[first].cells)
        if is_parted_alike and len(titles) > numeric[-1] and all(titles[at] for at in numeric):
            distinct = [f"{each}_{at + 1}" if each and each in titles[:at] else each for at, each in enumerate(titles)]
            return top if titles is own else first, () if distinct == own else tuple(distinct)
    # Settings may stand beside the numbers.
    places = [at for at in numeric if all(looks_like_number(rows[each].cell(at)) for each in run[:50])]
    return first, given or default_titles(places if len(places) > 1 else numeric)
