"""The pages of `weigel mark`: the class over the simulated crowd, which names nobody, and then the marks."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from weigel_graphic.base.arrays import Floats
from weigel_graphic.drawing import blocks, plotting, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Page
from weigel_graphic.drawing.typeset import shortened, wrapped
from weigel_graphic.geometry.paper import PAPERS
from weigel_graphic.views.pages.furniture import Binding
from weigel_graphic.views.pages.text import TextColumns
from weigel_graphic.views.worksheet.trial import PENCIL_ERROR, READING_STEP

from .mark_report import marks_table, summary
from .marks import ClassMarks

# In millimetres.
_PLOT_HEIGHT = 118.0
_MOST_VARIANTS = 30


def mark_pages(marks: ClassMarks, title: str) -> list[Page]:
    say, paper = marks.say, marks.variants[0].layout.paper
    binding = Binding(paper if paper.name == "letter" else PAPERS[0], say, title, "")
    halves, whole = TextColumns(binding, 2), TextColumns(binding, 1)
    plots = _Plots(marks, halves)
    findings = halves.heading(say("What was found")) + halves.rows(summary(marks))
    planned = [
        *halves.pages(say("The class and the model"), title, plots.scatter() + findings, plots.sizes()),
        *whole.pages(say("Marks"), title, _table(marks, whole)),
    ]
    return [page.build(binding, number, len(planned)) for number, page in enumerate(planned, 1)]


def _table(marks: ClassMarks, columns: TextColumns) -> list[Strip]:
    """A remark that is too long for its cell goes on in the rows below."""
    table = marks_table(marks)
    room = blocks.column_widths(table, columns.font)[-1]
    rows = []
    for *cells, remark in table.rows:
        first, *others = wrapped(remark, columns.font, room + 1e-6) or [""]
        rows += [[*cells, first], *([""] * len(cells) + [line] for line in others)]
    return columns.rows([replace(table, title="", rows=rows)])


@dataclass(frozen=True)
class _Plots:
    marks: ClassMarks
    columns: TextColumns

    def _simulated(self, error: float, step: float) -> Floats:
        """The errors of some drawings of each variant, with the axes (sheet, draughtsman)."""
        layouts = [each.layout for each in self.marks.variants[:_MOST_VARIANTS]]
        crowds = (each.coefficients.pencil_errors(each.absolute, each.scale, error, step) for each in layouts)
        return np.hstack([crowd[:, at :: len(layouts)] for at, crowd in enumerate(crowds)])[:, ::2]

    @cached_property
    def _crowd(self) -> Floats:
        return self._simulated(PENCIL_ERROR, float(READING_STEP))

    @cached_property
    def _class(self) -> Floats:
        return np.array([each.errors for each in self.marks.drawings]).reshape(-1, len(self._crowd)).T

    @cached_property
    def _reach(self) -> float:
        """The plots end where the crowd does, and the class without its blunders."""
        pencil = self.marks.pencil
        kept = self._class[:, ~pencil.is_blunder] if pencil else self._class[:, :0]
        return 1.15 * float(max(np.quantile(np.abs(self._crowd), 0.999), np.abs(kept).max(initial=0.0)))

    def scatter(self) -> list[Strip]:
        say, columns, first = self.marks.say, self.columns, self.marks.variants[0]
        # The first sheet's reading inherits most, and from the second above all. A single one goes by its place.
        names = [shortened(first.names_read[at], columns.font, 60) for at in first.arrangement.unknowns[:2]]
        labels = [say("error of {name} in mm", name=name) for name in names]
        passed = np.array([each.passed for each in self.marks.drawings], dtype=bool)

        def placed(errors: Floats) -> Floats:
            rows = errors[:2] if len(errors) > 1 else [errors[0], np.linspace(-0.9, 0.9, errors.shape[1]) * self._reach]
            return np.asarray(np.clip(rows, -self._reach, self._reach))

        def plot(figure: Figure) -> None:
            axes, own = (
                figure.add_subplot(xlabel=labels[0], ylabel=labels[1] if labels[1:] else ""),
                placed(self._class),
            )
            axes.plot(*placed(self._crowd), "o", markersize=1.6, color="#c4c4ca", label=say("simulated crowd"))
            axes.plot(*own[:, passed], "o", markersize=4.6, color=style.BLUE, label=say("passed"))
            axes.plot(*own[:, ~passed], "x", markersize=6, mew=1.2, color=style.RED, label=say("not passed"))
            axes.set(xlim=1.04 * self._reach * np.array([-1, 1]), ylim=1.04 * self._reach * np.array([-1, 1]))
            axes.yaxis.set_visible(len(labels) > 1)
            for axis in (axes.xaxis, axes.yaxis):
                plotting.spell_numbers(axis, say)
            plotting.legend_below(figure, 3)

        note = say("Each mark is one drawing. Those that lie further out are put at the edge.")
        return self._figure(say("Where the readings fall"), plot, note)

    def sizes(self) -> list[Strip]:
        say = self.marks.say
        curves = {
            say("this class"): self._class,
            say("pencil of {error} mm", error=say.number(PENCIL_ERROR)): self._crowd,
        }
        if pencil := self.marks.pencil:
            own = self._simulated(pencil.error, self.marks.reading_step)
            curves.setdefault(say("pencil of {error} mm", error=say.fixed(pencil.error, 2)), own)

        def plot(figure: Figure) -> None:
            axes = figure.add_subplot(xlabel=say("error of the worst reading in mm"), ylabel=say("% of the drawings"))
            for (label, errors), look in zip(curves.items(), plotting.SERIES, strict=False):
                worst = np.concatenate([[0], np.sort(np.abs(errors).max(axis=0)), [2 * self._reach]])
                shares = 100 * np.minimum(np.arange(len(worst)) / max(len(worst) - 2, 1), 1)
                line: dict[str, Any] = look | {"marker": "", "label": label, "drawstyle": "steps-post"}
                axes.plot(np.minimum(worst, 2 * self._reach), shares, **line)
            axes.set(xlim=(0, self._reach), ylim=(0, 102))
            plotting.spell_numbers(axes.xaxis, say)
            plotting.legend_below(figure, 3)

        note = say(
            "The share of the drawings that keep within each error. Blunders keep the class's curve below 100%."
            " Each simulated pencil slips by so much, as a standard deviation, in every operation."
        )
        return self._figure(say("How large the errors are"), plot, note)

    def _figure(self, heading: str, plot: plotting.Plot, note: str) -> list[Strip]:
        columns = self.columns
        strip = plotting.plot_strip(plot, columns.font, columns.room, _PLOT_HEIGHT)
        return [*columns.heading(heading), strip, *columns.rows([note], style.SOFT)]
