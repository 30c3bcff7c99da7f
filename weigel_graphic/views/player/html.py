"""The player and the workbench: each one HTML file with its style, script and fonts inside."""

from __future__ import annotations

import base64
import hashlib
import json
import string
from collections.abc import Iterable, Iterator, Sequence
from importlib import resources
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from weigel_graphic.base.words import Words
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Font, Item, Text
from weigel_graphic.drawing.faces import by_file
from weigel_graphic.drawing.svg import element, font_rules
from weigel_graphic.story.live_sheets import LARGEST_LIVE

from . import tools
from .controls import control_labels, key_help, live_words
from .illustrations import AREA
from .live_record import live_record
from .live_starts import Start, start_of
from .records import StoryRecords
from .storyboard import Storyboard

# Each in the order in which they need each other.
_DRAWING = ("page", "numerals", "lettering", "easel")
_STEPPING = ("viewport", "pointing", "carrying", "twin", "position", "stepping")
_LIVE = (
    *("replay", "arithmetic", "cells", "point_table", "models", "fitting", "equations", "trials", "live_state"),
    *("handles", "chart", "live_points", "sheet_picture", "live_sheets", "live_panel", "live_input", "live_moves"),
    *("printing", "live"),
)
# What the scripts may come to write, besides the names that they are handed.
_CHARACTERS = string.ascii_letters + "αβδω«»0123456789₀₁₂₃₄₅₆₇₈₉²³.,+-−–=·()"


def player_html(board: Storyboard) -> str:
    say, graphical, records = board.say, board.graphical, StoryRecords(board)
    live = None
    if graphical.system.size <= LARGEST_LIVE:
        of_network = board.document.outcome.network is not None
        live = live_record(start_of(graphical.problem, board.title, say, of_network=of_network), say)
    scripts = [*_DRAWING, *_STEPPING, *(_LIVE if live else ()), "keys"]
    parts = {"title": board.title, "board": board, "records": records, "keys": key_help(say)}
    return _page("player.html", scripts, records.story() | {"live": live}, say, list(_texts(board)), **parts)


def workbench_html(start: Start, say: Words) -> str:
    """The live view alone."""
    return _page("workbench.html", [*_DRAWING, *_LIVE, "workbench"], {"live": live_record(start, say)}, say, title="")


def _page(
    template: str, scripts: list[str], story: dict[str, Any], say: Words, texts: Sequence[Text] = (), **parts: object
) -> str:
    """`texts` are set in the sheets' own faces, as are all names in the story."""
    fonts = font_rules([_in_symbols(_CHARACTERS + json.dumps(story, ensure_ascii=False)), *texts])
    styles = ("player.css", "cards.css", *(("live.css", "print.css") if story["live"] else ()))
    words = control_labels(say) | live_words(say.language)
    script = '"use strict";\n' + "\n".join(_resource(name + ".js") for name in scripts)
    environment = Environment(
        loader=FunctionLoader(_resource),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False, "allow_nan": False}
    environment.filters.update(svg=_svg, prose=_prose, symbols=_with_upright_words)
    environment.globals.update(area=AREA, glow=tools.glow, largest_live=LARGEST_LIVE)
    page = environment.get_template(template).render(
        say=say,
        words=words,
        story=story | {"words": words},
        css=Markup(fonts + "".join(map(_resource, styles))),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        **parts,
    )
    # Half a surrogate pair in a title has no UTF-8.
    return page.encode(errors="replace").decode() + "\n"


def assets() -> list[str]:
    """All that goes into the pages unchanged."""
    names = sorted(file.name for file in resources.files(__package__).joinpath("browser").iterdir())
    return [_resource(name) for name in names]


def _resource(name: str) -> str:
    return resources.files(__package__).joinpath("browser", name).read_text("utf-8")


def _svg(items: Iterable[Item]) -> Markup:
    """With the page's height as 0, y is merely negated and A stays at the origin."""
    return Markup("".join(element(item, 0.0) for item in items))


def _prose(text: str) -> Markup:
    """With its symbols in italic, as on paper."""
    stretches = by_file(text, "book")
    return Markup().join(Markup("<i>%s</i>") % part if file == "italic" else part for file, part in stretches)


def _with_upright_words(text: str) -> Markup:
    """For a place that is set in the face of symbols. The user's titles are text there, as on paper."""
    upright = Markup('<span class="text">%s</span>')
    return Markup().join(
        upright % part if file != "italic" and any(map(str.isalpha, part)) else part
        for file, part in by_file(text, "math")
    )


def _in_symbols(text: str) -> Text:
    """Few systems have every prime and subscript, so symbols are set in the sheets' own face."""
    # One by one, since the letters of a word would be set upright.
    return Text(0, 0, " ".join(sorted(set(text))), Font(1, "math"), style.INK)


def _texts(board: Storyboard) -> Iterator[Text]:
    symbols = [run.text for slide in board.slides for run in (*slide.sentence, *slide.figures) if run.colour]
    cards = [slide.card for slide in board.slides if slide.card]
    yield _in_symbols("".join([*symbols, *(line for card in cards for line in card.equations)]))
    yield from (item for card in cards for item in card.picture if isinstance(item, Text))
