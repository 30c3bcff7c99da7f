"""Trying a construction before anyone is asked to draw it: how far it reaches, and how far a pencil strays."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Exact
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.method.column import reduce_column, substitute_back
from weigel_graphic.method.extent import Extent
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

    def pencil_errors(self, absolute: Exact, scale: Fraction) -> Floats:
        """The millimetres by which the readings err, for each sheet and simulated draughtsman."""
        with np.errstate(all="ignore"):
            pencils = self.drawn_with(Instrument(READING_STEP, PENCIL_ERROR, trials=_DRAUGHTSMEN))
            return draw_column(pencils, absolute, scale)[0] - draw_column(self.true, absolute, scale)[0]

    def strays(self, absolute: Exact, scale: Fraction) -> Floats:
        """For each sheet, the millimetres within which 99 of 100 simulated draughtsmen read."""
        return np.asarray(np.quantile(np.abs(self.pencil_errors(absolute, scale)), 0.99, axis=1))
