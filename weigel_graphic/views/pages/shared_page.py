"""Two figures on one page, each true to scale: side by side, or on the same lines, as Weigel had it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from weigel_graphic.drawing import style
from weigel_graphic.drawing.dimensions import cleared
from weigel_graphic.drawing.display import Dot, Page, Point, Stroke
from weigel_graphic.drawing.ruling import millimetre_paper
from weigel_graphic.drawing.typeset import set_text, width
from weigel_graphic.geometry.paper import Box, Layout
from weigel_graphic.story.tracing import Tracing

from .furniture import Binding
from .panel import Notes, Panel
from .sheet_page import SheetPage

# In characters. A longer one goes without its subtitle, which the notes repeat.
_LONGEST_HEADING = 72
_DETAIL_NAMES = (("I", "II"), ("III", "IV"))


@dataclass(frozen=True)
class SharedPage:
    sheets: tuple[SheetPage, SheetPage]
    notes: Sequence[Notes]
    # Those that the legend explains.
    pens: Collection[str]
    layout: Layout
    # Only one, if the two are drawn on the same lines.
    origins: Sequence[Point]

    def build(self, binding: Binding, number: int, count: int) -> Page:
        area, title = self.layout.drawing, " · ".join(dict.fromkeys(sheet.title for sheet in self.sheets))
        subtitle = " · ".join(dict.fromkeys(sheet.subtitle for sheet in self.sheets))
        if len(title) + len(subtitle) > _LONGEST_HEADING:
            subtitle = ""
        page = binding.page(title, subtitle, number, count)
        page.bookmark = (" · ".join(sheet.caption for sheet in self.sheets),)
        tracings = self._side_by_side(binding) if len(self.origins) > 1 else [self._on_one_sheet(binding)]
        for tracing in tracings:
            tracing.around = [item for other in tracings if other is not tracing for item in other.items]
            tracing.items = tracing.lettered(area.grown(-0.6))
        page.items += millimetre_paper(area, self.origins[0]) + [item for each in tracings for item in each.items]
        *notes, last = self.notes
        page.items += Panel([*notes, last.after(tracings, binding.say)], self.pens, binding).draw(self.layout.panel)
        first = tracings[0].scene
        page.steps, page.older, page.area, page.origin = first.steps, first.older, area, self.origins[0]
        return page

    def _side_by_side(self, binding: Binding) -> list[Tracing]:
        area, placed = self.layout.drawing, zip(self.sheets, self.origins, strict=True)
        tracings = [sheet.traced(sheet.scene(), origin, binding, roomy=False) for sheet, origin in placed]
        for place, (sheet, tracing) in enumerate(zip(self.sheets, tracings, strict=True)):
            tracing.around = tracings[1 - place].items
            replace(sheet.aids(tracing, area, binding), detail_names=_DETAIL_NAMES[place]).add_all()
            _add_number(tracing, place, area, binding)
        return tracings

    def _on_one_sheet(self, binding: Binding) -> Tracing:
        """The later work is in violet."""
        (first, second), area = self.sheets, self.layout.drawing
        scene, added = first.scene(), second.scene().steps
        both = replace(scene, steps=[*scene.steps, *added], twin=lambda step: None)
        tracing = first.traced(both, self.origins[0], binding, roomy=False)
        later = {step.id for step in added}
        for place, item in enumerate(tracing.items):
            if item.step in later and isinstance(item, Stroke):
                tracing.items[place] = item._replace(pen=item.pen._replace(colour=style.VIOLET))
            elif item.step in later and isinstance(item, Dot):
                tracing.items[place] = item._replace(colour=style.VIOLET)
        for label in tracing.labels:
            label.colour = style.VIOLET if label.step in later else label.colour
        aids = first.aids(tracing, area, binding)
        replace(aids, ink=lambda step: style.VIOLET if step.id in later else style.GREEN).add_all()
        return tracing


def figure_number(place: int, binding: Binding) -> str:
    return binding.say("Fig. {number}", number=place + 1)


def _add_number(tracing: Tracing, place: int, area: Box, binding: Binding) -> None:
    """Under the figure, or as near to that as there is room."""
    text, font, (x, y) = figure_number(place, binding), tracing.font.times(1.3).bold, tracing.origin
    bounds = tracing.scene.bounds
    near = x + (bounds.left + bounds.right) / 2, y + bounds.bottom - 14
    if box := tracing.obstacles(area).room_for((width(text, font), font.size), near, 5.0):
        tracing.items += cleared(set_text(box.left, box.bottom + 0.2 * font.size, text, font, style.INK))
