"""[pδδ] = [ll] − [al]²/[aa] − [bl.1]²/[bb.1] − …, and the pass from which it is read.

In a good fit the squares take nearly all of [ll], and a reading's error dwarfs what they leave. But the residuals of
one pass are the absolute terms of the next, and have the same [pδδ]. So observation equations have their squares drawn
in each pass, at its larger scale, until what remains can be told closely. Little of that is drawn, so Weigel's own way,
from the first pass, is kept wherever it comes near the [pδδ] of the residuals.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Exact

from .digits import accurate_overall
from .drafting import Draft, Drafter
from .line_sums import LineSums
from .passes import Pass
from .refinement import Refinement
from .scales import MM_PER_CM

NAME = "[pδδ]"
# It is wanted to within this share.
_CLOSELY = 0.01
_WEIGELS_WAY = Fraction(2, 100)
# The most by which squares may be off, as a share of them: on true lines, on lines that are not, and where
# short marks are left out.
_OFF_IF_TRUE, _OFF_OTHERWISE, _OFF_WITHOUT_SHORT_MARKS = 1e-6, 0.25, 5.0
# A fit whose residuals do not show by this digit of the unknowns is taken for exact.
_DIGITS_OF_AN_EXACT_FIT = 18
_LONGEST = Fraction(10**300)


class SquareReading(NamedTuple):
    value: Fraction
    drawn: Fraction
    # The pass whose squares were stepped off. None if the passes left no misclosures, and so no squares.
    from_pass: int | None


@dataclass(frozen=True)
class SquareSum:
    drafter: Drafter
    draft: Draft
    # The absolute terms of the equations as they are drawn.
    absolute: Exact
    _judged: dict[int, Pass] = field(default_factory=dict)

    def suffices(self, done: Pass) -> bool:
        """Whether later passes can do without squares."""
        self._judged[done.number] = done
        if not self.drafter.system.observations:
            return True
        if not np.isfinite(length := self._lengths(done).sum()):
            return False
        return bool(self._doubt(done) <= _CLOSELY * (self._millimetres(self._ll_before(done), done) - length))

    def needs_another(self, done: Pass, uncertainty: float) -> bool:
        """Whether to go on, although the unknowns have their digits."""
        system = self.drafter.system
        if done.squares is None or system.observations <= system.size - 2 * system.border:
            return False
        return not (self.suffices(done) or accurate_overall(_DIGITS_OF_AN_EXACT_FIT, done.total, uncertainty))

    def read(self, unknowns: Refinement, line_sums: LineSums) -> SquareReading | None:
        """None for equations that were given without [ll]."""
        system = self.drafter.system
        done = next(each for each in reversed(unknowns.passes) if each.squares is not None)
        assert done.squares is not None
        if system.of_conditions:
            # For correlates it is the sum of the squares itself.
            value = line_sums.add_all(done.squares, NAME, self._scale(done))
            return SquareReading(value, value, done.number)
        if system.ll is None:
            return None
        of_residuals = self._ll_after(unknowns.passes[-1])
        is_coarse = not self.suffices(done)
        if done.number > 1 or (is_coarse and done.closed[0]):
            checkpoint, count = line_sums.instrument.checkpoint(), len(line_sums.lines)
            first = self._subtract(unknowns.passes[0], line_sums)
            if abs(first.value - of_residuals) <= _WEIGELS_WAY * of_residuals:
                return first
            line_sums.instrument.discard(checkpoint)
            del line_sums.lines[count:]
        if is_coarse and done.closed[0]:
            return SquareReading(of_residuals, Fraction(0), None)
        reading = self._subtract(done, line_sums)
        if is_coarse and unknowns.converged and abs(self._millimetres(reading.value, done)) <= self._doubt(done):
            return SquareReading(Fraction(0), Fraction(0), done.number)
        return reading

    def _subtract(self, done: Pass, line_sums: LineSums) -> SquareReading:
        assert done.squares is not None
        # Of a given [ll], Weigel lays off only what the squares need.
        most = bool(self.drafter.system.observations)
        drawn, computed = line_sums.subtract(done.squares, self._ll_before(done), NAME, self._scale(done), most)
        return SquareReading(drawn + computed, drawn, done.number)

    def _ll_before(self, done: Pass) -> Fraction:
        if done.number == 1:
            return self.drafter.laid(self.draft.arrangement).ll_at(self.drafter.start)
        return self._ll_after(self._judged[done.number - 1])

    def _ll_after(self, done: Pass) -> Fraction:
        assert done.misclosures is not None
        gained = done.total[:, 0, 0].dot(done.misclosures[:, 0, 0] + self.absolute)
        return self.drafter.system.ll_at(self.drafter.start) + gained

    def _scale(self, done: Pass) -> Fraction:
        return done.scale.shortened_first**2 / self.draft.sheets.k

    def _millimetres(self, value: Fraction, done: Pass) -> float:
        # [ll] can outgrow floating point at the scale of misclosures that are next to nothing.
        return float(max(-_LONGEST, min(value * self._scale(done) * MM_PER_CM, _LONGEST)))

    def _lengths(self, done: Pass) -> Floats:
        assert done.squares is not None
        return done.squares.length[:, 0, 0]

    def _doubt(self, done: Pass) -> float:
        """By how many millimetres [pδδ] from this pass may be off, judged from the lengths and the instrument alone."""
        instrument, length = self.drafter.instrument, np.abs(self._lengths(done)).sum()
        lines = 1 + 2 * length // self.draft.sheets.field.width
        slips = 5 * instrument.error * math.sqrt(self.drafter.system.size)
        off = _OFF_OTHERWISE if instrument.error or self.drafter.as_read else _OFF_IF_TRUE
        if self.draft.sheets.plan.regime.combines:
            off = _OFF_WITHOUT_SHORT_MARKS
        return float(off * length + slips + lines * float(instrument.reading or 0) / 2)
