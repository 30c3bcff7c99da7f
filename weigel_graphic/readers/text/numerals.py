"""Numbers as people write them, kept exact."""

import numbers
import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice

from . import limits
from .characters import plain_formula, plain_text
from .messages import quoted

# Decimals are quick to read, but their arithmetic rounds: calculate with Fractions only.
Value = Decimal | Fraction | int

VULGAR_FRACTIONS = "¼-¾⅐-⅞"
# The raised point in 2·10^3 multiplies.
NUMERAL = (
    r"(?>(?:[0-9]++(?:(?:[.,']|·(?!10\^))[0-9]++)*+\.?|[.,][0-9]++)(?:[eE][+-]?[0-9]++)?"
    rf"|[{VULGAR_FRACTIONS}])"
)
NOT_FINITE = frozenset({"nan", "inf", "infinity", "∞"})

_SIGNED = re.compile(rf"([+-]?) *({NUMERAL})(?: *[*·x] *10\^([+-]?[0-9]{{1,3}})| */ *({NUMERAL}))?")
_SPACED_THOUSANDS = re.compile(r"[+-]? *[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]+)?")
_UNGROUPED = re.compile(r"[0-9]*[.,·]?[0-9]*")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,'])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,·]([0-9]*))?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_LARGEST = 10**limits.EXPONENT
_MOST_BITS = (10 ** (limits.DIGITS + limits.EXPONENT)).bit_length()
_OUT_OF_RANGE = (
    f"is out of range: the limit for a number other than 0 is 1e-{limits.EXPONENT} to 1e{limits.EXPONENT} in size; "
    "choose other units"
)


class Notation:
    """Reads the numbers of one document. Whether 1,234 has a decimal comma is settled by the others."""

    def __init__(self, numerals: str = "", comma_is_likely: bool = False) -> None:
        """`numerals` is text that holds all the document's numbers, and no prose."""
        self._numerals = numerals
        self._comma_is_likely = comma_is_likely
        self.warnings: list[str] = []
        if self._has_decimal_comma:
            mark = "(?!)" if self._has_decimal_point else ","
        else:
            mark = r"\." if self._has_decimal_point or not comma_is_likely else "(?!)"
        # Whether 1.234 is sure to be a decimal.
        self.has_plain_point = mark == r"\."
        # Too short to be out of range, and with a mark that is beyond doubt.
        ordinary = rf"[+-]?[0-9]{{1,40}}(?:{mark}[0-9]{{1,40}})?(?:[eE][+-]?0?[0-4]?[0-9])?"
        self._is_ordinary = re.compile(ordinary).fullmatch

    def value(self, text: str) -> Value:
        """A signed decimal or fraction."""
        if self._is_ordinary(text):
            return Decimal(text.replace(",", "."))
        plain = plain_formula(text).strip()
        if _SPACED_THOUSANDS.fullmatch(plain):
            plain = re.sub(r"(?<=[0-9]) ", "'", plain)
        parts = _SIGNED.fullmatch(plain)
        if parts is None:
            raise _not_a_number(text)
        sign, numeral, power, divisor = parts.groups()
        value = self._unsigned(numeral)
        if power:
            value = within_limits(Fraction(value) * Fraction(10) ** int(power))
        if divisor:
            value = quotient(value, self._unsigned(divisor))
        return negated(value) if sign == "-" else value

    def _unsigned(self, numeral: str) -> Value:
        if not numeral.isascii() and len(numeral) == 1:
            return Fraction(unicodedata.numeric(numeral)).limit_denominator(10)
        mantissa, _, exponent = numeral.lower().partition("e")
        if len(exponent.lstrip("+-0")) > 6:
            raise limits.LimitError(f"{quoted(numeral)} {_OUT_OF_RANGE}")
        either_way = None if exponent else _EITHER_WAY.fullmatch(mantissa)
        if _UNGROUPED.fullmatch(mantissa) and (not either_way or self._is_decimal_mark(either_way[1], numeral)):
            digits = mantissa.replace(",", ".").replace("·", ".")
        elif grouped := _GROUPED.fullmatch(mantissa):
            digits = f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or ''}"
        else:
            raise InputError(f"{quoted(numeral)} is not a number: write it with one decimal mark and no other")
        return _decimal_within_limits(Decimal(f"{digits}e{exponent or 0}"), numeral)

    def _is_decimal_mark(self, mark: str, numeral: str) -> bool:
        """For a numeral such as 1,234 or 1.234."""
        as_decimal, as_thousands = numeral.replace(",", "."), numeral.replace(mark, "")
        comma, point = self._has_decimal_comma, self._has_decimal_point
        if mark == ".":
            if self._groups_by_point and not point:
                return False
            if not self._groups_by_point and (point or not (comma or self._comma_is_likely)):
                return True
        elif comma and not point:
            return True
        elif point and not comma:
            if not self._groups_by_comma:
                self._doubt(
                    notice(
                        "{text} was read as {number}, because other numbers have a decimal point",
                        text=numeral,
                        number=as_thousands,
                    )
                )
            return False
        elif not comma and self._comma_is_likely:
            self._doubt(
                notice(
                    "{text} was read as {number}, because semicolons go with decimal commas",
                    text=numeral,
                    number=as_decimal,
                )
            )
            return True
        raise InputError(
            f"{quoted(numeral)} may mean {as_decimal} or {as_thousands}, and the other numbers do not settle it; "
            f"write {numeral}0 for the first or {as_thousands} for the second"
        )

    def _doubt(self, warning: str) -> None:
        """The first stands for all."""
        self.warnings = self.warnings or [warning]

    @cached_property
    def _has_decimal_comma(self) -> bool:
        return self._shows_decimals(",") or self._groups_by_point

    @cached_property
    def _has_decimal_point(self) -> bool:
        return self._shows_decimals(".") or self._groups_by_comma

    @cached_property
    def _groups_by_comma(self) -> bool:
        return self._shows_groups(",")

    @cached_property
    def _groups_by_point(self) -> bool:
        return self._shows_groups(".")

    def _shows_decimals(self, mark: str) -> bool:
        """Some mark cannot separate thousands: three digits do not follow it, or 0 or four digits precede it."""
        not_three_after = r"(?![0-9]{3}(?![0-9]|[eE][+-]?[0-9]))"
        no_group_before = r"(?<=[0-9]{4}.)|(?<![0-9].)|(?<=0.)(?<![0-9]0.)"
        return re.search(rf"[{mark}](?=[0-9])(?:{not_three_after}|{no_group_before})", self._numerals) is not None

    def _shows_groups(self, mark: str) -> bool:
        return re.search(rf"[{mark}][0-9]{{3}}[.,][0-9]", self._numerals) is not None


