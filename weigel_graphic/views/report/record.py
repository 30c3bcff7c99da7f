"""An outcome as JSON. Nothing outside `numeric` comes from the numeric check."""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from weigel_graphic.adjustment.estimate import Estimate
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import ConditionEquations, fit_of
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import Words
from weigel_graphic.method.regime import regime_for

from . import remarks as sentences
from .results import controls
from .understanding import input_record, list_record

if TYPE_CHECKING:
    from weigel_graphic.survey.result import NetworkResult

Record = dict[str, Any]
_PLAIN = frozenset((str, int, bool, type(None)))
_KEYS = (
    *("kind", "converged", "warnings", "unknowns", "stdev", "passes", "cofactors", "residuals", "correlates"),
    *("pvv", "dof", "m0", "functions", "scales", "points", "numeric", "r_squared", "fit"),
    *("chi_squared", "stdev_apriori"),
)


def failure_record(kind: str) -> Record:
    return dict.fromkeys(_KEYS) | {"kind": kind, "converged": False, "warnings": []}


def outcome_record(outcome: Outcome) -> Record:
    return dict(finite(raw_record(outcome)))


def raw_record(outcome: Outcome) -> Record:
    """It may still hold fractions, numpy's own types and numbers that are not finite."""
    graphical, say = outcome.graphical, Words(plain=True)
    construction, names = graphical.construction, graphical.system.names
    record: Record = dict.fromkeys(_KEYS) | _results(outcome, outcome.estimate, outcome.network, True)
    for name, cofactor in graphical.functions_by_reduction.items():
        record["functions"][name]["cofactor_by_reduction"] = cofactor
    passes = [
        {
            "reading": _named(names, reading.floats()),
            "misclosures": misclosures.floats().tolist(),
            "scale": done.scale.first,
            "reading_scale": construction.sheets.reading_scale(done.scale),
        }
        | ({"factors": done.combination.factors.floats().ravel().tolist()} if done.combination else {})
        for done, (reading, _, misclosures) in zip(construction.unknowns.passes, graphical.history, strict=True)
    ]
    record |= {
        "kind": outcome.kind,
        "converged": bool(outcome.curve or construction.unknowns.converged),
        "warnings": sentences.warnings(outcome, say),
        "passes": passes,
        "scales": construction.scales,
        "numeric": _results(outcome, outcome.numeric, outcome.numeric_network),
        "title": outcome.title,
        "notes": sentences.remarks(outcome, say),
        "pvv_on_sheets": None if construction.pvv is None else float(construction.pvv),
        "pvv_drawn_share": construction.pvv_drawn_share,
        "control": _control(outcome) or None,
        "input": list_record(outcome.network.network) if outcome.network else input_record(graphical.problem),
        "changes_of_unknowns": construction.arrangement.changes,
    }
    if fit := fit_of(graphical.problem):
        from .fit_report import fit_record

        record["fit"] = fit_record(fit, outcome)
    return record


def _control(outcome: Outcome) -> dict[str, float]:
    """By the sheets' unknowns. A rescaling that the paper's size decides must not change the keys."""
    arrangement, names = outcome.graphical.construction.arrangement, outcome.graphical.system.names
    found = {}
    for sheet, (name, read, total) in enumerate(controls(outcome)):
        factor = Fraction(1)
        if not arrangement.changes:
            name, factor = names[arrangement.unknowns[sheet]], arrangement.factors.fractions()[sheet]
        # Equations that cannot be drawn as they stand have always had their rescaled unknowns here.
        if factor != 1 and not (arrangement.rescaled_by_choice or arrangement.naming):
            name, factor = name + "*", Fraction(1)
        found[name] = float((read + total) * factor)
    return found


def _named(names: Sequence[str], values: Floats | None) -> dict[str, float] | None:
    return None if values is None or not names else dict(zip(names, values.tolist(), strict=True))


def _results(outcome: Outcome, estimate: Estimate, network: NetworkResult | None, in_full: bool = False) -> Record:
    problem, names = outcome.graphical.problem, outcome.unknowns
    count, size, fit = len(names), outcome.graphical.system.size, fit_of(problem)
    has_errors = fit is not None and fit.stdev is not None
    residuals: Any = None if estimate.residuals is None else estimate.residuals.tolist()
    if isinstance(problem, ConditionEquations):
        residuals = _named(problem.corrections, estimate.residuals)
    whole = estimate.cofactors and regime_for(size).all_weights
    record: Record = {
        "unknowns": _named(names, estimate.unknowns),
        "stdev": _named(names, estimate.stdev),
        "stdev_apriori": _named(names, estimate.stdev_apriori) if has_errors else None,
        "chi_squared": estimate.pvv if has_errors else None,
        "cofactors": estimate.cofactors(*np.indices((count, count))).tolist() if estimate.cofactors and whole else None,
        "residuals": residuals,
        "correlates": None if estimate.correlates is None else estimate.correlates.tolist(),
        "pvv": estimate.pvv,
        "dof": estimate.dof,
        "m0": estimate.m0,
        "r_squared": fit.r_squared(estimate.pvv) if fit else None,
        "functions": {
            name: {"value": each.value, "cofactor": each.cofactor} for name, each in estimate.functions.items()
        }
        or None,
        "points": None,
        "network": None,
    }
    if network is None:
        return record
    from .survey_record import network_record

    return record | network_record(network, in_full)


def finite(value: Any) -> Any:
    """With null for what JSON has no number for, and without numpy's own types."""
    if type(value) in _PLAIN or (type(value) is float and math.isfinite(value)):
        return value
    if isinstance(value, dict):
        return {key: finite(each) for key, each in value.items()}
    if isinstance(value, list):
        return [finite(each) for each in value]
    if isinstance(value, Fraction):
        return float(value) if abs(value) <= sys.float_info.max else None
    value = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value
