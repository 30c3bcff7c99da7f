"""Writing an outcome to files. The suffix says in which form."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.files import Batch, PathLike, check_writable, page_path
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.paper import Paper
from weigel_graphic.views.pages.options import PageOptions

if TYPE_CHECKING:
    from weigel_graphic.drawing.display import Page
    from weigel_graphic.views.pages.document import Appendix, Document
    from weigel_graphic.views.player.storyboard import Storyboard

PAGE_SUFFIXES = (".pdf", ".svg", ".png", ".dxf")
SUFFIXES = (*PAGE_SUFFIXES, ".html", ".gif", ".csv", ".ggb")
STUDY_SUFFIXES = (".pdf", ".svg", ".png", ".csv")


def check_outputs(paths: Iterable[PathLike], suffixes: Sequence[str] = SUFFIXES) -> None:
    for path in paths:
        if Path(path).suffix.lower() not in suffixes:
            raise InputError(f"the name must end in one of {', '.join(suffixes)}", str(path))
        check_writable(path)


def write_csv(batch: Batch, path: PathLike, text: str) -> None:
    """Spreadsheets need the byte-order mark to take it for UTF-8."""
    batch.write_text(path, text, "utf-8-sig")


def write_pages(
    batch: Batch, path: PathLike, pages: Iterable[Page], title: str, options: PageOptions | None = None
) -> None:
    """`options` may ask for tiles, which a DXF does not need."""
    path, suffix = Path(path), Path(path).suffix.lower()
    if options and options.tile and suffix != ".dxf":
        from weigel_graphic.views.pages.tiles import tiled

        pages = tiled(pages, options.tile_paper, Words(options.lang))
    if suffix == ".pdf":
        from weigel_graphic.drawing.pdf import write_pdf

        with batch.open(path) as stream:
            write_pdf(pages, stream, title)
    elif suffix == ".dxf":
        from weigel_graphic.drawing.dxf import dxf_document

        batch.write_text(path, dxf_document(pages))
    elif suffix == ".svg":
        from weigel_graphic.drawing.svg import svg_document

        for number, page in enumerate(pages, 1):
            batch.write_text(page_path(path, number), svg_document(page))
    elif suffix == ".png":
        from weigel_graphic.drawing.painter import write_png

        for number, page in enumerate(pages, 1):
            with batch.open(page_path(path, number)) as stream:
                write_png(page, stream)
    else:
        raise InputError(f"pages are written as one of {', '.join(PAGE_SUFFIXES)}", str(path))


def printing_advice(paper: Paper, options: PageOptions, say: Words) -> str:
    tile = options.tile_paper
    if tile and not tile.holds(paper):
        return say(
            "Print on {tile} at actual size, and join the tiles of each {paper} page cross on cross.",
            tile=tile.name,
            paper=paper.name,
        )
    return say("Print on {paper} at actual size.", paper=paper.name)


class Writer:
    """Lays the document out once, however many forms it is written in."""

    def __init__(
        self, outcome: Outcome, options: PageOptions, appendix: Appendix | None = None, plate_paper: Paper | None = None
    ) -> None:
        """Without a paper for it, a plate takes the smallest that holds it."""
        self.outcome, self.options, self.appendix, self.plate_paper = outcome, options, appendix, plate_paper
        self._printed: Paper | None = None
        self._said: list[str] = []

    @cached_property
    def document(self) -> Document:
        from weigel_graphic.views.pages.document import Document

        return Document(self.outcome, self.options, self.appendix)

    @cached_property
    def storyboard(self) -> Storyboard:
        from weigel_graphic.views.player.storyboard import Storyboard

        return Storyboard(self.document)

    def remarks(self) -> list[str]:
        """The paper and what was left out, if pages were drawn."""
        remarks = [printing_advice(self._printed, self.options, Words())] if self._printed else []
        # A cached property is among the instance's variables only once it has been used.
        if "document" in vars(self):
            remarks += self.document.omissions
        if "storyboard" in vars(self):
            remarks += self.storyboard.abridged
        return remarks + self._said

    @cached_property
    def _single_page(self) -> Page:
        if self.options.drawing is not None:
            from weigel_graphic.views.pages.document import single_drawing

            return single_drawing(self.outcome, self.options, self.options.drawing, cropped=True)
        from weigel_graphic.views.plate.page import fit_plate

        plate = fit_plate(self.outcome, None, Words(self.options.lang), self.plate_paper)
        self._printed = plate.paper
        return plate.build()

    def write(self, batch: Batch, path: PathLike) -> None:
        suffix = Path(path).suffix.lower()
        if self.options.is_single_page and suffix != ".csv":
            check_outputs([path], PAGE_SUFFIXES)
            write_pages(batch, path, [self._single_page], self._single_page.title, self.options)
        elif suffix == ".csv":
            from weigel_graphic.views.report.spreadsheet import results_csv

            write_csv(batch, path, results_csv(self.outcome))
        elif suffix == ".html":
            from weigel_graphic.views.player.html import player_html

            batch.write_text(path, player_html(self.storyboard))
        elif suffix == ".gif":
            from weigel_graphic.views.player.gif import write_gif

            with batch.open(path) as stream:
                write_gif(self.storyboard, stream)
        elif suffix == ".ggb":
            from weigel_graphic.views.geogebra.document import geogebra_file

            with batch.open(path) as stream:
                stream.write(geogebra_file(self.outcome, Words(self.options.lang)))
            self._said.append("The GeoGebra file holds the first pass, on true lines and with no rounding.")
        elif suffix == ".dxf":
            sheets = (page for page in self.document.pages() if page.steps or self.options.report)
            write_pages(batch, path, sheets, self.document.binding.title)
            self._said.append("The DXF holds the sheets in millimetres. The pages of text are in a PDF.")
        else:
            self._printed = self.document.binding.paper
            write_pages(batch, path, self.document.pages(), self.document.binding.title, self.options)

    def write_protocol(self, batch: Batch, path: PathLike) -> None:
        from .protocol_output import save_protocol

        save_protocol(self.outcome, batch, path)
