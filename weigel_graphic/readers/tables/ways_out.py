"""When a table cannot be read: its first cells as they were understood, and a command that is known to read it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby, zip_longest
from typing import Any

from weigel_graphic.base.errors import InputError, WeigelError
from weigel_graphic.base.shell import command, file_word, option_words
from weigel_graphic.readers.text.limits import LimitError
from weigel_graphic.readers.text.messages import printable

from .columns import TableRow, are_units_of, breaks_pattern, number_columns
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
    error: InputError, table: InputTable, attempt: Callable[[TableOptions], Iterable[str]], or_as_read: bool = False
) -> InputError:
    """`attempt` reads the input again with other options, and gives the commands with which that succeeds."""
    if isinstance(error, LimitError):
        return error
    commands: list[str] = []
    for options in [table.options] * or_as_read + list(_other_readings(table)):
        with suppress(WeigelError):
            commands += attempt(options)
        if commands and options is table.options:
            break
    if not commands and not table.doubt:
        return error
    lines = [error.cause, "The first cells were read as:", *_first_cells(table)]
    if commands:
        lines.append("This reads the table:" if len(commands) == 1 else "Each of these reads the table:")
    return InputError("\n".join([*lines, *(f"  {each}" for each in commands)]), error.source, error.line)


def _first_cells(table: InputTable) -> list[str]:
    rows = [TableRow(0, [title or "(none)" for title in table.titles]), *table.rows[:_ROWS_SHOWN]]
    shown = [
        [f"line {line}" if line else "titles", *(printable(str(cell))[:_WIDEST] for cell in cells[:_COLUMNS_SHOWN])]
        for line, cells in rows
    ]
    widths = [max(map(len, column)) for column in zip_longest(*shown, fillvalue="")]
    return ["  " + " | ".join(map(str.ljust, row, widths)).rstrip() for row in shown]


def _other_readings(table: InputTable) -> Iterator[TableOptions]:
    """Each of the two longest runs of numbers, under its own titles if it has usable ones."""
    spans = table.options.spans()
    rows = [row for row in table.cells.rows if any(row.line in span for span in spans)]
    numeric = number_columns(rows)
    breaks = [breaks_pattern(row, numeric) for row in rows]
    for at in range(1, len(rows) - 1):
        # One slip of the pen does not part two tables.
        is_amid_numbers = not breaks[at - 1] and rows[at].line == rows[at - 1].line + 1 and not breaks[at + 1]
        breaks[at] &= not (is_amid_numbers and rows[at].has_numbers)
    runs = [list(run) for is_break, run in groupby(range(len(rows)), breaks.__getitem__) if not is_break]
    runs = sorted((run for run in runs if len(run) > 1 and numeric), key=len, reverse=True)
    for run in sorted(runs[:2]):
        options = _reading_of(rows, run[0], run[-1], numeric, table.options)
        other = table_in_sheet(table.cells, options)
        if table.doubt or (other.titles, other.rows) != (table.titles, table.rows) or not table.header_line:
            yield options


def _reading_of(
    rows: list[TableRow], first: int, last: int, numeric: Sequence[int], given: TableOptions
) -> TableOptions:
    top = first - 2 if first > 1 and are_units_of(rows[first - 1], rows[first - 2]) else first - 1
    header = rows[top] if top >= 0 else TableRow(0, ())
    titles = [printable(str(cell)) for cell in header.cells]
    fits = len(titles) == len(rows[first].cells) and not header.has_numbers and all(titles[at] for at in numeric)
    if fits and not given.columns:
        distinct = [f"{title}_{at + 1}" if title and title in titles[:at] else title for at, title in enumerate(titles)]
        columns, first = () if distinct == titles else tuple(distinct), top
    else:
        columns = given.columns or default_titles(numeric)
    end = "" if last == len(rows) - 1 else rows[last].line
    if first == 0 and not end:
        return TableOptions(columns, given.lines)
    return TableOptions(columns, f"{rows[first].line}-{rows[last].line if given.lines else end}")
