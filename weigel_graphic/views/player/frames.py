"""Slides as pictures that can be read at two thirds of their size: the drawing, and under it a short sentence."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from PIL import Image

from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Dot, Fill, Font, Item, Layer, Pen, Point, Stroke, Text, outline
from weigel_graphic.drawing.labels import Label, place_labels
from weigel_graphic.drawing.transform import clipped, moved
from weigel_graphic.drawing.typeset import box_of, set_text, shortened, width
from weigel_graphic.geometry.paper import Box

from . import tools
from .framing import Framing, centre_of
from .illustrations import AREA
from .raster import picture
from .screen import PLACER_TYPE
from .slides import MOST_FIGURES
from .storyboard import Storyboard

# In pixels. Boxes count from the lower left corner, like those of a page.
SIZE = (960, 600)
_CAPTION, _BODY = Box(0, 0, 960, 76), Box(0, 76, 960, 600)
_LETTERING, _SENTENCE, _PAD = 30.0, 36.0, 24
_MOST_LINES = 5
# Of the earlier points, only those of these ranks keep their names.
_LAST_RANK = 3
# A sheet is laid out in a view of the size at which the label placer's type is the lettering.
_VIEW = Box(0, 0, _BODY.width * PLACER_TYPE / _LETTERING, _BODY.height * PLACER_TYPE / _LETTERING)
# Shares of a slide's time: until its tool lies in place, and from when its lines grow.
_TOOL_LAID, _DRAWING_BEGINS = 0.55, 0.45


class Camera:
    def __init__(self, board: Storyboard) -> None:
        self.board = board

    def frame(self, number: int, sentence: str) -> Image.Image:
        """The slide when all of it is drawn."""
        card = self.board.slides[number].card
        if card and card.picture:
            body = picture(card.picture, AREA.grown(1), _pixels(_BODY))
        elif card and card.poster:
            body = picture(_lines(card.poster.lines), _BODY, _pixels(_BODY))
        else:
            body = picture(_SheetView(self.board, number).during(number, 1.0), _VIEW, _pixels(_BODY))
        return _joined(body, self._caption(number, sentence))

    def motion(self, counts: dict[int, int], sentence: str) -> Iterator[Image.Image]:
        """So many frames of each of some slides on one sheet, all in the view of the last."""
        last = max(counts)
        view, caption = _SheetView(self.board, last), self._caption(last, sentence)
        for number, count in counts.items():
            draw = view.carrying if number == last and self.board.slides[last].transfer else view.during
            for done in range(1, count + 1):
                yield _joined(picture(draw(number, done / count), _VIEW, _pixels(_BODY)), caption)

    def _caption(self, number: int, sentence: str) -> Image.Image:
        """Its bar shows where in the story the slide lies."""
        done = _CAPTION._replace(right=_CAPTION.width * (number + 1) / len(self.board.slides), top=5)
        font = _fitting([sentence], Font(_SENTENCE))
        words = set_text(_CAPTION.width / 2, 28, _cut(sentence, font), font, style.INK, 0.5)
        items: list[Item] = [Fill(outline(_CAPTION), style.TINT), Fill(outline(done), style.BLUE), words]
        return picture(items, _CAPTION, _pixels(_CAPTION))


class _SheetView:
    """A slide's sheet, or the one on which its dividers are opened. Names are placed once, so that they stay put."""

    def __init__(self, board: Storyboard, number: int, source: Framing | None = None) -> None:
        self.board, self.number, slide = board, number, board.slides[number]
        self.framing = source or slide.framing
        self.factor, (x, y) = _VIEW.height / self.framing.view.height, centre_of(self.framing.box)
        self.offset = _VIEW.width / 2 - self.factor * x, _VIEW.height / 2 - self.factor * y
        uses, font = slide.transfer.uses if source and slide.transfer else slide.uses, Font(PLACER_TYPE).math
        labels = [
            label
            for label in self.framing.screen.labels
            if self._made(label.step) == number
            or label.step in uses
            or (self._made(label.step) < number and label.rank <= _LAST_RANK)
        ]
        for found in () if source else slide.found[:MOST_FIGURES]:
            labels = [label for label in labels if label.step != found.renames]
            labels.append(
                Label(*found.place, [found.short(board.say)], found.colour, font, -1, step=found.move.result.id)
            )
        x, y = self.offset
        labels = [
            replace(each, x=x + self.factor * each.x, y=y + self.factor * each.y, font=font, joint=", ")
            for each in labels
        ]
        title = set_text(1, _VIEW.top - 3.2, self.framing.screen.title, Font(PLACER_TYPE, "serif"), style.SOFT)
        numerals = [item for item in self._tool(number) if isinstance(item, Text) and not source]
        obstacles = [*self._drawn(number, 1.0), *numerals, title]
        placed, _ = place_labels([label for label in labels if _VIEW.holds((label.x, label.y))], obstacles, _VIEW)
        self.lettering: list[Item] = [Fill(outline(box_of(title).grown(1)), style.WHITE), title]
        self.lettering += [item for item in placed if item.layer != Layer.CLEARING]

    def during(self, number: int, share: float) -> list[Item]:
        """The slide's tool is brought in, and then its lines grow."""
        group, away = self.board.slides[number].group, 1 - _eased(share / _TOOL_LAID)
        assert group
        tool = [moved(item, 1.0, (14 * away, -9 * away)) for item in self._tool(number)]
        shading = [*tools.triangles(group), *tools.glow(self.framing, group.steps)] if share == 1 else []
        return [*self._placed(shading), *tool, *self._sheet(number, (share - _DRAWING_BEGINS) / (1 - _DRAWING_BEGINS))]

    def carrying(self, number: int, share: float) -> list[Item]:
        """The dividers are set on their length, and travel while the one sheet gives way to the other."""
        slide, pan = self.board.slides[number], _eased((share - 0.3) / 0.45)
        assert slide.tool
        if pan == 1:
            return self.during(number, 1 - (1 - share) / 0.25 * (1 - _TOOL_LAID))
        # Lifted at first and on the way.
        lift = 5 * (1 - _eased(share / 0.2) + math.sin(math.pi * pan))
        x, y = (
            self.factor * (middle - at) * (1 - pan)
            for middle, at in zip(centre_of(self.framing.box), slide.tool.middle, strict=True)
        )
        return [
            *(moved(item, 1.0, (-pan * _VIEW.width, 0)) for item in clipped(self._source, _VIEW)),
            *(moved(item, 1.0, ((1 - pan) * _VIEW.width, 0)) for item in clipped(self._sheet(number, 0.0), _VIEW)),
            *(moved(item, 1.0, (x, y + lift)) for item in self._tool(number)),
        ]

    @cached_property
    def _source(self) -> list[Item]:
        """The sheet on which the dividers are opened, at the same size and with their length in the middle."""
        transfer = self.board.slides[self.number].transfer
        assert transfer
        x, y = transfer.tool.middle
        framing = replace(transfer.framing, box=Box(x, y, x, y), unit=self.framing.unit)
        view = _SheetView(self.board, self.number, framing)
        return [*view._placed(tools.glow(framing, transfer.spans)), *view._sheet(self.number, 0.0)]

    def _sheet(self, number: int, share: float) -> list[Item]:
        named = number if share >= 1 else number - 1
        return [*self._drawn(number, share), *(item for item in self.lettering if self._made(item.step) <= named)]

    def _drawn(self, number: int, share: float) -> list[Item]:
        """The lines and dots of earlier slides, and a share of this one's, one step after the other."""
        screen, unit = self.framing.screen, self.framing.unit
        drawing: list[Stroke | Dot] = [*screen.strokes, *screen.dots]
        fresh = sorted({each.step or 0 for each in drawing if self._made(each.step) == number})
        shares = {step: share * len(fresh) - place for place, step in enumerate(fresh)}
        items: list[Item] = []
        for item in drawing:
            if (done := shares.get(item.step or 0, self._made(item.step) < number)) <= 0:
                continue
            if isinstance(item, Stroke):
                items.append(Stroke([_first_part(path, done) for path in item.paths], _widened(item.pen, unit)))
            else:
                items.append(item._replace(radius=item.radius * unit))
        return self._placed(items)

    def _tool(self, number: int) -> list[Item]:
        group = self.board.slides[number].group
        tool = group and tools.tool_for(group, self.framing)
        return self._placed(tool.items if tool else [])

    def _made(self, step: int | None) -> int:
        return self.board.appearance(self.framing.screen, step)

    def _placed(self, items: Sequence[Item]) -> list[Item]:
        return [moved(item, self.factor, self.offset) for item in items]


