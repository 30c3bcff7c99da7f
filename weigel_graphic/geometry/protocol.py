"""The record of a construction: every step with its operation, inputs, role and coordinates."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Flags, Indices

from .elements import UNRECORDED, Coordinate

Cell = tuple[int, ...]
# (role, sheet, cell, column) -> the name written beside the element
Lettering = Callable[[str, int, Cell, int], str]


@dataclass(frozen=True)
class Stage:
    """A stretch of work, such as pass 2, on one figure. A figure is a set of sheets."""

    figure: str
    task: str
    number: int = 1
    lettering: Lettering | None = field(default=None, compare=False, repr=False)


class Tag(NamedTuple):
    """What each element of a step is for, and where it is drawn."""

    role: str
    sheets: Indices
    # Index arrays that say which entry of the user's table each element stands for.
    cell: tuple[Indices, ...] = ()
    # Set where elements side by side belong to different columns.
    columns: Indices | None = None

    def as_role(self, role: str) -> Tag:
        return Tag(role, self.sheets, self.cell, self.columns)


class Step(NamedTuple):
    id: int
    operation: str
    inputs: tuple[int, ...]
    shape: str
    # point: x, y; line and span: two points; circle: centre and radius
    coordinates: tuple[float, ...]
    value: float | None
    name: str
    role: str
    stage: Stage
    sheet: int
    cell: Cell
    column: int


class _Batch(NamedTuple):
    first_id: int
    operation: str
    shape: str
    stage: Stage
    tag: Tag
    columns: Indices
    inputs: Indices
    numbers: np.ndarray[tuple[int, ...], np.dtype[np.float64]]
    has_value: bool


class Protocol:
    """Collects steps as arrays, and spells them out one by one when asked."""

    def __init__(self, wanted: Callable[[Stage, Tag], Flags] | None = None) -> None:
        self._wanted = wanted
        self._batches: list[_Batch] = []
        self.size = 0

    def record(
        self,
        operation: str,
        shape: str,
        stage: Stage,
        tag: Tag,
        inputs: Sequence[Indices | None],
        coordinates: Sequence[Coordinate],
        value: Coordinate | None = None,
    ) -> Indices:
        """Note one step for each element and column, as the first trial drew it, and return their ids."""
        numbers = [*coordinates, *([] if value is None else [value])]
        planes = [part[:, :, 0] if isinstance(part, np.ndarray) else part for part in numbers]
        sources = [UNRECORDED if ids is None else ids for ids in inputs]
        grid = np.broadcast_shapes((len(tag.sheets), 1), *map(np.shape, (*planes, *sources)))
        kept = np.arange(grid[0]) if self._wanted is None else np.flatnonzero(self._wanted(stage, tag))
        ids = np.full(grid, UNRECORDED)
        if len(kept):
            count = len(kept) * grid[1]
            ids[kept] = np.arange(self.size, self.size + count).reshape(-1, grid[1])
            each = np.repeat(kept, grid[1])
            columns = np.tile(np.arange(grid[1]), len(kept)) if tag.columns is None else tag.columns[each]
            flat_tag = Tag(tag.role, tag.sheets[each], tuple(part[each] for part in tag.cell))
            flat_inputs = np.array([np.broadcast_to(part, grid)[kept].ravel() for part in sources], dtype=np.intp)
            flat = np.array([np.broadcast_to(part, grid)[kept].ravel() for part in planes], dtype=float)
            self._batches.append(
                _Batch(
                    self.size,
                    operation,
                    shape,
                    stage,
                    flat_tag,
                    columns,
                    flat_inputs.reshape(len(sources), count).T,
                    flat.T,
                    value is not None,
                )
            )
            self.size += count
        return ids

    def rewind(self, size: int) -> None:
        """Forget the steps of a construction that was only tried."""
        while self._batches and self._batches[-1].first_id >= size:
            self._batches.pop()
        self.size = size

    def stages(self) -> list[Stage]:
        return list(dict.fromkeys(batch.stage for batch in self._batches))

    def bounds(self, stages: Sequence[Stage], sheet: int) -> tuple[float, float, float, float]:
        """Left, bottom, right and top of the points on one sheet."""
        points = np.concatenate(
            [batch.numbers[batch.tag.sheets == sheet, :2] for batch in self._of(stages) if batch.shape == "point"]
        )
        (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        return left, bottom, right, top

    def steps(self, stages: Sequence[Stage] | None = None, sheet: int | None = None) -> Iterator[Step]:
        """In the order drawn. A step's inputs always come before it."""
        for batch in self._of(stages):
            sheets = batch.tag.sheets
            yield from _spelled_out(batch, np.arange(len(sheets)) if sheet is None else np.flatnonzero(sheets == sheet))

    def _of(self, stages: Sequence[Stage] | None) -> Iterator[_Batch]:
        for stage, batches in groupby(self._batches, key=lambda batch: batch.stage):
            if stages is None or stage in stages:
                yield from batches


def _spelled_out(batch: _Batch, places: Indices) -> Iterator[Step]:
    if not len(places):
        return
    role, lettering = batch.tag.role, batch.stage.lettering
    cells = np.array([part[places] for part in batch.tag.cell]).reshape(-1, len(places)).T.tolist()
    parts = (places, batch.inputs[places], batch.numbers[places], batch.tag.sheets[places], batch.columns[places])
    for place, inputs, numbers, sheet, column, cell in zip(*(part.tolist() for part in parts), cells, strict=True):
        value = numbers.pop() if batch.has_value else None
        name = lettering(role, sheet, tuple(cell), column) if lettering else ""
        yield Step(
            batch.first_id + place,
            batch.operation,
            tuple(inputs),
            batch.shape,
            tuple(numbers),
            value,
            name,
            role,
            batch.stage,
            sheet,
            tuple(cell),
            column,
        )
