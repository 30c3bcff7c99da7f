"""Variants of one exercise: the teacher's coefficients, scales and paper, with other observations or absolute terms.

Each is aimed at readings near the teacher's. Its numbers follow from those by substitution, and are then rounded
to the teacher's decimals.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from weigel_graphic.adjustment.fit_model import Fit, columns_in
from weigel_graphic.adjustment.formula_values import UndefinedError, exact_values, float_values
from weigel_graphic.adjustment.problems import ObservationEquations, Problem, fit_of
from weigel_graphic.base import progress
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.words import Words, notice
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.views.worksheet.exercise import Exercise

# How far the readings may stray from the teacher's, as a share of his longest. The next is taken when one is used up.
_SPREADS = (0.3, 0.45, 0.7, 1.2, 2.2)
_PATIENCE = 150
# In tolerances. With the first, no careful drawing passes for another variant; with the second, no right answer does.
_GAPS = (2.2, 1.2)
# The longest reading, as a share of the teacher's. It decides how many digits a drawing gives.
_LONGEST = (0.6, 1.2)
# In millimetres. No reading becomes shorter than this.
_SHORT = 10.0
# Numbers with more significant digits than this were computed, not typed.
_TYPED_DIGITS = 12


def variants_of(teacher: Exercise, count: int, seed: int) -> tuple[list[Exercise], list[str]]:
    """The variants, and warnings."""
    most = 0
    for gap in _GAPS:
        search = _Search(teacher, np.random.default_rng(seed), gap)
        for _ in search.run():
            progress.report(f"choosing variants: {len(search.found)} of {count}", len(search.found) / count)
            if len(search.found) == count:
                crowded = notice(
                    "so many variants lie close together: no variant's answer passes for another's, but a drawing that"
                    " is only just within the tolerance may. Fewer variants or larger paper would part them"
                )
                return search.found, [] if gap == _GAPS[0] else [crowded]
        most = max(most, len(search.found))
    say = Words(plain=True)
    raise InputError(
        f"only {most} variants were found that are about as hard as this problem and whose answers can be told apart,"
        f" not {count}. Its longest reading is {teacher.layout.longest_reading:.0f} mm, a careful drawing may miss by"
        f" {say.number(teacher.tolerance.allowances.max())} mm, and the numbers that vary go in steps of"
        f" {say.number(search.unit)}. Use a smaller --count, a larger --paper, or numbers with one more decimal;"
        " for a curve, a --start that is further from the answer"
    )


def varied_column(fit: Fit) -> str:
    """The column of the observations."""
    weights = fit.weight or fit.stdev or ""
    for title in columns_in(fit.model.response):
        # The weights are a column, or a formula of columns.
        weighs = title == weights if weights in fit.data else re.search(rf"(?<!\w){re.escape(title)}(?!\w)", weights)
        if title not in fit.model.predictors and not weighs:
            return title
    raise InputError(
        "variants differ in the column that is observed, but here it is also in the right side or in the weights,"
        " so that they would not share their coefficients. Use a model and weights without it"
    )


def given_numbers(problem: Problem) -> Exact:
    """Those that differ from variant to variant."""
    fit = fit_of(problem)
    return fit.data[varied_column(fit)] if fit else problem.absolute


@dataclass
class _Search:
    teacher: Exercise
    chance: np.random.Generator
    gap: float
    found: list[Exercise] = field(default_factory=list)

    @cached_property
    def unit(self) -> Fraction:
        """The last decimal of the teacher's numbers. Computed ones get five digits."""
        given = given_numbers(self.teacher.problem).reduced()
        first = math.floor(math.log10(np.abs(given.floats()).max() or 1.0))
        for decimals in range(max(_TYPED_DIGITS - first, 1)):
            if 10**decimals % given.denominator == 0:
                return Fraction(1, 10**decimals)
        return Fraction(10) ** (first - 4)

    def run(self) -> Iterator[None]:
        """Pauses after each variant found."""
        readings, longest = self.teacher.layout.readings, self.teacher.layout.longest_reading
        for spread in _SPREADS:
            failures = 0
            while failures < _PATIENCE:
                aims = readings + spread * longest * self.chance.uniform(-1, 1, (20, len(readings)))
                aim = next(filter(self._is_wanted, aims), None)
                variant = None if aim is None else self._aimed_at(aim)
                if variant and self._is_acceptable(variant):
                    self.found.append(variant)
                    failures = 0
                    yield
                else:
                    failures += 1

    def _is_wanted(self, readings: Floats) -> bool:
        lengths, own = np.abs(readings), np.abs(self.teacher.layout.readings)
        is_alike = _LONGEST[0] <= lengths.max() / own.max() <= _LONGEST[1]
        is_long = np.all(lengths >= np.minimum(own, _SHORT))
        return bool(is_alike and is_long) and self._is_apart(readings, self.teacher)

    def _is_apart(self, readings: Floats, judge: Exercise) -> bool:
        """From those found, by the tolerance of `judge`."""
        others = np.array([each.layout.readings for each in self.found]).reshape(-1, len(readings))
        return bool(np.all(judge.tolerance.misfits((others - readings).T) > self.gap**2 * judge.tolerance.limit))

    def _is_acceptable(self, variant: Exercise) -> bool:
        readings = variant.layout.readings
        return (
            self._is_wanted(readings)
            and variant.layout.is_drawable
            and self._is_apart(readings, variant)
            and all(
                each.tolerance.misfits(readings - each.layout.readings) > each.tolerance.limit for each in self.found
            )
        )

    @cached_property
    def _per_millimetre(self) -> Floats:
        """How each absolute term changes with each reading."""
        teacher, problem = self.teacher, self.teacher.problem
        k, o, scale = teacher.scales.values()
        unknowns = teacher.arrangement.right * Exact.of([k / (o * scale * MM_PER_CM)])
        if isinstance(problem, ObservationEquations):
            unknowns = unknowns.take(range(len(problem.unknowns)), range(teacher.system.size))
            return -(problem.design @ unknowns).floats()
        return -(teacher.system.matrix @ unknowns).floats()[: len(problem.absolute)]

    def _aimed_at(self, readings: Floats) -> Exercise | None:
        problem, fit = self.teacher.problem, fit_of(self.teacher.problem)
        change = self._per_millimetre @ (readings - self.teacher.layout.readings)
        if fit is None:
            return self.teacher.posing(replace(problem, absolute=self._rounded(problem.absolute.floats() + change)))
        assert isinstance(problem, ObservationEquations)
        title, response = varied_column(fit), fit.model.response
        column = _observed_after(fit, title, -change)
        if not np.isfinite(column).all():
            return None
        data = {**fit.data, title: self._rounded(column)}
        # Lengths and counts stay positive.
        if fit.data[title].numerators.min() >= 0:
            data[title] = Exact(np.maximum(data[title].numerators, 0), data[title].denominator)
        try:
            absolute = problem.absolute + exact_values(response, fit.data) - exact_values(response, data)
        except UndefinedError:
            return None
        return self.teacher.posing(replace(problem, absolute=absolute, fit=replace(fit, data=data)))

    def _rounded(self, numbers: Floats) -> Exact:
        """Up or down by chance, so that coarse numbers give many variants too."""
        counts = np.floor(numbers / float(self.unit) + self.chance.random(len(numbers)))
        return Exact.of(counts) * self.unit


def _observed_after(fit: Fit, title: str, change: Floats) -> Floats:
    """The column at which a left side such as log(N) has changed by so much, by Newton's method."""
    data, response = {name: values.floats() for name, values in fit.data.items()}, fit.model.response
    wanted, column = float_values(response, data) + change, data[title]
    with np.errstate(all="ignore"):
        for _ in range(8):
            step = 1e-6 * np.where(column == 0, 1.0, column)
            here, beside = (float_values(response, data | {title: each}) for each in (column, column + step))
            column = column + (wanted - here) * step / (beside - here)
    return column
