"""Ctrl-C and termination end the command with one line, wherever they strike."""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def leaving_at_once(farewell: Callable[[], int]) -> Iterator[None]:
    """For start-up. There is nothing to clean up yet, and an import may swallow an exception after printing it.

    `farewell` prints the last line and returns the exit status.
    """

    def leave(number: int, frame: FrameType | None) -> None:
        os._exit(farewell())

    with _handled_by(leave):
        yield


@contextmanager
def cleaning_up() -> Iterator[None]:
    """Either signal comes out as KeyboardInterrupt, even if a library that was loading made another error of it."""
    received = []

    def interrupt(number: int, frame: FrameType | None) -> None:
        received.append(number)
        raise KeyboardInterrupt

    try:
        with _handled_by(interrupt):
            yield
    except Exception:
        if received:
            raise KeyboardInterrupt from None
        raise


@contextmanager
def _handled_by(handler: Callable[[int, FrameType | None], None]) -> Iterator[None]:
    is_main = threading.current_thread() is threading.main_thread()
    numbers = [each for each in (signal.SIGINT, signal.SIGTERM) if is_main and signal.getsignal(each) != signal.SIG_IGN]
    earlier = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, previous in earlier.items():
            signal.signal(number, previous)
