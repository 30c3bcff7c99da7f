"""The moments without a sheet: the problem, the arithmetic between two passes, and the result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from weigel_graphic.adjustment.problems import ConditionEquations, NormalEquations, ObservationEquations, Problem
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Item
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.story.scene import Scene
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.report import remarks, results
from weigel_graphic.views.report.contents import main_results
from weigel_graphic.views.report.problem_tables import equation_lines

from .phrase import ink

_MOST_ROWS = 12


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


class ProblemCards:
    """The cards that depend on the kind of problem, here for equations. Fits and networks have their own."""

    def __init__(self, document: Document) -> None:
        self.say, self.outcome, self.graphical = document.say, document.outcome, document.graphical

    def opening(self, notes: Sequence[str]) -> Card:
        say, problem = self.say, self.graphical.problem
        equations = equation_lines(problem, say, 6 if self.graphical.system.size <= 6 else 3)
        poster = Poster(say("Solve these with ruler and dividers."), equations)
        return Card(
            remarks.headline(self.outcome, say), _problem_sentence(problem, say), equations, (), notes, poster=poster
        )

    def squares(self, card: Card) -> Card:
        """The lesson's card on squares, with an example."""
        return card._replace(equations=["v = +3, −3:   3² + (−3)² = 18", "v = +1, −1:   1² + (−1)² = 2"])

    def preparation(self) -> list[Card]:
        """How the unknowns of the sheets come from the user's."""
        return []

    def after_first_pass(self) -> list[Card]:
        return []

    def closing(self, omissions: Sequence[str]) -> list[Card]:
        say, values = self.say, zip(self.graphical.system.names, self.outcome.values.fractions(), strict=True)
        lines = [f"{name} = {say.number(value, 5)}" for name, value in values]
        return [self.result(omissions)._replace(poster=Poster(say("The answer, read off the sheets."), lines))]

    def result(self, omissions: Sequence[str]) -> Card:
        say, outcome = self.say, self.outcome
        parts = main_results(outcome, say, _MOST_ROWS)
        result, notes = ink(say("graphical result"), style.GREEN), list(omissions)
        if outcome.curve:
            sentence = say(
                "The last linearisation gives the {result}, and a numeric fit stands beside it as the check.",
                result=result,
            )
        else:
            sentence = say(
                "The readings of all passes add up to the {result}, and a numeric solution stands beside it as the"
                " check.",
                result=result,
            )
            parts.append(results.passes_table(outcome, say, 0))
            notes.insert(0, remarks.ending(outcome, say))
        notes += [part for part in parts if isinstance(part, str)]
        notes += [say("Drawn with {instrument}.", instrument=remarks.instrument_of(outcome.settings, say))]
        return Card(say("The result"), sentence, (), [part for part in parts if isinstance(part, Table)], notes)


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


def misclosures(document: Document, scene: Scene) -> Card:
    """Before the later pass that the scene belongs to."""
    say, stage, symbols, number = document.say, scene.stage, scene.symbols, scene.stage.number
    before, coming = document.graphical.construction.unknowns.passes[number - 2 : number]
    so_far, values = scene.terms.unknowns(before.total[:, 0, 0]).floats(), document.story.elimination(stage).absolute
    if symbols.origins:
        so_far = so_far + [float(origin) for origin in symbols.origins]
    rows = [
        [
            symbols.sheet(sheet),
            f"{symbols.meanings[sheet]} = {say.number(so_far[sheet], 12)}",
            f"{symbols.absolute(stage, sheet)} = {say.number(value, 4)}",
            say.fixed(value * float(scene.terms.rows[sheet] * coming.scale.first * MM_PER_CM), 1),
        ]
        for sheet, value in enumerate(values[:_MOST_ROWS].tolist())
    ]
    header = [say("sheet"), say("read so far"), say("misclosure"), say("to lay off, mm")]
    table = Table("", header, rows, results.left_out(len(values), _MOST_ROWS, say), text_columns=(0, 1, 2))
    sentence = say(
        "Put the {readings} into the equations by arithmetic: the misclosures, much enlarged, are the absolute terms"
        " of the next pass.",
        readings=ink(say("readings"), style.GREEN),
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
