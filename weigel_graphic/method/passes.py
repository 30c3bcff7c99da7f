"""Passes: read, find the misclosures by arithmetic, and lay them off again at a larger scale."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import TYPE_CHECKING

import numpy as np

from weigel_graphic.base.arrays import Flags, Floats
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.elements import Spans
from weigel_graphic.geometry.step import Stage

from .reading import draw_column, least_count, read_counts
from .scales import Scale
from .sheets import Sheets

if TYPE_CHECKING:
    from .combining import Combination

# Corrections are combined, where that is allowed, once one is more than this share of the last.
_WORTH_COMBINING = 0.1


@dataclass(frozen=True)
class Pass:
    """Arrays have the axes (unknown, side, trial)."""

    # What the pass adds. That is what its sheets read, unless there is a combination.
    reading: Exact
    total: Exact
    scale: Scale
    # What one reading step, or the pencil's slip, amounts to in each trial.
    least_count: Floats
    # Trials in which a line missed the one it had to cut. They read nothing.
    lost: Flags
    # Trials in which the total satisfies the equations exactly.
    closed: Flags
    # [al][al]/[aa], [bl.1][bl.1]/[bb.1], … where they were drawn.
    squares: Spans | None = None
    # The absolute terms or misclosures that were laid off.
    laid: Floats | None = None
    number: int = 1
    combination: Combination | None = None
    # What the total leaves of the equations as they are drawn.
    misclosures: Exact | None = None

    @property
    def correction(self) -> Exact:
        """As the sheets gave it."""
        return self.combination.correction if self.combination else self.reading

    @property
    def size(self) -> Floats:
        """The largest reading of each trial. One that reads nothing may still have missed a least count."""
        return np.asarray(np.maximum(np.abs(self.reading.floats()).max(axis=(0, 1)), self.least_count))


def correction_passes(
    sheets: Sheets,
    matrix: Matrix,
    absolute: Exact,
    stage: Callable[[int], Stage],
    given: Mapping[int, Fraction | None],
    *,
    begun: Pass | None = None,
    laid_first: Exact | None = None,
    first_scale: Fraction | None = None,
    squares_until: Callable[[Pass], bool] | None = None,
) -> Iterator[Pass]:
    """Pass after pass for `matrix · x + absolute = 0`, without end. `given` holds scales by pass number.

    They follow on `begun`, if that is given. Otherwise the first lays off `laid_first` in place of the absolute terms,
    and takes the `first_scale` that the sheets were made for. Squares are drawn until `squares_until` is content.
    """
    absolute = absolute.reshape(len(absolute), -1, 1)
    total = begun.total if begun else Exact.zeros(*absolute.shape)
    misclosures = matrix @ total + absolute if begun else absolute
    if laid_first is not None:
        misclosures = laid_first.reshape(*absolute.shape)
    last = begun
    for number in count(2 if begun else 1):
        sheets.instrument.stage = stage(number)
        values, planned = misclosures.floats(), first_scale if number == 1 else None
        (counts, spans), scale = draw_column(sheets, values, given.get(number), planned, squares_until is not None)
        # Where nothing was laid off, a pencil's slips are not taken for a reading.
        reading, lost = read_counts(sheets, counts * values.any(axis=0), scale)
        combination = None
        if last and sheets.plan.regime.combines and _gain_little(last, reading):
            from .combining import combine

            combination = combine(sheets, matrix, values, reading, last.reading)
            reading = combination.step
        total = (total + reading).reduced()
        misclosures = matrix @ total + absolute
        closed = np.asarray(~misclosures.numerators.astype(bool).any(axis=(0, 1)))
        least = least_count(sheets, scale)
        last = Pass(reading, total, scale, least, lost, closed, spans, values, number, combination, misclosures)
        if squares_until and squares_until(last):
            squares_until = None
        yield last


def _gain_little(last: Pass, reading: Exact) -> bool:
    """Once corrections are combined, they stay so."""
    shares = np.abs(reading.floats()).max(axis=(0, 1)) / last.size
    return bool(last.combination or np.median(shares) > _WORTH_COMBINING)
