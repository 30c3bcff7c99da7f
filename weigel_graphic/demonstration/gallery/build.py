"""Writing the gallery into a folder, all of it or nothing."""

from __future__ import annotations

import json
from collections.abc import Iterable
from pathlib import Path

from weigel_graphic.base import progress
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.files import Batch, PathLike

from .exhibits import Exhibit, exhibits
from .readme import MARK, readme

README, FINGERPRINTS = "README.md", "fingerprints.json"


def build_gallery(folder: PathLike) -> list[Path]:
    folder = _prepared(Path(folder))
    shown = list(exhibits())
    with Batch() as batch:
        for done, exhibit in enumerate(shown):
            progress.report(f"drawing {exhibit.name}", done / len(shown))
            exhibit.write(batch, folder / exhibit.name)
        batch.write_text(folder / README, readme())
        batch.write_text(folder / FINGERPRINTS, json.dumps(fingerprints(shown), indent=1) + "\n")
    return batch.paths


def fingerprints(shown: Iterable[Exhibit]) -> dict[str, str | None]:
    return {exhibit.name: exhibit.fingerprint for exhibit in shown}


def _prepared(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        foreign = (folder / README).exists() and not (folder / README).read_bytes().startswith(MARK.encode())
    except OSError as error:
        raise InputError(f"cannot use this as a folder: {error.strerror}", str(folder)) from None
    if foreign:
        raise InputError(f"its {README} is not a gallery's and would be overwritten; name another folder", str(folder))
    return folder
