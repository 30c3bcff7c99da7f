"""Paper sizes, and how a page is shared between the construction and the notes beside it."""

from __future__ import annotations

from typing import NamedTuple

from weigel_graphic.base.errors import InputError

MARGIN = 8.0
HEAD = 11.0
PANEL_WIDTH = 82.0
PANEL_HEIGHT = 42.0
# Kept clear round a construction for its lettering: on a printed sheet, and on one to be drawn by hand.
FIELD_MARGIN = 5.0
LABEL_ROOM = 7.0


class Box(NamedTuple):
    """In millimetres from the lower left corner of the page."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def grown(self, by: float) -> Box:
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def holds(self, point: tuple[float, float]) -> bool:
        return self.left <= point[0] <= self.right and self.bottom <= point[1] <= self.top

    def overlaps(self, other: Box) -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )


class Layout(NamedTuple):
    drawing: Box
    panel: Box


class Paper(NamedTuple):
    """Landscape, except for tiles and cropped drawings."""

    name: str
    width: float
    height: float

    @property
    def zoom(self) -> float:
        """Text grows with the paper, so that a sheet for the wall reads from further off."""
        return max(1.0, (self.height / 297.0) ** 0.8)

    @property
    def body(self) -> Box:
        margin = MARGIN * self.zoom
        return Box(margin, margin, self.width - margin, self.height - margin - HEAD * self.zoom)

    @property
    def layouts(self) -> tuple[Layout, Layout]:
        """Notes at the side; or, for a wide construction, below."""
        return self.layout_beside(PANEL_WIDTH * self.zoom), self.layout_below(PANEL_HEIGHT * self.zoom)

    def layout_beside(self, panel_width: float) -> Layout:
        edge = self.body.right - panel_width
        return Layout(self.body._replace(right=edge), self.body._replace(left=edge))

    def layout_below(self, panel_height: float) -> Layout:
        edge = self.body.bottom + panel_height
        return Layout(self.body._replace(bottom=edge), self.body._replace(top=edge))

    def holds(self, other: Paper) -> bool:
        """Either way round."""
        sides, others = sorted((self.width, self.height)), sorted((other.width, other.height))
        return others[0] <= sides[0] and others[1] <= sides[1]


PAPERS = (
    Paper("A4", 297.0, 210.0),
    Paper("A3", 420.0, 297.0),
    Paper("A2", 594.0, 420.0),
    Paper("A1", 841.0, 594.0),
    Paper("A0", 1189.0, 841.0),
    Paper("letter", 279.4, 215.9),
    Paper("tabloid", 431.8, 279.4),
)


def paper_named(name: str) -> Paper:
    for paper in PAPERS:
        if paper.name.lower() == str(name).lower():
            return paper
    raise InputError(f"the paper must be one of {', '.join(paper.name for paper in PAPERS)}, not {name!r}")
