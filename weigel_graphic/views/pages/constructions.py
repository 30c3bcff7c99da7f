"""The pages that show constructions, and the paper that holds them at their true size."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.base.errors import InputError, NoSolutionError
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.paper import PAPERS, Paper
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.method.scales import COARSE
from weigel_graphic.method.settings import Settings
from weigel_graphic.story.selection import MOST_AUXILIARY_SHEETS
from weigel_graphic.story.telling import Story

from . import auxiliary
from .closing import LARGEST_TABULATED
from .elimination import EliminationPages
from .options import PageOptions
from .sheet_page import SheetPage

_MOST_FUNCTIONS = 2
_MOST_REDUCTIONS = 7


class Constructions:
    def __init__(self, solved: Graphical, settings: Settings, options: PageOptions) -> None:
        self.settings, self.options, self.say = settings, options, Words(options.lang)
        self.story = Story(solved, settings, options.selection(solved.system.size), self.say)
        self.graphical = self.story.graphical
        self.elimination = EliminationPages(self.story, self.story.selection.sheets, self.say)
        self.omissions: list[str] = []
        self._all = list(self._chapters())
        self._pages = [page for _, pages in self._all for page in pages]

    def paper(self) -> Paper:
        """Without given scales, the paper that they were chosen for. With them, the smallest that will do."""
        papers = self.settings.papers
        if not self.settings.scales:
            return papers[0]
        if fitting := next(filter(self._fits, papers), None):
            return fitting
        worst = min(self._pages, key=lambda page: page.reduction_for(papers[-1]))
        raise InputError(
            f"at the given scales, {worst.title[0].lower()}{worst.title[1:]} ({worst.subtitle})"
            f" is {worst.bounds.width:.0f} × {worst.bounds.height:.0f} mm and does not fit {papers[-1].name}."
            f" {self._advice(papers[-1], worst.reduction_for(papers[-1]))}"
        )

    def chapters_on(self, paper: Paper) -> list[tuple[str, list[SheetPage]]]:
        """Scales are chosen to fit, but very awkward equations have sheets that no scale can tame."""
        self.omissions += [
            self.say(
                "{title} ({subtitle}) is {width} × {height} mm and fits no page; its steps are in the"
                " output of --protocol.",
                title=page.title,
                subtitle=page.subtitle,
                width=self.say.number(page.bounds.width, 3),
                height=self.say.number(page.bounds.height, 3),
            )
            for page in self._pages
            if not page.layout_on(paper)
        ]
        return [(name, [page for page in pages if page.layout_on(paper)]) for name, pages in self._all]

    def _fits(self, paper: Paper) -> bool:
        return all(page.layout_on(paper) for page in self._pages)

    def _would_fit(self, settings: Settings) -> bool:
        """Only trying tells, because the scales that were not given change with those that were."""
        try:
            return Constructions(self.graphical, settings, self.options)._fits(settings.papers[0])
        except NoSolutionError:
            return False

    def _advice(self, paper: Paper, reduction: float) -> str:
        settings = replace(self.settings, paper=paper.name)
        larger = (each.name for each in PAPERS if each.width > paper.width and each.name.startswith("A"))
        fitting = next((name for name in larger if self._would_fit(replace(settings, paper=name))), None)
        advice = f"It fits --paper {fitting}." if fitting else "No paper up to A0 holds it."
        for steps in range(_MOST_REDUCTIONS):
            factor = COARSE.scale(int(COARSE.rank_below(reduction)) - steps)
            scales = {name: scale * factor for name, scale in settings.exact_scales.items()}
            if self._would_fit(replace(settings, scales=scales)):
                listed = " ".join(f"--scale {name}={float(scale):g}" for name, scale in scales.items())
                return f"{advice} On {paper.name}, use {listed}, or give no scale and let them be chosen"
        return f"{advice} On {paper.name}, give no scale and let them be chosen"

    def _chapters(self) -> Iterator[tuple[str, list[SheetPage]]]:
        say, elimination, construction = self.say, self.elimination, self.graphical.construction
        size, full = self.graphical.system.size, self.options.full
        if not self.options.brief:
            yield from self._preparations()
        if len(elimination.sheets) < size:
            self.omissions.append(
                say(
                    "{count} of the {size} sheets are drawn; choose others with --sheets 4-9, or --sheets all.",
                    count=len(elimination.sheets),
                    size=size,
                )
            )
        drawn = [
            number
            for number in range(1, len(construction.unknowns.passes) + 1)
            if self.story.selection.shows(Stage(SheetSet.MAIN, Task.PASS, number))
        ]
        yield say("The sheets, with the first pass"), list(elimination.pass_pages(1))
        if self.options.brief:
            self.omissions.append(
                say("Only the first pass is drawn. Without --brief, the other sheets and the tables follow.")
            )
            return
        yield (
            say("Corrections on the same sheets"),
            [page for number in drawn[1:] for page in elimination.pass_pages(number)],
        )
        if len(drawn) < (count := len(construction.unknowns.passes)):
            self.omissions.append(
                say(
                    "Passes after pass {last} are tabulated; --draw-passes {count} draws them.",
                    last=len(drawn),
                    count=count,
                )
            )
        if construction.weights:
            numbers = range(1, len(construction.weights.passes) + 1 if full else 2)
            yield say("Weight coefficients"), [page for number in numbers for page in elimination.weight_pages(number)]
        elif "kappa" in construction.scales:
            self.omissions.append(say("The weights of so many unknowns do not fit a sheet and are not drawn."))
        functions = list(enumerate(construction.reduced_functions, 1))
        shown = functions if full else functions[:_MOST_FUNCTIONS]
        yield (
            say("Weights of functions"),
            [page for function in shown for page in elimination.function_pages(*function)],
        )
        if len(shown) < len(functions):
            self.omissions.append(
                say("The sheets of {count} more functions are drawn with --full.", count=len(functions) - len(shown))
            )
        sums = auxiliary.control_pages(self.story, say)
        if construction.line_sums.lines:
            most = self._most(construction.line_sums.sheet_count, 3)
            sums += auxiliary.line_pages(self.story, SheetSet.LINES, most, say)
        name = say("The control and [pδδ]") if construction.pvv_pass else say("The control")
        yield name if construction.control else say("Sums on a line"), sums
        if size > LARGEST_TABULATED:
            self.omissions.append(
                say(
                    "Gauss's table and the table of weights are printed for up to {count} unknowns.",
                    count=LARGEST_TABULATED,
                )
            )

    def _preparations(self) -> Iterator[tuple[str, list[SheetPage]]]:
        say, graphical = self.say, self.graphical
        if sums := graphical.sums:
            pages = list(auxiliary.observation_pages(self.story, self._most(sums.table.shape[0]), say))
            most = self._most(sums.line_sums.sheet_count)
            yield (
                say("Forming the sums"),
                [*pages, *auxiliary.line_pages(self.story, SheetSet.LINES_FOR_SUMS, most, say)],
            )
        if start := graphical.approximation:
            sheets = range(self._most(start.system.size))
            rows = EliminationPages(self.story, sheets, say, SheetSet.APPROXIMATE)
            yield say("Approximate values"), list(rows.pass_pages(1))

    def _most(self, count: int, limit: int = MOST_AUXILIARY_SHEETS) -> int:
        if count <= limit or self.options.full:
            return count
        self.omissions.append(self.say("{count} more auxiliary sheets are drawn with --full.", count=count - limit))
        return limit
