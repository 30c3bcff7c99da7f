"""The words of the live view."""

from __future__ import annotations

from dataclasses import replace

from weigel_graphic.adjustment.problems import ConditionEquations, fit_of
from weigel_graphic.base.words import Words
from weigel_graphic.story.live_sheets import LARGEST_LIVE, LiveSheets
from weigel_graphic.views.pages.document import Document
from weigel_graphic.views.pages.signs_and_scales import sign_rule
from weigel_graphic.views.report.fit_report import reduction_remark
from weigel_graphic.views.report.remarks import arrangement_remarks

from .scatter import MOST_POINTS

# The script fills these in.
_BLANKS = {name: "{" + name + "}" for name in ("pivot", "length", "share", "unknown", "sheet", "sum", "number", "name")}


def live_labels(say: Words, has_points: bool) -> dict[str, str]:
    return {
        "live": say("Live view"),
        "leave": say("Back to the steps"),
        "reset": say("Reset"),
        "refit": say("Fit the sheets"),
        "as_text": say("As text"),
        "copy_text": say("Copy"),
        "how_to_solve": say("Save this as a file, and give it to weigel solve."),
        "points": say("The points"),
        "equations": say("The equations"),
        "reduced": say("After elimination, from the sheets"),
        "drawn": say("drawn"),
        "computed": say("computed"),
        "absolute": say("absolute term"),
        "equation": say("equation"),
        "invitation": say("Drag a point, or a mark under a base line, or type a number. Everything else follows.")
        if has_points
        else say("Drag a mark under a base line, or type a number. Everything else follows."),
    }


def live_script_words(say: Words) -> dict[str, str]:
    return {
        "short": say("{pivot} is only {length} mm", **_BLANKS),
        "shortWhy": say(
            "The pivot {pivot} is so short that a slip of 0.1 mm changes it by {share}%, and {unknown} with it."
            " Small slips make large errors: such equations are called ill-conditioned.",
            **_BLANKS,
        ),
        "vanished": say("{pivot} is zero", **_BLANKS),
        "vanishedWhy": say(
            "The pivot {pivot} is zero, so the pivot line lies on OA and cannot divide. In this order the equations do"
            " not determine {unknown}.",
            **_BLANKS,
        ),
        "turned": say("{pivot} has passed through zero", **_BLANKS),
        "turnedWhy": say(
            "The pivot {pivot} has changed sides. The equations can still be solved, but their answer is no longer a"
            " least sum of squares.",
            **_BLANKS,
        ),
        "outside": say("A line leaves the sheet"),
        "outsideWhy": say(
            "{sheet}: a line runs off the edge. On paper you would begin again at a smaller scale.", **_BLANKS
        ),
        "notANumber": say("That is not a number, so the sheets keep the last one."),
        "squares": say("sum of squares: {sum}", **_BLANKS),
        "detached": say("The equations no longer come from the points. Move a point to return to them."),
        "point": say("Point {number}", **_BLANKS),
        "standsFor": say("{unknown} stands for {name}", **_BLANKS),
    }


def live_notes(live: LiveSheets | None, document: Document, has_points: bool) -> list[str]:
    """How these sheets differ from the played ones, or why there are none."""
    say, graphical = document.say, document.graphical
    construction, system, fit = graphical.construction, graphical.system, fit_of(graphical.problem)
    if live is None:
        return [
            say(
                "There is no live view, because these equations have {count} unknowns. Each needs a sheet, and more"
                " than {most} sheets on one screen are too small to drag on.",
                count=system.size,
                most=LARGEST_LIVE,
            )
        ]
    notes = [say("This is the first pass, on true lines and with readings that are not rounded."), sign_rule(say)]
    if construction.arrangement.changes:
        notes.append(
            say(
                "The steps use a change of unknowns, which suits only the numbers that it was made for. Here the"
                " equations are drawn without it, so that you see why it was needed."
            )
        )
    if document.outcome.network:
        notes.append(say("These are the equations of the network's last round, so they give small corrections."))
    if system.border or isinstance(graphical.problem, ConditionEquations):
        notes.append(say("Each condition or constraint has an unknown of its own, called its correlate."))
    if fit and live.arrangement.reduced:
        notes.append(reduction_remark(fit, say))
    if fit and not has_points:
        notes.append(say("Points can be dragged only if there are at most {most}.", most=MOST_POINTS))
    remarks = arrangement_remarks(replace(construction, arrangement=live.arrangement), system.names, say)
    if construction.unknowns.passes[0].scale.tenths[0]:
        # The last remark is on dividing a length by ten, which these sheets never do.
        remarks = remarks[:-1]
    return notes + remarks