def _eased(share: float) -> float:
    return (1 - math.cos(math.pi * min(max(share, 0.0), 1.0))) / 2


def _first_part(path: Sequence[Point], share: float) -> Sequence[Point]:
    if share >= 1:
        return path
    whole, rest = divmod(share * (len(path) - 1), 1)
    (x, y), (to_x, to_y) = path[int(whole) : int(whole) + 2]
    return [*path[: int(whole) + 1], (x + rest * (to_x - x), y + rest * (to_y - y))]


def _joined(body: Image.Image, caption: Image.Image) -> Image.Image:
    image = Image.new("RGB", SIZE)
    image.paste(body)
    image.paste(caption, (0, body.height))
    return image


def _pixels(box: Box) -> tuple[int, int]:
    return int(box.width), int(box.height)


def _widened(pen: Pen, unit: float) -> Pen:
    return Pen(pen.colour, 1.2 * unit * pen.width, tuple(1.2 * unit * dash for dash in pen.dashes))


def _fitting(texts: Sequence[str], font: Font) -> Font:
    """Smaller if need be, but never smaller than the lettering."""
    longest = max(width(text, font) for text in texts)
    return font._replace(size=max(_LETTERING, font.size * min(1.0, (SIZE[0] - 2 * _PAD) / longest)))


def _cut(text: str, font: Font) -> str:
    return shortened(text, font, SIZE[0] - 2 * _PAD)


def _lines(lines: Sequence[str]) -> list[Text]:
    shown = lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 1], "…"]
    font = _fitting(shown, Font(56, "math"))
    (x, y), pitch = centre_of(_BODY), 1.6 * font.size
    top = y + pitch * (len(shown) - 1) / 2 - 0.3 * font.size
    return [set_text(x, top - pitch * row, _cut(line, font), font, style.INK, 0.5) for row, line in enumerate(shown)]
