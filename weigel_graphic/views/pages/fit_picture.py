"""The points of a fit with the fitted curve, and their residuals below."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from weigel_graphic.adjustment.curves.settling import Settled
from weigel_graphic.adjustment.fit_model import Fit, columns_in
from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.formula_values import float_values
from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.adjustment.problems import ObservationEquations
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import plotting, style
from weigel_graphic.drawing.display import Font, Item
from weigel_graphic.drawing.typeset import shortened, smaller
from weigel_graphic.geometry.paper import Box

from .pictures import Picture

_CURVE_POINTS = 1000
# Up to this many points, a line joins each to the curve; up to that many, each has its error bar.
_MOST_JOINED, _MOST_BARS = 70, 500
_MOST_STEPS = 8
# In millimetres on A4, for the two plots.
_LEAST_HEIGHT = 74.0


def fit_picture(graphical: Graphical, fit: Fit, say: Words, settled: Settled | None = None) -> Picture:
    """Against the one predictor, or with several against the fitted values. A curve shows how it settled."""
    model, problem, residuals = fit.model, graphical.problem, (settled or graphical).estimate.residuals
    assert residuals is not None and isinstance(problem, ObservationEquations)
    data = {title: values.floats() for title, values in fit.data.items()}
    observed, response = float_values(model.response, data), formula_text(model.response, say)
    fitted, errors = observed + residuals, problem.weights.entry_floats**-0.5 if fit.stdev else None
    if len(model.predictors) == 1 and model.predictors[0] not in columns_in(model.response):
        title, along_name = say("The points and the fitted curve"), model.predictors[0]
        along = data[along_name]
        places = np.linspace(along.min(), along.max(), _CURVE_POINTS)
        curves = curve_heights(graphical, fit, settled, {along_name: places})
        curves = [np.where(np.abs(each) < 1e200, each, np.nan) for each in curves]
    else:
        title, along_name = say("Observed against fitted values"), say("fitted {name}", name=response)
        along, places = fitted, np.array([fitted.min(), fitted.max()])
        curves = [places]

    def draw(box: Box, font: Font) -> list[Item]:
        def plot(figure: Figure) -> None:
            upper, lower = figure.subplots(2, sharex=True, height_ratios=(2.6, 1))
            _points(upper, along, observed, fitted, errors)
            # The points settle the range, for a curve may run off to infinity between them.
            upper.plot(along[[fitted.argmin(), fitted.argmax()]], [fitted.min(), fitted.max()], linestyle="")
            upper.set_ylim(upper.get_ylim())
            _draw_curves(upper, places, curves, say)
            if curves[1:]:
                upper.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0, handlelength=1.8)
            _points(lower, along, -residuals, np.zeros(len(along)), errors)
            farthest = np.abs(residuals) + (0 if errors is None else errors)
            # A start that is too close to be seen above is seen here.
            gaps = [heights - curves[-1] for heights in curves]
            _draw_curves(lower, places, gaps[-1:] if np.any(np.abs(gaps) > 4 * farthest.max()) else gaps, say)
            lower.set_ylim(np.array([-1.25, 1.25]) * (farthest.max() or 1.0))
            upper.set_ylabel(shortened(response, font, 0.5 * box.width if curves[1:] else 0.8 * box.width))
            lower.set(xlabel=shortened(along_name, font, 0.8 * box.width), ylabel=say("observed − fitted = −v"))
            is_whole = bool(np.all(along == np.rint(along)))
            lower.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=is_whole))
            for axes, ticks in ((upper, 7), (lower, 4)):
                axes.yaxis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
            for axis in (lower.xaxis, upper.yaxis, lower.yaxis):
                plotting.spell_numbers(axis, say)

        return plotting.plot_strip(plot, smaller(font, 0.92), box.width, box.height).draw(box.left, box.top)

    return Picture(title, draw, _LEAST_HEIGHT)


def _points(axes: Axes, along: Floats, heights: Floats, fitted: Floats, errors: Floats | None) -> None:
    """With an error bar through each, or else with a line to the curve."""
    ends, colour = (
        ((heights, fitted), style.SOFT) if errors is None else ((heights - errors, heights + errors), style.BLUE)
    )
    if len(along) <= (_MOST_JOINED if errors is None else _MOST_BARS):
        lines = np.column_stack([*ends, np.full(len(along), np.nan)]).ravel()
        axes.plot(np.repeat(along, 3), lines, color=colour, linewidth=0.6)
        if errors is not None and len(along) <= _MOST_JOINED:
            axes.plot(np.tile(along, 2), np.concatenate(ends), "_", markersize=4, color=colour)
    size = np.interp(len(along), (10, 100, 1000), (5.0, 3.2, 2.0))
    axes.plot(along, heights, linestyle="", marker="o", markersize=size, markeredgewidth=0, color=style.BLUE)


def _draw_curves(axes: Axes, places: Floats, curves: Sequence[Floats], say: Words) -> None:
    *earlier, final = curves
    for number, heights in enumerate(earlier):
        if number:
            axes.plot(places, heights, color=style.SOFT, linewidth=0.45, label=say("steps") if number == 1 else None)
        else:
            axes.plot(places, heights, color=style.INK, linewidth=0.7, linestyle="--", label=say("starting curve"))
    axes.plot(places, final, color=style.RED, linewidth=1.2, label=say("fitted curve"))


def curve_heights(graphical: Graphical, fit: Fit, settled: Settled | None, data: Mapping[str, Floats]) -> list[Floats]:
    """The start and the first steps, if there are any, and then the graphical answer."""
    if fit.curve and settled:
        stages = [*settled.stages[:-1][:_MOST_STEPS], settled.stages[-1]]
        return [float_values(fit.curve.formula, data, stage.values) for stage in stages]
    terms, values = tuple(fit.model.terms.values()), graphical.construction.solved.values
    if fit.reduction:
        # Reduced terms do not cancel.
        terms, values = fit.reduction.terms, fit.reduction.substitution.to_reduced @ values
    with np.errstate(all="ignore"):
        return [float_values(fit.model.offset, data) + values.floats() @ [float_values(term, data) for term in terms]]
