"""One sheet as a screen shows it: the items of the printed page, with pens and lettering that read from afar."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from weigel_graphic.drawing.display import Dot, Font, Item, Pen, Point, Stroke, Text
from weigel_graphic.drawing.labels import Label, merged, place_labels
from weigel_graphic.drawing.transform import moved
from weigel_graphic.drawing.typeset import width
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.step import Step
from weigel_graphic.story.moves import Action
from weigel_graphic.story.scene import Scene
from weigel_graphic.story.tracing import Tracing, relettered, trace
from weigel_graphic.views.pages.sheet_page import SheetPage

from .phrase import unbroken

_SCREEN_SHAPE = 1.55
_SMALLEST_HEIGHT = 50.0
# The label placer keeps distances that suit type of this size, in millimetres.
_PLACER_TYPE = 2.6
_MOST_AT_FULL_SIZE = 30


class Lettered(NamedTuple):
    """A placed label, with one text for each of its names."""

    anchor: Point
    items: list[Item]


@dataclass(eq=False)
class Screen:
    title: str
    subtitle: str
    scene: Scene
    # The scales, and what the page says it leaves out.
    notes: Sequence[str]

    @classmethod
    def of(cls, page: SheetPage) -> Screen:
        scene = page.scene()
        notes = page.notes(scene)
        return cls(page.title, page.subtitle, scene, [unbroken(line) for line in (notes.scales, *notes.remarks)])

    @cached_property
    def measured(self) -> dict[int, Step]:
        """What has a length to show: not a point that gets its lasting name at once, nor a start at 0."""
        scene, renamed = self.scene, relettered(self.scene.by_id)
        moves = [*scene.done_earlier(Action.FRAME, Action.LETTER, Action.DIVIDE), *scene.moves]
        idle = [move.result for move in scene.doing(Action.START, Action.LINE) if not move.result.value]
        results = (move.result for move in moves if move.action is not Action.TAKE and move.result not in idle)
        return {step.id: step for step in results if step.scale and step.id not in renamed}

    @cached_property
    def unit(self) -> float:
        """The millimetres in about a hundredth of the screen's height. Pens, type and tools are measured in it."""
        return max(self.scene.bounds.width / _SCREEN_SHAPE, self.scene.bounds.height, _SMALLEST_HEIGHT) / 100

    @cached_property
    def view(self) -> Box:
        left, bottom, right, top = self.scene.bounds.grown(9 * self.unit)
        spare = max(0.0, 50 * self.unit - (top - bottom)) / 2
        return Box(left - 3 * self.unit, bottom - spare, right + 3 * self.unit, top + spare)

    @cached_property
    def items(self) -> list[Item]:
        """Without the page's own shading, since here shading means similar triangles."""
        kept = [item for item in self._tracing.items if isinstance(item, Stroke | Dot)]
        return [self._bolder(item) for item in sorted(kept, key=lambda item: item.layer)]

    def type_size(self, units: float) -> float:
        """In millimetres; smaller on a crowded sheet."""
        return units * self.unit * min(1.0, max(0.62, math.sqrt(_MOST_AT_FULL_SIZE / len(self._tracing.labels))))

    def lettering(self, units: float, when: Mapping[int, int]) -> list[Lettered]:
        """Names that share a label stand in the order of `when`, so that the label grows with the story."""
        shrink = _PLACER_TYPE / self.type_size(units)
        originals = self._tracing.labels
        labels = merged([replace(label, names=list(label.names)) for label in originals])
        owners = {label.step: [_owner(name, label, originals) for name in label.names] for label in labels}
        for label in labels:
            owners[label.step].sort(key=lambda owner: when.get(owner.step or 0, -1))
            label.names = [owner.names[0] for owner in owners[label.step]]
        small = {label.step: replace(label, x=label.x * shrink, y=label.y * shrink) for label in labels}
        obstacles = [moved(item, shrink) for item in self.items]
        placed, _ = place_labels(list(small.values()), obstacles, Box(*(edge * shrink for edge in self.view)))
        found: dict[int | None, list[Item]] = {}
        for item in placed:
            if isinstance(item, Text | Stroke):
                found.setdefault(item.step, []).append(moved(item, 1 / shrink))
        return [
            Lettered((label.x, label.y), self._by_name(found[label.step], small[label.step], owners[label.step]))
            for label in labels
            if label.step in found
        ]

    @cached_property
    def _tracing(self) -> Tracing:
        return trace(self.scene, (0, 0), Font(_PLACER_TYPE))

    def _bolder(self, item: Stroke | Dot) -> Item:
        if isinstance(item, Dot):
            return item._replace(radius=(0.2 + 0.95 * item.radius) * self.unit, hollow=False)
        colour, thickness, dashes = item.pen
        longer = tuple(0.9 * self.unit * dash for dash in dashes)
        return item._replace(pen=Pen(colour, (0.07 + 1.6 * thickness) * self.unit, longer))

    def _by_name(self, items: Sequence[Item], label: Label, owners: Sequence[Label]) -> list[Item]:
        """The first name stands nearest to the point, so a label on its left grows leftwards."""
        pieces: list[Item] = [
            item._replace(pen=Pen(item.pen.colour, 0.13 * self.unit), step=owners[0].step)
            for item in items
            if isinstance(item, Stroke)
        ]
        waiting = list(owners)
        for line in (item for item in items if isinstance(item, Text)):
            length, done = width(line.text, line.font), ""
            leftwards = line.x + length / 2 < owners[0].x and len(label.lines) == 1
            while waiting and line.text.startswith(done + (joint := label.joint * bool(done)) + waiting[0].names[0]):
                owner, before = waiting.pop(0), width(done, line.font)
                done += joint + owner.names[0]
                x = line.x + (length - width(done, line.font) if leftwards else before)
                text = owner.names[0] + joint if leftwards else joint + owner.names[0]
                pieces.append(line._replace(x=x, text=text, colour=owner.colour, step=owner.step))
        return pieces


def _owner(name: str, label: Label, originals: Sequence[Label]) -> Label:
    namesakes = (each for each in originals if each.names[0] == name)
    return min(namesakes, key=lambda each: math.dist((each.x, each.y), (label.x, label.y)))
