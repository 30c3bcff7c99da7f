"""A column of words as groups: each level gets an unknown, and a column that is 1 in its rows and 0 elsewhere."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.words import notice

from .fit_model import Formula, Model, columns_in, times
from .formula_algebra import derivative

_MOST_LEVELS = 200


def with_groups(model: Model, labels: Mapping[str, Sequence[str]]) -> tuple[Model, dict[str, Exact], list[str]]:
    """The model with each of these columns spread over its levels, their columns of 0 and 1, and a note on each.

    As in R, the first level is left out where the model has the same term for all the groups together.
    """
    terms: dict[str, Formula] = {}
    columns, notes = {}, []
    covered = set(model.terms.values())
    for name, term in model.terms.items():
        title = next((title for title in columns_in(term) if title in labels), None)
        if title is None:
            terms[name] = term
            continue
        levels, common = sorted(set(labels[title]), key=_in_order), derivative(term, title)
        if not 1 < len(levels) <= _MOST_LEVELS:
            raise InputError(f"groups need 2 to {_MOST_LEVELS} levels, and the column {title} has {len(levels)}")
        if common in covered:
            notes.append(notice("The groups of {title} are counted from {level}.", title=title, level=levels.pop(0)))
        covered.add(common)
        for level in levels:
            column = f"{title} = {level}"
            columns[column] = Exact(np.array([int(label == level) for label in labels[title]], dtype=object))
            unknown = "_".join([*columns_in(common), title, level])
            if unknown in terms or column in model.columns:
                raise InputError(f"the name {unknown} would stand for two things; rename the column {title}")
            terms[unknown] = times(common, column)
    return model._replace(terms=terms), columns, list(dict.fromkeys(notes))


def _in_order(level: str) -> tuple[Fraction, str, str]:
    """Numbers by their size, and words by the alphabet."""
    try:
        return Fraction(float(level)), "", level
    except (ValueError, OverflowError):
        return Fraction(0), level.casefold(), level
