"""Linearise the conditions again and again, until the places at which that is done stand still."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from weigel_graphic.adjustment.estimate import Solver
from weigel_graphic.adjustment.linearisations import Advance, settle
from weigel_graphic.base.errors import ConvergenceError, SingularError
from weigel_graphic.survey.iteration import converge, not_settling
from weigel_graphic.survey.network import Network
from weigel_graphic.survey.starting import Prepared
from weigel_graphic.survey.starting.growth import TOLERABLE_STRAIN

from .auxiliary_equations import solve_square
from .bearings import Places
from .posing import Corrected, Linearised, Posing

_MOST_STEPS = 40
# Steps are measured by the most that they distort a line, as a share of its length: 5e-6 is a second of arc.
_SETTLED = 1e-6
_IMMATERIAL = 5e-9
_LONGEST_STEP = 0.5
_SAME_PVV = 2e-5


def moved(places: Places, linear: Linearised, outcome: Corrected, solve: Solver, *, final: bool) -> Places:
    """Where the lines cross once their observations are corrected."""
    shifts = solve_square(linear.crossing, linear.turns @ outcome.values, solve, final=final)
    new = {name: places[name] + complex(*shifts[2 * at : 2 * at + 2]) for at, name in enumerate(linear.points)}
    return {**places, **new}


def with_sound_guess(prepared: Prepared, solve: Solver) -> Prepared:
    """Conditions are taken from the shape of the figure, so a guess that is far out of shape is mended first."""
    if prepared.strain <= TOLERABLE_STRAIN:
        return prepared
    equations = prepared.equations(solve)
    state = converge(equations, solve, equations.guess)
    return replace(prepared, guess=equations.model.coordinates(state))


def settled_places(
    network: Network, linearise: Callable[[Places], Linearised], posing: Posing, start: Places, solve: Solver
) -> Places:
    """The places at which to linearise for the last time.

    That is the start itself if one step from there is as good as all, so that the equations are the paper's own.
    """
    lines = {(each.station, end) for each in network.observations for end in each.sighted}
    figure = _Figure(lines, linearise, posing, solve)
    _, first, *later = settle(figure, _Stage(start, 0.0), _MOST_STEPS)
    if not later:
        return first.places
    last = later[-1]
    is_near = figure.distortion(first.places, last.places) < _IMMATERIAL
    return start if is_near and abs(first.pvv - last.pvv) <= _SAME_PVV * last.pvv else last.places


class _Stage(NamedTuple):
    places: Places
    pvv: float


@dataclass(frozen=True)
class _Figure:
    lines: set[tuple[str, str]]
    linearise: Callable[[Places], Linearised]
    posing: Posing
    solve: Solver

    def distortion(self, old: Places, new: Places) -> float:
        return float(np.max([abs((new[b] - new[a]) / (old[b] - old[a]) - 1) for a, b in self.lines]))

    def step(self, states: Sequence[_Stage]) -> Advance[_Stage] | None:
        places = states[-1].places
        try:
            linear = self.linearise(places)
            outcome = self.posing.adjust(linear, final=False)
            aim = moved(places, linear, outcome, self.solve, final=False)
        except SingularError:
            # A figure that was sound at first has become singular by running away.
            if self.distortion(states[0].places, places) > _LONGEST_STEP:
                return None
            raise
        step = self.distortion(places, aim)
        share = _LONGEST_STEP / max(step, _LONGEST_STEP)
        places = {name: place + share * (aim[name] - place) for name, place in places.items()}
        return Advance(_Stage(places, outcome.estimate.pvv or 0.0), step < _SETTLED)

    def failure(self, states: Sequence[_Stage]) -> ConvergenceError:
        conditions = self.linearise(states[0].places).conditions
        misses = {each.name: abs(each.form[-1]) / np.abs(each.form[:-1]).max() for each in conditions}
        return not_settling("These conditions fit worst", sorted(misses, key=misses.__getitem__, reverse=True)[:3])
