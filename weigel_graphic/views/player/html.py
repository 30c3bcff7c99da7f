"""The player: one HTML file with its style, script and fonts inside."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Iterable, Iterator, Mapping
from importlib import resources
from itertools import groupby
from typing import Any

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from weigel_graphic.base import progress
from weigel_graphic.drawing import style
from weigel_graphic.drawing.display import Font, Item, Text
from weigel_graphic.drawing.svg import element, font_rules
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.step import SheetSet, Task

from .controls import control_labels, key_help
from .findings import spelled
from .screen import Screen
from .storyboard import Beat, Storyboard

# Two letterings of each sheet, in its units: for a large screen and for a small one.
_TYPE_SIZES = (3.6, 5.4)
_NARROW_COLUMNS = 4
_SCRIPTS = ("stage.js", "pointing.js", "player.js")


def player_html(board: Storyboard) -> str:
    say, screens = board.say, {screen: number for number, screen in enumerate(board.screens)}
    twins = {
        twin: number for number, twin in enumerate(dict.fromkeys(beat.table for beat in board.beats if beat.table))
    }
    texts: list[Text] = []
    drawings = []
    for screen, number in screens.items():
        progress.report("lettering the sheets", number / len(screens))
        drawings.append(_drawing(screen, board.appearances(screen), texts))
    records = [_screen_record(board, screen) for screen in screens]
    story = {
        "scenes": records,
        "beats": [_beat_record(beat, screens, twins) for beat in board.beats],
        "chapters": list(_chapters(board)),
        "words": {
            "position": say("Step {step} of {count}", step="{step}", count=len(board.beats)),
            "play": say("Play"),
            "pause": say("Pause"),
        },
    }
    # Few systems have every prime and subscript, so names in sentences are set in the sheets' own face.
    names = "".join(run.text for beat in board.beats for run in (*beat.sentence, *beat.figures))
    names += "".join(mark["text"] for record in records for mark in record["marks"])
    script = '"use strict";\n' + "\n".join(map(_resource, _SCRIPTS))
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False, "allow_nan": False}
    page = environment.from_string(_resource("player.html")).render(
        board=board,
        language=say.language,
        labels=control_labels(say),
        keys=key_help(say),
        drawings=drawings,
        overlays=[_overlays(beat) for beat in board.beats],
        twins=twins,
        wide_tables=any(len(twin.header) > _NARROW_COLUMNS for twin in twins),
        grid=style.GRID,
        story=story,
        css=Markup(font_rules([*texts, Text(0, 0, names, Font(1), style.INK)]) + _resource("player.css")),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    # Half a surrogate pair in a title has no UTF-8.
    return page.encode(errors="replace").decode() + "\n"


def _resource(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text("utf-8")


def _svg(items: Iterable[Item], when: Mapping[int, int] | None = None) -> str:
    """With the page's height as 0, y is merely negated and A stays at the origin."""

    def attributes(item: Item) -> str:
        if when is None or item.step is None:
            return ""
        return f' data-step="{item.step}" data-beat="{when.get(item.step, -1)}"'

    return "".join(element(item, 0.0, attributes(item)) for item in items)


def _drawing(screen: Screen, when: Mapping[int, int], texts: list[Text]) -> Markup:
    groups = [f'<g class="lines">{_svg(screen.items, when)}</g>']
    for size in _TYPE_SIZES:
        labels = screen.lettering(size, when)
        texts += [item for label in labels for item in label.items if isinstance(item, Text)]
        each = "".join(
            f'<g style="transform-origin:{x:.2f}px {-y:.2f}px">{_svg(items, when)}</g>' for (x, y), items in labels
        )
        groups.append(f'<g class="lettering" data-size="{screen.type_size(size):.3f}">{each}</g>')
    return Markup("".join(groups))


def _overlays(beat: Beat) -> dict[str, Markup]:
    parts = {
        "highlights": beat.highlights,
        "tool": beat.tool.items if beat.tool else [],
        "opened": beat.transfer.overlay if beat.transfer else [],
    }
    return {name: Markup(_svg(items)) for name, items in parts.items() if items}


def _view(box: Box) -> list[float]:
    return [round(length, 2) for length in (box.left, -box.top, box.width, box.height)]


def _screen_record(board: Storyboard, screen: Screen) -> dict[str, Any]:
    when = board.appearances(screen)
    return {
        "title": screen.title,
        "subtitle": screen.subtitle,
        "view": _view(screen.view),
        "notes": screen.notes,
        "unit": round(screen.unit, 3),
        "marks": [
            {
                "x": round(step.point[0], 2),
                "y": round(-step.point[1], 2),
                "beat": when.get(step.id, -1),
                "text": spelled(screen.scene.measure(step), board.say),
            }
            for step in screen.measured.values()
        ],
    }


def _beat_record(beat: Beat, screens: Mapping[Screen, int], twins: Mapping[Any, int]) -> dict[str, Any]:
    if beat.gesture is None:
        return {"seconds": beat.seconds}
    (x, y), transfer = beat.gesture.steps[-1].point, beat.transfer
    return {
        "seconds": beat.seconds,
        "scene": screens[beat.gesture.screen],
        "focus": [round(x, 1), round(-y, 1)],
        "uses": sorted(beat.uses),
        "tool": beat.tool.name if beat.tool else "",
        "source": transfer
        and {
            "scene": screens[transfer.screen],
            "view": _view(transfer.view),
            "uses": [span.id for span in transfer.spans],
            "caption": transfer.caption,
        },
        "twin": twins.get(beat.table),
        "cells": beat.cells,
    }


def _chapters(board: Storyboard) -> Iterator[dict[str, Any]]:
    """With their visits: the stretches that are spent on one sheet."""
    for name, numbered in groupby(enumerate(board.beats), key=lambda pair: pair[1].chapter):
        stretches = groupby(numbered, key=lambda pair: pair[1].gesture.screen if pair[1].gesture else None)
        yield {"name": name, "visits": [_visit(board, *next(stretch)) for _, stretch in stretches]}


def _visit(board: Storyboard, first: int, beat: Beat) -> dict[str, Any]:
    say = board.say
    if beat.gesture is None:
        return {"first": first, "label": say("Overview"), "title": beat.card.title if beat.card else ""}
    screen = beat.gesture.screen
    scene = screen.scene
    is_elimination = scene.stage.figure in (SheetSet.MAIN, SheetSet.APPROXIMATE)
    label = scene.symbols.sheet(scene.sheet) if is_elimination else screen.title
    if beat.gesture.going_back and scene.stage.task is Task.PASS:
        label = say("back to {sheet}", sheet=label)
    return {"first": first, "label": label, "title": f"{screen.title}: {screen.subtitle}"}
