"""What the live view is handed: the protocol's steps, and how their lengths hang on the user's numbers."""

from __future__ import annotations

import json
from typing import Any

import numpy as np

from weigel_graphic.adjustment.fit_model import Fit, as_tree
from weigel_graphic.adjustment.formula_text import formula_text, model_text
from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.adjustment.problems import LinearSystem, fit_of
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Matrix
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.geometry.step import ABSOLUTE, Operation, Step
from weigel_graphic.readers import read_text
from weigel_graphic.story.live_sheets import LiveSheets, live_lines
from weigel_graphic.story.moves import Action, Move
from weigel_graphic.story.scene import Scene

from .scatter import MOST_POINTS, Scatter
from .screen import Screen, screen_pen

# Labels of a later rank, those of crossings and of marks on their way, would crowd sheets this small.
_LAST_RANK = 6


def live_record(live: LiveSheets, graphical: Graphical, scatter: Scatter | None, say: Words) -> dict[str, Any]:
    """Equations are tables of n rows, with the absolute terms in a last column."""
    system, arrangement, (undo_left, undo_right) = graphical.system, live.arrangement, live.undoing
    return {
        "steps": [_step_record(step) for step in live.steps],
        "sheets": [_sheet_record(scene, say) for scene in live.scenes],
        "paper": max(live.field.width, live.field.height),
        "names": system.names,
        "typedNames": _typed_names(system.names),
        "symmetric": system.symmetric,
        "mixed": live.is_mixed,
        "given": np.column_stack([system.matrix.floats(), system.absolute.floats()]).tolist(),
        "drawn": np.column_stack([arrangement.matrix.floats(), live.absolute.floats()]).tolist(),
        "left": arrangement.left.floats().tolist(),
        "right": _with_absolute_column(arrangement.right),
        "undoLeft": undo_left.floats().tolist(),
        "undoRight": _with_absolute_column(undo_right),
        "equationOf": arrangement.equations.tolist(),
        "unknownOf": [*arrangement.unknowns.tolist(), system.size],
        "fit": _fit_record(scatter, arrangement.right) if scatter else None,
    }


def draggable_points(graphical: Graphical, say: Words) -> Scatter | None:
    fit = fit_of(graphical.problem)
    return Scatter(graphical, fit, say) if fit and len(graphical.problem.absolute) <= MOST_POINTS else None


def _with_absolute_column(factor: Matrix) -> list[list[float]]:
    table = np.identity(factor.shape[0] + 1)
    table[:-1, :-1] = factor.floats()
    return list(table.tolist())


def _step_record(step: Step) -> list[Any]:
    """Its operation, its inputs, and the numbers that these do not give."""
    if step.operation is Operation.GIVEN:
        return [step.operation, [], step.coordinates]
    if step.operation in (Operation.LAY_OFF, Operation.SET_OFF):
        return [step.operation, step.inputs, [step.value]]
    return [step.operation, step.inputs, []]


def _sheet_record(scene: Scene, say: Words) -> dict[str, Any]:
    symbols = scene.symbols
    screen = Screen(say("Sheet {sheet}", sheet=symbols.sheet(scene.sheet)), "", scene)

    def length(move: Move) -> dict[str, Any]:
        step, unit = move.result, scene.measure(move.result).unit
        column = len(symbols.unknowns) if step.column == ABSOLUTE else step.column
        return {"step": step.id, "name": step.name, "unit": unit, "row": step.row, "column": column}

    laid, lines = scene.doing(Action.LAY_OFF), live_lines(scene)
    on_lines, on_handles = {point for line in lines for point in line.points}, {move.name for move in laid}
    (reading,) = scene.doing(Action.READ)
    return {
        "title": screen.title,
        "letter": symbols.sheet(scene.sheet),
        "laid": [length(move) for move in laid],
        # The pivot comes first.
        "reduced": [length(move) for move in scene.doing(Action.LETTER) if move.result.row == scene.sheet],
        "reading": length(reading),
        "answer": reading.result.inputs[1],
        "lines": [line._asdict() | {"pen": screen_pen(style.PENS[line.pen])} for line in lines],
        "dots": [
            {"step": dot.step, "radius": dot.radius, "colour": dot.colour}
            for dot in screen.dots
            if dot.step in on_lines
        ],
        "names": [
            {
                "step": label.step,
                "text": label.names[0],
                "colour": label.colour,
                "rank": label.rank,
                "towards": label.towards,
            }
            for label in screen.labels
            if label.rank <= _LAST_RANK and label.step in on_lines and label.names[0] not in on_handles
        ],
    }


def _typed_names(names: tuple[str, ...]) -> list[str]:
    """The user's own, if typed equations can hold them."""
    probe = "\n".join(" + ".join(f"{2 if name == own else 1}*{name}" for name in names) + " + 1 = 0" for own in names)
    try:
        problem = read_text(f"kind: linear\n{probe}", "probe.txt")
    except InputError:
        problem = None
    if isinstance(problem, LinearSystem) and problem.unknowns == names:
        return list(names)
    return [f"x{number + 1}" for number in range(len(names))]


def _fit_record(scatter: Scatter, right: Matrix) -> dict[str, Any]:
    """What is dragged upwards is the model's left side, so a formula there becomes a column of its own."""
    fit, (terms, to_factors) = scatter.fit, scatter.terms
    response = (
        fit.model.response if isinstance(fit.model.response, str) else formula_text(fit.model.response).replace("`", "")
    )
    titles = [*fit.model.predictors, *filter(None, (fit.weight, fit.stdev))]
    columns = {title: scatter.data[title] for title in titles} | {response: scatter.observed}
    return {
        "columns": [[title, values.tolist()] for title, values in columns.items()],
        "response": response,
        "predictor": scatter.predictor,
        "weight": fit.weight,
        "stdev": fit.stdev,
        "terms": [as_tree(term) for term in fit.model.terms.values()],
        "offset": as_tree(fit.model.offset),
        "reducedTerms": [as_tree(term) for term in terms],
        # From the sheets' unknowns to the factors of the reduced terms.
        "toFactors": (to_factors @ right).floats().tolist(),
        "ranges": scatter.ranges,
        "plot": scatter.plot,
        "head": _head_of_file(fit, response),
    }


def _head_of_file(fit: Fit, response: str) -> str:
    keys = {"model": model_text(fit.model._replace(response=response)), "weight": fit.weight, "stdev": fit.stdev}
    return "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in keys.items() if value)
