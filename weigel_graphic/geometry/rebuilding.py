"""The answer from a protocol file alone: its readings, its scales and the equations in its head."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from weigel_graphic.base.errors import InputError, NoSolutionError
from weigel_graphic.base.exact import Exact, Matrix

_MM_PER_CM = 10
_Entry = dict[str, Any]


class Rebuilt(NamedTuple):
    # Condition equations without unknowns have their correlates here too.
    unknowns: dict[str, float]
    correlates: list[float] | None
    # Of condition equations, the corrections.
    residuals: dict[str, float] | None
    # For each pass: what it read, and the misclosures after adding that.
    passes: list[dict[str, Any]]


def rebuild(document: _Entry, source: str | None = None) -> Rebuilt | None:
    """None for a protocol that was written without its equations."""
    if "equations" not in document:
        return None
    try:
        return _rebuild(document["equations"], document["drawn"], document["steps"])
    except (KeyError, TypeError, ValueError, IndexError, ArithmeticError) as cause:
        raise InputError(f"the equations or passes of the protocol are damaged ({cause})", source) from None


def _rebuild(equations: _Entry, drawn: _Entry, steps: Sequence[_Entry]) -> Rebuilt:
    names = [str(name) for name in equations["names"]]
    square = (len(names), len(names))
    matrix, left, right = (_matrix(each, square) for each in (equations["matrix"], drawn["left"], drawn["right"]))
    absolute, total = _numbers(equations["absolute"]), _numbers(drawn["start"])
    found: dict[tuple[str, int, str], list[_Entry]] = defaultdict(list)
    for step in steps:
        if step["figure"] == "sheets":
            found[step["task"], step["number"], step["role"]].append(step)
    if ("pass", len(drawn["passes"]) + 1, "reading") in found or not drawn["passes"]:
        raise ValueError("the passes that were drawn are not the ones listed")

    if not drawn["sums_were_read"]:
        lengths = ((left @ matrix @ right).dense() * (_number(drawn["k"]) * _MM_PER_CM)).floats()
        for step in found["coefficients", 1, "laid"]:
            _require_laid(step, float(lengths[step["table_row"], step["table_column"]]), "the equations give")
    misclosures, passes = matrix @ total + absolute, []
    for number, scales in enumerate(drawn["passes"], 1):
        if number > 1 or not drawn["sums_were_read"]:
            lengths = (left @ misclosures * (_number(scales["scale"]) * _MM_PER_CM)).floats()
            for step, length in zip(_by_sheet(found["pass", number, "laid"]), lengths, strict=True):
                _require_laid(step, length, f"the true misclosure in pass {number} is")
        read = [
            _as_read(step["value"], _number(drawn["reading"])) for step in _by_sheet(found["pass", number, "reading"])
        ]
        # Where nothing was laid off, a pencil's slips are not taken for a reading.
        per_mm = int(misclosures.numerators.any()) / (_number(scales["reading_scale"]) * _MM_PER_CM)
        reading = right @ _over_one_denominator(read) * per_mm
        total = (total + reading).reduced()
        misclosures = matrix @ total + absolute
        passes.append({"reading": _named(names, reading), "misclosures": misclosures.floats().tolist()})

    values = _named(names, total)
    unknowns = {name: values[name] for name in equations["unknowns"]}
    correlates = [value for name, value in values.items() if name not in unknowns]
    residuals = None
    if corrections := equations["corrections"]:
        shape = (len(corrections["names"]), len(names))
        residuals = _named(corrections["names"], _matrix(corrections["matrix"], shape) @ total)
    return Rebuilt(unknowns or values, correlates or None, residuals, passes)


def _require_laid(step: _Entry, length: float, truth: str) -> None:
    if not math.isclose(step["value"], length, rel_tol=1e-9, abs_tol=1e-9):
        raise NoSolutionError(f"step {step['id']} lays off {step['value']:.6g} mm, but {truth} {length:.6g} mm")


def _by_sheet(steps: Sequence[_Entry]) -> list[_Entry]:
    return sorted(steps, key=lambda step: step["sheet"])


def _as_read(millimetres: float, reading_step: Fraction) -> Fraction:
    return round(Fraction(millimetres) / reading_step) * reading_step if reading_step else Fraction(millimetres)


def _named(names: Sequence[str], values: Exact) -> dict[str, float]:
    return dict(zip(map(str, names), values.floats().tolist(), strict=True))


def _number(text: str) -> Fraction:
    # Fraction would also take an exponent, however long it made the number.
    if not re.fullmatch(r"-?\d+(/\d+)?", text):
        raise ValueError(f"{text[:20]!r} is not a fraction")
    return Fraction(text)


def _over_one_denominator(numbers: Sequence[Fraction]) -> Exact:
    common = math.lcm(*{number.denominator for number in numbers})
    return Exact(np.array([int(number * common) for number in numbers], dtype=object), common)


def _numbers(texts: Sequence[str]) -> Exact:
    return _over_one_denominator([_number(text) for text in texts])


def _matrix(entries: Sequence[Sequence[Any]], shape: tuple[int, int]) -> Matrix:
    rows, columns, values = zip(*entries, strict=True)
    return Matrix.from_entries(shape, rows, columns, _numbers(values))
