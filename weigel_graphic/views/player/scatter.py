"""The points of a fit, with a curve and the squares of its misses."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np
from matplotlib.ticker import MaxNLocator

from weigel_graphic.adjustment.fit_model import ONE, ZERO, Fit, columns_in
from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.formula_values import float_values
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import ObservationEquations
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Fill, Item, Path, Pen, Point, Stroke, outline
from weigel_graphic.drawing.transform import clipped
from weigel_graphic.drawing.typeset import set_text, shortened, width
from weigel_graphic.geometry.paper import Box
from weigel_graphic.views.pages.fit_picture import curve_heights

from .illustrations import AREA, SQUARE, TYPE

# Of more points, an even sample is drawn.
_MOST_POINTS = 200
_CURVE_POINTS, _MOST_EARLIER = 160, 8
# Curves that differ by less than this share of the plot's height look alike.
_ALIKE = 0.03
Heights = Callable[[Mapping[str, Floats]], Floats]


class Scatter:
    """Against the one predictor, or with several against the points' numbers."""

    def __init__(self, outcome: Outcome, fit: Fit, say: Words, less_the_fit: bool = False) -> None:
        self.outcome, self.fit, self.say, self.less_the_fit = outcome, fit, say, less_the_fit
        model, problem = fit.model, outcome.graphical.problem
        assert isinstance(problem, ObservationEquations)
        self.data = {title: values.floats() for title, values in fit.data.items()}
        self.observed, self.weights = float_values(model.response, self.data), problem.weights.entry_floats
        if less_the_fit:
            self.observed = self.observed - self._fitted(self.data)
        has_one = len(model.predictors) == 1 and model.predictors[0] not in columns_in(model.response)
        self.predictor = model.predictors[0] if has_one else None
        self.along = self.data[self.predictor] if self.predictor else np.arange(1.0, len(self.observed) + 1)
        self.level = float(np.average(self.observed, weights=self.weights))
        self._shown = slice(None, None, math.ceil(len(self.along) / _MOST_POINTS))
        (left, right), (bottom, top) = _range(self.along, 0.14), _range(self.observed, 0.22)
        # The values at the edges of the plot, and where those edges lie.
        self.ranges = Box(left, bottom, right, top)
        self._ticks = self._graduation(left, right, not has_one), self._graduation(bottom, top)
        margin = max(width(name, TYPE.math) for name in self._ticks[1].values()) + 2
        self.plot = Box(margin, 9.5, AREA.right - 1, AREA.top - 5)

    @property
    def is_line(self) -> bool:
        parts = {*self.fit.model.terms.values(), self.fit.model.offset}
        return self.predictor is not None and not self.fit.curve and parts <= {ZERO, ONE, self.predictor}

    @property
    def level_squares(self) -> float:
        return float(self.weights @ (self.observed - self.level) ** 2)

    @property
    def remarks(self) -> list[str]:
        count, shown = len(self.along), len(self.along[self._shown])
        if shown == count:
            return []
        return [self.say("The picture shows {shown} of the {count} points.", shown=shown, count=count)]

    def _axes(self) -> list[Item]:
        plot, font = self.plot, TYPE.math
        across = {self._place(x, 0)[0]: name for x, name in self._ticks[0].items()}
        up = {self._place(0, y)[1]: name for y, name in self._ticks[1].items()}
        grid = [[(x, plot.bottom), (x, plot.top)] for x in across] + [[(plot.left, y), (plot.right, y)] for y in up]
        upright = (
            self.say("observed − fitted = −v") if self.less_the_fit else formula_text(self.fit.model.response, self.say)
        )
        titles = self.predictor or self.say("point"), upright
        return [
            Stroke(grid, style.GRID[10]),
            Stroke([outline(plot)], Pen(style.SOFT, 0.2)),
            *(set_text(x, plot.bottom - 4, name, font, style.SOFT, 0.5) for x, name in across.items()),
            *(set_text(plot.left - 1.2, y - 1, name, font, style.SOFT, 1) for y, name in up.items()),
            set_text(plot.right, 1.2, shortened(titles[0], font, plot.width), font, style.INK, 1),
            set_text(0.5, plot.top + 1.8, shortened(titles[1], font, plot.width), font, style.INK),
        ]

    def picture(self, lines: Sequence[Item] = ()) -> list[Item]:
        radius = float(np.interp(len(self.along), (10, 100), (1.0, 0.45)))
        dots = [Dot(*point, radius, style.BLUE) for point in self._places(self.observed)]
        return [*self._axes(), *clipped(lines, self.plot), *dots]

    def with_level_line(self) -> list[Item]:
        line = [self._place(x, self.level) for x in (self.ranges.left, self.ranges.right)]
        return self.picture([*self._squares(np.full(len(self.along), self.level)), Stroke([line], Pen(style.INK, 0.4))])

    def with_round_values(self) -> list[Item]:
        """As dashed axes, wherever the plot has the same variables."""
        reduction, ranges = self.fit.reduction, self.ranges
        assert reduction
        axes = []
        if reduction.observed == self.fit.model.response:
            axes.append([self._place(x, float(reduction.level)) for x in (ranges.left, ranges.right)])
        if self.predictor and self.predictor in reduction.centres:
            axes.append([self._place(float(reduction.centres[self.predictor]), y) for y in (ranges.bottom, ranges.top)])
        return self.picture([Stroke(axes, Pen(style.RED, 0.4, (1.4, 1.0)))])

    def with_fit(self) -> list[Item]:
        curve = Stroke(self._paths(self._fitted), Pen(style.GREEN, 0.55))
        return self.picture([*self._squares(self._fitted(self.data)), curve])

    def for_settling(self) -> Scatter:
        """A curve that starts close to its end is seen to move only among the residuals."""
        moved = np.abs(self._of_stage(0, self.data) - self._fitted(self.data)).max()
        return Scatter(self.outcome, self.fit, self.say, less_the_fit=moved < _ALIKE * self.ranges.height)

    def with_stages(self, last: int) -> list[Item]:
        """The curve after so many linearisations, over those before it."""
        *earlier, newest = (self._paths(partial(self._of_stage, at)) for at in (*range(last)[:_MOST_EARLIER], last))
        curves = [*(Stroke(paths, Pen(style.SOFT, 0.25)) for paths in earlier), Stroke(newest, Pen(style.GREEN, 0.55))]
        return self.picture([*self._squares(self._of_stage(last, self.data)), *curves])

    def _fitted(self, data: Mapping[str, Floats]) -> Floats:
        return curve_heights(self.outcome.graphical, self.fit, self.outcome.curve, data)[-1]

    def _of_stage(self, number: int, data: Mapping[str, Floats]) -> Floats:
        assert self.fit.curve and self.outcome.curve
        heights = float_values(self.fit.curve.formula, data, self.outcome.curve.stages[number].values)
        return heights - self._fitted(data) if self.less_the_fit else heights

    def _paths(self, heights: Heights) -> list[Path]:
        """The curve, or with several predictors a dash for each point."""
        if not self.predictor:
            return [[(x - 1.5, y), (x + 1.5, y)] for x, y in self._places(heights(self.data))]
        xs = np.linspace(self.ranges.left, self.ranges.right, _CURVE_POINTS)
        with np.errstate(all="ignore"):
            ys = heights({self.predictor: xs})
            # A leap of more than the plot's height is a pole.
            poles = np.flatnonzero(~(np.abs(np.diff(ys)) < self.ranges.height)) + 1
        stretches = np.split(np.column_stack([xs, ys]), poles)
        return [[self._place(x, y) for x, y in stretch] for stretch in stretches if len(stretch) > 1]

    def _squares(self, heights: Floats) -> list[Item]:
        """Each stands on its miss, and lies towards the middle of the plot."""
        items: list[Item] = []
        for (x, y), (_, end) in zip(self._places(self.observed), self._places(heights), strict=True):
            far = x + abs(end - y) * (1 if x < (self.plot.left + self.plot.right) / 2 else -1)
            square = outline(Box(x, y, far, end))
            items += [Fill(square, SQUARE), Stroke([square], Pen(style.RED, 0.12))]
            items.append(Stroke([[(x, y), (x, end)]], Pen(style.RED, 0.45)))
        return items

    def _places(self, heights: Floats) -> list[Point]:
        return [self._place(x, y) for x, y in zip(self.along[self._shown], heights[self._shown], strict=True)]

    def _place(self, x: float, y: float) -> Point:
        plot, ranges = self.plot, self.ranges
        return (
            float(plot.left + (x - ranges.left) / ranges.width * plot.width),
            float(plot.bottom + (y - ranges.bottom) / ranges.height * plot.height),
        )

    def _graduation(self, low: float, high: float, whole: bool = False) -> dict[float, str]:
        ticks = MaxNLocator(6, steps=[1, 2, 5, 10], integer=whole).tick_values(low, high)
        names = {float(tick): self.say.number(float(tick), 9) for tick in ticks if low <= tick <= high}
        if sum(map(len, names.values())) > 28:
            names = dict(list(names.items())[::2])
        return names or {low: ""}


def _range(values: Floats, margin: float) -> tuple[float, float]:
    spare = margin * (float(np.ptp(values)) or abs(float(values[0])) or 1.0)
    return float(values.min()) - spare, float(values.max()) + spare
