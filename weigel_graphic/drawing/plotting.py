"""Plots of data are matplotlib figures in one house style. A plot is a function that fills an empty figure:

    def residuals(figure: Figure) -> None:
        axes = figure.add_subplot(xlabel=say("pass"), ylabel=name)
        axes.plot(x, y, **SERIES[0])
        spell_numbers(axes.yaxis, say)

`plot_strip(residuals, …)` sets it on a page, and `plot_figure(residuals, …)` hands it to a user. Text is never
parsed as mathematics, so users' names are safe, and powers are written with `superscript`. What a page can show of
a figure is listed in `figure_recorder.py`. Importing this module is slow, so import it late.
"""

from __future__ import annotations

import io
import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullLocator

from weigel_graphic.base.words import Words, superscript

from . import style
from .blocks import Strip
from .display import MM_PER_INCH, MM_PER_POINT, Font, Item
from .figure_recorder import GRID_COLOUR, recorded

Plot = Callable[[Figure], None]

# Each has its own dashes and marker, so that a grey print loses nothing.
SERIES: Sequence[dict[str, Any]] = (
    {"color": style.RED, "linestyle": "-", "marker": "o", "linewidth": 1.3},
    {"color": style.BLUE, "linestyle": (0, (5, 2)), "marker": "s"},
    {"color": style.GREEN, "linestyle": (0, (6, 1.6, 1, 1.6)), "marker": "D", "markersize": 3.2},
    {"color": style.INK, "linestyle": (0, (1, 1.8)), "marker": "^"},
    {"color": style.VIOLET, "linestyle": (0, (2.5, 1.5)), "marker": "P", "markersize": 4.6},
)
BAND_COLOUR = "#f1d9d2"
_HOUSE_STYLE = {
    **dict.fromkeys(("text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color"), style.INK),
    **dict.fromkeys(("axes.linewidth", "xtick.major.width", "ytick.major.width", "grid.linewidth"), 0.5),
    **dict.fromkeys(("axes.spines.top", "axes.spines.right", "legend.frameon", "text.parse_math"), False),
    "axes.facecolor": "none",
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.titlesize": "medium",
    "grid.color": GRID_COLOUR,
    "lines.linewidth": 1.0,
    "lines.markersize": 3.8,
    "lines.markeredgewidth": 0.6,
    "legend.handlelength": 3.0,
    "path.simplify_threshold": 0.3,
    # Real text in the files, and no random names.
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "weigel-graphic",
    "savefig.dpi": 300,
}
_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
_MOST_DECADES = 8
# Beyond this many, markers would run into one another.
_MOST_MARKERS = 30


def _house_style(type_size: float) -> AbstractContextManager[None]:
    """A user's own matplotlibrc must not change a plot."""
    return matplotlib.style.context(["default", _HOUSE_STYLE | {"font.size": type_size}])


class HouseFigure(Figure):
    """It keeps the house style whenever it is drawn, and the same figure is saved as the same bytes."""

    type_size = 8.0

    def draw(self, renderer: RendererBase) -> None:
        with _house_style(self.type_size):
            super().draw(renderer)

    def savefig(self, fname: Any, **options: Any) -> None:
        form = str(options.get("format") or Path(str(fname)).suffix[1:]).lower()
        options.setdefault("metadata", _UNDATED.get(form))
        with _house_style(self.type_size):
            super().savefig(fname, **options)

    def _repr_svg_(self) -> str:
        """A notebook shows it without pyplot."""
        self.savefig(stream := io.StringIO(), format="svg")
        return stream.getvalue()


def plot_figure(plot: Plot, width: float, height: float, type_size: float = HouseFigure.type_size) -> Figure:
    """The size is in millimetres, and the type in points."""
    with _house_style(type_size):
        figure = HouseFigure(figsize=(width / MM_PER_INCH, height / MM_PER_INCH), layout="constrained")
        figure.type_size = type_size
        plot(figure)
    return figure


def plot_strip(plot: Plot, font: Font, width: float, height: float) -> Strip:
    """The figure is made only when its page is drawn."""

    def without_turned_text(figure: Figure) -> None:
        plot(figure)
        for axes in figure.axes:
            if label := axes.get_ylabel():
                axes.set_title(label, loc="left", y=1.0)
                axes.set_ylabel("")

    def draw(left: float, top: float) -> list[Item]:
        figure = plot_figure(without_turned_text, width, height, font.size / MM_PER_POINT)
        return recorded(figure, (left, top - height), font.face)

    return Strip(height, draw)


