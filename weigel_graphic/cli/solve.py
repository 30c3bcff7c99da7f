"""`weigel solve`."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import Problem, fit_of
from weigel_graphic.api.adjusting import adjust
from weigel_graphic.api.output import SUFFIXES, Writer, check_outputs
from weigel_graphic.api.sources import Source
from weigel_graphic.base.errors import NoSolutionError
from weigel_graphic.base.files import Batch, check_writable
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.views.report import contents as summary
from weigel_graphic.views.report import remarks as sentences
from weigel_graphic.views.report import results
from weigel_graphic.views.report.record import failure_record, raw_record
from weigel_graphic.views.report.understanding import how_it_was_read, list_as_read, remarks_on_input

from . import arguments, terminal

if TYPE_CHECKING:
    from weigel_graphic.views.pages.document import Appendix

    from .arguments import Commands

_MOST_ROWS, _MOST_STAGES = 60, 12
_MOST_POINTS = 5000


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(
        commands, "solve", "solve equations or a survey by drawing; --out saves the sheets", run
    )
    arguments.add_problem(parser)
    arguments.add_page_options(arguments.add_output(parser, SUFFIXES))
    arguments.add_settings(parser)


def run(options: argparse.Namespace) -> None:
    solve_and_print(options, arguments.load_file)


def solve_and_print(options: argparse.Namespace, read: Callable[[argparse.Namespace], Source]) -> None:
    arguments.refuse_overwriting(options.file, arguments.output_paths(options))
    # Only a fit can turn out to have no solution while it is read.
    options.failure = failure_record("observations")
    with terminal.showing_progress():
        source = read(options)
    outcome, closing = solve_and_write(source, options)
    if options.json:
        terminal.print_json(raw_record(outcome))
    else:
        terminal.show([*report(outcome), *closing], outcome.title)


def solve_and_write(
    source: Source, options: argparse.Namespace, appendix: Appendix | None = None
) -> tuple[Outcome, list[str]]:
    """The outcome, and what there is to say about the files."""
    settings, page_options = arguments.settings_from(options, source), arguments.page_options_from(options)
    adjusted = partial(adjust, source.problem, method=options.method)
    paper = arguments.paper_from(options)
    check_outputs(options.out)
    if options.protocol:
        check_writable(options.protocol)
    with terminal.showing_progress(), Batch() as batch:
        options.failure = failure_record(source.problem.kind)
        try:
            if page_options.plate and options.out:
                from weigel_graphic.api.plates import adjusted_for_plate

                outcome = adjusted_for_plate(adjusted, settings, paper, Words(options.lang))
            else:
                outcome = adjusted(settings)
        except NoSolutionError:
            # A misread is a likely cause. A network's error names such causes itself.
            if isinstance(source.problem, Problem):
                terminal.warn(source.problem.warnings)
                options.failure["warnings"] = list(source.problem.warnings)
            raise
        writer = Writer(outcome, page_options, appendix, paper)
        for path in options.out:
            writer.write(batch, path)
        if options.protocol:
            writer.write_protocol(batch, options.protocol)
    if options.error is not None and settings.instrument != "pencil":
        terminal.warn(["--error has no effect without --instrument pencil"])
    if not options.out:
        unused = (name for name in ("brief", "plate", "drawing", "tile") if getattr(options, name))
        terminal.warn(f"--{name} has no effect without --out, such as --out sheets.pdf" for name in unused)
    terminal.warn(sentences.warnings(outcome, Words(plain=True)))
    return outcome, [terminal.written(batch.paths), *writer.remarks()]


def _fitted(outcome: Outcome, say: Words) -> list[Table | str]:
    if not (fit := fit_of(outcome.graphical.problem)):
        return []
    from weigel_graphic.views.report.fit_report import fitted_equation, stages_table

    stages = [stages_table(outcome.curve, say, _MOST_STAGES)] if outcome.curve else []
    return [*stages, "\nThe fitted equation is:", f"  {fitted_equation(fit, outcome, say)}"]


def _as_read(lines: list[str]) -> list[str]:
    if not lines:
        return []
    return ["The input was read as:", *(f"  {line}" for line in lines)]


def report(outcome: Outcome) -> list[Table | str | None]:
    say = Words(plain=True)
    construction = outcome.graphical.construction
    drawing = [
        f"Drawn with {sentences.instrument_of(outcome.settings, say)}.",
        f"Scales in cm per unit: {sentences.scale_list(construction.scales, say)}.",
        *sentences.remarks(outcome, say),
        sentences.ending(outcome, say),
    ]
    opening = sentences.headline(outcome, say) + "."
    if outcome.network:
        return [
            opening,
            *_as_read(list_as_read(outcome.network.network, say)),
            *summary.main_results(outcome, say, _MOST_POINTS),
            *summary.short_survey_details(outcome.network, say, _MOST_ROWS),
            *drawing,
        ]
    return [
        opening,
        # The equations of a curve are those of one linearisation, and would say little here.
        *_as_read((remarks_on_input if outcome.curve else how_it_was_read)(outcome.graphical.problem, say)),
        *_fitted(outcome, say),
        *summary.main_results(outcome, say, _MOST_POINTS),
        summary.residuals(outcome, say, _MOST_ROWS),
        results.weights_table(outcome, say, 6),
        results.passes_table(outcome, say, 0),
        *drawing,
    ]
