"""A page that shows one sheet of the protocol, true to scale."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Page, Stroke, outline
from weigel_graphic.drawing.figure import bounds_of, draw_steps, millimetre_paper
from weigel_graphic.drawing.labels import place_labels
from weigel_graphic.geometry.paper import Box, Layout, Paper
from weigel_graphic.geometry.protocol import Protocol, Stage, Step
from weigel_graphic.method.frame import ABSOLUTE, FRAME_ROLES

from .furniture import Binding
from .panel import Notes, draw_panel

# A drawing may come this close to the edge of its area. Automatic scales leave more.
_EDGE = 4.0
# Of older lines, those that later work uses.
_LASTING = {*FRAME_ROLES, "pivot", "pivot line", "mark", "ray", "parallel", "foot", "cut"}


@dataclass(frozen=True)
class SheetPage:
    title: str
    subtitle: str
    protocol: Protocol
    sheet: int
    stages: Sequence[Stage]
    notes: Callable[[Sequence[Step]], Notes]
    older: Sequence[Stage] = ()
    # Where a stage has many absolute columns, those shown.
    columns: Sequence[int] | None = None

    @cached_property
    def bounds(self) -> Box:
        return Box(*self.protocol.bounds([*self.stages, *self.older], self.sheet))

    def layout_on(self, paper: Paper) -> Layout | None:
        needed = self.bounds.grown(_EDGE)
        fitting = (
            each
            for each in paper.layouts
            if needed.width <= each.drawing.width and needed.height <= each.drawing.height
        )
        return next(fitting, None)

    def reduction_for(self, paper: Paper) -> tuple[float, float]:
        """The factors across and up by which it would have to shrink, in the layout that asks least."""
        areas = [layout.drawing.grown(-_EDGE) for layout in paper.layouts]
        factors = [
            (area.width / max(self.bounds.width, 1e-9), area.height / max(self.bounds.height, 1e-9)) for area in areas
        ]
        return max(factors, key=min)

    def steps(self) -> tuple[list[Step], list[Step]]:
        """Those of this page, and the older ones under them."""
        steps = [
            step
            for step in self.protocol.steps(self.stages, self.sheet)
            if self.columns is None or step.column in (*self.columns, ABSOLUTE) or step.role in FRAME_ROLES
        ]
        return steps, [step for step in self.protocol.steps(self.older, self.sheet) if step.role in _LASTING]

    def build(self, binding: Binding, number: int, count: int) -> Page:
        layout, say = self.layout_on(binding.paper), binding.say
        assert layout is not None
        steps, older = self.steps()
        area, bounds = layout.drawing, bounds_of([*steps, *older])
        origin = (
            round((area.left + area.right - bounds.left - bounds.right) / 2),
            round((area.bottom + area.top - bounds.bottom - bounds.top) / 2),
        )
        crossings = sum(step.role in ("product", "term", "reduced") for step in steps)
        lettering = "required" if crossings <= 12 else "optional" if crossings <= 20 else "none"
        roomy = (binding.paper.height > 250) + (crossings <= 12)
        font = binding.font(style.LABEL_TYPE).times(1.2**roomy)
        figure = draw_steps(steps, older, origin, font, lettering)
        labels, unplaced = place_labels(figure.labels, figure.items, area.grown(-0.6))

        notes = self.notes(steps)
        remarks = list(notes.remarks)
        if lettering == "none" or any(not label.required and 8 <= label.rank < 20 for label in unplaced):
            remarks.append(say("Crowded crossings are not lettered: each is known by its parallel and its ray."))
        if missing := sum(len(label.names) for label in unplaced if label.required):
            remarks.append(say("Labels without room: {count}. Larger --paper gives them more.", count=missing))
        page = binding.page(self.title, self.subtitle, number, count)
        page.items += [*millimetre_paper(area, origin), Stroke([outline(area)], style.RULE), *figure.items, *labels]
        page.items += draw_panel(replace(notes, remarks=remarks), figure.pens, layout.panel, binding)
        page.steps, page.older, page.area, page.origin = steps, older, area, origin
        return page
