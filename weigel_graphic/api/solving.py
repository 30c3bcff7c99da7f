"""The Python interface to `weigel solve`."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import partial, wraps
from typing import Any, ParamSpec

from weigel_graphic.base.errors import within_floats
from weigel_graphic.base.exact import Number

from .adjusting import adjust
from .solution import Solution
from .sources import FixedPoints, Lines, Numbers, ProblemLike, Titles, source_from

_Arguments = ParamSpec("_Arguments")
_POSITIONAL_SIGN = (
    "solve(A, b) takes b as the absolute terms of A x + b = 0, so x is the negative of numpy.linalg.solve(A, b); "
    "write solve(A, observed=b) for A x = b, or solve(A, absolute=b) to keep this sign"
)


def _warning_of_the_sign(solver: Callable[_Arguments, Solution]) -> Callable[_Arguments, Solution]:
    """Only a wrapper can tell whether `absolute` was given by its name."""

    @wraps(solver)
    def solve_and_warn(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> Solution:
        solution = solver(*arguments, **options)
        if len(arguments) > 1 and arguments[1] is not None:
            warnings.warn(_POSITIONAL_SIGN, stacklevel=2)
            solution.warnings.append(_POSITIONAL_SIGN)
        return solution

    return solve_and_warn


@_warning_of_the_sign
@within_floats()
def solve(
    problem: ProblemLike,
    absolute: Numbers | None = None,
    *,
    observed: Numbers | None = None,
    names: Iterable[str] | None = None,
    weights: Numbers | Mapping[str, Number] | None = None,
    stdev: Numbers | Mapping[str, Number] | None = None,
    ll: Number | None = None,
    dof: int | None = None,
    functions: Mapping[str, str | Numbers] | None = None,
    constraints: Iterable[str] | None = None,
    unknowns: Iterable[str] | None = None,
    title: str | None = None,
    kind: str | None = None,
    method: str | None = None,
    columns: Titles | None = None,
    lines: Lines | None = None,
    fix: FixedPoints | None = None,
    points: Any = None,
    angle_unit: str | None = None,
    axes: str | None = None,
    precision: Mapping[str, str | float] | None = None,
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
    """Adjust by construction, and check numerically.

    Parameters
    ----------
    problem
        The coefficients A, m equations by n names: nested lists, an array, a sparse matrix or a DataFrame.
        Or typed equations, as a list or in one string; a path or an open file; or an example's name.
        A DataFrame with a column `observed` or `absolute` may stand alone, and is read like a CSV file.
    absolute, observed
        One of them, with m numbers: A x + absolute = 0, or A x = observed. Give it by name: a second positional
        argument is `absolute`, and warns. A Series follows the order of a DataFrame that has the same labels.
    names
        n names. The default is x, y, z; or x1, x2, …; or v1, v2, … for corrections.
    weights, stdev
        One of them: a number for each observation or correction, or one for all. For corrections also by name.
    ll, dof
        For normal equations: the sum of squares [ll], and the degrees of freedom.
    functions
        Name → a typed expression or n coefficients. Each gets its value and its cofactor.
    constraints
        Typed equations that the unknowns of observation equations must meet exactly.
    unknowns
        For condition equations, the names that are not corrections. Otherwise the order of the unknowns.
    title
        For the pages. The arguments from `absolute` to here go with coefficients only.
    kind
        "normal", "upper-triangle", "linear", "observations" or "conditions". By default the shape decides.
    method
        How a network is adjusted, such as "indirect" (the default) or "conditions".
    columns, lines
        For a table: its titles in order, such as "x,y,,observed", in place of any header; an empty one ignores its
        column. And the lines of a file that count, from 1: "5-40", "5-" or (5, 40).
    fix, points
        For a list of observations, the fixed points: name → z, (x, y) or (x, y, z); and a path or a DataFrame.
    angle_unit, axes
        For a list: "gon", "degrees" or "ddd.mmss"; and where x and y point, such as "ne" (the default) or "en".
    precision
        For a list: kind of observation → standard deviation, such as {"direction": 3, "distance": "2 mm + 2 ppm"}.
    instrument
        "ruler" (the default: true lines, rounded readings), "exact", or "pencil" (each operation errs).
    tools
        "drafting" (the default, with a set square) or "euclid" (compass and straightedge).
    reading, error, seed
        The reading step (0.1 mm), the pencil's standard deviation (0.1 mm), and its seed (0).
    scales
        Name → cm per unit, for any of k, o, l, omega, kappa, omega2 and f. The others are chosen.
    arrange
        The order of the sheets and the factors of their unknowns, such as "y,x:10". Otherwise they are chosen.
    paper
        "A4" to "A0", "letter" or "tabloid".
    digits, passes
        Refine to so many significant digits (10), or stop after so many passes.
    plain
        Only what Weigel's paper describes: no change of unknowns, and a pencil draws every mark.
    form_sums
        Form the sums [paa], [pab], … by construction too.
    approximate_values
        Start from values drawn from some of the observations.

    Raises
    ------
    InputError
        The input or a setting cannot be used.
    NoSolutionError
        The equations are singular (`SingularError`), or the passes do not converge (`ConvergenceError`).
    """
    source = source_from(
        problem,
        kind,
        absolute=absolute,
        observed=observed,
        names=names,
        weights=weights,
        stdev=stdev,
        ll=ll,
        dof=dof,
        functions=functions,
        constraints=constraints,
        unknowns=unknowns,
        title=title,
        columns=columns,
        lines=lines,
        fix=fix,
        points=points,
        angle_unit=angle_unit,
        axes=axes,
        precision=precision,
    )
    settings = source.settings_with(
        instrument=instrument,
        tools=tools,
        reading=reading,
        error=error,
        seed=seed,
        scales=scales,
        arrange=arrange,
        paper=paper,
        digits=digits,
        passes=passes,
        plain=plain,
        form_sums=form_sums,
        approximate_values=approximate_values,
    )
    adjusted = partial(adjust, source.problem, settings, method)
    return Solution(adjusted(), adjusted)
