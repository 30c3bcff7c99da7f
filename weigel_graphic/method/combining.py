"""Beyond the paper: when passes gain little, the new correction and the last step are combined.

The step that is added is α · correction + β · last step. The best α and β follow from two normal equations, which are
solved on two small sheets of their own. Any factors leave the solution as it is, so their errors only cost passes.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.step import SheetSet, Stage, Step, Task

from .lettering import Symbols
from .plan import Plan
from .reading import draw_column, read_counts
from .scales import FINE, HANDY, MM_PER_CM, ScaleSeries
from .sheets import Sheets, draw_marks

_SYMBOLS = Symbols(("α", "β"))
_PLAN = Plan.full(2, symmetric=True)
_POWERS_OF_TEN = ScaleSeries.of("1")
# A step is rounded to about this share of its largest part, or its figures would grow with every pass.
_ROUNDING = 1e-8


@dataclass(frozen=True)
class Combination:
    """Arrays end in the axes (side, trial). Those of two rows have the correction first, then the last step."""

    # What the main sheets read, and what is added in its place.
    correction: Exact
    step: Exact
    # Round numbers that make the two alike. The small sheets read the factors of these multiples.
    multiples: Exact
    factors: Exact
    # The step is a whole multiple of this.
    unit: Exact
    # Whether the factors make the sum of the squared misclosures least, and not [pvv].
    of_misclosures: bool
    # Of the small sheets, as the first trial drew them.
    k: Fraction
    scale: Fraction
    reading_scale: Fraction


def combine(sheets: Sheets, matrix: Matrix, misclosures: Floats, correction: Exact, last_step: Exact) -> Combination:
    """For `matrix · x + absolute = 0`, where x so far leaves these misclosures."""
    # Only symmetric equations whose pivots have one sign have a [pvv] that can be made least.
    is_positive = np.median(sheets.pivots, axis=1) > 0
    of_misclosures = not sheets.plan.symmetric or bool(is_positive.any() and not is_positive.all())
    # Arithmetic sets the two equations up, from round multiples of both steps and what each does to the misclosures.
    both = Exact.concatenate([each.reshape(1, *each.shape) for each in (correction, last_step)])
    effects = (matrix @ both.transposed()).transposed().floats()
    weighing = effects if of_misclosures else both.floats()
    ranks = FINE.rank_below(_reciprocal_lengths(weighing, effects))
    weighing, effects = (each * FINE.floats(ranks)[:, None] for each in (weighing, effects))
    rows, columns = _PLAN.mark_cells
    coefficients = (weighing[rows] * effects[columns]).sum(axis=1)
    absolute = (weighing * misclosures).sum(axis=1)

    small = _small_sheets(sheets, coefficients)
    (counts, _), scale = draw_column(small, absolute)
    multiples = FINE.exact(ranks)
    factors = read_counts(small, counts, scale)[0] * multiples
    step = both[0] * factors[0] + both[1] * factors[1]
    largest = np.abs(step.floats()).max(axis=0)
    powers = _POWERS_OF_TEN.rank_below(np.where(largest > 0, largest * _ROUNDING, 1.0))
    unit = _POWERS_OF_TEN.exact(powers)
    step = (step * _POWERS_OF_TEN.exact(powers, -1)).rounded() * unit
    reading_scale = small.reading_scale(scale)
    return Combination(correction, step, multiples, factors, unit, of_misclosures, small.k, scale.first, reading_scale)


def _reciprocal_lengths(first: Floats, second: Floats) -> Floats:
    """One over the root of the sum of their products, which itself may be too small for floating point."""
    largest = np.abs(first).max(axis=1, keepdims=True)
    lengths = largest[:, 0] * np.sqrt(np.abs((first / largest * (second / largest)).sum(axis=1)))
    return np.asarray(1 / np.where(lengths > 0, lengths, 1.0))


def _small_sheets(sheets: Sheets, coefficients: Floats) -> Sheets:
    """No coefficient exceeds 1, so the same scales always fit."""
    instrument, field = sheets.instrument, sheets.field
    instrument.stage = replace(instrument.stage, figure=SheetSet.FACTORS, lettering=_lettering)
    k, o = HANDY.below(0.45 * field.width / MM_PER_CM), HANDY.below(0.35 * field.height / MM_PER_CM)
    return draw_marks(instrument, coefficients * float(k * MM_PER_CM), _PLAN, k, o, field)


def _lettering(step: Step) -> str:
    """Each pair of sheets has only a first pass, whichever pass it serves."""
    return _SYMBOLS.name(replace(step, stage=Stage(SheetSet.FACTORS, Task.PASS)))
