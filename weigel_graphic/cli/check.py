"""`weigel check`."""

from __future__ import annotations

import argparse
import re
from fractions import Fraction
from typing import TYPE_CHECKING

from weigel_graphic.base.errors import InputError, within_floats
from weigel_graphic.method.settings import MOST_PASSES

from . import arguments, terminal
from .worksheet import BEYOND_ANY_SCALE, add_sheet_options, first_exercise, source_words, write_booklets

if TYPE_CHECKING:
    from weigel_graphic.views.worksheet.exercise import Exercise

    from .arguments import Commands


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "check", "judge values read by hand, and set up the next pass", run)
    arguments.add_problem(parser)
    parser.add_argument("values", metavar="NAME=VALUE", nargs="+", type=_value, help="your value for each unknown")
    parser.add_argument(
        "--from",
        dest="before",
        metavar="NAME=VALUE",
        nargs="+",
        type=_value,
        help="after a correction pass: the values that it started from",
    )
    parser.add_argument(
        "--pass", dest="number", metavar="N", type=int, help="the pass that you drew (1, or 2 with --from)"
    )
    add_sheet_options(parser, with_json=True)


def _value(text: str) -> tuple[str, Fraction]:
    """Nobody reads thousands from a sheet, so the comma of 1,168 is a decimal one."""
    return arguments.assignment(re.sub(r"(=[^=,.]*\d),(\d+[^=,.]*)$", r"\1.\2", text))


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.views.worksheet.check_report import record, report
    from weigel_graphic.views.worksheet.review import Review, values_of

    with within_floats(BEYOND_ANY_SCALE):
        drawn = _pass_drawn(first_exercise(options), options)
        review = Review(drawn, values_of(options.values, drawn.system.names))
        summary, parts = record(review), report(review, source_words(options))
        if options.out and review.following:
            parts += write_booklets(review.following, options)
    terminal.warn(drawn.problem.warnings)
    if options.out and not review.following:
        terminal.warn(["no worksheet was written, because nothing is left to correct"])
    if options.json:
        terminal.print_json(summary)
    else:
        terminal.show(parts, drawn.problem.title)


def _pass_drawn(first: Exercise, options: argparse.Namespace) -> Exercise:
    from weigel_graphic.views.worksheet.review import values_of

    if options.before is None:
        if options.number not in (None, 1):
            raise InputError("after the first pass, --from must give the values that the pass started from")
        return first
    number = 2 if options.number is None else options.number
    if not 2 <= number <= MOST_PASSES:
        raise InputError(f"with --from, --pass must be from 2 to {MOST_PASSES}")
    before = values_of(options.before, first.system.names, " after --from")
    if not first.misclosures(before).numerators.any():
        raise InputError("the values after --from close the equations, so there was no pass to draw from them")
    return first.later(number, before)
