"""What a draughtsman adds to a finished sheet: a graduation, dimensions, and enlarged details.

Each is an option of a `Tracing`, to be added before it is lettered. They give the answer away, so a sheet that is
still to be solved has none.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.details import detail_of
from weigel_graphic.drawing.dimensions import Graduation, arrow_head, dimension
from weigel_graphic.drawing.display import Stroke
from weigel_graphic.drawing.labels import Label
from weigel_graphic.drawing.typeset import smaller
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.step import Stage, Step, Task

from .moves import Action
from .tracing import Tracing, pen_of, short_name

# In millimetres: how far the graduation runs past the last point on OA, and the least that it runs above O.
_RUN_ON, _ABOVE_O = 9.0, 16.0


@dataclass(frozen=True)
class Aids:
    tracing: Tracing
    area: Box
    # Says how finely lengths are read.
    instrument: Instrument
    say: Words
    ink: Callable[[Step], str] = lambda step: style.GREEN
    # There are no more details than these.
    detail_names: Sequence[str] = ("I", "II", "III")

    def add_all(self, enlarged: bool = True, stage: Stage | None = None) -> None:
        """With a stage, only its readings get aids. The numerals come last, since they can be left out."""
        read = [move.result for move in self.tracing.scene.doing(Action.READ, Action.TOTAL)]
        read = [step for step in read if stage in (None, step.stage)]
        stages = list(dict.fromkeys(step.stage for step in read if step.stage.task is not Task.SUMS))
        sides = [(-1, 1)] if len(stages) == 1 else [(-1,), (1,)]
        graduations = [
            self._graduate([step for step in read if step.stage == each], side)
            for each, side in zip(stages, sides, strict=False)
        ]
        # The shortest stands innermost, so that no dimension crosses another.
        for step in sorted(read, key=lambda step: math.dist(step.start, step.point)):
            self._dimension(step)
        if enlarged:
            self._enlarge()
        for graduation in graduations:
            font, obstacles = smaller(self.tracing.font, 0.7).math, self.tracing.obstacles(self.area)
            self.tracing.items += graduation.numerals(self.say, font, obstacles)

    def _graduate(self, readings: Sequence[Step], sides: Sequence[int]) -> Graduation:
        """OA in the units of what is read, from O, with an arrow for the positive sense."""
        tracing, scene, colour = self.tracing, self.tracing.scene, self.ink(readings[0])
        x, y = tracing.on_page(readings[0].start)
        heights = [tracing.on_page(step.point)[1] for step in scene.by_id.values() if step.shape == "point"]
        tip = min(max(max(heights) + _RUN_ON, y + _ABOVE_O), self.area.top - 0.3)
        graduation = Graduation((x, y), min(heights) - 3, tip - 3, scene.measure(readings[0]).unit, colour, sides)
        axis = Stroke([[(x, max(heights)), (x, tip - 1)]], style.PENS["frame"])
        tracing.items += [graduation.strokes(), axis, arrow_head((x, tip), (0, 1), colour)]
        sense = "+" + short_name(readings[0].name) * (len(readings) == 1)
        towards = 0.0 if max(sides) > 0 else 180.0
        place = x + 0.8 * sum(sides), tip - 1.2
        tracing.labels.append(
            Label(*place, [sense], colour, smaller(tracing.font, 0.9).math, 2, towards=towards, joint=", ")
        )
        return graduation

    def _dimension(self, reading: Step) -> None:
        tracing, say, colour = self.tracing, self.say, self.ink(reading)
        measure, decimals = tracing.scene.measure(reading).as_read(self.instrument)
        value = f"{short_name(measure.symbol)} = {say.number(measure.value, 5)}"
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
            if len(done) == len(self.detail_names):
                break
            obstacles = tracing.obstacles(self.area)
            detail = detail_of(crowd, obstacles, font)
            if detail and not any(window.overlaps(detail.window) for window in done):
                name = self.detail_names[len(done)]
                caption = self.say("Detail {name}, enlarged {ratio} : 1", name=name, ratio=detail.ratio)
                items, shown = detail.draw(lines, labels, caption, smaller(font, 0.8))
                tracing.items += [*items, detail.marker(obstacles)]
                tracing.labels = [label for label in tracing.labels if label not in shown or label.rank <= 2]
                window = detail.window
                corner = (window.left if detail.frame.right < window.right else window.right), window.top - 1
                tracing.labels.append(Label(*corner, [name], style.DETAIL.colour, font.bold, 3, joint=", "))
                done.append(window)
