"""Round scales, in centimetres per unit, and the field of paper that they are to fill.

A *series* is a rising row of round numbers, such as … 0.5, 1, 2, 5, 10, 20 …, and a *rank* is a place in that row.
On this one, rank 0 is the scale 1, rank 3 is 10 and rank −1 is 0.5. Unlike scales, ranks stay exact in an array.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from weigel_graphic.base.arrays import Flags, Floats, Indices
from weigel_graphic.base.exact import Exact

MM_PER_CM = 10
# With fewer scales than this to a power of ten, a pass could be left a small part of its room.
FEWEST_STEPS = 3


class Field(NamedTuple):
    """The part of a sheet that a construction may fill, in millimetres."""

    width: float
    height: float
    paper: str = ""
    # Width and height when the notes stand on the page's other side. Each page may choose.
    other: tuple[float, float] | None = None

    @property
    def layouts(self) -> list[tuple[float, float]]:
        return [(self.width, self.height), self.other] if self.other else [(self.width, self.height)]


@dataclass(frozen=True)
class ScaleSeries:
    """Its steps times every power of ten. Rank 0 is the first step."""

    steps: tuple[Fraction, ...]

    @classmethod
    def of(cls, steps: str) -> ScaleSeries:
        return cls(tuple(map(Fraction, steps.split())))

    def __len__(self) -> int:
        return len(self.steps)

    def rank_below(self, limit: ArrayLike) -> Indices:
        """The highest rank whose scale does not exceed the limit."""
        logarithms = np.log10(self._floats)
        # A trifle is added, so that rounding cannot put a limit below the rank that it equals.
        above_first = np.log10(np.clip(limit, 1e-300, 1e300)) - logarithms[0] + 1e-12
        decade, rest = np.divmod(above_first, 1)
        step = np.searchsorted(logarithms - logarithms[0], rest, side="right") - 1
        return np.asarray(len(self) * decade + step).astype(np.intp)

    def scale(self, rank: int) -> Fraction:
        decade, step = divmod(rank, len(self))
        return self.steps[step] * Fraction(10) ** decade

    def below(self, limit: float) -> Fraction:
        """The largest scale that does not exceed the limit."""
        return self.scale(int(self.rank_below(limit)))

    def each_below(self, limits: Floats) -> Exact:
        return self.exact(self.rank_below(limits))

    def floats(self, ranks: Indices) -> Floats:
        decades, steps = np.divmod(ranks, len(self))
        return np.asarray(self._floats[steps] * 10.0**decades)

    def exact(self, ranks: Indices, power: int = 1) -> Exact:
        """The scales of these ranks, or with the power −1 their reciprocals."""
        distinct, places = np.unique(ranks, return_inverse=True)
        scales = Exact.of([self.scale(rank) ** power for rank in distinct.tolist()])
        return scales[places.reshape(np.shape(ranks))]

    def holds(self, scales: Floats) -> Flags:
        """Which of these scales are in the series."""
        return np.asarray(self.floats(self.rank_below(scales)) > scales * (1 - 1e-9))

    @cached_property
    def _floats(self) -> Floats:
        return np.array(self.steps, dtype=float)


COARSE = ScaleSeries.of("1 2 5")
# For what a person must count or multiply in the head: reading scales, and the factors of rescaled unknowns.
HANDY = ScaleSeries.of("1 1.2 1.5 2 2.5 3 4 5 6 8")
# For what is only laid off.
FINE = ScaleSeries.of("1 1.2 1.5 1.6 2 2.5 3 4 5 6 7.5 8")


@lru_cache(maxsize=256)
def column_series(ratio: Fraction, readings: ScaleSeries = HANDY) -> ScaleSeries:
    """The scales s for an absolute column at which the reading scale `ratio` · s is round. The ratio is o/k.

    They are round themselves, unless the ratio leaves too few such.
    """
    steps = [reading / ratio for reading in readings.steps]
    round_steps = list(compress(steps, FINE.holds(np.array(steps, dtype=float))))
    return ScaleSeries(tuple(round_steps if len(round_steps) >= FEWEST_STEPS else steps))


@dataclass(frozen=True)
class Scale:
    """The scale of an absolute column, one for each trial. `first` is that of the first trial, which is the one shown.

    Lengths that would overshoot once they are reduced are *shortened*: divided by ten, `tenths` times over.
    """

    series: ScaleSeries
    ranks: Indices
    tenths: Indices

    @property
    def floats(self) -> Floats:
        return self.series.floats(self.ranks)

    @property
    def shortened_floats(self) -> Floats:
        return self.floats / 10.0**self.tenths

    @property
    def first(self) -> Fraction:
        return self.series.scale(int(self.ranks[0]))

    @property
    def shortened_first(self) -> Fraction:
        return self.first / Fraction(10) ** int(self.tenths[0])

    def shortened_reciprocals(self) -> Exact:
        return self.series.exact(self.ranks - len(self.series) * self.tenths, -1)
