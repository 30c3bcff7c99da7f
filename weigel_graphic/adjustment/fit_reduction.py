"""Counting a predictor from a round value near its mean, as computers did with calendar years.

Far from zero, the terms 1, x and x² are nearly proportional, and their sheets have no pivot worth drawing. The
binomial theorem turns the curve in x into one in x − c. Nothing is solved for, and any c gives the same fit.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.method.system import Substitution

from .fit_model import ONE, Formula, Reduction, base_and_power, factor_and_rest, plus, raised, times
from .formula_values import exact_values


class _Rule(NamedTuple):
    """In standard deviations of the predictor."""

    # With a mean further from zero than this, the fit is reduced.
    too_far: float
    # The centre is the roundest value this close to the mean.
    near: float


# At 2.5 a line's second pivot is a seventh of its square coefficient. Powers lose theirs much sooner.
_FOR_A_LINE, _FOR_POWERS = _Rule(2.5, 0.75), _Rule(1.0, 0.3)


def reduction_of(
    terms: Sequence[Formula], data: Mapping[str, Exact], weights: Floats, constant: int, level: Fraction
) -> Reduction | None:
    """The term at the place `constant` has the value `level` at every point. None where reducing would not help."""
    families, centres, is_needed = _families(terms, constant), {}, False
    for base, places in families.items():
        mean, spread = _mean_and_spread(exact_values(base, data), weights)
        rule = _FOR_A_LINE if len(places) == 1 else _FOR_POWERS
        if spread and (centre := _roundest(mean, rule.near * spread)):
            centres[base] = centre
            is_needed |= abs(mean) > rule.too_far * spread
    if not is_needed:
        return None
    factors = [factor_and_rest(term)[0] for term in terms]
    factors[constant] = level
    reduced = list(terms)
    for base, centre in centres.items():
        for power, place in enumerate(families[base], 1):
            reduced[place] = times(factors[place], raised(plus(base, -centre), Fraction(power)))

    def expansion(sign: int) -> Matrix:
        """Column k holds (x + sign·c)^k in the powers of x."""
        table = np.identity(len(terms), dtype=int).astype(object)
        for base, centre in centres.items():
            places = [constant, *families[base]]
            for power, column in enumerate(places):
                for lower, row in enumerate(places[:power]):
                    binomial = math.comb(power, lower) * (sign * centre) ** (power - lower)
                    table[row, column] = binomial * factors[column] / factors[row]
        return Matrix.of(table)

    return Reduction(centres, tuple(reduced), Substitution(expansion(-1), expansion(1)))


def _families(terms: Sequence[Formula], constant: int) -> dict[Formula, list[int]]:
    """For each base, the places of its first, second, … power. A term whose lower powers are missing is a base."""
    rests = {place: factor_and_rest(term)[1] for place, term in enumerate(terms) if place != constant}
    families: dict[Formula, list[int]] = {}
    for place in sorted(rests, key=lambda place: base_and_power(rests[place])[1]):
        base, power = base_and_power(rests[place])
        if len(families.get(base, ())) == power - 1:
            families.setdefault(base, []).append(place)
        elif rests[place] != ONE:
            families.setdefault(rests[place], [place])
    return families


def _mean_and_spread(values: Exact, weights: Floats) -> tuple[Fraction, float]:
    # Differences keep their digits, however far from zero the values are.
    differences = (values - values[:1]).floats()
    mean = float(np.average(differences, weights=weights / weights.max()))
    spread = math.sqrt(np.average((differences - mean) ** 2, weights=weights / weights.max()))
    return values[:1].fractions()[0] + Fraction(mean), spread


def _roundest(mean: Fraction, tolerance: float) -> Fraction:
    """2000 before 1950, and 1950 before 1960."""
    decade = Fraction(10) ** math.ceil(math.log10(abs(mean) + tolerance) + 1)
    while True:
        for step in (decade, decade / 2):
            if abs((centre := round(mean / step) * step) - mean) <= tolerance:
                return centre
        decade /= 10
