"""The first pass drawn for replaying with other lengths: on true lines, and with a mark for every coefficient.

Which lines are drawn depends only on the number of unknowns and on symmetry, so one drawing serves all such equations.
"""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.exact import Matrix
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.protocol import Protocol
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import ABSOLUTE, SheetSet, Stage, Step, Task
from weigel_graphic.method.column import reduce_column, substitute_back
from weigel_graphic.method.lettering import Symbols
from weigel_graphic.method.plan import Plan
from weigel_graphic.method.scales import MM_PER_CM, Field
from weigel_graphic.method.sheets import draw_sheets

from .moves import Action, Move
from .scene import Scene
from .tracing import pen_of

LARGEST_LIVE = 6


class LiveLine(NamedTuple):
    """It runs from the first to the last of some points, wherever they come to lie."""

    step: int
    pen: str
    points: list[int]
    # For a swing of the dividers, 1 above the base line and −1 below it.
    swing: int


class LiveLength(NamedTuple):
    """It has the scale of one place in the equations, in which the absolute terms are the last column."""

    step: int
    name: str
    row: int
    column: int
    # A length on OA has that scale divided by the scale of this sheet's pivot.
    pivot: int | None = None
    # −1 if it runs from its point to O.
    sense: int = 1


class LiveSheets:
    def __init__(
        self, symbols: Symbols, matrix: Matrix, absolute: Floats, k: Fraction, o: Fraction, scale: Fraction
    ) -> None:
        """`scale` is that of the absolute terms."""
        protocol, size = Protocol(), len(absolute)
        instrument = Instrument(protocol=protocol)
        instrument.stage = Stage(SheetSet.MAIN, Task.COEFFICIENTS, lettering=symbols.name)
        sheets = draw_sheets(instrument, matrix, Plan.full(size, symbols.symmetric), k, o, Field(math.inf, math.inf))
        instrument.stage = stage = replace(instrument.stage, task=Task.PASS)
        sheets.note_scale(scale)
        column = reduce_column(sheets, absolute.reshape(-1, 1, 1) * float(scale * MM_PER_CM), sheets.extent_log())
        substitute_back(sheets, column, sheets.extent_log())
        self.steps = list(protocol.steps())
        self.scenes = [
            Scene(stage, sheet, symbols, [step for step in self.steps if step.sheet == sheet], (), protocol.step)
            for sheet in range(size)
        ]

    @classmethod
    def model(cls, size: int, symmetric: bool) -> LiveSheets:
        """Of any regular equations. The unknowns are called {0}, {1}, …, for whoever replays the steps to fill in."""
        symbols = Symbols([f"{{{number}}}" for number in range(size)], symmetric)
        matrix = Matrix.of((1 + 9 * np.identity(size, dtype=int)).astype(object))
        return cls(symbols, matrix, np.full(size, -5.0), Fraction(1), Fraction(5), Fraction(1))


def live_length(scene: Scene, move: Move) -> LiveLength | None:
    """What the result of a move stands for. A line stands for nothing."""
    step, last = move.result, len(scene.symbols.unknowns)
    row, column = (last if index == ABSOLUTE else index for index in (step.row, step.column))
    match move.action:
        case Action.LAY_OFF | Action.REDUCE | Action.LETTER | Action.MULTIPLY:
            return LiveLength(step.id, step.name, row, column)
        case Action.TERM | Action.ADD | Action.SUM:
            return LiveLength(step.id, step.name, scene.sheet, last)
        case Action.DIVIDE:
            return LiveLength(step.id, step.name + scene.letters["O"], row, column, scene.sheet, -1)
        case Action.CARRY:
            return LiveLength(step.id, step.name, column, last, column)
        case Action.ANSWER | Action.READ:
            return LiveLength(step.id, step.name, scene.sheet, last, scene.sheet)
    return None


def similar_corners(scene: Scene, move: Move) -> list[int]:
    """Of the two triangles at O that divide or multiply: the mark on the base line, then the foot and the crossing."""
    if move.action in (Action.DIVIDE, Action.ANSWER):
        corners = [scene.landmarks["pivot"], move.result, move.via]
    else:
        corners = [move.by, move.start, move.via]
    return [corner.id for corner in corners if corner] if move.via else []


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
                lines.append(LiveLine(step.id, pen, [step.inputs[0], step.id], -1 if step.role is Role.REDUCED else 1))
            elif pen:
                lines.append(LiveLine(step.id, pen, on(step), 0))
    return lines
