"""What a formula of the audit can ask of an outcome. Rows, columns and passes count from 1; angles are seconds."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from weigel_graphic.adjustment.estimate import Estimate
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import ConditionEquations
from weigel_graphic.views.report.results import residual_names

if TYPE_CHECKING:
    from weigel_graphic.survey.result import NetworkResult, ObservationResult

_SECONDS_PER_DEGREE = 3600


def _known(value: float | Fraction | None) -> float:
    return math.nan if value is None else float(value)


@dataclass(frozen=True)
class Quantities:
    """From the construction if `drawn`, and otherwise from the numeric check. What a run lacks is NaN."""

    outcome: Outcome
    drawn: bool

    @property
    def _estimate(self) -> Estimate:
        return self.outcome.estimate if self.drawn else self.outcome.numeric

    @property
    def _network(self) -> NetworkResult:
        network = self.outcome.network if self.drawn else self.outcome.numeric_network
        assert network
        return network

    def _place(self, unknown: str) -> int:
        return self.outcome.unknowns.index(unknown)

    def _observation(self, label: str) -> ObservationResult:
        return {each.label: each for each in self._network.observations}[label]

    def abs(self, value: float) -> float:
        return math.fabs(value)

    def sin(self, seconds: float) -> float:
        return math.sin(math.radians(seconds / _SECONDS_PER_DEGREE))

    # The results.

    def unknown(self, name: str) -> float:
        return float(self._estimate.unknowns[self._place(name)])

    def stdev(self, name: str) -> float:
        stdev = self._estimate.stdev
        return math.nan if stdev is None else float(stdev[self._place(name)])

    def cofactor(self, one: str, other: str) -> float:
        cofactors = self._estimate.cofactors
        assert cofactors
        return float(cofactors(np.array([self._place(one)]), np.array([self._place(other)]))[0])

    def residual(self, name: str) -> float:
        if self.outcome.network:
            return self._observation(name).residual
        assert self._estimate.residuals is not None
        return float(self._estimate.residuals[list(residual_names(self.outcome)).index(name)])

    def pvv(self) -> float:
        return _known((self._network if self.outcome.network else self._estimate).pvv)

    def m0(self) -> float:
        return _known((self._network if self.outcome.network else self._estimate).m0)

    def function(self, name: str) -> float:
        return self._estimate.functions[name].value

    def function_cofactor(self, name: str) -> float:
        return _known(self._estimate.functions[name].cofactor)

    # What only the sheets have.

    def reading(self, number: int, name: str) -> float:
        history = self.outcome.graphical.history
        return float(history[number - 1][0].floats()[self._place(name)]) if number <= len(history) else math.nan

    def misclosure(self, number: int, row: int) -> float:
        history = self.outcome.graphical.history
        return float(history[number - 1][2].floats()[row - 1]) if number <= len(history) else math.nan

    def first_cofactor(self, one: str, other: str) -> float:
        """A weight coefficient as first read, before any correction."""
        construction = self.outcome.graphical.construction
        assert construction.weights
        arrangement, read = construction.arrangement, construction.weights.passes[0].total[:, :, 0].floats()
        table = arrangement.right.floats() @ read @ arrangement.left.floats()
        return float(table[self._place(one), self._place(other)])

    def pvv_on_sheets(self) -> float:
        return _known(self.outcome.graphical.construction.pvv)

    def function_cofactor_on_sheets(self, name: str) -> float:
        return _known(self.outcome.graphical.functions_by_reduction[name])

    # The equations as they were set up.

    def normal(self, row: int, column: int) -> float:
        return float(self.outcome.graphical.system.matrix.floats()[row - 1, column - 1])

    def absolute(self, row: int) -> float:
        return float(self.outcome.graphical.system.absolute.floats()[row - 1])

    def misclosure_at(self, row: int, *unknowns: float) -> float:
        terms = (self.normal(row, column) * value for column, value in enumerate(unknowns, 1))
        return math.fsum([*terms, self.absolute(row)])

    def condition(self, row: int, column: int) -> float:
        problem = self.outcome.graphical.problem
        assert isinstance(problem, ConditionEquations)
        return float(problem.conditions.floats()[row - 1, column - 1])

    # Networks.

    def figure(self, label: str) -> float:
        found = {each.label: each for each in self._network.figures}[label]
        return found.value * (_SECONDS_PER_DEGREE if found.unit == "°" else 1)

    def point(self, name: str, field: str) -> float:
        """`field` is one of x, y, z, sx, sy, sz, start_x, start_y and mean_error."""
        return _known(getattr(self._network.points[name], field))

    def distance(self, one: str, other: str, dx: float = 0.0, dy: float = 0.0) -> float:
        """Between starting coordinates, with the second point moved by dx and dy."""
        along_x, along_y = (self.point(other, field) - self.point(one, field) for field in ("start_x", "start_y"))
        return math.hypot(along_x + dx, along_y + dy)

    def observed_angle(self, label: str) -> float:
        return math.degrees(self._observation(label).value) * _SECONDS_PER_DEGREE
