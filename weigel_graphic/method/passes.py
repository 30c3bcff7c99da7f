"""Passes: read, find the misclosures by arithmetic, and lay them off again at a larger scale."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from weigel_graphic.base import progress
from weigel_graphic.base.arrays import Flags, Floats
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.elements import Spans
from weigel_graphic.geometry.step import Stage

from .reading import draw_column, grain, read_counts
from .scales import Scale
from .sheets import Sheets

if TYPE_CHECKING:
    from .combining import Combination

MOST_PASSES = 150
# Passes that were asked for end at this share of the first reading, and all end before the floats do.
_FINEST, _SMALLEST = 1e-70, 1e-280
# Over so many passes, the corrections must on average shrink to this share of the one before.
_IMPATIENT, _PATIENT = (2, 0.25), (6, 0.85)
# Corrections are combined, where that is allowed, once one is more than this share of the last.
_WORTH_COMBINING = 0.1
# Combined steps waver, so the last third of them is compared with the third before. From so many passes on, it
# must come to less than this share.
_COMBINED_IMPATIENT, _COMBINED_PATIENT = (18, 0.3), (90, 0.7)
MOST_COMBINED_PASSES = 2000


@dataclass(frozen=True)
class Pass:
    """Arrays have the axes (unknown, side, trial)."""

    # What the pass adds. That is what its sheets read, unless there is a combination.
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
    combination: Combination | None = None

    @property
    def correction(self) -> Exact:
        """As the sheets gave it."""
        return self.combination.correction if self.combination else self.reading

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
    with_squares, last = squares_until is not None, begun
    for number in count(2 if begun else 1):
        sheets.instrument.stage = stage(number)
        values, planned = misclosures.floats(), first_scale if number == 1 else None
        (counts, spans), scale = draw_column(sheets, values, given.get(number), planned, with_squares)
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
        last = Pass(reading, total, scale, grain(sheets, scale), lost, closed, spans, values, number, combination)
        if with_squares and squares_until:
            with_squares = not squares_until(last)
        yield last


def _gain_little(last: Pass, reading: Exact) -> bool:
    """Once corrections are combined, they stay so."""
    shares = np.abs(reading.floats()).max(axis=(0, 1)) / last.size
    return bool(last.combination or np.median(shares) > _WORTH_COMBINING)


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

    @property
    def combined(self) -> int:
        """In how many passes corrections were combined."""
        return sum(done.combination is not None for done in self.passes)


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
    done: list[Pass] = []
    sizes: list[float] = []
    while True:
        progress.report(f"{task}, pass {len(done) + 1}", min(len(done) / (limit or 5), 1.0))
        done.append(last := next(passes))
        sizes.append(float(last.size[0]))
        if last.combination:
            to_come, rate, stalled = _outlook_of_combined(
                sizes, *(_COMBINED_PATIENT if patient else _COMBINED_IMPATIENT)
            )
        else:
            to_come, rate, stalled = _outlook(sizes, *(_PATIENT if patient else _IMPATIENT))
        uncertainty = 0.0 if last.closed[0] else to_come + float(last.grain[0])
        converged = not last.lost[0] and (uncertainty == 0 or accurate(last.total[:, :, 0], uncertainty))
        finest = (converged and uncertainty <= _FINEST * sizes[0]) or uncertainty < _SMALLEST
        if finest or len(done) == limit:
            return Refinement(tuple(done), converged, uncertainty)
        stalled |= bool(last.lost[0])
        if converged and limit is None and (stalled or not (needs_another and needs_another(last, uncertainty))):
            return Refinement(tuple(done), converged, uncertainty)
        if stalled:
            return Refinement(tuple(done), False, uncertainty, np.inf if last.lost[0] else rate)


class _Outlook(NamedTuple):
    # A bound for the sum of the corrections still to come, and the share of each that the next has.
    to_come: float
    rate: float
    stalled: bool


def _outlook(sizes: Sequence[float], window: int, slowest: float) -> _Outlook:
    rate = (sizes[-1] / sizes[-1 - window]) ** (1 / window) if len(sizes) > window else 0.0
    ratios = [later / earlier for earlier, later in pairwise(sizes[-3:])]
    to_come = _rest_of_series(sizes[-1], max(ratios)) if ratios else sizes[0]
    return _Outlook(to_come, rate, rate > slowest or len(sizes) == MOST_PASSES)


def _outlook_of_combined(sizes: Sequence[float], first_judged: int, slowest: float) -> _Outlook:
    third = len(sizes) // 3
    if third < 2:
        return _Outlook(np.inf, 0.0, False)
    share = sum(sizes[-third:]) / sum(sizes[-2 * third : -third])
    rate = share ** (1 / third)
    # The passes may just have slowed down, so the largest of the last few counts.
    to_come = _rest_of_series(max(sizes[-max(2, third // 4) :]), rate)
    stalled = (len(sizes) >= first_judged and share > slowest) or len(sizes) == MOST_COMBINED_PASSES
    return _Outlook(to_come, rate, stalled)


def _rest_of_series(last: float, ratio: float) -> float:
    """The corrections still to come form a geometric series. Its ratio wavers, hence the margin."""
    return 4 * last * ratio / (1 - ratio) if ratio < 1 else np.inf
