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


@dataclass(frozen=True)
class Outcome:
    settings: Settings
    graphical: Graphical
    numeric: Estimate
    # The numeric solution of the equations, unrounded, correlates included.
    numeric_values: Exact
    network: NetworkResult | None = None
    numeric_network: NetworkResult | None = None

    @property
    def title(self) -> str:
        return self.network.title if self.network else self.graphical.problem.title

    @property
    def kind(self) -> str:
        return "network" if self.network else self.graphical.problem.kind

    @property
    def unknowns(self) -> tuple[str, ...]:
        """The names of the answer. `graphical` has those of the sheets, which for a curve are corrections."""
        return self.graphical.problem.unknowns

    @property
    def estimate(self) -> Estimate:
        """The answer by construction, which `numeric` checks."""
        return self.graphical.estimate

    @property
    def values(self) -> Exact:
        """The same unrounded, correlates included, which `numeric_values` checks."""
        return self.graphical.construction.solved.values

    @cached_property
    def solution_of_drawn(self) -> Exact:
        """A network's numeric check makes its own linearisation, which differs slightly from the one drawn."""
        if self.network is None:
            return self.numeric_values
        return solve_system(self.graphical.problem, self.graphical.system, final=False).values
