"""Long work says how far it is. Whoever wants to show that listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def report(task: str, share: float) -> None:
    if (listener := _listener.get()) is not None:
        listener(task, share)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def within(stage: str) -> Iterator[None]:
    """The tasks that are reported meanwhile are parts of this stage."""
    outer = _listener.get()
    with listening(lambda task, share: outer(f"{stage}: {task}", share) if outer else None):
        yield
