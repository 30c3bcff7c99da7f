"""The table of a worksheet in which readings become values, with the command that checks them."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from weigel_graphic.adjustment.fit_names import way_back
from weigel_graphic.adjustment.problems import ConditionEquations, fit_of
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Font
from weigel_graphic.views.pages.text import TextColumns

from . import forms
from .exercise import Exercise
from .task_page import figure_rows
from .trial import READING_STEP

# Totals and factors are printed in full.
_ALL_DIGITS = 20


@dataclass(frozen=True)
class ReadingsForm:
    exercise: Exercise
    columns: TextColumns

    @property
    def say(self) -> Words:
        return self.columns.binding.say

    def rows(self) -> list[Strip]:
        say, columns, exercise = self.say, self.columns, self.exercise
        step = say.number(READING_STEP)
        header = [say("unknown"), say("sheet"), say("reading in mm"), say("factor")]
        rows = [
            [name, exercise.symbols.sheet(sheet), "", "× " + self._in_full(factor), ""]
            for name, sheet, factor in zip(exercise.names_read, exercise.sheets, exercise.factors, strict=True)
        ]
        so_far = exercise.as_read(exercise.before).fractions()
        if exercise.number > 1:
            header += [say("= correction"), say("+ value so far"), say("= new value")]
            rows = [[*row, self._in_full(total), ""] for row, total in zip(rows, so_far, strict=True)]
            text = say(
                "Read to {step} mm. Multiply each reading, with its sign, by its factor, and add the value so far.",
                step=step,
            )
        elif any(so_far):
            header += [say("+ value at O"), say("= value")]
            rows = [[*row[:-1], self._in_full(total), ""] for row, total in zip(rows, so_far, strict=True)]
            text = say(
                "Read to {step} mm. Multiply each reading, with its sign, by its factor, and add the value at O.",
                step=step,
            )
        else:
            header.append(say("= value"))
            text = say("Read to {step} mm. Multiply each reading, with its sign, by its factor.", step=step)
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
        if not (fit and (ways := way_back(fit, self.say))):
            return []
        text = self.say("Now work out the unknowns of the model. Keep every digit: rounding them moves the curve.")
        relations = [f"{way} = ______________" for way in ways.values()]
        return forms.together([*columns.rows([text]), *columns.rows(relations, style.BLUE)])

    def _corrections(self) -> list[Strip]:
        say, problem = self.say, self.exercise.problem
        if not isinstance(problem, ConditionEquations):
            return []
        table = Table(
            say("From the correlates to the corrections"),
            ["", *self.exercise.system.names[: len(problem.absolute)]],
            figure_rows(problem.corrections, problem.reciprocal_weights @ problem.conditions.T, say),
            say("Multiply each correlate by the number below it, and add along the row."),
        )
        return blocks.table(table, self.columns.font, self.columns.room)

    def by_page(self, variant: int) -> list[Strip]:
        text = self.say(
            "Open the page check.html that your teacher gave you, choose variant {number}, and type your readings."
            " It tells you how well you drew and what to lay off for more digits, and gives you a line to hand in.",
            number=variant,
        )
        return forms.together([*self.columns.heading(self.say("How good is it?")), *self.columns.rows([text])])

    def by_command(self, command: str) -> list[Strip]:
        say, columns = self.say, self.columns
        text = say(
            "Put your values into the equations. What remains in place of 0 are the misclosures."
            " This command works them out, tells you how well you drew, and with --out next.pdf prints a further"
            " pass that gives more digits:"
        )
        opening = [*columns.heading(say("How good is it?")), *columns.rows([text])]
        # Upright and without serifs, so that it is typed as it stands.
        closing = blocks.paragraph(command, Font(0.9 * columns.font.size), columns.room, colour=style.BLUE)
        closing += columns.rows(
            [
                say(
                    "In place of a value you can give the reading itself, with its sign and mm after it."
                    " If a reading is wrong, the command looks for the step that went astray."
                )
            ]
        )
        if not all(name.isascii() for name in self.exercise.system.names):
            closing += columns.rows([say("If a name is hard to type, give its row in the table instead: 1=…, 2=…")])
        return forms.together([*opening, *closing])
