"""Which single mistake explains a set of readings, and at which printed step it was made."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import notice
from weigel_graphic.story.mistakes import Blunder, Mistake, Redrawing, mistakes
from weigel_graphic.story.moves import Action, Move

from .exercise import Exercise
from .recipe import arrow, step_numbers

# A misfit is the sum of the squared differences from the readings, in standard deviations of a careful pencil.
# Explanations fit alike if their misfits differ by less than this. It is odds of 20 to 1.
_ALIKE = 6.0
# A wrong drawing magnifies the pencil in its own way, so it may miss by this share of what the mistake did.
_LOOSENESS = 0.015
# What printers make of a page that they fit to the paper.
_PRINTED_SHARES = (0.71, 0.91, 0.94, 0.97, 1.41)
_COMMON = (Blunder.WRONG_WAY, Blunder.LEFT_OUT, Blunder.WRONG_SIGN)
_RARE = 2.0


class Suspect(NamedTuple):
    # Both are None for what is no printed step, or belongs to no one sheet.
    step: int | None
    sheet: str | None
    what: str


class _Explanation(NamedTuple):
    suspect: Suspect
    readings: Floats
    # Added to its misfit: among many rare mistakes, one is apt to fit by chance.
    handicap: float


@dataclass(frozen=True)
class Diagnosis:
    """Readings are in millimetres, sheet by sheet."""

    exercise: Exercise

    def suspects(self, readings: Floats) -> list[Suspect] | None:
        """The likeliest first. Empty if no single mistake fits, and None if the pencil alone may have done it."""
        # Of 10,000 careful drawings about one has a larger misfit, if the errors are normal.
        limit = 13 + 2.6 * len(readings)
        faultless = self._misfit(self._true, readings)
        if faultless <= limit:
            return None
        misfits = ((self._misfit(each.readings, readings), each) for each in self._explanations)
        fitting = [(misfit + each.handicap, each.suspect) for misfit, each in misfits if misfit <= limit]
        fitting.sort(key=lambda each: (round(each[0], 1), each[1].step or 0))
        return list(dict.fromkeys(suspect for score, suspect in fitting if score <= fitting[0][0] + _ALIKE))

    def reading_step(self, sheet: int) -> int:
        return self._numbers[self.exercise.scenes[sheet].doing(Action.READ)[0]]

    @cached_property
    def _numbers(self) -> dict[Move, int]:
        return step_numbers(self.exercise)

    @cached_property
    def _true(self) -> Floats:
        return np.array([scene.measures(Action.READ)[0].millimetres for scene in self.exercise.scenes])

    def _misfit(self, expected: Floats, readings: Floats) -> float:
        growth = max(1.0, float(np.abs(expected).max() / max(np.abs(self._true).max(), 1.0)))
        loose = _LOOSENESS * np.abs(expected - self._true).max() * (expected != self._true)
        spread = growth**2 * self.exercise.tolerance.covariance + np.diag(loose**2 + 0.01)
        with np.errstate(all="ignore"):
            return float((readings - expected) @ np.linalg.solve(spread, readings - expected))

    @cached_property
    def _explanations(self) -> list[_Explanation]:
        return [*self._in_drawing(), *self._beside_drawing()]

    def _in_drawing(self) -> Iterator[_Explanation]:
        exercise = self.exercise
        possible, redrawing = list(mistakes(exercise.scenes)), Redrawing(exercise.scenes)
        variants = Counter((each.move, each.blunder) for each in possible)
        for mistake in possible:
            readings = redrawing.readings(mistake)
            # Nobody reads a length that is longer than the paper.
            if readings is None or not max(map(abs, readings)) < exercise.layout.paper.width:
                continue
            sheet = exercise.symbols.sheet(mistake.move.result.sheet)
            suspect = Suspect(self._numbers.get(mistake.move), sheet, self._described(mistake))
            rarity = _RARE + 2 * math.log(variants[mistake.move, mistake.blunder])
            yield _Explanation(suspect, np.array(readings), 0.0 if mistake.blunder in _COMMON else rarity)

    def _beside_drawing(self) -> Iterator[_Explanation]:
        exercise = self.exercise
        for pair in combinations(range(len(self._true)), 2):
            one, other = (exercise.names_read[exercise.arrangement.unknowns[sheet]] for sheet in pair)
            exchanged = self._true.copy()
            exchanged[list(pair)] = exchanged[list(pair[::-1])]
            what = notice("the readings for {one} and {other} were exchanged", one=one, other=other)
            yield _Explanation(Suspect(None, None, what), exchanged, _RARE)
        what = notice("the sheets were not printed at actual size: measure the 100 mm bar")
        for share in _PRINTED_SHARES:
            yield _Explanation(Suspect(None, None, what), share * self._true, _RARE)

    def _described(self, mistake: Mistake) -> str:
        move, instead = mistake.move, mistake.instead
        right, wrong = move.start.name if move.start else "", instead.name if instead else ""
        match mistake.blunder:
            case Blunder.WRONG_WAY:
                return notice("the dividers were stepped the wrong way from {start}", start=right)
            case Blunder.LEFT_OUT:
                return notice("the step was left out, and {start} was used as {end}", start=right, end=move.name)
            case Blunder.WRONG_SIDE:
                middle = self.exercise.scenes[move.result.sheet].letters["A" if move.action is Action.LAY_OFF else "O"]
                return notice("{mark} was marked on the wrong side of {middle}", mark=move.name, middle=middle)
            case Blunder.WRONG_SIGN:
                return notice("the reading has the wrong sign: it is plus above O and minus below")
            case Blunder.RIGHT_ANGLE:
                return notice("the line from {mark} was drawn square to the pivot line, not parallel to OA", mark=right)
            case Blunder.WRONG_START:
                return notice("the length was counted from {wrong}, not from {right}", wrong=wrong, right=right)
            case Blunder.WRONG_SPAN:
                assert instead and move.by
                wrong, right = (arrow(self.exercise, span) for span in (instead, move.by))
                return notice("the dividers took {wrong}, not {right}", wrong=wrong, right=right)
            case Blunder.WRONG_MARK:
                return notice("the line was ruled through {wrong}, not through {right}", wrong=wrong, right=right)
            case Blunder.WRONG_LINE:
                assert move.via
                return notice("{point} was marked on the line through {wrong}", point=move.via.name, wrong=wrong)
