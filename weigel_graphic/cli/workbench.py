"""`weigel workbench`."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from weigel_graphic.api.output import check_outputs
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.files import Batch

from . import arguments, terminal

if TYPE_CHECKING:
    from .arguments import Commands


def add_parser(commands: Commands) -> None:
    summary = "write a web page on which anybody can paste data and see the fit constructed"
    parser = arguments.add_command(commands, "workbench", summary, run)
    arguments.add_problem(parser, optional=True)
    arguments.add_output(parser, [".html"], with_json=False)


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.api.workbench import workbench_page

    if not options.out:
        raise InputError("say where the workbench goes, such as --out workbench.html")
    check_outputs(options.out, [".html"])
    source = None
    if options.file is not None:
        arguments.refuse_overwriting(options.file, options.out)
        source = arguments.load_file(options, or_fit=True)
        terminal.warn(source.problem.warnings)
    page = workbench_page(source, options.lang, options.method)
    with Batch() as batch:
        for path in options.out:
            batch.write_text(path, page)
    terminal.show([terminal.written(batch.paths, options.lang)])
