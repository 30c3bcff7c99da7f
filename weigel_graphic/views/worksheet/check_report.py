"""What `weigel check` prints: tables for a person, or one record for a program."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from weigel_graphic.adjustment.fit_names import way_back
from weigel_graphic.adjustment.problems import fit_of
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.story.moves import Action
from weigel_graphic.views.report.remarks import scale_list
from weigel_graphic.views.report.results import left_out
from weigel_graphic.views.report.study_text import linearisation

from .command_line import check_command, in_full
from .diagnosis import Suspect
from .exercise import Exercise
from .review import Review

_MOST_SUSPECTS = 8


def record(review: Review, say: Words) -> dict[str, Any]:
    drawn, following, verdicts = review.drawn, review.following, review.verdicts
    omega = float(following.scale) if following else None
    return {
        "pass": drawn.number,
        "passed": review.passed,
        "readings": {each.name: float(each.value) for each in verdicts},
        "misclosures": [float(each) for each in review.misclosures],
        "closed": following is None,
        "errors": {each.name: float(each.error) for each in verdicts},
        "errors_mm": {each.name: each.millimetres for each in verdicts},
        "allowances_mm": {each.name: each.allowance for each in verdicts},
        "hints": {each.name: say.again(each.hint) for each in verdicts if each.hint and not review.passed},
        "mistakes": [each._replace(what=say.again(each.what))._asdict() for each in review.suspects or ()],
        "corrections": drawn.corrections(review.totals) or None,
        "omega": omega,
        "scales": {**{name: float(scale) for name, scale in drawn.layout.scales.items()}, "omega": omega},
        "paper": drawn.layout.paper.name,
        "warnings": [say.again(each) for each in drawn.problem.warnings],
    }


def report(review: Review, source: Sequence[str], say: Words) -> list[Table | str | None]:
    drawn, following = review.drawn, review.following
    rows = [[str(number), _exactly(value, say)] for number, value in enumerate(review.misclosures, 1)]
    parts: list[Table | str | None] = [
        say(
            "Pass {number} on {paper}, at {scales} cm per unit.",
            number=drawn.number,
            paper=drawn.layout.paper.name,
            scales=scale_list(drawn.scales, say),
        ),
        linearisation(drawn.problem, say),
        Table(say("Misclosures"), [say("equation"), say("misclosure")], rows),
    ]
    if corrections := drawn.corrections(review.totals):
        rows = [[name, say.number(value)] for name, value in corrections.items()]
        parts.append(Table(say("Corrections that follow from your correlates"), ["", say("value")], rows))
    if following is None:
        return [*parts, say("Your values close the equations exactly. No further pass is needed.")]
    return [*parts, _errors(review, say), *_advice(review, say), *_next_pass(following, source, say)]


def _exactly(value: Fraction, say: Words) -> str:
    """Coefficients that were computed, not typed, have more digits than anyone wants."""
    text = in_full(value)
    return say.number(value, 14 if len(text) <= 14 and "/" not in text else 10)


def _errors(review: Review, say: Words) -> Table:
    rows = [
        [
            each.name,
            each.sheet,
            say.number(each.value, 16),
            say.number(each.error, 2),
            say.fixed(each.millimetres, 1, signed=True) if abs(each.millimetres) < 1e6 else f"{each.millimetres:+.1e}",
            "±" + say.number(each.allowance),
        ]
        for each in review.verdicts
    ]
    header = ["", say("sheet"), say("yours"), say("error"), say("in mm"), say("tolerance")]
    drawn, note = review.drawn, say("Your value less the numeric one, and that as a length on the sheet.")
    for at in drawn.mixed:
        read = say.number(drawn.as_read(review.totals).fractions()[at], 12)
        words = {"sheet": review.verdicts[at].sheet, "name": drawn.names_read[at], "value": read}
        note += " " + say("Sheet {sheet} gives {name}, which is {value} by your values.", **words)
    return Table(say("Errors"), header, rows, note, (0, 1))


def _advice(review: Review, say: Words) -> list[str]:
    astray, suspects = review.first_astray, review.suspects
    if review.passed:
        if review.drawn.tolerance.admits(review.errors):
            return [say("Passed: the readings are as good as a careful drawing gives.")]
        return [say("Passed: the readings are as good as a careful drawing gives, if their rounding is allowed for.")]
    advice = [say("Not passed: the readings are outside the tolerance.")]
    if astray is None:
        advice = [say("Not passed: each reading could pass alone, but together they are outside the tolerance.")]
    if review.is_too_rounded:
        advice.append(say("These values have too few digits. Give more, or give the readings in mm."))
    elif suspects is None:
        advice.append(say("They miss by too little to tell a mistake from a blunt pencil."))
    elif not suspects and astray is None:
        advice.append(say("No single mistake explains them. Compare the sheets with the solution."))
    elif not suspects and astray:
        advice += [f"{each.name} {say.again(each.hint)}." for each in review.verdicts if each.hint]
        advice.append(
            say(
                "No single mistake explains these readings: there may be several, or the drawing may be rough."
                " {name} is the first reading that is further out than a pencil explains. Compare sheet"
                " {sheet}, and the lengths taken to it, with the solution.",
                name=astray.name,
                sheet=astray.sheet,
            )
        )
    else:
        advice += [
            say("One mistake would explain your readings:")
            if len(suspects) == 1
            else say("These mistakes fit your readings, the likeliest first:"),
            *(f"  {accusation(each, say)}" for each in suspects[:_MOST_SUSPECTS]),
        ]
        if more := left_out(len(suspects), _MOST_SUSPECTS, say):
            advice.append(f"  {more}")
    return [*advice, say("The next pass corrects mistakes too, but it gains more if you mend them first.")]


def accusation(suspect: Suspect, say: Words) -> str:
    what = say.again(suspect.what)
    if suspect.step:
        return say("Step {number}, on sheet {sheet}: {what}.", number=suspect.step, sheet=suspect.sheet, what=what)
    if suspect.sheet is None:
        return f"{what[0].upper()}{what[1:]}."
    return f"{say('Sheet {sheet}', sheet=suspect.sheet)}: {what}."


def _next_pass(exercise: Exercise, source: Sequence[str], say: Words) -> list[Table | str]:
    marks = [move.result for scene in exercise.scenes for move in scene.doing(Action.LAY_OFF)]
    rows = [
        [
            exercise.symbols.sheet(sheet),
            marks[sheet].name,
            say.fixed(marks[sheet].coordinates[0], 1, signed=True),
            exercise.names_read[unknown],
            say.number(exercise.factors[unknown], 10),
        ]
        for sheet, unknown in enumerate(exercise.arrangement.unknowns)
    ]
    table = Table(
        say("Pass {number}: ω = {scale} cm per unit", number=exercise.number, scale=say.number(exercise.scale)),
        [say("sheet"), say("mark"), say("mm from A"), say("corrects"), say("1 mm is worth")],
        rows,
        say("Lay these off on the sheets that you have, negative to the left, or print new ones with --out."),
        text_columns=(0, 1, 3),
    )
    fit = fit_of(exercise.problem)
    reduction = [way_back(fit, say)[at] for at in exercise.mixed] if fit else []
    return [table, *reduction, say("Then check the new totals: {command}", command=check_command(exercise, source))]
