"""What a fit's unknowns are called on its sheets, and the way from there back to the user's."""

from __future__ import annotations

import re
from collections.abc import Sequence

from weigel_graphic.base.exact import Exact
from weigel_graphic.base.words import Words
from weigel_graphic.method.system import Phrase, as_factor

from .fit_model import Fit, Formula, Reduction, plus
from .formula_text import formula_text, sum_text

_LONGEST_TITLE, _MOST_CENTRES = 24, 3
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def subscripted(name: str, say: Words) -> str:
    return name.translate(_SUBSCRIPTS) if re.fullmatch(r"[^\W\d_][0-9]+", name) and not say.plain else name


def drawn_names(fit: Fit, say: Words) -> list[str]:
    """In the order of the model. An unknown that the reduction alters is named by its meaning."""
    altered = fit.reduction.substitution.altered if fit.reduction else ()
    return [
        Phrase(_meaning(fit.reduction, place, say)) if fit.reduction and place in altered else subscripted(name, say)
        for place, name in enumerate(fit.model.terms)
    ]


def way_back(fit: Fit, say: Words, values: Sequence[float] | None = None) -> dict[int, str]:
    """Such as b₀ = (resistance at 50) − 50·b₁, by the place of the unknown. With the user's values, in numbers too."""
    if fit.reduction is None:
        return {}
    substitution, names, lines = fit.reduction.substitution, list(map(as_factor, drawn_names(fit, say))), {}
    for place in sorted(substitution.altered):
        row = substitution.to_users.dense()[place].fractions()
        used = [place, *(at for at, factor in enumerate(row) if factor and at != place)]
        sides = [subscripted(list(fit.model.terms)[place], say), sum_text([(names[at], row[at]) for at in used], say)]
        if values is not None:
            read = (substitution.to_reduced @ Exact.of(list(values))).floats().tolist()
            if len(used) > 1:
                parts = [(say.number(abs(read[at]), 8), row[at] * (-1 if read[at] < 0 else 1)) for at in used]
                sides.append(sum_text(parts, say))
            sides.append(say.number(values[place]))
        lines[place] = " = ".join(sides)
    return lines


def _meaning(reduction: Reduction, place: int, say: Words) -> str:
    if place == reduction.constant:
        name = _title(reduction.meaning, say)
        if not reduction.centres:
            return say("level of {name}", name=name)
        if len(reduction.centres) > _MOST_CENTRES:
            return say("{name} at the round values", name=name)
        centres = [
            formula_text(centre, say) if isinstance(base, str) else f"{_title(base, say)} = {formula_text(centre, say)}"
            for base, centre in reduction.centres.items()
        ]
        listed = ("; " if say.language == "de" else ", ").join(centres)
        return say("{name} at {place}", name=name, place=f"({listed})" if len(centres) > 1 else listed)
    term = reduction.terms[place]
    for base, centre in reduction.centres.items():
        if term == plus(base, -centre) and len(reduction.centres) == 1 and isinstance(base, str):
            return say("slope at {place}", place=formula_text(centre, say))
    return say("factor of {term}", term=_title(term, say))


def _title(formula: Formula, say: Words) -> str:
    text = formula_text(formula, say)
    return text if len(text) <= _LONGEST_TITLE else f"{text[: _LONGEST_TITLE - 9]}…{text[-8:]}"
