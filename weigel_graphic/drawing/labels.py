"""Placing labels after the geometry, clear of lines and of each other.

A label that finds no room beside its point gets a leader: a thin, bowed line from the point to the label.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from weigel_graphic.base.arrays import Floats
from weigel_graphic.geometry.paper import Box

from . import style
from .clearance import CLEARANCE, LinesAndBoxes, Obstacles, grown
from .display import Fill, Font, Item, Layer, Stroke, Text, outline
from .typeset import ASCENT, DESCENT, box_of, smaller, width

_LINE_SPACING = 1.2
_NAMES_IN_A_LINE = 4
# Closer than this, two points are one point on paper.
COINCIDENT = 0.15
# Each attempt: the factor on the type, and how close points must be to share a label.
_ATTEMPTS = ((1.0, COINCIDENT), (0.9, 0.4), (0.9, 0.8), (1.0, 1.5))
# In millimetres from the point: the places right beside it, and those with a leader, in rings from near to far.
_BESIDE = (1.0, 1.7, 2.4)
_LED = ((3.5, 5.0, 7.0), (9.0, 12.0, 15.0), (19.0, 24.0, 30.0), (37.0, 45.0, 55.0), (66.0, 78.0, 92.0, 110.0))
# A leader is bowed, and never level or upright, so that it cannot be taken for a line of the construction.
_BOW = 0.13
_LEADER_ANGLES = np.radians([quarter + step for quarter in (0, 90, 180, 270) for step in (14, 26, 38, 50, 62, 74)])
_BESIDE_ANGLES = np.radians(np.arange(0, 360, 22.5))
# Where a leader's points lie along it.
_SHARES = np.linspace(0, 1, 9)[:, None]
# In millimetres. A name or a leader that comes closer than this to another point seems to belong to that one.
_NAME_NEAR, _LEADER_NEAR = 4.5, 1.0
_LINE_NEAR = 0.5
# From this length on, a leader may cross another.
_FAR = 19.0
# Kept to either side of a name on top of the clearance, so that two names do not read as one.
_WORD_SPACE = np.array([-0.5, 0.0, 0.5, 0.0])


@dataclass(eq=False)
class Label:
    x: float
    y: float
    names: list[str]
    colour: str
    font: Font
    # Lower ranks choose their places first.
    rank: int = 0
    # A label that is not required is left out when it finds no place nearby.
    required: bool = True
    # The direction, in degrees, in which it would rather stand.
    towards: float = 45.0
    step: int | None = None
    # What stands between the names.
    joint: str = " = "
    # Points of one kind that coincide are equal only if they also have this in common.
    scale: object = None

    @property
    def lines(self) -> list[str]:
        rows = [self.names[first : first + _NAMES_IN_A_LINE] for first in range(0, len(self.names), _NAMES_IN_A_LINE)]
        return [self.joint.join(row) + (self.joint.rstrip() if row is not rows[-1] else "") for row in rows]


def merged(labels: Sequence[Label], closeness: float = COINCIDENT) -> list[Label]:
    """Coincident points share one label."""
    kept: list[Label] = []
    for label in sorted(labels, key=lambda label: label.rank):
        for other in kept:
            apart = max(abs(label.x - other.x), abs(label.y - other.y))
            if apart < closeness:
                if label.required or len(other.names) < _NAMES_IN_A_LINE:
                    other.names += [name for name in label.names if name not in other.names]
                    other.required |= label.required
                    # Points of different kinds have different scales, so they may coincide without being equal.
                    alike = (label.rank, label.colour, label.scale) == (other.rank, other.colour, other.scale)
                    if apart > 0.01 or not alike or label.joint == ", ":
                        other.joint = ", "
                break
        else:
            kept.append(label)
    return kept


def place_labels(labels: Sequence[Label], drawn: Sequence[Item], area: Box) -> tuple[list[Item], list[Label]]:
    """The items for the labels, and the labels that found no place.

    Required labels that were shut in by the others go first in the next attempt. If that fails too,
    the type shrinks a little, and points that are barely apart share a label.
    """
    obstacles, tried = Obstacles(drawn, area), None
    for shrinking, closeness in _ATTEMPTS:
        copies = [replace(label, names=list(label.names), font=smaller(label.font, shrinking)) for label in labels]
        changed = merged(copies, closeness)
        # The type may be at its smallest already, and no more points may have come to share a label.
        if (fonts := [label.font for label in changed]) == tried:
            continue
        labels, tried = changed, fonts
        placer = _Placer(drawn, labels, obstacles)
        unplaced = placer.place_all([label for label in labels if label.required])
        if not unplaced:
            break
    optional = [label for label in labels if not label.required]
    unplaced += [label for label in optional if not (placer.place(label, ()) or placer.place(label, _LED[:1]))]
    return placer.items, unplaced


def _leaders(label: Label, tips: Floats) -> Floats:
    """For each tip, the points of a bow from the label's point to just short of it."""
    start = np.array([label.x, label.y])
    lengths = np.hypot(*(tips - start).T)[:, None]
    chords = (tips - start) * (1 - 0.5 / lengths)
    # It bows towards the diagonal, so that it leaves at once the level and upright lines through its point.
    turn = np.sign(chords.prod(axis=1) * (np.abs(chords[:, 0]) - np.abs(chords[:, 1])))[:, None]
    sideways = chords[:, ::-1] * (-1, 1) * turn * np.minimum(_BOW, 3.0 / lengths)
    return np.asarray(start + _SHARES * chords[:, None] + 4 * _SHARES * (1 - _SHARES) * sideways[:, None])


