"""The tables and plots that close the document."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import ObservationEquations, fit_of
from weigel_graphic.base.text_table import Table
from weigel_graphic.drawing.blocks import Strip, unbroken_if_short
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.story.telling import Story
from weigel_graphic.views.report import contents as summary
from weigel_graphic.views.report import problem_tables as equations
from weigel_graphic.views.report import results
from weigel_graphic.views.report.remarks import scale_list

from .elimination import double_check_rows
from .first_page import MOST_ROWS
from .plots import error_plot, residual_plot
from .text import TextColumns, TextPage

# Gauss's table shows each reduction up to the first size, and the reduced equations up to the second.
_LARGEST_WORKED = 9
LARGEST_TABULATED = 30
# In millimetres on A4, tallest first.
_PLOT_HEIGHTS = (90.0, 75.0, 62.0)
_FIRST_PASS = Stage(SheetSet.MAIN, Task.PASS)


@dataclass(frozen=True)
class Closing:
    outcome: Outcome
    story: Story
    # Of two columns.
    measure: TextColumns
    # The first page has no room for all the results, and no report of a survey has them.
    lists_results: bool

    def chapters(self) -> Iterator[tuple[str, list[TextPage]]]:
        story, say, graphical = self.story, self.story.say, self.story.graphical
        # With the tallest plots that cost no further page.
        yield say("Passes and tables"), min(self._settings(), key=len)
        if graphical.system.size > _LARGEST_WORKED:
            wide = replace(self.measure, count=1)
            yield say("Tables"), wide.pages(say("Tables"), "", wide.rows(self._tables()))
        # Sheets of fewer unknowns list their double checks themselves.
        if graphical.system.size > 4 and graphical.instrument.error and graphical.construction.arrangement.symmetric:
            narrow, rows = replace(self.measure, count=4), []
            for scene in (story.scene(_FIRST_PASS, sheet) for sheet in story.selection.sheets):
                if checks := double_check_rows(scene.double_checks, say):
                    title = say("Sheet {sheet}", sheet=scene.symbols.sheet(scene.sheet))
                    rows += narrow.rows([Table(title, ["", "mm"], checks)])
            yield say("Double checks"), narrow.pages(say("Double checks"), "", rows)

    def _settings(self) -> Iterator[list[TextPage]]:
        outcome, measure, story, say = self.outcome, self.measure, self.story, self.story.say
        most = 10**6 if story.selection.full else MOST_ROWS
        passes = results.passes_table(outcome, say, 3)
        if story.terms().are_as_drawn:
            scales = say("Scales in cm per unit: {list}", list=scale_list(story.construction().scales, say))
            passes = replace(passes, note=f"{passes.note} {scales}.")
        tables = self._rows([passes, *(self._tables() if story.graphical.system.size <= _LARGEST_WORKED else ())])
        residuals = summary.residuals(outcome, say, most)
        if residuals and len(residuals.rows) == most:
            residuals = replace(residuals, note=f"{residuals.note} {say('--full prints them all.')}")
        rest = self._rows([residuals])
        if self.lists_results:
            rest += self._rows([*summary.main_results(outcome, say, max(most, 2000))])
        errors = results.pass_errors(outcome)
        for height in _PLOT_HEIGHTS:
            rows = [*measure.heading(say("Error against pass")), error_plot(errors, measure, height * measure.zoom)]
            if errors == [0]:
                rows = measure.rows([say("The first pass left no error, so there is none to plot.")])
            plotted = self._residual_plot(residuals.title, height * measure.zoom) if residuals else []
            yield measure.pages(say("Passes and tables"), "", rows + tables + plotted + rest)

    def _rows(self, parts: list[Table | str | None]) -> list[Strip]:
        return [row for part in parts for row in unbroken_if_short(self.measure.rows([part]))]

    def _tables(self) -> Iterator[Table | None]:
        story, say, graphical = self.story, self.story.say, self.story.graphical
        size, construction = graphical.system.size, graphical.construction
        if size <= LARGEST_TABULATED or (story.selection.full and size <= 5 * LARGEST_TABULATED):
            twin = story.elimination(_FIRST_PASS)
            yield equations.gauss_table(construction.symbols, twin, say, size <= _LARGEST_WORKED)
        if construction.arrangement.changes:
            yield equations.change_table(graphical, say)
        yield results.weights_table(self.outcome, say, LARGEST_TABULATED)
        yield results.control_table(replace(self.outcome, graphical=graphical), say)

    def _residual_plot(self, caption: str, height: float) -> list[Strip]:
        values, say = self.outcome.estimate.residuals, self.story.say
        assert values is not None
        if not values.any():
            return self.measure.rows([say("Every residual is zero, so there is none to plot.")])
        problem = self.outcome.graphical.problem
        if fit_of(problem):
            values, caption = -values, say("Observed − fitted = −v: above 0, the point lies above the fit")
        elif isinstance(problem, ObservationEquations):
            caption = say("Residuals v = left side − right side")
        return [residual_plot(values, results.residual_names(self.outcome), caption, self.measure, height)]
