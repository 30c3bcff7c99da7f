"""Measuring and breaking text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from weigel_graphic.geometry.paper import Box

from .display import MM_PER_POINT, Font, Text
from .faces import STIX_ENLARGEMENT, SUBSCRIPTS, advance, by_file, enlargement

# Above and below the base line, in units of the font's size; brackets and subscripts included.
ASCENT, DESCENT = 0.80, 0.24
LEADING = 1.36
# The size that prints as 7 points.
SMALLEST_SIZE = 7.01 * MM_PER_POINT / STIX_ENLARGEMENT
# DejaVu has its subscripts on the base line. They are lowered by this share of the size.
_DROP = 0.14
# A line is not broken beside an equals sign, a dot or a slash, or before a unit or the letter of a point.
_BREAK = re.compile(r"(?<![=·/]) (?![=·/]|mm\b|units?\b|[AOS]\b(?! [a-z]+ [a-z]))")


class Piece(NamedTuple):
    """As much of a line as one font file sets. `size` is the size in that file, in millimetres."""

    x: float
    y: float
    text: str
    file: str
    size: float


def pieces(text: Text) -> Iterator[Piece]:
    size = text.font.size * enlargement(text.font.face)
    for start, drop, stretch, file in _stretches(text.text, text.font.face)[0]:
        yield Piece(text.x + start * size, text.y - drop * size, stretch, file, size)


@lru_cache(maxsize=50_000)
def _stretches(text: str, face: str) -> tuple[list[tuple[float, float, str, str]], float]:
    """Each with its start, its drop and its file; and their whole length. All in the size at which they are set."""
    stretches, length = [], 0.0
    for file, stretch in by_file(text, face):
        stretches.append((length, _DROP if file == "serif" and stretch[0] in SUBSCRIPTS else 0.0, stretch, file))
        length += sum([advance(character, file) for character in stretch])
    return stretches, length


def smaller(font: Font, factor: float) -> Font:
    """By the factor, as far as it stays legible."""
    return font._replace(size=max(font.size * factor, min(font.size, SMALLEST_SIZE)))


def width(text: str, font: Font) -> float:
    return font.size * enlargement(font.face) * _stretches(text, font.face)[1]


def set_text(x: float, y: float, text: str, font: Font, colour: str, align: float = 0.0) -> Text:
    """`align` is 0 for text that starts at x, 0.5 for text centred on it, and 1 for text that ends there."""
    return Text(x - align * width(text, font) if align else x, y, text, font, colour)


def box_of(text: Text) -> Box:
    size = text.font.size
    return Box(text.x, text.y - DESCENT * size, text.x + width(text.text, text.font), text.y + ASCENT * size)


def shortened(text: str, font: Font, room: float) -> str:
    if width(text, font) <= room + 1e-6:
        return text
    return text[: _fitting(text, font, room - width("…", font))] + "…"


def wrapped(text: str, font: Font, room: float) -> list[str]:
    return list(_wrapped(text, font, room))


@lru_cache(maxsize=2_000)
def _wrapped(text: str, font: Font, room: float) -> list[str]:
    """The same notes are set many times over, in the search for a layout and from sheet to sheet."""
    lines, used, space = [""], 0.0, width(" ", font)
    for word in _BREAK.split(text):
        length = width(word, font)
        used += space + length if lines[-1] else length
        if used <= room:
            lines[-1] = f"{lines[-1]} {word}" if lines[-1] else word
            continue
        while width(word, font) > room:
            count = max(1, _fitting(word, font, room))
            lines.append(word[:count])
            word = word[count:]
        lines.append(word)
        used = width(word, font)
    return [line for line in lines if line]


def _fitting(text: str, font: Font, room: float) -> int:
    advances = (advance(each, file) for file, stretch in by_file(text, font.face) for each in stretch)
    return sum(length * font.size * enlargement(font.face) <= room for length in accumulate(advances))
