"""`weigel demo`."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from weigel_graphic import examples
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.api.output import PAGE_SUFFIXES, SUFFIXES, Writer, check_outputs, printing_advice, write_pages
from weigel_graphic.api.sources import Source
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.files import Batch, check_writable
from weigel_graphic.base.words import Words
from weigel_graphic.views.report.record import outcome_record
from weigel_graphic.views.report.remarks import ending, instrument_of, scale_list, warnings

from . import arguments, terminal
from .solve import report, solve_and_write

if TYPE_CHECKING:
    from weigel_graphic.demonstration.appendix import Demonstration
    from weigel_graphic.examples.notes import Example

    from .arguments import Commands


def add_parser(commands: Commands) -> None:
    parser = arguments.add_command(commands, "demo", "solve a historical example, beside its author's figures", run)
    parser.add_argument("name", metavar="NAME", nargs="?", default=examples.DEFAULT, help="the example (%(default)s)")
    parser.add_argument("--list", action="store_true", help="list the examples")
    parser.add_argument(
        "--audit", action="store_true", help="print the source and every compared figure, not a summary"
    )
    parser.add_argument("--export", metavar="PATH", help="write the example as a problem file to edit")
    arguments.add_problem(parser, with_file=False)
    arguments.add_page_options(arguments.add_output(parser, SUFFIXES))
    arguments.add_settings(parser)


def run(options: argparse.Namespace) -> None:
    from weigel_graphic.examples.notes import all_examples, example_named

    if options.list:
        _list(all_examples(), options.json)
        return
    example = example_named(options.name)
    if options.export:
        check_writable(options.export)
    if not options.export or options.out or options.json or options.plate or options.protocol or options.audit:
        _demonstrate(example, options)
    if options.export:
        _export(example, options)


def _list(listed: list[Example], as_json: bool) -> None:
    if as_json:
        terminal.print_json({each.name: {"title": each.title["en"], "made_up": each.made_up} for each in listed})
        return
    longest = max(len(each.name) for each in listed)
    for each in listed:
        print(f"{each.name:{longest}}  {each.title['en']}")


def _export(example: Example, options: argparse.Namespace) -> None:
    from weigel_graphic.demonstration.problem import exported

    with Batch() as batch:
        batch.write_text(options.export, exported(example))
    if not options.json:
        terminal.show([terminal.written(batch.paths)])


def _demonstrate(example: Example, options: argparse.Namespace) -> None:
    from weigel_graphic.demonstration.appendix import Demonstration
    from weigel_graphic.demonstration.audit_report import audit_record, brief_report, terminal_report
    from weigel_graphic.demonstration.problem import source_of, suited_to

    from .folding import folded

    if not options.out and not options.json:
        options.out = [f"{example.name}-plate.pdf" if options.plate else f"{example.name}.pdf"]
    source = source_of(example, options.lang, options.kind)
    source = suited_to(source, arguments.settings_from(options, source))
    demonstration = Demonstration(example, arguments.paper_from(options), as_posed=not (options.kind or options.method))
    if options.plate and example.plate:
        outcome, closing = _write_plate(source, options, demonstration)
    else:
        outcome, closing = solve_and_write(source, options, demonstration)
    audit = demonstration.audit(outcome)
    if options.json:
        terminal.print_json(outcome_record(outcome) | audit_record(audit))
        return
    say = Words(plain=True)
    if any(Path(path).suffix.lower() in PAGE_SUFFIXES for path in options.out):
        closing += demonstration.remarks
    drawing = f"Drawn with {instrument_of(outcome.settings, say)}. {ending(outcome, say)}"
    # The audit is of the example as its author posed it, so another way of solving it gets its own report.
    results = [drawing] if demonstration.as_posed else [" ", *report(outcome)]
    if options.audit:
        parts = [*terminal_report(audit), " ", *results, *closing]
    else:
        parts = folded([*brief_report(audit, outcome.graphical.system.names), *results, *closing])
    terminal.show(parts, example.title["en"])


def _write_plate(
    source: Source, options: argparse.Namespace, demonstration: Demonstration
) -> tuple[Outcome, list[str]]:
    from weigel_graphic.demonstration.plate_alone import plate_alone

    if options.method:
        raise InputError("--method is for survey networks, and the plate shows normal equations")
    check_outputs(options.out, PAGE_SUFFIXES)
    page_options = arguments.page_options_from(options)
    # The paper is the plate's here, so it must not make the sheets give up their scales.
    settings = arguments.settings_from(argparse.Namespace(**vars(options) | {"paper": None}), source)
    source, say, paper = Source(source.problem, settings), Words(options.lang), demonstration.paper
    outcome, plate = plate_alone(demonstration.example, source, say, paper, may_reduce=not options.scales)
    page = plate.build()
    with Batch() as batch:
        for path in options.out:
            write_pages(batch, path, [page], outcome.title, page_options)
        if options.protocol:
            Writer(outcome, page_options).write_protocol(batch, options.protocol)
    terminal.warn(warnings(outcome, Words(plain=True)))
    closing = [terminal.written(batch.paths), printing_advice(plate.paper, page_options, Words())]
    if outcome.settings != settings:
        scales = scale_list(outcome.settings.exact_scales, Words(plain=True))
        closing.insert(0, f"To fit the paper, it was constructed at smaller scales: {scales}.")
    return outcome, closing
