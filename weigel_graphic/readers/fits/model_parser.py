"""The words of a model, and what the parser allows in it."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate

from weigel_graphic.adjustment.fit_model import Application, Formula, unknowns_in
from weigel_graphic.adjustment.formula_text import NAME
from weigel_graphic.adjustment.formula_values import FUNCTIONS
from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.readers.assembly.names import identity
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.characters import plain_formula
from weigel_graphic.readers.text.expressions import Parser, Token
from weigel_graphic.readers.text.messages import quoted
from weigel_graphic.readers.text.numerals import VULGAR_FRACTIONS

HIGHEST_POWER = 30

_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+(?:[.,][0-9]+)?\.?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[{VULGAR_FRACTIONS}])"
    rf"|(?P<name>{NAME})|\*\*|[-+*·/^():=~.]"
)
_QUOTED = re.compile(r"""`([^`]*)`|"([^"]*)"|'([^']*)'""")
# Such as `time s` and `speed (m/s)`, which cannot be taken for arithmetic and so need no backticks.
_WORDS_AND_UNIT = re.compile(rf"{NAME}(?: \w+)*(?: ?[(\[][^()\[\]]*[)\]])?")
_OTHER_NAMES = {"ln": "log"}


def tokens_of(text: str, titles: Sequence[str]) -> Iterator[Token]:
    """A name in backticks that is no column is left as a name, with its backticks."""
    by_identity = {identity(title): title for title in titles} | {title: title for title in titles}
    bare = [title for title in titles if _WORDS_AND_UNIT.fullmatch(title) and title.split("(")[0] not in FUNCTIONS]
    bare.sort(key=len, reverse=True)
    while text := text.lstrip():
        whole = next((each for each in bare if text.startswith(each) and _ends_name(text[len(each) :])), None)
        if whole:
            yield Token("column", whole)
            text = text[len(whole) :]
        elif found := _QUOTED.match(text):
            name = found[0][1:-1].strip()
            title = by_identity.get(name) or by_identity.get(identity(name))
            yield Token("column", title) if title else Token("name", f"`{name}`")
            text = text[found.end() :]
        else:
            # Titles in backticks keep their spelling, so only the text before the next one is made plain.
            head, tick, tail = text.partition("`")
            text = plain_formula(head) + tick + tail
            if not (found := _TOKEN.match(text)):
                advice = "put a column's title in backticks, as in `time (s)`"
                raise InputError(f"{quoted(text[0])} cannot stand in a model, at {quoted(text, 20)}; {advice}")
            title = by_identity.get(identity(found[0])) if found["name"] else None
            yield Token("column", title) if title else Token(found.lastgroup or found[0], found[0])
            text = text[found.end() :]


def _ends_name(rest: str) -> bool:
    return not re.match(r"[\w.]", rest)


def _is_call(tokens: Sequence[Token], place: int) -> bool:
    """A column may have a function's name. Any other column before a bracket is a factor."""
    kind, text = tokens[place]
    is_function = kind == "name" or _OTHER_NAMES.get(text, text) in FUNCTIONS
    return is_function and [token.kind for token in tokens[place + 1 : place + 2]] == ["("]


def _depths(tokens: Sequence[Token]) -> Iterator[int]:
    """How many brackets are open after each token."""
    return accumulate((token.kind == "(") - (token.kind == ")") for token in tokens)


def summands(tokens: Sequence[Token]) -> list[tuple[bool, list[Token]]]:
    """The terms that are listed after ~, each with whether it is added."""
    found: list[tuple[bool, list[Token]]] = [(True, [])]
    for token, depth in zip(tokens, _depths(tokens), strict=True):
        is_added, term = found[-1]
        if token.kind not in ("+", "-") or depth or (term and term[-1].kind in ("^", "**", "*", "/")):
            term.append(token)
        elif term:
            found.append((token.kind == "+", []))
        else:
            found[-1] = is_added == (token.kind == "+"), term
    return found


def outside_calls(tokens: Sequence[Token]) -> list[Token]:
    """Without the arguments of functions, inside which R too does arithmetic."""
    kept, level = [], None
    for place, (token, depth) in enumerate(zip(tokens, _depths(tokens), strict=True)):
        if level is None:
            kept.append(token)
            level = depth if _is_call(tokens, place) else None
        elif depth == level:
            level = None
    return kept


class ModelParser(Parser):
    def __init__(self, tokens: Sequence[Token]) -> None:
        marked = [Token("name", token.text) if _is_call(tokens, at) else token for at, token in enumerate(tokens)]
        super().__init__(Token("*", ":") if token.kind == ":" else token for token in marked)

    def formula(self) -> Formula:
        formula = super().formula()
        for name in unknowns_in(formula):
            if _OTHER_NAMES.get(name, name) in FUNCTIONS:
                raise InputError(f"{name} is a function and needs brackets, as in {name}(x)")
            limits.check_count(len(name), limits.NAME_LENGTH, "characters in a name")
        return formula

    def _allowed(self, part: Application) -> Formula:
        operator, last = _OTHER_NAMES.get(part.operator, part.operator), part.operands[-1]
        # R wraps arithmetic in I().
        if operator == "I":
            return last
        if operator == "^" and isinstance(last, Fraction) and abs(last) > HIGHEST_POWER:
            raise limits.LimitError(f"a power is past {HIGHEST_POWER}, which is the limit")
        if operator not in ("^", *FUNCTIONS):
            raise InputError(
                f"there is no function {quoted(operator)}; the functions are {listing(list(FUNCTIONS))}. "
                f"For a product, write {operator}*(…)"
            )
        return Application(operator, part.operands)
