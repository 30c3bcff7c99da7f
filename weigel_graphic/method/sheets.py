"""One sheet for each unknown: the coefficient lines, which stay through all passes."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.base import progress
from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.elements import Lines, Marks, Points
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.roles import ON_AXIS, Role
from weigel_graphic.geometry.step import ABSOLUTE, Step, Tag

from .extent import Extent, ExtentLog
from .frame import BACKWARDS, Frame
from .plan import Plan, Wave
from .regime import LARGEST_CHECKED
from .scales import MM_PER_CM, Field, Scale


@dataclass(frozen=True)
class SheetScales:
    """The scales that are chosen. All others follow from the similar triangles."""

    k: Fraction
    o: Fraction
    # Of the absolute column: as it is laid off, and after any division by ten.
    laid: Fraction
    shortened: Fraction

    def __call__(self, step: Step) -> Fraction:
        if step.role is Role.UNIT:
            return self.o
        if step.role in ON_AXIS or step.role in (Role.ANSWER_SPAN, Role.READING):
            return self.o * self.shortened / self.k
        if step.role is Role.PRODUCT_SPAN and step.row == step.column == ABSOLUTE:
            return self.shortened**2 / self.k
        if step.role is Role.PRODUCT_SPAN and step.row != ABSOLUTE:
            return self.laid
        return self.laid if step.role in (Role.LAID, Role.REDUCED, Role.MARK) else self.shortened


class SheetLines(NamedTuple):
    """What a sheet offers to every later step: its pivot line, rays, parallels and their feet."""

    pivot_lines: Lines
    rays: Lines
    parallels: Lines
    feet: Points


@dataclass(frozen=True)
class Sheets:
    frame: Frame
    # The marks that have lines, and all that were planned. They differ where short marks are treated as zero.
    plan: Plan
    whole_plan: Plan
    k: Fraction
    o: Fraction
    field: Field
    lines: SheetLines
    # Lengths of the plan's marks as they were laid off.
    laid: Floats
    # Lengths of the pivots as they came out, for each sheet and trial.
    pivots: Floats
    extent: Extent
    # The row that stands on each sheet, after any exchanges.
    rows: Indices

    @property
    def instrument(self) -> Instrument:
        return self.frame.instrument

    def note_scale(self, laid: Fraction, shortened: Fraction | None = None) -> None:
        """Of the absolute column that comes next."""
        self.instrument.note_scales(SheetScales(self.k, self.o, laid, shortened or laid))

    def extent_log(self) -> ExtentLog:
        return ExtentLog(self.plan.size, self.instrument.trials)

    def reading_scale(self, scale: Scale) -> Fraction:
        """What is laid off at a scale s is read from O at the scale o·s/k."""
        return self.o * scale.shortened_first / self.k

    def units_per_count(self, scale: Scale) -> Exact:
        """What one reading step amounts to, in each trial."""
        return scale.shortened_reciprocals() * (self.instrument.step * self.k / (self.o * MM_PER_CM))


def draw_sheets(instrument: Instrument, matrix: Matrix, plan: Plan, k: Fraction, o: Fraction, field: Field) -> Sheets:
    return draw_marks(instrument, mark_lengths(matrix, plan, k), plan, k, o, field)


def draw_marks(
    instrument: Instrument,
    lengths: Floats,
    plan: Plan,
    k: Fraction,
    o: Fraction,
    field: Field,
    *,
    exchange_rows: bool = False,
    stand_in: tuple[float, float] | None = None,
) -> Sheets:
    """Lay off the length of each of the plan's marks; reduce, divide and multiply.

    With `exchange_rows`, each sheet takes the row whose leading mark is longest. With `stand_in`,
    a pivot shorter than its first length is replaced by its second; both serve trial drawings only.
    """
    instrument.note_scales(SheetScales(k, o, k, k))
    frame = Frame.draw(instrument, plan.size, float(o * MM_PER_CM))
    cell = plan.mark_cells
    home = np.minimum(*cell)
    marks = frame.lay_off(lengths, Tag(Role.LAID, home, *cell))
    log, rows = ExtentLog(plan.size, instrument.trials), np.arange(plan.size)
    lowest, highest = marks.x.copy(), marks.x.copy()
    pivots = np.empty((plan.size, instrument.trials))
    drawn, kept = [], []
    for wave in plan.waves:
        progress.report("drawing the sheets", plan.starts[wave.sheets[0]] / (len(plan.rows) + 1))
        if exchange_rows:
            _exchange(plan, marks, rows, int(wave.sheets[0]))
        pivots[wave.sheets] = marks.x[wave.sheets, 0]
        if stand_in:
            _replace_short_pivots(frame, marks, wave.sheets, *stand_in)
        long_marks = _without_short_marks(plan, marks, wave)
        kept.append(long_marks.entries)
        drawn.append(_draw_wave(frame, plan, marks, long_marks, log))
        if not plan.regime.side_by_side or wave is plan.waves[-1]:
            lowest, highest = np.minimum(lowest, marks.x), np.maximum(highest, marks.x)
    log.along(home, lowest)
    log.along(home, highest)
    log.across(np.arange(plan.size), np.full((plan.size, *marks.x.shape[1:]), -float(o * MM_PER_CM)))
    pivot_lines, rays, parallels, feet = zip(*drawn, strict=True)
    lines = SheetLines(
        Lines.gathered(pivot_lines), Lines.gathered(rays), Lines.gathered(parallels), Points.gathered(feet)
    )
    return Sheets(frame, plan.only(np.concatenate(kept)), plan, k, o, field, lines, lengths, pivots, log.extent(), rows)


def _without_short_marks(plan: Plan, marks: Marks, wave: Wave) -> Wave:
    """Weigel's shortcut for a zero, taken for any mark too short for the pencil. The first trial decides for all."""
    if not plan.regime.shortest_mark:
        return wave
    both_sides = plan.place(wave.rows, wave.columns), plan.place(wave.columns, wave.rows)
    return wave.only(np.abs(marks.x[np.array(both_sides), 0, 0]).max(axis=0) >= plan.regime.shortest_mark)


