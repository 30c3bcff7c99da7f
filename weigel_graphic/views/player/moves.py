"""Protocol steps gathered into the moves that a teacher would show, in a teacher's order."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto

from weigel_graphic.geometry.protocol import Step
from weigel_graphic.method.frame import ABSOLUTE, FRAME_ROLES

from .scene import Scene

_LAST = 10**9
_DIVIDING = ("perpendicular", "cut", "parallel", "foot")
_MOST_SINGLE_TERMS = 4


class MoveKind(IntEnum):
    """In the order in which they come on one sheet."""

    FRAME = auto()
    LAY = auto()
    REDUCE = auto()
    PIVOT = auto()
    SHORTEN = auto()
    DIVIDE = auto()
    RAYS = auto()
    MULTIPLY = auto()
    CHECK = auto()
    START = auto()
    CARRY = auto()
    TERM = auto()
    ADD = auto()
    ANSWER = auto()
    READ = auto()
    LINE = auto()
    STEP_OFF = auto()
    TOTAL = auto()


class Pace(Enum):
    # A move for each use of a tool.
    SLOW = auto()
    # A move for each length.
    STEADY = auto()
    # A move for each row of lengths.
    BRISK = auto()


Place = tuple[int, ...]


@dataclass(eq=False)
class Move:
    kind: MoveKind
    scene: Scene
    # Sorts the moves of one chapter.
    place: Place
    steps: list[Step] = field(default_factory=list)

    @property
    def going_back(self) -> bool:
        return MoveKind.START <= self.kind <= MoveKind.READ

    def having(self, *roles: str) -> list[Step]:
        return [step for step in self.steps if step.role in roles]


def other_index(step: Step) -> int:
    """Of a mark's two indices, the one that is not its sheet's."""
    return step.cell[-1] if step.cell[0] == step.sheet or step.cell[-1] == ABSOLUTE else step.cell[0]


def moves_of(scene: Scene, pace: Pace, symmetric: bool, shown: Sequence[int]) -> list[Move]:
    """`shown` are the sheets that have scenes. What comes from a run of the others is taken in one move."""
    sorter = _Sorter(scene, pace, symmetric, shown)
    moves: dict[Place, Move] = {}
    owners: dict[int, Move] = {}
    for step in scene.steps:
        if step.role == "compass":
            continue
        move = owners.get(step.inputs[0]) if step.operation == "letter" else None
        if move is None or (step.role == "sum" and scene.by_id[step.inputs[0]].role != "partial sum"):
            kind, place = sorter.sort(step)
            move = moves.setdefault(place, Move(kind, scene, place))
            move.kind = min(move.kind, kind)
        owners[step.id] = move
    # Compass arcs go with the line that they serve.
    for step in reversed(scene.steps):
        for source in step.inputs:
            if step.id in owners and source in scene.by_id and scene.by_id[source].role == "compass":
                owners[source] = owners[step.id]
    for step in scene.steps:
        if step.id in owners:
            owners[step.id].steps.append(step)
    return list(moves.values())


def _rank(index: int) -> int:
    return _LAST if index == ABSOLUTE else index


@dataclass(frozen=True)
class _Sorter:
    scene: Scene
    pace: Pace
    symmetric: bool
    shown: Sequence[int]

    def sort(self, step: Step) -> tuple[MoveKind, Place]:
        stage, sheet = self.scene.stage, self.scene.sheet
        if stage.task == "sums":
            kind, within = self._on_a_line(step)
            return kind, (_LAST, sheet, step.cell[0], kind, *within)
        # By the recurrence, the columns of a sheet are done together. Otherwise each is a pass of its own.
        column = 0 if stage.number == 1 and self.symmetric else step.column
        if found := self._forwards(step):
            return found[0], (column, 0, sheet, found[0], *found[1])
        kind, within = self._backwards(step)
        if stage.task == "control":
            return kind, (0, 1, step.cell[0], *self._each(step.cell[1]))
        return kind, (column, 1, -sheet, -step.column, *within)

    def _each(self, *indices: int) -> Place:
        return () if self.pace is Pace.BRISK else tuple(map(_rank, indices))

    def _forwards(self, step: Step) -> tuple[MoveKind, Place] | None:
        role = step.role
        if role in FRAME_ROLES:
            return MoveKind.FRAME, ()
        if role in ("laid", "pivot", "mark"):
            if step.operation == "letter":
                return MoveKind.PIVOT, ()
            return MoveKind.LAY, (step.cell[-1:] == (ABSOLUTE,),)
        if role == "reduced":
            source = step.cell[2]
            among = bisect_left(self.shown, source)
            return MoveKind.REDUCE, (among, 1, *self._each(*step.cell[:2])) if source in self.shown else (among, 0)
        if role == "pivot line":
            return MoveKind.PIVOT, ()
        if role in ("whole span", "tenth span", "tenth"):
            return MoveKind.SHORTEN, ()
        if role == "ray":
            return (MoveKind.SHORTEN if self.scene.by_id[step.inputs[1]].role == "tenth" else MoveKind.RAYS), ()
        if role in _DIVIDING and step.cell:
            return MoveKind.DIVIDE, self._each(other_index(step))
        if role in ("product", "product span"):
            across, towards = step.cell
            if self.pace is Pace.BRISK:
                return MoveKind.MULTIPLY, () if self.scene.older else (_rank(across),)
            if self.symmetric and _rank(across) > _rank(towards):
                return MoveKind.CHECK, ()
            return MoveKind.MULTIPLY, self._each(across, towards)
        return None

    def _backwards(self, step: Step) -> tuple[MoveKind, Place]:
        role, slow = step.role, self.pace is Pace.SLOW
        if role in ("one", "zero"):
            return MoveKind.START, (0,)
        if role in ("known", "known parallel", "term", "term span", "partial sum"):
            kind = MoveKind.CARRY if role == "known" else MoveKind.ADD if role == "partial sum" else MoveKind.TERM
            part = kind if slow else min(kind, MoveKind.TERM) if self.pace is Pace.STEADY else 0
            return kind, (1, step.cell[1], part)
        reads = role in ("reading", "answer span")
        return MoveKind.READ if reads else MoveKind.ANSWER, (2, reads and slow)

    def _on_a_line(self, step: Step) -> tuple[MoveKind, Place]:
        if step.role == "partial sum":
            terms = sum(each.role == step.role and each.cell == step.cell for each in self.scene.steps)
            return MoveKind.STEP_OFF, self._each(step.id) if terms <= _MOST_SINGLE_TERMS else ()
        return MoveKind.TOTAL if step.role in ("sum", "reading") else MoveKind.LINE, ()
