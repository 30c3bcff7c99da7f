"""What a drawn length stands for: its millimetres, divided by the scale that belongs to its role."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.base.words import Words
from weigel_graphic.drawing.figure import colour_of
from weigel_graphic.geometry.protocol import Stage, Step
from weigel_graphic.method.frame import ABSOLUTE
from weigel_graphic.method.lettering import Symbols
from weigel_graphic.method.procedure import Construction
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.views.pages.options import MAIN

from .scene import Scene

Ratio = Fraction | float
_ALONG_BASE = ("laid", "pivot", "mark", "reduced", "tenth", "one", "cut", "part", "partial sum", "sum")
_SPANS = ("product span", "term span", "reading")
_HEIGHTS = ("known", "answer", "reading")


class Measure(NamedTuple):
    name: str
    millimetres: float
    value: float
    colour: str

    def spelled(self, say: Words, formula: str = "") -> str:
        # A length that no pencil could show is the rounding of floating point.
        value = say.number(self.value if abs(self.millimetres) > 1e-9 else 0.0, 4)
        equation = " = ".join(dict.fromkeys(filter(None, (self.name, formula, value))))
        return f"{equation} ({say.fixed(self.millimetres, 1)}\u00a0mm)"


def construction_of(graphical: Graphical, stage: Stage) -> Construction:
    if graphical.approximation and stage.task == "pass" and stage.figure != MAIN:
        return graphical.approximation.construction
    return graphical.construction


@dataclass(frozen=True)
class Gauge:
    """Measures the steps of one scene."""

    graphical: Graphical
    scene: Scene

    @property
    def construction(self) -> Construction:
        return construction_of(self.graphical, self.scene.stage)

    @property
    def symbols(self) -> Symbols:
        return self.construction.symbols

    def measure(self, step: Step) -> Measure | None:
        """None for lines and helpers, and for a point that is measured under a later name or as a span's end."""
        name, role = step.name, step.role
        if step.id in self.scene.renamed or (role == "part" and not name):
            return None
        if role in _SPANS:
            length = step.value or 0.0
        elif role in _ALONG_BASE:
            length = step.coordinates[0] - self._origin(step).coordinates[0]
        elif role in ("foot", "known", "answer"):
            o = self.scene.landmarks["unit"]
            length = o.coordinates[1] - step.coordinates[1]
            name = o.name + name if role == "foot" else name
        elif role == "unit":
            name, length = self.scene.landmarks["axis"].name, step.coordinates[1]
        else:
            return None
        return Measure(name or "S", length, length / float(self.scale(step) * MM_PER_CM), colour_of(step))

    def scale(self, step: Step) -> Ratio:
        """In centimetres per unit."""
        task = self.scene.stage.task
        if task == "sums":
            sums = self.graphical.sums
            tally = sums.tally if sums and sums.tally.figure == step.stage.figure else self.construction.tally
            return tally.lines[step.cell[0]].scale
        if task == "products":
            return self._on_an_observation(step)
        if step.role == "unit":
            return self.construction.sheets.o
        if task == "control":
            control = self.construction.control
            assert control
            return {"mark": control.term_scale, "known": control.weight_scale}.get(step.role, control.scale)
        return self._on_a_sheet(step)

    def _origin(self, step: Step) -> Step:
        if step.stage.task != "sums":
            return self.scene.landmarks["origin"]
        return next(each for each in self.scene.steps if each.role == "origin" and each.cell == step.cell)

    def _on_an_observation(self, step: Step) -> Ratio:
        sums = self.graphical.sums
        assert sums
        marks, pivot = float(sums.mark_scales[step.sheet]), float(sums.pivot_scales[step.sheet])
        scales: dict[str, Ratio] = {"unit": sums.o, "pivot": pivot, "foot": float(sums.o) * marks / pivot}
        return (scales | {"product span": sums.scale}).get(step.role, marks)

    def _on_a_sheet(self, step: Step) -> Fraction:
        k, o = self.construction.sheets.k, self.construction.sheets.o
        if step.stage.task == "coefficients":
            return o if step.role == "foot" else k
        laid, short = self._column_scales(step.stage)
        if step.role in _HEIGHTS or step.role == "foot":
            return o * short / k
        if step.role == "product span":
            return laid if step.cell[0] != ABSOLUTE else short * (short / k if step.cell[1] == ABSOLUTE else 1)
        return laid if step.role in ("laid", "reduced", "mark") else short

    def _column_scales(self, stage: Stage) -> tuple[Fraction, Fraction]:
        """The scale at which the absolute column is laid off, and that to which it is shortened."""
        construction = self.construction
        if stage.task == "function":
            f = list(construction.reduced_functions.values())[stage.number - 1][1]
            return f, f
        refinement = construction.weights if stage.task == "weights" else construction.unknowns
        assert refinement
        scale = refinement.passes[stage.number - 1].scale
        return scale.first, scale.shortened_first
