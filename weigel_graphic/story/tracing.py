"""A scene as lines, points and labels. Nothing is scaled: a millimetre of the protocol is one of the page."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.drawing import style
from weigel_graphic.drawing.clearance import Obstacles
from weigel_graphic.drawing.details import crowds
from weigel_graphic.drawing.display import Dot, Fill, Font, Item, Layer, Page, Path, Pen, Point, Stroke
from weigel_graphic.drawing.labels import Label, place_labels
from weigel_graphic.drawing.ruling import hop, millimetre_paper
from weigel_graphic.drawing.typeset import smaller
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import NOWHERE, Operation, Step, Task

from .moves import Action
from .scene import Scene

# How far the base line and OA run on past their last point.
_OVERRUN = 3.0
_LONGEST_NAME = 36
_ARC_LENGTH = 5.0
_LINE_PENS = {
    Role.BASE: "frame",
    Role.AXIS: "frame",
    Role.PIVOT_LINE: "pivot line",
    Role.RAY: "ray",
    Role.PERPENDICULAR: "perpendicular",
    Role.PARALLEL: "parallel",
    Role.KNOWN_PARALLEL: "substitution",
}
_SPAN_PENS = {Role.PRODUCT_SPAN: "product", Role.TERM_SPAN: "product", Role.READING: "reading"}
# Labels of lower rank choose their places first. From the last of these on, they are set smaller.
ANSWER_RANK, SUM_RANK, FOOT_RANK, _MINOR_RANK = 2, 4, 5, 7
# Each role of a point: its colour, the rank of its label, and the direction in which the label would rather stand.
_POINTS = {
    Role.ORIGIN: (style.INK, 0, 225.0),
    Role.UNIT: (style.INK, 0, 45.0),
    Role.PIVOT: (style.INK, 1, 270.0),
    Role.ANSWER: (style.GREEN, ANSWER_RANK, 0.0),
    Role.MARK: (style.INK, 3, 270.0),
    Role.TENTH: (style.INK, 3, 270.0),
    Role.ONE: (style.INK, 3, 270.0),
    Role.SUM: (style.GREEN, SUM_RANK, 270.0),
    Role.FOOT: (style.BLUE, FOOT_RANK, 45.0),
    Role.KNOWN: (style.GREEN, 6, 180.0),
    Role.LAID: (style.SOFT, 7, 270.0),
    Role.PART: (style.SOFT, 7, 270.0),
    Role.PRODUCT: (style.RED, 8, 90.0),
    Role.CUT: (style.SOFT, 9, 135.0),
    Role.TERM: (style.RED, 10, 90.0),
    Role.REDUCED: (style.SOFT, 11, 270.0),
    Role.PARTIAL_SUM: (style.SOFT, 12, 90.0),
}
# Every point shows beyond the lines that end in it.
_RADII = {Role.CUT: 0.38, Role.REDUCED: 0.35, Role.PARTIAL_SUM: 0.35, Role.ANSWER: 0.65}
_HOLLOW = {Role.LAID, Role.PART, Role.REDUCED, Role.PARTIAL_SUM}
# A mark to which nothing is added is also the sum, and carries both names.
_KEEPING_NAME = {Role.MARK, Role.TENTH, Role.ONE}
_CROSSINGS = {Role.PRODUCT, Role.CUT, Role.TERM, Role.REDUCED}
# With more crossings, their labels may be left out.
CROWDED = 12
# The products of the first sheet of six unknowns.
MOST_NAMED_PRODUCTS = 26


@dataclass
class Tracing:
    """Every view assembles a sheet this way: `trace` it, add `Aids` or whatever else it likes, and letter it."""

    scene: Scene
    origin: Point
    font: Font
    items: list[Item] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    # The names of the pens that were used, for the legend.
    pens: set[str] = field(default_factory=set)
    # The labels that found no place.
    unplaced: list[Label] = field(default_factory=list)

    @property
    def missing(self) -> int:
        """How many names that were required found no place."""
        return sum(len(label.names) for label in self.unplaced if label.required)

    def on_page(self, point: Sequence[float]) -> Point:
        return point[0] + self.origin[0], point[1] + self.origin[1]

    def obstacles(self, area: Box) -> Obstacles:
        return Obstacles(self.items, area)

    def crowds(self) -> list[Floats]:
        """Named points too close to tell apart, not all of them older. Those with a product come first.

        Two alone count only if they are the ends of a product.
        """
        fresh = {self.on_page(step.point) for step in self.scene.steps if step.shape == "point"}
        products = {self.on_page(step.point) for step in self.scene.steps if step.role in (Role.PRODUCT, Role.TERM)}
        with_products, others = [], []
        for crowd in crowds([(label.x, label.y) for label in self.labels if label.required and label.step is not None]):
            points = {(x, y) for x, y in crowd.tolist()}
            if points & products:
                with_products.append(crowd)
            elif len(crowd) > 2 and points & fresh:
                others.append(crowd)
        return with_products + others

    def name_products(self, most: int = MOST_NAMED_PRODUCTS) -> None:
        """Letter every product that is used as the tables name it, unless there are too many.

        So are the second drawings that the notes name. The other crossings of a crowded sheet give way.
        """
        products = self.scene.doing(Action.MULTIPLY, Action.TERM)
        crossings = {step.id for step in self.scene.steps if step.role in _CROSSINGS}
        named = [*products, *(check.second for check in (self.scene.whole or self.scene).stated_checks)]
        used = {move.via.id: move for move in named if move.via and len(products) <= most}
        spared = crossings - used.keys() if self.scene.crossings > CROWDED else set()
        if not self.scene.doing(Action.MULTIPLY):
            # Nothing is measured from the feet of the older parallels.
            spared |= {step.id for step in self.scene.older if step.role is Role.FOOT}
        self.labels = [label for label in self.labels if label.step not in spared]
        feet = {move.start.id for move in used.values() if move.start}
        for label in self.labels:
            label.required |= label.step in feet
            if label.step in used:
                label.required = True
                if used[label.step].action is Action.TERM:
                    label.names = [short_name(used[label.step].name)]
            elif label.step in crossings:
                label.required = False

    def lettered(self, area: Box) -> list[Item]:
        placed, self.unplaced = place_labels(self.labels, self.items, area)
        return [*self.items, *placed]

    def put_on(self, page: Page, area: Box) -> None:
        """Alone, on millimetre paper."""
        page.items += [*millimetre_paper(area, self.origin), *self.lettered(area.grown(-0.6))]
        page.steps, page.older, page.area, page.origin = self.scene.steps, self.scene.older, area, self.origin


def short_name(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 9] + "…" + name[-8:]


def pen_of(step: Step) -> str | None:
    """The name of the pen that draws a step."""
    if step.role is Role.COMPASS:
        return "compass"
    if step.role is Role.KNOWN_PARALLEL and step.stage.task is Task.CONTROL:
        return "parallel"
    if step.shape == "line":
        return "substitution" if step.role is Role.PARALLEL and step.column == NOWHERE else _LINE_PENS.get(step.role)
    if step.shape == "span":
        return _SPAN_PENS.get(step.role)
    return "dividers" if step.operation is Operation.SET_OFF and step.role in (Role.REDUCED, Role.PARTIAL_SUM) else None


def colour_of(step: Step) -> str:
    if step.shape == "point" and step.role in _POINTS:
        return _POINTS[step.role][0]
    return style.PENS[pen_of(step) or "dividers"].colour


def trace(scene: Scene, origin: Point, font: Font) -> Tracing:
    """Older lines are drawn in grey."""
    on_line: dict[int, list[Point]] = defaultdict(list)
    for step in scene.by_id.values():
        _note_incidences(step, scene.by_id, on_line)
    tracing = Tracing(scene, origin, font)
    artist = _Artist(tracing, on_line, font.math, relettered(scene.by_id))
    for step in scene.older:
        artist.draw(step, grey=True)
    for step in scene.steps:
        artist.draw(step, grey=False)
    return tracing


def relettered(by_id: Mapping[int, Step]) -> set[int]:
    """Points that are given a new symbol, under which they are drawn."""
    sources = (step.inputs[0] for step in by_id.values() if step.operation is Operation.LETTER)
    return {source for source in sources if source in by_id and by_id[source].role not in _KEEPING_NAME}


def _note_incidences(step: Step, by_id: dict[int, Step], on_line: dict[int, list[Point]]) -> None:
    inputs = [by_id[source] for source in step.inputs if source in by_id]
    if step.shape == "line":
        on_line[step.id] += [source.point for source in inputs if source.shape == "point"]
    elif step.shape == "point":
        for source in inputs:
            if source.shape in ("line", "circle"):
                on_line[source.id].append(step.point)


@dataclass
class _Artist:
    tracing: Tracing
    # The points on each line and circle.
    on_line: dict[int, list[Point]]
    font: Font
    relettered: Collection[int]

    def draw(self, step: Step, grey: bool) -> None:
        pen = pen_of(step)
        if step.shape == "line" and pen:
            self._line(step, pen, grey)
        elif step.shape == "circle":
            self._stroke([self._arc(step, point) for point in self.on_line[step.id]], "compass", step, grey)
        elif step.shape == "span" and pen:
            ends = [self.tracing.on_page(step.coordinates[:2]), self.tracing.on_page(step.coordinates[2:])]
            self._stroke([ends], pen, step, grey, Layer.SPAN)
        elif step.shape == "point" and step.role in _POINTS:
            if pen and (start := self.tracing.scene.by_id.get(step.inputs[0])):
                swing = hop(
                    self.tracing.on_page(start.point), self.tracing.on_page(step.point), step.role is not Role.REDUCED
                )
                self._stroke(swing, pen, step, grey)
            self._mark(step, grey)

    def _stroke(self, paths: list[Path], name: str, step: Step, grey: bool, layer: Layer = Layer.LINE) -> None:
        paths = [path for path in paths if math.dist(path[0], path[-1]) > 1e-6]
        if paths:
            pen = style.PENS[name]
            grey = grey and name != "frame"
            role = "older" if grey else name
            self.tracing.pens.add(role)
            faded = Pen(style.GREY, pen.width, pen.dashes)
            stroke = Stroke(paths, faded if grey else pen, Layer.OLDER if grey else layer, step.id, role)
            self.tracing.items.append(stroke)

    def _line(self, step: Step, pen: str, grey: bool) -> None:
        """From the first to the last point that lies on it."""
        by_id = self.tracing.scene.by_id
        x, y, to_x, to_y = step.coordinates
        length = math.hypot(to_x - x, to_y - y)
        dx, dy = (to_x - x) / length, (to_y - y) / length
        places = [(px - x) * dx + (py - y) * dy for px, py in self.on_line[step.id]] or [0.0]
        if step.role is Role.BASE:
            places += [each.coordinates[0] - x for each in by_id.values() if each.role in (Role.PIVOT, Role.MARK)]
        overrun = _OVERRUN if pen == "frame" else 0.0
        ends = [
            self.tracing.on_page((x + dx * at, y + dy * at)) for at in (min(places) - overrun, max(places) + overrun)
        ]
        self._stroke([ends], pen, step, grey)
        if step.role is Role.BASE and "M" in step.name:
            name = step.name[step.name.index("M") :]
            self.tracing.labels.append(Label(*ends[1], [name], style.INK, self.font.times(1.2), 0, True, 30.0, step.id))
        if step.role is Role.PIVOT_LINE and not grey:
            o, pivot = (self.tracing.on_page(by_id[source].point) for source in step.inputs)
            self.tracing.items.append(Fill([o, self.tracing.origin, pivot], style.SHADE, Layer.SHADE, step.id))

    def _arc(self, circle: Step, through: Point) -> Path:
        x, y, radius = circle.coordinates
        angles = math.atan2(through[1] - y, through[0] - x) + np.linspace(-0.5, 0.5, 5) * _ARC_LENGTH / radius
        return [self.tracing.on_page((x + radius * math.cos(angle), y + radius * math.sin(angle))) for angle in angles]

    def _mark(self, step: Step, grey: bool) -> None:
        if step.id in self.relettered:
            return
        colour, rank, towards = _POINTS[step.role]
        x, y = self.tracing.on_page(step.point)
        leading = step.role in (Role.ORIGIN, Role.UNIT)
        if grey and not leading:
            colour, rank = style.GREY, rank + 20
        radius = _RADII.get(step.role, 0.48)
        self.tracing.items.append(Dot(x, y, radius, colour, step.role in _HOLLOW, step=step.id))
        crossing = step.role in _CROSSINGS
        if not step.name or step.role is Role.PARTIAL_SUM or (crossing and grey):
            return
        secondary = crossing or grey
        required = leading or not secondary or (self.tracing.scene.crossings <= CROWDED and step.role is not Role.FOOT)
        font = self.font
        if leading or step.role is Role.ANSWER:
            font = font.times(1.2)
        elif rank >= _MINOR_RANK:
            font = smaller(font, 0.88)
        colour = style.SOFT if colour == style.GREY else colour
        label = Label(x, y, [short_name(self.tracing.scene.name(step))], colour, font, rank, required, towards, step.id)
        label.scale = self.tracing.scene.terms.factor(step)
        self.tracing.labels.append(label)
