"""The card that says what [ab] means, with the problem's own observations where it has any."""

from __future__ import annotations

import numpy as np

from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.adjustment.problems import ConditionEquations, ObservationEquations, fit_of
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.views.report.fit_products import Products

from .cards import Card

_MOST_ROWS = 6
_MADE_UP = np.array([[1.0, 1, -2], [1, 2, -3], [1, 3, -5]])


def brackets_card(graphical: Graphical, say: Words) -> Card:
    problem, lines = graphical.problem, []
    sentence = say("Gauss's brackets are sums: [ab] means\u00a0a times b, added up over all the measurements.")
    meaning = say(
        "In each measurement's equation,\u00a0a is the number in front of the first unknown, b that in front of the"
        " second, and l the number that stands alone."
    )
    if isinstance(problem, ObservationEquations) and np.array_equal(problem.weights.rows, problem.weights.columns):
        table = _table("", _columns(graphical, problem), problem.weights.entry_floats, say)
        if fit := fit_of(problem):
            products = Products(graphical, fit, say)
            *terms, absolute = products.meanings()
            lines = [products.observation_equation(), *terms[:2], absolute]
    elif isinstance(problem, ConditionEquations):
        meaning = say(
            "Each correction has a number\u00a0a in front of it in the first condition, and b in the second. With"
            " weights, each product is divided by the weight p."
        )
        table = _table(say("A made-up example"), {"a": _MADE_UP[:, 0], "b": _MADE_UP[:, 1]}, np.ones(3), say)
    else:
        table = _table(say("A made-up example"), dict(zip("abl", _MADE_UP.T, strict=True)), np.ones(3), say)
    arrangement = graphical.construction.arrangement
    notes = []
    if (arrangement.is_rescaled or arrangement.reduced) and not (arrangement.changes or table.title):
        notes.append(
            say("A star or a ring marks an unknown that is rescaled or reduced to suit the paper; see two steps on.")
        )
    return Card(say("What [ab] means"), sentence, lines, [table], notes, [meaning])


def _columns(graphical: Graphical, problem: ObservationEquations) -> dict[str, Floats]:
    """In the unknowns of the sheets, so that the sums are what is laid off, unless those are not the observations'."""
    arrangement, count = graphical.construction.arrangement, len(problem.unknowns)
    if arrangement.changes or not arrangement.symmetric or np.any(arrangement.unknowns[:2] >= count):
        arrangement = Arrangement.of(graphical.system)
    terms = problem.design @ arrangement.right.take(np.arange(count), np.arange(min(count, 2)))
    return dict(zip("ab", terms.floats().T, strict=False)) | {"l": problem.absolute.floats()}


def _table(title: str, columns: dict[str, Floats], weights: Floats, say: Words) -> Table:
    factor, given = "", columns
    if np.any(weights != 1):
        factor, given = "p·", {"p": weights} | columns
    products = {f"{factor}a·{letter}": weights * columns["a"] * values for letter, values in columns.items()}
    numbers = np.column_stack([*given.values(), *products.values()])
    shown = len(numbers) if len(numbers) <= _MOST_ROWS else _MOST_ROWS - 1
    rows = [[str(at), *(say.number(value, 4) for value in row)] for at, row in enumerate(numbers[:shown].tolist(), 1)]
    if shown < len(numbers):
        rows.append(["…"] * len(rows[0]))
    sums = [
        f"[a{letter}] = {say.number(float(each.sum()), 5)}"
        for letter, each in zip(columns, products.values(), strict=True)
    ]
    rows.append([say("sum"), *[""] * len(given), *sums])
    return Table(title, ["", *given, *products], rows, stressed=[len(rows) - 1])
