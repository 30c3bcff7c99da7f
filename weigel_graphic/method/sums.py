"""Forming [paa], [pab], … by similar triangles.

An observation's sheet is like «a», with its coefficients as marks and 1/p as the pivot: a·b divided by 1/p is pab.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import numpy as np

from weigel_graphic.base.arrays import Floats, largest_at, ranges
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact, Matrix, rational
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import ABSOLUTE, NOWHERE, SheetSet, Stage, Step, Tag, Task

from .frame import Frame
from .lettering import Symbols, frame_name, primes
from .line_sums import LineSums
from .scales import COARSE, FINE, MM_PER_CM, Field

_MOST_PRODUCTS = 3_000_000
_RATIO_FOR_ALIKE = 4.0


@dataclass(frozen=True)
class Sums:
    matrix: Matrix
    symbols: Symbols
    # The column of the table that each letter stands for is multiplied by its factor before it is laid off.
    factors: Exact
    line_sums: LineSums
    # The table and its weights as they were laid off, factors included.
    table: Matrix
    weights: Floats

    def letter(self, column: int) -> str:
        return _letter(self.symbols, column)


def form_sums(instrument: Instrument, table: Matrix, weights: Floats, symbols: Symbols, field: Field) -> Sums:
    """tableᵀ · diag(weights) · table, as read from the paper. A column past the unknowns is the absolute one."""
    count, width = table.shape
    starts = np.searchsorted(table.rows, np.arange(count + 1))
    if (products := int((np.diff(starts) ** 2).sum())) > _MOST_PRODUCTS:
        raise InputError(f"forming these sums on sheets takes {products:,} products; the limit is {_MOST_PRODUCTS:,}")
    sizes = largest_at(table.columns, np.abs(table.entry_floats) * np.sqrt(weights)[table.rows], width)
    sizes[sizes == 0] = sizes.max()
    are_unlike = sizes.max() > _RATIO_FOR_ALIKE * sizes.min()
    ranks = COARSE.rank_below(sizes.max() / sizes) if are_unlike else np.zeros(width, dtype=np.intp)
    table = table @ Matrix.diagonal(COARSE.exact(ranks))

    # All products share one scale. A sheet whose marks have the scale s then needs s²/scale for its pivot.
    half, largest = field.width / 2 / MM_PER_CM, float(sizes.max())
    scale = COARSE.below(half / largest**2)
    # Coarse steps for s could leave the pivot a sixth of its room.
    mark_scales = FINE.floats(FINE.rank_below(np.sqrt(float(scale) * half * weights)))
    pivot_scales = mark_scales**2 / float(scale)
    lengths = table.entry_floats * mark_scales[table.rows] * MM_PER_CM
    pivots = pivot_scales / weights * MM_PER_CM
    ratios = np.append(lengths / pivots[table.rows], [0.0, 1.0])
    o = FINE.below(field.height / MM_PER_CM / np.ptp(ratios))

    def scaling(step: Step) -> Fraction:
        marks = rational(float(f"{mark_scales[step.sheet]:.3g}"))
        by_role = {Role.UNIT: o, Role.MARK: marks, Role.PIVOT: marks**2 / scale, Role.FOOT: o * scale / marks}
        return by_role.get(step.role, scale)

    lettering = partial(_lettering, symbols)
    instrument.stage = Stage(SheetSet.OBSERVATIONS, Task.PRODUCTS, lettering=lettering, scaling=scaling)
    frame = Frame.draw(instrument, count, float(o * MM_PER_CM))
    pivot = Tag(Role.PIVOT, np.arange(count))
    pivot_lines = frame.join_to_o(frame.lay_off(pivots.reshape(-1, 1, 1), pivot), pivot.as_role(Role.PIVOT_LINE))
    mark = Tag(Role.MARK, table.rows, columns=table.columns)
    marks = frame.lay_off(lengths.reshape(-1, 1, 1), mark)
    parallels, feet = frame.divide(marks, pivot_lines[table.rows], mark.as_role(Role.FOOT))
    rays = frame.join_to_o(marks, mark.as_role(Role.RAY))
    own = np.arange(len(table.rows))
    towards, across = ranges(own, starts[table.rows + 1] - own)
    keys = table.columns[across] * width + table.columns[towards]
    order = np.argsort(keys, kind="stable")
    across, towards = across[order], towards[order]
    product = Tag(Role.PRODUCT, table.rows[across], table.columns[across], table.columns[towards])
    spans = frame.multiply(parallels[across], feet[across], rays[towards], product)

    distinct, owners = np.unique(keys[order], return_inverse=True)
    rows, columns = np.divmod(distinct, width)
    line_sums = LineSums(instrument, SheetSet.LINES_FOR_SUMS, field)
    names = [sum_name(symbols, *cell) for cell in zip(rows.tolist(), columns.tolist(), strict=True)]
    read = Exact.of(line_sums.add(spans, owners, names, scale)) * COARSE.exact(ranks[rows], -1)
    upper = Matrix((width, width), rows, columns, read * COARSE.exact(ranks[columns], -1))
    mixed = rows != columns
    lower = Matrix.from_entries(upper.shape, columns[mixed], rows[mixed], upper.values[mixed])
    return Sums(upper + lower, symbols, COARSE.exact(ranks), line_sums, table, weights)


def _letter(symbols: Symbols, column: int) -> str:
    if column == len(symbols.unknowns):
        return symbols.letter(ABSOLUTE)
    return symbols.letter(column) if symbols.lettered else f"a{column + 1}"


def sum_name(symbols: Symbols, row: int, column: int) -> str:
    return f"[p{_letter(symbols, row)}{_letter(symbols, column)}]"


def _lettering(symbols: Symbols, step: Step) -> str:
    if step.role is Role.COMPASS:
        return ""
    if step.column == NOWHERE:
        return frame_name(step.role, 0) or "1/p"
    letter = _letter(symbols, step.column)
    if step.role is Role.PRODUCT_SPAN:
        return f"p{_letter(symbols, step.row)}{letter}"
    # A foot's capital alone would make a second point A.
    if step.role is Role.PRODUCT:
        return "P" + _letter(symbols, step.row) + primes(step.column + 1)
    return {Role.CUT: letter + "′", Role.FOOT: "P" + letter, Role.PARALLEL: "P" + letter}.get(step.role, letter)
