"""`weigel replay`."""

from __future__ import annotations

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from weigel_graphic.base.errors import InputError, NoSolutionError
from weigel_graphic.base.text_table import Table

from . import arguments, terminal

if TYPE_CHECKING:
    from .arguments import Commands

_MOST_ROWS = 24


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "replay", "redo a protocol step by step, and rebuild its answer", run)
    parser.add_argument("file", metavar="PROTOCOL", help="a file written by --protocol")
    arguments.add_json(parser)


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.geometry.rebuilding import Rebuilt, rebuild
    from weigel_graphic.geometry.replayer import replay

    with terminal.showing_progress():
        document = _load(options.file)
        done = replay(document, options.file)
        if done.deviation > done.allowed:
            raise NoSolutionError(f"step {done.worst_step} lies {done.deviation:.3g} mm from where its inputs put it")
        rebuilt = rebuild(document, options.file)
    warnings = [] if rebuilt else ["this protocol holds no equations, so its steps are confirmed but give no answer"]
    terminal.warn(warnings)
    if options.json:
        answer = rebuilt._asdict() if rebuilt else dict.fromkeys(Rebuilt._fields)
        terminal.print_json(answer | {"steps": done.steps, "deviation": done.deviation, "warnings": warnings})
        return
    readings = [[name, stage, f"{length:.3f}"] for name, stage, length in done.readings]
    parts: list[Table | str] = [_table("Readings", ["", "", "mm"], readings)]
    verdict = f"All {done.steps} steps follow from their inputs, to within {done.deviation:.2g} mm."
    if rebuilt:
        values = [[name, f"{value:.10g}"] for name, value in (rebuilt.unknowns | (rebuilt.residuals or {})).items()]
        parts.append(_table("Rebuilt from the readings", ["", "value"], values))
        verdict += " Each pass laid off the misclosures that the earlier readings leave."
    terminal.show([*parts, verdict])


def _table(title: str, header: list[str], rows: list[list[str]]) -> Table:
    note = f"The first {_MOST_ROWS} of {len(rows)}." if len(rows) > _MOST_ROWS else ""
    return Table(title, header, rows[:_MOST_ROWS], note, text_columns=range(len(header) - 1))


def _load(file: str) -> Any:
    try:
        # The hook changes nothing, but lets the progress bar turn while a large file is parsed.
        return json.loads(Path(file).read_bytes(), object_hook=lambda entry: entry)
    except OSError as error:
        raise InputError(f"cannot read this file: {error.strerror}", file) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not a protocol: {error}", file, getattr(error, "lineno", None)) from None
