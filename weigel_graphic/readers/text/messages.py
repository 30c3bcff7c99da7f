"""Pieces of error messages, and the line that an error belongs to."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from weigel_graphic.base.errors import InputError, UndefinedCurveError
from weigel_graphic.base.words import notice


def printable(text: str) -> str:
    """One line that is safe to send to a terminal."""
    if text.isprintable():
        return text.strip()
    return "".join(character for character in " ".join(text.split()) if character.isprintable()).strip()


def escaped(text: str) -> str:
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)


def quoted(text: str, most: int = 60) -> str:
    return f"'{escaped(text[:most])}{'…' if len(text) > most else ''}'"


def figure(number: Fraction) -> str:
    return f"{float(number):.15g}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def near_match(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_lower_case = {choice.lower(): choice for choice in choices}
    matches = difflib.get_close_matches(word[:100].lower(), by_lower_case, n=1, cutoff=cutoff)
    return by_lower_case[matches[0]] if matches else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """' (did you mean …?)', or nothing."""
    match = near_match(word, choices)
    return "" if match is None else f" (did you mean {quoted(match)}?)"


def in_line(line: int | None, warning: str) -> str:
    return warning if line is None else notice("line {line}: {warning}", line=line, warning=warning)


def placed(error: InputError, source: str | None = None, line: int | None = None, subject: str = "") -> InputError:
    """The same error, with the parts of its place that it does not know yet."""
    cause = f"{subject}: {error.cause}" if subject else error.cause
    return type(error)(cause, error.source or source, error.line or line)


@contextmanager
def located(source: str | None = None, line: int | None = None, subject: str = "") -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise placed(error, source, line, subject) from None
    except UndefinedCurveError as error:
        raise UndefinedCurveError(placed(error.fault, source, line, subject)) from None
