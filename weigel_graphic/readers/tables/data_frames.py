"""DataFrames and Series, which carry labels. They are known by their attributes, so pandas need not be installed."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.words import abridged, notice
from weigel_graphic.readers.assembly.raw_equations import RawEquations
from weigel_graphic.readers.text.characters import plain_text
from weigel_graphic.readers.text.messages import quoted

from .columns import Cell, SheetCells, TableRow, Vocabulary, role_of
from .table import AS_FOUND, InputTable, TableOptions


def is_frame(given: object) -> bool:
    return hasattr(given, "columns") and hasattr(given, "to_numpy")


def table_in_frame(frame: Any, options: TableOptions = AS_FOUND, vocabulary: Vocabulary | None = None) -> InputTable:
    """Lines are counted as in the frame's CSV file, where the header is line 1."""
    # Column by column, since one array for all would turn large integers into floats.
    columns = [frame.iloc[:, at] for at in range(frame.shape[1])] if hasattr(frame, "iloc") else frame.iter_columns()
    return _table_of(frame.columns, [np.asarray(column) for column in columns], options, vocabulary)


def table_in_columns(columns: Mapping[Any, Any], options: TableOptions = AS_FOUND) -> InputTable:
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
    table = _table_of(columns, lists, options)
    table.file_warnings += warnings
    return table


def _table_of(
    given: Iterable[object], columns: Sequence[Any], options: TableOptions, vocabulary: Vocabulary | None = None
) -> InputTable:
    if options.lines:
        raise InputError("lines goes with a file; here, choose the rows by slicing")
    if len(options.columns) > len(columns):
        raise InputError(f"columns has {len(options.columns)} titles, but there are only {len(columns)} columns")
    titles = list(options.columns) or [plain_text(str(title)).strip() for title in given]
    kept = [
        map(_cell, each) if title or not options.columns else [""] * len(each)
        for title, each in zip(titles, columns, strict=False)
    ]
    rows = [TableRow(*row) for row in enumerate(zip(*kept, strict=True), 2)]
    table = InputTable(titles=titles, rows=rows, header_line=1, cells=SheetCells(rows), options=options)
    if vocabulary and vocabulary.known(titles):
        table.is_known = True
        table.take_units(vocabulary)
    else:
        table.note_totals()
    return table


def _cell(value: object) -> Cell:
    if isinstance(value, bool | np.bool_):
        return Decimal(int(value))
    text = plain_text(str(value)).strip()
    # numpy counts a span of time among its integers.
    is_number = isinstance(value, Real | Decimal) and not isinstance(value, np.timedelta64)
    return Decimal(text) if is_number and "/" not in text else text


def aligned(given: Any, labels: Any, subject: str, warnings: list[str]) -> Any:
    """A Series in the order of `labels`, if it has each of them once. No value is repeated, or left out unsaid."""
    if not hasattr(given, "loc") or labels is None or len(given) < len(labels) or given.index.equals(labels):
        return given
    own, labels = list(given.index), list(labels)
    if own == labels:
        return given
    has_each_once = len(set(own)) == len(own) and len(set(labels)) == len(labels) and set(labels) <= set(own)
    if len(own) > len(labels):
        if not has_each_once:
            return given
        sentence = notice(
            "{subject} has labels that the frame lacks, and their values are not used: {labels}",
            subject=subject,
            labels=listing([repr(label) for label in given.index.difference(labels, sort=False)]),
        )
        warnings.append(sentence)
        return given.loc[labels]
    if has_each_once:
        warnings.append(
            notice(
                "the values of {subject} were put in another order, to match the frame's labels; "
                "pass .to_numpy() to keep their own",
                subject=subject,
            )
        )
        return given.loc[labels]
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
