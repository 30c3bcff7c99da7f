"""The story of an adjustment: chapters of beats, each with its sheet, its sentence and its tool."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from weigel_graphic.adjustment.gauss import GaussTable
from weigel_graphic.base import progress
from weigel_graphic.base.arrays import Floats
from weigel_graphic.drawing.display import Dot, Item, Point
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.protocol import Stage, Step
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.options import MAIN
from weigel_graphic.views.pages.sheet_page import SheetPage

from . import cards, tools, twins
from .cards import Card
from .findings import figures_of
from .measures import Gauge, Measure, construction_of
from .moves import Move, Pace, moves_of
from .phrase import Run, listed, runs
from .scene import Scene
from .sentences import Narrator
from .twins import Twin

# Up to this many unknowns, every length has a move of its own.
_LARGEST_LEISURELY = 4
# Past this many sheets only the first and last few are played, unless the user chose them.
_MOST_SHEETS, _FEW = 12, 3
# The story stops growing here, so that a browser can still open it.
MOST_STEPS = 20_000


class Transfer(NamedTuple):
    """Where the dividers were opened."""

    scene: Scene
    spans: Sequence[Step]
    caption: str

    @property
    def view(self) -> Box:
        """The spans and the dividers on them, with enough of the sheet to know it by."""
        landmark = self.scene.landmarks.get("unit", self.spans[0])
        points = [landmark.coordinates[:2], *(span.coordinates[at : at + 2] for span in self.spans for at in (0, 2))]
        points += [(item.x, item.y) for item in self.overlay if isinstance(item, Dot)]
        xs, ys = zip(*points, strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys)).grown(16 * self.scene.unit)

    @property
    def overlay(self) -> list[Item]:
        first = self.spans[0]
        opened = tools.dividers(self.scene, (first.coordinates[0], first.coordinates[1]), tools.point_of(first))
        return [*tools.glow(self.scene, self.spans), *opened.items]


@dataclass(frozen=True, eq=False)
class Beat:
    """One press of the button: a move on a sheet, or a card."""

    chapter: str
    sentence: Sequence[Run]
    move: Move | None = None
    card: Card | None = None
    figures: Sequence[Run] = ()
    tool: tools.Tool | None = None
    transfer: Transfer | None = None
    twin: Twin | None = None
    cells: Sequence[str] = ()

    @property
    def seconds(self) -> float:
        """Time enough to read it."""
        return round(1.5 + sum(len(run.text) for run in self.sentence) / 30 + 3 * bool(self.card), 1)

    @cached_property
    def highlights(self) -> list[Item]:
        return [*tools.triangles(self.move), *tools.glow(self.move.scene, self.move.steps)] if self.move else []

    @cached_property
    def uses(self) -> set[int]:
        """The earlier steps on the sheet that this beat works from."""
        if self.move is None:
            return set()
        own = {step.id for step in self.move.steps}
        used = {source for step in self.move.steps for source in step.inputs if source in self.move.scene.by_id}
        used |= {self.move.scene.factor(span).id for span in self.move.having("product span", "term span")}
        if self.move.having("foot", "answer"):
            used.add(self.move.scene.landmarks["pivot"].id)
        return used - own


class Storyboard:
    def __init__(self, document: Document) -> None:
        self.document, self.say, self.title = document, document.say, document.binding.title
        self.graphical = document.graphical
        # What the printed pages have and the story has not.
        self.abridged: list[str] = []
        chapters: dict[str, list[Scene]] = {}
        self.scenes = list(self._scenes())
        for scene in self.scenes:
            chapters.setdefault(self._chapter(scene.stage), []).append(scene)
        self._homes = {step.id: scene for scene in self.scenes for step in scene.steps}
        self.beats = [_shown(self.say("The problem"), cards.opening(document, self.abridged))]
        for done, (name, scenes) in enumerate(chapters.items()):
            progress.report("telling the story", done / len(chapters))
            self.beats += self._beats(name, scenes)
        self.beats.append(
            _shown(self.say("The result"), cards.closing(document, [*self.abridged, *document.omissions]))
        )
        # The beat in which each step is made.
        self.when = {step.id: at for at, beat in enumerate(self.beats) if beat.move for step in beat.move.steps}

    def appearances(self, scene: Scene) -> dict[int, int]:
        """For the steps of one scene. Its older steps are there from the start."""
        return {step.id: self.when[step.id] for step in scene.steps if step.id in self.when}

    def marks(self, scene: Scene) -> Iterator[tuple[Step, Point, Measure]]:
        """Everything on a sheet that has a length and a value, and where to point at it."""
        gauge = Gauge(self.graphical, scene)
        for step in scene.by_id.values():
            if measure := gauge.measure(step):
                yield step, tools.point_of(step), measure

    def _scenes(self) -> Iterator[Scene]:
        document, say = self.document, self.say
        pages = {
            (tuple(page.stages), page.sheet, tuple(page.columns or ())): page
            for _, planned in document.chapters
            for page in planned
            if isinstance(page, SheetPage)
        }
        sheets = list(document.elimination.sheets)
        if len(sheets) > _MOST_SHEETS and not (document.options.sheets or document.options.full):
            self.abridged.append(
                say(
                    "The first {count} and the last {count} of the {size} sheets are played; --sheets chooses others.",
                    count=_FEW,
                    size=len(sheets),
                )
            )
            sheets = sheets[:_FEW] + sheets[-_FEW:]
        wanted = [page for page in pages.values() if page.stages[-1].figure != MAIN or page.sheet in sheets]
        room = MOST_STEPS
        for count, page in enumerate(wanted):
            scene = Scene.of(page)
            if (room := room - len(scene.by_id)) < 0 and count:
                self.abridged.append(
                    say(
                        "To keep the file small, the last {count} drawings are not played; the PDF has them.",
                        count=len(wanted) - count,
                    )
                )
                return
            yield scene

    def _chapter(self, stage: Stage) -> str:
        say, construction, sums = self.say, self.graphical.construction, self.graphical.sums
        if stage.task == "products" or (sums and stage.figure == sums.tally.figure):
            return say("Forming the sums")
        if stage.task == "pass":
            return say("Pass {number}", number=stage.number) if stage.figure == MAIN else say("Approximate values")
        if stage.task == "weights":
            return say("Weights, pass {number}", number=stage.number) if stage.number > 1 else say("Weights")
        if stage.task == "function":
            return say("Weight of {name}", name=list(construction.reduced_functions)[stage.number - 1])
        return say("Control and sums") if construction.control else say("Sums on a line")

    def _beats(self, chapter: str, scenes: Sequence[Scene]) -> Iterator[Beat]:
        stage = scenes[0].stage
        construction = construction_of(self.graphical, stage)
        shown = sorted({scene.sheet for scene in scenes})
        moves = [
            move
            for scene in scenes
            for move in moves_of(scene, self._pace(scene), construction.arrangement.symmetric, shown)
        ]
        moves.sort(key=lambda move: move.place)
        if stage.task == "pass" and stage.number > 1:
            yield _shown(chapter, cards.misclosures(self.document, stage.number, self._absolute(stage)))
        if stage == Stage(MAIN, "weights") and construction.arrangement.symmetric:
            yield _shown(chapter, cards.weight_equations(self.document))
        twin = self._twin(stage, moves)
        for move in moves:
            gauge, transfer = Gauge(self.graphical, move.scene), self._transfer(move)
            yield Beat(
                chapter,
                runs(Narrator(move, gauge, self._homes, self.say).sentence()),
                move,
                figures=figures_of(move, gauge, self.say),
                tool=tools.tool_for(move, transfer.spans if transfer else ()),
                transfer=transfer,
                twin=twin,
                cells=twin.lit_by(move) if twin else (),
            )

    def _pace(self, scene: Scene) -> Pace:
        stage = scene.stage
        formed = stage.task in ("products", "sums") and self._chapter(stage) == self.say("Forming the sums")
        if self.graphical.system.size > _LARGEST_LEISURELY or (formed and (scene.sheet or stage.task == "sums")):
            return Pace.BRISK
        return Pace.SLOW if stage == Stage(MAIN, "pass") else Pace.STEADY

    def _transfer(self, move: Move) -> Transfer | None:
        carried = [step.inputs[2] for step in move.steps if step.operation == "set off"]
        homes = [self._homes[span] for span in carried if self._homes.get(span, move.scene) is not move.scene]
        if not homes:
            return None
        spans = [homes[0].by_id[span] for span in carried if span in homes[0].by_id]
        names = "".join(run.text for run in runs(listed(spans)))
        return Transfer(homes[0], spans, f"{homes[0].title}: {names}")

    def _absolute(self, stage: Stage) -> Floats:
        """The absolute column of a stage, by arithmetic."""
        graphical, construction = self.graphical, construction_of(self.graphical, stage)
        if stage.task == "function":
            column = list(graphical.system.functions.values())[stage.number - 1]
        elif stage.number > 1:
            column = graphical.history[stage.number - 2][2]
        else:
            return construction.absolute.floats()
        return (construction.arrangement.left @ column).floats()

    def _twin(self, stage: Stage, moves: Sequence[Move]) -> Twin | None:
        say, graphical, construction = self.say, self.graphical, construction_of(self.graphical, stage)
        symbols, matrix = construction.symbols, construction.arrangement.matrix
        if stage.task == "products" and graphical.sums:
            return twins.sums_twin(graphical.sums, _MOST_SHEETS, say)
        if stage.task == "sums":
            return None
        table = self.document.elimination.twin if construction is graphical.construction else GaussTable(matrix)
        with np.errstate(all="ignore"):
            if stage.task in ("weights", "control"):
                return twins.weights_twin(table, symbols, moves, say)
            later = stage.task == "pass" and stage.number > 1
            column = "f" if stage.task == "function" else "ω" if later else "l"
            names = [column, *("δ" * later + name for name in symbols.unknowns)]
            return twins.gauss_twin(matrix.floats(), table, self._absolute(stage), symbols, names, moves, say)


def _shown(chapter: str, card: Card) -> Beat:
    return Beat(chapter, runs(card.sentence), card=card)
