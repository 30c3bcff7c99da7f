"""Writing the protocol of an outcome, with all that is needed to rebuild the answer from it."""

from __future__ import annotations

from typing import Any

from weigel_graphic.adjustment.graphical import Graphical, solve_graphically
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import ConditionEquations
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix, rational
from weigel_graphic.base.files import Batch, PathLike
from weigel_graphic.geometry.protocol import Protocol
from weigel_graphic.geometry.protocol_file import write_protocol
from weigel_graphic.method.combining import Combination

_MOST_STEPS = 3_000_000


def save_protocol(outcome: Outcome, batch: Batch, path: PathLike) -> None:
    instrument = outcome.graphical.instrument
    if (steps := instrument.counts.total()) > _MOST_STEPS:
        raise InputError(f"this construction has {steps:,} steps, and a protocol holds {_MOST_STEPS:,}", str(path))
    protocol = Protocol()
    graphical = solve_graphically(outcome.graphical.problem, outcome.settings, protocol)
    header = {
        "title": outcome.title,
        "instrument": outcome.settings.instrument,
        "tools": outcome.settings.tools,
        "reading": float(instrument.reading or 0),
        "error": instrument.error,
        "scales": {name: float(scale) for name, scale in graphical.construction.scales.items()},
        "kind": outcome.kind,
        "equations": _equations(graphical),
        "drawn": _drawn(graphical),
    }
    with batch.open(path) as stream:
        write_protocol(protocol.steps(), header, stream)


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
