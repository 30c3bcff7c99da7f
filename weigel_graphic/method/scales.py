"""Round scales, in centimetres per unit, and the field of paper that they are to fill."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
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
class Ladder:
    """Its steps times every power of ten. These are numbered as rungs, and rung 0 is the first step."""

    steps: tuple[Fraction, ...]

    @classmethod
    def of(cls, steps: str) -> Ladder:
        return cls(tuple(map(Fraction, steps.split())))

    def __len__(self) -> int:
        return len(self.steps)

    def rung_below(self, limit: ArrayLike) -> Indices:
        """The highest rung whose scale does not exceed the limit."""
        logarithms = np.log10(self._floats)
        decade, rest = np.divmod(np.log10(np.clip(limit, 1e-300, 1e300)) - logarithms[0] + 1e-12, 1)
        step = np.searchsorted(logarithms - logarithms[0], rest, side="right") - 1
        return np.asarray(len(self) * decade + step).astype(np.intp)

    def scale(self, rung: int) -> Fraction:
        decade, step = divmod(rung, len(self))
        return self.steps[step] * Fraction(10) ** decade

    def below(self, limit: float) -> Fraction:
        return self.scale(int(self.rung_below(limit)))

    def floats(self, rungs: Indices) -> Floats:
        decades, steps = np.divmod(rungs, len(self))
        return np.asarray(self._floats[steps] * 10.0**decades)

    def exact(self, rungs: Indices, power: int = 1) -> Exact:
        distinct, places = np.unique(rungs, return_inverse=True)
        return Exact.of([self.scale(rung) ** power for rung in distinct.tolist()])[places.reshape(np.shape(rungs))]

    def holds(self, scales: Floats) -> Flags:
        return np.asarray(self.floats(self.rung_below(scales)) > scales * (1 - 1e-9))

    @cached_property
    def _floats(self) -> Floats:
        return np.array(self.steps, dtype=float)


COARSE = Ladder.of("1 2 5")
# For what a person must count or multiply in the head: reading scales, and the factors of rescaled unknowns.
HANDY = Ladder.of("1 1.2 1.5 2 2.5 3 4 5 6 8")
# For what is only laid off.
FINE = Ladder.of("1 1.2 1.5 1.6 2 2.5 3 4 5 6 7.5 8")
rung_below, rung_scale, round_below = COARSE.rung_below, COARSE.scale, COARSE.below


@lru_cache(maxsize=256)
def column_ladder(ratio: Fraction, readings: Ladder = HANDY) -> Ladder:
    """The scales s for an absolute column at which the reading scale `ratio` · s is round. The ratio is o/k.

    They are round themselves, unless the ratio leaves too few such.
    """
    steps = [reading / ratio for reading in readings.steps]
    both = [step for step, is_round in zip(steps, FINE.holds(np.array(steps, dtype=float)), strict=True) if is_round]
    return Ladder(tuple(both if len(both) >= FEWEST_STEPS else steps))


@dataclass(frozen=True)
class Scale:
    """Of an absolute column, one for each trial. Reduced lengths are divided by 10 `tenths` times."""

    ladder: Ladder
    rungs: Indices
    tenths: Indices

    @property
    def floats(self) -> Floats:
        return self.ladder.floats(self.rungs)

    @property
    def shortened_floats(self) -> Floats:
        return self.floats / 10.0**self.tenths

    @property
    def first(self) -> Fraction:
        return self.ladder.scale(int(self.rungs[0]))

    @property
    def shortened_first(self) -> Fraction:
        return self.first / Fraction(10) ** int(self.tenths[0])

    def shortened_reciprocals(self) -> Exact:
        return self.ladder.exact(self.rungs - len(self.ladder) * self.tenths, -1)
