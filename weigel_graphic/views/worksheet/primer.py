"""A small finished sheet of made-up equations, which shows a beginner what the words mean."""

from __future__ import annotations

from fractions import Fraction

from weigel_graphic.base.exact import Matrix
from weigel_graphic.drawing import style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Font, Item, Layer, Stroke
from weigel_graphic.drawing.typeset import set_text
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.protocol import Protocol
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.method.lettering import Symbols
from weigel_graphic.method.plan import Plan
from weigel_graphic.method.scales import MM_PER_CM, Field
from weigel_graphic.method.sheets import draw_sheets
from weigel_graphic.story.scene import Scene
from weigel_graphic.story.tracing import trace
from weigel_graphic.views.pages.furniture import Binding

_EQUATIONS = [[16, 9], [9, 16]]
# In units of the font's size.
_HEIGHT, _UNIT, _PER_COEFFICIENT = 19, 14, 1.15


def primer(binding: Binding, font: Font, room: float) -> list[Strip]:
    protocol, matrix, centimetre = Protocol(), Matrix.of(_EQUATIONS), Fraction(font.size / MM_PER_CM)
    instrument = Instrument(protocol=protocol)
    symbols = Symbols(("x", "y"))
    instrument.stage = Stage(SheetSet.MAIN, Task.COEFFICIENTS, lettering=symbols.name)
    k, o, height = centimetre * Fraction(_PER_COEFFICIENT), centimetre * _UNIT, _HEIGHT * font.size
    draw_sheets(instrument, matrix, Plan.of(matrix, True), k, o, Field(room, height))

    def draw(left: float, top: float) -> list[Item]:
        area = Box(left, top - height, left + 0.58 * room, top)
        origin = left + 3 * font.size, area.bottom + 2.5 * font.size
        scene = Scene(instrument.stage, 0, symbols, list(protocol.steps(sheet=0)), (), protocol.step)
        items = trace(scene, origin, font).lettered(area)
        say = binding.say
        words = {
            "pivot line": say("pivot line"),
            "perpendicular": say("upright"),
            "parallel": say("level line"),
            "ray": say("ray"),
            "product": say("taken in the dividers"),
        }
        for place, (pen, word) in enumerate(words.items()):
            y = top - (4 + 1.8 * place) * font.size
            items.append(Stroke([[(area.right, y), (area.right + 4 * font.size, y)]], style.PENS[pen], Layer.LINE))
            items.append(set_text(area.right + 5 * font.size, y - 0.3 * font.size, word, font, style.INK))
        return items

    return [Strip(height, draw)]
