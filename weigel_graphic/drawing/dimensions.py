"""A dimension: an arrow beside a length, with its value."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from weigel_graphic.geometry.paper import Box

from . import style
from .clearance import SOLID, Obstacles
from .display import Fill, Font, Item, Layer, Pen, Point, Stroke, Text, outline
from .typeset import ASCENT, DESCENT, box_of, set_text, width

_ARROW_LENGTH, _ARROW_WIDTH = 2.4, 0.8
_LINE_SPACING = 1.25
# In millimetres round a point, where an arrow would stand in the way of its name.
_ROOM_FOR_NAMES = 11.0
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
