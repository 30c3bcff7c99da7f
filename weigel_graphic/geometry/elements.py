"""Whole families of points, lines, circles and spans, in millimetres.

A coordinate is one number shared by all of them, or an array with three axes:
- element: the points or lines that are drawn in one stroke, such as all the rays of a sheet;
- side: the absolute columns that are worked at once, of which the weight equations have one for each unknown;
- trial: simulated draughtsmen, each with slips of his own.
`ids` names the protocol step that made each element and side, when there is a protocol.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy import ndarray

from weigel_graphic.base.arrays import Floats, Indices

Coordinate = float | Floats
UNRECORDED = -1


class Elements:
    """Selecting, gathering and storing, for any kind of element. The last field is always `ids`."""

    __slots__ = ()
    ids: Indices | None

    def __init__(self, *fields: Any) -> None:
        raise NotImplementedError

    def coordinates(self) -> tuple[Coordinate, ...]:
        raise NotImplementedError

    def __getitem__(self, which: Indices) -> Self:
        picked = [part.take(which, 0) if isinstance(part, ndarray) else part for part in self.coordinates()]
        return type(self)(*picked, None if self.ids is None else self.ids[which])

    def repeated(self, counts: Indices) -> Self:
        """Each so many times in a row, which is quicker than picking them."""
        parts = (*self.coordinates(), self.ids)
        return type(self)(*[part.repeat(counts, 0) if isinstance(part, ndarray) else part for part in parts])

    @classmethod
    def gathered(cls, groups: Sequence[Self]) -> Self:
        """Groups that were made alike, end to end."""
        fields = zip(*((*group.coordinates(), group.ids) for group in groups), strict=True)
        return cls(*(np.concatenate(parts) if isinstance(parts[0], ndarray) else parts[0] for parts in fields))


@dataclass(slots=True)
class Points(Elements):
    x: Coordinate
    y: Coordinate
    ids: Indices | None = None

    def coordinates(self) -> tuple[Coordinate, ...]:
        return self.x, self.y

    def __getitem__(self, which: Indices) -> Self:
        """Spelled out for points and lines, because nothing in the engine runs more often."""
        x, y = self.x, self.y
        if self.ids is None and type(x) is type(y) is float:
            return self
        return type(self)(
            x.take(which, 0) if isinstance(x, ndarray) else x,
            y.take(which, 0) if isinstance(y, ndarray) else y,
            None if self.ids is None else self.ids[which],
        )


@dataclass(slots=True)
class Lines(Elements):
    """Through (x, y) towards (dx, dy). Given, erected and parallel lines have a direction of length 1."""

    x: Coordinate
    y: Coordinate
    dx: Coordinate
    dy: Coordinate
    ids: Indices | None = None

    def coordinates(self) -> tuple[Coordinate, ...]:
        return self.x, self.y, self.dx, self.dy

    def __getitem__(self, which: Indices) -> Self:
        x, y, dx, dy = self.x, self.y, self.dx, self.dy
        if self.ids is None and type(x) is type(y) is type(dx) is type(dy) is float:
            return self
        return type(self)(
            x.take(which, 0) if isinstance(x, ndarray) else x,
            y.take(which, 0) if isinstance(y, ndarray) else y,
            dx.take(which, 0) if isinstance(dx, ndarray) else dx,
            dy.take(which, 0) if isinstance(dy, ndarray) else dy,
            None if self.ids is None else self.ids[which],
        )


@dataclass(slots=True)
class Circles(Elements):
    x: Coordinate
    y: Coordinate
    radius: Coordinate
    ids: Indices | None = None

    def coordinates(self) -> tuple[Coordinate, ...]:
        return self.x, self.y, self.radius


@dataclass(slots=True)
class Spans(Elements):
    """Openings of the dividers, with the sign of the direction in which they were taken."""

    length: Floats
    ids: Indices | None = None

    def coordinates(self) -> tuple[Coordinate, ...]:
        return (self.length,)

    @classmethod
    def blank(cls, shape: tuple[int, ...], recorded: bool) -> Spans:
        """Room for spans that are found one after another."""
        return cls(np.zeros(shape), np.full(shape[:2], UNRECORDED) if recorded else None)

    def __getitem__(self, which: Indices) -> Self:
        return type(self)(self.length.take(which, 0), None if self.ids is None else self.ids[which])

    def __setitem__(self, which: Indices, spans: Spans) -> None:
        self.length[which] = spans.length
        if self.ids is not None and spans.ids is not None:
            self.ids[which] = spans.ids


@dataclass(slots=True)
class Marks(Points):
    """Points on level base lines, which the dividers move along those lines."""

    x: Floats
