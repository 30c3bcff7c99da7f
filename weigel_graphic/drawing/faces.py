"""Which font file sets which character. All the files come with matplotlib.

A `Font` names a face. "sans", "bold" and "serif" are DejaVu, for screens. Paper has STIX: "math" for a symbol, with
italic letters and upright digits, brackets and words; "book" for prose, in which symbols are recognised and set as
"math" sets them; and "book-bold".
"""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.ft2font import FT2Font

# STIX has small letters for its size. Set this much larger, it fills a line as DejaVu does.
STIX_ENLARGEMENT = 1.14
MISSING = "�"
_FILES = {
    "sans": "DejaVuSans.ttf",
    "bold": "DejaVuSans-Bold.ttf",
    "serif": "DejaVuSerif.ttf",
    "roman": "STIXGeneral.ttf",
    "italic": "STIXGeneralItalic.ttf",
    "roman-bold": "STIXGeneralBol.ttf",
}
_UPRIGHT = {"math": "roman", "book": "roman", "book-bold": "roman-bold"}
# STIX has only some of these.
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
_INDICES = SUBSCRIPTS + "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
# Most texts of a long report are such, and need no closer look.
_NUMBER = re.compile(r"[0-9.,+− ]+")
# Two letters alone may be a symbol, such as OA or δx. So may three in brackets or after a p, such as pab.
_WORD = re.compile(r"(?<![\[\w])(?!p[a-l]{2}\b)[^\W\d_]{3}|(?<= )[a-z]{2} ")
_SYMBOL = re.compile(
    rf"""
    \[[a-zα-ω]{{2,3}}[.\]]                             # [ab], [bb.1], [pvv]
    | (?<!\w)δ?[a-z](?=_\w|\d)                        # x_83, v1
    | (?<![^\W\d])(?<![-'’])(?:
        δ?(?:[A-Za-zα-ω][{_INDICES}′″‴*]+)+[A-Z]?      # A₁O₁, x*, B′
        | δ?[α-ω] | δ[A-Za-z] | [A-Z]{{2}}[{_INDICES}]*  # ω, δx, OA
        | (?:[B-Zb-ln-z] | A(?![ ][a-z]{{2}}))         # one letter, but not an article or the metre
        | (?<=[a-z][ ])A | (?<!\d[ ])[am](?=[ \u00a0][=+−]|[,»·]) | (?<=[−·\u00a0])a | ^a$
    )(?![^\W{_INDICES}])
    """,
    re.VERBOSE,
)


def font_file(name: str) -> Path:
    import matplotlib

    return Path(matplotlib.get_data_path(), "fonts", "ttf", _FILES[name])


def enlargement(face: str) -> float:
    return STIX_ENLARGEMENT if face in _UPRIGHT else 1.0


@cache
def _loaded(name: str) -> FT2Font:
    from matplotlib.ft2font import FT2Font

    loaded = FT2Font(str(font_file(name)))
    loaded.set_size(1000, 72)
    return loaded


@cache
def has_glyph(character: str, name: str = "sans") -> bool:
    """The sans file has the most characters, and stands in for the others.

    Letters are set singly and from left to right, so those of Arabic or Hebrew count as missing.
    """
    return unicodedata.bidirectional(character) not in ("R", "AL") and _loaded(name).get_char_index(ord(character)) != 0


@cache
def advance(character: str, name: str) -> float:
    """In units of the size at which it is set."""
    glyph = _loaded(name).load_char(ord(character if has_glyph(character, name) else MISSING))
    return float(glyph.linearHoriAdvance) / 65536 / 1000


@lru_cache(maxsize=20_000)
def drawable(text: str, name: str) -> str:
    """The text with a visible sign in place of each character that the file lacks."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(each if has_glyph(each, name) else MISSING for each in text)


@lru_cache(maxsize=20_000)
def by_file(text: str, face: str) -> tuple[tuple[str, str], ...]:
    """The text in stretches, each after the name of the file that sets it. Subscripts stand apart."""
    if face in _UPRIGHT and _NUMBER.fullmatch(text):
        return ((_UPRIGHT[face], text),)
    if face == "math" and _WORD.search(text):
        face = "book"
    in_symbols = {at for found in _SYMBOL.finditer(text) for at in range(*found.span())} if face == "book" else ()
    names = [_file_for(each, face, face == "math" or at in in_symbols) for at, each in enumerate(text)]
    stretches = groupby(zip(names, text, strict=True), key=lambda pair: (pair[0], pair[1] in SUBSCRIPTS))
    return tuple((name, "".join(each for _, each in pairs)) for (name, _), pairs in stretches)


@cache
def _file_for(character: str, face: str, in_symbol: bool) -> str:
    name = _UPRIGHT.get(face, face)
    if face in _UPRIGHT and character in _INDICES:
        name = "serif"
    elif in_symbol and character.isalpha():
        name = "italic"
    return name if has_glyph(character, name) else "sans"
