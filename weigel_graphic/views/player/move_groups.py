"""Moves in groups: what a teacher would show at one press of the button, in a teacher's order."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from weigel_graphic.geometry.step import Step, Task
from weigel_graphic.story.moves import Action, Move, rank
from weigel_graphic.story.scene import Scene

from .screen import Screen

_MOST_SINGLE_TERMS = 4
# Moves with the same turn form a group, and turns sort the groups of one chapter.
Turn = tuple[float, ...]


class Pace(Enum):
    # A group for each use of a tool.
    SLOW = auto()
    # A group for each length.
    STEADY = auto()
    # A group for each row of lengths.
    BRISK = auto()


@dataclass(eq=False)
class MoveGroup:
    screen: Screen
    turn: Turn
    moves: list[Move] = field(default_factory=list)

    @property
    def scene(self) -> Scene:
        return self.screen.scene

    @property
    def action(self) -> Action:
        return min(move.action for move in self.moves)

    @property
    def steps(self) -> list[Step]:
        return sorted((step for move in self.moves for step in move.steps), key=lambda step: step.id)

    @property
    def going_back(self) -> bool:
        return Action.START <= self.action <= Action.READ

    def doing(self, *actions: Action) -> list[Move]:
        return [move for move in self.moves if move.action in actions]


def groups_of(screen: Screen, pace: Pace, shown: Sequence[int]) -> list[MoveGroup]:
    """`shown` are the sheets that are played. What comes from a run of the others is taken in one group."""
    scene, sorter = screen.scene, _Sorter(screen.scene, pace, shown)
    groups: dict[Turn, MoveGroup] = {}
    turns: dict[Move, Turn] = {}
    for move in scene.moves:
        before = scene.move_to(move.start)
        # A point gets its name in the group that made it. So does the ray to a shortened mark.
        follows = {Action.SUM: (Action.ADD, Action.STEP_OFF), Action.RAY: (Action.SHORTEN,)}.get(move.action, ())
        joined = before and (move.action is Action.LETTER or before.action in follows)
        turn = turns[move] = turns[before] if before and joined else sorter.turn(move)
        groups.setdefault(turn, MoveGroup(screen, turn)).moves.append(move)
    return list(groups.values())


@dataclass(frozen=True)
class _Sorter:
    scene: Scene
    pace: Pace
    shown: Sequence[int]

    def turn(self, move: Move) -> Turn:
        stage, sheet, step = self.scene.stage, self.scene.sheet, move.result
        if stage.task is Task.SUMS:
            return math.inf, sheet, step.row, *self._on_a_line(move)
        # By the recurrence, the sides of a sheet are done together. Otherwise each is a pass of its own.
        side = 0 if stage.number == 1 and self.scene.symbols.symmetric else step.side
        if move.action < Action.START:
            return side, 0, sheet, *self._forwards(move)
        if stage.task is Task.CONTROL:
            return 0, 1, step.row, *self._each(step.column)
        return side, 1, -sheet, -step.side, *self._backwards(move)

    def _each(self, *indices: int) -> Turn:
        return () if self.pace is Pace.BRISK else tuple(map(rank, indices))

    def _forwards(self, move: Move) -> Turn:
        action, step = move.action, move.result
        if action is Action.LAY_OFF:
            return action, move.is_absolute
        if action is Action.REDUCE:
            among = bisect_left(self.shown, step.source)
            if step.source not in self.shown:
                return action, among, 0
            return action, among, 1, *self._each(step.row, step.column)
        if action is Action.DIVIDE:
            return action, *self._each(move.other_index)
        if action in (Action.MULTIPLY, Action.CHECK) and self.pace is Pace.BRISK:
            return Action.MULTIPLY, 0 if self.scene.older else rank(step.row)
        return (action, *self._each(step.row, step.column)) if action is Action.MULTIPLY else (action,)

    def _backwards(self, move: Move) -> Turn:
        action = move.action
        if action is Action.START:
            return (0,)
        if action in (Action.CARRY, Action.TERM, Action.ADD):
            parts = {Pace.SLOW: action, Pace.STEADY: min(action, Action.TERM), Pace.BRISK: 0}
            return 1, move.result.column, parts[self.pace]
        return 2, self.pace is Pace.SLOW and action in (Action.READ, Action.TAKE)

    def _on_a_line(self, move: Move) -> Turn:
        if move.action is not Action.STEP_OFF:
            return (Action.LINE if move.action is Action.LINE else Action.TOTAL,)
        terms = sum(each.result.row == move.result.row for each in self.scene.doing(Action.STEP_OFF))
        return move.action, *(self._each(move.result.id) if terms <= _MOST_SINGLE_TERMS else ())