def fixed_axes(figure: Figure, left: float, xlabel: str, ylabel: str) -> Axes:
    """The only axes of a plot for a page, with `left` times the type's size for the numbers beside them.

    Fixed margins are quicker than fitted ones, and the same in every version of matplotlib.
    """
    across, up = matplotlib.rcParams["font.size"] * MM_PER_POINT / MM_PER_INCH / figure.get_size_inches()
    figure.set_layout_engine("none")
    box = left * across, 4.4 * up, 1 - (left + 2) * across, 1 - 7 * up
    return figure.add_axes(box, xlabel=xlabel, ylabel=ylabel)


def spell_numbers(axis: Axis, say: Words) -> None:
    """Whole values at the ticks, with the language's decimal sign and no offset."""

    def spelled(value: float, _: int) -> str:
        low, high = axis.get_view_interval()
        # Rounding errors put a tick for zero a little beside it.
        return say.number(float(value) if abs(value) > 1e-9 * abs(high - low) else 0.0, 10)

    axis.set_major_formatter(FuncFormatter(spelled))


def count_along(axes: Axes, count: int) -> None:
    """The horizontal axis counts from 1, with at most a dozen ticks."""
    stride = next(step * 10**power for power in range(20) for step in (1, 2, 5) if count <= 12 * step * 10**power)
    ticks = range(stride, count + 1, stride)
    axes.set_xlim(0.5, count + 0.5)
    axes.set_xticks(ticks, map(str, ticks))


def error_scale(axes: Axes, errors: Iterable[float]) -> None:
    """A logarithmic vertical axis in whole powers of ten. Zero and infinity have no place on it."""
    powers = np.clip([math.log10(error) for error in errors if 0 < error < math.inf] or [0.0], -290, 290)
    margin = max(0.1, 0.02 * np.ptp(powers))
    low, high = math.floor(powers.min() - margin), math.ceil(powers.max() + margin)
    stride = next(each for each in (1, 2, 5, 10, 20, 50, 100) if high - low <= _MOST_DECADES * each)
    decades = [power for power in range(low, high + 1) if power % stride == 0]
    axes.set_yscale("log")
    axes.set_ylim(10.0**low, 10.0**high)
    axes.set_yticks([10.0**power for power in decades], ["10" + superscript(power) for power in decades])
    axes.yaxis.set_minor_locator(NullLocator())


def error_curve(
    axes: Axes, errors: Sequence[float], label: str, look: dict[str, Any], hollow: Sequence[int] = ()
) -> None:
    """Errors at 1, 2, 3, …, on an `error_scale`. Where one is zero or infinite, an arrowhead points off the axis.

    `hollow` lists the places whose markers are not filled.
    """
    places, values = np.arange(1, len(errors) + 1), np.array(errors, dtype=float)
    shown = np.where((values > 0) & np.isfinite(values), values, np.nan)
    stride, is_hollow = math.ceil(len(errors) / _MOST_MARKERS), np.isin(places, hollow)
    axes.plot(places, shown, label=label, markevery=(~is_hollow & (places % stride == 0)).tolist(), **look)
    if hollow:
        (markers,) = axes.plot(places[is_hollow], shown[is_hollow], **look)
        markers.set(linestyle="", markerfacecolor=style.WHITE)
    for beyond, edge, marker in ((values == 0, 0, "v"), (np.isinf(values), 1, "^")):
        # Only where the curve leaves, or the arrowheads of all curves would lie on top of one another.
        leaving = places[beyond & ~np.append(False, beyond[:-1])]
        if len(leaving):
            axes.plot(
                leaving,
                np.full(len(leaving), edge),
                transform=axes.get_xaxis_transform(),
                clip_on=False,
                **_arrowhead(marker, look["color"]),
            )


def explain_arrowheads(axes: Axes, errors: Sequence[float], zero: str, infinite: str) -> None:
    """Entries for the legend, as far as these errors need them."""
    for error, marker, label in ((0.0, "v", zero), (math.inf, "^", infinite)):
        if error in errors:
            axes.plot([], [], label=label, **_arrowhead(marker, style.SOFT))


def _arrowhead(marker: str, colour: str) -> dict[str, Any]:
    return {"marker": marker, "color": colour, "markerfacecolor": style.WHITE, "markersize": 6.5, "linestyle": ""}


def legend_below(figure: Figure, columns: int = 2) -> None:
    """Of the first axes. Outside them it can hide no data."""
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=columns)
