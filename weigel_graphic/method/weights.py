"""Weight coefficients by Weigel's recurrence: each needs only those that the later sheets gave.

Large equations get only the *band*: the weight coefficients at the places where their sheets have marks.
"""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.base import progress
from weigel_graphic.base.arrays import Floats, Indices, ranges
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.elements import Points, Spans
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import Tag

from .column import absolute_tag, substitute
from .column_scale import draw_at_one_scale
from .extent import ExtentLog
from .frame import FORWARDS
from .passes import Pass
from .plan import Plan
from .reading import least_count, read_counts
from .scales import COARSE, MM_PER_CM, Scale
from .sheets import Sheets

# Terms drawn in one stroke, so that a full band does not fill the memory.
_TERMS_AT_ONCE = 50_000
_ENLARGEMENTS = 2


class Band(NamedTuple):
    """The weight coefficients of large equations, and what it took to read them."""

    weights: Matrix
    kappa: Fraction
    # In millimetres. The finest length is known only where readings were enlarged.
    longest_reading: float
    finest_length: float | None


def first_weights(sheets: Sheets, kappa: Fraction | None) -> Pass:
    """All weight coefficients, as the first pass of their refinement."""
    wanted = Plan.full(sheets.plan.size, symmetric=True)
    rows, columns = wanted.mark_cells

    def draw(scale: Scale, log: ExtentLog) -> Floats:
        sheets.note_scale(scale.shortened_first)
        feet = _recurrence(sheets, wanted, scale.shortened_floats, log)
        return sheets.frame.read_from_o(feet, Tag(Role.READING, rows, sides=columns))

    counts, scale = draw_at_one_scale(sheets, kappa, _guess(sheets), draw)
    table = counts[wanted.place(*np.indices((wanted.size, wanted.size))), 0]
    reading, lost = read_counts(sheets, table, scale)
    return Pass(reading, reading, scale, least_count(sheets, scale), lost, np.zeros_like(lost))


def weights_in_band(sheets: Sheets, matrix: Matrix, kappa: Fraction | None) -> Band:
    """They are drawn where the sheets have marks, as the recurrence needs, and read where the matrix has entries.

    Their misclosures would need the coefficients outside the band, so there are no passes. Instead, what a
    reading leaves over is enlarged and read again. That gains digits only where the lines are true.
    """
    plan, frame, instrument = sheets.whole_plan, sheets.frame, sheets.instrument
    kappa = kappa or COARSE.below(float(_guess(sheets)[0]))
    above, each = matrix.rows < matrix.columns, np.arange(plan.size)
    rows, columns = np.concatenate([each, matrix.rows[above]]), np.concatenate([each, matrix.columns[above]])
    tag = Tag(Role.REMAINDER, rows, sides=columns)
    sheets.note_scale(kappa)
    feet = _recurrence(sheets, plan, np.array([float(kappa)]), None)[plan.place(rows, columns)]
    counts = frame.read_from_o(feet, tag)
    total, factor = Exact.from_floats(counts[:, 0, 0]), 1
    longest = float(np.abs(counts).max() * instrument.step)
    if instrument.reading and not instrument.error:
        enlargement = max(2, int(COARSE.below(100 / float(instrument.reading))))
        o, oa = frame.o[rows], frame.oa[rows]
        for _ in range(_ENLARGEMENTS):
            as_read = instrument.lay_off(o, oa, counts * float(instrument.reading), tag)
            left_over = instrument.proportion(instrument.take(as_read, feet, oa, tag), float(enlargement), tag)
            feet = instrument.set_off(o, oa, left_over, FORWARDS, tag)
            factor *= enlargement
            sheets.note_scale(kappa * factor)
            counts = frame.read_from_o(feet, tag)
            total = total + Exact.from_floats(counts[:, 0, 0]) * Fraction(1, factor)
    values = total * (instrument.step * sheets.k / (sheets.o * kappa * MM_PER_CM))
    both = np.concatenate([np.arange(len(rows)), np.arange(plan.size, len(rows))])
    mirrored = np.concatenate([rows, columns[plan.size :]]), np.concatenate([columns, rows[plan.size :]])
    weights = Matrix.from_entries((plan.size, plan.size), *mirrored, values[both])
    return Band(weights, kappa, longest, float(instrument.step / factor) if factor > 1 else None)


def _guess(sheets: Sheets) -> Floats:
    return np.asarray(np.abs(sheets.pivots).min(axis=0) / MM_PER_CM)


def _recurrence(sheets: Sheets, wanted: Plan, kappa: Floats, log: ExtentLog | None) -> Points:
    """The feet that stand for the wanted coefficients, in the order of that plan's marks."""
    frame, plan, instrument = sheets.frame, sheets.plan, sheets.instrument
    known = Spans.blank((len(wanted.mark_cells[0]), 1, instrument.trials), instrument.protocol is not None)
    found: list[tuple[Indices, Points]] = []

    def find(places: Indices, role: Role, absolute: Floats) -> None:
        rows, columns = wanted.mark_cells[0][places], wanted.mark_cells[1][places]
        tag, counts = absolute_tag(role, rows, columns), plan.entry_counts[rows]
        entries, owners = ranges(plan.starts[rows], counts)
        marks = frame.lay_off(absolute + np.zeros((len(rows), 1, 1)), tag)
        if log:
            log.along(rows, marks.x.copy())
        # Either way round it is the same mark, but looking along a row is much quicker.
        terms = known[wanted.place(columns, plan.columns.take(entries), counts)]
        feet = substitute(sheets, marks, tag, owners, entries, terms, log)
        known[places] = frame.take_from_o(feet, tag)
        found.append((places, feet))

    for wave in reversed(wanted.waves):
        progress.report("weight coefficients", 1 - wanted.starts[wave.sheets[0]] / (len(wanted.rows) + 1))
        stride = _TERMS_AT_ONCE // (int(plan.entry_counts[wave.sheets].max()) + 1) + 1
        for first in range(0, len(wave.entries), stride):
            find(wanted.size + wave.entries[first : first + stride], Role.ZERO, np.zeros(1))
        find(wave.sheets, Role.ONE, -kappa * MM_PER_CM)
    order = np.argsort(np.concatenate([places for places, _ in found]))
    return Points.gathered([feet for _, feet in found])[order]
