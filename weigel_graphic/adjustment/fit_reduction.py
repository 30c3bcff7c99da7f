"""Taking round values off the predictors and the observations, as computers did, so that the sheets draw what varies.

The binomial theorem turns the curve in x into one in x − c, and a round *level* comes off y. Any such *centres* c and
any level give the same fit, so they are chosen for the drawing: by trying many on true lines, together with the factors
that rescale the unknowns. A centre at the very mean would leave nothing to eliminate.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.method.scale_search import first_pass_costs
from weigel_graphic.method.scales import ScaleSeries
from weigel_graphic.method.spacing import MOST_SPACED
from weigel_graphic.method.system import Substitution

from .fit_model import ONE, ZERO, Formula, Reduction, base_and_power, factor_and_rest, plus, raised, times
from .formula_text import formula_text
from .problems import ObservationEquations, Problem, fit_of

# Factors whose reciprocals are short decimals too, so that every scale stays round.
_FACTORS = ScaleSeries.of("1 2 2.5 4 5")
_STEPS = ScaleSeries.of("1 5")
# In standard deviations: how far from the mean a round value is sought, and the finest step for a centre and a level.
_FARTHEST, _FINEST_CENTRE, _FINEST_LEVEL = 1.6, 1 / 8, 1 / 100
# A drawing may cost so much more for each value that is ten times rounder, for each zero and for each factor 1.
_WORTH_OF_ROUNDNESS, _WORTH_OF_ZERO, _WORTH_OF_ONE = 1.4, 1.2, 1.1


def with_reduction(problem: ObservationEquations, pinned: Mapping[str, Fraction] | None = None) -> ObservationEquations:
    """`pinned` holds values by title. The others are chosen."""
    assert problem.fit
    if not problem.fit.has_constant:
        if any((pinned or {}).values()):
            raise InputError("a model without a constant term cannot be reduced; leave out --reduce")
        return problem
    with np.errstate(all="ignore"):
        reduction = _Reducer(problem).reduction(pinned or {})._replace(is_pinned=bool(pinned))
    reduced = replace(problem, fit=replace(problem.fit, reduction=reduction))
    # The sums are the same, and with many points they are most of the work.
    vars(reduced)["sums"] = problem.sums
    return reduced


def as_formerly(problem: Problem) -> Problem:
    """A fit as version 0.2 set it up, for worksheets and scales of that time."""
    fit = fit_of(problem)
    if not (isinstance(problem, ObservationEquations) and fit and fit.reduction):
        return problem
    centres, reduction = former_centres(problem), None
    if any(centres.values()):
        reduced = with_reduction(problem, centres).fit
        assert reduced and reduced.reduction
        reduction = reduced.reduction._replace(substitution=reduced.reduction.substitution._replace(factors=None))
    return replace(problem, fit=replace(fit, reduction=reduction))


def former_centres(problem: ObservationEquations) -> dict[str, Fraction]:
    """What version 0.2 took off. Its worksheets name the intercept b0° and do not say at which centres."""
    reducer = _Reducer(problem)
    centres, is_needed = dict.fromkeys(map(_title, [*reducer.families, reducer.observed]), ZERO), False
    for base, places in reducer.families.items():
        mean, spread = reducer.mean_and_spread(places[0])
        too_far, near = (2.5, 0.75) if len(places) == 1 else (1.0, 0.3)
        centres[_title(base)] = _round_values(mean, spread, near, _FINEST_LEVEL)[0][0]
        is_needed |= abs(mean) > too_far * spread
    return centres if is_needed else dict.fromkeys(centres, ZERO)


@dataclass(frozen=True)
class _Reducer:
    """The observations count as one more term, after the model's."""

    problem: ObservationEquations

    @cached_property
    def terms(self) -> list[Formula]:
        assert self.problem.fit
        return list(self.problem.fit.model.terms.values())

    @cached_property
    def observed(self) -> Formula:
        assert self.problem.fit
        model = self.problem.fit.model
        return plus(model.response, times(-ONE, model.offset))

    @cached_property
    def sums(self) -> Exact:
        """[paa], [pab], …, [pal] and so on, down to [pll]."""
        matrix, absolute, ll = self.problem.sums
        above = Exact.concatenate([matrix.dense(), absolute.reshape(-1, 1)], axis=1)
        return Exact.concatenate([above, Exact.concatenate([absolute, Exact.of([ll])]).reshape(1, -1)])

    @cached_property
    def constant(self) -> int:
        table = self.problem.design.dense().numerators
        return next(place for place, term in enumerate(table.T) if term[0] and np.all(term == term[0]))

    @cached_property
    def multiples(self) -> list[Fraction]:
        """The number in front of each term. The absolute term is minus the observation."""
        multiples = [*(factor_and_rest(term)[0] for term in self.terms), -ONE]
        multiples[self.constant] = self.problem.design.take([0], [self.constant]).values.fractions()[0]
        return multiples

    @cached_property
    def families(self) -> dict[Formula, list[int]]:
        """For each base, the places of its first, second, … power. A term whose lower powers are missing is a base."""
        rests = {place: factor_and_rest(term)[1] for place, term in enumerate(self.terms) if place != self.constant}
        families: dict[Formula, list[int]] = {}
        for place in sorted(rests, key=lambda place: base_and_power(rests[place])[1]):
            base, power = base_and_power(rests[place])
            if len(families.get(base, ())) == power - 1:
                families.setdefault(base, []).append(place)
            elif rests[place] != ONE:
                families.setdefault(rests[place], [place])
        # A column of ones and zeros marks a group, and has no centre that would mean anything.
        return {
            base: at for base, at in families.items() if self._mean(at[0], at[0]) != self._mean(at[0], self.constant)
        }

    def mean_and_spread(self, place: int) -> tuple[Fraction, float]:
        mean = self._mean(place, self.constant)
        return mean, math.sqrt(self._mean(place, place) - mean**2)

    def reduction(self, pinned: Mapping[str, Fraction]) -> Reduction:
        titles = list(map(_title, [*self.families, self.observed]))
        known = {"observed": len(self.families)} | {_spelling(title): at for at, title in enumerate(titles)}
        if strange := [title for title in pinned if _spelling(title) not in known]:
            raise InputError(f"{strange[0]!r} cannot be reduced; for this model, --reduce takes {listing(titles)}")
        options = [
            _round_values(*self.mean_and_spread(at[0]), _FARTHEST, _FINEST_CENTRE) for at in self.families.values()
        ]
        options.append(_round_values(*self.mean_and_spread(len(self.terms)), _FARTHEST, _FINEST_LEVEL))
        for title, value in pinned.items():
            options[known[_spelling(title)]] = [(value, 1.0)]
        # Whoever wants nothing taken off gets the sheets of any other equations.
        as_they_stand = all(values == [(ZERO, 1.0)] for values in options)
        values, factors = ([ZERO] * len(options), None) if as_they_stand else self._best(options)
        *centres, level = values
        terms, each = list(self.terms), range(len(self.terms))
        for (base, places), centre in zip(self.families.items(), centres, strict=True):
            for power, place in enumerate(places if centre else (), 1):
                terms[place] = times(self.multiples[place], raised(plus(base, -centre), Fraction(power)))
        forth, back = (self._expansion(np.array([values]) * sign)[0] for sign in (1, -1))
        to_users, to_reduced = (Matrix.of(table).take(each, each) for table in (forth, back))
        substitution = Substitution(to_users, to_reduced, Exact.of(forth[:-1, -1]), factors)
        meaning = times(1 / self.multiples[self.constant], self.observed)
        by_base, taken_off = dict(zip(self.families, centres, strict=True)), dict(zip(titles, values, strict=True))
        return Reduction(by_base, tuple(terms), substitution, self.observed, level, self.constant, meaning, taken_off)

    def _mean(self, one: int, other: int) -> Fraction:
        """Of the product of two terms, weighted, without the numbers in front."""
        sums, multiples, constant = self.sums.numerators, self.multiples, self.constant
        return (
            Fraction(sums[one, other], sums[constant, constant])
            * multiples[constant] ** 2
            / (multiples[one] * multiples[other])
        )

    def _expansion(self, values: NDArray[Any]) -> NDArray[Any]:
        """For each row of centres and a level, the table whose column k holds (x − c)^k in the powers of x."""
        multiples = np.array(self.multiples, dtype=values.dtype)
        tables = np.tile(np.identity(len(multiples), dtype=int).astype(values.dtype), (len(values), 1, 1))
        for family, value in zip([*self.families.values(), [len(self.terms)]], values.T, strict=True):
            places = [self.constant, *family]
            for power, column in enumerate(places):
                for lower, row in enumerate(places[:power]):
                    binomial = math.comb(power, lower) * (-value) ** (power - lower)
                    tables[:, row, column] = binomial * multiples[column] / multiples[row]
        return tables

    def _best(self, options: Sequence[Sequence[tuple[Fraction, float]]]) -> tuple[list[Fraction], Exact | None]:
        """Each predictor in turn has its centre and factor varied, with the level and the constant's factor."""
        size, places = len(self.terms), [*self.families.values(), [len(self.terms)]]
        means = [self.mean_and_spread(at[0]) for at in places]
        near = [
            next((value for value, _ in values if abs(value - mean) <= 0.3 * spread), values[0][0])
            for values, (mean, spread) in zip(options, means, strict=True)
        ]
        if size > MOST_SPACED:
            return near, None
        # Floating point keeps its digits only once the sums are reduced.
        first = Matrix.of(self._expansion(np.array([near]))[0])
        sums = (first.T @ (first.T @ self.sums).transposed()).floats()
        shifts = [
            np.array([float(value - one) for value, _ in values]) for values, one in zip(options, near, strict=True)
        ]
        costs = [np.array([cost for _, cost in values]) for values in options]
        # A candidate has the number of each round value, then for each factor 1 + its steps from the nearest.
        best = np.array([*(np.abs(each).argmin() for each in shifts), *[1] * size])
        for family in [*range(len(self.families))] * min(len(self.families), 2) or [0]:
            varied = {family: len(options[family]), len(options) - 1: len(options[-1])}
            varied |= {len(options) + place: 3 for place in (self.constant, places[family][0]) if place < size}
            candidates = np.tile(best, (math.prod(varied.values()), 1))
            candidates[:, list(varied)] = np.indices(tuple(varied.values())).reshape(len(varied), -1).T
            chosen = candidates.T[: len(options)]
            tables = self._expansion(np.transpose([each[at] for each, at in zip(shifts, chosen, strict=True)]))
            drawing, ranks = _costs_and_ranks(tables.swapaxes(1, 2) @ sums @ tables, candidates[:, len(options) :] - 1)
            total = drawing * np.prod([each[at] for each, at in zip(costs, chosen, strict=True)], axis=0)
            if not total.min() < 1e300:
                return near, None
            best, factors = candidates[total.argmin()], _FACTORS.exact(ranks[total.argmin()])
        return [values[at][0] for values, at in zip(options, best, strict=False)], factors


