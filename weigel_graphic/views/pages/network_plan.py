"""A network's plan with its error ellipses, and the enlarged error figure of a single new point."""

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
from weigel_graphic.drawing.display import Dot, Fill, Item, Layer, Page, Path, Pen, Point, Stroke, outline
from weigel_graphic.drawing.labels import Label, place_labels
from weigel_graphic.drawing.ruling import millimetre_paper
from weigel_graphic.drawing.typeset import set_text
from weigel_graphic.geometry.paper import Box
from weigel_graphic.method.scales import round_below
from weigel_graphic.survey.result import Arc, Ellipse, NetworkResult, Place, PointResult, Ray
from weigel_graphic.views.report.network_report import translated

from .furniture import Binding
from .panel import Notes, draw_panel

_MM = 1000.0
# Past this many points, only some are named.
_MOST_NAMED = 60


def _complex(place: Place) -> complex:
    return complex(place.east, place.north)


@dataclass(frozen=True)
class _Map:
    """North is up. `scale` is paper length over ground length."""

    area: Box
    centre: complex
    scale: float

    @classmethod
    def showing(cls, places: Sequence[complex], area: Box, margin: float) -> _Map:
        east, north = np.real(places), np.imag(places)
        inner = area.grown(-margin)
        scale = min(inner.width / max(np.ptp(east), 1e-6), inner.height / max(np.ptp(north), 1e-6)) / _MM
        return cls(area, complex(east.min() + east.max(), north.min() + north.max()) / 2, float(round_below(scale)))

    def at(self, place: complex) -> Point:
        offset = (place - self.centre) * self.scale * _MM
        return (self.area.left + self.area.right) / 2 + offset.real, (
            self.area.bottom + self.area.top
        ) / 2 + offset.imag


def _ratio(scale: float, say: Words) -> str:
    return f"{say.number(scale, 9)} : 1" if scale >= 1 else f"1 : {say.number(1 / scale, 9)}"


def _ellipse(centre: Point, ellipse: Ellipse, scale: float) -> Path:
    turn = np.linspace(0, 2 * math.pi, 41)
    major = cmath.rect(scale * _MM, math.pi / 2 - ellipse.bearing)
    curve = complex(*centre) + major * (ellipse.major * np.cos(turn) + 1j * ellipse.minor * np.sin(turn))
    return list(zip(curve.real.tolist(), curve.imag.tolist(), strict=True))


def _north_arrow(area: Box, binding: Binding) -> list[Item]:
    zoom = binding.paper.zoom
    x, top = area.left + 5 * zoom, area.top - 7 * zoom
    head = [(x, top), (x - 1.1 * zoom, top - 4 * zoom), (x + 1.1 * zoom, top - 4 * zoom)]
    letter = set_text(x, top + 1.2 * zoom, "N", binding.font(style.BODY_TYPE), style.INK, 0.5)
    return [Stroke([[(x, top), (x, top - 10 * zoom)]], style.RULE), Fill(head, style.INK, Layer.LINE), letter]


def _finish(page: Page, drawn: list[Item], labels: list[Label], notes: Notes, binding: Binding) -> Page:
    area, panel = binding.paper.layouts[0]
    drawn += _north_arrow(area, binding)
    placed, unplaced = place_labels(labels, drawn, area.grown(-0.6))
    if unplaced:
        remark = binding.say("Labels without room: {count}. Larger --paper gives them more.", count=len(unplaced))
        notes = Notes(notes.sentences, notes.check, notes.scales, [*notes.remarks, remark], heading=notes.heading)
    page.items += [Stroke([outline(area)], style.RULE), *drawn, *placed, *draw_panel(notes, (), panel, binding)]
    return page


