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

from .step import ABSOLUTE

_MM_PER_CM = 10
# How closely a length must be the one meant. Sums of products were formed in floating point.
_CLOSE, _CLOSE_FOR_SUMS = 1e-9, 1e-6
_MARKS_OF_TWO_EQUATIONS = 5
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
    found: dict[tuple[str, str, int, str], list[_Entry]] = defaultdict(list)
    for step in steps:
        found[step["figure"], step["task"], step["number"], step["role"]].append(step)
    if ("sheets", "pass", len(drawn["passes"]) + 1, "reading") in found or not drawn["passes"]:
        raise ValueError("the passes that were drawn are not the ones listed")

    on_sheets, reading_step = left @ matrix @ right, _number(drawn["reading"])
    if not drawn["sums_were_read"]:
        _check_coefficients(found["sheets", "coefficients", 1, "laid"], on_sheets, drawn)
    misclosures, added, passes = matrix @ total + absolute, Exact.zeros(len(names)), []
    for number, listed in enumerate(drawn["passes"], 1):
        laid = left @ misclosures
        if number > 1 or not drawn["sums_were_read"]:
            lengths = (laid * (_number(listed["scale"]) * _MM_PER_CM)).floats()
            for step, length in zip(_by_sheet(found["sheets", "pass", number, "laid"]), lengths, strict=True):
                _require_laid(step, length, f"the true misclosure in pass {number} is")
        read = _read(found["sheets", "pass", number, "reading"], listed, reading_step)
        if not laid.numerators.any():
            # Where nothing was laid off, a pencil's slips are not taken for a reading.
            read *= 0
        if combination := listed.get("combination"):
            first, second = _numbers(combination["multiples"]).fractions()
            both = read * first, added * second
            _check_small_sheets(found["factors", "pass", number, "laid"], combination, both, on_sheets, laid)
            alpha, beta = _read(found["factors", "pass", number, "reading"], combination, reading_step).fractions()
            unit = _number(combination["unit"])
            read = ((both[0] * alpha + both[1] * beta) * (1 / unit)).rounded() * unit
        added, reading = read, right @ read
        total = (total + reading).reduced()
        misclosures = matrix @ total + absolute
        if number == 1 and "taken_off" in drawn:
            reading += _numbers(drawn["taken_off"])
        passes.append({"reading": _named(names, reading), "misclosures": misclosures.floats().tolist()})

    values = _named(names, total)
    unknowns = {name: values[name] for name in equations["unknowns"]}
    correlates = [value for name, value in values.items() if name not in unknowns]
    residuals = None
    if corrections := equations["corrections"]:
        shape = (len(corrections["names"]), len(names))
        residuals = _named(corrections["names"], _matrix(corrections["matrix"], shape) @ total)
    return Rebuilt(unknowns or values, correlates or None, residuals, passes)


def _check_coefficients(steps: Sequence[_Entry], matrix: Matrix, drawn: _Entry) -> None:
    if lengthening := drawn.get("lengthening"):
        matrix += _matrix(lengthening, matrix.shape)
    cells = zip(matrix.rows.tolist(), matrix.columns.tolist(), strict=True)
    lengths = dict(zip(cells, (matrix.values * (_number(drawn["k"]) * _MM_PER_CM)).floats().tolist(), strict=True))
    shortest = float(_number(drawn.get("shortest_mark", "0"))) * (1 + _CLOSE)
    for step in steps:
        length = lengths.get((step["table_row"], step["table_column"]), 0.0)
        if step["value"] or abs(length) >= shortest:
            _require_laid(step, length, "the equations give")


def _check_small_sheets(
    steps: Sequence[_Entry], combination: _Entry, both: Sequence[Exact], matrix: Matrix, misclosures: Exact
) -> None:
    """The two normal equations for the factors of a correction and the last step."""
    if len(steps) != _MARKS_OF_TWO_EQUATIONS:
        raise ValueError("the sheets that combine two corrections are not whole")
    effects = [matrix @ each for each in both]
    weighing = {"pvv": both, "misclosures": effects}[combination["least"]]
    for step in steps:
        column = step["table_column"]
        other, scale = (misclosures, "scale") if column == ABSOLUTE else (effects[column], "k")
        length = weighing[step["table_row"]].dot(other) * _number(combination[scale]) * _MM_PER_CM
        _require_laid(step, float(length), "the corrections to be combined give", _CLOSE_FOR_SUMS)


def _read(steps: Sequence[_Entry], scales: _Entry, reading_step: Fraction) -> Exact:
    millimetres = _over_one_denominator([_as_read(step["value"], reading_step) for step in _by_sheet(steps)])
    return millimetres * (1 / (_number(scales["reading_scale"]) * _MM_PER_CM))


def _require_laid(step: _Entry, length: float, truth: str, tolerance: float = _CLOSE) -> None:
    if not math.isclose(step["value"], length, rel_tol=tolerance, abs_tol=tolerance):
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
