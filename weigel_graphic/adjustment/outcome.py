"""One problem, adjusted twice: by construction, and by the numeric check."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from weigel_graphic.base.exact import Exact
from weigel_graphic.method.settings import Settings

from .estimate import Estimate
from .graphical import Graphical
from .numeric import solve_system

if TYPE_CHECKING:
    from weigel_graphic.survey.result import NetworkResult

    from .curves.settling import Settled


@dataclass(frozen=True)
class Outcome:
    settings: Settings
    graphical: Graphical
    numeric: Estimate
    # The numeric solution of the equations, unrounded, correlates included.
    numeric_values: Exact
    network: NetworkResult | None = None
    numeric_network: NetworkResult | None = None
    # Of a fit that is not linear in its unknowns. `graphical` is then one of its linearisations.
    curve: Settled | None = None
    # The curve's numeric check had to begin at the graphical answer.
    check_was_restarted: bool = False

    @property
    def title(self) -> str:
        return self.network.title if self.network else self.graphical.problem.title

    @property
    def kind(self) -> str:
        return "network" if self.network else self.graphical.problem.kind

    @property
    def unknowns(self) -> tuple[str, ...]:
        """The names of the answer. `graphical` has those of the sheets, which for a curve are corrections."""
        return tuple(self.curve.values) if self.curve else self.graphical.problem.unknowns

    @property
    def estimate(self) -> Estimate:
        """The answer by construction, which `numeric` checks."""
        return self.curve.estimate if self.curve else self.graphical.estimate

    @property
    def values(self) -> Exact:
        """The same unrounded, correlates included, which `numeric_values` checks."""
        return Exact.of(list(self.curve.values.values())) if self.curve else self.graphical.construction.solved.values

    @cached_property
    def solution_of_drawn(self) -> Exact:
        """The numeric check of a network or a curve makes its own linearisations, which are not the one drawn."""
        if self.network is None and self.curve is None:
            return self.numeric_values
        return solve_system(self.graphical.problem, self.graphical.system, final=False).values
