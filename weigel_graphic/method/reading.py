"""One absolute column, drawn at a scale that fills the sheets, and what its readings amount to."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Flags, Floats
from weigel_graphic.base.exact import Exact
from weigel_graphic.geometry.elements import Spans

from .column import reduce_column, shorten, squares, substitute_back
from .column_scale import draw_to_fit, first_guess
from .scales import MM_PER_CM, Scale
from .sheets import Sheets


class ColumnReading(NamedTuple):
    # In reading steps.
    counts: Floats
    squares: Spans | None


def draw_column(
    sheets: Sheets,
    values: Floats,
    given: Fraction | None = None,
    planned: Fraction | None = None,
    with_squares: bool = False,
) -> tuple[ColumnReading, Scale]:
    """A given scale is kept in any case. One that the sheets were planned for is kept if it fits."""

    def draw(scale: Scale) -> tuple[ColumnReading, Floats, Floats]:
        sheets.note_scale(scale.first, scale.shortened_first)
        laid, read = sheets.extent_log(), sheets.extent_log()
        column = shorten(sheets, reduce_column(sheets, values * (scale.floats * MM_PER_CM), laid), scale.tenths)
        spans = squares(sheets, column, read) if with_squares else None
        counts = substitute_back(sheets, column, read)
        laid_extent = laid.extent()
        # What is read shrinks with a tenth; what is laid off only with the scale.
        laying = laid_extent.room(sheets.extent, sheets.field)
        reading = laid_extent.joined(read.extent()).room(sheets.extent, sheets.field)
        return ColumnReading(counts, spans), laying, reading

    if planned:
        return draw_to_fit(sheets, given, np.array([float(planned)]), draw, most=float(planned))
    guess = first_guess(sheets, values)
    # Where the first try may be kept, it pays to be bolder. But the first pass's squares would soon overshoot.
    is_cautious = sheets.plan.regime.fine_scales or (with_squares and sheets.instrument.stage.number == 1)
    return draw_to_fit(sheets, given, guess if is_cautious else 2 * guess, draw)


def read_counts(sheets: Sheets, counts: Floats, scale: Scale) -> tuple[Exact, Flags]:
    """In units; and the trials in which a line missed the one it had to cut."""
    lost = np.asarray(~(np.abs(counts) < 1e30).all(axis=(0, 1)))
    return Exact.from_floats(np.where(lost, 0.0, counts)) * sheets.units_per_count(scale), lost


def least_count(sheets: Sheets, scale: Scale) -> Floats:
    """What one reading step, or the pencil's slip, amounts to in each trial."""
    instrument = sheets.instrument
    millimetres = float(instrument.reading or 0) / 2 + 5 * instrument.error + 1e-13
    return sheets.units_per_count(scale).floats() * (millimetres / float(instrument.step))
