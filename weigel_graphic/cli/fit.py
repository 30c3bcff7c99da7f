"""`weigel fit`."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from weigel_graphic.api.output import SUFFIXES
from weigel_graphic.api.sources import load_fit
from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.fits.options import FitOptions
from weigel_graphic.readers.tables.table import TableOptions

from . import arguments
from .solve import solve_and_print

if TYPE_CHECKING:
    from .arguments import Commands


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "fit", "fit a line or curve to a table of measured points", run)
    parser.epilog = "Without a model, the second of two columns is fitted to the first. Try: weigel fit first-lesson"
    parser.add_argument(
        "file", metavar="FILE", help="a table, a problem file, an example's name, or - for standard input"
    )
    parser.add_argument("formula", metavar="MODEL", nargs="?", help=arguments.MODEL_HELP)
    parser.add_argument("--kind", choices=["observations"], help=argparse.SUPPRESS)
    arguments.add_table_options(parser)
    arguments.add_model_options(parser)
    arguments.add_page_options(arguments.add_output(parser, SUFFIXES))
    arguments.add_settings(parser)
    parser.set_defaults(method=None)


def run(options: argparse.Namespace) -> None:
    if options.formula is not None:
        if options.model is not None:
            raise InputError("the model is given twice; leave out --model")
        options.model = options.formula
    table = TableOptions.of(vars(options))
    solve_and_print(options, lambda given: load_fit(given.file, FitOptions.of(vars(given)), table=table))
