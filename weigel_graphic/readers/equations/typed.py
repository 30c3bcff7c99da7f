"""A text file of equations, one a line."""

import re
from collections.abc import Sequence

from weigel_graphic.adjustment.problems import Understanding
from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.assembly.directives import Directives
from weigel_graphic.readers.assembly.kinds import agreed_kind
from weigel_graphic.readers.assembly.raw_equations import RawEquations
from weigel_graphic.readers.text.characters import plain_formula
from weigel_graphic.readers.text.messages import printable, quoted
from weigel_graphic.readers.text.numerals import NUMERAL, Notation

from .decoration import without_labels, without_latex
from .lines import raw_equations
from .parting import equations_in

_CLOSING_NUMBER = re.compile(rf"[+-]? *{NUMERAL}")


def read_typed(file_lines: Sequence[str], kind: str | None) -> RawEquations:
    settings = Directives()
    contents = {}
    for line, whole in enumerate(file_lines, 1):
        content = _without_decoration(whole)
        if content and not settings.take(content, line):
            contents[line] = content
    texts, lines = [], []
    for line, content in zip(contents, without_latex(list(contents.values()), list(contents)), strict=True):
        for equation in equations_in(content):
            texts.append(equation)
            lines.append(line)
    is_triangle = agreed_kind(settings.kind, kind) == "upper-triangle"
    if is_triangle and texts and _CLOSING_NUMBER.fullmatch(plain_formula(texts[-1])):
        settings.take(f"ll: {texts.pop()}", lines.pop())
    texts, dropped, doubts = without_labels(texts, lines)
    labels, texts = _split_labels(texts)
    _reject_prose(texts, lines)
    notation = Notation(plain_formula("\n".join(texts + settings.numerals)))
    raw = raw_equations(texts, lines, notation, kind_is_stated=bool(kind or settings.kind))
    raw.labels = labels
    raw.understanding = Understanding(labels=tuple(dropped))
    raw.warnings += doubts
    settings.apply(raw, notation)
    return raw


def _without_decoration(line: str) -> str:
    """Without the comment, a sentence's punctuation, and the quotes that a spreadsheet puts round a cell."""
    content = line.partition("#")[0].strip().rstrip(",;. \t")
    if content.startswith('"') and content.count('"') <= 2:
        return content.strip('"').strip()
    return content


def _split_labels(texts: list[str]) -> tuple[tuple[str, ...] | None, list[str]]:
    """`AB: x - y = 3` has the label AB. Where only some have one, the others are numbered."""
    if not any(":" in text for text in texts):
        return None, texts
    labels, equations = [], []
    for number, text in enumerate(texts, 1):
        label, _, equation = text.partition(":")
        # In "x + y:2 = 3" the colon divides, and what precedes it is no label.
        is_label = "=" in equation and "=" not in label and (equation[0].isspace() or label.isalnum())
        is_label = is_label and "+" not in label and not label[-1:].isspace()
        if not is_label:
            label, equation = "", text
        labels.append(printable(label) or str(number))
        equations.append(equation)
    return tuple(labels), equations


def _reject_prose(texts: list[str], lines: list[int]) -> None:
    for text, line in zip(texts, lines, strict=True):
        if "=" not in text and "=" not in plain_formula(text):
            raise InputError(
                f"{quoted(text)} has no '='; write each equation on one line, such as 2x - y = 3, "
                "and start a remark with #",
                line=line,
            )
