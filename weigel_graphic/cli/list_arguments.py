"""The options that go with a list of observations, for every command that takes a FILE."""

from __future__ import annotations

import argparse

from weigel_graphic.api.sources import Source, load
from weigel_graphic.readers.lists.list_options import ListOptions


def add_list_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "lists of observations", "For a table with the columns from and to, or a level book."
    )
    group.add_argument(
        "--fix", metavar="NAME=…", action="append", default=[], help="a fixed point: NAME=Z or NAME=X,Y[,Z]; may repeat"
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


def load_file(options: argparse.Namespace) -> Source:
    return load(options.file, options.kind, list_options_from(options))
