"""Dates that pass for numbers, such as 3/14 and 20240314."""

import datetime
import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from weigel_graphic.base.words import notice
from weigel_graphic.readers.text.messages import quoted

from .columns import Cell, TableRow, title_word

_TITLE = re.compile(r"dates?|datum|fecha|дата|timestamp|datetime")


def doubtful_dates(header: Sequence[Cell], rows: Sequence[TableRow], columns: Iterable[int]) -> list[str]:
    warnings: list[str] = []
    for column in columns:
        is_titled = _TITLE.fullmatch(title_word(header[column])) is not None
        first = str(rows[0].cells[column])
        if not is_titled and "/" not in first and not (len(first) == 8 and first.isdigit()):
            continue
        texts = [str(row.cells[column]) for row in rows]
        # As in 14.03, and in 202403 for a month.
        has_marks = any("/" in text for text in texts) or all(
            re.fullmatch(r"[0-3]?[0-9]\.[01][0-9]\.?|[12][0-9]{3}(?:0[1-9]|1[0-2])", text) for text in texts
        )
        if (is_titled and has_marks) or _are_slashed_dates(texts) or all(map(_is_packed_date, texts)):
            warnings.append(
                notice(
                    "the column {title} looks like dates, but {text} was read as a plain number or a fraction; "
                    "give dates as a number of days or years",
                    title=quoted(str(header[column])),
                    text=quoted(first),
                )
            )
    return warnings


def _is_packed_date(text: str) -> bool:
    try:
        return len(text) == 8 and text.isdigit() and 1800 < datetime.date.fromisoformat(text).year < 2200
    except ValueError:
        return False


def _are_slashed_dates(texts: Sequence[str]) -> bool:
    """3/14, 3/21, 4/4 follow the calendar, as fractions hardly do; and no fraction is written 03/14 or 3/2024."""
    if len(texts) < 2 or not all(re.fullmatch(r"[0-9]{1,4}/[0-9]{1,4}", text) for text in texts):
        return False
    pairs = [(int(text.partition("/")[0]), int(text.partition("/")[2])) for text in texts]
    if all(1800 <= year <= 2100 and following in (year + 1, (year + 1) % 100) for year, following in pairs):
        return True
    is_padded = any(re.search(r"\b0[0-9]", text) for text in texts)
    for dates in (pairs, [(second, first) for first, second in pairs]):
        if all(1900 <= year <= 2100 and 1 <= month <= 12 for year, month in dates):
            return True
        if all(1 <= month <= 12 and 1 <= day <= 31 for month, day in dates):
            # The turn of the year is the one step back that a calendar takes.
            in_order = all(one < other or one[0] - other[0] > 8 for one, other in pairwise(dates))
            cancels = any(math.gcd(*date) > 1 for date in dates)
            is_late = any(day > 12 for _, day in dates) and any(first != 1 for first, _ in pairs)
            if is_padded or (in_order and len(dates) > 2 and (is_late or (cancels and len(dates) > 3))):
                return True
    return False
