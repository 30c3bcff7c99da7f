"""Millimetre paper, and the arc that shows a step of the dividers."""

import math

from weigel_graphic.geometry.paper import Box

from . import style
from .display import Item, Layer, Path, Point, Stroke, outline

_PIECES_OF_A_SWING = 16


def millimetre_paper(area: Box, origin: Point) -> list[Item]:
    """With its border, and ruled so that a heavy line passes through the origin."""
    paths: dict[int, list[Path]] = {pitch: [] for pitch in style.GRID}
    for upright, start, low, high in (
        (True, origin[0], area.left, area.right),
        (False, origin[1], area.bottom, area.top),
    ):
        for count in range(math.ceil(low - start), math.floor(high - start) + 1):
            at = start + count
            line = [(at, area.bottom), (at, area.top)] if upright else [(area.left, at), (area.right, at)]
            paths[max(pitch for pitch in paths if count % pitch == 0)].append(line)
    rules = [Stroke(lines, style.GRID[pitch], Layer.GRID) for pitch, lines in paths.items()]
    return [*rules, Stroke([outline(area)], style.RULE)]


def hop(start: Point, end: Point, above: bool) -> list[Path]:
    """The swing of the dividers from one point to the next, with its arrow head."""
    (x0, y), (x1, _) = start, end
    rise = min(0.35 * abs(x1 - x0), 1.2 + 0.025 * abs(x1 - x0), 3.4) * (1 if above else -1)
    # The last sheets of a network have thousands of swings, most of them tiny.
    pieces = min(2 * math.ceil(2 * abs(x1 - x0) + 1e-9), _PIECES_OF_A_SWING)
    angles = (math.pi * count / pieces for count in range(pieces + 1))
    arc = [(x0 + (x1 - x0) * (1 - math.cos(angle)) / 2, y + rise * math.sin(angle)) for angle in angles]
    if abs(x1 - x0) < 3:
        return [arc]
    middle, back = (x0 + x1) / 2, math.copysign(0.6, x1 - x0)
    return [arc, [(middle - back, y + rise + 0.45), (middle + back, y + rise), (middle - back, y + rise - 0.45)]]
