"""What an adjustment gives, whichever way its equations were solved."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices

from .problems import ObservationEquations, Problem


class Cofactors(Protocol):
    def __call__(self, rows: Indices, columns: Indices) -> Floats:
        """The weight coefficients at these pairs of unknowns.

        A large problem has them only for unknowns that share an observation.
        """


@dataclass(frozen=True)
class FunctionValue:
    value: float
    cofactor: float | None


@dataclass(frozen=True)
class Estimate:
    unknowns: Floats
    # One for each observation equation, or for each correction of condition equations.
    residuals: Floats | None
    correlates: Floats | None
    pvv: float | None
    dof: int | None
    cofactors: Cofactors | None
    functions: Mapping[str, FunctionValue]

    @property
    def m0(self) -> float | None:
        """The mean error of unit weight. It is undefined without redundancy."""
        return math.sqrt(self.pvv / self.dof) if self.dof and self.pvv is not None and self.pvv >= 0 else None

    @property
    def stdev_apriori(self) -> Floats | None:
        """As the weights alone give them, with m₀ = 1."""
        each = np.arange(len(self.unknowns))
        return None if self.cofactors is None else np.sqrt(np.maximum(self.cofactors(each, each), 0.0))

    @property
    def stdev(self) -> Floats | None:
        return None if self.m0 is None or (roots := self.stdev_apriori) is None else self.m0 * roots


class AuxiliaryEquations(ObservationEquations):
    """Equations that feed a result, but are not the ones that are reported and drawn."""


class Solver(Protocol):
    def __call__(self, problem: Problem, *, final: bool = True) -> Estimate:
        """Adjust a problem, or raise `SingularError` with the names of what it leaves open.

        Steps of an iteration say `final=False`: they get about six digits of the largest unknown
        and no weight coefficients. `AuxiliaryEquations` say so too, but get twelve digits and their weight
        coefficients. The last final call is the one that is reported and drawn.
        """
