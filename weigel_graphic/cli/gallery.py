"""`weigel gallery`."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from . import arguments, terminal

if TYPE_CHECKING:
    from .arguments import Commands


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "gallery", "rebuild the gallery of all examples", run)
    parser.add_argument("folder", metavar="DIR", help="where it goes; the folder is made if there is none")


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.demonstration.gallery import build_gallery

    with terminal.showing_progress():
        paths = build_gallery(options.folder)
    megabytes = sum(path.stat().st_size for path in paths) / 1e6
    terminal.show([f"{terminal.written(paths)} They take {megabytes:.1f} MB."])
