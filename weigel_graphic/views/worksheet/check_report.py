"""What `weigel check` prints: tables for a person, or one record for a program."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.views.report.fit_report import reduction_remark
from weigel_graphic.views.report.remarks import scale_list

from .command_line import check_command, in_full
from .exercise import Exercise
from .practice_sheets import givens
from .review import Review

_SAY = Words(plain=True)


def record(review: Review) -> dict[str, Any]:
    drawn, following, verdicts = review.drawn, review.following, review.verdicts
    omega = float(following.scale) if following else None
    return {
        "pass": drawn.number,
        "readings": {each.name: float(each.value) for each in verdicts},
        "misclosures": [float(each) for each in review.misclosures],
        "closed": following is None,
        "errors": {each.name: float(each.error) for each in verdicts},
        "errors_mm": {each.name: each.millimetres for each in verdicts},
        "allowances_mm": {each.name: each.allowance for each in verdicts},
        "hints": {each.name: each.hint for each in verdicts if each.hint},
        "corrections": drawn.corrections(review.totals) or None,
        "omega": omega,
        "scales": {**{name: float(scale) for name, scale in drawn.layout.scales.items()}, "omega": omega},
        "paper": drawn.layout.paper.name,
        "warnings": list(drawn.problem.warnings),
    }


def report(review: Review, source: Sequence[str]) -> list[Table | str | None]:
    drawn, following = review.drawn, review.following
    rows = [[str(number), _exactly(value)] for number, value in enumerate(review.misclosures, 1)]
    parts: list[Table | str | None] = [
        f"Pass {drawn.number} on {drawn.layout.paper.name}, at {scale_list(drawn.scales, _SAY)} cm per unit.",
        Table("Misclosures", ["equation", "misclosure"], rows),
    ]
    if corrections := drawn.corrections(review.totals):
        rows = [[name, _SAY.number(value)] for name, value in corrections.items()]
        parts.append(Table("Corrections that follow from your correlates", ["", "value"], rows))
    if following is None:
        return [*parts, "Your values close the equations exactly. No further pass is needed."]
    return [*parts, _errors(review), *_advice(review), *_next_pass(following, source)]


def _exactly(value: Fraction) -> str:
    """Coefficients that were computed, not typed, have more digits than anyone wants."""
    return text if len(text := in_full(value)) <= 14 and "/" not in text else _SAY.number(value, 10)


def _errors(review: Review) -> Table:
    rows = [
        [
            each.name,
            each.sheet,
            _SAY.number(each.value, 16),
            _SAY.number(each.error, 2),
            _SAY.fixed(each.millimetres, 1, signed=True) if abs(each.millimetres) < 1e6 else f"{each.millimetres:+.1e}",
            f"±{each.allowance:g}",
        ]
        for each in review.verdicts
    ]
    header = ["", "sheet", "yours", "error", "in mm", "careful drawing"]
    return Table("Errors", header, rows, "Your value less the numeric one, and that as a length on the sheet.", (0, 1))


def _advice(review: Review) -> list[str]:
    astray = review.first_astray
    if astray is None:
        return ["Every reading is as good as a careful drawing gives."]
    advice = [f"{each.name} {each.hint}." for each in review.verdicts if each.hint]
    if not astray.hint:
        advice.append(
            f"{astray.name} is the first reading that is further out than a pencil explains. Compare sheet"
            f" {astray.sheet}, and the lengths taken to it, with the solution."
        )
    return [*advice, "The next pass corrects mistakes too, but it gains more if you mend them first."]


def _next_pass(exercise: Exercise, source: Sequence[str]) -> list[Table | str]:
    marks = givens(exercise)
    rows = [
        [
            exercise.symbols.sheet(sheet),
            marks[sheet].name,
            _SAY.fixed(marks[sheet].coordinates[0], 1, signed=True),
            exercise.names_read[unknown],
            _SAY.number(exercise.factors[unknown], 10),
        ]
        for sheet, unknown in enumerate(exercise.arrangement.unknowns)
    ]
    table = Table(
        f"Pass {exercise.number}: ω = {_SAY.number(exercise.scale)} cm per unit",
        ["sheet", "mark", "mm from A", "corrects", "1 mm is worth"],
        rows,
        "Lay these off on the sheets that you have, negative to the left, or print new ones with --out.",
        text_columns=(0, 1, 3),
    )
    fit = fit_of(exercise.problem)
    reduction = [reduction_remark(fit, _SAY)] if fit and fit.reduction else []
    return [table, *reduction, f"Then check the new totals: {check_command(exercise, source)}"]
