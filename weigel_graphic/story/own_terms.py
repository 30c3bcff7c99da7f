"""From the equations as they are drawn to the user's own.

To make the coefficients alike, the draughtsman multiplies each equation and each unknown's column by a round factor.
A reader need not know that. As a chart gives each axis a scale of its own, each length gets one here, which takes the
factors in: [aa] of five points stays 5, however long it is drawn.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import Step, Task
from weigel_graphic.method.arrangement import Arrangement

OF_THE_ANSWER = (Role.ANSWER, Role.ANSWER_SPAN, Role.READING)
_OF_THE_EQUATION = (Role.TERM_SPAN, Role.PARTIAL_SUM, Role.SUM)


@dataclass(frozen=True)
class OwnTerms:
    """Everything is in the order of the sheets. What is not listed has the factor 1."""

    # By these the equations and the unknowns' columns were multiplied.
    rows: Sequence[Fraction] = ()
    columns: Sequence[Fraction] = ()
    # For sums on lines, the factor in each line's sum.
    lines: Sequence[Fraction] = ()

    @classmethod
    def of(cls, arrangement: Arrangement) -> OwnTerms:
        """After a change of unknowns the sheets have none of the user's, and speak of their own."""
        if arrangement.changes:
            ones = [Fraction(1)] * arrangement.size
            return cls(ones, ones)
        return cls(arrangement.row_factors.fractions(), arrangement.factors.fractions())

    @property
    def are_as_drawn(self) -> bool:
        return all(factor == 1 for factor in (*self.rows, *self.columns))

    def factor(self, step: Step) -> Fraction:
        """How many times its own value a length was drawn."""
        task, role = step.stage.task, step.role
        if role is Role.UNIT:
            return Fraction(1)
        if task is Task.SUMS:
            return _at(self.lines, step.row)
        if task is Task.CONTROL:
            if role is Role.MARK:
                return _at(self.rows, step.row)
            return 1 / (_at(self.columns, step.row) * (_at(self.rows, step.column) if role is Role.KNOWN else 1))
        if role in OF_THE_ANSWER or role is Role.KNOWN:
            factor = 1 / _at(self.columns, step.column if role is Role.KNOWN else step.sheet)
        elif role in _OF_THE_EQUATION:
            factor = _at(self.rows, step.row)
        else:
            factor = _at(self.rows, step.row) * _at(self.columns, step.column)
        if role is Role.FOOT and task is not Task.PRODUCTS:
            factor /= _at(self.rows, step.sheet) * _at(self.columns, step.sheet)
        # The −1 of a weight equation is laid off as it is, whatever the factor of its row.
        return factor / _at(self.rows, step.side) if task is Task.WEIGHTS else factor

    def coefficients(self, drawn: Matrix) -> Matrix:
        return drawn * (self._per_row[drawn.rows] * self._per_column[drawn.columns])

    def unscaled(self, drawn: Arrangement) -> Arrangement:
        """Still reduced, and in the order of the sheets."""
        return drawn.rescaled(self._per_row, self._per_column)

    def absolute(self, drawn: Exact) -> Exact:
        """Absolute terms or misclosures, one for each sheet."""
        return drawn * self._per_row

    def unknowns(self, drawn: Exact) -> Exact:
        """As counted from O, so without the round value of a reduced unknown."""
        return drawn * Exact.of(self.columns)

    @cached_property
    def _per_row(self) -> Exact:
        return Exact.of([1 / factor for factor in self.rows])

    @cached_property
    def _per_column(self) -> Exact:
        return Exact.of([1 / factor for factor in self.columns])


def _at(factors: Sequence[Fraction], index: int) -> Fraction:
    return factors[index] if 0 <= index < len(factors) else Fraction(1)
