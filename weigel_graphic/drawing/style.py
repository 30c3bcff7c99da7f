"""Colours, pens and type. Each role has a line style of its own, so that a grey print loses nothing."""

from .display import MM_PER_POINT, Font, Pen

INK = "#1d1d24"
SOFT = "#5c5c66"
GREY = "#96969d"
BLUE = "#1f5a9e"
RED = "#c0391b"
GREEN = "#17714a"
VIOLET = "#7a3b96"
WHITE = "#ffffff"
TINT = "#f7f1e6"
SHADE = "#f3f6fa"

GRID = {1: Pen("#f8f0e3", 0.07), 5: Pen("#f1e2ca", 0.09), 10: Pen("#e5cda9", 0.12)}
RULE = Pen(INK, 0.25)
HAIRLINE = Pen(GREY, 0.1)
HOLLOW_EDGE = 0.14
LEADER = Pen(SOFT, 0.09)
DETAIL = Pen("#8a5a1c", 0.17)
# The width of ticks and dimension lines.
FINE = 0.12

# No line is as wide as the points that lie on it.
PENS = {
    "frame": Pen(INK, 0.2),
    "pivot line": Pen(INK, 0.35),
    "ray": Pen(BLUE, 0.14),
    "perpendicular": Pen(INK, 0.18, (0.2, 0.7)),
    "parallel": Pen(BLUE, 0.14, (2.0, 1.0)),
    "product": Pen(RED, 0.3),
    "substitution": Pen(GREEN, 0.16, (3.0, 0.8, 0.4, 0.8)),
    "reading": Pen(GREEN, 0.45),
    "dividers": Pen(RED, 0.13),
    "compass": Pen(VIOLET, 0.11),
}

SMALL_TYPE = Font(6.4 * MM_PER_POINT, "book")
LABEL_TYPE = Font(7.5 * MM_PER_POINT, "book")
BODY_TYPE = Font(8.2 * MM_PER_POINT, "book")
TITLE_TYPE = Font(15 * MM_PER_POINT, "book")
