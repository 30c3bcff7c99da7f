"""What a list of observations cannot say itself."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.shell import option_words

NO_LIST = (
    "goes with a list of observations, which has the columns 'from' and 'to'; this is not one."
    " If its titles are others or missing, give them in order, as in --columns from,to,dh"
)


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

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> ListOptions:
        """From a function's arguments, among which `fix` and `precision` may be dictionaries."""
        own: dict[str, Any] = {name: given[name] for name in cls._fields if given.get(name) is not None}
        own |= {name: _assignments(own[name], name) for name in ("fix", "precision") if name in own}
        return cls(**own)

    def words(self) -> list[str]:
        """As they are typed."""
        return option_words(self._asdict())

    def refuse(self) -> None:
        """For any input that is no list."""
        if words := self.words():
            raise InputError(f"{words[0]} {NO_LIST}")


def _assignments(given: Any, subject: str) -> list[str]:
    if isinstance(given, Mapping):
        return [f"{name}={_with_commas(value)}" for name, value in given.items()]
    if not isinstance(given, Iterable):
        raise InputError(f"{subject} must be a dictionary, or text as on the command line")
    return [given] if isinstance(given, str) else list(map(str, given))


def _with_commas(value: object) -> str:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(str, value))
    return str(value)


NO_OPTIONS = ListOptions()
