"""DataFrames and Series, which carry labels. They are known by their attributes, so pandas need not be installed."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import abridged, notice
from weigel_graphic.readers.assembly.raw_equations import RawEquations
from weigel_graphic.readers.text.characters import plain_text
from weigel_graphic.readers.text.messages import quoted

from .columns import Cell, TableRow, role_of
from .table import CellTable, note_totals


def is_frame(given: object) -> bool:
    return hasattr(given, "columns") and hasattr(given, "to_numpy")


def table_in_frame(frame: Any) -> CellTable:
    """Lines are counted as in the frame's CSV file, where the header is line 1."""
    # Column by column, since one array for all would turn large integers into floats.
    columns = [frame.iloc[:, at] for at in range(frame.shape[1])] if hasattr(frame, "iloc") else frame.iter_columns()
    return _table_of(frame.columns, [np.asarray(column) for column in columns])


def table_in_columns(columns: Mapping[Any, Any]) -> CellTable:
    """Like a frame. Series are aligned with the first of them by their index."""
    warnings: list[str] = []
    labels = next((column.index for column in columns.values() if hasattr(column, "loc")), None)
    lists: list[list[Any]] = []
    for title, column in columns.items():
        subject = f"the column {quoted(str(title))}"
        if isinstance(column, str | Mapping) or not isinstance(column, Iterable) or getattr(column, "ndim", 1) != 1:
            raise InputError(f"{subject} must be a list with a value for each point")
        lists.append(list(aligned(column, labels, quoted(str(title)), warnings)))
        if len(lists[-1]) != len(lists[0]):
            raise InputError(f"{subject} has {len(lists[-1])} values, but the first has {len(lists[0])}")
    table = _table_of(columns, lists)
    table.file_warnings += warnings
    return table


def _table_of(titles: Iterable[object], columns: Sequence[Iterable[object]]) -> CellTable:
    cells = zip(*([_cell(value) for value in column] for column in columns), strict=True)
    header = TableRow(1, [plain_text(str(title)).strip() for title in titles])
    table = CellTable(header=header, rows=[TableRow(*row) for row in enumerate(cells, 2)], separator=None)
    note_totals(table)
    return table


def _cell(value: object) -> Cell:
    if isinstance(value, bool | np.bool_):
        return Decimal(int(value))
    text = plain_text(str(value)).strip()
    # numpy counts a span of time among its integers.
    is_number = isinstance(value, Real | Decimal) and not isinstance(value, np.timedelta64)
    return Decimal(text) if is_number and "/" not in text else text


def aligned(given: Any, labels: Any, subject: str, warnings: list[str]) -> Any:
    """A Series in the order of `labels`, which are a frame's index or its columns."""
    if not (hasattr(given, "loc") and hasattr(labels, "isin")) or given.index.equals(labels):
        return given
    if given.index.is_unique and labels.isin(given.index).all():
        return given.loc[labels]
    if len(given) == len(labels):
        warnings.append(
            notice(
                "the index of {subject} does not match the frame's labels, so its values were taken in their order; "
                "give both the same labels, or pass .to_numpy()",
                subject=subject,
            )
        )
    return given


def name_by_frame(raw: RawEquations, frame: Any, are_default: bool) -> None:
    """Titles name the unknowns where they are the default names in another order. Otherwise the user is told."""
    titles = tuple(frame.columns)
    if not all(isinstance(title, str) for title in titles):
        return
    if are_default and sorted(titles) == sorted(raw.names):
        raw.names = tuple(map(str, titles))
    for title in titles:
        if role_of(title) in ("observed", "absolute"):
            raw.warnings.append(
                notice(
                    "the frame's column {title} was taken as coefficients; drop it, or pass the frame alone",
                    title=quoted(title),
                )
            )
    remark = notice(
        "the frame's columns {titles} were named {names}, in that order; pass names=frame.columns to keep their titles",
        titles=abridged(map(quoted, titles)),
        names=abridged(raw.names),
    )
    is_misleading = any(name in titles and name != title for name, title in zip(raw.names, titles, strict=True))
    if is_misleading:
        raw.warnings.append(remark)
    elif are_default and titles != raw.names:
        raw.understanding = raw.understanding._replace(notes=(remark,))
