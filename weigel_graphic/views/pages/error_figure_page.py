"""The enlarged error figure of a single new point."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
import shapely

from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Font, Item, Page, Pen, Stroke
from weigel_graphic.drawing.labels import Label
from weigel_graphic.drawing.ruling import millimetre_paper
from weigel_graphic.geometry.paper import Box
from weigel_graphic.survey.result import Arc, NetworkResult, Place, Ray
from weigel_graphic.views.report.results import left_out

from .drawn_map import DrawnMap
from .furniture import Binding
from .ground_map import MM, GroundMap, ellipse_path, on_ground, ratio
from .panel import Notes

_MOST_ROWS, _MOST_NAMED = 20, 30
# Shares of its length at which a line may be named.
_NAMED_AT = (0.1, 0.25, 0.4, 0.6, 0.75, 0.9)


@dataclass(frozen=True)
class ErrorFigurePage:
    result: NetworkResult
    numeric: NetworkResult
    # Other solutions to show, by their labels.
    others: Mapping[str, Place] = field(default_factory=dict)

    def build(self, binding: Binding, number: int, count: int) -> Page:
        layout, say = binding.paper.layouts[0], binding.say
        assert self.result.error_figure
        subtitle = say("at point {name}", name=self.result.error_figure.point)
        page = binding.page(say("Error figure"), subtitle, number, count)
        return self._drawn(layout.drawing, binding).put_on(page, layout.panel, binding)

    def _drawn(self, area: Box, binding: Binding) -> DrawnMap:
        say, figure = binding.say, self.result.error_figure
        assert figure
        point, checked = self.result.points[figure.point], self.numeric.points[figure.point]
        assert point.place and checked.place
        centre = on_ground(point.place)
        tangents = [_tangent(line, centre) for line in figure.lines]
        reach = max(point.ellipse.major if point.ellipse else 0.0, 1e-4, *(abs(foot - centre) for foot, _ in tangents))
        others = {label: on_ground(place) for label, place in self.others.items()}
        corners = [
            corner for pair in combinations(tangents[:12], 2) if abs((corner := _crossing(*pair)) - centre) < 4 * reach
        ]
        start = {say("start"): on_ground(figure.start)} if abs(on_ground(figure.start) - centre) < 4 * reach else {}
        # The frame holds the nearest part of each line, the ellipse, and the corners of the figure.
        around = [foot for foot, _ in tangents] + [centre + 0.2 * reach * corner for corner in (1 + 1j, -1 - 1j)]
        if point.ellipse:
            around += [centre + complex(*each) for each in ellipse_path((0.0, 0.0), point.ellipse, 1 / MM)]
        chart = GroundMap.showing([*around, *corners, *others.values(), *start.values()], area, 10 * binding.paper.zoom)

        font = binding.font(style.LABEL_TYPE).times(1.1)
        drawn, labels = _lines_of_position(figure.lines, centre, chart, font, say)
        if point.ellipse:
            drawn.append(
                Stroke([ellipse_path(chart.at(centre), point.ellipse, chart.scale)], Pen(style.GREEN, 0.25, (1.5, 1.0)))
            )
        marks = [
            (say("graphical"), centre, style.RED, False),
            (say("numeric"), on_ground(checked.place), style.RED, True),
        ]
        marks += [(label, place, style.INK, True) for label, place in (start | others).items()]
        for label, place, colour, hollow in reversed(marks):
            drawn.append(Dot(*chart.at(place), 1.3 if colour == style.RED and hollow else 0.7, colour, hollow))
            labels.insert(0, Label(*chart.at(place), [label], colour, font, joint=", "))
        sentences = [
            say("Each solid line is where one observation alone puts the point. Without errors they would all meet."),
            say(
                "The dot is the graphical result, and the ring round it the numeric one. The dashed curve is"
                " the standard error ellipse."
            ),
        ]
        if start:
            sentences.append(say("The start is the approximate place from which the adjustment set out."))
        rows = [
            [say.again(line.label), say.fixed(abs(foot - centre) * MM, 1)]
            for line, (foot, _) in zip(figure.lines, tangents, strict=True)
        ]
        table = Table(
            say("Distance from the adjusted point"),
            ["", "mm " + say("on the ground")],
            rows[:_MOST_ROWS],
            left_out(len(rows), _MOST_ROWS, say),
        )
        scale = say("Scale {scale}", scale=ratio(chart.scale, say))
        notes = Notes(sentences, table, scale, heading=say("How to read it"))
        small = binding.font(style.LABEL_TYPE)
        drawn += chart.bars([(chart.scale, say("on the ground"), style.INK)], small, say) + chart.north_arrow(small)
        return DrawnMap(area, millimetre_paper(area, chart.at(centre)) + drawn, labels, notes)


def _lines_of_position(
    lines: Sequence[Ray | Arc], centre: complex, chart: GroundMap, font: Font, say: Words
) -> tuple[list[Item], list[Label]]:
    """Each is named where it is farthest from the others and from the result."""
    area, size = chart.area, font.size
    # The bar of scale and the north arrow stay clear.
    inside = shapely.box(*area.grown(-4)._replace(bottom=area.bottom + 2.5 * size))
    window = inside - shapely.box(area.right - 3.5 * size, area.bottom, area.right, area.bottom + 6 * size)
    curves = (_curve(line, centre, 2 * area.width / chart.scale / MM) for line in lines)
    visible = [shapely.LineString([chart.at(place) for place in curve]).intersection(window) for curve in curves]
    result = shapely.Point(chart.at(centre)).buffer(6 * size)
    drawn: list[Item] = []
    labels, is_sparse = [], len(lines) <= _MOST_NAMED
    for line, own in zip(lines, visible, strict=True):
        if own.length:
            drawn.append(Stroke([list(piece.coords) for piece in shapely.get_parts(own)], Pen(style.BLUE, 0.3)))
            others = shapely.GeometryCollection([result, *(each for each in visible[:_MOST_NAMED] if each is not own)])
            spot = max((own.interpolate(share, normalized=True) for share in _NAMED_AT), key=others.distance)
            name = say.again(line.label)[:44]
            outwards = math.degrees(cmath.phase(complex(spot.x, spot.y) - complex(*chart.at(centre))))
            labels.append(Label(spot.x, spot.y, [name], style.BLUE, font, 2, is_sparse, outwards, joint=", "))
    return drawn, labels


def _tangent(line: Ray | Arc, near: complex) -> tuple[complex, complex]:
    """The point of the line nearest to a place, and the line's direction there."""
    if isinstance(line, Ray):
        heading, origin = cmath.rect(1, math.pi / 2 - line.bearing), on_ground(line.origin)
        return origin + heading * ((near - origin) / heading).real, heading
    outwards = (near - on_ground(line.centre)) / abs(near - on_ground(line.centre))
    return on_ground(line.centre) + line.radius * outwards, 1j * outwards


def _crossing(first: tuple[complex, complex], second: tuple[complex, complex]) -> complex:
    sine = (first[1] / second[1]).imag
    if abs(sine) <= 1e-9:
        return complex(math.inf)
    return first[0] + first[1] * ((second[0] - first[0]) / second[1]).imag / sine


def _curve(line: Ray | Arc, near: complex, length: float) -> list[complex]:
    foot, heading = _tangent(line, near)
    if isinstance(line, Ray):
        return [foot - length * heading, foot + length * heading]
    centre, half = on_ground(line.centre), min(length / line.radius, math.pi)
    return [centre + (foot - centre) * cmath.rect(1, angle) for angle in np.linspace(-half, half, 65)]
