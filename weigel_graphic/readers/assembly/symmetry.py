"""Whether a square system is a set of normal equations, and which unknown belongs to which equation."""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Indices
from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.words import notice
from weigel_graphic.readers.text.messages import figure

from .names import natural_key
from .raw_equations import RawEquations

_SLIP = Fraction(1, 10)
_ROUNDING = 0.01


class Pairing(NamedTuple):
    """Equation i belongs to the unknown in column `order[i]`."""

    order: list[int]
    # The matrix with its columns in that order, and the places above its diagonal that differ from their mirror image.
    matrix: Matrix
    unequal: Indices

    @property
    def is_symmetric(self) -> bool:
        return not len(self.unequal)


def without_rounding_errors(raw: RawEquations, known_to_be_normal: bool) -> RawEquations:
    """A computer's sums [ab] and [ba] may differ in their last digits. If that is all, and harmless, take the means."""
    matrix = raw.matrix
    difference = matrix + -matrix.T
    unequal = np.flatnonzero(difference.values.numerators)
    if not len(unequal):
        return raw
    means = (matrix + matrix.T) * Exact.of(Fraction(1, 2))
    on_diagonal = matrix.rows == matrix.columns
    roots = np.zeros(matrix.shape[0])
    roots[matrix.rows[on_diagonal]] = np.sqrt(np.abs(matrix.entry_floats[on_diagonal]))
    # Both sums have an entry wherever either triangle has one, so their entries correspond.
    gaps, middles = difference.entry_floats[unequal], means.entry_floats[unequal]
    sizes = np.maximum(roots[means.rows[unequal]] * roots[means.columns[unequal]], np.abs(middles))
    if np.any(np.abs(gaps) > raw.rounding * sizes):
        return raw
    # Round numbers such as 1 and 2 were meant, however large the diagonal is.
    if any(gap > raw.rounding * abs(middle) and _is_round(gap) for gap, middle in zip(gaps, middles, strict=True)):
        return raw
    if not _moves_the_answer(means, difference, raw):
        return replace(raw, matrix=means)
    if not known_to_be_normal:
        return raw
    warning = notice(
        "coefficients that should be equal differ in their last digits, and the answer feels it; their means were "
        "used, and the kind 'linear' solves the equations as they stand"
    )
    return replace(raw, matrix=means, warnings=[*raw.warnings, warning])


def _moves_the_answer(means: Matrix, difference: Matrix, raw: RawEquations) -> bool:
    """By more than a hundred roundings of the terms in each unknown's own equation. This is only diagnosis."""
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    matrix, gaps = (
        csc_array((each.entry_floats, (each.rows, each.columns)), each.shape) for each in (means, difference)
    )
    try:
        factors = splu(matrix)
    except RuntimeError:
        return True
    answer = factors.solve(raw.absolute.floats())
    shifts = factors.solve(np.asarray(gaps @ answer) / 2) * matrix.diagonal()
    return not np.all(np.abs(shifts) <= 100 * raw.rounding * (abs(matrix) @ np.abs(answer)))


def _is_round(number: float) -> bool:
    return float(f"{number:.3g}") == number and number > 1e-12


def best_pairing(raw: RawEquations, known_to_be_normal: bool) -> Pairing:
    """Of the orders that a person might have meant, the one that is closest to symmetric."""
    size = len(raw.names)
    best = _pairing(raw.matrix, list(range(size)))
    tried = [best.order]
    for order in _natural_orders(raw, known_to_be_normal):
        if best.is_symmetric:
            break
        if order not in tried and len(set(order)) == size:
            tried.append(order)
            pairing = _pairing(raw.matrix.take(range(size), order), order)
            if len(pairing.unequal) < len(best.unequal) and (known_to_be_normal or _has_positive_diagonal(pairing)):
                best = pairing
    return best


def paired(raw: RawEquations, pairing: Pairing) -> RawEquations:
    """The raw equations made symmetric. Where the input fixes the order of the unknowns, the equations move instead."""
    size = len(raw.names)
    if pairing.order == list(range(size)):
        return raw
    if raw.written is not None and any(columns != list(range(size)) for columns in raw.written):
        return replace(raw, matrix=pairing.matrix, names=tuple(raw.names[column] for column in pairing.order))
    rows = np.argsort(pairing.order)
    return replace(raw, matrix=raw.matrix.take(rows, range(size)), absolute=raw.absolute[rows])


def _pairing(matrix: Matrix, order: list[int]) -> Pairing:
    difference = matrix + -matrix.T
    unequal = (difference.rows < difference.columns) & (difference.values.numerators != 0)
    return Pairing(order, matrix, np.column_stack([difference.rows[unequal], difference.columns[unequal]]))


def _has_positive_diagonal(pairing: Pairing) -> bool:
    matrix = pairing.matrix
    return int(np.sum(matrix.entry_floats[matrix.rows == matrix.columns] > 0)) == matrix.shape[0]


