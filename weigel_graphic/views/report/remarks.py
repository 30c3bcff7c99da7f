"""What was taken, how it was drawn, and what a user should be warned of."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import (
    ConditionEquations,
    NormalEquations,
    ObservationEquations,
    Problem,
    fit_of,
)
from weigel_graphic.base.words import Words
from weigel_graphic.method.drafting import SHORTEST_BY_HAND
from weigel_graphic.method.procedure import Construction
from weigel_graphic.method.settings import Settings
from weigel_graphic.story.own_terms import OwnTerms

from .problem_tables import shown_names


def _listed(say: Words, items: Sequence[str], most: int = 12) -> str:
    shown = _separator(say).join(items[:most])
    return shown if len(items) <= most else f"{shown} {say('… and {count} more', count=len(items) - most)}"


def _separator(say: Words) -> str:
    return "; " if say.language == "de" else ", "


def kind_of(problem: Problem, say: Words) -> str:
    count = len(problem.unknowns)
    unknowns = say("1 unknown") if count == 1 else say("{count} unknowns", count=count)
    if isinstance(problem, NormalEquations):
        return say("Normal equations with {unknowns}", unknowns=unknowns)
    if fit := fit_of(problem):
        from .fit_report import stated_model

        points = say("1 point") if len(problem.absolute) == 1 else say("{count} points", count=len(problem.absolute))
        return say("Fit of {model} to {points}", model=stated_model(fit, say), points=points)
    if isinstance(problem, ObservationEquations):
        text = say("Observation equations: {rows} for {unknowns}", rows=len(problem.absolute), unknowns=unknowns)
        if problem.constraints is None:
            return text
        return say("{equations}, and constraints: {count}", equations=text, count=len(problem.constraints.absolute))
    if isinstance(problem, ConditionEquations):
        rows = len(problem.absolute)
        text = say("Condition equations: {rows} for {count} corrections", rows=rows, count=len(problem.corrections))
        return say("{equations} and {unknowns}", equations=text, unknowns=unknowns) if count else text
    return say("A plain linear system with {unknowns}", unknowns=unknowns)


def headline(outcome: Outcome, say: Words) -> str:
    equations = kind_of(outcome.graphical.problem, say)
    if outcome.network is None:
        return equations
    from weigel_graphic.survey.phrases import method_name

    return say(
        "Network of {count} points, by the method {method}. {equations}",
        count=len(outcome.network.points),
        method=say.again(method_name(outcome.network.method)),
        equations=equations,
    )


def instrument_of(settings: Settings, say: Words) -> str:
    tools = say("compass and straightedge") if settings.tools == "euclid" else say("set square and dividers")
    reading = say.number(float(settings.reading))
    if settings.instrument == "pencil":
        error = say.number(float(settings.error))
        return say(
            "{tools}; pencil error {error} mm, seed {seed}; read to {reading} mm",
            tools=tools,
            error=error,
            seed=settings.seed,
            reading=reading,
        )
    if settings.instrument == "exact" or not settings.reading:
        return say("{tools}; true lines, readings not rounded", tools=tools)
    return say("{tools}; true lines, read to {reading} mm", tools=tools, reading=reading)


def ending(outcome: Outcome, say: Words) -> str:
    refinement = outcome.graphical.construction.unknowns
    count = len(refinement.passes)
    passes = say("1 pass") if count == 1 else say("{count} passes", count=count)
    if refinement.passes[-1].closed[0]:
        return say("After {passes} the readings close the equations exactly.", passes=passes)
    if refinement.converged:
        return say(
            "{digits} significant digits were reached in {passes}.", digits=outcome.settings.digits, passes=passes
        )
    return say("Stopped after {passes}, as asked.", passes=passes)


def remarks(outcome: Outcome, say: Words) -> list[str]:
    """The rules that had to be used to get the equations onto paper."""
    graphical, found = outcome.graphical, []
    construction, names = graphical.construction, graphical.system.names
    if (fit := fit_of(graphical.problem)) and construction.arrangement.reduced:
        from .fit_report import reduction_remark

        found.append(reduction_remark(fit, say))
    if fit and fit.curve:
        from .fit_report import curve_remarks

        found += curve_remarks(fit.curve, outcome, say)
    if outcome.network:
        found += map(say.again, outcome.network.remarks)
    if graphical.sums:
        found.append(say("The sums were formed by construction. The misclosures come from the original equations."))
    if graphical.approximation:
        rows = _listed(say, [str(row + 1) for row in graphical.approximation.rows])
        values = [
            f"{name} = {say.number(value)}"
            for name, value in zip(shown_names(names, graphical.problem, say), graphical.start.floats(), strict=True)
        ]
        found.append(
            say(
                "Approximate values, drawn from observations {rows}: {values}. The passes read corrections to them.",
                rows=rows,
                values=_listed(say, values, 6),
            )
        )
    return found + _arrangement_remarks(construction, names, say)


def _arrangement_remarks(construction: Construction, names: tuple[str, ...], say: Words) -> list[str]:
    arrangement, found = construction.arrangement, []
    if arrangement.stiffened:
        found.append(say("The constraints were added to the normal equations, so that every pivot can be drawn."))
    if not arrangement.changes:
        each, most = np.arange(len(names)), 12 if len(names) <= 12 else 3
        meanings = arrangement.symbols(names, say).meanings
        if not np.array_equal(arrangement.unknowns, each):
            found.append(say("The sheets take the unknowns in the order {list}.", list=_listed(say, meanings, most)))
        if not np.array_equal(arrangement.equations, arrangement.unknowns):
            order = _listed(say, [str(at + 1) for at in arrangement.equations], 9)
            found.append(say("Rows were exchanged: the sheets take the equations in the order {list}.", list=order))
        if not OwnTerms.of(arrangement).are_as_drawn:
            found.append(
                say(
                    "So that the marks are alike in length, each unknown has scales of its own, as each axis of a"
                    " chart has. The sheets state them."
                )
            )
    if tenths := int(construction.unknowns.passes[0].scale.tenths[0]):
        found.append(
            say("The first pass overshot the sheets, so its reduced lengths were divided by {parts}.", parts=10**tenths)
        )
    return found


def warnings(outcome: Outcome, say: Words) -> list[str]:
    graphical, settings = outcome.graphical, outcome.settings
    construction, estimate = graphical.construction, graphical.estimate
    found = [say.again(each) for each in (outcome.network or graphical.problem).warnings]
    if changes := construction.arrangement.changes:
        short = construction.change_cause == "short pivot"
        found.append(
            say(
                "{cause}, so a triangular change of unknowns was read from the sheets (rounds: {count})."
                " This is our extension, not part of Weigel's paper; --plain turns it off.",
                cause=say("A pivot was too short to draw") if short else say("The passes gained too little"),
                count=changes,
            )
        )
    if obstacles := _beyond_a_hand(construction, settings, say):
        if graphical.instrument.error:
            sentence = say("Nobody could draw these sheets by hand; the pencil is only simulated.")
        else:
            sentence = say("Nobody could draw these sheets by hand, so this is an ideal ruler's result.")
        found.append(" ".join([sentence, *obstacles]))
    if estimate.dof == 0 and outcome.network is None:
        found.append(say("There is no redundancy, so m₀ and the standard deviations are undefined."))
    if isinstance(graphical.problem, NormalEquations):
        # A school system such as x + y = 3, x - y = 1 is symmetric by chance, and nobody called it normal equations.
        is_stated = not graphical.problem.understanding.kind_from_shape
        if is_stated and construction.arrangement.symmetric and not changes and construction.sheets.pivots.min() < 0:
            found.append(say("A pivot is negative, so these cannot be the normal equations of observations alone."))
        if estimate.pvv is not None and estimate.pvv < -1e-9 * abs(float(graphical.problem.ll or 0)):
            found.append(say("[pvv] comes out negative: [ll] is too small for these equations."))
    if graphical.instrument.error:
        from .pencil_remarks import coarse_weights, extensions

        found += extensions(construction, say)
        if estimate.cofactors:
            found += coarse_weights(construction, say)
    tolerated = 10.0 ** (2 - settings.digits) if construction.unknowns.converged else 0.5
    if outcome.curve:
        from .fit_report import curve_warnings

        found += curve_warnings(outcome, say)
    elif outcome.network is None and (difference := _difference(outcome)) > tolerated:
        found.append(
            say("The numeric check differs by {share} of the largest unknown.", share=say.number(difference, 2))
        )
    return found


def _beyond_a_hand(construction: Construction, settings: Settings, say: Words) -> list[str]:
    """What is too short to draw, longer than the paper, or too fine to read."""
    pivots, found = np.abs(construction.sheets.pivots[:, 0]), []
    short, shortest = int((pivots < SHORTEST_BY_HAND).sum()), say.number(pivots.min(), 2)
    if short == 1:
        found.append(say("A pivot is only {length} mm long.", length=shortest))
    elif short:
        found.append(say("{count} pivots are under 1 mm, the shortest {length} mm.", count=short, length=shortest))
    paper = settings.papers[-1 if settings.scales else 0]
    extent = construction.sheets.extent
    reading, widest = construction.longest_reading, float(np.maximum(extent.width, extent.height).max())
    if (longest := max(reading, widest)) > paper.width:
        length = f"{say.number(longest / 1000, 3)} m" if longest >= 1000 else f"{longest:.0f} mm"
        if reading > widest:
            found.append(say("Readings are up to {length} long, on {paper}.", length=length, paper=paper.name))
        else:
            found.append(say("The lines of a sheet reach over {length}, on {paper}.", length=length, paper=paper.name))
    if construction.band and (finest := construction.band.finest_length):
        found.append(say("The weights are read to {length} mm by enlarging.", length=say.number(finest)))
    return found


def _difference(outcome: Outcome) -> float:
    numeric = outcome.numeric_values
    largest = np.abs(numeric.floats()).max()
    return float(np.abs((outcome.values - numeric).floats()).max() / (largest or 1.0))


def scale_list(scales: dict[str, Fraction], say: Words) -> str:
    symbols = {"omega": "ω", "kappa": "κ", "omega2": "ω′"}
    return _separator(say).join(f"{symbols.get(name, name)} = {say.number(scale)}" for name, scale in scales.items())
