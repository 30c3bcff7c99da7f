"""The table of computed values beside a chapter, and the cells that each group of moves draws."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.words import Words
from weigel_graphic.geometry.step import ABSOLUTE, SheetSet, Stage, Task
from weigel_graphic.method.sums import sum_name
from weigel_graphic.story.moves import Action, Move, rank
from weigel_graphic.story.scene import Scene
from weigel_graphic.story.telling import Story
from weigel_graphic.story.twins import Elimination

from .move_groups import MoveGroup

# Up to this many unknowns, the table has a row for what each sheet takes from each later one.
_LARGEST_IN_FULL = 4
_DIGITS = 4
_TERMS = (Action.CARRY, Action.TERM, Action.ADD)


class Cell(NamedTuple):
    text: str = ""
    key: str = ""


class SideRow(NamedTuple):
    name: str
    cells: list[Cell]
    stressed: bool = False


@dataclass(frozen=True, eq=False)
class SideTable:
    title: str
    header: Sequence[str]
    rows: Sequence[SideRow]

    @cached_property
    def _keys(self) -> set[str]:
        return {cell.key for row in self.rows for cell in row.cells if cell.key}

    def cell_of(self, move: Move, scene: Scene) -> str:
        """The key of the cell that has the value of the move's result, or nothing."""
        return next((key for key in _result_keys(move, scene) if key in self._keys), "")

    def used_by(self, group: MoveGroup) -> list[str]:
        """The cells that the moves work from or towards."""
        wanted = (key for move in group.moves for key in _operand_keys(move, group.scene))
        return [key for key in dict.fromkeys(wanted) if key in self._keys]


def _key(part: str, *indices: int) -> str:
    return ":".join([part, *map(str, indices)])


def _weight_of(move: Move, scene: Scene) -> list[int]:
    """Its column of the weight equations, and its unknown. Where the two can be exchanged, the lower comes first."""
    step = move.result
    indices = [step.side, step.column if move.action in _TERMS else step.sheet]
    return sorted(indices) if _is_mirrored(scene) else indices


def _is_mirrored(scene: Scene) -> bool:
    return scene.stage.task is Task.CONTROL or (scene.stage.number == 1 and scene.symbols.symmetric)


def _result_keys(move: Move, scene: Scene) -> list[str]:
    action, sheet, row, column = move.action, move.result.sheet, move.result.row, move.result.column
    if action is Action.TOTAL:
        return [] if scene.measure(move.result).numeric is None else [move.name]
    if action in (Action.ANSWER, Action.READ):
        return [_key("unknown", sheet), _key("weight", *_weight_of(move, scene))]
    if action is Action.LAY_OFF:
        given = _key("given", row, column)
        return [given, _key("left", row, column)] if sheet == 0 else [given]
    if action in (Action.MULTIPLY, Action.CHECK):
        return [_key("taken", *((row, column) if action is Action.MULTIPLY else (column, row)), sheet)]
    return [_key("left", row, column)] if action in (Action.LETTER, Action.SHORTEN) else []


def _operand_keys(move: Move, scene: Scene) -> list[str]:
    action, sheet, row, column = move.action, move.result.sheet, move.result.row, move.result.column
    if scene.stage.task in (Task.PRODUCTS, Task.SUMS):
        return [f"[{move.name}]", move.name]
    if action in _TERMS:
        known = [_key("unknown", column), _key("weight", *_weight_of(move, scene))]
        return known if action is Action.CARRY else [*known, _key("left", row, column)]
    if action is Action.REDUCE:
        return [_key("given", row, column), _key("taken", row, column, move.result.source)]
    if action is Action.DIVIDE:
        return [_key("left", row, column), _key("left", sheet, sheet)]
    return [_key("left", row, column)] if action in (Action.PIVOT_LINE, Action.RAY) else []


