"""A matplotlib renderer that records a figure as display items, so that every writer can put it on a page.

It takes lines, markers, filled shapes and upright text. It takes no images, hatching, holes or turned text, and
what is translucent becomes paler instead. Whatever their zorder, shapes lie under lines, lines under markers, and
markers under text. Text is measured and set in the page's own type. However many points there are, the result stays
small: lines are simplified, and a dense cloud of markers is drawn as the area that it covers.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.backend_bases import FigureCanvasBase, GraphicsContextBase, RendererBase
from matplotlib.colors import to_hex, to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path as Outline
from matplotlib.transforms import Affine2D, Transform

from weigel_graphic.base.arrays import Floats

from .display import MM_PER_INCH, MM_PER_POINT, Dot, Fill, Font, Item, Layer, Path, Pen, Point, Stroke
from .typeset import ASCENT, DESCENT, set_text, width

# Lines of this colour lie under the others, and text may stand on them.
GRID_COLOUR = "#dedee2"
# matplotlib clips, simplifies and flattens curves to about a pixel.
_MM_PER_PIXEL = 0.1
_MOST_MARKERS = 2000
# In millimetres from its centre.
_LARGEST_MARKER = 4.0
# A cloud is drawn in square cells of this many millimetres.
_CELL = 0.5


def recorded(figure: Figure, corner: Point, face: str) -> list[Item]:
    """With its lower left corner there. The figure is used up, since it gets a new canvas and resolution."""
    figure.set_dpi(MM_PER_INCH / _MM_PER_PIXEL)
    figure.set_frameon(False)
    recorder = _Recorder(figure, corner, face)
    _Canvas(figure, recorder)
    figure.draw(recorder)
    return recorder.items


class _Canvas(FigureCanvasBase):
    """The layout asks the canvas for the renderer that measures its text."""

    def __init__(self, figure: Figure, recorder: RendererBase) -> None:
        super().__init__(figure)
        self._recorder = recorder

    def get_renderer(self) -> RendererBase:
        return self._recorder


class _Recorder(RendererBase):
    def __init__(self, figure: Figure, corner: Point, face: str) -> None:
        super().__init__()
        self.items: list[Item] = []
        self._bounds, self._face = figure.bbox, face
        self._to_page = Affine2D().scale(_MM_PER_PIXEL).translate(*corner)

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._bounds.width, self._bounds.height

    def points_to_pixels(self, points: Any) -> Any:
        return points * MM_PER_POINT / _MM_PER_PIXEL

    def _font(self, prop: FontProperties) -> Font:
        return Font(prop.get_size_in_points() * MM_PER_POINT, self._face)

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        font = self._font(prop).times(1 / _MM_PER_PIXEL)
        return width(s, font), (ASCENT + DESCENT) * font.size, DESCENT * font.size

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if angle or ismath:
            raise ValueError(f"a page has neither turned text nor mathtext: {s!r}")
        left, base = self._to_page.transform((x, y)).tolist()
        self.items.append(set_text(left, base, s, self._font(prop), _on_white(gc.get_rgb())))

    def draw_path(self, gc: GraphicsContextBase, path: Outline, transform: Transform, rgbFace: Any = None) -> None:
        window: Any = gc.get_clip_rectangle() or self._bounds
        if fill := _fill_colour(gc, rgbFace):
            inside = path.transformed(transform).clip_to_bbox(window)
            self.items += [Fill(each, fill) for each in self._on_page(inside.to_polygons())]
        if pen := _pen(gc):
            lines = path.cleaned(transform, remove_nans=True, clip=tuple(window.extents), simplify=path.should_simplify)
            if paths := self._on_page(_runs(lines)):
                self.items.append(Stroke(paths, pen, Layer.GRID if pen.colour == GRID_COLOUR else Layer.LINE))

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker_path: Outline,
        marker_trans: Transform,
        path: Outline,
        trans: Transform,
        rgbFace: Any = None,
    ) -> None:
        if np.abs(marker_trans.transform(marker_path.vertices)).max(initial=0) * _MM_PER_PIXEL > _LARGEST_MARKER:
            # matplotlib sends a lone shape, such as a band, this way too. It has to be clipped.
            super().draw_markers(gc, marker_path, marker_trans, path, trans, rgbFace)
            return
        centres = trans.transform(path.vertices)
        window = (gc.get_clip_rectangle() or self._bounds).padded(1)
        centres = centres[((centres >= window.min) & (centres <= window.max)).all(axis=1)]
        fill, pen = _fill_colour(gc, rgbFace), _pen(gc)
        colour = pen.colour if pen else fill
        if not colour:
            return
        if len(centres) > _MOST_MARKERS:
            self.items.append(_cloud(self._to_page.transform(centres), colour))
        elif fill == colour and np.array_equal(marker_path.vertices, Outline.unit_circle().vertices):
            radius = float(marker_trans.transform((1, 0))[0]) * _MM_PER_PIXEL + (pen.width / 2 if pen else 0)
            self.items += [Dot(x, y, radius, colour) for x, y in self._to_page.transform(centres).tolist()]
        else:
            shape = _runs(marker_path.cleaned(marker_trans))
            paths = self._on_page([part + centre for centre in centres for part in shape])
            self.items += [Fill(each, fill, Layer.SPAN) for each in paths if fill and len(each) > 2]
            if pen and paths:
                self.items.append(Stroke(paths, pen, Layer.POINT))

    def _on_page(self, runs: list[Any]) -> list[Path]:
        return [[(x, y) for x, y in self._to_page.transform(run).tolist()] for run in runs]


def _runs(lines: Outline) -> list[Floats]:
    """The unbroken runs of a path without curves."""
    codes = np.asarray(lines.codes)
    vertices, codes = np.array(lines.vertices)[codes != Outline.STOP], codes[codes != Outline.STOP]
    starts = np.flatnonzero(codes == Outline.MOVETO)
    closing = np.flatnonzero(codes == Outline.CLOSEPOLY)
    vertices[closing] = vertices[starts[np.searchsorted(starts, closing) - 1]]
    return [run for run in np.split(vertices, starts) if len(run) > 1]


def _cloud(centres: Floats, colour: str) -> Stroke:
    """Every cell that holds a point is inked, so no outlier is lost. Cells above one another make one stroke."""
    # As complex numbers they sort in the same order, and many times faster than as rows.
    distinct = np.unique(np.floor(centres / _CELL) @ (1, 1j))
    cells = np.column_stack([distinct.real, distinct.imag])
    breaks = np.flatnonzero((np.diff(cells, axis=0) != (0, 1)).any(axis=1)) + 1
    bottoms = (cells[np.append(0, breaks)] + (0.5, 0)) * _CELL
    tops = (cells[np.append(breaks - 1, -1)] + (0.5, 1)) * _CELL
    paths = [[(x, low), (x, high)] for (x, low), (_, high) in zip(bottoms.tolist(), tops.tolist(), strict=True)]
    # A little wider than a cell, or viewers show hairlines between the strokes.
    return Stroke(paths, Pen(colour, 1.2 * _CELL), Layer.OLDER)


def _pen(gc: GraphicsContextBase) -> Pen | None:
    if not gc.get_linewidth() or not to_rgba(gc.get_rgb())[3]:
        return None
    lengths = gc.get_dashes()[1]
    dashes = () if lengths is None else tuple(float(length) * MM_PER_POINT for length in np.asarray(lengths))
    return Pen(_on_white(gc.get_rgb()), float(gc.get_linewidth()) * MM_PER_POINT, dashes)


def _fill_colour(gc: GraphicsContextBase, face: Any) -> str | None:
    if face is None:
        return None
    colour = to_rgba(tuple(face), gc.get_alpha() if gc.get_forced_alpha() else None)
    return _on_white(colour) if colour[3] else None


def _on_white(colour: Any) -> str:
    red, green, blue, alpha = to_rgba(colour)
    return to_hex((1 - alpha * (1 - red), 1 - alpha * (1 - green), 1 - alpha * (1 - blue)))
