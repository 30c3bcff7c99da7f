"""A network's plan, with its coordinate grid and confidence ellipses."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Fill, Font, Item, Layer, Page, Pen, Point, Stroke, outline
from weigel_graphic.drawing.labels import Label, place_labels
from weigel_graphic.drawing.typeset import smaller
from weigel_graphic.geometry.paper import Box
from weigel_graphic.survey.result import Ellipse, NetworkResult, PointResult
from weigel_graphic.views.report.network_report import millimetres
from weigel_graphic.views.report.understanding import axes_of

from .drawn_map import DrawnMap
from .furniture import Binding
from .ground_map import MM, GroundMap, ellipse_path, on_ground, ratio, round_scale
from .panel import Notes
from .pictures import Picture

# Past this many points, only some are named.
_MOST_NAMED = 60
_MOST_LISTED = 8


@dataclass(frozen=True)
class PlanPage:
    result: NetworkResult

    @cached_property
    def places(self) -> dict[str, complex]:
        return {name: on_ground(point.place) for name, point in self.result.points.items() if point.place}

    @property
    def has_extent(self) -> bool:
        return len(set(self.places.values())) > 1

    @property
    def _is_crowded(self) -> bool:
        return len(self.places) > _MOST_NAMED

    @property
    def _ellipse_size(self) -> float:
        """The longest semi-axis, in millimetres on A4."""
        if self._is_crowded:
            return 5
        return 12 if len(self.places) < 15 else 8

    @property
    def _symbol_size(self) -> float:
        if len(self.places) > 400:
            return 0.35
        return 0.6 if self._is_crowded else 1.1

    def _chart(self, area: Box, zoom: float) -> GroundMap:
        margin = min((10 if self._is_crowded else 16) * zoom, area.height / 8)
        return GroundMap.showing(list(self.places.values()), area, margin)

    def build(self, binding: Binding, number: int, count: int) -> Page:
        # A network that is much wider than high gets its notes below.
        layout = max(binding.paper.layouts, key=lambda each: self._chart(each.drawing, binding.paper.zoom).scale)
        say, drawn = binding.say, self._drawn(layout.drawing, binding)
        subtitle = say("with confidence ellipses") if drawn.notes.check else ""
        page = binding.page(say("Plan"), subtitle, number, count)
        return drawn.put_on(page, layout.panel, binding)

    def _drawn(self, area: Box, binding: Binding) -> DrawnMap:
        say, zoom, result, crowded = binding.say, binding.paper.zoom, self.result, self._is_crowded
        chart, small = self._chart(area, zoom), binding.font(style.LABEL_TYPE)
        at = {name: chart.at(place) for name, place in self.places.items()}
        named = _spread_out(at, result.points, 9 * zoom) if crowded else list(at)
        drawn = chart.grid(result, small, say) + self._figure(at, zoom) + chart.north_arrow(small)
        bars = [(chart.scale, say("on the ground"), style.INK)]
        scales = say("Plan {scale}", scale=ratio(chart.scale, say))

        ellipses = {name: ellipse for name in at if (ellipse := result.points[name].ellipse) and ellipse.major > 0}
        if ellipses:
            largest = result.confidence_factor * max(ellipse.major for ellipse in ellipses.values())
            scale = round_scale(min(self._ellipse_size * zoom, area.height / 9) / MM / largest)
            grown = scale * result.confidence_factor
            curves = [ellipse_path(at[name], ellipses[name], grown) for name in named if name in ellipses]
            if curves:
                drawn.append(Stroke(curves, Pen(style.BLUE, 0.2 if crowded else 0.35)))
            bars.append((scale, say("in the ellipses"), style.BLUE))
            scales += "; " + say("ellipses {scale}", scale=ratio(scale, say))
        drawn += chart.bars(bars, small, say)
        font = smaller(small, 0.8) if crowded else small.times(1.25)
        labels = [Label(*at[name], [name[:24]], style.INK, font, required=not crowded, joint=", ") for name in named]
        sentences = self._sentences(bool(ellipses), len(named), say)
        notes = Notes(sentences, self._largest(ellipses, say), scales, heading=say("How to read it"))
        return DrawnMap(area, drawn, labels, notes)

    def picture(self, say: Words) -> Picture:
        def draw(box: Box, font: Font) -> list[Item]:
            font, box = smaller(font, 0.9), box._replace(top=box.top - 0.4 * font.size)
            chart = GroundMap.showing(list(self.places.values()), box, 3 * font.size, rounded=False)
            at = {name: chart.at(place) for name, place in self.places.items()}
            items = self._figure(at, font.size / 3.2) + chart.north_arrow(font)
            items += chart.bars([(chart.scale, "", style.INK)], font, say)
            named = () if self._is_crowded else at
            labels = [Label(*at[name], [name[:16]], style.INK, font, required=False, joint=", ") for name in named]
            return [Stroke([outline(box)], style.HAIRLINE), *items, *place_labels(labels, items, box)[0]]

        return Picture(say("The network"), draw)

    def _figure(self, at: Mapping[str, Point], zoom: float) -> list[Item]:
        """The points, and the lines that were observed between them."""
        sights: dict[tuple[str, ...], bool] = {}
        for each in self.result.observations:
            for target in each.ends[1:]:
                if each.ends[0] in at and target in at:
                    ends = tuple(sorted((each.ends[0], target)))
                    sights[ends] = sights.get(ends, False) or each.suspect
        drawn: list[Item] = []
        plain = Pen(style.SOFT, 0.08 if self._is_crowded else 0.18)
        for suspect, pen in ((False, plain), (True, Pen(style.RED, 0.4, (1.6, 0.8)))):
            if lines := [[at[end] for end in ends] for ends, flagged in sights.items() if flagged == suspect]:
                drawn.append(Stroke(lines, pen))
        size = self._symbol_size * zoom
        return drawn + [_symbol(self.result.points[name], point, size) for name, point in at.items()]

    def _sentences(self, has_ellipses: bool, named: int, say: Words) -> list[str]:
        result, lines = self.result, say("The lines were observed.")
        if any(each.suspect for each in result.observations):
            lines += " " + say("Dashed ones carry a suspect observation.")
        is_titled = result.title_of("x") != "x"
        sentences = [
            say("Triangles are fixed points, and circles are adjusted ones."),
            lines,
            say("The grid is in metres.") + ("" if is_titled else " " + axes_of(result.network, say)),
        ]
        if has_ellipses:
            percent = say.number(100 * result.network.confidence)
            sentences.append(
                say(
                    "Each ellipse, drawn at a scale of its own, holds its true point with {percent} % confidence.",
                    percent=percent,
                )
            )
        if result.is_spatial:
            sentences.append(say("This is the network seen from above. Its heights are in the table of coordinates."))
        if named < len(self.places):
            sentences.append(
                say("Only {count} of the points have a name and an ellipse; larger --paper shows more.", count=named)
            )
        return sentences

    def _largest(self, ellipses: Mapping[str, Ellipse], say: Words) -> Table | None:
        factor = self.result.confidence_factor
        rows = [
            [name, millimetres(factor * each.major, say), millimetres(factor * each.minor, say)]
            for name, each in sorted(ellipses.items(), key=lambda named: -named[1].major)[:_MOST_LISTED]
        ]
        note = say("They are {factor} times those of the standard error ellipses.", factor=say.fixed(factor, 2))
        return Table(say("Semi-axes of the largest"), [say("point"), "a (mm)", "b (mm)"], rows, note) if rows else None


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
