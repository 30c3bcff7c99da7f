"""Figures side by side in rows, each with its origin on a centimetre line of one millimetre paper."""

from __future__ import annotations

import math
from collections.abc import Sequence

from weigel_graphic.drawing.display import Point
from weigel_graphic.geometry.paper import Box

_CM = 10.0


def moved(box: Box, by: Point) -> Box:
    return Box(box.left + by[0], box.bottom + by[1], box.right + by[0], box.top + by[1])


def in_centimetres(box: Box) -> Box:
    left, bottom = (_CM * math.floor(edge / _CM) for edge in box[:2])
    right, top = (_CM * math.ceil(edge / _CM) for edge in box[2:])
    return Box(left, bottom, right, top)


def pack(cells: Sequence[Box], area: Box) -> list[Point] | None:
    """Where the zero of each cell goes, or None if they do not fit. The cells of a row share their level."""
    if any(cell.width > area.width for cell in cells):
        return None
    # The narrowest measure that takes no more rows shares the cells out most evenly.
    fewest = len(_rows(cells, area.width))
    measures = (area.width * share / 10 for share in range(5, 11))
    settings = (_rows(cells, measure) for measure in measures)
    return next(filter(None, (_places(rows, area) for rows in settings if len(rows) == fewest)), None)


def _rows(cells: Sequence[Box], measure: float) -> list[list[Box]]:
    rows = [[cells[0]]]
    for cell in cells[1:]:
        if sum(each.width for each in rows[-1]) + cell.width > measure:
            rows.append([])
        rows[-1].append(cell)
    return rows


def _places(rows: list[list[Box]], area: Box) -> list[Point] | None:
    spans = [(min(cell.bottom for cell in row), max(cell.top for cell in row)) for row in rows]
    heights = [top - bottom for bottom, top in spans]
    if sum(heights) > area.height:
        return None
    places = []
    for row, (_, top), down in zip(rows, spans, _spread(heights, area.height), strict=True):
        lefts = _spread([cell.width for cell in row], area.width)
        places += [(area.left + left - cell.left, area.top - down - top) for cell, left in zip(row, lefts, strict=True)]
    return places


def _spread(lengths: Sequence[float], room: float) -> list[float]:
    """Where each length starts when the spare room is shared out round them, in whole centimetres."""
    share = (room - sum(lengths)) / len(lengths)
    return [sum(lengths[:place]) + _CM * math.floor((place + 0.5) * share / _CM) for place in range(len(lengths))]
