"""What can go wrong, as a user is told it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager


class WeigelError(Exception):
    """Base of every error that this package raises on purpose."""


class InputError(WeigelError, ValueError):
    """The input or the settings cannot be used. Exit status 2."""

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        place = ", ".join(part for part in (source, None if line is None else f"line {line}") if part)
        super().__init__(f"{place}: {cause}" if place else cause)
        self.cause = cause
        self.source = source
        self.line = line


class NoSolutionError(WeigelError):
    """The problem was understood but has no answer. Exit status 1."""


class SingularError(NoSolutionError):
    """The equations leave something undetermined. `names` says what."""

    def __init__(self, message: str, names: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.names = tuple(names)


class UndefinedCurveError(NoSolutionError):
    """A model has no value at one of the points. `fault` says why, and holds the file and the line."""

    def __init__(self, fault: InputError) -> None:
        super().__init__(fault)
        self.fault = fault


class ConvergenceError(NoSolutionError):
    """The correction passes do not approach the solution."""


@contextmanager
def within_floats(cause: str = "the results or their scales leave the range of 1e±308") -> Iterator[None]:
    """Exact numbers have no limit, but what is drawn and reported has."""
    try:
        yield
    except OverflowError:
        raise InputError(f"{cause}; use other units") from None


def listing(names: Sequence[str], most: int = 12) -> str:
    """Names for a message, cut short when there are many."""
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"
