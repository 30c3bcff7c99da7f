"""A fit in words, tables and JSON: its equation, R², and the unknowns of its sheets."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from weigel_graphic.adjustment.fit_model import Fit, as_tree
from weigel_graphic.adjustment.formula_text import TYPED, formula_text, model_text, sum_text
from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.method.lettering import reduced_names

_MOST_RELATIONS, _MOST_COLUMNS = 3, 8
_DIGITS_OF_A_FLOAT = 16


def point_count(fit: Fit) -> int:
    return len(next(iter(fit.data.values())))


def fitted_equation(fit: Fit, outcome: Outcome, say: Words) -> str:
    """Far from zero a polynomial is a small difference of large terms, so a page too gives it all its digits."""
    in_full = say.plain or (fit.reduction is not None and len(fit.model.terms) > len(fit.reduction.centres) + 1)
    digits = min(max(outcome.settings.digits, 6), _DIGITS_OF_A_FLOAT) if in_full else 6
    return model_text(fit.model, say, outcome.graphical.estimate.unknowns.tolist(), digits)


def r_squared_definition(fit: Fit, say: Words) -> str:
    if fit.has_constant:
        return say("R² = 1 − [pvv] / Σ p·(y − mean)² is the share of the scatter of y that the model explains.")
    return say("R² = 1 − [pvv] / Σ p·y², since the model has no constant; do not compare it with the usual R².")


def names_on_sheets(fit: Fit) -> list[str]:
    return reduced_names(list(fit.model.terms), fit.reduction.substitution.altered if fit.reduction else ())


def back_to_users(fit: Fit, say: Words) -> dict[int, str]:
    """Such as a = a° − 2000·b, by the place of the unknown."""
    assert fit.reduction
    substitution, reduced, relations = fit.reduction.substitution, names_on_sheets(fit), {}
    for row, name in enumerate(fit.model.terms):
        if row in substitution.altered:
            terms = list(zip(reduced, substitution.to_users.dense()[row].fractions(), strict=True))
            own_first = [terms.pop(row), *(term for term in terms if term[1])]
            relations[row] = f"{name} = {sum_text(own_first, say)}"
    return relations


def reduction_remark(fit: Fit, say: Words) -> str:
    assert fit.reduction
    centres = [
        say("{name} from {centre}", name=formula_text(base, say), centre=formula_text(centre, say))
        for base, centre in fit.reduction.centres.items()
    ]
    opening = say(
        "The data are reduced to round values near their means, as computers did by hand: the sheets count {list}.",
        list=("; " if say.language == "de" else ", ").join(centres),
    )
    relations = back_to_users(fit, say)
    if len(relations) > _MOST_RELATIONS:
        return f"{opening} {say('A ring, as in b0°, marks an unknown of the reduced model. Results are for your own.')}"
    reduced = fit.model._replace(terms=dict(zip(names_on_sheets(fit), fit.reduction.terms, strict=True)))
    closing = say(
        "So they solve {model}, and arithmetic gives {relations}.",
        model=model_text(reduced, say),
        relations="; ".join(relations.values()),
    )
    return f"{opening} {closing}"


def data_table(fit: Fit, names: Sequence[str], say: Words, most: int) -> Table:
    """The first points, in the first few columns."""
    titles = list(fit.data)[:_MOST_COLUMNS]
    columns = [[say.number(value, 10) for value in fit.data[title][:most].fractions()] for title in titles]
    rows = [list(cells) for cells in zip(names[:most], *columns, strict=True)]
    note = say("… and {count} more", count=point_count(fit) - most) if point_count(fit) > most else ""
    return Table("", [say("point"), *titles], rows, note)


def fit_record(fit: Fit, outcome: Outcome) -> dict[str, Any]:
    model, centres = fit.model, fit.reduction.centres if fit.reduction else {}
    return {
        "model": model_text(model),
        "equation": fitted_equation(fit, outcome, TYPED),
        "points": point_count(fit),
        "has_constant": fit.has_constant,
        "r_squared_definition": r_squared_definition(fit, TYPED),
        "response": as_tree(model.response),
        "terms": {name: as_tree(term) for name, term in model.terms.items()},
        "offset": as_tree(model.offset),
        "weight": fit.weight,
        "stdev": fit.stdev,
        "reduced_by": {formula_text(base): centre for base, centre in centres.items()} or None,
    }
