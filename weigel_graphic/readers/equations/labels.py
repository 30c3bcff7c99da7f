"""Equation labels such as (1), II. or ...(a), which must not become factors or terms.

A label that cannot be arithmetic, such as `1)` or `...(1)`, is always dropped. One that can, such as `(2)`, is
dropped where the labels together count the equations.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import abridged, notice
from weigel_graphic.readers.text.messages import quoted

from .decoration import Unlabelled

_ROMAN = r"(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3})"
_MARK = rf"(?:[0-9]{{1,7}}(?:[.-][0-9]{{1,3}}){{0,2}}[a-z]?|{_ROMAN}|[a-z](?:\.?[0-9]{{1,3}})?)['′*]?"
_WORD = r"(?:equation|équation|eqn?|gleichung|glg?|ecuación|ec|równanie|row|line|zeile|no|nr)"
_NAMED = rf"{_WORD}(?:\.? *+\({_MARK}\)|(?:\. *+| ++){_MARK})"
_CIRCLED = r"[①-⒛⒜-ⓩ❶-➓Ⅰ-ⅻ]"
_LEADER = r"(?:\.{2,}+|(?:\. ){2,}+\.?|[…⋯]++|[-–—−]{2,}+>?|[—―]|_{2,}+|·{2,}+|[-=]>|[→⟶⇒←|])"

_SURE_BEFORE = re.compile(
    rf"(?:[•◦▪‣*]\s|{_CIRCLED}[.)]?|\[{_MARK}\]|{_MARK} :(?=\s)|\({_MARK}\)(?:\.(?=\s)|(?=[0-9]))|\(\*+\)"
    rf"|{_MARK}\.?\)|(?:{_ROMAN}|[a-z])\.(?=\s)|\({_WORD}\.? *{_MARK}\)|{_NAMED}[.)]?(?=\s))(?!:)\s*+",
    re.IGNORECASE,
)
_SURE_AFTER = re.compile(
    rf"(?:(?:{_LEADER}\s*+)++(?:\([^()=]{{1,20}}\)|\[{_MARK}\]|{_NAMED}|{_WORD}[0-9]+|{_CIRCLED})"
    rf"|(?:\.{{3,}}+|[…⋯]++|-{{3,}}+>?|->|[→⟶|])\s*+{_MARK}"
    rf"|{_CIRCLED}|(?:\s|(?<=[0-9]))\[{_MARK}\]|[(\[]{_WORD}\.? *{_MARK}[)\]]|\s{_NAMED}|\(\*+\))\Z",
    re.IGNORECASE,
)
_BEFORE = re.compile(
    rf"(?:\((?P<mark>{_MARK})\)|(?P<number>[0-9]{{1,7}})\.(?![0-9]))(?P<gap>\s*+)(?![=*/^:·])", re.IGNORECASE
)
_BARE_BEFORE = re.compile(rf"(?P<mark>[0-9]{{1,7}}|{_ROMAN})(?P<gap>\s++)(?![=*/^:·])", re.IGNORECASE)
_AFTER = re.compile(
    rf"(?<=[\w)'′.])(?P<gap>\s*+)(?P<sign>[-–−,]\s*+)?\((?P<mark>{_MARK})\)\Z",
    re.IGNORECASE,
)
_NAME = re.compile(r"[^\W\d]\w*")
_LONGEST_LABEL = 200


def drop_labels(found: Unlabelled, lines: Sequence[int | None]) -> None:
    _drop_sure_labels(found)
    _drop_counting_labels(found, {row: _BEFORE.match(text) for row, text in enumerate(found.texts)})
    _drop_counting_labels(
        found, {row: _at_end(_AFTER, text) for row, text in enumerate(found.texts) if text.endswith(")")}
    )
    _drop_bare_labels(found)
    for text, line in zip(found.texts, lines, strict=True):
        if number := re.match(r"(?:\([0-9]{1,7}\)|[0-9]{1,7}\.)\s", text):
            raise InputError(
                f"{quoted(number[0].strip())} may be the equation's number or a factor; "
                "number all the equations in order, or write the factor plainly",
                line=line,
            )
    if len(lines) > 1 and all(text.startswith("- ") for text in found.texts):
        found.warnings.append(
            notice("every equation starts with '- ', which was read as a minus; remove it if it marks a list")
        )


def _at_end(pattern: re.Pattern[str], text: str) -> re.Match[str] | None:
    return pattern.search(text, max(text.rfind("=") - 1, len(text) - _LONGEST_LABEL, 0))


def _drop(found: Unlabelled, row: int, label: re.Match[str]) -> None:
    found.labels.append(label[0].strip())
    found.texts[row] = (label.string[: label.start()] + label.string[label.end() :]).strip()


def _drop_sure_labels(found: Unlabelled) -> None:
    for row, text in enumerate(found.texts):
        if label := _SURE_BEFORE.match(text):
            _drop(found, row, label)
        # Most equations end in a plain number, and searching them all would take long.
        is_plain = text.rpartition("=")[2].strip(" -").replace(".", "", 1).isdecimal()
        if not is_plain and (label := _at_end(_SURE_AFTER, found.texts[row])):
            _drop(found, row, label)


def _mark(label: re.Match[str]) -> str:
    return label["mark"] or label["number"]


def _roman_value(mark: str) -> int:
    values = [{"i": 1, "v": 5, "x": 10}[letter] for letter in mark]
    return sum(-value if value < after else value for value, after in pairwise([*values, 0]))


def _positions(marks: Sequence[str]) -> list[tuple[int, ...]]:
    """Where each mark stands in its numbering: (3) for 3, iii or c, and (2, 1) for 2.1 or 2a."""
    marks = [mark.lower() for mark in marks]
    if all(re.fullmatch(_ROMAN, mark) for mark in marks):
        return [(_roman_value(mark),) for mark in marks]
    parts = [re.findall(r"[0-9]+|.", mark.replace(".", " ").replace("-", " ")) for mark in marks]
    return [tuple(int(part) if part.isdigit() else ord(part) - 96 for part in each if part != " ") for each in parts]


def _counts(positions: Sequence[tuple[int, ...]]) -> bool:
    return all(second == (*first[:-1], first[-1] + 1) for first, second in pairwise(positions))


def _drop_counting_labels(found: Unlabelled, candidates: dict[int, re.Match[str] | None]) -> None:
    labels = {row: label for row, label in candidates.items() if label}
    if not labels:
        return
    marks = [_mark(label) for label in labels.values()]
    positions = _positions(marks)
    rest = "\n".join(
        text[: labels[row].start()] + " " + text[labels[row].end() :] if row in labels else text
        for row, text in enumerate(found.texts)
    )
    are_unknowns = not set(_NAME.findall(rest)).isdisjoint(marks)
    # As in (2) x + (3) y, or in 2. x + 3. y.
    are_factors = re.search(r"[-+] *(?:\(-?[0-9.]+\)|[0-9]+\.) *[^\W\d_eE]", rest) is not None
    is_tight = any(
        label.groupdict().get("sign") not in (None, ",", ", ") or not label["gap"] for label in labels.values()
    )
    counts, is_all = _counts(positions), len(labels) == len(found.texts)
    from_first = counts and positions[0][-1] == 1
    if is_tight or are_unknowns:
        are_labels = from_first and is_all and len(labels) > 1 and not are_factors
    elif counts and is_all and len(labels) > 1:
        are_labels = True
    else:
        ascend = len(labels) > 1 and all(first < second for first, second in pairwise(positions))
        may_multiply = any(not label.start() and _NAME.match(label.string, label.end()) for label in labels.values())
        is_numeric = all(mark.isdigit() for mark in marks)
        are_labels = (from_first or ascend) and not (is_numeric and may_multiply and not from_first)
        are_labels = are_labels or (not is_numeric and len(marks) > 1 and max(Counter(marks).values()) == 1)
    if not are_labels:
        return
    for row, label in labels.items():
        _drop(found, row, label)
    could_be_terms = any(
        label.groupdict().get("sign") or not (label["gap"] or label.start()) for label in labels.values()
    )
    if could_be_terms or are_unknowns or (are_factors and not next(iter(labels.values())).start()):
        found.warnings.append(
            notice(
                "{labels} were taken as the labels of the equations; "
                "if they are terms or factors, write them without brackets and closing points",
                labels=abridged(quoted(label[0].strip()) for label in labels.values()),
            )
        )


def _drop_bare_labels(found: Unlabelled) -> None:
    """1, 2, 3 or I, II, III before the equations, with nothing but space after them."""
    if len(found.texts) < 2 or not all(_BARE_BEFORE.match(text) for text in found.texts):
        return
    labels = [label for text in found.texts if (label := _BARE_BEFORE.match(text))]
    positions = _positions([label["mark"] for label in labels])
    if positions[0] != (1,) or not _counts(positions):
        return
    starts = [label.string[label.end() :][:1] for label in labels]
    # Neither "2 3x" nor "II x" is a product that could be read.
    if any(start.isdigit() or (start.isalpha() and labels[0]["mark"] != "1") for start in starts):
        for row, label in enumerate(labels):
            _drop(found, row, label)
    elif labels[0]["mark"] != "1" or all(label["gap"] != " " for label in labels):
        found.warnings.append(
            notice(
                "{labels} at the start of the equations were read as part of them; "
                "if they are labels, write them as (1), (2), …",
                labels=abridged(label["mark"] for label in labels),
            )
        )
