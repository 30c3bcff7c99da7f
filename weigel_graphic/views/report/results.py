"""The results, graphical beside numeric."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np

from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.adjustment.problems import ConditionEquations, ObservationEquations, fit_of
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.method.lettering import subscript
from weigel_graphic.method.procedure import Construction
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.story.own_terms import OwnTerms

from .problem_tables import shown_names

Value = float | Fraction | None


def left_out(total: int, most: int, say: Words, note: str = "") -> str:
    """The note under a table that shows at most so many rows."""
    if total <= most:
        return note
    more = say("{count} more are in the output of --json.", count=total - most)
    return f"{note} {more}".strip()


def _beside(graphical: Value, numeric: Value, digits: int, say: Words) -> list[str]:
    difference = None if graphical is None or numeric is None else graphical - numeric
    return [say.number(graphical, digits), say.number(numeric, digits), say.number(difference, 2)]


def _beside_header(say: Words) -> list[str]:
    return ["", say("graphical"), say("numeric"), say("difference")]


def unknowns_tables(outcome: Outcome, say: Words, most: int) -> list[Table]:
    """The unknowns and the correlates, whichever there are."""
    graphical, problem = outcome.graphical, outcome.graphical.problem
    system, stdev, count = graphical.system, outcome.estimate.stdev, len(outcome.unknowns)
    places = np.roll(np.arange(system.size), count if isinstance(problem, ConditionEquations) else 0)
    names = dict(enumerate(system.names)) | dict(zip(places, shown_names(outcome.unknowns, problem, say), strict=False))
    ours, theirs = outcome.values.fractions(), outcome.numeric_values.fractions()
    digits = max(outcome.settings.digits, 6)
    tables: list[Table] = []
    for title, group in ((say("Unknowns"), places[:count]), (say("Correlates"), places[count:])):
        header = _beside_header(say)
        rows = [[names[at], *_beside(ours[at], theirs[at], digits, say)] for at in group[:most]]
        if stdev is not None and not tables and len(group) == count:
            header.append(say("st. dev."))
            rows = [[*row, say.number(value, 4)] for row, value in zip(rows, stdev, strict=False)]
        if _has_errors(outcome) and (roots := outcome.estimate.stdev_apriori) is not None:
            header.append(say("a priori"))
            rows = [[*row, say.number(value, 4)] for row, value in zip(rows, roots, strict=False)]
        if rows:
            tables.append(Table(title, header, rows, left_out(len(group), most, say)))
    return tables


def _has_errors(outcome: Outcome) -> bool:
    """The points of a fit came with their standard deviations."""
    return (fit := fit_of(outcome.graphical.problem)) is not None and fit.stdev is not None


def statistics_table(outcome: Outcome, say: Words) -> Table | None:
    ours, theirs, construction = outcome.estimate, outcome.numeric, outcome.graphical.construction
    if ours.pvv is None:
        return None
    source = say("[pvv] by substitution") if ours.residuals is None else say("[pvv] from the residuals")
    rows = [[source, *_beside(ours.pvv, theirs.pvv, 8, say)]]
    notes = []
    # The sheets of a curve have the [pvv] of one linearisation only.
    on_sheets = None if outcome.curve else construction.pvv
    if on_sheets is not None and construction.pvv_pass is not None:
        notes = _square_sum_notes(construction, ours.pvv, say)
        source = say("[pvv] drawn + computed") if construction.pvv_computed else say("[pvv] from the sheets")
        rows.insert(0, [source, *_beside(float(on_sheets), theirs.pvv, 6, say)])
    elif on_sheets is not None:
        notes = [say("The readings leave no misclosures, so no part of [pvv] was drawn.")]
    if ours.dof is None:
        notes.append(say("The degrees of freedom are not given, so there is no m₀."))
    else:
        rows.append([say("degrees of freedom"), str(ours.dof), str(theirs.dof), ""])
        undefined = [say("undefined"), say("undefined"), ""]
        rows.append(["m₀", *(undefined if ours.m0 is None else _beside(ours.m0, theirs.m0, 6, say))])
    if fit := fit_of(outcome.graphical.problem):
        from .fit_report import chi_squared_note, r_squared_definition

        if _has_errors(outcome):
            rows.append(["χ²", *_beside(ours.pvv, theirs.pvv, 6, say)])
            notes.append(chi_squared_note(say))
        rows.append(["R²", *_beside(fit.r_squared(ours.pvv), fit.r_squared(theirs.pvv), 8, say)])
        notes.append(r_squared_definition(fit, say))
    return Table(say("Statistics"), _beside_header(say), rows, " ".join(notes))


def square_sum_parts(construction: Construction, name: str, say: Words) -> str:
    """Such as [pvv] = 1 drawn + 83.34 computed = 84.34."""
    drawn, computed, whole = construction.pvv_drawn, construction.pvv_computed, say.number(construction.pvv)
    if not computed:
        return say("{name} = {whole}, all of it drawn.", name=name, whole=whole)
    rest = f"{'+' if computed > 0 else say.spelled('-')} {say.number(abs(computed))}"
    return say(
        "{name} = {drawn} drawn {rest} computed = {whole}.", name=name, drawn=say.number(drawn), rest=rest, whole=whole
    )


def _square_sum_notes(construction: Construction, pvv: float, say: Words) -> list[str]:
    notes = [square_sum_parts(construction, "[pvv]", say)] if construction.pvv_computed else []
    if (number := construction.pvv_pass or 1) > 1:
        notes.append(
            say(
                "On the sheets, [pvv] is read in pass {number}, where the residuals of pass {before} stand for l.",
                number=number,
                before=number - 1,
            )
        )
    step = (construction.sheets.instrument.reading or 0) / (construction.line_sums.lines[0].scale * MM_PER_CM)
    if step > abs(pvv) / 20:
        notes.append(say("On the sheets, one reading step of [pvv] is {step}.", step=say.number(step, 2)))
    return notes


def functions_table(outcome: Outcome, say: Words, most: int) -> Table | None:
    estimate, reduced = outcome.graphical.estimate, outcome.graphical.functions_by_reduction
    if not estimate.functions:
        return None
    rows = []
    for name, function in list(estimate.functions.items())[:most]:
        stdev = None
        if estimate.m0 is not None and function.cofactor is not None:
            stdev = estimate.m0 * math.sqrt(max(function.cofactor, 0.0))
        cofactors = (reduced[name], function.cofactor, outcome.numeric.functions[name].cofactor)
        rows.append(
            [name, say.number(function.value, 8), say.number(stdev, 4), *(say.number(each) for each in cofactors)]
        )
    header = ["", say("value"), say("st. dev."), say("1/P, reduced"), say("1/P, weights"), say("1/P, numeric")]
    note = say("1/P is found by reducing f on the sheets, and from the weight coefficients.")
    return Table(say("Functions"), header, rows, left_out(len(estimate.functions), most, say, note))


def residual_names(outcome: Outcome) -> Sequence[str]:
    problem = outcome.graphical.problem
    if isinstance(problem, ConditionEquations):
        return problem.corrections
    given = problem.names if isinstance(problem, ObservationEquations) else None
    return given or _numbered(len(problem.absolute))


@lru_cache(maxsize=1)
def _numbered(count: int) -> tuple[str, ...]:
    return tuple(map(str, range(1, count + 1)))


def residuals_table(outcome: Outcome, say: Words, most: int) -> Table | None:
    ours, theirs = outcome.estimate.residuals, outcome.numeric.residuals
    if ours is None or theirs is None:
        return None
    rows = [[name, *_beside(ours[at], theirs[at], 7, say)] for at, name in enumerate(residual_names(outcome)[:most])]
    title = say("Corrections") if isinstance(outcome.graphical.problem, ConditionEquations) else say("Residuals")
    if fit_of(outcome.graphical.problem):
        title = say("Residuals v = fitted − observed")
    return Table(title, _beside_header(say), rows, left_out(len(ours), most, say))


def pass_errors(outcome: Outcome) -> list[float]:
    """The error of the worst unknown after each pass."""
    return [
        float(np.abs((total - outcome.solution_of_drawn).floats()).max()) for _, total, _ in outcome.graphical.history
    ]


def passes_table(outcome: Outcome, say: Words, widest: int) -> Table:
    """With up to `widest` unknowns each sheet's reading and misclosure has a column; with more, the largest has."""
    graphical, construction = outcome.graphical, outcome.graphical.construction
    size, terms = graphical.system.size, OwnTerms.of(construction.arrangement)
    has_each = size <= widest and not construction.arrangement.changes
    header = [say("largest reading"), say("largest misclosure")]
    if has_each:
        meanings = construction.arrangement.symbols(graphical.system.names, say).meanings
        header = [*meanings, *("ω" + subscript(row + 1) for row in range(size))]
    rows = []
    passes = zip(construction.unknowns.passes, graphical.history, pass_errors(outcome), strict=True)
    for number, (done, (reading, _, misclosures), error) in enumerate(passes, 1):
        if has_each:
            cells = [
                say.number(value, 8 if number == 1 and construction.symbols.origins else 5)
                for value in sheet_readings(construction, number)
            ]
            cells += [say.number(value, 3) for value in sheet_misclosures(graphical, number)]
        else:
            cells = [
                say.number(np.abs(part.floats()).max(), digits) for part, digits in ((reading, 5), (misclosures, 3))
            ]
        scale = say.number(done.scale.first) + (f" ÷ {10 ** int(done.scale.tenths[0])}" if done.scale.tenths[0] else "")
        rows.append([str(number), *([scale] if terms.are_as_drawn else []), *cells, say.number(error, 2)])
    note = say("Each pass: what was read, and the misclosures and the error that remain.")
    if terms.are_as_drawn:
        header.insert(0, say("scale"))
        note += " " + say("The scale is l or ω, in cm per unit.")
    return Table(say("Passes"), [say("pass"), *header, say("error")], rows, note)


