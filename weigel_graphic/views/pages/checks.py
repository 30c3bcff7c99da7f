"""The numeric check of a sheet: each length as measured, its value, and what arithmetic gives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from weigel_graphic.adjustment.gauss import GaussTable
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.protocol import Step
from weigel_graphic.method.frame import ABSOLUTE
from weigel_graphic.method.scales import MM_PER_CM, Scale
from weigel_graphic.method.sheets import Sheets


class Length(NamedTuple):
    name: str
    millimetres: float
    scale: Fraction | float
    numeric: float | None
    is_result: bool = False


def check_table(lengths: Sequence[Length], instrument: Instrument, say: Words) -> Table:
    """Results stand as they were read. Other lengths are measured for the table, to 0.1 mm or finer."""
    rows = []
    for length in lengths:
        step = float(instrument.reading or 0) if length.is_result else min(float(instrument.reading or 0), 0.1)
        decimals = next((count for count in range(3) if step and round(step, count) == step), 3)
        read = round(length.millimetres / step) * step if step else length.millimetres
        value = read / float(length.scale * MM_PER_CM)
        numeric = length.numeric
        # Rounding noise of the check itself is no difference.
        noise = 1e-11 / float(length.scale)
        difference = None if numeric is None else (value - numeric) * (abs(value - numeric) > noise)
        numeric = None if numeric is None else numeric * (abs(numeric) > noise)
        rows.append(
            [
                length.name,
                say.fixed(read, decimals),
                say.number(value, 5),
                say.number(numeric, 5),
                say.number(difference, 2),
            ]
        )
    header = [say("length"), "mm", say("value"), say("numeric"), say("difference")]
    return Table(
        say("Numeric check"), header, rows, stressed=[row for row, each in enumerate(lengths) if each.is_result]
    )


@dataclass(frozen=True)
class ColumnCheck:
    """One sheet with one absolute column on it."""

    sheets: Sheets
    twin: GaussTable
    absolute: Floats
    scale: Scale

    def lengths(self, steps: Sequence[Step]) -> tuple[list[Length], int]:
        """Results first, then the marks, then the rest; and how many of them are results and marks."""
        reduced, unknowns = self.twin.reduce(self.absolute), self.twin.solve(self.absolute)
        essential = list(self._essential(steps, reduced, unknowns))
        return [*sorted(essential, key=lambda each: not each.is_result), *self._further(steps, reduced, unknowns)], len(
            essential
        )

    def _essential(self, steps: Sequence[Step], reduced: Floats, unknowns: Floats) -> Iterator[Length]:
        k, o = self.sheets.k, self.sheets.o
        for step in steps:
            if step.role == "reading" and step.value is not None:
                yield Length(step.name, step.value, o * self.scale.shortened_first / k, unknowns[step.sheet], True)
            elif step.role in ("pivot", "mark") and step.cell[1] == ABSOLUTE:
                yield Length(step.name, step.coordinates[0], self.scale.first, reduced[step.sheet])
            elif step.role in ("pivot", "mark"):
                yield Length(step.name, step.coordinates[0], k, self.twin.reduced[step.cell])

    def _further(self, steps: Sequence[Step], reduced: Floats, unknowns: Floats) -> Iterator[Length]:
        k, o, table = self.sheets.k, self.sheets.o, self.twin.reduced
        short = self.scale.shortened_first
        unit = next((step for step in steps if step.role == "unit"), None)
        for role in ("foot", "product span", "term span", "sum"):
            for step in (each for each in steps if each.role == role):
                sheet = step.sheet
                if role == "foot" and unit:
                    index = step.cell[1] if step.cell[0] == sheet else step.cell[0]
                    mark, scale = (reduced[sheet], o * short / k) if index == ABSOLUTE else (table[index, sheet], o)
                    yield Length(
                        unit.name + step.name,
                        unit.coordinates[1] - step.coordinates[1],
                        scale,
                        mark / table[sheet, sheet],
                    )
                elif role == "product span" and step.value is not None and not self._is_twin(step):
                    across, towards = step.cell
                    first, ratio = (
                        (reduced[sheet], short / k) if across == ABSOLUTE else (table[across, sheet], Fraction(1))
                    )
                    laid = short if across == ABSOLUTE else self.scale.first
                    second, scale = (reduced[sheet], laid) if towards == ABSOLUTE else (table[sheet, towards], k)
                    yield Length(step.name, step.value, scale * ratio, first * (second / table[sheet, sheet]))
                elif role == "term span" and step.value is not None:
                    yield Length(step.name, step.value, short, table[step.cell] * unknowns[step.cell[1]])
                elif role == "sum":
                    yield Length(step.name, step.coordinates[0], short, -unknowns[sheet] * table[sheet, sheet])

    def _is_twin(self, step: Step) -> bool:
        """The second drawing of a mixed product."""
        across, towards = step.cell
        return self.sheets.plan.symmetric and across != towards and (across == ABSOLUTE or across > towards >= 0)


def double_checks(steps: Sequence[Step], shortened: bool) -> list[tuple[str, float]]:
    """Each mixed product less its second drawing, in millimetres. Shortening gives the absolute column's two scales."""
    spans = {step.cell: step for step in steps if step.role == "product span"}
    return [
        (f"{step.name} − {other.name}", (step.value or 0.0) - (other.value or 0.0))
        for (across, towards), step in spans.items()
        if (other := spans.get((towards, across)))
        and (0 <= across < towards or (across >= 0 and towards == ABSOLUTE and not shortened))
    ]
