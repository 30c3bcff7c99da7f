"""`weigel mark`."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from . import arguments, terminal

if TYPE_CHECKING:
    from .arguments import Commands


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "mark", "mark the readings of a whole class", run)
    parser.add_argument("folder", metavar="DIR", help="the folder that weigel class wrote")
    explanation = "a table with name, variant and a column for each unknown (DIR/answers.csv)"
    parser.add_argument("answers", metavar="ANSWERS", nargs="?", help=explanation)
    arguments.add_table_options(parser)
    arguments.add_output(parser, (".csv", ".pdf"))
    # The class's own language, unless one is given.
    parser.set_defaults(lang=None)


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.api.classroom import CLASS_FILES, mark
    from weigel_graphic.views.classroom.mark_report import marks_table, summary

    for kept in (options.answers, *(str(Path(options.folder) / name) for name in CLASS_FILES)):
        arguments.refuse_overwriting(kept or "", options.out)
    with terminal.showing_progress():
        marking = mark(options.folder, options.answers, lang=options.lang, columns=options.columns, lines=options.lines)
        paths = marking.save(*options.out)
    terminal.warn(marking.warnings)
    if options.json:
        terminal.print_json(marking.to_dict())
    else:
        marks = marking._marks
        terminal.show(
            [marks_table(marks), *summary(marks), terminal.written(paths, marks.say.language)], marking._title
        )
