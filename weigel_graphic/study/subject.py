"""The equations under study, and the solution that every error is measured from."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from weigel_graphic.adjustment.estimate import AuxiliaryEquations, Estimate
from weigel_graphic.adjustment.fit_names import subscripted
from weigel_graphic.adjustment.normal_equations import form_system
from weigel_graphic.adjustment.numeric import solve_numerically, solve_system
from weigel_graphic.adjustment.problems import ObservationEquations, Problem, fit_of
from weigel_graphic.adjustment.rank import require_regular
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.method.system import Substitution, System

if TYPE_CHECKING:
    from weigel_graphic.survey.network import Network

MOST_UNKNOWNS = 500
# As shares of the largest unknown. The numeric solution vouches for no finer error, and a coarser one is a failure.
RESOLUTION, RUNAWAY = 1e-32, 1e60


@dataclass(frozen=True)
class Subject:
    system: System
    solution: Exact

    @classmethod
    def of(cls, problem: Problem) -> Subject:
        system = _within_limit(problem)
        require_regular(problem, system)
        return cls(system, solve_system(problem, replace(system, rounded=False), final=False).values)

    @property
    def names(self) -> tuple[str, ...]:
        """The correlates of constraints are of interest to nobody, while those of conditions are the result."""
        system = self.system
        return system.names[: system.size - (0 if system.of_conditions else system.border)]

    @cached_property
    def largest(self) -> float:
        """The size of the largest unknown, which is the error before the first pass."""
        return float(np.abs(self.solution[: len(self.names)].floats()).max())

    def errors(self, values: Exact) -> Floats:
        """The error of the worst unknown in each column of values."""
        count, unit = len(self.names), self.largest or 1.0
        errors = np.abs((values[:count] - self.solution[:count].reshape(-1, 1)).floats()).max(axis=0)
        return np.where(errors < RESOLUTION * unit, 0.0, np.where(errors > RUNAWAY * unit, np.inf, errors))


def equations_of(source: Problem | Network, method: str | None) -> Problem:
    """Of a network, the last linearisation."""
    if isinstance(source, Problem):
        if method is not None:
            raise InputError("--method is for survey networks, and this problem is given as equations")
        return in_totals(source)
    from weigel_graphic.survey.adjust import adjust_network

    finals: list[Problem] = []

    def solve(problem: Problem, *, final: bool = True) -> Estimate:
        if not isinstance(problem, AuxiliaryEquations):
            _within_limit(problem)
        if final:
            finals.append(problem)
        return solve_numerically(problem, final=final)

    adjust_network(source, solve, method)
    return finals[-1]


def in_totals(problem: Problem) -> Problem:
    """A curve's linearisation has corrections as its unknowns. A person wants the values that they add up to."""
    fit = fit_of(problem)
    if not (isinstance(problem, ObservationEquations) and fit and fit.curve):
        return problem
    about = Exact.of(list(fit.curve.about.values()))
    design = problem.design @ Matrix.diagonal(Exact.of([1 / unit for unit in fit.curve.units]))
    return replace(problem, unknowns=tuple(fit.curve.about), design=design, absolute=problem.absolute - design @ about)


def system_of(problem: Problem) -> System:
    """The sheets of a curve count from the values about which it is linearised."""
    system, fit = form_system(problem), fit_of(problem)
    if not (fit and fit.curve):
        return system
    same, about = Matrix.identity(system.size), Exact.of(list(fit.curve.about.values()))
    substitution = Substitution(same, same, about)
    return replace(system, substitution=substitution, naming=lambda say: [subscripted(n, say) for n in system.names])


def _within_limit(problem: Problem) -> System:
    system = system_of(problem)
    if system.size > MOST_UNKNOWNS:
        raise InputError(
            f"a study takes at most {MOST_UNKNOWNS} unknowns, and this problem has {system.size};"
            " weigel solve --instrument pencil simulates one draughtsman on it"
        )
    return system
