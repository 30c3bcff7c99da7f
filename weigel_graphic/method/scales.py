"""Round scales, and the search for the largest one at which a construction stays on its sheets."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.base.exact import Exact
from weigel_graphic.geometry.elements import Coordinate
from weigel_graphic.geometry.instrument import Instrument

MM_PER_CM = 10
# Round scales are the rungs of a ladder: rung 0 is 1, and three rungs make a power of ten.
_STEPS = (1, 2, 5)
# A slip of the pencil may take a construction this far past its room, into the margin.
_TOLERANCE = 0.996
# At a given scale, Weigel divides by ten only what overshoots "by far".
_BY_FAR = 3.0
_MOST_TRIES = 4
Drawn = TypeVar("Drawn")


class Field(NamedTuple):
    """The part of a sheet that a construction may fill, in millimetres."""

    width: float
    height: float
    paper: str = ""
    # Width and height when the notes stand on the page's other side. Each page may choose.
    other: tuple[float, float] | None = None


def rung_below(limit: ArrayLike) -> Indices:
    """The highest rung whose scale does not exceed the limit."""
    logarithm = np.log10(np.clip(limit, 1e-300, 1e300)) + 1e-12
    decade = np.floor(logarithm)
    rungs = 3 * decade + (logarithm - decade >= np.log10(2)) + (logarithm - decade >= np.log10(5))
    return np.asarray(rungs).astype(np.intp)


def rung_scale(rung: int) -> Fraction:
    return _STEPS[rung % 3] * Fraction(10) ** (rung // 3)


def round_below(limit: float) -> Fraction:
    return rung_scale(int(rung_below(limit)))


def rung_floats(rungs: Indices) -> Floats:
    return np.asarray(np.take(_STEPS, rungs % 3) * 10.0 ** (rungs // 3))


def rung_scales(rungs: Indices, power: int = 1) -> Exact:
    distinct, places = np.unique(rungs, return_inverse=True)
    return Exact.of([rung_scale(rung) ** power for rung in distinct.tolist()])[places]


class Extent(NamedTuple):
    """How far a construction reaches on each sheet in each trial: from A along AM, and from O along OA."""

    left: Floats
    right: Floats
    up: Floats
    down: Floats

    def joined(self, other: Extent) -> Extent:
        return Extent(*map(np.maximum, self, other))

    def room(self, taken: Extent, field: Field) -> Floats:
        """The factor by which this could grow, on sheets where `taken` is already drawn."""
        wide, high = taken.left + taken.right, taken.up + taken.down
        # A sheet that is already too large must still leave something to read.
        width, height = (
            np.where(used > size, 1.2 * used, size) for used, size in ((wide, field.width), (high, field.height))
        )
        fullness = self._fullness(taken, width, height)
        if field.other:
            fits = (wide < field.other[0]) & (high < field.other[1])
            fullness = np.where(fits, np.minimum(fullness, self._fullness(taken, *field.other)), fullness)
        fullest = fullness.max(axis=0)
        return np.asarray(np.where(np.isfinite(fullest) & (fullest > 0), 1 / fullest, 1.0))

    def _fullness(self, taken: Extent, width: Coordinate, height: Coordinate) -> Floats:
        across = self.left / (width - taken.right), self.right / (width - taken.left), (self.left + self.right) / width
        upright = self.up / (height - taken.down), self.down / (height - taken.up), (self.up + self.down) / height
        return np.asarray(np.max([*across, *upright], axis=0))


class Reach:
    """Collects where a construction goes."""

    def __init__(self, size: int, trials: int) -> None:
        self._size, self._trials = size, trials
        self._along: list[tuple[Indices, Floats]] = []
        self._across: list[tuple[Indices, Floats]] = []

    def along(self, sheets: Indices, x: Coordinate) -> None:
        self._along.append((sheets, np.asarray(x)))

    def across(self, sheets: Indices, above_o: Coordinate) -> None:
        self._across.append((sheets, np.asarray(above_o)))

    def extent(self) -> Extent:
        (left, right), (down, up) = self._bounds(self._along), self._bounds(self._across)
        return Extent(left, right, up, down)

    def _bounds(self, noted: list[tuple[Indices, Floats]]) -> tuple[Floats, Floats]:
        zero = np.zeros((self._size, noted[0][1].shape[1] if noted else 1, self._trials))
        sheets = np.concatenate([np.arange(self._size), *(sheets for sheets, _ in noted)])
        values = np.concatenate([zero, *(values for _, values in noted)])
        order = np.argsort(sheets, kind="stable")
        firsts = np.searchsorted(sheets[order], np.arange(self._size))
        lowest, highest = values.min(axis=1)[order], values.max(axis=1)[order]
        return -np.minimum.reduceat(lowest, firsts), np.maximum.reduceat(highest, firsts)


@dataclass(frozen=True)
class Scale:
    """One scale for each trial: `base` times a rung. Reduced lengths are divided by 10 `tenths` times."""

    base: Fraction
    rungs: Indices
    tenths: Indices

    @property
    def floats(self) -> Floats:
        return float(self.base) * rung_floats(self.rungs)

    @property
    def first(self) -> Fraction:
        return self.base * rung_scale(int(self.rungs[0]))

    @property
    def shortened_first(self) -> Fraction:
        return self.first / Fraction(10) ** int(self.tenths[0])

    def shortened_reciprocals(self) -> Exact:
        return rung_scales(self.rungs - 3 * self.tenths, -1) * (1 / self.base)


def draw_to_fit(
    instrument: Instrument,
    given: Fraction | None,
    guess: Floats,
    draw: Callable[[Scale], tuple[Drawn, Floats, Floats]],
    content_with: float = 0.0,
) -> tuple[Drawn, Scale]:
    """Try a construction, see how it fills the sheets, and redraw it at the scale that fills them best.

    `draw` returns its result, the room left by what is laid off, and the room left by what is read.
    A first try that fills the share `content_with` of the sheets is kept.
    """
    none = np.zeros(instrument.trials, dtype=np.intp)
    scale = Scale(given, none, none) if given else Scale(Fraction(1), none + rung_below(guess), none)
    checkpoint = instrument.checkpoint()
    drawn, laying_room, reading_room = draw(scale)
    room = np.minimum(laying_room, reading_room)
    if content_with and np.all((room >= _TOLERANCE) & (room * content_with <= 1)):
        return drawn, scale
    for attempt in range(1, _MOST_TRIES):
        if given:
            overshoots = (reading_room < 1 / _BY_FAR) & (laying_room >= _TOLERANCE)
            rungs, tenths = none, scale.tenths + overshoots * -(rung_below(reading_room) // 3)
        else:
            laying = rung_below(scale.floats * laying_room)
            reading = rung_below(scale.floats / 10.0**scale.tenths * reading_room)
            # Dividing by ten is one more step, so it must gain more than that factor.
            tenths = np.maximum(laying - reading - 1, 0) // 3
            rungs = np.minimum(laying, reading + 3 * tenths)
            if attempt > 1:
                fits = np.minimum(laying_room, reading_room) >= _TOLERANCE
                rungs, tenths = np.where(fits, scale.rungs, rungs), np.where(fits, scale.tenths, tenths)
        if np.array_equal(rungs, scale.rungs) and np.array_equal(tenths, scale.tenths):
            break
        instrument.discard(checkpoint)
        scale = Scale(scale.base, rungs, tenths)
        drawn, laying_room, reading_room = draw(scale)
    return drawn, scale
