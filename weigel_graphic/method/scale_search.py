"""Choosing k, o and l together, for the least error that a pencil can be expected to make and a full page.

One trial drawing tells where every line would go at any scales, because the triangles stay similar: coefficients
stretch with k and their ratios with o, absolute terms with l and the unknowns with the reading scale o·l/k.
All round candidates are then compared at once, on the axis that otherwise holds trials.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.base.exact import Matrix
from weigel_graphic.geometry.instrument import Instrument

from .column import reduce_column, squares, substitute_back
from .column_scale import LEAST_ROOM, first_guess
from .extent import Extent
from .plan import Plan
from .regime import Regime
from .scales import COARSE, FEWEST_STEPS, FINE, HANDY, MM_PER_CM, Field, ScaleSeries
from .sheets import Sheets, draw_marks, draw_sheets
from .spacing import MOST_SPACED, Spacing

# The share of the field's height that is kept free on every side of A and O, for later passes and the weights.
RESERVE = 0.15
# A pencil draws differently each time. If its sheets overshoot, they are drawn again to fill less of the field.
_FILLS = (1.0, 0.9, 0.75)
# Shrinking without limit would leave nothing to read. Sheets that need more are helped by a change of unknowns.
_MOST_SHRINKING = 15
# In millimetres. Round scales leave some of an A4 sheet unused.
_USUAL_FIELD = Field(180.0, 135.0)
_TRIED_LENGTH, _LONG_READING, _LONG_PIVOT = 100, 14.0, 35.0


class ScaledSheets(NamedTuple):
    sheets: Sheets
    # The scale l for which k and o were chosen, and the first pass's expected error over the area that it covers.
    # Both are known only where that pass was tried and fits.
    first_scale: Fraction | None = None
    cost: float = math.inf


class FirstPass(NamedTuple):
    """The absolute terms as they are drawn, and what one unit of each sheet's unknown is worth to the user."""

    absolute: Floats
    worth: Floats
    with_squares: bool
    # Whether scales are preferred that keep the marks apart.
    spaced: bool = False


class _TriedPass(NamedTuple):
    reading_scale: float
    extent: Extent
    # The squares for [pδδ] alone, which grow with l²/k.
    squares: Extent
    readings: Floats
    # What a millimetre of each sheet's reading is worth, as a share of the user's largest unknown.
    worth: Floats
    spacing: Spacing | None


class _Choice(NamedTuple):
    k: Fraction
    o: Fraction
    first_scale: Fraction | None
    cost: float
    fits: bool


