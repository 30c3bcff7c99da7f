"""A page that shows one sheet of the protocol, true to scale."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Page, Point
from weigel_graphic.drawing.ruling import millimetre_paper
from weigel_graphic.drawing.transform import extent, redrawn
from weigel_graphic.geometry.paper import Box, Layout, Paper
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.story.aids import Aids
from weigel_graphic.story.moves import Action
from weigel_graphic.story.scene import Scene
from weigel_graphic.story.telling import Story
from weigel_graphic.story.tracing import CROWDED, Tracing, trace

from .check_inset import with_inset
from .furniture import Binding
from .panel import Notes, Panel

# A drawing may come this close to the edge of its area. Automatic scales leave more.
_EDGE = 4.0
# With more products than these, a first pass is parted onto two pages.
_MOST_PRODUCTS_ON_A_PAGE = 14
# Round a drawing by itself: the room that its dimension and details may take, and the margin that is left.
_ROOM_ALONE, _MARGIN_ALONE = 45.0, 3.0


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
    # Of a first pass on two pages: 0 for the elimination, 1 for the substitution.
    half: int | None = None

    @property
    def caption(self) -> str:
        is_sheet = self.stage.figure in (SheetSet.MAIN, SheetSet.APPROXIMATE)
        return f"{self.title}, {self.subtitle}" if is_sheet else self.title

    @property
    def is_first_pass(self) -> bool:
        return self.stage.task is Task.PASS and self.stage.number == 1

    def parts(self, say: Words) -> list[SheetPage]:
        if not self.is_first_pass or len(self.scene().doing(Action.MULTIPLY, Action.TERM)) <= _MOST_PRODUCTS_ON_A_PAGE:
            return [self]
        names = say("eliminating"), say("substituting back")
        return [replace(self, subtitle=f"{self.subtitle}: {name}", half=half) for half, name in enumerate(names)]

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

    def reduction_for(self, paper: Paper) -> float:
        """The factor by which it would have to shrink, in the layout that asks least."""
        width, height = max(self.bounds.width, 1e-9), max(self.bounds.height, 1e-9)
        areas = [layout.drawing.grown(-_EDGE) for layout in paper.layouts]
        return max(min(area.width / width, area.height / height) for area in areas)

    def scene(self) -> Scene:
        """Not kept, so that memory does not grow with the pages."""
        scene = self.story.scene(self.stage, self.sheet, self.sides)
        return scene if self.half is None else scene.halves()[self.half]

    def traced(self, scene: Scene, origin: Point, binding: Binding, roomy: bool = True) -> Tracing:
        """The names are set a step larger on large paper, and another where they have room."""
        steps_up = 1 if binding.paper.height > 250 else 0
        if roomy and scene.crossings <= CROWDED:
            steps_up += 1
        tracing = trace(scene, origin, binding.font(style.LABEL_TYPE).times(1.15**steps_up), every_name=True)
        tracing.name_products()
        return tracing

    def aids(self, tracing: Tracing, area: Box, binding: Binding) -> Aids:
        return Aids(tracing, area.grown(-0.6), self.story.graphical.instrument, binding.say)

    def build(self, binding: Binding, number: int, count: int) -> Page:
        scene = self.scene()
        notes = self.notes(scene)
        # Both halves of a sheet keep one place on their pages.
        bounds = scene.bounds if self.half is None else self.bounds
        area, panel = self._layout(scene, notes, bounds, binding)
        origin = (
            round((area.left + area.right - bounds.left - bounds.right) / 2),
            round((area.bottom + area.top - bounds.bottom - bounds.top) / 2),
        )
        tracing, page = self.traced(scene, origin, binding), binding.page(self.title, self.subtitle, number, count)
        self.aids(tracing, area, binding).add_all()
        tracing.put_on(page, area)
        notes = notes.after([tracing], binding.say)
        page.items += with_inset(Panel([notes], tracing.pens, binding), panel, page.items, area)
        page.bookmark = (self.caption,)
        return page

    def cropped(self, binding: Binding) -> Page:
        """The drawing alone, true to scale, on a page of its own size."""
        scene = self.scene()
        tracing, room = self.traced(scene, (0.0, 0.0), binding), scene.bounds.grown(_ROOM_ALONE)
        self.aids(tracing, room, binding).add_all()
        items = tracing.lettered(room)
        used = extent(items).grown(_MARGIN_ALONE)
        origin, area = (-used.left, -used.bottom), Box(0, 0, used.width, used.height)
        items = [*millimetre_paper(area.grown(-0.2), origin), *(redrawn(item, 1.0, origin) for item in items)]
        return Page(Paper("", used.width, used.height), self.caption, items, scene.steps, scene.older, area, origin)

    def _layout(self, scene: Scene, notes: Notes, bounds: Box, binding: Binding) -> Layout:
        """Notes below a drawing take what height it can spare, if they need it."""
        paper, layout = binding.paper, self.layout_on(binding.paper)
        assert layout is not None
        if layout == paper.layouts[0]:
            return layout
        panel = Panel([notes], trace(scene, (0, 0), style.LABEL_TYPE).pens, binding)
        most = paper.body.height - bounds.height - 2 * (_EDGE + 3)
        while layout.panel.height < most and not panel.whole(layout.panel):
            layout = paper.layout_below(min(layout.panel.height + 8, most + 1e-6))
        return layout
