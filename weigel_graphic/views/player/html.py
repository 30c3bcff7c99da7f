"""The player: one HTML file with its style, script and fonts inside."""

from __future__ import annotations

import base64
import hashlib
import string
from collections.abc import Iterable, Iterator
from importlib import resources
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Font, Item, Text
from weigel_graphic.drawing.faces import by_file
from weigel_graphic.drawing.svg import element, font_rules
from weigel_graphic.story.live_sheets import LARGEST_LIVE, LiveSheets
from weigel_graphic.views.pages.signs_and_scales import sign_rule

from . import tools
from .controls import control_labels, key_help, script_words
from .illustrations import AREA
from .live_record import draggable_points, live_record
from .live_words import live_labels, live_notes, live_script_words
from .records import StoryRecords
from .storyboard import Storyboard

_TEMPLATES = ("player.html", "parts.html", "live.html")
_STYLES = ("player.css", "cards.css", "live.css")
# In the order in which they need each other.
_SCRIPTS = tuple(
    f"{name}.js"
    for name in (
        *("page", "numerals", "lettering", "easel"),
        *("viewport", "pointing", "carrying", "twin", "position", "stepping"),
        *("replay", "arithmetic", "equations", "handles", "live_sheet", "live_points", "live_panel", "live", "keys"),
    )
)
# What the live view may come to write, besides the names.
_NUMERALS = "0123456789.,+-−–=·e ()m"


def player_html(board: Storyboard) -> str:
    say, graphical, records = board.say, board.graphical, StoryRecords(board)
    story = records.story() | {"words": script_words(say) | live_script_words(say), "live": None}
    live = scatter = None
    if graphical.system.size <= LARGEST_LIVE:
        live, scatter = LiveSheets(graphical, board.document.outcome.settings), draggable_points(graphical, say)
        story["live"] = live_record(live, graphical, scatter, say)
    axes = scatter.axes() if scatter else []
    pictured = [*axes, *(item for slide in board.slides if slide.card for item in slide.card.picture)]
    # Few systems have every prime and subscript, so symbols are set in the sheets' own face.
    symbols = Text(0, 0, "".join(_symbols(board, story)), Font(1, "math"), style.INK)
    fonts = font_rules([symbols, *(item for item in pictured if isinstance(item, Text))])
    script = '"use strict";\n' + "\n".join(map(_resource, _SCRIPTS))
    environment = Environment(
        loader=FunctionLoader(_resource),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False, "allow_nan": False}
    environment.filters.update(svg=_svg, prose=_prose)
    environment.globals.update(area=AREA, glow=tools.glow)
    page = environment.get_template(_TEMPLATES[0]).render(
        board=board,
        say=say,
        labels=control_labels(say) | live_labels(say, scatter is not None) | {"signs": sign_rule(say)},
        keys=key_help(say),
        records=records,
        story=story,
        axes=axes,
        live_notes=live_notes(live, board.document, scatter is not None),
        css=Markup(fonts + "".join(map(_resource, _STYLES))),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    # Half a surrogate pair in a title has no UTF-8.
    return page.encode(errors="replace").decode() + "\n"


def assets() -> list[str]:
    """All that goes into every player unchanged."""
    return [_resource(name) for name in (*_TEMPLATES, *_STYLES, *_SCRIPTS)]


def _resource(name: str) -> str:
    return resources.files(__package__).joinpath("browser", name).read_text("utf-8")


def _svg(items: Iterable[Item]) -> Markup:
    """With the page's height as 0, y is merely negated and A stays at the origin."""
    return Markup("".join(element(item, 0.0) for item in items))


def _prose(text: str) -> Markup:
    """With its symbols in italic, as on paper."""
    stretches = by_file(text, "book")
    return Markup().join(Markup("<i>%s</i>") % part if file == "italic" else part for file, part in stretches)


def _symbols(board: Storyboard, story: dict[str, Any]) -> Iterator[str]:
    yield from (_NUMERALS, string.ascii_letters, "αβδω«»", *board.graphical.system.names[:LARGEST_LIVE])
    for slide in board.slides:
        yield from (run.text for run in (*slide.sentence, *slide.figures) if run.colour)
        if slide.card:
            yield from slide.card.equations
    for sheet in story["sheets"]:
        yield from (each["text"] for each in (*sheet["names"], *sheet["marks"]))
    if not story["live"]:
        return
    for sheet in story["live"]["sheets"]:
        yield from (each["text"] for each in sheet["names"])
        yield from (each["name"] for each in (*sheet["laid"], *sheet["reduced"]))
