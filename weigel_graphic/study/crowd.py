"""A *crowd* is many simulated draughtsmen at once, on the engine that draws one sheet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from weigel_graphic.base import progress
from weigel_graphic.base.arrays import Flags, Floats
from weigel_graphic.base.exact import Exact
from weigel_graphic.geometry.step import Task
from weigel_graphic.method.column import reduce_column, shorten, substitute_back
from weigel_graphic.method.drafting import Draft, Drafter
from weigel_graphic.method.extent import Extent
from weigel_graphic.method.passes import Pass, correction_passes
from weigel_graphic.method.procedure import unknown_passes
from weigel_graphic.method.scales import MM_PER_CM, Field, Scale
from weigel_graphic.method.settings import Settings
from weigel_graphic.method.sheets import Sheets

from .master import PASS_SCALES, Master
from .subject import Subject

# Fewer passes cannot tell slow convergence from none.
_FEWEST_PASSES, _MOST_PASSES = 6, 20
# An error that shrinks by less than this in a pass is not converging.
SLOWEST = 0.85
# Someone whose error is still above this share of the largest unknown may yet get stuck.
_CONVINCING = 1e-3
# The share of the draughtsmen that stands for all of them.
NEARLY_ALL = 0.95
# Batches bound the memory: so many numbers in one array, and between so many draughtsmen.
_NUMBERS_AT_ONCE = 600_000
_BATCH_SIZES = (8, 2500)
# The same for the few who try a master drawing out, by the cube of the number of unknowns.
_PILOT_BUDGET = 1_000_000
_PILOT_SIZES = (8, 100)
# Lines may reach into the room that is kept for lettering.
_MARGIN = 1.04


class Spread(NamedTuple):
    """The errors after one pass. A failure counts as an infinite error."""

    p05: float
    median: float
    p95: float


@dataclass(frozen=True)
class Crowd:
    # The worst unknown's error, with the axes (pass, draughtsman).
    errors: Floats
    converged_share: float
    # The rest is from the first batch only.
    fitting_share: float
    # With the same axes: the scale l or ω from which the reading follows, and the reading's Euclidean length.
    scales: Floats
    readings: Floats

    @property
    def trials(self) -> int:
        return int(self.errors.shape[1])

    @cached_property
    def spreads(self) -> list[Spread]:
        # Interpolating between a number and a failure would give NaN.
        quantiles = np.quantile(self.errors, [0.05, 0.5, 0.95], axis=1, method="inverted_cdf")
        return [Spread(*row) for row in quantiles.T.tolist()]

    @property
    def medians(self) -> list[float]:
        return [spread.median for spread in self.spreads]


def draw_crowd(
    master: Master, trials: int, passes: int | None = None, task: str | None = None, *, hasty: bool = False
) -> Crowd:
    """Unless hasty, passes go on until nearly all have their digits or have failed, however few are reported."""
    plan = master.draft.sheets.whole_plan
    widest = max(len(plan.mark_cells[0]), int(plan.entry_counts.max()) ** 2)
    batch = int(np.clip(_NUMBERS_AT_ONCE // widest, *_BATCH_SIZES))
    # On true lines everybody draws the same.
    distinct = trials if master.draft.sheets.instrument.error else 1
    report = partial(_report, task, trials)

    report(0)
    with progress.listening(_ignore):
        drawn, rows, fitting_share = _first_batch(master, min(batch, distinct), max(passes or 0, _FEWEST_PASSES), hasty)
    batches = [np.array(rows)]
    for first in range(batch, distinct, batch):
        report(first)
        with progress.listening(_ignore):
            following = _passes(master, *master.copies(min(batch, distinct - first), (1, first)))
            batches.append(np.array([errors for _, errors in islice(following, len(rows))]))

    everyone = np.broadcast_to(np.concatenate(batches, axis=1), (len(rows), trials))
    gained = everyone[-1] < np.maximum(master.subject.largest, everyone[0] / 10)
    converged = (everyone[-1] <= master.target) | (gained & _is_shrinking(everyone))
    scales = np.array([done.scale.shortened_floats for done in drawn[:passes]])
    readings = np.array([np.hypot.reduce(np.abs(done.correction[:, 0].floats())) for done in drawn[:passes]])
    return Crowd(everyone[:passes], float(converged.mean()), fitting_share, scales, readings)


def dependable_master(subject: Subject, settings: Settings) -> Master:
    """One draughtsman may converge by luck. Others would change the unknowns again, so he does it for them."""
    master = Master.of(subject, settings)
    if settings.plain or not subject.system.regime.extra_sheets:
        return master
    trials = int(np.clip(_PILOT_BUDGET // subject.system.size**3, *_PILOT_SIZES))
    share = draw_crowd(master, trials, hasty=True).converged_share
    while share < 1 and (changed := master.changed_again()):
        better = draw_crowd(changed, trials, hasty=True).converged_share
        if better <= share:
            break
        master, share = changed, better
    return master


def _first_batch(master: Master, trials: int, fewest: int, hasty: bool) -> tuple[list[Pass], list[Floats], float]:
    """Its passes, the errors after each, and the share of its drawings that fit."""
    drafter, draft = master.copies(trials, (1, 0))
    absolute = master.absolute.reshape(-1, 1, 1)
    drawn, rows, extents = list[Pass](), list[Floats](), [draft.sheets.extent]
    for done, errors in _passes(master, drafter, draft):
        # A pass at a scale of the draughtsman's own choice always fits.
        if len(drawn) < len(PASS_SCALES) and PASS_SCALES[len(drawn)] in master.settings.scales:
            misclosures = draft.arrangement.matrix @ drawn[0].total + absolute if drawn else absolute
            extents.append(_extent(draft.sheets, misclosures, done.scale))
        drawn.append(done)
        rows.append(errors)
        if len(rows) >= fewest and (hasty or _is_settled(np.array(rows), master)):
            break
    return drawn, rows, _fitting_share(extents, draft.sheets.field)


def _passes(master: Master, drafter: Drafter, draft: Draft) -> Iterator[tuple[Pass, Floats]]:
    """Each pass with the errors that it leaves. An error of zero or infinity is final."""
    arrangement, absolute = draft.arrangement, master.absolute
    passes = unknown_passes(drafter, draft, absolute)
    errors = np.ones(drafter.instrument.trials)
    final = np.zeros(len(errors), dtype=bool)
    for number in count(1):
        done = next(passes)
        found = np.where(done.lost, np.inf, master.errors(done.total[:, 0]))
        errors = np.where(final, errors, found)
        yield done, errors
        final = (errors == 0) | np.isinf(errors)
        while final.all():
            yield done, errors
        if final.any():
            # Those who have finished start afresh unheeded, or their numbers would outgrow floating point.
            total = Exact(np.where(final, 0, done.total.numerators), done.total.denominator)
            stage = partial(drafter.stage, arrangement, Task.PASS)
            given = {2: drafter.rules.scales.get("omega")} if number == 1 else {}
            passes = correction_passes(
                draft.sheets, arrangement.matrix, absolute, stage, given, begun=replace(done, total=total)
            )


def _is_shrinking(errors: Floats) -> Flags:
    """Over the later half of the passes, and still over the last quarter: an error may fall at first and then stick.

    A slowly falling error also swings, so the last two passes alone would often show it rising.
    """
    half, quarter = len(errors) // 2, max(2, len(errors) // 4)
    over_half = errors[-1] < SLOWEST**half * errors[-1 - half]
    over_quarter = errors[-1] < SLOWEST**quarter * errors[-1 - quarter]
    return np.asarray(over_half & over_quarter)


def _is_settled(errors: Floats, master: Master) -> bool:
    on_the_way = (errors[-1] > master.target) & _is_shrinking(errors)
    doubtful = on_the_way & (errors[-1] > _CONVINCING * master.subject.largest)
    return len(errors) >= _MOST_PASSES or bool(on_the_way.mean() <= 1 - NEARLY_ALL and not doubtful.any())


def _extent(sheets: Sheets, misclosures: Exact, scale: Scale) -> Extent:
    """A pass does not tell how far it reached, so it is drawn once more."""
    log, lengths = sheets.extent_log(), misclosures.floats() * (scale.floats * MM_PER_CM)
    substitute_back(sheets, shorten(sheets, reduce_column(sheets, lengths, log), scale.tenths), log)
    return sheets.extent.joined(log.extent())


def _fitting_share(extents: list[Extent], field: Field) -> float:
    """Of those whose sheets all stay on the paper, in one layout or the other."""
    fullness = np.concatenate([extent.fullness(field) for extent in extents])
    return float(np.mean(fullness.max(axis=0) <= _MARGIN))


def _report(task: str | None, trials: int, done: int) -> None:
    if task:
        progress.report(f"{task}: {done:,} of {trials:,}", done / trials)


def _ignore(task: str, share: float) -> None:
    """The engine's own reports would send the bar back with every batch."""
