"""Exact rational arrays and matrices. They add and multiply; they cannot divide or solve."""

from .array import Exact, Number, rational
from .matrix import Matrix

__all__ = ["Exact", "Matrix", "Number", "rational"]
