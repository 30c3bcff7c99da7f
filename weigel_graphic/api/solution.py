"""The Python interface: `solve`, and the `Solution` that it returns."""

from __future__ import annotations

import copy
import warnings
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, partial, wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.errors import within_floats
from weigel_graphic.base.exact import Number
from weigel_graphic.base.files import Batch, PathLike
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.report.record import outcome_record

from .adjusting import adjust
from .output import Writer, check_outputs
from .sources import FixedPoints, Numbers, ProblemLike, as_builtin, source_from

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Arguments = ParamSpec("_Arguments")
_POSITIONAL_SIGN = (
    "solve(A, b) takes b as the absolute terms of A x + b = 0, so x is the negative of numpy.linalg.solve(A, b); "
    "write solve(A, observed=b) for A x = b, or solve(A, absolute=b) to keep this sign"
)


class Solution:
    """An adjustment by construction. The attributes are the keys of `weigel solve --json`."""

    def __init__(self, outcome: Outcome, repeat: Callable[[], Outcome] | None = None) -> None:
        """`repeat` makes the same outcome again, and can be pickled. Only a network needs to give it."""
        self._outcome = outcome
        self._repeat = repeat or partial(adjust, outcome.graphical.problem, outcome.settings)
        record = self._record = outcome_record(outcome)
        record["warnings"] = [str(warning) for warning in record["warnings"]]
        self._input_notes = [str(note) for note in outcome.graphical.problem.understanding.notes]
        record["notes"] += self._input_notes
        self.notes: list[str] = record["notes"]
        self.input: dict[str, Any] | None = record["input"]
        self.kind: str = record["kind"]
        self.converged: bool = record["converged"]
        self.warnings: list[str] = record["warnings"]
        self.unknowns: dict[str, float] = record["unknowns"] or {}
        self.stdev: dict[str, float] | None = record["stdev"]
        self.passes: list[dict[str, Any]] = record["passes"]
        self.cofactors: list[list[float]] | None = record["cofactors"]
        self.residuals: list[float] | dict[str, float] | None = record["residuals"]
        self.correlates: list[float] | None = record["correlates"]
        self.pvv: float | None = record["pvv"]
        self.dof: int | None = record["dof"]
        self.m0: float | None = record["m0"]
        self.r_squared: float | None = record["r_squared"]
        self.fit: dict[str, Any] | None = record["fit"]
        self.functions: dict[str, dict[str, float | None]] | None = record["functions"]
        self.scales: dict[str, float] = record["scales"]
        self.points: dict[str, dict[str, float | None]] | None = record["points"]
        self.numeric: dict[str, Any] = record["numeric"]

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the results and the problem. The sheets are drawn again if they are asked for."""
        return {name: value for name, value in vars(self).items() if name not in ("_outcome", "_first_sheet")}

    @cached_property
    def _outcome(self) -> Outcome:
        return self._repeat()

    def to_dict(self) -> dict[str, Any]:
        """The whole object of `weigel solve --json`, as a copy."""
        return copy.deepcopy(self._record)

    @within_floats()
    def save(
        self,
        path: PathLike,
        *,
        lang: str = "en",
        sheets: str | None = None,
        draw_passes: int = 2,
        full: bool = False,
        brief: bool = False,
        plate: bool = False,
        drawing: str | int | None = None,
        tile: str | None = None,
    ) -> list[Path]:
        """Write the solution to a file, and return the paths written.

        Parameters
        ----------
        path
            Its suffix names the form: .pdf, .svg or .png (a file for each page), .html, .gif or .csv.
        lang
            "en" or "de".
        sheets
            The sheets to draw, such as "1-3,7" or "all".
        draw_passes
            How many passes are drawn.
        full
            Draw every line, pass and weight coefficient.
        brief
            Only the first page and the first pass of each sheet.
        plate
            The whole adjustment on one page, on the smallest paper that holds it. Up to 6 unknowns.
        drawing
            One drawing, cropped and without its notes. It is named as for `figure`.
        tile
            A paper, such as "A4", into which larger pages are cut, true to scale.
        """
        check_outputs([path])
        options = PageOptions(
            lang=lang,
            sheets=sheets,
            draw_passes=as_builtin(draw_passes),
            full=bool(full),
            brief=bool(brief),
            plate=bool(plate),
            drawing=None if drawing is None else str(drawing),
            tile=tile,
        )
        with Batch() as batch:
            Writer(self._outcome, options).write(batch, path)
        return batch.paths

    @within_floats()
    def figure(self, sheet: str | int = 1, *, cropped: bool = False, lang: str = "en") -> Figure:
        """One sheet as a matplotlib figure, true to scale. Its axes count millimetres from the lower left corner.

        Parameters
        ----------
        sheet
            Its letter, its number from 1, or its unknown: "b", 2 or "y" give the first pass. "b:2" is the second
            pass and "b:weights" the weights; "control" and "sums" are those drawings.
        cropped
            Only the drawing, without the heading and the notes.
        lang
            "en" or "de".
        """
        from weigel_graphic.drawing.painter import figure_of
        from weigel_graphic.views.pages.document import single_drawing

        return figure_of(single_drawing(self._outcome, PageOptions(lang=lang), str(sheet), cropped))

    def save_protocol(self, path: PathLike) -> None:
        """Write every step of the construction to `path` as JSON."""
        with Batch() as batch:
            Writer(self._outcome, PageOptions()).write_protocol(batch, path)

    def __repr__(self) -> str:
        values = self.unknowns or self._record["residuals"]
        shown = ", ".join(f"{name} = {value:.10g}" for name, value in list(values.items())[:6])
        notes = "".join(f" ({note})" for note in self._input_notes)
        return f"<Solution of {self.kind}: {shown}{', …' * (len(values) > 6)}{notes}>"

    def _repr_svg_(self) -> str:
        """A notebook shows the first sheet."""
        return self._first_sheet

    @cached_property
    def _first_sheet(self) -> str:
        from weigel_graphic.drawing.svg import svg_document

        pages = Writer(self._outcome, PageOptions()).document.pages()
        first = next(pages)
        return svg_document(next((page for page in pages if page.steps), first))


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
        argument is `absolute`, and warns. A Series is aligned with a DataFrame by its index.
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
        paper=paper,
        digits=digits,
        passes=passes,
        plain=plain,
        form_sums=form_sums,
        approximate_values=approximate_values,
    )
    adjusted = partial(adjust, source.problem, settings, method)
    return Solution(adjusted(), adjusted)
