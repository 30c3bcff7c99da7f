"""An accuracy study in sentences and tables, for the terminal and the pages alike."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import zip_longest

from weigel_graphic.adjustment.problems import Problem, fit_of
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import NOTHING, Words, superscript
from weigel_graphic.study.comparison import Study
from weigel_graphic.study.convergence_map import CONDITIONS, ConvergenceMap
from weigel_graphic.study.crowd import NEARLY_ALL
from weigel_graphic.study.sweeps import PENCIL_ERRORS, RANKING_PASS, Sweeps

from .pencil_remarks import extensions_in_a_study
from .remarks import instrument_of, kind_of, scale_list

# The share of the draughtsmen that counts as most of them.
MOST = 0.5


def error_text(error: float, say: Words) -> str:
    """Always with a power of ten, so that a column of errors can be compared at a glance."""
    if math.isinf(error):
        return say("failed")
    if not error:
        return "0"
    mantissa, exponent = f"{error:.1e}".split("e")
    if say.plain:
        return f"{mantissa}e{int(exponent)}"
    return f"{say.fixed(float(mantissa), 1)}·10{superscript(int(exponent))}"


def percent(share: float, say: Words) -> str:
    """Neither a single failure nor a single success is rounded away."""
    decimals = next((places for places in range(5) if 0 < round(100 * share, places) < 100), 0)
    return say("{share}%", share=say.fixed(100 * share, decimals))


def linearisation(problem: Problem, say: Words) -> str:
    """Empty unless it is a curve's."""
    fit = fit_of(problem)
    if not (fit and fit.curve):
        return ""
    about = "; ".join(f"{name} = {say.number(value, 20)}" for name, value in fit.curve.about.items())
    return say("The values are judged against the model as it is linearised about {values}.", values=about)


def opening(study: Study, say: Words) -> list[str]:
    master, settings = study.master, study.master.settings
    sheets, found = master.draft.sheets, [f"{kind_of(study.problem, say)}. {linearisation(study.problem, say)}".strip()]
    if study.of_network:
        found.append(say("This is the network's last linearisation. Errors are in the units of its unknowns."))
    if master.subject.system.of_conditions:
        found.append(say("The sheets give correlates, so errors are those of the correlates."))
    found += [
        say(
            "Simulated draughtsmen: {count}, with {instrument}.",
            count=study.crowd.trials,
            instrument=instrument_of(settings, say),
        ),
        say(
            "On {paper}, in cm per unit: {scales}. Each chooses the other scales for himself.",
            paper=master.paper.name,
            scales=scale_list(master.scales, say),
        ),
        say(
            "The condition number as drawn is {condition}. The larger it is, the more a slip is magnified.",
            condition=say.number(study.condition, 2),
        ),
    ]
    if not sheets.instrument.error:
        found.append(say("Without a pencil that errs, all of them draw alike."))
    if MOST <= study.crowd.fitting_share < NEARLY_ALL:
        found.append(_overshooting(study, say))
    return found


def warnings(study: Study, say: Words) -> list[str]:
    master, crowd, found = study.master, study.crowd, [say.again(each) for each in study.problem.warnings]
    regime = master.draft.sheets.plan.regime
    if study.plain_crowd:
        found.append(
            say(
                "The draughtsmen all drew the same changed unknowns (rounds: {count}). This is our extension, not part"
                " of Weigel's paper. By his rules alone the condition number is {condition}, and {share} of {trials}"
                " converge; --plain studies that.",
                count=master.changes,
                condition=say.number(study.plain_condition, 2),
                share=percent(study.plain_crowd.converged_share, say),
                trials=study.plain_crowd.trials,
            )
        )
    elif crowd.converged_share < NEARLY_ALL and not (master.settings.plain or regime.combines) and regime.extra_sheets:
        found.append(say("The unknowns were not changed: these are the passes by Weigel's rules alone."))
    found += extensions_in_a_study(regime, say)
    if crowd.fitting_share < MOST:
        found.append(_overshooting(study, say))
    if study.reduced:
        found.append(
            say("The problem is large, so only {count} were simulated; --trials sets more.", count=crowd.trials)
        )
    if not master.subject.largest:
        found.append(say("Every unknown is 0, so there is little to get wrong and no scale to advise."))
    return found


def _overshooting(study: Study, say: Words) -> str:
    return say(
        "At these scales {share} of the drawings stay on {paper}; the others count as if the paper had no edge.",
        share=percent(study.crowd.fitting_share, say),
        paper=study.master.paper.name,
    )


def passes_table(study: Study, say: Words) -> Table:
    rows = [
        [str(number), *(error_text(error, say) for error in spread), *(say.fixed(digits, 1) for digits in gain)]
        for number, (spread, gain) in enumerate(zip(study.crowd.spreads, study.gains, strict=True), 1)
    ]
    header = [
        say("pass"),
        percent(0.05, say),
        say("median"),
        percent(0.95, say),
        say("digits gained"),
        say("predicted"),
    ]
    note = say("The error of the worst unknown. Those who fail are counted too.")
    return Table(say("Error against pass"), header, rows, note)


