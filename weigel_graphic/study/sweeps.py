"""One setting varied at a time, and the scales that come out best."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from weigel_graphic.base import progress
from weigel_graphic.geometry.paper import PAPERS
from weigel_graphic.method.scales import FINE
from weigel_graphic.method.settings import TOOLS

from .crowd import NEARLY_ALL, Crowd, dependable_master, draw_crowd
from .master import PASS_SCALES, Master

PENCIL_ERRORS = (0.02, 0.05, 0.1, 0.2, 0.5, 1.0)
# Settings are ranked by the median error after this pass.
RANKING_PASS = 3
_SCALES = ("k", "o", *PASS_SCALES)
# Ranks of the series, from the automatic scale.
_OFFSETS = (-6, -3, -1, 0, 1, 2, 4)
# Advice has to promise more than the scatter of a few hundred draughtsmen.
_WORTHWHILE = 0.8


class SweepPoint(NamedTuple):
    value: Fraction | float | str
    crowd: Crowd


class Advice(NamedTuple):
    """The scales that won their sweeps, tried once more from the start as a user would give them."""

    paper: str
    scales: Mapping[str, Fraction]
    crowd: Crowd
    present: Crowd

    @property
    def is_finer(self) -> bool:
        return _rank(self.crowd) < _WORTHWHILE * _rank(self.present)

    @property
    def is_better(self) -> bool:
        return is_usable(self.crowd) and (self.is_finer or not is_usable(self.present))


@dataclass(frozen=True)
class Sweeps:
    trials: int
    points: Mapping[str, list[SweepPoint]]
    # The best value of each scale. It stays fixed in the later sweeps, where the remaining scales are automatic.
    best: Mapping[str, Fraction]
    advice: Advice | None


def sweep(master: Master, trials: int) -> Sweeps:
    points: dict[str, list[SweepPoint]] = {}

    def measure(name: str, value: Fraction | float | str, **settings: Any) -> None:
        progress.report(f"sweeping {name}", len(points) / (len(_SCALES) + 3))
        crowd = draw_crowd(master.varied(**settings), trials, hasty=True)
        points.setdefault(name, []).append(SweepPoint(value, crowd))

    paper, best = master.paper.name, dict[str, Fraction]()
    for name in _SCALES:
        for value in _around(_automatic(master.varied(paper=paper, scales=best), name, trials)):
            measure(name, value, paper=paper, scales={**best, name: value})
        if usable := [point for point in points.get(name, ()) if is_usable(point.crowd)]:
            best[name] = Fraction(min(usable, key=lambda point: _rank(point.crowd)).value)
    for other in PAPERS:
        if other.name.startswith("A"):
            measure("paper", other.name, paper=other.name, scales={})
    # A given ω suits the misclosures of one pencil only.
    kept = {name: scale for name, scale in master.settings.scales.items() if name != "omega"}
    for error in PENCIL_ERRORS:
        measure("error", error, instrument="pencil", error=error, scales=kept)
    for tools in TOOLS:
        measure("tools", tools, tools=tools, scales=kept)
    return Sweeps(trials, points, best, _advice(master, best, trials))


def _advice(master: Master, best: Mapping[str, Fraction], trials: int) -> Advice | None:
    # One ω for all does worse than each draughtsman's own, and no two changes of unknowns need the same l.
    left_open = set(PASS_SCALES if master.changes else ["omega"]) - set(master.settings.scales)
    scales = {name: scale for name, scale in best.items() if name not in left_open}
    advised = dependable_master(master.subject, replace(master.settings, paper=master.paper.name, scales=scales))
    crowd, present = (draw_crowd(each, trials, hasty=True) for each in (advised, master))
    return Advice(master.paper.name, scales, crowd, present) if is_usable(crowd) or is_usable(present) else None


def _automatic(master: Master, name: str, trials: int) -> float:
    """The scale that the median draughtsman takes when he is not told."""
    if name in ("k", "o"):
        return float(master.scales[name])
    scales = draw_crowd(master, trials, hasty=True).scales
    # The misclosures scatter, and one ω has to suit the longer ones too.
    return float(np.median(scales[0]) if name == "l" else np.median(scales[1]) / 2)


def _around(scale: float) -> list[Fraction]:
    """None where the scales lie beyond what a user may give."""
    if not 1e-98 < scale < 1e98:
        return []
    return [FINE.scale(int(FINE.rank_below(scale)) + offset) for offset in _OFFSETS]


def is_usable(crowd: Crowd) -> bool:
    return min(crowd.fitting_share, crowd.converged_share) >= NEARLY_ALL


def _rank(crowd: Crowd) -> float:
    return crowd.medians[RANKING_PASS - 1]
