"""Observation equations in the textbook form `v1 = 2x + y - 3`, which names each residual."""

import re
from dataclasses import replace

import numpy as np

from weigel_graphic.base.exact import Exact, Matrix

from .draft import ProblemDraft
from .names import identity

_RESIDUAL = re.compile(r"[vV]_?[0-9]*")


def residual_entries(draft: ProblemDraft) -> list[int]:
    """Where each equation has ±1 times a v of its own, as in `v1 = 2x + y - 3`. Empty unless all do."""
    matrix = draft.matrix
    is_private = np.bincount(matrix.columns, minlength=len(draft.names)) == 1
    is_residual = is_private & [_RESIDUAL.fullmatch(identity(name)) is not None for name in draft.names]
    entries = np.flatnonzero(is_residual[matrix.columns] & (np.abs(matrix.entry_floats) == 1))
    has_others = any(not _RESIDUAL.fullmatch(identity(name)) for name in draft.names)
    return entries.tolist() if has_others and matrix.rows[entries].tolist() == list(range(matrix.shape[0])) else []


def without_residuals(draft: ProblemDraft) -> ProblemDraft:
    entries = residual_entries(draft)
    if not entries:
        return draft
    residuals = draft.matrix.columns[entries]
    kept = np.setdiff1d(np.arange(len(draft.names)), residuals)
    signs = -Exact.from_floats(draft.matrix.entry_floats[entries])
    return replace(
        draft,
        names=tuple(draft.names[column] for column in kept),
        matrix=Matrix.diagonal(signs) @ draft.matrix.take(range(len(entries)), kept),
        absolute=draft.absolute * signs,
        labels=draft.labels or tuple(draft.names[column] for column in residuals),
    )