@cache
def _ring(distances: tuple[float, ...], is_led: bool) -> tuple[Floats, Floats, Floats, Floats]:
    """The places round a point: the distance, angle and offset of each, and the side or corner that faces the point."""
    reach, angle = (part.ravel() for part in np.meshgrid(distances, _LEADER_ANGLES if is_led else _BESIDE_ANGLES))
    directions = np.column_stack([np.cos(angle), np.sin(angle)])
    return reach, angle, reach[:, None] * directions, np.clip(directions * (4.0 if is_led else 1.5), -1, 1)


def _distances(bounds: Floats, points: Floats) -> Floats:
    """From each box to the nearest of the points."""
    gaps = np.maximum(np.maximum(bounds[:, None, :2] - points, points - bounds[:, None, 2:]), 0)
    return np.asarray(np.hypot(gaps[..., 0], gaps[..., 1]).min(axis=1, initial=np.inf))


class _Places(NamedTuple):
    """Those in one ring round a label's point that the drawing leaves free, whatever the other labels do."""

    bounds: Floats
    # Where a leader would end.
    tips: Floats
    cost: Floats
    # The other points nearby.
    others: Floats


class _Placer:
    def __init__(self, drawn: Sequence[Item], labels: Sequence[Label], obstacles: Obstacles) -> None:
        self.obstacles = obstacles
        self.points = np.vstack([np.reshape([(label.x, label.y) for label in labels], (-1, 2)), obstacles.points])
        self.texts = [box_of(item) for item in drawn if isinstance(item, Text)]
        self._places: dict[tuple[Label, tuple[float, ...]], _Places | None] = {}
        self.clear()

    def clear(self) -> None:
        self.boxes = list(self.texts)
        self._made: list[shapely.Geometry] = []
        self.leaders: list[shapely.Geometry] = []
        self.taken = LinesAndBoxes()
        self.items: list[Item] = []

    def place_all(self, labels: Sequence[Label]) -> list[Label]:
        """Returns those that found no place."""
        first: list[Label] = []
        for _ in range(3):
            self.clear()
            unplaced = [label for label in first if not self.place(label, _LED)]
            # Labels that can stand right beside their points take those places before other leaders cross them.
            waiting = [label for label in labels if label not in first and not self.place(label, ())]
            unplaced += [label for label in waiting if not self.place(label, _LED)]
            if all(label in first for label in unplaced):
                break
            first = unplaced + [label for label in first if label not in unplaced]
        return unplaced

    def place(self, label: Label, rings: Sequence[tuple[float, ...]]) -> bool:
        """With no rings, only right beside the point."""
        for distances in rings or (_BESIDE,):
            if (label, distances) not in self._places:
                self._places[label, distances] = self._free_places(label, distances, bool(rings))
            if (places := self._places[label, distances]) is None:
                continue
            untaken = np.flatnonzero(self.taken.missed_by(grown(places.bounds, CLEARANCE)))
            if not len(untaken):
                continue
            cost = places.cost[untaken]
            if rings:
                cost += self._leader_cost(_leaders(label, places.tips[untaken]), places.others, distances[0] < _FAR)
            if np.isfinite(cost.min()):
                best = untaken[np.argmin(cost)]
                self._put(label, Box(*places.bounds[best].tolist()), places.tips[best] if rings else None)
                return True
        return False

    def _free_places(self, label: Label, distances: tuple[float, ...], is_led: bool) -> _Places | None:
        font, lines, point = label.font, label.lines, np.array([label.x, label.y])
        height = font.size * (ASCENT + DESCENT + _LINE_SPACING * (len(lines) - 1))
        size = np.array([max(width(line, font) for line in lines), height])
        reach, angle, offsets, facing = _ring(distances, is_led)
        tips = point + offsets
        lows = tips + (facing - 1) * size / 2
        bounds = np.concatenate([lows, lows + size], axis=1)
        free = self.obstacles.free(bounds)
        if not free.any():
            return None
        bounds, reach, angle = bounds[free], reach[free], angle[free]
        cost = reach * (1.0 if is_led else 0.8) + 0.7 * (1 - np.cos(angle - np.radians(label.towards)))
        apart = np.abs(self.points - point).max(axis=1)
        others = self.points[(apart >= COINCIDENT) & (apart < distances[-1] + size.max() + _NAME_NEAR)]
        nearest = _distances(bounds, others)
        if is_led:
            # A steep leader hugs the upright line on which most points lie.
            cost += 5.0 * np.sin(angle) ** 8
            cost += 2.0 * np.maximum(_NAME_NEAR - nearest, 0)
        else:
            # Without a leader, a label must be clearly nearer its own point than any other.
            cost[nearest <= _distances(bounds, point[None]) + 0.5] = np.inf
        return _Places(bounds, tips[free], cost, others)

    def _polygons(self) -> list[shapely.Geometry]:
        """The boxes as shapely needs them. They are slow to make one by one, and only leaders need them."""
        if new := self.boxes[len(self._made) :]:
            self._made += list(shapely.box(*np.transpose(new)))
        return self._made

    def _leader_cost(self, bows: Floats, others: Floats, is_short: bool) -> Floats:
        # Where they start, all leaders touch the lines through the point.
        leaders, cost = np.asarray(shapely.linestrings(bows[:, 1:])), np.zeros(len(bows))
        if self.boxes:
            boxes = shapely.STRtree(self._polygons())
            cost[boxes.query(leaders, predicate="dwithin", distance=0.3)[0]] = np.inf
            cost[boxes.query(shapely.linestrings(bows[:, :2]), predicate="intersects")[0]] = np.inf
        if len(open_ := np.flatnonzero(cost == 0)):
            leaders = leaders[open_]
            cost[open_] = 0.25 * self.obstacles.crossings(bows[open_, 1:])
            # One that keeps close to a line gets lost beside it.
            outer = bows[open_, 4::2].reshape(-1, 2)
            is_close = ~self.obstacles.free(np.hstack([outer, outer]), _LINE_NEAR)
            cost[open_] += 4.0 * (is_close.reshape(len(open_), -1).sum(axis=1) > 1)
            cost[open_] += 4.0 * (shapely.distance(leaders, shapely.multipoints(others)) < _LEADER_NEAR)
            # Two short leaders that cross, or meet at their names, seem to swap them.
            placed, ends = shapely.STRtree(self.leaders), shapely.linestrings(bows[open_, 5:])
            crossing = placed.query(leaders, predicate="intersects")[0]
            meeting = placed.query(np.asarray(ends), predicate="dwithin", distance=_LEADER_NEAR)[0]
            cost[open_[np.append(crossing, meeting)]] += np.inf if is_short else 12.0
        return cost

    def _put(self, label: Label, box: Box, tip: Floats | None) -> None:
        self.boxes.append(box)
        self.taken.add_boxes(np.array([box]) + _WORD_SPACE)
        self.items.append(Fill(outline(box.grown(0.15)), style.WHITE, Layer.CLEARING, label.step))
        for number, line in enumerate(label.lines):
            base = box.top - label.font.size * (ASCENT + _LINE_SPACING * number)
            self.items.append(Text(box.left, base, line, label.font, label.colour, step=label.step))
        if tip is not None:
            (bow,) = _leaders(label, tip[None])
            self.leaders.append(shapely.LineString(bow))
            self.taken.add_pieces(np.stack([bow[:-1], bow[1:]], axis=1))
            self.items.append(Stroke([[(x, y) for x, y in bow.tolist()]], style.LEADER, Layer.LINE, label.step))
