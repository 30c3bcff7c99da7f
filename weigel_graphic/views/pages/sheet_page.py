"""A page that shows one sheet of the protocol, true to scale."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from weigel_graphic.base.words import Words, abridged
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.display import Page, Point
from weigel_graphic.drawing.ruling import millimetre_paper
from weigel_graphic.drawing.transform import extent, redrawn
from weigel_graphic.geometry.paper import Box, Layout, Paper
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.story.aids import Aids
from weigel_graphic.story.moves import Action
from weigel_graphic.story.scene import Scene
from weigel_graphic.story.telling import Story
from weigel_graphic.story.tracing import CROWDED, MOST_NAMED_PRODUCTS, Tracing, pen_of, trace

from .furniture import Binding, Planned
from .panel import Notes, Panel, labels_left_out
from .text import TextColumns

# A drawing may come this close to the edge of its area. Automatic scales leave more.
_EDGE = 4.0
# With more products than the first, a first pass is parted into elimination and substitution. With more than the
# second, so is the elimination, until every product has room for its name.
_MOST_IN_A_PASS, _MOST_IN_AN_ELIMINATION = 14, 21
# Rows of a numeric check on a page of its own.
_MOST_IN_LARGE_TYPE = 28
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
    # Of a first pass on several pages, counted from 0. The last is the substitution.
    part: int | None = None
    # The numeric check has the next page to itself.
    check_follows: bool = False

    @property
    def caption(self) -> str:
        is_sheet = self.stage.figure in (SheetSet.MAIN, SheetSet.APPROXIMATE)
        return f"{self.title}, {self.subtitle}" if is_sheet else self.title

    @property
    def is_first_pass(self) -> bool:
        return self.stage.task is Task.PASS and self.stage.number == 1

    def parts(self, say: Words) -> list[SheetPage]:
        if not self.is_first_pass or len(self.scene().doing(Action.MULTIPLY, Action.TERM)) <= _MOST_IN_A_PASS:
            return [self]
        *eliminating, _ = _parts_of(self.scene())
        names = [say("eliminating")]
        if len(eliminating) > 1:
            feet = (abridged(move.name for move in part.doing(Action.DIVIDE)) for part in eliminating)
            names = [say("eliminating, on {parallels}", parallels=each) for each in feet]
        names.append(say("substituting back"))
        return [replace(self, subtitle=f"{self.subtitle}: {name}", part=part) for part, name in enumerate(names)]

    def with_check(self, measure: TextColumns) -> list[Planned]:
        """This page, and after it the numeric check if the notes cannot hold that whole."""
        scene, binding = self.scene(), measure.binding
        notes = self.notes(scene)
        if notes.check is None or self._layout(scene, notes, binding)[1]:
            return [self]
        font = measure.font.times(1.3 if len(notes.check.rows) <= _MOST_IN_LARGE_TYPE else 1.0)
        rows = blocks.table(notes.check, font, measure.room, stretch=True)
        pages = measure.pages(binding.say("Numeric check"), self.caption, rows)
        return [replace(self, check_follows=True), *pages]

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
        scene = self.story.scene(self.stage, self.sheet, self.sides)
        return scene if self.part is None else _parts_of(scene)[self.part]

    def _traced(self, scene: Scene, origin: Point, area: Box, binding: Binding) -> Tracing:
        """The names are set a step larger on large paper, and another where they have room."""
        steps_up = (binding.paper.height > 250) + (scene.crossings <= CROWDED)
        tracing = trace(scene, origin, binding.font(style.LABEL_TYPE).times(1.15**steps_up))
        tracing.name_products()
        Aids(tracing, area.grown(-0.6), self.story.graphical.instrument, binding.say).add_all()
        return tracing

    def build(self, binding: Binding, number: int, count: int) -> Page:
        scene, say = self.scene(), binding.say
        notes = self.notes(scene)
        (area, panel), fits = self._layout(scene, notes, binding)
        if notes.check and not fits:
            if self.check_follows:
                pointer = say("The numeric check is on the next page.")
            else:
                pointer = say("The numeric check has a page of its own in the whole document.")
            notes = replace(notes, check=None, remarks=[f"{pointer} {notes.check.note}".strip(), *notes.remarks])
            (area, panel), _ = self._layout(scene, notes, binding)
        bounds = self._bounds_of(scene)
        origin = (
            round((area.left + area.right - bounds.left - bounds.right) / 2),
            round((area.bottom + area.top - bounds.bottom - bounds.top) / 2),
        )
        tracing = self._traced(scene, origin, area, binding)
        page = binding.page(self.title, self.subtitle, number, count)
        tracing.put_on(page, area)
        notes = replace(notes, remarks=[*notes.remarks, *_unnamed(scene, say), *labels_left_out(tracing.missing, say)])
        page.items += Panel(notes, tracing.pens, binding).draw(panel)
        page.bookmark = (self.caption,)
        return page

    def cropped(self, binding: Binding) -> Page:
        """The drawing alone, true to scale, on a page of its own size."""
        scene = self.scene()
        room = scene.bounds.grown(_ROOM_ALONE)
        items = self._traced(scene, (0.0, 0.0), room, binding).lettered(room)
        used = extent(items).grown(_MARGIN_ALONE)
        origin, area = (-used.left, -used.bottom), Box(0, 0, used.width, used.height)
        items = [*millimetre_paper(area.grown(-0.2), origin), *(redrawn(item, 1.0, origin) for item in items)]
        return Page(Paper("", used.width, used.height), self.caption, items, scene.steps, scene.older, area, origin)

    def _bounds_of(self, scene: Scene) -> Box:
        """All parts of a sheet keep one place on their pages."""
        return scene.bounds if self.part is None else self.bounds

    def _layout(self, scene: Scene, notes: Notes, binding: Binding) -> tuple[Layout, bool]:
        """And whether the notes fit it. Below a drawing they take what height it can spare, if they need it."""
        paper, layout = binding.paper, self.layout_on(binding.paper)
        assert layout is not None
        pens = {*filter(None, map(pen_of, scene.steps)), *(["older"] if scene.older else [])}
        panel = Panel(replace(notes, remarks=[*notes.remarks, *_unnamed(scene, binding.say)]), pens, binding)
        most = 0.0 if layout == paper.layouts[0] else paper.body.height - self._bounds_of(scene).height - 2 * _EDGE - 6
        while not (fits := panel.fits(layout.panel)) and layout.panel.height < most:
            layout = paper.layout_below(min(layout.panel.height + 8, most + 1e-6))
        return layout, fits


def _parts_of(scene: Scene) -> list[Scene]:
    return scene.parts(_MOST_IN_AN_ELIMINATION if scene.symbols.lettered else None)


def _unnamed(scene: Scene, say: Words) -> list[str]:
    if len(scene.doing(Action.MULTIPLY, Action.TERM)) <= MOST_NAMED_PRODUCTS:
        return []
    return [
        say("Crowded crossings are not lettered. B″ would be on parallel B, at the ray of column 2 after the pivot.")
    ]
