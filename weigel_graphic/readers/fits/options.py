"""What a user says about a fit, beside its table."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.shell import option_words
from weigel_graphic.readers.assembly.kinds import kind_named
from weigel_graphic.readers.text.numerals import looks_like_number


class FitOptions(NamedTuple):
    model: str | None = None
    degree: int | None = None
    # The titles of columns.
    weight: str | None = None
    stdev: str | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "FitOptions":
        return cls(*map(given.get, cls._fields))

    @property
    def asks_for_fit(self) -> bool:
        """A number for `stdev`, even as text, goes with equations, and a column's title with a fit."""
        is_title = isinstance(self.stdev, str) and not looks_like_number(self.stdev)
        return is_title or any(each is not None for each in (self.model, self.degree, self.weight))

    def words(self) -> list[str]:
        """As options of a command."""
        return option_words(self._asdict()) if self.asks_for_fit else []


def require_observations(kind: str | None) -> None:
    if kind is not None and kind_named(kind) != "observations":
        raise InputError(f"a fit has observation equations, so the kind '{kind}' does not apply")
