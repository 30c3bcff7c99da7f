"""The numeric twin of a chapter: a table of computed values, and the cells that each move draws."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from weigel_graphic.adjustment.gauss import GaussTable
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.protocol import Step
from weigel_graphic.method.frame import ABSOLUTE
from weigel_graphic.method.lettering import Symbols
from weigel_graphic.method.sums import Sums, sum_name
from weigel_graphic.views.pages.auxiliary import formed_sums

from .moves import Move, other_index

# Up to this many unknowns, the table has a row for what each sheet takes from each later one.
_LARGEST_IN_FULL = 4
_DIGITS = 4
_TERMS = ("known", "term span", "partial sum")


class Cell(NamedTuple):
    text: str = ""
    key: str = ""


class TwinRow(NamedTuple):
    name: str
    cells: list[Cell]
    stressed: bool = False


@dataclass(frozen=True, eq=False)
class Twin:
    title: str
    header: Sequence[str]
    rows: Sequence[TwinRow]

    def lit_by(self, move: Move) -> list[str]:
        keys = {cell.key for row in self.rows for cell in row.cells}
        found = (next((key for key in choices if key in keys), "") for step in move.steps for choices in _keys(step))
        return list(filter(None, dict.fromkeys(found)))


def _key(part: str, *indices: int) -> str:
    return ":".join([part, *map(str, indices)])


def _weight_of(step: Step) -> list[int]:
    if step.stage.task == "control":
        return sorted(step.cell)
    return sorted((step.cell[1] if step.role in _TERMS else step.sheet, step.column))


def _keys(step: Step) -> Iterator[tuple[str, ...]]:
    """For each cell that the step stands for, its key in a full table, and then in a shorter one."""
    role, cell, sheet, task = step.role, step.cell, step.sheet, step.stage.task
    if task in ("products", "sums"):
        if role in ("product span", "reading"):
            yield (f"[{step.name}]", step.name)
    elif role in _TERMS:
        yield _key("unknown", cell[1]), _key("weight", *_weight_of(step))
        if role != "known":
            yield (_key("left", *cell),)
    elif role in ("answer", "reading", "one", "zero"):
        yield _key("unknown", sheet), _key("weight", *_weight_of(step))
    elif role == "laid":
        yield _key("given", *cell), _key("left", *cell)
    elif role == "reduced":
        yield _key("taken", *cell), _key("left", *cell[:2])
    elif role == "product span":
        yield _key("taken", *cell, sheet), _key("taken", *cell[::-1], sheet), _key("left", sheet, cell[1])
    elif role == "foot":
        yield (_key("left", sheet, other_index(step)),)
        yield (_key("left", sheet, sheet),)
    elif role in ("mark", "pivot", "pivot line", "ray", "tenth"):
        yield (_key("left", *cell),)


def gauss_twin(
    matrix: Floats,
    table: GaussTable,
    absolute: Floats,
    symbols: Symbols,
    names: Sequence[str],
    moves: Sequence[Move],
    say: Words,
) -> Twin:
    """The rows of the sheets that the moves are on. `names` are the absolute column's and then the unknowns'."""
    sheets = sorted({move.scene.sheet for move in moves})
    marks = (step for move in moves for step in move.having("mark", "known") if step.cell[1] != ABSOLUTE)
    columns = [*sorted({*sheets, *(step.cell[1] for step in marks)}), ABSOLUTE]
    reduced = np.column_stack([table.reduced, table.reduce(absolute)])
    noise = 1e-12 * np.abs(reduced).max(axis=0)
    rows, in_full = [], len(matrix) <= _LARGEST_IN_FULL

    def add(name: str, part: str, sheet: int, values: Floats, first: int, *source: int) -> None:
        cells = [
            Cell(say.number(values[at] * (abs(values[at]) > noise[at]), _DIGITS), _key(part, sheet, at, *source))
            if at == ABSOLUTE or at >= first
            else Cell()
            for at in columns
        ]
        rows.append(TwinRow(name, cells, in_full and part == "left"))

    for sheet in sheets:
        if sheet and in_full:
            first = sheet if symbols.symmetric else 0
            add(say("given"), "given", sheet, np.append(matrix[sheet], absolute[sheet]), first)
            for source in np.flatnonzero(reduced[sheet, :sheet]).tolist():
                taken = -reduced[sheet, source] / reduced[source, source] * reduced[source]
                name = say("from {sheet}", sheet=symbols.sheet(source))
                add(name, "taken", sheet, taken, max(first, source + 1), source)
        add(symbols.sheet(sheet), "left", sheet, reduced[sheet], sheet)
    if any(move.going_back for move in moves):
        unknowns = table.solve(absolute)
        cells = [Cell(say.number(unknowns[at], _DIGITS), _key("unknown", at)) for at in columns[:-1]]
        rows.append(TwinRow(say("solved"), [*cells, Cell()]))
    return Twin(say("Gauss's table, computed"), [*(names[at + 1] for at in columns[:-1]), names[0]], rows)


def weights_twin(table: GaussTable, symbols: Symbols, moves: Sequence[Move], say: Words) -> Twin:
    """The rows and columns of the coefficients that the moves find or use."""
    pairs = [_weight_of(step) for move in moves for step in move.having("answer", "known")]
    sheets, columns = (sorted(set(indices)) for indices in zip(*pairs, strict=True))
    rows = []
    for sheet in sheets:
        weights = table.solve(-np.eye(1, len(table.reduced), sheet)[0])
        cells = [Cell(say.number(weights[at], _DIGITS), _key("weight", sheet, at)) for at in columns if at >= sheet]
        rows.append(TwinRow(symbols.unknowns[sheet], [Cell()] * (len(columns) - len(cells)) + cells))
    return Twin(say("Weight coefficients, computed"), [symbols.unknowns[at] for at in columns], rows)


def sums_twin(sums: Sums, most: int, say: Words) -> Twin:
    values, columns = formed_sums(sums), range(min(most, sums.table.shape[1]))
    rows = []
    for row in columns:
        names = [sum_name(sums.symbols, row, column) for column in columns[row:]]
        cells = [Cell(say.number(values[name], _DIGITS), name) for name in names]
        rows.append(TwinRow(sums.letter(row), [Cell()] * row + cells))
    return Twin(say("The sums, computed"), [sums.letter(column) for column in columns], rows)
