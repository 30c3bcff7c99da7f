"""Observation equations in the textbook form `v1 = 2x + y - 3`, which names each residual."""

import re
from dataclasses import replace

import numpy as np

from weigel_graphic.base.exact import Exact, Matrix

from .names import identity
from .raw_equations import RawEquations

_RESIDUAL = re.compile(r"[vV]_?[0-9]*")


def residual_entries(raw: RawEquations) -> list[int]:
    """Where each equation has ±1 times a v of its own, as in `v1 = 2x + y - 3`. Empty unless all do."""
    matrix = raw.matrix
    is_private = np.bincount(matrix.columns, minlength=len(raw.names)) == 1
    is_residual = is_private & [_RESIDUAL.fullmatch(identity(name)) is not None for name in raw.names]
    entries = np.flatnonzero(is_residual[matrix.columns] & (np.abs(matrix.entry_floats) == 1))
    has_others = any(not _RESIDUAL.fullmatch(identity(name)) for name in raw.names)
    return entries.tolist() if has_others and matrix.rows[entries].tolist() == list(range(matrix.shape[0])) else []


def without_residuals(raw: RawEquations) -> RawEquations:
    entries = residual_entries(raw)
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