@dataclass(frozen=True)
class ScaleSearch:
    """`fields` are the papers at hand, smallest first. Only given scales make it use any but the first."""

    fields: Sequence[Field]
    given: Mapping[str, Fraction]
    reserve: float = RESERVE
    readings: ScaleSeries = HANDY
    regime: Regime | None = None

    def draw(
        self, instrument: Instrument, matrix: Matrix, symmetric: bool, first: FirstPass | None = None
    ) -> ScaledSheets:
        """The coefficient lines at the best scales."""
        plan, checkpoint = Plan.of(matrix, symmetric, self.regime), instrument.checkpoint()
        # The trial is on true lines, so that no slip spoils the choice. Large equations try with the instrument itself,
        # because they keep their trial if they can.
        keeps_trial = not plan.regime.fine_scales
        k, o = self._guess(matrix)
        trial = draw_sheets(instrument if keeps_trial else Instrument(), matrix, plan, k, o, self.fields[0])
        if not np.isfinite(_watched(trial)).all():
            return ScaledSheets(trial if keeps_trial else draw_sheets(instrument, matrix, plan, k, o, trial.field))
        field = self._smallest_field(trial)
        tried = _try_pass(trial, first) if first and not plan.regime.side_by_side else None
        sheets = None
        for fill in _FILLS:
            choice = self._choose(trial, tried, field, fill)
            if keeps_trial and not sheets and _is_good_enough(trial, choice):
                return ScaledSheets(replace(trial, field=field))
            if not sheets or (sheets.k, sheets.o) != (choice.k, choice.o):
                instrument.discard(checkpoint)
                sheets = draw_sheets(instrument, matrix, plan, choice.k, choice.o, field)
            if not choice.fits or _watched(sheets).fullness(field).max() * LEAST_ROOM <= 1:
                break
        assert sheets
        return ScaledSheets(sheets, choice.first_scale, choice.cost)

    def _guess(self, matrix: Matrix) -> tuple[Fraction, Fraction]:
        """From the coefficients as they stand, with room to spare for what reducing does to them."""
        field, values = self.fields[0], matrix.entry_floats
        shorter, longer = sorted([max(-values.min(), 0.0), max(values.max(), 0.0)])
        k = COARSE.below(field.width / MM_PER_CM / (longer + max(shorter, 0.3 * longer)))
        return self.given.get("k", k), self.given.get("o", COARSE.below(field.height / MM_PER_CM / 2))

    def _smallest_field(self, sheets: Sheets) -> Field:
        # A scale that is not given can shrink at will, so its direction counts as nothing.
        fixed = _watched(sheets).stretched(float("k" in self.given), float("o" in self.given))
        for field in self.fields:
            if fixed.at_least(self.reserve * field.height).fullness(field).max() <= 1:
                return field
        return self.fields[-1]

    def _choose(self, trial: Sheets, tried: _TriedPass | None, field: Field, fill: float) -> _Choice:
        """Of the candidates that fit, the best. If none does, the first pass is left to find its own scale."""
        series = FINE
        if not trial.plan.regime.fine_scales:
            series, field = COARSE, field._replace(other=None)
        lines, (widest, tallest) = _watched(trial), np.max(field.layouts, axis=0)
        most_k = float(trial.k) * widest / lines.width.max()
        most_o = float(trial.o) * tallest / lines.height.max()
        ks = self._candidates("k", series, most_k, float(trial.k) / _MOST_SHRINKING)
        os = self._candidates("o", series, most_o, field.height / MM_PER_CM / _MOST_SHRINKING)
        k, o = (each.ravel() for each in np.meshgrid(np.array(ks, dtype=float), np.array(os, dtype=float)))
        pairs, readings = self._reading_scales(k, o, tried, tallest) if tried else (np.arange(len(k)), o)
        extent, errors = _foresee(trial, tried, k[pairs], o[pairs], readings)
        fullness = extent.at_least(self.reserve * field.height).fullness(field).max(axis=0)
        overshoot = np.maximum(fullness / fill, 1)
        # A larger drawing is also easier to letter and to follow.
        costs = errors / (extent.width * extent.height).mean(axis=0)
        best = np.lexsort((costs, overshoot))[0]
        if tried and overshoot[best] > 1:
            return self._choose(trial, None, field, fill)
        place_o, place_k = divmod(int(pairs[best]), len(ks))
        best_k, best_o = ks[place_k], os[place_o]
        if not tried:
            return _Choice(best_k, best_o, None, math.inf, overshoot[best] == 1)
        first_scale = self.given.get("l") or self.readings.below(readings[best]) * best_k / best_o
        return _Choice(best_k, best_o, first_scale, float(costs[best]), True)

    def _candidates(self, name: str, series: ScaleSeries, most: float, least: float) -> list[Fraction]:
        """A power of ten, down from the most that could fit."""
        if name in self.given:
            return [self.given[name]]
        top, bottom = series.rank_below([max(most, least), max(most / 10, least)]).tolist()
        return [series.scale(rank) for rank in range(bottom, top + 1)]

    def _reading_scales(self, k: Floats, o: Floats, tried: _TriedPass, tallest: float) -> tuple[Indices, Floats]:
        """For each candidate, its place among the pairs of k and o, and its reading scale."""
        ratios = (o / k)[:, None]
        if "l" in self.given:
            readings = ratios * float(self.given["l"])
            is_round = self.readings.holds(readings)
        else:
            most = tried.reading_scale * tallest / tried.extent.height.max()
            ranks = self.readings.rank_below(most) - np.arange(2 * len(self.readings))
            readings = self.readings.floats(ranks) * np.ones_like(ratios)
            is_round = FINE.holds(readings / ratios)
            # Later passes on the same sheets need round scales too.
            is_round &= is_round[:, : len(self.readings)].sum(axis=1, keepdims=True) >= FEWEST_STEPS
        if not is_round.any():
            is_round = np.ones_like(is_round)
        pairs, places = np.nonzero(is_round)
        return pairs, readings[pairs, places]


def _foresee(trial: Sheets, tried: _TriedPass | None, k: Floats, o: Floats, readings: Floats) -> tuple[Extent, Floats]:
    """The extent and the expected error of each candidate. Without a tried pass, readings are taken as long as OA."""
    across, upright, unit = k / float(trial.k), o / float(trial.o), o * MM_PER_CM
    extent, pivots = _watched(trial).stretched(across, upright), np.abs(trial.pivots) * across
    if not tried:
        return extent, reading_slips(pivots, unit, unit).max(axis=0) / unit
    read = readings / tried.reading_scale
    laid = read * across / upright
    extent = extent.joined(tried.extent.stretched(laid, read)).joined(tried.squares.stretched(laid**2 / across, read))
    slips = reading_slips(pivots, unit, tried.readings.max() * read)
    errors = np.hypot.reduce(slips * tried.worth[:, None], axis=0) / read
    if tried.spacing:
        errors *= tried.spacing.penalty(across, upright, read) * _shortness(tried.readings[:, None] * read, pivots)
    return extent, errors


