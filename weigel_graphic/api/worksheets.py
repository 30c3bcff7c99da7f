"""The Python interface to `weigel worksheet` and `weigel check`: `worksheet`, and the `Worksheet` that it returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Unpack

from weigel_graphic.base.errors import InputError, within_floats
from weigel_graphic.base.exact import Number
from weigel_graphic.base.files import Batch, PathLike
from weigel_graphic.base.shell import option_words
from weigel_graphic.base.words import Words
from weigel_graphic.readers.fits.options import FitOptions
from weigel_graphic.readers.lists.options import ListOptions
from weigel_graphic.readers.tables.table import TableOptions
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.report.remarks import scale_list
from weigel_graphic.views.worksheet.check_report import record
from weigel_graphic.views.worksheet.diagnosis import Diagnosis
from weigel_graphic.views.worksheet.exercise import Exercise
from weigel_graphic.views.worksheet.givens import linear_problem
from weigel_graphic.views.worksheet.review import Review
from weigel_graphic.views.worksheet.typed_values import Entry, answer_of, entries_in, entry

from .output import PAGE_SUFFIXES, check_outputs, write_pages
from .sources import BesideCoefficients, Columns, ProblemLike, Source, exact_values, is_named, source_from


class Worksheet:
    """One pass to construct by hand."""

    def __init__(
        self, exercise: Exercise, file: str, kind: str | None, method: str | None, options: Sequence[str]
    ) -> None:
        """All but the exercise are for the `weigel check` command that the pages print."""
        self._exercise, self._origin = exercise, (file, kind, method, options)
        self._diagnoses: dict[Words, Diagnosis] = {}
        self.number: int = exercise.number
        self.scales: dict[str, float] = {name: float(scale) for name, scale in exercise.scales.items()}
        self.paper: str = exercise.layout.paper.name
        self.warnings: list[str] = [str(warning) for warning in exercise.problem.warnings]

    @within_floats()
    def save(self, path: PathLike, *, lang: str = "en", tile: str | None = None) -> list[Path]:
        """Write the worksheet, and its solution with "-solution" added to the name. Return the paths written.

        Parameters
        ----------
        path
            Its suffix names the form: .pdf, or .svg or .png (a file for each page).
        lang
            "en" or "de".
        tile
            A paper, such as "A4", into which larger pages are cut, true to scale.
        """
        check_outputs([path, solution_path(path)], PAGE_SUFFIXES)
        handout, solution = save_booklets(
            self._exercise, [path], PageOptions(lang=lang, tile=tile), check_words(*self._origin, lang)
        )
        return handout + solution

    @within_floats()
    def check(self, values: Mapping[str, Number] | str, *, lang: str = "en") -> dict[str, Any]:
        """The object of `weigel check --json` for the values found with this worksheet.

        Parameters
        ----------
        values
            Name → total so far, or a reading such as "70.5 mm". Or all as one text: "x=2.82, y=-77mm".
        lang
            "en" or "de", for the hints and the mistakes.
        """
        say = Words(lang)
        return record(self._review(values, say), say)

    @within_floats()
    def next_pass(self, values: Mapping[str, Number] | str) -> Worksheet:
        """The worksheet that corrects these values, which are given as for `check`."""
        if (following := self._review(values, Words()).following) is None:
            raise InputError("these values close the equations, so nothing is left to correct")
        return Worksheet(following, *self._origin)

    def _review(self, values: Mapping[str, Number] | str, say: Words) -> Review:
        entries = entries_in(values, say) if isinstance(values, str) else _entries_by_name(values, say)
        diagnosis = self._diagnoses.setdefault(say, Diagnosis(self._exercise.spoken(say)))
        return Review(diagnosis, answer_of(entries, diagnosis.exercise, say))

    def _repr_html_(self) -> str:
        """A notebook shows the task, and the first sheet to draw on."""
        from weigel_graphic.views.notebook import display
        from weigel_graphic.views.worksheet.booklet import Booklet

        pages = Booklet(self._exercise, Words(), check_words(*self._origin, "en")).worksheet
        return display([repr(self).strip("<>"), pages[0], next(page for page in pages if page.steps)])

    def __repr__(self) -> str:
        scales = scale_list(self._exercise.scales, Words(plain=True))
        return f"<Worksheet for pass {self.number} on {self.paper}, in cm per unit: {scales}>"


def _entries_by_name(values: Mapping[str, Any], say: Words) -> list[Entry]:
    """A value that is text may be a reading with its unit."""
    pairs = values.items() if hasattr(values, "items") else ()
    typed = {name: value for name, value in pairs if isinstance(value, str)}
    if typed:
        values = {name: value for name, value in values.items() if name not in typed}
    entries = [Entry(*each) for each in exact_values(values)]
    return entries + [entry(str(name), text, say) for name, text in typed.items()]


@within_floats()
def worksheet(
    problem: ProblemLike | Columns,
    *,
    kind: str | None = None,
    method: str | None = None,
    scales: Mapping[str, Number] | None = None,
    paper: str | None = None,
    **beside: Unpack[BesideCoefficients],
) -> Worksheet:
    """Lay out the first pass of a problem for drawing by hand.

    Parameters
    ----------
    problem, kind, method
        Whatever `solve` or `fit` takes, with up to 8 unknowns.
    scales
        Name → cm per unit, for any of k, o, l, and omega for the second pass. The others are chosen.
    paper
        "A4" to "A0", "letter" or "tabloid". By default A4, unless the scales need more.
    **beside
        With a table of coefficients: `observed` or `absolute`, `names`, `weights` and the others, as for `solve`.
        With measured points: `model`, `degree`, `weight` or `stdev`, as for `fit`.

    Raises
    ------
    InputError
        The input or a setting cannot be used, or the problem cannot be drawn by hand.
    SingularError
        The equations are singular.
    """
    exercise = opening_exercise(source_from(problem, kind, or_fit=True, **beside), method, scales, paper)
    return Worksheet(exercise, Path(problem).name if is_named(problem) else "-", kind, method, reading_words(beside))


def opening_exercise(
    source: Source,
    method: str | None,
    scales: Mapping[str, Number] | None,
    paper: str | None,
    arrange: str | None = None,
) -> Exercise:
    settings = source.settings_with(scales=scales, paper=paper, arrange=arrange)
    return Exercise.first(linear_problem(source.problem, method), settings)


def reading_words(given: Mapping[str, Any]) -> list[str]:
    """The options that say how a file is read. What they leave open is pinned later."""
    fit = FitOptions.of({**given, "start": None, "reduce": None})
    return [*TableOptions.of(given).words(), *ListOptions.of(given).words(), *fit.words()]


def check_words(file: str, kind: str | None, method: str | None, options: Sequence[str], lang: str) -> list[str]:
    """What makes `weigel check` read the same problem. The file is "-" if there is none."""
    words = ["FILE" if file == "-" else file, *option_words({"kind": kind, "method": method or None}), *options]
    if lang != "en":
        words += ["--lang", lang]
    return words


def solution_path(path: PathLike) -> Path:
    return Path(path).parent / f"{Path(path).stem}-solution{Path(path).suffix}"


def save_booklets(
    exercise: Exercise, paths: Sequence[PathLike], options: PageOptions, source: Sequence[str]
) -> tuple[list[Path], list[Path]]:
    """Returns the files of the worksheet, and those of its solution."""
    from weigel_graphic.views.worksheet.booklet import Booklet

    say = Words(options.lang)
    booklet = Booklet(exercise, say, source)
    with Batch() as batch:
        for path in paths:
            write_pages(batch, path, booklet.worksheet, say("Worksheet: {title}", title=booklet.title), options)
        handed_out = len(batch.paths)
        for path in paths:
            write_pages(
                batch, solution_path(path), booklet.solution, say("Solution: {title}", title=booklet.title), options
            )
    return batch.paths[:handed_out], batch.paths[handed_out:]
