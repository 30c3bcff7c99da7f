"""A person's values after a pass: their misclosures, their errors, and what may have gone wrong."""

from __future__ import annotations

import difflib
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.exact import Exact
from weigel_graphic.readers.drafts.names import identity

from .exercise import Exercise

# Factors that come from a misplaced decimal point, or from taking one round scale for another.
_MISTAKEN_FACTORS = [Fraction(each) ** power for each in (10, 100, 1000, 2, 5, 4, 2.5, 20, 50) for power in (1, -1)]
# A mistake is suspected only if undoing it leaves no more than this share of the length wrong.
_CLOSE = 0.15


def values_of(given: Sequence[tuple[str, Fraction]], names: Sequence[str], where: str = "") -> Exact:
    """One value for each name, in the order of the names. A name that is hard to type may be given by its number."""
    known = {str(number): name for number, name in enumerate(names, 1)} | {identity(name): name for name in names}
    found: dict[str, Fraction] = {}
    for typed, value in given:
        name = known.get(identity(typed))
        if name is None:
            lowered = {each.lower(): each for each in names}
            near = difflib.get_close_matches(identity(typed).lower(), lowered, n=1)
            guess = f" (did you mean {lowered[near[0]]}?)" if near else ""
            raise InputError(f"there is no unknown {typed}{where}{guess}; the unknowns are {listing(names)}")
        if name in found:
            raise InputError(f"{name} is given twice{where}")
        found[name] = value
    if missing := [name for name in names if name not in found]:
        raise InputError(f"a value is missing{where} for {listing(missing)}; write it as {missing[0]}=0.5")
    return Exact.of([found[name] for name in names])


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
    drawn: Exercise
    totals: Exact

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
            name, symbol, allowance = drawn.system.names[at], drawn.symbols.sheet(sheet), float(drawn.allowances[sheet])
            hint = _hint(total - before, true - before, factor, before, allowance)
            if abs(value / factor - true) <= allowance < abs(total - true):
                hint = f"looks like {drawn.names_read[at]}, which belongs to the reduced data: work out {name} from it"
            found.append(Verdict(name, symbol, value, value - drawn.numeric[at], float(total - true), allowance, hint))
        return found

    @property
    def first_astray(self) -> Verdict | None:
        """Of the readings that are too far out, the one that was read first. The others may only inherit from it."""
        by_sheet = (self.verdicts[at] for at in self.drawn.arrangement.unknowns[::-1])
        return next((verdict for verdict in by_sheet if not verdict.is_good), None)


def _hint(read: Fraction, true: Fraction, factor: Fraction, before: Fraction, allowance: float) -> str | None:
    """The one mistake that would explain a reading. Lengths are in millimetres."""
    if abs(read - true) <= allowance:
        return None
    explanations = [(read + before, "looks like the correction alone: add it to the value so far")] if before else []
    if abs(true) > allowance:
        explanations += [
            (-read, "looks like a wrong sign: a reading is plus above O and minus below"),
            (read * factor, f"looks like millimetres: multiply them by the factor {float(factor):g}"),
            *(
                (
                    read / each,
                    f"looks {float(max(each, 1 / each)):g} times too {'large' if each > 1 else 'small'}:"
                    f" 1 mm is worth {float(factor):g}",
                )
                for each in _MISTAKEN_FACTORS
            ),
        ]
    close = min(allowance, max(_CLOSE * abs(true), 0.5))
    return next((text for meant, text in explanations if abs(meant - true) <= close), None)
