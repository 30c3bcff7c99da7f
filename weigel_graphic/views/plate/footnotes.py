"""The text along the foot of the plate."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from weigel_graphic.adjustment.outcome import Outcome
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.drawing.blocks import Strip
from weigel_graphic.drawing.display import Font
from weigel_graphic.drawing.typeset import smaller
from weigel_graphic.method.lettering import subscript
from weigel_graphic.story.own_terms import OwnTerms
from weigel_graphic.views.pages.auxiliary import square_sum_steps
from weigel_graphic.views.pages.furniture import Binding
from weigel_graphic.views.pages.signs_and_scales import sign_rule
from weigel_graphic.views.report import problem_tables as equations
from weigel_graphic.views.report import remarks as sentences
from weigel_graphic.views.report import results

from .parts import FIRST_PASS, LARGEST_IN_FULL, SECOND_PASS, WEIGHTS

# The columns' shares of the width.
SHARES = (0.18, 0.24, 0.23, 0.14, 0.21)


class Original(NamedTuple):
    """The published plate that this one reconstructs."""

    results: Table
    citation: str
    as_published: bool


def note_columns(
    outcome: Outcome, original: Original | None, binding: Binding, font: Font, rooms: list[float]
) -> list[list[Strip]]:
    say = binding.say
    steps, prose = _steps(outcome, say), font.times(1.12)
    tables = [original.results] if original else _results(outcome, say)
    return [
        _given(outcome, binding, prose, rooms[0]),
        _numbered(say("The construction"), steps[:3], 1, prose, rooms[1])
        + blocks.paragraph(sign_rule(say), prose, rooms[1], colour=style.SOFT),
        _numbered(say("More from the same sheets"), steps[3:], 4, prose, rooms[2]),
        blocks.heading(say("The results"), prose, rooms[3])
        + [row for table in tables for row in blocks.table(table, font, rooms[3], True)],
        _about(original, say, prose, rooms[4]) if original else _remarks(outcome, binding, prose, rooms[4]),
    ]


def _given(outcome: Outcome, binding: Binding, font: Font, room: float) -> list[Strip]:
    say, graphical = binding.say, outcome.graphical
    rows = blocks.heading(binding.brief(sentences.kind_of(graphical.problem, say)), font, room)
    for line in equations.equation_lines(graphical.problem, say, 6):
        rows += blocks.paragraph(line, font, room, colour=style.BLUE)
    # The weights are shown as first read, so the scale of their corrections is not on the plate.
    scales = {name: scale for name, scale in graphical.construction.scales.items() if name != "omega2"}
    rows += blocks.heading(say("How it was drawn"), font, room)
    stated = say("Scales in cm per unit: {list}", list=sentences.scale_list(scales, say)) + "."
    if not OwnTerms.of(graphical.construction.arrangement).are_as_drawn:
        stated = say("The card beside each sheet gives its scales. A product has that of the mark which it reduces.")
    for sentence in (
        stated,
        say("Drawn with {instrument}.", instrument=binding.instrument),
        *binding.unset_characters(),
    ):
        rows += blocks.paragraph(sentence, font, room)
    return rows


def _steps(outcome: Outcome, say: Words) -> list[tuple[str, str]]:
    """Each in the ink of its lines."""
    graphical = outcome.graphical
    steps = [
        (
            say(
                "Each sheet is one step of Gauss's elimination. OA is the unit. The coefficients of an equation are"
                " laid off from A, and O is joined to the square one, the pivot."
            ),
            style.INK,
        ),
        (
            say(
                "Similar triangles divide and multiply. Going from [ab] parallel to OA as far as the pivot line,"
                " and then parallel to AM, gives BO = [ab]/[aa]."
                " The ray to [ac] cuts that parallel in BB″ = [ab][ac]/[aa]. The dividers carry such"
                " products to the later sheets and subtract them there."
            ),
            style.BLUE,
        ),
        (
            say(
                "First pass. The absolute terms are reduced in the same way. From the last sheet back to the first,"
                " the known unknowns' products are added, to S, and S is divided by the pivot. The unknown is read"
                " from O, on the graduation."
            ),
            FIRST_PASS,
        ),
    ]
    if len(graphical.history) > 1:
        left = enumerate(results.sheet_misclosures(graphical, 1), 1)
        misclosures = "; ".join(f"ω{subscript(row)}\u00a0=\u00a0{say.number(each, 3)}" for row, each in left)
        sentence = say(
            "Second pass. Put into the equations, the readings leave the misclosures {list}. These are laid off"
            " much enlarged as new absolute terms, and the same lines give the corrections δ.",
            list=misclosures,
        )
        if len(graphical.history) > 2:
            sentence += " " + say("The later passes are in the results but are not drawn.")
        steps.append((sentence, SECOND_PASS))
    weights = say("Weights. With −1 in place of the absolute term, the same steps give the weight coefficients.")
    construction = graphical.construction
    sums = square_sum_steps(construction, say)
    if construction.control:
        sums.append(
            say(
                "In the control, the absolute terms times the weight coefficients add up to the negative of"
                " each unknown."
            )
        )
    if construction.weights:
        steps.append((weights, WEIGHTS))
    if sums:
        steps.append((" ".join(sums), style.INK))
    return steps


def _results(outcome: Outcome, say: Words) -> list[Table]:
    """Graphical beside numeric, and no more."""
    tables = results.unknowns_tables(outcome, say, 12)
    return [
        replace(table, title="", header=[table.title, *table.header[1:3]], rows=[row[:3] for row in table.rows])
        for table in tables
    ]


def _remarks(outcome: Outcome, binding: Binding, font: Font, room: float) -> list[Strip]:
    say = binding.say
    system, remarks = outcome.graphical.system, [sentences.ending(outcome, say), *sentences.remarks(outcome, say)]
    if system.size > LARGEST_IN_FULL and outcome.graphical.construction.weights:
        remarks.append(
            say(
                "Only the square weight coefficients and the first unknown's control are drawn;"
                " --full draws all, on sheets."
            )
        )
    if system.functions:
        remarks.append(say("The weights of functions are not on the plate."))
    rows = blocks.heading(say("Remarks"), font, room) + blocks.paragraph(binding.brief(" ".join(remarks)), font, room)
    return rows + blocks.paragraph(" ".join(sentences.warnings(outcome, say)[:4]), font, room, colour=style.RED)


def _numbered(title: str, steps: list[tuple[str, str]], first: int, font: Font, room: float) -> list[Strip]:
    rows = blocks.heading(title, font, room) if steps else []
    for number, (sentence, colour) in enumerate(steps, first):
        rows += blocks.paragraph(sentence, font, room, f"{number}.", colour)
    return rows


def _about(original: Original, say: Words, font: Font, room: float) -> list[Strip]:
    reconstruction = say(
        "This is not a facsimile. Weigel's drawing is missing from the scan of his paper. His text says what it held"
        " and at which scales; the arrangement and the colours are ours."
    )
    rows = blocks.heading(say("A reconstruction"), font, room) + blocks.paragraph(reconstruction, font, room)
    if not original.as_published:
        rows += blocks.paragraph(say("His settings were changed for this copy."), font, room, colour=style.RED)
    return rows + blocks.paragraph(original.citation, smaller(font, 0.85), room, colour=style.SOFT)
