"""What a list of observations cannot say itself."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from weigel_graphic.base.errors import InputError


class ListOptions(NamedTuple):
    """The names are those of the command line."""

    # Each is NAME=Z, NAME=X,Y[,Z], the name of a point in `points`, or "free".
    fix: Sequence[str] = ()
    # A path or a DataFrame.
    points: Any = None
    angle_unit: str | None = None
    axes: str | None = None
    # Each is KIND=VALUE, a standard deviation.
    precision: Sequence[str] = ()

    def words(self) -> list[str]:
        """As they are typed."""
        words = []
        for name, given in self._asdict().items():
            for value in given if isinstance(given, list | tuple) else [given] * (given is not None):
                words += ["--" + name.replace("_", "-"), str(value)]
        return words

    def refuse(self) -> None:
        """For any input that is no list."""
        if words := self.words():
            raise InputError(
                f"{words[0]} goes with a list of observations, which has the columns 'from' and 'to'; this is not one"
            )


NO_OPTIONS = ListOptions()
