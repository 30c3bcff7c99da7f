"""PDF, true to scale, with real text and the fonts inside. The same pages give the same bytes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import IO, Any

from reportlab import rl_config
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFDocument, PDFInfo, PDFString
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from . import style
from .display import MM_PER_POINT, Dot, Fill, Item, Page, Path, Stroke, Text, alike
from .faces import drawable, font_file
from .typeset import pieces

_POINTS_PER_MM = 1 / MM_PER_POINT
_ROUND_JOIN = 1
_QUARTER = (1 + 0.5523j, 0.5523 + 1j, 1j)
_CIRCLE = [((point * turn).real, (point * turn).imag) for turn in (1, 1j, -1, -1j) for point in _QUARTER]


class _Undated(PDFInfo):
    """A true date would change the bytes from run to run, and ReportLab's stand-in, the year 2000, is false."""

    def format(self, document: PDFDocument) -> bytes:
        entries = {"Title": self.title, "Creator": "weigel-graphic", "Producer": "ReportLab"}
        return bytes(PDFDictionary({key: PDFString(text) for key, text in entries.items()}).format(document))


@contextmanager
def _binary_streams() -> Iterator[None]:
    """Pages spelled out in ASCII are slow to write and a quarter larger. The setting is global, so it is put back."""
    usual, rl_config.useA85 = rl_config.useA85, 0
    try:
        yield
    finally:
        rl_config.useA85 = usual


@_binary_streams()
def write_pdf(pages: Iterable[Page], stream: IO[bytes], title: str) -> None:
    canvas = Canvas(stream, invariant=True, pageCompression=True, initialFontName=_font("roman"))  # type: ignore[arg-type]
    canvas._doc.info = _Undated()  # type: ignore[attr-defined]
    canvas.setTitle(title)
    # Viewers would otherwise offer to shrink the sheet to the printer's margins.
    canvas.setViewerPreference("PrintScaling", "None")
    canvas.showOutline()
    compositor = _Compositor(canvas._doc)  # type: ignore[attr-defined]
    previous: tuple[str, ...] = ()
    for number, page in enumerate(pages):
        bookmark = page.bookmark or (page.title,)
        for level, entry in enumerate(bookmark):
            if bookmark[: level + 1] != previous[: level + 1]:
                canvas.bookmarkPage(key := f"{number}-{level}")
                canvas.addOutlineEntry(entry.encode(errors="replace").decode() or str(number + 1), key, level)
        previous = bookmark
        canvas.setPageSize((page.paper.width * _POINTS_PER_MM, page.paper.height * _POINTS_PER_MM))
        canvas.setLineJoin(_ROUND_JOIN)
        for items in alike(page.items):
            _draw(canvas, items, compositor)
        canvas.showPage()
    canvas.save()


@cache
def _font(file: str) -> str:
    name = f"weigel-{file}"
    pdfmetrics.registerFont(TTFont(name, str(font_file(file))))
    return name


def _path(path: Path) -> str:
    numbers = tuple([each * _POINTS_PER_MM for point in path for each in point])
    return ("%.3f %.3f m" + " %.3f %.3f l" * (len(path) - 1)) % numbers


def _circle(x: float, y: float, radius: float) -> str:
    """As four Bézier curves. ReportLab's own way takes several times as long."""
    numbers = [each for across, up in _CIRCLE for each in (x + radius * across, y + radius * up)]
    return ("%.3f %.3f m" + " %.3f %.3f %.3f %.3f %.3f %.3f c" * 4) % (*numbers[-2:], *numbers)


def _draw(canvas: Canvas, items: list[Item], compositor: _Compositor) -> None:
    first = items[0]
    if isinstance(first, Stroke):
        canvas.setStrokeColor(first.pen.colour)
        canvas.setLineWidth(first.pen.width * _POINTS_PER_MM)
        canvas.setDash([length * _POINTS_PER_MM for length in first.pen.dashes])
    elif isinstance(first, Dot) and first.hollow:
        canvas.setStrokeColor(first.colour)
        canvas.setLineWidth(style.HOLLOW_EDGE * _POINTS_PER_MM)
        canvas.setDash([])
        canvas.setFillColor(style.WHITE)
    else:
        canvas.setFillColor(first.colour)
    if isinstance(first, Text):
        canvas.addLiteral(compositor.code([item for item in items if isinstance(item, Text)]))
        return
    for item in items:
        if isinstance(item, Stroke):
            canvas.addLiteral("\n".join(_path(path) + " S" for path in item.paths))
        elif isinstance(item, Fill):
            canvas.addLiteral(
                _path(item.outline[:-1] if item.outline[0] == item.outline[-1] else item.outline) + " h f"
            )
        elif isinstance(item, Dot):
            x, y, radius = (length * _POINTS_PER_MM for length in (item.x, item.y, item.radius))
            canvas.addLiteral(_circle(x, y, radius) + (" B" if item.hollow else " f"))


class _Compositor:
    """Sets text as PDF operators. ReportLab's text objects measure and encode every piece anew, which is slow."""

    def __init__(self, document: PDFDocument) -> None:
        self._document = document
        self._encoded: dict[tuple[str, str], list[tuple[str, str]]] = {}

    def code(self, texts: list[Text]) -> str:
        """The font is named only where it changes."""
        code, current = ["BT"], None
        for text in texts:
            base = None
            for x, y, words, file, size in pieces(text):
                if y != base:
                    base = y
                    code.append(f"1 0 0 1 {x * _POINTS_PER_MM:.3f} {y * _POINTS_PER_MM:.3f} Tm")
                for subset, characters in self._encoded.get((words, file)) or self._encode(words, file):
                    if (subset, size) != current:
                        current = subset, size
                        code.append(f"{subset} {size * _POINTS_PER_MM:.5f} Tf")
                    code.append(characters)
        return " ".join([*code, "ET"])

    def _encode(self, words: str, file: str) -> list[tuple[str, str]]:
        """A font is embedded in subsets. For each stretch, the name of its subset and the operator that shows it."""
        font: Any = pdfmetrics.getFont(_font(file))
        self._encoded[words, file] = [
            (font.getSubsetInternalName(subset, self._document), f"<{codes.hex()}> Tj")
            for subset, codes in font.splitString(drawable(words, file), self._document)
        ]
        return self._encoded[words, file]
