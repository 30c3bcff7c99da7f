"""What a newcomer needs before the first line is drawn: least squares, the brackets, the scales and the triangle."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.adjustment.problems import ConditionEquations, LinearSystem, ObservationEquations, Problem, fit_of
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words, with_ellipsis
from weigel_graphic.drawing import style
from weigel_graphic.geometry.step import ABSOLUTE, SheetSet, Stage, Task
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.story.moves import Action
from weigel_graphic.story.own_terms import OwnTerms
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.signs_and_scales import sign_rule, unit_lengths
from weigel_graphic.views.report.fit_products import Products
from weigel_graphic.views.report.problem_tables import expression
from weigel_graphic.views.report.remarks import remarks

from . import illustrations
from .cards import Card, Poster, ProblemCards
from .illustrations import DIVIDED, MULTIPLIED, PIVOT
from .phrase import ink, unbroken

# Up to this many unknowns, the equations are written out.
_LARGEST_IN_FULL = 4
# Of more observations than the first number, only so many are listed as the second.
_MOST_ROWS, _FEW_ROWS = 7, 4
_MADE_UP = np.array([[1.0, 1, -2], [1, 2, -3], [1, 3, -5]])


def lesson_cards(document: Document, own: ProblemCards) -> list[Card]:
    lesson, preparation = _Lesson(document, document.say, document.graphical.problem), own.preparation()
    drawing = [lesson.elimination(preparation), lesson.scales(), lesson.dividing(), lesson.multiplying()]
    if isinstance(lesson.problem, LinearSystem):
        return drawing
    brackets = _brackets(document.graphical, document.say)
    return [own.squares(lesson.squares()), *preparation, brackets, lesson.normal_equations(), *drawing]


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
        return Card(title, sentence, paragraphs=paragraphs)

    def normal_equations(self) -> Card:
        say, symbols, title = self.say, self.document.graphical.construction.symbols, self.say("The normal equations")
        first, count = symbols.meanings[0], len(symbols.unknowns)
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

    def elimination(self, earlier: Sequence[Card]) -> Card:
        say, construction = self.say, self.document.graphical.construction
        symbols, size = construction.symbols, construction.arrangement.size
        shown = range(size if size <= _LARGEST_IN_FULL else 2)
        given = self.document.story.elimination(Stage(SheetSet.MAIN, Task.PASS)).given
        rows = [([given(row, column) for column in range(size)], given(row, ABSOLUTE)) for row in shown]
        numbers = [f"{expression(symbols.unknowns, *row, say)} = 0" for row in rows]
        terms = [f"{symbols.coefficient(0, at)}·{symbols.unknowns[at]}" for at in shown]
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
                unknown=symbols.meanings[0],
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
        lines, said = [pattern, *numbers, *more], {text for card in earlier for text in card.paragraphs}
        notes = [remark for remark in remarks(self.document.outcome, say) if remark not in said]
        poster = Poster(say("That gives the normal equations."), numbers) if fit_of(self.problem) else None
        return Card(say("The equations on the sheets"), sentence, lines, (), notes, paragraphs, (), poster)

    def scales(self) -> Card:
        say, scene = self.say, next(self.document.elimination.pass_pages(1)).scene()
        measures = [
            scene.measure(scene.landmarks["pivot"]),
            scene.measures(Action.LAY_OFF)[-1],
            *scene.measures(Action.READ),
        ]
        own_scales = say("Each kind of number has its own scale, as each axis of a chart has. On the first sheet:")
        paragraphs = [f"{own_scales} {unit_lengths(measures, say)}", unbroken(sign_rule(say))]
        sentence = say("A number becomes a mark on the base line, and a scale says what length stands for 1.")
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


def _brackets(graphical: Graphical, say: Words) -> Card:
    """What [ab] means, with the problem's own observations where it has any."""
    problem, lines = graphical.problem, []
    sentence = say("Gauss's brackets are sums: [ab] means\u00a0a times b, added up over all the measurements.")
    meaning = say(
        "In each measurement's equation,\u00a0a is the number in front of the first unknown, b that in front of the"
        " second, and l the number that stands alone."
    )
    if isinstance(problem, ObservationEquations) and np.array_equal(problem.weights.rows, problem.weights.columns):
        table = _table("", _columns(graphical, problem), problem.weights.entry_floats, say)
        if fit := fit_of(problem):
            products = Products(graphical, fit, say)
            *terms, absolute = products.meanings()
            lines = [products.observation_equation(), *terms[:2], absolute]
    elif isinstance(problem, ConditionEquations):
        meaning = say(
            "Each correction has a number\u00a0a in front of it in the first condition, and b in the second. With"
            " weights, each product is divided by the weight p."
        )
        table = _table(say("A made-up example"), {"a": _MADE_UP[:, 0], "b": _MADE_UP[:, 1]}, np.ones(3), say)
    else:
        table = _table(say("A made-up example"), dict(zip("abl", _MADE_UP.T, strict=True)), np.ones(3), say)
    return Card(say("What [ab] means"), sentence, lines, [table], (), [meaning])


def _columns(graphical: Graphical, problem: ObservationEquations) -> dict[str, Floats]:
    """In the order of the sheets and reduced, so that the sums are what is laid off."""
    drawn, count = graphical.construction.arrangement, len(problem.unknowns)
    if drawn.changes or not drawn.symmetric or np.any(drawn.unknowns[:2] >= count):
        arrangement = Arrangement.of(graphical.system)
    else:
        arrangement = OwnTerms.of(drawn).unscaled(drawn)
    terms = problem.design @ arrangement.right.take(np.arange(count), np.arange(min(count, 2)))
    absolute = problem.absolute + problem.design @ graphical.system.start[:count]
    return dict(zip("ab", terms.floats().T, strict=False)) | {"l": absolute.floats()}


def _table(title: str, columns: dict[str, Floats], weights: Floats, say: Words) -> Table:
    factor, given = "", columns
    if np.any(weights != 1):
        factor, given = "p·", {"p": weights} | columns
    products = {f"{factor}a·{letter}": weights * columns["a"] * values for letter, values in columns.items()}
    numbers = np.column_stack([*given.values(), *products.values()])
    shown = len(numbers) if len(numbers) <= _MOST_ROWS else _FEW_ROWS
    rows = [[str(at), *(say.number(value, 5) for value in row)] for at, row in enumerate(numbers[:shown].tolist(), 1)]
    if shown < len(numbers):
        rows.append(["…"] * len(rows[0]))
    sums = [
        f"[a{letter}] = {say.number(float(each.sum()), 6)}"
        for letter, each in zip(columns, products.values(), strict=True)
    ]
    rows.append([say("sum"), *[""] * len(given), *sums])
    return Table(title, ["", *given, *products], rows, stressed=[len(rows) - 1])
