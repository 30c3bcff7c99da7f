"""Everything that `weigel compare` measures of one problem."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from weigel_graphic.adjustment.problems import Problem
from weigel_graphic.base import progress
from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.base.exact import Exact
from weigel_graphic.method.settings import Settings

from .convergence_map import ConvergenceMap, map_convergence
from .crowd import Crowd, dependable_master, draw_crowd
from .master import Master
from .prediction import Gain, condition_number, gains
from .rivals import CALCULATORS, rival_errors
from .subject import Subject, equations_of
from .sweeps import Sweeps, sweep
from .work import Work, count_work

if TYPE_CHECKING:
    from weigel_graphic.survey.network import Network

USUAL_TRIALS, MOST_TRIALS = 2000, 1_000_000
LARGEST_SWEPT = 15
_SIDE_TRIALS = 300
_FEWEST_TRIALS = 20
# Drawing operations to spend unasked: on the main crowd, and on each point of a sweep.
_MAIN_BUDGET, _SIDE_BUDGET = 40_000_000, 2_000_000
_USUAL_PASSES = 8


class Standing(NamedTuple):
    """Somebody's own result after a pass, among the simulated draughtsmen."""

    error: float
    better_share: float


@dataclass(frozen=True)
class Study:
    problem: Problem
    title: str
    of_network: bool
    master: Master
    crowd: Crowd
    # Fewer draughtsmen than usual were taken, because the problem is large.
    reduced: bool
    # The condition number by the paper's rules alone, and as drawn.
    plain_condition: float
    condition: float
    # How the paper's rules alone fare, when the crowd drew changed unknowns.
    plain_crowd: Crowd | None
    gains: list[Gain]
    rivals: Mapping[str, list[float]]
    work: Work
    standings: list[Standing]
    sweeps: Sweeps | None
    map: ConvergenceMap | None

    @property
    def passes_needed(self) -> int | None:
        """For the median draughtsman to reach the digits asked for."""
        reached = (number for number, error in enumerate(self.crowd.medians, 1) if error <= self.master.target)
        return next(reached, None)


def study(
    source: Problem | Network,
    settings: Settings,
    *,
    method: str | None = None,
    trials: int | None = None,
    with_sweeps: bool | None = None,
    results: Sequence[Mapping[str, Fraction]] = (),
) -> Study:
    """Without `trials` and `with_sweeps`, the size of the problem decides. `results` has one entry for each pass."""
    if trials is not None and not 1 <= trials <= MOST_TRIALS:
        raise InputError(f"trials must be a whole number from 1 to {MOST_TRIALS:,}, not {trials}")
    if settings.form_sums or settings.approximate_values:
        raise InputError("a study starts from the normal equations, so it takes no --form-sums or --approximate-values")
    try:
        with np.errstate(all="ignore"):
            return _measured(source, equations_of(source, method), settings, trials, with_sweeps, results)
    except OverflowError:
        raise InputError("the errors of this problem leave the range of floating point; use other units") from None


def _measured(
    source: Problem | Network,
    problem: Problem,
    settings: Settings,
    trials: int | None,
    with_sweeps: bool | None,
    results: Sequence[Mapping[str, Fraction]],
) -> Study:
    subject = Subject.of(problem)
    own_errors = [_error_of(subject, result) for result in results]
    master = dependable_master(subject, settings)
    plain = Master.plain(subject, settings) if master.changes else master
    work = count_work(master, plain)
    cost = work.total(_USUAL_PASSES).drawing_operations - work.changes.drawing_operations
    count = trials or _affordable(_MAIN_BUDGET / cost, USUAL_TRIALS)
    side_count = min(count, _affordable(_SIDE_BUDGET / cost, _SIDE_TRIALS))
    if with_sweeps is None:
        with_sweeps = subject.system.size <= LARGEST_SWEPT

    crowd = draw_crowd(master, count, settings.passes, "draughtsmen")
    if len(results) > len(crowd.errors):
        raise InputError(f"there are {len(results)} results, one for each pass, but only {len(crowd.errors)} passes")
    progress.report("slide rule and floating point", 0.0)
    return Study(
        problem=problem,
        title=source.title,
        of_network=not isinstance(source, Problem),
        master=master,
        crowd=crowd,
        reduced=trials is None and count < USUAL_TRIALS,
        plain_condition=condition_number(plain.draft.arrangement.matrix),
        condition=condition_number(master.draft.arrangement.matrix),
        plain_crowd=draw_crowd(plain, side_count) if master.changes else None,
        gains=gains(master, crowd),
        rivals={name: rival_errors(plain, each, len(crowd.errors)) for name, each in CALCULATORS.items()},
        work=work,
        standings=[
            Standing(own, float(np.mean(row < own))) for own, row in zip(own_errors, crowd.errors, strict=False)
        ],
        sweeps=sweep(master, side_count) if with_sweeps and subject.largest else None,
        map=map_convergence(plain, count) if with_sweeps else None,
    )


def _affordable(count: float, most: int) -> int:
    return int(np.clip(float(f"{count:.0e}"), _FEWEST_TRIALS, most))


def _error_of(subject: Subject, result: Mapping[str, Fraction]) -> float:
    if set(result) != set(subject.names):
        raise InputError(f"a result needs a value for each of {listing(subject.names)}, and for nothing else")
    return float(subject.errors(Exact.of([[result[name]] for name in subject.names]))[0])
