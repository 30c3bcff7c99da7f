"""The plate on the smallest paper that holds it. Nothing is scaled to fit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Font, Page, Point
from weigel_graphic.drawing.ruling import millimetre_paper
from weigel_graphic.drawing.typeset import set_text
from weigel_graphic.geometry.paper import PAPERS, Box, Paper
from weigel_graphic.views.pages.furniture import Binding
from weigel_graphic.views.report.remarks import instrument_of

from .caption import Caption
from .footnotes import SHARES, Original, note_columns
from .packing import moved, pack
from .parts import Part, parts_of


class PlateFitError(InputError):
    """The figures and notes do not fit the paper."""


@dataclass(frozen=True)
class Plate:
    binding: Binding
    area: Box
    captions: Sequence[Caption]
    origins: Sequence[Point]
    # Each column of notes, with its left edge.
    notes: Sequence[tuple[float, Sequence[Strip]]]

    @property
    def paper(self) -> Paper:
        return self.binding.paper

    @property
    def placed(self) -> list[tuple[Part, Point]]:
        return [(caption.part, origin) for caption, origin in zip(self.captions, self.origins, strict=True)]

    def build(self, binding: Binding | None = None, number: int = 1, count: int = 1) -> Page:
        """It keeps its own paper, whatever the document is bound in."""
        say, font = self.binding.say, _type_for(self.paper)
        subtitle = say("the whole adjustment on one plate, reconstructed from Weigel's text")
        page = self.binding.page(self.binding.title, subtitle, number, count)
        page.items += millimetre_paper(self.area, self.origins[0])
        missing = 0
        for caption, origin in zip(self.captions, self.origins, strict=True):
            tracing = caption.part.draw(origin, font, self.paper.zoom**0.75)
            tracing.items += caption.draw(origin)
            cell = moved(caption.cell, (origin[0], origin[1] + caption.part.base))
            page.items += tracing.lettered(cell.grown(-0.4))
            missing += tracing.missing
        for left, rows in self.notes:
            page.items += blocks.drawn(rows, left, self.area.bottom)
        if missing:
            remark = say("Labels without room: {count}.", count=missing)
            page.items.append(
                set_text(self.paper.width / 2, self.paper.body.bottom - font.size, remark, font, style.RED, 0.5)
            )
        return page


def fit_plate(outcome: Outcome, original: Original, say: Words, paper: Paper | None = None) -> Plate:
    """On the given paper, or else on the smallest of A4 to A0."""
    parts, usual = parts_of(outcome, say), [each for each in PAPERS if each.name.startswith("A")]
    binding = Binding(usual[0], say, outcome.title, instrument_of(outcome.settings, say))

    def first_fit(papers: Sequence[Paper]) -> Plate | None:
        plates = (_laid_out(outcome, original, parts, replace(binding, paper=each)) for each in papers)
        return next(filter(None, plates), None)

    if plate := first_fit([paper] if paper else usual):
        return plate
    larger = first_fit(usual) if paper else None
    advice = f"it needs {larger.paper.name}, or smaller scales" if larger else "give smaller scales"
    raise PlateFitError(f"at these scales the plate does not fit {(paper or usual[-1]).name}: {advice}")


def _type_for(paper: Paper) -> Font:
    return style.SMALL_TYPE.times(0.92 * paper.zoom)


def _laid_out(outcome: Outcome, original: Original, parts: Sequence[Part], binding: Binding) -> Plate | None:
    body, font = binding.paper.body, _type_for(binding.paper)
    captions = [Caption(part, font.times(1.15)) for part in parts]
    cells = [caption.cell for caption in captions]
    # Setting the notes takes longer than seeing that the figures alone are too large.
    if pack(cells, body) is None:
        return None
    gutter = 2.5 * font.size
    rooms = [share * (body.width - gutter * (len(SHARES) - 1)) for share in SHARES]
    columns = note_columns(outcome, original, binding, font, rooms)
    area = body._replace(bottom=body.bottom + max(map(blocks.height_of, columns)))
    if (places := pack(cells, area)) is None:
        return None
    origins = [(x, y - part.base) for (x, y), part in zip(places, parts, strict=True)]
    lefts = [body.left + sum(rooms[:place]) + gutter * place for place in range(len(rooms))]
    return Plate(binding, area, captions, origins, list(zip(lefts, columns, strict=True)))
