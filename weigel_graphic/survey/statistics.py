"""What the residuals say about the observations: m0 with its test, and the suspects."""

import math
from dataclasses import dataclass

import numpy as np

from weigel_graphic.base.arrays import Floats

from .network import Network
from .result import ObservationResult, VarianceTest

# An observation with less redundancy than this is checked by no other.
_UNCHECKED = 1e-4
# An m0 this far below the a priori one comes from rounding, as with invented data.
_ROUNDING = 1e-4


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
        return None if self.scale is None else "apriori" if self.network.apriori_precision else "aposteriori"

    @property
    def test(self) -> VarianceTest | None:
        if self.m0 is None or self.network.relative_weights:
            return None
        from scipy.special import chdtri

        confidence = self.network.confidence
        lower, upper = (math.sqrt(chdtri(self.dof, (1 + side * confidence) / 2) / self.dof) for side in (1, -1))
        return VarianceTest(self.m0 / self.network.m0_apriori, lower, upper, confidence)

    def judge(self, residuals: Floats, cofactors: Floats | None) -> tuple[tuple[ObservationResult, ...], float | None]:
        """Each observation with its verdict, and the limit for suspects. The cofactors are those of the residuals."""
        network = self.network
        if cofactors is None:
            pairs = zip(network.observations, residuals.tolist(), strict=True)
            return tuple(ObservationResult(observation=each, residual=residual) for each, residual in pairs), None
        redundancies = np.clip(cofactors * [network.weight(each) for each in network.observations], 0.0, 1.0)
        checked = redundancies > _UNCHECKED
        m0, limit = self._yardstick(int(checked.sum()))
        results = []
        for row, observation in enumerate(network.observations):
            residual = float(residuals[row])
            standardised = residual / (m0 * math.sqrt(cofactors[row])) if m0 and checked[row] else None
            results.append(
                ObservationResult(
                    observation=observation,
                    residual=residual,
                    standardised=standardised,
                    redundancy=float(redundancies[row]),
                    suspect=standardised is not None and limit is not None and abs(standardised) > limit,
                )
            )
        return tuple(results), limit

    def _yardstick(self, count: int) -> tuple[float | None, float | None]:
        """The m0 that standardises the residuals, and the limit that good ones stay below."""
        network, test = self.network, self.test
        if self.m0 is None or not count:
            return None, None
        # With one degree of freedom, its own m0 makes every standardised residual 1.
        by_apriori = network.apriori_precision or (self.dof == 1 and test is not None)
        if not by_apriori and (self.dof == 1 or self.m0 < _ROUNDING * network.m0_apriori):
            return None, None
        from scipy.special import ndtri, stdtrit

        # The confidence holds for all observations together, unless m0 has already shown that something is wrong.
        tests = 1 if self.dof == 1 or (test is not None and test.ratio > test.upper) else count
        level = (1 + network.confidence ** (1 / tests)) / 2
        if by_apriori:
            return network.m0_apriori, float(ndtri(level))
        student = float(stdtrit(self.dof - 1, level))
        # Pope's τ: the residual under test is part of the m0 that it is divided by.
        return self.m0, student * math.sqrt(self.dof / (self.dof - 1 + student**2))
