"""A page that shows one sheet of the protocol, true to scale."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Page
from weigel_graphic.geometry.paper import Box, Layout, Paper
from weigel_graphic.geometry.step import Stage
from weigel_graphic.story.scene import Scene
from weigel_graphic.story.telling import Story
from weigel_graphic.story.tracing import CROWDED, trace

from .furniture import Binding
from .panel import Notes, draw_panel

# A drawing may come this close to the edge of its area. Automatic scales leave more.
_EDGE = 4.0


@dataclass(frozen=True)
class SheetPage:
    title: str
    subtitle: str
    story: Story
    stage: Stage
    sheet: int
    notes: Callable[[Scene], Notes]
    # Where a stage has many absolute columns, those shown.
    sides: Sequence[int] | None = None

    @cached_property
    def bounds(self) -> Box:
        return self.story.bounds(self.stage, self.sheet)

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

    def scene(self) -> Scene:
        """Not kept, so that memory does not grow with the pages."""
        return self.story.scene(self.stage, self.sheet, self.sides)

    def build(self, binding: Binding, number: int, count: int) -> Page:
        layout, say, scene = self.layout_on(binding.paper), binding.say, self.scene()
        assert layout is not None
        area, bounds = layout.drawing, scene.bounds
        origin = (
            round((area.left + area.right - bounds.left - bounds.right) / 2),
            round((area.bottom + area.top - bounds.bottom - bounds.top) / 2),
        )
        roomy = (binding.paper.height > 250) + (scene.crossings <= CROWDED)
        tracing = trace(scene, origin, binding.font(style.LABEL_TYPE).times(1.2**roomy))
        page = binding.page(self.title, self.subtitle, number, count)
        tracing.put_on(page, area)

        notes = self.notes(scene)
        remarks = list(notes.remarks)
        if tracing.crossings_unlettered:
            remarks.append(say("Crowded crossings are not lettered: each is known by its parallel and its ray."))
        if tracing.missing:
            remarks.append(say("Labels without room: {count}. Larger --paper gives them more.", count=tracing.missing))
        page.items += draw_panel(replace(notes, remarks=remarks), tracing.pens, layout.panel, binding)
        return page
