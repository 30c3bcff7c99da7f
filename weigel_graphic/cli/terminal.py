"""Tables, messages and progress. Users' text is never taken for markup or for control codes."""

from __future__ import annotations

import codecs
import io
import json
import sys
import threading
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import starmap, zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, Any

from weigel_graphic.base import progress
from weigel_graphic.base.files import left_over
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words

if TYPE_CHECKING:
    from rich.console import Console

_PROGRESS_DELAY = 1.5


def keep_symbols() -> None:
    """Windows writes redirected output in a code page that lacks δ and m₀, so files and pipes get UTF-8.

    A terminal keeps its encoding, and so does a pipe that asks for ASCII. There δ is spelt \\u03b4.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            keeps_encoding = stream.isatty() or codecs.lookup(stream.encoding).name.startswith(("ascii", "utf"))
            stream.reconfigure(encoding=stream.encoding if keeps_encoding else "utf-8", errors="backslashreplace")


def _inert(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(
        each if each == "\n" or unicodedata.category(each) not in ("Cc", "Cf", "Cs") else "�" for each in text
    )


def complain(message: str, status: int) -> int:
    print(f"weigel: error: {_inert(message)}", file=sys.stderr)
    return status


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        print(f"weigel: warning: {_inert(message)}", file=sys.stderr)


def print_json(record: Any) -> None:
    from weigel_graphic.views.report.record import finite

    try:
        # Going through a large record beforehand would take half as long as writing it.
        print(json.dumps(record, allow_nan=False, check_circular=False, default=finite))
    except ValueError:
        print(json.dumps(finite(record), allow_nan=False))


def show(parts: Iterable[Table | str | None], title: str = "") -> None:
    if title:
        _put(title, "bold")
    after_table = False
    for part in parts:
        if isinstance(part, Table):
            _put("\n" + part.title, "bold")
            _put_table(part)
            if part.note:
                _put(part.note, "dim")
            after_table = True
        elif part:
            _put("\n" + part if after_table else part)
            after_table = False


def _console() -> Console:
    from rich.console import Console

    return Console(markup=False, highlight=False, emoji=False)


def _put(text: str, style: str = "") -> None:
    """In a pipe nothing is styled, cut or wrapped to a width."""
    if sys.stdout.isatty():
        _console().print(_inert(text), style=style)
    else:
        print(_inert(text))


def _put_table(table: Table) -> None:
    """Padding the cells is far quicker than rich's layout, which is kept for tables too wide for the terminal."""
    from rich.cells import cell_len

    rows = [[_inert(cell).replace("\n", " ") for cell in row] for row in (table.header, *table.rows)]
    widths = [max(map(cell_len, column)) for column in zip_longest(*rows, fillvalue="")]
    whole = sum(widths) + 2 * (len(widths) - 1)
    if sys.stdout.isatty() and whole > _console().width:
        _put_folded(rows, table)
        return

    def padded(column: int, cell: str) -> str:
        blanks = " " * (widths[column] - cell_len(cell))
        return cell + blanks if column in table.text_columns else blanks + cell

    header, *lines = ("  ".join(starmap(padded, enumerate(row))).rstrip() for row in rows)
    _put(header, "dim")
    print("\n".join([("─" if (sys.stdout.encoding or "utf").lower().startswith("utf") else "-") * whole, *lines]))


def _put_folded(rows: Sequence[Sequence[str]], table: Table) -> None:
    from rich import box
    from rich.table import Table as Grid
    from rich.text import Text

    grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True, header_style="dim")
    for column, name in enumerate(rows[0]):
        grid.add_column(Text(name), justify="left" if column in table.text_columns else "right", overflow="fold")
    for row in rows[1:]:
        grid.add_row(*map(Text, row))
    _console().print(grid)


def written(paths: Sequence[Path], language: str = "en") -> str:
    if not paths:
        return ""
    say = Words(language)
    names = [str(path) for path in paths]
    shown = names if len(names) <= 6 else [*names[:2], "…", names[-1], say("{count} files in all", count=len(names))]
    older = [" " + say("{file} and any after it are from an earlier run.", file=left) for left in left_over(paths)]
    return say("Wrote {files}.", files=", ".join(shown)) + "".join(older)


@contextmanager
def showing_progress() -> Iterator[None]:
    """A bar on a terminal once the work has lasted a while; in a pipe, nothing."""
    if not sys.stderr.isatty():
        yield
        return
    latest, done = ("working", 0.0), threading.Event()

    def listen(task: str, share: float) -> None:
        nonlocal latest
        latest = task, share

    def display() -> None:
        if done.wait(_PROGRESS_DELAY):
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn

        columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), BarColumn()
        with Progress(
            *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False
        ) as bar:
            row = bar.add_task(latest[0], total=1.0)
            while not done.wait(0.1):
                task, share = latest
                bar.update(row, description=_inert(task), completed=min(share, 0.99))

    thread = threading.Thread(target=display, daemon=True)
    thread.start()
    try:
        with progress.listening(listen):
            yield
    finally:
        done.set()
        thread.join()
