"""Arithmetic on coordinates.

A coordinate that all elements share is a plain float. Where it is 0 or 1, as on level and upright lines, these
functions spare the work on whole arrays, and what cannot change stays a single number.
They may return an argument itself.
"""

from .elements import Coordinate, Lines, Points


def moved(start: Points | Lines, along: Lines, length: Coordinate) -> tuple[Coordinate, Coordinate]:
    return _advanced(start.x, along.dx, length), _advanced(start.y, along.dy, length)


def _advanced(start: Coordinate, direction: Coordinate, length: Coordinate) -> Coordinate:
    if type(direction) is float and not direction:
        return start
    way = length if type(direction) is float and direction == 1 else length * direction
    return way if type(start) is float and not start else start + way


def less(first: Coordinate, second: Coordinate) -> Coordinate:
    return first if type(second) is float and not second else first - second


def _times(first: Coordinate, second: Coordinate) -> Coordinate:
    if type(first) is float and first in (0, 1):
        return second if first else 0.0
    if type(second) is float and second in (0, 1):
        return first if second else 0.0
    return first * second


def cross(x: Coordinate, y: Coordinate, dx: Coordinate, dy: Coordinate) -> Coordinate:
    return less(_times(x, dy), _times(y, dx))


def way_along(start: Points, end: Points, line: Lines) -> Coordinate:
    """The way from start to end in the direction of a line."""
    if type(line.dy) is float and not line.dy:
        return _times(less(end.x, start.x), line.dx)
    if type(line.dx) is float and not line.dx:
        return _times(less(end.y, start.y), line.dy)
    return (end.x - start.x) * line.dx + (end.y - start.y) * line.dy
