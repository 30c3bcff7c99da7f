"""A fit in words, tables and JSON: its equation, R², its reduction, and how a curve settled."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from weigel_graphic.adjustment.fit_model import CurveModel, Fit, Formula, Model, Unknown, as_tree, times
from weigel_graphic.adjustment.fit_names import subscripted, way_back
from weigel_graphic.adjustment.formula_algebra import substituted
from weigel_graphic.adjustment.formula_text import TYPED, formula_text, model_text
from weigel_graphic.adjustment.formula_values import float_values
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import NOTHING, Words, with_ellipsis

if TYPE_CHECKING:
    from weigel_graphic.adjustment.curves.settling import Settled

_MOST_RELATIONS, _MOST_COLUMNS, _MOST_UNKNOWNS = 3, 8, 4
# An equation that would need more than the most is printed in the reduced terms.
_DIGITS, _MOST_DIGITS = 6, 10


def point_count(fit: Fit) -> int:
    return len(next(iter(fit.data.values())))


def stated_model(fit: Fit, say: Words) -> str:
    """As the user gave it. Of a curve, `fit.model` is only a linearisation."""
    if fit.curve:
        return _curve_text(fit.curve, {name: Unknown(subscripted(name, say)) for name in fit.curve.unknowns}, say)
    terms = {subscripted(name, say): term for name, term in fit.model.terms.items()}
    return model_text(fit.model._replace(terms=terms), say)


def fitted_equation(fit: Fit, outcome: Outcome, say: Words) -> str:
    """It gives the fitted values to six digits, though far from zero they are small differences of large terms."""
    model, values, least = fit.model, outcome.values, outcome.settings.digits if say.plain else 0
    digits = _digits_needed(fit, model, values)
    if fit.curve:
        numbers = {
            name: times(Fraction(-1 if value < 0 else 1), Unknown(say.number(abs(value), max(digits, least))))
            for name, value in zip(outcome.unknowns, values.fractions(), strict=True)
        }
        return _curve_text(fit.curve, numbers, say)
    if fit.reduction and digits > _MOST_DIGITS:
        model = model._replace(terms=dict(zip(model.terms, fit.reduction.terms, strict=True)))
        values = fit.reduction.substitution.to_reduced @ values
        digits = _digits_needed(fit, model, values)
    return model_text(model, say, values.fractions(), max(digits, least))


def _curve_text(curve: CurveModel, numbers: Mapping[str, Formula], say: Words) -> str:
    return f"{formula_text(curve.response, say)} = {formula_text(substituted(curve.formula, numbers), say)}"


def _digits_needed(fit: Fit, model: Model, values: Exact) -> int:
    """From how far the curve moves when each unknown changes by its own size."""
    data = {title: column.floats() for title, column in fit.data.items()}
    sizes = np.abs(values.floats() / (np.array(fit.curve.units, dtype=float) if fit.curve else 1.0))
    with np.errstate(all="ignore"):
        moved = sizes @ np.nan_to_num(np.abs([float_values(term, data) for term in model.terms.values()]), posinf=0.0)
    share = moved.max() / (np.abs(float_values(model.response, data)).max() or 1.0)
    return _DIGITS + int(np.ceil(np.log10(np.clip(share / 3, 1, 1e40))))


def r_squared_definition(fit: Fit, say: Words) -> str:
    if fit.has_constant or fit.curve:
        return say("R² = 1 − [pvv] / Σ p·(y − mean)² is the share of the scatter of y that the model explains.")
    return say("R² = 1 − [pvv] / Σ p·y², since the model has no constant; do not compare it with the usual R².")


def reduction_remark(fit: Fit, say: Words) -> str:
    assert fit.reduction
    taken_off = [*fit.reduction.centres.items(), (fit.reduction.observed, fit.reduction.level)]
    counted = [
        say("{name} from {centre}", name=formula_text(base, say), centre=formula_text(value, say))
        for base, value in taken_off
        if value
    ]
    if not counted:
        return say("Nothing is taken off the data.")
    return say(
        "Round values are taken off the data, as computers did by hand: the sheets count {list}. Then {relations}.",
        list=("; " if say.language == "de" else ", ").join(counted),
        relations="; ".join(with_ellipsis(list(way_back(fit, say).values()), _MOST_RELATIONS)),
    )


def data_table(fit: Fit, names: Sequence[str], say: Words, most: int) -> Table:
    """The first points, in the first few columns."""
    titles = list(fit.data)[:_MOST_COLUMNS]
    # One more row is no longer than the note that it is left out.
    most += point_count(fit) == most + 1
    columns = [[say.number(value, 10) for value in fit.data[title][:most].fractions()] for title in titles]
    rows = [list(cells) for cells in zip(names[:most], *columns, strict=True)]
    note = say("… and {count} more", count=point_count(fit) - most) if point_count(fit) > most else ""
    return Table("", [say("point"), *titles], rows, note)


def fit_record(fit: Fit, outcome: Outcome) -> dict[str, Any]:
    model, centres = fit.model, fit.reduction.centres if fit.reduction else {}
    record = {
        "model": stated_model(fit, TYPED),
        "equation": fitted_equation(fit, outcome, TYPED),
        "points": point_count(fit),
        "has_constant": fit.has_constant,
        "r_squared_definition": r_squared_definition(fit, TYPED),
        "response": as_tree(model.response),
        "terms": {name: as_tree(term) for name, term in model.terms.items()},
        "offset": as_tree(model.offset),
        "weight": fit.weight,
        "stdev": fit.stdev,
        "reduced_by": {formula_text(base): centre for base, centre in centres.items() if centre} or None,
        "observations_reduced_by": (fit.reduction and fit.reduction.level) or None,
    }
    if fit.curve and outcome.curve:
        record |= _curve_record(fit.curve, outcome.curve)
    return record


def stages_table(settled: Settled, say: Words, most: int) -> Table:
    """Of many linearisations: the first few, the one that is drawn, and the last."""
    stages, last = settled.stages, len(settled.stages) - 1
    names = list(settled.values) if len(settled.values) <= _MOST_UNKNOWNS else []
    is_damped = any(stage.damping for stage in stages)
    shown = sorted({*range(last if last <= most else most - 2), settled.drawn, last})
    rows: list[list[str]] = []
    for place, number in enumerate(shown):
        stage = stages[number]
        cells = [say.number(stage.values[name]) for name in names] + [say.number(stage.pvv, 8)]
        if is_damped:
            cells.append(say.number(stage.damping, 1) if stage.damping else NOTHING)
        if place and number > shown[place - 1] + 1:
            rows.append(["…", *[""] * len(cells)])
        label = say("{number}, drawn", number=number) if number == settled.drawn else str(number)
        rows.append([label if number else say("at first"), *cells])
    return Table(
        say("Linearisations"),
        ["", *(subscripted(name, say) for name in names), "[pvv]", *([say("damping")] if is_damped else [])],
        rows,
    )


def curve_remarks(curve: CurveModel, outcome: Outcome, say: Words) -> list[str]:
    assert outcome.curve
    settled, found = outcome.curve, []
    if curve.found:
        values = (f"{subscripted(name, say)} = {say.number(curve.start[name], 15)}" for name in curve.found)
        found.append(
            say(
                "Starting values, found from the points by arithmetic and rounded: {values}.",
                values=("; " if say.language == "de" else ", ").join(values),
            )
        )
    found.append(
        say(
            "The sheets are those of linearisation {drawn} of {count}. Each was solved on such sheets, until the"
            " unknowns stood still to {digits} digits; this is our extension, not part of Weigel's paper.",
            drawn=settled.drawn,
            count=len(settled.stages) - 1,
            digits=settled.digits,
        )
    )
    if any(stage.damping for stage in settled.stages):
        found.append(say("Damping lengthens the square coefficients by that share, as Levenberg and Marquardt did."))
    if outcome.check_was_restarted:
        found.append(say("The numeric check did not get here from the starting values, so it began at this answer."))
    return found


def curve_warnings(outcome: Outcome, say: Words) -> list[str]:
    """In place of the warning that the numeric check differs."""
    from weigel_graphic.adjustment.curves.check import agree
    from weigel_graphic.adjustment.curves.starting import start_options

    assert outcome.curve
    found, numeric = [], outcome.numeric
    if (digits := outcome.curve.digits) < outcome.settings.digits:
        found.append(say("Only {digits} digits are sure, since the model is worked out with floats.", digits=digits))
    if not agree(numeric.unknowns, outcome.estimate, digits):
        values = {
            name: Fraction(f"{value:.8g}") for name, value in zip(outcome.unknowns, numeric.unknowns, strict=True)
        }
        sentence = say(
            "The numeric check ends elsewhere, with [pvv] = {pvv}. If that is less, fit again with {options}.",
            pvv=say.number(numeric.pvv),
            options=start_options(values),
        )
        found.append(sentence)
    return found


def chi_squared_note(say: Words) -> str:
    return say(
        "χ² is [pvv]; it is near the degrees of freedom if the given errors are right. The standard deviations"
        " 'a priori' follow from those errors alone, and the others are m₀ times as large."
    )


def _curve_record(curve: CurveModel, settled: Settled) -> dict[str, Any]:
    return {
        "formula": as_tree(curve.formula),
        "start": dict(curve.start),
        "start_found": list(curve.found),
        "linearisations": [
            {"unknowns": dict(stage.values), "pvv": stage.pvv, "damping": stage.damping} for stage in settled.stages
        ],
        "drawn": settled.drawn,
    }
