"""The pages of an accuracy study."""

from __future__ import annotations

from functools import partial

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Page
from weigel_graphic.drawing.plotting import plot_strip
from weigel_graphic.geometry.paper import paper_named
from weigel_graphic.study.comparison import Study
from weigel_graphic.study.sweeps import Sweeps
from weigel_graphic.views.report import study_text as report
from weigel_graphic.views.report.remarks import instrument_of, kind_of
from weigel_graphic.views.report.study_verdict import advice, verdict

from .furniture import Binding
from .study_plots import PLOTS
from .text import TextColumns, TextPage

_MOST_WARNINGS = 8
_VERDICT_TYPE = 1.2


def study_pages(study: Study, say: Words) -> list[Page]:
    """Nothing here is true to scale, so office paper will do."""
    paper = paper_named("A4" if study.master.paper.name.startswith("A") else "letter")
    title = study.title or kind_of(study.problem, say)
    binding = Binding(paper, say, title, instrument_of(study.master.settings, say))
    halves = TextColumns(binding, 2)
    planned = [*_summary(study, halves), *_rivals_and_gain(study, halves)]
    if study.sweeps:
        planned += _sweeps(study, study.sweeps, binding)
    if study.map:
        left = _plot("map", study, halves, 0.8 * halves.height) + halves.rows([report.map_note(study, study.map, say)])
        table = report.sweeps_table(study.sweeps, say) if study.sweeps else None
        right = blocks.table(table, halves.font.times(0.9), halves.room, stretch=True) if table else []
        planned += halves.pages(say("The map of convergence"), say("by Weigel's rules alone"), left, right)
    return [page.build(binding, number, len(planned)) for number, page in enumerate(planned, 1)]


def _summary(study: Study, measure: TextColumns) -> list[TextPage]:
    say, large = measure.binding.say, measure.font.times(_VERDICT_TYPE)
    text = blocks.heading(say("The verdict"), large, measure.room)
    for line in [*verdict(study, say), *advice(study, say)[:1]]:
        text += blocks.paragraph(line, large, measure.room)
    text += measure.heading(say("What was studied"))
    text += measure.rows([*report.opening(study, say), report.left_out(study, say)])
    text += measure.rows(report.warnings(study, say)[-_MOST_WARNINGS:], style.RED)
    text += measure.rows([report.work_table(study, say)])
    table = measure.rows([report.passes_table(study, say)])
    plot = _plot("passes", study, measure, _height_beside(table, measure))
    return measure.pages(measure.binding.title, say("accuracy study"), text, plot + table)


def _rivals_and_gain(study: Study, measure: TextColumns) -> list[TextPage]:
    say = measure.binding.say
    caution = measure.rows([report.rivals_caution(study, say)], style.RED)
    rivals = _plot("rivals", study, measure, 0.8 * measure.height) + caution
    table = measure.rows([report.rivals_table(study, say)]) + blocks.gap(measure.font.size)
    explanation = say(
        "The prediction draws nothing. It lets four slips on each sheet act through the inverse of the equations,"
        " at the scales that the pass used. It holds only for passes that gain."
    )
    note = measure.rows([explanation])
    gain = _plot("gain", study, measure, _height_beside(table + note, measure)) + note
    return measure.pages(say("The rivals, and the gain of a pass"), "", rivals, table + gain)


def _sweeps(study: Study, sweeps: Sweeps, binding: Binding) -> list[TextPage]:
    say, measure = binding.say, TextColumns(binding, 1)
    explanation = [
        say("Each point is the median of {count} draughtsmen.", count=sweeps.trials),
        say(
            "The scales are swept in the order k, o, l, ω. The best of each is shaded and kept for the next;"
            " those not yet swept are automatic, as they are for every paper."
        ),
    ]
    text = measure.rows([" ".join(explanation)]) + measure.rows(advice(study, say), style.RED)
    plot = _plot("sweeps", study, measure, 0.97 * measure.height - blocks.height_of(text))
    return measure.pages(say("Sweeps"), say("one setting varied at a time"), plot + text)


def _plot(name: str, study: Study, measure: TextColumns, height: float) -> list[Strip]:
    plot = partial(PLOTS[name], study, measure.binding.say)
    return [plot_strip(plot, measure.font, measure.room, height), *blocks.gap(0.5 * measure.font.size)]


def _height_beside(table: list[Strip], measure: TextColumns) -> float:
    """A long table goes on in the next column rather than squeeze its plot."""
    return max(0.33 * measure.height, min(0.93 * measure.height - blocks.height_of(table), 0.65 * measure.height))
