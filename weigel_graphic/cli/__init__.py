"""The `weigel` command: arguments in, exit status out."""

from __future__ import annotations

import argparse
import io
import os
import signal
import sys
import threading
from collections.abc import Sequence
from types import FrameType

from weigel_graphic import __version__
from weigel_graphic.base.errors import InputError, NoSolutionError, within_floats

from .terminal import complain, print_json

NO_SOLUTION, BAD_INPUT, INTERRUPTED = 1, 2, 130


def build_parser() -> argparse.ArgumentParser:
    """Each command adds its own parser, which names the function to run."""
    from . import check, compare, demo, gallery, replay, solve, worksheet

    parser = argparse.ArgumentParser(
        prog="weigel",
        description="Least-squares adjustment with ruler and dividers, after Kaspar Weigel (1910).",
        epilog="Start with: weigel demo",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"weigel-graphic {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in (solve, demo, compare, worksheet, check, replay, gallery):
        command.add_parser(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    if sys.stdout is None:
        return complain("standard output is closed", BAD_INPUT)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace" if stream is sys.stderr else "replace")
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, _interrupt)
    try:
        options = build_parser().parse_args(arguments)
        with within_floats():
            options.run(options)
        sys.stdout.flush()
    except InputError as error:
        return complain(str(error), BAD_INPUT)
    except NoSolutionError as error:
        if getattr(options, "json", False):
            print_json(getattr(options, "failure", {}) | {"error": str(error)})
        return complain(str(error), NO_SOLUTION)
    except MemoryError:
        return complain("there is not enough memory for this problem", NO_SOLUTION)
    except KeyboardInterrupt:
        return complain("interrupted", INTERRUPTED)
    except OSError as error:
        # Whatever is still buffered would fail again as Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0 if isinstance(error, BrokenPipeError) else complain(f"cannot write the output: {error}", BAD_INPUT)
    return 0


def _interrupt(number: int, frame: FrameType | None) -> None:
    """Being terminated should clean up like Ctrl-C."""
    raise KeyboardInterrupt
