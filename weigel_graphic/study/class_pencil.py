"""By how much a class's pencils slip, from the errors of its readings, and whether they scatter as the model's do.

A drawing's errors have the covariance σ²·(what one millimetre of slip causes) + (what rounding the readings adds).
σ is the likeliest value, and its interval holds those that the likelihood ratio does not reject.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Flags, Floats
from weigel_graphic.base.words import notice
from weigel_graphic.survey.statistics import chi_square

CONFIDENCE = 0.95
FEWEST_DRAWINGS = 5
# In millimetres.
_PENCILS = np.append(0.0, np.geomspace(0.005, 2.0, 600))
# One careful drawing in 1,000 is taken for a blunder.
_KEPT_SHARE = 0.999
# The likelihood takes it as certain which drawings are blunders. It is not, so the interval is widened.
_WIDENING = 1.2
# Each of the three tests finds fault with one in 100 classes that follow the model.
_DOUBT = 0.99


class Drawing(NamedTuple):
    """In millimetres, sheet by sheet."""

    errors: Floats
    by_slips: Floats
    by_rounding: Floats


class ClassPencil(NamedTuple):
    """In millimetres."""

    error: float
    interval: tuple[float, float]
    is_blunder: Flags
    # The ways in which the scatter is unlike the model's.
    doubts: list[str]


def class_pencil(drawings: Sequence[Drawing]) -> ClassPencil | None:
    """None if too few drawings are left once the blunders are out, or if no pencil explains them."""
    if len(drawings) < FEWEST_DRAWINGS:
        return None
    errors, by_slips, by_rounding = (np.array(each) for each in zip(*drawings, strict=True))
    size = errors.shape[1]
    # These have the axes (pencil, drawing, …).
    roots = np.linalg.cholesky(_PENCILS[:, None, None, None] ** 2 * by_slips + by_rounding)
    standard = np.linalg.solve(roots, np.clip(errors, -1e6, 1e6)[None, :, :, None])[..., 0]
    misfits = np.sum(standard**2, axis=-1)
    deviances = misfits + 2 * np.log(np.diagonal(roots, axis1=-2, axis2=-1)).sum(axis=-1)

    # The median hardly feels the blunders, so it says which they are. Then the others are heard in full.
    best = int(np.argmin(np.abs(np.median(misfits, axis=1) - chi_square(size, 0.5))))
    for _ in range(10):
        kept = misfits[best] <= chi_square(size, _KEPT_SHARE)
        deviance = deviances[:, kept].sum(axis=1)
        best = int(deviance.argmin())
    plausible = _PENCILS[deviance <= deviance[best] + _WIDENING * chi_square(1, CONFIDENCE)]
    if kept.sum() < FEWEST_DRAWINGS or plausible[-1] == _PENCILS[-1]:
        return None
    interval = float(plausible[0]), float(plausible[-1])
    return ClassPencil(float(_PENCILS[best]), interval, ~kept, _doubts(standard[best, kept], len(drawings)))


def _doubts(standard: Floats, handed_in: int) -> list[str]:
    """By the model, the errors of each drawing in standard deviations are independent and normal about 0."""
    from scipy.stats import chi2, kstest

    count, size = standard.shape
    doubts: list[str] = []
    mean = standard.mean(axis=0)
    if count * mean @ mean > chi_square(size, _DOUBT):
        doubts.append(notice("The errors lean to one side, as when the sheets are not printed at actual size."))
    if size > 1 and count > 2 * size:
        # Mauchly's test.
        spreads = np.maximum(np.linalg.eigvalsh(standard.T @ standard / count), 1e-12)
        unevenness = -(count - (2 * size**2 + size + 2) / (6 * size)) * np.log(spreads / spreads.mean()).sum()
        if unevenness > chi_square(size * (size + 1) // 2 - 1, _DOUBT):
            doubts.append(notice("The errors are shared among the readings in another way than the model's."))
    if kstest(np.sum(standard**2, axis=1), chi2(size).cdf).pvalue < 1 - _DOUBT:
        doubts.append(notice("The sizes of the errors do not fit one pencil for all."))
    if count < 0.7 * handed_in:
        doubts.append(notice("So many drawings lie far out that they may be rough hands rather than blunders."))
    return doubts
