"""Measuring and breaking text in the DejaVu faces that come with matplotlib."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from weigel_graphic.geometry.paper import Box

from .display import Font, Text

if TYPE_CHECKING:
    from matplotlib.ft2font import FT2Font

# Above and below the base line, in units of the font's size; brackets and subscripts included.
ASCENT, DESCENT = 0.80, 0.24
LEADING = 1.36
_FILES = {"sans": "DejaVuSans.ttf", "bold": "DejaVuSans-Bold.ttf", "serif": "DejaVuSerif.ttf"}
_MISSING = "�"


def font_file(face: str) -> Path:
    import matplotlib

    return Path(matplotlib.get_data_path(), "fonts", "ttf", _FILES[face])


@cache
def _face(face: str) -> FT2Font:
    from matplotlib.ft2font import FT2Font

    loaded = FT2Font(str(font_file(face)))
    loaded.set_size(1000, 72)
    return loaded


def has_glyph(character: str, face: str = "sans") -> bool:
    return _face(face).get_char_index(ord(character)) != 0


@cache
def _advance(character: str, face: str) -> float:
    glyph = _face(face).load_char(ord(character if has_glyph(character, face) else _MISSING))
    return float(glyph.linearHoriAdvance) / 65536 / 1000


def width(text: str, font: Font) -> float:
    return font.size * sum(_advance(character, font.face) for character in text)


def drawable(text: str, face: str) -> str:
    """The text with a visible sign in place of each character that the face lacks."""
    return text if text.isascii() else "".join(each if has_glyph(each, face) else _MISSING for each in text)


def suited(text: str, font: Font) -> Font:
    """The sans face has the most characters."""
    return font if all(has_glyph(character, font.face) for character in text) else Font(font.size)


def set_text(x: float, y: float, text: str, font: Font, colour: str, align: float = 0.0) -> Text:
    """`align` is 0 for text that starts at x, 0.5 for text centred on it, and 1 for text that ends there."""
    font = suited(text, font)
    return Text(x - align * width(text, font), y, text, font, colour)


def box_of(text: Text) -> Box:
    size = text.font.size
    return Box(text.x, text.y - DESCENT * size, text.x + width(text.text, text.font), text.y + ASCENT * size)


def shortened(text: str, font: Font, room: float) -> str:
    font = suited(text, font)
    return text if width(text, font) <= room + 1e-6 else text[: _fitting(text, font, room - width("…", font))] + "…"


def wrapped(text: str, font: Font, room: float) -> list[str]:
    lines = [""]
    for word in text.split(" "):
        longer = f"{lines[-1]} {word}" if lines[-1] else word
        if width(longer, font) <= room:
            lines[-1] = longer
            continue
        while width(word, font) > room:
            count = max(1, _fitting(word, font, room))
            lines.append(word[:count])
            word = word[count:]
        lines.append(word)
    return [line for line in lines if line]


def _fitting(text: str, font: Font, room: float) -> int:
    for count, character in enumerate(text):
        room -= width(character, font)
        if room < 0:
            return count
    return len(text)
