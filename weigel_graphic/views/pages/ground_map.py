"""Ground on paper: the scale that fills a frame, the coordinate grid, bars of scale, and the north arrow."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.dimensions import cleared
from weigel_graphic.drawing.display import Fill, Font, Item, Layer, Path, Pen, Point, Stroke, outline
from weigel_graphic.drawing.typeset import set_text, width
from weigel_graphic.geometry.paper import Box
from weigel_graphic.survey.result import Ellipse, NetworkResult, Place

# Millimetres in a metre.
MM = 1000.0
# The leading digits of a scale, so close together that a drawing fills at least three quarters of its frame.
_SCALES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 10)
_STEPS = (1, 2, 5, 10)
_GRID = Pen("#c9ced6", 0.1)


def on_ground(place: Place) -> complex:
    """East + i·north, as paper has it."""
    return complex(place.east, place.north)


def _round_up(value: float, digits: Sequence[float]) -> float:
    power = 10.0 ** math.floor(math.log10(value))
    return next(each * power for each in digits if each * power >= value * (1 - 1e-9))


def _round_down(value: float, digits: Sequence[float]) -> float:
    power = 10.0 ** math.floor(math.log10(value))
    return max(each * power for each in digits if each * power <= value * (1 + 1e-9))


def _unit_for(metres: float) -> tuple[str, float]:
    if metres >= 1000:
        return "km", 1000.0
    return ("m", 1.0) if metres >= 1 else ("mm", 1 / MM)


def round_scale(largest: float) -> float:
    return _round_down(largest, _SCALES) if largest >= 1 else 1 / _round_up(1 / largest, _SCALES)


def ratio(scale: float, say: Words) -> str:
    return f"{say.number(scale, 9)} : 1" if scale >= 1 else f"1 : {say.number(1 / scale, 9)}"


@dataclass(frozen=True)
class GroundMap:
    """North is up. `scale` is paper length over ground length."""

    area: Box
    centre: complex
    scale: float

    @classmethod
    def showing(cls, places: Sequence[complex], area: Box, margin: float, rounded: bool = True) -> GroundMap:
        east, north, inner = np.real(places), np.imag(places), area.grown(-margin)
        scale = float(min(inner.width / max(np.ptp(east), 1e-6), inner.height / max(np.ptp(north), 1e-6))) / MM
        centre = complex(east.min() + east.max(), north.min() + north.max()) / 2
        return cls(area, centre, round_scale(scale) if rounded else scale)

    def at(self, place: complex) -> Point:
        offset, area = (place - self.centre) * self.scale * MM, self.area
        return (area.left + area.right) / 2 + offset.real, (area.bottom + area.top) / 2 + offset.imag

    def grid(self, result: NetworkResult, font: Font, say: Words) -> list[Item]:
        """At round values of the file's own coordinates, which stand along the top and the left."""
        area, per_metre = self.area, self.scale * MM
        step = _round_up(
            (10 * font.size + max(width(result.title_of(axis), font) for axis in "xy")) / per_metre, _STEPS
        )
        decimals, lines = max(0, -math.floor(math.log10(step))), list[Path]()
        items: list[Item] = []
        for along, middle, extent in ((1, self.centre.real, area.width), (1j, self.centre.imag, area.height)):
            # The file's coordinate that grows, or falls, in this direction.
            signs = result.frame.from_plan(1j if along == 1 else 1)
            letter, sign = ("x", signs[0]) if signs[0] else ("y", signs[1])
            reach = extent / 2 / per_metre
            for count in range(math.ceil((middle - reach) / step), math.floor((middle + reach) / step) + 1):
                x, y = self.at(along * count * step)
                text = f"{result.title_of(letter)} = {say.fixed(sign * count * step, decimals)}"
                if along == 1:
                    lines.append([(x, area.bottom), (x, area.top)])
                    spot = x + 0.3 * font.size, area.top - 1.2 * font.size
                    fits = spot[0] + width(text, font) < area.right - 0.5
                else:
                    lines.append([(area.left, y), (area.right, y)])
                    spot = area.left + 0.4 * font.size, y + 0.35 * font.size
                    fits = area.bottom + 4 * font.size < y < area.top - 2.8 * font.size
                if fits:
                    items += cleared(set_text(*spot, text, font, style.SOFT))
        return [Stroke(lines, _GRID, Layer.GRID), *items]

    def bars(self, scales: Sequence[tuple[float, str, str]], font: Font, say: Words) -> list[Item]:
        """Along the foot of the frame. Each has its scale, a caption and a colour."""
        items: list[Item] = []
        left, bottom, height = self.area.left + font.size, self.area.bottom + 0.8 * font.size, 0.45 * font.size
        for scale, caption, colour in scales:
            metres = _round_down(min(self.area.width / 5, 16 * font.size) / scale / MM, _STEPS)
            symbol, size = _unit_for(metres)
            length, parts = metres * scale * MM, 4 if f"{metres:e}"[0] == "2" else 5
            for part in range(0, parts, 2):
                box = Box(left + length * part / parts, bottom, left + length * (part + 1) / parts, bottom + height)
                items.append(Fill(outline(box), colour, Layer.LINE))
            text = f"{say.number(metres / size)} {symbol} {caption}".strip()
            items.append(Stroke([outline(Box(left, bottom, left + length, bottom + height))], Pen(colour, 0.12)))
            items += cleared(set_text(left + length + 0.5 * font.size, bottom - 0.1 * font.size, text, font, colour))
            left += length + width(text, font) + 3 * font.size
        return items

    def north_arrow(self, font: Font) -> list[Item]:
        size = font.size
        x, foot = self.area.right - 1.6 * size, self.area.bottom + 0.8 * size
        top = foot + 3.4 * size
        head = [(x, top), (x - 0.4 * size, top - 1.4 * size), (x + 0.4 * size, top - 1.4 * size)]
        letter = set_text(x, top + 0.4 * size, "N", font, style.INK, 0.5)
        return [Stroke([[(x, foot), (x, top - size)]], style.RULE), Fill(head, style.INK, Layer.LINE), letter]


def ellipse_path(centre: Point, ellipse: Ellipse, scale: float) -> Path:
    turn = np.linspace(0, 2 * math.pi, 61)
    major = cmath.rect(scale * MM, math.pi / 2 - ellipse.bearing)
    curve = complex(*centre) + major * (ellipse.major * np.cos(turn) + 1j * ellipse.minor * np.sin(turn))
    return list(zip(curve.real.tolist(), curve.imag.tolist(), strict=True))
