"""Equation labels such as (1), II. or ...(a), which must not become factors or terms.

A label that cannot be arithmetic, such as `1)` or `...(1)`, is always dropped. One that can, such as `(2)`, is
dropped where the labels together count the equations.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import abridged, notice
from weigel_graphic.readers.text.messages import quoted

_ROMAN = r"(?=[ivx])x{0,3}(?:ix|iv|v?i{0,3})"
_MARK = rf"(?:[0-9]{{1,7}}(?:[.-][0-9]{{1,3}}){{0,2}}[a-z]?|{_ROMAN}|[a-z](?:\.?[0-9]{{1,3}})?|[α-ε])['′*]?"
_WORD = r"(?:equation|équation|eqn?|gleichung|glg?|ecuación|ec|równanie|row|line|zeile|no|nr)"
_NAMED = rf"(?:eqn?[0-9]+(?!\s*[-+=*/])|{_WORD}(?:\.? *+\({_MARK}\)|(?:\. *+| ++){_MARK}))"
_CIRCLED = r"\(?[①-⒛⒜-ⓩ❶-➓Ⅰ-ⅻ]\)?"
_LEADER = (
    r"(?:\.{2,}+|(?:\. ){2,}+\.?|[…⋯]++|[-–—−]{2,}+>?|(?:[-–] ){2,}+"
    r"|[—―]|_{2,}+|·{2,}+|[-=]>|[→⟶⇒←|]|:(?=\s))"
)

_SURE_BEFORE = re.compile(
    rf"(?:[•◦▪‣*]\s|{_CIRCLED}[.)]?|\[{_MARK}\]|{_MARK} :(?=\s)|\({_MARK}\)(?:\.(?=\s)|(?=[0-9]))|\(\*+\)"
    rf"|{_MARK}\.?\)|(?:{_ROMAN}|[a-z][0-9]*)\.(?=\s)|\({_WORD}\.? *{_MARK}\)|{_NAMED}[.)]?(?=\s))(?!:)\s*+",
    re.IGNORECASE,
)
_SURE_AFTER = re.compile(
    rf"(?:(?:{_LEADER}\s*+)++(?:\((?:{_MARK}|\*+|{_WORD}\.? *{_MARK})\)|\[{_MARK}\]|{_NAMED}|{_CIRCLED})"
    rf"|(?:\.{{3,}}+|[…⋯]++|-{{3,}}+>?|--?>|[→⟶|])\s*+{_MARK}\)?"
    rf"|{_CIRCLED}|\s\[{_MARK}\]|[(\[]{_WORD}\.? *{_MARK}[)\]]|\s{_NAMED}|\(\*+\))\Z",
    re.IGNORECASE,
)
_BEFORE = re.compile(
    rf"(?:\((?P<mark>{_MARK})\)|(?P<number>[0-9]{{1,7}})\.(?![0-9]))(?P<gap>\s*+)(?![=*/^:·])", re.IGNORECASE
)
_NUMBER_BEFORE = re.compile(r"\((?P<mark>[0-9]{1,7})\)|(?P<number>[0-9]{1,7})\.")
_START_OF_A_TERM = re.compile(r"(?![eE][-+]?[0-9])[^\W\d]|[-+(]")
# As in (2) x + (3) y, or in 2. x + 3. y.
_FACTOR_LIKE_A_LABEL = re.compile(r"[-+] *(?:\(-?[0-9.]+\)|[0-9]+\.) *[^\W\d_eE]")
_BARE_BEFORE = re.compile(rf"(?P<mark>[0-9]{{1,7}}|{_ROMAN})(?P<gap>\s++)(?![=*/^:·])", re.IGNORECASE)
_AFTER = re.compile(
    rf"(?<=[\w)'′.])(?P<gap>,?\s*+)(?P<sign>[-–−]\s*+)?\((?P<mark>{_MARK})\)\Z",
    re.IGNORECASE,
)
_BARE_AFTER = re.compile(rf"(?<=[0-9])(?:\s+(?![0-9])|\s\s++|\t)(?P<mark>[0-9]{{1,7}}|{_ROMAN})\Z", re.IGNORECASE)
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_PADDED = re.compile(r"\( (\w{1,4}) \)")
_NAME = re.compile(r"[^\W\d]\w*")
_LONGEST_LABEL = 200


class Unlabelled(NamedTuple):
    texts: list[str]
    labels: list[str]
    warnings: list[str]


def drop_labels(texts: Sequence[str], lines: Sequence[int | None]) -> Unlabelled:
    found = Unlabelled([_PADDED.sub(r"(\1)", text.translate(_WIDE_BRACKETS)) for text in texts], [], [])
    are_factors = _settle_attached_numbers(found)
    _drop_sure_labels(found)
    if not are_factors:
        _drop_counting_labels(found, {row: _BEFORE.match(text) for row, text in enumerate(found.texts)})
    _drop_counting_labels(
        found, {row: _at_end(_AFTER, text) for row, text in enumerate(found.texts) if text.endswith(")")}
    )
    _drop_bare_labels_before(found)
    _drop_each(found, _bare_labels(_at_end(_BARE_AFTER, text) for text in found.texts))
    for text, line in zip(found.texts, lines, strict=True):
        if number := re.match(r"(?:\([0-9]{1,7}\)|[0-9]{1,7}\.)\s", text):
            raise InputError(
                f"{quoted(number[0].strip())} may be the equation's number or a factor; "
                "number all the equations in order, or write the factor plainly",
                line=line,
            )
    if len(lines) > 1 and all(text.startswith(("- ", "– ", "— ")) for text in found.texts):
        found.warnings.append(
            notice("every equation starts with '- ', which was read as a minus; remove it if it marks a list")
        )
    return found


def _at_end(pattern: re.Pattern[str], text: str) -> re.Match[str] | None:
    return pattern.search(text, max(text.rfind("=") - 1, len(text) - _LONGEST_LABEL, 0))


def _drop(found: Unlabelled, row: int, label: re.Match[str]) -> None:
    found.labels.append(label[0].strip())
    found.texts[row] = (label.string[: label.start()] + label.string[label.end() :]).strip()


def _drop_each(found: Unlabelled, labels: Sequence[re.Match[str]]) -> None:
    for row, label in enumerate(labels):
        _drop(found, row, label)


def _settle_attached_numbers(found: Unlabelled) -> bool:
    """Whether (1)x, (2)x or 1.x, 2.x stay factors. They are labels only beside one that can be nothing else."""
    labels = _bare_labels(map(_NUMBER_BEFORE.match, found.texts))
    if not any(_START_OF_A_TERM.match(label.string, label.end()) for label in labels):
        return False
    rests = [label.string[label.end() :] for label in labels]
    if any(rest[:1].isdigit() for rest in rests):
        are_labels = all(label["mark"] for label in labels)
    else:
        are_labels = any(rest[:1].isspace() for rest in rests)
    if are_labels:
        _drop_each(found, labels)
        return False
    if not any(map(_FACTOR_LIKE_A_LABEL.search, rests)):
        _warn_of_kept(found, labels)
    return True


def _warn_of_kept(found: Unlabelled, labels: Sequence[re.Match[str]]) -> None:
    found.warnings.append(
        notice(
            "{labels} at the start of the equations were read as part of them; "
            "if they are labels, write them as 1), 2), …",
            labels=abridged(label[0].strip() for label in labels),
        )
    )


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
    return [tuple(map(_place_in_order, re.findall(r"[0-9]+|[^-. ]", mark))) for mark in marks]


def _place_in_order(part: str) -> int:
    """Of a number, or of a letter in the Latin or the Greek alphabet."""
    if part.isdigit():
        return int(part)
    return ord(part) - ord("a" if part.isascii() else "α") + 1


def _counts(positions: Sequence[tuple[int, ...]]) -> bool:
    return all(second == (*first[:-1], first[-1] + 1) for first, second in pairwise(positions))


def _count_from_one(labels: Sequence[re.Match[str]]) -> bool:
    positions = _positions([_mark(label) for label in labels])
    return len(labels) > 1 and positions[0][-1] == 1 and _counts(positions)


def _drop_counting_labels(found: Unlabelled, candidates: dict[int, re.Match[str] | None]) -> None:
    labels = {row: label for row, label in candidates.items() if label}
    if not labels:
        return
    each = list(labels.values())
    rest = "\n".join(
        text[: labels[row].start()] + " " + text[labels[row].end() :] if row in labels else text
        for row, text in enumerate(found.texts)
    )
    are_unknowns = not set(_NAME.findall(rest)).isdisjoint(map(_mark, each))
    has_such_factors = not each[0].start() and _FACTOR_LIKE_A_LABEL.search(rest)
    may_be_terms = are_unknowns or any(label.groupdict().get("sign") or not label["gap"] for label in each)
    is_all = len(each) == len(found.texts)
    if may_be_terms:
        are_labels = is_all and _count_from_one(each) and not has_such_factors
    else:
        are_labels = _are_labels(each, is_all)
    if not are_labels:
        return
    for row, label in labels.items():
        _drop(found, row, label)
    if may_be_terms or has_such_factors:
        found.warnings.append(
            notice(
                "{labels} were taken as the labels of the equations; "
                "if they are terms or factors, write them without brackets and closing points",
                labels=abridged(quoted(label[0].strip()) for label in labels.values()),
            )
        )


def _are_labels(candidates: Sequence[re.Match[str]], is_all: bool) -> bool:
    """For marks that stand apart from their equation, and are not the names of unknowns."""
    marks = [_mark(label) for label in candidates]
    positions = _positions(marks)
    if _counts(positions) and (positions[0][-1] == 1 or (is_all and len(marks) > 1)):
        return True
    if not all(mark.isdigit() for mark in marks):
        # The same letter twice is a unit, and so may one letter alone be.
        return len(set(marks)) == len(marks) and len("".join(marks)) > 1
    are_factors = any(not label.start() and _NAME.match(label.string, label.end()) for label in candidates)
    return len(marks) > 1 and not are_factors and all(first < second for first, second in pairwise(positions))


def _bare_labels(candidates: Iterable[re.Match[str] | None]) -> list[re.Match[str]]:
    """1, 2, 3 or I, II, III with nothing but space to set them off, if every equation has the next."""
    labels = []
    for label in candidates:
        if label is None:
            return []
        labels.append(label)
    return labels if _count_from_one(labels) else []


def _drop_bare_labels_before(found: Unlabelled) -> None:
    labels = _bare_labels(map(_BARE_BEFORE.match, found.texts))
    if not labels:
        return
    starts = [label.string[label.end() :][:1] for label in labels]
    # Neither "2 3x" nor "II x" is a product that could be read.
    if any(start.isdigit() or (start.isalpha() and labels[0]["mark"] != "1") for start in starts):
        _drop_each(found, labels)
    elif labels[0]["mark"] != "1" or all(re.match(r"[0-9]+(?:\s\s|\t| [-–] )", text) for text in found.texts):
        _warn_of_kept(found, labels)
