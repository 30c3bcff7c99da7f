"""Output files are written whole or not at all, and an older file survives a failure."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import IO

from .errors import InputError

PathLike = str | os.PathLike[str]


def check_writable(path: PathLike) -> None:
    """Refuse before the work, rather than after it."""
    target = Path(path)
    with _reported(target):
        if target.is_dir():
            raise InputError("cannot write here: it is a folder", str(path))
        if not target.parent.is_dir():
            raise InputError(f"cannot write here: there is no folder {target.parent}", str(path))


def page_path(first: Path, number: int) -> Path:
    """Where a form holds one page, the first takes the name itself and the others add their numbers."""
    return first if number == 1 else first.with_stem(f"{first.stem}-{number:02}")


def left_over(written: Sequence[Path]) -> Iterator[Path]:
    """For each run of pages, the next one if an earlier and longer run left it there. It is not ours to delete."""
    for first in written:
        if page_path(first, 2) in written:
            paths = (page_path(first, number) for number in count(3))
            following = next(path for path in paths if path not in written)
            if following.exists():
                yield following


class Batch:
    """Files that take their names together, once all of them are complete."""

    def __init__(self) -> None:
        self.paths: list[Path] = []
        self._drafts: dict[Path, Path] = {}

    @contextmanager
    def open(self, path: PathLike) -> Iterator[IO[bytes]]:
        check_writable(path)
        # Through a link, the file behind it is replaced and the link stays.
        target = Path(os.path.realpath(path))
        self.paths.append(Path(path))
        with _reported(Path(path)):
            if target.exists() and not target.is_file():
                with open(path, "wb") as device:
                    yield device
                return
            draft = self._drafts.setdefault(target, target.with_name(f".weigel-{os.getpid()}-{len(self.paths)}.part"))
            with open(draft, "wb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)

    def write_text(self, path: PathLike, text: str, encoding: str = "utf-8") -> None:
        with self.open(path) as stream:
            stream.write(text.encode(encoding))

    def __enter__(self) -> Batch:
        return self

    def __exit__(self, failure: type[BaseException] | None, *details: object) -> None:
        try:
            if failure is None:
                for target, draft in self._drafts.items():
                    with _reported(target):
                        os.replace(draft, target)
        finally:
            for draft in self._drafts.values():
                with suppress(OSError):
                    draft.unlink()


@contextmanager
def _reported(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write this file: {error.strerror or error}", str(path)) from error
