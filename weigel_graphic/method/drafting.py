"""Getting equations onto sheets that can be used.

A *draft* is one arrangement of the equations with its coefficient lines drawn. It is *drawable* if no pivot is too
short to divide by. The drafter tries one arrangement after another, and if none is drawable he can change the unknowns.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from weigel_graphic.base.errors import ConvergenceError
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.instrument import Checkpoint, Instrument
from weigel_graphic.geometry.step import SheetSet, Stage, Task

from .arrangement import Arrangement, make_alike
from .change import changed, lengthening, read_change, squared
from .lettering import ENGLISH
from .pinning import pinned_arrangement
from .proposals import Proposals
from .regime import LARGEST_CHECKED, Regime, regime_for
from .scale_search import FirstPass, ScaleSearch
from .scales import MM_PER_CM, Field
from .sheets import Sheets
from .system import System
from .weights import Band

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
    arrange: str | None = None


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
    say: Words = ENGLISH
    # The weights of large equations, if these very sheets gave them before and they need not be drawn again.
    band: Band | None = None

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
        return self.system.start if self.approximate_values is None else self.approximate_values

    def laid(self, arrangement: Arrangement) -> System:
        """The equations that are laid off in the first pass."""
        return self.as_read if self.as_read and not arrangement.changes else self.system

    def stage(self, arrangement: Arrangement, task: Task, number: int = 1) -> Stage:
        return Stage(self.figure, task, number, lettering=arrangement.symbols(self.system.names, self.say).name)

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
        if self.rules.arrange is not None:
            return self.draw(pinned_arrangement(self.system, self.rules.arrange))
        if self.system.substitution and (factors := self.system.substitution.factors):
            return self.draw(replace(Arrangement.of(self.system).rescaled(factors, factors), rescaled_by_choice=True))
        checkpoint = self.instrument.checkpoint()
        failed = []
        for arrangement in self._proposals:
            draft = self.draw(arrangement)
            if self.is_drawable(draft):
                return self._rescaled_if_better(draft, checkpoint) if self.rules.rescale_by_choice else draft
            failed.append(draft)
            self.instrument.discard(checkpoint)
        if self.may_change:
            return self.draw(failed[-1].arrangement)
        return self.draw(max(failed, key=lambda draft: draft.shortest_pivot).arrangement)

    def draw(self, arrangement: Arrangement) -> Draft:
        """Its coefficient lines, at the best scales."""
        if not arrangement.symmetric and self.rules.arrange is None:
            arrangement = self._proposals.with_rows_exchanged(arrangement)
        laid = self.laid(arrangement)
        matrix = arrangement.matrix if laid is self.system else arrangement.left @ laid.matrix @ arrangement.right
        self.instrument.stage = self.stage(arrangement, Task.COEFFICIENTS)
        search = ScaleSearch(self.rules.fields, self.rules.scales, regime=self.regime)
        if self.regime.keeps_pivots_long and arrangement.symmetric:
            return self._with_long_pivots(arrangement, matrix, search)
        absolute = arrangement.left @ laid.misclosures(self.start)
        spaced = bool(self.system.substitution and self.system.substitution.factors) and not arrangement.changes
        first = FirstPass(absolute.floats(), arrangement.worth, arrangement.has_squares, spaced)
        drawn = search.draw(self.instrument, matrix, arrangement.symmetric, first)
        return Draft(arrangement, drawn.sheets, drawn.first_scale, drawn.cost)

    def _with_long_pivots(self, arrangement: Arrangement, matrix: Matrix, search: ScaleSearch) -> Draft:
        """If a pivot is lost, all square coefficients are laid off a little too long. The passes make up for that."""
        checkpoint = self.instrument.checkpoint()
        in_border = arrangement.unknowns >= self.system.border_rows.start
        signs = np.where(in_border | (arrangement.diagonal < 0), -1.0, 1.0)
        for share in _LENGTHENINGS:
            self.instrument.discard(checkpoint)
            added = lengthening(arrangement, signs, share) if share else None
            sheets = search.draw(self.instrument, matrix + added if added else matrix, symmetric=True).sheets
            if np.all(sheets.pivots[:, 0] * signs > self.shortest(float(np.abs(sheets.pivots).max()))):
                break
        return Draft(arrangement, sheets, lengthening=added)

    def _rescaled_if_better(self, draft: Draft, before: Checkpoint) -> Draft:
        """Equations that can be drawn as they stand are rescaled only if that gains much."""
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
            arrangement = self._proposals.stiffened()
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
            signs[self.system.border_rows] = -1
        if np.any((arrangement.diagonal * signs < 0) | ((arrangement.diagonal == 0) & (signs > 0))):
            return None
        self.instrument.stage = self._change_stage(arrangement, Task.COEFFICIENTS)
        checkpoint, longest = self.instrument.checkpoint(), self.rules.fields[0].width / 2
        # Begin with an s that just makes the shortest pivot drawable, and double it until the pivots show it.
        share = 1.2 * self.shortest(longest) / longest
        search = ScaleSearch(self.rules.fields, {}, regime=self.regime)
        while share < 2:
            matrix = arrangement.matrix + lengthening(arrangement, signs, share)
            sheets = search.draw(self.instrument, matrix, symmetric=True).sheets
            added = np.abs(replace(arrangement, matrix=matrix).diagonal) * share / (1 + share)
            if np.all(sheets.pivots[:, 0] * signs > 0.5 * added * float(sheets.k * MM_PER_CM)):
                return sheets
            self.instrument.discard(checkpoint)
            share *= 2
        return None

    @property
    def _has_given_scale(self) -> bool:
        return "k" in self.rules.scales or "l" in self.rules.scales

    @cached_property
    def _proposals(self) -> Proposals:
        tolerated = _ALIKE if self.regime.keeps_pivots_long else _TOLERATED
        if self._has_given_scale:
            tolerated = _TOLERATED_AT_GIVEN_SCALES
        sheet = self.rules.fields[0]
        longest = sheet.width / 2
        # Rounding errors are larger than usual in a trial drawing.
        safe_length = max(self.shortest(longest), 1e-7 * longest)
        return Proposals(self.instrument, self.system, self.regime, sheet, tolerated, safe_length)
