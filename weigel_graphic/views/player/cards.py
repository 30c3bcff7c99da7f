"""The moments without a sheet: the problem, the arithmetic between two passes, and the result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.text_table import Table
from weigel_graphic.drawing import style
from weigel_graphic.geometry.step import Stage
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.report import contents as summary
from weigel_graphic.views.report import remarks as sentences
from weigel_graphic.views.report import results
from weigel_graphic.views.report.problem_tables import equation_lines

from .phrase import ink, unbroken

_MOST_ROWS = 12


class Card(NamedTuple):
    title: str
    sentence: str
    equations: Sequence[str] = ()
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()


def opening(document: Document, abridged: Sequence[str]) -> Card:
    say, outcome = document.say, document.outcome
    scales = unbroken(sentences.scale_list(document.graphical.construction.scales, say))
    notes = [
        say("Drawn with {instrument}.", instrument=sentences.instrument_of(outcome.settings, say)),
        say("Scales in cm per unit: {list}", list=scales) + ".",
        *sentences.remarks(outcome, say),
        *sentences.warnings(outcome, say),
        *abridged,
    ]
    equations = equation_lines(document.graphical.problem, say, 6 if document.graphical.system.size <= 6 else 3)
    sentence = say(
        "Weigel draws Gauss's elimination on one sheet for each unknown: similar triangles divide and multiply, and"
        " the dividers add."
    )
    return Card(sentences.headline(outcome, say), sentence, equations, (), notes)


def misclosures(document: Document, stage: Stage, values: Floats) -> Card:
    """Before a later pass."""
    say, construction, number = document.say, document.graphical.construction, stage.number
    symbols, passes = construction.symbols, construction.unknowns.passes
    so_far, scale = passes[number - 2].total[:, 0, 0].floats(), passes[number - 1].scale.first
    rows = [
        [
            symbols.sheet(sheet),
            f"{symbols.unknowns[sheet]} = {say.number(so_far[sheet], 12)}",
            f"{symbols.absolute(stage, sheet)} = {say.number(value, 4)}",
            say.fixed(value * float(scale * MM_PER_CM), 1),
        ]
        for sheet, value in enumerate(values[:_MOST_ROWS].tolist())
    ]
    header = [say("sheet"), say("read so far"), say("misclosure"), say("to lay off, mm")]
    table = Table("", header, rows, results.left_out(len(values), _MOST_ROWS, say), text_columns=(0, 1, 2))
    sentence = say(
        "Put the {readings} into the equations by arithmetic: the misclosures, enlarged to {scale} cm per unit, are"
        " the absolute terms of the next pass.",
        readings=ink(say("readings"), style.GREEN),
        scale=say.number(scale),
    )
    return Card(say("The misclosures after pass {number}", number=number - 1), sentence, (), [table])


def weight_equations(document: Document) -> Card:
    """Those of the last sheets, in the order in which they are solved."""
    say, symbols = document.say, document.graphical.construction.symbols
    size = len(symbols.unknowns)
    last = range(max(size - 3, 0), size)

    def equation(sheet: int, column: int) -> str:
        terms = [symbols.coefficient(sheet, at, sheet) + "·" + symbols.weight(at, column) for at in range(sheet, size)]
        return " + ".join(terms) + " − 1" * (sheet == column) + " = 0"

    equations = [equation(sheet, column) for sheet in last[::-1] for column in last[::-1] if column >= sheet]
    sentence = say(
        "The {weights} satisfy the same reduced equations with −1 or 0 as the absolute term, so the finished sheets"
        " give them by substituting back.",
        weights=ink(say("weight coefficients"), style.GREEN),
    )
    return Card(say("The weight equations"), sentence, equations + ["…"] * (size > len(last)))


def closing(document: Document, omissions: Sequence[str]) -> Card:
    say, outcome = document.say, document.outcome
    parts = [*summary.main_results(outcome, say, _MOST_ROWS), results.passes_table(outcome, say, 0)]
    sentence = say(
        "The readings of all passes add up to the {result}, and a numeric solution stands beside it as the check.",
        result=ink(say("graphical result"), style.GREEN),
    )
    notes = [sentences.ending(outcome, say), *omissions, *(part for part in parts if isinstance(part, str))]
    return Card(say("The result"), sentence, (), [part for part in parts if isinstance(part, Table)], notes)
