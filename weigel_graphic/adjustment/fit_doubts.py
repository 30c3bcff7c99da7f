"""What may be wrong with a fit that could be read: angles in degrees, errors of another quantity, a term twice."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from weigel_graphic.base.errors import SingularError, listing
from weigel_graphic.base.exact import Exact
from weigel_graphic.base.shell import command
from weigel_graphic.base.words import notice

from .fit_model import ONE, Application, Fit, Formula, Model, columns_in, factor_and_rest, parts_of, times
from .formula_algebra import derivative
from .formula_text import formula_text
from .formula_values import float_values, is_exact

# Terms that are independent by less than this share differ only in the rounding of their functions.
_ROUNDING = 1e-14
_DEGREES = re.compile(r"°(?![CF])|(?<![a-z])deg(?:rees?)?(?![a-z])", re.IGNORECASE)


def doubts(fit: Fit, start: Mapping[str, object]) -> Iterator[str]:
    model = fit.model
    yield from _in_degrees([model.response, *model.terms.values(), model.offset], fit.data)
    if fit.stdev is not None and fit.stdev in fit.data:
        yield from _error_of_what(model.response, fit.stdev, fit.data)
    if start and not fit.curve:
        yield notice("the model is linear in its unknowns, so it needs no starting values")


def _in_degrees(formulas: Sequence[Formula], data: Mapping[str, Exact]) -> Iterator[str]:
    """Columns that stand alone in sin, cos or tan, but have the title or the round values of degrees."""
    for title, column in data.items():
        if any(Application(function, (title,)) in parts_of(*formulas) for function in ("sin", "cos", "tan")):
            values = column.floats()
            if _DEGREES.search(title) or (45 <= np.abs(values).max() <= 360 and not np.any(values % 5)):
                yield notice(
                    "{title} was taken as radians; if it is in degrees, write {title}*pi/180", title=formula_text(title)
                )


def _error_of_what(response: Formula, stdev: str, data: Mapping[str, Exact]) -> Iterator[str]:
    """A column of errors beside log(N) most likely holds those of N."""
    title, *others = columns_in(response) or [""]
    if others or (slope := derivative(response, title)) == ONE or not title:
        return
    factor, rest = factor_and_rest(slope)
    meant = times(stdev, times(abs(factor), rest))
    if np.any(float_values(meant, {name: column.floats() for name, column in data.items()}) < 0):
        meant = Application("abs", (meant,))
    yield notice(
        "{stdev} is taken as the error of {response}; if it is that of {title}, give {option}",
        stdev=formula_text(stdev),
        response=formula_text(response),
        title=formula_text(title),
        option=command(["--stdev", formula_text(meant).replace("*1/", "/")]),
    )


def require_more_than_rounding(model: Model, design: Exact) -> None:
    """log(x) and log(x^2) are one term twice, but would pass for two once rounded. This is only diagnosis."""
    if all(map(is_exact, model.terms.values())) or len(design) < len(model.terms):
        return
    table = design.floats()
    sizes = np.abs(table).max(axis=0)
    if not sizes.all():
        return
    _, singular_values, directions = np.linalg.svd(table / sizes, full_matrices=False)
    free = (np.abs(directions[singular_values < _ROUNDING * singular_values[0]]) > 1e-6).any(axis=0)
    names = [name for name, is_free in zip(model.terms, free, strict=True) if is_free]
    if not all(is_exact(model.terms[name]) for name in names):
        cause = "their terms are dependent to within rounding, so leave one out"
        raise SingularError(f"the equations are singular: they do not determine {listing(names)}; {cause}", names)
