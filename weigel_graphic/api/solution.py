"""The Python interface: `solve`, and the `Solution` that it returns."""

from __future__ import annotations

import copy
import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.errors import InputError, within_floats
from weigel_graphic.base.exact import Number
from weigel_graphic.base.files import Batch, PathLike
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.report.record import outcome_record

from .adjusting import adjust
from .output import Writer, check_outputs
from .sources import Source, load, load_text

Numbers = Sequence[Any] | NDArray[Any]


class Solution:
    """An adjustment by construction. The attributes are the keys of `weigel solve --json`."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        record = self._record = outcome_record(outcome)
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
        self.functions: dict[str, dict[str, float | None]] | None = record["functions"]
        self.scales: dict[str, float] = record["scales"]
        self.points: dict[str, dict[str, float | None]] | None = record["points"]
        self.numeric: dict[str, Any] = record["numeric"]

    def to_dict(self) -> dict[str, Any]:
        return copy.deepcopy(self._record)

    @within_floats()
    def save(
        self, path: PathLike, *, lang: str = "en", sheets: str | None = None, draw_passes: int = 2, full: bool = False
    ) -> list[Path]:
        """Write the form that the suffix names, and return the files written."""
        check_outputs([path])
        with Batch() as batch:
            Writer(self._outcome, PageOptions(lang=lang, sheets=sheets, draw_passes=draw_passes, full=full)).write(
                batch, path
            )
        return batch.paths

    def save_protocol(self, path: PathLike) -> None:
        with Batch() as batch:
            Writer(self._outcome, PageOptions()).write_protocol(batch, path)

    def __repr__(self) -> str:
        values = self.unknowns or self._record["residuals"]
        shown = ", ".join(f"{name} = {value:.10g}" for name, value in list(values.items())[:6])
        return f"<Solution of {self.kind}: {shown}{', …' * (len(values) > 6)}>"

    def _repr_svg_(self) -> str:
        """A notebook shows the first sheet."""
        return self._first_sheet

    @cached_property
    def _first_sheet(self) -> str:
        from weigel_graphic.drawing.svg import svg_document

        pages = Writer(self._outcome, PageOptions()).document.pages()
        first = next(pages)
        return svg_document(next((page for page in pages if page.steps), first))


@within_floats()
def solve(
    problem: Numbers | PathLike,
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

    `problem` is a table of coefficients A, with `absolute` (A x + absolute = 0) or `observed` (A x = observed).
    It may also be typed equations, as a list or in one string; or the path of a file; or an example's name.
    The arguments from `kind` on are the options of `weigel solve`, with the same defaults.
    """
    beside = {"absolute": absolute, "observed": observed, "names": names, "weights": weights, "stdev": stdev, "ll": ll}
    beside |= {"dof": dof, "functions": functions, "constraints": constraints, "unknowns": unknowns, "title": title}
    given: dict[str, Any] = {name: value for name, value in beside.items() if value is not None}
    lines = isinstance(problem, list | tuple) and bool(problem) and all(isinstance(line, str) for line in problem)
    if lines or isinstance(problem, str | os.PathLike):
        if given:
            raise InputError(f"{next(iter(given))} goes with a table of coefficients; put it in a problem file instead")
        text = "\n".join(problem) if isinstance(problem, list | tuple) else problem
        typed = isinstance(text, str) and ("=" in text or "\n" in text) and not os.path.isfile(text)
        source = load_text(str(text), kind) if typed else load(text, kind)  # type: ignore[arg-type]
    else:
        from weigel_graphic.readers.tables.python_arrays import problem_from_arrays

        source = Source(
            problem_from_arrays(problem if isinstance(problem, Sequence) else np.asarray(problem), kind=kind, **given)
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
    return Solution(adjust(source.problem, settings, method))
