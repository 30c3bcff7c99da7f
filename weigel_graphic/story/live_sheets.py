"""The first pass drawn for replaying with other lengths: on true lines, and with a mark for every coefficient.

The sheets show `left · N · right`. A change of unknowns suits only the coefficients that it was read from, so these
sheets have none, and show the short pivot that called for it.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.adjustment.graphical import Graphical, make_rules
from weigel_graphic.base.arrays import Indices
from weigel_graphic.base.exact import Exact, Matrix
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.protocol import Protocol
from weigel_graphic.geometry.step import SheetSet, Stage, Step, Task
from weigel_graphic.method.arrangement import Arrangement
from weigel_graphic.method.column import reduce_column, substitute_back
from weigel_graphic.method.drafting import Drafter
from weigel_graphic.method.plan import Plan
from weigel_graphic.method.procedure import unknown_passes
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.method.settings import Settings
from weigel_graphic.method.sheets import Sheets, draw_sheets

from .moves import Action
from .scene import Scene
from .tracing import pen_of

LARGEST_LIVE = 6


class LiveLine(NamedTuple):
    """It runs from the first to the last of some points, wherever they come to lie."""

    pen: str
    points: list[int]
    # For a swing of the dividers, 1 above the base line and −1 below it.
    swing: int


class LiveSheets:
    def __init__(self, graphical: Graphical, settings: Settings) -> None:
        protocol, size = Protocol(), graphical.system.size
        instrument = Instrument(protocol=protocol)
        with np.errstate(all="ignore"):
            self.arrangement, model, scale = _setting_out(graphical, settings)
            self.symbols = self.arrangement.symbols(graphical.system.names)
            self.absolute = self.arrangement.left @ graphical.system.absolute
            instrument.stage = Stage(SheetSet.MAIN, Task.COEFFICIENTS, lettering=self.symbols.name)
            plan = Plan.full(size, self.arrangement.symmetric)
            sheets = draw_sheets(instrument, self.arrangement.matrix, plan, model.k, model.o, model.field)
            instrument.stage = stage = replace(instrument.stage, task=Task.PASS)
            sheets.note_scale(scale)
            lengths = self.absolute.floats().reshape(-1, 1, 1) * float(scale * MM_PER_CM)
            substitute_back(sheets, reduce_column(sheets, lengths, sheets.extent_log()), sheets.extent_log())
        self.field, self.steps = model.field, list(protocol.steps())
        self.scenes = [
            Scene(stage, sheet, self.symbols, [step for step in self.steps if step.sheet == sheet], (), protocol.step)
            for sheet in range(size)
        ]

    @property
    def is_mixed(self) -> bool:
        """Whether a mark can stand for a sum of several of the user's coefficients."""
        return bool(self.arrangement.reduced) or self.arrangement.stiffened

    @property
    def undoing(self) -> tuple[Matrix, Matrix]:
        """Left and right factors that turn a mark's movement into a change of N. They play no part in an answer."""
        arrangement = self.arrangement
        return _undone(arrangement.left.T, arrangement.equations).T, _undone(arrangement.right, arrangement.unknowns)


def live_lines(scene: Scene) -> list[LiveLine]:
    """Without the second drawing of each mixed product, which on true lines checks nothing."""
    moves = [move for move in scene.moves if move.action is not Action.CHECK]
    points = [step for move in moves for step in move.steps if step.shape == "point"]

    def on(line: Step) -> list[int]:
        made_on_it = [point.id for point in points if line.shape == "line" and line.id in point.inputs]
        return [point.id for point in points if point.id in line.inputs] + made_on_it

    lines = []
    for move in moves:
        for step in move.steps:
            if (pen := pen_of(step)) and step.shape == "point":
                lines.append(LiveLine(pen, [step.inputs[0], step.id], -1 if move.action is Action.REDUCE else 1))
            elif pen:
                lines.append(LiveLine(pen, on(step), 0))
    return lines


def _setting_out(graphical: Graphical, settings: Settings) -> tuple[Arrangement, Sheets, Fraction]:
    """The arrangement, sheets that have the scales k and o, and the scale l. They are the story's where they can be."""
    construction, system = graphical.construction, graphical.system
    if not (construction.arrangement.changes or graphical.approximation):
        return construction.arrangement, construction.sheets, construction.unknowns.passes[0].scale.shortened_first
    instrument = Instrument()
    drafter = Drafter(instrument, system, replace(make_rules(settings, instrument), scales={}, plain=True))
    draft = drafter.first_draft()
    first = next(unknown_passes(drafter, draft, draft.arrangement.left @ system.absolute))
    return draft.arrangement, draft.sheets, first.scale.shortened_first


def _undone(factor: Matrix, places: Indices) -> Matrix:
    """An arrangement's factor is (1 + E)·M: M rescales and reorders, and the powers of E end in zero."""
    size, each, table = len(places), np.arange(len(places)), factor.dense()
    reciprocals = Exact.of([1 / value for value in table[places, each].fractions()])
    term = total = unscaling = Matrix.from_entries((size, size), each, places, reciprocals)
    less_e = Matrix.identity(size) + -(factor @ unscaling)
    for _ in range(size - 1):
        term = term @ less_e
        total = total + term
    return total
