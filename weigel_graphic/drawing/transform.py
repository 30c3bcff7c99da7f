"""Items moved, enlarged, and cut to a window."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

import shapely

from weigel_graphic.geometry.paper import Box

from .display import Dot, Fill, Item, Path, Pen, Point, Stroke, Text
from .typeset import box_of


def redrawn(item: Item, factor: float, offset: Point = (0.0, 0.0)) -> Item:
    """Enlarged about the origin and then shifted, but with the same pen and type."""

    def place(x: float, y: float) -> Point:
        return x * factor + offset[0], y * factor + offset[1]

    if isinstance(item, Stroke):
        return item._replace(paths=[[place(*point) for point in path] for path in item.paths])
    if isinstance(item, Fill):
        return item._replace(outline=[place(*point) for point in item.outline])
    x, y = place(item.x, item.y)
    return item._replace(x=x, y=y)


def moved(item: Item, factor: float, offset: Point = (0.0, 0.0)) -> Item:
    """Enlarged about the origin, pen and type included, and then shifted."""
    item = redrawn(item, factor, offset)
    if isinstance(item, Stroke):
        colour, thickness, dashes = item.pen
        return item._replace(pen=Pen(colour, thickness * factor, tuple(dash * factor for dash in dashes)))
    if isinstance(item, Dot):
        return item._replace(radius=item.radius * factor)
    return item._replace(font=item.font.times(factor)) if isinstance(item, Text) else item


def extent(items: Iterable[Item]) -> Box:
    corners: list[Point] = []
    for item in items:
        if isinstance(item, Stroke):
            corners += [point for path in item.paths for point in path]
        elif isinstance(item, Fill):
            corners += item.outline
        else:
            box = _box(item)
            corners += [(box.left, box.bottom), (box.right, box.top)]
    xs, ys = zip(*corners, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def clipped(items: Iterable[Item], window: Box) -> Iterator[Item]:
    """Lines and fills end at the edge. Dots and text that touch the window stay whole."""
    for item in items:
        if isinstance(item, Stroke):
            if paths := [part for path in item.paths for part in _within(path, window)]:
                yield item._replace(paths=paths)
        elif isinstance(item, Fill):
            if len(item.outline) > 2 and (shape := shapely.Polygon(item.outline)).area:
                for part in shapely.get_parts(shapely.clip_by_rect(shape, *window)):
                    yield item._replace(outline=list(part.exterior.coords))
        elif _box(item).overlaps(window):
            yield item


def _box(item: Dot | Text) -> Box:
    return box_of(item) if isinstance(item, Text) else Box(item.x, item.y, item.x, item.y).grown(item.radius)


def _within(path: Path, window: Box) -> list[Path]:
    if all(window.holds(point) for point in path):
        return [path]
    if all(start == end for start, end in pairwise(path)):
        return []
    return [list(part.coords) for part in shapely.get_parts(shapely.clip_by_rect(shapely.LineString(path), *window))]
