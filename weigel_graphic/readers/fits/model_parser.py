"""One side of a model, to the formula that multiplies each unknown."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from weigel_graphic.adjustment.fit_model import ONE, ZERO, Application, Formula, over, plus, raised, times
from weigel_graphic.adjustment.formula_text import NAME
from weigel_graphic.adjustment.formula_values import FUNCTIONS
from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.readers.assembly.names import identity
from weigel_graphic.readers.text import limits
from weigel_graphic.readers.text.characters import plain_formula
from weigel_graphic.readers.text.messages import quoted
from weigel_graphic.readers.text.numerals import Notation, within_limits

HIGHEST_POWER = 30
# The formula of each unknown, and under "" the part that has none.
Linear = dict[str, Formula]

_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+(?:[.,][0-9]+)?\.?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    rf"|(?P<name>{NAME})|(?P<sign>\*\*|[-+*·/^():=~.])"
)
_QUOTED = re.compile(r"""`([^`]*)`|"([^"]*)"|'([^']*)'""")
# Such as `time s` and `speed (m/s)`, which cannot be taken for arithmetic and so need no backticks.
_WORDS_AND_UNIT = re.compile(rf"{NAME}(?: \w+)*(?: ?[(\[][^()\[\]]*[)\]])?")
_OTHER_NAMES = {"ln": "log"}
_PI = ("pi", "π")


class Token(NamedTuple):
    # number, name, column or sign
    kind: str
    text: str


class NonlinearError(Exception):
    def __init__(self, fault: str, *sides: Linear) -> None:
        self.fault = fault
        self.names = list(dict.fromkeys(name for side in sides for name in side if name))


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
            yield Token("column", title) if title else Token(str(found.lastgroup), found[0])
            text = text[found.end() :]


def _ends_name(rest: str) -> bool:
    return not re.match(r"[\w.]", rest)


class SideParser:
    """Sums of products of powers. Factors that stand side by side are multiplied."""

    def __init__(self, tokens: Sequence[Token], knows_pi: bool) -> None:
        self._tokens, self._place, self._depth = [*tokens, Token("end", "")], 0, 0
        self._knows_pi = knows_pi

    def parse(self) -> Linear:
        side = self._sum()
        if self._next.kind != "end":
            raise InputError(f"{quoted(self._next.text)} is not expected here; check the brackets and signs")
        return side

    @property
    def _next(self) -> Token:
        return self._tokens[self._place]

    def _take(self, *signs: str) -> str | None:
        if self._next.kind != "sign" or self._next.text not in signs:
            return None
        self._place += 1
        return self._tokens[self._place - 1].text

    def _sum(self) -> Linear:
        total = self._product()
        while self._next in (Token("sign", "+"), Token("sign", "-")):
            for name, formula in self._product().items():
                total[name] = _checked(plus(total.get(name, ZERO), formula))
        return total

    def _product(self) -> Linear:
        product = self._signed()
        while True:
            if self._take("/"):
                product = _quotient(product, self._signed())
            elif self._take("*", "·", ":") or self._next.kind in ("name", "column") or self._next.text == "(":
                product = _multiplied(product, self._signed())
            else:
                return product

    def _signed(self) -> Linear:
        self._depth += 1
        limits.check_count(self._depth, limits.NESTING, "brackets, powers and signs within one another")
        if sign := self._take("+", "-"):
            value = _multiplied({"": ONE if sign == "+" else -ONE}, self._signed())
        else:
            value = self._atom()
            if self._take("^", "**"):
                value = _power(value, self._signed())
        self._depth -= 1
        return value

    def _atom(self) -> Linear:
        if self._take("("):
            inner = self._sum()
            if not self._take(")"):
                raise InputError("a bracket is not closed")
            return inner
        kind, text = self._next
        if kind in ("sign", "end"):
            where = f"before {quoted(text)}" if text else "at the end of a side"
            raise InputError(f"a term is missing {where}")
        self._place += 1
        if kind == "number":
            return {"": Fraction(Notation(text).value(text))}
        function = _OTHER_NAMES.get(text, text)
        if self._next.text == "(" and (kind == "name" or function in FUNCTIONS):
            return self._call(function)
        if kind == "column":
            return {"": text}
        if function in FUNCTIONS:
            raise InputError(f"{text} is a function and needs brackets, as in {text}(x)")
        limits.check_count(len(text), limits.NAME_LENGTH, "characters in a name")
        return {"": Application("pi", ())} if self._knows_pi and text in _PI else {text: ONE}

    def _call(self, function: str) -> Linear:
        # R wraps arithmetic in I().
        if function == "I":
            return self._atom()
        if function not in FUNCTIONS:
            raise InputError(
                f"there is no function {quoted(function)}; the functions are {listing(list(FUNCTIONS))}. "
                f"For a product, write {function}*(…)"
            )
        return {"": _checked(Application(function, (_known(self._atom(), f"inside {function}"),)))}


def _known(side: Linear, place: str) -> Formula:
    if side.keys() != {""}:
        raise NonlinearError(f"an unknown stands {place}", side)
    return side[""]


def _multiplied(one: Linear, other: Linear) -> Linear:
    if other.keys() == {""}:
        return {name: _checked(times(formula, other[""])) for name, formula in one.items()}
    if one.keys() == {""}:
        return {name: _checked(times(one[""], formula)) for name, formula in other.items()}
    raise NonlinearError("unknowns are multiplied together", one, other)


def _quotient(dividend: Linear, divisor: Linear) -> Linear:
    known = _known(divisor, "in a divisor")
    if known == ZERO:
        raise InputError("there is a division by zero")
    return {name: _checked(over(formula, known)) for name, formula in dividend.items()}


def _power(base: Linear, exponent: Linear) -> Linear:
    power = _known(exponent, "in an exponent")
    if power == ONE:
        return base
    known = _known(base, "under a power")
    if isinstance(power, Fraction) and abs(power) > HIGHEST_POWER:
        raise limits.LimitError(f"a power is past {HIGHEST_POWER}, which is the limit")
    if isinstance(known, Fraction) and known and isinstance(power, Fraction) and power.denominator == 1:
        return {"": within_limits(known ** int(power))}
    return {"": _checked(raised(known, power))}


def _checked(formula: Formula, depth: int = 0) -> Formula:
    limits.check_count(depth, limits.NESTING, "operations within one another")
    if isinstance(formula, Application):
        for operand in formula.operands:
            _checked(operand, depth + 1)
    elif isinstance(formula, Fraction):
        within_limits(formula)
    return formula
