"""Enlarged details of crowded places. They stand beside the drawing, which keeps all its lines at true scale."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import shapely

from weigel_graphic.base.arrays import Floats
from weigel_graphic.geometry.paper import Box

from . import style
from .clearance import Obstacles, grown
from .display import Fill, Font, Item, Layer, Point, Stroke, outline
from .labels import COINCIDENT, Label, place_labels
from .transform import clipped, extent, redrawn
from .typeset import set_text

_RATIOS = (2, 3, 4, 5, 10)
# In millimetres. Points nearer than the first are hard to tell apart, and a detail tries to part them by the second.
_CROWDED, _PARTED = 2.6, 5.0
# Points nearer than this belong to one crowd.
_LINKED = 4.0
# Round the points of a detail, for their names; and the least and greatest size of its frame.
_MARGIN = 8.0
_SMALLEST, _LARGEST = (40.0, 26.0), (84.0, 70.0)
# Round its frame: what looks best, and what will do.
_CLEARANCES = (7.0, 3.0)


@dataclass(frozen=True)
class Detail:
    # The place on the drawing, and where it is shown enlarged.
    window: Box
    frame: Box
    ratio: int

    def draw(
        self, drawn: Sequence[Item], labels: Sequence[Label], caption: str, font: Font
    ) -> tuple[list[Item], list[Label]]:
        """Its items, and the labels that it shows. No item names a step, since none has the step's true place."""
        frame, ratio = self.frame, self.ratio
        dx, dy = frame.left - ratio * self.window.left, frame.bottom - ratio * self.window.bottom
        lines = (item for item in drawn if item.step is not None and item.layer > Layer.CLEARING)
        near = (item for item in lines if extent([item]).overlaps(self.window))
        items = list(clipped((redrawn(item, ratio, (dx, dy)) for item in near), frame))
        inside = [label for label in labels if self.window.grown(-1 / ratio).holds((label.x, label.y))]
        enlarged = [replace(label, x=label.x * ratio + dx, y=label.y * ratio + dy) for label in inside]
        placed, unplaced = place_labels(enlarged, items, frame.grown(-0.4))
        missing = {name for label in unplaced for name in label.names}
        heading = frame._replace(bottom=frame.top, top=frame.top + _heading_height(font))
        items += [
            *(item for item in placed if not isinstance(item, Fill)),
            Fill(outline(frame._replace(top=heading.top)), style.WHITE, Layer.CLEARING),
            Stroke([outline(frame), outline(heading)], style.DETAIL),
            set_text(heading.left + 1.5, heading.bottom + 0.5 * font.size, caption, font.bold, style.DETAIL.colour),
        ]
        return [item._replace(step=None) for item in items], [each for each in inside if each.names[0] not in missing]

    def marker(self, obstacles: Obstacles) -> Stroke:
        """Round the place on the drawing. Its corners are round, so it is taken for no line of the construction."""
        radius = min(1.5, self.window.height / 2.1, self.window.width / 2.1)
        ring = shapely.box(*self.window.grown(-radius)).buffer(radius, quad_segs=4).exterior
        parts = shapely.get_parts(ring.difference(shapely.union_all(shapely.box(*grown(obstacles.solids, 0.3).T))))
        return Stroke([[(x, y) for x, y in part.coords] for part in parts if part.length], style.DETAIL)


def crowds(points: Sequence[Point]) -> list[Floats]:
    """Groups of points of which some are too close to tell apart, the largest first."""
    places = np.array(points).reshape(-1, 2)
    blobs = shapely.get_parts(shapely.union_all(shapely.buffer(shapely.points(places), _LINKED / 2, quad_segs=3)))
    groups = [places[shapely.contains_xy(blob, *places.T)] for blob in blobs]
    # Two points can always be lettered from opposite sides, unless they run together.
    crowded = [group for group in groups if _least_gap(group) < (_CROWDED if len(group) > 2 else _CROWDED / 3)]
    return sorted(crowded, key=lambda group: -len(group))


def detail_of(crowd: Floats, obstacles: Obstacles, font: Font, name_width: float) -> Detail | None:
    """At the ratio that parts its points, or the largest below that for which there is room."""
    centre, spread = (crowd.min(axis=0) + crowd.max(axis=0)) / 2, np.ptp(crowd, axis=0)
    enough = next((ratio for ratio in _RATIOS if ratio * _least_gap(crowd) >= _PARTED), _RATIOS[-1])
    for ratio in reversed(_RATIOS[: _RATIOS.index(enough) + 1]):
        size = np.maximum(ratio * spread + 2 * _MARGIN, _SMALLEST)
        if np.any(size > _LARGEST):
            continue
        # A long name needs room to either side, if that can be had.
        widened = float(np.clip(ratio * spread[0] + 2 * (name_width + _MARGIN), size[0], _LARGEST[0]))
        high = float(size[1])
        for wide, clearance in product(dict.fromkeys((widened, float(size[0]))), _CLEARANCES):
            if room := obstacles.room_for((wide, high + _heading_height(font)), (centre[0], centre[1]), clearance):
                reach = np.array([wide, high]) / ratio / 2
                window = Box(*(centre - reach).tolist(), *(centre + reach).tolist())
                return Detail(window, room._replace(top=room.bottom + high), ratio)
    return None


def _heading_height(font: Font) -> float:
    return 1.7 * font.size


def _least_gap(points: Floats) -> float:
    gaps = np.hypot(*(points[:, None] - points).T)
    return float(gaps[gaps >= COINCIDENT].min(initial=np.inf))