def gauss_table(twin: Elimination, groups: Sequence[MoveGroup], say: Words) -> SideTable:
    """The rows of the sheets that the groups are on."""
    stage, symbols = groups[0].scene.stage, groups[0].scene.symbols
    sheets, in_full = sorted({each.scene.sheet for each in groups}), len(symbols.unknowns) <= _LARGEST_IN_FULL
    marks = (move for each in groups for move in each.doing(Action.LETTER, Action.CARRY) if not move.is_absolute)
    columns = [*sorted({*sheets, *(move.result.column for move in marks)}), ABSOLUTE]
    noise = {at: 1e-12 * max(abs(twin.reduced(sheet, at)) for sheet in sheets) for at in columns}
    rows = []

    def cell(value: float, part: str, row: int, column: int, *source: int) -> Cell:
        return Cell(say.number(value if abs(value) > noise[column] else 0.0, _DIGITS), _key(part, row, column, *source))

    def add(name: str, part: str, row: int, value: Callable[[int, int], float], first: int, *source: int) -> None:
        cells = [cell(value(row, at), part, row, at, *source) if rank(at) >= first else Cell() for at in columns]
        rows.append(SideRow(name, cells, in_full and part == "left"))

    for sheet in sheets:
        if sheet and in_full:
            first = sheet if symbols.symmetric else 0
            add(say("given"), "given", sheet, twin.given, first)
            for source in (source for source in range(sheet) if twin.reduced(sheet, source)):
                name = say("less {sheet}", sheet=symbols.sheet(source))
                add(name, "taken", sheet, partial(twin.product, source), max(first, source + 1), source)
        add(symbols.sheet(sheet), "left", sheet, twin.reduced, sheet)
        if not symbols.symmetric and sheet < columns[-2]:
            # Each stands under the unknown of the later equation that it comes from.
            below = [cell(twin.reduced(at, sheet), "left", at, sheet) if at > sheet else Cell() for at in columns]
            rows.append(SideRow(say("multipliers"), below))
    if any(each.going_back for each in groups):
        values, digits = twin.unknowns, _DIGITS
        if stage.number == 1 and any(symbols.origins):
            # The round values take up digits.
            values, digits = values + np.array(symbols.origins, dtype=float), _DIGITS + 2
        solved = [Cell(say.number(values[at], digits), _key("unknown", at)) for at in columns[:-1]]
        rows.append(SideRow(say("solved"), [*solved, Cell()]))
    is_correction = stage.task is Task.PASS and stage.number > 1
    names = [symbols.answer(stage, at) if is_correction else symbols.meanings[at] for at in columns[:-1]]
    absolute = "f" if stage.task is Task.FUNCTION else "ω" if is_correction else "l"
    return SideTable(say("Gauss's table, computed"), [*names, absolute], rows)


def weights_table(story: Story, groups: Sequence[MoveGroup], say: Words) -> SideTable:
    """The rows and columns of the coefficients that the groups find or use."""
    pairs = [_weight_of(move, each.scene) for each in groups for move in each.doing(Action.ANSWER, Action.CARRY)]
    sheets, columns = (sorted(set(indices)) for indices in zip(*pairs, strict=True))
    rows, names, stage = [], story.construction().symbols.meanings, groups[0].scene.stage
    stage = stage if stage.task is Task.WEIGHTS else Stage(SheetSet.MAIN, Task.WEIGHTS)
    for sheet in sheets:
        weights = story.elimination(stage, sheet).unknowns
        own = [at for at in columns if at >= sheet or not _is_mirrored(groups[0].scene)]
        cells = [Cell(say.number(weights[at], _DIGITS), _key("weight", sheet, at)) for at in own]
        rows.append(SideRow(names[sheet], [Cell()] * (len(columns) - len(cells)) + cells))
    return SideTable(say("Weight coefficients, computed"), [names[at] for at in columns], rows)


def sums_table(story: Story, most: int, say: Words) -> SideTable:
    sums, rows = story.graphical.sums, []
    assert sums
    columns = range(min(most, sums.table.shape[1]))
    for row in columns:
        names = [sum_name(sums.symbols, row, column) for column in columns[row:]]
        cells = [Cell(say.number(story.formed_sums[name], _DIGITS), name) for name in names]
        rows.append(SideRow(sums.letter(row), [Cell()] * row + cells))
    return SideTable(say("The sums, computed"), [sums.letter(column) for column in columns], rows)
