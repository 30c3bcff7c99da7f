"""The problems that the live view starts from: a table of points with its model, or rows of equations."""

from __future__ import annotations

import csv
import io
from typing import Any

import numpy as np

from weigel_graphic import examples
from weigel_graphic.adjustment.fit_model import Fit, as_tree, base_and_power
from weigel_graphic.adjustment.formula_text import formula_text, model_text
from weigel_graphic.adjustment.formula_values import float_values
from weigel_graphic.adjustment.normal_equations import form_system
from weigel_graphic.adjustment.problems import ConditionEquations, ObservationEquations, Problem, fit_of
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Matrix
from weigel_graphic.base.words import Words
from weigel_graphic.readers import read_text

Start = dict[str, Any]
MOST_POINTS = 500
_HISTORICAL = ("mayer-1750", "boscovich-1755", "legendre-1805", "gauss-1809", "forbes-1857", "jordan")
# More observation equations than this are given as their normal equations.
_MOST_ROWS = 30


def start_of(problem: Problem, title: str, say: Words, key: str = "", of_network: bool = False) -> Start:
    system, fit, notes = form_system(problem), fit_of(problem), []
    start: Start = {"key": key, "title": title, "names": system.names, "model": None, "table": "", "rows": []}
    if of_network or (fit and fit.curve):
        notes.append(say("These are the equations of one linearisation, so they give small corrections."))
    if system.border or isinstance(problem, ConditionEquations):
        notes.append(say("Each condition or constraint has an unknown of its own, called its correlate."))
    if fit and len(problem.absolute) > MOST_POINTS:
        notes.append(say("Points can be dragged only if there are at most {most}.", most=MOST_POINTS))
    elif isinstance(problem, ObservationEquations) and fit and not fit.curve and not system.border:
        return start | _points(fit, problem.weights.entry_floats, say) | {"notes": notes}
    matrix, absolute = system.matrix, system.absolute
    if isinstance(problem, ObservationEquations) and _is_plain(problem):
        matrix, absolute = problem.design, problem.absolute
    return start | {"rows": np.column_stack([matrix.floats(), absolute.floats()]).tolist(), "notes": notes}


def historical_starts(say: Words) -> list[Start]:
    problems = {name: read_text(examples.text_of(name), name + ".toml") for name in _HISTORICAL}
    return [
        start_of(problem, examples.title_in(problem.title, say.language), say, name)
        for name, problem in problems.items()
        if isinstance(problem, Problem)
    ]


def _is_plain(problem: ObservationEquations) -> bool:
    """Whether typed lines say all about them."""
    count, width = problem.design.shape
    if problem.constraints is not None or not width < count <= _MOST_ROWS:
        return False
    return np.array_equal(problem.weights.floats(), Matrix.identity(count).floats())


def _points(fit: Fit, weights: Floats, say: Words) -> Start:
    """What is dragged upwards is the model's left side, so a formula there becomes a column. So do weights."""
    model, data = fit.model, {title: values.floats() for title, values in fit.data.items()}
    response = model.response if isinstance(model.response, str) else formula_text(model.response).replace("`", "")
    columns = {title: data[title] for title in model.predictors} | {response: float_values(model.response, data)}
    weighing = (fit.weight or fit.stdev or "").replace("`", "")
    if weighing:
        columns.setdefault(weighing, weights if fit.weight else weights**-0.5)
    table = io.StringIO()
    writer = csv.writer(table, delimiter="\t", lineterminator="\n")
    writer.writerow(columns)
    for row in zip(*columns.values(), strict=True):
        writer.writerow(f"{value:.15g}".replace(".", say.spelled(".")) for value in row)
    record = {
        "text": model_text(model._replace(response=response)),
        "names": list(model.terms),
        "columns": list(columns),
        "response": response,
        "predictors": model.predictors,
        "terms": [as_tree(term) for term in model.terms.values()],
        "offset": as_tree(model.offset),
        "weight": fit.weight and weighing,
        "stdev": fit.stdev and weighing,
    }
    if reduction := fit.reduction:
        centres = [reduction.centres.get(base_and_power(term)[0], 0) for term in model.terms.values()]
        record["centres"] = [float(centre) for centre in (*centres, reduction.level)]
    return {"table": table.getvalue(), "model": record}
