"""A digest of display lists that changes with the drawing, but not with library versions or processors."""

from __future__ import annotations

import hashlib
import math
import re
from collections.abc import Iterable

from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Fill, Item, Layer, Page, Path, Stroke

_STEP = 0.05
# Round coordinates are common, so the steps must not begin on them.
_OFFSET = 1 / math.pi
# A difference that is nothing on one processor is 2·10⁻¹⁶ on another.
_NOISE = re.compile(r"−?[\d.]+·10⁻[¹²³][⁰¹²³⁴⁵⁶⁷⁸⁹]")


def fingerprint(pages: Iterable[Page], texts: Iterable[str] = ()) -> str:
    digest = hashlib.sha256(_NOISE.sub("0", "\n".join(texts)).encode())
    for page in pages:
        # The order of the items carries no meaning within a layer, and can hang on a tie.
        marks = sorted(repr(mark) for item in page.items if (mark := _mark(item)))
        digest.update(repr((page.paper, marks)).encode())
    return digest.hexdigest()[:16]


def _mark(item: Item) -> tuple[object, ...] | None:
    """Where a label stands can hang on the last bit of a tie, so only what it says counts."""
    if isinstance(item, Stroke):
        if item.pen == style.LEADER:
            return None
        return item.pen.colour, _steps(item.pen.width * 10, *item.pen.dashes), [_path(path) for path in item.paths]
    if isinstance(item, Fill):
        return None if item.layer == Layer.CLEARING else (item.colour, _path(item.outline))
    if isinstance(item, Dot):
        return item.colour, item.hollow, _steps(item.x, item.y, item.radius)
    return _NOISE.sub("0", item.text), item.colour, item.font.face, _steps(item.font.size)


def _path(path: Path) -> list[list[int]]:
    return [_steps(*point) for point in path]


def _steps(*lengths: float) -> list[int]:
    return [math.floor(length / _STEP + _OFFSET) for length in lengths]
