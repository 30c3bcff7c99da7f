"""What the live view is handed: a protocol for each size of problem, and the problems to start from."""

from __future__ import annotations

from functools import cache
from typing import Any

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.geometry.step import Operation, Step
from weigel_graphic.story.live_sheets import LiveSheets, live_length, live_lines, similar_corners
from weigel_graphic.story.moves import Action

from .live_starts import MOST_POINTS, Start, historical_starts
from .move_groups import MoveGroup, Pace, groups_of
from .phrase import runs
from .screen import Screen, screen_pen
from .sentences import Narrator

# So many unknowns can be typed. The problem that the page is made for may have more.
MOST_TYPED = 4


def live_record(start: Start, say: Words) -> dict[str, Any]:
    """`.ci/player.d.ts` has the types."""
    size = len(start["names"])
    sizes = sorted({*range(1, MOST_TYPED + 1), size})
    # Symmetric equations need the other kind of sheets where rows must be exchanged.
    kinds = [(each, symmetric) for each in sizes for symmetric in (True, False) if symmetric or each > 1]
    if size > MOST_TYPED and start["model"]:
        kinds.remove((size, False))
    return {
        "protocols": [_protocol_record(*kind, say) for kind in kinds],
        "pens": {name: screen_pen(pen) for name, pen in style.PENS.items()},
        "starts": [start, *historical_starts(say)],
        "mostPoints": MOST_POINTS,
    }


@cache
def _protocol_record(size: int, symmetric: bool, say: Words) -> dict[str, Any]:
    live = LiveSheets.model(size, symmetric)
    screens = [Screen(say("Sheet {sheet}", sheet=each.symbols.sheet(each.sheet)), "", each) for each in live.scenes]
    groups = [each for screen in screens for each in groups_of(screen, Pace.SLOW, range(size))]
    played = sorted((each for each in groups if each.action is not Action.CHECK), key=lambda each: each.turn)
    lengths = (live_length(scene, move) for scene in live.scenes for move in scene.moves)
    return {
        "symmetric": symmetric,
        "steps": [_step_record(step) for step in live.steps],
        "lengths": [length for length in lengths if length],
        "sheets": [_sheet_record(screen) for screen in screens],
        "moves": [_move_record(group, say) for group in played],
    }


def _step_record(step: Step) -> list[Any]:
    """Its operation, its inputs, and the numbers that these do not give."""
    if step.operation is Operation.GIVEN:
        return [step.operation, [], step.coordinates]
    if step.operation in (Operation.LAY_OFF, Operation.SET_OFF):
        return [step.operation, step.inputs, [step.value]]
    return [step.operation, step.inputs]


def _sheet_record(screen: Screen) -> dict[str, Any]:
    scene = screen.scene
    lines = live_lines(scene)
    on_lines = {point for line in lines for point in line.points}
    (reading,) = scene.doing(Action.READ)
    return {
        "title": screen.title,
        "letter": scene.symbols.sheet(scene.sheet),
        "axis": scene.letters["OA"],
        "unit": scene.landmarks["O"].id,
        "laid": [move.result.id for move in scene.doing(Action.LAY_OFF)],
        # The pivot comes first.
        "reduced": [move.result.id for move in scene.doing(Action.LETTER) if move.result.row == scene.sheet],
        "reading": reading.result.id,
        "answer": reading.result.inputs[1],
        "lines": lines,
        "dots": [[dot.step, dot.radius, dot.colour] for dot in screen.dots if dot.step in on_lines],
        "names": [
            [label.step, label.names[0], label.colour, label.rank, label.towards]
            for label in screen.labels
            if label.step in on_lines
        ],
    }


def _move_record(group: MoveGroup, say: Words) -> list[Any]:
    """In its sentence, bars part off the names, each of which begins with its colour."""
    sentence = "|".join((run.colour or "") + run.text for run in runs(Narrator(group, say).sentence()))
    used = {step.id for move in group.moves for step in (move.start, move.by) if step}
    steps, corners = (
        [step.id for step in group.steps],
        similar_corners(group.scene, group.doing(group.action)[0]),
    )
    return [group.scene.sheet, sentence, steps, sorted(used), corners]
