"""Whether two figures can share a page, and where each then goes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from weigel_graphic.drawing.display import Point
from weigel_graphic.geometry.paper import PANEL_HEIGHT, PANEL_WIDTH, Box, Layout
from weigel_graphic.story.moves import Action
from weigel_graphic.story.tracing import CROWDED

from .furniture import Binding
from .panel import Notes, Panel
from .shared_page import SharedPage, figure_number
from .sheet_page import SheetPage

# In millimetres between figures that stand side by side: what is comfortable, and what will do to save a page.
COMFORTABLE_GAP, LEAST_GAP = 28.0, 14.0
_EDGE = 4.6
# How far a figure is moved in from its corner, as a share of the room that it has.
_INSETS = (0.4, 0.3, 0.2, 0.12, 0.06, 0.0)


class Sharer:
    """A sheet, with all that decides whether it can share."""

    def __init__(self, sheet: SheetPage, binding: Binding) -> None:
        self.sheet, self.binding, self._scene = sheet, binding, sheet.scene()
        self._tracing = sheet.traced(self._scene, (0.0, 0.0), binding)
        points = [step.point for step in self._scene.by_id.values() if step.shape == "point"]
        self._hull = shapely.MultiPoint(points).convex_hull

    @property
    def is_slight(self) -> bool:
        """It needs no room for details, and little for dimensions."""
        return len(self._scene.doing(Action.READ)) <= 2 and not self._tracing.crowds()

    def beside(self, other: Sharer, gap: float) -> SharedPage | None:
        """With at least this gap between the two, and their notes whole."""
        if any(each._scene.crossings > CROWDED or each.sheet.is_first_pass for each in (self, other)):
            return None
        numbers = [figure_number(place, self.binding) for place in (0, 1)]
        headings = [f"{number}. {each.sheet.caption}" for number, each in zip(numbers, (self, other), strict=True)]
        for layout in _layouts(self.binding):
            origins = _places([self._hull, other._hull], layout.drawing.grown(-_EDGE), gap)
            if origins and (page := self._with(other, headings, layout, origins)):
                return page
        return None

    def under(self, other: Sharer) -> SharedPage | None:
        """With the other's work drawn on the same lines, if it is later work on the same sheet."""
        ours, theirs = self.sheet, other.sheet
        if (ours.stage.figure, ours.sheet) != (theirs.stage.figure, theirs.sheet) or not other._scene.older:
            return None
        both = Box(*shapely.union(self._hull, other._hull).bounds)
        headings = [ours.caption, self.binding.say("Violet and graduated on the right, {work}", work=theirs.subtitle)]
        for layout in _layouts(self.binding):
            area = layout.drawing.grown(-_EDGE)
            fits = both.width <= area.width and both.height <= area.height
            if fits and (page := self._with(other, headings, layout, [_origin(both, area, 0.5, 0.5)])):
                return page
        return None

    def _with(self, other: Sharer, headings: list[str], layout: Layout, origins: Sequence[Point]) -> SharedPage | None:
        notes = [each._notes(heading) for each, heading in zip((self, other), headings, strict=True)]
        pens = {pen for each in (self, other) for pen in each._tracing.pens}
        legends = [pens]
        # Where room is shortest, the legend of the earlier pages must do.
        if min(layout.panel.height, layout.panel.width) < 1.4 * PANEL_HEIGHT:
            legends.append(set())
        for explained in legends:
            panel = Panel(notes, explained, self.binding)
            # A first pass shares only as a last resort, and may then lose rows of its check.
            if panel.is_legible(layout.panel) if self.sheet.is_first_pass else panel.whole(layout.panel):
                return SharedPage((self.sheet, other.sheet), notes, explained, layout, origins)
        return None

    def _notes(self, heading: str) -> Notes:
        """The title block serves both figures, so the scales of each go with its own notes."""
        notes = self.sheet.notes(self._scene)
        return replace(notes, heading=heading, scales="", remarks=[notes.scales, *notes.remarks])


def _layouts(binding: Binding) -> Iterator[Layout]:
    """With less and less room for the notes."""
    paper = binding.paper
    yield from (paper.layout_beside(factor * PANEL_WIDTH * paper.zoom) for factor in (1.0, 0.82, 0.68))
    yield from (paper.layout_below(factor * PANEL_HEIGHT * paper.zoom) for factor in (1.7, 1.45, 1.3, 1.15, 1.0, 0.88))


def _places(hulls: list[BaseGeometry], area: Box, gap: float) -> tuple[Point, Point] | None:
    """In opposite corners, as far in as they can come. If convex shapes fit anywhere, they fit in the corners."""
    boxes = [Box(*hull.bounds) for hull in hulls]
    if any(box.width > area.width or box.height > area.height for box in boxes):
        return None
    best, wanted = None, gap
    for inset in _INSETS:
        near, far = inset, 1 - inset
        for across, up in ((near, 0.5), (0.5, far), (near, far), (near, near), (far, far), (far, near)):
            origins = _origin(boxes[0], area, across, up), _origin(boxes[1], area, 1 - across, 1 - up)
            apart = _shifted(hulls[0], origins[0]).distance(_shifted(hulls[1], origins[1]))
            if apart >= COMFORTABLE_GAP:
                return origins
            if apart >= wanted:
                best, wanted = origins, apart + 2
    return best


def _shifted(hull: BaseGeometry, origin: Point) -> BaseGeometry:
    return shapely.transform(hull, lambda points: points + origin)


def _origin(box: Box, area: Box, across: float, up: float) -> Point:
    """On a whole millimetre, so that both figures agree with the ruling of the paper."""
    x = area.left - box.left + across * (area.width - box.width)
    return round(x), round(area.bottom - box.bottom + up * (area.height - box.height))
