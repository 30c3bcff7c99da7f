"""The scale of an absolute column on finished sheets. The error falls as it grows, so the largest that fits is best."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

import numpy as np

from weigel_graphic.base.arrays import Floats

from .scales import MM_PER_CM, Ladder, Scale, column_ladder
from .sheets import Sheets

# A slip of the pencil may take a construction this far past its room, into the margin.
TOLERANCE = 0.996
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
    ladder: Ladder | None = None,
    most: float = np.inf,
) -> tuple[Drawn, Scale]:
    """Try a construction, see how it fills the sheets, and redraw it at the scale that fills them best, up to `most`.

    `draw` returns its result, the room left by what is laid off, and the room left by what is read.
    """
    instrument, zeros = sheets.instrument, np.zeros(sheets.instrument.trials, dtype=np.intp)
    if given:
        scale = Scale(Ladder((given,)), zeros, zeros)
    else:
        ladder = ladder or column_ladder(sheets.o / sheets.k)
        scale = Scale(ladder, zeros + ladder.rung_below(guess), zeros)
    checkpoint, regime = instrument.checkpoint(), sheets.plan.regime
    drawn, laying_room, reading_room = draw(scale)
    for redrawings in range(_MOST_REDRAWINGS):
        room = np.minimum(laying_room, reading_room)
        fits = room >= TOLERANCE
        if np.all(fits & (room * regime.content_with <= 1)):
            break
        if given:
            better = _shortened(scale, laying_room, reading_room)
        elif not redrawings:
            better = _filling(scale, laying_room, reading_room, most, regime.worth_a_tenth)
        else:
            smaller = _filling(scale, laying_room * _CAUTION, reading_room * _CAUTION, most, regime.worth_a_tenth)
            rungs, tenths = np.where(fits, (scale.rungs, scale.tenths), (smaller.rungs, smaller.tenths))
            better = Scale(scale.ladder, rungs, tenths)
        if np.array_equal((better.rungs, better.tenths), (scale.rungs, scale.tenths)):
            break
        instrument.discard(checkpoint)
        scale = better
        drawn, laying_room, reading_room = draw(scale)
    return drawn, scale


def _shortened(scale: Scale, laying_room: Floats, reading_room: Floats) -> Scale:
    overshoots = (reading_room < 1 / _BY_FAR) & (laying_room >= TOLERANCE)
    tenths = np.ceil(-np.log10(reading_room) - 1e-12).astype(np.intp)
    return Scale(scale.ladder, scale.rungs, scale.tenths + overshoots * tenths)


def _filling(scale: Scale, laying_room: Floats, reading_room: Floats, most: float, worth_a_tenth: float) -> Scale:
    ladder = scale.ladder
    laying = ladder.rung_below(scale.floats * laying_room)
    reading = ladder.rung_below(np.minimum(scale.shortened_floats * reading_room, most))
    gain = ladder.floats(laying) / ladder.floats(reading)
    tenths = np.maximum(np.floor(np.log10(10 * gain / worth_a_tenth)), 0).astype(np.intp)
    return Scale(ladder, np.minimum(laying, reading + len(ladder) * tenths), tenths)
