"""The tables and plots that close the document, set to fill as few pages as they can."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import ObservationEquations, fit_of
from weigel_graphic.base.text_table import Table
from weigel_graphic.drawing.blocks import Strip, unbroken_if_short
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.views.report import contents as summary
from weigel_graphic.views.report import problem_tables as equations
from weigel_graphic.views.report import results

from .elimination import EliminationPages, double_check_rows
from .first_page import MOST_ROWS
from .plots import error_plot, residual_plot
from .text import TextColumns, TextPage

# Gauss's table shows each reduction up to the first size, and the reduced equations up to the second.
_LARGEST_WORKED = 9
LARGEST_TABULATED = 30
# In millimetres on A4, tallest first.
_PLOT_HEIGHTS = (90.0, 75.0, 62.0)


@dataclass(frozen=True)
class Closing:
    outcome: Outcome
    elimination: EliminationPages
    # Of two columns.
    measure: TextColumns
    # The first page has no room for all the results, and no report of a survey has them.
    lists_results: bool

    def chapters(self) -> Iterator[tuple[str, list[TextPage]]]:
        say, size, graphical = self.elimination.say, self._size, self.outcome.graphical
        title = say("Passes and tables")
        yield title, self._flowed(title)
        if size > _LARGEST_WORKED:
            wide = replace(self.measure, count=1)
            yield say("Tables"), wide.pages(say("Tables"), "", wide.rows(self._tables()))
        # Sheets of fewer unknowns list their double checks themselves.
        if size > 4 and graphical.instrument.error and graphical.construction.arrangement.symmetric:
            narrow = replace(self.measure, count=4)
            pages = self.elimination.pass_pages(1)
            checks = [(page.title, double_check_rows(page.scene().double_checks, say)) for page in pages]
            rows = narrow.rows(Table(title, ["", "mm"], rows) for title, rows in checks if rows)
            yield say("Double checks"), narrow.pages(say("Double checks"), "", rows)

    @property
    def _size(self) -> int:
        return self.outcome.graphical.system.size

    @property
    def _full(self) -> bool:
        return self.elimination.story.selection.full

    def _flowed(self, title: str) -> list[TextPage]:
        """With the tallest plots that cost no further page."""
        return min(self._settings(title, 10**6 if self._full else MOST_ROWS), key=len)

    def _settings(self, title: str, most: int) -> Iterator[list[TextPage]]:
        story = self.elimination.story
        outcome, measure, say = self.outcome, self.measure, self.elimination.say
        tables = self._rows([results.passes_table(outcome, say, 3)])
        if self._size <= _LARGEST_WORKED:
            tables += self._rows(self._tables())
        residuals = summary.residuals(outcome, say, most)
        if residuals and len(residuals.rows) == most:
            residuals = replace(residuals, note=f"{residuals.note} {say('--full prints them all.')}")
        rest = self._rows([residuals])
        if self.lists_results:
            rest += self._rows([*summary.main_results(outcome, say, max(most, 2000))])
        # The sheets state their own scales, so their table must not cost a page.
        construction = outcome.graphical.construction
        scales = self._rows([equations.scales_table(construction, say)]) if story.terms().are_as_drawn else []
        for last, height in product((scales, []), _PLOT_HEIGHTS):
            rows = self._error_plot(height * measure.zoom)
            plotted = self._residual_plot(residuals.title, height * measure.zoom) if residuals else []
            yield measure.pages(title, "", rows + tables + plotted + rest + last)

    def _rows(self, parts: list[Table | str | None]) -> list[Strip]:
        return [row for part in parts for row in unbroken_if_short(self.measure.rows([part]))]

    def _tables(self) -> list[Table | str | None]:
        outcome, story, say, size = self.outcome, self.elimination.story, self.elimination.say, self._size
        graphical = story.graphical
        tables: list[Table | str | None] = []
        if size <= LARGEST_TABULATED or (self._full and size <= 5 * LARGEST_TABULATED):
            twin = story.elimination(Stage(SheetSet.MAIN, Task.PASS))
            tables.append(equations.gauss_table(graphical.construction.symbols, twin, say, size <= _LARGEST_WORKED))
        if graphical.construction.arrangement.changes:
            tables.append(equations.change_table(graphical, say))
        return [*tables, results.weights_table(outcome, say, LARGEST_TABULATED), results.control_table(graphical, say)]

    def _error_plot(self, height: float) -> list[Strip]:
        measure, say, errors = self.measure, self.elimination.say, results.pass_errors(self.outcome)
        if len(errors) == 1 and not errors[0]:
            return measure.rows([say("The first pass left no error, so there is none to plot.")])
        return [*measure.heading(say("Error against pass")), error_plot(errors, measure, height)]

    def _residual_plot(self, caption: str, height: float) -> list[Strip]:
        values, say = self.outcome.estimate.residuals, self.elimination.say
        assert values is not None
        if not values.any():
            return self.measure.rows([say("Every residual is zero, so there is none to plot.")])
        problem = self.outcome.graphical.problem
        if fit_of(problem):
            values, caption = -values, say("Observed − fitted = −v: above 0, the point lies above the fit")
        elif isinstance(problem, ObservationEquations):
            caption = say("Residuals v = left side − right side")
        return [residual_plot(values, results.residual_names(self.outcome), caption, self.measure, height)]
