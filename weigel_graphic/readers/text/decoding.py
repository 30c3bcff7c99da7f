"""Bytes to text, whichever way an editor or a spreadsheet saved them."""

import codecs
import re
from collections.abc import Iterable
from contextlib import suppress

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import abridged, notice

from .messages import escaped

# The UTF-32 marks come first because one of them begins with a UTF-16 mark.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_OTHER_FORMATS = {
    b"%PDF": "a PDF; copy the equations into a text file",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file; save it as plain .xlsx or .csv",
    b"{\\rtf": "rich text (RTF); save it as plain text",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
}
# Bytes that spell words in these code pages, and nonsense in the Western one.
_TELLTALES = {
    "windows-1251": re.compile(rb"[\xc0-\xff]{4}"),
    "windows-1250": re.compile(rb"[\x8d\x8f\x9d\x9f]|[\xa3\xa5\xaf\xb3\xb9\xbf\x8c\x9c][a-z\xe0-\xff]"),
}
_SAMPLE = 4096


def is_workbook(data: bytes) -> bool:
    """Or some other zip archive."""
    return data.startswith(b"PK\x03\x04")


def code_page_warnings(guessed: str | None, names: Iterable[str]) -> list[str]:
    """Digits and signs are alike in the code pages, so only names can be affected."""
    accented = [escaped(name) for name in names if not name.isascii()]
    if guessed is None or not accented:
        return []
    return [
        notice(
            "the file is not UTF-8 and was read as {code_page}; save it as UTF-8 if these are wrong: {names}",
            code_page=guessed,
            names=abridged(accented),
        )
    ]


def decode(data: bytes | str) -> tuple[str, str | None]:
    """The text, and the code page if one had to be guessed."""
    if isinstance(data, str):
        return data, None
    for signature, description in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InputError(f"this file is {description}")
    encoding = next((name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if encoding is not None:
        return _decode_as(data, encoding), None
    with suppress(UnicodeDecodeError):
        return data.decode(), None
    # A code page hardly ever spells valid UTF-8 by chance, so this is UTF-8 with some stray bytes.
    patched = data.decode(errors="replace")
    stray = patched.count("\ufffd")
    if len(patched) - len(patched.encode("ascii", errors="ignore")) >= 2 * stray:
        return patched, None
    code_page = next((name for name, telltale in _TELLTALES.items() if telltale.search(data)), "windows-1252")
    return data.decode(code_page, errors="replace"), code_page


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and signs leave every other byte zero."""
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) * 4 <= len(sample) or min(even, odd) * 8 > len(sample):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, errors="replace").count("\n") + 1
        name = encoding.removesuffix("-sig").upper()
        raise InputError(f"the file starts as {name} but is damaged here; save it again as UTF-8", line=line) from None
