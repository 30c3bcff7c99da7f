"""A person's values after a pass: their misclosures, their errors, and what may have gone wrong."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.words import Words, notice

from .diagnosis import Diagnosis, Suspect
from .exercise import Exercise
from .tolerance import MOST_ROUNDING
from .typed_values import Answer

# Factors that come from a misplaced decimal point, or from taking one round scale for another.
_MISTAKEN_FACTORS = [Fraction(each) for each in (10, 100, 1000, 2, 5, 4, 2.5, 20, 50)]
# A mistake is suspected only if undoing it leaves no more than this share of the length wrong.
_CLOSE = 0.15
_PLAIN = Words(plain=True)


class Verdict(NamedTuple):
    name: str
    sheet: str
    value: Fraction
    error: Fraction
    # The error as a length on the sheet, and what a careful drawing keeps to.
    millimetres: float
    allowance: float
    hint: str | None

    @property
    def is_good(self) -> bool:
        return abs(self.millimetres) <= self.allowance


@dataclass(frozen=True)
class Review:
    # It keeps what it has tried, so one serves all who drew the same pass.
    diagnosis: Diagnosis
    answer: Answer

    @property
    def drawn(self) -> Exercise:
        return self.diagnosis.exercise

    @property
    def totals(self) -> Exact:
        return self.answer.totals

    @cached_property
    def errors(self) -> Floats:
        """In millimetres, sheet by sheet."""
        return np.array([self.verdicts[at].millimetres for at in self.drawn.arrangement.unknowns])

    @cached_property
    def passed(self) -> bool:
        """A careful drawing could have given these values, once they were rounded as they are."""
        return self.drawn.tolerance.admits(self.errors, self.answer.rounding)

    @cached_property
    def misclosures(self) -> list[Fraction]:
        return self.drawn.misclosures(self.totals).fractions()

    @cached_property
    def following(self) -> Exercise | None:
        """None once the values close the equations."""
        return self.drawn.later(self.drawn.number + 1, self.totals) if any(self.misclosures) else None

    @cached_property
    def verdicts(self) -> list[Verdict]:
        """Values and errors are of the user's unknowns, and lengths are of what the sheets give."""
        drawn, found = self.drawn, []
        totals, befores, trues = (
            drawn.as_read(values).fractions() for values in (self.totals, drawn.before, Exact.of(drawn.numeric))
        )
        for at, value in enumerate(self.totals.fractions()):
            sheet, factor = drawn.sheets[at], drawn.factors[at]
            total, before, true = totals[at] / factor, befores[at] / factor, trues[at] / factor
            name, symbol = drawn.system.names[at], drawn.symbols.sheet(sheet)
            allowance = float(drawn.tolerance.allowances[sheet])
            hint = _hint(total - before, true - before, factor, before, allowance)
            if abs(value / factor - true) <= allowance < abs(total - true):
                hint = notice(
                    "looks like {reduced}, which belongs to the reduced data: work out {name} from it",
                    reduced=drawn.names_read[at],
                    name=name,
                )
            found.append(Verdict(name, symbol, value, value - drawn.numeric[at], float(total - true), allowance, hint))
        return found

    @property
    def is_too_rounded(self) -> bool:
        """The values fail, and their few digits could be the whole reason."""
        reach = np.abs(self.answer.rounding).sum(axis=1)
        is_within = np.abs(self.errors) <= reach + self.drawn.tolerance.allowances
        return not self.passed and bool(reach.max() > MOST_ROUNDING and is_within.all())

    @property
    def first_astray(self) -> Verdict | None:
        """Of the readings that are too far out, the one that was read first. The others may only inherit from it."""
        by_sheet = (self.verdicts[at] for at in self.drawn.arrangement.unknowns[::-1])
        return next((verdict for verdict in by_sheet if not verdict.is_good), None)

    @cached_property
    def suspects(self) -> list[Suspect] | None:
        """The single mistakes that explain all readings. None if there may have been no mistake at all."""
        drawn, wrong = self.drawn, [verdict for verdict in self.verdicts if not verdict.is_good]
        if self.passed:
            return None
        in_drawing = self.diagnosis.suspects(drawn.lengths(self.totals))
        if not wrong or not all(verdict.hint for verdict in wrong):
            return in_drawing
        # A mistake in the table spoils only its own value, since the dividers carry lengths and not numbers.
        in_table = [
            Suspect(
                self.diagnosis.reading_step(sheet), each.sheet, notice("{name} {hint}", name=each.name, hint=each.hint)
            )
            for each, sheet in zip(self.verdicts, drawn.sheets, strict=True)
            if not each.is_good
        ]
        named = {suspect.step for suspect in in_table}
        return in_table + [suspect for suspect in in_drawing or () if suspect.step not in named]


def _hint(read: Fraction, true: Fraction, factor: Fraction, before: Fraction, allowance: float) -> str | None:
    """The one mistake that would explain a reading. Lengths are in millimetres."""
    if abs(read - true) <= allowance:
        return None
    alone = notice("looks like the correction alone: add it to the value so far")
    explanations = [(read + before, alone)] if before else []
    if abs(true) > allowance:
        worth = _PLAIN.number(factor)
        explanations += [
            (-read, notice("looks like a wrong sign: a reading is plus above O and minus below")),
            (read * factor, notice("looks like millimetres: multiply them by the factor {worth}", worth=worth)),
        ]
        for each in _MISTAKEN_FACTORS:
            words = {"times": _PLAIN.number(each), "worth": worth}
            explanations += [
                (read / each, notice("looks {times} times too large: 1 mm is worth {worth}", **words)),
                (read * each, notice("looks {times} times too small: 1 mm is worth {worth}", **words)),
            ]
    close = min(allowance, max(_CLOSE * abs(true), 0.5))
    return next((text for meant, text in explanations if abs(meant - true) <= close), None)
