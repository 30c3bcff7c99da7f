"""The Python interface to `weigel compare`: `compare`, and the `AccuracyStudy` that it returns."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from weigel_graphic import examples
from weigel_graphic.base.errors import InputError, within_floats
from weigel_graphic.base.exact import Number
from weigel_graphic.base.files import Batch, PathLike
from weigel_graphic.base.words import Words
from weigel_graphic.method.settings import Settings
from weigel_graphic.study.comparison import LARGEST_SWEPT, Study, study
from weigel_graphic.study.study_record import study_record, study_rows
from weigel_graphic.views.report.study_text import warnings
from weigel_graphic.views.report.study_verdict import verdict

from .output import STUDY_SUFFIXES, check_outputs, write_csv, write_pages
from .sources import BesideCoefficients, Columns, ProblemLike, Source, as_builtin, exact_values, is_example, source_from

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# In millimetres: for one and a half columns of a journal, and for its whole width.
_FIGURE_SIZE, _SWEEPS_SIZE = (130.0, 100.0), (190.0, 150.0)


class AccuracyStudy:
    """How accurately many simulated draughtsmen solve one problem."""

    def __init__(self, measure: Callable[..., Study], sweeps: bool | None) -> None:
        self._measure, self._sweeps = measure, sweeps
        self._study = measure(with_sweeps=bool(sweeps))
        record = self.to_dict()
        self.verdict: str = "\n".join(verdict(self._study, Words(plain=True)))
        self.trials: int = record["trials"]
        self.converged_share: float = record["converged_share"]
        self.passes: list[dict[str, float | None]] = record["passes"]
        self.warnings: list[str] = record["warnings"]

    @cached_property
    def _whole(self) -> Study:
        """Unless they were asked for, the sweeps wait until they are shown, because they take seconds."""
        is_due = self._sweeps is None and self._study.master.subject.system.size <= LARGEST_SWEPT
        return self._measure(with_sweeps=True) if is_due else self._study

    def to_dict(self) -> dict[str, Any]:
        """The whole object of `weigel compare --json`."""
        return record_with_warnings(self._study)

    @within_floats()
    def save(self, path: PathLike, *, lang: str = "en") -> list[Path]:
        """Write what `weigel compare --out` writes, and return the paths written.

        Parameters
        ----------
        path
            Its suffix names the form: .pdf, .svg or .png (a file for each page), or .csv.
        lang
            "en" or "de".
        """
        say = Words(lang)
        check_outputs([path], STUDY_SUFFIXES)
        with Batch() as batch:
            write_study(batch, path, self._whole, say)
        return batch.paths

    def figure(self, name: str = "passes", *, lang: str = "en") -> Figure:
        """A plot as a new matplotlib figure. Its `savefig` writes real text, and no date.

        Parameters
        ----------
        name
            "passes" (the error after each pass), "rivals", "gain", "sweeps" or "map".
        lang
            "en" or "de".
        """
        from weigel_graphic.drawing.plotting import plot_figure
        from weigel_graphic.views.pages.study_plots import PLOTS

        say = Words(lang)
        if name not in PLOTS:
            raise InputError(f"the figure must be one of {', '.join(PLOTS)}, not {name!r}")
        done = self._whole if name in ("sweeps", "map") else self._study
        if name in ("sweeps", "map") and not getattr(done, name):
            raise InputError(f"this study has no {name}; that takes sweeps=True and an unknown that is not 0")
        return plot_figure(partial(PLOTS[name], done, say), *(_SWEEPS_SIZE if name == "sweeps" else _FIGURE_SIZE))

    def __repr__(self) -> str:
        return f"<AccuracyStudy: {' '.join(self.verdict.splitlines())}>"

    def _repr_html_(self) -> str:
        from weigel_graphic.views.notebook import display
        from weigel_graphic.views.pages.study_pages import study_pages

        return display([*self.verdict.splitlines(), study_pages(self._study, Words())[0]])

    def _repr_svg_(self) -> str:
        """A notebook shows the first page."""
        from weigel_graphic.drawing.svg import svg_document
        from weigel_graphic.views.pages.study_pages import study_pages

        return svg_document(study_pages(self._study, Words())[0])


@within_floats()
def compare(
    problem: ProblemLike | Columns,
    *,
    trials: int | None = None,
    sweeps: bool | None = None,
    results: Sequence[Mapping[str, Number]] = (),
    kind: str | None = None,
    method: str | None = None,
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
    **beside: Unpack[BesideCoefficients],
) -> AccuracyStudy:
    """Let many simulated draughtsmen solve a problem, and measure them against the exact solution.

    Parameters
    ----------
    problem
        Whatever `solve` or `fit` takes. An example keeps its author's scales and paper.
    trials
        How many draughtsmen: 2000, or fewer on a large problem.
    sweeps
        Whether to vary the settings, advise on scales and map the convergence, which takes seconds. By default
        `save` and `figure` do so, up to 15 unknowns, and `to_dict` leaves it out.
    results
        Somebody's own values, to be ranked among the draughtsmen: name → value, one for each pass.
    kind, method, instrument, tools, reading, error, seed, scales, paper, digits, plain
        As for `solve`, except that the instrument is the pencil unless another is named.
    passes
        Report exactly so many passes. By default 6 to 20, until nearly all have their digits or have failed.
    **beside
        With a table of coefficients: `observed` or `absolute`, `names`, `weights` and the others, as for `solve`.
        With measured points: `model`, `degree`, `weight` or `stdev`, as for `fit`.

    Raises
    ------
    InputError
        The input or a setting cannot be used.
    SingularError
        The equations are singular. Draughtsmen who do not converge are a finding, and raise nothing.
    """
    source = Source(source_from(problem, kind, or_fit=True, **beside).problem, usual_settings(problem))
    drawing = {"instrument": instrument, "tools": tools, "reading": reading, "error": error, "seed": seed}
    settings = source.settings_with(**drawing, scales=scales, paper=paper, digits=digits, passes=passes, plain=plain)
    trials = as_builtin(trials)
    if not isinstance(trials, int | None):
        raise InputError(f"trials must be a whole number, not {trials!r}")
    if isinstance(results, Mapping):
        results = [results]
    own = [dict(exact_values(result)) for result in results]
    return AccuracyStudy(partial(study, source.problem, settings, method=method, trials=trials, results=own), sweeps)


def usual_settings(problem: object) -> Settings:
    """An example keeps its author's scales and paper, but not his reading step or his number of passes."""
    own = examples.settings_of(problem) if isinstance(problem, str) and is_example(problem) else {}
    return Settings(instrument="pencil", scales=own.get("scales", {}), paper=own.get("paper"))


def record_with_warnings(done: Study) -> dict[str, Any]:
    return study_record(done) | {"warnings": warnings(done, Words(plain=True))}


def write_study(batch: Batch, path: PathLike, done: Study, say: Words) -> None:
    if Path(path).suffix.lower() == ".csv":
        from weigel_graphic.views.report.spreadsheet import as_csv

        write_csv(batch, path, as_csv(study_rows(done)))
    else:
        from weigel_graphic.views.pages.study_pages import study_pages

        pages = study_pages(replace(done, title=examples.title_in(done.title, say.language)), say)
        write_pages(batch, path, pages, pages[0].title)
