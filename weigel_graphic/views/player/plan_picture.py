"""A network at a glance, for the first and the last card."""

from __future__ import annotations

import cmath
import math

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Fill, Item, Pen, Stroke
from weigel_graphic.drawing.labels import Label, place_labels
from weigel_graphic.story.tracing import short_name
from weigel_graphic.survey.result import NetworkResult
from weigel_graphic.views.pages.ground_map import MM, GroundMap, ellipse_path, on_ground

from .illustrations import AREA, TYPE

_MOST_NAMED = 25
# The longest semi-axis of an error ellipse, in the picture's millimetres.
_ELLIPSE = 5.0


def plan_picture(network: NetworkResult, say: Words, adjusted: bool) -> tuple[list[Item], str]:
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
