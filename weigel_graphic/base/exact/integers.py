"""Exact products of integer matrices, at the speed of floating point when they are large."""

import numpy as np

from weigel_graphic.base.arrays import Floats

from .array import Integers

_LIMB_BITS = 16
# Sums of this many products of two limbs stay below 2**53.
_LONGEST_SUM = 1 << 20


def _limb_count(integers: Integers) -> int:
    return max(int(integers.max()).bit_length(), int(integers.min()).bit_length()) // _LIMB_BITS + 1


def _limbs(integers: Integers, count: int) -> Floats:
    """Base 2**16 digits along a new first axis. The last one carries the sign."""
    packed = b"".join(integer.to_bytes(2 * count, "little", signed=True) for integer in integers.flat)
    digits = np.frombuffer(packed, dtype="<u2").reshape(*integers.shape, count)
    limbs = np.ascontiguousarray(np.moveaxis(digits, -1, 0), dtype=float)
    limbs[-1] -= (limbs[-1] >= 1 << (_LIMB_BITS - 1)) * float(1 << _LIMB_BITS)
    return limbs


def product(left: Integers, right: Integers) -> Integers:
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
