"""What the residuals say about the observations: m0 with its test, and the suspects."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np

from weigel_graphic.base.arrays import Flags, Floats, Indices

from .network import Network
from .result import HARDLY_CHECKED, ObservationResult, VarianceTest

# An observation with less redundancy than this is checked by no other.
_UNCHECKED = 1e-4
# An m0 this far below the a priori one comes from rounding, as with invented data.
_ROUNDING = 1e-4
# No residual can exceed √dof times its standard deviation by its own m0. A limit above this share of that is weak.
_WEAK = 0.98
# Two observations cannot be told apart if leaving out either lowers [pvv] alike: within this many variances,
_SAME_GAIN = 4.0
# and within this share of the gain. The smaller share allows for the curvature of the equations.
_WIDEST_TIE, _NARROWEST_TIE = 0.2, 0.002
# From so many degrees of freedom on, quantiles come from the series of Cornish and Fisher, which is right to eight
# digits there. Importing SciPy's would add a tenth to the time of a large network.
_MANY = 1000


@dataclass(frozen=True)
class CorrelatedGroup:
    """Observations whose errors spread to each other's residuals, so that each is judged with all of them."""

    rows: Indices
    weights: Floats
    # The share of an error in each observation (a column) that shows in each residual (a row).
    shown: Floats

    def blunders(self, residuals: Floats) -> Floats:
        seen = np.maximum(np.diag(self.weights @ self.shown), 1e-12 * np.diag(self.weights))
        return np.asarray(-(self.weights @ residuals[self.rows]) / seen)


@dataclass(frozen=True)
class Judgement:
    """The fields are those of `NetworkResult`."""

    observations: tuple[ObservationResult, ...]
    suspect_limit: float | None = None
    test_is_weak: bool = False
    likeliest_rows: tuple[int, ...] = ()


