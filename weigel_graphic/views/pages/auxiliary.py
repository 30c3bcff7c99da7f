"""Pages for the constructions beside the elimination: the control, sums on lines, and the observations' sheets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from weigel_graphic.base.words import Words
from weigel_graphic.geometry.step import ABSOLUTE, SheetSet, Stage, Task
from weigel_graphic.method import square_sum
from weigel_graphic.method.procedure import Construction
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.story.moves import Action
from weigel_graphic.story.scene import Scene
from weigel_graphic.story.telling import Story
from weigel_graphic.views.report.results import square_sum_parts

from .elimination import MOST_WEIGHTS
from .instructions import names_of
from .panel import Notes, check_table
from .sheet_page import SheetPage
from .signs_and_scales import unit_lengths


def control_pages(story: Story, say: Words) -> list[SheetPage]:
    control, symbols, size = story.construction().control, story.construction().symbols, story.graphical.system.size
    if control is None:
        return []
    rows = list(range(size))
    remarks = []
    if size <= MOST_WEIGHTS:
        groups = [rows]
    elif story.selection.full:
        groups = [[row] for row in rows]
    else:
        groups = [[0]]
        remarks.append(say("Only the first unknown's products are drawn here; --full gives each unknown a page."))

    def notes(scene: Scene) -> Notes:
        sentences = [
            say(
                "From A, lay off the absolute terms {marks} once more, and join them to O.",
                marks=names_of(scene.doing(Action.LAY_OFF)),
            ),
            say("Set off the negative of each weight coefficient from O, and draw the parallel there."),
            say(
                "The rays cut the parallels in the products. They are added on lines of their own, and should give the"
                " negative of each unknown."
            ),
        ]
        scales = unit_lengths(
            [scene.measures(action)[0] for action in (Action.LAY_OFF, Action.CARRY, Action.TERM)], say
        )
        carried = {move.name: scene.measure_as_lettered(move) for move in scene.doing(Action.CARRY)}
        lengths = [*scene.measures(Action.LAY_OFF), *carried.values(), *scene.measures(Action.TERM)]
        return Notes(sentences, check_table(lengths, story.graphical.instrument, say), scales, remarks)

    pages = []
    for group in groups:
        terms = [symbols.coefficient(column, ABSOLUTE) + symbols.weight(group[0], column) for column in rows[:2]]
        if size > 2:
            terms.append("…")
        subtitle = " + ".join([symbols.unknowns[group[0]], *terms]) + " = 0"
        pages.append(
            SheetPage(say("The control"), subtitle, story, Stage(SheetSet.CONTROL, Task.CONTROL), 0, notes, group)
        )
    return pages


def square_sum_steps(construction: Construction, say: Words) -> list[str]:
    """How [pδδ] comes from a larger sum of squares, and how much of it was really drawn."""
    lines = [line for line in construction.line_sums.lines if line.start is not None]
    if not lines or construction.pvv is None or construction.pvv_pass is None:
        return []
    listed = " + ".join(say.number((line.start or 0) / (line.scale * MM_PER_CM)) for line in lines)
    if (number := construction.pvv_pass) == 1:
        whole = "[ll]"
    else:
        whole = say("the sum of the squared residuals after pass {before}", before=number - 1)
    if construction.pvv_computed:
        laying = say("For [pδδ], lay off {parts} out of {whole}.", parts=listed, whole=whole)
    else:
        laying = say("For [pδδ], lay off {parts}, which is {whole}.", parts=listed, whole=whole)
    laying += " " + say("Step off backwards the square on each sheet's parallel L, from pass {number}.", number=number)
    if not construction.pvv:
        return [laying, say("This leaves [pδδ] = 0, as closely as can be read.")]
    adding = [say("Add the part that was not laid off.")] if construction.pvv_computed else []
    return [laying, " ".join([*adding, square_sum_parts(construction, square_sum.NAME, say)])]


def line_pages(story: Story, figure: SheetSet, most: int, say: Words) -> Iterator[SheetPage]:
    line_sums = story.line_sums(figure)
    shares = Counter(line.name for line in line_sums.lines)

    def notes(scene: Scene) -> Notes:
        lines = line_sums.lines[scene.sheet * line_sums.lines_per_sheet :][: line_sums.lines_per_sheet]
        lengths, remarks = scene.measures(Action.TOTAL), []
        squares = square_sum_steps(story.construction(), say) if any(line.start is not None for line in lines) else []
        sentences = squares[:1]
        if any(line.start is None for line in lines):
            sentences.append(
                say("From 0, step off with the dividers each product that belongs to a sum, with its sign.")
            )
        sentences += [say("Read each line from 0 to its last point."), *squares[1:]]
        if any(shares[line.name] > 1 for line in lines):
            remarks.append(say("A sum too long for one line goes on in the next, and the readings are added."))
        purpose = ""
        if any(line.name == square_sum.NAME for line in lines):
            purpose = say("[pδδ], also written [pvv], is the sum of the weighted squares of the residuals.")
        one_of_each = {
            length.scale: length._replace(symbol=line.name)
            for length, line in zip(lengths[::-1], lines[::-1], strict=True)
        }
        check = check_table(lengths, line_sums.instrument, say)
        return Notes(
            sentences, check, unit_lengths(list(one_of_each.values())[::-1][:3], say), remarks, purpose=purpose
        )

    for sheet in range(min(most, line_sums.sheet_count)):
        yield SheetPage(say("Sums on a line"), say("with the dividers"), story, Stage(figure, Task.SUMS), sheet, notes)


def observation_pages(story: Story, most: int, say: Words) -> Iterator[SheetPage]:
    sums = story.graphical.sums
    assert sums

    def notes(scene: Scene) -> Notes:
        unit, pivot, *marks = scene.measures(Action.FRAME, Action.LAY_OFF)
        products = scene.measures(Action.MULTIPLY)
        sentences = [
            say(
                "From A, lay off the reciprocal weight 1/p and the coefficients {marks}.",
                marks=names_of(scene.doing(Action.LAY_OFF)[1:]),
            ),
            say("Join O to 1/p. From each mark go parallel to OA as far as that line, then parallel to AM."),
            say(
                "Rays from O to the marks cut the parallels in the products paa, pab, …, which go to the lines for"
                " the sums."
            ),
        ]
        scales = unit_lengths([*marks[:1], pivot, unit, *products[:1]], say)
        return Notes(sentences, check_table([pivot, *marks, *products], story.graphical.instrument, say), scales)

    for sheet in range(min(most, sums.table.shape[0])):
        title, stage = say("Observation {number}", number=sheet + 1), Stage(SheetSet.OBSERVATIONS, Task.PRODUCTS)
        yield SheetPage(title, say("its share of the sums"), story, stage, sheet, notes)
