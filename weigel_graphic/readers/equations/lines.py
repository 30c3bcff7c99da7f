"""Typed equations to raw equations, whether they come from a text file or a problem file."""

import re
from collections.abc import Sequence

import numpy as np

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.words import notice
from weigel_graphic.readers.assembly.names import Names
from weigel_graphic.readers.assembly.raw_equations import RawEquations
from weigel_graphic.readers.text.characters import plain_formula
from weigel_graphic.readers.text.expressions import CONSTANT, parse_equation
from weigel_graphic.readers.text.messages import in_line, placed, quoted
from weigel_graphic.readers.text.numerals import Notation, Value

_EXPONENT = re.compile(r"(?<![\w.,·])[0-9.,·]++([eE])([+\-−]?[0-9]+)")
# Every date, angle or uncertainty that parses has one of these in it.
_MAYBE_NO_NUMBER = re.compile(r"[-/][0-9]++ ?[-/] ?[0-9]|- [0-9]{2} -|\+ ?-|-\+|[dhg] ?[0-9]++[mc'′]|º|= [0-9]++-[0-9]")
_SIGNS_OF_LATEX = ("\\", "$", "&", "_{", "^{")
# Terms such as -17.5x or 2*y, joined by single signs. No label can hide among them.
_TERM = r"(?:[0-9]++(?:[.,][0-9]++)?(?:[*/](?=\w)| (?=[a-z])(?!eq|i\b))?[A-Za-z]?\w*+|[A-Za-z]\w*+)"
_PLAIN_EQUATION = re.compile(rf"(?![1Ii]\s)[+-]?{_TERM}(?: *+(?:[+-]|= *+[+-]?) *+{_TERM})*+", re.ASCII)


def without_latex(texts: Sequence[str], lines: Sequence[int | None]) -> list[str]:
    whole = "\n".join(texts)
    if not any(sign in whole for sign in _SIGNS_OF_LATEX):
        return list(texts)
    from weigel_graphic.readers.text.latex import from_latex

    typed = []
    for text, line in zip(texts, lines, strict=True):
        try:
            typed.append(from_latex(text))
        except InputError as error:
            raise placed(error, line=line) from None
    return typed


def without_labels(texts: Sequence[str], lines: Sequence[int | None]) -> tuple[list[str], list[str], list[str]]:
    """The equations, the labels that were dropped, and warnings."""
    stripped = [text.strip() for text in texts]
    if all(map(_PLAIN_EQUATION.fullmatch, stripped)):
        return stripped, [], []
    from .numbering import drop_labels

    return drop_labels(stripped, lines)


def raw_equations(
    texts: Sequence[str], lines: Sequence[int | None], notation: Notation, kind_is_stated: bool
) -> RawEquations:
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
            from weigel_graphic.readers.text.lookalikes import explained

            raise placed(explained(error, text), line=line) from None
        values.extend(terms.values())
    rows = np.repeat(np.arange(len(written)), [len(columns) for columns in written])
    columns = np.array([column for columns in written for column in columns])
    exact = Exact.of(values)
    kept = np.flatnonzero(exact.numerators)
    raw = RawEquations(
        names=tuple(names.spellings),
        matrix=Matrix.from_entries((len(texts), len(names)), rows[kept], columns[kept], exact[kept]),
        absolute=Exact.of(absolute),
        lines=lines,
        written=written,
    )
    raw.warnings += _number_doubts(texts, lines) + _exponent_doubts(texts, names)
    # A slip or a unit shows as a name that stands once, or last in an equation that has no constant.
    if np.bincount(columns).min() == 1 or not all(absolute):
        from .slips import doubtful_names

        raw.warnings += doubtful_names(raw, texts, kind_is_stated)
    return raw


def _number_doubts(texts: Sequence[str], lines: Sequence[int | None]) -> list[str]:
    whole = plain_formula("\n".join(texts))
    if not _MAYBE_NO_NUMBER.search(whole):
        return []
    from weigel_graphic.readers.text.lookalikes import misread_as_terms

    if (misread := misread_as_terms(whole)) is None:
        return []
    position, doubt = misread
    warning = notice("{doubt}; it was worked out as arithmetic", doubt=doubt)
    return [in_line(lines[whole.count("\n", 0, position)], warning)]


def _exponent_doubts(texts: Sequence[str], names: Names) -> list[str]:
    """2e-3 is a number, which may surprise someone who has an unknown e."""
    if not any(re.fullmatch("[eE][0-9]*", name) for name in names.spellings):
        return []
    for number in _EXPONENT.finditer("\n".join(texts)):
        name = number[1] + (number[2] if number[2].isdigit() else "")
        if names.find(name) is not None:
            return [
                notice(
                    "{text} was read as one number; put * before {name} if the unknown is meant",
                    text=quoted(number[0]),
                    name=name,
                )
            ]
    return []
