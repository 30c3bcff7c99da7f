"""TOML with exact numbers, and errors that name the line."""

import re
import tomllib
from collections.abc import Collection, Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any

from weigel_graphic.base.errors import InputError

from . import limits
from .characters import plain_signs
from .messages import escaped, quoted, suggestion

_STRAIGHT_QUOTES = str.maketrans("“”„‘’", '"""\'\'')
_KEY_PART = r"""(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')"""
# The parser's time and memory grow with the square of the parts in a dotted key.
_DEEP_KEY = re.compile(rf"\.(?:[ \t]*+{_KEY_PART}[ \t]*+\.){{{limits.NESTING}}}")
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")


def parse_toml(text: str) -> dict[str, Any]:
    if _DEEP_KEY.search(text):
        raise InputError(f"a key has more than {limits.NESTING} parts, which is the limit")
    try:
        return _loads(text)
    except tomllib.TOMLDecodeError as error:
        with suppress(tomllib.TOMLDecodeError):
            return _loads(plain_signs(text.translate(_STRAIGHT_QUOTES)))
        raise _explained(str(error), text) from None


def _loads(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError:
        raise
    except RecursionError:
        raise limits.LimitError("lists or tables are nested past the limit; write them flat") from None
    except (ValueError, ArithmeticError):
        raise limits.LimitError(
            f"a number is past the limit of {limits.DIGITS} digits or 1e±{limits.EXPONENT}"
        ) from None


def _explained(message: str, text: str) -> InputError:
    lines = text.rstrip().split("\n")
    place = _PLACE.search(message)
    line = min(int(place[1]), len(lines)) if place and place[1] else len(lines)
    content = lines[line - 1].strip()
    if re.search(r"= *[+-]?[0-9]+,[0-9]", content):
        advice = "write numbers with a decimal point, or in quotes"
    elif "overwrite" in message or "twice" in message:
        advice = "the name is repeated; give each key once"
    else:
        advice = "put text, fractions and names with accents in quotes, and commas between the items of a list"
    cause = escaped(_PLACE.sub("", message)[:100])
    return InputError(f"not valid TOML at {quoted(content)} ({cause}); {advice}", line=line)


def line_of(text: str, key: str) -> int | None:
    """The first line that sets the key or opens a table of that name."""
    name = rf"""["']?{re.escape(key)}["']?[ \t]*"""
    pattern = re.compile(rf"(?:^|[{{,.])[ \t]*+{name}[=.]|^[ \t]*+\[\[?(?:[^\]]*\.)?[ \t]*+{name}[\].]")
    lines = enumerate(text.split("\n"), 1)
    return next((number for number, line in lines if key in line and pattern.search(line.partition("#")[0])), None)


def reject_unknown_keys(table: Mapping[str, Any], allowed: Collection[str], text: str, source: str) -> None:
    for key in table:
        if key not in allowed:
            cause = f"the key {quoted(key)} is not known{suggestion(key, allowed)}; the keys are {', '.join(allowed)}"
            raise InputError(cause, source, line_of(text, key))
