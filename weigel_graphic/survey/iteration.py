"""Linearise and solve again until the coordinates stand still, with as few solutions as will do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weigel_graphic.adjustment.estimate import Estimate, Solver
from weigel_graphic.adjustment.linearisations import Advance, settle
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import ConvergenceError, SingularError, listing
from weigel_graphic.base.words import notice

from .linearisation import Equations
from .model import NetworkModel, State
from .phrases import listed, located
from .screening import UndeterminedError
from .starting.danger import resection_targets
from .starting.links import Links

MOST_STEPS = 60
# What the last solution may leave uncorrected, in metres.
_LEFTOVER = 1e-6
# The share by which it may still change a line; the weight coefficients err by about as much.
_LAST_DISTORTION = 2e-5


@dataclass(frozen=True)
class _Change:
    """The largest shift in metres, and the largest change and misfit of a line as shares of its length."""

    shift: float
    distortion: float
    misfit: float

    @classmethod
    def between(cls, model: NetworkModel, old: State, new: State) -> "_Change":
        (forward, back), (new_forward, new_back) = model.lines(old), model.lines(new)
        lengths = model.lengths(old)
        changes = np.hypot(np.abs(new_forward - forward), model.rises(new) - model.rises(old)) / lengths
        misfits = np.abs(model.misclosures(new)) * model.sizes / np.where(model.angles, 1, lengths)
        # Levelled heights are linear: they need no second step, however far they move.
        lifts = (new.heights - old.heights) * model.sloped.any()
        return cls(
            float(np.hypot(np.abs(new.places - old.places), lifts).max()),
            float(np.maximum(changes, np.abs(new_back / back - 1)).max()),
            float((misfits * model.sighted).max()),
        )

    def next(self, previous_shift: float) -> "_Change":
        """A forecast: steps shrink by the distortion and misfit, unless they were seen to shrink more slowly."""
        shrink = min(max(self.distortion + self.misfit, self.shift / previous_shift if previous_shift else 0.0), 1.0)
        return _Change(self.shift * shrink, self.distortion * shrink, self.misfit)

    def can_be_last(self, previous_shift: float, leftover: float) -> bool:
        return self.next(previous_shift).shift < leftover and self.distortion < _LAST_DISTORTION


def iterate(equations: Equations, solve: Solver) -> tuple[Estimate, State]:
    """The last solution, and where it was linearised. It is drawn, so its unknowns are the total corrections."""
    model, state = equations.model, equations.guess
    for leftover in (_LEFTOVER, _LEFTOVER / 100):
        if model.sighted.any():
            state = converge(equations, solve, state, leftover)
        estimate = _solved(equations, solve, state, equations.start, final=True)
        change = _Change.between(model, state, model.moved(equations.start, estimate.unknowns))
        if change.next(0.0).shift < 3 * _LEFTOVER or not model.sighted.any():
            break
    return estimate, state


def converge(
    equations: Equations, solve: Solver, state: State, leftover: float = _LEFTOVER, most: int = MOST_STEPS
) -> State:
    """A state from which one more solution will do."""
    return settle(_Coordinates(equations, solve, leftover), state, most)[-1]


@dataclass
class _Coordinates:
    equations: Equations
    solve: Solver
    leftover: float
    previous_shift: float = 0.0

    def step(self, states: Sequence[State]) -> Advance[State] | None:
        equations, model, state, is_first = self.equations, self.equations.model, states[-1], len(states) == 1
        try:
            corrections = _solved(equations, self.solve, state, state, final=False).unknowns
        except SingularError:
            # Equations that were regular at first have become singular by running away.
            if self.previous_shift > model.lengths(equations.guess).max():
                return None
            raise
        change = _Change.between(model, state, model.moved(state, corrections))
        if not math.isfinite(change.shift + change.distortion):
            return None
        # A start that is good enough stays: the equations that are drawn are then the ones a surveyor would write.
        if is_first and change.can_be_last(0.0, self.leftover):
            return Advance(state, is_last=True)
        share = 1.0
        # Far from the solution a whole step can overshoot. Constraints are met only by a whole one.
        is_bound = len(equations.held) or (is_first and len(equations.datum))
        if change.distortion + change.misfit > 0.05 and not is_bound:
            share = min(0.5 ** np.arange(6), key=lambda each: equations.pvv(model.moved(state, each * corrections)))
        is_last = change.next(self.previous_shift).can_be_last(change.shift, self.leftover)
        self.previous_shift = change.shift
        return Advance(model.moved(state, share * corrections), is_last)

    def failure(self, states: Sequence[State]) -> ConvergenceError:
        observations, misfits = self.equations.model.network.observations, starting_misfits(self.equations)
        worst = np.argsort(-misfits / [observation.stdev for observation in observations])[:3]
        return not_settling(
            "At the starting coordinates these fit worst",
            [f"{located(observations[row])} by {observations[row].unit.written(misfits[row])}" for row in worst],
        )


def not_settling(heading: str, worst: Sequence[str]) -> ConvergenceError:
    details = "\n  ".join([f" {heading}:", *worst]) if worst else ""
    return ConvergenceError(f"the coordinates do not settle. Look for a blunder or a wrong point.{details}")


def starting_misfits(equations: Equations) -> Floats:
    """In metres or radians."""
    return np.asarray(np.abs(equations.model.misclosures(equations.guess)) * equations.model.sizes)


def _solved(equations: Equations, solve: Solver, state: State, origin: State, *, final: bool) -> Estimate:
    try:
        return solve(equations.at(state, origin), final=final)
    except SingularError as error:
        raise _about_points(equations, error) from error


def _about_points(equations: Equations, error: SingularError) -> SingularError:
    model = equations.model
    loose = np.flatnonzero(np.isin(model.unknowns, error.names)).tolist()
    coordinates = [column for column in loose if column not in model.set_columns]
    names = list(dict.fromkeys(model.owners[column] for column in coordinates or loose))
    if not names and len(equations.held):
        held = listing([located(model.network.observations[row]) for row in equations.held])
        return SingularError(f"too many observations are held; one follows from the others or contradicts them: {held}")
    if not names:
        return error
    links = Links(model.network)
    resections = [name for name in names if len(resection_targets(links, name)) > 2]
    cause = (
        notice("the resection of {names} lies on the danger circle", names=listed(resections))
        if resections
        else notice("there are too few observations, their lines of position do not cross, or a datum is missing")
    )
    which = notice("point {name}", name=names[0]) if len(names) == 1 else notice("points {names}", names=listed(names))
    message = notice("the observations do not determine {points}: {cause}", points=which, cause=cause)
    return UndeterminedError(message, *model.points_of(coordinates)) if coordinates else SingularError(message, names)
