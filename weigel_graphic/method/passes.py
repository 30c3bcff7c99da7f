"""Passes: read, find the misclosures by arithmetic, and lay them off again at a larger scale."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, pairwise

import numpy as np

from weigel_graphic.base import progress
from weigel_graphic.base.arrays import Flags, Floats
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.elements import Spans
from weigel_graphic.geometry.step import Stage

from .column import reduce_column, shorten, squares, substitute_back
from .fitting import draw_to_fit, first_guess
from .scales import COARSE, MM_PER_CM, Scale
from .sheets import Sheets

MOST_PASSES = 150
# Passes that were asked for end at this share of the first reading, and all end before the floats do.
_FINEST, _SMALLEST = 1e-70, 1e-280
# Over so many passes, the corrections must on average shrink to this share of the one before.
_IMPATIENT, _PATIENT = (2, 0.25), (6, 0.85)


@dataclass(frozen=True)
class Pass:
    """Arrays have the axes (unknown, side, trial)."""

    reading: Exact
    total: Exact
    scale: Scale
    # What one reading step, or the pencil's slip, amounts to in each trial.
    grain: Floats
    # Trials in which a line missed the one it had to cut. They read nothing.
    lost: Flags
    # Trials in which the total satisfies the equations exactly.
    closed: Flags
    # [al][al]/[aa], [bl.1][bl.1]/[bb.1], … where they were drawn.
    squares: Spans | None = None
    # The absolute terms or misclosures that were laid off.
    laid: Floats | None = None
    number: int = 1

    @property
    def size(self) -> Floats:
        """The largest reading of each trial. One that reads nothing may still have missed a grain."""
        return np.asarray(np.maximum(np.abs(self.reading.floats()).max(axis=(0, 1)), self.grain))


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
    with_squares = squares_until is not None
    for number in count(2 if begun else 1):
        sheets.instrument.stage = stage(number)
        values = misclosures.floats()
        planned = first_scale if number == 1 else None
        (counts, spans), scale = _draw_pass(sheets, values, given.get(number), planned, with_squares)
        # Where nothing was laid off, a pencil's slips are not taken for a reading.
        reading, lost = read_counts(sheets, counts * values.any(axis=0), scale)
        total = (total + reading).reduced()
        misclosures = matrix @ total + absolute
        closed = np.asarray(~misclosures.numerators.astype(bool).any(axis=(0, 1)))
        done = Pass(reading, total, scale, grain(sheets, scale), lost, closed, spans, values, number)
        if with_squares and squares_until:
            with_squares = not squares_until(done)
        yield done


def read_counts(sheets: Sheets, counts: Floats, scale: Scale) -> tuple[Exact, Flags]:
    lost = np.asarray(~(np.abs(counts) < 1e30).all(axis=(0, 1)))
    return Exact.from_floats(np.where(lost, 0.0, counts)) * sheets.units_per_count(scale), lost


def grain(sheets: Sheets, scale: Scale) -> Floats:
    instrument = sheets.instrument
    millimetres = float(instrument.reading or 0) / 2 + 5 * instrument.error + 1e-13
    return sheets.units_per_count(scale).floats() * (millimetres / float(instrument.step))


def _draw_pass(
    sheets: Sheets, values: Floats, given: Fraction | None, planned: Fraction | None, with_squares: bool
) -> tuple[tuple[Floats, Spans | None], Scale]:
    def draw(scale: Scale) -> tuple[tuple[Floats, Spans | None], Floats, Floats]:
        sheets.note_scale(scale.first, scale.shortened_first)
        laid, read = sheets.reach(), sheets.reach()
        column = shorten(sheets, reduce_column(sheets, values * (scale.floats * MM_PER_CM), laid), scale.tenths)
        spans = squares(sheets, column, read) if with_squares else None
        counts = substitute_back(sheets, column, read)
        laid_extent = laid.extent()
        # What is read shrinks with a tenth; what is laid off only with the scale.
        laying = laid_extent.room(sheets.extent, sheets.field)
        return (counts, spans), laying, laid_extent.joined(read.extent()).room(sheets.extent, sheets.field)

    if planned:
        return draw_to_fit(sheets, given, np.array([float(planned)]), draw, most=float(planned))
    if sheets.plan.regime.fine_scales:
        return draw_to_fit(sheets, given, first_guess(sheets, values), draw)
    # Where the first try may be kept, it pays to be bolder.
    return draw_to_fit(sheets, given, 2 * first_guess(sheets, values), draw, ladder=COARSE)


@dataclass(frozen=True)
class Refinement:
    """How one draughtsman's passes ended."""

    passes: tuple[Pass, ...]
    converged: bool
    # A bound for the error of the last total, judged from the corrections alone.
    uncertainty: float
    # The factor by which the corrections shrank in a pass, when that was too little to go on.
    stalled_at: float | None = None

    @property
    def total(self) -> Exact:
        return self.passes[-1].total[:, :, 0]


def refine(
    passes: Iterator[Pass],
    accurate: Callable[[Exact, float], bool],
    limit: int | None,
    patient: bool,
    task: str,
    needs_another: Callable[[Pass, float], bool] | None = None,
) -> Refinement:
    """Go on until the total is accurate enough, or for `limit` passes, or until the passes gain too little.

    `needs_another` may ask for further passes once the total is accurate.
    """
    window, slowest = _PATIENT if patient else _IMPATIENT
    done: list[Pass] = []
    sizes: list[float] = []
    while True:
        progress.report(f"{task}, pass {len(done) + 1}", min(len(done) / (limit or 5), 1.0))
        done.append(last := next(passes))
        sizes.append(float(last.size[0]))
        uncertainty = 0.0 if last.closed[0] else _uncertainty(sizes, float(last.grain[0]))
        converged = not last.lost[0] and (uncertainty == 0 or accurate(last.total[:, :, 0], uncertainty))
        finest = (converged and uncertainty <= _FINEST * sizes[0]) or uncertainty < _SMALLEST
        if finest or len(done) == limit:
            return Refinement(tuple(done), converged, uncertainty)
        rate = (sizes[-1] / sizes[-1 - window]) ** (1 / window) if len(sizes) > window else 0.0
        stalled = last.lost[0] or rate > slowest or len(done) == MOST_PASSES
        if converged and limit is None and (stalled or not (needs_another and needs_another(last, uncertainty))):
            return Refinement(tuple(done), converged, uncertainty)
        if stalled:
            return Refinement(tuple(done), False, uncertainty, np.inf if last.lost[0] else rate)


def _uncertainty(sizes: Sequence[float], grain: float) -> float:
    if len(sizes) == 1:
        return sizes[0] + grain
    # The corrections still to come form a geometric series. Its ratio wavers, hence the margin.
    rate = max(later / earlier for earlier, later in pairwise(sizes[-3:]))
    return 4 * sizes[-1] * rate / (1 - rate) + grain if rate < 1 else np.inf