def _costs_and_ranks(sums: Floats, steps: Indices) -> tuple[Floats, Indices]:
    """The factors make the square coefficients like the largest, to within so many steps."""
    squares = np.einsum("cii->ci", sums)[:, :-1]
    alike = np.nan_to_num(np.sqrt(squares.max(axis=1, keepdims=True) / squares), nan=1.0, posinf=1.0)
    ranks = _FACTORS.rank_below(1.3 * alike) + steps
    factors = _FACTORS.floats(ranks)
    costs = first_pass_costs(sums[:, :-1, :-1] * factors[:, None] * factors[:, :, None], sums[:, :-1, -1] * factors)
    return costs * _WORTH_OF_ONE ** np.count_nonzero(ranks, axis=1), ranks


def _round_values(mean: Fraction, spread: float, farthest: float, finest: float) -> list[tuple[Fraction, float]]:
    """Values near the mean, roundest first (2000, 1950, 1960), each with what its lack of roundness costs."""
    found = {ZERO: 1 / _WORTH_OF_ZERO} if abs(mean) <= farthest * spread or not spread else {}
    lowest, highest = _STEPS.rank_below([finest * spread, abs(mean) + 10 * spread]).tolist()
    for rank in range(highest, lowest, -1) if spread else ():
        step = _STEPS.scale(rank)
        below = math.floor(mean / step)
        for value in sorted((step * count for count in range(below - 3, below + 5)), key=lambda at: abs(at - mean)):
            if abs(value - mean) <= farthest * spread:
                found.setdefault(value, _WORTH_OF_ROUNDNESS ** max(math.log10(2 * spread / step), 0))
    return list(found.items())


def _title(formula: Formula) -> str:
    return formula if isinstance(formula, str) else formula_text(formula)


def _spelling(title: str) -> str:
    return "".join(title.replace("`", "").split())
