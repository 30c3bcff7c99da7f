"""The rest of a numeric check that is too long for the notes, set in a free corner of the drawing."""

from __future__ import annotations

from dataclasses import replace

from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.clearance import Obstacles
from weigel_graphic.drawing.display import Fill, Item, Layer, Stroke, outline
from weigel_graphic.geometry.paper import Box

from .panel import Panel, rows_left_out

# In millimetres on A4.
_LEAST_WIDTH, _PADDING = 44.0, 1.2


def with_inset(panel: Panel, box: Box, drawn: list[Item], area: Box) -> list[Item]:
    """The panel of one figure, and the inset if it needs one and there is room."""
    (notes,), binding = panel.notes, panel.binding
    if items := panel.whole(box):
        return items
    say, zoom, kept = binding.say, binding.paper.zoom, panel.rows_held(box)
    if notes.check and kept:
        obstacles, rest, padding = Obstacles(drawn, area), notes.check.rows[kept:], _PADDING * zoom
        for count in dict.fromkeys(min(len(rest), most) for most in (48, 36, 26, 18, 12, 7)):
            note = rows_left_out(len(rest) - count, say) if count < len(rest) else ""
            table = replace(
                notes.check, title=say("Numeric check, continued"), rows=rest[:count], note=note, stressed=()
            )
            widths = blocks.column_widths(table, font := panel.least_type)
            room = max(sum(widths) + 0.8 * font.size * len(widths), _LEAST_WIDTH * zoom)
            rows = blocks.table(table, font, room, stretch=True)
            size = room + 2 * padding, blocks.height_of(rows)
            if count and (frame := obstacles.room_for(size, (area.right, area.bottom), 1.5)):
                shortened = replace(notes, check=replace(notes.check, rows=notes.check.rows[:kept]))
                inset: list[Item] = [
                    Fill(outline(frame), style.WHITE, Layer.CLEARING),
                    Stroke([outline(frame)], style.HAIRLINE),
                ]
                rest_of_panel = replace(panel, notes=[shortened]).draw(box)
                return [*inset, *blocks.drawn(rows, frame.left + padding, frame.top), *rest_of_panel]
    return panel.abridged(box, kept)
