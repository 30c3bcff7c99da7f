"""The first page of a worksheet: the observations, the equations, and the letters that the steps give them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from weigel_graphic.adjustment.fit_model import ONE, Fit, columns_in, plus, times
from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.formula_values import float_values
from weigel_graphic.adjustment.problems import ConditionEquations, ObservationEquations, fit_of
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, plotting, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.typeset import shortened, smaller
from weigel_graphic.views.pages.text import TextColumns, TextPage
from weigel_graphic.views.report.fit_report import data_table, point_count, stated_model
from weigel_graphic.views.report.remarks import scale_list
from weigel_graphic.views.report.understanding import equations_as_read

from .exercise import Exercise

_ALL_DIGITS, _TYPED_DIGITS = 20, 12
_MOST_OBSERVATIONS, _MOST_IN_LETTERS, _MOST_WARNINGS = 40, 12, 8
# Of more rows than anyone would add up, so many are shown.
_A_FEW = 5
# In millimetres on A4.
_PLOT_HEIGHT = 58.0


def figure(value: Fraction, say: Words) -> str:
    """As typed, so that misclosures can be worked out from it. Computed ones are rounded."""
    typed = say.number(value, _TYPED_DIGITS)
    return typed if typed == say.number(value, _ALL_DIGITS) else say.number(value)


def figure_rows(labels: Sequence[str], matrix: Matrix, say: Words, *beside: Exact) -> list[list[str]]:
    """Each row of the matrix after its label, and then its entry of each column `beside`."""
    dense, columns = matrix.dense(), [column.fractions() for column in beside]
    rows = ([*dense[at].fractions(), *(column[at] for column in columns)] for at in range(len(labels)))
    return [[label, *(figure(value, say) for value in row)] for label, row in zip(labels, rows, strict=True)]


@dataclass(frozen=True)
class TaskPage:
    exercise: Exercise
    columns: TextColumns

    @property
    def say(self) -> Words:
        return self.columns.binding.say

    def pages(self, subtitle: str, readings: list[Strip]) -> list[TextPage]:
        """The second column begins between two parts, if that leaves all on one page."""
        parts = [
            self._purpose() + self._observations(),
            self._in_letters(),
            self._equations(),
            readings,
            self._as_given(),
        ]
        flow, title = [row for part in parts for row in part], self.say("Worksheet")
        for count in (3, 1, 2):
            split = sum(map(len, parts[:count]))
            if len(pages := self.columns.pages(title, subtitle, flow[:split], flow[split:])) == 1:
                return pages
        return self.columns.pages(title, subtitle, [row for part in parts for row in self._kept_whole(part)])

    def _kept_whole(self, rows: list[Strip]) -> list[Strip]:
        return blocks.unbroken(rows) if blocks.height_of(rows) <= self.columns.height else rows

    def _purpose(self) -> list[Strip]:
        say, columns = self.say, self.columns
        if self.exercise.number == 1:
            purpose = say(
                "You will solve these equations by drawing. There is one sheet for each unknown. Going forwards"
                " through the sheets eliminates the unknowns one by one; going back gives each of them as a length."
            )
        else:
            purpose = say(
                "Your values so far leave small misclosures in the equations. They are laid off here, much enlarged,"
                " and give corrections to your values. The grey lines are those of the first pass, printed for you:"
                " the dashed ones are the parallels, and the pivot lines run through {pivots}.",
                pivots=", ".join(scene.letters["pivot"] for scene in self.exercise.scenes),
            )
        tools = say(
            "You need a ruler, a set square, dividers and a sharp pencil. Print on one side, at actual size:"
            " the bar at the top of each sheet must measure 100 mm."
        )
        order = say("Each sheet's steps are on the page before it. Follow their numbers.")
        warnings = map(say.again, self.exercise.problem.warnings[:_MOST_WARNINGS])
        return [
            *columns.heading(columns.binding.title),
            *columns.rows([purpose, f"{tools} {order}"]),
            *columns.rows(warnings, style.RED),
        ]

    def _observations(self) -> list[Strip]:
        say, columns, problem = self.say, self.columns, self.exercise.problem
        if fit := fit_of(problem):
            heading = say("The points")
            task = say("Find the unknowns of {model} that fit these points best.", model=stated_model(fit, say))
            numbers = [str(number + 1) for number in range(point_count(fit))]
            most = _MOST_OBSERVATIONS if len(numbers) <= _MOST_OBSERVATIONS else _A_FEW
            table = blocks.table(data_table(fit, numbers, say, most), columns.font, columns.room)
            return [
                *columns.heading(heading),
                *columns.rows([task, self._linearisation(fit)]),
                *self._plot(fit),
                *table,
            ]
        if isinstance(problem, ObservationEquations):
            heading = say("The observations")
            task = say("Each misses by a residual v. The best unknowns make the weighted sum of all v² least.")
        elif isinstance(problem, ConditionEquations):
            heading = say("The conditions")
            task = say("The best corrections meet them with the least weighted sum of squares.")
        else:
            return []
        equations = equations_as_read(problem, say, _MOST_OBSERVATIONS)
        return [*columns.heading(heading), *columns.rows([task]), *columns.rows(equations, style.BLUE)]

    def _linearisation(self, fit: Fit) -> str | None:
        say = self.say
        if fit.curve is None:
            return None
        about = zip(self.exercise.names_shown, fit.curve.about.values(), strict=True)
        return say(
            "This model is not linear, so it is linearised about {values}: each letter is the slope of the curve"
            " with respect to one unknown, and l is the curve less the observation. The sheets improve these values"
            " once. The best fit would take further linearisations.",
            values="; ".join(f"{name} = {say.number(value, _ALL_DIGITS)}" for name, value in about),
        )

    def _plot(self, fit: Fit) -> list[Strip]:
        """The points alone: the curve is the answer."""
        model, columns = fit.model, self.columns
        if len(model.predictors) != 1 or model.predictors[0] in columns_in(model.response):
            return []
        data = {title: values.floats() for title, values in fit.data.items()}
        names = model.predictors[0], formula_text(model.response, self.say)
        height = _PLOT_HEIGHT * columns.zoom

        def plot(picture: Figure) -> None:
            axes = picture.subplots()
            axes.plot(data[names[0]], float_values(model.response, data), "o", markersize=4, color=style.BLUE)
            for axis, name in zip((axes.xaxis, axes.yaxis), names, strict=True):
                axis.set_label_text(shortened(name, columns.font, 0.8 * height))
                axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
                plotting.spell_numbers(axis, self.say)

        return [plotting.plot_strip(plot, smaller(columns.font, 0.92), columns.room, height)]

    def _letters(self) -> list[str]:
        symbols = self.exercise.symbols
        return [symbols.letter(at) for at in range(self.exercise.system.size)]

    def _columns_in_letters(self) -> list[str]:
        """Each letter with its unknown. A phrase has its brackets already."""
        names = zip(self._letters(), self.exercise.symbols.unknowns, strict=True)
        return [f"{letter} {name}" if name.startswith("(") else f"{letter} ({name})" for letter, name in names]

    def _in_letters(self) -> list[Strip]:
        """The observations in the unknowns of the sheets, so that the brackets are the sums of their products."""
        say, exercise, problem = self.say, self.exercise, self.exercise.problem
        if not isinstance(problem, ObservationEquations) or problem.constraints or exercise.number > 1:
            return []
        weights, count = problem.weights, len(problem.absolute)
        if (weights.rows != weights.columns).any() or not exercise.arrangement.symmetric:
            return []
        shown, each = range(count if count <= _MOST_IN_LETTERS else _A_FEW), range(exercise.system.size)
        design = problem.design.take(shown, each)
        rest = problem.absolute[: len(shown)] + design @ exercise.before
        design = design @ exercise.substitution.to_users.take(each, exercise.arrangement.unknowns)
        rows = figure_rows([str(at + 1) for at in shown], design, say, rest, weights.values[: len(shown)])
        if len(shown) < count:
            rows.append(["…"] * len(rows[0]))
        note = say(
            "Each unknown has a letter for the number that multiplies it; l is the known rest, and p the weight."
            " Each bracket is a sum over all rows: [aa] adds up p·a·a, [al] adds up p·a·l, and so on."
        )
        table = Table("", ["", *self._columns_in_letters(), "l", "p"], rows, note)
        heading = self.columns.heading(say("The observations in Gauss's letters"))
        return heading + self.columns.rows([*self._setting_up(), table])

    def _setting_up(self) -> list[str]:
        """What a fit's letters stand for."""
        say, fit = self.say, fit_of(self.exercise.problem)
        if not (fit and fit.reduction and any(fit.reduction.taken_off.values())):
            return []
        terms = [fit.reduction.terms[at] for at in self.exercise.arrangement.unknowns]
        terms.append(plus(fit.reduction.level, times(-ONE, fit.reduction.observed)))
        letters = zip([*self._letters(), "l"], terms, strict=True)
        text = say(
            "Round values are taken off the data, so that the sheets draw what varies: {letters}.",
            letters="; ".join(f"{letter} = {formula_text(term, say)}" for letter, term in letters),
        )
        return [text]

    def _equations(self) -> list[Strip]:
        say, exercise = self.say, self.exercise
        system, problem, symbols = exercise.system, exercise.problem, exercise.symbols
        notes = [say("In each row, the coefficients times the unknowns, plus the absolute term, make 0.")]
        if isinstance(problem, ObservationEquations | ConditionEquations):
            notes.append(say("These are the normal equations of the problem."))
        if correlates := [name for name in system.names if name not in problem.unknowns]:
            notes.append(say("Correlates, which are found like unknowns: {names}.", names=", ".join(correlates)))
        labels = self._letters() if symbols.symmetric else [str(at + 1) for at in range(system.size)]
        terms, titles = [exercise.layout.absolute], [say("l (absolute term)")]
        if exercise.number > 1:
            terms, titles = [*terms, exercise.absolute], [*titles, say("ω (your misclosure)")]
        matrix = exercise.terms.coefficients(exercise.arrangement.matrix)
        rows = figure_rows(labels, matrix, say, *map(exercise.terms.absolute, terms))
        drawn = Table(
            say("The equations"), ["", *self._columns_in_letters(), *titles], rows, " ".join(notes + self._changes())
        )
        return self.columns.rows([drawn, self._marks()])

    def _as_given(self) -> list[Strip]:
        say, exercise, system = self.say, self.exercise, self.exercise.system
        if not (self._changes() or exercise.mixed):
            return []
        rows = figure_rows([str(at + 1) for at in range(system.size)], system.matrix, say, system.absolute)
        header = ["", *exercise.names_shown, say("absolute term")]
        note = say("You do not draw these. They are for working out your misclosures at the end.")
        return self.columns.rows([Table(say("The equations before they were set up"), header, rows, note)])

    def _marks(self) -> str:
        say, exercise = self.say, self.exercise
        if exercise.number > 1:
            meaning = say("ω₁ is the misclosure on the first sheet, ω₂ that on the second, and so on.")
        elif exercise.arrangement.symmetric:
            meaning = say("[ab] is the coefficient in row a and column b; [al] is the absolute term of row a.")
        else:
            meaning = say("b₁ is the coefficient in column b of row 1; l₁ is the absolute term of row 1.")
        if exercise.is_rescaled:
            return say(
                "{meaning} These numbers are printed on the sheets as marks. Like the axes of a chart, each has a"
                " scale of its own, which is given with the sheet's steps.",
                meaning=meaning,
            )
        return say(
            "{meaning} These numbers are printed on the sheets as marks. The scales, in cm per unit, are {scales}:"
            " k for the coefficients, o for OA, and the last for the last column.",
            meaning=meaning,
            scales=scale_list(exercise.scales, say),
        )

    def _changes(self) -> list[str]:
        """How the equations that are drawn differ from those that were given."""
        say, arrangement, notes = self.say, self.exercise.arrangement, []
        each = list(range(arrangement.size))
        if arrangement.stiffened:
            notes.append(say("The constraints were added to the normal equations, so that every pivot can be drawn."))
        if arrangement.unknowns.tolist() != each or arrangement.equations.tolist() != each:
            order = ", ".join(str(row + 1) for row in arrangement.equations)
            notes.append(say("The sheets take the equations in the order {order}.", order=order))
        return notes
