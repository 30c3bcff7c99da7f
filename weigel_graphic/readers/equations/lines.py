"""Typed equations to a draft, whether they come from a text file or a problem file."""

import re
from collections.abc import Sequence

import numpy as np

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.readers.drafts.draft import ProblemDraft
from weigel_graphic.readers.drafts.names import Names, suspected_slips
from weigel_graphic.readers.text.expressions import CONSTANT, parse_equation
from weigel_graphic.readers.text.messages import placed, quoted
from weigel_graphic.readers.text.numerals import Notation, Value

_EXPONENT = re.compile(r"(?<![\w.,·])[0-9.,·]++([eE])([+\-−]?[0-9]+)")
_UNITS = ("m", "mm", "cm", "dm", "km", "ft", "cc", "gon", "mgon", "deg", "rad", "mrad", "sec", "arcsec", "kg", "ppm")


def draft_equations(texts: Sequence[str], lines: Sequence[int | None], notation: Notation) -> ProblemDraft:
    if not texts:
        raise InputError("there are no equations; write one a line, such as 2x - y = 3")
    names = Names()
    written: list[list[int]] = []
    values: list[Value] = []
    absolute: list[Value] = []
    for text, line in zip(texts, lines, strict=True):
        try:
            terms = parse_equation(text, notation)
            absolute.append(terms.pop(CONSTANT, 0))
            if not terms:
                raise InputError(f"{quoted(text.strip())} has no unknown")
            written.append([names.column(name) for name in terms])
        except InputError as error:
            raise placed(error, line=line) from None
        values.extend(terms.values())
    _reject_units(texts, lines, names, written)
    rows = np.repeat(np.arange(len(written)), [len(columns) for columns in written])
    columns = np.array([column for columns in written for column in columns])
    exact = Exact.of(values)
    kept = np.flatnonzero(exact.numerators)
    return ProblemDraft(
        names=tuple(names.spellings),
        matrix=Matrix.from_entries((len(texts), len(names)), rows[kept], columns[kept], exact[kept]),
        absolute=Exact.of(absolute),
        lines=lines,
        written=written,
        warnings=suspected_slips(names.spellings, np.bincount(columns).tolist()) + _exponent_doubts(texts, names),
    )


def _reject_units(texts: Sequence[str], lines: Sequence[int | None], names: Names, written: list[list[int]]) -> None:
    """In `a = 10.02 m` the m would be an unknown, unless another equation shows that it is one."""
    for unit in _UNITS:
        if (column := names.find(unit)) is None:
            continue
        trailing = re.compile(rf"(?<![\w.,])[0-9.,·]++\s*{unit}\s*(?:=\s*0\s*)?\Z")
        rows = [row for row, columns in enumerate(written) if column in columns]
        if all(trailing.search(texts[row]) for row in rows):
            raise InputError(
                f"{quoted(unit)} stands only after closing numbers, so it may be a unit or an unknown; "
                f"leave units out, or write *{unit} for the unknown",
                line=lines[rows[0]],
            )


def _exponent_doubts(texts: Sequence[str], names: Names) -> list[str]:
    """2e-3 is a number, which may surprise someone who has an unknown e."""
    if not any(re.fullmatch("[eE][0-9]*", name) for name in names.spellings):
        return []
    for number in _EXPONENT.finditer("\n".join(texts)):
        name = number[1] + (number[2] if number[2].isdigit() else "")
        if names.find(name) is not None:
            return [f"{quoted(number[0])} was read as one number; put * before {name} if the unknown is meant"]
    return []
