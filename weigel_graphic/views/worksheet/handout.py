"""The text pages of a worksheet: what is given, how to read the steps, the steps, and the tables to fill in."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from weigel_graphic.adjustment.problems import ConditionEquations, ObservationEquations, fit_of
from weigel_graphic.base.exact import Matrix
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.geometry.step import Step
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.story.moves import Action
from weigel_graphic.views.pages.signs_and_scales import sign_rule
from weigel_graphic.views.pages.text import TextColumns, TextPage
from weigel_graphic.views.report.fit_report import back_to_users, reduction_remark
from weigel_graphic.views.report.remarks import kind_of, scale_list

from . import forms
from .exercise import Exercise
from .practice_sheets import givens, places
from .primer import primer
from .recipe import Section
from .trial import READING_STEP

# Totals and factors are printed in full.
_ALL_DIGITS = 20
_TYPED_DIGITS = 12


@dataclass(frozen=True)
class Handout:
    exercise: Exercise
    sections: Sequence[Section]
    columns: TextColumns
    command: str

    @property
    def say(self) -> Words:
        return self.columns.binding.say

    def pages(self) -> list[TextPage]:
        say, columns = self.say, self.columns
        subtitle = say("pass {number}", number=self.exercise.number)
        return [
            *columns.pages(say("Worksheet"), subtitle, self._introduction(), self._givens()),
            *columns.pages(say("What to do"), subtitle, [*self._steps(), *self._readings(), *self._closing()]),
        ]

    def _introduction(self) -> list[Strip]:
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
                " the dashed ones are the level lines, and the pivot lines run through {pivots}.",
                pivots=", ".join(scene.letters["pivot"] for scene in self.exercise.scenes),
            )
        tools = say(
            "You need a ruler, a set square, dividers and a sharp pencil. Print on one side, at actual size:"
            " the bar at the top of each sheet must measure 100 mm."
        )
        conventions = [
            say(
                "Level means parallel to the base line AM. Upright means square to it, upwards or downwards."
                " Use the set square for both."
            ),
            say(
                "Rule every line long, on both sides of O and of OA, and extend it whenever it does not reach."
                " Write each new point's name beside it."
            ),
            say(
                "Take B→B′ means: open the dividers from B to B′, and note which way the arrow points. If it points"
                " right, the same way is right and the opposite way is left. If it points up, the opposite way is down."
            ),
            say("Points may fall together. A length of 0 moves nothing: the point just gets another name."),
            sign_rule(say),
        ]
        why = say(
            "Why it works, on a made-up sheet: OA counts as 1, so by similar triangles BO is [ab] divided by [aa],"
            " and B→B′ is [ab] times BO. Dividing and multiplying are all that Gauss's elimination needs."
        )
        return [
            *columns.heading(columns.binding.title),
            *columns.rows([purpose, tools]),
            *columns.heading(say("How to read the steps")),
            *(row for text in conventions for row in blocks.paragraph(text, columns.font, columns.room, "•")),
            *primer(columns.binding, columns.font, columns.room),
            *columns.rows([why], style.SOFT),
        ]

    def _givens(self) -> list[Strip]:
        say, columns, exercise = self.say, self.columns, self.exercise
        system, problem = exercise.system, exercise.problem
        notes = [say("In each row, the coefficients times the unknowns, plus the absolute term, make 0.")]
        if isinstance(problem, ObservationEquations | ConditionEquations):
            notes.append(say("These are the normal equations of the problem ({kind}).", kind=kind_of(problem, say)))
        if correlates := [name for name in system.names if name not in problem.unknowns]:
            notes.append(say("Correlates, which are found like unknowns: {names}.", names=", ".join(correlates)))
        rows = [
            [str(number), *row, self._figure(term)]
            for number, (row, term) in enumerate(
                zip(self._cells(system.matrix), system.absolute.fractions(), strict=True), 1
            )
        ]
        header = ["", *system.names, say("absolute term")]
        if exercise.number > 1:
            header.append(say("your misclosure"))
            for row, misclosure in zip(rows, exercise.misclosures(exercise.before).fractions(), strict=True):
                row.append(self._figure(misclosure))
        parts = [
            *columns.rows([Table(say("The equations"), header, rows, " ".join(notes))]),
            *columns.rows([self._reduced_equations()]),
            *columns.heading(say("The marks on the sheets")),
            *columns.rows([self._marks_note(), *self._arrangement_notes()]),
        ]
        parts += self._places(givens(exercise))
        if feet := [move.result for scene in exercise.scenes for move in scene.done_earlier(Action.DIVIDE)]:
            parts += columns.rows([say("The grey level lines, in mm from O, positive upwards:")]) + self._places(feet)
        return parts

    def _reduced_equations(self) -> Table | None:
        exercise, fit = self.exercise, fit_of(self.exercise.problem)
        if not (fit and fit.reduction):
            return None
        reduced = Arrangement.of(exercise.system)
        terms = (reduced.left @ exercise.misclosures(exercise.before)).fractions()
        rows = [[str(at + 1), *row, self._figure(terms[at])] for at, row in enumerate(self._cells(reduced.matrix))]
        last = self.say("absolute term") if exercise.number == 1 else self.say("your misclosure")
        header = ["", *exercise.names_read, last]
        return Table(self.say("The reduced equations, which you draw"), header, rows, reduction_remark(fit, self.say))

    def _places(self, points: Sequence[Step]) -> list[Strip]:
        exercise = self.exercise
        return self.columns.rows(
            f"{exercise.symbols.sheet(sheet)}  {places(exercise, own, self.say)}"
            for sheet, own in groupby(points, key=lambda point: point.sheet)
        )

    def _figure(self, value: Fraction) -> str:
        """As typed, so that misclosures can be worked out from it. Computed ones are rounded."""
        typed = self.say.number(value, _TYPED_DIGITS)
        return typed if typed == self.say.number(value, _ALL_DIGITS) else self.say.number(value)

    def _cells(self, matrix: Matrix) -> list[list[str]]:
        dense = matrix.dense()
        return [[self._figure(value) for value in dense[row].fractions()] for row in range(len(dense))]

    def _marks_note(self) -> str:
        say, exercise = self.say, self.exercise
        if exercise.number > 1:
            meaning = say("ω₁ is the misclosure on the first sheet, ω₂ that on the second, and so on.")
        elif exercise.arrangement.symmetric:
            meaning = say("[ab] is the coefficient in row a and column b; [al] is the absolute term of row a.")
        else:
            meaning = say("b₁ is the coefficient in column b of row 1; l₁ is the absolute term of row 1.")
        return say(
            "{meaning} The marks are printed already. Below are their distances from A in mm, negative to the left."
            " Scales in cm per unit: {scales}.",
            meaning=meaning,
            scales=scale_list(exercise.scales, say),
        )

    def _arrangement_notes(self) -> list[str]:
        say, arrangement, notes = self.say, self.exercise.arrangement, []
        each = list(range(arrangement.size))
        if arrangement.stiffened:
            notes.append(say("The constraints were added to the normal equations, so that every pivot can be drawn."))
        if arrangement.unknowns.tolist() != each or arrangement.equations.tolist() != each:
            notes.append(
                say(
                    "The sheets take the equations in the order {equations}, and the unknowns in the order {unknowns}.",
                    equations=", ".join(str(row + 1) for row in arrangement.equations),
                    unknowns=", ".join(self.exercise.names_read[column] for column in arrangement.unknowns),
                )
            )
        factors = (factor for side in (arrangement.left, arrangement.right) for factor in side.values.fractions())
        if arrangement.is_rescaled if arrangement.reduced else any(factor not in (0, 1) for factor in factors):
            notes.append(
                say(
                    "Rows and columns were multiplied by round factors, so that the marks are alike in length."
                    " The table of readings allows for this."
                )
            )
        return notes

    def _steps(self) -> list[Strip]:
        columns, rows = self.columns, []
        for section in self.sections:
            rows += columns.heading(section.heading)
            for number, instruction in enumerate(section.instructions, section.start):
                rows += forms.step(number, instruction.text, columns.font, columns.room)
        return rows

    def _readings(self) -> list[Strip]:
        say, columns, exercise = self.say, self.columns, self.exercise
        step = say.number(READING_STEP)
        header = [say("unknown"), say("sheet"), say("reading in mm"), say("factor")]
        rows = [
            [name, exercise.symbols.sheet(sheet), "", "× " + self._in_full(factor), ""]
            for name, sheet, factor in zip(exercise.names_read, exercise.sheets, exercise.factors, strict=True)
        ]
        if exercise.number == 1:
            header.append(say("= value"))
            text = say("Read to {step} mm. Multiply each reading, with its sign, by its factor.", step=step)
        else:
            header += [say("= correction"), say("+ value so far"), say("= new value")]
            so_far = exercise.as_read(exercise.before).fractions()
            rows = [[*row, self._in_full(total), ""] for row, total in zip(rows, so_far, strict=True)]
            text = say(
                "Read to {step} mm. Multiply each reading, with its sign, by its factor, and add the value so far.",
                step=step,
            )
        opening = [*columns.heading(say("Your readings")), *columns.rows([text])]
        return [
            *forms.together([*opening, *forms.form(header, rows, columns.font, columns.room)]),
            *self._corrections(),
            *self._own_unknowns(),
        ]

    def _in_full(self, value: Fraction) -> str:
        """Unless it never ends."""
        full = self.say.number(value, _ALL_DIGITS)
        return full if full == self.say.number(value, _ALL_DIGITS + 5) else self.say.number(value, 10)

    def _own_unknowns(self) -> list[Strip]:
        fit, columns = fit_of(self.exercise.problem), self.columns
        if not (fit and fit.reduction):
            return []
        text = self.say("Now work out the unknowns of the model. Keep every digit, because the terms nearly cancel.")
        relations = [f"{relation} = ______________" for relation in back_to_users(fit, self.say).values()]
        return forms.together([*columns.rows([text]), *columns.rows(relations, style.BLUE)])

    def _corrections(self) -> list[Strip]:
        say, problem = self.say, self.exercise.problem
        if not isinstance(problem, ConditionEquations):
            return []
        cells = self._cells(problem.reciprocal_weights @ problem.conditions.T)
        table = Table(
            say("From the correlates to the corrections"),
            ["", *self.exercise.system.names[: len(problem.absolute)]],
            [[name, *row] for name, row in zip(problem.corrections, cells, strict=True)],
            say("Multiply each correlate by the number below it, and add along the row."),
        )
        return blocks.table(table, self.columns.font, self.columns.room)

    def _closing(self) -> list[Strip]:
        say, columns = self.say, self.columns
        text = say(
            "Put your values into the equations on page 1. What remains in place of 0 are the misclosures."
            " This command works them out, tells you how well you drew, and with --out next.pdf prints a further"
            " pass that gives more digits:"
        )
        opening = [*columns.heading(say("How good is it?")), *columns.rows([text])]
        closing = columns.rows([self.command], style.BLUE)
        if not all(name.isascii() for name in self.exercise.system.names):
            closing += columns.rows([say("If a name is hard to type, give its row in the table instead: 1=…, 2=…")])
        return forms.together([*opening, *closing])
