"""Placing labels after the geometry: clear of lines and of each other, with a leader where that takes them far."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from weigel_graphic.base.arrays import Floats
from weigel_graphic.geometry.paper import Box

from . import style
from .clearance import CLEARANCE, Obstacles
from .display import Dot, Fill, Font, Item, Layer, Stroke, Text, outline
from .typeset import ASCENT, DESCENT, box_of, smaller, width

_LINE_SPACING = 1.2
_NAMES_IN_A_LINE = 4
# Closer than this, two points are one point on paper.
COINCIDENT = 0.15
# Each attempt: the factor on the type, and how close points must be to share a label.
_ATTEMPTS = ((1.0, COINCIDENT), (0.9, 0.4), (0.9, 0.8), (1.0, 1.5))
_BESIDE = (1.0, 1.7, 2.4)
_LED = ((3.5, 5.0, 7.0), (9.0, 12.0, 15.0), (19.0, 24.0, 30.0), (37.0, 45.0, 55.0), (66.0, 78.0, 92.0, 110.0))
# A leader is bowed, and never level or upright, so that it cannot be taken for a line of the construction.
_BOW = 0.16
_LEADER_ANGLES = np.radians([quarter + step for quarter in (0, 90, 180, 270) for step in (14, 26, 38, 50, 62, 74)])
_BESIDE_ANGLES = np.radians(np.arange(0, 360, 22.5))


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
    joint: str = " = "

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
                    equal = apart <= 0.01 and (label.rank, label.colour) == (other.rank, other.colour)
                    other.joint = other.joint if equal and label.joint != ", " else ", "
                break
        else:
            kept.append(label)
    return kept


def place_labels(labels: Sequence[Label], drawn: Sequence[Item], area: Box) -> tuple[list[Item], list[Label]]:
    """The items for the labels, and the labels that found no place.

    Required labels that were shut in by the others go first in the next attempt. If that fails too,
    the type shrinks a little, and points that are barely apart share a label.
    """
    unplaced: list[Label] = []
    for shrinking, closeness in _ATTEMPTS:
        labels = merged(
            [replace(label, names=list(label.names), font=smaller(label.font, shrinking)) for label in labels],
            closeness,
        )
        placer, first = _Placer(drawn, labels, area), list[Label]()
        for _ in range(3):
            placer.clear()
            unplaced = [label for label in first if not placer.place(label, _LED)]
            # Labels that can stand right beside their points take those places before other leaders cross them.
            waiting = [
                label for label in labels if label.required and label not in first and not placer.place(label, ())
            ]
            unplaced += [label for label in waiting if not placer.place(label, _LED)]
            if not unplaced:
                break
            first = unplaced + [label for label in first if label not in unplaced]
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
    sideways = chords[:, ::-1] * (-1, 1) * np.sign(chords.prod(axis=1))[:, None] * np.minimum(_BOW, 3.0 / lengths)
    shares = np.linspace(0, 1, 9)[:, None]
    return np.asarray(start + shares * chords[:, None] + 4 * shares * (1 - shares) * sideways[:, None])


class _Placer:
    def __init__(self, drawn: Sequence[Item], labels: Sequence[Label], area: Box) -> None:
        self.obstacles = Obstacles(drawn, area)
        points = [(label.x, label.y) for label in labels] + [(dot.x, dot.y) for dot in drawn if isinstance(dot, Dot)]
        self.points = np.unique(np.array(points).reshape(-1, 2), axis=0)
        self.texts = [shapely.box(*box_of(item)) for item in drawn if isinstance(item, Text)]
        self.clear()

    def clear(self) -> None:
        self.boxes = list(self.texts)
        self.leaders: list[shapely.Geometry] = []
        self.items: list[Item] = []

    def place(self, label: Label, rings: Sequence[Sequence[float]]) -> bool:
        """With no rings, only right beside the point."""
        font, lines = label.font, label.lines
        size = (
            max(width(line, font) for line in lines),
            font.size * (ASCENT + DESCENT + _LINE_SPACING * (len(lines) - 1)),
        )
        for distances in rings or (_BESIDE,):
            angles = _LEADER_ANGLES if rings else _BESIDE_ANGLES
            reach, angle = (part.ravel() for part in np.meshgrid(distances, angles))
            tips = np.column_stack([label.x + reach * np.cos(angle), label.y + reach * np.sin(angle)])
            # The box touches its tip with the side or corner that faces the point.
            facing = np.clip(np.column_stack([np.cos(angle), np.sin(angle)]) * (4.0 if rings else 1.5), -1, 1)
            lows = tips + (facing - 1) * np.array(size) / 2
            bounds = np.hstack([lows, lows + size])
            cost = reach * (1.0 if rings else 0.8) + 0.7 * (1 - np.cos(angle - np.radians(label.towards)))
            cost[~self._free(bounds)] = np.inf
            open_ = np.flatnonzero(np.isfinite(cost))
            cost[open_] += self._leader_cost(label, tips[open_]) if rings else self._confusion(label, bounds[open_])
            if np.isfinite(cost[best := int(np.argmin(cost))]):
                self._put(label, Box(*bounds[best].tolist()), tips[best] if rings else None)
                return True
        return False

    def _free(self, bounds: Floats) -> np.ndarray:
        free = self.obstacles.free(bounds)
        boxes = shapely.box(*(bounds + np.array([-1, -1, 1, 1]) * CLEARANCE).T)
        if self.boxes and free.any():
            free[shapely.STRtree(self.boxes + self.leaders).query(boxes, predicate="intersects")[0]] = False
        return np.asarray(free)

    def _confusion(self, label: Label, bounds: Floats) -> Floats:
        """Without a leader, a label must be clearly nearer its own point than any other."""
        points = np.vstack([[label.x, label.y], self.points])
        gaps = np.maximum(np.maximum(bounds[:, None, :2] - points, points - bounds[:, None, 2:]), 0)
        distances = np.hypot(gaps[..., 0], gaps[..., 1])
        others = np.abs(points - points[0]).max(axis=1) >= COINCIDENT
        nearest = distances[:, others].min(axis=1, initial=np.inf)
        return np.where(nearest > distances[:, 0] + 0.5, 0.0, np.inf)

    def _leader_cost(self, label: Label, tips: Floats) -> Floats:
        if not len(tips):
            return np.zeros(0)
        # Where they start, all leaders touch the lines through the point.
        bows = _leaders(label, tips)
        paths = bows[:, 1:]
        leaders, cost = shapely.linestrings(paths), 0.25 * self.obstacles.crossings(paths)
        if self.leaders:
            cost[shapely.STRtree(self.leaders).query(leaders, predicate="intersects")[0]] += 6.0
        if self.boxes:
            boxes = shapely.STRtree(self.boxes)
            cost[boxes.query(leaders, predicate="dwithin", distance=0.3)[0]] = np.inf
            cost[boxes.query(shapely.linestrings(bows[:, :2]), predicate="intersects")[0]] = np.inf
        return np.asarray(cost)

    def _put(self, label: Label, box: Box, tip: Floats | None) -> None:
        self.boxes.append(shapely.box(*box))
        self.items.append(Fill(outline(box.grown(0.15)), style.WHITE, Layer.CLEARING, label.step))
        for number, line in enumerate(label.lines):
            base = box.top - label.font.size * (ASCENT + _LINE_SPACING * number)
            self.items.append(Text(box.left, base, line, label.font, label.colour, step=label.step))
        if tip is not None:
            path = [(x, y) for x, y in _leaders(label, tip[None])[0].tolist()]
            self.leaders.append(shapely.LineString(path))
            self.items.append(Stroke([path], style.LEADER, Layer.LINE, label.step))
