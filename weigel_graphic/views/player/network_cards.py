"""The cards of a network: its plan, and the corrections that lead from approximate places to adjusted ones."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Fill, Item, Pen, Stroke
from weigel_graphic.drawing.labels import Label, place_labels
from weigel_graphic.story.tracing import short_name
from weigel_graphic.survey.result import NetworkResult
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.ground_map import MM, GroundMap, ellipse_path, on_ground
from weigel_graphic.views.report.remarks import headline
from weigel_graphic.views.report.results import left_out
from weigel_graphic.views.report.survey_tables import approximations_table

from .cards import Card, Poster, ProblemCards
from .illustrations import AREA, TYPE

_MOST_NAMED, _MOST_LISTED, _MOST_CORRECTIONS = 25, 3, 8
# The longest semi-axis of an error ellipse, in the picture's millimetres.
_ELLIPSE = 5.0


class NetworkCards(ProblemCards):
    def __init__(self, document: Document, network: NetworkResult) -> None:
        super().__init__(document)
        self.network = network

    def opening(self, notes: Sequence[str]) -> Card:
        say = self.say
        sentence = say("More was measured than the new points need, and the measurements do not quite agree.")
        picture, key = _plan(self.network, say, adjusted=False)
        aim = say("Least squares finds the places that fit all the measurements best.")
        notes, poster = [headline(self.outcome, say), *notes], Poster(say("Where do the new points lie?"))
        return Card(say("The network"), sentence, (), (), notes, [key, aim], picture, poster)

    def preparation(self) -> list[Card]:
        say, title = self.say, self.say("The unknowns are corrections")
        sentence = say("The sheets do not find the coordinates themselves, but small corrections.")
        if not (table := approximations_table(self.network, say, _MOST_CORRECTIONS)):
            text = say(
                "This method corrects the measurements until they agree. The coordinates are then computed from them."
            )
            return [Card(title, sentence, paragraphs=[text])]
        text = say(
            "A few of the measurements give approximate values. Each unknown is the correction that must be added to"
            " one of them."
        )
        rows = [
            [*row[:2], each.unit.symbol] for row, each in zip(table.rows, self.network.approximations, strict=False)
        ]
        table = replace(table, title="", header=[*table.header[:2], say("corrected in")], rows=rows)
        return [Card(title, sentence, (), [table], (), [text])]

    def closing(self, omissions: Sequence[str]) -> list[Card]:
        say, network, cards = self.say, self.network, []
        if table := approximations_table(network, say, _MOST_CORRECTIONS):
            sums = [
                each._replace(value=each.value + each.correction * each.unit.size) for each in network.approximations
            ]
            adjusted = approximations_table(replace(network, approximations=tuple(sums)), say, _MOST_CORRECTIONS)
            assert adjusted
            rows = [[*row, after[1]] for row, after in zip(table.rows, adjusted.rows, strict=True)]
            table = replace(table, title="", header=[*table.header, say("adjusted value")], rows=rows)
            sentence = say("Add each correction from the sheets to its approximate value: that gives the coordinates.")
            cards.append(Card(say("Adding the corrections"), sentence, (), [table]))
        return [*cards, self.result(omissions), self._adjusted_points()]

    def _adjusted_points(self) -> Card:
        say, lines = self.say, []
        picture, key = _plan(self.network, say, adjusted=True)
        points = [point for point in self.network.points.values() if point.status.is_unknown]
        for point in points[:_MOST_LISTED]:
            known = {axis: value for axis in "xyz" if (value := getattr(point, axis)) is not None}
            lines += [f"{axis}({point.id}) = {say.fixed(value, 4)}" for axis, value in known.items()]
        title = say("The adjusted point") if len(points) == 1 else say("The adjusted points")
        sentence = say("No other places make the sum of the squared corrections smaller: that is least squares.")
        notes = [say("Coordinates are in metres."), left_out(len(points), _MOST_LISTED, say)]
        poster = Poster(say("The best fit has the least squares."))
        return Card(title, sentence, lines, (), notes, [key], picture, poster)


def _plan(network: NetworkResult, say: Words, adjusted: bool) -> tuple[list[Item], str]:
    """The picture, and the words that explain it."""
    points = network.points
    places = {name: on_ground(point.place) for name, point in points.items() if point.place}
    key = [say("Triangles are fixed points, circles are new ones, and the lines were measured.")]
    if len(set(places.values())) < 2:
        places = {name: cmath.rect(1, math.tau * at / len(points)) for at, name in enumerate(points)}
        key.append(say("The points have no plane coordinates, so they are set round a circle."))
    chart = GroundMap.showing(list(places.values()), AREA, _ELLIPSE + 1.5, rounded=False)
    at, is_small = {name: chart.at(place) for name, place in places.items()}, len(places) <= _MOST_NAMED
    sights = {(each.ends[0], end) for each in network.observations for end in each.ends[1:]}
    lines = [[at[start], at[end]] for start, end in sorted(sights) if start in at and end in at]
    items: list[Item] = [Stroke(lines, Pen(style.GREY, 0.25 if is_small else 0.08))]
    ellipses = {name: each for name in at if (each := points[name].ellipse) and each.major}
    if adjusted and is_small and ellipses:
        factor = _ELLIPSE / max(each.major for each in ellipses.values())
        for name, ellipse in ellipses.items():
            items.append(Stroke([ellipse_path(at[name], ellipse, factor / MM)], Pen(style.GREEN, 0.35)))
        key.append(say("An ellipse shows, much enlarged, in which direction a point is least sure."))
    new_colour = style.GREEN if adjusted else style.RED
    size, labels = 1.2 if is_small else 0.4, []
    for name, (x, y) in at.items():
        colour = new_colour if points[name].status.is_unknown else style.INK
        corners = [(x - 1.2 * size, y - 0.8 * size), (x + 1.2 * size, y - 0.8 * size), (x, y + 1.3 * size)]
        items.append(Fill(corners, colour) if colour == style.INK else Dot(x, y, size, colour))
        if is_small:
            labels.append(Label(x, y, [short_name(name)], colour, TYPE, joint=", "))
    return items + place_labels(labels, items, AREA)[0], " ".join(key)
