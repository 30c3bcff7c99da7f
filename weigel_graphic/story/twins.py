"""The numeric twin of each length: what arithmetic gives for it. Nothing here feeds a construction."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

import numpy as np

from weigel_graphic.adjustment.gauss import GaussTable
from weigel_graphic.base.arrays import Floats
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import ABSOLUTE, Step
from weigel_graphic.method.line_sums import LineSums
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.method.sums import Sums

from .scene import Twin


@dataclass(frozen=True)
class Elimination:
    """Gauss's table with one absolute column. As an index, ABSOLUTE finds that column."""

    table: GaussTable
    absolute: Floats
    # For a coefficient, what has been taken from it after each sheet. A late one has thousands of reductions.
    _taken: dict[tuple[int, int], list[float]] = field(default_factory=dict, init=False)

    @cached_property
    def unknowns(self) -> Floats:
        return self.table.substitute_back(self._column)

    @cached_property
    def _column(self) -> Floats:
        return self.table.reduce(self.absolute)

    def given(self, row: int, column: int) -> float:
        return float(self.absolute[row] if column == ABSOLUTE else self.table.given(row, column))

    def reduced(self, row: int, column: int) -> float:
        """After all its reductions, such as [bc.1]."""
        if ABSOLUTE in (row, column):
            return float(self._column[max(row, column)])
        return self.table.reduced(row, column)

    def product(self, sheet: int, row: int, column: int) -> float:
        """What a sheet takes from a later coefficient, such as [ab][ac]/[aa]."""
        return self.reduced(row, sheet) * (self.reduced(sheet, column) / self.reduced(sheet, sheet))

    def value(self, step: Step) -> float | None:
        sheet, row, column = step.sheet, step.row, step.column
        match step.role:
            case Role.LAID | Role.ONE | Role.ZERO:
                return self.given(row, column)
            case Role.REDUCED:
                if (row, column) not in self._taken:
                    self._taken[row, column] = list(accumulate(self.product(at, row, column) for at in range(sheet)))
                return self.given(row, column) - self._taken[row, column][step.source]
            case Role.PIVOT | Role.MARK | Role.TENTH:
                return self.reduced(row, column)
            case Role.FOOT:
                return self.reduced(row, column) / self.reduced(sheet, sheet)
            case Role.PRODUCT_SPAN:
                return self.product(sheet, row, column)
            case Role.KNOWN:
                return float(self.unknowns[column])
            case Role.TERM_SPAN:
                return self.reduced(row, column) * float(self.unknowns[column])
            case Role.PARTIAL_SUM:
                terms = (self.reduced(sheet, at) * float(self.unknowns[at]) for at in range(sheet + 1, column + 1))
                return self.reduced(sheet, ABSOLUTE) + sum(terms)
            case Role.SUM:
                return -float(self.unknowns[sheet]) * self.reduced(sheet, sheet)
        return float(self.unknowns[sheet])


def of_control(absolute: Floats, weights: Callable[[int], Elimination]) -> Twin:
    def value(step: Step) -> float:
        if step.role is Role.MARK:
            return float(absolute[step.row])
        weight = weights(step.column).unknowns[step.row]
        return float(weight if step.role is Role.KNOWN else absolute[step.column] * weight)

    return value


def of_observation(sums: Sums, sheet: int) -> Twin:
    numbers = sums.table.take([sheet], np.arange(sums.table.shape[1])).floats()[0] / sums.factors.floats()
    weight = float(sums.weights[sheet])

    def value(step: Step) -> float:
        if step.role is Role.PIVOT:
            return 1 / weight
        number = float(numbers[step.column])
        if step.role is Role.PRODUCT_SPAN:
            return weight * float(numbers[step.row]) * number
        return weight * number if step.role is Role.FOOT else number

    return value


def of_lines(line_sums: LineSums, sums: Mapping[str, float]) -> Twin:
    """Only a sum that has a line to itself can be compared."""
    shares = Counter(line.name for line in line_sums.lines)

    def value(step: Step) -> float | None:
        line = line_sums.lines[step.row]
        if step.role not in (Role.SUM, Role.READING) or shares[line.name] > 1:
            return None
        if line.start is None:
            return sums[line.name]
        return float(line.start / (line.scale * MM_PER_CM)) - sums[line.name]

    return value
