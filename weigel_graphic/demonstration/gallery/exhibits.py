"""The files of the gallery: how each is written, and the fingerprint of what it shows."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image, ImageColor

from weigel_graphic.api.adjusting import adjust
from weigel_graphic.api.output import Writer, write_pages
from weigel_graphic.api.workbench import workbench_page
from weigel_graphic.base.files import Batch
from weigel_graphic.base.words import Words
from weigel_graphic.demonstration.appendix import Demonstration
from weigel_graphic.demonstration.plate_alone import original_of
from weigel_graphic.demonstration.problem import source_of
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import MM_PER_INCH, Item, Page
from weigel_graphic.drawing.painter import write_png
from weigel_graphic.examples import text_of
from weigel_graphic.examples.notes import Example, all_examples
from weigel_graphic.method.settings import Settings
from weigel_graphic.study.comparison import study
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.error_figure_page import ErrorFigurePage
from weigel_graphic.views.pages.network_plan import PlanPage
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.pages.study_pages import study_pages
from weigel_graphic.views.plate.page import fit_plate
from weigel_graphic.views.player.frames import Camera
from weigel_graphic.views.player.gif import chosen_slides
from weigel_graphic.views.player.html import assets
from weigel_graphic.views.player.storyboard import Storyboard
from weigel_graphic.views.worksheet.booklet import Booklet
from weigel_graphic.views.worksheet.exercise import Exercise
from weigel_graphic.views.worksheet.givens import linear_problem

from .fingerprint import fingerprint

# Widths in pixels.
_PICTURE, _SHEET, _PLATE = 1300, 1900, 3200
_COLOURS, _SCREEN_DPI = 256, 96
# The example whose animation opens the gallery.
LESSON = "first-lesson"
# The frames of that animation, in their order. The tutorial shows them one by one.
_FRAMES = ("points", "squares", "equations", "lay-off", "divide", "multiply", "subtract", "read", "back", "answer")
STILLS = tuple(f"{LESSON}-{frame}.png" for frame in _FRAMES)
WORKBENCH = "workbench.html"
_PAGE_KINDS = {"plan": PlanPage, "error figure": ErrorFigurePage}


@dataclass(frozen=True)
class Exhibit:
    name: str
    write: Callable[[Batch, Path], None]
    # None where the drawing itself depends on the version of a library.
    fingerprint: str | None


def picture_name(example: Example) -> str:
    return f"{example.name}{'-sheet' if example.plate else ''}.png"


def exhibits() -> Iterator[Exhibit]:
    """Laying them out is quick. The time goes into `write`."""
    for example in all_examples():
        source, demonstration = source_of(example), Demonstration(example)
        writer = Writer(adjust(source.problem, source.settings), PageOptions(), demonstration)
        page = _pictured(writer.document, example.picture)
        yield _picture(picture_name(example), page, _SHEET if example.plate else _PICTURE)
        if example.plate:
            yield from _every_form(writer, demonstration)
        if example.plate or example.name == LESSON:
            yield from _played(example.name, writer)
    starts = [text_of(example.name) for example in all_examples() if not example.made_up]
    yield Exhibit(WORKBENCH, _write_workbench, fingerprint([], [*assets(), *starts]))


def _write_workbench(batch: Batch, path: Path) -> None:
    batch.write_text(path, workbench_page())


def _pictured(document: Document, choice: int | str) -> Page:
    if isinstance(choice, int):
        return document.sheets[choice - 1].build(document.binding, 1, 1)
    planned = document.planned
    index = next(at for at, page in enumerate(planned) if isinstance(page, _PAGE_KINDS[choice]))
    return planned[index].build(document.binding, index + 1, len(planned))


def _every_form(writer: Writer, demonstration: Demonstration) -> Iterator[Exhibit]:
    example, outcome, say = demonstration.example, writer.outcome, Words()
    name, plate = example.name, fit_plate(outcome, original_of(demonstration.audit(outcome), say), say).build()
    yield _pdf(f"{name}.pdf", list(writer.document.pages()), outcome.title)
    yield _pdf(f"{name}-plate.pdf", [plate], outcome.title)
    yield _picture(f"{name}-plate.png", plate, _PLATE)

    problem = linear_problem(source_of(example).problem, None)
    booklet = Booklet(Exercise.first(problem, Settings()), say, [name])
    yield _pdf(f"{name}-worksheet.pdf", booklet.worksheet, outcome.title)
    yield _pdf(f"{name}-worksheet-solution.pdf", booklet.solution, outcome.title)
    # numpy does not promise the same random slips from one version to the next.
    yield Exhibit(f"{name}-study.pdf", partial(_write_study, example), None)


def _played(name: str, writer: Writer) -> Iterator[Exhibit]:
    board = writer.storyboard
    drawings: list[list[Item]] = [[*screen.strokes, *screen.dots] for screen in board.screens]
    drawings += [list(slide.card.picture) for slide in board.slides if slide.card]
    pages = [Page(writer.document.binding.paper, "", items) for items in drawings]
    sentences = ["".join(run.text for run in slide.sentence) for slide in board.slides]
    sentences += [paragraph for slide in board.slides if slide.card for paragraph in slide.card.paragraphs]
    frames = chosen_slides(board)
    yield Exhibit(f"{name}.gif", writer.write, fingerprint(pages, frames.values()))
    yield Exhibit(f"{name}.html", writer.write, fingerprint(pages, sentences + assets()))
    if name == LESSON:
        for still, (slide, caption) in zip(STILLS, frames.items(), strict=True):
            yield Exhibit(still, partial(_write_still, board, slide, caption), fingerprint(pages, [caption]))


def _write_still(board: Storyboard, slide: int, caption: str, batch: Batch, path: Path) -> None:
    _save_png(Camera(board).frame(slide, caption), batch, path, _SCREEN_DPI)


def _write_study(example: Example, batch: Batch, path: Path) -> None:
    source = source_of(example)
    pencil = Settings(instrument="pencil", scales=source.settings.scales, paper=source.settings.paper)
    pages = study_pages(study(source.problem, pencil), Words())
    write_pages(batch, path, pages, pages[0].title)


def _pdf(name: str, pages: Sequence[Page], title: str) -> Exhibit:
    return Exhibit(name, partial(write_pages, pages=pages, title=title), fingerprint(pages))


def _picture(name: str, page: Page, pixels: int) -> Exhibit:
    def write(batch: Batch, path: Path) -> None:
        whole, dpi = io.BytesIO(), pixels * MM_PER_INCH / page.paper.width
        write_png(page, whole, dpi)
        _save_png(Image.open(whole), batch, path, dpi)

    return Exhibit(name, write, fingerprint([page]))


def _save_png(image: Image.Image, batch: Batch, path: Path, dpi: float) -> None:
    # A palette makes the file a fraction of the size, and a drawing has few colours.
    reduced = image.convert("RGB").quantize(_COLOURS, Image.Quantize.MAXCOVERAGE)
    # Pale areas are large, so the least change of their hue shows.
    palette = np.reshape(reduced.getpalette() or [], (-1, 3))
    for colour in map(ImageColor.getrgb, (style.TINT, style.SHADE, style.WHITE)):
        palette[np.square(palette - colour).sum(axis=1).argmin()] = colour
    reduced.putpalette(palette.ravel().tolist())
    with batch.open(path) as stream:
        reduced.save(stream, "png", optimize=True, dpi=(dpi, dpi))
