"""One sheet as a screen shows it: the items of the printed page, with pens that read from afar."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from weigel_graphic.drawing.display import Dot, Font, Pen, Stroke
from weigel_graphic.drawing.labels import Label
from weigel_graphic.geometry.step import Operation
from weigel_graphic.story.moves import Action, Move
from weigel_graphic.story.scene import Scene
from weigel_graphic.story.tracing import Tracing, relettered, trace
from weigel_graphic.views.pages.sheet_page import SheetPage

from .phrase import unbroken

# The label placer keeps distances that suit type of this size, in millimetres.
PLACER_TYPE = 2.6


def screen_pen(pen: Pen) -> Pen:
    """Like the radius of a dot on a screen, it is measured in hundredths of the view's height, at any zoom."""
    return Pen(pen.colour, round(0.1 + 1.7 * pen.width, 2), tuple(round(0.9 * dash, 2) for dash in pen.dashes))


@dataclass(eq=False)
class Screen:
    title: str
    subtitle: str
    scene: Scene
    # The scales, the purpose, and what the page says it leaves out.
    notes: Sequence[str] = ()

    @classmethod
    def of(cls, page: SheetPage) -> Screen:
        scene = page.scene()
        notes = page.notes(scene)
        return cls(
            page.title,
            page.subtitle,
            scene,
            [unbroken(line) for line in (notes.scales, notes.purpose, *notes.remarks) if line],
        )

    @cached_property
    def measured(self) -> dict[int, Move]:
        """What has a length to show: not a point that gets its lasting name at once, nor a start at 0."""
        scene, renamed = self.scene, relettered(self.scene.by_id)
        moves = [*scene.done_earlier(Action.FRAME, Action.LETTER, Action.DIVIDE), *scene.moves]
        idle = [move for move in scene.doing(Action.START, Action.LINE) if not move.result.value]
        kept = (move for move in moves if move.action is not Action.TAKE and move not in idle)
        return {move.result.id: move for move in kept if move.result.scale and move.result.id not in renamed}

    @cached_property
    def strokes(self) -> list[Stroke]:
        strokes = sorted((item for item in self._tracing.items if isinstance(item, Stroke)), key=lambda one: one.layer)
        return [self._as_drawn(stroke)._replace(pen=screen_pen(stroke.pen)) for stroke in strokes]

    @cached_property
    def dots(self) -> list[Dot]:
        dots = (item for item in self._tracing.items if isinstance(item, Dot))
        return [dot._replace(radius=round(0.3 + dot.radius, 2), hollow=False) for dot in dots]

    @property
    def labels(self) -> list[Label]:
        return self._tracing.labels

    @cached_property
    def _tracing(self) -> Tracing:
        tracing = trace(self.scene, (0, 0), Font(PLACER_TYPE))
        zero = next((reading.zero for reading in self.scene.measures(Action.READ)), 0)
        for label in tracing.labels:
            if zero and label.step == self.scene.landmarks["O"].id:
                label.names = [f"{label.names[0]} ({self.scene.symbols.say.number(zero, 15)})"]
        return tracing

    def _as_drawn(self, stroke: Stroke) -> Stroke:
        """A line along the set square begins at the end nearer to the point that it goes through."""
        step = self.scene.by_id[stroke.step or 0]
        if step.operation not in (Operation.ERECT, Operation.PARALLEL):
            return stroke
        return stroke._replace(paths=[sorted(stroke.paths[0], key=lambda end: math.dist(end, step.start))])