@dataclass(frozen=True)
class PlanPage:
    result: NetworkResult

    @property
    def places(self) -> dict[str, complex]:
        return {name: _complex(point.place) for name, point in self.result.points.items() if point.place}

    def build(self, binding: Binding, number: int, count: int) -> Page:
        say, places, points = binding.say, self.places, self.result.points
        chart = _Map.showing(list(places.values()), binding.paper.layouts[0].drawing, 14 * binding.paper.zoom)
        at = {name: chart.at(place) for name, place in places.items()}
        sights: dict[tuple[str, ...], bool] = {}
        for each in self.result.observations:
            for target in each.ends[1:]:
                if {each.ends[0], target} <= at.keys():
                    ends = tuple(sorted((each.ends[0], target)))
                    sights[ends] = sights.get(ends, False) or each.suspect
        many = len(places) > _MOST_NAMED
        drawn: list[Item] = []
        for suspect, pen in ((False, Pen(style.GREY, 0.08 if many else 0.2)), (True, Pen(style.RED, 0.4, (1.6, 0.8)))):
            if lines := [[at[end] for end in ends] for ends, flagged in sights.items() if flagged == suspect]:
                drawn.append(Stroke(lines, pen))
        size = (0.35 if len(places) > 400 else 0.6 if many else 1.1) * binding.paper.zoom
        drawn += [_symbol(points[name], point, size) for name, point in at.items()]

        ellipses = {name: ellipse for name in at if (ellipse := points[name].ellipse) and ellipse.major > 0}
        largest = max((ellipse.major for ellipse in ellipses.values()), default=1.0)
        enlargement = float(round_below((4 if many else 12) * binding.paper.zoom / _MM / largest))
        named = _spread_out(at, points, 9 * binding.paper.zoom) if many else list(at)
        curves = [_ellipse(at[name], ellipses[name], enlargement) for name in named if name in ellipses]
        drawn += [Stroke(curves, Pen(style.BLUE, 0.2 if many else 0.3))] * bool(curves)
        font = binding.font(style.LABEL_TYPE).times(0.8 if many else 1.15)
        labels = [Label(*at[name], [name[:24]], style.INK, font, required=not many, joint=", ") for name in named]
        scales = say("Plan {scale}", scale=_ratio(chart.scale, say))
        scales += "; " + say("error ellipses {scale}", scale=_ratio(enlargement, say)) if ellipses else ""
        sentences = [
            say("Triangles are fixed points, and circles are adjusted ones."),
            say("Grey lines were observed. Red dashed ones carry a suspect observation."),
            say("The blue ellipses are standard error ellipses, with the semi-axes a and b."),
        ][: 3 if ellipses else 2]
        if self.result.is_spatial:
            sentences.append(say("This is the network seen from above. Its heights are in the table of coordinates."))
        if len(named) < len(at):
            sentences.append(
                say(
                    "Only {count} of the points have a name and an ellipse; larger --paper shows more.",
                    count=len(named),
                )
            )
        page = binding.page(say("Plan"), say("with error ellipses") * bool(ellipses), number, count)
        return _finish(page, drawn, labels, _with_ellipses(sentences, ellipses, scales, say), binding)


def _spread_out(at: Mapping[str, Point], points: Mapping[str, PointResult], spacing: float) -> list[str]:
    """Points no closer to one another than the spacing, fixed ones first."""
    kept: list[str] = []
    for name in sorted(at, key=lambda name: points[name].status.is_unknown):
        if all(math.dist(at[name], at[other]) >= spacing for other in kept):
            kept.append(name)
    return kept


def _symbol(point: PointResult, at: Point, size: float) -> Item:
    if point.plan.is_unknown:
        return Dot(*at, 0.7 * size, style.INK, hollow=True)
    corners = [complex(*at) + cmath.rect(1.4 * size, math.radians(angle)) for angle in (90, 210, 330)]
    return Fill([(corner.real, corner.imag) for corner in corners], style.INK, Layer.POINT)


def _with_ellipses(sentences: list[str], ellipses: Mapping[str, Ellipse], scales: str, say: Words) -> Notes:
    ranked = sorted(ellipses.items(), key=lambda named: -named[1].major)[:25]
    rows = [
        [
            name,
            say.fixed(each.major * _MM, 1),
            say.fixed(each.minor * _MM, 1),
            say.fixed(math.degrees(each.bearing) % 180, 0) + "°",
        ]
        for name, each in ranked
    ]
    table = Table(say("The largest ellipses"), [say("point"), "a (mm)", "b (mm)", say("from north")], rows)
    return Notes(sentences, table if rows else None, scales, essential_rows=len(rows), heading=say("How to read it"))


