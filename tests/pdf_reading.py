"""What can be measured and read on a page of a written PDF."""

import re

import numpy as np

MM = 25.4 / 72


def segments(page):
    """Straight lines in millimetres, y upwards, with the width of their pens."""
    return [
        (*(np.array([x, page.height - y]) * MM for x, y in line["pts"]), round(line["linewidth"] * MM, 2))
        for line in page.lines
    ]


def labels(page):
    """The names on the drawing: the text on its white patches, which only labels and details have."""
    patches = [rect for rect in page.rects if rect["fill"] and tuple(rect["non_stroking_color"]) == (1, 1, 1)]
    text, end = "", None
    for char in page.chars:
        x, y = (char["x0"] + char["x1"]) / 2, char["matrix"][5]
        if any(rect["x0"] < x < rect["x1"] and rect["y0"] < y < rect["y1"] for rect in patches):
            follows = end and abs(char["x0"] - end[0]) < 0.3 and abs(y - end[1]) < 3
            text += char["text"] if follows else " " + char["text"]
            end = char["x1"], y
    return set(re.split(r"[\s=,]+", text))
