"""What lets a length be read off the drawing: a graduated axis, and a dimension beside it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import compress, product

import numpy as np

from weigel_graphic.base.words import Words
from weigel_graphic.geometry.paper import Box

from . import style
from .clearance import SOLID, Obstacles
from .display import Fill, Font, Item, Layer, Pen, Point, Stroke, Text, outline
from .typeset import ASCENT, DESCENT, box_of, set_text, width

_ARROW_LENGTH, _ARROW_WIDTH = 2.4, 0.8
# In millimetres: the least distance between numbered ticks, and how far ticks reach to each side of the axis.
_NUMBERED_PITCH = 9.0
_LONG_TICK, _SHORT_TICK = 1.1, 0.55
_ROOM_FOR_NAMES = 11.0
# A numeral's distance from the axis, and its shift upwards in sizes of type; the best first. It steps out over a line
# that runs close beside the axis, and up or down from a level one. Only beside a reading may it go far for that.
_NUMERAL_PLACES = list(product((1.7, 3.5, 5.5, 8.0, 11.0), (0.0, 0.35, -0.35, 0.8, -0.7)))
_USUAL_DISTANCE, _USUAL_SHIFT = 5.5, 0.35
_MOST_DECIMALS = 6
_LINE_SPACING = 1.25
# Right beside an upright length stand its numerals and names, and above a level one the dividers swing.
_UPRIGHT_OFFSETS = np.array([sense * offset for offset in range(14, 100, 4) for sense in (-1.0, 1.0)])
_LEVEL_OFFSETS = np.array([-7.0, -5.5, -4.0])


def arrow_head(tip: Point, direction: Point, colour: str) -> Fill:
    (x, y), (dx, dy) = tip, direction
    back_x, back_y, half = x - _ARROW_LENGTH * dx, y - _ARROW_LENGTH * dy, _ARROW_WIDTH / 2
    return Fill(
        [tip, (back_x - half * dy, back_y + half * dx), (back_x + half * dy, back_y - half * dx)], colour, Layer.LINE
    )


def cleared(text: Text) -> list[Item]:
    """With the millimetre lines behind it left out."""
    return [Fill(outline(box_of(text).grown(0.15)), style.WHITE, Layer.CLEARING), text]


@dataclass(frozen=True)
class Graduation:
    """Of an upright axis between two heights, on which `unit` millimetres are 1."""

    zero: Point
    low: float
    high: float
    unit: float
    colour: str
    # −1 for the left and 1 for the right. Two graduations can share an axis, one to each side.
    sides: Sequence[int]

    @cached_property
    def _steps(self) -> tuple[float, int]:
        """The round value from one numbered tick to the next, and the parts into which that is divided."""
        decade = 10.0 ** math.floor(math.log10(_NUMBERED_PITCH / self.unit))
        factor = next(each for each in (1, 2, 5, 10) if each * decade * self.unit >= _NUMBERED_PITCH - 1e-6)
        return factor * decade, 4 if factor == 2 else 5

    def _ticks(self, step: float) -> Iterator[tuple[int, float]]:
        """Each with its count from zero, and its height."""
        pitch, y = step * self.unit, self.zero[1]
        counts = range(math.ceil((self.low - y) / pitch), math.floor((self.high - y) / pitch) + 1)
        return ((count, y + count * pitch) for count in counts)

    def strokes(self) -> Stroke:
        (step, parts), x, paths = self._steps, self.zero[0], []
        for count, y in self._ticks(step / parts):
            reach = _SHORT_TICK if count % parts else _LONG_TICK
            paths.append([(x + reach * min(0, *self.sides), y), (x + reach * max(0, *self.sides), y)])
        return Stroke(paths, Pen(self.colour, style.FINE))

    def numerals(self, say: Words, font: Font, obstacles: Obstacles, read: Sequence[float] = ()) -> list[Item]:
        """Wherever no line is in the way: on the side that has room for more, or else on the other.

        Those to either side of the heights that are `read` matter most, and may stand further out.
        """
        step = self._steps[0]
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        spell = partial(say.fixed, decimals=decimals) if decimals <= _MOST_DECIMALS and step < 1e5 else say.number
        waiting = {y: spell(count * step) for count, y in self._ticks(step) if count}
        needed = {y for y in waiting if any(abs(y - each) <= step * self.unit for each in read)}
        items: list[Item] = []
        for distance, shift in _NUMERAL_PLACES:
            is_usual = distance <= _USUAL_DISTANCE and abs(shift) <= _USUAL_SHIFT
            if not (tried := [y for y in waiting if is_usual or y in needed]):
                continue
            choices = []
            for side in self.sides:
                x, drop = self.zero[0] + side * distance, (0.36 - shift) * font.size
                texts = {y: set_text(x, y - drop, waiting[y], font, self.colour, (1 - side) / 2) for y in tried}
                free = obstacles.free(np.array([box_of(text) for text in texts.values()]), 0.2)
                choices.append(dict(compress(texts.items(), free)))
            for y, text in {y: text for choice in sorted(choices, key=len) for y, text in choice.items()}.items():
                items += cleared(text)
                del waiting[y]
        return items

    def sense(self, names: Sequence[str], tip: float, font: Font, obstacles: Obstacles) -> list[Item]:
        """The first of the names that has room beside the head of the arrow."""
        for name, side in product(names, sorted(self.sides, reverse=True)):
            text = set_text(
                self.zero[0] + 1.5 * side, tip - ASCENT * font.size, name, font, self.colour, (1 - side) / 2
            )
            if obstacles.free(np.array([box_of(text)]), 0.2)[0]:
                return cleared(text)
        return []


def dimension(
    start: Point, end: Point, lines: Sequence[str], font: Font, colour: str, obstacles: Obstacles
) -> list[Item] | None:
    """For an upright or level length: an arrow from its start to its end, set off to the side, with its text.

    It stands as near as it can while crossing few lines. None if it has no room anywhere.
    """
    ends = np.array([start, end])
    along = np.array([0.0, 1.0] if abs(end[0] - start[0]) < abs(end[1] - start[1]) else [1.0, 0.0])
    across, length = along[::-1], float((ends[1] - ends[0]) @ along)
    size = np.array([max(width(line, font) for line in lines), font.size * (ASCENT + DESCENT)])
    size[1] += font.size * _LINE_SPACING * (len(lines) - 1)

    # Each candidate: how far the arrow is set off, where along it the text stands, and on which side of it.
    grid = np.meshgrid(_LEVEL_OFFSETS if along[0] else _UPRIGHT_OFFSETS, (0.5, 0.3, 0.7, 0.12, 0.88), (1.0, -1.0))
    offset, share, outwards = (each.ravel() for each in grid)
    aside = offset + outwards * np.sign(offset) * (size @ across / 2 + 2.1)
    centres = ends[0] + np.outer(share * length, along) + np.outer(aside, across)
    # Beside a short length at the edge of the area, the text slides inwards.
    slid = np.clip(centres, obstacles.area[:2] + size / 2 + 1, obstacles.area[2:] - size / 2 - 1)
    centres += (slid - centres) * along * (outwards > 0)[:, None]
    bounds = np.hstack([centres - size / 2, centres + size / 2])
    # Between the arrow and the length, the text must also keep clear of the two extension lines.
    between = np.minimum(share, 1 - share) * abs(length) > size @ along / 2 + 0.8
    arrows = ends + (offset[:, None] * across)[:, None]
    inside = np.all((arrows > np.add(obstacles.area[:2], 2)) & (arrows < np.add(obstacles.area[2:], -2)), axis=(1, 2))
    usable = np.flatnonzero(obstacles.free(bounds, 0.5) & inside & ((outwards > 0) | between))
    if not len(usable):
        return None
    near = ends + (2.0 * np.sign(offset[usable])[:, None] * across)[:, None]
    routes = np.stack([near[:, 0], arrows[usable, 0], arrows[usable, 1], near[:, 1]], axis=1)
    crossings = obstacles.crossings(routes)
    if crossings.min() >= SOLID:
        return None
    cost = (
        7.0 * crossings
        + 5.0 * obstacles.points_near(arrows[usable], _ROOM_FOR_NAMES)
        + (np.abs(offset) + 8 * np.abs(share - 0.5) - 4 * outwards)[usable]
    )
    # An arrow that runs close beside a line of the construction is hard to tell from it.
    probes = arrows[usable].mean(axis=1)[:, None] + np.outer([-3.0, 3.0], across)
    cost += 12.0 * np.minimum(obstacles.crossings(probes), 1)
    best = usable[int(np.argmin(cost))]

    box, items = Box(*bounds[best].tolist()), _arrow(ends, along, float(offset[best]), colour)
    for number, line in enumerate(lines):
        base = box.top - font.size * (ASCENT + _LINE_SPACING * number)
        items += cleared(set_text((box.left + box.right) / 2, base, line, font, colour, 0.5))
    return items


def _arrow(ends: np.ndarray, along: np.ndarray, offset: float, colour: str) -> list[Item]:
    """The extension lines begin a little way from the points, so that those stay clear."""
    outwards = along[::-1] * math.copysign(1.0, offset)
    tail, tip = ends + outwards * abs(offset)
    direction = along * (1.0 if (tip - tail) @ along >= 0 else -1.0)
    # An arrow too short for its head comes from further back.
    shaft = [tip - direction * max(float((tip - tail) @ direction), 2 * _ARROW_LENGTH), tip]
    paths = [*([point + 1.5 * outwards, point + (abs(offset) + 1.2) * outwards] for point in ends), shaft]
    lines = Stroke([[(float(x), float(y)) for x, y in path] for path in paths], Pen(colour, style.FINE))
    return [lines, arrow_head((float(tip[0]), float(tip[1])), (float(direction[0]), float(direction[1])), colour)]
