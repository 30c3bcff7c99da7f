"""The values of a TOML network, each with its place in the file, so that an error can name the line."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.text.messages import located
from weigel_graphic.readers.text.toml_document import reject_unknown_keys

from .gkf_tree import LARGEST, NUMBER

Path = tuple[str | int, ...]

_PART = r"""[\w-]+|"[^"]*"|'[^']*'"""
_DOTTED = rf"(?:{_PART})(?:\s*\.\s*(?:{_PART}))*"
_HEADER = re.compile(rf"\s*(\[\[?)\s*({_DOTTED})\s*\]\]?\s*(#.*)?")
_ASSIGNMENT = re.compile(rf"\s*({_DOTTED})\s*=")


def _parts(dotted: str) -> Path:
    return tuple(part.strip("\"'") for part in re.findall(_PART, dotted))


def _key_lines(text: str) -> dict[Path, int]:
    """The same key stands in every station, so a line is found by its whole path."""
    lines: dict[Path, int] = {}
    counts: Counter[str | int] = Counter()
    table: Path = ()
    for number, line in enumerate(text.split("\n"), 1):
        if header := _HEADER.fullmatch(line.rstrip()):
            first, *rest = _parts(header[2])
            if header[1] == "[[" and not rest:
                counts[first] += 1
            path = table = (first, counts[first] - 1, *rest) if counts[first] else (first, *rest)
        elif assignment := _ASSIGNMENT.match(line):
            path = table + _parts(assignment[1])
        else:
            continue
        for length in range(len(path)):
            lines.setdefault(path[: length + 1], number)
    return lines


@dataclass(frozen=True)
class Value:
    content: Any
    path: Path
    source: str
    lines: dict[Path, int]

    @classmethod
    def document(cls, document: dict[str, Any], text: str, source: str) -> "Value":
        return cls(document, (), source, _key_lines(text))

    @property
    def line(self) -> int | None:
        starts = (self.path[:length] for length in range(len(self.path), 0, -1))
        return next((self.lines[start] for start in starts if start in self.lines), None)

    @property
    def key(self) -> str:
        return ".".join(part for part in self.path if isinstance(part, str)).removesuffix(".value")

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.source, self.line)

    def __bool__(self) -> bool:
        """Whether the file has this value at all."""
        return self.content is not None

    def __getitem__(self, key: str) -> "Value":
        return replace(self, content=self._table().get(key), path=(*self.path, key))

    def _table(self) -> dict[str, Any]:
        if self and not isinstance(self.content, dict):
            raise self.error(f"{self.key} must be a table of names and values")
        return self.content or {}

    def only(self, *allowed: str) -> "Value":
        for key in self._table():
            if key not in allowed:
                with located(line=self[key].line):
                    reject_unknown_keys({key: None}, allowed, "", self.source)
        return self

    def items(self) -> list[tuple[str, "Value"]]:
        return [(key.strip(), self[key]) for key in self._table()]

    def each(self) -> list["Value"]:
        """The members of a list; anything else is a list of one."""
        if not isinstance(self.content, list):
            return [self] if self else []
        if not self.content:
            raise self.error(f"{self.key} has no value")
        return [replace(self, content=member, path=(*self.path, place)) for place, member in enumerate(self.content)]

    def number(self) -> float:
        number = self.content
        # Angles stand in quotes, so other numbers come to be quoted too.
        if isinstance(number, str) and NUMBER.fullmatch(number.strip()):
            number = float(number)
        if isinstance(number, bool) or not isinstance(number, int | float | Decimal):
            raise self.error(f"{self.key} must be a number, with a decimal point and without a unit")
        if number != number or not -LARGEST <= number <= LARGEST:
            raise self.error(f"{self.key} must be a finite number of ordinary size")
        return float(number)

    def positive(self) -> float:
        if self.number() < 1 / LARGEST:
            raise self.error(f"{self.key} must be positive")
        return self.number()

    def flag(self) -> bool:
        if self and not isinstance(self.content, bool):
            raise self.error(f"{self.key} must be true or false, without quotes")
        return bool(self.content)

    def word(self) -> str:
        if isinstance(self.content, bool) or not isinstance(self.content, str | int):
            raise self.error(f"{self.key} must be text in quotes" if self else f"{self.key} is missing")
        return str(self.content).strip()

    def choice(self, choices: Sequence[str]) -> str:
        """One of the choices, in any case. The first is the default."""
        word = self.word().lower() if self else choices[0]
        if word not in choices:
            raise self.error(f'{self.key} = "{self.word()}" must be one of: {", ".join(choices)}')
        return word
