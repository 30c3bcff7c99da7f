"""The one grammar of typed equations: sums of terms that are linear in the names."""

import re
from fractions import Fraction

from weigel_graphic.base.errors import InputError

from . import limits
from .characters import plain_formula
from .messages import quoted
from .numerals import NUMERAL, VULGAR_FRACTIONS, Notation, Value, negated, quotient, within_limits

# Coefficients by name, in the order written. The constant term has the name CONSTANT.
Terms = dict[str, Value]
CONSTANT = ""

_LETTER = rf"[^\W\d{VULGAR_FRACTIONS}₀-₉]"
_NAME = rf"{_LETTER}(?:[^\W{VULGAR_FRACTIONS}]|['′″‴₊₋\u0300-\u036f]|\[[0-9]+\])*+"
_TOKEN = re.compile(rf"({NUMERAL})|({_NAME})|(\*\*|\S)")
_PLAIN_TERM = re.compile(rf"([+-]) *+(?:({NUMERAL}) *+(?:[*·] *+(?={_LETTER}))?)?({_NAME})? *+|.", re.DOTALL)
_NUMBER, _WORD, _END = "number", "name", "end"
_LINEARISE = "linearise the equation about approximate values first"


def parse_equation(text: str, notation: Notation) -> Terms:
    """The left side minus the right side."""
    sides = _formula(text).split("=")
    if len(sides) != 2:
        cause = "no '='" if len(sides) == 1 else "more than one '='"
        raise InputError(f"{quoted(text.strip())} has {cause}; write one equation such as 2x - y = 3")
    if sides[0].rstrip().endswith(("<", ">", "!")):
        raise InputError(f"{quoted(text.strip())} is an inequality; only equations can be adjusted")
    left, right = (_parse_side(side.strip(), notation) for side in sides)
    _add(left, {name: negated(value) for name, value in right.items()})
    return left


def parse_expression(text: str, notation: Notation) -> Terms:
    if "=" in text:
        raise InputError(f"{quoted(text)} has an '='; write only the expression, such as x - y")
    return _parse_side(_formula(text).strip(), notation)


def _formula(text: str) -> str:
    limits.check_count(len(text), limits.LINE_LENGTH, "characters in one equation")
    return plain_formula(text)


def _parse_side(text: str, notation: Notation) -> Terms:
    if not text:
        raise InputError("one side is empty; write 0 there if that is meant")
    return _plain_sum(text, notation) or _Parser(text, notation).whole()


def _plain_sum(text: str, notation: Notation) -> Terms | None:
    """The usual `17.5x - 6.5y + 2`, several times faster than the parser. None for anything else."""
    terms: Terms = {}
    for sign, numeral, name in _PLAIN_TERM.findall(text if text[0] in "+-" else "+" + text):
        if not (numeral or name) or name in terms:
            return None
        terms[name] = notation.value((sign if sign == "-" else "") + (numeral or "1"))
    return terms


def _add(terms: Terms, others: Terms) -> None:
    for name, value in others.items():
        if not terms.get(name):
            terms[name] = value
        elif value:
            terms[name] = within_limits(Fraction(terms[name]) + Fraction(value))


def _scaled(terms: Terms, factor: Value) -> Terms:
    return {name: within_limits(Fraction(value) * Fraction(factor)) for name, value in terms.items()}


def _is_constant(terms: Terms) -> bool:
    return len(terms) == 1 and CONSTANT in terms


