"""Matches what refers to the equations' names (weights, constraints, functions) with their columns."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from weigel_graphic.adjustment.problems import Constraints, Function
from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.words import abridged, notice
from weigel_graphic.readers.text.expressions import CONSTANT
from weigel_graphic.readers.text.messages import counted, located, quoted, suggestion
from weigel_graphic.readers.text.numerals import Value

from .names import Names, identity
from .raw_equations import RawEquations, Statement


def _column(name: str, names: Names) -> int:
    column = names.find(name)
    if column is None:
        known = names.spellings
        raise InputError(f"{quoted(name)}{suggestion(name, known)} is not one of {listing(known)}")
    return column


def listed_columns(raw: RawEquations) -> list[int]:
    names = Names(raw.names)
    with located(line=raw.unknowns_line, subject="unknowns"):
        return [_column(name, names) for name in Names(raw.unknowns).spellings]


def in_listed_order(raw: RawEquations) -> RawEquations:
    if not raw.unknowns:
        return raw
    order = listed_columns(raw)
    missing = [raw.names[column] for column in np.setdiff1d(np.arange(len(raw.names)), order)]
    if missing:
        raise InputError(f"'unknowns' leaves out {listing(missing)}; list all or none", line=raw.unknowns_line)
    matrix = raw.matrix.take(range(len(raw.absolute)), order)
    return replace(raw, names=tuple(raw.names[column] for column in order), matrix=matrix, written=None)


def weights_of(raw: RawEquations, count: int, names: Sequence[str], thing: str) -> list[Value]:
    if raw.weights is None:
        return [1] * count
    given, line = raw.weights
    if isinstance(given, list):
        if len(given) != count:
            raise InputError(
                f"there must be one weight or stdev for each of {counted(count, thing)}, not {len(given)}", line=line
            )
        return given
    if not isinstance(given, dict):
        return [given] * count
    if not names:
        raise InputError(f"the {thing}s have no names, so give their weights or stdev as a list", line=line)
    identities = [identity(name) for name in names]
    known, by_identity = set(identities), {}
    for name, weight in given.items():
        if identity(name) not in known:
            raise InputError(
                f"{quoted(name)}{suggestion(name, names)} is not one of the {thing}s {listing(names)}", line=line
            )
        if identity(name) in by_identity:
            raise InputError(f"the name {quoted(name)} is repeated", line=line)
        by_identity[identity(name)] = weight
    return [by_identity.get(name, 1) for name in identities]


def function_of(statement: Statement, names: Names) -> Function:
    coefficients = [Fraction(0)] * len(names)
    for name, value in statement.terms.items():
        if name != CONSTANT:
            coefficients[_column(name, names)] += Fraction(value)
    return Function(Exact.of(coefficients), Fraction(statement.terms.get(CONSTANT, 0)))


def constraints_of(raw: RawEquations) -> Constraints | None:
    if not raw.constraints:
        return None
    names = Names(raw.names)
    entries = [
        (row, _column(name, names), value)
        for row, (terms, _) in enumerate(raw.constraints)
        for name, value in terms.items()
        if name != CONSTANT
    ]
    rows, columns, values = zip(*entries, strict=True)
    matrix = Matrix.from_entries((len(raw.constraints), len(names)), rows, columns, Exact.of(values))
    return Constraints(matrix, Exact.of([terms.get(CONSTANT, 0) for terms, _ in raw.constraints]))


def with_constrained_names(raw: RawEquations) -> RawEquations:
    names = Names(raw.names)
    for terms, line in raw.constraints:
        with located(line=line):
            columns = [names.column(name) for name in terms if name != CONSTANT]
            if not columns:
                raise InputError("this constraint has no unknown")
    added = names.spellings[len(raw.names) :]
    if not added:
        return raw
    raw.warnings.append(notice("only the constraints use {names}; check the spelling", names=abridged(added)))
    matrix = replace(raw.matrix, shape=(len(raw.absolute), len(names)))
    return replace(raw, names=tuple(names.spellings), matrix=matrix)
