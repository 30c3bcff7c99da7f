"""The measure that belongs to the name which a point bears on the sheet."""

from __future__ import annotations

from .moves import Action, Move
from .scene import Measure, Scene


def measure_as_lettered(scene: Scene, move: Move) -> Measure:
    """`Scene.measure` gives a carried unknown as z, from its point to O. The point is lettered −z, counted from O."""
    measure = scene.measure(move.result)
    if move.action is not Action.CARRY:
        return measure
    numeric = None if measure.numeric is None else -measure.numeric
    return measure._replace(symbol=move.name, millimetres=-measure.millimetres, numeric=numeric)
