"""The equations that a person is given to draw, and how they are put on the sheets."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from weigel_graphic.adjustment.estimate import Estimate
from weigel_graphic.adjustment.graphical import GraphicalSolver
from weigel_graphic.adjustment.normal_equations import form_system
from weigel_graphic.adjustment.problems import ConditionEquations, Problem
from weigel_graphic.adjustment.rank import require_regular
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Matrix
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.method.drafting import Drafter, Rules
from weigel_graphic.method.system import System
from weigel_graphic.study.subject import in_totals, system_of

if TYPE_CHECKING:
    from weigel_graphic.survey.network import Network

# The work grows with the cube: eight unknowns are nearly 300 steps.
MOST_UNKNOWNS = 8
# A pencil needs pivots that are more alike than true lines do.
_PIVOT_RATIO = 12


def linear_problem(source: Problem | Network, method: str | None) -> Problem:
    """Of a network, the linear equations that `weigel solve` draws."""
    if isinstance(source, Problem):
        if method is not None:
            raise InputError("--method is for survey networks, and these are equations")
        return in_totals(source)
    from weigel_graphic.survey.adjust import adjust_network

    solver = GraphicalSolver()

    def solve(problem: Problem, *, final: bool = True) -> Estimate:
        # A method by conditions also solves for the coordinates, but the worksheet does not draw that.
        if final or isinstance(problem, ConditionEquations) or (method or source.method) == "indirect":
            _require_few(form_system(problem))
        return solver(problem, final=final)

    result = adjust_network(source, solve, method)
    assert solver.last
    return replace(solver.last.problem, title=result.title, warnings=(*result.warnings, *result.remarks))


def system_to_draw(problem: Problem) -> System:
    system = system_of(problem)
    _require_few(system)
    require_regular(problem, system)
    if not system.misclosures(system.start).numerators.any():
        if system.start.numerators.any():
            raise InputError("there is nothing to draw: the round values that the sheets count from are the answer")
        raise InputError("there is nothing to draw: every absolute term is 0, and so is every unknown")
    return system


def _require_few(system: System) -> None:
    if system.size > MOST_UNKNOWNS:
        counted = "unknowns and correlates" if system.border or system.of_conditions else "unknowns"
        raise InputError(
            f"{system.size} {counted} are too many to draw by hand: a worksheet takes up to {MOST_UNKNOWNS}."
            " For more, use weigel solve"
        )


class _HandDrafter(Drafter):
    def shortest(self, longest: float) -> float:
        return longest / _PIVOT_RATIO


def arrange(system: System, rules: Rules) -> Arrangement:
    usual = _HandDrafter(Instrument(), system, rules).first_draft().arrangement
    return _with_own_correlates(usual) if usual.stiffened else usual


def _with_own_correlates(stiffened: Arrangement) -> Arrangement:
    """The same coefficients by adding equations only, so that each sheet still gives one unknown by one factor."""
    right = Matrix.from_entries(stiffened.right.shape, stiffened.unknowns, np.arange(stiffened.size), stiffened.factors)
    return replace(stiffened, left=stiffened.left + stiffened.left + -right.T, right=right)
