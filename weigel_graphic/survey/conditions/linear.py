"""Conditions and coordinates, linearised at provisional places.

A linear form is a row of coefficients: one for each correction, then one for each unknown, then the constant.
Angles are radians here, and lengths metres.
"""

from dataclasses import dataclass

from weigel_graphic.base.arrays import Floats


@dataclass(frozen=True)
class Condition:
    name: str
    form: Floats


@dataclass(frozen=True)
class Linearised:
    conditions: list[Condition]
    # The new points, and for each two forms: its shift to the north and its shift to the east.
    points: list[str]
    shifts: Floats
    unknowns: tuple[str, ...] = ()
