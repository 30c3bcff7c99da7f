"""What error propagation expects of each pass, to set beside what the draughtsmen gained."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from weigel_graphic.adjustment.numeric import eliminate_exactly
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Matrix
from weigel_graphic.method.scales import MM_PER_CM

from .crowd import Crowd
from .master import Master

# On each sheet a length meets the ruler, the set square, and the dividers twice.
_SLIPS_PER_SHEET = 4
# Radians for each millimetre of slip: two centres 24 mm apart, and a ruler through two crossings 32 mm apart.
_COMPASS_TURN = math.sqrt(2 / 24**2 + 2 / 32**2)
_LARGEST_EXACT_INVERSE = 40
_TRUSTED_CONDITION = 1e12


class Gain(NamedTuple):
    """Decimal digits gained in one pass. None where an error is zero, infinite or past predicting."""

    observed: float | None
    predicted: float | None


def condition_number(matrix: Matrix) -> float:
    """In the 2-norm. Floating point cannot find one near its own limit, so then the inverse is taken exactly."""
    table = matrix.floats()
    condition = float(np.linalg.cond(table / np.abs(table).max()))
    if condition < _TRUSTED_CONDITION or len(table) > _LARGEST_EXACT_INVERSE:
        return condition
    inverse = eliminate_exactly(matrix, Matrix.identity(len(table)).dense()).floats()
    return float(np.linalg.norm(table, 2) * np.linalg.norm(inverse, 2))


def gains(master: Master, crowd: Crowd) -> list[Gain]:
    """Both gains count from the median error that the pass really started with."""
    before = [master.subject.largest, *crowd.medians]
    return [
        Gain(_digits(start, observed), _digits(start, predicted))
        for start, observed, predicted in zip(before, crowd.medians, _predicted_errors(master, crowd), strict=False)
    ]


def _predicted_errors(master: Master, crowd: Crowd) -> Floats:
    """To first order: slips in the coefficients and absolute terms act through the inverse, the reading directly."""
    arrangement, sheets = master.draft.arrangement, master.draft.sheets
    instrument, k, o = sheets.instrument, float(sheets.k), float(sheets.o)
    # Of a sparse problem, only the sheets that reach a mark add to its error.
    passed = 1 + 2 * len(sheets.plan.rows) / sheets.plan.size
    # A perpendicular and a parallel by compass each turn a little, with OA for a lever.
    turned = 2 * (_COMPASS_TURN * o * MM_PER_CM) ** 2 if master.settings.tools == "euclid" else 0.0
    slip = instrument.error * math.sqrt((_SLIPS_PER_SHEET + turned) * passed) / MM_PER_CM
    reading = math.hypot(slip, float(instrument.reading or 0) / math.sqrt(12) / MM_PER_CM)
    if not condition_number(arrangement.matrix) < _TRUSTED_CONDITION:
        return np.full(len(crowd.errors), np.nan)
    right = arrangement.right.floats()[: len(master.subject.names)]
    inverse = np.linalg.inv(arrangement.matrix.floats() * k)
    through_inverse, direct = (np.hypot.reduce(np.abs(table), axis=1).max() for table in (right @ inverse, right))
    laid = slip * through_inverse * np.hypot(crowd.readings, k / crowd.scales)
    predicted = np.hypot(laid, reading * direct * k / (o * crowd.scales))
    # Whoever has finished or failed stays so, and what he goes on to draw means nothing.
    before = crowd.errors[:-1, : predicted.shape[1]]
    predicted[1:] = np.where((before == 0) | np.isinf(before), before, predicted[1:])
    return np.asarray(np.median(predicted, axis=1))


def _digits(before: float, after: float) -> float | None:
    return math.log10(before) - math.log10(after) if 0 < before < math.inf and 0 < after < math.inf else None
