"""The table of computed values beside a chapter, and the cells that each gesture draws."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from weigel_graphic.base.words import Words
from weigel_graphic.geometry.step import ABSOLUTE, SheetSet, Stage, Task
from weigel_graphic.method.sums import sum_name
from weigel_graphic.story.moves import Action, Move, rank
from weigel_graphic.story.telling import Story
from weigel_graphic.story.twins import Elimination

from .gestures import Gesture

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

    def lit_by(self, gesture: Gesture) -> list[str]:
        keys = {cell.key for row in self.rows for cell in row.cells}
        wanted = (choices for move in gesture.moves for choices in _keys(move))
        found = (next((key for key in choices if key in keys), "") for choices in wanted)
        return list(filter(None, dict.fromkeys(found)))


def _key(part: str, *indices: int) -> str:
    return ":".join([part, *map(str, indices)])


def _weight_of(move: Move) -> list[int]:
    step = move.result
    if step.stage.task is Task.CONTROL:
        return sorted((step.row, step.column))
    return sorted((step.column if move.action in _TERMS else step.sheet, step.side))


def _keys(move: Move) -> Iterator[tuple[str, ...]]:
    """For each cell that the move stands for, its key in a full table, and then in a shorter one."""
    action, sheet, row, column = move.action, move.result.sheet, move.result.row, move.result.column
    if move.result.stage.task in (Task.PRODUCTS, Task.SUMS):
        yield f"[{move.name}]", move.name
    elif action in _TERMS:
        yield _key("unknown", column), _key("weight", *_weight_of(move))
        if action is not Action.CARRY:
            yield (_key("left", row, column),)
    elif action in (Action.ANSWER, Action.READ, Action.START):
        yield _key("unknown", sheet), _key("weight", *_weight_of(move))
    elif action is Action.LAY_OFF:
        yield _key("given", row, column), _key("left", row, column)
    elif action is Action.REDUCE:
        yield _key("taken", row, column, move.result.source), _key("left", row, column)
    elif action in (Action.MULTIPLY, Action.CHECK):
        yield _key("taken", row, column, sheet), _key("taken", column, row, sheet), _key("left", sheet, column)
    elif action is Action.DIVIDE:
        yield (_key("left", row, column),)
        yield (_key("left", sheet, sheet),)
    elif action in (Action.LETTER, Action.PIVOT_LINE, Action.RAY, Action.SHORTEN):
        yield (_key("left", row, column),)


def gauss_table(twin: Elimination, gestures: Sequence[Gesture], say: Words) -> SideTable:
    """The rows of the sheets that the gestures are on."""
    stage, symbols = gestures[0].scene.stage, gestures[0].scene.symbols
    sheets, in_full = sorted({each.scene.sheet for each in gestures}), len(symbols.unknowns) <= _LARGEST_IN_FULL
    marks = (move for each in gestures for move in each.doing(Action.LETTER, Action.CARRY) if not move.is_absolute)
    columns = [*sorted({*sheets, *(move.result.column for move in marks)}), ABSOLUTE]
    noise = {at: 1e-12 * max(abs(twin.reduced(sheet, at)) for sheet in sheets) for at in columns}
    rows = []

    def add(name: str, part: str, sheet: int, value: Callable[[int, int], float], first: int, *source: int) -> None:
        values = {at: value(sheet, at) for at in columns if rank(at) >= first}
        texts = {at: say.number(each * (abs(each) > noise[at]), _DIGITS) for at, each in values.items()}
        cells = [Cell(texts[at], _key(part, sheet, at, *source)) if at in texts else Cell() for at in columns]
        rows.append(SideRow(name, cells, in_full and part == "left"))

    for sheet in sheets:
        if sheet and in_full:
            first = sheet if symbols.symmetric else 0
            add(say("given"), "given", sheet, twin.given, first)
            for source in (source for source in range(sheet) if twin.reduced(sheet, source)):
                name = say("less, from {sheet}", sheet=symbols.sheet(source))
                add(name, "taken", sheet, partial(twin.product, source), max(first, source + 1), source)
        add(symbols.sheet(sheet), "left", sheet, twin.reduced, sheet)
    if any(each.going_back for each in gestures):
        cells = [Cell(say.number(twin.unknowns[at], _DIGITS), _key("unknown", at)) for at in columns[:-1]]
        rows.append(SideRow(say("solved"), [*cells, Cell()]))
    names = [symbols.unknowns[at] if stage.task is Task.FUNCTION else symbols.answer(stage, at) for at in columns[:-1]]
    absolute = "f" if stage.task is Task.FUNCTION else "ω" if stage.number > 1 else "l"
    return SideTable(say("Gauss's table, computed"), [*names, absolute], rows)


def weights_table(story: Story, gestures: Sequence[Gesture], say: Words) -> SideTable:
    """The rows and columns of the coefficients that the gestures find or use."""
    pairs = [_weight_of(move) for each in gestures for move in each.doing(Action.ANSWER, Action.CARRY)]
    sheets, columns = (sorted(set(indices)) for indices in zip(*pairs, strict=True))
    rows, names, stage = [], story.construction().symbols.unknowns, gestures[0].scene.stage
    stage = stage if stage.task is Task.WEIGHTS else Stage(SheetSet.MAIN, Task.WEIGHTS)
    for sheet in sheets:
        weights = story.elimination(stage, sheet).unknowns
        cells = [Cell(say.number(weights[at], _DIGITS), _key("weight", sheet, at)) for at in columns if at >= sheet]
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
