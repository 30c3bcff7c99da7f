"""The options that several commands share."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable, Sequence
from dataclasses import fields
from fractions import Fraction
from typing import TYPE_CHECKING

from weigel_graphic.api.sources import Source, load, load_fit
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import LANGUAGES
from weigel_graphic.geometry.paper import Paper, paper_named
from weigel_graphic.method.settings import INSTRUMENTS, SCALES, TOOLS, Settings
from weigel_graphic.readers import parse_number
from weigel_graphic.readers.fits.options import FitOptions, require_observations
from weigel_graphic.readers.lists.options import ListOptions
from weigel_graphic.readers.tables.table import TableOptions
from weigel_graphic.views.pages.options import PageOptions

if TYPE_CHECKING:
    Commands = argparse._SubParsersAction[argparse.ArgumentParser]

MODEL_HELP = 'such as "y = a + b*x + c*x^2" or "y ~ x1 + x2"; names that are no columns are unknowns'


def add_command(
    commands: Commands, name: str, summary: str, run: Callable[[argparse.Namespace], None]
) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        name, help=summary, description=summary[0].upper() + summary[1:] + ".", allow_abbrev=False
    )
    parser.set_defaults(run=run)
    return parser


def number(text: str) -> Fraction:
    try:
        return parse_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def assignment(text: str) -> tuple[str, Fraction]:
    name, equals, value = text.rpartition("=")
    if not equals or not name.strip():
        raise argparse.ArgumentTypeError(f"write NAME=VALUE, not {text!r}")
    return name.strip(), number(value)


def add_problem(parser: argparse.ArgumentParser, with_file: bool = True, optional: bool = False) -> None:
    if with_file:
        parser.add_argument(
            "file",
            metavar="FILE",
            nargs="?" if optional else None,
            help="equations, a table, a problem file, a network, an example's name, or - for standard input",
        )
        add_table_options(parser)
        add_model_options(parser)
        _add_list_options(parser)
    parser.add_argument(
        "--kind",
        metavar="NAME",
        help="what the equations are: normal, upper-triangle, linear, observations or conditions",
    )
    parser.add_argument(
        "--method",
        metavar="NAME",
        help="how a network is adjusted: indirect, conditions, angles, direction-conditions, …",
    )


def add_table_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("how a table is read")
    group.add_argument(
        "--columns",
        metavar="TITLES",
        help="the titles in order, such as t,U,,dU, in place of any header; a column without one is ignored",
    )
    group.add_argument("--lines", metavar="FROM-TO", help="only these lines or rows, from 1: 5-40, 5- or 1,7-11")


def add_model_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("fitting", "For a table of measured points.")
    group.add_argument("--model", help=MODEL_HELP)
    group.add_argument("--degree", metavar="N", type=int, help='a polynomial, for two columns or the model "y ~ x"')
    group.add_argument("--weight", metavar="COLUMN", help="the column that holds the weights, or a formula of columns")
    group.add_argument("--stdev", metavar="COLUMN", help='the same for standard deviations, such as dN or "dN/N"')
    group.add_argument(
        "--start",
        metavar="NAME=VALUE",
        type=assignment,
        action="append",
        help="a starting value, for a model that is not linear in its unknowns; may repeat",
    )


def _add_list_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "lists of observations", "For a table with the columns from and to, or a level book."
    )
    group.add_argument(
        "--fix",
        metavar="NAME=…",
        action="append",
        default=[],
        help="a fixed point: NAME=Z, NAME=X,Y[,Z], or a NAME from --points; may repeat. 'free' fixes none",
    )
    group.add_argument("--points", metavar="FILE", help="a table of points, with a column 'fixed' if some are new")
    group.add_argument("--angle-unit", metavar="UNIT", help="gon, degrees or ddd.mmss")
    group.add_argument("--axes", metavar="XY", help="where x and y point: ne (north and east), en, sw, …")
    group.add_argument(
        "--precision",
        metavar="KIND=VALUE",
        action="append",
        default=[],
        help="a standard deviation for rows without one, such as direction=3 or distance=2mm+2ppm; may repeat",
    )


def list_options_from(options: argparse.Namespace) -> ListOptions:
    return ListOptions(*(getattr(options, name) for name in ListOptions._fields))


def load_file(options: argparse.Namespace, or_fit: bool = False) -> Source:
    """With `or_fit`, a table of measured points needs no model."""
    fit, table = FitOptions.of(vars(options)), TableOptions.of(vars(options))
    if fit.asks_for_fit:
        require_observations(options.kind)
        list_options_from(options).refuse()
        return load_fit(options.file, fit, table=table)
    if options.points:
        refuse_overwriting(options.points, output_paths(options))
    return load(options.file, options.kind, list_options_from(options), table, or_fit)


def add_output(
    parser: argparse.ArgumentParser, suffixes: Sequence[str], with_json: bool = True
) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("output")
    group.add_argument(
        "--out", metavar="PATH", action="append", default=[], help=f"write {', '.join(suffixes)}; may repeat"
    )
    if with_json:
        add_json(group)
    group.add_argument("--lang", choices=LANGUAGES, default="en", help="language of the pages")
    return group


def add_json(group: argparse._ActionsContainer) -> None:
    group.add_argument("--json", action="store_true", help="print one JSON object instead of the tables")


def add_page_options(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--protocol", metavar="PATH", help="write every construction step as JSON")
    group.add_argument("--sheets", metavar="LIST", help="the sheets to draw, such as 1-3,7 or all")
    group.add_argument("--draw-passes", metavar="N", type=int, default=2, help="how many passes are drawn (2)")
    group.add_argument("--full", action="store_true", help="draw every line, pass and weight coefficient")
    group.add_argument("--brief", action="store_true", help="draw only the first page and each sheet's first pass")
    group.add_argument("--report", action="store_true", help="write only a survey's report, without the sheets")
    group.add_argument("--plate", action="store_true", help="draw the whole adjustment on one page (up to 6 unknowns)")
    group.add_argument(
        "--drawing",
        metavar="SHEET",
        help="draw one sheet without notes: b, b:2 (its second pass), b:weights, control or sums",
    )
    add_tile(group)


def add_tile(group: argparse._ArgumentGroup) -> None:
    group.add_argument("--tile", metavar="PAPER", help="cut larger pages into this paper, true to scale")


def add_settings(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("drawing")
    group.add_argument(
        "--scale",
        metavar="NAME=VALUE",
        dest="scales",
        type=assignment,
        action="append",
        help="cm per unit, chosen for you if not given: k for coefficients, l for absolute terms, o for the length OA, "
        f"omega for the second pass (all: {', '.join(SCALES)}); may repeat",
    )
    group.add_argument(
        "--reduce",
        metavar="TITLE=VALUE",
        type=assignment,
        action="append",
        help="for a fit, the round value taken off a column, chosen for you if not given; may repeat",
    )
    group.add_argument(
        "--arrange",
        metavar="LIST",
        help="the unknowns in the order of the sheets, each with a factor for its coefficients, such as y,x:10",
    )
    group.add_argument(
        "--paper", metavar="SIZE", help="A4 to A0, letter or tabloid (A4, or what the given scales need)"
    )
    group.add_argument(
        "--instrument",
        choices=INSTRUMENTS,
        help="ruler: true lines, rounded readings; exact: no rounding; pencil: every operation slips a little",
    )
    group.add_argument(
        "--tools", choices=TOOLS, help="drafting: with a set square (the default); euclid: compass and straightedge"
    )
    group.add_argument("--reading", metavar="MM", type=number, help="how finely lengths are read (0.1)")
    group.add_argument("--error", metavar="MM", type=number, help="how far the pencil typically slips (0.1)")
    group.add_argument("--seed", metavar="N", type=int, help="another number gives other slips (0)")
    group.add_argument("--digits", metavar="N", type=int, help="refine to this many significant digits (10)")
    group.add_argument(
        "--passes", metavar="N", type=int, help="stop after this many passes; each redraws what the last one missed by"
    )
    group.add_argument(
        "--plain", action="store_true", default=None, help="only what the paper describes: none of our extensions"
    )
    group.add_argument(
        "--form-sums",
        action="store_true",
        default=None,
        help="also draw the sums of the normal equations (not in compare)",
    )
    group.add_argument(
        "--approximate-values",
        action="store_true",
        default=None,
        help="start from values drawn from some of the observations (not in compare)",
    )


def settings_from(options: argparse.Namespace, source: Source) -> Settings:
    given = {each.name: getattr(options, each.name) for each in fields(Settings)}
    return source.settings_with(**given | {"scales": dict(options.scales) if options.scales else None})


def page_options_from(options: argparse.Namespace) -> PageOptions:
    """Of those that the command has."""
    return PageOptions(
        **{each.name: getattr(options, each.name) for each in fields(PageOptions) if each.name in options}
    )


def paper_from(options: argparse.Namespace) -> Paper | None:
    return paper_named(options.paper) if options.paper else None


def output_paths(options: argparse.Namespace) -> list[str]:
    protocol = getattr(options, "protocol", None)
    return [*options.out, protocol] if protocol else list(options.out)


def refuse_overwriting(file: str, paths: Sequence[str]) -> None:
    places = [os.path.realpath(path) for path in paths]
    for path, place in zip(paths, places, strict=True):
        if place == os.path.realpath(file):
            raise InputError("this is the input file, and it would be overwritten", path)
        if places.count(place) > 1:
            raise InputError("two outputs have this name", path)
