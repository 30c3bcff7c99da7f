"""The problem, its scales, and the tables that stand behind the sheets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from weigel_graphic.adjustment.fit_names import subscripted
from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.adjustment.problems import (
    ConditionEquations,
    NormalEquations,
    ObservationEquations,
    Problem,
    fit_of,
)
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.step import ABSOLUTE
from weigel_graphic.method.lettering import Symbols

if TYPE_CHECKING:
    from weigel_graphic.story.twins import Elimination

_MOST_TERMS = 10


def expression(names: Sequence[str], coefficients: Sequence[float], constant: float, say: Words) -> str:
    terms = [(value, name) for value, name in zip(coefficients, names, strict=True) if value]
    if len(terms) > _MOST_TERMS:
        terms[_MOST_TERMS:] = [(1.0, "…")]
    if constant:
        terms.append((constant, ""))
    text = ""
    for value, name in terms:
        if text:
            text += " −\u00a0" if value < 0 else " +\u00a0"
        elif value < 0:
            text = "−"
        if not name:
            text += say.number(abs(value), 7)
        elif abs(value) == 1:
            text += name
        else:
            text += f"{say.number(abs(value), 7)}\u00a0{name}"
    return text or "0"


def _rows(matrix: Matrix, absolute: Exact, names: Sequence[str], most: int, say: Words) -> list[str]:
    count = min(most, len(absolute))
    table = matrix.take(np.arange(count), np.arange(matrix.shape[1])).floats()
    return [
        expression(names, row.tolist(), constant, say)
        for row, constant in zip(table, absolute[:count].floats(), strict=True)
    ]


def shown_names(names: Sequence[str], problem: Problem, say: Words) -> tuple[str, ...]:
    """A fit's b0 is b₀ on a page."""
    return tuple(subscripted(name, say) for name in names) if fit_of(problem) else tuple(names)


def equation_lines(problem: Problem, say: Words, most: int) -> list[str]:
    """The first equations, as they could be typed."""
    names, extras = shown_names(problem.unknowns, problem, say), []
    if isinstance(problem, ObservationEquations):
        lines = [f"{row}\u00a0=\u00a0v" for row in _rows(problem.design, problem.absolute, names, most, say)]
        weights = problem.weights
        if len(weights.rows) == weights.shape[0] and np.any(weights.entry_floats != 1):
            lines = [
                f"{line},  p\u00a0=\u00a0{say.number(p, 4)}"
                for line, p in zip(lines, weights.entry_floats, strict=False)
            ]
        if problem.constraints:
            rows = _rows(problem.constraints.matrix, problem.constraints.absolute, names, 3, say)
            extras = [say("Constraint: {equation}", equation=f"{row}\u00a0=\u00a00") for row in rows]
            if len(problem.constraints.absolute) > len(rows):
                extras.append("…")
    else:
        if isinstance(problem, ConditionEquations):
            blocks = [(0, 0, problem.conditions)]
            if problem.design:
                blocks.append((0, len(problem.corrections), problem.design))
            names = problem.corrections + names
            matrix = Matrix.assemble((len(problem.absolute), len(names)), blocks)
        else:
            matrix = problem.matrix
        lines = [f"{row}\u00a0=\u00a00" for row in _rows(matrix, problem.absolute, names, most, say)]
        if isinstance(problem, NormalEquations) and problem.ll is not None:
            extras = [f"[ll] = {say.number(problem.ll, 10)}"]
    if len(problem.absolute) > most:
        lines.append(say("… and {count} more", count=len(problem.absolute) - most))
    return lines + extras


def gauss_table(symbols: Symbols, twin: Elimination, say: Words, in_full: bool) -> Table:
    """Each equation as laid off, with `in_full` what each earlier sheet takes from it, and what is left."""
    size = len(symbols.unknowns)
    rows, stressed = [], []

    def add(name: str, value: Callable[[int, int], float], sheet: int, sign: int = 1) -> None:
        cells = [say.number(sign * value(sheet, column)) for column in (*range(sheet, size), ABSOLUTE)]
        rows.append([name, *[""] * sheet, *cells])

    for sheet in range(size):
        if sheet and in_full:
            add(symbols.coefficient(sheet, sheet) + " …", twin.given, sheet)
            for source in (source for source in range(sheet) if twin.reduced(sheet, source)):
                add(say("from {sheet}", sheet=symbols.sheet(source)), partial(twin.product, source), sheet, -1)
        stressed.append(len(rows))
        add(f"{symbols.sheet(sheet)}  {symbols.coefficient(sheet, sheet, sheet)} …", twin.reduced, sheet)
    header = ["", *symbols.unknowns, symbols.letter(ABSOLUTE)]
    note = say(
        "The shaded rows are the reduced equations, one for each sheet. Every figure here is computed, not drawn."
    )
    return Table(say("Gauss's elimination, the numeric twin of the sheets"), header, rows, note, stressed=stressed)


def change_table(graphical: Graphical, say: Words) -> Table:
    construction = graphical.construction
    table = construction.arrangement.right.floats()
    rows = [
        [name, *(say.number(value, 4) if value else "" for value in row)]
        for name, row in zip(shown_names(graphical.system.names, graphical.problem, say), table, strict=True)
    ]
    note = say(
        "Each row gives one of the user's unknowns from those on the sheets. The figures were read from earlier"
        " sheets and are used exactly, so their drawing errors cost no accuracy. They are rounded here."
    )
    if construction.arrangement.squared:
        note += " " + say(
            "The equations were first multiplied by their transpose, to make them symmetric and definite."
        )
    return Table(say("The change of unknowns (our extension)"), ["", *construction.symbols.unknowns], rows, note)
