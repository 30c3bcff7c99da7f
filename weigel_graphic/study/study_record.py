"""A study as plain data: one object for JSON, and the same figures as the rows of one table."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from .comparison import Study
from .convergence_map import CONDITIONS
from .crowd import Crowd
from .sweeps import PENCIL_ERRORS, Sweeps

Record = dict[str, Any]
_STAGES = ("changes", "coefficients", "first_pass", "correction_pass")
_COLUMNS = (
    *("study", "name", "value", "condition_number", "pass", "median_error", "p05_error", "p95_error"),
    *("converged_share", "fitting_share", "observed_gain", "predicted_gain", "error", "better_share"),
    *("drawing_operations", "multiplications", "gauss_multiplications"),
)


def study_record(study: Study) -> Record:
    master, work, record = study.master, study.work, _crowd(study.crowd)
    settings, sheets, needed = master.settings, master.draft.sheets, study.passes_needed
    for entry, gain in zip(record["passes"], study.gains, strict=True):
        entry |= {"observed_gain": gain.observed, "predicted_gain": gain.predicted}
    cells = study.map and [
        {"error": error, "condition_number": condition, "converged_share": share}
        for error, row in zip(PENCIL_ERRORS, study.map.shares, strict=True)
        for condition, share in zip(CONDITIONS, row, strict=True)
    ]
    return record | {
        "title": study.title,
        "kind": "network" if study.of_network else study.problem.kind,
        "instrument": settings.instrument,
        "tools": settings.tools,
        "error": sheets.instrument.error,
        "reading": float(sheets.instrument.reading or 0),
        "seed": settings.seed,
        "paper": master.paper.name,
        "scales": {name: float(scale) for name, scale in master.scales.items()},
        "largest_unknown": master.subject.largest,
        "condition_number": _finite(study.condition),
        "changes_of_unknowns": master.changes,
        "plain": study.plain_crowd and _crowd(study.plain_crowd) | {"condition_number": _finite(study.plain_condition)},
        "passes_needed": needed,
        "rivals": {name: [_finite(error) for error in errors] for name, errors in study.rivals.items()},
        "work": {stage: getattr(work, stage)._asdict() for stage in _STAGES}
        | {"total": needed and work.total(needed)._asdict(), "operations": work.operations},
        "results": [{"error": _finite(own.error), "better_share": own.better_share} for own in study.standings],
        "sweeps": study.sweeps and _sweeps(study.sweeps),
        "advice": study.sweeps and _advice(study.sweeps),
        "map": study.map and {"unknowns": study.map.size, "trials": study.map.trials, "cells": cells},
    }


def study_rows(study: Study) -> list[list[str | float | None]]:
    """A header, then rows whose first cell says which study they belong to."""
    return [list(_COLUMNS), *([row.get(column) for column in _COLUMNS] for row in _rows(study_record(study)))]


def _rows(record: Record) -> Iterator[Record]:
    def by_pass(crowd: Record, **labels: object) -> list[Record]:
        return [crowd | {"error": None, "pass": at} | entry | labels for at, entry in enumerate(crowd["passes"], 1)]

    yield from by_pass(record, study="draughtsmen")
    if record["plain"]:
        yield from by_pass(record["plain"], study="plain")
    for name, errors in record["rivals"].items():
        yield from ({"study": "rival", "name": name, "pass": at, "error": each} for at, each in enumerate(errors, 1))
    yield from ({"study": "result", "pass": at} | own for at, own in enumerate(record["results"], 1))
    yield from ({"study": "work", "name": stage} | (record["work"][stage] or {}) for stage in (*_STAGES, "total"))
    for name, points in (record["sweeps"] or {}).items():
        yield from (row for point in points for row in by_pass(point, study="sweep", name=name))
    if record["advice"]:
        yield from ({"study": "advice", "name": name, "value": at} for name, at in record["advice"]["scales"].items())
    for cell in record["map"]["cells"] if record["map"] else ():
        yield cell | {"study": "map", "name": "error", "value": cell["error"], "error": None}


def _crowd(crowd: Crowd) -> Record:
    return {
        "trials": crowd.trials,
        "converged_share": crowd.converged_share,
        "fitting_share": crowd.fitting_share,
        "passes": [
            {"median_error": _finite(each.median), "p05_error": _finite(each.p05), "p95_error": _finite(each.p95)}
            for each in crowd.spreads
        ],
    }


def _sweeps(sweeps: Sweeps) -> Record:
    return {
        name: [{"value": float(at) if isinstance(at, Fraction) else at} | _crowd(crowd) for at, crowd in points]
        for name, points in sweeps.points.items()
    }


def _advice(sweeps: Sweeps) -> Record | None:
    if (advice := sweeps.advice) is None:
        return None
    scales = {name: float(scale) for name, scale in advice.scales.items()}
    return {"paper": advice.paper, "scales": scales, "is_better": advice.is_better} | _crowd(advice.crowd)


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
