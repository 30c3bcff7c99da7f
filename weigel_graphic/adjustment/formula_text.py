"""Formulas and models as text. With `plain` words they can be typed in again; otherwise they are set for a page."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from weigel_graphic.base.words import Words, superscript

from .fit_model import ONE, ZERO, Application, Formula, Model, Unknown, factor_and_rest

NAME = r"[^\W\d]\w*(?:\.+\w+)*\.*"
TYPED = Words(plain=True)
# How tightly each kind of text binds.
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_DIGITS = 30


def formula_text(formula: Formula, say: Words = TYPED) -> str:
    if isinstance(formula, str) and not say.plain:
        return formula
    return _text(formula, say)[0]


def model_text(
    model: Model, say: Words = TYPED, values: Sequence[float | Fraction] | None = None, digits: int = 6
) -> str:
    """With `values`, they stand in place of the unknowns."""
    terms: list[tuple[str | float | Fraction, Formula]]
    terms = list(zip(model.terms if values is None else values, model.terms.values(), strict=True))
    if model.offset != ZERO:
        terms.append(("", model.offset))
    return f"{formula_text(model.response, say)} = {sum_text(terms, say, digits)}"


def sum_text(terms: Iterable[tuple[str | float | Fraction, Formula]], say: Words = TYPED, digits: int = 6) -> str:
    """Each formula times a name, a value, or "" for nothing."""
    text = ""
    for coefficient, formula in terms:
        factor, rest = factor_and_rest(formula)
        if isinstance(coefficient, str):
            is_negative = factor < 0
            factors = [] if abs(factor) == 1 else [_within(abs(factor), _PRODUCT, say)]
            if coefficient:
                factors.append(coefficient)
        else:
            is_negative, factors = coefficient * factor < 0, [say.number(abs(Fraction(coefficient) * factor), digits)]
        if rest != ONE:
            factors.append(_within(rest, _PRODUCT, say))
        sign = _minus(say) if is_negative else "+"
        gap = " " if say.plain else "\u00a0"
        if text:
            text += f" {sign}{gap}"
        elif is_negative:
            text = sign
        text += _dot(say).join(factors).replace(f"{_dot(say)}1/", "/") or "1"
    return text


def _dot(say: Words) -> str:
    return "*" if say.plain else "·"


def _minus(say: Words) -> str:
    return "-" if say.plain else "−"


def _within(formula: Formula, least: int, say: Words) -> str:
    text, binding = _text(formula, say)
    return text if binding >= least else f"({text})"


def _text(formula: Formula, say: Words) -> tuple[str, int]:
    match formula:
        case str() if re.fullmatch(NAME, formula):
            return formula, _ATOM
        case str():
            return (f"`{formula}`", _ATOM) if say.plain else (formula, _SUM)
        case Unknown(name):
            # A printed value, such as 2·10⁵, may stand in place of the name.
            return name, _PRODUCT if "·" in name else _ATOM
        case Fraction():
            return _number(formula, say)
        case Application("+" | "-" as operator, (left, right)):
            sign = _minus(say) if operator == "-" else "+"
            return f"{_within(left, _SUM, say)} {sign} {_within(right, _PRODUCT, say)}", _SUM
        case Application("*", (Fraction() as factor, _)):
            return sum_text([("", formula)], say), _SUM if factor < 0 else _PRODUCT
        case Application("*", (left, right)):
            return _within(left, _PRODUCT, say) + _dot(say) + _within(right, _PRODUCT, say), _PRODUCT
        case Application("/", (left, right)):
            return f"{_within(left, _PRODUCT, say)}/{_within(right, _POWER, say)}", _PRODUCT
        case Application("^", (base, Fraction() as power)) if power.denominator == 1 and not say.plain:
            return _within(base, _ATOM, say) + superscript(int(power)), _POWER
        case Application("^", (base, exponent)):
            return f"{_within(base, _ATOM, say)}^{_within(exponent, _ATOM, say)}", _POWER
    if formula.operands:
        return f"{formula.operator}({formula_text(formula.operands[0], say)})", _ATOM
    return "pi" if say.plain else "π", _ATOM


def _number(number: Fraction, say: Words) -> tuple[str, int]:
    text, binding = say.number(number, _DIGITS), _ATOM
    if Fraction(TYPED.number(number, _DIGITS)) != number:
        text, binding = str(number).replace("-", _minus(say)), _PRODUCT
    return text, _SUM if number < 0 else binding
