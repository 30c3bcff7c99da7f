"""The points of a fit with the fitted curve, and their residuals below."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from weigel_graphic.adjustment.fit_model import Fit, columns_in
from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.formula_values import float_values
from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import plotting, style
from weigel_graphic.drawing.display import Font, Item
from weigel_graphic.drawing.typeset import shortened, smaller
from weigel_graphic.geometry.paper import Box

from .pictures import Picture

_CURVE_POINTS = 400
# Up to this many points, a line joins each to the curve.
_MOST_JOINED = 70
# In millimetres on A4, for the two plots.
_LEAST_HEIGHT = 74.0


def fit_picture(graphical: Graphical, fit: Fit, say: Words) -> Picture:
    """Against the one predictor, or with several against the fitted values."""
    model, residuals = fit.model, graphical.estimate.residuals
    assert residuals is not None
    data = {title: values.floats() for title, values in fit.data.items()}
    observed, response = float_values(model.response, data), formula_text(model.response, say)
    fitted = observed + residuals
    if len(model.predictors) == 1 and model.predictors[0] not in columns_in(model.response):
        title, along_name = say("The points and the fitted curve"), model.predictors[0]
        along = data[along_name]
        curve = _curve(graphical, fit, along)
    else:
        title, along_name = say("Observed against fitted values"), say("fitted {name}", name=response)
        along, ends = fitted, np.array([fitted.min(), fitted.max()])
        curve = ends, ends

    def draw(box: Box, font: Font) -> list[Item]:
        def plot(figure: Figure) -> None:
            upper, lower = figure.subplots(2, sharex=True, height_ratios=(2.6, 1))
            _points(upper, along, observed, fitted)
            # The points settle the range, for a curve may run off to infinity between them.
            upper.plot(along[[fitted.argmin(), fitted.argmax()]], [fitted.min(), fitted.max()], linestyle="")
            upper.set_ylim(upper.get_ylim())
            upper.plot(*curve, color=style.RED, linewidth=1.2)
            _points(lower, along, residuals, np.zeros(len(along)))
            lower.axhline(0, color=style.RED, linewidth=0.8)
            lower.set_ylim(np.array([-1.25, 1.25]) * (np.abs(residuals).max() or 1.0))
            upper.set_ylabel(shortened(response, font, 0.8 * box.width))
            lower.set(xlabel=shortened(along_name, font, 0.8 * box.width), ylabel=say("residual v = fitted − observed"))
            is_whole = bool(np.all(along == np.rint(along)))
            lower.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=is_whole))
            for axes, ticks in ((upper, 7), (lower, 4)):
                axes.yaxis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
            for axis in (lower.xaxis, upper.yaxis, lower.yaxis):
                plotting.spell_numbers(axis, say)

        return plotting.plot_strip(plot, smaller(font, 0.92), box.width, box.height).draw(box.left, box.top)

    return Picture(title, draw, _LEAST_HEIGHT)


def _points(axes: Axes, along: Floats, heights: Floats, fitted: Floats) -> None:
    if len(along) <= _MOST_JOINED:
        joins = np.column_stack([heights, fitted, np.full(len(along), np.nan)]).ravel()
        axes.plot(np.repeat(along, 3), joins, color=style.SOFT, linewidth=0.6)
    size = np.interp(len(along), (10, 100, 1000), (5.0, 3.2, 2.0))
    axes.plot(along, heights, linestyle="", marker="o", markersize=size, markeredgewidth=0, color=style.BLUE)


def _curve(graphical: Graphical, fit: Fit, along: Floats) -> tuple[Floats, Floats]:
    """From the graphical answer. Reduced terms are used where there are any, since they do not cancel."""
    places = np.linspace(along.min(), along.max(), _CURVE_POINTS)
    data, values = {fit.model.predictors[0]: places}, graphical.construction.solved.values
    terms = tuple(fit.model.terms.values())
    if fit.reduction:
        terms, values = fit.reduction.terms, fit.reduction.substitution.to_reduced @ values
    with np.errstate(all="ignore"):
        heights = float_values(fit.model.offset, data) + values.floats() @ [float_values(term, data) for term in terms]
    return places, np.where(np.isfinite(heights), heights, np.nan)
