"""The story of an adjustment: chapters of slides, each with its sheet, its sentence and its tool."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base import progress
from weigel_graphic.base.words import abridged
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.story.moves import Action
from weigel_graphic.story.scene import Measure, Scene
from weigel_graphic.views.pages.auxiliary import square_sum_steps
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.sheet_page import SheetPage
from weigel_graphic.views.pages.signs_and_scales import unit_lengths
from weigel_graphic.views.report.remarks import warnings

from . import cards, side_tables
from .cards import Card, ProblemCards
from .fit_cards import CurveCards, FitCards
from .framing import framing_of_spans
from .lesson import lesson_cards
from .move_groups import MoveGroup, Pace, groups_of
from .network_cards import NetworkCards
from .phrase import Run, runs
from .screen import Screen
from .sentences import Narrator
from .side_tables import SideTable
from .slides import MOST_FIGURES, Slide, Transfer, found_in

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
        self._cards = _cards_for(document)
        opening = self._cards.opening([*warnings(document.outcome, self.say), *self.abridged])
        self.slides = [_shown(self.say("The problem"), opening)]
        self.slides += [_shown(self.say("The lesson"), card) for card in lesson_cards(document, self._cards)]
        # Where an expert begins.
        self.after_lesson = len(self.slides)
        for done, (name, screens) in enumerate(chapters.items()):
            progress.report("telling the story", done / len(chapters))
            self.slides += self._slides(name, screens)
        closing = self._cards.closing([*self.abridged, *document.omissions])
        self.slides += [_shown(self.say("The result"), card) for card in closing]
        # The slide in which each step is made.
        self.when = {step.id: at for at, slide in enumerate(self.slides) if slide.group for step in slide.group.steps}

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
        groups = [each for screen in screens for each in groups_of(screen, self._pace(screen.scene), shown)]
        groups.sort(key=lambda group: group.turn)
        if stage.task is Task.PASS and stage.number > 1:
            yield _shown(chapter, cards.misclosures(self.document, screens[0].scene))
        if stage == Stage(SheetSet.MAIN, Task.WEIGHTS) and screens[0].scene.symbols.symmetric:
            yield _shown(chapter, cards.weight_equations(self.document))
        table = self._table(stage, groups)
        yield from (self._slide(chapter, group, table) for group in groups)
        if stage == Stage(SheetSet.MAIN, Task.PASS):
            yield from (_shown(chapter, card) for card in self._cards.after_first_pass())

    def _slide(self, chapter: str, group: MoveGroup, table: SideTable | None) -> Slide:
        say, found = self.say, found_in(group)
        steps = square_sum_steps(self.graphical.construction, say) if group.scene.stage.task is Task.SUMS else ()
        sentence, shown = Narrator(group, say, steps).sentence(), found[:MOST_FIGURES]
        if group.action is Action.LAY_OFF or group.doing(Action.READ):
            one_of_each: dict[Fraction, Measure] = {}
            for each in shown:
                one_of_each.setdefault(each.measure.scale, each.measure)
            sentence += " " + unit_lengths(list(one_of_each.values()), say)
        figures = [Run(each.spelled(say, len(found) == 1), each.colour) for each in shown]
        if len(found) > len(shown):
            figures.append(Run("…"))
        return Slide(chapter, runs(sentence), group, None, found, figures, self._transfer(group), table)

    def _pace(self, scene: Scene) -> Pace:
        repeated = scene.stage.figure in _FORMING_SUMS and (scene.sheet or scene.stage.task is Task.SUMS)
        if self.graphical.system.size > _LARGEST_LEISURELY or repeated:
            return Pace.BRISK
        return Pace.SLOW if scene.stage == Stage(SheetSet.MAIN, Task.PASS) else Pace.STEADY

    def _transfer(self, group: MoveGroup) -> Transfer | None:
        carried = [move.by for move in group.moves if move.by and move.by.shape == "span"]
        homes = [self._homes.get(span.id, group.screen) for span in carried]
        home = next((home for home in homes if home is not group.screen), None)
        if home is None:
            return None
        spans = [span for span in carried if span.id in home.scene.by_id]
        return Transfer(framing_of_spans(home, spans), spans, f"{home.title}: {abridged(span.name for span in spans)}")

    def _table(self, stage: Stage, groups: Sequence[MoveGroup]) -> SideTable | None:
        if stage.task is Task.PRODUCTS:
            return side_tables.sums_table(self.story, _MOST_SHEETS, self.say)
        if stage.task in (Task.WEIGHTS, Task.CONTROL):
            return side_tables.weights_table(self.story, groups, self.say)
        if stage.task is Task.SUMS:
            return None
        return side_tables.gauss_table(self.story.elimination(stage), groups, self.say)


def _cards_for(document: Document) -> ProblemCards:
    if document.outcome.network:
        return NetworkCards(document, document.outcome.network)
    if fit := fit_of(document.graphical.problem):
        return CurveCards(document, fit) if fit.curve else FitCards(document, fit)
    return ProblemCards(document)


def _shown(chapter: str, card: Card) -> Slide:
    return Slide(chapter, runs(card.sentence), card=card)
