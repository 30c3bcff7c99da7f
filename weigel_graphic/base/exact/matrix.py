"""An exact matrix that stores only its entries, so that large networks stay small."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from weigel_graphic.base.arrays import Floats, Indices, ranges

from .array import Exact, Integers

_MANY_ENTRIES = 10_000
_LIMB_BITS = 16
# Sums of this many products of two limbs stay below 2**53.
_LONGEST_SUM = 1 << 20


@dataclass(frozen=True, eq=False)
class Matrix:
    """Entries are sorted by row, then column. A stored zero stays stored, through sums and products too."""

    shape: tuple[int, int]
    rows: Indices
    columns: Indices
    values: Exact

    @classmethod
    def of(cls, table: Any) -> Matrix:
        """From a full table of numbers. Its zeros are not stored."""
        exact = table if isinstance(table, Exact) else Exact.of(table)
        rows, columns = np.nonzero(exact.numerators)
        return cls((exact.shape[0], exact.shape[1]), rows, columns, exact[rows, columns])

    @classmethod
    def with_every_entry(cls, table: Exact) -> Matrix:
        """From a full table, zeros included."""
        rows, columns = np.indices(table.shape).reshape(2, -1)
        return cls((table.shape[0], table.shape[1]), rows, columns, table.reshape(-1))

    @classmethod
    def from_entries(cls, shape: tuple[int, int], rows: ArrayLike, columns: ArrayLike, values: Exact) -> Matrix:
        """From entries in any order. Entries at one place are added."""
        keys = np.asarray(rows, dtype=np.intp) * shape[1] + np.asarray(columns, dtype=np.intp)
        order = np.argsort(keys, kind="stable")
        return cls._of_sorted(shape, keys[order], values[order])

    @classmethod
    def _of_sorted(cls, shape: tuple[int, int], keys: Indices, values: Exact) -> Matrix:
        """A key counts the cells row by row."""
        numerators, firsts = values.numerators, np.flatnonzero(np.diff(keys, prepend=-1))
        if len(firsts) < len(keys):
            keys, numerators = keys[firsts], np.add.reduceat(numerators, firsts)
        width = max(shape[1], 1)
        return cls(shape, keys // width, keys % width, Exact(numerators, values.denominator))

    @classmethod
    def diagonal(cls, values: Exact) -> Matrix:
        places = np.arange(len(values))
        return cls((len(values), len(values)), places, places, values)

    @classmethod
    def identity(cls, size: int) -> Matrix:
        return cls.diagonal(Exact(np.ones(size, dtype=object)))

    @classmethod
    def assemble(cls, shape: tuple[int, int], blocks: Sequence[tuple[int, int, Matrix]]) -> Matrix:
        """The sum of blocks, each given with the row and column of its top left corner."""
        return cls.from_entries(
            shape,
            np.concatenate([block.rows + top for top, _, block in blocks]),
            np.concatenate([block.columns + left for _, left, block in blocks]),
            Exact.concatenate([block.values for _, _, block in blocks]),
        )

    @cached_property
    def T(self) -> Matrix:
        return Matrix.from_entries((self.shape[1], self.shape[0]), self.columns, self.rows, self.values)

    @cached_property
    def entry_floats(self) -> Floats:
        return self.values.quick_floats() if len(self.rows) > _MANY_ENTRIES else self.values.floats()

    def dense(self) -> Exact:
        table = Exact.zeros(*self.shape).numerators
        table[self.rows, self.columns] = self.values.numerators
        return Exact(table, self.values.denominator)

    def floats(self) -> Floats:
        table = np.zeros(self.shape)
        table[self.rows, self.columns] = self.entry_floats
        return table

    def is_symmetric(self) -> bool:
        return self.shape[0] == self.shape[1] and not (self + -self.T).values.numerators.any()

    def take(self, rows: ArrayLike, columns: ArrayLike) -> Matrix:
        """The given rows and columns, in the given order."""
        new_row, new_column = np.full(self.shape[0], -1), np.full(self.shape[1], -1)
        new_row[np.asarray(rows, dtype=np.intp)] = np.arange(np.size(rows))
        new_column[np.asarray(columns, dtype=np.intp)] = np.arange(np.size(columns))
        at_row, at_column = new_row[self.rows], new_column[self.columns]
        kept = (at_row >= 0) & (at_column >= 0)
        return Matrix.from_entries((np.size(rows), np.size(columns)), at_row[kept], at_column[kept], self.values[kept])

    def __neg__(self) -> Matrix:
        return Matrix(self.shape, self.rows, self.columns, -self.values)

    def __mul__(self, factors: Exact) -> Matrix:
        """By one number, or by one for each stored entry."""
        values = self.values * factors
        # Only full matrices are multiplied again and again, until their numbers would grow long.
        return Matrix(self.shape, self.rows, self.columns, values.reduced() if self._is_full else values)

    def __add__(self, other: Matrix) -> Matrix:
        return Matrix.assemble(self.shape, [(0, 0, self), (0, 0, other)])

    @overload
    def __matmul__(self, other: Matrix) -> Matrix: ...
    @overload
    def __matmul__(self, other: Exact) -> Exact: ...
    def __matmul__(self, other: Matrix | Exact) -> Matrix | Exact:
        if self.shape[1] != other.shape[0]:
            raise ValueError(f"cannot multiply shapes {self.shape} and {other.shape}")
        return self._times_matrix(other) if isinstance(other, Matrix) else self._times_array(other)

    @property
    def _is_full(self) -> bool:
        return len(self.rows) * 4 > self.shape[0] * self.shape[1]

    def _times_array(self, array: Exact) -> Exact:
        flat = array.numerators.reshape(len(array), int(np.prod(array.shape[1:])))
        if not any(flat.flat):
            return Exact.zeros(self.shape[0], *array.shape[1:])
        if self._is_full:
            sums = _product(self.dense().numerators, flat)
        else:
            sums = np.zeros((self.shape[0], flat.shape[1]), dtype=object)
            firsts = np.flatnonzero(np.diff(self.rows, prepend=-1))
            if len(firsts):
                terms = self.values.numerators[:, None] * flat[self.columns]
                sums[self.rows[firsts]] = np.add.reduceat(terms, firsts)
        return Exact(sums.reshape(self.shape[0], *array.shape[1:]), self.values.denominator * array.denominator)

    def sums_of_products(self, weights: Matrix) -> Matrix:
        """selfᵀ · weights · self, for symmetric weights. Of a sparse one, only half is worked out."""
        if self._is_full:
            return self.T @ (weights @ self)
        upper = self.T._times_matrix(weights @ self, upper_half=True)
        mixed = np.flatnonzero(upper.rows != upper.columns)
        rows, columns = np.append(upper.rows, upper.columns[mixed]), np.append(upper.columns, upper.rows[mixed])
        return Matrix.from_entries(upper.shape, rows, columns, Exact.concatenate([upper.values, upper.values[mixed]]))

    def _times_matrix(self, other: Matrix, upper_half: bool = False) -> Matrix:
        shape = (self.shape[0], other.shape[1])
        if self._is_full and other._is_full:
            rows, columns = np.nonzero(self._pattern() @ other._pattern())
            return Matrix(shape, rows, columns, self._times_array(other.dense())[rows, columns])
        stops = np.searchsorted(other.rows, np.arange(other.shape[0] + 1))
        starts = stops[self.columns]
        if upper_half:
            starts = np.searchsorted(other.rows * shape[1] + other.columns, self.columns * shape[1] + self.rows)
        theirs, ours = ranges(starts, stops[self.columns + 1] - starts)
        keys = self.rows[ours] * shape[1] + other.columns[theirs]
        order = np.argsort(keys, kind="stable")
        return Matrix._of_sorted(shape, keys[order], self.values[ours[order]] * other.values[theirs[order]])

    def _pattern(self) -> Floats:
        pattern = np.zeros(self.shape)
        pattern[self.rows, self.columns] = 1.0
        return pattern


def _limb_count(integers: Integers) -> int:
    return max(int(integers.max()).bit_length(), int(integers.min()).bit_length()) // _LIMB_BITS + 1


def _limbs(integers: Integers, count: int) -> Floats:
    """Base 2**16 digits along a new first axis. The last one carries the sign."""
    packed = b"".join(integer.to_bytes(2 * count, "little", signed=True) for integer in integers.flat)
    digits = np.frombuffer(packed, dtype="<u2").reshape(*integers.shape, count)
    limbs = np.ascontiguousarray(np.moveaxis(digits, -1, 0), dtype=float)
    limbs[-1] -= (limbs[-1] >= 1 << (_LIMB_BITS - 1)) * float(1 << _LIMB_BITS)
    return limbs


def _product(left: Integers, right: Integers) -> Integers:
    """Of two tables of integers: exact, and at the speed of floating point when they are large."""
    (rows, inner), columns = left.shape, right.shape[1]
    if min(rows, inner, columns) < 32 or inner > _LONGEST_SUM:
        return np.asarray(np.dot(left, right) if inner else np.zeros((rows, columns)).astype(int), dtype=object)
    left_count, right_count = _limb_count(left), _limb_count(right)
    left_limbs, right_limbs = _limbs(left, left_count), _limbs(right, right_count)
    total = np.zeros((rows, columns), dtype=object)
    for place in reversed(range(left_count + right_count - 1)):
        pairs = range(max(0, place - right_count + 1), min(place + 1, left_count))
        digit = np.sum([(left_limbs[i] @ right_limbs[place - i]).astype(np.int64) for i in pairs], axis=0)
        total = (total << _LIMB_BITS) + digit.astype(object)
    return total
