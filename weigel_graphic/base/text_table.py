"""A table of text, which the terminal and the pages both show."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    # The other columns hold numbers, and are set flush right.
    text_columns: Collection[int] = (0,)
    stressed: Collection[int] = ()
