"""The scale of an absolute column on finished sheets. The error falls as it grows, so the largest that fits is best.

The *room* of a construction is the factor by which it could grow and still fit. Below 1, it overshoots.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

import numpy as np

from weigel_graphic.base.arrays import Floats

from .extent import ExtentLog
from .scales import MM_PER_CM, Scale, ScaleSeries, column_series
from .sheets import Sheets

# A slip of the pencil may take a construction this far past its room, into the margin.
LEAST_ROOM = 0.996
# At a given scale, Weigel divides by ten only what overshoots "by far".
_BY_FAR = 3.0
_MOST_REDRAWINGS = 3
# Whoever overshoots a second time leaves more to spare.
_CAUTION = 0.92
Drawn = TypeVar("Drawn")


def first_guess(sheets: Sheets, values: Floats) -> Floats:
    """By Weigel's rule: no absolute term longer than a good part of the pivots."""
    largest = np.abs(values).max(axis=(0, 1))
    return np.asarray(0.3 * sheets.field.width / MM_PER_CM / np.where(largest > 0, largest, 1.0))


def draw_to_fit(
    sheets: Sheets,
    given: Fraction | None,
    guess: Floats,
    draw: Callable[[Scale], tuple[Drawn, Floats, Floats]],
    *,
    series: ScaleSeries | None = None,
    most: float = np.inf,
) -> tuple[Drawn, Scale]:
    """Try a construction, see how it fills the sheets, and redraw it at the scale that fills them best, up to `most`.

    `draw` returns its result, the room left by what is laid off, and the room left by what is read.
    """
    instrument, zeros = sheets.instrument, np.zeros(sheets.instrument.trials, dtype=np.intp)
    if given:
        scale = Scale(ScaleSeries((given,)), zeros, zeros)
    else:
        series = series or column_series(sheets.o / sheets.k)
        scale = Scale(series, zeros + series.rank_below(guess), zeros)
    checkpoint, regime = instrument.checkpoint(), sheets.plan.regime
    drawn, laying_room, reading_room = draw(scale)
    for redrawings in range(_MOST_REDRAWINGS):
        room = np.minimum(laying_room, reading_room)
        fits = room >= LEAST_ROOM
        if np.all(fits & (room * regime.content_with <= 1)):
            break
        if given:
            better = _shortened(scale, laying_room, reading_room)
        elif not redrawings:
            better = _filling(scale, laying_room, reading_room, most, regime.worth_a_tenth)
        else:
            smaller = _filling(scale, laying_room * _CAUTION, reading_room * _CAUTION, most, regime.worth_a_tenth)
            ranks, tenths = np.where(fits, (scale.ranks, scale.tenths), (smaller.ranks, smaller.tenths))
            better = Scale(scale.series, ranks, tenths)
        if np.array_equal((better.ranks, better.tenths), (scale.ranks, scale.tenths)):
            break
        instrument.discard(checkpoint)
        scale = better
        drawn, laying_room, reading_room = draw(scale)
    return drawn, scale


def draw_at_one_scale(
    sheets: Sheets,
    given: Fraction | None,
    guess: Floats,
    draw: Callable[[Scale, ExtentLog], Drawn],
    series: ScaleSeries | None = None,
) -> tuple[Drawn, Scale]:
    """`draw_to_fit` for a construction that takes no tenths midway. `draw` notes in the log where it goes."""

    def with_room(scale: Scale) -> tuple[Drawn, Floats, Floats]:
        log = sheets.extent_log()
        drawn = draw(scale, log)
        room = log.extent().room(sheets.extent, sheets.field)
        return drawn, room, room

    return draw_to_fit(sheets, given, guess, with_room, series=series)


def _shortened(scale: Scale, laying_room: Floats, reading_room: Floats) -> Scale:
    """A given scale stays, and only what is read can be shortened."""
    overshoots = (reading_room < 1 / _BY_FAR) & (laying_room >= LEAST_ROOM)
    tenths = np.ceil(-np.log10(reading_room) - 1e-12).astype(np.intp)
    return Scale(scale.series, scale.ranks, scale.tenths + overshoots * tenths)


def _filling(scale: Scale, laying_room: Floats, reading_room: Floats, most: float, worth_a_tenth: float) -> Scale:
    """The largest scale that fits. Where far more could be laid off than read, it is, and tenths are taken."""
    series = scale.series
    laying = series.rank_below(scale.floats * laying_room)
    reading = series.rank_below(np.minimum(scale.shortened_floats * reading_room, most))
    gain = series.floats(laying) / series.floats(reading)
    tenths = np.maximum(np.floor(np.log10(10 * gain / worth_a_tenth)), 0).astype(np.intp)
    return Scale(series, np.minimum(laying, reading + len(series) * tenths), tenths)
