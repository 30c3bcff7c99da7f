"""One press of the button, and all that is shown at it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from weigel_graphic.drawing.display import Item
from weigel_graphic.geometry.step import Step
from weigel_graphic.story.moves import Action

from . import tools
from .cards import Card
from .findings import MOST_FIGURES, Found
from .framing import Framing, framing_of
from .gestures import Gesture
from .phrase import Run
from .side_tables import SideTable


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
    """A gesture on a sheet, or a card."""

    chapter: str
    sentence: Sequence[Run]
    gesture: Gesture | None = None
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
        assert self.gesture
        return framing_of(self.gesture)

    @cached_property
    def tool(self) -> tools.Tool | None:
        return tools.tool_for(self.gesture, self.framing) if self.gesture else None

    @cached_property
    def uses(self) -> set[int]:
        """The earlier steps on the sheet that this slide works from."""
        assert self.gesture
        scene, steps = self.gesture.scene, self.gesture.steps
        used = {source for step in steps for source in step.inputs}
        used |= {move.by.id for move in self.gesture.moves if move.by}
        if self.gesture.doing(Action.DIVIDE, Action.ANSWER):
            used.add(scene.landmarks["pivot"].id)
        return (used & scene.by_id.keys()) - {step.id for step in steps}

    @property
    def underlay(self) -> dict[str, list[Item]]:
        assert self.gesture
        return {
            "triangles": tools.triangles(self.gesture),
            "glow": tools.glow(self.framing, self.gesture.steps),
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
