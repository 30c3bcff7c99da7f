"""`weigel compare`."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from weigel_graphic import examples
from weigel_graphic.api.output import PAGE_SUFFIXES, check_outputs, write_pages
from weigel_graphic.api.sources import Source, is_example, load
from weigel_graphic.base.files import Batch
from weigel_graphic.base.words import Words
from weigel_graphic.method.settings import Settings

from . import arguments, terminal

if TYPE_CHECKING:
    from weigel_graphic.study.comparison import Study

    from .arguments import Commands

_SUFFIXES = (*PAGE_SUFFIXES, ".csv")


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "compare", "study the accuracy over many simulated draughtsmen", run)
    parser.epilog = "The instrument is the pencil unless another is named. Try: weigel compare jordan --out study.pdf"
    arguments.add_problem(parser)
    group = parser.add_argument_group("study")
    group.add_argument("--trials", metavar="N", type=int, help="how many draughtsmen (2000, fewer on large problems)")
    group.add_argument(
        "--sweeps",
        action=argparse.BooleanOptionalAction,
        help="the sweeps, the advice and the map (yes, except for --json alone and past 15 unknowns)",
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
    arguments.add_output(parser, _SUFFIXES)
    arguments.add_settings(parser)


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.study.comparison import study
    from weigel_graphic.study.study_record import study_record
    from weigel_graphic.views.report.study_text import terminal_report, warnings

    arguments.refuse_overwriting(options.file, options.out)
    check_outputs(options.out, _SUFFIXES)
    figures_only = options.json and not options.out and options.sweeps is None
    with terminal.showing_progress(), Batch() as batch:
        source = Source(load(options.file, options.kind).problem, _usual_settings(options.file))
        done = study(
            source.problem,
            arguments.settings_from(options, source),
            method=options.method,
            trials=options.trials,
            with_sweeps=False if figures_only else options.sweeps,
            results=[dict(result) for result in options.result],
        )
        for path in options.out:
            _write(batch, path, done, Words(options.lang))
    cautions = warnings(done, Words(plain=True))
    terminal.warn(cautions)
    if options.json:
        terminal.print_json(study_record(done) | {"warnings": cautions})
    else:
        terminal.show([*terminal_report(done), terminal.written(batch.paths)], done.title)


def _usual_settings(file: str) -> Settings:
    """An example keeps its author's scales and paper, but not his reading step or his number of passes."""
    own = examples.settings_of(file) if is_example(file) else {}
    return Settings(instrument="pencil", scales=own.get("scales", {}), paper=own.get("paper"))


def _write(batch: Batch, path: str, done: Study, say: Words) -> None:
    if Path(path).suffix.lower() == ".csv":
        from weigel_graphic.study.study_record import study_rows
        from weigel_graphic.views.report.spreadsheet import as_csv

        batch.write_text(path, as_csv(study_rows(done)), "utf-8-sig")
    else:
        from weigel_graphic.views.pages.study_pages import study_pages

        pages = study_pages(done, say)
        write_pages(batch, path, pages, pages[0].title)
