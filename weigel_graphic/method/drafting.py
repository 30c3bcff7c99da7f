"""Getting equations onto sheets that can be used: scales, order, and at need a change of unknowns."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import ConvergenceError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.instrument import Checkpoint, Instrument
from weigel_graphic.geometry.step import SheetSet, Stage, Task

from .arrangement import Arrangement, make_alike, put_in_order, stiffen
from .bordering import with_anchors_last, with_short_pivots_last
from .change import changed, lengthening, read_change, squared
from .plan import Plan
from .regime import LARGEST_CHECKED, Regime, regime_for
from .scale_search import FirstPass, ScaleSearch
from .scales import MM_PER_CM, Field, round_below
from .sheets import Sheets, draw_marks, mark_lengths
from .system import System

MOST_CHANGES = 60
# Nobody could draw through a pivot shorter than this, in millimetres.
SHORTEST_BY_HAND = 1.0
# On true lines a pivot counts until it drowns in the rounding of floating point.
_VANISHING = 1e-9
# Square coefficients may differ by this ratio before the unknowns are rescaled. Someone who gives k or l means it
# for the coefficients as they stand.
_TOLERATED, _TOLERATED_AT_GIVEN_SCALES = 10.0, 100.0
# Rescaled equations are harder to recognise. Below that ratio, rescaling must cut the cost to this share.
_ALIKE, _WORTH_RESCALING = 1.5, 0.75
# Shares by which the square coefficients of large equations are lengthened, until a pencil loses no pivot.
_LENGTHENINGS = (0.0, 0.005, 0.015, 0.04, 0.1)
# Entries that the constraints may add to the normal equations.
_CHEAP_STIFFENING, _LARGEST_STIFFENING = 300_000, 2_000_000
# Adding a constraint with more entries than this would give as many sheets a mark for each other.
_LONG_CONSTRAINT = 100


@dataclass(frozen=True)
class Rules:
    """What the draughtsman is told. `fields` are the sheets at hand, smallest first."""

    fields: Sequence[Field]
    scales: Mapping[str, Fraction] = field(default_factory=dict)
    digits: int = 10
    passes: int | None = None
    plain: bool = False
    # Whether equations that can be drawn as they stand may be rescaled to lessen the error.
    rescale_by_choice: bool = True


@dataclass(frozen=True)
class Draft:
    arrangement: Arrangement
    sheets: Sheets
    # The scale l that the sheets were made for, and its cost as the search for scales counts it.
    first_scale: Fraction | None = None
    cost: float = math.inf
    # What was added to the square coefficients to keep the pivots long.
    lengthening: Matrix | None = None

    @property
    def shortest_pivot(self) -> float:
        return float(np.nan_to_num(np.abs(self.sheets.pivots)).min())

    @property
    def longest_pivot(self) -> float:
        return float(np.nan_to_num(np.abs(self.sheets.pivots)).max())


@dataclass
class Drafter:
    instrument: Instrument
    system: System
    rules: Rules
    figure: SheetSet = SheetSet.MAIN
    # The equations with their sums as read from sheets of their own, and approximate values to start from.
    as_read: System | None = None
    approximate_values: Exact | None = None

    @property
    def slip(self) -> float:
        """In millimetres. A right angle from the compass takes several operations."""
        return self.instrument.error * (3 if self.instrument.overhang else 1)

    @property
    def regime(self) -> Regime:
        return regime_for(self.system.size, 0.0 if self.rules.plain else self.slip)

    @property
    def may_change(self) -> bool:
        return not self.rules.plain and self.system.regime.extra_sheets

    @property
    def start(self) -> Exact:
        """The values to which the passes add."""
        return Exact.zeros(self.system.size) if self.approximate_values is None else self.approximate_values

    def laid(self, arrangement: Arrangement) -> System:
        """The equations that are laid off in the first pass."""
        return self.as_read if self.as_read and not arrangement.changes else self.system

    def stage(self, arrangement: Arrangement, task: Task, number: int = 1) -> Stage:
        return Stage(self.figure, task, number, lettering=arrangement.symbols(self.system.names).name)

    def shortest(self, longest: float) -> float:
        """The shortest pivot to be trusted beside one of this length."""
        if not (self.instrument.error or self.may_change):
            return _VANISHING * min(longest, self.rules.fields[0].width)
        # Every earlier sheet adds a slip to a pivot, unless short products are left out.
        slips = LARGEST_CHECKED if self.regime.shortest_mark else self.system.size
        return min(max(SHORTEST_BY_HAND, 10 * self.slip * math.sqrt(slips)), longest / 5)

    def is_drawable(self, draft: Draft) -> bool:
        return draft.shortest_pivot > self.shortest(draft.longest_pivot)

    def first_draft(self) -> Draft:
        """By the paper's rules alone. Of arrangements that all have a short pivot, the best."""
        checkpoint = self.instrument.checkpoint()
        failed = []
        for arrangement in self._arrangements():
            draft = self.draw(arrangement)
            if self.is_drawable(draft):
                return self._rescaled_if_better(draft, checkpoint) if self.rules.rescale_by_choice else draft
            failed.append(draft)
            self.instrument.discard(checkpoint)
        if self.may_change:
            return self.draw(failed[-1].arrangement)
        return self.draw(max(failed, key=lambda draft: draft.shortest_pivot).arrangement)

    def draw(self, arrangement: Arrangement) -> Draft:
        if not arrangement.symmetric:
            rows = self._trial(arrangement, exchange_rows=True).rows
            arrangement = arrangement.reordered(rows, np.arange(arrangement.size))
        laid = self.laid(arrangement)
        matrix = arrangement.matrix if laid is self.system else arrangement.left @ laid.matrix @ arrangement.right
        absolute = arrangement.left @ laid.misclosures(self.start)
        first = FirstPass(absolute.floats(), arrangement.worth, arrangement.has_squares)
        self.instrument.stage = self.stage(arrangement, Task.COEFFICIENTS)
        search = ScaleSearch(self.rules.fields, self.rules.scales, regime=self.regime)
        if self.regime.keeps_pivots_long and arrangement.symmetric:
            return self._with_long_pivots(arrangement, matrix, search)
        return Draft(arrangement, *search.draw(self.instrument, matrix, arrangement.symmetric, first))

    def _with_long_pivots(self, arrangement: Arrangement, matrix: Matrix, search: ScaleSearch) -> Draft:
        """If a pivot is lost, all square coefficients are laid off a little too long. The passes make up for that."""
        checkpoint, in_border = self.instrument.checkpoint(), arrangement.unknowns >= self._border.start
        signs = np.where(in_border | (arrangement.diagonal < 0), -1.0, 1.0)
        for share in _LENGTHENINGS:
            self.instrument.discard(checkpoint)
            added = lengthening(arrangement, signs, share) if share else None
            sheets = search.draw(self.instrument, matrix + added if added else matrix, symmetric=True).sheets
            if np.all(sheets.pivots[:, 0] * signs > self.shortest(float(np.abs(sheets.pivots).max()))):
                break
        return Draft(arrangement, sheets, lengthening=added)

    def _rescaled_if_better(self, draft: Draft, before: Checkpoint) -> Draft:
        usual = draft.arrangement
        if usual.is_rescaled or self.system.border or self._has_given_scale or math.isinf(draft.cost):
            return draft
        alike = make_alike(usual, 0, _ALIKE, self.regime.fine_scales)
        if alike is usual:
            return draft
        self.instrument.discard(before)
        other = self.draw(replace(alike, rescaled_by_choice=True))
        if self.is_drawable(other) and other.cost < _WORTH_RESCALING * draft.cost:
            return other
        self.instrument.discard(before)
        return self.draw(usual)

    def change_unknowns(self, arrangement: Arrangement) -> Arrangement:
        """One round: draw sheets whose pivots are made safe, and read from them a change of unknowns."""
        if arrangement.changes >= MOST_CHANGES:
            raise ConvergenceError(f"the equations cannot be drawn even after {MOST_CHANGES} changes of unknowns")
        if self.system.border and not arrangement.changes:
            arrangement = self._stiffened()
        sheets = self._safe_sheets(arrangement) if arrangement.symmetric else None
        if sheets is None and not arrangement.squared:
            arrangement = squared(arrangement)
            sheets = self._safe_sheets(arrangement)
        self.instrument.stage = self._change_stage(arrangement, Task.CHANGE)
        change = read_change(sheets) if sheets else None
        if change is None:
            raise ConvergenceError("the passes do not converge: the instrument is too coarse for sheets of this size")
        return changed(arrangement, change)

    def _change_stage(self, arrangement: Arrangement, task: Task) -> Stage:
        return replace(self.stage(arrangement, task), change=arrangement.changes + 1)

    def _safe_sheets(self, arrangement: Arrangement) -> Sheets | None:
        """The sheets of N + s·diag(N). None if the pivots will not take the signs of an adjustment's."""
        signs = np.ones(arrangement.size)
        if not arrangement.squared:
            signs[arrangement.size - self.system.border :] = -1
        if np.any((arrangement.diagonal * signs < 0) | ((arrangement.diagonal == 0) & (signs > 0))):
            return None
        self.instrument.stage = self._change_stage(arrangement, Task.COEFFICIENTS)
        checkpoint, longest = self.instrument.checkpoint(), self.rules.fields[0].width / 2
        # Begin with an s that just makes the shortest pivot drawable, and double it until the pivots show it.
        share = 1.2 * self.shortest(longest) / longest
        while share < 2:
            matrix = arrangement.matrix + lengthening(arrangement, signs, share)
            sheets = ScaleSearch(self.rules.fields, {}, regime=self.regime).draw(self.instrument, matrix, True).sheets
            added = np.abs(replace(arrangement, matrix=matrix).diagonal) * share / (1 + share)
            if np.all(sheets.pivots[:, 0] * signs > 0.5 * added * float(sheets.k * MM_PER_CM)):
                return sheets
            self.instrument.discard(checkpoint)
            share *= 2
        return None

    @property
    def _has_given_scale(self) -> bool:
        return "k" in self.rules.scales or "l" in self.rules.scales

    def _made_alike(self, arrangement: Arrangement, border: int) -> Arrangement:
        tolerated = _ALIKE if self.regime.keeps_pivots_long else _TOLERATED
        if self._has_given_scale:
            tolerated = _TOLERATED_AT_GIVEN_SCALES
        return make_alike(arrangement, border, tolerated, self.regime.fine_scales)

    @property
    def _border(self) -> range:
        return range(self.system.size - self.system.border, self.system.size)

    @cached_property
    def _alike(self) -> Arrangement:
        return self._made_alike(Arrangement.of(self.system), self.system.border)

    def _stiffened(self) -> Arrangement:
        border = self.system.border
        return put_in_order(self._made_alike(stiffen(self._alike, border), border), self._border)

    def _arrangements(self) -> Iterator[Arrangement]:
        """What the paper's rules allow, most natural first."""
        system = self.system
        if not system.symmetric:
            yield self._alike
            return
        if system.border:
            yield from self._bordered_arrangements()
            return
        ordered = put_in_order(self._alike, self._border)
        yield ordered
        # Symmetric equations that come from no adjustment can need row exchanges.
        if ordered.is_large_and_sparse and ordered.diagonal.min() > 0:
            return
        if ordered.diagonal.min() <= 0 or (self._trial(ordered).pivots < -2 * self._safe_length()).any():
            yield self._made_alike(replace(Arrangement.of(system), symmetric=False), 0)

    def _bordered_arrangements(self) -> Iterator[Arrangement]:
        row_lengths = np.bincount(self.system.matrix.rows, minlength=self.system.size)[self._border]
        added, is_large = (row_lengths**2).sum(), self.regime.side_by_side
        # A pencil would lose the many short products that make up the pivot of a long constraint.
        if is_large and row_lengths.max() > _LONG_CONSTRAINT and not self.slip:
            yield from filter(None, [with_anchors_last(self._alike, self._border, self._trial_pivots)])
        # A large network that hangs on its last few unknowns has wildly unequal pivots.
        stiffen_first = is_large and added <= _CHEAP_STIFFENING
        if stiffen_first:
            yield self._stiffened()
        yield with_short_pivots_last(self._alike, self._border, self._trial_pivots, self._safe_length())
        if not stiffen_first and added <= _LARGEST_STIFFENING:
            yield self._stiffened()

    def _trial_pivots(self, arrangement: Arrangement) -> Floats:
        return np.abs(self._trial(arrangement).pivots[:, 0])

    def _safe_length(self) -> float:
        """In a trial drawing, a shorter pivot is replaced. Rounding errors are larger there than usual."""
        longest = self.rules.fields[0].width / 2
        return max(self.shortest(longest), 1e-7 * longest)

    def _trial(self, arrangement: Arrangement, exchange_rows: bool = False) -> Sheets:
        """A drawing made only to be looked at."""
        matrix, size = arrangement.matrix, arrangement.size
        if exchange_rows:
            plan = replace(Plan.full(size, symmetric=False), regime=self.regime)
        else:
            plan = Plan.of(matrix, arrangement.symmetric, self.regime)
        checkpoint, sheet = self.instrument.checkpoint(), self.rules.fields[0]
        k = round_below(sheet.width / MM_PER_CM / np.abs(matrix.entry_floats).max())
        stand_in = (self._safe_length(), self._safe_length() if exchange_rows else sheet.width / 2)
        o = round_below(sheet.height / MM_PER_CM)
        lengths = mark_lengths(matrix, plan, k)
        sheets = draw_marks(self.instrument, lengths, plan, k, o, sheet, exchange_rows=exchange_rows, stand_in=stand_in)
        self.instrument.discard(checkpoint)
        return sheets
