"""The workbench as the text of a web page."""

from __future__ import annotations

from weigel_graphic import examples
from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import Words
from weigel_graphic.story.live_sheets import LARGEST_LIVE
from weigel_graphic.views.player.html import workbench_html
from weigel_graphic.views.player.live_starts import MOST_POINTS, start_of

from .adjusting import adjust
from .sources import Source, load


def workbench_page(source: Source | None = None, lang: str = "en", method: str | None = None) -> str:
    """It opens on the given problem, or on the five points of the first lesson."""
    say, source = Words(lang), source or load("first-lesson")
    outcome = adjust(source.problem, source.settings, method)
    problem, size = outcome.graphical.problem, outcome.graphical.system.size
    if size > LARGEST_LIVE:
        raise InputError(f"these equations have {size} unknowns, and the workbench has room for {LARGEST_LIVE} sheets")
    if fit_of(problem) and len(problem.absolute) > MOST_POINTS:
        raise InputError(
            f"these are {len(problem.absolute)} points, and the workbench takes at most {MOST_POINTS};"
            " choose some with --lines, or use weigel fit"
        )
    title = examples.title_in(outcome.title, lang) or say("The problem")
    return workbench_html(start_of(problem, title, say, of_network=outcome.network is not None), say)
