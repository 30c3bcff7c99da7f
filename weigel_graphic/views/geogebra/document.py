"""One GeoGebra file: what is given, the sheets side by side, and the answers read from them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from weigel_graphic.adjustment.fit_names import subscripted
from weigel_graphic.adjustment.graphical import make_rules
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import ObservationEquations, fit_of
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.step import ABSOLUTE, Step
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.method.drafting import Drafter
from weigel_graphic.method.procedure import unknown_passes
from weigel_graphic.story.live_sheets import LARGEST_LIVE, LiveSheets
from weigel_graphic.story.moves import Action

from .archive import Definition, archive, linear, numeral, quoted, sheets_view, text_at
from .givens import Givens, fitted_curve, free_equations, free_points
from .sheets import LivingSheets, label_of

MOST_POINTS = 1000


def geogebra_file(outcome: Outcome, say: Words) -> bytes:
    graphical, fit = outcome.graphical, fit_of(outcome.graphical.problem)
    if (size := graphical.system.size) > LARGEST_LIVE:
        raise InputError(f"a GeoGebra file holds up to {LARGEST_LIVE} unknowns, and these sheets have {size}")
    givens, (arrangement, live) = _givens(outcome), _first_pass(outcome, say)
    left, right = (arrangement.left @ givens.to_own.T).floats(), (givens.to_own @ arrangement.right).floats()

    def laid_value(step: Step) -> str:
        if step.column == ABSOLUTE:
            return linear(zip(left[step.row], (row[-1] for row in givens.table), strict=True))
        factors = np.outer(left[step.row], right[:, step.column])
        return linear((factor, givens.table[row][column]) for (row, column), factor in np.ndenumerate(factors))

    sheets = LivingSheets(live.scenes, sheets_view(givens.plot is not None), laid_value)
    definitions = [*givens.definitions, *sheets.frame(say)]
    for step in live.steps:
        definitions += sheets.definitions(step)
    definitions += _readings(sheets, arrangement)
    readings, answers = ([f"{stem}{number + 1}" for number in range(size)] for stem in ("reading", "answer"))
    definitions += _answers(outcome, arrangement, readings, answers, say)
    if fit and givens.plot:
        own = (linear(zip(row, readings, strict=True)) for row in right)
        definitions += (Definition(f"own{number}", "numeric", each) for number, each in enumerate(own, 1))
        definitions += fitted_curve(fit, answers)
    definitions[-1].ends_step = True
    return archive(outcome.title, definitions, sheets.box, givens.plot)


def _givens(outcome: Outcome) -> Givens:
    problem = outcome.graphical.problem
    if not (isinstance(problem, ObservationEquations) and problem.fit):
        return free_equations(outcome.graphical.system)
    if (count := len(problem.absolute)) > MOST_POINTS:
        raise InputError(f"a GeoGebra file holds up to {MOST_POINTS:,} points, not {count:,}; choose some with --lines")
    return free_points(problem.fit, problem.weights.entry_floats)


def _first_pass(outcome: Outcome, say: Words) -> tuple[Arrangement, LiveSheets]:
    """As on paper. But approximate values and a change of unknowns suit only the numbers that they were read from."""
    graphical, system = outcome.graphical, outcome.graphical.system
    construction = graphical.construction
    arrangement, sheets, first = construction.arrangement, construction.sheets, construction.unknowns.passes[0]
    misclosures = system.misclosures(system.start)
    with np.errstate(all="ignore"):
        if arrangement.changes or graphical.approximation:
            instrument = Instrument()
            rules = replace(make_rules(outcome.settings, instrument), scales={}, plain=True)
            draft = (drafter := Drafter(instrument, system, rules)).first_draft()
            arrangement, sheets = draft.arrangement, draft.sheets
            first = next(unknown_passes(drafter, draft, arrangement.left @ misclosures))
        symbols, absolute = arrangement.symbols(system.names, say), (arrangement.left @ misclosures).floats()
        live = LiveSheets(symbols, arrangement.matrix, absolute, sheets.k, sheets.o, first.scale.shortened_first)
    return arrangement, live


def _readings(sheets: LivingSheets, arrangement: Arrangement) -> Iterator[Definition]:
    """Each length from O in the units of its sheet, and under the sheet's heading what it comes to."""
    for scene, (x, y) in zip(sheets.scenes, sheets.corners, strict=True):
        (move,) = scene.doing(Action.READ)
        assert move.result.scale
        label, symbols = f"reading{scene.sheet + 1}", scene.symbols
        yield Definition(label, "numeric", f"y({label_of(move.result)}) / {numeral(move.result.scale)}")
        origin = symbols.origins[scene.sheet] if symbols.origins else 0
        value = linear([(arrangement.factors.fractions()[scene.sheet], label)], origin)
        words = quoted(f"{symbols.meanings[scene.sheet]} = ")
        yield text_at(f"read{scene.sheet + 1}", f"{words} + ({value})", (x, y - sheets.line), style.GREEN)


def _answers(
    outcome: Outcome, arrangement: Arrangement, readings: list[str], answers: list[str], say: Words
) -> Iterator[Definition]:
    """A curve's sheets give corrections, which are added to the values that it was linearised about."""
    system, fit = outcome.graphical.system, fit_of(outcome.graphical.problem)
    names, starts, units = list(system.names), system.start.fractions(), [Fraction(1)] * system.size
    if fit and fit.curve:
        names, starts, units = list(fit.curve.about), list(fit.curve.about.values()), list(fit.curve.units)
    shown: list[str] = []
    for label, name, start, unit, row in zip(answers, names, starts, units, arrangement.right.floats(), strict=True):
        value = linear(zip(row * float(unit), readings, strict=True), start)
        yield Definition(label, "numeric", value, name, is_listed=True)
        shown.append(quoted(f"{'     ' * bool(shown)}{subscripted(name, say) if fit else name} = ") + f" + {label}")
    if fit and fit.curve:
        shown.insert(0, quoted(say("After one linearisation:") + " "))
    yield text_at("result", " + ".join(shown), (0.0, 0.0), style.GREEN)
