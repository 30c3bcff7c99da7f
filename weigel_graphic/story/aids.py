"""What a draughtsman adds to a finished sheet: a graduation, dimensions, and enlarged details.

Each is an option of a `Tracing`, to be added before it is lettered. They give the answer away, so a sheet that is
still to be solved has none.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.clearance import Obstacles
from weigel_graphic.drawing.details import detail_of
from weigel_graphic.drawing.dimensions import arrow_head, dimension
from weigel_graphic.drawing.display import Stroke
from weigel_graphic.drawing.graduation import Graduation
from weigel_graphic.drawing.labels import Label
from weigel_graphic.drawing.typeset import smaller, width
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.step import Stage, Step, Task

from .moves import Action
from .scene import Measure
from .tracing import ANSWER_RANK, Tracing, pen_of, short_name

# In millimetres: how far the graduation runs past the last point on OA, and the least that it runs above O.
_RUN_ON, _ABOVE_O = 12.0, 18.0
# There are no more details than these.
_DETAIL_NAMES = ("I", "II", "III")


def stated(measure: Measure, say: Words, digits: int = 5) -> str:
    return f"{short_name(measure.symbol)} = {measure.spell(measure.value, say, digits)}"


@dataclass(frozen=True)
class Aids:
    tracing: Tracing
    area: Box
    # Says how finely lengths are read.
    instrument: Instrument
    say: Words
    colour: str = style.GREEN

    def add_all(self, enlarged: bool = True, stage: Stage | None = None) -> None:
        """With a stage, only its readings get aids. The numerals come last, since they can be left out."""
        read = [move.result for move in self.tracing.scene.doing(Action.READ, Action.TOTAL)]
        read = [step for step in read if stage in (None, step.stage)]
        on_axis = [step for step in read if step.stage.task is not Task.SUMS]
        graduation = self._graduate(on_axis) if on_axis else None
        self._state_parts()
        # The shortest stands innermost, so that no dimension crosses another.
        for step in sorted(read, key=lambda step: math.dist(step.start, step.point)):
            self._dimension(step)
        if enlarged:
            self._enlarge()
        if graduation:
            tracing = self.tracing
            heights, font = [tracing.on_page(step.point)[1] for step in on_axis], smaller(tracing.font, 0.7).math
            tracing.items += graduation.numerals(self.say, font, tracing.obstacles(self.area), heights)

    def _graduate(self, readings: Sequence[Step]) -> Graduation:
        """OA in the units of what is read, with an arrow for the positive sense. The readings have one scale."""
        tracing, scene, measure = self.tracing, self.tracing.scene, self.tracing.scene.measure(readings[0])
        x, y = tracing.on_page(readings[0].start)
        heights = [tracing.on_page(step.point)[1] for step in scene.by_id.values() if step.shape == "point"]
        tip = min(max(max(heights) + _RUN_ON, y + _ABOVE_O), self.area.top - 0.3)
        answer = max(tracing.on_page(step.point)[1] for step in readings)
        graduation = Graduation((x, y), min(heights) - 3, tip - 2.5, measure.unit, self.colour, measure.zero)
        axis = Stroke([[(x, max(heights)), (x, tip - 1)]], style.PENS["frame"])
        tracing.items += [graduation.strokes(), axis, arrow_head((x, tip), (0, 1), self.colour)]
        # Right above the answer its name would stand twice.
        is_named = len(readings) == 1 and tip - answer > 3 * tracing.font.size
        name = ("" if measure.zero else "+") + short_name(measure.symbol)
        names = [name, "+"] if is_named else ["+"]
        tracing.items += graduation.sense(names, tip, smaller(tracing.font, 0.9).math, tracing.obstacles(self.area))
        for label in tracing.labels:
            if measure.zero and label.step == scene.landmarks["O"].id:
                label.names = [f"{label.names[0]} ({self.say.number(measure.zero, 15)})"]
        return graduation

    def _state_parts(self) -> None:
        """What is laid off of a sum of squares may be any handy part, so it goes by its value."""
        scene = self.tracing.scene
        parts = {move.result.id: move.result for move in scene.doing(Action.LINE)}
        for label in self.tracing.labels:
            if label.step in parts:
                value = self.say.number(scene.measure(parts[label.step]).value)
                label.names = [f"[ll] = {value}" if label.names == ["[ll]"] else value]

    def _dimension(self, reading: Step) -> None:
        tracing, say, colour = self.tracing, self.say, self.colour
        measure, decimals = tracing.scene.measure(reading).as_read(self.instrument)
        value = stated(measure, say)
        lines = [value, f"{say.fixed(measure.millimetres, decimals)} mm"]
        start, end = tracing.on_page(reading.start), tracing.on_page(reading.point)
        # Lines for sums lie close below one another.
        in_one, is_level = [f"{value} ({lines[1]})"], reading.stage.task is Task.SUMS
        font = tracing.font if is_level else tracing.font.times(1.1)
        if items := dimension(start, end, in_one if is_level else lines, font, colour, tracing.obstacles(self.area)):
            tracing.items += items
        else:
            name = short_name(measure.symbol)
            for label in tracing.labels:
                if label.names == [name] and math.dist((label.x, label.y), end) < 1:
                    label.names, label.font, label.joint = in_one, tracing.font, ", "

    def _enlarge(self) -> None:
        """The names of crowded points move into the details, except those by which the sheet is known."""
        tracing, font = self.tracing, self.tracing.font
        labels, done = [label for label in tracing.labels if label.required and label.step is not None], list[Box]()
        # Enlarged, the swings of the dividers would only confuse.
        swings = {step.id for step in tracing.scene.steps if pen_of(step) == "dividers"}
        lines = [item for item in tracing.items if not (isinstance(item, Stroke) and item.step in swings)]
        for crowd in tracing.crowds():
            if len(done) == len(_DETAIL_NAMES):
                break
            obstacles = tracing.obstacles(self.area)
            points = {(x, y) for x, y in crowd.tolist()}
            widths = [width(label.names[0], label.font) for label in labels if (label.x, label.y) in points]
            detail = detail_of(crowd, obstacles, font, max(widths, default=0.0))
            if detail and not any(window.overlaps(detail.window) for window in done):
                name = _DETAIL_NAMES[len(done)]
                caption = self.say("Detail {name}, enlarged {ratio} : 1", name=name, ratio=detail.ratio)
                items, shown = detail.draw(lines, labels, caption, smaller(font, 0.8))
                tracing.items += [*items, detail.marker(obstacles)]
                tracing.labels = [label for label in tracing.labels if label not in shown or label.rank <= ANSWER_RANK]
                tracing.labels.append(self._numeral(name, detail.window, obstacles))
                done.append(detail.window)

    def _numeral(self, name: str, window: Box, obstacles: Obstacles) -> Label:
        """At a corner of a detail's place on the drawing; if one has room beside it, at that."""
        font = self.tracing.font.bold
        corners = list(product((window.right, window.left), (window.top - 0.5, window.bottom + 0.5)))
        lefts = [x + 1 if x == window.right else x - 1 - width(name, font) for x, _ in corners]
        bounds = [(left, y - 1, left + width(name, font), y + 1) for left, (_, y) in zip(lefts, corners, strict=True)]
        x, y = corners[int(np.argmax(obstacles.free(np.array(bounds), 1.0)))]
        towards = 180.0 if x == window.left else 0.0
        return Label(x, y, [name], style.DETAIL.colour, font, ANSWER_RANK + 1, towards=towards, joint=", ")
