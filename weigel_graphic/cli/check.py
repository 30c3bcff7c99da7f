"""`weigel check`."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from weigel_graphic import examples
from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.api.output import PAGE_SUFFIXES
from weigel_graphic.base.errors import InputError, within_floats
from weigel_graphic.base.shell import command
from weigel_graphic.base.words import Words
from weigel_graphic.method.settings import MOST_PASSES

from . import arguments, terminal
from .worksheet import BEYOND_ANY_SCALE, add_sheet_options, first_exercise, source_words, terminal_words, write_booklets

if TYPE_CHECKING:
    from weigel_graphic.views.worksheet.exercise import Exercise
    from weigel_graphic.views.worksheet.review import Review
    from weigel_graphic.views.worksheet.typed_values import Entry

    from .arguments import Commands

# argparse would take -1,54 or -77mm for an option, so such a word gets a typographic minus.
_NEGATIVE = re.compile(r"-[.,]?\d")


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "check", "judge values read by hand, and set up the next pass", run)
    arguments.add_problem(parser)
    explanation = "your value for each unknown, such as x=0.68, or its reading, such as x=34mm"
    parser.add_argument("values", metavar="NAME=VALUE", nargs="*", help=explanation)
    parser.add_argument(
        "--from",
        dest="before",
        metavar="NAME=VALUE",
        nargs="+",
        action="extend",
        help="after a correction pass: the values that it started from",
    )
    parser.add_argument(
        "--pass", dest="number", metavar="N", type=int, help="the pass that you drew (1, or 2 with --from)"
    )
    parser.add_argument(
        "--pass-scale",
        metavar="OMEGA",
        type=arguments.number,
        help="with --from: the scale ω of the pass that you drew",
    )
    arguments.add_tile(arguments.add_output(parser, PAGE_SUFFIXES))
    add_sheet_options(parser)
    _take_values_anywhere(parser)


def _take_values_anywhere(parser: argparse.ArgumentParser) -> None:
    """Between the options too. argparse can do that only for a program without commands."""
    parse = parser.parse_known_args

    def gather(words: Sequence[str], namespace: None) -> tuple[argparse.Namespace, list[str]]:
        signed = [
            "−" + word[1:] if _NEGATIVE.match(word) and not before.startswith("--") else word
            for before, word in pairwise(["", *words])
        ]
        options, others = parse(signed, namespace)
        options.values = [*options.values, *(word for word in others if not word.startswith("-"))]
        return options, [word for word in others if word.startswith("-")]

    parser.parse_known_args = gather  # type: ignore[assignment,method-assign]


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.views.worksheet.check_report import record, report
    from weigel_graphic.views.worksheet.typed_values import entries_in

    say = terminal_words(options)
    entries = entries_in(" ".join(options.values), say)
    with within_floats(BEYOND_ANY_SCALE):
        review, remarks = _review(first_exercise(options), entries, options, say)
        summary, parts = record(review, say), report(review, source_words(options), say)
        summary["warnings"] += remarks
        if options.out and review.following:
            parts += write_booklets(review.following, options)
    terminal.warn(summary["warnings"])
    if options.out and not review.following:
        terminal.warn([say("no worksheet was written, because nothing is left to correct")])
    if options.json:
        terminal.print_json(summary)
    else:
        terminal.show(parts, examples.title_in(review.drawn.problem.title, options.lang))


def _review(
    first: Exercise, entries: Sequence[Entry], options: argparse.Namespace, say: Words
) -> tuple[Review, list[str]]:
    """With warnings. Version 0.2 set fits up in another way, and the commands on its worksheets pin nothing."""
    from weigel_graphic.views.worksheet.command_line import pins
    from weigel_graphic.views.worksheet.diagnosis import Diagnosis
    from weigel_graphic.views.worksheet.review import Review
    from weigel_graphic.views.worksheet.typed_values import answer_of

    def on(sheets: Exercise) -> Review:
        drawn = _pass_drawn(sheets, options, say)
        return Review(Diagnosis(drawn), answer_of(entries, drawn, say))

    review, fit = on(first), fit_of(first.problem)
    if review.passed or options.arrange or options.reduce or not (fit and fit.reduction):
        return review, []
    try:
        former = on(first.former)
    except InputError:
        return review, []
    has_lengths = any(each.is_length for each in entries)
    if has_lengths and former.passed:
        return former, [say("these lengths fit the worksheet that version 0.2 printed, so they were taken as its own")]
    if not (has_lengths or former.passed):
        return review, []
    advice = say(
        "if your worksheet's command has no --arrange, it is from version 0.2 and has other sheets; then add {options}",
        options=command(pins(first.former)),
    )
    return review, [advice]


def _pass_drawn(first: Exercise, options: argparse.Namespace, say: Words) -> Exercise:
    from weigel_graphic.views.worksheet.typed_values import answer_of, entries_in

    if options.before is None:
        if options.number not in (None, 1) or options.pass_scale is not None:
            raise InputError(say("after the first pass, --from must give the values that the pass started from"))
        return first
    number = 2 if options.number is None else options.number
    if not 2 <= number <= MOST_PASSES:
        raise InputError(say("with --from, --pass must be from 2 to {most}", most=MOST_PASSES))
    entries = entries_in(" ".join(options.before), say)
    if number > 2 and any(each.is_length for each in entries):
        raise InputError(say("after the second pass, --from needs the values themselves, not readings in mm"))
    before = answer_of(entries, first, say, " " + say("after --from")).totals
    if not first.misclosures(before).numerators.any():
        raise InputError(say("the values after --from close the equations, so there was no pass to draw from them"))
    if options.pass_scale is not None and options.pass_scale <= 0:
        raise InputError(say("--pass-scale must be above 0"))
    return first.later(number, before, options.pass_scale)