def _shortness(readings: Floats, pivots: Floats) -> Floats:
    """1 if all are long enough to be handled with ease, and otherwise more."""
    lacking = np.maximum(1 - np.concatenate([readings / _LONG_READING, pivots / _LONG_PIVOT]), 0)
    return np.asarray(1 + 5 * lacking.sum(axis=0))


def reading_slips(pivots: Floats, unit: Floats, longest_reading: Floats) -> Floats:
    """By how many millimetres each sheet's reading errs for a millimetre of slip in each operation.

    A slip along AM is enlarged by OA over the pivot. One across it moves a product by its ray's slope, which is
    at most that of the longest pivot. The coefficient lines' own slips count the more, the longer the readings are.
    """
    along_am = np.hypot(math.sqrt(2) * unit, pivots.max(axis=0))
    return np.asarray(np.hypot(along_am / pivots, 1) * np.hypot(longest_reading / unit, 1))


def _is_good_enough(sheets: Sheets, choice: _Choice) -> bool:
    content_with = sheets.plan.regime.content_with
    return content_with <= float(sheets.k / choice.k) <= 1 and content_with <= float(sheets.o / choice.o) <= 1


def _watched(sheets: Sheets) -> Extent:
    """The extent of those sheets that have to fit."""
    extent, spared = sheets.extent, int(sheets.plan.regime.may_overshoot * sheets.plan.size)
    sizes = extent.width[:, 0], extent.height[:, 0]
    too_large = np.any([size > np.sort(size)[-1 - spared] for size in sizes], axis=0)
    return Extent(*(side[~too_large] for side in extent))


def _try_pass(sheets: Sheets, first: FirstPass) -> _TriedPass | None:
    """None if there is nothing to read."""
    values, log, of_squares = first.absolute.reshape(-1, 1, 1), sheets.extent_log(), sheets.extent_log()
    scale = float(first_guess(sheets, values)[0])
    laid = values * (scale * MM_PER_CM)
    column = reduce_column(sheets, laid, log)
    if first.with_squares:
        squares(sheets, column, log, of_squares)
    signed = substitute_back(sheets, column, log)
    readings = np.abs(signed[:, 0, 0])
    if not 0 < readings.max() < math.inf:
        return None
    worth, spacing = first.worth / (first.worth * readings).max(), None
    if first.spaced and sheets.plan.symmetric and sheets.plan.size <= MOST_SPACED:
        # Each slope of a fit matters, however small it is beside the intercept.
        worth, spacing = 1 / np.maximum(readings, readings.max() / 20), Spacing.of(sheets, laid, column, signed)
    reading_scale = scale * float(sheets.o / sheets.k)
    return _TriedPass(reading_scale, log.extent(), of_squares.extent(), readings, worth, spacing)


def first_pass_costs(matrices: Floats, absolutes: Floats) -> Floats:
    """How badly each of many settings of the same equations would draw. The candidates are on the first axis.

    All are tried at once on true lines, and stretched to fill about an A4 sheet, with readings as long as OA.
    The cost is the share by which a pencil misses the readings, and more if they are short or the marks crowded.
    """
    count, size = absolutes.shape
    plan, largest = Plan.full(size, symmetric=True), np.abs(matrices).max(axis=(1, 2))
    lengths, laid = (_TRIED_LENGTH * part.T[:, None] / largest for part in (matrices[:, *plan.mark_cells], absolutes))
    sheets = draw_marks(
        Instrument(trials=count), lengths, plan, Fraction(1), Fraction(_TRIED_LENGTH, MM_PER_CM), _USUAL_FIELD
    )
    log, of_squares = sheets.extent_log(), sheets.extent_log()
    column = reduce_column(sheets, laid, log)
    squares(sheets, column, log, of_squares)
    readings = substitute_back(sheets, column, log)
    read = _TRIED_LENGTH / np.abs(readings).max(axis=(0, 1))
    extent = sheets.extent.joined(log.extent().stretched(read, read)).at_least(RESERVE * _USUAL_FIELD.height)
    extent = extent.joined(of_squares.extent().stretched(read**2, read))
    across, upright = _USUAL_FIELD.width / extent.width.max(axis=0), _USUAL_FIELD.height / extent.height.max(axis=0)
    unit, lengths = _TRIED_LENGTH * upright, np.abs(readings[:, 0]) * read * upright
    pivots = np.abs(sheets.pivots) * across
    shares = reading_slips(pivots, unit, unit) / np.maximum(lengths, 1.0)
    crowding = Spacing.of(sheets, laid, column, readings).penalty(across, upright, read * upright, mixed=False)
    return np.asarray(
        np.nan_to_num(np.hypot.reduce(shares, axis=0) * _shortness(lengths, pivots) * crowding, nan=np.inf)
    )
