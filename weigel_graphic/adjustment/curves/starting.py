"""Starting values from the data, for any formula. This is arithmetic, and only its rounded result is passed on.

Many guesses are drawn at random. The formula itself says of what size they should be: what stands in exp or sin must
change by a moderate amount over the points, and what is added to a column must be comparable with it. Unknowns that
enter linearly need no guess. The best guesses are improved by damped steps, and the best of those is rounded.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from weigel_graphic.adjustment.fit_model import (
    Application,
    CurveModel,
    Formula,
    Unknown,
    columns_in,
    parts_of,
    unknowns_in,
)
from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.formula_values import float_values
from weigel_graphic.base import progress
from weigel_graphic.base.arrays import Flags, Floats
from weigel_graphic.base.errors import InputError, UndefinedCurveError, listing
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.shell import command, option_words

from .points import CurvePoints, LinearisedCurve, floats_of, linearised, squares, units_of

_POINTS_FOR_GUESSES, _POINTS_FOR_STEPS = 200, 1000
_GUESSES_AT_ONCE, _BATCHES, _MOST_BATCHES = 400, 4, 60
_IMPROVED, _STEPS = 24, 40
_PERIODIC = ("sin", "cos", "tan")
# By these shares of the data's spread, rounding to two digits and to more may move the curve.
_SHIFTS = (0.02, 0.1)
# Adds to an error the line or row of a point.
_Placing = Callable[[InputError, int], InputError]


def starting_values(points: CurvePoints, given: Mapping[str, Fraction]) -> dict[str, Fraction]:
    """For every unknown. Those that are given stay."""
    if len(given) == len(points.names):
        return {name: given[name] for name in points.names}
    with np.errstate(all="ignore"):
        guesses = _Search(points, given, _POINTS_FOR_GUESSES).best_guesses()
        search = _Search(points, given, _POINTS_FOR_STEPS)
        return search.rounded(search.plainest(*search.improved(guesses))) | dict(given)


def other_start(points: CurvePoints) -> dict[str, Fraction] | None:
    """To offer in place of the user's, if the curve has values there and the numbers can be typed."""
    start = starting_values(points, {})
    can_be_typed = all(not value or 1e-100 < abs(value) < 1e100 for value in start.values())
    return start if can_be_typed and points.pvv(floats_of(start)) < np.inf else None


def start_options(values: Mapping[str, Fraction | str]) -> str:
    return command(option_words({"start": [f"{name}={formula_text(value)}" for name, value in values.items()]}))


def first_linearisation(
    curve: CurveModel, data: Mapping[str, Exact], weights: Exact, given: Mapping[str, Fraction], at_point: _Placing
) -> LinearisedCurve:
    points = CurvePoints(curve, {title: values.floats() for title, values in data.items()}, weights.floats())
    with np.errstate(all="ignore"):
        points.curve = _started(points, given, at_point)
        return linearised(points, points.curve.start)


def _started(points: CurvePoints, given: Mapping[str, Fraction], at_point: _Placing) -> CurveModel:
    """With starting values at which it has a value everywhere."""
    if strangers := [name for name in given if name not in points.names]:
        raise InputError(f"a start is given for {strangers[0]!r}, but the unknowns are {listing(points.names)}")
    start = starting_values(points, given)
    if points.pvv(floats_of(start)) < np.inf:
        return replace(points.curve, start=start, found=tuple(name for name in start if name not in given))
    point = int(np.argmax(np.nan_to_num(np.abs(points.misses(floats_of(start))), nan=np.inf, posinf=np.inf)))
    row = {title: values[point : point + 1] for title, values in points.data.items()}
    formula = points.curve.formula
    undefined = [part for part in parts_of(formula) if not np.abs(float_values(part, row, start)) < 1e150] or [formula]
    values = [f"{formula_text(title)} = {row[title][0]:g}" for title in columns_in(undefined[-1])]
    values += [f"{name} = {formula_text(start[name])}" for name in unknowns_in(undefined[-1])]
    advice = f"try {start_options(other)}" if (other := other_start(points)) else "change the model or remove the row"
    cause = f"{formula_text(undefined[-1])} has no finite value at {', '.join(values)}; {advice}"
    raise UndefinedCurveError(at_point(InputError(cause), point))


