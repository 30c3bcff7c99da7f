"""The method in three sketches, for the first page."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Dot, Fill, Font, Item, Point, Stroke
from weigel_graphic.drawing.typeset import set_text, smaller

from .text import TextColumns

# In units of a sketch's width and height, from O: to the right and downwards. The pivot [aa] is at 1.
_AB, _AC, _S = 0.66, 0.36, -0.42
# Where a name stands: its offset in type sizes, and its alignment.
_LEFT, _RIGHT, _BELOW, _ABOVE = (-0.45, -0.3, 1.0), (0.45, 0.1, 0.0), (0.0, -1.25, 0.5), (0.25, 0.4, 0.0)
_LOWER_LEFT = (-0.3, -1.25, 1.0)


class _Sketch(NamedTuple):
    formula: str
    advice: str
    lines: Sequence[tuple[str, Point, Point]]
    points: Mapping[str, tuple[Point, tuple[float, float, float]]]


def _sketches(say: Words) -> Iterator[_Sketch]:
    parallel = ("parallel", (_AB, _AB), (0.0, _AB))
    yield _Sketch(
        "BO = [ab] / [aa]",
        say("To divide, go from [ab] parallel to OA as far as the pivot line O[aa], then parallel to AM."),
        [("perpendicular", (_AB, 1.0), (_AB, _AB)), parallel],
        {"B": ((0.0, _AB), _LEFT), "[ab]": ((_AB, 1.0), _BELOW)},
    )
    yield _Sketch(
        "BB″ = [ac] · BO",
        say("To multiply, cut that parallel with the ray from O to [ac]. Later sheets subtract such products."),
        [parallel, ("ray", (0.0, 0.0), (_AC, 1.0)), ("product", (0.0, _AB), (_AB * _AC, _AB))],
        {"B": ((0.0, _AB), _LEFT), "B″": ((_AB * _AC, _AB), _ABOVE), "[ac]": ((_AC, 1.0), _BELOW)},
    )
    yield _Sketch(
        "x = −S / [aa]",
        say("To solve, divide the sum S of the other terms in the same way, and read x upwards from O."),
        [
            ("frame", (_S - 0.06, 1.0), (0.0, 1.0)),
            ("pivot line", (0.0, 0.0), (_S, _S)),
            ("perpendicular", (_S, 1.0), (_S, _S)),
            ("substitution", (_S, _S), (0.0, _S)),
            ("reading", (0.0, 0.0), (0.0, _S)),
        ],
        {"S": ((_S, 1.0), _BELOW), "x": ((0.0, _S), _RIGHT)},
    )


def method_key(measure: TextColumns) -> list[Strip]:
    say, font, gutter = measure.binding.say, smaller(measure.font, 0.9), 4 * measure.zoom
    room, height = (measure.room - 2 * gutter) / 3, 30 * measure.zoom
    sketches = list(_sketches(say))
    texts = [
        blocks.paragraph(each.formula, font.times(1.1).math, room, colour=style.BLUE)
        + blocks.paragraph(each.advice, font, room)
        for each in sketches
    ]

    def draw(left: float, top: float) -> list[Item]:
        items: list[Item] = []
        for place, (sketch, text) in enumerate(zip(sketches, texts, strict=True)):
            start = left + place * (room + gutter)
            items += _drawn(sketch, start, top, (room, height), font) + blocks.drawn(text, start, top - height)
        return items

    return [*measure.heading(say("The method, in a sketch")), Strip(height + max(map(blocks.height_of, texts)), draw)]


def _drawn(sketch: _Sketch, left: float, top: float, size: tuple[float, float], font: Font) -> list[Item]:
    least = min(0.0, *(start[0] for _, start, _ in sketch.lines))
    wide, high = (size[0] - 3.5 * font.size) / (1.05 - least), (size[1] - 3 * font.size) / (1 - least)

    def at(point: Point) -> Point:
        return left + 1.5 * font.size + (point[0] - least) * wide, top - 0.8 * font.size - (point[1] - least) * high

    o, a, pivot = (0.0, 0.0), (0.0, 1.0), (1.0, 1.0)
    lines = [("frame", o, a), ("frame", a, (1.08, 1.0)), ("pivot line", o, pivot), *sketch.lines]
    items: list[Item] = [Fill([at(o), at(a), at(pivot)], style.SHADE)]
    items += [Stroke([[at(start), at(end)]], style.PENS[pen]) for pen, start, end in lines]
    points = {"O": (o, _RIGHT if least else _LEFT), "A": (a, _LOWER_LEFT), "[aa]": (pivot, _BELOW), **sketch.points}
    for name, (point, (across, up, align)) in points.items():
        x, y = at(point)
        label = set_text(x + across * font.size, y + up * font.size, name, font.math, style.INK, align)
        items += [Dot(x, y, 0.42, style.INK), label]
    x, y = at((1.08, 1.0))
    return [*items, set_text(x, y + 0.5 * font.size, "M", font.math, style.INK)]
