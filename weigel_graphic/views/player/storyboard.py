"""The story of an adjustment: chapters of slides, each with its sheet, its sentence and its tool."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from weigel_graphic.base import progress
from weigel_graphic.base.words import abridged
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.story.scene import Scene
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.sheet_page import SheetPage

from . import cards, side_tables
from .cards import Card
from .findings import figures_of, found_in
from .framing import framing_of_spans
from .gestures import Gesture, Pace, gestures_of
from .lesson import lesson_cards
from .phrase import runs
from .screen import Screen
from .sentences import Narrator
from .side_tables import SideTable
from .slides import Slide, Transfer
from .sum_sentences import SumNarrator

# Up to this many unknowns, every length has a move of its own.
_LARGEST_LEISURELY = 4
# Past this many sheets only the first and last few are played, unless the user chose them.
_MOST_SHEETS, _FEW = 12, 3
# The story stops growing here, so that a browser can still open it.
MOST_STEPS = 20_000
_FORMING_SUMS = (SheetSet.OBSERVATIONS, SheetSet.LINES_FOR_SUMS)


class Storyboard:
    def __init__(self, document: Document) -> None:
        self.document, self.say, self.title = document, document.say, document.binding.title
        self.story, self.graphical = document.story, document.graphical
        # What the printed pages have and the story has not.
        self.abridged: list[str] = []
        chapters: dict[str, list[Screen]] = {}
        self.screens = list(self._screens())
        for screen in self.screens:
            chapters.setdefault(self._chapter(screen.scene.stage), []).append(screen)
        self._homes = {step.id: screen for screen in self.screens for step in screen.scene.steps}
        self.slides = [_shown(self.say("The problem"), cards.opening(document, self.abridged))]
        self.slides += [_shown(self.say("The lesson"), card) for card in lesson_cards(document)]
        # Where an expert begins.
        self.after_lesson = len(self.slides)
        for done, (name, screens) in enumerate(chapters.items()):
            progress.report("telling the story", done / len(chapters))
            self.slides += self._slides(name, screens)
        closing = cards.closing(document, [*self.abridged, *document.omissions])
        self.slides += [_shown(self.say("The result"), card) for card in closing]
        # The slide in which each step is made.
        self.when = {
            step.id: at for at, slide in enumerate(self.slides) if slide.gesture for step in slide.gesture.steps
        }

    def appearance(self, screen: Screen, step: int | None) -> int:
        """The slide in which a step appears on a screen. Older steps are there from the start, and have −1."""
        return self.when.get(step, -1) if step is not None and self._homes.get(step) is screen else -1

    def _screens(self) -> Iterator[Screen]:
        document, say = self.document, self.say
        pages = {
            (page.stage, page.sheet, tuple(page.sides or ())): page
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
        wanted = [page for page in pages.values() if page.stage.figure is not SheetSet.MAIN or page.sheet in sheets]
        room = MOST_STEPS
        for count, page in enumerate(wanted):
            screen = Screen.of(page)
            room -= len(screen.scene.by_id)
            if room < 0 and count:
                self.abridged.append(
                    say(
                        "To keep the file small, the last {count} drawings are not played; the PDF has them.",
                        count=len(wanted) - count,
                    )
                )
                return
            yield screen

    def _chapter(self, stage: Stage) -> str:
        say, construction = self.say, self.graphical.construction
        if stage.figure in _FORMING_SUMS:
            return say("Forming the sums")
        if stage.figure is SheetSet.APPROXIMATE:
            return say("Approximate values")
        if stage.task is Task.PASS:
            return say("Pass {number}", number=stage.number)
        if stage.task is Task.WEIGHTS:
            return say("Weights, pass {number}", number=stage.number) if stage.number > 1 else say("Weights")
        if stage.task is Task.FUNCTION:
            return say("Weight of {name}", name=list(construction.reduced_functions)[stage.number - 1])
        return say("Control and sums") if construction.control else say("Sums on a line")

    def _slides(self, chapter: str, screens: Sequence[Screen]) -> Iterator[Slide]:
        stage, shown = screens[0].scene.stage, sorted({screen.scene.sheet for screen in screens})
        gestures = [each for screen in screens for each in gestures_of(screen, self._pace(screen.scene), shown)]
        gestures.sort(key=lambda gesture: gesture.turn)
        if stage.task is Task.PASS and stage.number > 1:
            yield _shown(chapter, cards.misclosures(self.document, stage, self.story.elimination(stage).absolute))
        if stage == Stage(SheetSet.MAIN, Task.WEIGHTS) and screens[0].scene.symbols.symmetric:
            yield _shown(chapter, cards.weight_equations(self.document))
        table, construction = self._table(stage, gestures), self.graphical.construction
        for gesture in gestures:
            is_sum, found = gesture.scene.stage.task is Task.SUMS, found_in(gesture)
            narrator = SumNarrator(gesture, self.say, construction.pvv_pass) if is_sum else Narrator(gesture, self.say)
            figures = figures_of(found, construction.arrangement, self.say)
            yield Slide(
                chapter, runs(narrator.sentence()), gesture, None, found, figures, self._transfer(gesture), table
            )

    def _pace(self, scene: Scene) -> Pace:
        repeated = scene.stage.figure in _FORMING_SUMS and (scene.sheet or scene.stage.task is Task.SUMS)
        if self.graphical.system.size > _LARGEST_LEISURELY or repeated:
            return Pace.BRISK
        return Pace.SLOW if scene.stage == Stage(SheetSet.MAIN, Task.PASS) else Pace.STEADY

    def _transfer(self, gesture: Gesture) -> Transfer | None:
        carried = [move.by for move in gesture.moves if move.by and move.by.shape == "span"]
        homes = [self._homes.get(span.id, gesture.screen) for span in carried]
        home = next((home for home in homes if home is not gesture.screen), None)
        if home is None:
            return None
        spans = [span for span in carried if span.id in home.scene.by_id]
        return Transfer(framing_of_spans(home, spans), spans, f"{home.title}: {abridged(span.name for span in spans)}")

    def _table(self, stage: Stage, gestures: Sequence[Gesture]) -> SideTable | None:
        if stage.task is Task.PRODUCTS:
            return side_tables.sums_table(self.story, _MOST_SHEETS, self.say)
        if stage.task in (Task.WEIGHTS, Task.CONTROL):
            return side_tables.weights_table(self.story, gestures, self.say)
        if stage.task is Task.SUMS:
            return None
        return side_tables.gauss_table(self.story.elimination(stage), gestures, self.say)


def _shown(chapter: str, card: Card) -> Slide:
    return Slide(chapter, runs(card.sentence), card=card)
