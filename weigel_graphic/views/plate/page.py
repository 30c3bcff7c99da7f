"""The plate on the smallest paper that holds it. Nothing is scaled to fit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Fill, Font, Item, Layer, Page, Point, Stroke, outline
from weigel_graphic.drawing.ruling import millimetre_paper
from weigel_graphic.drawing.typeset import LEADING, set_text, smaller, width
from weigel_graphic.geometry.paper import PAPERS, Box, Paper
from weigel_graphic.views.pages.furniture import Binding

from .footnotes import SHARES, Original, note_columns
from .packing import in_centimetres, moved, pack
from .parts import Part, parts_of

LARGEST_ON_A_PLATE = 6
# Kept clear round a figure, for its lettering.
_MARGIN = 6.0


class PlateFitError(InputError):
    """The figures and notes do not fit the paper."""


@dataclass(frozen=True)
class Caption:
    """The card beside a figure, and the room that the two take together."""

    part: Part
    font: Font

    @property
    def _title_font(self) -> Font:
        return self.font.times(2.1)

    @cached_property
    def box(self) -> Box:
        """From the figure's origin: the highest clear place to the right of OA, or else above the figure."""
        size, part, bounds = self.font.size, self.part, self.part.scene.bounds
        wide = max([width(part.title, self._title_font), *(width(line.text, self.font) for line in part.lines)])
        wide, high = wide + 2 * size, size * (4.0 + LEADING * len(part.lines))
        left, clearance = max(bounds.right - wide, 8 * size), 2.5 * size
        for top in np.arange(bounds.top, bounds.bottom + high, -size).tolist():
            box = Box(left, top - high, left + wide, top)
            if not part.strokes.intersects(shapely.box(*box.grown(clearance))):
                return box
        return Box(left, bounds.top + clearance, left + wide, bounds.top + clearance + high)

    @property
    def cell(self) -> Box:
        """Round figure and card, with the figure's lowest base line at height 0."""
        figure, box = self.part.scene.bounds.grown(_MARGIN), self.box.grown(1)
        both = Box(figure.left, figure.bottom, max(figure.right, box.right), max(figure.top, box.top))
        return in_centimetres(moved(both, (0, -self.part.base)))

    def draw(self, origin: Point) -> list[Item]:
        size, box = self.font.size, moved(self.box, origin)
        items: list[Item] = [
            Fill(outline(box), style.WHITE, Layer.OLDER),
            Stroke([outline(box)], style.RULE),
            set_text(box.left + size, box.top - 2.6 * size, self.part.title, self._title_font, style.INK),
        ]
        for place, (text, colour) in enumerate(self.part.lines, 1):
            items.append(set_text(box.left + size, box.top - size * (3.1 + LEADING * place), text, self.font, colour))
        return items


@dataclass(frozen=True)
class Plate:
    binding: Binding
    subtitle: str
    # The type of the figures, and the factor on their pens.
    font: Font
    boldness: float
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
        say, font = self.binding.say, self.font
        page = self.binding.page(self.binding.title, self.subtitle, number, count)
        page.items += millimetre_paper(self.area, self.origins[0])
        missing = 0
        for caption, origin in zip(self.captions, self.origins, strict=True):
            tracing = caption.part.draw(origin, font, self.boldness)
            tracing.items += caption.draw(origin)
            cell = moved(caption.cell, (origin[0], origin[1] + caption.part.base))
            caption.part.add_aids(tracing, cell.grown(-0.4), say)
            page.items += tracing.lettered(cell.grown(-0.4))
            missing += tracing.missing
        for left, rows in self.notes:
            page.items += blocks.drawn(rows, left, self.area.bottom)
        if missing:
            remark = say("Labels without room: {count}.", count=missing)
            page.items.append(
                set_text(self.paper.width / 2, self.paper.body.bottom - 1.2 * font.size, remark, font, style.RED, 0.5)
            )
        return page


def fit_plate(outcome: Outcome, original: Original | None, say: Words, paper: Paper | None = None) -> Plate:
    """On the given paper, or else on the smallest of A4 to A0. Only Weigel's own has an `original`."""
    if (size := outcome.graphical.system.size) > LARGEST_ON_A_PLATE:
        raise InputError(f"a plate holds up to {LARGEST_ON_A_PLATE} unknowns, and these equations have {size}")
    parts, usual = parts_of(outcome, say), [each for each in PAPERS if each.name.startswith("A")]
    binding = Binding.of(outcome, usual[0], say)

    def first_fit(papers: Sequence[Paper]) -> Plate | None:
        plates = (_laid_out(outcome, original, parts, replace(binding, paper=each)) for each in papers)
        return next(filter(None, plates), None)

    if plate := first_fit([paper] if paper else usual):
        return plate
    larger = first_fit(usual) if paper else None
    advice = f"it needs {larger.paper.name}, or smaller scales" if larger else "give smaller scales"
    raise PlateFitError(f"at these scales the plate does not fit {(paper or usual[-1]).name}: {advice}")


def _laid_out(outcome: Outcome, original: Original | None, parts: Sequence[Part], binding: Binding) -> Plate | None:
    body, font = binding.paper.body, smaller(style.SMALL_TYPE, 0.92 * binding.paper.zoom)
    # Weigel's figures are large. Others keep the size that they have on sheets of their own, and so does their type.
    zoom = binding.paper.zoom if original else min(binding.paper.zoom, 1.4)
    lettering = smaller(style.SMALL_TYPE, 0.92 * zoom)
    captions = [Caption(part, lettering.times(1.15)) for part in parts]
    cells = [caption.cell for caption in captions]
    # Setting the notes takes longer than seeing that the figures alone are too large.
    if pack(cells, body) is None:
        return None
    gutter = 2.5 * font.size
    rooms = [share * (body.width - gutter * (len(SHARES) - 1)) for share in SHARES]
    columns = note_columns(outcome, original, binding, font, rooms)
    area = body._replace(bottom=body.bottom + font.size + max(map(blocks.height_of, columns)))
    if (places := pack(cells, area)) is None:
        return None
    origins = [(x, y - part.base) for (x, y), part in zip(places, parts, strict=True)]
    lefts = [body.left + sum(rooms[:place]) + gutter * place for place in range(len(rooms))]
    subtitle = binding.say("the whole adjustment on one plate")
    if original:
        subtitle = binding.say("the whole adjustment on one plate, reconstructed from Weigel's text")
    return Plate(
        binding, subtitle, lettering, zoom**0.6, area, captions, origins, list(zip(lefts, columns, strict=True))
    )
