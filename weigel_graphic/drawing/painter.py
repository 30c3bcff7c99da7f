"""PNG and matplotlib figures, by replaying the display list into matplotlib's renderer."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import IO, Any

import numpy as np
from matplotlib import rc_context, rcParamsDefault
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path as Outline
from matplotlib.transforms import Affine2D

from . import style
from .display import MM_PER_INCH, MM_PER_POINT, Dot, Fill, Item, Page, Path, Pen, Stroke, Text, alike
from .faces import drawable, font_file
from .typeset import pieces

PNG_DPI = 150
# A user's own matplotlibrc must not change a sheet.
_SETTINGS: Any = {
    **{
        key: rcParamsDefault[key]
        for key in rcParamsDefault
        if key.split(".")[0] in ("path", "savefig", "text", "figure")
    },
    "path.simplify": False,
    "path.snap": False,
    "text.hinting": "no_hinting",
}


def write_png(page: Page, stream: IO[bytes], dpi: float = PNG_DPI) -> None:
    """The file carries its resolution, so it prints true to scale."""
    with rc_context(_SETTINGS):
        figure_of(page).savefig(stream, format="png", dpi=dpi, metadata={"Software": "weigel-graphic"})


def figure_of(page: Page) -> Figure:
    """As large as the paper. Its one axes counts in millimetres, for whoever wants to add to the drawing."""
    size = page.paper.width / MM_PER_INCH, page.paper.height / MM_PER_INCH
    figure = Figure(figsize=size, facecolor=style.WHITE, edgecolor=style.WHITE)
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, page.paper.width), ylim=(0, page.paper.height), aspect="equal")
    axes.set_axis_off()
    axes.add_artist(_Replay(page.items))
    return figure


@cache
def _properties(file: str, size: float) -> FontProperties:
    return FontProperties(fname=font_file(file), size=size / MM_PER_POINT)


def _outline(paths: Sequence[Path]) -> Outline:
    codes = np.full(sum(map(len, paths)), Outline.LINETO, dtype=Outline.code_type)
    codes[np.cumsum([0, *map(len, paths[:-1])])] = Outline.MOVETO
    return Outline([point for path in paths for point in path], codes)


class _Replay(Artist):
    def __init__(self, items: Sequence[Item]) -> None:
        super().__init__()
        self._items = items

    def draw(self, renderer: RendererBase) -> None:
        transform = Affine2D(self.get_transform().get_affine().get_matrix())
        scale = float(transform.get_matrix()[0, 0])
        for items in alike(self._items):
            _draw_alike(renderer, items, transform, scale)


def _draw_alike(renderer: RendererBase, items: list[Any], transform: Affine2D, scale: float) -> None:
    # Pens and type follow a figure that has been resized.
    zoom = scale / float(np.asarray(renderer.points_to_pixels(1 / MM_PER_POINT)))
    first, context = items[0], renderer.new_gc()
    pen = first.pen if isinstance(first, Stroke) else Pen(first.colour, 0.0)
    hollow = isinstance(first, Dot) and first.hollow
    context.set_foreground(pen.colour)
    context.set_snap(False)
    context.set_linewidth(zoom * (style.HOLLOW_EDGE if hollow else pen.width) / MM_PER_POINT)
    context.set_capstyle("butt")
    context.set_joinstyle("round")
    if pen.dashes:
        context.set_dashes(0, [zoom * length / MM_PER_POINT for length in pen.dashes])
    face = to_rgba(style.WHITE if hollow else pen.colour)
    if isinstance(first, Stroke):
        renderer.draw_path(context, _outline([path for item in items for path in item.paths]), transform)
    elif isinstance(first, Fill):
        for item in items:
            renderer.draw_path(context, _outline([item.outline]), transform, face)
    elif isinstance(first, Dot):
        for radius in dict.fromkeys(item.radius for item in items):
            centres = Outline([(item.x, item.y) for item in items if item.radius == radius])
            circle = Affine2D().scale(radius * scale)
            renderer.draw_markers(context, Outline.unit_circle(), circle, centres, transform, face)
    else:
        height = renderer.get_canvas_width_height()[1]
        for text in items:
            assert isinstance(text, Text)
            for piece in pieces(text):
                x, y = transform.transform((piece.x, piece.y))
                font = _properties(piece.file, round(zoom * piece.size, 4))
                words = drawable(piece.text, piece.file)
                renderer.draw_text(context, x, height - y if renderer.flipy() else y, words, font, 0)
    context.restore()