def _not_a_number(text: str) -> InputError:
    if text.strip().lower().lstrip("+-") in NOT_FINITE:
        return InputError(f"{quoted(text)} is not a finite number")
    if text.startswith("="):
        return InputError(
            f"the formula {quoted(text)} was never calculated, so it has no saved result; "
            "open the file in a spreadsheet, recalculate and save it"
        )
    return InputError(f"{quoted(text)} is not a number; write it like -6.5, 2e-3 or 1/4")


def negated(value: Value) -> Value:
    return value.copy_negate() if isinstance(value, Decimal) else -value


def quotient(dividend: Value, divisor: Value) -> Fraction:
    if not divisor:
        raise InputError("there is a division by zero")
    return within_limits(Fraction(dividend) / Fraction(divisor))


def within_limits(number: Fraction) -> Fraction:
    top, bottom = abs(number.numerator), number.denominator
    if top > bottom * _LARGEST or 0 < top * _LARGEST < bottom:
        raise limits.LimitError(f"a number {_OUT_OF_RANGE}")
    if max(top, bottom).bit_length() > _MOST_BITS:
        raise limits.LimitError(f"a fraction works out to more than {limits.DIGITS} digits, which is the limit")
    return number


def _decimal_within_limits(number: Decimal, written: str) -> Value:
    if not number.is_finite():
        raise InputError(f"{quoted(written)} is not a finite number")
    if not number:
        return 0
    if number.adjusted() < -limits.EXPONENT or number.copy_abs() > _LARGEST:
        raise limits.LimitError(f"{quoted(written)} {_OUT_OF_RANGE}")
    if len(written) > limits.DIGITS and len(number.as_tuple().digits) > limits.DIGITS:
        raise limits.LimitError(f"{quoted(written)} has more than {limits.DIGITS} digits, which is the limit")
    return number


def value_of(given: object, notation: Notation) -> Value:
    """From a Python number or a string. A float counts as the decimal that it prints as."""
    if isinstance(given, str):
        return notation.value(plain_text(given))
    if isinstance(given, numbers.Rational) and not isinstance(given, bool):
        return within_limits(Fraction(int(given.numerator), int(given.denominator)))
    if isinstance(given, Decimal | numbers.Real) and not isinstance(given, bool):
        return _decimal_within_limits(Decimal(str(given)), str(given))
    found = quoted(str(given)) if isinstance(given, bool | complex | None) else f"a {type(given).__name__}"
    raise InputError(f"{found} is not a number")


def parse_number(text: str) -> Fraction:
    """One number standing alone, such as 0.68, 0,5, 1/4 or 2e-3."""
    return Fraction(value_of(text, Notation(text)))


def looks_like_number(cell: str | Decimal) -> bool:
    return not isinstance(cell, str) or _SIGNED.fullmatch(plain_formula(cell)) is not None
