"""Weights, constraints and functions, as problem files and Python callers give them."""

from collections.abc import Mapping, Sequence

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.text.characters import plain_formula, plain_text
from weigel_graphic.readers.text.expressions import parse_equation, parse_expression
from weigel_graphic.readers.text.messages import located, printable, quoted
from weigel_graphic.readers.text.numerals import Notation, Value, value_of

from .raw_equations import Statement, Weights, as_weight


def notation_of(*givens: object) -> Notation:
    """Settled by the strings among the arguments, and in the lists and mappings among them."""
    texts = []
    for given in givens:
        if isinstance(given, Mapping):
            given = list(given.values())
        items = given if isinstance(given, list) else [given]
        texts += [item for item in items if isinstance(item, str)]
    return Notation(plain_formula("\n".join(texts)))


def read_weights(weights: object, stdev: object, notation: Notation, line: int | None = None) -> Weights | None:
    """From a list, a mapping by name, or one number for all."""
    if weights is not None and stdev is not None:
        raise InputError("both weights and stdev are given; keep one of the two", line=line)
    key, given = ("stdev", stdev) if weights is None else ("weights", weights)

    def weight(item: object, subject: str) -> Value:
        with located(line=line, subject=subject):
            return as_weight(value_of(item, notation), is_stdev=key == "stdev")

    if isinstance(given, Mapping):
        return Weights({str(name): weight(item, f"{key}, {quoted(str(name))}") for name, item in given.items()}, line)
    if isinstance(given, list):
        return Weights([weight(item, f"{key}, item {number}") for number, item in enumerate(given, 1)], line)
    return None if given is None else Weights(weight(given, key), line)


def read_constraints(texts: Sequence[str], lines: Sequence[int | None], notation: Notation) -> list[Statement]:
    constraints = []
    for number, (text, line) in enumerate(zip(texts, lines, strict=True), 1):
        with located(line=line, subject=f"constraint {number}"):
            constraints.append(Statement(parse_equation(plain_text(text), notation), line))
    return constraints


def read_function(text: str, notation: Notation, line: int | None = None) -> Statement:
    return Statement(parse_expression(plain_text(text), notation), line)


def add_function(functions: dict[str, Statement], given_name: str, function: Statement) -> None:
    name = printable(plain_text(given_name))
    if not name or name in functions:
        raise InputError("its name is empty or repeated; give each function a name of its own")
    functions[name] = function