@dataclass(frozen=True)
class ErrorFigurePage:
    result: NetworkResult
    numeric: NetworkResult
    # Other solutions to show, by their labels.
    others: Mapping[str, Place] = field(default_factory=dict)

    def build(self, binding: Binding, number: int, count: int) -> Page:
        say, figure, area = binding.say, self.result.error_figure, binding.paper.layouts[0].drawing
        assert figure
        point, checked = self.result.points[figure.point], self.numeric.points[figure.point]
        assert point.place and checked.place
        centre = _complex(point.place)
        tangents = [_tangent(line, centre) for line in figure.lines]
        reach = max(point.ellipse.major if point.ellipse else 0.0, 1e-4, *(abs(foot - centre) for foot, _ in tangents))
        others = {label: _complex(place) for label, place in self.others.items()}
        corners = [
            corner for pair in combinations(tangents[:12], 2) if abs((corner := _crossing(*pair)) - centre) < 4 * reach
        ]
        start = {say("start"): _complex(figure.start)} if abs(_complex(figure.start) - centre) < 4 * reach else {}
        around = [centre + reach * corner for corner in (1 + 1j, -1 - 1j)]
        chart = _Map.showing([*around, *corners, *others.values(), *start.values()], area, 12 * binding.paper.zoom)

        font, window = binding.font(style.LABEL_TYPE).times(1.1), shapely.box(*area.grown(-4))
        drawn: list[Item] = []
        labels = []
        for line in figure.lines:
            curve = _curve(line, centre, 2 * area.width / chart.scale / _MM)
            visible = shapely.LineString([chart.at(place) for place in curve]).intersection(window)
            pieces = [list(piece.coords) for piece in shapely.get_parts(visible) if not piece.is_empty]
            if pieces:
                drawn.append(Stroke(pieces, Pen(style.BLUE, 0.3)))
                spot = shapely.LineString(pieces[0]).interpolate(0.1, normalized=True)
                labels.append(
                    Label(
                        spot.x,
                        spot.y,
                        [translated(line.label, say)[:44]],
                        style.BLUE,
                        font,
                        2,
                        len(figure.lines) <= 30,
                        joint=", ",
                    )
                )
        if point.ellipse:
            drawn.append(
                Stroke([_ellipse(chart.at(centre), point.ellipse, chart.scale)], Pen(style.GREEN, 0.25, (1.5, 1.0)))
            )
        marks = [
            (say("graphical"), centre, style.RED, False),
            (say("numeric"), _complex(checked.place), style.RED, True),
        ]
        marks += [(label, place, style.INK, True) for label, place in (start | others).items()]
        for label, place, colour, hollow in reversed(marks):
            drawn.append(Dot(*chart.at(place), 1.3 if colour == style.RED and hollow else 0.7, colour, hollow))
            labels.insert(0, Label(*chart.at(place), [label], colour, font, joint=", "))
        sentences = [
            say("Each blue line is where one observation alone puts the point. Without errors they would all meet."),
            say(
                "The red dot is the graphical result, and the ring round it the numeric one. The dashed curve is"
                " the standard error ellipse."
            ),
        ]
        rows = [
            [translated(line.label, say), say.fixed(abs(foot - centre) * _MM, 1)]
            for line, (foot, _) in zip(figure.lines, tangents, strict=True)
        ]
        table = Table(say("Distance from the adjusted point"), ["", "mm"], rows[:30])
        notes = Notes(
            sentences,
            table,
            say("Scale {scale}", scale=_ratio(chart.scale, say)),
            (),
            len(table.rows),
            say("How to read it"),
        )
        page = binding.page(say("Error figure"), say("at point {name}", name=figure.point), number, count)
        page.items += millimetre_paper(area, chart.at(centre))
        return _finish(page, drawn, labels, notes, binding)


def _tangent(line: Ray | Arc, near: complex) -> tuple[complex, complex]:
    """The point of the line nearest to a place, and the line's direction there."""
    if isinstance(line, Ray):
        heading, origin = cmath.rect(1, math.pi / 2 - line.bearing), _complex(line.origin)
        return origin + heading * ((near - origin) / heading).real, heading
    outwards = (near - _complex(line.centre)) / abs(near - _complex(line.centre))
    return _complex(line.centre) + line.radius * outwards, 1j * outwards


def _crossing(first: tuple[complex, complex], second: tuple[complex, complex]) -> complex:
    sine = (first[1] / second[1]).imag
    return (
        first[0] + first[1] * ((second[0] - first[0]) / second[1]).imag / sine
        if abs(sine) > 1e-9
        else complex(math.inf)
    )


def _curve(line: Ray | Arc, near: complex, length: float) -> list[complex]:
    foot, heading = _tangent(line, near)
    if isinstance(line, Ray):
        return [foot - length * heading, foot + length * heading]
    centre, half = _complex(line.centre), min(length / line.radius, math.pi)
    return [centre + (foot - centre) * cmath.rect(1, angle) for angle in np.linspace(-half, half, 65)]
