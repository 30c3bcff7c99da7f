"""What lies on the sheet during a move: the similar triangles, a glow on the new elements, and the tool in use."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from weigel_graphic.drawing.display import Dot, Fill, Item, Pen, Point, Stroke
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.protocol import Step

from .moves import Move, MoveKind
from .scene import Scene

GLOW = "#ffd23f99"
LARGE_TRIANGLE, SMALL_TRIANGLE = "#3f8fdf30", "#b05fd040"
WOOD, WOOD_EDGE = "#e3c58c80", "#94733a"
CELLULOID, CELLULOID_EDGE = "#9fd0c84d", "#5e958c"
STEEL, BRASS = "#59616e", "#c9982f"


@dataclass(frozen=True)
class Tool:
    # scale, ruler, set square, dividers or compass
    name: str
    items: list[Item]


def point_of(step: Step) -> Point:
    """Of a span, its end."""
    return step.coordinates[-2], step.coordinates[-1]


def triangles(move: Move) -> list[Item]:
    """Those of the move's first division or product."""
    scene = move.scene
    for step in move.having("foot", "answer", "product span", "term span")[:1]:
        if step.shape == "span":
            corners, mark = [step.coordinates[:2], step.coordinates[2:]], scene.factor(step)
        else:
            corners, mark = [step.coordinates, scene.cut(step).coordinates], scene.landmarks["pivot"]
        o, a = point_of(scene.landmarks["unit"]), point_of(scene.landmarks["origin"])
        small = [o, *((x, y) for x, y in corners)]
        return [Fill([o, a, point_of(mark)], LARGE_TRIANGLE), Fill(small, SMALL_TRIANGLE)]
    return []


def glow(scene: Scene, steps: Sequence[Step]) -> list[Item]:
    ids = {step.id for step in steps if step.role != "compass"}
    lines = [path for item in scene.items if isinstance(item, Stroke) and item.step in ids for path in item.paths]
    points = [(item.x, item.y) for item in scene.items if isinstance(item, Dot) and item.step in ids]
    for step in steps:
        if step.role == "answer span" and len(steps) == 1:
            lines.append([(step.coordinates[0], step.coordinates[1]), point_of(step)])
        elif step.role == "zero":
            points.append(point_of(step))
    items: list[Item] = [Stroke(lines, Pen(GLOW, 1.7 * scene.unit))] if lines else []
    return items + [Dot(x, y, 1.8 * scene.unit, GLOW) for x, y in dict.fromkeys(points)]


def tool_for(move: Move, spans: Collection[Step]) -> Tool | None:
    """For the step that matters most in the move. `spans` are what it brings from other sheets."""
    scene = move.scene

    def done_by(*operations: str) -> list[Step]:
        return [step for step in move.steps if step.operation in operations and step.role != "compass"]

    # An upright scale keeps to the side of OA that has no shaded triangle.
    beside = math.copysign(1.0, sum(step.coordinates[0] for step in move.having("cut", "term")[:1]))
    for step in done_by("read"):
        return _scale(scene, (step.coordinates[0], step.coordinates[1]), [point_of(step)], beside)
    for step in done_by("set off")[:1]:
        x, y = point_of(step)
        if start := scene.by_id.get(step.inputs[0]):
            return dividers(scene, point_of(start), (x, y))
        for span in spans:
            return dividers(scene, (x - (step.value or 1.0) * (span.value or 0.0), y), (x, y))
    if move.kind in (MoveKind.LAY, MoveKind.START, MoveKind.LINE) or (
        move.kind is MoveKind.CARRY and done_by("lay off")
    ):
        laid = done_by("lay off")
        return _scale(scene, point_of(scene.by_id[laid[0].inputs[0]]), [point_of(step) for step in laid], beside)
    for circle in [step for step in move.steps if step.shape == "circle"][-1:]:
        crossing = [step for step in move.steps if circle.id in step.inputs][-1]
        return Tool(
            "compass", dividers(scene, (circle.coordinates[0], circle.coordinates[1]), point_of(crossing)).items
        )
    for step in done_by("erect", "parallel")[:1]:
        return _set_square(scene, point_of(scene.by_id[step.inputs[1]]), step.operation == "erect")
    for step in done_by("join")[:1]:
        for item in scene.items:
            if isinstance(item, Stroke) and item.step == step.id:
                return _ruler(scene, item.paths[0][0], item.paths[0][-1])
    for step in done_by("take")[:1]:
        return dividers(scene, (step.coordinates[0], step.coordinates[1]), point_of(step))
    return None


