"""check.html: one offline page on which students check their readings, by their misclosures."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Sequence
from importlib import resources
from typing import Any

from jinja2 import Environment, StrictUndefined

from weigel_graphic.base.words import Words
from weigel_graphic.geometry.step import SheetSet, Stage, Task
from weigel_graphic.views.worksheet import tolerance
from weigel_graphic.views.worksheet.exercise import Exercise

from .class_file import spelled


def check_html(variants: Sequence[Exercise], title: str, say: Words) -> str:
    folder = resources.files(__package__).joinpath("browser")
    script = folder.joinpath("check.js").read_text("utf-8")
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(
        folder.joinpath("check.html").read_text("utf-8")
    )
    page = template.render(
        title=title,
        language=say.language,
        words=_words(say),
        names=variants[0].names_shown,
        data=_data(variants) | {"words": _words(say), "language": say.language},
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    # Half a surrogate pair in a title has no UTF-8.
    return page.encode(errors="replace").decode() + "\n"


def _data(variants: Sequence[Exercise]) -> dict[str, Any]:
    """Exact numbers are text. All that the variants share is taken from the first."""
    first = variants[0]
    layout, (response, reaches) = first.layout, first.layout.coefficients.unit_columns()
    second = Stage(SheetSet.MAIN, Task.PASS, 2)
    return {
        "matrix": spelled(first.system.matrix),
        "left": spelled(first.arrangement.left),
        "toRead": spelled(first.substitution.to_reduced),
        "toUsers": spelled(first.substitution.to_users),
        "start": spelled(first.before),
        "factors": spelled(first.factors),
        "scale": float(first.scale),
        "scales": [float(step) for step in layout.series.steps],
        "omega": float(first.settings.scales.get("omega", 0)),
        "response": response.tolist(),
        "reaches": reaches,
        "sheets": [
            {
                "unknown": int(unknown),
                "name": first.symbols.sheet(sheet),
                "mark": first.symbols.absolute(second, sheet),
                "reads": first.names_read[unknown],
            }
            for sheet, unknown in enumerate(first.arrangement.unknowns)
        ],
        "mostRounding": tolerance.MOST_ROUNDING,
        "sweeps": tolerance.SWEEPS,
        "variants": [
            {
                "absolute": spelled(each.system.absolute),
                "whitening": each.tolerance.whitening.tolist(),
                "limit": each.tolerance.limit,
                "free": [side[:, 0].tolist() for side in each.layout.free],
            }
            for each in variants
        ],
    }


def _words(say: Words) -> dict[str, str]:
    return {
        "heading": say("Check your drawing"),
        "name": say("Name"),
        "variant": say("Variant"),
        "choose": say("Choose your variant. It is at the top of every page."),
        "readings": say("Your readings"),
        "values": say("values"),
        "millimetres": say("millimetres, + above O and − below"),
        "script": say("This page needs JavaScript."),
        "incomplete": say("Type a number for each unknown."),
        "unreadable": say("This is not a number."),
        "mixed": say("Give all as millimetres, or all as values."),
        "passed": say("Passed: the readings are as good as a careful drawing gives."),
        "failed": say("Not passed: the readings are outside the tolerance."),
        "advice": say("Check the signs, the unit chosen above, and the direction of each step of the dividers."),
        "reduced": say(
            "These look like the values of your table. Work out the unknowns of the model, or choose millimetres."
        ),
        "misclosures": say("Misclosures"),
        "meaning": say("What remains in place of 0 when your values are put into the equations."),
        "equation": say("equation"),
        "misclosure": say("misclosure"),
        "next": say("The next pass"),
        "closed": say("Your values close the equations exactly. No further pass is needed."),
        "layOff": say(
            "Lay these off on your sheets, negative to the left, and draw the steps for the last column again."
            " Multiply each new reading by its worth, and add that to your value."
        ),
        "sheet": say("sheet"),
        "mark": say("mark"),
        "fromA": say("mm from A"),
        "corrects": say("corrects"),
        "worth": say("1 mm is worth"),
        "handIn": say("The line to hand in"),
        "firstPass": say("Hand in your first pass, as you read it."),
        "copy": say("Copy"),
    }
