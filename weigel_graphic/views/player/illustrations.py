"""The lesson's pictures that are the same for every problem."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Fill, Font, Item, Pen, Point, Stroke
from weigel_graphic.drawing.typeset import set_text, shortened
from weigel_graphic.geometry.paper import Box

from .screen import screen_pen
from .tools import LARGE_TRIANGLE, SMALL_TRIANGLE

# Every picture on a card fills this area, with type of this size.
AREA, TYPE = Box(0, 0, 84, 57), Font(3.3)
SQUARE = "#c0391b26"
# The numbers of the triangle.
PIVOT, DIVIDED, MULTIPLIED = 5, 3, -2
_A, _O, _UNIT = (29.0, 8.0), (29.0, 51.0), 10.0


def bowl(unknown: str, say: Words) -> list[Item]:
    """The sum of squares against one unknown, with its level tangent."""
    xs = np.linspace(-32, 32, 41)
    curve = list(zip((44 + xs).tolist(), (17 + xs**2 / 32).tolist(), strict=True))
    return [
        Stroke([[(5, 51), (5, 7), (82, 7)]], Pen(style.INK, 0.25)),
        Stroke([curve], Pen(style.RED, 0.55)),
        Stroke([[(24, 17), (64, 17)]], Pen(style.GREEN, 0.4)),
        Stroke([[(44, 17), (44, 7)]], Pen(style.GREEN, 0.25, (0.8, 0.8))),
        Dot(44, 17, 0.9, style.GREEN),
        set_text(2, 53, say("sum of squares"), TYPE, style.RED),
        set_text(44, 21, say("level"), TYPE, style.GREEN, 0.5),
        set_text(44, 2, say("best value"), TYPE, style.GREEN, 0.5),
        set_text(82, 2, shortened(unknown, TYPE.math, 20), TYPE.math, style.INK, 1),
    ]


def marks_on_a_line(say: Words) -> list[Item]:
    ticks = [[_mark(at), (_mark(at)[0], _A[1] + 1.2)] for at in range(MULTIPLIED, PIVOT + 1)]
    unit = set_text(_O[0] + 2, 29, "AO = 1", TYPE.math, style.INK)
    return [*_frame((PIVOT, DIVIDED, MULTIPLIED), say), Stroke(ticks, Pen(style.SOFT, 0.2)), unit]


def triangle(say: Words, multiplying: bool) -> list[Item]:
    ratio = DIVIDED / PIVOT
    level = _O[1] - ratio * (_O[1] - _A[1])
    foot, cut, crossing = ((_mark(at)[0], level) for at in (0, DIVIDED, MULTIPLIED * ratio))
    corner, inner = (_mark(MULTIPLIED), crossing) if multiplying else (_mark(PIVOT), cut)
    marks = (PIVOT, DIVIDED, MULTIPLIED) if multiplying else (PIVOT, DIVIDED)
    items: list[Item] = [
        Fill([_O, _A, corner], LARGE_TRIANGLE),
        Fill([_O, foot, inner], SMALL_TRIANGLE),
        *_frame(marks, say),
        _line("pivot line", _O, _mark(PIVOT)),
        _line("perpendicular", _mark(DIVIDED), cut),
        _line("parallel", cut, foot),
        Stroke([[foot, _O]], Pen(style.BLUE, 0.7)),
        set_text(foot[0] + 1, level - 4, "B", TYPE.math, style.BLUE),
        set_text(foot[0] + 1.5, level + 4, f"BO = {say.number(ratio)}", TYPE.math, style.BLUE),
        set_text(58, 32, say("pivot line"), TYPE, style.INK),
        Dot(*foot, 0.7, style.BLUE),
    ]
    if multiplying:
        product = say.number(MULTIPLIED * ratio)
        items += [
            _line("ray", _O, corner),
            Stroke([[foot, crossing]], Pen(style.RED, 0.7)),
            Dot(*crossing, 0.7, style.RED),
            set_text(crossing[0] - 1.5, level, "B′", TYPE.math, style.RED, 1),
            set_text(foot[0] - 3, level - 4.5, product, TYPE.math, style.RED, 1),
            set_text(21, 39, say("ray"), TYPE, style.BLUE, 1),
        ]
    return items


def _mark(value: float) -> Point:
    return _A[0] + _UNIT * value, _A[1]


def _line(pen: str, start: Point, end: Point) -> Stroke:
    colour, width, dashes = screen_pen(style.PENS[pen])
    return Stroke([[start, end]], Pen(colour, 0.6 * width, tuple(0.6 * dash for dash in dashes)))


def _frame(marks: Sequence[int], say: Words) -> list[Item]:
    names = {_A: "A"} | {_mark(value): say.number(value) for value in marks}
    return [
        _line("frame", (4, _A[1]), (83, _A[1])),
        _line("frame", _A, _O),
        *(Dot(*point, 0.7, style.INK) for point in (*names, _O)),
        *(set_text(x, y - 5, name, TYPE.math, style.INK, 0.5) for (x, y), name in names.items()),
        set_text(_O[0], _O[1] + 2, "O", TYPE.math, style.INK, 0.5),
    ]