def _natural_orders(raw: RawEquations, known_to_be_normal: bool) -> Iterator[list[int]]:
    size = len(raw.names)
    if raw.written is not None:
        yield _merged_order(raw.written, size)
        yield [columns[0] for columns in raw.written]
    yield sorted(range(size), key=lambda column: natural_key(raw.names[column]))
    # Two equations are symmetric in some order too often by chance.
    if size > 2 or known_to_be_normal:
        matrix = raw.matrix
        by_size = np.lexsort((matrix.entry_floats, matrix.rows))
        yield matrix.columns[by_size[np.flatnonzero(np.diff(matrix.rows, append=size))]].tolist()


def _merged_order(written: list[list[int]], size: int) -> list[int]:
    """An order that every equation keeps to. It is incomplete if they contradict each other."""
    followers: list[set[int]] = [set() for _ in range(size)]
    for columns in written:
        for first, second in pairwise(columns):
            followers[first].add(second)
    waiting = np.bincount([column for columns in followers for column in columns], minlength=size).tolist()
    ready = [column for column in range(size) if not waiting[column]]
    order = []
    while ready:
        order.append(heapq.heappop(ready))
        for column in followers[order[-1]]:
            waiting[column] -= 1
            if not waiting[column]:
                heapq.heappush(ready, column)
    return order


def _entry(matrix: Matrix, row: int, column: int) -> Fraction:
    return sum(matrix.values[(matrix.rows == row) & (matrix.columns == column)].fractions(), Fraction(0))


def describe_asymmetry(raw: RawEquations, pairing: Pairing, most: int = 3) -> str:
    def coefficient(row: int, column: int) -> str:
        value = figure(_entry(pairing.matrix, row, column))
        name = raw.names[pairing.order[column]]
        text = notice("{name} has {value} in equation {number}", name=name, value=value, number=row + 1)
        return text if raw.line(row) is None else notice("{text} (line {line})", text=text, line=raw.line(row))

    described = ""
    for row, column in pairing.unequal[:most]:
        pair = notice("{first} but {second}", first=coefficient(row, column), second=coefficient(column, row))
        described = notice("{first}; {second}", first=described, second=pair) if described else pair
    more = len(pairing.unequal) - most
    return notice("{text}; and {count} more", text=described, count=more) if more > 0 else described


def is_nearly_symmetric(pairing: Pairing) -> bool:
    """A few pairs differ among many that agree, or the differences look like rounding or a slip of the finger."""
    matrix = pairing.matrix
    above = (matrix.rows < matrix.columns) & (matrix.entry_floats != 0)
    unequal_above = np.isin(
        (matrix.rows * matrix.shape[0] + matrix.columns)[above], pairing.unequal @ [matrix.shape[0], 1]
    )
    agreeing = int(np.sum(~unequal_above))
    if len(pairing.unequal) * 2 <= agreeing or (len(pairing.unequal) == agreeing == 1):
        return True
    if len(pairing.unequal) == 1:
        row, column = pairing.unequal[0]
        first, second = _entry(matrix, row, column), _entry(matrix, column, row)
        digits = [sorted(figure(abs(value)).replace(".", "").strip("0")) for value in (first, second)]
        return abs(first - second) <= _SLIP * abs(first) or (len(digits[0]) > 1 and digits[0] == digits[1])
    differences = np.abs((matrix + -matrix.T).entry_floats)
    return bool(np.all(differences <= _ROUNDING * np.abs((matrix + matrix.T).entry_floats) / 2))


def triangle_order(matrix: Matrix) -> list[int] | None:
    """The order of columns in which each equation starts one unknown later, if there is one."""
    last_rows = np.full(matrix.shape[1], -1)
    np.maximum.at(last_rows, matrix.columns, matrix.rows)
    return np.argsort(last_rows).tolist() if set(last_rows.tolist()) == set(range(matrix.shape[0])) else None


def mirrored(raw: RawEquations) -> RawEquations:
    """The whole normal equations from their upper triangle."""
    size = len(raw.names)
    order = triangle_order(raw.matrix) or list(range(size))
    upper = raw.matrix.take(range(size), order)
    below = np.flatnonzero(upper.rows > upper.columns)
    if len(below):
        pairing = best_pairing(raw, known_to_be_normal=True)
        if pairing.is_symmetric:
            return paired(raw, pairing)
        row = int(upper.rows[below[0]])
        extra = [raw.names[column] for column in upper.columns[below][upper.rows[below] == row]]
        raise InputError(
            f"in an upper triangle each equation starts one unknown later, but equation {row + 1} has "
            f"{listing(extra)} before {raw.names[row]}; remove that, or give the whole equations",
            line=raw.line(row),
        )
    above = upper.rows < upper.columns
    lower = Matrix.from_entries(upper.shape, upper.columns[above], upper.rows[above], upper.values[above])
    whole = upper + lower
    restored = replace(raw, matrix=whole.take(range(size), np.argsort(order)))
    return paired(restored, Pairing(order, whole, np.empty((0, 2), dtype=np.intp)))
