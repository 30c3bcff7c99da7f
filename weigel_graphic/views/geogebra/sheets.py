"""The steps of a protocol as GeoGebra's own lines, parallels and intersections. One of its units is a centimetre."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Pen
from weigel_graphic.drawing.labels import Label
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.step import Operation, Step
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.story.moves import Action
from weigel_graphic.story.scene import Scene
from weigel_graphic.story.tracing import FOOT_RANK, pen_of, trace

from .archive import Command, Definition, numeral, quoted, text_at

# In centimetres, round each sheet, for its names and for lengths that grow.
_MARGIN = 2.0
_LINE_PIXELS, _LETTER_WIDTH, _LETTER_HEIGHT = 18, 7, 13
_PREFIXES = {"point": "P", "line": "g", "span": "d"}
# With more unknowns, only the marks, feet and answers show their names at first.
_LARGEST_FULLY_LETTERED = 2


def label_of(step: Step) -> str:
    """Our names, such as [bb.1], are not names to GeoGebra, so they are its captions."""
    return f"{_PREFIXES[step.shape]}{step.id}"


class LivingSheets:
    def __init__(self, scenes: Sequence[Scene], view: tuple[int, int], laid_value: Callable[[Step], str]) -> None:
        """`view` is in pixels. `laid_value` gives the expression for a number that is laid off."""
        self.scenes, self.laid_value = scenes, laid_value
        self.steps = {step.id: step for scene in scenes for step in scene.steps}
        self.moves = {move.result.id: move for scene in scenes for move in scene.moves}
        tracings = [trace(scene, (0.0, 0.0), style.LABEL_TYPE) for scene in scenes]
        self.dots = {item.step: item for each in tracings for item in each.items if isinstance(item, Dot)}
        boxes = [Box(*(side / MM_PER_CM for side in scene.bounds)).grown(_MARGIN) for scene in scenes]
        width, height = max(box.width for box in boxes), max(box.height for box in boxes)

        def pixels_per_cm(columns: int) -> float:
            rows = math.ceil(len(scenes) / columns)
            return min(view[0] / (columns * width), (view[1] - (2 * rows + 2) * _LINE_PIXELS) / (rows * height))

        columns = max(range(1, len(scenes) + 1), key=pixels_per_cm)
        # The centimetres from one line of text to the next. Two of them head each sheet.
        self.line = _LINE_PIXELS / pixels_per_cm(columns)
        # Where each sheet's heading begins, and its point A.
        self.corners = [
            (width * (sheet % columns), -1.5 * self.line - (height + 2 * self.line) * (sheet // columns))
            for sheet in range(len(scenes))
        ]
        self.origins = [
            (round(x - box.left - _MARGIN, 1), round(y - self.line - box.top, 1))
            for (x, y), box in zip(self.corners, boxes, strict=True)
        ]
        self.box = Box(-_MARGIN, self.corners[-1][1] - self.line - height, width * columns - _MARGIN, 1.2 * self.line)
        self.offsets: dict[int | None, tuple[int, int]] = {}
        for tracing in tracings:
            shown = [
                each for each in tracing.labels if len(scenes) <= _LARGEST_FULLY_LETTERED or each.rank <= FOOT_RANK
            ]
            self.offsets |= _offsets(shown, pixels_per_cm(columns) / MM_PER_CM)

    def frame(self, say: Words) -> Iterator[Definition]:
        """The headings, and a point that cannot be dragged, from which the sheets are placed."""
        yield Definition("Origin", "point", Command("Intersect", ["xAxis", "yAxis"]))
        for scene, corner in zip(self.scenes, self.corners, strict=True):
            heading = say("Sheet {sheet}", sheet=scene.symbols.sheet(scene.sheet))
            yield text_at(f"heading{scene.sheet + 1}", quoted(heading), corner, style.INK)

    def definitions(self, step: Step) -> Iterator[Definition]:
        """The step itself, and what shows it. Lines have no ends, so they are hidden and shown by segments."""
        made = [self._object(step), *self._segments(step), *self._swing(step)]
        made[-1].ends_step = step.id in self.moves
        yield from made

    def _object(self, step: Step) -> Definition:
        kind = "vector" if step.shape == "span" else step.shape
        definition = Definition(label_of(step), kind, self._made_by(step), step.name)
        if dot := self.dots.get(step.id):
            definition.pen = Pen(dot.colour, dot.radius)
        if step.shape == "point" and step.id in self.offsets:
            definition.shows_caption, definition.caption_offset = True, self.offsets[step.id]
        return definition

    def _made_by(self, step: Step) -> Command | str:
        inputs = [label_of(self.steps[each]) for each in step.inputs]
        match step.operation:
            case Operation.GIVEN if step.shape == "point":
                x, y = self.origins[step.sheet]
                return f"Origin + ({x}, {y})"
            case Operation.GIVEN:
                return Command("Line", [inputs[0], "xAxis"])
            case Operation.LAY_OFF:
                assert step.scale
                scale = numeral(step.scale)
                if self.moves[step.id].action is Action.FRAME:
                    return f"{inputs[0]} + (0, {scale})"
                return f"{inputs[0]} + ({scale} * ({self.laid_value(step)}), 0)"
            case Operation.LETTER:
                return f"{inputs[0]} + (0, 0)"
            case Operation.JOIN:
                return Command("Line", inputs)
            case Operation.ERECT:
                return Command("OrthogonalLine", inputs[::-1])
            case Operation.PARALLEL:
                return Command("Line", inputs[::-1])
            case Operation.INTERSECT:
                return Command("Intersect", inputs)
            case Operation.TAKE | Operation.READ:
                # A circle would forget the sign of what the dividers hold, and vanish where that is nothing.
                return Command("Vector", inputs[:2])
            case Operation.SET_OFF:
                return Command("Translate", [inputs[0], inputs[2] if step.value == 1 else f"Vector[-{inputs[2]}]"])
        raise ValueError(f"a first pass with a set square has no step {step.operation!r}")

    def _segments(self, step: Step) -> Iterator[Definition]:
        inputs = [self.steps[each] for each in step.inputs]
        ends: list[tuple[Step, Step, Step]] = []
        if step.operation in (Operation.JOIN, Operation.TAKE, Operation.READ):
            ends = [(step, inputs[0], inputs[1])]
        elif step.shape == "point":
            ends = [(line, self._anchor(line), step) for line in inputs if line.shape == "line"]
        for number, (drawn, start, end) in enumerate(ends):
            if pen := pen_of(drawn):
                segment = Command("Segment", [label_of(start), label_of(end)])
                yield Definition(f"s{step.id}{'ab'[number]}", "segment", segment, drawn.name, style.PENS[pen])

    def _swing(self, step: Step) -> Iterator[Definition]:
        """The dividers step below the base line to reduce, and above it to add."""
        if step.shape == "point" and (pen := pen_of(step)):
            start, end = label_of(self.steps[step.inputs[0]]), label_of(step)
            rise = -0.15 if self.moves[step.id].action is Action.REDUCE else 0.15
            top = f"Midpoint[{start}, {end}] + (0, {numeral(rise)} * Distance[{start}, {end}])"
            yield Definition(
                f"c{step.id}", "conicpart", Command("CircumcircleArc", [start, top, end]), "", style.PENS[pen]
            )

    def _anchor(self, line: Step) -> Step:
        """All segments of a line start at one point, so that their dashes fall together."""
        return next(self.steps[each] for each in line.inputs if self.steps[each].shape == "point")


def _offsets(labels: Sequence[Label], pixels_per_mm: float) -> Iterator[tuple[int | None, tuple[int, int]]]:
    """In pixels, from GeoGebra's own place above and to the right of a point. A name gives way to earlier ones."""
    taken: list[tuple[float, float, float]] = []
    for label in sorted(labels, key=lambda label: label.rank):
        across, up = math.cos(math.radians(label.towards)), math.sin(math.radians(label.towards))
        half = _LETTER_WIDTH * len(label.names[0]) / 2
        shift, rise = (half + 5) * across, _LETTER_HEIGHT * up
        x, y = label.x * pixels_per_mm + shift, label.y * pixels_per_mm
        while any(abs(x - at) < half + wide and abs(y + rise - high) < _LETTER_HEIGHT - 1 for at, high, wide in taken):
            rise += math.copysign(_LETTER_HEIGHT, up)
        taken.append((x, y + rise, half))
        yield label.step, (round(shift - half - 4), round(8 - rise))
