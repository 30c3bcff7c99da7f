"""A file's bytes and lines, within the limits."""

import os
import sys
from collections.abc import Sequence

from weigel_graphic.base.errors import InputError

from . import limits
from .characters import plain_text


def source_name(path: str | os.PathLike[str]) -> str:
    name = os.fspath(path)
    return "standard input" if name == "-" else name


def file_contents(path: str | os.PathLike[str]) -> bytes:
    """At most one byte more than the limit. "-" is standard input."""
    name = os.fspath(path)
    try:
        if name == "-":
            if sys.stdin is None:
                raise InputError("it is closed; pipe the equations in, or name a file")
            return sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        limits.check_size(os.stat(name).st_size, limits.FILE_BYTES, "the file")
        with open(name, "rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except IsADirectoryError:
        raise InputError("this is a folder; name a file in it") from None
    except (OSError, ValueError) as error:
        raise InputError(f"it cannot be read: {getattr(error, 'strerror', None) or error}") from None


def checked_text(text: str) -> str:
    """Made plain, as by `plain_text`."""
    limits.check_count(max(text.count("\n"), text.count("\r")), limits.LINES, "lines")
    text = plain_text(text)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError("this is not text: it has a zero byte; save it as UTF-8 text, .csv or .xlsx", line=line)
    return text


def check_line_lengths(lines: Sequence[str]) -> None:
    lengths = list(map(len, lines))
    limits.check_count(max(lengths), limits.LINE_LENGTH, "characters in a line", lengths.index(max(lengths)) + 1)
