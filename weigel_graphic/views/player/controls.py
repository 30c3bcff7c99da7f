"""The words on and about the player's controls."""

from weigel_graphic.base.words import Words
from weigel_graphic.views.pages.signs_and_scales import sign_rule


def control_labels(say: Words) -> dict[str, str]:
    return {
        "first": say("First step"),
        "back": say("One step back"),
        "play": say("Play"),
        "pause": say("Pause"),
        "position": say("Step {step} of {count}", step="{step}", count="{count}"),
        "next": say("Next step"),
        "last": say("Last step"),
        "step": say("Step"),
        "speed": say("Speed"),
        "chapter": say("Pass or chapter"),
        "sheets": say("Sheets of this chapter"),
        "zoom_in": say("Zoom in"),
        "zoom_out": say("Zoom out"),
        "fit": say("Show the whole sheet"),
        "full_screen": say("Full screen"),
        "help": say("Keys"),
        "close": say("Close"),
        "controls": say("Controls"),
        "steps": say("List of steps"),
        "skip": say("Skip the lesson (S)"),
        "try": say("Try it yourself in the live view"),
        "whole": say("The whole sheet"),
        "computed_here": say("Computed"),
        "columns_hidden": say("Columns that are far from this step are hidden."),
        "source": say("In the dividers"),
        "pointing": say("Point at a mark for its value and length. Drag to pan; scroll or pinch to zoom."),
        "signs": sign_rule(say),
        "no_script": say("The player needs JavaScript. The same sheets can be written as a PDF."),
        **{f"speed {factor}": say.number(factor) + "×" for factor in (0.5, 1, 2, 4)},
    }


def key_help(say: Words) -> list[tuple[str, str]]:
    return [
        ("←  →", say("One step back or on")),
        (say("Page Up, Page Down"), say("The same, for a presenter's remote")),
        ("↑  ↓", say("Previous or next sheet")),
        (",  .", say("Previous or next pass or chapter")),
        (say("Home, End"), say("First or last step")),
        ("S", say("Skip the lesson")),
        ("L", say("List of steps")),
        ("E", say("Live view")),
        (say("Space"), say("Play or pause")),
        ("+  −  0", say("Zoom in, zoom out, or show the whole sheet")),
        (say("Shift and an arrow"), say("Pan")),
        ("M", say("Point at the next mark")),
        ("F", say("Full screen")),
    ]
