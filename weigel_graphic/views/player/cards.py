"""The moments without a sheet: the problem, the arithmetic between two passes, and the result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from weigel_graphic.adjustment.formula_text import model_text
from weigel_graphic.adjustment.problems import (
    ConditionEquations,
    NormalEquations,
    ObservationEquations,
    Problem,
    fit_of,
)
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words, abridged
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Item
from weigel_graphic.geometry.step import Stage
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.survey.result import NetworkResult
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.report import contents as summary
from weigel_graphic.views.report import remarks as sentences
from weigel_graphic.views.report import results
from weigel_graphic.views.report.fit_report import fitted_equation
from weigel_graphic.views.report.problem_tables import equation_lines

from .phrase import ink
from .plan_picture import plan_picture
from .scatter import Scatter

_MOST_ROWS, _MOST_POINTS = 12, 3


class Poster(NamedTuple):
    """A card as the animation shows it: a few words, and its picture or else a few lines."""

    sentence: str
    lines: Sequence[str] = ()


class Card(NamedTuple):
    title: str
    sentence: str
    equations: Sequence[str] = ()
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()
    paragraphs: Sequence[str] = ()
    # Within `illustrations.AREA`.
    picture: Sequence[Item] = ()
    poster: Poster | None = None


def opening(document: Document, omissions: Sequence[str]) -> Card:
    say, outcome, problem = document.say, document.outcome, document.graphical.problem
    title, notes = sentences.headline(outcome, say), [*sentences.warnings(outcome, say), *omissions]
    if outcome.network:
        sentence = say("More was measured than the new points need, and the measurements do not quite agree.")
        picture, key = plan_picture(outcome.network, say, adjusted=False)
        aim = say("Least squares finds the places that fit all the measurements best.")
        poster = Poster(say("Where do the new points lie?"))
        return Card(say("The network"), sentence, (), (), [title, *notes], [key, aim], picture, poster)
    if fit := fit_of(problem):
        scatter = Scatter(document.graphical, fit, say)
        sentence = say("Measured points seldom lie exactly on a curve: least squares finds the one that fits best.")
        aim = say("Wanted: the numbers {unknowns} in the model below.", unknowns=abridged(problem.unknowns))
        picture, poster = scatter.picture(), Poster(say("Which curve fits the points best?"))
        if scatter.is_line:
            poster = Poster(say("Which line fits the points best?"))
        notes = [*scatter.remarks, *notes]
        return Card(say("The points"), sentence, [model_text(fit.model, say)], (), notes, [aim], picture, poster)
    equations = equation_lines(problem, say, 6 if document.graphical.system.size <= 6 else 3)
    poster = Poster(say("Solve these with ruler and dividers."), equations)
    return Card(title, _problem_sentence(problem, say), equations, (), notes, poster=poster)


def _problem_sentence(problem: Problem, say: Words) -> str:
    if isinstance(problem, ObservationEquations):
        return say(
            "Each measurement gives an equation, which misses by some amount v: least squares finds the unknowns that"
            " fit them all best."
        )
    if isinstance(problem, ConditionEquations):
        return say(
            "The measurements need corrections to meet these conditions: least squares finds the smallest that do."
        )
    if isinstance(problem, NormalEquations):
        return say(
            "These are the normal equations of a problem in least squares: first see where they come from, then solve"
            " them with ruler and dividers."
        )
    return say("These equations are to be solved with ruler and dividers, by a method made for least squares.")


def misclosures(document: Document, stage: Stage, values: Floats) -> Card:
    """Before a later pass."""
    say, construction, number = document.say, document.graphical.construction, stage.number
    symbols, passes = construction.symbols, construction.unknowns.passes
    so_far, scale = passes[number - 2].total[:, 0, 0].floats(), passes[number - 1].scale.first
    rows = [
        [
            symbols.sheet(sheet),
            f"{symbols.unknowns[sheet]} = {say.number(so_far[sheet], 12)}",
            f"{symbols.absolute(stage, sheet)} = {say.number(value, 4)}",
            say.fixed(value * float(scale * MM_PER_CM), 1),
        ]
        for sheet, value in enumerate(values[:_MOST_ROWS].tolist())
    ]
    header = [say("sheet"), say("read so far"), say("misclosure"), say("to lay off, mm")]
    table = Table("", header, rows, results.left_out(len(values), _MOST_ROWS, say), text_columns=(0, 1, 2))
    sentence = say(
        "Put the {readings} into the equations by arithmetic: the misclosures, enlarged to {scale} cm per unit, are"
        " the absolute terms of the next pass.",
        readings=ink(say("readings"), style.GREEN),
        scale=say.number(scale),
    )
    reason = say("A drawing gives about three digits. By what each equation still misses is called its misclosure.")
    return Card(say("The misclosures after pass {number}", number=number - 1), sentence, (), [table], (), [reason])


def weight_equations(document: Document) -> Card:
    """Those of the last sheets, in the order in which they are solved."""
    say, symbols = document.say, document.graphical.construction.symbols
    size = len(symbols.unknowns)
    last = range(max(size - 3, 0), size)

    def equation(sheet: int, column: int) -> str:
        terms = [symbols.coefficient(sheet, at, sheet) + "·" + symbols.weight(at, column) for at in range(sheet, size)]
        return " + ".join(terms) + (" − 1 = 0" if sheet == column else " = 0")

    equations = [equation(sheet, column) for sheet in last[::-1] for column in last[::-1] if column >= sheet]
    if size > len(last):
        equations.append("…")
    sentence = say(
        "The {weights} satisfy the same reduced equations with −1 or 0 as the absolute term, so the finished sheets"
        " give them by substituting back.",
        weights=ink(say("weight coefficients"), style.GREEN),
    )
    reason = say(
        "How sure is each unknown? Its standard deviation is that of one measurement times the root of its weight"
        " coefficient, such as {weight}.",
        weight=symbols.weight(0, 0),
    )
    return Card(say("The weight equations"), sentence, equations, paragraphs=[reason])


def closing(document: Document, omissions: Sequence[str]) -> list[Card]:
    """The figures, and then the picture of them if there is one."""
    say, outcome, graphical = document.say, document.outcome, document.graphical
    parts = [*summary.main_results(outcome, say, _MOST_ROWS), results.passes_table(outcome, say, 0)]
    sentence = say(
        "The readings of all passes add up to the {result}, and a numeric solution stands beside it as the check.",
        result=ink(say("graphical result"), style.GREEN),
    )
    notes = [sentences.ending(outcome, say), *omissions, *(part for part in parts if isinstance(part, str))]
    notes += [say("Drawn with {instrument}.", instrument=sentences.instrument_of(outcome.settings, say))]
    figures = Card(say("The result"), sentence, (), [part for part in parts if isinstance(part, Table)], notes)
    if outcome.network:
        return [figures, _adjusted_points(outcome.network, say)]
    if fit := fit_of(graphical.problem):
        return [figures, _fitted_curve(Scatter(graphical, fit, say), fitted_equation(fit, outcome, say))]
    values = zip(graphical.system.names, graphical.construction.solved.values.fractions(), strict=True)
    lines = [f"{name} = {say.number(value, 5)}" for name, value in values]
    return [figures._replace(poster=Poster(say("The answer, read off the sheets."), lines))]


def _fitted_curve(scatter: Scatter, equation: str) -> Card:
    say = scatter.say
    sentence = say("No other values of the unknowns make the sum of the squares smaller: that is least squares.")
    comparison = say(
        "The squares now add up to {least}. For the level line they came to {level}.",
        least=say.number(scatter.graphical.estimate.pvv, 4),
        level=say.number(scatter.level_squares, 4),
    )
    title = say("The fitted line") if scatter.is_line else say("The fitted curve")
    poster = Poster(say("The best fit has the least squares."))
    if scatter.is_line:
        # Far from zero, a line is a small difference of large terms.
        values, digits = scatter.graphical.estimate.unknowns.tolist(), 6 if scatter.fit.reduction else 3
        poster = Poster(say("The best fit: {equation}", equation=model_text(scatter.fit.model, say, values, digits)))
    return Card(title, sentence, [equation], (), scatter.remarks, [comparison], scatter.with_fit(), poster)


def _adjusted_points(network: NetworkResult, say: Words) -> Card:
    picture, key = plan_picture(network, say, adjusted=True)
    points = [point for point in network.points.values() if point.status.is_unknown]
    lines = []
    for point in points[:_MOST_POINTS]:
        known = {axis: value for axis in "xyz" if (value := getattr(point, axis)) is not None}
        lines += [f"{axis}({point.id}) = {say.fixed(value, 4)}" for axis, value in known.items()]
    title = say("The adjusted point") if len(points) == 1 else say("The adjusted points")
    sentence = say("No other places make the sum of the squared corrections smaller: that is least squares.")
    notes = [say("Coordinates are in metres."), results.left_out(len(points), _MOST_POINTS, say)]
    poster = Poster(say("The best fit has the least squares."))
    return Card(title, sentence, lines, (), notes, [key], picture, poster)
