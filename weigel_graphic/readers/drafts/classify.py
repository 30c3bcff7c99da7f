"""Decides which kind of problem a draft is, and builds it."""

from collections import Counter
from collections.abc import Sequence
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

from .draft import ProblemDraft
from .kinds import TRIANGLE_ADVICE, agreed_kind
from .names import Names
from .references import constraints_of, function_of, in_listed_order, listed_columns, weights_of, with_constrained_names
from .residuals import residual_entries, without_residuals
from .symmetry import (
    best_pairing,
    describe_asymmetry,
    is_nearly_symmetric,
    mirrored,
    paired,
    triangle_order,
    without_rounding_errors,
)


def build_problem(draft: ProblemDraft, asked: str | None) -> Problem:
    """`asked` is one of KINDS, or None to let the draft and its shape decide."""
    kind = agreed_kind(draft.kind, asked) or _implied_kind(draft)
    is_stated = asked or draft.kind or draft.constraints or draft.weights or kind == "normal"
    draft.understanding = draft.understanding._replace(kind_from_shape=not is_stated)
    _reject_misplaced(draft, kind)
    if kind == "observations":
        return _observations(draft, was_asked=asked is not None)
    if kind == "conditions":
        return _conditions(draft, was_guessed=asked is None and draft.kind is None)
    return _square(in_listed_order(draft), kind)


def _implied_kind(draft: ProblemDraft) -> str | None:
    """None for a square system, which its symmetry decides."""
    equations, names = draft.matrix.shape
    if draft.constraints or draft.weights_are_by_row or equations > names:
        return "observations"
    if equations < names:
        return "conditions"
    if draft.weights is not None:
        return "observations"
    return "normal" if draft.ll is not None or draft.dof is not None else None


def _shape(draft: ProblemDraft) -> str:
    return f"{counted(len(draft.absolute), 'equation')} in {counted(len(draft.names), 'name')} ({listing(draft.names)})"


def _reject_misplaced(draft: ProblemDraft, kind: str | None) -> None:
    if (draft.ll is not None or draft.dof is not None) and kind not in ("normal", "upper-triangle"):
        raise InputError(f"ll and dof belong to normal equations, but the kind here is '{kind}'; leave them out")
    if draft.weights is not None and kind not in ("observations", "conditions"):
        raise InputError(
            f"weights belong to observations or conditions, but the kind here is '{kind}'; leave them out",
            line=draft.weights.line,
        )
    if draft.weights_are_by_row and kind == "conditions":
        raise InputError("a column of weights does not fit conditions; weight their corrections in a problem file")
    if draft.constraints and kind != "observations":
        raise InputError(
            f"constraints belong to observation equations, but the kind here is '{kind}'",
            line=draft.constraints[0].line,
        )


def _square(draft: ProblemDraft, kind: str | None) -> Problem:
    if len(draft.absolute) != len(draft.names):
        raise InputError(f"the kind '{kind}' needs as many equations as unknowns, but this is {_shape(draft)}")
    if kind == "upper-triangle":
        return _normal(mirrored(draft))
    if kind != "linear":
        draft = without_rounding_errors(draft)
        pairing = best_pairing(draft, known_to_be_normal=kind == "normal")
        if pairing.is_symmetric:
            return _normal(paired(draft, pairing))
        is_triangle = triangle_order(draft.matrix) is not None
        if kind == "normal":
            advice = TRIANGLE_ADVICE if is_triangle else "correct that, or solve it as the kind 'linear'"
            raise InputError(
                f"normal equations are symmetric, but {describe_asymmetry(draft, pairing)}; {advice}",
                line=draft.line(pairing.unequal[0, 1]),
            )
        if is_triangle:
            draft.warnings.append(
                notice(
                    "the system is triangular and was taken as a plain linear system; {advice}", advice=TRIANGLE_ADVICE
                )
            )
        if is_nearly_symmetric(pairing) and not (is_triangle and len(draft.names) == 2):
            draft.warnings.append(
                notice(
                    "the equations are nearly symmetric, as after a typing slip: {pairs}; "
                    "they were taken as a plain linear system",
                    pairs=describe_asymmetry(draft, pairing),
                )
            )
    return LinearSystem(unknowns=draft.names, matrix=draft.matrix, **_shared(draft, draft.names))


def _normal(draft: ProblemDraft) -> NormalEquations:
    shared = _shared(draft, draft.names)
    return NormalEquations(unknowns=draft.names, matrix=draft.matrix, ll=draft.ll, dof=draft.dof, **shared)


def _observations(draft: ProblemDraft, was_asked: bool) -> ObservationEquations:
    draft = in_listed_order(with_constrained_names(without_residuals(draft)))
    count = len(draft.absolute)
    if was_asked and count + len(draft.constraints) < len(draft.names):
        raise InputError(
            f"the kind 'observations' needs at least as many equations as unknowns, but this is {_shape(draft)}"
        )
    repeated = [quoted(label) for label, uses in Counter(draft.labels or ()).items() if uses > 1]
    if repeated:
        draft.warnings.append(notice("the name of an observation is repeated: {names}", names=abridged(repeated)))
    return ObservationEquations(
        unknowns=draft.names,
        design=draft.matrix,
        weights=Matrix.diagonal(Exact.of(weights_of(draft, count, draft.labels or (), "observation"))),
        names=draft.labels,
        constraints=constraints_of(draft),
        **_shared(draft, draft.names),
    )


def _conditions(draft: ProblemDraft, was_guessed: bool) -> ConditionEquations:
    count = len(draft.absolute)
    if count > len(draft.names):
        raise InputError(
            f"conditions cannot outnumber their names without being dependent, and this is {_shape(draft)}"
        )
    unknown_columns = listed_columns(draft)
    correction_columns = np.setdiff1d(np.arange(len(draft.names)), unknown_columns)
    if not len(correction_columns):
        raise InputError("'unknowns' lists every name; leave out the corrections", line=draft.unknowns_line)
    if was_guessed and count > len(draft.names) - count and residual_entries(draft):
        draft.warnings.append(
            notice(
                "every name was taken as a correction; "
                "if each v is the residual of its equation, use --kind observations"
            )
        )
    corrections = tuple(draft.names[column] for column in correction_columns)
    unknowns = tuple(draft.names[column] for column in unknown_columns)
    weights = weights_of(draft, len(corrections), corrections, "correction")
    return ConditionEquations(
        unknowns=unknowns,
        corrections=corrections,
        conditions=draft.matrix.take(range(count), correction_columns),
        design=draft.matrix.take(range(count), unknown_columns) if unknowns else None,
        reciprocal_weights=Matrix.diagonal(Exact.of([1 / Fraction(weight) for weight in weights])),
        **_shared(draft, corrections + unknowns),
    )


def _shared(draft: ProblemDraft, variables: Sequence[str]) -> dict[str, Any]:
    """The fields that every kind of problem has."""
    names, functions = Names(variables), {}
    for name, statement in draft.functions.items():
        with located(line=statement.line, subject=f"function {quoted(name)}"):
            functions[name] = function_of(statement, names)
    return {
        "absolute": draft.absolute,
        "title": draft.title,
        "functions": functions,
        "warnings": tuple(draft.warnings),
        "understanding": draft.understanding,
    }
