"""A curve settles by one linearisation after another, each of them solved on the sheets. This is our extension.

A whole step is tried first. If it does not lower [pvv], the square coefficients are lengthened by a share of
themselves, as Levenberg and Marquardt did, which gives a shorter and safer step. Unknowns that enter linearly are not
damped, and after a poor step they are adjusted again by themselves. [pvv] stops showing gains at half the digits, so it
is the size of the step that says when to stop.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.adjustment.estimate import Estimate
from weigel_graphic.adjustment.formula_text import formula_text
from weigel_graphic.adjustment.graphical import Graphical, solve_graphically, step_settings
from weigel_graphic.adjustment.linearisations import Advance, settle
from weigel_graphic.adjustment.problems import NormalEquations, ObservationEquations
from weigel_graphic.base.arrays import Flags, Floats, Indices
from weigel_graphic.base.errors import ConvergenceError, NoSolutionError, SingularError, listing
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.method.settings import Settings

from .points import CurvePoints, dependent, floats_of, relinearised, squares, units_of
from .starting import other_start, start_options

_MOST_LINEARISATIONS = 400
_DIGITS_OF_A_STEP, _DIGITS_OF_A_FLOAT = 3, 15
_FIRST_DAMPING, _MOST_DAMPING = 1e-3, 1e12
# The shares of the gain that the linearisation promised, below which a step is poor and above which it is good.
_POOR, _GOOD = 0.25, 0.6
_MOST_STALLS = 6


class StepSolution(NamedTuple):
    """One solution on the sheets. Its unknowns times the units are added to the values of these names."""

    graphical: Graphical
    settings: Settings
    units: Mapping[str, Fraction]
    # It gives the values themselves, and not corrections to them.
    replaces: bool = False

    def applied_to(self, values: Mapping[str, Fraction]) -> dict[str, Fraction]:
        _, sum_of_readings, _ = self.graphical.history[-1]
        found = zip(self.units.items(), sum_of_readings.fractions(), strict=True)
        return dict(values) | {name: (0 if self.replaces else values[name]) + unit * x for (name, unit), x in found}


class CurveStage(NamedTuple):
    """The start, or what a linearisation has led to."""

    values: Mapping[str, Fraction]
    pvv: float
    damping: float = 0.0
    solutions: tuple[StepSolution, ...] = ()


@dataclass(frozen=True)
class Settled:
    stages: Sequence[CurveStage]
    # The linearisation whose sheets are shown, counted from 1.
    drawn: int
    estimate: Estimate
    # As many as were asked for, unless the formula's floats hold fewer.
    digits: int

    @property
    def values(self) -> Mapping[str, Fraction]:
        return self.stages[-1].values

    @property
    def graphical(self) -> Graphical:
        return self.stages[self.drawn].solutions[0].graphical


def settle_curve(problem: ObservationEquations, settings: Settings) -> Settled:
    points = CurvePoints.of(problem)
    with np.errstate(all="ignore"):
        try:
            return _Settling(problem, points, settings).settled(points.curve.start)
        except NoSolutionError as error:
            # Where the user's own start fails, another is offered only after it has been tried.
            if len(points.curve.found) < len(points.names) and (other := other_start(points)):
                with suppress(NoSolutionError):
                    _Settling(problem, points, settings).settled(other)
                    error.args = (f"{str(error).partition('; ')[0]}; it converges from {start_options(other)}",)
            raise


class _About(NamedTuple):
    """The curve where it is linearised."""

    values: Floats
    misses: Floats
    slopes: Floats
    rounding: float


class _Settling:
    def __init__(self, problem: ObservationEquations, points: CurvePoints, settings: Settings) -> None:
        self.problem, self.points, self.settings = problem, points, settings
        self.damping, self.last_damping, self.stalls, self.drawn = 0.0, _FIRST_DAMPING, 0, 0
        # Why the sheets could not solve the last linearisation, if so.
        self.refusal: NoSolutionError | None = None
        # The largest that each unknown has been, and the derivative by which it is damped.
        self.sizes = self.strengths = np.zeros(len(self.points.names))

    def stage(self, values: Mapping[str, Fraction], solved: StepSolution | None = None) -> CurveStage:
        values = solved.applied_to(values) if solved else values
        return CurveStage(values, float(self.points.pvv(floats_of(values))), 0.0, (solved,) if solved else ())

    def step(self, states: Sequence[CurveStage]) -> Advance[CurveStage] | None:
        old, values = states[-1], floats_of(states[-1].values)
        misses, slopes = self.points.misses(values), self.points.slopes(values)
        about = _About(values, misses, slopes, self.points.rounding(values, slopes))
        self._note_strengths(about)
        while self.damping <= _MOST_DAMPING and self.stalls < _MOST_STALLS:
            damping, gain = self.damping, -np.inf
            self.refusal = self.refusal if damping else None
            if solved := self._solve(slopes, misses, damping):
                new = self.stage(old.values, solved)
                step = floats_of(solved.applied_to(dict.fromkeys(old.values, Fraction(0))))
                if self._is_negligible(about, step):
                    # Damping alone can make a step small, so a whole one must confirm it.
                    self.damping, self.last_damping, self.stalls = 0.0, damping / 1000, self.stalls + 1
                    new = new if damping or self.drawn else self._as_drawn(states)
                    return Advance(new._replace(damping=damping), is_last=not damping)
                new, gain = self._judged(about, step, old, new)
            if not gain >= _POOR:
                self._damp_more()
            elif gain > _GOOD and damping:
                # Damping that hardly shortens the step any more is dropped.
                matters = -(step @ slopes) @ misses > 1.01 * squares(step @ slopes)
                self.damping, self.last_damping = damping / 10 if matters else 0.0, damping
            if gain > (0 if damping else _POOR):
                new = new if damping or self.drawn else self._as_drawn(states, then_apart=len(new.solutions) > 1)
                return Advance(new._replace(damping=damping), is_last=False)
        return None

    def _note_strengths(self, about: _About) -> None:
        """An unknown that hardly moves the curve would leap. So it is damped as if its own size undid the misses."""
        self.sizes = np.maximum(self.sizes, np.abs(about.values))
        least = np.where(self.sizes > 0, np.abs(about.misses).max() / self.sizes, 0.0)
        self.strengths = np.max([self.strengths / 2, np.abs(about.slopes).max(axis=1), least], axis=0)

    def _is_negligible(self, about: _About, step: Floats) -> bool:
        has_digits = np.all(np.abs(step) <= 10.0 ** -(self.settings.digits + 2) * np.abs(about.values))
        return bool(has_digits or np.linalg.norm(step @ about.slopes) <= about.rounding)

    def _judged(self, about: _About, step: Floats, old: CurveStage, new: CurveStage) -> tuple[CurveStage, float]:
        """The new stage, perhaps improved, and what it gains as a share of what the linearisation promised."""
        points, change = self.points, step @ about.slopes
        is_leap = np.any((np.abs(step) > np.abs(about.values)) & ~points.is_linear)
        if is_leap and not squares(points.misses(about.values + step) - about.misses - change) < 0.1 * squares(change):
            # It may lower [pvv] by chance, and end where the curve no longer feels that unknown.
            return new, -np.inf
        promised = -change @ (2 * about.misses + change)

        def gain(stage: CurveStage) -> float:
            if not max(promised, abs(old.pvv - stage.pvv)) < 1e3 * about.rounding * np.linalg.norm(about.misses):
                return float((old.pvv - stage.pvv) / promised)
            # The slope of [pvv] at both ends of the step still shows a gain that its rounding hides.
            ahead = floats_of(stage.values)
            slope = about.slopes @ about.misses + points.slopes(ahead) @ points.misses(ahead)
            return float((about.values - ahead) @ slope / promised)

        if (share := gain(new)) < _GOOD and gain(apart := self._linear_apart(new)) > share:
            return apart, gain(apart)
        return new, share

    def _damp_more(self) -> None:
        self.damping = self.damping * 3 if self.damping else self.last_damping

    def _solve(
        self, slopes: Floats, misses: Floats, damping: float, moving: Flags | None = None
    ) -> StepSolution | None:
        """None if the sheets cannot solve these equations."""
        chosen = np.ones(len(slopes), dtype=bool) if moving is None else moving
        rows = slopes[chosen]
        if (loose := dependent(rows)).any() and not damping:
            return None
        is_damped = ~self.points.is_linear[chosen] | loose
        added = damping * is_damped * np.maximum(self.strengths[chosen] / units_of(rows), 1.0).clip(max=1e30) ** 2
        equations, units = _normal_equations(np.array(self.points.names)[chosen].tolist(), rows, misses, added)
        settings = step_settings(self.settings, _DIGITS_OF_A_STEP)
        try:
            return StepSolution(solve_graphically(equations, settings, weighted=False), settings, units)
        except NoSolutionError as error:
            self.refusal = error
            return None

    def _linear_apart(self, stage: CurveStage) -> CurveStage:
        """The linear unknowns adjusted again, the others held. From zero, if that is nearer than where they are."""
        points, values = self.points, floats_of(stage.values)
        cleared = np.where(points.is_linear, 0.0, values)
        replaces = bool(points.pvv(cleared) < stage.pvv)
        misses = points.misses(cleared if replaces else values)
        is_possible = points.is_linear.any() and squares(misses) < np.inf
        if not (is_possible and (solved := self._solve(points.slopes(values), misses, 0, points.is_linear))):
            return stage
        new = self.stage(stage.values, solved._replace(replaces=replaces))
        return new._replace(solutions=stage.solutions + new.solutions)

    def _as_drawn(self, states: Sequence[CurveStage], then_apart: bool = False) -> CurveStage:
        """The first whole step is solved as an ordinary fit, with all the user's settings."""
        self.drawn, problem = len(states), relinearised(self.problem, states[-1].values)
        assert problem.fit and problem.fit.curve
        units = dict(zip(self.points.names, problem.fit.curve.units, strict=True))
        new = self.stage(
            states[-1].values, StepSolution(solve_graphically(problem, self.settings), self.settings, units)
        )
        return self._linear_apart(new) if then_apart else new

    def settled(self, start: Mapping[str, Fraction]) -> Settled:
        """The last linearisation is solved again to all digits, with its weight coefficients."""
        stages = settle(self, self.stage(start), _MOST_LINEARISATIONS)
        points, before = self.points, floats_of(stages[-2].values)
        slopes, size = points.slopes(before), len(before)
        equations, units = _normal_equations(points.names, slopes, points.misses(before), np.zeros(size))
        settings = step_settings(self.settings, min(self.settings.digits, _DIGITS_OF_A_FLOAT))
        weighted = solve_graphically(equations, settings)
        if self.drawn < len(stages) - 1:
            stages = [*stages[:-1], self.stage(stages[-2].values, StepSolution(weighted, settings, units))]
        assert weighted.estimate.cofactors
        cofactors, values = weighted.estimate.cofactors(*np.indices((size, size))), floats_of(stages[-1].values)
        estimate = points.estimate(values, cofactors, np.ldexp(1.0, -_powers_of(slopes)))
        assert estimate.stdev_apriori is not None
        noise = points.rounding(before, slopes) / np.sqrt(len(points.roots)) * estimate.stdev_apriori
        # An unknown that cannot be told from zero has no digits to count.
        digits = np.log10(np.abs(values) / noise)
        if dependent(points.slopes(zeroed := np.where(digits > 2, values, 0.0))).any():
            raise self._undetermined(zeroed)
        return Settled(stages, self.drawn, estimate, int(digits[digits > 2].min(initial=settings.digits)))

    def failure(self, states: Sequence[CurveStage]) -> NoSolutionError:
        points, names = self.points, np.array(self.points.names)
        first, last = floats_of(states[0].values), floats_of(states[-1].values)
        if len(points.roots) < len(names):
            return SingularError(f"{len(points.roots)} points cannot determine {listing(points.names)}", points.names)
        loose = dependent(points.slopes(last))
        if loose.any() and dependent(points.slopes(first)).any():
            return self._undetermined(last)
        if self.refusal and self.settings.plain:
            return self.refusal
        moved = np.abs(last - floats_of(states[max(len(states) - 10, 0)].values)) > 1e-6 * np.abs(last)
        advice = "the model may not suit these points, or it needs "
        advice += start_options(dict.fromkeys(names[~points.is_linear], "VALUE"))
        if np.any(np.abs(np.log10(np.abs(last[last != 0]))) > 250):
            title = points.curve.predictors[0]
            advice = f"floats end there, so write ({formula_text(title)} - {points.data[title][0]:g}) for {title}"
        return ConvergenceError(
            f"the fit does not converge: {listing(names[loose | moved].tolist() or points.names)} did not settle in"
            f" {len(states)} linearisations, which led to {self._stated(last)}; {advice}"
        )

    def _undetermined(self, values: Floats) -> SingularError:
        loose = np.array(self.points.names)[dependent(self.points.slopes(values))].tolist()
        *others, last = loose
        cause = f"cannot tell {listing(others)} and {last} apart" if others else f"do not determine {last}"
        return SingularError(
            f"the points {cause}: other values give the same curve as {self._stated(values)}; a name that is no column"
            f" is an unknown, so check the names, put a number in place of one, or try --start {last}=VALUE",
            loose,
        )

    def _stated(self, values: Floats) -> str:
        return ", ".join(f"{name} = {value:.3g}" for name, value in zip(self.points.names, values, strict=True))


def _powers_of(rows: Floats) -> Indices:
    return np.asarray(np.frexp(units_of(rows))[1])


def _normal_equations(
    names: Sequence[str], slopes: Floats, misses: Floats, added: Floats
) -> tuple[NormalEquations, dict[str, Fraction]]:
    """With each square coefficient lengthened by the share `added`, and in units that make the sums alike in size."""
    rows = np.vstack([slopes, misses])
    powers = _powers_of(rows)
    whole = Exact.from_floats(np.rint(np.ldexp(rows, 52 - powers[:, None])))
    sums = Matrix.with_every_entry(whole) @ whole.transposed() * Fraction(1, 2**104)
    lengthening = Exact.from_floats(added * np.maximum(sums.floats().diagonal()[:-1], 0.25))
    matrix = Matrix.of(sums[:-1, :-1]) + Matrix.diagonal(lengthening)
    units = {name: Fraction(2) ** int(powers[-1] - power) for name, power in zip(names, powers, strict=False)}
    return NormalEquations(unknowns=tuple(f"Δ{name}" for name in names), matrix=matrix, absolute=sums[:-1, -1]), units
