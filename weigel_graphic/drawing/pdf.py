"""PDF, true to scale, with real text and the fonts inside. The same pages give the same bytes."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import IO

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFDocument, PDFInfo, PDFString
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from . import style
from .display import MM_PER_POINT, Dot, Fill, Item, Page, Path, Stroke, alike
from .faces import drawable, font_file
from .typeset import pieces

_POINTS_PER_MM = 1 / MM_PER_POINT
_ROUND_JOIN = 1


class _Undated(PDFInfo):
    """A true date would change the bytes from run to run, and ReportLab's stand-in, the year 2000, is false."""

    def format(self, document: PDFDocument) -> bytes:
        entries = {"Title": self.title, "Creator": "weigel-graphic", "Producer": "ReportLab"}
        return bytes(PDFDictionary({key: PDFString(text) for key, text in entries.items()}).format(document))


def write_pdf(pages: Iterable[Page], stream: IO[bytes], title: str) -> None:
    canvas = Canvas(stream, invariant=True, pageCompression=True, initialFontName=_font("roman"))  # type: ignore[arg-type]
    canvas._doc.info = _Undated()  # type: ignore[attr-defined]
    canvas.setTitle(title)
    # Viewers would otherwise offer to shrink the sheet to the printer's margins.
    canvas.setViewerPreference("PrintScaling", "None")
    canvas.showOutline()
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
            _draw(canvas, items)
        canvas.showPage()
    canvas.save()


@cache
def _font(file: str) -> str:
    name = f"weigel-{file}"
    pdfmetrics.registerFont(TTFont(name, str(font_file(file))))
    return name


def _path(path: Path) -> str:
    first, *others = (f"{x * _POINTS_PER_MM:.3f} {y * _POINTS_PER_MM:.3f}" for x, y in path)
    return f"{first} m {' l '.join(others)} l"


def _draw(canvas: Canvas, items: list[Item]) -> None:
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
    for item in items:
        if isinstance(item, Stroke):
            canvas.addLiteral("\n".join(_path(path) + " S" for path in item.paths))
        elif isinstance(item, Fill):
            canvas.addLiteral(
                _path(item.outline[:-1] if item.outline[0] == item.outline[-1] else item.outline) + " h f"
            )
        elif isinstance(item, Dot):
            x, y, radius = (length * _POINTS_PER_MM for length in (item.x, item.y, item.radius))
            canvas.circle(x, y, radius, stroke=item.hollow, fill=True)
        else:
            text = canvas.beginText(item.x * _POINTS_PER_MM, item.y * _POINTS_PER_MM)
            base = item.y
            for piece in pieces(item):
                text.setFont(_font(piece.file), piece.size * _POINTS_PER_MM)
                if piece.y != base:
                    base = piece.y
                    text.setTextOrigin(piece.x * _POINTS_PER_MM, base * _POINTS_PER_MM)
                text.textOut(drawable(piece.text, piece.file))
            canvas.drawText(text)
