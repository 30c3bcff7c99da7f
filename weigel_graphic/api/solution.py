"""The `Solution` that `solve` and `fit` return."""

from __future__ import annotations

import copy
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.errors import within_floats
from weigel_graphic.base.files import Batch, PathLike
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.report.record import outcome_record

from .adjusting import adjust
from .output import Writer, check_outputs
from .sources import as_builtin

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from weigel_graphic.base.text_table import Table
    from weigel_graphic.drawing.display import Page
    from weigel_graphic.views.notebook import InlinePlayer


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
        self.stdev_apriori: dict[str, float] | None = record["stdev_apriori"]
        self.chi_squared: float | None = record["chi_squared"]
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
        return {name: value for name, value in vars(self).items() if name not in ("_outcome", "_shown")}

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
        report: bool = False,
        drawing: str | int | None = None,
        tile: str | None = None,
    ) -> list[Path]:
        """Write the solution to a file, and return the paths written.

        Parameters
        ----------
        path
            Its suffix names the form: .pdf, .svg or .png (a file for each page), .html, .gif, .csv, .dxf or .ggb.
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
        report
            Only a survey's report, without the sheets.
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
            report=bool(report),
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

    @within_floats()
    def player(self, *, lang: str = "en", height: int = 640) -> InlinePlayer:
        """The player, for a notebook to show in a frame of so many pixels."""
        from weigel_graphic.views.notebook import InlinePlayer
        from weigel_graphic.views.player.html import player_html

        return InlinePlayer(player_html(Writer(self._outcome, PageOptions(lang=lang)).storyboard), int(height))

    def save_protocol(self, path: PathLike) -> None:
        """Write every step of the construction to `path` as JSON."""
        with Batch() as batch:
            Writer(self._outcome, PageOptions()).write_protocol(batch, path)

    def __repr__(self) -> str:
        values = self.unknowns or self._record["residuals"]
        shown = ", ".join(f"{name} = {value:.10g}" for name, value in list(values.items())[:6])
        if len(values) > 6:
            shown += ", …"
        notes = "".join(f" ({note})" for note in self._input_notes)
        return f"<Solution of {self.kind}: {shown}{notes}>"

    def _repr_html_(self) -> str:
        """A notebook shows the answer, the points or the plan, and the first sheet."""
        from weigel_graphic.views.notebook import display

        return display(self._shown)

    def _repr_svg_(self) -> str | None:
        """The first sheet alone, where HTML cannot be shown."""
        from weigel_graphic.drawing.display import Page
        from weigel_graphic.drawing.svg import svg_document

        return svg_document(sheet) if isinstance(sheet := self._shown[-1], Page) else None

    @cached_property
    @within_floats()
    def _shown(self) -> list[str | Table | Page]:
        from weigel_graphic.views.notebook import answer_and_sheet

        return answer_and_sheet(self._outcome)
