"""The first page: the problem, a picture, the answer, and how to read the sheets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from weigel_graphic.adjustment.fit_model import Fit
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base.text_table import Table
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip, height_of
from weigel_graphic.story.moves import Action
from weigel_graphic.story.scene import Scene
from weigel_graphic.story.tracing import short_name
from weigel_graphic.views.report import contents as summary
from weigel_graphic.views.report import remarks as sentences
from weigel_graphic.views.report import results
from weigel_graphic.views.report.fit_report import data_table, fitted_equation, stages_table
from weigel_graphic.views.report.understanding import equations_as_read, network_as_read, remarks_on_input

from .key import method_key
from .pictures import Picture
from .signs_and_scales import sign_rule, unit_length
from .text import TextColumns, TextPage

MOST_ROWS = 400
# In millimetres on A4.
_LARGEST_PICTURE = 125.0
_MOST_IN_LARGE_TYPE, _MOST_POINTS, _MOST_STAGES = 6, 6, 5


@dataclass(frozen=True)
class FirstPage:
    outcome: Outcome
    measure: TextColumns
    picture: Picture
    # The first pass of the first sheet, whose scales serve as the example.
    scene: Scene

    def pages(self, contents: Sequence[tuple[str, str]], omissions: Sequence[str]) -> list[TextPage]:
        """What is merely helpful goes wherever there is room for it. Only many warnings make a second page."""
        measure, say = self.measure, self.measure.binding.say
        given, found = self._problem() + self._reading_guide(), list(self._results[0])
        least, later = self._least_picture, []

        def spare(column: list[Strip]) -> float:
            kept_for_picture = least if column is found else 0.0
            return measure.height - height_of(column) - kept_for_picture

        def put(rows: list[Strip]) -> bool:
            """In the first column that has room for them."""
            for column in (given, found):
                if height_of(rows) <= spare(column):
                    column.extend(rows)
                    return True
            return False

        left_out = measure.heading(say("Left out")) + measure.rows(omissions, style.SOFT) if omissions else []
        key, how_drawn = method_key(measure), self._how_drawn()
        # The key to the method belongs under the guide, if that does not push out what is needed.
        under_key = spare(given) - height_of(key + how_drawn)
        if under_key >= 0 and height_of(left_out) <= max(spare(found), under_key):
            given += key
        place = len(found)
        for rows in (how_drawn, left_out):
            if not put(rows):
                later += rows
        put(measure.rows([Table(say("Contents"), ["", say("page")], contents)]))
        height = min(spare(found) + least, _LARGEST_PICTURE * measure.zoom)
        found[place:place] = self.picture.rows(measure, max(least, height) - 0.01)
        return measure.pages(measure.binding.title, "", given + later, found)

    @property
    def has_all_results(self) -> bool:
        return self._results[1]

    @property
    def _fit(self) -> Fit | None:
        return fit_of(self.outcome.graphical.problem)

    @property
    def _least_picture(self) -> float:
        return self.picture.least_height * self.measure.zoom

    def _problem(self) -> list[Strip]:
        measure, say, outcome = self.measure, self.measure.binding.say, self.outcome
        rows = measure.heading(say("The problem")) + measure.rows([sentences.headline(outcome, say) + "."])
        if outcome.network is None:
            most = 6 if outcome.graphical.system.size <= 6 else 3
            if self._fit:
                points = data_table(self._fit, results.residual_names(outcome), say, _MOST_POINTS)
                rows += blocks.table(points, measure.font, measure.room)
            else:
                rows += measure.rows(equations_as_read(outcome.graphical.problem, say, most), style.BLUE)
            rows += measure.rows([" ".join(remarks_on_input(outcome.graphical.problem, say))], style.SOFT)
            if outcome.curve:
                rows += measure.rows([stages_table(outcome.curve, say, _MOST_STAGES)])
        else:
            rows += measure.rows([network_as_read(outcome.network, say)], style.SOFT)
        return rows

    def _reading_guide(self) -> list[Strip]:
        measure, say, scene = self.measure, self.measure.binding.say, self.scene
        symbols = scene.symbols
        if symbols.symmetric and symbols.lettered:
            terms = [f"{symbols.coefficient(0, at)}·{short_name(name)}" for at, name in enumerate(symbols.unknowns[:3])]
            if len(symbols.unknowns) > 3:
                terms.append("…")
            brackets = say(
                "Gauss's brackets are the numbers of the normal equations, as in {equation}: [ab] sums a·b over the"
                " observations, whose coefficients are a, b, … and whose constant is l, and [bb.1] is what is left of"
                " [bb] once {first} is eliminated.",
                equation=" + ".join(term.replace(" ", "\u00a0") for term in (*terms, "[al] = 0")),
                first=short_name(symbols.meanings[0]),
            )
        else:
            brackets = say(
                "The numbers of the equations are named by their places: {mixed} is the coefficient of the second"
                " unknown in the first equation, and {reduced} is what is left of {square} once the first unknown has"
                " been eliminated.",
                mixed=symbols.coefficient(0, 1),
                reduced=symbols.coefficient(1, 1, 1),
                square=symbols.coefficient(1, 1),
            )
        scales = say(
            "Each unknown has a sheet, on which numbers are lengths at a stated scale: {pivot}, and {answer}.",
            pivot=unit_length(scene.measure(scene.landmarks["pivot"]), say),
            answer=unit_length(scene.measures(Action.READ)[0], say),
        )
        passes = say(
            "The first pass eliminates from the first sheet to the last, and reads the unknowns roughly on the way"
            " back; each later pass draws what the equations still miss by, much enlarged, and so adds digits."
        )
        if self.outcome.network and self.outcome.network.method == "indirect":
            passes += " " + say("The unknowns on the sheets are what must be added to the approximate values.")
        return measure.heading(say("How to read the sheets")) + measure.rows(
            [f"{brackets} {scales} {passes}", sign_rule(say)]
        )

    def _how_drawn(self) -> list[Strip]:
        measure, binding, outcome = self.measure, self.measure.binding, self.outcome
        say = binding.say
        how = say("Drawn with {instrument}.", instrument=binding.instrument)
        rows = measure.heading(say("How it was drawn"))
        rows += measure.rows([" ".join([how, sentences.ending(outcome, say), *sentences.remarks(outcome, say)])])
        warnings = sentences.warnings(outcome, say)
        return rows + measure.rows([*warnings[:8], results.left_out(len(warnings), 8, say)], style.RED)

    @cached_property
    def _results(self) -> tuple[list[Strip], bool]:
        """As many rows as leave room for the picture, and whether that is all of them."""
        measure, say, outcome = self.measure, self.measure.binding.say, self.outcome
        for most in (MOST_ROWS, 16, 12, 8, 5, 3):
            parts = summary.main_results(outcome, say, most)
            if outcome.graphical.system.of_conditions and not outcome.network:
                parts = [*filter(None, [summary.residuals(outcome, say, min(most, 6))]), *parts]
            rows = measure.heading(say("The answer")) + self._answer() + measure.rows(parts)
            if height_of(rows) <= measure.height - self._least_picture:
                break
        return rows, most == MOST_ROWS

    def _answer(self) -> list[Strip]:
        """In large type, if it is short."""
        measure, say = self.measure, self.measure.binding.say
        if self._fit and len(self._fit.model.terms) <= _MOST_IN_LARGE_TYPE:
            font = measure.font.times(1.4 if len(self._fit.model.terms) <= 3 else 1.1)
            return measure.paragraph(fitted_equation(self._fit, self.outcome, say), font, style.GREEN)
        names, estimate = self.outcome.unknowns, self.outcome.estimate
        values = estimate.unknowns if names else estimate.residuals
        names = names or tuple(results.residual_names(self.outcome))
        if self.outcome.network or values is None or len(names) > _MOST_IN_LARGE_TYPE:
            return []
        stated = (f"{name}\u00a0=\u00a0{say.number(value)}" for name, value in zip(names, values.tolist(), strict=True))
        return measure.paragraph("     ".join(stated), measure.font.times(1.4).math, style.GREEN)
