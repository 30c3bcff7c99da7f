"""The first page, and the tables and plots that close the document."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.text_table import Table
from weigel_graphic.drawing import style
from weigel_graphic.drawing.blocks import Strip, height_of
from weigel_graphic.drawing.typeset import has_glyph
from weigel_graphic.views.report import contents as summary
from weigel_graphic.views.report import problem_tables as equations
from weigel_graphic.views.report import remarks as sentences
from weigel_graphic.views.report import results

from .checks import double_check_rows
from .elimination import EliminationPages
from .furniture import Binding
from .key import method_key
from .plots import error_plot, residual_plot
from .text import TextColumns, TextPage

_MOST_ROWS = 400
# Gauss's table shows each reduction up to the first size, and the reduced equations up to the second.
_LARGEST_WORKED = 9
LARGEST_TABULATED = 30


def first_pages(
    outcome: Outcome, binding: Binding, contents: Sequence[tuple[str, str]], omissions: Sequence[str]
) -> list[TextPage]:
    say, measure, graphical = binding.say, TextColumns(binding, 2), outcome.graphical
    problem, size = graphical.problem, graphical.system.size
    given = measure.heading(say("The problem")) + measure.rows([sentences.headline(outcome, say) + "."])
    if outcome.network is None:
        given += measure.rows(equations.equation_lines(problem, say, 9 if size <= 6 else 4), style.BLUE)
    given += measure.rows([equations.scales_table(graphical.construction, say)])
    given += measure.heading(say("How it was drawn"))
    how = say("Drawn with {instrument}.", instrument=binding.instrument)
    given += measure.rows([f"{how} {sentences.ending(outcome, say)}", *sentences.remarks(outcome, say)])
    warnings = sentences.warnings(outcome, say)
    names = [binding.title, *graphical.system.names, *(outcome.network.points if outcome.network else ())]
    if not all(map(has_glyph, set("".join(names)))):
        warnings.append(say("The font lacks some characters of the names; they are shown as �."))
    given += measure.rows([*warnings[:8], results.left_out(len(warnings), 8, say)], style.RED)
    if omissions:
        given += measure.heading(say("Left out")) + measure.rows(omissions)

    found = _first_results(outcome, measure)[0]
    # The contents and the key to the method go wherever there is room for them.
    listed = measure.rows([Table(say("Contents"), ["", say("page")], contents)])
    next((column for column in (found, given) if height_of(column + listed) <= measure.height), found).extend(listed)
    key = method_key(measure)
    next((column for column in (given, found) if height_of(column + key) <= measure.height), []).extend(key)
    return measure.pages(binding.title, "", given, found)


def _first_results(outcome: Outcome, measure: TextColumns) -> tuple[list[Strip], bool]:
    """As many rows as the column holds, and whether that is all of them."""
    say = measure.binding.say
    for most in (_MOST_ROWS, 24, 16, 12, 8, 5):
        parts = summary.main_results(outcome, say, most)
        if outcome.graphical.system.of_conditions and not outcome.network:
            parts = [*filter(None, [summary.residuals(outcome, say, min(most, 12))]), *parts]
        rows = measure.heading(say("The results")) * bool(outcome.network) + measure.rows(parts)
        if height_of(rows) <= measure.height:
            break
    return rows, most == _MOST_ROWS


def _residual_plot(outcome: Outcome, caption: str, measure: TextColumns) -> Strip:
    say, network, values = measure.binding.say, outcome.network, outcome.graphical.estimate.residuals
    if network is None:
        assert values is not None
        return residual_plot(values, results.residual_names(outcome), caption, measure, measure.height)
    names = [str(number + 1) for number in range(len(network.observations))]
    if any(each.standardised for each in network.observations):
        values = np.array([each.standardised or 0.0 for each in network.observations])
        caption = say("Standardised residuals, in the order of the table")
    else:
        values = np.array([each.residual for each in network.observations])
        caption = say("Residuals, in the order and the units of the table")
    return residual_plot(values, names, caption, measure, measure.height)


def closing_pages(
    outcome: Outcome, elimination: EliminationPages, binding: Binding
) -> list[tuple[str, list[TextPage]]]:
    say, wide, narrow = binding.say, TextColumns(binding, 1), TextColumns(binding, 2)
    graphical, size = outcome.graphical, outcome.graphical.system.size
    most = 10**6 if elimination.story.selection.full else _MOST_ROWS
    plot = error_plot(results.pass_errors(outcome), wide, 0.55 * wide.height)
    parts = [(say("Error against pass"), [plot, *wide.rows([results.passes_table(outcome, say, 4)])], wide)]

    if table := summary.residuals(outcome, say, most):
        parts.append((say("Residuals"), [_residual_plot(outcome, table.title, narrow), *narrow.rows([table])], narrow))
    if not _first_results(outcome, narrow)[1]:
        parts.append((say("All results"), narrow.rows(summary.main_results(outcome, say, max(most, 2000))), narrow))

    tables: list[Table | None] = []
    if size <= LARGEST_TABULATED or (elimination.story.selection.full and size <= 5 * LARGEST_TABULATED):
        tables.append(
            equations.gauss_table(graphical.construction, elimination.story.gauss_table(), say, size <= _LARGEST_WORKED)
        )
    if graphical.construction.arrangement.changes:
        tables.append(equations.change_table(graphical, say))
    tables += [results.weights_table(outcome, say, LARGEST_TABULATED), results.control_table(outcome, say)]
    parts.append((say("Tables"), wide.rows(tables), wide))
    if graphical.instrument.error and graphical.construction.arrangement.symmetric:
        parts.append(
            (
                say("Double checks"),
                TextColumns(binding, 4).rows(_double_check_tables(elimination)),
                TextColumns(binding, 4),
            )
        )
    return [(title, measure.pages(title, "", rows)) for title, rows, measure in parts if rows]


def _double_check_tables(elimination: EliminationPages) -> list[Table]:
    """Only needed where a sheet has too many to list them itself."""
    if elimination.story.graphical.system.size <= 4:
        return []
    checks = [(page.title, double_check_rows(page.scene(), elimination.say)) for page in elimination.pass_pages(1)]
    return [Table(title, ["", "mm"], rows) for title, rows in checks if rows]
