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


def _less(first: Coordinate, second: Coordinate) -> Coordinate:
    return first if type(second) is float and not second else first - second


def crossing(first: Lines, second: Lines) -> tuple[Coordinate, Coordinate]:
    if type(first.dy) is float and not first.dy:
        aside = (first.y - second.y) * second.dx / second.dy
        return aside if type(second.x) is float and not second.x else second.x + aside, first.y
    if type(first.dx) is float and not first.dx:
        if type(second.dy) is float and not second.dy:
            return first.x, second.y
        return first.x, second.y + _less(first.x, second.x) * second.dy / second.dx
    apart = (second.x - first.x) * second.dy - (second.y - first.y) * second.dx
    return moved(first, first, apart / (first.dx * second.dy - first.dy * second.dx))


def way_along(start: Points, end: Points, line: Lines) -> Coordinate:
    """The way from start to end in the direction of a line."""
    if type(line.dx) is type(line.dy) is float:
        if line.dx == 1 and not line.dy:
            return _less(end.x, start.x)
        if line.dy == 1 and not line.dx:
            return _less(end.y, start.y)
    return (end.x - start.x) * line.dx + (end.y - start.y) * line.dy
