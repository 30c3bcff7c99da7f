"""The numeric check of a curve, by SciPy. It shares the formula and its derivatives with the construction."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from weigel_graphic.adjustment.estimate import Estimate
from weigel_graphic.adjustment.problems import ObservationEquations
from weigel_graphic.base.arrays import Floats

from .points import CurvePoints, floats_of, units_of

_TOLERANCE, _MOST_EVALUATIONS, _MOST_POLISHING = 1e-14, 500, 100


class Checked(NamedTuple):
    estimate: Estimate
    # From the starting values it ended elsewhere, and no lower. So it began again at the answer to be checked.
    was_restarted: bool


def check_curve(problem: ObservationEquations, answer: Estimate, digits: int) -> Checked:
    points = CurvePoints.of(problem)
    with np.errstate(all="ignore"):
        values = _minimum(points, floats_of(points.curve.start))
        least = np.sqrt(points.pvv(answer.unknowns)) * (1 - 1e-6) - 10 * points.rounding(values, points.slopes(values))
        was_restarted = not (agree(values, answer, digits) or np.sqrt(points.pvv(values)) < least)
        if was_restarted:
            values = _minimum(points, answer.unknowns)
        units, inverse = _inverse(points, values)
        return Checked(points.estimate(values, inverse.T @ inverse, 1 / units), was_restarted)


def agree(values: Floats, answer: Estimate, digits: int) -> bool:
    """To six digits at most. An unknown that is nothing but rounding may differ in all of them."""
    assert answer.stdev_apriori is not None
    effects = np.abs(answer.unknowns) / answer.stdev_apriori
    allowed = 10.0 ** -min(digits, 6) * np.abs(answer.unknowns) + 1e-10 * effects.max() * answer.stdev_apriori
    return bool(np.all(np.abs(values - answer.unknowns) <= allowed))


def _minimum(points: CurvePoints, start: Floats) -> Floats:
    from scipy.optimize import leastsq

    def misses(values: Floats) -> Floats:
        return np.nan_to_num(points.misses(values), nan=1e150).clip(-1e150, 1e150)

    values: Floats = leastsq(
        misses,
        start,
        Dfun=points.slopes,
        full_output=True,
        col_deriv=True,
        ftol=_TOLERANCE,
        xtol=_TOLERANCE,
        maxfev=_MOST_EVALUATIONS,
    )[0]
    # MINPACK stops when [pvv] shows no gain, at about half the digits. Plain steps add the rest while they shrink.
    best, least = values, np.inf
    for _ in range(_MOST_POLISHING):
        units, inverse = _inverse(points, values)
        step = -misses(values) @ inverse
        if (
            not np.linalg.norm(step) < least
            or not points.pvv(values) <= points.pvv(best) * (1 + 1e-6) + np.finfo(float).tiny
        ):
            break
        best, least, values = values, float(np.linalg.norm(step)), values + step / units
    return best


def _inverse(points: CurvePoints, values: Floats) -> tuple[Floats, Floats]:
    """The size of each derivative, and the pseudo-inverse of the derivatives in those units."""
    slopes = points.slopes(values)
    return units_of(slopes), np.asarray(np.linalg.pinv(slopes / units_of(slopes)[:, None]), dtype=float)
