"""Whether a careful drawing could have given a set of readings.

The errors of the readings are not independent: each sheet inherits from the next. So careful drawings fill an
ellipsoid, which may be long and thin, and readings that would each pass alone can lie far outside it.
A *misfit* is the squared distance from its centre, in standard deviations of the simulated crowd.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weigel_graphic.base.arrays import Floats

from .trial import READING_STEP

PASSING_SHARE = 0.99
# Values that were rounded so coarsely that a reading moves by more millimetres than this are simply wrong.
MOST_ROUNDING = 3.0
SWEEPS = 20
# In mm². It keeps the ellipsoid from going flat where the crowd all reads the same.
_LEAST_VARIANCE = 0.001


@dataclass(frozen=True)
class Tolerance:
    """Errors are in millimetres, sheet by sheet."""

    covariance: Floats
    # The largest misfit that passes.
    limit: float

    @classmethod
    def of(cls, errors: Floats) -> Tolerance:
        """From the errors of a crowd, with the axes (sheet, draughtsman)."""
        covariance = errors @ errors.T / errors.shape[1] + _LEAST_VARIANCE * np.identity(len(errors))
        return cls(covariance, float(np.quantile(cls(covariance, 0.0).misfits(errors), PASSING_SHARE)))

    @cached_property
    def whitening(self) -> Floats:
        """It turns the ellipsoid into a ball."""
        return np.asarray(np.linalg.inv(np.linalg.cholesky(self.covariance)), dtype=float)

    @property
    def allowances(self) -> Floats:
        """How far the ellipsoid reaches along each reading, rounded up to the step of a reading."""
        step = float(READING_STEP)
        return np.asarray(np.ceil(np.sqrt(self.limit * np.diag(self.covariance)) / step) * step)

    def misfits(self, errors: Floats) -> Floats:
        return np.asarray(np.sum((self.whitening @ errors) ** 2, axis=0))

    def admits(self, errors: Floats, rounding: Floats | None = None) -> bool:
        """Each column of `rounding` is how far, either way, the rounding of one typed number can move the readings."""
        with np.errstate(all="ignore"):
            if rounding is not None:
                errors = errors - self._by_rounding(errors, rounding)
            return bool(self.misfits(errors) <= self.limit)

    def _by_rounding(self, errors: Floats, rounding: Floats) -> Floats:
        """The part of the errors that is best blamed on rounding, found for one number after another."""
        longest = np.abs(rounding).max(axis=0)
        rounding = (rounding * MOST_ROUNDING / np.maximum(longest, MOST_ROUNDING))[:, longest > 1e-6]
        moves, rest, shares = (self.whitening @ rounding).T, self.whitening @ errors, np.zeros(rounding.shape[1])
        for _ in range(SWEEPS):
            for at, move in enumerate(moves):
                share = min(1.0, max(-1.0, shares[at] + move @ rest / (move @ move)))
                rest = rest - (share - shares[at]) * move
                shares[at] = share
        return np.asarray(rounding @ shares)
