"""What is in the way on a drawing, and where there is room."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from weigel_graphic.base.arrays import Flags, Floats
from weigel_graphic.geometry.paper import Box

from .display import Dot, Fill, Item, Layer, Point, Stroke, Text
from .typeset import box_of

# Kept between text and anything else.
CLEARANCE = 0.45
_SEARCH_STEP = 6.0
# What crossing text or a frame counts for.
SOLID = 100


class Obstacles:
    """Everything that is drawn over the millimetre paper."""

    def __init__(self, drawn: Sequence[Item], area: Box) -> None:
        self.area = area
        self._points = {(round(item.x), round(item.y)) for item in drawn if isinstance(item, Dot)}
        segments, shapes, solids = [], [], []
        for item in drawn:
            if isinstance(item, Stroke) and item.layer > Layer.CLEARING:
                pieces = [pair for path in item.paths for pair in pairwise(path)]
                if item.pen.width > CLEARANCE:
                    shapes += list(shapely.buffer(shapely.linestrings(pieces), item.pen.width / 2, quad_segs=1))
                else:
                    segments += pieces
            elif isinstance(item, Dot):
                shapes.append(shapely.box(*Box(item.x, item.y, item.x, item.y).grown(item.radius * 0.8)))
            elif isinstance(item, Text):
                solids.append(shapely.box(*box_of(item)))
            elif isinstance(item, Fill) and item.layer >= Layer.CLEARING:
                solids.append(shapely.Polygon(item.outline))
        lines = list(np.atleast_1d(shapely.linestrings(segments))) if segments else []
        self._tree = shapely.STRtree(lines + shapes + solids)
        self.solids = solids
        self._weights = np.repeat([1, SOLID], [len(lines) + len(shapes), len(solids)])

    def free(self, bounds: Floats, clearance: float = CLEARANCE) -> Flags:
        """For each row of left, bottom, right and top: whether that box is in the area and clear of everything."""
        grown = bounds + np.array([-1, -1, 1, 1]) * clearance
        free = np.all((grown[:, :2] >= self.area[:2]) & (grown[:, 2:] <= self.area[2:]), axis=1)
        free[self._tree.query(shapely.box(*grown.T), predicate="intersects")[0]] = False
        return np.asarray(free)

    def crossings(self, lines: Floats) -> Floats:
        """For each run of points, how many lines and points it crosses."""
        which, crossed = self._tree.query(shapely.linestrings(lines), predicate="intersects")
        return np.bincount(which, self._weights[crossed], minlength=len(lines)).astype(float)

    def points_near(self, lines: Floats, distance: float) -> Floats:
        """For each run of points, how many drawn points lie within the distance."""
        points = shapely.STRtree([shapely.Point(point) for point in self._points])
        which = points.query(shapely.linestrings(lines), predicate="dwithin", distance=distance)[0]
        return np.bincount(which, minlength=len(lines)).astype(float)

    def room_for(self, size: tuple[float, float], near: Point, clearance: float) -> Box | None:
        """The free box of this size that is nearest to a point."""
        area = self.area.grown(-clearance)
        lefts = np.arange(area.left, area.right - size[0], _SEARCH_STEP)
        bottoms = np.arange(area.bottom, area.top - size[1], _SEARCH_STEP)
        lows = np.column_stack([each.ravel() for each in np.meshgrid(lefts, bottoms)]) + 0.01
        bounds = np.hstack([lows, lows + size])
        bounds = bounds[self.free(bounds, clearance)]
        if not len(bounds):
            return None
        distances = np.hypot(*((bounds[:, :2] + bounds[:, 2:]) / 2 - near).T)
        return Box(*bounds[int(np.argmin(distances))].tolist())
