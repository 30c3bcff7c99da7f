"""What a user says about a fit, beside its table."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.shell import option_words
from weigel_graphic.readers.assembly.kinds import kind_named
from weigel_graphic.readers.text.messages import located
from weigel_graphic.readers.text.numerals import Notation, looks_like_number, value_of


class FitOptions(NamedTuple):
    model: str | None = None
    degree: int | None = None
    # The titles of columns, or formulas of them.
    weight: str | None = None
    stdev: str | None = None
    # A dictionary or a list of pairs: the unknowns' starting values, and what is taken off each column.
    start: Any = None
    reduce: Any = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "FitOptions":
        return cls(*map(given.get, cls._fields))

    @property
    def asks_for_fit(self) -> bool:
        """A number for `stdev`, even as text, goes with equations, and a column's title with a fit."""
        is_title = isinstance(self.stdev, str) and not looks_like_number(self.stdev)
        return is_title or any(each is not None for each in self._replace(stdev=None))

    def values_of(self, option: str) -> dict[str, Fraction]:
        """`start` or `reduce`, by name."""
        try:
            given = dict(getattr(self, option) or {}).items()
        except (TypeError, ValueError):
            raise InputError(f"{option} must give numbers by name, such as {{'a': 2.5}}") from None
        with located(subject=option):
            return {str(name): Fraction(value_of(value, Notation(str(value)))) for name, value in given}

    def words(self) -> list[str]:
        """As options of a command."""
        typed = {
            option: [f"{name}={formula_text(value)}" for name, value in self.values_of(option).items()]
            for option in ("start", "reduce")
        }
        return option_words(self._asdict() | typed) if self.asks_for_fit else []


def require_observations(kind: str | None) -> None:
    if kind is not None and kind_named(kind) != "observations":
        raise InputError(f"a fit has observation equations, so the kind '{kind}' does not apply")
