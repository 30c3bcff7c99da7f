"""One press of the button, and all that is shown at it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from weigel_graphic.base.words import Words
from weigel_graphic.drawing.display import Item, Point
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.step import Step
from weigel_graphic.story.moves import Action, Move
from weigel_graphic.story.scene import Measure, Scene
from weigel_graphic.story.tracing import colour_of, short_name

from . import tools
from .cards import Card
from .framing import Framing, centre_of, framing_of
from .move_groups import MoveGroup
from .phrase import Run
from .side_tables import SideTable

MOST_FIGURES = 3
# The first of these that a group of moves has is its result.
_RESULTS = (
    (Action.READ, Action.TOTAL),
    (Action.ANSWER,),
    (Action.DIVIDE,),
    (Action.MULTIPLY, Action.CHECK),
    (Action.SHORTEN,),
    (Action.CARRY, Action.TERM, Action.ADD, Action.STEP_OFF, Action.SUM),
    (Action.LAY_OFF, Action.REDUCE, Action.LETTER, Action.START, Action.LINE, Action.FRAME),
)


@dataclass(frozen=True)
class Found:
    """The result of one move. The figures in the caption and on the sheet, and the lit cell, all come from it."""

    scene: Scene
    move: Move

    @cached_property
    def measure(self) -> Measure:
        return self.scene.measure_as_lettered(self.move)

    @property
    def symbol(self) -> str:
        return self.measure.symbol or "S"

    @property
    def colour(self) -> str:
        return colour_of(self.move.result)

    @property
    def place(self) -> Point:
        """Where its figure is written: at a mark or a reading, or halfway along a length between two points."""
        step, action = self.move.result, self.move.action
        other = step.point if action is Action.READ else step.start
        if action in (Action.DIVIDE, Action.FRAME):
            other = self.scene.landmarks["O" if action is Action.DIVIDE else "A"].point
        return centre_of(Box(*step.point, *other))

    @property
    def renames(self) -> int:
        """The step whose label gives way to the figure, or −1."""
        step = self.move.result
        if self.move.action in (Action.READ, Action.TOTAL):
            return step.inputs[1]
        return -1 if self.move.action in (Action.DIVIDE, Action.FRAME) else step.id

    def short(self, say: Words) -> str:
        return f"{short_name(self.symbol)} = {self._number(self.measure.value, say)}"

    def spelled(self, say: Words, with_formula: bool = False) -> str:
        parts = self.symbol, self._formula(say) if with_formula else "", self._number(self.measure.value, say)
        return f"{' = '.join(dict.fromkeys(filter(None, parts)))} ({say.fixed(self.measure.millimetres, 1)}\u00a0mm)"

    def computed(self, say: Words) -> str:
        """What arithmetic gives, if that is known."""
        return "" if (numeric := self.measure.numeric) is None else self._number(numeric, say)

    def _number(self, value: float, say: Words) -> str:
        # A length that no pencil could show is the rounding of floating point.
        return self.measure.spell(value if abs(value * self.measure.unit) > 1e-9 else 0.0, say, 4)

    def _formula(self, say: Words) -> str:
        scene, move = self.scene, self.move
        if move.action is Action.READ:
            move = scene.move_to(scene.by_id[move.result.inputs[1]]) or move
        if move.action is Action.ANSWER and move.start:
            dividend = (f"{say.number(self.measure.zero, 15)} − " if self.measure.zero else "−") + move.start.name
        else:
            dividend = "·".join(mark.name for mark in scene.operands(move))
        if not dividend:
            return ""
        pivot = scene.letters["pivot"]
        return dividend + (f" / ({pivot})" if "/" in pivot else f" / {pivot}")


def found_in(group: MoveGroup) -> list[Found]:
    moves = next(filter(None, (group.doing(*actions) for actions in _RESULTS)), [])
    if group.action in (Action.REDUCE, Action.STEP_OFF):
        # Only where each mark ends up.
        moves = list({(move.result.row, move.result.column): move for move in moves}.values())
    return [Found(group.scene, move) for move in moves if move.result.id in group.screen.measured]


class Transfer(NamedTuple):
    """Where the dividers were opened."""

    framing: Framing
    spans: Sequence[Step]
    caption: str

    @property
    def tool(self) -> tools.Tool:
        return tools.dividers(self.framing, self.spans[0].start, self.spans[0].point)

    @property
    def uses(self) -> set[int]:
        return {number for span in self.spans for number in (span.id, *span.inputs[:2])}


@dataclass(frozen=True, eq=False)
class Slide:
    """A group of moves on a sheet, or a card."""

    chapter: str
    sentence: Sequence[Run]
    group: MoveGroup | None = None
    card: Card | None = None
    found: Sequence[Found] = ()
    figures: Sequence[Run] = ()
    transfer: Transfer | None = None
    table: SideTable | None = None

    @property
    def seconds(self) -> float:
        """Time enough to read it."""
        texts, pause = [run.text for run in self.sentence], 2
        if self.card:
            texts += self.card.paragraphs
            pause += 3
        return round(pause + sum(map(len, texts)) / 25, 1)

    @cached_property
    def framing(self) -> Framing:
        assert self.group
        return framing_of(self.group)

    @cached_property
    def tool(self) -> tools.Tool | None:
        return tools.tool_for(self.group, self.framing) if self.group else None

    @cached_property
    def uses(self) -> set[int]:
        """The earlier steps on the sheet that this slide works from."""
        assert self.group
        scene, steps = self.group.scene, self.group.steps
        used = {source for step in steps for source in step.inputs}
        used |= {move.by.id for move in self.group.moves if move.by}
        if self.group.doing(Action.DIVIDE, Action.ANSWER):
            used.add(scene.landmarks["pivot"].id)
        return (used & scene.by_id.keys()) - {step.id for step in steps}

    @property
    def underlay(self) -> dict[str, list[Item]]:
        assert self.group
        return {
            "triangles": tools.triangles(self.group),
            "glow": tools.glow(self.framing, self.group.steps),
            "tool": self.tool.items if self.tool else [],
        }

    def cell_of(self, found: Found) -> str:
        return self.table.cell_of(found.move, found.scene) if self.table else ""

    @property
    def lit_cells(self) -> list[str]:
        return list(filter(None, map(self.cell_of, self.found)))

    @property
    def working(self) -> list[Found]:
        """What has no cell in the table, such as a ratio, and gets one below it."""
        shown = self.found[:MOST_FIGURES]
        return [found for found in shown if not self.cell_of(found) and found.measure.numeric is not None]