def sheet_readings(construction: Construction, number: int) -> list[Fraction]:
    """What each sheet's graduation showed in a pass."""
    read = OwnTerms.of(construction.arrangement).unknowns(construction.unknowns.passes[number - 1].reading[:, 0, 0])
    origins = construction.symbols.origins
    return (read + Exact.of(origins) if number == 1 and origins else read).fractions()


def sheet_misclosures(graphical: Graphical, number: int) -> list[Fraction]:
    """By how much each sheet's equation misses after a pass."""
    arrangement = graphical.construction.arrangement
    return OwnTerms.of(arrangement).absolute(arrangement.left @ graphical.history[number - 1][2]).fractions()


def weights_table(outcome: Outcome, say: Words, most: int) -> Table | None:
    ours, theirs, names = (
        outcome.estimate.cofactors,
        outcome.numeric.cofactors,
        shown_names(outcome.unknowns, outcome.graphical.problem, say),
    )
    if ours is None or theirs is None or len(names) > most:
        return None
    rows, columns = np.indices((len(names), len(names)))
    table, checked = ours(rows, columns), theirs(rows, columns)
    cells = [
        [name, *("" if column < row else say.number(value) for column, value in enumerate(table[row]))]
        for row, name in enumerate(names)
    ]
    note = say(
        "Largest difference from the numeric check: {difference}",
        difference=say.number(np.abs(table - checked).max(), 2),
    )
    if (fit := fit_of(outcome.graphical.problem)) and fit.reduction and any(fit.reduction.centres.values()):
        note += ". " + say("These belong to the model's unknowns, and the sheets' to the reduced ones.")
    return Table(say("Weight coefficients"), ["", *names], cells, note)


def controls(outcome: Outcome) -> list[tuple[str, Fraction, Fraction]]:
    """For each sheet: its unknown, the first reading, and [al][αα] + [bl][αβ] + … from the control's sheet."""
    construction = outcome.graphical.construction
    if construction.control is None:
        return []
    first = construction.unknowns.passes[0].total.fractions()
    return list(zip(construction.symbols.unknowns, first, construction.control.sums, strict=True))


def control_table(outcome: Outcome, say: Words) -> Table | None:
    factors = OwnTerms.of(outcome.graphical.construction.arrangement).columns
    rows = [
        [name, *(say.number(value * factor, 5) for value in (read, total, read + total))]
        for (name, read, total), factor in zip(controls(outcome), factors, strict=False)
    ]
    header = ["", say("first pass"), "[al][αα] + [bl][αβ] + …", say("sum")]
    return Table(say("Control"), header, rows) if rows else None
