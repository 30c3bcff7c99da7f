"""What can be changed in GeoGebra, and the arithmetic that sets the equations up from it."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.adjustment.fit_model import ONE, ZERO, Application, Fit, Formula, Unknown, plus, times
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Matrix
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Pen
from weigel_graphic.geometry.paper import Box
from weigel_graphic.method.system import System

from .archive import Command, Definition, Plot, numeral

# More points would push the answers out of sight.
_MOST_LISTED = 30
_FUNCTIONS = {"log": "ln", "log10": "lg", "sign": "sgn"}


class Givens(NamedTuple):
    definitions: list[Definition]
    # The labels of the equations' numbers, row by row, with the absolute terms last.
    table: list[list[str]]
    # From the user's unknowns to those of these equations.
    to_own: Matrix
    plot: Plot | None = None


def free_equations(system: System) -> Givens:
    """Of two coefficients that are equal by symmetry, the upper one is free and the other follows it."""
    table, definitions = _labels(system.size, "coef", "term"), []
    for (row, column), value in np.ndenumerate(np.column_stack([system.matrix.floats(), system.absolute.floats()])):
        follows = system.symmetric and column < row
        made_by = f"{table[column][row]} + 0" if follows else (float(value),)
        definitions.append(Definition(table[row][column], "numeric", made_by, is_listed=not follows))
    return Givens(definitions, table, Matrix.identity(system.size))


def free_points(fit: Fit, weights: Floats) -> Givens:
    """The sums are those of the reduced terms, as on paper. A point with more than two coordinates is a list."""
    titles = list(dict.fromkeys([*fit.model.predictors, *fit.model.columns]))
    rows = np.column_stack([fit.data[title].floats() for title in titles])
    labels, is_plane = [f"Point{number + 1}" for number in range(len(rows))], len(titles) == 2
    if is_plane:
        dot = Pen(style.BLUE, float(np.interp(len(rows), (10, 100), (0.8, 0.4))))
        definitions = [
            Definition(label, "point", tuple(row), pen=dot, is_listed=len(rows) <= _MOST_LISTED, is_plotted=True)
            for label, row in zip(labels, rows.tolist(), strict=True)
        ]
        cells = ["x(Element[points, i])", "y(Element[points, i])"]
    else:
        definitions = [_numbers(label, row) for label, row in zip(labels, rows, strict=True)]
        cells = [f"Element[Element[points, i], {place + 1}]" for place in range(len(titles))]
    definitions.append(Definition("points", "list", "{" + ", ".join(labels) + "}"))
    weighted = ""
    if np.any(weights != 1):
        definitions.append(_numbers("weights", weights))
        weighted = "weights * "
    terms, size = _terms_and_absolute(fit), len(fit.model.terms)
    for number, term in enumerate(terms, 1):
        each = Command(
            "Sequence", [expression(term, dict(zip(titles, cells, strict=True))), "i", "1", "Length[points]"]
        )
        definitions.append(Definition(f"column{number}", "list", each))
    table = _labels(size, "sum", "absolute")
    for row, column in np.ndindex(size, size + 1):
        total = Command("Sum", [f"{weighted}column{row + 1} * column{column + 1}"])
        definitions.append(Definition(table[row][column], "numeric", total))
    to_own = fit.reduction.substitution.to_reduced if fit.reduction else Matrix.identity(size)
    return Givens(definitions, table, to_own, Plot(_round(rows), titles) if is_plane else None)


def fitted_curve(fit: Fit, answers: list[str]) -> list[Definition]:
    """Where the points are the model's one predictor and its left side."""
    if len(fit.model.predictors) != 1 or not isinstance(fit.model.response, str):
        return []
    names: dict[Formula, str] = {fit.model.predictors[0]: "x"}
    if fit.curve:
        formula = fit.curve.formula
        names |= zip(map(Unknown, fit.curve.unknowns), answers, strict=True)
    else:
        # The reduced terms, because those of calendar years would cancel.
        formula = plus(fit.model.offset, fit.reduction.level if fit.reduction else ZERO)
        for number, term in enumerate(_terms_and_absolute(fit)[:-1], 1):
            names[Unknown(f"own{number}")] = f"own{number}"
            formula = Application("+", (formula, Application("*", (Unknown(f"own{number}"), term))))
    made_by = f"curve(x) = {expression(formula, names)}"
    return [Definition("curve", "function", made_by, pen=Pen(style.RED, 0.3), is_plotted=True)]


def expression(formula: Formula, names: Mapping[Formula, str]) -> str:
    if isinstance(formula, Fraction):
        return numeral(formula)
    if not isinstance(formula, Application):
        return names[formula]
    operands = [expression(operand, names) for operand in formula.operands]
    if len(operands) == 1:
        return f"{_FUNCTIONS.get(formula.operator, formula.operator)}({operands[0]})"
    return "(" + f" {formula.operator} ".join(operands) + ")" if operands else "pi"


def _terms_and_absolute(fit: Fit) -> list[Formula]:
    if reduction := fit.reduction:
        return [*reduction.terms, plus(reduction.level, times(-ONE, reduction.observed))]
    return [*fit.model.terms.values(), plus(fit.model.offset, times(-ONE, fit.model.response))]


def _labels(size: int, coefficient: str, term: str) -> list[list[str]]:
    each = range(1, size + 1)
    return [[*(f"{coefficient}{row}{column}" for column in each), f"{term}{row}"] for row in each]


def _numbers(label: str, values: Floats) -> Definition:
    return Definition(label, "list", "{" + ", ".join(map(numeral, values)) + "}", is_listed=True)


def _round(points: Floats) -> Box:
    lowest, highest = points.min(axis=0), points.max(axis=0)
    margin = 0.22 * np.where(highest > lowest, highest - lowest, np.abs(highest) + 1)
    return Box(*(lowest - margin).tolist(), *(highest + margin / 2).tolist())