class _Parser:
    """Recursive descent: a sum of products of signed powers of numbers, names and bracketed sums."""

    def __init__(self, text: str, notation: Notation) -> None:
        self._text = text
        self._notation = notation
        self._tokens = _TOKEN.finditer(text)
        self._depth = self._start = self._end = 0
        self._advance()

    def whole(self) -> Terms:
        terms = self._sum()
        if self._type != _END:
            raise self._unexpected()
        return terms

    def _advance(self) -> None:
        token = next(self._tokens, None)
        if token is None:
            self._type, self._start = _END, len(self._text)
            return
        self._start, self._end = token.span()
        if token[1]:
            self._type = _NUMBER
        elif token[2]:
            self._type = _WORD
        else:
            self._type = token[3]

    @property
    def _token(self) -> str:
        return self._text[self._start : self._end]

    def _since(self, start: int) -> str:
        return quoted(self._text[start : self._start].strip())

    def _sum(self) -> Terms:
        terms = self._product()
        while self._type in ("+", "-"):
            _add(terms, self._product())
        return terms

    def _product(self) -> Terms:
        start = self._start
        terms = self._power()
        while self._type in ("*", "·", "/", "(", _WORD, _NUMBER):
            operator = self._type
            if operator in ("*", "·", "/"):
                self._advance()
            factor = self._power()
            # A lost sign or an equation's number, as in "= 3 (2)", must not become a factor.
            if operator == _NUMBER or (operator == "(" and _is_constant(factor)):
                raise InputError(f"a sign is missing in {self._since(start)}; write +, - or * between the parts")
            if _is_constant(factor):
                terms = _scaled(terms, quotient(1, factor[CONSTANT]) if operator == "/" else factor[CONSTANT])
            elif operator == "/":
                raise InputError(f"{self._since(start)} divides by an unknown, which is not linear; {_LINEARISE}")
            elif _is_constant(terms):
                terms = _scaled(factor, terms[CONSTANT])
            else:
                way_out = "supply the missing + or -, or " if operator == _WORD else ""
                raise InputError(
                    f"{self._since(start)} multiplies unknowns, which is not linear; {way_out}{_LINEARISE}"
                )
        return terms

    def _sign(self) -> int:
        sign = 1
        while self._type in ("+", "-"):
            sign = -sign if self._type == "-" else sign
            self._advance()
        return sign

    def _power(self) -> Terms:
        sign = self._sign()
        start = self._start
        terms = self._atom()
        if self._type in ("^", "**"):
            self._advance()
            exponent_sign, exponent = self._sign(), self._atom()
            if not (_is_constant(terms) and _is_constant(exponent)):
                raise InputError(f"the power {self._since(start)} is not linear; {_LINEARISE}")
            times = Fraction(exponent[CONSTANT])
            if times.denominator != 1 or abs(times) > limits.EXPONENT:
                raise limits.LimitError(
                    f"the exponent in {self._since(start)} must be a whole number up to {limits.EXPONENT}"
                )
            base = Fraction(terms[CONSTANT]) if exponent_sign * times >= 0 else quotient(1, terms[CONSTANT])
            terms = {CONSTANT: within_limits(base ** abs(times.numerator))}
        return terms if sign > 0 else {name: negated(value) for name, value in terms.items()}

    def _atom(self) -> Terms:
        token_type, token, start = self._type, self._token, self._start
        if token_type not in (_NUMBER, _WORD, "("):
            raise self._unexpected()
        if token_type == "(":
            return self._bracketed()
        self._advance()
        if token_type == _NUMBER:
            return {CONSTANT: self._notation.value(token)}
        if self._type != "(":
            return {token: 1}
        if _is_constant(self._bracketed()):
            raise InputError(f"{self._since(start)} cannot be worked out; write its value, or * for a product")
        raise InputError(f"{self._since(start)} is not linear; {_LINEARISE}")

    def _bracketed(self) -> Terms:
        self._depth += 1
        limits.check_count(self._depth, limits.NESTING, "brackets inside one another")
        self._advance()
        terms = self._sum()
        if self._type == _END:
            raise InputError(f"a bracket is not closed in {quoted(self._text)}")
        if self._type != ")":
            raise self._unexpected()
        self._depth -= 1
        self._advance()
        return terms

    def _unexpected(self) -> InputError:
        if self._type == _END:
            return InputError(f"a term is missing at the end of {quoted(self._text[-50:])}")
        context = quoted(self._text[max(0, self._start - 25) : self._end + 25])
        return InputError(f"{quoted(self._token)} is not expected in {context}; write terms such as 17.5x or - y/4")
