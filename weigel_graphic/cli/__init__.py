"""The `weigel` command: arguments in, exit status out.

Nearly everything is imported inside the functions, where a Ctrl-C can be caught.
"""

from __future__ import annotations

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse
    from collections.abc import Sequence

NO_SOLUTION, BAD_INPUT, INTERRUPTED = 1, 2, 130
# The modules of the commands. That of `class` cannot have its name, so with it all are loaded.
_COMMANDS = (
    "solve",
    "fit",
    "demo",
    "workbench",
    "compare",
    "worksheet",
    "check",
    "classroom",
    "mark",
    "replay",
    "gallery",
)
_EXAMPLES = """\
examples:
  weigel demo                        Weigel's own example, drawn in jordan.pdf
  weigel fit FILE                    a straight line through a table of points
  weigel solve FILE --out play.html  your equations, drawn step by step

weigel COMMAND --help lists the options of a command."""


def build_parser(first_word: str = "") -> argparse.ArgumentParser:
    """Each command adds its own parser, which names the function to run. If one is named, only that is loaded."""
    import argparse
    from importlib import import_module

    from weigel_graphic import __version__

    parser = argparse.ArgumentParser(
        prog="weigel",
        description="Least-squares adjustment with ruler and dividers, after Kaspar Weigel (1910).",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"weigel-graphic {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in [first_word] if first_word in _COMMANDS else _COMMANDS:
        import_module(f".{module}", __name__).add_parser(commands)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is None:
        _collect_garbage_rarely()
        # Once it has freed so large a block, glibc keeps the memory of temporary arrays instead of fetching it anew.
        bytes(30_000_000)
    try:
        from .interruption import cleaning_up, leaving_at_once

        with leaving_at_once(_say_interrupted):
            parser = build_parser(*(sys.argv[1:] if arguments is None else arguments)[:1])
        with cleaning_up():
            return _run(parser, arguments)
    except KeyboardInterrupt:
        return _say_interrupted()


def _collect_garbage_rarely() -> None:
    """In a process of our own. Searching fresh modules for cycles, and again on leaving, slows a short run."""
    import atexit
    import gc

    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)


def _say_interrupted() -> int:
    print("weigel: error: interrupted", file=sys.stderr, flush=True)
    return INTERRUPTED


def _run(parser: argparse.ArgumentParser, arguments: Sequence[str] | None) -> int:
    from weigel_graphic.base.errors import InputError, NoSolutionError, within_floats

    from .terminal import complain, keep_symbols, print_json

    if sys.stdout is None:
        return complain("standard output is closed", BAD_INPUT)
    keep_symbols()
    try:
        if not (sys.argv[1:] if arguments is None else arguments):
            # A script that lost its arguments must still fail.
            print(parser.format_help(), end="", flush=True)
            return BAD_INPUT
        options = parser.parse_args(arguments)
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
    except OSError as error:
        # Whatever is still buffered would fail again as Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0 if isinstance(error, BrokenPipeError) else complain(f"cannot write the output: {error}", BAD_INPUT)
    return 0
