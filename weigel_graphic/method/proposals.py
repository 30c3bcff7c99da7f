"""The arrangements of equations that the paper's rules allow, most natural first.

Some are chosen by a *trial*: sheets that are drawn only to look at their pivots, and then thrown away.
The *border* is the last rows and columns, which hold the constraints and have no square coefficient.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.geometry.instrument import Instrument

from .arrangement import Arrangement, make_alike, put_in_order, stiffen
from .plan import Plan
from .regime import Regime
from .scales import COARSE, MM_PER_CM, Field
from .sheets import Sheets, draw_marks, mark_lengths
from .system import System

# Entries that the constraints may add to the normal equations.
_CHEAP_STIFFENING, _LARGEST_STIFFENING = 300_000, 2_000_000
# Adding a constraint with more entries than this would give as many sheets a mark for each other.
_LONG_CONSTRAINT = 100
# Anchors come from so many places, and from each so many in a row, so that they are not all of one kind, such as x.
_PLACES, _IN_A_ROW = 4, 3
# A pivot under this share of the usual one shows that the anchors leave a part of the network loose.
_LOOSE = 1e-5


@dataclass(frozen=True)
class Proposals:
    instrument: Instrument
    system: System
    regime: Regime
    field: Field
    # Square coefficients may differ by this ratio before the unknowns are rescaled.
    tolerated: float
    # In millimetres. In a trial, a shorter pivot is replaced, so that the later sheets can still be judged.
    safe_length: float

    def __iter__(self) -> Iterator[Arrangement]:
        if not self.system.symmetric:
            yield self._alike
        elif self.system.border:
            yield from self._with_constraints()
        else:
            ordered = put_in_order(self._alike, last=())
            yield ordered
            if self._may_need_row_exchanges(ordered):
                yield self._made_alike(replace(Arrangement.of(self.system), symmetric=False))

    def stiffened(self) -> Arrangement:
        """With the constraints added to the normal equations."""
        return put_in_order(self._made_alike(stiffen(self._alike, self.system.border)), self.system.border_rows)

    def with_rows_exchanged(self, arrangement: Arrangement) -> Arrangement:
        """Each sheet takes the row whose leading mark is longest."""
        rows = self._trial(arrangement, exchange_rows=True).rows
        return arrangement.reordered(rows, np.arange(arrangement.size))

    @cached_property
    def _alike(self) -> Arrangement:
        return self._made_alike(Arrangement.of(self.system))

    def _made_alike(self, arrangement: Arrangement) -> Arrangement:
        return make_alike(arrangement, self.system.border, self.tolerated, self.regime.fine_scales)

    def _may_need_row_exchanges(self, arrangement: Arrangement) -> bool:
        """Symmetric equations that come from no adjustment can have pivots that are not positive."""
        if arrangement.diagonal.min() <= 0:
            return True
        if arrangement.is_large_and_sparse:
            return False
        return bool((self._trial(arrangement).pivots < -2 * self.safe_length).any())

    def _with_constraints(self) -> Iterator[Arrangement]:
        border, is_large = self.system.border_rows, self.regime.side_by_side
        row_lengths = np.bincount(self.system.matrix.rows, minlength=self.system.size)[border]
        # A pencil would lose the many short products that make up the pivot of a long constraint.
        wants_anchors = is_large and row_lengths.max() > _LONG_CONSTRAINT and not self.instrument.error
        if wants_anchors and (anchored := self._with_anchors_last()):
            yield anchored
        # A large network that hangs on its last few unknowns has wildly unequal pivots.
        added_entries = (row_lengths**2).sum()
        stiffen_first = is_large and added_entries <= _CHEAP_STIFFENING
        if stiffen_first:
            yield self.stiffened()
        yield self._with_short_pivots_last()
        if not stiffen_first and added_entries <= _LARGEST_STIFFENING:
            yield self.stiffened()

    def _with_short_pivots_last(self) -> Arrangement:
        """An unknown that only the border determines has no pivot before it, so its sheet comes after."""
        border = self.system.border_rows
        ordered = put_in_order(self._alike, border)
        short = np.flatnonzero(~(self._trial_pivots(ordered)[: border.start] >= self.safe_length))
        order = np.concatenate([np.setdiff1d(np.arange(ordered.size), short), short])
        return ordered.reordered(order, order)

    def _with_anchors_last(self) -> Arrangement | None:
        """*Anchors* are a few unknowns from all over a free network. They follow the border, and hold it till then."""
        matrix, border = self._alike.matrix, self.system.border_rows
        constrained = np.unique(matrix.columns[matrix.rows >= border.start])
        firsts = np.linspace(0, len(constrained) - _IN_A_ROW, _PLACES, dtype=np.intp)
        anchors = np.unique(constrained[firsts[:, None] + np.arange(_IN_A_ROW)])
        ordered = put_in_order(self._alike, [*border, *anchors.tolist()])
        pivots = self._trial_pivots(ordered)
        shares = pivots / np.median(pivots)
        if not np.all(shares > _LOOSE):
            return None
        # The border's pivots are sums over the whole network, so only the trial tells how to make them like the others.
        factors = COARSE.each_below(np.where(ordered.unknowns >= border.start, shares**-0.5, 1.0))
        return ordered.rescaled(factors, factors)

    def _trial_pivots(self, arrangement: Arrangement) -> Floats:
        return np.abs(self._trial(arrangement).pivots[:, 0])

    def _trial(self, arrangement: Arrangement, exchange_rows: bool = False) -> Sheets:
        instrument, field, matrix = self.instrument, self.field, arrangement.matrix
        if exchange_rows:
            plan = replace(Plan.full(arrangement.size, symmetric=False), regime=self.regime)
            stand_in = self.safe_length, self.safe_length
        else:
            plan = Plan.of(matrix, arrangement.symmetric, self.regime)
            stand_in = self.safe_length, field.width / 2
        k = COARSE.below(field.width / MM_PER_CM / np.abs(matrix.entry_floats).max())
        o = COARSE.below(field.height / MM_PER_CM)
        checkpoint, lengths = instrument.checkpoint(), mark_lengths(matrix, plan, k)
        sheets = draw_marks(instrument, lengths, plan, k, o, field, exchange_rows=exchange_rows, stand_in=stand_in)
        instrument.discard(checkpoint)
        return sheets
