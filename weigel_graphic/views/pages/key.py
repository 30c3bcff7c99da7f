"""The method in one sketch, for the first page."""

from __future__ import annotations

from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Dot, Fill, Item, Layer, Point, Stroke
from weigel_graphic.drawing.typeset import set_text

from .text import TextColumns

# In units of the sketch's width and height: the marks [ab] and [ac], with the pivot at 1.
_AB, _AC = 0.62, 0.36


def method_key(measure: TextColumns) -> list[Strip]:
    say, font = measure.binding.say, measure.font
    width, height, room = 0.42 * measure.room, 30 * measure.zoom, 0.47 * measure.room
    sentences = (
        say(
            "Each sheet is one step of Gauss's elimination. With OA as the unit, similar triangles divide and multiply:"
        ),
        "BO = [ab] / [aa]",
        "BB″ = [ab] [ac] / [aa]",
        say("What the readings leave over is laid off again at a larger scale, so every pass adds digits."),
    )
    text = [row for sentence in sentences for row in blocks.paragraph(sentence, font, room)]

    def draw(left: float, top: float) -> list[Item]:
        def at(x: float, down: float) -> Point:
            return left + 2 * font.size + x * width, top - 1.5 * font.size - down * height

        o, a, pivot, foot, product = at(0, 0), at(0, 1), at(1, 1), at(0, _AB), at(_AB * _AC, _AB)
        lines = {
            "frame": [o, a, at(1.05, 1)],
            "pivot line": [o, pivot],
            "perpendicular": [at(_AB, 1), at(_AB, _AB)],
            "parallel": [at(_AB, _AB), foot],
            "ray": [o, at(_AC, 1)],
            "product": [foot, product],
        }
        items: list[Item] = [Fill([o, a, pivot], style.SHADE)]
        items += [
            Stroke([path], style.PENS[pen], Layer.SPAN if pen == "product" else Layer.LINE)
            for pen, path in lines.items()
        ]
        # Each name with its point, its offset in type sizes, and its alignment.
        for name, (x, y), across, up, align in (
            ("O", o, -0.5, -0.3, 1.0),
            ("B", foot, -0.5, -0.3, 1.0),
            ("A", a, -0.5, -0.3, 1.0),
            ("B″", product, 0.3, 0.5, 0.0),
            ("[ac]", at(_AC, 1), 0.0, -1.3, 0.5),
            ("[ab]", at(_AB, 1), 0.0, -1.3, 0.5),
            ("[aa]", pivot, 0.0, -1.3, 0.5),
        ):
            items += [
                Dot(x, y, 0.45, style.INK),
                set_text(x + across * font.size, y + up * font.size, name, font, style.INK, align),
            ]
        return items + blocks.drawn(text, left + measure.room - room, top)

    return [
        *measure.heading(say("The method, in a sketch")),
        Strip(max(height + 3.5 * font.size, blocks.height_of(text)), draw),
    ]
