"""How much input is accepted. Each limit is checked before the work that it guards."""

from weigel_graphic.base.errors import InputError

MEGABYTE = 1_000_000

FILE_BYTES = 64 * MEGABYTE
UNPACKED_WORKBOOK_BYTES = 200 * MEGABYTE
LINES = 1_000_000
LINE_LENGTH = 1_000_000
CELLS = 10_000_000
UNKNOWNS = 10_000
FUNCTIONS = 1_000
NAME_LENGTH = 100
NESTING = 50
DIGITS = 200
EXPONENT = 100


class LimitError(InputError):
    """A fault that stays one however much of the rest of the file is left out."""


def check_count(count: int, limit: int, things: str, line: int | None = None) -> None:
    if count > limit:
        raise LimitError(f"there are more than {limit:,} {things}, which is the limit", line=line)


def check_size(size: int, limit: int, thing: str) -> None:
    if size > limit:
        raise LimitError(f"{thing} is larger than {limit // MEGABYTE} MB, which is the limit")
