"""What is in the way on a drawing, and where there is room."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import chain

import numpy as np
import shapely

from weigel_graphic.base.arrays import Flags, Floats
from weigel_graphic.geometry.paper import Box

from .display import Dot, Fill, Item, Layer, Path, Point, Stroke, Text
from .transform import extent

# Kept between text and anything else.
CLEARANCE = 0.45
_SEARCH_STEP = 6.0
# What crossing text or a frame counts for.
SOLID = 100
# So many shapes, or places, are tried at once. Often the rest then need no trial.
_BATCH = 64
_ROUNDING = 1e-6


class LinesAndBoxes:
    """Straight pieces of line, and boxes. Thousands of places are tried against them, which is quickest in arrays.

    A row has a piece's middle, the half from there to its end, and how far it reaches beyond that across and up.
    """

    def __init__(self) -> None:
        self._rows = np.zeros((0, 6))
        # The left, bottom, right and top of each shape, by which most are ruled out quickly.
        self._edges = np.zeros((4, 0))

    def add_pieces(self, pieces: Floats, reach: Floats | float = 0.0) -> None:
        """Each piece is a start and an end."""
        starts, ends = pieces[:, 0], pieces[:, 1]
        self._add((starts + ends) / 2, (ends - starts) / 2, np.zeros(starts.shape) + reach)

    def add_boxes(self, bounds: Floats) -> None:
        middles = (bounds[:, :2] + bounds[:, 2:]) / 2
        self._add(middles, np.zeros(middles.shape), bounds[:, 2:] - middles)

    def _add(self, middles: Floats, halves: Floats, reaches: Floats) -> None:
        self._rows = np.concatenate([self._rows, np.concatenate([middles, halves, reaches], axis=1)])
        spread = np.abs(halves) + reaches + _ROUNDING
        self._edges = np.concatenate([self._edges, np.hstack([middles - spread, middles + spread]).T], axis=1).copy(
            order="C"
        )

    def missed_by(self, bounds: Floats) -> Flags:
        """For each row of left, bottom, right and top: whether that box touches nothing."""
        missed = np.ones(len(bounds), dtype=bool)
        if not len(bounds):
            return missed
        (left, bottom), (right, top) = bounds[:, :2].min(axis=0), bounds[:, 2:].max(axis=0)
        lefts, bottoms, rights, tops = self._edges
        near = self._rows[((lefts <= right) & (rights >= left) & (bottoms <= top) & (tops >= bottom)).nonzero()[0]]
        if len(near) > _BATCH:
            # The largest block the most.
            near = near[np.argsort(-np.abs(near[:, 2:]).sum(axis=1))]
        for first in range(0, len(near), _BATCH):
            missed[missed] = ~_touching(bounds[missed], near[first : first + _BATCH]).any(axis=1)
            if not missed.any():
                break
        return missed


def _touching(bounds: Floats, rows: Floats) -> Flags:
    """A box and a piece are apart if they are so across, upwards, or at right angles to the piece."""
    left, bottom, right, top = bounds.T[:, :, None]
    x, y, dx, dy, across, up = rows.T
    off_x, off_y = (left + right) / 2 - x, (bottom + top) / 2 - y
    wide, high = (right - left) / 2 + across, (top - bottom) / 2 + up
    beside = (np.abs(off_x) <= wide + np.abs(dx)) & (np.abs(off_y) <= high + np.abs(dy))
    return np.asarray(beside & (np.abs(dx * off_y - dy * off_x) <= wide * np.abs(dy) + high * np.abs(dx)))


def grown(bounds: Floats, by: float) -> Floats:
    return np.asarray(bounds + np.array([-by, -by, by, by]))


class Obstacles:
    """Everything that is drawn over the millimetre paper."""

    def __init__(self, drawn: Sequence[Item], area: Box) -> None:
        self.area = area
        paths: list[Path] = []
        reaches: list[float] = []
        dots, solids = [], []
        for item in drawn:
            if isinstance(item, Stroke) and item.layer > Layer.CLEARING:
                paths += item.paths
                reaches += [item.pen.width / 2 if item.pen.width > CLEARANCE else 0.0] * len(item.paths)
            elif isinstance(item, Dot):
                dots.append((item.x, item.y, 0.8 * item.radius))
            elif isinstance(item, Text) or (isinstance(item, Fill) and item.layer >= Layer.CLEARING):
                solids.append(extent([item]))
        self.points, radii = np.hsplit(np.reshape(dots, (-1, 3)), [2])
        self.solids = np.reshape(solids, (-1, 4))
        corners = np.fromiter(chain.from_iterable(chain.from_iterable(paths)), float).reshape(-1, 2)
        owners = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
        starts = np.flatnonzero(owners[:-1] == owners[1:])
        self._pieces = np.stack([corners[starts], corners[starts + 1]], axis=1)
        self._boxes = np.vstack([np.hstack([self.points - radii, self.points + radii]), self.solids])
        self._weights = np.repeat([1, SOLID], [len(starts) + len(dots), len(solids)])
        self._shapes = LinesAndBoxes()
        self._shapes.add_pieces(self._pieces, np.array(reaches)[owners[starts], None])
        self._shapes.add_boxes(self._boxes)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(np.append(np.asarray(shapely.linestrings(self._pieces)), shapely.box(*self._boxes.T)))

    def free(self, bounds: Floats, clearance: float = CLEARANCE) -> Flags:
        """For each row of left, bottom, right and top: whether that box is in the area and clear of everything."""
        bounds = grown(bounds, clearance)
        (left, bottom, right, top), area = bounds.T, self.area
        free = (left >= area.left) & (bottom >= area.bottom) & (right <= area.right) & (top <= area.top)
        free[free] = self._shapes.missed_by(bounds[free])
        return np.asarray(free)

    def crossings(self, lines: Floats) -> Floats:
        """For each run of points, how many lines and points it crosses."""
        which, crossed = self._tree.query(shapely.linestrings(lines), predicate="intersects")
        return np.bincount(which, self._weights[crossed], minlength=len(lines)).astype(float)

    def points_near(self, lines: Floats, distance: float) -> Floats:
        """For each run of points, how many drawn points lie within the distance."""
        points = shapely.STRtree(np.asarray(shapely.points(np.unique(self.points.round(), axis=0))))
        which = points.query(shapely.linestrings(lines), predicate="dwithin", distance=distance)[0]
        return np.bincount(which, minlength=len(lines)).astype(float)

    def room_for(self, size: tuple[float, float], near: Point, clearance: float) -> Box | None:
        """The free box of this size that is nearest to a point."""
        area = self.area.grown(-clearance)
        lefts = np.arange(area.left, area.right - size[0], _SEARCH_STEP)
        bottoms = np.arange(area.bottom, area.top - size[1], _SEARCH_STEP)
        lows = np.column_stack([each.ravel() for each in np.meshgrid(lefts, bottoms)]) + 0.01
        lows = lows[np.argsort(np.hypot(*(lows + np.divide(size, 2) - near).T), kind="stable")]
        places = np.hstack([lows, lows + size])
        for first in range(0, len(places), _BATCH):
            bounds = places[first : first + _BATCH]
            if len(free := bounds[self.free(bounds, clearance)]):
                return Box(*free[0].tolist())
        return None
