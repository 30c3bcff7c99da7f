"""The constructions of the plate. All the work on one sheet lies in one figure, each task in its own ink."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import shapely

from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Font, Item, Pen, Point, Stroke
from weigel_graphic.drawing.figure import Figure, bounds_of, draw_steps
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.protocol import Protocol, Stage, Step
from weigel_graphic.method.procedure import Construction
from weigel_graphic.views.pages.options import MAIN, PageOptions

FIRST_PASS, SECOND_PASS, WEIGHTS = style.RED, style.VIOLET, style.GREEN
_INKS = {Stage(MAIN, "pass", 1): FIRST_PASS, Stage(MAIN, "pass", 2): SECOND_PASS, Stage(MAIN, "weights", 1): WEIGHTS}
# Lengths of different tasks lie on one line, so they differ in width, and the thinner is drawn over the thicker.
_WIDTHS = {
    ("reading", WEIGHTS): 1.7,
    ("reading", FIRST_PASS): 0.95,
    ("reading", SECOND_PASS): 0.45,
    ("product span", style.BLUE): 0.9,
    ("product span", FIRST_PASS): 0.45,
    ("product span", SECOND_PASS): 0.45,
}


class CaptionLine(NamedTuple):
    text: str
    colour: str


@dataclass(frozen=True)
class Part:
    title: str
    # What was read from it.
    lines: Sequence[CaptionLine]
    steps: Sequence[Step]

    @cached_property
    def bounds(self) -> Box:
        return bounds_of(self.steps)

    @property
    def base(self) -> float:
        """The height of its lowest base line."""
        return min(step.coordinates[1] for step in self.steps if step.role == "origin")

    @cached_property
    def strokes(self) -> shapely.MultiLineString:
        items = draw_steps(self.steps, (), (0.0, 0.0), style.LABEL_TYPE).items
        return shapely.MultiLineString([path for item in items if isinstance(item, Stroke) for path in item.paths])

    def draw(self, origin: Point, font: Font, boldness: float) -> Figure:
        """`boldness` multiplies the widths of lines and dots."""
        figure = draw_steps(self.steps, (), origin, font)
        steps = {step.id: step for step in self.steps}
        inked = [_inked(item, steps[item.step], boldness) if item.step in steps else item for item in figure.items]
        figure.items = sorted(inked, key=lambda item: -item.pen.width if isinstance(item, Stroke) else 0)
        figure.labels = [
            replace(label, colour=_ink(steps[label.step], label.colour)) if label.step in steps else label
            for label in figure.labels
        ]
        return figure


def _ink(step: Step, usual: str) -> str:
    """All other work is black and blue, which leaves the three inks to the tasks."""
    if step.stage in _INKS:
        return _INKS[step.stage]
    if step.role in ("known", "known parallel"):
        return WEIGHTS
    return {style.RED: style.BLUE, style.GREEN: style.INK, style.VIOLET: style.SOFT}.get(usual, usual)


def _inked(item: Item, step: Step, boldness: float) -> Item:
    if isinstance(item, Stroke):
        colour = _ink(step, item.pen.colour)
        width = _WIDTHS.get((step.role, colour), item.pen.width)
        return item._replace(pen=Pen(colour, width * boldness, tuple(each * boldness for each in item.pen.dashes)))
    if isinstance(item, Dot):
        return item._replace(colour=_ink(step, item.colour), radius=item.radius * boldness)
    return item


def parts_of(outcome: Outcome, say: Words) -> list[Part]:
    protocol = Protocol(PageOptions().wanted(outcome.graphical))
    graphical = outcome.redrawn(protocol)
    sheets: dict[tuple[str, int], list[Step]] = {}
    for step in protocol.steps():
        sheets.setdefault((step.stage.figure, step.sheet), []).append(step)
    construction, parts = graphical.construction, []
    for (figure, sheet), steps in sheets.items():
        if figure == MAIN:
            title = say("Sheet {sheet}", sheet=construction.symbols.sheet(sheet))
            parts.append(Part(title, list(_readings(construction, sheet, say)), steps))
        elif figure == "control":
            parts.insert(graphical.system.size, Part(say("The control"), _control(graphical, say), steps))
        else:
            parts.append(Part(say("Sums on a line"), list(_sums(graphical, say)), steps))
    return parts


def _readings(construction: Construction, sheet: int, say: Words) -> Iterator[CaptionLine]:
    symbols = construction.symbols
    for number, done in enumerate(construction.unknowns.passes[:2], 1):
        value = say.number(done.reading[sheet, 0, 0].floats().item())
        yield CaptionLine(f"{symbols.answer('pass', number, sheet, 0)} = {value}", _INKS[Stage(MAIN, "pass", number)])
    if construction.weights:
        row = construction.weights.passes[0].total[sheet, :, 0].floats()
        read = [f"{symbols.weight(sheet, column)} = {say.number(row[column])}" for column in range(sheet, len(row))]
        yield CaptionLine("   ".join(read), WEIGHTS)


def _control(graphical: Graphical, say: Words) -> list[CaptionLine]:
    first = graphical.construction.symbols.unknowns[0]
    return [
        CaptionLine(f"{first} + [al][αα] + [bl][αβ] + … = 0", style.INK),
        CaptionLine(say("The products are added on the lines."), style.SOFT),
    ]


def _sums(graphical: Graphical, say: Words) -> Iterator[CaptionLine]:
    construction = graphical.construction
    if construction.pvv is not None:
        yield CaptionLine(f"[pδδ] = {say.number(construction.pvv)}", style.INK)
    if construction.control:
        sums = zip(construction.symbols.unknowns, construction.control.sums, strict=True)
        yield CaptionLine("   ".join(f"−{name} = {say.number(total)}" for name, total in sums), style.INK)
