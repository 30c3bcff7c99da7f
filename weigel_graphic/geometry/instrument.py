"""Scale, ruler, set square and dividers. Every operation acts on many elements and trials at once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy import ndarray

from weigel_graphic.base.arrays import Floats, Indices, running_totals

from .analytic import crossing, moved, way_along
from .elements import UNRECORDED, Coordinate, Elements, Lines, Marks, Points, Spans
from .roles import Role
from .step import Operation, Shape, SheetSet, Stage, Step, Tag, Task

if TYPE_CHECKING:
    from .protocol import Protocol

# A set square is out by the pencil's error over an edge of this length.
SET_SQUARE_EDGE = 150.0
_MANY_STEPS = 4000


class Checkpoint(NamedTuple):
    steps: int
    counts: Counter[str]


class Instrument:
    """With `error` each operation slips by that standard deviation; with `reading` lengths are rounded to that step."""

    # How far auxiliary lines reach past the points that they serve.
    overhang = 0.0

    def __init__(
        self,
        reading: Fraction | None = None,
        error: float = 0.0,
        seed: int | Sequence[int] = 0,
        trials: int = 1,
        protocol: Protocol | None = None,
    ) -> None:
        self.reading = reading
        self.error = error
        self.trials = trials
        self._whole_protocol = protocol
        self.stage = Stage(SheetSet.MAIN, Task.COEFFICIENTS)
        self.counts: Counter[str] = Counter()
        self._random = np.random.default_rng(seed) if error else None

    @property
    def stage(self) -> Stage:
        return self._stage

    @stage.setter
    def stage(self, stage: Stage) -> None:
        self._stage, whole = stage, self._whole_protocol
        self.protocol = whole if whole and whole.follows(stage) else None

    def base_lines(self, x: Coordinate, y: Coordinate, tag: Tag) -> tuple[Points, Lines]:
        """A printed line of the millimetre paper and the point on it from which lengths count."""
        origins = self._point(Operation.GIVEN, x, y, (), tag.as_role(Role.ORIGIN))
        return origins, self._line(Operation.GIVEN, x, y, 1.0, 0.0, (origins,), tag.as_role(Role.BASE))

    def lay_off(self, start: Points, along: Lines, length: Coordinate, tag: Tag) -> Points:
        """Prick a length from the scale. A length of zero needs no new point, so it cannot slip."""
        pricked = length + self._slip(tag, length) * (length != 0) if self.error else length
        return self._point(Operation.LAY_OFF, *moved(start, along, pricked), (start, along), tag, length)

    def lay_off_marks(self, origins: Points, bases: Lines, lengths: Floats, tag: Tag) -> Marks:
        points = self.lay_off(origins, bases, lengths, tag)
        return Marks(np.array(self._spread(points.x, tag), order="C"), origins.y, points.ids)

    def letter(self, points: Points, tag: Tag) -> Points:
        """Write a symbol beside points. The copy stays where it is when the marks move on."""
        x, y = points.x + 0.0, points.y
        if self.protocol is None:
            return Points(x, y)
        return Points(x, y, self.protocol.record(Operation.LETTER, "point", self.stage, tag, [points.ids], (x, y)))

    def join(self, first: Points, second: Points, tag: Tag) -> Lines:
        x, y, to_x, to_y = self._ruler_through(first, second, tag)
        return self._line(Operation.JOIN, x, y, to_x - x, to_y - y, (first, second), tag)

    def erect(self, on: Lines, through: Points, tag: Tag) -> Lines:
        """The perpendicular at a point of a line, turned to the left of it."""
        return self._set_square(Operation.ERECT, -on.dy, on.dx, on, through, tag)

    def parallel(self, to: Lines, through: Points, upright: Lines, tag: Tag) -> Lines:
        """The parallel through a point that lies on `upright`, a perpendicular of the line `to`."""
        return self._set_square(Operation.PARALLEL, to.dx, to.dy, to, through, tag)

    def intersect(self, first: Lines, second: Lines, tag: Tag) -> Points:
        """Where the lines cross as they were drawn. Their errors move the point; nothing is added."""
        x, y = point = crossing(first, second)
        return Points(x, y, self._note(Operation.INTERSECT, "point", (first, second), tag, point))

    def take(self, start: Points, end: Points, along: Lines, tag: Tag) -> Spans:
        """Open the dividers from one point to another."""
        length = self._distance(start, end, along, tag)
        return Spans(length, self._note(Operation.TAKE, "span", (start, end, along), tag, _ends(start, end), length))

    def proportion(self, spans: Spans, factor: Coordinate, tag: Tag) -> Spans:
        """Enlarge or shorten spans with proportional dividers."""
        length = spans.length * factor + (self._slip(tag, spans.length) if self.error else 0.0)
        return Spans(length, self._note(Operation.PROPORTION, "opening", (spans,), tag, (length,), factor))

    def set_off(self, start: Points, along: Lines, spans: Spans, sense: float, tag: Tag) -> Points:
        """Prick what the dividers hold, forwards (sense 1) or backwards (sense −1)."""
        length = spans.length + self._slip(tag, spans.length) if self.error else spans.length
        x, y = point = moved(start, along, length if sense > 0 else -length)
        return Points(x, y, self._note(Operation.SET_OFF, "point", (start, along, spans), tag, point, sense))

    def step_off(self, marks: Marks, which: Indices, bases: Lines, spans: Spans, sense: float, tag: Tag) -> None:
        """Move marks along their base lines by the dividers. A mark named twice takes both steps in turn."""
        lengths = spans.length
        self.counts[Operation.SET_OFF] += lengths.shape[0] * lengths.shape[1]
        if self.protocol is not None:
            self._record_trail(self.protocol, marks, which, bases, spans, sense, tag)
        if len(which) > _MANY_STEPS and which[0] == which[1]:
            # Steps that follow each other on one mark are quicker added up first.
            firsts = np.append(0, np.flatnonzero(which[1:] != which[:-1]) + 1)
            which, lengths = which[firsts], np.add.reduceat(lengths, firsts)
        # numpy adds quickly at repeated places only in one dimension.
        depth = marks.x.shape[1] * marks.x.shape[2]
        places = which if depth == 1 else (which[:, None] * depth + np.arange(depth)).ravel()
        move = np.add if sense > 0 else np.subtract
        move.at(marks.x.reshape(-1), places, lengths.reshape(-1))

    def read(self, start: Points, end: Points, along: Lines, tag: Tag) -> Floats:
        """Measure with the scale. The answer counts reading steps, or millimetres where there is no step."""
        length = self._distance(start, end, along, tag)
        count = length if self.reading is None else np.rint(length / float(self.reading))
        self._note(Operation.READ, "span", (start, end, along), tag, _ends(start, end), count * float(self.step))
        return count

    @property
    def step(self) -> Fraction:
        """The millimetres in one count of a reading."""
        return self.reading or Fraction(1)

    def note_scales(self, scaling: Callable[[Step], Fraction]) -> None:
        """Tell the protocol at which scale each of the coming steps is drawn."""
        if self.protocol is not None:
            self.stage = replace(self.stage, scaling=scaling)

    def checkpoint(self) -> Checkpoint:
        return Checkpoint(self._whole_protocol.size if self._whole_protocol else 0, self.counts.copy())

    def discard(self, checkpoint: Checkpoint) -> None:
        """Throw away what was drawn since the checkpoint."""
        self.counts = checkpoint.counts.copy()
        if self._whole_protocol is not None:
            self._whole_protocol.rewind(checkpoint.steps)

    def _slip(self, tag: Tag, *like: Coordinate) -> Floats:
        assert self._random is not None
        return self.error * self._random.standard_normal((len(tag.sheets), _sides(like), self.trials))

    def _spread(self, coordinate: Coordinate, tag: Tag) -> Floats:
        if type(coordinate) is ndarray and len(coordinate) == len(tag.sheets) and coordinate.shape[2] == self.trials:
            return coordinate
        return np.broadcast_to(coordinate, (len(tag.sheets), _sides((coordinate,)), self.trials))

    def _ruler_through(self, first: Points, second: Points, tag: Tag) -> tuple[Coordinate, ...]:
        ends = _ends(first, second)
        return tuple(part + self._slip(tag, *ends) for part in ends) if self.error else ends

    def _distance(self, start: Points, end: Points, along: Lines, tag: Tag) -> Floats:
        length = way_along(start, end, along)
        return self._spread(length + self._slip(tag, length) if self.error else length, tag)

    def _set_square(
        self, operation: Operation, dx: Coordinate, dy: Coordinate, guide: Lines, through: Points, tag: Tag
    ) -> Lines:
        x, y = through.x, through.y
        if self.error:
            miss, turn = self._slip(tag, x, y), self._slip(tag, x, y) / SET_SQUARE_EDGE
            x, y, dx, dy = x - miss * dy, y + miss * dx, dx - turn * dy, dy + turn * dx
        return self._line(operation, x, y, dx, dy, (guide, through), tag)

    def _point(
        self,
        operation: Operation,
        x: Coordinate,
        y: Coordinate,
        inputs: Sequence[Elements],
        tag: Tag,
        value: Coordinate | None = None,
    ) -> Points:
        return Points(x, y, self._note(operation, "point", inputs, tag, (x, y), value))

    def _line(
        self,
        operation: Operation,
        x: Coordinate,
        y: Coordinate,
        dx: Coordinate,
        dy: Coordinate,
        inputs: Sequence[Elements],
        tag: Tag,
    ) -> Lines:
        coordinates = (x, y, dx, dy) if self.protocol is None else (x, y, x + dx, y + dy)
        return Lines(x, y, dx, dy, self._note(operation, "line", inputs, tag, coordinates))

    def _note(
        self,
        operation: Operation,
        shape: Shape,
        inputs: Sequence[Elements],
        tag: Tag,
        coordinates: Sequence[Coordinate],
        value: Coordinate | None = None,
    ) -> Indices | None:
        self.counts[operation] += len(tag.sheets) * _sides(coordinates)
        if self.protocol is None:
            return None
        return self.protocol.record(
            operation, shape, self.stage, tag, [part.ids for part in inputs], coordinates, value
        )

    def _record_trail(
        self, protocol: Protocol, marks: Marks, which: Indices, bases: Lines, spans: Spans, sense: float, tag: Tag
    ) -> None:
        """Each step starts where the last one on its mark ended, so they are noted in rounds."""
        assert marks.ids is not None
        # Of the marks of a large network, few have a step that is wanted.
        has_wanted = np.zeros(len(marks.ids), dtype=bool)
        has_wanted[which[protocol.wanted(self.stage, tag)]] = True
        is_followed = has_wanted[which]
        marks.ids[which[~is_followed]] = UNRECORDED
        if not len(followed := np.flatnonzero(is_followed)):
            return
        order = followed[np.argsort(which[followed], kind="stable")]
        stops = marks.x[which[order]] + running_totals(sense * spans.length[order], which[order])
        turns = np.arange(len(order)) - np.searchsorted(which[order], which[order])
        for turn in range(int(turns.max(initial=-1)) + 1):
            now = order[turns == turn]
            starts = marks[which[now]]
            inputs = [starts.ids, bases[now].ids, spans[now].ids]
            reached = (stops[turns == turn], starts.y)
            marks.ids[which[now]] = protocol.record(
                Operation.SET_OFF, "point", self.stage, tag.of(now), inputs, reached, sense
            )


def _sides(coordinates: Sequence[Coordinate]) -> int:
    for part in coordinates:
        if type(part) is ndarray and (sides := part.shape[1]) != 1:
            return int(sides)
    return 1


def _ends(start: Points, end: Points) -> tuple[Coordinate, ...]:
    return start.x, start.y, end.x, end.y
