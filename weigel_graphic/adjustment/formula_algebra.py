"""What a formula can be asked about its unknowns: whether it is linear in them, and its derivatives."""

from __future__ import annotations

from collections.abc import Container, Mapping
from fractions import Fraction
from functools import reduce

from .fit_model import ONE, ZERO, Application, Formula, Unknown, factor_and_rest, over, plus, raised, times

# The formula that multiplies each unknown, in the order written, and under CONSTANT the part that has none.
Linear = dict[str, Formula]
CONSTANT = ""
_TWO = Fraction(2)


class NonlinearError(Exception):
    def __init__(self, part: Application) -> None:
        self.part = part


def linear_form(formula: Formula, names: Container[str] | None = None) -> Linear:
    """In these unknowns, or in all. Raises `NonlinearError` with the first part that is not linear in them."""
    if isinstance(formula, Unknown) and (names is None or formula.name in names):
        return {formula.name: ONE}
    if not isinstance(formula, Application):
        return {CONSTANT: formula}
    operator, forms = formula.operator, [linear_form(operand, names) for operand in formula.operands]
    if operator in ("+", "-"):
        total = forms[0]
        for form in forms[1:]:
            for name, term in form.items():
                signed = term if operator == "+" else times(-ONE, term)
                total[name] = plus(total[name], signed) if name in total else signed
        return total
    known = [form.get(CONSTANT) if len(form) == 1 else None for form in forms]
    if operator in ("*", "/") and known[1] is not None:
        return {name: (times if operator == "*" else over)(term, known[1]) for name, term in forms[0].items()}
    if operator == "*" and known[0] is not None:
        return {name: times(known[0], term) for name, term in forms[1].items()}
    if operator == "^" and known[1] == ONE:
        return forms[0]
    operands = tuple(each for each in known if each is not None)
    if len(operands) < len(forms):
        raise NonlinearError(formula)
    return {CONSTANT: raised(*operands) if operator == "^" else Application(operator, operands)}


def is_linear_in(formula: Formula, names: Container[str] | None = None) -> bool:
    try:
        linear_form(formula, names)
    except NonlinearError:
        return False
    return True


def substituted(formula: Formula, values: Mapping[str, Formula]) -> Formula:
    """With these in place of their unknowns, and with its signs tidied."""
    if isinstance(formula, Unknown):
        return values.get(formula.name, formula)
    if not isinstance(formula, Application):
        return formula
    operands = [substituted(operand, values) for operand in formula.operands]
    if formula.operator == "-":
        return plus(operands[0], times(-ONE, operands[1]))
    if join := {"+": plus, "*": times, "/": _quotient, "^": raised}.get(formula.operator):
        return reduce(join, operands)
    return Application(formula.operator, tuple(operands))


def derivative(formula: Formula, variable: Unknown | str) -> Formula:
    """By an unknown or a column."""
    if not isinstance(formula, Application):
        return ONE if formula == variable else ZERO
    total: Formula = ZERO
    for place, operand in enumerate(formula.operands):
        if (inner := derivative(operand, variable)) != ZERO:
            total = plus(total, _chained(formula, place, inner))
    return total


def _chained(formula: Application, place: int, inner: Formula) -> Formula:
    """The derivative by the operand at this place, times that operand's own."""
    first, last = formula.operands[0], formula.operands[-1]
    match formula.operator, place:
        case ("+", _) | ("-", 0):
            return inner
        case "-", _:
            return times(-ONE, inner)
        case "*", _:
            return times(first, inner) if place else times(inner, last)
        case "/", 0:
            return _quotient(inner, last)
        case "/", _:
            return _quotient(times(times(-ONE, first), inner), raised(last, _TWO))
        case "^", 0:
            return times(times(last, raised(first, plus(last, -ONE))), inner)
        case "^", _:
            return times(times(formula, Application("log", (first,))), inner)
    divisors: dict[str, Formula] = {
        "sqrt": times(_TWO, formula),
        "log": first,
        "log10": times(first, Application("log", (Fraction(10),))),
        "tan": raised(Application("cos", (first,)), _TWO),
        "atan": plus(ONE, raised(first, _TWO)),
    }
    if formula.operator in divisors:
        return _quotient(inner, divisors[formula.operator])
    factors: dict[str, Formula] = {
        "exp": formula,
        "sin": Application("cos", (first,)),
        "cos": times(-ONE, Application("sin", (first,))),
        "tanh": plus(ONE, times(-ONE, raised(formula, _TWO))),
        "abs": Application("sign", (first,)),
    }
    return times(inner, factors[formula.operator])


def _quotient(dividend: Formula, divisor: Formula) -> Formula:
    """Unlike `over`, it leaves the divisor's number where it was written."""
    if factor_and_rest(dividend)[0] < 0:
        return times(-ONE, _quotient(times(-ONE, dividend), divisor))
    if factor_and_rest(divisor)[0] < 0:
        return times(-ONE, _quotient(dividend, times(-ONE, divisor)))
    return dividend if divisor == ONE else Application("/", (dividend, divisor))
