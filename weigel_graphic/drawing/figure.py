"""Protocol steps to lines, points and labels. Nothing is scaled: a millimetre of the protocol is one of the page."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.protocol import Step

from . import style
from .display import Dot, Fill, Font, Item, Layer, Path, Pen, Point, Stroke
from .labels import Label

# How far the base line and OA run on past their last point.
_OVERRUN = 3.0
_LONGEST_NAME = 18
_ARC_LENGTH = 5.0
_LINE_PENS = {
    "base": "frame",
    "axis": "frame",
    "pivot line": "pivot line",
    "ray": "ray",
    "perpendicular": "perpendicular",
    "parallel": "parallel",
    "known parallel": "substitution",
}
_SPAN_PENS = {"product span": "product", "term span": "product", "reading": "reading"}
# Each role of a point: its colour, the rank of its label, and the direction in which the label would rather stand.
_POINTS = {
    "origin": (style.INK, 0, 225.0),
    "unit": (style.INK, 0, 45.0),
    "pivot": (style.INK, 1, 270.0),
    "answer": (style.GREEN, 2, 0.0),
    "mark": (style.INK, 3, 270.0),
    "tenth": (style.INK, 3, 270.0),
    "one": (style.INK, 3, 270.0),
    "sum": (style.GREEN, 4, 270.0),
    "foot": (style.BLUE, 5, 45.0),
    "known": (style.GREEN, 6, 180.0),
    "laid": (style.SOFT, 7, 270.0),
    "part": (style.SOFT, 7, 270.0),
    "product": (style.RED, 8, 90.0),
    "cut": (style.SOFT, 9, 135.0),
    "term": (style.RED, 10, 90.0),
    "reduced": (style.SOFT, 11, 270.0),
    "partial sum": (style.SOFT, 12, 90.0),
}
# Points at the end of a heavy line must show beyond it.
_RADII = {"cut": 0.3, "reduced": 0.3, "partial sum": 0.3, "answer": 0.7}
_HOLLOW = {"laid", "part", "reduced", "partial sum"}
# A mark to which nothing is added is also the sum, and carries both names.
_KEEPING_NAME = {"mark", "tenth", "one"}
_CROSSINGS = {"product", "cut", "term", "reduced"}


@dataclass
class Figure:
    items: list[Item] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    # The names of the pens that were used, for the legend.
    pens: set[str] = field(default_factory=set)


def pen_of(step: Step) -> str | None:
    """The name of the pen that draws a step."""
    if step.role == "compass":
        return "compass"
    if step.shape == "line":
        return "substitution" if step.role == "parallel" and not step.cell else _LINE_PENS.get(step.role)
    if step.shape == "span":
        return _SPAN_PENS.get(step.role)
    return "dividers" if step.operation == "set off" and step.role in ("reduced", "partial sum") else None


def colour_of(step: Step) -> str:
    if step.shape == "point" and step.role in _POINTS:
        return _POINTS[step.role][0]
    return style.PENS[pen_of(step) or "dividers"].colour


def bounds_of(steps: Iterable[Step]) -> Box:
    points = np.array([step.coordinates for step in steps if step.shape == "point"])
    return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())


def draw_steps(
    steps: Sequence[Step], older: Sequence[Step], origin: Point, font: Font, crossings: str = "required"
) -> Figure:
    """`older` is drawn in grey under the steps. Crossings are lettered as `required`, `optional` or `none`."""
    by_id = {step.id: step for step in (*older, *steps)}
    on_line: dict[int, list[Point]] = defaultdict(list)
    for step in by_id.values():
        _note_incidences(step, by_id, on_line)
    artist = _Artist(by_id, on_line, origin, font, crossings, relettered(by_id))
    for step in older:
        artist.draw(step, grey=True)
    for step in steps:
        artist.draw(step, grey=False)
    return artist.figure


def millimetre_paper(area: Box, origin: Point) -> list[Item]:
    """Ruled so that a heavy line passes through the origin."""
    paths: dict[int, list[Path]] = {pitch: [] for pitch in style.GRID}
    for upright, start, low, high in (
        (True, origin[0], area.left, area.right),
        (False, origin[1], area.bottom, area.top),
    ):
        for count in range(math.ceil(low - start), math.floor(high - start) + 1):
            at = start + count
            line = [(at, area.bottom), (at, area.top)] if upright else [(area.left, at), (area.right, at)]
            paths[max(pitch for pitch in paths if count % pitch == 0)].append(line)
    return [Stroke(lines, style.GRID[pitch], Layer.GRID) for pitch, lines in paths.items()]


def hop(start: Point, end: Point, above: bool) -> list[Path]:
    """The swing of the dividers from one point to the next, with its arrow head."""
    (x0, y), (x1, _) = start, end
    rise = min(0.35 * abs(x1 - x0), 1.2 + 0.025 * abs(x1 - x0), 3.4) * (1 if above else -1)
    angles = np.linspace(0, math.pi, 17)
    arc = list(
        zip((x0 + (x1 - x0) * (1 - np.cos(angles)) / 2).tolist(), (y + rise * np.sin(angles)).tolist(), strict=True)
    )
    if abs(x1 - x0) < 3:
        return [arc]
    middle, back = (x0 + x1) / 2, math.copysign(0.6, x1 - x0)
    return [arc, [(middle - back, y + rise + 0.45), (middle + back, y + rise), (middle - back, y + rise - 0.45)]]


def relettered(by_id: Mapping[int, Step]) -> set[int]:
    """Points that are given a new symbol, under which they are drawn."""
    sources = (step.inputs[0] for step in by_id.values() if step.operation == "letter")
    return {source for source in sources if source in by_id and by_id[source].role not in _KEEPING_NAME}


def _point(step: Step) -> Point:
    return step.coordinates[0], step.coordinates[1]


def _note_incidences(step: Step, by_id: dict[int, Step], on_line: dict[int, list[Point]]) -> None:
    inputs = [by_id[source] for source in step.inputs if source in by_id]
    if step.shape == "line":
        on_line[step.id] += [_point(source) for source in inputs if source.shape == "point"]
    elif step.shape == "point":
        for source in inputs:
            if source.shape in ("line", "circle"):
                on_line[source.id].append(_point(step))


@dataclass
class _Artist:
    by_id: dict[int, Step]
    on_line: dict[int, list[Point]]
    origin: Point
    font: Font
    crossings: str
    relettered: Collection[int]
    figure: Figure = field(default_factory=Figure)

    def draw(self, step: Step, grey: bool) -> None:
        pen = pen_of(step)
        if step.shape == "line" and pen:
            self._line(step, pen, grey)
        elif step.shape == "circle":
            self._stroke([self._arc(step, point) for point in self.on_line[step.id]], "compass", step, grey)
        elif step.shape == "span" and pen:
            ends = [self._on_page(step.coordinates[:2]), self._on_page(step.coordinates[2:])]
            self._stroke([ends], pen, step, grey, Layer.SPAN)
        elif step.shape == "point" and step.role in _POINTS:
            if pen and (start := self.by_id.get(step.inputs[0])):
                swing = hop(self._on_page(_point(start)), self._on_page(_point(step)), step.role != "reduced")
                self._stroke(swing, pen, step, grey)
            self._mark(step, grey)

    def _on_page(self, point: Sequence[float]) -> Point:
        return point[0] + self.origin[0], point[1] + self.origin[1]

    def _stroke(self, paths: list[Path], name: str, step: Step, grey: bool, layer: Layer = Layer.LINE) -> None:
        paths = [path for path in paths if math.dist(path[0], path[-1]) > 1e-6]
        if paths:
            pen = style.PENS[name]
            grey = grey and name != "frame"
            self.figure.pens |= {"older" if grey else name}
            faded = Pen(style.GREY, pen.width * 0.8, pen.dashes)
            self.figure.items.append(Stroke(paths, faded if grey else pen, Layer.OLDER if grey else layer, step.id))

    def _line(self, step: Step, pen: str, grey: bool) -> None:
        """From the first to the last point that lies on it."""
        x, y, to_x, to_y = step.coordinates
        length = math.hypot(to_x - x, to_y - y)
        dx, dy = (to_x - x) / length, (to_y - y) / length
        places = [(px - x) * dx + (py - y) * dy for px, py in self.on_line[step.id]] or [0.0]
        if step.role == "base":
            places += [each.coordinates[0] - x for each in self.by_id.values() if each.role in ("pivot", "mark")]
        overrun = _OVERRUN if pen == "frame" else 0.0
        ends = [self._on_page((x + dx * at, y + dy * at)) for at in (min(places) - overrun, max(places) + overrun)]
        self._stroke([ends], pen, step, grey)
        if step.role == "base" and "M" in step.name:
            name = step.name[step.name.index("M") :]
            self.figure.labels.append(Label(*ends[1], [name], style.INK, self.font.times(1.2), 0, True, 30.0, step.id))
        if step.role == "pivot line" and not grey:
            o, pivot = (self._on_page(_point(self.by_id[source])) for source in step.inputs)
            self.figure.items.append(Fill([o, self.origin, pivot], style.SHADE, Layer.SHADE, step.id))

    def _arc(self, circle: Step, through: Point) -> Path:
        x, y, radius = circle.coordinates
        angles = math.atan2(through[1] - y, through[0] - x) + np.linspace(-0.5, 0.5, 5) * _ARC_LENGTH / radius
        return [self._on_page((x + radius * math.cos(angle), y + radius * math.sin(angle))) for angle in angles]

    def _mark(self, step: Step, grey: bool) -> None:
        if step.id in self.relettered:
            return
        colour, rank, towards = _POINTS[step.role]
        x, y = self._on_page(_point(step))
        leading = step.role in ("origin", "unit")
        if grey and not leading:
            colour, rank = style.GREY, rank + 20
        radius = _RADII.get(step.role, 0.5)
        self.figure.items.append(Dot(x, y, radius, colour, step.role in _HOLLOW, step=step.id))
        crossing = step.role in _CROSSINGS
        if not step.name or step.role == "partial sum" or (crossing and (grey or self.crossings == "none")):
            return
        secondary = crossing or grey
        required = leading or not secondary or (self.crossings == "required" and step.role != "foot")
        font = self.font.times(1.2 if leading or step.role == "answer" else 0.88 if rank >= 7 else 1.0)
        colour = style.SOFT if colour == style.GREY else colour
        name = step.name if len(step.name) <= _LONGEST_NAME else step.name[: _LONGEST_NAME - 5] + "…" + step.name[-4:]
        self.figure.labels.append(Label(x, y, [name], colour, font, rank, required, towards, step.id))
