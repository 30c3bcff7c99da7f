"""What a person can see in a worksheet's PDF: its text, and its lettered points in millimetres."""

import math
import re
from dataclasses import dataclass

import pdfplumber

MM = 25.4 / 72
LEADER_WIDTH = 0.09


@dataclass
class Printed:
    # The lines of the text pages in reading order, each with whether it is a heading.
    lines: list
    # sheet -> name -> (x, y)
    points: dict
    # sheet -> every dot on it
    dots: dict
    width: float
    height: float

    @property
    def text(self):
        return "\n".join(line for line, _ in self.lines)


def read_pdf(path):
    with pdfplumber.open(path) as document:
        printed = Printed([], {}, {}, document.pages[0].width * MM, document.pages[0].height * MM)
        for page in document.pages:
            title = "".join(char["text"] for char in page.chars if char["size"] > 13 and char["top"] * MM < 17)
            if sheet := re.search("(?<=^Sheet )«.»|(?<=^Solution )«.»", title):
                printed.dots[sheet[0]] = _dots(page)
                printed.points[sheet[0]] = _lettered(page, printed.dots[sheet[0]])
                continue
            for left in (0, page.width / 2):
                column = page.within_bbox((left, 19 / MM, left + page.width / 2, page.height - 8 / MM))
                for line in column.extract_text_lines(x_tolerance=1.5, y_tolerance=page.height / 200):
                    printed.lines.append((line["text"].replace("\u00a0", " "), "Bold" in line["chars"][0]["fontname"]))
    return printed


def _box(shape):
    return tuple(shape[edge] * MM for edge in ("x0", "y0", "x1", "y1"))


def _gap(point, box):
    return math.hypot(max(box[0] - point[0], point[0] - box[2], 0), max(box[1] - point[1], point[1] - box[3], 0))


def _dots(page):
    boxes = [_box(curve) for curve in page.curves if curve["fill"] and curve["width"] * MM < 1.5]
    return [((left + right) / 2, (bottom + top) / 2) for left, bottom, right, top in boxes]


def _lettered(page, dots):
    """A label names the point that its leader comes from, or else the nearest."""
    leaders = [
        [(x * MM, (page.height - top) * MM) for x, top in (curve["pts"][0], curve["pts"][-1])]
        for curve in page.curves
        if abs(curve["linewidth"] * MM - LEADER_WIDTH) < 1e-3 and not curve["fill"]
    ]
    points = {}
    for clearing in (rect for rect in page.rects if rect["fill"] and tuple(rect["non_stroking_color"]) == (1, 1, 1)):
        box = _box(clearing)
        starts = [start for start, end in sorted(leaders, key=lambda each: _gap(each[1], box)) if _gap(end, box) < 0.51]
        place = starts[0] if starts else min(dots, key=lambda dot: _gap(dot, box))
        inside = (
            char for char in page.chars if not _gap(((char["x0"] + char["x1"]) / 2 * MM, char["matrix"][5] * MM), box)
        )
        for name in re.split(r"\s*[=,]\s*", "".join(char["text"] for char in inside)):
            points[name] = place
    return points
