"""The line of figures under a sentence: what the move has found, as values and as millimetres."""

from __future__ import annotations

from weigel_graphic.base.words import Words
from weigel_graphic.geometry.protocol import Step

from .measures import Gauge
from .moves import Move, MoveKind
from .phrase import Run
from .scene import Scene

_MOST_FIGURES = 3
# The first of these that a move has is its result.
_RESULTS = (
    ("reading",),
    ("answer",),
    ("foot",),
    ("product span",),
    ("tenth",),
    ("known", "term span", "partial sum", "sum"),
    ("laid", "reduced", "pivot", "mark", "one", "part", "unit"),
)


def figures_of(move: Move, gauge: Gauge, say: Words) -> list[Run]:
    steps = next(filter(None, (move.having(*roles) for roles in _RESULTS)), [])
    if move.kind in (MoveKind.REDUCE, MoveKind.STEP_OFF):
        # Only where each mark ends up.
        steps = list({step.cell[:2]: step for step in steps}.values())
    found = [
        Run(measure.spelled(say, _formula(step, move.scene) if len(steps) == 1 else ""), measure.colour)
        for step in steps
        if (measure := gauge.measure(step))
    ]
    return found[:_MOST_FIGURES] + [Run("…")] * (len(found) > _MOST_FIGURES)


def _formula(step: Step, scene: Scene) -> str:
    if step.role not in ("foot", "product span"):
        return ""
    pivot = scene.landmarks["pivot"].name
    pivot = f"({pivot})" if "/" in pivot else pivot
    if step.role == "foot":
        return f"{scene.dividend(step).name} / {pivot}"
    return f"{scene.dividend(scene.by_id[step.inputs[0]]).name}·{scene.factor(step).name} / {pivot}"
