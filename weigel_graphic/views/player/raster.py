"""Display items to pixels with pillow, which is many times quicker than matplotlib for small pictures."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import cycle, pairwise

from PIL import Image, ImageDraw, ImageFont

from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Fill, Item, Path, Point, Stroke, Text
from weigel_graphic.drawing.faces import drawable, font_file
from weigel_graphic.drawing.transform import moved
from weigel_graphic.drawing.typeset import pieces
from weigel_graphic.geometry.paper import Box

# Pillow smooths no edges, so it draws this much larger and the picture is then reduced.
_FINE = 3


def picture(items: Iterable[Item], view: Box, size: tuple[int, int]) -> Image.Image:
    """The view, as large as fits and centred. Colours may be translucent; items are drawn in the order given."""
    width, height = size[0] * _FINE, size[1] * _FINE
    factor = min(width / view.width, height / view.height)
    offset = (width - factor * (view.left + view.right)) / 2, (height - factor * (view.bottom + view.top)) / 2
    image = Image.new("RGB", (width, height), style.WHITE)
    pencil = ImageDraw.Draw(image, "RGBA")

    def flipped(path: Path) -> list[Point]:
        return [(x, height - y) for x, y in path]

    for item in (moved(each, factor, offset) for each in items):
        if isinstance(item, Stroke):
            for path in item.paths:
                for piece in _dashed(path, item.pen.dashes) if item.pen.dashes else [path]:
                    pencil.line(flipped(piece), item.pen.colour, max(1, round(item.pen.width)))
        elif isinstance(item, Fill):
            pencil.polygon(flipped(item.outline), item.colour)
        elif isinstance(item, Dot):
            x, y, radius = item.x, height - item.y, item.radius
            pencil.ellipse((x - radius, y - radius, x + radius, y + radius), item.colour)
        else:
            _write(pencil, item, height)
    return image.reduce(_FINE)


def _write(pencil: ImageDraw.ImageDraw, text: Text, height: int) -> None:
    # On whole pixels of the finished picture, so that a word looks the same in every frame.
    left, base = round(text.x / _FINE) * _FINE, round((height - text.y) / _FINE) * _FINE
    coats = [(text.colour, 0)]
    if text.step is not None:
        # A label may come to lie on a tool, so it gets a white rim. That goes first, or it would cut into letters.
        coats.insert(0, (style.WHITE, _FINE))
    for colour, rim in coats:
        for piece in pieces(text):
            font, words = _font(piece.file, max(1.0, round(piece.size * 2) / 2)), drawable(piece.text, piece.file)
            place = left + round(piece.x - text.x), base + round(text.y - piece.y)
            pencil.text(place, words, colour, font, anchor="ls", stroke_width=rim)


@cache
def _font(file: str, size: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(str(font_file(file)), size, layout_engine=ImageFont.Layout.BASIC)


def _dashed(path: Path, dashes: Sequence[float]) -> Iterator[Path]:
    for (x, y), (to_x, to_y) in pairwise(path):
        length, done = math.hypot(to_x - x, to_y - y), 0.0
        for count, dash in enumerate(cycle(dashes)):
            if done >= length:
                break
            if count % 2 == 0:
                shares = done / length, min(done + dash, length) / length
                yield [(x + (to_x - x) * share, y + (to_y - y) * share) for share in shares]
            done += dash
