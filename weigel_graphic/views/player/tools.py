"""What lies on the sheet at a step: the similar triangles, a glow on the new elements, and the tool in use."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from weigel_graphic.drawing import style
from weigel_graphic.drawing.clearance import Obstacles
from weigel_graphic.drawing.display import Dot, Fill, Font, Item, Pen, Point, Stroke, Text, outline
from weigel_graphic.drawing.graduation import Graduation
from weigel_graphic.drawing.transform import extent, moved
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.step import Operation, Step
from weigel_graphic.story.moves import Action, Move
from weigel_graphic.story.tracing import pen_of

from .framing import Framing, centre_of
from .move_groups import MoveGroup

GLOW = "#ffd23f99"
LARGE_TRIANGLE, SMALL_TRIANGLE = "#3f8fdf30", "#b05fd040"
WOOD, WOOD_EDGE = "#e3c58c80", "#94733a"
CELLULOID, CELLULOID_EDGE = "#9fd0c84d", "#5e958c"
STEEL, BRASS = "#59616e", "#c9982f"
_NUMERALS = Font(4.2, "math")


@dataclass(frozen=True)
class Tool:
    # scale, ruler, set square, dividers or compass
    name: str
    items: list[Item]
    # Of the dividers: halfway between their points.
    middle: Point = (0.0, 0.0)
    # Of a scale with numbers: where no name may cover them.
    numerals: Box | None = None


def triangles(group: MoveGroup) -> list[Item]:
    """Those of the group's first division or product."""
    landmarks = group.scene.landmarks
    moves = group.doing(Action.DIVIDE, Action.ANSWER, Action.MULTIPLY, Action.CHECK, Action.TERM)
    if not moves:
        return []
    move = moves[0]
    assert move.via
    o, mark = landmarks["O"].point, move.by or landmarks["pivot"]
    large, small = [o, landmarks["A"].point, mark.point], [o, move.result.start, move.via.point]
    return [Fill(large, LARGE_TRIANGLE), Fill(small, SMALL_TRIANGLE)]


def glow(framing: Framing, steps: Sequence[Step]) -> list[Item]:
    ids = {step.id for step in steps if pen_of(step) != "compass"}
    lines = [path for stroke in framing.screen.strokes if stroke.step in ids for path in stroke.paths]
    points = [(dot.x, dot.y) for dot in framing.screen.dots if dot.step in ids]
    if len(steps) == 1 and not lines and not points:
        # It leaves no line or dot of its own: a length in the dividers, or a start at A.
        lines, points = [[steps[0].start, steps[0].point]], [steps[0].point]
    items: list[Item] = [Stroke(lines, Pen(GLOW, 1.7 * framing.unit))] if lines else []
    return items + [Dot(x, y, 1.8 * framing.unit, GLOW) for x, y in dict.fromkeys(points)]


def tool_for(group: MoveGroup, framing: Framing) -> Tool | None:
    """For the step that matters most in the group."""
    steps = group.steps

    def done_by(*operations: Operation) -> list[Move]:
        return [move for move in group.moves if move.result.operation in operations]

    # An upright scale keeps to the side of OA that has no shaded triangle.
    beside = math.copysign(1.0, next((move.via.point[0] for move in group.moves if move.via), 0.0))
    if read := done_by(Operation.READ):
        reading = read[0].result
        if read[0].action is Action.READ:
            return _graduated_scale(framing, reading, beside)
        return _scale(framing, reading.start, [reading.point], beside)
    if set_off := done_by(Operation.SET_OFF):
        move = set_off[0]
        x, y = move.result.point
        opening = (move.result.value or 1.0) * ((move.by and move.by.value) or 0.0)
        return dividers(framing, move.start.point if move.start else (x - opening, y), (x, y))
    laid = done_by(Operation.LAY_OFF)
    if laid and laid[0].start and group.action is not Action.FRAME:
        return _scale(framing, laid[0].start.point, [move.result.point for move in laid], beside)
    if circles := [step for step in steps if step.shape == "circle"]:
        circle = circles[-1]
        crossing = [step for step in steps if circle.id in step.inputs][-1]
        return Tool("compass", dividers(framing, circle.start, crossing.point).items)
    for step in steps:
        if step.operation in (Operation.ERECT, Operation.PARALLEL):
            return _set_square(
                framing, framing.screen.scene.by_id[step.inputs[1]].point, step.operation is Operation.ERECT
            )
    if joined := done_by(Operation.JOIN):
        for stroke in framing.screen.strokes:
            if stroke.step == joined[0].result.id:
                return _ruler(framing, stroke.paths[0][0], stroke.paths[0][-1])
    if taken := done_by(Operation.TAKE):
        return dividers(framing, taken[0].result.start, taken[0].result.point)
    return None


