"""The Python interface to `weigel fit`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from weigel_graphic.base.errors import within_floats
from weigel_graphic.base.exact import Number
from weigel_graphic.readers.fits.options import FitOptions
from weigel_graphic.readers.tables.table import TableOptions

from .adjusting import adjust
from .solution import Solution
from .sources import Lines, Titles, load_fit


@within_floats()
def fit(
    data: Any,
    model: str | None = None,
    *,
    degree: int | None = None,
    weight: str | None = None,
    stdev: str | None = None,
    start: Mapping[str, Number] | None = None,
    reduce: Mapping[str, Number] | None = None,
    columns: Titles | None = None,
    lines: Lines | None = None,
    title: str | None = None,
    instrument: str | None = None,
    tools: str | None = None,
    reading: Number | None = None,
    error: Number | None = None,
    seed: int | None = None,
    scales: Mapping[str, Number] | None = None,
    arrange: str | None = None,
    paper: str | None = None,
    digits: int | None = None,
    passes: int | None = None,
    plain: bool = False,
    form_sums: bool = False,
    approximate_values: bool = False,
) -> Solution:
    """Fit a model to measured points by construction, and check numerically.

    Parameters
    ----------
    data
        A DataFrame, a dictionary of columns, a path or an open file, or an example's name.
        Rows that lack a value are left out, and counted in the solution's `warnings`.
    model
        Such as "y = a + b*x + c*x^2", where names that are no columns are unknowns, or "y ~ x1 + x2".
        Without it, the second of two numeric columns is b0 + b1 times the first.
    degree
        Makes that line, or the model "y ~ x", a polynomial.
    weight, stdev
        One of them: the column that holds the weights, or the standard deviations; or a formula of columns.
    start
        Unknown → starting value, for a model that is not linear in its unknowns. The others are found from the data.
    reduce
        Column → the value from which the sheets count it. By default a round one near its mean, where that helps.
    columns, lines
        How the table is read, as for `solve`. With `columns`, the data may be a plain array too.
    title
        For the pages.
    instrument, tools, reading, error, seed, scales, arrange, paper, digits, passes, plain, form_sums,
    approximate_values
        As for `solve`.

    Raises
    ------
    InputError
        The data or a setting cannot be used.
    NoSolutionError
        The points do not determine the unknowns (`SingularError`), they do not settle, or the model has no value.
    """
    table = TableOptions.of({"columns": columns, "lines": lines})
    source = load_fit(data, FitOptions(model, degree, weight, stdev, start, reduce), title, table)
    drawing = {"instrument": instrument, "tools": tools, "reading": reading, "error": error, "seed": seed}
    preparing = {"arrange": arrange, "plain": plain, "form_sums": form_sums, "approximate_values": approximate_values}
    settings = source.settings_with(**drawing, **preparing, scales=scales, paper=paper, digits=digits, passes=passes)
    return Solution(adjust(source.problem, settings))
