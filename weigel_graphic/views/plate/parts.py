"""The constructions of the plate. All the work on one sheet lies in one figure, each task in its own ink."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import shapely

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Font, Item, Pen, Point, Stroke
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.step import ABSOLUTE, SheetSet, Stage, Step, Task
from weigel_graphic.story.aids import Aids, stated
from weigel_graphic.story.moves import Action
from weigel_graphic.story.scene import Measure, Scene
from weigel_graphic.story.selection import Selection
from weigel_graphic.story.telling import Story
from weigel_graphic.story.tracing import Tracing, pen_of, short_name, trace

FIRST_PASS, SECOND_PASS, WEIGHTS = style.RED, style.VIOLET, style.GREEN
_INKS = {
    Stage(SheetSet.MAIN, Task.PASS, 1): FIRST_PASS,
    Stage(SheetSet.MAIN, Task.PASS, 2): SECOND_PASS,
    Stage(SheetSet.MAIN, Task.WEIGHTS, 1): WEIGHTS,
}
# Readings of different tasks lie on one line, so they differ in width, and the thinner is drawn over the thicker.
_READING_WIDTHS = {WEIGHTS: 0.7, FIRST_PASS: 0.45, SECOND_PASS: 0.25}
# With more unknowns, a figure has only its square weight coefficient, and of its crossings only products are named.
LARGEST_IN_FULL = 3
_IN_A_LINE = 3
_ORDER = (
    *(SheetSet.OBSERVATIONS, SheetSet.LINES_FOR_SUMS, SheetSet.APPROXIMATE),
    *(SheetSet.MAIN, SheetSet.CONTROL, SheetSet.LINES),
)


class CaptionLine(NamedTuple):
    text: str
    colour: str


@dataclass(frozen=True)
class Part:
    """One figure of the plate."""

    title: str
    # What was read from it.
    lines: Sequence[CaptionLine]
    scene: Scene
    instrument: Instrument
    every_name: bool = True

    @property
    def base(self) -> float:
        """The height of its lowest base line."""
        return min(move.steps[0].point[1] for move in self.scene.doing(Action.FRAME, Action.LINE))

    @cached_property
    def strokes(self) -> shapely.MultiLineString:
        items = trace(self.scene, (0.0, 0.0), style.LABEL_TYPE).items
        return shapely.MultiLineString([path for item in items if isinstance(item, Stroke) for path in item.paths])

    def draw(self, origin: Point, font: Font, boldness: float) -> Tracing:
        """`boldness` multiplies the widths of lines and dots."""
        tracing, steps = trace(self.scene, origin, font), self.scene.by_id
        inked = [self._inked(item, steps[item.step], boldness) for item in tracing.items if item.step is not None]
        tracing.items = sorted(inked, key=lambda item: -item.pen.width if isinstance(item, Stroke) else 0)
        if not self.every_name:
            tracing.name_products(most=len(steps))
        for label in tracing.labels:
            label.required |= self.every_name
            label.colour = label.colour if label.step is None else self._ink(steps[label.step], label.colour)
        return tracing

    def add_aids(self, tracing: Tracing, area: Box, say: Words) -> None:
        """The card states every reading, so only the first pass's has a dimension."""
        aids = Aids(tracing, area, self.instrument, say, FIRST_PASS)
        aids.add_all(not self.every_name, Stage(SheetSet.MAIN, Task.PASS, 1))

    def _ink(self, step: Step, usual: str) -> str:
        """All other work is black and blue, which leaves the three inks to the tasks."""
        if step.stage in _INKS:
            return _INKS[step.stage]
        if step.stage.task is Task.CONTROL and usual == style.GREEN:
            return WEIGHTS
        return {style.RED: style.BLUE, style.GREEN: style.INK, style.VIOLET: style.SOFT}.get(usual, usual)

    def _inked(self, item: Item, step: Step, boldness: float) -> Item:
        if isinstance(item, Stroke):
            colour = self._ink(step, item.pen.colour)
            width = _READING_WIDTHS.get(colour, item.pen.width) if pen_of(step) == "reading" else item.pen.width
            return item._replace(pen=Pen(colour, width * boldness, tuple(each * boldness for each in item.pen.dashes)))
        if isinstance(item, Dot):
            return item._replace(colour=self._ink(step, item.colour), radius=item.radius * boldness)
        return item


def parts_of(outcome: Outcome, say: Words) -> list[Part]:
    size = outcome.graphical.system.size
    story = Story(outcome.graphical, outcome.settings, Selection(range(size), passes=2), say)
    parts = []
    for scene in sorted(story.whole_sheets(), key=lambda each: _ORDER.index(each.stage.figure)):
        figure, lines = scene.stage.figure, list[CaptionLine]()
        if figure is SheetSet.MAIN:
            title = say("Sheet {sheet}", sheet=scene.symbols.sheet(scene.sheet))
            lines += _readings(scene, say)
        elif figure is SheetSet.CONTROL:
            title = say("The control")
            lines.append(CaptionLine(f"{scene.symbols.unknowns[0]} + [al][αα] + [bl][αβ] + … = 0", style.INK))
            lines.append(CaptionLine(say("The products are added on the lines."), style.SOFT))
        elif figure is SheetSet.LINES:
            title = say("Sums on a line")
            lines += _in_lines([stated(each, say, 6) for each in scene.measures(Action.TOTAL)], style.INK)
            if scene.sheet == 0 and story.construction().pvv_computed:
                lines.append(CaptionLine(f"[pδδ] = {say.number(story.construction().pvv)}", style.INK))
        elif figure is SheetSet.OBSERVATIONS:
            title = say("Observation {number}", number=scene.sheet + 1)
        else:
            title = say("Approximate values") if figure is SheetSet.APPROXIMATE else say("Forming the sums")
        shown = replace(scene, steps=[step for step in scene.steps if _is_shown(step, size)])
        parts.append(Part(title, lines, shown, story.graphical.instrument, size <= LARGEST_IN_FULL))
    return parts


def _is_shown(step: Step, size: int) -> bool:
    """The notes of the plate say what is left out."""
    if step.stage.task is Task.FUNCTION:
        return False
    if size <= LARGEST_IN_FULL or step.stage.task not in (Task.WEIGHTS, Task.CONTROL):
        return True
    return step.side in (step.sheet, ABSOLUTE)


def _readings(scene: Scene, say: Words) -> Iterator[CaptionLine]:
    """Where k and l do not give the scales, each length's own follows."""
    read = (move.result for move in scene.doing(Action.READ) if move.result.stage in _INKS)
    by_ink: dict[str, list[Measure]] = {}
    for step in sorted(read, key=lambda step: step.side):
        if step.stage.task is Task.PASS or step.side >= step.sheet:
            by_ink.setdefault(_INKS[step.stage], []).append(scene.measure(step))
    for ink, measures in by_ink.items():
        yield from _in_lines([stated(each, say, 6) for each in measures], ink)
    if not scene.terms.are_as_drawn:
        marks = [move.result for move in scene.doing(Action.LETTER) if move.result.stage.task is not Task.FUNCTION]
        lengths = [*map(scene.measure, marks), *chain(*by_ink.values())]
        units = {short_name(each.symbol): say.number(each.unit, 5) for each in lengths}
        yield CaptionLine(say("mm per unit:"), style.SOFT)
        yield from _in_lines([f"{symbol}: {unit}" for symbol, unit in units.items()], style.SOFT)


def _in_lines(values: list[str], colour: str) -> Iterator[CaptionLine]:
    return (CaptionLine("   ".join(values[at : at + _IN_A_LINE]), colour) for at in range(0, len(values), _IN_A_LINE))
