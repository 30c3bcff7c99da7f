"""The part of a sheet that is shown during a group of moves."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from weigel_graphic.drawing.display import Point
from weigel_graphic.geometry.paper import Box
from weigel_graphic.geometry.step import Step, Task
from weigel_graphic.story.moves import Action

from .move_groups import MoveGroup
from .screen import Screen

# Width over height of the usual view, and the share of it that is not kept free for lettering.
_SHAPE, _FILLED = 1.75, 0.76
# As shares of the whole sheet: the least that is shown as a rule, and the least in a close-up.
_CLOSE, _CLOSEST = 0.4, 0.015
# A length that is shorter than this share of the view gets a close-up, in which it has the second share.
_SHORT, _ENLARGED = 0.1, 0.18
# A division is understood from its whole triangle, which is given up only for a length that is hardly seen.
_SHORT_RATIO = 0.04
# The dividers stand above a level length, and need this share of the view.
_HEADROOM = 0.22
_IN_THE_DIVIDERS = (Action.MULTIPLY, Action.CHECK, Action.TERM, Action.REDUCE, Action.ADD, Action.STEP_OFF)
_FROM_O = (Action.DIVIDE, Action.ANSWER)
_SPANNED = (Action.MULTIPLY, Action.CHECK, Action.TERM, Action.READ, Action.TOTAL)
_STEPPED = (Action.LAY_OFF, Action.REDUCE, Action.CARRY, Action.ADD, Action.STEP_OFF)


@dataclass(frozen=True)
class Framing:
    screen: Screen
    # What must be seen, and the point about which to zoom.
    box: Box
    focus: Point
    # The millimetres in about a hundredth of the view's height. Tools are measured in it.
    unit: float

    @property
    def view(self) -> Box:
        return _about(centre_of(self.box), 100 * self.unit * _SHAPE, 100 * self.unit)


def centre_of(box: Box) -> Point:
    return (box.left + box.right) / 2, (box.bottom + box.top) / 2


def framing_of(group: MoveGroup) -> Framing:
    screen, scene = group.screen, group.scene
    whole, lengths = max(_size(scene.bounds), 10.0), list(_lengths(group))
    box = _around([*lengths, *_context(group)])
    subject = _around(lengths) if lengths else box
    if group.action in _IN_THE_DIVIDERS:
        box = box._replace(top=max(box.top, subject.top + _HEADROOM * _size(box)))
    size, focus, length = max(_size(box), _CLOSE * whole), centre_of(subject), max(subject.width, subject.height)
    if 1e-6 < length < (_SHORT_RATIO if group.doing(*_FROM_O) else _SHORT) * size:
        size = max(length / _ENLARGED, _CLOSEST * whole)
        # As much of the rest as there is room for.
        leeway = 0.3 * size
        x, y = (min(max(at, near - leeway), near + leeway) for at, near in zip(centre_of(box), focus, strict=True))
        box = _about((x, y), size, size)
    box = _about(centre_of(box), max(box.width, size), max(box.height, 0.6 * size))
    return Framing(screen, box, focus, size / _FILLED / 100)


def framing_of_spans(screen: Screen, spans: Sequence[Step]) -> Framing:
    """For the small view of where the dividers are opened, with room for them on either side."""
    box = _around([end for span in spans for end in (span.start, span.point)])
    length, whole = max(box.width, box.height), max(_size(screen.scene.bounds), 10.0)
    size = max(length, min(3 * length, whole / 5), _CLOSEST * whole)
    return Framing(screen, _about(centre_of(box), 1.3 * size, 1.5 * size), centre_of(box), size / 36)


def _lengths(group: MoveGroup) -> Iterator[Point]:
    """The ends of the lengths that the group of moves makes."""
    for move in group.doing(*_FROM_O):
        yield from (group.scene.landmarks["O"].point, move.result.point)
    for move in group.doing(*_SPANNED, *_STEPPED):
        yield from (move.start.point if move.start else move.result.start, move.result.point)


def _context(group: MoveGroup) -> Iterator[Point]:
    """The lines that are drawn, and the triangles that they work in."""
    landmarks, drawn = group.scene.landmarks, {step.id for step in group.steps}
    yield from (step.point for step in group.steps if step.shape == "point")
    for stroke in group.screen.strokes:
        if stroke.step in drawn:
            yield from (point for path in stroke.paths for point in path)
    if group.scene.stage.task is not Task.SUMS:
        yield from (landmarks[name].point for name in ("A", "O"))
    for move in group.moves:
        if move.via:
            yield (move.by or landmarks["pivot"]).point


def _size(box: Box) -> float:
    """The height of the usual view that just holds it."""
    return max(box.height, box.width / _SHAPE)


def _around(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def _about(centre: Point, width: float, height: float) -> Box:
    x, y = centre
    return Box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
