"""What a newcomer needs before the first line is drawn: least squares, the brackets, the scales and the triangle."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from weigel_graphic.adjustment.problems import ConditionEquations, LinearSystem, ObservationEquations, Problem, fit_of
from weigel_graphic.base.words import Words, with_ellipsis
from weigel_graphic.drawing import style
from weigel_graphic.geometry.step import ABSOLUTE
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.story.moves import Action
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.signs_and_scales import sign_rule, unit_length
from weigel_graphic.views.report.problem_tables import expression
from weigel_graphic.views.report.remarks import remarks

from . import illustrations
from .brackets import brackets_card
from .cards import Card, Poster
from .illustrations import DIVIDED, MULTIPLIED, PIVOT
from .phrase import ink, unbroken
from .scatter import Scatter

# Up to this many unknowns, the equations are written out.
_LARGEST_IN_FULL = 4


def lesson_cards(document: Document) -> list[Card]:
    lesson = _Lesson(document, document.say, document.graphical.problem)
    drawing = [lesson.elimination(), lesson.scales(), lesson.dividing(), lesson.multiplying()]
    if isinstance(lesson.problem, LinearSystem):
        return drawing
    return [lesson.squares(), brackets_card(document.graphical, document.say), lesson.normal_equations(), *drawing]


@dataclass(frozen=True)
class _Lesson:
    document: Document
    say: Words
    problem: Problem

    def squares(self) -> Card:
        say, problem, title = self.say, self.problem, self.say("Why squares?")
        sentence = say(
            "The best answer is the one with the least {sum}, and that gives the method its name.",
            sum=ink(say("sum of squares"), style.RED),
        )
        paragraphs = [
            say("Whatever answer is tried, it misses each measurement by some amount v, the residual."),
            say(
                "Simply added, misses above and below would cancel. Squared, they all count, and one large miss counts"
                " more than several small ones."
            ),
        ]
        if isinstance(problem, ConditionEquations):
            paragraphs[0] = say("Many sets of corrections v would meet the conditions. Which is the smallest?")
        if isinstance(problem, ObservationEquations) and np.any(problem.weights.entry_floats != 1):
            paragraphs.append(say("A better measurement has a larger weight p, and its square counts p times."))
        if not (fit := fit_of(problem)):
            lines = ["v = +3, −3:   3² + (−3)² = 18", "v = +1, −1:   1² + (−1)² = 2"]
            return Card(title, sentence, lines, paragraphs=paragraphs)
        scatter = Scatter(self.document.graphical, fit, say)
        paragraphs.append(
            say("For this level line the red squares add up to {sum}.", sum=say.number(scatter.level_squares, 4))
        )
        poster = Poster(say("Make the squares of the misses small."))
        return Card(title, sentence, (), (), scatter.remarks, paragraphs, scatter.with_level_line(), poster)

    def normal_equations(self) -> Card:
        say, symbols, title = self.say, self.document.graphical.construction.symbols, self.say("The normal equations")
        first, count = symbols.unknowns[0], len(symbols.unknowns)
        if isinstance(self.problem, ConditionEquations):
            sentence = say("There is one normal equation for each condition, and its unknown is called a correlate.")
            paragraphs = [
                say(
                    "The sum of squares is least when each correction is made up of its own coefficients a, b, … in the"
                    " conditions, times factors k1, k2, … that all corrections share."
                ),
                say("Put that into the first condition, which misses by l, and the brackets appear."),
            ]
            lines = ["v = (a·k1 + b·k2 + …) / p", "[av] + l = 0", "[aa]·k1 + [ab]·k2 + … + l = 0"]
            return Card(title, sentence, lines, paragraphs=paragraphs)
        sentence = say("At its least, the sum of squares is level for every unknown: that gives one equation for each.")
        paragraphs = [
            say(
                "Change {unknown} by a little, d. Each v changes by a·d, and so the sum of squares by about 2d·[av].",
                unknown=first,
            ),
            say("At the bottom no change helps, so [av] = 0. Put in what v is, and the first normal equation appears."),
        ]
        if count > 1:
            paragraphs.append(say("The other unknowns give [bv] = 0 and so on."))
        # Only two terms are written out, so the third letter is never seen.
        lettered = list(zip("abc", symbols.unknowns, strict=False))
        residual = with_ellipsis([f"{letter}·{name}" for letter, name in lettered], 2)
        sums = with_ellipsis([f"[a{letter}]·{name}" for letter, name in lettered], 2)
        lines = [f"v = {' + '.join(residual)} + l", f"{' + '.join(sums)} + [al] = 0"]
        return Card(title, sentence, lines, paragraphs=paragraphs, picture=illustrations.bowl(first, say))

    def elimination(self) -> Card:
        say, construction = self.say, self.document.graphical.construction
        symbols, size = construction.symbols, construction.arrangement.size
        shown = np.arange(size if size <= _LARGEST_IN_FULL else 2)
        rows = construction.arrangement.matrix.take(shown, np.arange(size)).floats().tolist()
        absolute = construction.absolute.floats().tolist()
        numbers = [f"{expression(symbols.unknowns, row, absolute[at], say)} = 0" for at, row in enumerate(rows)]
        terms = [f"{symbols.coefficient(0, at)}·{symbols.unknowns[at]}" for at in shown.tolist()]
        more = ["…"] if size > len(shown) else []
        pattern = " + ".join([*terms, *more, symbols.coefficient(0, ABSOLUTE)]) + " = 0"
        sentence = say(
            "Weigel draws Gauss's elimination on one sheet for each unknown: similar triangles divide and multiply, and"
            " the dividers add."
        )
        paragraphs = [
            say(
                "Elimination: take a multiple of the first equation from each later one, so that {unknown} drops out."
                " Repeat until one unknown is left. Find it, and work back to the first.",
                unknown=symbols.unknowns[0],
            ),
            say(
                "The top line below names the numbers of the first equation. The one without an unknown is the"
                " absolute term."
            ),
        ]
        if size > 1:
            paragraphs[1] += " " + say(
                "{reduced} means {given} after one such reduction.",
                reduced=symbols.coefficient(1, 1, 1),
                given=symbols.coefficient(1, 1),
            )
        lines, notes = [pattern, *numbers, *more], remarks(self.document.outcome, say)
        poster = Poster(say("That gives the normal equations."), numbers) if fit_of(self.problem) else None
        return Card(say("The equations on the sheets"), sentence, lines, (), notes, paragraphs, (), poster)

    def scales(self) -> Card:
        say, scales = self.say, self.document.graphical.construction.scales
        (reading,) = next(self.document.elimination.pass_pages(1)).scene().measures(Action.READ)
        lengths = {name: say.number(scales[name] * MM_PER_CM) for name in ("k", "l", "o")}
        paragraphs = [
            say(
                "Each kind of number has its own scale. On the sheets that follow, a coefficient of 1 is {k} mm"
                " long, an absolute term of 1 is {l} mm, and the height AO is {o} mm.",
                **lengths,
            )
            + " "
            + say("From these it follows that {unit}.", unit=unit_length(reading, say)),
            unbroken(sign_rule(say)),
        ]
        sentence = say("A number becomes a mark on the base line, and a scale says how many centimetres stand for 1.")
        picture = illustrations.marks_on_a_line(say)
        return Card(say("Numbers as lengths"), sentence, paragraphs=paragraphs, picture=picture)

    def dividing(self) -> Card:
        say, ratio = self.say, self.say.number(DIVIDED / PIVOT)
        paragraphs = [
            say("To divide by {pivot}, join O to the mark {pivot}. The divisor is called the pivot.", pivot=PIVOT),
            say("From the mark {mark} go straight up to that pivot line, then level to B.", mark=DIVIDED),
            say("The small triangle has the shape of the large one, so height is to width alike in both."),
        ]
        sentence = say("One triangle divides: {ratio} is the mark divided by the pivot.", ratio=ink("BO", style.BLUE))
        lines = [f"BO / {DIVIDED} = 1 / {PIVOT}", f"BO = {DIVIDED} / {PIVOT} = {ratio}"]
        picture = illustrations.triangle(say, multiplying=False)
        return Card(say("A triangle divides"), sentence, lines, paragraphs=paragraphs, picture=picture)

    def multiplying(self) -> Card:
        say, mark = self.say, self.say.number(MULTIPLIED)
        paragraphs = [
            say("Draw a ray from O to another mark, here {mark}.", mark=mark),
            say(
                "On the base line, the ray is {mark} from OA. Level with B, it has come only the share BO of that way.",
                mark=mark,
            ),
            say("Elimination needs just this, a mark times a mark over the pivot, and the dividers to subtract it."),
        ]
        sentence = say(
            "The same figure multiplies: {product} is the mark times {ratio}.",
            product=ink("BB′", style.RED),
            ratio=ink("BO", style.BLUE),
        )
        lines = [f"BB′ = {mark} · {DIVIDED} / {PIVOT} = {say.number(MULTIPLIED * DIVIDED / PIVOT)}"]
        picture = illustrations.triangle(say, multiplying=True)
        return Card(say("The triangle multiplies"), sentence, lines, paragraphs=paragraphs, picture=picture)
