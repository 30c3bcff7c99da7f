"""Results as CSV: a network's coordinates, or else the unknowns or corrections."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence

from weigel_graphic.adjustment.outcome import Outcome

from .network_report import coordinates_of
from .results import residual_names


def as_csv(rows: Iterable[Sequence[str | float | None]]) -> str:
    stream = io.StringIO()
    csv.writer(stream).writerows([_as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return stream.getvalue()


def _as_text(text: str) -> str:
    """A spreadsheet would run text that starts like a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def results_csv(outcome: Outcome) -> str:
    rows: list[Sequence[str | float | None]]
    if outcome.network:
        rows = [["id", "x", "y", "z", "sx", "sy", "sz", "status"]]
        for point in outcome.network.points.values():
            metres = [None if value is None else round(float(value), 6) for value in coordinates_of(point).values()]
            rows.append([point.id, *metres, point.status.name.lower()])
        return as_csv(rows)
    ours, theirs, names = outcome.estimate, outcome.numeric, outcome.unknowns
    stdev = [None] * len(names) if ours.stdev is None else ours.stdev.tolist()
    rows = [
        ["name", "graphical", "numeric", "stdev"],
        *zip(names, ours.unknowns.tolist(), theirs.unknowns.tolist(), stdev, strict=True),
    ]
    if outcome.graphical.system.of_conditions and ours.residuals is not None and theirs.residuals is not None:
        corrections = zip(residual_names(outcome), ours.residuals.tolist(), theirs.residuals.tolist(), strict=True)
        rows += [[*row, None] for row in corrections]
    return as_csv(rows)
