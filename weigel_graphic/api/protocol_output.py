"""Writing the protocol of an outcome, with all that is needed to rebuild the answer from it."""

from __future__ import annotations

import io
import json
from collections.abc import Mapping
from typing import IO, TYPE_CHECKING, Any

from weigel_graphic.adjustment.graphical import Graphical, solve_graphically
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import ConditionEquations, Problem
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix, rational
from weigel_graphic.base.files import Batch, PathLike
from weigel_graphic.geometry.protocol import Protocol
from weigel_graphic.geometry.protocol_file import write_protocol
from weigel_graphic.method.combining import Combination
from weigel_graphic.method.settings import Settings

if TYPE_CHECKING:
    from weigel_graphic.adjustment.curves.settling import Settled

_MOST_STEPS = 3_000_000


def save_protocol(outcome: Outcome, batch: Batch, path: PathLike) -> None:
    solved = [each.graphical for stage in outcome.curve.stages for each in stage.solutions] if outcome.curve else []
    if (steps := sum(each.instrument.counts.total() for each in solved or [outcome.graphical])) > _MOST_STEPS:
        raise InputError(f"this construction has {steps:,} steps, and a protocol holds {_MOST_STEPS:,}", str(path))
    header: dict[str, Any] = {"title": outcome.title, "kind": outcome.kind}
    if outcome.curve:
        header["curve"] = _curve(outcome.curve)
    with batch.open(path) as stream:
        _write(outcome.graphical.problem, outcome.settings, header, stream)


def _write(problem: Problem, settings: Settings, header: Mapping[str, Any], stream: IO[bytes]) -> None:
    protocol = Protocol()
    graphical = solve_graphically(problem, settings, protocol)
    own = {
        "instrument": settings.instrument,
        "tools": settings.tools,
        "reading": float(graphical.instrument.reading or 0),
        "error": graphical.instrument.error,
        "scales": {name: float(scale) for name, scale in graphical.construction.scales.items()},
        "equations": _equations(graphical),
        "drawn": _drawn(graphical),
    }
    write_protocol(protocol.steps(), {**header, **own}, stream)


def _curve(curve: Settled) -> dict[str, Any]:
    """Every solution that led from the start to the answer has a protocol of its own, except the one that is drawn."""
    solutions = []
    for number, stage in enumerate(curve.stages):
        for solved in stage.solutions:
            stream = io.BytesIO(b"null")
            if solved.graphical is not curve.graphical:
                _write(solved.graphical.problem, solved.settings, {}, stream)
            solutions.append(
                {
                    "linearisation": number,
                    "units": {name: float(unit) for name, unit in solved.units.items()},
                    "replaces": solved.replaces,
                    "protocol": json.loads(stream.getvalue()),
                }
            )
    return {"start": {name: float(value) for name, value in curve.stages[0].values.items()}, "solutions": solutions}


def _equations(graphical: Graphical) -> dict[str, Any]:
    problem, system, corrections = graphical.problem, graphical.system, None
    if isinstance(problem, ConditionEquations):
        from_correlates = problem.reciprocal_weights @ problem.conditions.T
        corrections = {"names": problem.corrections, "matrix": _entries(from_correlates)}
    return {
        "names": system.names,
        "matrix": _entries(system.matrix),
        "absolute": _texts(system.absolute),
        "unknowns": problem.unknowns,
        "corrections": corrections,
    }


def _drawn(graphical: Graphical) -> dict[str, Any]:
    construction = graphical.construction
    arrangement, sheets = construction.arrangement, construction.sheets
    return {
        "left": _entries(arrangement.left),
        "right": _entries(arrangement.right),
        "start": _texts(graphical.start),
        "taken_off": _texts(graphical.system.start),
        "sums_were_read": graphical.sums is not None and not arrangement.changes,
        "k": str(sheets.k),
        "reading": str(graphical.instrument.reading or 0),
        "shortest_mark": str(rational(sheets.plan.regime.shortest_mark)),
        "lengthening": construction.lengthening and _entries(construction.lengthening),
        "passes": [
            {"scale": str(done.scale.first), "reading_scale": str(sheets.reading_scale(done.scale))}
            | ({"combination": _combination(done.combination)} if done.combination else {})
            for done in construction.unknowns.passes
        ],
    }


def _combination(combination: Combination) -> dict[str, Any]:
    return {
        "least": "misclosures" if combination.of_misclosures else "pvv",
        "multiples": _texts(combination.multiples),
        "k": str(combination.k),
        "scale": str(combination.scale),
        "reading_scale": str(combination.reading_scale),
        "unit": _texts(combination.unit)[0],
    }


def _texts(numbers: Exact) -> list[str]:
    return [str(number) for number in numbers.fractions()]


def _entries(matrix: Matrix) -> list[tuple[int, int, str]]:
    return list(zip(matrix.rows.tolist(), matrix.columns.tolist(), _texts(matrix.values), strict=True))
