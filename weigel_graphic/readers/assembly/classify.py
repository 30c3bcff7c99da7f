"""Decides which kind of problem raw equations are, and builds it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from weigel_graphic.adjustment.problems import (
    ConditionEquations,
    LinearSystem,
    NormalEquations,
    ObservationEquations,
    Problem,
)
from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.words import abridged, notice
from weigel_graphic.readers.text.messages import counted, located, quoted

from .kinds import TRIANGLE_ADVICE, agreed_kind
from .names import Names, identity
from .raw_equations import RawEquations
from .references import constraints_of, function_of, in_listed_order, listed_columns, weights_of, with_constrained_names
from .symmetry import (
    best_pairing,
    describe_asymmetry,
    is_nearly_symmetric,
    mirrored,
    paired,
    triangle_order,
    without_rounding_errors,
)

_RESIDUAL = re.compile(r"[vV]_?[0-9]*")


def build_problem(raw: RawEquations, asked: str | None) -> Problem:
    """`asked` is one of KINDS, or None to let the raw equations and their shape decide."""
    kind = agreed_kind(raw.kind, asked) or _implied_kind(raw)
    is_stated = asked or raw.kind or raw.constraints or raw.weights or kind == "normal"
    raw.understanding = raw.understanding._replace(kind_from_shape=not is_stated)
    _reject_misplaced(raw, kind)
    if kind == "observations":
        return _observations(raw, was_asked=asked is not None)
    if kind == "conditions":
        return _conditions(raw, was_guessed=asked is None and raw.kind is None)
    return _square(in_listed_order(raw), kind)


def _implied_kind(raw: RawEquations) -> str | None:
    """None for a square system, which its symmetry decides."""
    equations, names = raw.matrix.shape
    if raw.constraints or raw.weights_are_by_row or equations > names:
        return "observations"
    if equations < names:
        return "conditions"
    if raw.weights is not None:
        return "observations"
    return "normal" if raw.ll is not None or raw.dof is not None else None


def _shape(raw: RawEquations) -> str:
    return f"{counted(len(raw.absolute), 'equation')} in {counted(len(raw.names), 'name')} ({listing(raw.names)})"


def _reject_misplaced(raw: RawEquations, kind: str | None) -> None:
    if (raw.ll is not None or raw.dof is not None) and kind not in ("normal", "upper-triangle"):
        raise InputError(f"ll and dof belong to normal equations, but the kind here is '{kind}'; leave them out")
    if raw.weights is not None and kind not in ("observations", "conditions"):
        raise InputError(
            f"weights belong to observations or conditions, but the kind here is '{kind}'; leave them out",
            line=raw.weights.line,
        )
    if raw.weights_are_by_row and kind == "conditions":
        raise InputError("a column of weights does not fit conditions; weight their corrections in a problem file")
    if raw.constraints and kind != "observations":
        raise InputError(
            f"constraints belong to observation equations, but the kind here is '{kind}'",
            line=raw.constraints[0].line,
        )


def _square(raw: RawEquations, kind: str | None) -> Problem:
    if len(raw.absolute) != len(raw.names):
        raise InputError(f"the kind '{kind}' needs as many equations as unknowns, but this is {_shape(raw)}")
    if kind == "upper-triangle":
        return _normal(mirrored(raw))
    if kind != "linear":
        raw = without_rounding_errors(raw, known_to_be_normal=kind == "normal")
        pairing = best_pairing(raw, known_to_be_normal=kind == "normal")
        if pairing.is_symmetric:
            return _normal(paired(raw, pairing))
        is_triangle = triangle_order(raw.matrix) is not None
        if kind == "normal":
            advice = TRIANGLE_ADVICE if is_triangle else "correct that, or solve it as the kind 'linear'"
            raise InputError(
                f"normal equations are symmetric, but {describe_asymmetry(raw, pairing)}; {advice}",
                line=raw.line(pairing.unequal[0, 1]),
            )
        if is_triangle:
            raw.warnings.append(
                notice(
                    "the system is triangular and was taken as a plain linear system; {advice}", advice=TRIANGLE_ADVICE
                )
            )
        if is_nearly_symmetric(pairing) and not (is_triangle and len(raw.names) == 2):
            raw.warnings.append(
                notice(
                    "the equations are nearly symmetric, as after a typing slip: {pairs}; "
                    "they were taken as a plain linear system",
                    pairs=describe_asymmetry(raw, pairing),
                )
            )
    return LinearSystem(unknowns=raw.names, matrix=raw.matrix, **_shared(raw, raw.names))


def _normal(raw: RawEquations) -> NormalEquations:
    shared = _shared(raw, raw.names)
    return NormalEquations(unknowns=raw.names, matrix=raw.matrix, ll=raw.ll, dof=raw.dof, **shared)


def _observations(raw: RawEquations, was_asked: bool) -> ObservationEquations:
    raw = in_listed_order(with_constrained_names(_without_residuals(raw)))
    count = len(raw.absolute)
    if was_asked and count + len(raw.constraints) < len(raw.names):
        raise InputError(
            f"the kind 'observations' needs at least as many equations as unknowns, but this is {_shape(raw)}"
        )
    repeated = [quoted(label) for label, uses in Counter(raw.labels or ()).items() if uses > 1]
    if repeated:
        raw.warnings.append(notice("the name of an observation is repeated: {names}", names=abridged(repeated)))
    return ObservationEquations(
        unknowns=raw.names,
        design=raw.matrix,
        weights=Matrix.diagonal(Exact.of(weights_of(raw, count, raw.labels or (), "observation"))),
        names=raw.labels,
        constraints=constraints_of(raw),
        **_shared(raw, raw.names),
    )


def _residual_entries(raw: RawEquations) -> list[int]:
    """Where each equation has ±1 times a v of its own, as in `v1 = 2x + y - 3`. Empty unless all do."""
    matrix = raw.matrix
    is_private = np.bincount(matrix.columns, minlength=len(raw.names)) == 1
    is_residual = is_private & [_RESIDUAL.fullmatch(identity(name)) is not None for name in raw.names]
    entries = np.flatnonzero(is_residual[matrix.columns] & (np.abs(matrix.entry_floats) == 1))
    has_others = any(not _RESIDUAL.fullmatch(identity(name)) for name in raw.names)
    return entries.tolist() if has_others and matrix.rows[entries].tolist() == list(range(matrix.shape[0])) else []


def _without_residuals(raw: RawEquations) -> RawEquations:
    entries = _residual_entries(raw)
    if not entries:
        return raw
    residuals = raw.matrix.columns[entries]
    kept = np.setdiff1d(np.arange(len(raw.names)), residuals)
    signs = -Exact.from_floats(raw.matrix.entry_floats[entries])
    return replace(
        raw,
        names=tuple(raw.names[column] for column in kept),
        matrix=Matrix.diagonal(signs) @ raw.matrix.take(range(len(entries)), kept),
        absolute=raw.absolute * signs,
        labels=raw.labels or tuple(raw.names[column] for column in residuals),
    )


def _conditions(raw: RawEquations, was_guessed: bool) -> ConditionEquations:
    count = len(raw.absolute)
    if count > len(raw.names):
        raise InputError(f"conditions cannot outnumber their names without being dependent, and this is {_shape(raw)}")
    unknown_columns = listed_columns(raw)
    correction_columns = np.setdiff1d(np.arange(len(raw.names)), unknown_columns)
    if not len(correction_columns):
        raise InputError("'unknowns' lists every name; leave out the corrections", line=raw.unknowns_line)
    if was_guessed and count > len(raw.names) - count and _residual_entries(raw):
        raw.warnings.append(
            notice(
                "every name was taken as a correction; "
                "if each v is the residual of its equation, use --kind observations"
            )
        )
    corrections = tuple(raw.names[column] for column in correction_columns)
    unknowns = tuple(raw.names[column] for column in unknown_columns)
    weights = weights_of(raw, len(corrections), corrections, "correction")
    return ConditionEquations(
        unknowns=unknowns,
        corrections=corrections,
        conditions=raw.matrix.take(range(count), correction_columns),
        design=raw.matrix.take(range(count), unknown_columns) if unknowns else None,
        reciprocal_weights=Matrix.diagonal(Exact.of([1 / Fraction(weight) for weight in weights])),
        **_shared(raw, corrections + unknowns),
    )


def _shared(raw: RawEquations, variables: Sequence[str]) -> dict[str, Any]:
    """The fields that every kind of problem has."""
    names, functions = Names(variables), {}
    for name, statement in raw.functions.items():
        with located(line=statement.line, subject=f"function {quoted(name)}"):
            functions[name] = function_of(statement, names)
    return {
        "absolute": raw.absolute,
        "title": raw.title,
        "functions": functions,
        "warnings": tuple(raw.warnings),
        "understanding": raw.understanding,
    }
