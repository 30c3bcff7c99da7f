"""`weigel replay`."""

from __future__ import annotations

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING

from weigel_graphic.base.errors import InputError, NoSolutionError
from weigel_graphic.base.text_table import Table

from . import arguments, terminal

if TYPE_CHECKING:
    from .arguments import Commands

_MOST_READINGS = 24


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "replay", "redo a protocol step by step and confirm it", run)
    parser.add_argument("file", metavar="PROTOCOL", help="a file written by --protocol")


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.geometry.replayer import replay

    with terminal.showing_progress():
        done = replay(_load(options.file), options.file)
    if done.deviation > done.allowed:
        raise NoSolutionError(f"step {done.worst_step} lies {done.deviation:.3g} mm from where its inputs put it")
    rows = [[name, stage, f"{length:.3f}"] for name, stage, length in done.readings[:_MOST_READINGS]]
    note = f"The first {len(rows)} of {len(done.readings)}." if len(rows) < len(done.readings) else ""
    verdict = f"All {done.steps} steps follow from their inputs, to within {done.deviation:.2g} mm."
    terminal.show([Table("Readings", ["", "", "mm"], rows, note, text_columns=(0, 1)), verdict])


def _load(file: str) -> object:
    try:
        # The hook changes nothing, but lets the progress bar turn while a large file is parsed.
        return json.loads(Path(file).read_bytes(), object_hook=lambda entry: entry)
    except OSError as error:
        raise InputError(f"cannot read this file: {error.strerror}", file) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not a protocol: {error}", file, getattr(error, "lineno", None)) from None