def dividers(scene: Scene, start: Point, end: Point) -> Tool:
    unit, opening = scene.unit, math.dist(start, end)
    leg = max(19 * unit, 0.56 * opening)
    height = math.sqrt(leg**2 - opening**2 / 4)
    # They stand upright where the sheet has room above them.
    upright = abs(end[1] - start[1]) <= abs(end[0] - start[0]) and start[1] + height < scene.view.top
    edge = _Edge.between(start, end).facing((start[0], scene.view.top) if upright else _centre(scene.view))
    hinge = edge.at(opening / 2, height)
    items: list[Item] = []
    for tip in (start, end):
        along = _Edge.between(tip, hinge)
        shape = [(0.0, 0.0), (5 * unit, 0.25 * unit), (5.5 * unit, 0.5 * unit), (leg, 0.85 * unit)]
        outline = [along.at(*corner) for corner in (*shape, *((far, -aside) for far, aside in shape[:0:-1]))]
        items.append(Fill(outline, STEEL + "90"))
    items.append(Stroke([[hinge, edge.at(opening / 2, height + 5 * unit)]], Pen(STEEL, 1.1 * unit)))
    items += [Dot(*hinge, radius * unit, colour) for radius, colour in ((1.9, BRASS), (0.6, STEEL))]
    return Tool("dividers", items)


@dataclass(frozen=True)
class _Edge:
    """Coordinates along a tool's edge and away from it."""

    start: Point
    direction: Point
    side: float = 1.0

    @classmethod
    def between(cls, start: Point, end: Point) -> _Edge:
        length = math.dist(start, end)
        return cls(start, ((end[0] - start[0]) / length, (end[1] - start[1]) / length) if length > 1e-6 else (1.0, 0.0))

    def facing(self, point: Point) -> _Edge:
        (x, y), (dx, dy) = self.start, self.direction
        return _Edge(self.start, self.direction, math.copysign(1.0, dx * (point[1] - y) - dy * (point[0] - x)))

    def at(self, along: float, away: float) -> Point:
        (x, y), (dx, dy) = self.start, self.direction
        return x + along * dx - away * self.side * dy, y + along * dy + away * self.side * dx


def _centre(box: Box) -> Point:
    return (box.left + box.right) / 2, (box.bottom + box.top) / 2


def _body(outline: Sequence[Point], colour: str, edge: str, unit: float) -> list[Item]:
    return [Fill(outline, colour), Stroke([[*outline, outline[0]]], Pen(edge, 0.14 * unit))]


def _strip(edge: _Edge, low: float, high: float, unit: float) -> list[Item]:
    corners = [(low, 0.0), (high, 0.0), (high, 6 * unit), (low, 6 * unit)]
    return _body([edge.at(*corner) for corner in corners], WOOD, WOOD_EDGE, unit)


def _ruler(scene: Scene, start: Point, end: Point) -> Tool:
    edge, beyond = _Edge.between(start, end).facing((start[0], scene.view.top + 1e6)), 5 * scene.unit
    return Tool("ruler", _strip(edge, -beyond, math.dist(start, end) + beyond, scene.unit))


def _scale(scene: Scene, zero: Point, points: Sequence[Point], side: float) -> Tool:
    """Divided in true centimetres and half centimetres, with a line on `zero`."""
    upright = any(abs(y - zero[1]) > abs(x - zero[0]) for x, y in points)
    edge = _Edge(zero, (0.0, 1.0), side) if upright else _Edge(zero, (1.0, 0.0))
    places = [0.0, *(point[upright] - zero[upright] for point in points)]
    low, high = math.floor(min(places) / 10 - 0.3) * 10, math.ceil(max(places) / 10 + 0.3) * 10
    ticks = [[edge.at(at, 0), edge.at(at, scene.unit * (1.7 if at % 10 else 3))] for at in range(low + 5, high, 5)]
    lines = [Stroke(ticks, Pen(WOOD_EDGE, 0.18 * scene.unit))]
    return Tool("scale", [*_strip(edge, low, high, scene.unit), *lines])


def _set_square(scene: Scene, corner: Point, upright: bool) -> Tool:
    """With its long side on the new line, and clear of the shaded triangles where it can be."""
    (x, y), unit = corner, scene.unit
    outwards = 1.0 if x >= -1e-6 else -1.0
    if upright:
        room = scene.view.right - x if outwards > 0 else x - scene.view.left
        long, short = (0.0, 42 * unit), (24 * unit * (outwards if room > 24 * unit else -outwards), 0.0)
    else:
        term = max(scene.steps, key=lambda step: step.role == "term" and abs(step.coordinates[1] - y) < unit)
        long = (math.copysign(42 * unit, term.coordinates[0]), 0.0)
        short = (0.0, math.copysign(24 * unit, y - scene.landmarks["unit"].coordinates[1]))

    def shape(shares: Sequence[Point]) -> list[Point]:
        return [(x + a * long[0] + b * short[0], y + a * long[1] + b * short[1]) for a, b in shares]

    window = shape([(0.13, 0.22), (0.5, 0.22), (0.13, 0.59), (0.13, 0.22)])
    body = _body(shape([(0, 0), (1, 0), (0, 1)]), CELLULOID, CELLULOID_EDGE, unit)
    return Tool("set square", [*body, Stroke([window], Pen(CELLULOID_EDGE, 0.14 * unit))])
