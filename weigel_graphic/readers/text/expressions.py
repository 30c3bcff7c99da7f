"""The one parser of formulas, and typed equations, which must be linear in their names."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from weigel_graphic.adjustment.fit_model import ONE, Application, Formula, Unknown, unknowns_in
from weigel_graphic.adjustment.formula_algebra import CONSTANT as CONSTANT
from weigel_graphic.adjustment.formula_algebra import NonlinearError, linear_form
from weigel_graphic.base.errors import InputError, listing

from . import limits
from .characters import plain_formula
from .messages import quoted
from .numerals import NUMERAL, VULGAR_FRACTIONS, Notation, Value, negated, quotient, within_limits

# Coefficients by name, in the order written. The constant term has the name CONSTANT.
Terms = dict[str, Value]

_LETTER = rf"[^\W\d{VULGAR_FRACTIONS}₀-₉]"
_NAME = rf"{_LETTER}(?:[^\W{VULGAR_FRACTIONS}]|['′″‴₊₋\u0300-\u036f]|\[[0-9]+\])*+"
_TOKEN = re.compile(rf"({NUMERAL})|({_NAME})|(\*\*|\S)")
_PLAIN_TERM = re.compile(rf"([+-]) *+(?:({NUMERAL}) *+(?:[*·] *+(?={_LETTER}))?)?({_NAME})? *+|.", re.DOTALL)
_LINEARISE = "linearise the equation about approximate values first"
# A bracket may hold a sum of products of signed powers.
_DEEPEST_TREE = 4 * limits.NESTING


def parse_equation(text: str, notation: Notation) -> Terms:
    """The left side minus the right side."""
    sides = _formula(text).split("=")
    if len(sides) != 2:
        cause = "no '='" if len(sides) == 1 else "more than one '='"
        raise InputError(f"{quoted(text.strip())} has {cause}; write one equation such as 2x - y = 3")
    if sides[0].rstrip().endswith(("<", ">", "!")):
        raise InputError(f"{quoted(text.strip())} is an inequality; only equations can be adjusted")
    left, right = (_parse_side(side.strip(), notation) for side in sides)
    for name, value in right.items():
        if not left.get(name):
            left[name] = negated(value)
        elif value:
            left[name] = within_limits(Fraction(left[name]) - Fraction(value))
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
    return _plain_sum(text, notation) or _EquationParser(text, notation).terms()


def _plain_sum(text: str, notation: Notation) -> Terms | None:
    """The usual `17.5x - 6.5y + 2`, several times faster than the parser. None for anything else."""
    terms: Terms = {}
    for sign, numeral, name in _PLAIN_TERM.findall(text if text[0] in "+-" else "+" + text):
        if not (numeral or name) or name in terms:
            return None
        terms[name] = notation.value((sign if sign == "-" else "") + (numeral or "1"))
    return terms


class Token(NamedTuple):
    # number, name, column, or the sign itself
    kind: str
    text: str


class Parser:
    """Recursive descent: a sum of products of signed powers. Factors that stand side by side are multiplied.

    Arithmetic on numbers alone is done at once. Equations and models differ in their tokens and in what they allow.
    """

    def __init__(self, tokens: Iterable[Token], notation: Notation | None = None) -> None:
        """Without a notation, each number settles its own decimal mark."""
        self._tokens, self._notation = [*tokens, Token("end", "")], notation
        self._place = self._depth = 0
        self._kind = self._tokens[0].kind

    def formula(self) -> Formula:
        formula = self._sum()
        if self._kind != "end":
            raise self._unexpected()
        return checked(formula, _DEEPEST_TREE)

    def _allowed(self, part: Application) -> Formula:
        """A function, or a power that is no number."""
        return part

    def _check_bracket_as_factor(self, factor: Formula) -> None:
        """For a bracket that follows another factor with no sign between."""

    def _take(self) -> Token:
        self._place += 1
        self._kind = self._tokens[self._place].kind
        return self._tokens[self._place - 1]

    def _sum(self) -> Formula:
        summands = [self._product()]
        while self._kind in ("+", "-"):
            summands.append(self._product())
        if len(summands) == 1:
            return summands[0]
        total = Fraction(0)
        for summand in summands:
            if type(summand) is not Fraction:
                return Application("+", tuple(summands))
            total = within_limits(total + summand)
        return total

    def _product(self) -> Formula:
        product = self._signed()
        while (kind := self._kind) in ("*", "·", "/", "(", "name", "column"):
            if kind in ("*", "·", "/"):
                self._take()
            factor = self._signed()
            if kind == "(":
                self._check_bracket_as_factor(factor)
            product = _joined("/" if kind == "/" else "*", product, factor)
        if kind == "number":
            raise self._missing_sign()
        return product

    def _signed(self) -> Formula:
        self._depth += 1
        limits.check_count(self._depth - 1, limits.NESTING, "brackets and powers inside one another")
        is_negative = False
        while self._kind in ("+", "-"):
            is_negative ^= self._take().kind == "-"
        value = self._atom()
        if self._kind in ("^", "**"):
            self._take()
            value = self._power(value, self._signed())
        self._depth -= 1
        if not is_negative:
            return value
        return -value if type(value) is Fraction else Application("*", (-ONE, value))

    def _power(self, base: Formula, power: Formula) -> Formula:
        if not (isinstance(base, Fraction) and isinstance(power, Fraction) and power.denominator == 1):
            return self._allowed(Application("^", (base, power)))
        if abs(power) > limits.EXPONENT:
            raise limits.LimitError(f"the exponent in {self._context()} is past the limit of {limits.EXPONENT}")
        return within_limits((base if power >= 0 else quotient(1, base)) ** abs(power.numerator))

    def _atom(self) -> Formula:
        if self._kind not in ("number", "name", "column", "("):
            raise self._unexpected()
        kind, text = self._take()
        if kind == "number":
            return Fraction((self._notation or Notation(text)).value(text))
        if kind == "name":
            return self._allowed(Application(text, (self._atom(),))) if self._kind == "(" else Unknown(text)
        if kind == "column":
            return text
        inner = self._sum()
        if self._kind == "end":
            raise InputError(f"a bracket is not closed in {self._context()}")
        if self._kind != ")":
            raise self._unexpected()
        self._take()
        return inner

    def _context(self, ahead: int = 4) -> str:
        near = self._tokens[max(self._place - 8, 0) : self._place + ahead]
        return quoted(
            re.sub(r"(?<=[(*/^]) | (?=[)*/^])|(?<=\w) (?=\()", "", " ".join(token.text for token in near).strip())
        )

    def _missing_sign(self) -> InputError:
        return InputError(f"a sign is missing in {self._context()}; write +, - or * between the parts")

    def _unexpected(self) -> InputError:
        if self._kind == "end":
            return InputError(f"a term is missing at the end of {self._context() if self._place else 'a side'}")
        text = quoted(self._tokens[self._place].text)
        return InputError(f"{text} is not expected in {self._context()}; write terms such as 17.5x or - y/4")


def _joined(operator: str, left: Formula, right: Formula) -> Formula:
    if type(right) is Fraction:
        if type(left) is Fraction:
            return within_limits(left * right) if operator == "*" else quotient(left, right)
        if operator == "/" and not right:
            raise InputError("there is a division by zero")
    return Application(operator, (left, right))


def checked(formula: Formula, deepest: int = limits.NESTING) -> Formula:
    """Not too deep for the functions that walk it."""
    level = [formula]
    for _ in range(deepest + 1):
        if not (level := [operand for part in level if type(part) is Application for operand in part.operands]):
            return formula
    raise limits.LimitError("there are more operations within one another than the limit allows")


class _EquationParser(Parser):
    def __init__(self, text: str, notation: Notation) -> None:
        found = _TOKEN.findall(text)
        super().__init__(
            (Token(sign or ("name" if name else "number"), sign or name or number) for number, name, sign in found),
            notation,
        )

    def terms(self) -> Terms:
        try:
            form = linear_form(self.formula())
        except NonlinearError as error:
            left, right = (listing(unknowns_in(operand), 3) for operand in error.part.operands)
            if error.part.operator == "/":
                raise InputError(f"it divides by an unknown ({right}), which is not linear; {_LINEARISE}") from None
            cause = f"it multiplies unknowns ({left} by {right}), which is not linear"
            raise InputError(f"{cause}; supply a missing + or -, or {_LINEARISE}") from None
        return {name: within_limits(value) for name, value in form.items() if type(value) is Fraction}

    def _allowed(self, part: Application) -> Formula:
        text = self._context(ahead=0)
        if unknowns_in(checked(part, _DEEPEST_TREE)):
            raise InputError(f"{text} is not linear; {_LINEARISE}")
        if part.operator == "^":
            raise limits.LimitError(f"the exponent in {text} must be a whole number up to {limits.EXPONENT}")
        raise InputError(f"{text} cannot be worked out; write its value, or * for a product")

    def _check_bracket_as_factor(self, factor: Formula) -> None:
        # A lost sign or an equation's number, as in "= 3 (2)", must not become a factor.
        if isinstance(factor, Fraction):
            raise self._missing_sign()
