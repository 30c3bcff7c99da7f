"""The names of the unknowns, in their various spellings."""

import re
import unicodedata
from collections.abc import Iterable

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.characters import plain_formula, plain_text
from weigel_graphic.readers.text.messages import printable, quoted
from weigel_graphic.readers.text.numerals import NOT_FINITE


def identity(name: str) -> str:
    """The same for spellings of one name, such as x₁ and x1."""
    return unicodedata.normalize("NFKC", plain_formula(name[: limits.NAME_LENGTH + 1])).replace("′", "'")


def natural_key(name: str) -> tuple[list[str], str]:
    """Sorts v2 before v10."""
    parts = re.split(r"([0-9]+)", identity(name).lower())
    return [part.zfill(limits.NAME_LENGTH) if part.isdigit() else part for part in parts], name


class Names:
    """Numbers the unknowns as they first appear, and keeps the first spelling of each."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.spellings: list[str] = []
        self._by_spelling: dict[str, int] = {}
        self._by_identity: dict[str, int] = {}
        for name in names:
            self.add_new(name)

    def __len__(self) -> int:
        return len(self.spellings)

    def find(self, name: str) -> int | None:
        return self._by_identity.get(identity(name))

    def column(self, name: str) -> int:
        """Adds the name if it is new."""
        if name not in self._by_spelling:
            column = self.find(name)
            self._by_spelling[name] = self._append(name) if column is None else column
        return self._by_spelling[name]

    def add_new(self, given: str) -> None:
        name = printable(plain_text(given))
        if not name:
            raise InputError("an unknown has an empty name")
        if self.find(name) is not None:
            raise InputError(f"the name {quoted(name)} is repeated; give each unknown a name of its own")
        self._append(name)

    def _append(self, name: str) -> int:
        if name.lower() in NOT_FINITE:
            raise InputError(f"{quoted(name)} is not a finite number, and cannot be a name")
        limits.check_count(len(name), limits.NAME_LENGTH, "characters in a name")
        limits.check_count(len(self) + 1, limits.UNKNOWNS, "unknowns")
        self._by_identity[identity(name)] = len(self)
        self.spellings.append(name)
        return len(self) - 1
