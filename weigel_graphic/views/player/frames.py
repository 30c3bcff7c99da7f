"""One slide as a picture that can be read at two thirds of its size: the drawing, and under it one short sentence."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from PIL import Image

from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Fill, Font, Item, Layer, Pen, Text, outline
from weigel_graphic.drawing.labels import Label, place_labels
from weigel_graphic.drawing.transform import moved
from weigel_graphic.drawing.typeset import box_of, set_text, shortened, width
from weigel_graphic.geometry.paper import Box

from .findings import MOST_FIGURES
from .framing import centre_of
from .illustrations import AREA
from .raster import picture
from .screen import PLACER_TYPE
from .storyboard import Storyboard

# In pixels. Boxes count from the lower left corner, like those of a page.
SIZE = (960, 600)
_CAPTION, _BODY = Box(0, 0, 960, 76), Box(0, 76, 960, 600)
_LETTERING, _SENTENCE, _PAD = 30.0, 36.0, 24
_MOST_LINES = 5
# Of the earlier points, only those of these ranks keep their names.
_LAST_RANK = 3


class Camera:
    def __init__(self, board: Storyboard) -> None:
        self.board = board

    def frame(self, number: int, sentence: str) -> Image.Image:
        board, card = self.board, self.board.slides[number].card
        if card and card.picture:
            body = picture(card.picture, AREA.grown(1), _pixels(_BODY))
        elif card and card.poster:
            body = picture(_lines(card.poster.lines), _BODY, _pixels(_BODY))
        else:
            body = self._sheet(number)
        # The bar shows how much of the story lies between two frames.
        done = _CAPTION._replace(right=_CAPTION.width * (number + 1) / len(board.slides), top=5)
        font = _fitting([sentence], Font(_SENTENCE))
        words = set_text(_CAPTION.width / 2, 28, _cut(sentence, font), font, style.INK, 0.5)
        caption: list[Item] = [Fill(outline(_CAPTION), style.TINT), Fill(outline(done), style.BLUE), words]
        image = Image.new("RGB", SIZE)
        image.paste(body)
        image.paste(picture(caption, _CAPTION, _pixels(_CAPTION)), (0, int(_BODY.height)))
        return image

    def _sheet(self, number: int) -> Image.Image:
        """Drawn at the size at which the label placer's type is the lettering."""
        board, slide = self.board, self.board.slides[number]
        framing, screen = slide.framing, slide.framing.screen
        height = _BODY.height * PLACER_TYPE / _LETTERING
        factor, view = height / framing.view.height, Box(0, 0, height * _BODY.width / _BODY.height, height)
        x, y = (middle - factor * at for middle, at in zip(centre_of(view), centre_of(framing.box), strict=True))

        def made(step: int | None) -> int:
            return board.appearance(screen, step)

        lines: list[Item] = [
            stroke._replace(pen=_widened(stroke.pen, framing.unit))
            for stroke in screen.strokes
            if made(stroke.step) <= number
        ]
        lines += [dot._replace(radius=dot.radius * framing.unit) for dot in screen.dots if made(dot.step) <= number]
        lines = [moved(item, factor, (x, y)) for item in lines]
        labels = [
            label
            for label in screen.labels
            if made(label.step) == number
            or label.step in slide.uses
            or (made(label.step) < number and label.rank <= _LAST_RANK)
        ]
        for found in slide.found[:MOST_FIGURES]:
            middle = centre_of(Box(*found.ends[0], *found.ends[1]))
            labels = [label for label in labels if label.step != found.renames]
            labels.append(Label(*middle, [found.short(board.say)], found.colour, Font(PLACER_TYPE).math, -1, step=0))
        labels = [
            replace(label, x=x + factor * label.x, y=y + factor * label.y, font=Font(PLACER_TYPE).math, joint=", ")
            for label in labels
        ]
        title = set_text(1, height - 3.2, screen.title, Font(PLACER_TYPE, "serif"), style.SOFT)
        plate = Fill(outline(box_of(title).grown(1)), style.WHITE)
        placed, _ = place_labels([label for label in labels if view.holds((label.x, label.y))], [*lines, title], view)
        underlay = [moved(item, factor, (x, y)) for items in slide.underlay.values() for item in items]
        lettering = [item for item in placed if item.layer != Layer.CLEARING]
        return picture([*underlay, *lines, plate, title, *lettering], view, _pixels(_BODY))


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
