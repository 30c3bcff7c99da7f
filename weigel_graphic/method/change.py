"""Beyond the paper: a triangular change of unknowns, read from the sheets.

Any regular change gives the same solution, so its drawing errors cost no accuracy, only another round.
"""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.elements import Spans
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import Tag

from .arrangement import Arrangement
from .column import absolute_tag, substitute
from .column_scale import draw_at_one_scale
from .extent import ExtentLog
from .scales import COARSE, MM_PER_CM, Scale
from .sheets import Sheets


def lengthening(arrangement: Arrangement, signs: Floats, share: float) -> Matrix:
    """s·diag(N). A missing square coefficient is given the sign that its pivot will have."""
    squares = np.abs(arrangement.diagonal)
    return Matrix.diagonal(_figures(share * signs * np.where(squares > 0, squares, squares.max())))


def squared(arrangement: Arrangement) -> Arrangement:
    """The normal equations of any regular equations are positive definite, and have the same solution."""
    transpose = arrangement.matrix.T * _figures(1 / np.abs(arrangement.matrix.entry_floats).max(keepdims=True))[0]
    matrix, left = transpose @ arrangement.matrix, transpose @ arrangement.left
    return _with_equal_squares(
        replace(arrangement, matrix=matrix, left=left, symmetric=True, squared=True), arrangement
    )


def read_change(sheets: Sheets) -> Matrix | None:
    """For each j: set unknown j to 1 and the later ones to 0, and substitute back. The readings are column j."""
    frame, plan, instrument, size = sheets.frame, sheets.plan, sheets.instrument, sheets.plan.size

    def draw(scale: Scale, log: ExtentLog) -> Floats:
        sheets.note_scale(scale.shortened_first * sheets.k / sheets.o)
        counts, each = np.zeros((size, size)), np.arange(size)
        known = Spans.blank((size * size, 1, 1), instrument.protocol is not None)
        one = Tag(Role.ANSWER, each, sides=each)
        length = np.full((size, 1, 1), float(scale.shortened_first * MM_PER_CM))
        known[each * size + each] = frame.take_from_o(instrument.lay_off(frame.o, frame.oa, length, one), one)
        log.across(each, length)
        for sheet in reversed(range(size - 1)):
            columns = each[sheet + 1 :]
            tag = absolute_tag(Role.ZERO, np.full(len(columns), sheet), columns)
            own = np.arange(plan.starts[sheet], plan.starts[sheet + 1])
            owners, places = np.nonzero(plan.columns[own] <= columns[:, None])
            terms = known[plan.columns[own[places]] * size + columns[owners]]
            marks = frame.lay_off(np.zeros((len(columns), 1, 1)), tag)
            feet = substitute(sheets, marks, tag, owners, own[places], terms, log)
            counts[sheet, columns] = frame.read_from_o(feet, tag)[:, 0, 0]
            known[sheet * size + columns] = frame.take_from_o(feet, tag)
        return counts

    counts, scale = draw_at_one_scale(sheets, None, np.array([float(sheets.o) / 2]), draw, series=COARSE)
    if not np.isfinite(counts).all():
        return None
    # Finer figures would only lengthen the exact arithmetic.
    hundredths = Exact.from_floats(np.rint(counts * float(instrument.step) * 100))
    return Matrix.of(hundredths * (1 / (scale.shortened_first * MM_PER_CM * 100))) + Matrix.identity(size)


def changed(arrangement: Arrangement, change: Matrix) -> Arrangement:
    return _with_equal_squares(replace(arrangement.substituted(change), changes=arrangement.changes + 1), arrangement)


def _with_equal_squares(new: Arrangement, old: Arrangement) -> Arrangement:
    """Rescaled to the size that the coefficients had, so that a given k still suits them."""
    target, squares = np.abs(old.matrix.entry_floats).max(), np.abs(new.diagonal)
    factors = _figures(np.sqrt(target / np.where(squares > 0, squares, target)))
    return new.rescaled(factors, factors)


def _figures(numbers: Floats) -> Exact:
    return Exact.of([Decimal(f"{number:.2e}") for number in numbers])
