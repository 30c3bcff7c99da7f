"""The ticks and numerals by which an answer is read off its axis."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import compress, product

import numpy as np

from weigel_graphic.base.words import Words

from . import style
from .clearance import Obstacles
from .dimensions import cleared
from .display import Font, Item, Pen, Point, Stroke
from .typeset import ASCENT, box_of, set_text

# In millimetres: the least distance between numbered ticks, and how far ticks reach to each side of the axis.
_NUMBERED_PITCH = 9.0
_LONG_TICK, _SHORT_TICK = 1.1, 0.55
# A numeral's distance from the axis, and its shift upwards in sizes of type; the best first. It steps out over a line
# that runs close beside the axis, and up or down from a level one. Only beside a reading may it go far for that.
_NUMERAL_PLACES = list(product((1.7, 3.5, 5.5, 8.0, 11.0), (0.0, 0.35, -0.35, 0.8, -0.7)))
_USUAL_DISTANCE, _USUAL_SHIFT = 5.5, 0.35
_MOST_DECIMALS = 6
_SIDES = (-1, 1)


@dataclass(frozen=True)
class Graduation:
    """Of an upright axis between two heights, on which `unit` millimetres are 1."""

    origin: Point
    low: float
    high: float
    unit: float
    colour: str
    # The value at the origin.
    start: Fraction = Fraction(0)

    @cached_property
    def _steps(self) -> tuple[Fraction, int]:
        """The round value from one numbered tick to the next, and the parts into which that is divided."""
        decade = Fraction(10) ** math.floor(math.log10(_NUMBERED_PITCH / self.unit))
        factor = next(each for each in (1, 2, 5, 10) if each * decade * self.unit >= _NUMBERED_PITCH - 1e-6)
        return factor * decade, 4 if factor == 2 else 5

    def _ticks(self, step: Fraction) -> Iterator[tuple[int, float]]:
        """Each with its value as a count of steps, and its height."""
        before, rest = divmod(self.start, step)
        pitch, y = step * self.unit, self.origin[1] - rest * self.unit
        counts = range(math.ceil((self.low - y) / pitch), math.floor((self.high - y) / pitch) + 1)
        return ((before + count, y + count * pitch) for count in counts)

    def strokes(self) -> Stroke:
        (step, parts), x, paths = self._steps, self.origin[0], []
        for count, y in self._ticks(step / parts):
            reach = _SHORT_TICK if count % parts else _LONG_TICK
            paths.append([(x - reach, y), (x + reach, y)])
        return Stroke(paths, Pen(self.colour, style.FINE))

    def numerals(self, say: Words, font: Font, obstacles: Obstacles, read: Sequence[float] = ()) -> list[Item]:
        """Wherever no line is in the way: on the side that has room for more, or else on the other.

        Those to either side of the heights that are `read` matter most, and may stand further out.
        """
        step = self._steps[0]
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        is_plain = self.start or (decimals <= _MOST_DECIMALS and step < 1e5)
        spell = partial(say.fixed, decimals=decimals) if is_plain else say.number
        # The origin has a label of its own.
        waiting = {y: spell(float(count * step)) for count, y in self._ticks(step) if count * step != self.start}
        needed = {y for y in waiting if any(abs(y - each) <= step * self.unit for each in read)}
        items: list[Item] = []
        for distance, shift in _NUMERAL_PLACES:
            is_usual = distance <= _USUAL_DISTANCE and abs(shift) <= _USUAL_SHIFT
            if not (tried := [y for y in waiting if is_usual or y in needed]):
                continue
            choices = []
            for side in _SIDES:
                x, drop = self.origin[0] + side * distance, (0.36 - shift) * font.size
                texts = {y: set_text(x, y - drop, waiting[y], font, self.colour, (1 - side) / 2) for y in tried}
                free = obstacles.free(np.array([box_of(text) for text in texts.values()]), 0.2)
                choices.append(dict(compress(texts.items(), free)))
            for y, text in {y: text for choice in sorted(choices, key=len) for y, text in choice.items()}.items():
                items += cleared(text)
                del waiting[y]
        return items

    def sense(self, names: Sequence[str], tip: float, font: Font, obstacles: Obstacles) -> list[Item]:
        """The first of the names that has room beside the head of the arrow."""
        for name, side in product(names, reversed(_SIDES)):
            text = set_text(
                self.origin[0] + 1.5 * side, tip - ASCENT * font.size, name, font, self.colour, (1 - side) / 2
            )
            if obstacles.free(np.array([box_of(text)]), 0.2)[0]:
                return cleared(text)
        return []