@dataclass(frozen=True)
class Statistics:
    network: Network
    pvv: float
    dof: int

    @property
    def m0(self) -> float | None:
        return math.sqrt(max(self.pvv, 0.0) / self.dof) if self.dof > 0 else None

    @property
    def scale(self) -> float | None:
        """The m0 that turns weight coefficients into standard deviations."""
        return self.network.m0_apriori if self.network.apriori_precision else self.m0

    @property
    def scaled_by(self) -> str | None:
        if self.scale is None:
            return None
        return "apriori" if self.network.apriori_precision else "aposteriori"

    @cached_property
    def test(self) -> VarianceTest | None:
        if self.m0 is None or self.network.relative_weights:
            return None
        confidence = self.network.confidence
        lower, upper = (math.sqrt(chi_square(self.dof, (1 + side * confidence) / 2) / self.dof) for side in (-1, 1))
        return VarianceTest(self.m0 / self.network.m0_apriori, lower, upper, confidence)

    def judge(self, residuals: Floats, cofactors: Floats | None, groups: Sequence[CorrelatedGroup]) -> Judgement:
        """The cofactors are those of the residuals."""
        network = self.network
        if cofactors is None:
            pairs = zip(network.observations, residuals.tolist(), strict=True)
            return Judgement(tuple(ObservationResult(observation=each, residual=residual) for each, residual in pairs))
        redundancies = np.clip(cofactors * [network.weight(each) for each in network.observations], 0.0, 1.0)
        checked = redundancies > _UNCHECKED
        count = int(checked.sum())
        m0, limit = self._yardstick(), None
        if m0 and count:
            # The confidence holds for all observations together, unless m0 has already shown that something is wrong.
            limit = self._limit(1 if self.test is not None and self.test.too_large else count)
        # By how much [pvv] would fall without each observation.
        gains = np.where(checked, residuals**2 / np.where(checked, cofactors, 1.0), 0.0)
        likeliest = self._likeliest(gains) if limit else np.zeros_like(checked)
        suspect = gains > (m0 * limit) ** 2 if m0 and limit else np.zeros_like(checked)
        suspect |= likeliest & suspect.any()
        blunders = -residuals / np.maximum(redundancies, _UNCHECKED)
        for group in groups:
            redundancies[group.rows], blunders[group.rows] = np.diag(group.shown), group.blunders(residuals)
        deviations = np.sqrt(np.where(checked, cofactors, 1.0))
        detectable = np.full(len(residuals), np.nan)
        if m0 and limit:
            # A blunder of either sign must outweigh the residual that is there already.
            needed = self._telling(gains, count) * deviations + np.abs(residuals)
            detectable = np.where(redundancies > HARDLY_CHECKED, needed / np.maximum(redundancies, _UNCHECKED), np.nan)
        standardised = residuals / deviations / (m0 or 1.0)
        columns = residuals, standardised, redundancies, blunders, detectable, checked, suspect
        rows = zip(network.observations, *(column.tolist() for column in columns), strict=True)
        results = tuple(
            ObservationResult(
                observation=observation,
                residual=residual,
                standardised=w if limit and is_checked else None,
                redundancy=redundancy,
                blunder=blunder if is_checked else None,
                detectable=least if math.isfinite(least) else None,
                suspect=is_suspect,
            )
            for observation, residual, w, redundancy, blunder, least, is_checked, is_suspect in rows
        )
        is_weak = bool(limit and not self._by_apriori and limit > _WEAK * math.sqrt(self.dof))
        return Judgement(results, limit, is_weak, tuple(np.flatnonzero(likeliest).tolist()))

    def _likeliest(self, gains: Floats) -> Flags:
        """The observation whose loss lowers [pvv] most, and those that do so about as well."""
        most = float(gains.max())
        variance = max(self.pvv - most, 0.0) / max(self.dof - 1, 1)
        if not self.network.relative_weights:
            variance = max(variance, self.network.m0_apriori**2)
        return gains > most - max(min(_SAME_GAIN * variance, _WIDEST_TIE * most), _NARROWEST_TIE * most)

    @property
    def _by_apriori(self) -> bool:
        """With one degree of freedom, its own m0 makes every standardised residual 1."""
        return self.network.apriori_precision or (self.dof == 1 and self.test is not None)

    def _yardstick(self) -> float | None:
        """The m0 that standardises the residuals."""
        if self.m0 is None:
            return None
        if self._by_apriori:
            return self.network.m0_apriori
        return self.m0 if self.dof > 1 and self.m0 >= _ROUNDING * self.network.m0_apriori else None

    def _quantile(self, tests: int) -> float:
        """Which a good residual, over a standard deviation that owes nothing to it, stays below in so many tests."""
        level = (1 + self.network.confidence ** (1 / (1 if self.dof == 1 else tests))) / 2
        return normal(level) if self._by_apriori else student(self.dof - 1, level)

    def _limit(self, tests: int) -> float:
        t = self._quantile(tests)
        # Pope's τ: the residual under test is part of the m0 that it is divided by.
        return t if self._by_apriori else t * math.sqrt(self.dof / (self.dof - 1 + t**2))

    def _telling(self, gains: Floats, count: int) -> Floats:
        """The root of the gain at which each observation would turn suspect, while the others stay as they are."""
        m0, others = self.network.m0_apriori, np.maximum(self.pvv - gains, 0.0)
        spread = np.full(len(gains), m0) if self._by_apriori else np.sqrt(others / (self.dof - 1))
        among_all = spread * self._quantile(count)
        if self.test is None:
            return among_all
        failing = np.sqrt(np.maximum(self.dof * (self.test.upper * m0) ** 2 - others, 0.0))
        return np.minimum(among_all, np.maximum(failing, spread * self._quantile(1)))


def normal(probability: float) -> float:
    return NormalDist().inv_cdf(probability) if probability < 1 else math.inf


def chi_square(dof: int, probability: float) -> float:
    if dof < _MANY:
        from scipy.special import chdtri

        return float(chdtri(dof, 1 - probability))
    z, root = normal(probability), math.sqrt(2 * dof)
    return (
        dof
        + root * z
        + 2 * (z**2 - 1) / 3
        + (z**3 - 7 * z) / (9 * root)
        - (6 * z**4 + 14 * z**2 - 32) / (405 * dof)
        + (9 * z**5 + 256 * z**3 - 433 * z) / (4860 * dof * root)
    )


def student(dof: int, probability: float) -> float:
    if dof < _MANY:
        from scipy.special import stdtrit

        return float(stdtrit(dof, probability))
    z = normal(probability)
    return (
        z
        + (z**3 + z) / (4 * dof)
        + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * dof**2)
        + (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / (384 * dof**3)
        + (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / (92160 * dof**4)
    )