def _without_short_products(
    plan: Plan, marks: Marks, wave: Wave, own: Indices, counts: Indices, towards: Indices
) -> tuple[Indices, Indices]:
    """The product of two marks is short where their rectangle is less than that of the pivot and the shortest mark."""
    across = own.repeat(counts)
    lengths, sheets = marks.x[:, 0, 0], wave.rows[across]
    rectangles = lengths[plan.place(wave.columns[across], sheets)] * lengths[plan.place(sheets, wave.columns[towards])]
    is_long = np.abs(rectangles) >= plan.regime.shortest_mark * np.abs(lengths[sheets])
    return np.bincount(across[is_long] - own[0], minlength=len(own)), towards[is_long]


def _draw_wave(frame: Frame, plan: Plan, marks: Marks, wave: Wave, log: ExtentLog) -> SheetLines:
    instrument = frame.instrument
    pivot = Tag(Role.PIVOT, wave.sheets, wave.sheets, wave.sheets)
    pivot_lines = frame.join_to_o(instrument.letter(marks[wave.sheets], pivot), pivot.as_role(Role.PIVOT_LINE))

    in_row = in_column = Tag(Role.MARK, wave.rows, wave.rows, wave.columns)
    row_marks = multipliers = instrument.letter(marks[plan.size + wave.entries], in_row)
    if not plan.symmetric:
        in_column = Tag(Role.MARK, wave.rows, wave.columns, wave.rows)
        multipliers = instrument.letter(marks[plan.place(wave.columns, wave.rows)], in_column)
    parallels, feet = frame.divide(multipliers, pivot_lines[wave.owners], in_column.as_role(Role.FOOT))
    rays = frame.join_to_o(row_marks, in_row.as_role(Role.RAY))
    log.across(wave.rows, feet.y - frame.o[wave.rows].y)

    for own, counts, towards in plan.pairs(wave):
        if plan.regime.shortest_mark:
            counts, towards = _without_short_products(plan, marks, wave, own, counts, towards)
        sources, rows = wave.rows[own].repeat(counts), wave.columns[own].repeat(counts)
        columns = wave.columns.take(towards)
        product = Tag(Role.PRODUCT, sources, rows, columns)
        spans = frame.multiply(parallels[own].repeated(counts), feet[own].repeated(counts), rays[towards], product)
        if not plan.regime.side_by_side:
            log.along(sources, spans.length)
        if plan.symmetric and plan.size <= LARGEST_CHECKED:
            # The second of each pair of mixed products is only the check.
            used = np.flatnonzero(rows <= columns)
            sources, rows, columns, spans = sources[used], rows[used], columns[used], spans[used]
        reduced = Tag(
            Role.REDUCED, rows if plan.symmetric else np.minimum(rows, columns), rows, columns, sources=sources
        )
        frame.step_off(marks, plan.place(rows, columns), spans, BACKWARDS, reduced)
    return SheetLines(pivot_lines, rays, parallels, feet)


def mark_lengths(matrix: Matrix, plan: Plan, k: Fraction) -> Floats:
    used = (matrix.entry_floats != 0) & ((matrix.rows <= matrix.columns) | (not plan.symmetric))
    lengths = np.zeros((len(plan.mark_cells[0]), 1, 1))
    lengths[plan.place(matrix.rows[used], matrix.columns[used]), 0, 0] = matrix.entry_floats[used]
    lengths *= float(k * MM_PER_CM)
    return np.where(np.abs(lengths) < plan.regime.shortest_mark, 0.0, lengths)


def _exchange(plan: Plan, marks: Marks, rows: Indices, sheet: int) -> None:
    rest = np.arange(sheet, plan.size)
    here = np.full(len(rest), sheet)
    longest = sheet + int(np.argmax(np.nan_to_num(np.abs(marks.x[plan.place(rest, here), 0, 0]))))
    ours, theirs = plan.place(here, rest), plan.place(np.full(len(rest), longest), rest)
    marks.x[ours], marks.x[theirs] = marks.x[theirs], marks.x[ours]
    rows[[sheet, longest]] = rows[[longest, sheet]]


def _replace_short_pivots(frame: Frame, marks: Marks, sheets: Indices, shortest: float, length: float) -> None:
    short = sheets[~(np.abs(marks.x[sheets, 0, 0]) >= shortest)]
    if len(short):
        laid = frame.lay_off(np.where(marks.x[short] < 0, -length, length), Tag(Role.LAID, short, short, short))
        marks.x[short] = laid.x
        if marks.ids is not None and laid.ids is not None:
            marks.ids[short] = laid.ids
