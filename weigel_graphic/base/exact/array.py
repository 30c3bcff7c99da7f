"""An array of rational numbers, held as integers over one denominator."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from weigel_graphic.base.arrays import Floats

Integers = NDArray[Any]
Number = int | float | Fraction | Decimal

# Thousands of unrelated denominators (weights 1/σ²) have an enormous common multiple.
# Past this size the numbers are rounded instead, far below anything a result can show.
_LARGEST_DENOMINATOR_BITS = 1500
_ROUNDING = Context(prec=80)


def _ratio(number: Any) -> tuple[int, int]:
    if isinstance(number, float | np.floating):
        return Decimal(str(number)).as_integer_ratio()
    if isinstance(number, np.integer):
        return int(number), 1
    numerator, denominator = number.as_integer_ratio()
    return numerator, denominator


def rational(number: Number) -> Fraction:
    """A number as it was typed: the float 0.1 is one tenth."""
    return Fraction(*_ratio(number))


def _short_decimals(floats: Floats) -> tuple[Integers, int] | None:
    """Numerators and a power of ten, if 15 digits hold them all. Then no other such decimals give these floats."""
    for places in range(16):
        scaled = np.rint(floats * 10.0**places)
        if not np.all(np.abs(scaled) < 1e15):
            break
        if np.array_equal(scaled / 10.0**places, floats):
            return np.asarray(scaled.astype(np.int64), dtype=object), 10**places
    return None


def _common_denominator(denominators: set[int]) -> int | None:
    common = 1
    for denominator in denominators:
        common = math.lcm(common, denominator)
        if common.bit_length() > _LARGEST_DENOMINATOR_BITS:
            return None
    return common


@dataclass(frozen=True, eq=False)
class Exact:
    numerators: Integers
    denominator: int = 1

    @classmethod
    def of(cls, numbers: Any) -> Exact:
        """From nested lists or an array of numbers. Floats count as the decimals they print as."""
        if isinstance(numbers, np.ndarray) and numbers.dtype == np.float64 and (short := _short_decimals(numbers)):
            return cls(*short).reduced()
        given = np.asarray(numbers, dtype=object)
        ratios = [_ratio(number) for number in given.flat]
        common = _common_denominator({denominator for _, denominator in ratios})
        if common is None:
            ratios = [_ROUNDING.divide(top, bottom).as_integer_ratio() for top, bottom in ratios]
            common = math.lcm(*{denominator for _, denominator in ratios})
        numerators = np.array([top * (common // bottom) for top, bottom in ratios], dtype=object)
        return cls(numerators.reshape(given.shape), common)

    @classmethod
    def from_floats(cls, floats: ArrayLike) -> Exact:
        """The binary values of finite computed floats."""
        values = np.asarray(floats, dtype=float)
        if np.all((np.abs(values) < 2.0**53) & (values == np.rint(values))):
            return cls(values.astype(np.int64).astype(object))
        mantissas, exponents = np.frexp(values)
        lowest = min(int(exponents.min()) - 53, 0)
        integers = np.ldexp(mantissas, 53).astype(np.int64).astype(object)
        return cls(np.asarray(integers << (exponents - 53 - lowest).astype(object)), 1 << -lowest)

    @classmethod
    def zeros(cls, *shape: int) -> Exact:
        return cls(np.zeros(shape, dtype=object))

    @classmethod
    def concatenate(cls, parts: Sequence[Exact], axis: int = 0) -> Exact:
        common = math.lcm(*(part.denominator for part in parts))
        return cls(np.concatenate([part._over(common) for part in parts], axis=axis), common)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.numerators.shape

    def __len__(self) -> int:
        return len(self.numerators)

    def __getitem__(self, index: Any) -> Exact:
        return self._holding(self.numerators[index], self.denominator)

    def reshape(self, *shape: int) -> Exact:
        return Exact(self.numerators.reshape(shape), self.denominator)

    def transposed(self) -> Exact:
        return Exact(self.numerators.swapaxes(0, 1), self.denominator)

    def __neg__(self) -> Exact:
        return self._holding(-self.numerators, self.denominator)

    def __add__(self, other: Exact) -> Exact:
        common = math.lcm(self.denominator, other.denominator)
        return self._holding(self._over(common) + other._over(common), common)

    def __sub__(self, other: Exact) -> Exact:
        return self + -other

    def __mul__(self, other: Exact | Fraction | int) -> Exact:
        top = other.numerators if isinstance(other, Exact) else other.numerator
        return self._holding(self.numerators * top, self.denominator * other.denominator)

    def dot(self, other: Exact) -> Fraction:
        return Fraction(int(np.sum(self.numerators * other.numerators)), self.denominator * other.denominator)

    def reduced(self) -> Exact:
        divisor = math.gcd(self.denominator, *self.numerators.flat)
        return self if divisor == 1 else self._holding(self.numerators // divisor, self.denominator // divisor)

    def rounded(self) -> Exact:
        """To the nearest whole numbers, with halves upwards."""
        return self._holding((2 * self.numerators + self.denominator) // (2 * self.denominator), 1)

    def floats(self) -> Floats:
        return np.asarray(self.numerators / self.denominator, dtype=float)

    def quick_floats(self) -> Floats:
        """Several times faster than `floats` on long integers, but the last bit may be off."""
        try:
            return np.asarray(self.numerators.astype(float) / float(self.denominator))
        except OverflowError:
            return self.floats()

    def fractions(self) -> list[Fraction]:
        """Every element, row by row."""
        return [Fraction(numerator, self.denominator) for numerator in self.numerators.flat]

    def _over(self, denominator: int) -> Integers:
        factor = denominator // self.denominator
        return self.numerators if factor == 1 else np.asarray(self.numerators * factor, dtype=object)

    @staticmethod
    def _holding(numerators: Any, denominator: int) -> Exact:
        # numpy hands back a bare int where the result has no dimensions.
        return Exact(np.asarray(numerators, dtype=object), denominator)
