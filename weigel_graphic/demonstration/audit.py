"""Printed, graphical and exact values side by side. Only the printed ones are data."""

from __future__ import annotations

import ast
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.api.adjusting import adjust
from weigel_graphic.examples.notes import AuditEntry, Comparison, Example, Wording
from weigel_graphic.readers import read_text

from .printed import Printed
from .problem import source_of
from .quantities import Quantities

_OPERATORS: dict[type[ast.AST], Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
}


@dataclass(frozen=True)
class Finding:
    entry: AuditEntry
    printed: Printed | None
    # None for what is not read from a sheet, such as a coefficient.
    graphical: float | None
    exact: float

    @property
    def is_discrepancy(self) -> bool:
        return self.printed is not None and not self.printed.agrees_with(self.exact)


@dataclass(frozen=True)
class Audit:
    example: Example
    tables: Sequence[tuple[Wording, Sequence[Finding]]]
    # Whether the sheets were drawn with the example's own settings.
    as_published: bool

    @property
    def findings(self) -> list[Finding]:
        return [finding for _, findings in self.tables for finding in findings]

    @property
    def printed_count(self) -> int:
        return sum(finding.printed is not None for finding in self.findings)

    @property
    def discrepancies(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.is_discrepancy]


def audit_of(example: Example, outcome: Outcome, reusable: bool = True) -> Audit:
    """`outcome` gives the settings. It is not `reusable` if it took the example as another kind or method."""
    runs: dict[tuple[str | None, str | None], Outcome] = {(None, None): outcome} if reusable else {}
    tables = []
    for comparison in example.comparisons:
        key = comparison.method, comparison.problem
        if key not in runs:
            runs[key] = _run(example, comparison, outcome)
        tables.append(
            (comparison.title, [_finding(entry, runs[key], comparison.terms) for entry in comparison.entries])
        )
    return Audit(example, tables, outcome.settings == source_of(example).settings)


def _run(example: Example, comparison: Comparison, main: Outcome) -> Outcome:
    """With the same instrument. Scales and preparations belong to the equations that they were given for."""
    problem = read_text(comparison.problem, example.name, None) if comparison.problem else source_of(example).problem
    settings = replace(main.settings, scales={}, form_sums=False, approximate_values=False)
    return adjust(problem, settings, comparison.method)


def _finding(entry: AuditEntry, outcome: Outcome, terms: Mapping[str, str]) -> Finding:
    graphical = evaluate(entry.value, Quantities(outcome, drawn=True), terms) if entry.value else math.nan
    exact = evaluate(entry.exact or entry.value or "", Quantities(outcome, drawn=False), terms)
    printed = Printed.read(entry.printed) if entry.printed else None
    return Finding(entry, printed, graphical if math.isfinite(graphical) else None, exact)


def evaluate(formula: str, functions: object, terms: Mapping[str, str]) -> float:
    """Arithmetic, in which a call goes to the method of that name, and a bare name for its formula in `terms`."""

    def value(node: ast.expr) -> Any:
        match node:
            case ast.Constant(constant):
                return constant
            case ast.Name(name) if name in terms:
                return evaluate(terms[name], functions, terms)
            case ast.UnaryOp(sign, operand) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](value(operand))
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](value(left), value(right))
            case ast.Call(ast.Name(name), arguments, []) if not name.startswith("_"):
                return getattr(functions, name)(*map(value, arguments))
        raise ValueError(f"{ast.unparse(node)} cannot stand in the formula {formula}")

    return float(value(ast.parse(formula, mode="eval").body))
