"""Pages for the constructions beside the elimination: the control, sums on lines, and the observations' sheets."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import numpy as np

from weigel_graphic.adjustment.graphical import Graphical
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.protocol import Protocol, Stage, Step
from weigel_graphic.method.frame import ABSOLUTE
from weigel_graphic.method.scales import MM_PER_CM
from weigel_graphic.method.sums import Sums, sum_name
from weigel_graphic.method.tally import Tally

from .checks import Length, check_table
from .elimination import MOST_WEIGHTS, EliminationPages
from .instructions import names_of
from .panel import Notes
from .sheet_page import SheetPage


def control_pages(elimination: EliminationPages) -> list[SheetPage]:
    construction, say = elimination.construction, elimination.say
    control, size = construction.control, elimination.system.size
    if control is None:
        return []
    rows = list(range(size))
    groups = [rows] if size <= MOST_WEIGHTS else [[row] for row in (rows if elimination.options.full else [0])]

    def notes(steps: Sequence[Step]) -> Notes:
        absolute = construction.absolute.floats()
        weights = np.array([elimination.twin.solve(-row) for row in np.eye(size)])
        lengths = [
            Length(step.name, step.value or 0.0, control.scale, absolute[step.cell[1]] * weights[step.cell])
            for step in steps
            if step.role == "term span"
        ]
        sentences = [
            say(
                "From A, lay off the absolute terms {marks} once more, and join them to O.",
                marks=names_of(steps, "mark"),
            ),
            say("Set off each weight coefficient from O, towards A if positive, and draw the parallel there."),
            say(
                "The rays cut the parallels in the products. They are added on lines of their own, and should give the"
                " negative of each unknown."
            ),
        ]
        scales = say(
            "Scales in cm per unit: absolute terms {terms}, weight coefficients {weights}, products {products}",
            terms=say.number(control.term_scale),
            weights=say.number(control.weight_scale),
            products=say.number(control.scale),
        )
        remark = say("Only the first unknown's products are drawn here; --full gives each unknown a page.")
        remarks = [remark] * (len(groups) == 1 and size > MOST_WEIGHTS)
        return Notes(sentences, check_table(lengths, construction.sheets.instrument, say), scales, remarks)

    symbols, stages = construction.symbols, [Stage("control", "control")]
    pages = []
    for group in groups:
        terms = [symbols.coefficient(column, ABSOLUTE) + symbols.weight(group[0], column) for column in rows[:2]]
        subtitle = " + ".join([symbols.unknowns[group[0]], *terms, *["…"] * (size > 2)]) + " = 0"
        pages.append(SheetPage(say("The control"), subtitle, elimination.protocol, 0, stages, notes, (), group))
    return pages


def closing_sums(elimination: EliminationPages) -> dict[str, float]:
    """What arithmetic gives for each sum on the lines of the adjustment."""
    construction, twin = elimination.construction, elimination.twin
    absolute = construction.absolute.floats()
    unknowns = twin.solve(absolute)
    sums = {"−" + name: -value for name, value in zip(construction.symbols.unknowns, unknowns.tolist(), strict=True)}
    sums["[pδδ]"] = float(-absolute @ unknowns)
    for name, function in elimination.system.functions.items():
        column = (construction.arrangement.left @ function).floats()
        sums[f"1/P {name}"] = float(-column @ twin.solve(column))
    return sums


def formed_sums(sums: Sums) -> dict[str, float]:
    table = sums.table.floats()
    products = table.T @ (table * sums.weights[:, None])
    return {sum_name(sums.symbols, *cell): float(value) for cell, value in np.ndenumerate(products)}


def line_pages(
    tally: Tally, protocol: Protocol, numeric: Mapping[str, float], most: int, say: Words
) -> Iterator[SheetPage]:
    shares = Counter(line.name for line in tally.lines)

    def notes(sheet: int, steps: Sequence[Step]) -> Notes:
        lines = tally.lines[sheet * tally.lines_per_sheet :][: tally.lines_per_sheet]
        lengths, sentences, remarks = [], [], []
        for line in lines:
            expected = numeric[line.name] if shares[line.name] == 1 else None
            if line.start is not None:
                part = line.start / (line.scale * MM_PER_CM)
                expected = None if expected is None else float(part) - expected
                sentences.append(
                    say(
                        "For [pδδ], lay off only {part} of [ll] and step off backwards the square on each sheet's"
                        " parallel L. Add what remains to the part of [ll] that was not drawn.",
                        part=say.number(part),
                    )
                )
            lengths.append(
                Length(line.name + " − …" * (line.start is not None), float(line.reading), line.scale, expected, True)
            )
        if any(line.start is None for line in lines):
            sentences.append(
                say("From 0, step off with the dividers each product that belongs to a sum, with its sign.")
            )
        sentences.append(say("Read each line from 0 to its last point."))
        if any(shares[line.name] > 1 for line in lines):
            remarks.append(say("A sum too long for one line goes on in the next, and the readings are added."))
        names_by_scale: dict[str, list[str]] = {}
        for line in lines:
            names_by_scale.setdefault(say.number(line.scale), []).append(line.name)
        listed = "; ".join(
            f"{names[0]}{' …' * (len(set(names)) > 1)} {scale}" for scale, names in names_by_scale.items()
        )
        check = check_table(lengths, tally.instrument, say)
        return Notes(sentences[-3:], check, say("Scales in cm per unit: {list}", list=listed), remarks, len(lengths))

    for sheet in range(min(most, tally.sheet_count)):
        stages = [Stage(tally.figure, "sums")]
        yield SheetPage(say("Sums on a line"), say("with the dividers"), protocol, sheet, stages, partial(notes, sheet))


def observation_pages(graphical: Graphical, protocol: Protocol, most: int, say: Words) -> Iterator[SheetPage]:
    sums = graphical.sums
    assert sums

    def notes(sheet: int, steps: Sequence[Step]) -> Notes:
        row = sums.table.take([sheet], np.arange(sums.table.shape[1])).floats()[0]
        weight, marks, pivot = sums.weights[sheet], sums.mark_scales[sheet], sums.pivot_scales[sheet]
        lengths = []
        for step in steps:
            if step.role == "pivot":
                lengths.append(Length(step.name, step.coordinates[0], pivot, 1 / weight))
            elif step.role == "mark":
                lengths.append(Length(step.name, step.coordinates[0], marks, row[step.cell]))
            elif step.role == "product span":
                lengths.append(
                    Length(
                        step.name, step.value or 0.0, sums.scale, weight * row[step.cell[0]] * row[step.cell[1]], True
                    )
                )
        sentences = [
            say(
                "From A, lay off the reciprocal weight 1/p and the coefficients {marks}.", marks=names_of(steps, "mark")
            ),
            say("Join O to 1/p. The perpendicular at a mark meets that line; draw the parallel from there."),
            say(
                "Rays from O to the marks cut the parallels in the products paa, pab, …, which go to the lines for"
                " the sums."
            ),
        ]
        factors = [
            f"{sums.letter(column)}\u00a0×\u00a0{say.number(factor)}"
            for column, factor in enumerate(sums.factors.fractions())
            if factor != 1
        ]
        remarks = [
            say("To make them alike, the coefficients are multiplied: {list}.", list=", ".join(factors[:12]))
        ] * bool(factors)
        scales = say(
            "Scales in cm per unit: coefficients {marks}, 1/p {pivot}, OA {o}, products {products}",
            marks=say.number(marks),
            pivot=say.number(pivot),
            o=say.number(sums.o),
            products=say.number(sums.scale),
        )
        return Notes(sentences, check_table(lengths, graphical.instrument, say), scales, remarks)

    for sheet in range(min(most, sums.table.shape[0])):
        title, stages = say("Observation {number}", number=sheet + 1), [Stage("observations", "products")]
        yield SheetPage(title, say("its share of the sums"), protocol, sheet, stages, partial(notes, sheet))
