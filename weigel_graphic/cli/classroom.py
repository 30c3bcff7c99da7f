"""`weigel class`."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from weigel_graphic.api.output import printing_advice
from weigel_graphic.base.errors import within_floats
from weigel_graphic.base.shell import command, file_word
from weigel_graphic.base.words import LANGUAGES
from weigel_graphic.geometry.paper import paper_named

from . import arguments, terminal
from .worksheet import BEYOND_ANY_SCALE, add_sheet_options, exercise_from, terminal_words

if TYPE_CHECKING:
    from .arguments import Commands


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "class", "print a different worksheet for each student of a class", run)
    arguments.add_problem(parser)
    group = parser.add_argument_group("class")
    group.add_argument("--count", metavar="N", type=int, default=30, help="how many variants (30)")
    group.add_argument("--seed", metavar="N", type=int, default=0, help="another number gives other variants (0)")
    group.add_argument("--out", metavar="DIR", dest="folder", required=True, help="the folder for the class's files")
    group.add_argument("--lang", choices=LANGUAGES, default="en", help="language of the pages")
    arguments.add_tile(group)
    add_sheet_options(parser)
    parser.set_defaults(out=[])


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.api.classroom import CLASS_FILES, Classroom

    folder, say, page_options = Path(options.folder), terminal_words(options), arguments.page_options_from(options)
    arguments.refuse_overwriting(options.file, [str(folder / name) for name in CLASS_FILES])
    with terminal.showing_progress(), within_floats(BEYOND_ANY_SCALE):
        made = Classroom(exercise_from(options), options.count, options.seed)
        paths = made.save(folder, lang=options.lang, tile=options.tile)
    terminal.warn(map(say.again, made.warnings))
    marking = command(["weigel", "mark", file_word(str(folder)), file_word(str(folder / "answers.csv"))])
    terminal.show(
        [
            terminal.written(paths, options.lang),
            say("Variants: {count}. Hand out worksheets.pdf and check.html, and keep the rest.", count=len(made.key)),
            printing_advice(paper_named(made.paper), page_options, say) + " " + say("Use one side only."),
            say("Collect the readings in answers.csv, and mark them with: {command}", command=marking),
        ]
    )
