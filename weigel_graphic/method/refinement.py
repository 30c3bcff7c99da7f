"""When to stop the passes. How far they still are from the solution is judged from their corrections alone."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from weigel_graphic.base import progress
from weigel_graphic.base.exact import Exact

from .passes import Pass

_MOST_PASSES, _MOST_COMBINED_PASSES = 150, 2000
# Passes that were asked for end at this share of the first reading, and all end before the floats do.
_FINEST, _SMALLEST = 1e-70, 1e-280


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

    A `patient` draughtsman sits out slow passes. `needs_another` may ask for further passes once the total is accurate.
    """
    done: list[Pass] = []
    sizes: list[float] = []
    while True:
        progress.report(f"{task}, pass {len(done) + 1}", min(len(done) / (limit or 5), 1.0))
        done.append(last := next(passes))
        sizes.append(float(last.size[0]))
        outlook = _outlook_of_combined if last.combination else _outlook
        to_come, rate, stalled = outlook(sizes, patient)
        uncertainty = 0.0 if last.closed[0] else to_come + float(last.least_count[0])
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


def _outlook(sizes: Sequence[float], patient: bool) -> _Outlook:
    # Over so many passes, the corrections must on average shrink to this share of the one before.
    window, slowest = (6, 0.85) if patient else (2, 0.25)
    rate = (sizes[-1] / sizes[-1 - window]) ** (1 / window) if len(sizes) > window else 0.0
    ratios = [later / earlier for earlier, later in pairwise(sizes[-3:])]
    to_come = _rest_of_series(sizes[-1], max(ratios)) if ratios else sizes[0]
    return _Outlook(to_come, rate, rate > slowest or len(sizes) == _MOST_PASSES)


def _outlook_of_combined(sizes: Sequence[float], patient: bool) -> _Outlook:
    """Combined steps waver, so the last third of them is compared with the third before."""
    # From so many passes on, it must come to less than this share.
    first_judged, slowest = (90, 0.7) if patient else (18, 0.3)
    third = len(sizes) // 3
    if third < 2:
        return _Outlook(np.inf, 0.0, False)
    share = sum(sizes[-third:]) / sum(sizes[-2 * third : -third])
    rate = share ** (1 / third)
    # The passes may just have slowed down, so the largest of the last few counts.
    to_come = _rest_of_series(max(sizes[-max(2, third // 4) :]), rate)
    stalled = (len(sizes) >= first_judged and share > slowest) or len(sizes) == _MOST_COMBINED_PASSES
    return _Outlook(to_come, rate, stalled)


def _rest_of_series(last: float, ratio: float) -> float:
    """The corrections still to come form a geometric series. Its ratio wavers, hence the margin."""
    return 4 * last * ratio / (1 - ratio) if ratio < 1 else np.inf
