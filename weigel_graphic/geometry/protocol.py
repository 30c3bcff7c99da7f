"""The record of a construction: every step, in the order in which it was drawn."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Flags, Floats, Indices

from .elements import UNRECORDED, Coordinate
from .paper import Box
from .roles import MEASURED
from .step import NOWHERE, Operation, Shape, Stage, Step, Tag


class _Stroke(NamedTuple):
    """The steps that were drawn at once, one to a row of each array."""

    first_id: int
    operation: Operation
    shape: Shape
    stage: Stage
    tag: Tag
    inputs: Indices
    numbers: Floats
    has_value: bool


class Protocol:
    """Collects steps as arrays, and spells them out one by one when asked.

    `wanted` says which to keep. A stage that `follows` denies is drawn as quickly as without a protocol.
    """

    def __init__(
        self, wanted: Callable[[Stage, Tag], Flags] | None = None, follows: Callable[[Stage], bool] = lambda _: True
    ) -> None:
        self._wanted, self.follows = wanted, follows
        self._strokes: list[_Stroke] = []
        self.size = 0

    def wanted(self, stage: Stage, tag: Tag) -> Indices:
        """The elements that are to be noted."""
        return np.arange(len(tag.sheets)) if self._wanted is None else self._wanted(stage, tag).nonzero()[0]

    def record(
        self,
        operation: Operation,
        shape: Shape,
        stage: Stage,
        tag: Tag,
        inputs: Sequence[Indices | None],
        coordinates: Sequence[Coordinate],
        value: Coordinate | None = None,
    ) -> Indices:
        """Note one step for each element and side, as the first trial drew it, and return their ids."""
        numbers = [*coordinates, *([] if value is None else [value])]
        arrays = [part for part in (*numbers, *inputs) if isinstance(part, np.ndarray)]
        grid = len(tag.sheets), next((part.shape[1] for part in arrays if part.shape[1] != 1), 1)
        kept, ids = self.wanted(stage, tag), np.full(grid, UNRECORDED)
        if count := len(kept) * grid[1]:
            planes = [part[:, :, 0] if isinstance(part, np.ndarray) else part for part in numbers]
            sources = [UNRECORDED if each is None else each for each in inputs]
            ids[kept] = np.arange(self.size, self.size + count).reshape(-1, grid[1])
            tag = tag.of(np.repeat(kept, grid[1]))
            if tag.sides is None:
                tag = tag._replace(sides=np.tile(np.arange(grid[1]), len(kept)))
            used, flat = _columns(sources, kept, grid, np.intp), _columns(planes, kept, grid, float)
            self._strokes.append(_Stroke(self.size, operation, shape, stage, tag, used, flat, value is not None))
            self.size += count
        return ids

    def rewind(self, size: int) -> None:
        """Forget the steps of a construction that was only tried."""
        while self._strokes and self._strokes[-1].first_id >= size:
            self._strokes.pop()
        self.size = size

    def stages(self) -> list[Stage]:
        return list(dict.fromkeys(stroke.stage for stroke in self._strokes))

    def bounds(self, stages: Sequence[Stage], sheet: int) -> Box:
        """Round the points on one sheet."""
        points = np.concatenate(
            [stroke.numbers[stroke.tag.sheets == sheet, :2] for stroke in self._of(stages) if stroke.shape == "point"]
        )
        return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())

    def step(self, number: int) -> Step | None:
        """None for a step that was not wanted."""
        if number == UNRECORDED:
            return None
        stroke = self._strokes[bisect_right(self._strokes, number, key=lambda stroke: stroke.first_id) - 1]
        return next(_spelled_out(stroke, np.array([number - stroke.first_id])))

    def steps(self, stages: Sequence[Stage] | None = None, sheet: int | None = None) -> Iterator[Step]:
        """In the order drawn. A step's inputs always come before it."""
        for stroke in self._of(stages):
            sheets = stroke.tag.sheets
            yield from _spelled_out(
                stroke, np.arange(len(sheets)) if sheet is None else np.flatnonzero(sheets == sheet)
            )

    def _of(self, stages: Sequence[Stage] | None) -> Iterator[_Stroke]:
        for stage, strokes in groupby(self._strokes, key=lambda stroke: stroke.stage):
            if stages is None or stage in stages:
                yield from strokes


def _columns(parts: Sequence[Any], kept: Indices, grid: tuple[int, int], kind: type) -> Any:
    """A column for each part, and a row for each side of each element that is kept."""
    table: Any = np.empty((len(kept), grid[1], len(parts)), dtype=kind)
    for place, part in enumerate(parts):
        table[:, :, place] = part[kept] if isinstance(part, np.ndarray) and len(part) > 1 else part
    return table.reshape(len(kept) * grid[1], len(parts))


def _spelled_out(stroke: _Stroke, places: Indices) -> Iterator[Step]:
    if not len(places):
        return
    stage, tag, nowhere = stroke.stage, stroke.tag.of(places), np.full(len(places), NOWHERE)
    indices = [
        nowhere if each is None else each for each in (tag.sheets, tag.rows, tag.columns, tag.sides, tag.sources)
    ]
    parts = (stroke.first_id + places, stroke.inputs[places], stroke.numbers[places], np.transpose(indices))
    for number, inputs, numbers, where in zip(*(part.tolist() for part in parts), strict=True):
        value = numbers.pop() if stroke.has_value else None
        step = Step(
            number, stroke.operation, tuple(inputs), stroke.shape, tuple(numbers), value, tag.role, stage, *where
        )
        if stage.lettering:
            step.name = stage.lettering(step)
        if stage.scaling and tag.role in MEASURED:
            step.scale = stage.scaling(step)
        yield step