class _Search:
    def __init__(self, points: CurvePoints, given: Mapping[str, Fraction], most: int) -> None:
        self.random, self.count = np.random.default_rng(0), len(points.roots)
        # A sample of the points must not miss a narrow peak.
        extreme = np.argsort(np.abs(points.observed - np.median(points.observed)))[-most // 20 :]
        sample = np.union1d(self.random.permutation(self.count)[:most], extreme)
        data = {title: values[sample] for title, values in points.data.items()}
        self.points, self.given = CurvePoints(points.curve, data, points.weights[sample]), given
        self.is_sought: Flags = ~points.is_linear & ~np.isin(points.names, list(given))
        level = np.average(self.points.observed, weights=self.points.weights)
        # Points that are all alike still have a size.
        self.scatter = float(squares((self.points.observed - level * (1 - 1e-12)) * self.points.roots))

    def completed(self, values: Floats) -> tuple[Floats, Floats]:
        """With the best linear unknowns for each row of values, and its [pvv]."""
        points = self.points
        values = np.where(points.is_linear, 0.0, values)
        if points.is_linear.any():
            values[:, points.is_linear] = _least_squares(points.slopes(values, points.is_linear), points.misses(values))
        return values, points.pvv(values)

    def best_guesses(self) -> Floats:
        points, formula = self.points, self.points.curve.formula
        sought = [name for name, is_sought in zip(points.names, self.is_sought, strict=True) if is_sought]
        batches = _BATCHES * max(len(sought) - 1, 1)
        if set(unknowns_in(*_angles(formula))) & set(sought):
            # A frequency must be hit to within a fraction of a wave over all the points.
            batches += self.count // 20
        tried, batches = [], min(batches, _MOST_BATCHES)
        for batch in range(batches):
            progress.report("starting values", batch / batches)
            guess = _Guess(self, {name: self.given.get(name, 1) for name in points.names if name not in sought})
            guess.fill(formula, guess.like(points.observed))
            columns = [guess.values.get(name, 1) for name in points.names]
            tried.append(self.completed(np.hstack([np.full((_GUESSES_AT_ONCE, 1), each, float) for each in columns])))
        values, pvv = map(np.concatenate, zip(*tried, strict=True))
        # The very best are often all alike, so half are taken from further down.
        order, half = np.argsort(pvv), _IMPROVED // 2 * max(len(sought) - 2, 1)
        return np.asarray(values[np.concatenate([order[:half], order[half : half * 9 : 8]])])

    def improved(self, values: Floats) -> tuple[Floats, Floats]:
        points, moving = self.points, self.is_sought | self.points.is_linear
        (values, pvv), damping = self.completed(values), np.full(len(values), 1e-3)
        for _ in range(_STEPS if self.is_sought.any() else 0):
            trial, added = values.copy(), damping[:, None] * self.is_sought[moving]
            trial[:, moving] += _least_squares(points.slopes(values, moving), points.misses(values), added)
            trial, trial_pvv = self.completed(trial)
            is_better, has_gained = trial_pvv < pvv, trial_pvv < pvv * (1 - 1e-7)
            values[is_better], pvv[is_better] = trial[is_better], trial_pvv[is_better]
            damping *= np.where(is_better, 0.1, 10.0)
            if not (has_gained | (~is_better & (damping < 1))).any():
                break
        return values, pvv

    def plainest(self, values: Floats, pvv: Floats) -> Floats:
        """Of values that give the same curve, people expect positive widths and frequencies, and a small phase."""
        best, same = values[np.argmin(pvv)], pvv.min() * (1 + 1e-5) + 1e-14 * self.scatter
        is_phase = self.is_sought & (self.completed(best + 2 * np.pi * np.identity(len(best)))[1] <= same)
        is_phase &= np.abs(best) < 1e12
        choices: list[Any] = []
        for value, is_sought, is_turned in zip(best, self.is_sought, is_phase, strict=True):
            turned = (np.array([value, -value, value + np.pi, np.pi - value]) + np.pi) % (2 * np.pi) - np.pi
            choices.append(turned if is_turned else [value, -value] if is_sought and len(choices) < 10 else [value])
        others, others_pvv = self.completed(np.array(list(product(*choices))))
        alike = [best, *others[others_pvv <= same], *values[pvv <= same]]

        def oddness(each: Floats) -> tuple[Any, ...]:
            is_negative = (each < 0) & ~is_phase
            turns = sum(np.abs(self.points.heights(angle, each)).max() for angle in _angles(self.points.curve.formula))
            return (is_negative & self.is_sought).sum(), *is_negative, np.any(np.abs(each[is_phase]) > np.pi), turns

        return np.asarray(min(alike, key=oddness))

    def rounded(self, values: Floats) -> dict[str, Fraction]:
        """To two or three digits. A value such as a peak's calendar year gets more, or the curve would be lost."""
        points, values, found = self.points, np.nan_to_num(values, posinf=1.0, neginf=1.0), {}
        # The linear unknowns come last, since they can make up for the rounding of the others.
        for at in np.argsort(points.is_linear, kind="stable"):
            before, slope, exact = points.misses(values), points.slopes(values)[at], values[at]
            for digits in range(2, 17):
                values[at] = float(text := f"{exact:.{digits - 1}e}")
                if not points.is_linear[at]:
                    values = np.nan_to_num(self.completed(values[None])[0][0], posinf=1.0, neginf=1.0)
                is_near = squares(points.misses(values) - before) <= _SHIFTS[digits > 2] ** 2 * self.scatter
                # A small wave on a large trend would be lost without moving the curve much.
                is_alike = np.abs(points.slopes(values)[at] - slope).max() <= 0.5 * np.abs(slope).max()
                if (is_near and is_alike) or not np.isfinite(before).all():
                    break
            found[points.names[at]] = Fraction(text)
        return {name: found[name] for name in points.names}


class _Guess:
    """A column of random values for each unknown."""

    def __init__(self, search: _Search, known: Mapping[str, Fraction | int]) -> None:
        self.random, self.data, self.count = search.random, search.points.data, search.count
        self.values: dict[str, Floats] = {name: np.array(float(value)) for name, value in known.items()}

    def fill(self, formula: Formula, size: Floats) -> None:
        """Give the unknowns that have no value yet such values that the formula is of about this size."""
        if not self._is_open(formula):
            return
        match formula:
            case Unknown(name):
                self.values[name] = np.where(np.isfinite(size), size, 1.0)
            case Application("+" | "-" | "*" | "/" as operator, operands):
                self._fill_pair(operator, operands, size)
            case Application("^", (base, Fraction() as power)):
                self.fill(base, np.abs(size) ** float(1 / power))
            case Application("^", (base, power)):
                self.fill(base, self._between(0.1, 10))
                natural = 1 / self.like(np.log(np.abs(self._of(base)))) if columns_in(power) else 1
                self.fill(power, self._between(0.1, 10) * self._signs(0.4) * natural)
            case Application(function, (argument,)) if function in _PERIODIC:
                # Beyond half a wave from point to point, a slower wave fits as well.
                most = np.pi * self.count
                self.fill(argument, self._either(self._between(0.5, most), most * self._uniform()))
            case Application("exp" | "tanh" | "atan", (argument,)):
                self.fill(argument, self._between(0.1, 300 if self.count > 30 else 50) * self._signs(0.5))
            case Application(operator, (argument,)):
                self.fill(argument, size**2 if operator == "sqrt" else size)

    def _fill_pair(self, operator: str, operands: tuple[Formula, ...], size: Floats) -> None:
        """The operand that has a value or holds a column goes first, and the other is chosen to suit it."""
        place = min((0, 1), key=lambda at: (self._is_open(operands[at]), not columns_in(operands[at])))
        if set(unknowns_in(operands[0])) & set(unknowns_in(operands[1])) and self.random.random() < 0.5:
            place = 1 - place
        first, other = operands[place], operands[1 - place]
        self.fill(first, 1 / size if operator == "/" and place else size)
        known = self._of(first)
        if operator == "*":
            self.fill(other, size / self.like(known))
        elif operator == "/":
            self.fill(other, size * self.like(known) if place else self.like(known) / size)
        else:
            comparable = self.like(known) * self._between(0.01, 100) * self._signs(0.25)
            beside = self.like(known) * self._between(0.001, 3) * self._signs(0.5)
            cancelling = (self._at_a_point(known) + beside) * (1 if operator == "-" else -1)
            self.fill(other, self._either(self._either(comparable, size), cancelling))

    def like(self, values: Floats) -> Floats:
        """Their range or, less often, the size of one of them."""
        values = np.where(np.isfinite(values), values, self._at_a_point(values))
        spread, one = np.ptp(values, axis=-1, keepdims=True), self._at_a_point(values)
        return np.where((spread > 0) & ((self._uniform() < 0.75) | (one == 0)), spread, one)

    def _is_open(self, formula: Formula) -> bool:
        return not self.values.keys() >= set(unknowns_in(formula))

    def _of(self, formula: Formula) -> Floats:
        return float_values(formula, self.data, {name: self.values[name] for name in unknowns_in(formula)})

    def _at_a_point(self, values: Floats) -> Floats:
        places = self.random.integers(values.shape[-1], size=(_GUESSES_AT_ONCE, 1))
        return np.take_along_axis(np.atleast_2d(values), places, axis=-1)

    def _uniform(self) -> Floats:
        return self.random.random((_GUESSES_AT_ONCE, 1))

    def _between(self, low: float, high: float) -> Floats:
        return np.asarray(low * (high / low) ** self._uniform())

    def _signs(self, negative: float) -> Floats:
        return np.where(self._uniform() < negative, -1.0, 1.0)

    def _either(self, one: Floats, other: Floats) -> Floats:
        return np.where(self._uniform() < 0.5, one, other)


def _angles(formula: Formula) -> list[Formula]:
    calls = (part for part in parts_of(formula) if isinstance(part, Application))
    return [call.operands[0] for call in calls if call.operator in _PERIODIC]


def _least_squares(slopes: Floats, misses: Floats, damping: Floats | float = 0.0) -> Floats:
    """One step for each guess. A trace of damping keeps every one of them regular."""
    units = units_of(slopes)
    rows = slopes / units[..., None]
    normal, each = rows @ rows.swapaxes(-1, -2), np.arange(rows.shape[-2])
    normal[:, each, each] += (damping + 1e-13) * np.maximum(normal[:, each, each], 1.0)
    return np.asarray(-np.linalg.solve(normal, rows @ misses[..., None])[..., 0] / units)
