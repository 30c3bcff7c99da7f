"""The page that shows a beginner what the words of the steps mean, on small sheets of made-up equations."""

from __future__ import annotations

from fractions import Fraction

from weigel_graphic.base.exact import Matrix
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Dot, Item, Layer, Stroke
from weigel_graphic.drawing.ruling import hop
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
from weigel_graphic.views.pages.signs_and_scales import sign_rule
from weigel_graphic.views.pages.text import TextColumns, TextPage

# In units of the font's size.
_SQUARE, _MIXED, _UNIT, _MARGIN = 14, 8, 11, 2.2


def primer_pages(columns: TextColumns, subtitle: str) -> list[TextPage]:
    say = columns.binding.say
    return columns.pages(say("How to read the steps"), subtitle, _conventions(columns), _sketches(columns))


def _conventions(columns: TextColumns) -> list[Strip]:
    say = columns.binding.say
    lines = [
        say(
            "Every sheet has a base line AM, and the line OA square to it. The pivot is the mark by which the sheet"
            " divides, and the pivot line joins it to O. A ray joins O to any other mark."
        ),
        say("Slide the set square along the ruler to go parallel to OA, upwards or downwards, or parallel to AM."),
        say(
            "Rule every line long, on both sides of O and of OA, and extend it whenever it does not reach."
            " Write each new point's name beside it."
        ),
        sign_rule(say),
    ]
    dividers = [
        say(
            "Take B→B′ means: open the dividers from B to B′, and note which way the arrow points. If it points"
            " right, the same way is right and the opposite way is left. If it points up, the opposite way is down."
        ),
        say("Points may fall together. A length of 0 moves nothing: the point just gets another name."),
    ]

    def listed(texts: list[str]) -> list[Strip]:
        return [row for text in texts for row in blocks.paragraph(text, columns.font, columns.room, "•")]

    return [
        *columns.heading(say("The lines")),
        *listed(lines),
        *columns.heading(say("The dividers")),
        *listed(dividers),
        *columns.heading(say("The opposite way, with a positive length")),
        _stepping(columns, 1, ("B", "B′", "[bb]", "[bb.1]")),
        *columns.heading(say("The opposite way, with a negative length")),
        _stepping(columns, -1, ("B", "B″", "[bl]", "[bl.1]")),
    ]


def _stepping(columns: TextColumns, sign: int, names: tuple[str, str, str, str]) -> Strip:
    """A span as it is taken, and beside it as it is stepped off. `names` are the start and end of each."""
    font, room, say = columns.font, columns.room, columns.binding.say
    half = 0.1 * room * sign

    def draw(left: float, top: float) -> list[Item]:
        y, taken, stepped = top - 2.8 * font.size, left + 0.2 * room, left + 0.7 * room
        places = [taken - half, taken + half, stepped + half, stepped - half]
        barb = places[1] - sign * font.size
        head = [(barb, y + 0.35 * font.size), (places[1], y), (barb, y - 0.35 * font.size)]
        items: list[Item] = [
            Stroke([[(places[0], y), (places[1], y)], head], style.PENS["product"]),
            Stroke([[(stepped - 0.2 * room, y), (stepped + 0.2 * room, y)]], style.PENS["frame"]),
            Stroke(hop((places[2], y), (places[3], y), True), style.PENS["dividers"]),
        ]
        for x, caption in ((taken, say("taken")), (stepped, say("stepped off"))):
            items.append(set_text(x, y + 1.6 * font.size, caption, font, style.SOFT, 0.5))
        for x, name in zip(places, names, strict=True):
            items += [Dot(x, y, 0.48, style.INK), set_text(x, y - 1.5 * font.size, name, font.math, style.INK, 0.5)]
        return items

    return Strip(5 * font.size, draw)


def _sketches(columns: TextColumns) -> list[Strip]:
    say = columns.binding.say
    positive = say(
        "Why it works, on a made-up sheet: OA counts as 1, so by similar triangles BO is [ab] divided by [aa],"
        " and B→B′ is [ab] times BO. Dividing and multiplying are all that Gauss's elimination needs."
    )
    negative = say(
        "The steps are the same, but the pivot line and the ray must be extended beyond O. B lies above O, so BO is"
        " negative. B→B′ points right, because minus times minus is plus."
    )
    return [
        *columns.heading(say("A positive mark lies to the right of A")),
        _sketch(columns, _MIXED, with_legend=True),
        *columns.rows([positive], style.SOFT),
        *columns.heading(say("A negative mark lies to the left of A")),
        _sketch(columns, -_MIXED, with_legend=False),
        *columns.rows([negative], style.SOFT),
    ]


def _sketch(columns: TextColumns, mixed: int, with_legend: bool) -> Strip:
    font, room, say = columns.font, columns.room, columns.binding.say
    protocol, symbols, em = Protocol(), Symbols(("x", "y")), Fraction(font.size / MM_PER_CM)
    instrument, matrix = Instrument(protocol=protocol), Matrix.of([[_SQUARE, mixed], [mixed, _SQUARE]])
    instrument.stage = Stage(SheetSet.MAIN, Task.COEFFICIENTS, lettering=symbols.name)
    draw_sheets(instrument, matrix, Plan.of(matrix, True), em, em * _UNIT, Field(room, columns.height))
    scene = Scene(instrument.stage, 0, symbols, list(protocol.steps(sheet=0)), (), protocol.step)
    margin = _MARGIN * font.size
    height = scene.bounds.height + 2 * margin
    words = {
        "pivot line": say("pivot line"),
        "perpendicular": say("parallel to OA"),
        "parallel": say("parallel to AM"),
        "ray": say("ray"),
        "product": say("taken in the dividers"),
    }

    def draw(left: float, top: float) -> list[Item]:
        area = Box(left, top - height, left + scene.bounds.width + 3.5 * margin, top)
        items = trace(scene, (left + 1.5 * margin - scene.bounds.left, area.bottom + margin), font).lettered(area)
        if not with_legend:
            return items
        for place, (pen, word) in enumerate(words.items()):
            y = top - (2.5 + 1.8 * place) * font.size
            items.append(Stroke([[(area.right, y), (area.right + 4 * font.size, y)]], style.PENS[pen], Layer.LINE))
            items.append(set_text(area.right + 5 * font.size, y - 0.3 * font.size, word, font, style.INK))
        return items

    return Strip(height, draw)
