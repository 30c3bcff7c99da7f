"""The display list: what is on a page, in millimetres from its lower left corner."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from weigel_graphic.geometry.paper import Box, Paper
from weigel_graphic.geometry.step import Step

Point = tuple[float, float]
Path = Sequence[Point]
MM_PER_INCH = 25.4
MM_PER_POINT = MM_PER_INCH / 72


class Layer(IntEnum):
    SHADE = 0
    GRID = 1
    CLEARING = 2
    OLDER = 3
    LINE = 4
    SPAN = 5
    POINT = 6
    TEXT = 7
    # On a tile: the white that hides what lies beyond its edge, and what is written on that.
    MASK = 8
    MARGIN = 9


class Pen(NamedTuple):
    colour: str
    width: float
    dashes: tuple[float, ...] = ()


class Font(NamedTuple):
    """`size` is in millimetres. `face` is one of those in `faces.py`."""

    size: float
    face: str = "sans"

    def times(self, factor: float) -> Font:
        return Font(self.size * factor, self.face)

    @property
    def bold(self) -> Font:
        return Font(self.size, "bold" if self.face in ("sans", "bold") else "book-bold")

    @property
    def math(self) -> Font:
        return Font(self.size, "math")


# `step` is the id of the protocol step that an item shows, if it shows one.
class Stroke(NamedTuple):
    paths: Sequence[Path]
    pen: Pen
    layer: Layer = Layer.LINE
    step: int | None = None
    # What a line of a construction is for, as the legend calls it.
    role: str = ""


class Fill(NamedTuple):
    outline: Path
    colour: str
    layer: Layer = Layer.SHADE
    step: int | None = None


class Dot(NamedTuple):
    x: float
    y: float
    radius: float
    colour: str
    hollow: bool = False
    layer: Layer = Layer.POINT
    step: int | None = None


class Text(NamedTuple):
    """One line, from the left end of its base line."""

    x: float
    y: float
    text: str
    font: Font
    colour: str
    layer: Layer = Layer.TEXT
    step: int | None = None


Item = Stroke | Fill | Dot | Text


@dataclass
class Page:
    paper: Paper
    title: str
    items: list[Item] = field(default_factory=list)
    # On a construction: the steps shown, the older ones under them, the area they lie in, and where their origin is.
    steps: Sequence[Step] = ()
    older: Sequence[Step] = ()
    area: Box | None = None
    origin: Point = (0.0, 0.0)
    # Its entry among a PDF's bookmarks: a chapter, and perhaps a line within that. Without one, its title serves.
    bookmark: tuple[str, ...] = ()

    def stacked(self) -> list[Item]:
        return sorted(self.items, key=lambda item: item.layer)


def alike(items: Iterable[Item]) -> list[list[Item]]:
    """Layer by layer, in groups that a writer can draw without changing its pen."""
    groups: dict[tuple[object, ...], list[Item]] = {}
    for item in sorted(items, key=lambda item: item.layer):
        look = item.pen if isinstance(item, Stroke) else (item.colour, isinstance(item, Dot) and item.hollow)
        groups.setdefault((item.layer, type(item), look), []).append(item)
    return list(groups.values())


def outline(box: Box) -> Path:
    corners = [(box.left, box.bottom), (box.right, box.bottom), (box.right, box.top), (box.left, box.top)]
    return [*corners, corners[0]]
