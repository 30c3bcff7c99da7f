"""An arrangement as text, so that the same sheets can be drawn again whatever would be chosen then.

`y,x:10` puts y on the first sheet and x on the second, with the coefficients of x ten times as long. An unknown may be
given by its number. Where rows are exchanged, each sheet has UNKNOWN:FACTOR:EQUATION:FACTOR. The correlate of a
constraint that was added to the normal equations has UNKNOWN:FACTOR:WEIGHT.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.words import Words

from .arrangement import Arrangement, with_constraints_added
from .system import System

_NUMBER = re.compile(r"(?=\.?\d)\d{0,40}\.?\d{0,40}(e[-+]?\d{1,3})?")


def arrangement_text(arrangement: Arrangement, names: Sequence[str]) -> str:
    """Of equations whose unknowns were not changed."""
    weights = arrangement.stiffening.fractions() if arrangement.stiffening else []
    factors, row_factors, entries = arrangement.factors.fractions(), arrangement.row_factors.fractions(), []
    for sheet, unknown in enumerate(arrangement.unknowns.tolist()):
        numbers = [factors[sheet]]
        if not arrangement.symmetric:
            numbers += [Fraction(int(arrangement.equations[sheet]) + 1), row_factors[sheet]]
        elif unknown >= len(names) - len(weights):
            numbers.append(weights[unknown - len(names)])
        name = names[unknown] if names[unknown].isidentifier() else str(unknown + 1)
        entries.append(":".join([name, *(Words(plain=True).number(each, 30) for each in numbers if numbers != [1])]))
    return ",".join(entries)


def pinned_arrangement(system: System, text: str) -> Arrangement:
    entries = [[part.strip() for part in entry.split(":")] for entry in text.split(",")]
    places = {name: at for at, name in enumerate(system.names)} | {str(at + 1): at for at in range(system.size)}
    unknowns, each = [places.get(name, -1) for name, *_ in entries], list(range(system.size))
    if sorted(unknowns) != each:
        raise InputError(f"--arrange must name each unknown once, with commas between: {listing(system.names)}")
    numbers = [[_number(part) for part in parts] or [Fraction(1)] for _, *parts in entries]
    factors, counts = Exact.of([row[0] for row in numbers]), {len(row) for row in numbers}
    weights = {unknown: row[1] for unknown, row in zip(unknowns, numbers, strict=True) if len(row) == 2}
    given, order = Arrangement.of(system), np.array(unknowns)
    if counts == {3} and sorted(row[1] - 1 for row in numbers) == each and not system.substitution:
        rows = np.array([int(row[1]) - 1 for row in numbers])
        return (
            replace(given, symmetric=False).reordered(rows, order).rescaled(Exact.of([r[2] for r in numbers]), factors)
        )
    if max(counts) > 2 or not system.symmetric or (weights and sorted(weights) != list(system.border_rows)):
        form = "UNKNOWN:FACTOR" if system.symmetric else "UNKNOWN:FACTOR:EQUATION:FACTOR, with each equation once"
        raise InputError(f"for these equations, each sheet in --arrange is {form}")
    if weights:
        given = with_constraints_added(given, Exact.of([weights[row] / 2 for row in system.border_rows]))
    return given.reordered(order, order).rescaled(factors, factors)


def _number(text: str) -> Fraction:
    if not (_NUMBER.fullmatch(text) and 1e-200 <= float(text) <= 1e200):
        raise InputError(f"the factors in --arrange must be positive numbers such as 2.5, not {text!r}")
    return Fraction(text)
