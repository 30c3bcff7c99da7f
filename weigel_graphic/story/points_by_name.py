"""The measure that belongs to the name which a point bears on the sheet."""

from __future__ import annotations

from .moves import Move
from .scene import Measure, Scene


def measure_as_lettered(scene: Scene, move: Move) -> Measure:
    return scene.measure_as_lettered(move)