def dividers(framing: Framing, start: Point, end: Point) -> Tool:
    unit, opening = framing.unit, math.dist(start, end)
    leg = max(19 * unit, 0.56 * opening)
    height = math.sqrt(leg**2 - opening**2 / 4)
    # They stand upright where the sheet has room above them.
    upright = abs(end[1] - start[1]) <= abs(end[0] - start[0]) and start[1] + height < framing.view.top
    edge = _Edge.between(start, end).facing((start[0], framing.view.top) if upright else centre_of(framing.view))
    hinge = edge.at(opening / 2, height)
    items: list[Item] = []
    for tip in (start, end):
        along = _Edge.between(tip, hinge)
        shape = [(0.0, 0.0), (5 * unit, 0.25 * unit), (5.5 * unit, 0.5 * unit), (leg, 0.85 * unit)]
        corners = [along.at(*corner) for corner in (*shape, *((far, -aside) for far, aside in shape[:0:-1]))]
        items.append(Fill(corners, STEEL + "90"))
    items.append(Stroke([[hinge, edge.at(opening / 2, height + 5 * unit)]], Pen(STEEL, 1.1 * unit)))
    items += [Dot(*hinge, radius * unit, colour) for radius, colour in ((1.9, BRASS), (0.6, STEEL))]
    return Tool("dividers", items, edge.at(opening / 2, 0))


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


def _body(corners: Sequence[Point], colour: str, edge: str, unit: float) -> list[Item]:
    return [Fill(corners, colour), Stroke([[*corners, corners[0]]], Pen(edge, 0.14 * unit))]


def _strip(edge: _Edge, low: float, high: float, unit: float) -> list[Item]:
    corners = [(low, 0.0), (high, 0.0), (high, 6 * unit), (low, 6 * unit)]
    return _body([edge.at(*corner) for corner in corners], WOOD, WOOD_EDGE, unit)


def _ruler(framing: Framing, start: Point, end: Point) -> Tool:
    edge, beyond = _Edge.between(start, end).facing((start[0], framing.view.top + 1e6)), 5 * framing.unit
    return Tool("ruler", _strip(edge, -beyond, math.dist(start, end) + beyond, framing.unit))


def _scale(framing: Framing, zero: Point, points: Sequence[Point], side: float) -> Tool:
    """Divided in true centimetres and half centimetres, with a line on `zero`."""
    upright = any(abs(y - zero[1]) > abs(x - zero[0]) for x, y in points)
    edge = _Edge(zero, (0.0, 1.0), side) if upright else _Edge(zero, (1.0, 0.0))
    axis = 1 if upright else 0
    places = [0.0, *(point[axis] - zero[axis] for point in points)]
    low, high = math.floor(min(places) / 10 - 0.3) * 10, math.ceil(max(places) / 10 + 0.3) * 10
    ticks = [[edge.at(at, 0), edge.at(at, framing.unit * (1.7 if at % 10 else 3))] for at in range(low + 5, high, 5)]
    lines = [Stroke(ticks, Pen(WOOD_EDGE, 0.18 * framing.unit))]
    return Tool("scale", [*_strip(edge, low, high, framing.unit), *lines])


def _graduated_scale(framing: Framing, reading: Step, side: float) -> Tool:
    """Along OA, with the values of what is read. It is laid out in the framing's units, so it suits any zoom."""
    scene, unit = framing.screen.scene, framing.unit
    measure = scene.measure(reading)
    low, high = min(measure.millimetres / unit, 0) - 13, max(measure.millimetres / unit, 0) + 13
    graduation = Graduation((0, 0), low + 2, high - 2, measure.unit / unit, style.GREEN, measure.zero)
    room = Obstacles([], Box(min(0, -60 * side), low, max(0, -60 * side), high))
    numerals = [each for each in graduation.numerals(scene.symbols.say, _NUMERALS, room) if isinstance(each, Text)]
    strip = extent([Stroke([[(0, low), (0, high)]], Pen(WOOD, 0)), *numerals]).grown(1.1)
    items = [*_body(outline(strip), WOOD, WOOD_EDGE, 1.0), graduation.strokes(), *numerals]
    items = [moved(item, unit, reading.start) for item in items]
    return Tool("scale", items, numerals=extent(items).grown(-2 * unit))


def _set_square(framing: Framing, corner: Point, upright: bool) -> Tool:
    """With its long side on the new line, and clear of the shaded triangles where it can be."""
    (x, y), unit = corner, framing.unit
    outwards = 1.0 if x >= -1e-6 else -1.0
    if upright:
        room = framing.view.right - x if outwards > 0 else x - framing.view.left
        long, short = (0.0, 42 * unit), (24 * unit * (outwards if room > 24 * unit else -outwards), 0.0)
    else:
        terms = [move.result.point for move in framing.screen.scene.doing(Action.TERM)]
        long = (math.copysign(42 * unit, next((at for at, level in terms if abs(level - y) < unit), 1.0)), 0.0)
        short = (0.0, math.copysign(24 * unit, y - framing.screen.scene.landmarks["O"].point[1]))

    def shape(shares: Sequence[Point]) -> list[Point]:
        return [(x + a * long[0] + b * short[0], y + a * long[1] + b * short[1]) for a, b in shares]

    window = shape([(0.13, 0.22), (0.5, 0.22), (0.13, 0.59), (0.13, 0.22)])
    body = _body(shape([(0, 0), (1, 0), (0, 1)]), CELLULOID, CELLULOID_EDGE, unit)
    return Tool("set square", [*body, Stroke([window], Pen(CELLULOID_EDGE, 0.14 * unit))])
