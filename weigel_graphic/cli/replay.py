"""`weigel replay`."""

from __future__ import annotations

import argparse
import json
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from weigel_graphic.base.errors import InputError, NoSolutionError
from weigel_graphic.base.text_table import Table

from . import arguments, terminal

if TYPE_CHECKING:
    from weigel_graphic.geometry.rebuilding import Rebuilt
    from weigel_graphic.geometry.replayer import Replay

    from .arguments import Commands

_MOST_ROWS = 24


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "replay", "redo a protocol step by step, and rebuild its answer", run)
    parser.add_argument("file", metavar="PROTOCOL", help="a file written by --protocol")
    arguments.add_json(parser)


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.geometry.rebuilding import Rebuilt

    with terminal.showing_progress():
        document = _load(options.file)
        done, rebuilt = _confirmed(document, options.file)
        if rebuilt and "curve" in document:
            done, rebuilt = _with_curve(document["curve"], done, rebuilt, options.file)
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


def _confirmed(document: Any, source: str) -> tuple[Replay, Rebuilt | None]:
    from weigel_graphic.geometry.rebuilding import rebuild
    from weigel_graphic.geometry.replayer import replay

    done = replay(document, source)
    if done.deviation > done.allowed:
        raise NoSolutionError(f"step {done.worst_step} lies {done.deviation:.3g} mm from where its inputs put it")
    return done, rebuild(document, source)


def _with_curve(curve: Any, done: Replay, drawn: Rebuilt, source: str) -> tuple[Replay, Rebuilt]:
    """The unknowns of a curve are its starting values, plus what was read in every solution."""
    try:
        values = {str(name): Fraction(float(value)) for name, value in curve["start"].items()}
        for solution in curve["solutions"]:
            rebuilt: Rebuilt | None = drawn
            if solution["protocol"] is not None:
                try:
                    own, rebuilt = _confirmed(solution["protocol"], source)
                except NoSolutionError as error:
                    raise NoSolutionError(f"linearisation {int(solution['linearisation'])}: {error}") from None
                done = done._replace(steps=done.steps + own.steps, deviation=max(done.deviation, own.deviation))
            if rebuilt is None:
                raise ValueError("a solution has no equations")
            for (name, unit), read in zip(solution["units"].items(), rebuilt.unknowns.values(), strict=True):
                values[name] = (0 if solution["replaces"] else values[name]) + Fraction(float(unit) * read)
        return done, drawn._replace(unknowns={name: float(value) for name, value in values.items()})
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError, ArithmeticError) as cause:
        raise InputError(f"the curve of the protocol is damaged ({cause})", source) from None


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
