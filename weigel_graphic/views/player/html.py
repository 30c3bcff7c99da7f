"""The player and the workbench: each one HTML file with its style, script and fonts inside."""

from __future__ import annotations

import base64
import hashlib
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
from weigel_graphic.views.pages.signs_and_scales import sign_rule

from . import tools
from .controls import control_labels, key_help, script_words
from .illustrations import AREA
from .live_record import live_record
from .live_starts import Start, start_of
from .live_words import live_words, no_live_view
from .records import StoryRecords
from .storyboard import Storyboard

_TEMPLATES = ("page.html", "parts.html", "player.html", "workbench.html", "live.html")
_STYLES = ("player.css", "cards.css")
_LIVE_STYLES = ("live.css", "print.css")
# Each in the order in which they need each other.
_DRAWING = ("page", "numerals", "lettering", "easel")
_STEPPING = ("viewport", "pointing", "carrying", "twin", "position", "stepping")
_LIVE = (
    *("replay", "arithmetic", "cells", "point_table", "models", "fitting", "equations", "trials", "live_state"),
    *("handles", "chart", "live_points", "sheet_picture", "live_sheets", "live_panel", "live_input", "live_moves"),
    *("printing", "live"),
)
# What the live view may come to write, besides the names.
_NUMERALS = "0123456789₀₁₂₃₄₅₆₇₈₉²³.,+-−–=·e ()m"


def player_html(board: Storyboard) -> str:
    say, graphical, records = board.say, board.graphical, StoryRecords(board)
    live = None
    if graphical.system.size <= LARGEST_LIVE:
        of_network = board.document.outcome.network is not None
        live = live_record(start_of(graphical.problem, board.title, say, of_network=of_network), say)
    story = records.story() | {"live": live}
    pictured = (item for slide in board.slides if slide.card for item in slide.card.picture if isinstance(item, Text))
    return _page(
        "player.html",
        [*_DRAWING, *_STEPPING, *(_LIVE if live else ()), "keys"],
        [_in_symbols("".join(_symbols(board, story))), *pictured],
        story,
        say,
        title=board.title,
        board=board,
        records=records,
        keys=key_help(say),
        no_live_view=no_live_view(graphical.system.size, say),
    )


def workbench_html(start: Start, say: Words) -> str:
    """The live view alone."""
    story = {"live": live_record(start, say)}
    return _page(
        "workbench.html", [*_DRAWING, *_LIVE, "workbench"], [], story, say, title=live_words(say.language)["title"]
    )


def _page(
    template: str, scripts: Sequence[str], texts: Sequence[Text], story: dict[str, Any], say: Words, **parts: object
) -> str:
    styles, story = (
        list(_STYLES),
        story | {"words": script_words(say) | live_words(say.language) | {"signs": sign_rule(say)}},
    )
    if story["live"]:
        styles += _LIVE_STYLES
        texts = [*texts, _in_symbols("".join(_live_symbols(story["live"])))]
    script = '"use strict";\n' + "\n".join(_resource(name + ".js") for name in scripts)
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
    page = environment.get_template(template).render(
        say=say,
        labels=control_labels(say),
        words=story["words"],
        story=story,
        css=Markup(font_rules(texts) + "".join(map(_resource, styles))),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        **parts,
    )
    # Half a surrogate pair in a title has no UTF-8.
    return page.encode(errors="replace").decode() + "\n"


def assets() -> list[str]:
    """All that goes into the pages unchanged."""
    scripts = (name + ".js" for name in (*_DRAWING, *_STEPPING, *_LIVE, "keys", "workbench"))
    return [_resource(name) for name in (*_TEMPLATES, *_STYLES, *_LIVE_STYLES, *scripts)]


def _resource(name: str) -> str:
    return resources.files(__package__).joinpath("browser", name).read_text("utf-8")


def _svg(items: Iterable[Item]) -> Markup:
    """With the page's height as 0, y is merely negated and A stays at the origin."""
    return Markup("".join(element(item, 0.0) for item in items))


def _prose(text: str) -> Markup:
    """With its symbols in italic, as on paper."""
    stretches = by_file(text, "book")
    return Markup().join(Markup("<i>%s</i>") % part if file == "italic" else part for file, part in stretches)


def _in_symbols(text: str) -> Text:
    """Few systems have every prime and subscript, so symbols are set in the sheets' own face."""
    # One by one, since the letters of a word would be set upright.
    characters = sorted({*text, *_NUMERALS, *string.ascii_letters, *"αβδω«»"})
    return Text(0, 0, " ".join(characters), Font(1, "math"), style.INK)


def _symbols(board: Storyboard) -> Iterator[str]:
    for slide in board.slides:
        yield from (run.text for run in (*slide.sentence, *slide.figures) if run.colour)
        if slide.card:
            yield from slide.card.equations
