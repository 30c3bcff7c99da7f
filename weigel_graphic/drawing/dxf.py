"""DXF for CAD programs and pen plotters: pages side by side in millimetres, with a layer for each role."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable

from ezdxf import colors, filemanagement, units, zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from weigel_graphic.geometry.paper import Box

from . import style
from .display import Dot, Fill, Item, Layer, Page, Path, Pen, Stroke, Text, outline
from .typeset import width

_BETWEEN_PAGES = 20.0
# DXF measures lettering by its capitals. This is their share of a font's size.
_CAPITALS = 0.72
# CAD programs show this colour black on white, and white on black.
_FOREGROUND = 7
# LibreCAD chooses its font and its dashes by these names, and other programs by what the file says of them.
_TEXT_STYLE = "lc_opengost-ar"
_LINETYPES = {"DOTTINY": "perpendicular", "DASHEDTINY": "parallel", "DASHDOTTINY": "substitution"}
# The fonts that plotters draw with lack these.
_PLAINER = str.maketrans({"−": "-", "′": "'", "″": "''", "‴": "'''", "\u2009": " ", "\u202f": " ", "\xa0": " "})
_MILLIMETRE_PAPER = "MILLIMETRE_PAPER"
# A plotter would fill these areas with ink.
_PALE = (style.WHITE, style.TINT, style.SHADE)
_NO_LETTER = re.compile("[\x00-\x1f\ud800-\udfff]")


def dxf_document(pages: Iterable[Page]) -> str:
    """The first page has its lower left corner at the origin, and the others follow to its right."""
    drawing = filemanagement.new("R2010", units=units.MM)
    drawing.styles.add(_TEXT_STYLE, font="DejaVuSerif.ttf")
    for name, role in _LINETYPES.items():
        dashes = style.PENS[role].dashes
        gaps_negative = [-length if place % 2 else length for place, length in enumerate(dashes)]
        drawing.linetypes.add(name, [sum(dashes), *gaps_negative])
    drawing.header["$LWDISPLAY"] = 1
    left, height = 0.0, 0.0
    for page in pages:
        edge = Stroke([outline(Box(0, 0, page.paper.width, page.paper.height))], style.HAIRLINE, role="page")
        for item in (edge, *page.stacked()):
            _add(drawing, item, left)
        left += page.paper.width + _BETWEEN_PAGES
        height = max(height, page.paper.height)
    if _MILLIMETRE_PAPER in drawing.layers:
        drawing.layers.get(_MILLIMETRE_PAPER).freeze()
    zoom.window(drawing.modelspace(), (0, 0), (left, height))
    stream = io.StringIO()
    drawing.write(stream)
    return stream.getvalue()


def _add(drawing: Drawing, item: Item, left: float) -> None:
    if not isinstance(item, Stroke) and item.colour in _PALE:
        return
    space, look = drawing.modelspace(), _look(drawing, item)

    def placed(path: Path) -> Path:
        return [(x + left, y) for x, y in path]

    if isinstance(item, Stroke):
        for path in map(placed, item.paths):
            if len(path) == 2:
                space.add_line(path[0], path[1], dxfattribs=look)
            else:
                space.add_lwpolyline(path, dxfattribs=look)
    elif isinstance(item, Fill):
        hatch = space.add_hatch(color=colors.BYLAYER, dxfattribs=look)
        hatch.paths.add_polyline_path(placed(item.outline))
    elif isinstance(item, Dot):
        space.add_circle((item.x + left, item.y), item.radius, dxfattribs=look)
    elif item.text.strip():
        text = space.add_text(_literal(item.text), height=_CAPITALS * item.font.size, dxfattribs=look)
        text.dxf.style = _TEXT_STYLE
        # Between two points, so that a label keeps its room in whichever font stands in for ours.
        start, end = placed([(item.x, item.y), (item.x + width(item.text, item.font), item.y)])
        text.set_placement(start, end, TextEntityAlignment.FIT)


def _look(drawing: Drawing, item: Item) -> dict[str, object]:
    """The first item on a layer gives it its colour and pen. Later ones state only where they differ."""
    colour = item.pen.colour if isinstance(item, Stroke) else item.colour
    look: dict[str, object] = {"color": _FOREGROUND}
    if colour != style.INK:
        look["true_color"] = int(colour.removeprefix("#"), 16)
    if isinstance(item, Stroke):
        look["linetype"] = _linetype(item.pen)
        look["lineweight"] = min(VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - 100 * item.pen.width))
    name = _role(item).upper().replace(" ", "_")
    if name not in drawing.layers:
        drawing.layers.new(name, dict(look))
    layer = drawing.layers.get(name).dxf
    own = {key: value for key, value in look.items() if layer.get(key) != value}
    if layer.get("true_color") != look.get("true_color"):
        own["color"] = _FOREGROUND
    return own | {"layer": name}


def _role(item: Item) -> str:
    if item.layer is Layer.GRID:
        return _MILLIMETRE_PAPER
    if isinstance(item, Stroke) and item.role:
        return item.role
    if isinstance(item, Text):
        return "text" if item.step is None else "labels"
    return "points" if isinstance(item, Dot) and item.step is not None else "aids"


def _linetype(pen: Pen) -> str:
    if len(pen.dashes) != 2:
        return "DASHDOTTINY" if pen.dashes else "Continuous"
    return "DOTTINY" if pen.dashes[0] < pen.dashes[1] else "DASHEDTINY"


def _literal(text: str) -> str:
    """In DXF a caret, two per cent signs, and a backslash before U+ or M+ begin commands."""
    text = _NO_LETTER.sub("�", text).translate(_PLAINER).replace("^", "^ ")
    text = re.sub("%%+", lambda signs: "%%%" * len(signs[0]), text)
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text)
