"""The text pages of a solution: the readings on true lines, and where every point should lie."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from weigel_graphic.base.exact import Exact, rational
from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.drawing import blocks, style
from weigel_graphic.story.moves import Action
from weigel_graphic.views.pages.text import TextColumns, TextPage

from .exercise import Exercise
from .practice_sheets import places
from .recipe import Section
from .trial import PENCIL_ERROR


def answer_pages(exercise: Exercise, sections: Sequence[Section], columns: TextColumns) -> list[TextPage]:
    say = columns.binding.say
    lengths = {scene.sheet: round(scene.measures(Action.READ)[0].millimetres, 6) for scene in exercise.scenes}
    read = [rational(lengths[sheet]) * factor for sheet, factor in zip(exercise.sheets, exercise.factors, strict=True)]
    totals = exercise.before + exercise.from_read(Exact.of(read))
    points = columns.heading(say("Where the points lie"))
    points += columns.rows(
        [say("In mm: points on OA from O, positive upwards; all others from OA, positive to the right.")], style.SOFT
    )
    for section in sections:
        lines = [
            f"{number}.\u00a0" + places(exercise, instruction.points, say)
            for number, instruction in enumerate(section.instructions, section.start)
            if instruction.points
        ]
        if lines:
            points += columns.heading(section.heading) + columns.rows([" \u00a0 ".join(lines)])
    opening = columns.heading(columns.binding.title) + columns.rows(
        [_readings(exercise, lengths, read, exercise.as_read(totals).fractions(), say)]
    )
    for table in _consequences(exercise, totals, say):
        opening += blocks.table(table, columns.font, columns.room)
    return columns.pages(say("Solution"), say("pass {number}", number=exercise.number), opening, points)


def _readings(
    exercise: Exercise, lengths: dict[int, float], read: Sequence[Fraction], totals: Sequence[Fraction], say: Words
) -> Table:
    later = exercise.number > 1
    numeric = exercise.as_read(Exact.of(exercise.numeric)).fractions()
    header = [say("unknown"), say("sheet"), say("mm"), say("tolerance")]
    if later:
        header.append(say("correction"))
    rows = []
    for at, (name, sheet) in enumerate(zip(exercise.names_read, exercise.sheets, strict=True)):
        length, tolerance = (
            say.fixed(lengths[sheet], 1, signed=True),
            "±" + say.number(exercise.tolerance.allowances[sheet]),
        )
        row = [name, exercise.symbols.sheet(sheet), length, tolerance]
        if later:
            row.append(say.number(read[at]))
        # Down to a hundredth of a millimetre.
        digits = min(
            max(4 + 2 * exercise.number, math.ceil(math.log10(100 * abs(totals[at]) / exercise.factors[at] + 1))), 16
        )
        rows.append([*row, say.number(totals[at], digits), say.number(numeric[at], digits)])
    note = say(
        "Read on true lines. Tolerance: the most by which a reading that passes may miss. The readings are judged"
        " together, so that 99 of 100 simulated drawings pass when every operation slips by {error} mm.",
        error=say.number(PENCIL_ERROR),
    )
    return Table(say("Readings"), [*header, say("value"), say("numeric")], rows, note, text_columns=(0, 1))


def _consequences(exercise: Exercise, totals: Exact, say: Words) -> list[Table]:
    misclosures = enumerate(exercise.misclosures(totals).fractions(), 1)
    rows = [[str(number), say.number(value)] for number, value in misclosures]
    tables = [Table(say("Misclosures of these values"), [say("equation"), say("misclosure")], rows)]
    if exercise.mixed:
        values = zip(exercise.names_shown, totals.fractions(), exercise.numeric, strict=True)
        rows = [[name, say.number(value, 10), say.number(numeric, 10)] for name, value, numeric in values]
        tables.insert(0, Table(say("The unknowns of the model"), ["", say("value"), say("numeric")], rows))
    if corrections := exercise.corrections(totals):
        numeric = exercise.corrections(Exact.of(exercise.numeric))
        rows = [[name, say.number(value), say.number(numeric[name])] for name, value in corrections.items()]
        tables.append(Table(say("Corrections"), ["", say("value"), say("numeric")], rows))
    return tables
