"""The pages of an accuracy study."""

from __future__ import annotations

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Page
from weigel_graphic.geometry.paper import paper_named
from weigel_graphic.study.comparison import Study
from weigel_graphic.study.sweeps import Sweeps
from weigel_graphic.views.report import study_text as report
from weigel_graphic.views.report.remarks import instrument_of, kind_of

from . import study_plots as plots
from .furniture import Binding
from .study_map import map_plot
from .text import TextColumns, TextPage

_MOST_WARNINGS = 8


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
        parts = [report.map_note(study, study.map, say), say("The dot is this problem, or the edge nearest to it.")]
        left = [
            map_plot(study, study.map, halves, 0.8 * halves.height),
            *blocks.gap(3),
            *halves.rows([" ".join(parts)]),
        ]
        table = report.sweeps_table(study.sweeps, say) if study.sweeps else None
        right = blocks.table(table, halves.font.times(0.9), halves.room, stretch=True) if table else []
        planned += halves.pages(say("The map of convergence"), say("by Weigel's rules alone"), left, right)
    return [page.build(binding, number, len(planned)) for number, page in enumerate(planned, 1)]


def _summary(study: Study, measure: TextColumns) -> list[TextPage]:
    say = measure.binding.say
    text = measure.heading(say("What was studied")) + measure.rows(report.opening(study, say))
    text += measure.rows(report.warnings(study, say)[-_MOST_WARNINGS:], style.RED)
    text += measure.heading(say("What was found"))
    text += measure.rows([*report.findings(study, say), *report.advice(study, say), report.work_table(study, say)])
    table = measure.rows([report.passes_table(study, say)])
    plot = plots.pass_plot(study, measure, _height_above(table, measure))
    return measure.pages(measure.binding.title, say("accuracy study"), text, plot + table)


def _rivals_and_gain(study: Study, measure: TextColumns) -> list[TextPage]:
    say = measure.binding.say
    table = measure.rows([report.rivals_table(study, say)])
    height = _height_above(table, measure)
    explanation = say(
        "The prediction draws nothing. It lets four slips on each sheet act through the inverse of the equations,"
        " at the scales that the pass used. It holds only for passes that gain."
    )
    gain = plots.gain_plot(study, measure, height) + blocks.gap(measure.font.size) + measure.rows([explanation])
    return measure.pages(
        say("The rivals, and the gain of a pass"), "", plots.rival_plot(study, measure, height) + table, gain
    )


def _sweeps(study: Study, sweeps: Sweeps, binding: Binding) -> list[TextPage]:
    say, measure = binding.say, TextColumns(binding, 3)
    rows = [plots.sweep_plot(sweeps, name, measure, 0.33 * measure.height) for name in sweeps.points]
    key = measure.heading(say("How to read these")) + plots.legend(
        plots.sweep_curves(sweeps, "tools", measure), measure
    )
    key += measure.rows(
        [
            say("Each point is the median of {count} draughtsmen.", count=sweeps.trials),
            say("Where it is hollow, more than 5% of them leave the paper or do not converge."),
            say(
                "The scales are swept in the order k, o, l, ω. The best of each is shaded and kept for the next;"
                " those not yet swept are automatic, as they are for every paper."
            ),
        ]
    )
    return measure.pages(say("Sweeps"), "", [*rows, *key, *measure.rows(report.advice(study, say), style.RED)])


def _height_above(table: list[Strip], measure: TextColumns) -> float:
    """A long table goes on in the next column rather than squeeze its plot."""
    return max(0.39 * measure.height, min(0.93 * measure.height - blocks.height_of(table), 0.65 * measure.height))
