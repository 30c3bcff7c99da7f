"""Summaries that fit one screen, in a pipe too."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Iterable

from weigel_graphic.base.text_table import Table

_COLUMNS = 80


def folded(parts: Iterable[Table | str | None]) -> list[Table | str | None]:
    """Sentences are broken between words only, so that a file's name can still be copied."""
    columns = min(_COLUMNS, shutil.get_terminal_size().columns)
    wrapper = textwrap.TextWrapper(columns, break_long_words=False, break_on_hyphens=False)
    return [wrapper.fill(part) if isinstance(part, str) and part.strip() else part for part in parts]
