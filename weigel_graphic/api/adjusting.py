"""Hands a problem or a network to both solvers."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from weigel_graphic.adjustment.graphical import GraphicalSolver, solve_graphically
from weigel_graphic.adjustment.numeric import NumericSolver
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import ObservationEquations, Problem, fit_of
from weigel_graphic.base.errors import InputError, WeigelError
from weigel_graphic.base.exact import Exact
from weigel_graphic.method.settings import Settings

if TYPE_CHECKING:
    from weigel_graphic.survey.network import Network


def adjust(source: Problem | Network, settings: Settings, method: str | None = None) -> Outcome:
    by_construction, by_numbers = GraphicalSolver(settings), NumericSolver()
    network = numeric_network = None
    if isinstance(source, Problem):
        if method is not None:
            raise InputError("a method says how a survey network is adjusted, and these are equations")
        if isinstance(source, ObservationEquations) and source.fit and source.fit.curve:
            return _fit_curve(source, settings)
        source = _suiting_given_scales(source, settings)
        by_construction(source)
        by_numbers(source)
    else:
        from weigel_graphic.survey.adjust import adjust_network

        network = adjust_network(source, by_construction, method)
        numeric_network = adjust_network(source, by_numbers, method)
    assert by_construction.last and by_numbers.last
    estimate, solved = by_numbers.last
    return Outcome(settings, by_construction.last, estimate, solved.values, network, numeric_network)


def _suiting_given_scales(problem: Problem, settings: Settings) -> Problem:
    """Scales may have been chosen for a fit as version 0.2 set it up. That way is taken if it needs less paper."""
    fit = fit_of(problem)
    if not (fit and fit.reduction and {"k", "l"} & {*settings.scales}) or fit.reduction.is_pinned or settings.arrange:
        return problem
    from weigel_graphic.adjustment.fit_reduction import as_formerly
    from weigel_graphic.views.pages.constructions import Constructions
    from weigel_graphic.views.pages.options import PageOptions

    def paper_width(candidate: Problem) -> float:
        try:
            return Constructions(solve_graphically(candidate, settings), settings, PageOptions()).paper().width
        except WeigelError:
            return math.inf

    if (width := paper_width(problem)) == settings.papers[0].width:
        return problem
    return former if paper_width(former := as_formerly(problem)) < width else problem


def _fit_curve(problem: ObservationEquations, settings: Settings) -> Outcome:
    from weigel_graphic.adjustment.curves.check import check_curve
    from weigel_graphic.adjustment.curves.settling import settle_curve

    curve = settle_curve(problem, settings)
    numeric, was_restarted = check_curve(problem, curve.estimate, curve.digits)
    values = Exact.from_floats(numeric.unknowns)
    return Outcome(settings, curve.graphical, numeric, values, curve=curve, check_was_restarted=was_restarted)