def contenders(study: Study, say: Words) -> dict[str, list[float]]:
    """The errors after each pass, of the median drawing and then of its rivals."""
    medians = study.crowd.medians
    drawings = {say("median drawing"): medians}
    if study.plain_crowd:
        unchanged = study.plain_crowd.medians[: len(medians)]
        drawings = {say("drawing, changed"): medians, say("drawing, unchanged"): unchanged}
    names = {"slide_rule": say("slide rule"), "float32": "float32", "float64": "float64"}
    return drawings | {name: study.rivals[key] for key, name in names.items()}


def rivals_caution(study: Study, say: Words) -> str | None:
    if not study.plain_crowd:
        return None
    return say(
        "Only the drawing had its unknowns changed, which makes its equations easier. The rivals solved the unchanged"
        " ones, so compare them with “drawing, unchanged”."
    )


def rivals_table(study: Study, say: Words) -> Table:
    columns = contenders(study, say)
    cells = zip_longest(*([error_text(each, say) for each in errors] for errors in columns.values()), fillvalue=NOTHING)
    rows = [[str(number), *row] for number, row in enumerate(cells, 1)]
    note = say(
        "The rivals calculate by Gauss's elimination, with 3, 7 and 16 digits. Pass 1 has no corrections; the later"
        " ones use exact misclosures. 0 means right to 32 digits."
    )
    return Table(say("The rivals"), [say("pass"), *columns], rows, note)


def work_table(study: Study, say: Words) -> Table:
    work = study.work
    stages = [(say("changes of unknowns"), work.changes)] if study.master.changes else []
    stages += [
        (say("coefficients"), work.coefficients),
        (say("first pass"), work.first_pass),
        (say("each later pass"), work.correction_pass),
    ]
    if needed := study.passes_needed:
        stages.append((say("all, to {digits} digits", digits=study.master.settings.digits), work.total(needed)))
    header = ["", say("drawing operations"), say("multiplications"), say("Gauss's scheme")]
    note = say("The drawing still needs its multiplications. Gauss's scheme needs only its own, with enough figures.")
    rows = [[name, *map(str, effort)] for name, effort in stages]
    return Table(say("The work for the unknowns"), header, rows, note, stressed=[len(rows) - 1] if needed else [])


def sweep_names(say: Words) -> dict[str, str]:
    return {
        "k": say("k, cm per unit"),
        "o": say("o, cm per unit"),
        "l": say("l, cm per unit"),
        "omega": say("ω, cm per unit"),
        "paper": say("paper"),
        "error": say("pencil error, mm"),
        "tools": say("tools"),
    }


def value_text(value: Fraction | float | str, say: Words) -> str:
    if isinstance(value, str):
        return {"drafting": say("set square"), "euclid": say("compass")}.get(value, value)
    return say.number(value)


def sweeps_table(sweeps: Sweeps, say: Words) -> Table:
    rows: list[list[str]] = []
    stressed = []
    for name, points in sweeps.points.items():
        for place, (value, crowd) in enumerate(points):
            label = value_text(value, say)
            if value == sweeps.best.get(name):
                stressed.append(len(rows))
                label = "* " + label
            errors = [error_text(crowd.medians[at], say) for at in (0, RANKING_PASS - 1)]
            shares = [percent(share, say) for share in (crowd.converged_share, crowd.fitting_share)]
            rows.append(["" if place else sweep_names(say)[name], label, *errors, *shares])
    passes = [say("pass {number}", number=number) for number in (1, RANKING_PASS)]
    note = say(
        "Median errors of {count} draughtsmen. * is the best that fits, kept for the next scales.", count=sweeps.trials
    )
    return Table(say("Sweeps"), ["", "", *passes, say("converge"), say("fit")], rows, note, stressed=stressed)


def left_out(study: Study, say: Words) -> str | None:
    return None if study.map else say("The sweeps and the map were left out; --sweeps adds them.")


def map_note(study: Study, chart: ConvergenceMap, say: Words) -> str:
    return say(
        "Made-up equations with {size} unknowns on {paper}, {count} draughtsmen a cell."
        " This problem has the condition number {condition}.",
        size=chart.size,
        paper=study.master.paper.name,
        count=chart.trials,
        condition=say.number(study.plain_condition, 2),
    )


def map_table(study: Study, chart: ConvergenceMap, say: Words) -> Table:
    rows = [
        [say("{error} mm", error=say.number(error)), *(say.fixed(100 * share, 0) for share in shares)]
        for error, shares in zip(PENCIL_ERRORS, chart.shares, strict=True)
    ]
    title = say("Per cent who converge by Weigel's rules, by condition number")
    return Table(title, [say("pencil"), *map(str, CONDITIONS)], rows, map_note(study, chart, say))


def details(study: Study, say: Words) -> list[Table | str | None]:
    """All that the terminal shows between the verdict and the advice."""
    return [
        *opening(study, say),
        passes_table(study, say),
        rivals_table(study, say),
        rivals_caution(study, say),
        work_table(study, say),
        map_table(study, study.map, say) if study.map else None,
        sweeps_table(study.sweeps, say) if study.sweeps else None,
        left_out(study, say),
    ]
