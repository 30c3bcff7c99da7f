"""What the residuals say about the observations: m0 with its test, and the suspects."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weigel_graphic.base.arrays import Flags, Floats, Indices

from .network import Network
from .quantiles import chi_square, normal, student
from .result import ObservationResult, VarianceTest

# An observation with less redundancy than this is checked by no other.
_UNCHECKED = 1e-4
# An m0 this far below the a priori one comes from rounding, as with invented data.
_ROUNDING = 1e-4
# No residual can exceed √dof times its standard deviation by its own m0. A limit above this share of that is blind.
_BLIND = 0.98
# Two observations cannot be told apart if leaving out either lowers [pvv] alike: within this many variances,
_SAME_GAIN = 4.0
# and within this share of the gain. The smaller share allows for the curvature of the equations.
_WIDEST_TIE, _NARROWEST_TIE = 0.2, 0.002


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
    test_is_blind: bool = False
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

    @property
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
        m0, limit, is_blind = self._yardstick(int(checked.sum()))
        # By how much [pvv] would fall without each observation.
        gains = np.where(checked, residuals**2 / np.where(checked, cofactors, 1.0), 0.0)
        likeliest = self._likeliest(gains) if m0 else np.zeros_like(checked)
        suspect = gains > (m0 * limit) ** 2 if m0 and limit else np.zeros_like(checked)
        suspect |= likeliest & suspect.any()
        blunders = -residuals / np.maximum(redundancies, _UNCHECKED)
        for group in groups:
            redundancies[group.rows], blunders[group.rows] = np.diag(group.shown), group.blunders(residuals)
        results = []
        for row, observation in enumerate(network.observations):
            residual = float(residuals[row])
            results.append(
                ObservationResult(
                    observation=observation,
                    residual=residual,
                    standardised=residual / (m0 * math.sqrt(cofactors[row])) if m0 and checked[row] else None,
                    redundancy=float(redundancies[row]),
                    blunder=float(blunders[row]) if checked[row] else None,
                    suspect=bool(suspect[row]),
                )
            )
        return Judgement(tuple(results), limit, is_blind, tuple(np.flatnonzero(likeliest).tolist()))

    def _likeliest(self, gains: Floats) -> Flags:
        """The observation whose loss lowers [pvv] most, and those that do so about as well."""
        most = float(gains.max())
        variance = max(self.pvv - most, 0.0) / max(self.dof - 1, 1)
        if not self.network.relative_weights:
            variance = max(variance, self.network.m0_apriori**2)
        return gains > most - max(min(_SAME_GAIN * variance, _WIDEST_TIE * most), _NARROWEST_TIE * most)

    def _yardstick(self, count: int) -> tuple[float | None, float | None, bool]:
        """The m0 that standardises the residuals, the limit that good ones stay below, and whether it is blind."""
        network, test = self.network, self.test
        if self.m0 is None or not count:
            return None, None, False
        # With one degree of freedom, its own m0 makes every standardised residual 1.
        by_apriori = network.apriori_precision or (self.dof == 1 and test is not None)
        if not by_apriori and (self.dof == 1 or self.m0 < _ROUNDING * network.m0_apriori):
            return None, None, False
        # The confidence holds for all observations together, unless m0 has already shown that something is wrong.
        tests = 1 if self.dof == 1 or (test is not None and test.too_large) else count
        level = (1 + network.confidence ** (1 / tests)) / 2
        if by_apriori:
            return network.m0_apriori, normal(level), False
        t = student(self.dof - 1, level)
        # Pope's τ: the residual under test is part of the m0 that it is divided by.
        share = t / math.sqrt(self.dof - 1 + t**2)
        return self.m0, share * math.sqrt(self.dof), share > _BLIND
