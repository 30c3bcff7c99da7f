"""Trying a construction before anyone is asked to draw it: how far it reaches, and how far a pencil strays."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.base.exact import Exact, rational
from weigel_graphic.geometry.elements import Coordinate
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.method.column import reduce_column, substitute_back
from weigel_graphic.method.extent import Extent, ExtentLog
from weigel_graphic.method.plan import Plan
from weigel_graphic.method.scales import MM_PER_CM, Field
from weigel_graphic.method.sheets import Sheets, draw_sheets

# The model of a careful hand, in millimetres: the slip of each operation, and the step of a reading.
PENCIL_ERROR = 0.15
READING_STEP = Fraction(1, 2)
_DRAUGHTSMEN = 2000


def draw_column(sheets: Sheets, absolute: Exact, scale: Fraction) -> tuple[Floats, Extent]:
    """The readings in millimetres, for each sheet and trial, and where the lines went."""
    lengths, log = (absolute * (scale * MM_PER_CM)).floats().reshape(-1, 1, 1), sheets.extent_log()
    sheets.note_scale(scale)
    counts = substitute_back(sheets, reduce_column(sheets, lengths, log), log)
    return counts[:, 0] * float(sheets.instrument.step), log.extent()


def trial_scale(absolute: Exact) -> Fraction:
    """The scale at which the longest term is one centimetre."""
    return 1 / max(map(abs, absolute.fractions()))


class _Reaches(ExtentLog):
    """Keeps every point apart: its sheet, a side of an extent, and how far it goes there in each column drawn."""

    def __init__(self, size: int) -> None:
        super().__init__(size, 1)
        self.rows: set[tuple[float, ...]] = set()

    def along(self, sheets: Indices, x: Coordinate) -> None:
        self._note(sheets, np.asarray(x), "right", "left")

    def across(self, sheets: Indices, above_o: Coordinate) -> None:
        self._note(sheets, np.asarray(above_o), "up", "down")

    def _note(self, sheets: Indices, places: Floats, forwards: str, backwards: str) -> None:
        for sheet, place in zip(sheets.tolist(), places[:, :, 0], strict=True):
            self.rows.add((sheet, Extent._fields.index(forwards), *place.tolist()))
            self.rows.add((sheet, Extent._fields.index(backwards), *(-place).tolist()))


@dataclass(frozen=True)
class Coefficients:
    """The lines that stay through all passes."""

    arrangement: Arrangement
    k: Fraction
    o: Fraction
    field: Field

    def drawn_with(self, instrument: Instrument) -> Sheets:
        matrix = self.arrangement.matrix
        return draw_sheets(instrument, matrix, Plan.of(matrix, self.arrangement.symmetric), self.k, self.o, self.field)

    @cached_property
    def true(self) -> Sheets:
        return self.drawn_with(Instrument())

    def pencil_errors(
        self, absolute: Exact, scale: Fraction, error: float = PENCIL_ERROR, step: Fraction | float = READING_STEP
    ) -> Floats:
        """The millimetres by which the readings err, for each sheet and simulated draughtsman."""
        with np.errstate(all="ignore"):
            pencils = self.drawn_with(Instrument(rational(step), error, trials=_DRAUGHTSMEN))
            return draw_column(pencils, absolute, scale)[0] - draw_column(self.true, absolute, scale)[0]

    def unit_columns(self) -> tuple[Floats, list[tuple[float, ...]]]:
        """The readings and reaches for one millimetre laid off on each sheet in turn. Any pass is a sum of these."""
        size, sheets = self.arrangement.size, self.true
        log = _Reaches(size)
        counts = substitute_back(sheets, reduce_column(sheets, np.identity(size)[:, :, None], log), log)
        return counts[:, :, 0] * float(sheets.instrument.step), sorted(log.rows)
