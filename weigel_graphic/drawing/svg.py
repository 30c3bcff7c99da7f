"""SVG in millimetres, with real text and the fonts inside."""

from __future__ import annotations

import base64
import io
import logging
import re
from collections.abc import Iterable
from html import escape
from itertools import pairwise

from . import style
from .display import Dot, Fill, Item, Page, Path, Stroke, Text
from .faces import font_file
from .typeset import Piece, pieces

_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_TIMES = "STIXGeneral,'Times New Roman','Liberation Serif','Nimbus Roman',Times,FreeSerif,serif"
_SANS = "'DejaVu Sans',sans-serif"
# Inkscape and rsvg ignore embedded fonts. For each file: the installed fonts that stand in, and its weight and slant.
_STAND_INS = {
    "sans": (_SANS, ""),
    "bold": (_SANS, "font-weight:bold;"),
    "serif": ("'DejaVu Serif',serif", ""),
    "roman": (_TIMES, ""),
    "italic": (_TIMES, "font-style:italic;"),
    "roman-bold": (_TIMES, "font-weight:bold;"),
}


def svg_document(page: Page) -> str:
    width, height = page.paper.width, page.paper.height
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}mm" height="{height:g}mm"'
            f' viewBox="0 0 {width:g} {height:g}" stroke-linejoin="round" xml:space="preserve">',
            f"<title>{_text(page.title)}</title>",
            f"<style>{font_rules(item for item in page.items if isinstance(item, Text))}</style>",
            f'<rect width="{width:g}" height="{height:g}" fill="{style.WHITE}"/>',
            *(element(item, height) for item in page.stacked()),
            "</svg>\n",
        ]
    )


def element(item: Item, page_height: float, attributes: str = "") -> str:
    """SVG counts downwards from the top of the page."""
    if isinstance(item, Stroke):
        dashes = f' stroke-dasharray="{" ".join(map(_mm, item.pen.dashes))}"' if item.pen.dashes else ""
        look = f'fill="none" stroke="{item.pen.colour}" stroke-width="{_mm(item.pen.width)}"{dashes}'
        return f'<path d="{"".join(_path(path, page_height) for path in item.paths)}" {look}{attributes}/>'
    if isinstance(item, Fill):
        return f'<path d="{_path(item.outline, page_height)}Z" fill="{item.colour}"{attributes}/>'
    x, y = _mm(item.x), _mm(page_height - item.y)
    if isinstance(item, Dot):
        look = (
            f'fill="{style.WHITE}" stroke="{item.colour}" stroke-width="{style.HOLLOW_EDGE}"'
            if item.hollow
            else f'fill="{item.colour}"'
        )
        return f'<circle cx="{x}" cy="{y}" r="{_mm(item.radius)}" {look}{attributes}/>'
    parts = list(pieces(item))
    if not parts:
        return ""
    look = f'class="weigel-{parts[0].file}" font-size="{_mm(parts[0].size)}" fill="{item.colour}"'
    others = "".join(_span(part, before.y - part.y) for before, part in pairwise(parts))
    return f'<text x="{x}" y="{_mm(page_height - parts[0].y)}" {look}{attributes}>{_text(parts[0].text)}{others}</text>'


def _span(piece: Piece, drop: float) -> str:
    shift = f' dy="{_mm(drop)}"' if drop else ""
    return f'<tspan class="weigel-{piece.file}"{shift}>{_text(piece.text)}</tspan>'


def font_rules(texts: Iterable[Text]) -> str:
    """CSS that embeds just the characters used."""
    used: dict[str, set[str]] = {}
    for piece in (piece for text in texts for piece in pieces(text)):
        used.setdefault(piece.file, set()).update(piece.text)
    rules = []
    for file, characters in sorted(used.items()):
        stand_ins, look = _STAND_INS[file]
        source = f"url(data:font/woff;base64,{_subset(file, ''.join(sorted(characters)))})"
        rules.append(f"@font-face{{font-family:weigel-{file};{look}src:{source}}}")
        rules.append(
            f".weigel-{file}{{font-family:weigel-{file},{stand_ins};font-weight:normal;font-style:normal;{look}"
            "white-space:pre;text-rendering:geometricPrecision}"
        )
    return "".join(rules)


def _subset(file: str, characters: str) -> str:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    logging.getLogger("fontTools.subset").setLevel(logging.ERROR)
    stream = io.BytesIO()
    with TTFont(font_file(file), recalcTimestamp=False) as font:
        subsetter = subset.Subsetter(
            subset.Options(layout_features=[], hinting=False, drop_tables=["MATH", "GSUB", "GPOS", "kern"])
        )
        subsetter.populate(text=characters)
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(stream)
    return base64.b64encode(stream.getvalue()).decode()


def _text(text: str) -> str:
    return escape(_NOT_XML.sub("�", text), quote=False)


def _mm(length: float) -> str:
    return f"{length:.3f}".rstrip("0").rstrip(".")


def _path(path: Path, page_height: float) -> str:
    return "M" + "L".join(f"{_mm(x)} {_mm(page_height - y)}" for x, y in path)
