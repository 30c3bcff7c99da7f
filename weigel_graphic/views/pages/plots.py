"""The error after each pass, and the residuals."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from weigel_graphic.base.arrays import Floats
from weigel_graphic.drawing import plotting, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import MM_PER_POINT
from weigel_graphic.drawing.typeset import shortened, width

from .text import TextColumns

_MOST_BARS = 2000
# Room for the numbers on the vertical axis, in units of the type's size.
_ERROR_MARGIN, _RESIDUAL_MARGIN = 4.5, 7.0


def error_plot(errors: Sequence[float], measure: TextColumns, height: float) -> Strip:
    say = measure.binding.say
    caption = say("Error of the worst unknown, against the numeric check")
    if 0 in errors:
        caption += " " + say("(hollow: exactly 0)")

    def plot(figure: Figure) -> None:
        axes = plotting.fixed_axes(figure, _ERROR_MARGIN, say("pass"), caption)
        plotting.error_scale(axes, errors)
        plotting.count_along(axes, len(errors))
        plotting.error_curve(axes, errors, caption, plotting.SERIES[0])

    return plotting.plot_strip(plot, measure.font, measure.room, height)


def residual_plot(values: Floats, names: Sequence[str], caption: str, measure: TextColumns, height: float) -> Strip:
    """A bar for each. Where there are thousands, a bar spans the least and the greatest of its neighbours."""
    say, font, count = measure.binding.say, measure.font, len(values)
    room = measure.room - (_RESIDUAL_MARGIN + 2) * font.size
    largest, pitch = float(np.abs(values).max()) or 1.0, room / count
    # matplotlib cannot scale an axis near the limits of floating point.
    unit = 1.0 if 1e-100 < largest < 1e100 else largest

    def plot(figure: Figure) -> None:
        axes = plotting.fixed_axes(figure, _RESIDUAL_MARGIN, say("observation"), shortened(caption, font, room))
        axes.set_ylim(-1.05 * (largest / unit), 1.05 * (largest / unit))
        plotting.spell_numbers(axes.yaxis, say)
        if unit != 1:
            axes.set_yticks([-1, 0, 1], [say.number(tick, 3) for tick in (-unit, 0.0, unit)])
        plotting.count_along(axes, count)
        if count <= 60 and all(width(name, font) + font.size / 2 < pitch for name in names):
            axes.set_xticks(range(1, count + 1), names)
        starts = np.linspace(0, count, min(count, _MOST_BARS), endpoint=False).astype(int)
        lows, highs = (end(end.reduceat(values, starts), 0.0) / unit for end in (np.minimum, np.maximum))
        thickness = np.clip(0.55 * pitch, 0.1, 5.0) / MM_PER_POINT
        # One line with gaps is far quicker than a line for each bar.
        heights = np.column_stack([lows, highs, np.full(len(starts), np.nan)]).ravel()
        axes.plot(np.repeat(starts + 1, 3), heights, color=style.BLUE, linewidth=thickness, solid_capstyle="butt")
        axes.axhline(0, color=style.INK, linewidth=0.7)

    return plotting.plot_strip(plot, font, measure.room, height)
