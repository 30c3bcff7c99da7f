"""`weigel compare`."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from weigel_graphic.api.output import STUDY_SUFFIXES, check_outputs
from weigel_graphic.api.sources import Source
from weigel_graphic.base.files import Batch
from weigel_graphic.base.words import Words

from . import arguments, terminal

if TYPE_CHECKING:
    from .arguments import Commands


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "compare", "study the accuracy over many simulated draughtsmen", run)
    parser.epilog = "The instrument is the pencil unless another is named. Try: weigel compare jordan --out study.pdf"
    arguments.add_problem(parser)
    group = parser.add_argument_group("study")
    group.add_argument("--trials", metavar="N", type=int, help="how many draughtsmen (2000, fewer on large problems)")
    group.add_argument(
        "--sweeps",
        action=argparse.BooleanOptionalAction,
        help="vary scales, paper and pencil, and advise on scales (yes, except for --json alone and past 15 unknowns)",
    )
    group.add_argument(
        "--result",
        metavar="NAME=VALUE",
        type=arguments.assignment,
        nargs="+",
        action="append",
        default=[],
        help="rank somebody's result after the first pass; repeat for the later passes",
    )
    arguments.add_output(parser, STUDY_SUFFIXES)
    arguments.add_settings(parser)


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.api.comparing import record_with_warnings, usual_settings, write_study
    from weigel_graphic.study.comparison import study
    from weigel_graphic.views.report.study_text import details, warnings
    from weigel_graphic.views.report.study_verdict import advice, verdict

    from .folding import folded

    arguments.refuse_overwriting(options.file, options.out)
    check_outputs(options.out, STUDY_SUFFIXES)
    figures_only = options.json and not options.out and options.sweeps is None
    with terminal.showing_progress(), Batch() as batch:
        source = Source(arguments.load_file(options, or_fit=True).problem, usual_settings(options.file))
        done = study(
            source.problem,
            arguments.settings_from(options, source),
            method=options.method,
            trials=options.trials,
            with_sweeps=False if figures_only else options.sweeps,
            results=[dict(result) for result in options.result],
        )
        for path in options.out:
            write_study(batch, path, done, Words(options.lang))
    say = Words(plain=True)
    if options.json:
        terminal.print_json(record_with_warnings(done))
    else:
        advised = advice(done, say)
        leading = folded([*verdict(done, say), *advised[:1]])
        terminal.show([*leading, " ", *details(done, say), *advised, terminal.written(batch.paths)], done.title)
    terminal.warn(warnings(done, say))
