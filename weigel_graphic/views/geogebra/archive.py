"""GeoGebra's file: a zip archive with one XML document, in the format of version 4.0, which later versions open."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Pen, Point
from weigel_graphic.geometry.paper import Box

# In pixels: the window, its list of numbers, and what the menus and the bar of steps take of its height.
_WIDTH, _HEIGHT, _LIST_WIDTH, _BARS = 1340, 760, 230, 165
_PLOT_WIDTH = 380
# GeoGebra's codes for a line with no dashes, with dots, with dashes, and with both.
_SOLID, _DOTTED, _DASHED, _DASH_DOTTED = 0, 20, 10, 30
_ONLY_IN_SECOND_VIEW, _SHOWS_CAPTION = 3, 3
# GeoGebra has no way to escape these. They end a text, or begin a subscript, LaTeX or a value.
_LOOKALIKES = str.maketrans({'"': "”", "_": "ˍ", "$": "＄", "%": "％", "\\": "∖"})
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class Command(NamedTuple):
    name: str
    inputs: Sequence[str]


class Plot(NamedTuple):
    """The second view, which holds the points of a fit."""

    box: Box
    titles: Sequence[str]


@dataclass
class Definition:
    """One object, given as numbers, or by a command or an expression."""

    label: str
    # GeoGebra's name for it, such as numeric, point or segment.
    kind: str
    made_by: Command | str | tuple[float, ...]
    caption: str = ""
    # Without a pen it is not drawn.
    pen: Pen | None = None
    shows_caption: bool = False
    caption_offset: tuple[int, int] = (0, 0)
    # It stands in the list of numbers; it ends a step of the construction; it is drawn in the plot of the points.
    is_listed: bool = False
    ends_step: bool = False
    is_plotted: bool = False


def numeral(value: float | Fraction) -> str:
    text = repr(float(value)).removesuffix(".0").replace("e+", "E").replace("e", "E")
    return f"({text})" if value < 0 else text


def linear(terms: Iterable[tuple[float | Fraction, str]], constant: float | Fraction = 0) -> str:
    parts = [name if factor == 1 else f"{numeral(factor)} * {name}" for factor, name in terms if factor]
    return " + ".join([*parts, numeral(constant)] if constant or not parts else parts)


def inert(text: str) -> str:
    return _NOT_XML.sub("�", text).translate(_LOOKALIKES)


def quoted(text: str) -> str:
    return f'"{inert(text)}"'


def text_at(label: str, words: str, place: Point, colour: str) -> Definition:
    at = f"({numeral(place[0])}, {numeral(place[1])})"
    return Definition(label, "text", Command("Text", [words, at]), pen=Pen(colour, 0))


def sheets_view(has_plot: bool) -> tuple[int, int]:
    """Its width and height in pixels."""
    return _WIDTH - _LIST_WIDTH - _PLOT_WIDTH * has_plot, _HEIGHT - _BARS


def archive(title: str, definitions: Sequence[Definition], sheets: Box, plot: Plot | None) -> bytes:
    """`sheets` is what their view shows at first."""
    root = Element("geogebra", format="4.0")
    _add_window(root, plot is not None, len(definitions))
    _add_view(root, 1, sheets, sheets_view(plot is not None)[0])
    if plot:
        _add_view(root, 2, plot.box, _PLOT_WIDTH, plot.titles)
    kernel = SubElement(root, "kernel")
    _add(kernel, "continuous", val=False)
    _add(kernel, "decimals", val=10)
    construction = _add(root, "construction", title=_NOT_XML.sub("�", title), author="", date="")
    for definition in definitions:
        _add_object(construction, definition)
    indent(root)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as files:
        # An entry made this way has a fixed date, so the same problem gives the same bytes.
        entry = zipfile.ZipInfo("geogebra.xml")
        files.writestr(entry, tostring(root, "utf-8", xml_declaration=True), zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _add(parent: Element, tag: str, **attributes: object) -> Element:
    spelled = {
        name: str(value).lower() if isinstance(value, bool) else str(value) for name, value in attributes.items()
    }
    return SubElement(parent, tag, spelled)


def _add_window(root: Element, has_plot: bool, steps: int) -> None:
    gui = SubElement(root, "gui")
    _add(gui, "window", width=_WIDTH, height=_HEIGHT)
    perspective = _add(SubElement(gui, "perspectives"), "perspective", id="tmp")
    panes, views = SubElement(perspective, "panes"), SubElement(perspective, "views")
    _add(panes, "pane", location="", divider=_LIST_WIDTH / _WIDTH, orientation=1)
    # By GeoGebra's numbers for the list and the graphics views. A location is a way through the panes: 3 left, 1 right.
    places = {2: ("3", _LIST_WIDTH), 1: ("1", _WIDTH - _LIST_WIDTH)}
    if has_plot:
        _add(panes, "pane", location="1", divider=_PLOT_WIDTH / _WIDTH, orientation=1)
        places |= {16: ("1,3", _PLOT_WIDTH), 1: ("1,1", _WIDTH - _LIST_WIDTH - _PLOT_WIDTH)}
    for view, (location, size) in places.items():
        where = {"location": location, "size": size, "window": "100,100,600,400"}
        _add(views, "view", id=view, visible=True, inframe=False, stylebar=False, **where)
    _add(perspective, "toolbar", show=True)
    _add(perspective, "input", show=True, cmd=True, top=False)
    _add(gui, "consProtNavigationBar", show=True, playButton=True, playDelay=1.5, protButton=True, consStep=steps - 1)
    # Its columns: the number, the label, the definition, the value and our name.
    _add(gui, "consProtColumns", **{f"col{number}": number in (0, 1, 3, 5, 6) for number in range(8)})
    _add(gui, "consProtocol", useColors=True, addIcons=False, showOnlyBreakpoints=True)
    _add(gui, "font", size=12)


def _add_view(root: Element, number: int, box: Box, width: int, titles: Sequence[str] = ("", "")) -> None:
    is_plot, height = number == 2, _HEIGHT - _BARS
    across, upright = width / box.width, height / box.height
    if not is_plot:
        across = upright = min(across, upright)
    view = SubElement(root, "euclidianView")
    _add(view, "viewNumber", viewNo=number)
    _add(view, "size", width=width, height=height)
    _add(view, "coordSystem", xZero=-box.left * across, yZero=box.top * upright, scale=across, yscale=upright)
    _add(view, "evSettings", axes=is_plot, grid=is_plot, pointCapturing=0)
    for axis, crossing in enumerate((box.bottom + 0.06 * box.height, box.left + 0.14 * box.width)):
        label = inert(titles[axis])
        _add(view, "axis", id=axis, show=is_plot, label=label, unitLabel="", showNumbers=True, axisCross=crossing)


def _add_object(construction: Element, definition: Definition) -> None:
    label, made_by, pen = definition.label, definition.made_by, definition.pen
    if isinstance(made_by, Command):
        command = _add(construction, "command", name=made_by.name)
        _add(command, "input", **{f"a{place}": each for place, each in enumerate(made_by.inputs)})
        _add(command, "output", a0=label)
    elif isinstance(made_by, str):
        expression = _add(construction, "expression", label=label, exp=made_by)
        if definition.kind == "point":
            expression.set("type", "point")
    element = _add(construction, "element", type=definition.kind, label=label)
    if not isinstance(made_by, Command | str):
        if definition.kind == "point":
            _add(element, "coords", x=made_by[0], y=made_by[1], z=1.0)
        else:
            _add(element, "value", val=made_by[0])
    view = _ONLY_IN_SECOND_VIEW if definition.is_plotted else 0
    _add(element, "show", object=pen is not None, label=definition.shows_caption, ev=view)
    _add(element, "auxiliary", val=not definition.is_listed)
    _add(element, "breakpoint", val=definition.ends_step)
    if definition.caption:
        _add(element, "caption", val=inert(definition.caption))
        _add(element, "labelMode", val=_SHOWS_CAPTION)
        _add(element, "labelOffset", x=definition.caption_offset[0], y=definition.caption_offset[1])
    red, green, blue = bytes.fromhex((pen.colour if pen else style.INK).removeprefix("#"))
    _add(element, "objColor", r=red, g=green, b=blue, alpha=0.0)
    if pen and definition.kind == "point":
        _add(element, "pointSize", val=round(5 * pen.width))
    elif definition.kind == "text":
        _add(element, "significantfigures", val=6)
    elif pen:
        _add(element, "lineStyle", thickness=round(11 * pen.width), type=_dashes(pen))


def _dashes(pen: Pen) -> int:
    if len(pen.dashes) != 2:
        return _DASH_DOTTED if pen.dashes else _SOLID
    return _DOTTED if pen.dashes[0] < pen.dashes[1] else _DASHED
