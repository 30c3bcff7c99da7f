"""`weigel worksheet`, and what `weigel check` shares with it."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from weigel_graphic import examples
from weigel_graphic.api.output import PAGE_SUFFIXES, check_outputs, printing_advice
from weigel_graphic.base.errors import InputError, within_floats
from weigel_graphic.base.words import Words
from weigel_graphic.views.report.remarks import scale_list

from . import arguments, terminal

if TYPE_CHECKING:
    from weigel_graphic.views.worksheet.exercise import Exercise

    from .arguments import Commands

BEYOND_ANY_SCALE = "these numbers are too large or too small for any scale"


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "worksheet", "print sheets to construct by hand, and their solution", run)
    arguments.add_problem(parser)
    arguments.add_tile(arguments.add_output(parser, PAGE_SUFFIXES, with_json=False))
    add_sheet_options(parser)


def add_sheet_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("sheets", "They are chosen for you. A worksheet's check command names them all.")
    explanation = "k, o, l, or omega for the second pass, in cm per unit; may repeat"
    group.add_argument(
        "--scale", metavar="NAME=VALUE", type=arguments.assignment, action="append", default=[], help=explanation
    )
    group.add_argument("--paper", metavar="SIZE", help="A4 to A0, letter or tabloid (A4, unless --scale needs more)")
    explanation = "for a fit, the round value taken off a column; may repeat"
    group.add_argument("--reduce", metavar="TITLE=VALUE", type=arguments.assignment, action="append", help=explanation)
    explanation = "the unknowns in the order of the sheets, each with a factor for its coefficients, such as y,x:10"
    group.add_argument("--arrange", metavar="LIST", help=explanation)


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.views.worksheet.command_line import check_command

    if not options.out:
        raise InputError("say where the worksheet goes, such as --out worksheet.pdf")
    with within_floats(BEYOND_ANY_SCALE):
        exercise = first_exercise(options)
        closing = write_booklets(exercise, options)
    say = terminal_words(options)
    terminal.warn(map(say.again, exercise.problem.warnings))
    scales = say("Scales in cm per unit: {list}", list=scale_list(exercise.scales, say)) + "."
    command = say("Check the readings with: {command}", command=check_command(exercise, source_words(options)))
    terminal.show([scales, *closing, command], examples.title_in(exercise.problem.title, options.lang))


def terminal_words(options: argparse.Namespace) -> Words:
    """English numbers can be pasted into programs. German ones have the comma that `check` reads."""
    return Words(options.lang, plain=options.lang == "en")


def source_words(options: argparse.Namespace, file: str | None = None) -> list[str]:
    from weigel_graphic.api.worksheets import check_words, reading_words

    reading = reading_words(vars(options))
    return check_words(file or options.file, options.kind, options.method, reading, options.lang)


def first_exercise(options: argparse.Namespace) -> Exercise:
    from weigel_graphic.api.worksheets import solution_path

    paths = [*options.out, *(str(solution_path(path)) for path in options.out)]
    check_outputs(paths, PAGE_SUFFIXES)
    arguments.refuse_overwriting(options.file, paths)
    return exercise_from(options)


def exercise_from(options: argparse.Namespace) -> Exercise:
    from weigel_graphic.api.worksheets import opening_exercise

    source = arguments.load_file(options, or_fit=True)
    exercise = opening_exercise(source, options.method, dict(options.scale), options.paper, options.arrange)
    return exercise.spoken(terminal_words(options))


def write_booklets(exercise: Exercise, options: argparse.Namespace) -> list[str]:
    """Returns what there is to say about the files."""
    from weigel_graphic.api.worksheets import save_booklets

    # The pages go to someone who has the file in another folder.
    source = source_words(options, Path(options.file).name)
    page_options, say = arguments.page_options_from(options), terminal_words(options)
    handout, solution = save_booklets(exercise, options.out, page_options, source)
    return [
        terminal.written(handout, options.lang) + " " + say("This is the worksheet, to hand out."),
        terminal.written(solution, options.lang) + " " + say("This is its solution, to keep."),
        printing_advice(exercise.layout.paper, page_options, say) + " " + say("Use one side only."),
    ]
