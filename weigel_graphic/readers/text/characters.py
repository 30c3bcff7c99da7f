"""Text as word processors and PDF viewers hand it over, made plain."""

import re
import unicodedata

# A soft hyphen goes only inside a word: elsewhere it may be all that a PDF left of a minus sign.
_INVISIBLE = re.compile(
    r"[\u034f\u061c\u180e\u200b-\u200f\u202a-\u202e\u2060-\u2062\u2066-\u2069\ufe00-\ufe0f\ufeff]"
    r"|\xad(?<=[^\W\d]\xad)(?=[^\W\d])"
)
_THIN_THOUSANDS = re.compile(r"[\u2009\u202f](?<=[0-9].)(?=[0-9]{3}(?![0-9]))")
_SPACE = re.compile(r"[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")
_LINE_ENDS = ("\r\r\n", "\r\n", *"\r\v\x85\u2028\u2029")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_CODE_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
# Short runs, because composing takes time with the square of the accents on one letter.
_ACCENTED = re.compile(r".?[^\0-\x7f]{1,200}")
_STYLED = re.compile(r"[\uff01-\uff5e\u210e\ufb00-\ufb06\U0001d400-\U0001d7ff]+")
_SUPERSCRIPT = re.compile(r"[⁰¹²³⁴-⁹⁺⁻]+")
_SIGNS = {"-": "−‐‑‒–—―﹣˗➖", "·": "⋅∙•‧", "*": "×∗⨯", "/": "⁄∕÷", "'": "’ʼ", "Δ": "∆"}
_PLAIN_SIGN = {variant: sign for sign, variants in _SIGNS.items() for variant in variants}
_SIGN = re.compile(f"[{''.join(_PLAIN_SIGN)}]")


def plain_text(text: str) -> str:
    """With one kind of line end and of space, and nothing invisible. Lines keep their numbers."""
    text = text.rstrip("\x1a\0")
    for line_end in _LINE_ENDS:
        text = text.replace(line_end, "\n")
    text = text.replace("\f", " ")
    text = _COLOUR_CODE.sub("", _CODE_FENCE.sub("", text) if "```" in text else text)
    if text.isascii():
        return text
    text = _THIN_THOUSANDS.sub("", _INVISIBLE.sub("", text))
    text = _SPACE.sub(" ", text)
    if unicodedata.is_normalized("NFC", text):
        return text
    return _ACCENTED.sub(lambda run: unicodedata.normalize("NFC", run[0]), text)


def plain_signs(text: str) -> str:
    return _SIGN.sub(lambda sign: _PLAIN_SIGN[sign[0]], text)


def plain_formula(text: str) -> str:
    """With one spelling of each sign, and x² as x^2. Subscripts stay, as they belong to names."""
    if text.isascii():
        return text
    text = _STYLED.sub(lambda run: unicodedata.normalize("NFKC", run[0]), text)
    return plain_signs(_SUPERSCRIPT.sub(lambda run: "^" + unicodedata.normalize("NFKC", run[0]), text))
