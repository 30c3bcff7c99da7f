"""The replay of a protocol file, by plain geometry that shares nothing with the instruments."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from weigel_graphic.base import progress
from weigel_graphic.base.errors import InputError

from .protocol_file import FORMAT, VERSION

Numbers = Sequence[float]


class Replay(NamedTuple):
    steps: int
    # How far the worst step lies from where its inputs put it, and how far it may, in millimetres.
    deviation: float
    allowed: float
    worst_step: int
    # The name, stage and replayed length of each reading.
    readings: list[tuple[str, str, float]]


def replay(document: Any, source: str | None = None) -> Replay:
    """With true lines every step is redone from the replayed ones; with a pencil, from the recorded ones."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("this is not a protocol", source)
    if document.get("version") != VERSION:
        raise InputError(f"the protocol has version {document.get('version')!r}; this release reads {VERSION}", source)
    made: list[Numbers] = []
    deviation, worst, readings = 0.0, 0, []
    try:
        error, step_size = float(document["error"]), float(document["reading"])
        for step in document["steps"]:
            if len(made) % 10_000 == 0:
                progress.report("replaying", len(made) / len(document["steps"]))
            recorded, operation = [float(each) for each in step["coordinates"]], step["operation"]
            if step["id"] != len(made) or not all(0 <= each < len(made) for each in step["inputs"]):
                raise ValueError("its id or its inputs are out of order")
            inputs = [made[each] for each in step["inputs"]]
            result = recorded if operation == "given" else OPERATIONS[operation](step["value"], *inputs)
            if step["result"] == "line" and operation != "given":
                apart = _off_line(recorded, result[:2]) + (_off_line(recorded, result[2:]) if not error else 0.0)
            elif step["result"] == "span":
                recorded, apart = [float(step["value"])], abs(result[0] - step["value"])
                if operation == "read":
                    readings.append((str(step["name"]), f"{step['task']} {step['number']}", result[0]))
                    apart, recorded = max(apart - step_size / 2, 0.0), list(result)
            else:
                apart = math.dist(recorded, result)
            if not apart <= deviation:
                deviation, worst = (apart if math.isfinite(apart) else math.inf), len(made)
            # An enlarged remainder would enlarge the replay's own rounding with it.
            made.append(recorded if error or operation == "proportion" else result)
    except (KeyError, TypeError, ValueError, IndexError, ArithmeticError) as cause:
        raise InputError(f"step {len(made)} of the protocol is damaged ({cause})", source) from None
    return Replay(len(made), deviation, 1e-4 + 8 * error, worst, readings)


def _direction(line: Numbers) -> tuple[float, float]:
    length = math.dist(line[:2], line[2:])
    return (line[2] - line[0]) / length, (line[3] - line[1]) / length


def _off_line(line: Numbers, point: Numbers) -> float:
    dx, dy = _direction(line)
    return abs((point[0] - line[0]) * dy - (point[1] - line[1]) * dx)


def _along(length: float, start: Numbers, line: Numbers) -> Numbers:
    dx, dy = _direction(line)
    return start[0] + length * dx, start[1] + length * dy


def _span(_: Any, start: Numbers, end: Numbers, line: Numbers) -> Numbers:
    dx, dy = _direction(line)
    return ((end[0] - start[0]) * dx + (end[1] - start[1]) * dy,)


def _erect(_: Any, line: Numbers, point: Numbers) -> Numbers:
    dx, dy = _direction(line)
    return *point, point[0] - dy, point[1] + dx


def _intersect(_: Any, first: Numbers, second: Numbers) -> Numbers:
    (ux, uy), (vx, vy) = _direction(first), _direction(second)
    return _along(((second[0] - first[0]) * vy - (second[1] - first[1]) * vx) / (ux * vy - uy * vx), first, first)


def _cut_line(sense: float, circle: Numbers, line: Numbers) -> Numbers:
    half_chord = math.sqrt(circle[2] ** 2 - _off_line(line, circle) ** 2)
    return _along(_span(None, line, circle, line)[0] + sense * half_chord, line, line)


def _cut_circle(sense: float, first: Numbers, second: Numbers) -> Numbers:
    centres, apart = (*first[:2], *second[:2]), math.dist(first[:2], second[:2])
    reach = (apart**2 + first[2] ** 2 - second[2] ** 2) / (2 * apart)
    return _cut_line(sense, first, _erect(None, centres, _along(reach, first, centres)))


OPERATIONS: dict[str, Callable[..., Numbers]] = {
    "lay off": _along,
    "letter": lambda _, point: point,
    "join": lambda _, first, second: (*first, *second),
    "erect": _erect,
    "parallel": lambda _, line, point: (*point, *_along(1.0, point, line)),
    "intersect": _intersect,
    "take": _span,
    "read": _span,
    "proportion": lambda factor, span: (span[0] * factor,),
    "set off": lambda sense, start, line, span: _along(sense * span[0], start, line),
    "circle": lambda radius, centre: (*centre, radius),
    "cut line": _cut_line,
    "cut circle": _cut_circle,
}
