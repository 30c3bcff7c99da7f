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
    # Unknowns were cleared out of it in floating point, before anything was drawn.
    by_elimination: bool = False


@dataclass(frozen=True)
class Linearised:
    conditions: list[Condition]
    points: list[str]
    # Just enough lines to place the new points: crossing · x = turns, where the turns are linear forms.
    # x is each point's shift to the north and to the east, and then any orientations.
    crossing: Floats
    turns: Floats
    unknowns: tuple[str, ...] = ()
