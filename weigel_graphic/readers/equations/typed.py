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

from .lines import raw_equations, without_labels, without_latex

_CLOSING_NUMBER = re.compile(rf"[+-]? *{NUMERAL}")
# From the clearest way of parting two equations to the least clear.
_PARTINGS = (
    r",?\s(?:and|und|et|oraz)\s|∧",
    r"(?<![0-9]),|,(?![0-9])",
    # In x+y=5,2x-y=1 the comma is no decimal one, or there would be two equals signs in one equation.
    r",(?=[0-9.]++\*?[^\W\d]\w*+[-+])",
    r"(?<=\S)\s*\t\s*+(?=[\w(\[]|[-−]\S)",
    r"(?<=[\w)\]])\s{2,}+(?=[\w(\[]|[-−]\S)",
)
_BEFORE_A_LABEL, _AFTER_A_LABEL = r"\s(?=\(\w{1,4}\)\s+\w)", r"(?<=\s\(\w\))\s"
_SURROUNDINGS = " \t,{}⎧⎨⎩⎪⎫⎬⎭"


def read_typed(file_lines: Sequence[str], kind: str | None) -> RawEquations:
    settings = Directives()
    contents = {}
    for line, whole in enumerate(file_lines, 1):
        content = _without_decoration(whole)
        if content and not settings.take(content, line):
            contents[line] = content
    texts, lines = [], []
    for line, content in zip(contents, without_latex(list(contents.values()), list(contents)), strict=True):
        for equation in _equations_in(content):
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


def _equations_in(line: str) -> list[str]:
    """Semicolons always part equations. Commas, 'and' and wide spaces do so only between two equals signs."""
    parts = [piece for part in line.replace("==", "=").split(";") for piece in _parted(part)]
    return list(filter(None, map(_bare, parts)))


def _bare(part: str) -> str:
    """Without a system's brace and a sentence's words."""
    bare = part.strip(_SURROUNDINGS).rstrip(". \t")
    if bare.startswith("|") and "|" not in bare[1:].removesuffix("|") and (bare.endswith("|") or bare[1:2] == " "):
        bare = bare.strip("|")
    return bare.removeprefix("and ").removesuffix(" and").strip(" \t,")


def _parted(text: str) -> list[str]:
    if text.count("=") < 2:
        return [text]
    first, *middles, last = text.split("=")
    partings = (*_PARTINGS, _BEFORE_A_LABEL if first.lstrip().startswith("(") else _AFTER_A_LABEL)
    equations = [first]
    for middle in middles:
        splits = (re.split(parting, middle.strip()) for parting in partings)
        halves = next((pieces for pieces in splits if len(pieces) == 2), None)
        if halves is None:
            return [text]
        equations[-1] += "= " + halves[0]
        equations.append(halves[1] + " ")
    equations[-1] += "=" + last
    return equations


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
