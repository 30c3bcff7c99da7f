"""The language of the sheets, and numbers as they are printed."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache

from .errors import InputError

LANGUAGES = ("en", "de")
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
NOTHING = "–"


def superscript(number: int) -> str:
    return str(number).translate(_SUPERSCRIPTS)


def with_ellipsis(items: Sequence[str], most: int) -> list[str]:
    """The first so many, and "…" if there are more."""
    return [*items[:most], "…"] if len(items) > most else list(items)


def abridged(names: Iterable[str]) -> str:
    """Each name once; of more than four, the first two and the last."""
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct if len(distinct) <= 4 else [*distinct[:2], "…", distinct[-1]])


@cache
def catalogue(language: str) -> dict[str, str]:
    """Each English sentence and its translation, from one file for each topic. Names in braces stay as they are."""
    if language == "en":
        return {}
    import tomllib
    from importlib import resources

    sentences: dict[str, str] = {}
    folder = resources.files(__package__).joinpath("translations", language)
    for topic in sorted(folder.iterdir(), key=lambda file: file.name):
        sentences |= tomllib.loads(topic.read_text("utf-8"))
    return sentences


class Notice(str):
    """English text that remembers its sentence and values, so that `Words.again` can put it in another language."""

    sentence: str
    values: dict[str, object]


def notice(sentence: str, /, **values: object) -> Notice:
    """A warning made before the language is known. `sentence` is a literal, and a value may be a notice itself."""
    text = Notice(sentence.format(**values))
    text.sentence, text.values = sentence, values
    return text


@dataclass(frozen=True)
class Words:
    """Called with an English sentence and the values for its braces. `plain` numbers can be pasted into programs."""

    language: str = "en"
    plain: bool = False

    def __post_init__(self) -> None:
        if self.language not in LANGUAGES:
            raise InputError(f"the language must be one of {', '.join(LANGUAGES)}, not {self.language!r}")

    def __call__(self, sentence: str, /, **values: object) -> str:
        return catalogue(self.language).get(sentence, sentence).format(**values)

    def again(self, text: object) -> str:
        """A notice in this language. Anything else stays as it is."""
        if not isinstance(text, Notice):
            return str(text)
        return self(text.sentence, **{name: self.again(value) for name, value in text.values.items()})

    def number(self, value: float | Fraction | None, digits: int = 6, *, pad: bool = False) -> str:
        """To so many significant digits. With `pad`, zeros at the end are kept."""
        if value is None or (isinstance(value, float) and not math.isfinite(value)):
            return NOTHING
        rounded = Context(prec=digits).divide(*map(Decimal, value.as_integer_ratio()))
        if not rounded:
            return "0"
        exponent = rounded.adjusted()
        shown = 0 if -5 < exponent < max(digits, 6) else exponent
        text = f"{rounded.scaleb(-shown, Context(prec=digits)):.{max(digits - 1 - exponent + shown, 0)}f}"
        if "." in text and not pad:
            text = text.rstrip("0").rstrip(".")
        if shown:
            text += f"e{shown}" if self.plain else f"·10{superscript(shown)}"
        return self.spelled(text)

    def fixed(self, value: float | None, decimals: int, *, signed: bool = False) -> str:
        if value is None or not math.isfinite(value):
            return NOTHING
        text = f"{value:{'+' if signed else ''}.{decimals}f}"
        return self.spelled(text if float(text) else text.lstrip("+-"))

    def spelled(self, text: str) -> str:
        """A written number with the minus sign and the decimal mark of the page."""
        if self.plain:
            return text
        return text.replace("-", "−").replace(".", "," if self.language == "de" else ".")
