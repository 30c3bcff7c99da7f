"""Weigel's control x + [al][αα] + [bl][αβ] + … = 0, made by construction."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import numpy as np

from weigel_graphic.base.exact import Exact
from weigel_graphic.geometry.roles import FRAME_ROLES, Role
from weigel_graphic.geometry.step import ABSOLUTE, SheetSet, Stage, Step, Tag, Task

from .frame import BACKWARDS, Frame
from .lettering import Symbols, frame_name, primes
from .line_sums import LineSums
from .scales import MM_PER_CM, ScaleSeries, column_series
from .sheets import Sheets

LARGEST_CONTROLLED = 12


@dataclass(frozen=True)
class Control:
    # [al][αα] + [bl][αβ] + …, one for each sheet: the negative of its unknown.
    sums: list[Fraction]
    term_scale: Fraction
    weight_scale: Fraction
    scale: Fraction


def control(
    sheets: Sheets,
    symbols: Symbols,
    absolute: Exact,
    weights: Exact,
    scales: tuple[Fraction | None, Fraction | None],
    line_sums: LineSums,
) -> Control:
    """Each weight coefficient is set off from O, where its parallel cuts the ray to an absolute term.

    `scales` are l and o·κ/k where those were given. Otherwise, or if they would leave it, they fill this one sheet.
    """
    instrument, size, unit = sheets.instrument, sheets.plan.size, float(sheets.o * MM_PER_CM)
    terms, heights = absolute.floats(), weights.floats().ravel()
    rows, columns = np.indices((size, size)).reshape(2, -1)
    # The products have the scale of the terms times that of the weights over o, and it should be round too.
    for_weights = column_series(1 / sheets.o)
    weight_scale = _kept_if_it_fits(scales[1], for_weights, sheets.field.height, np.ptp([0.0, *heights]))
    above_o = max(sheets.field.height - unit, 0.2 * unit)
    weight_scale = _kept_if_it_fits(weight_scale, for_weights, above_o, -heights.min())
    products = terms[columns] * heights * float(weight_scale / sheets.o)
    for_terms = column_series(weight_scale / sheets.o)
    term_scale = _kept_if_it_fits(scales[0], for_terms, sheets.field.width, np.ptp([0.0, *terms, *products]))

    scale = term_scale * weight_scale / sheets.o
    by_role = {Role.UNIT: sheets.o, Role.MARK: term_scale, Role.KNOWN: weight_scale, Role.TERM_SPAN: scale}
    instrument.stage = Stage(SheetSet.CONTROL, Task.CONTROL, lettering=partial(_lettering, symbols))
    instrument.note_scales(lambda step: by_role[step.role])
    frame = Frame.draw(instrument, 1, unit)
    absolutes = np.full(size, ABSOLUTE)
    laid = Tag(Role.MARK, np.zeros(size, dtype=np.intp), np.arange(size), columns=absolutes, sides=absolutes)
    marks = frame.lay_off(terms.reshape(-1, 1, 1) * float(term_scale * MM_PER_CM), laid)
    rays = frame.join_to_o(marks, laid.as_role(Role.RAY))
    known = Tag(Role.KNOWN, np.zeros(size * size, dtype=np.intp), rows, columns, sides=rows)
    lengths = BACKWARDS * heights.reshape(-1, 1, 1) * float(weight_scale * MM_PER_CM)
    feet = instrument.lay_off(frame.o[known.sheets], frame.oa[known.sheets], lengths, known)
    spans = frame.multiply(frame.parallels_through(feet, known), feet, rays[columns], known.as_role(Role.TERM))
    sums = line_sums.add(spans, rows, ["−" + name for name in symbols.unknowns], scale)
    return Control(sums, term_scale, weight_scale, scale)


def _kept_if_it_fits(scale: Fraction | None, series: ScaleSeries, room: float, units: float) -> Fraction:
    """Otherwise the largest scale at which so many units fit into so many millimetres of room."""
    if scale and float(scale) * MM_PER_CM * units <= room:
        return scale
    return series.below(room / MM_PER_CM / units)


def _lettering(symbols: Symbols, step: Step) -> str:
    if step.role is Role.COMPASS or step.role in FRAME_ROLES:
        return frame_name(step.role, step.sheet)
    if step.column == ABSOLUTE:
        return symbols.coefficient(step.row, ABSOLUTE)
    weight = symbols.weight(step.row, step.column)
    if step.role is Role.TERM_SPAN:
        return symbols.coefficient(step.column, ABSOLUTE) + weight
    return weight + primes(step.column + 1) if step.role is Role.TERM else "−" + weight
