"""Takes LaTeX and labels off equations. The code for either is loaded only where there are signs of it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.text.messages import placed

_SIGNS_OF_LATEX = ("\\", "$", "&", "_{", "^{")
# Terms such as -17.5x or 2*y, joined by single signs. No label can hide among them.
_TERM = r"(?:[0-9]++(?:[.,][0-9]++)?(?:[*/](?=\w)| (?=[a-z])(?!eq|i\b))?[A-Za-z]?\w*+|[A-Za-z]\w*+)"
_PLAIN_EQUATION = re.compile(rf"(?![1Ii]\s)[+-]?{_TERM}(?: *+(?:[+-]|= *+[+-]?) *+{_TERM})*+", re.ASCII)


class Unlabelled(NamedTuple):
    texts: list[str]
    labels: list[str]
    warnings: list[str]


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


def without_labels(texts: Sequence[str], lines: Sequence[int | None]) -> Unlabelled:
    found = Unlabelled([text.strip() for text in texts], [], [])
    if not all(map(_PLAIN_EQUATION.fullmatch, found.texts)):
        from .numbering import drop_labels

        drop_labels(found, lines)
    return found
