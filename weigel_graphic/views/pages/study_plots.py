"""The plots of an accuracy study. Each fills an empty figure, for a page or for a user."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.plotting import (
    BAND_COLOUR,
    SERIES,
    count_along,
    error_curve,
    error_scale,
    explain_arrowheads,
    legend_below,
    spell_numbers,
)
from weigel_graphic.study.comparison import Study
from weigel_graphic.study.convergence_map import CONDITIONS
from weigel_graphic.study.sweeps import PENCIL_ERRORS, RANKING_PASS, Sweeps, is_usable
from weigel_graphic.views.report.study_text import contenders, sweep_names, value_text

_DARKEST, _LIGHTEST = 0.27, 0.97
# How many fit under the panel of one sweep.
_CHARACTERS_ACROSS = 32


def pass_plot(study: Study, say: Words, figure: Figure) -> None:
    low, median, high = zip(*study.crowd.spreads, strict=True)
    axes = _errors_by_pass(figure, len(median), [*low, *median, *high], say)
    error_curve(axes, median, say("median"), SERIES[0])
    places, edges = np.arange(1.0, len(median) + 1), np.clip([low, high], *axes.get_ylim())
    if len(places) == 1:
        places, edges = np.array([0.95, 1.05]), np.repeat(edges, 2, axis=1)
    axes.fill_between(places, *edges, color=BAND_COLOUR, linewidth=0, label=say("5% to 95% of the draughtsmen"))
    _explain_arrowheads(axes, median, say)
    legend_below(figure)


def rival_plot(study: Study, say: Words, figure: Figure) -> None:
    curves = contenders(study, say)
    every_error = [error for errors in curves.values() for error in errors]
    axes = _errors_by_pass(figure, len(study.crowd.medians), every_error, say)
    # The rivals look the same whether or not there is a second drawing.
    looks = list(SERIES[:4])
    if study.plain_crowd:
        looks.insert(1, SERIES[4])
    for (name, errors), look in zip(curves.items(), looks, strict=True):
        error_curve(axes, errors, name, look)
    _explain_arrowheads(axes, every_error, say)
    legend_below(figure)


def gain_plot(study: Study, say: Words, figure: Figure) -> None:
    axes = figure.add_subplot(xlabel=say("pass"), ylabel=say("Digits gained in each pass"))
    observed, predicted = gains = np.array(study.gains, dtype=float).T
    places = np.arange(1, len(observed) + 1)
    axes.plot(places, observed, label=say("observed"), **SERIES[0])
    axes.plot(places, predicted, label=say("predicted"), markerfacecolor=style.WHITE, **SERIES[1])
    known = [0.0, 1.0, *gains[np.isfinite(gains)]]
    axes.set_ylim(1.1 * min(known), 1.1 * max(known))
    spell_numbers(axes.yaxis, say)
    count_along(axes, len(places))
    legend_below(figure)


def sweeps_plot(study: Study, say: Words, figure: Figure) -> None:
    """A panel for each setting, all on the same scale."""
    sweeps = study.sweeps
    assert sweeps
    crowds = [point.crowd for points in sweeps.points.values() for point in points]
    every_error = [crowd.medians[number - 1] for crowd in crowds for number in (1, RANKING_PASS)]
    # The last two places are left for the legend.
    grid = figure.add_gridspec(math.ceil((len(sweeps.points) + 2) / 3), 3)
    for place, name in enumerate(sweeps.points):
        axes = figure.add_subplot(grid[place], xlabel=sweep_names(say)[name])
        axes.set_ylabel("" if place % 3 else say("Median error"))
        error_scale(axes, every_error)
        _sweep_panel(axes, sweeps, name, say)
    first = figure.axes[0]
    unusable = say("over 5% leave the paper or do not converge")
    first.plot([], [], "o", color=style.SOFT, markerfacecolor=style.WHITE, label=unusable)
    first.fill_between([], [], color=BAND_COLOUR, linewidth=0, label=say("the best scale"))
    _explain_arrowheads(first, every_error, say)
    figure.legend(*first.get_legend_handles_labels(), loc="lower right", borderaxespad=2.5)


def _sweep_panel(axes: Axes, sweeps: Sweeps, name: str, say: Words) -> None:
    values, crowds = zip(*sweeps.points[name], strict=True)
    unusable = [place for place, crowd in enumerate(crowds, 1) if not is_usable(crowd)]
    for number, look in ((1, SERIES[1]), (RANKING_PASS, SERIES[0])):
        errors = [crowd.medians[number - 1] for crowd in crowds]
        error_curve(axes, errors, say("after pass {number}", number=number), look, hollow=unusable)
    if name in sweeps.best:
        best = values.index(sweeps.best[name]) + 1
        axes.axvspan(best - 0.5, best + 0.5, color=BAND_COLOUR, linewidth=0, zorder=0)
    labels = [value_text(value, say) for value in values]
    stride = math.ceil(len(labels) * max(map(len, labels)) / _CHARACTERS_ACROSS)
    axes.set_xlim(0.5, len(values) + 0.5)
    axes.set_xticks(range(1, len(values) + 1), ["" if at % stride else label for at, label in enumerate(labels)])


def map_plot(study: Study, say: Words, figure: Figure) -> None:
    """A grey cell with its share for each condition number and pencil error."""
    assert study.map
    axes = figure.add_subplot(xlabel=say("condition number"), ylabel=say("pencil error, mm"))
    axes.set(xlim=(-0.5, len(CONDITIONS) - 0.5), ylim=(-0.5, len(PENCIL_ERRORS) - 0.5))
    axes.set_xticks(range(len(CONDITIONS)), map(say.number, CONDITIONS))
    axes.set_yticks(range(len(PENCIL_ERRORS)), map(say.number, PENCIL_ERRORS))
    axes.grid(False)
    own_column = _between(study.plain_condition, CONDITIONS)
    own_row = _between(study.master.draft.sheets.instrument.error, PENCIL_ERRORS)
    for (row, column), share in np.ndenumerate(study.map.shares):
        grey = str(_DARKEST + share * (_LIGHTEST - _DARKEST))
        axes.add_artist(Rectangle((column - 0.49, row - 0.49), 0.98, 0.98, facecolor=grey, linewidth=0))
        # A figure makes way for this problem's mark.
        height = float(row)
        if abs(own_column - column) < 0.7 and abs(own_row - row) < 0.2:
            height += 0.3 if own_row <= row else -0.3
        colour = style.INK if share > 0.35 else style.WHITE
        axes.text(column, height, say.fixed(100 * share, 0), color=colour, ha="center", va="center")
    mark: dict[str, Any] = {"markersize": 8, "color": style.RED, "markeredgecolor": style.WHITE}
    axes.plot(own_column, own_row, "o", label=say("this problem, or the edge nearest to it"), **mark)
    axes.set_title(say("Per cent who converge"), loc="right")
    legend_below(figure)


def _between(value: float, steps: tuple[float, ...]) -> float:
    """Counted in cells, on a logarithmic scale. What lies beyond the map is put near its edge."""
    logarithms = np.log([steps[0] / 1.5, *steps, steps[-1] * 1.5])
    places = [-0.33, *range(len(steps)), len(steps) - 0.67]
    return float(np.interp(math.log(value) if value else -math.inf, logarithms, places))


def _errors_by_pass(figure: Figure, passes: int, errors: Sequence[float], say: Words) -> Axes:
    axes = figure.add_subplot(xlabel=say("pass"), ylabel=say("Error of the worst unknown"))
    error_scale(axes, errors)
    count_along(axes, passes)
    return axes


def _explain_arrowheads(axes: Axes, errors: Sequence[float], say: Words) -> None:
    explain_arrowheads(axes, errors, say("right to 32 digits"), say("failed"))


PLOTS = {"passes": pass_plot, "rivals": rival_plot, "gain": gain_plot, "sweeps": sweeps_plot, "map": map_plot}
