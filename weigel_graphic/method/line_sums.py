"""Sums made with the dividers on straight lines, one line below another."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from weigel_graphic.base.arrays import Indices, running_totals
from weigel_graphic.geometry.elements import Spans
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import SheetSet, Stage, Step, Tag, Task

from .frame import BACKWARDS, FORWARDS
from .scales import MM_PER_CM, Field

LINE_PITCH = 18.0


@dataclass(frozen=True)
class SumLine:
    """One line of a sum: what it belongs to, its scale in cm per unit, and its lengths in millimetres."""

    name: str
    scale: Fraction
    # The part of [ll] that was laid off first, if any.
    start: Fraction | None
    reading: Fraction
    # That part is all of [ll].
    is_whole: bool = False


class LineSums:
    """Hands out lines. A sum too long for the sheet goes on in the next line, and the readings are added."""

    def __init__(self, instrument: Instrument, figure: SheetSet, field: Field) -> None:
        self.instrument, self.figure, self.field = instrument, figure, field
        self.lines: list[SumLine] = []

    @property
    def lines_per_sheet(self) -> int:
        """Few enough for either layout, since one long span can ask for the wider and lower one."""
        height = min(height for _, height in self.field.layouts)
        return int(height // LINE_PITCH) + 1

    @property
    def sheet_count(self) -> int:
        return math.ceil(len(self.lines) / self.lines_per_sheet)

    def add(self, spans: Spans, owners: Indices, names: Sequence[str], scale: Fraction) -> list[Fraction]:
        """For each name, the sum of the spans that it owns, in units. Owners are sorted."""
        which, line_owners = self._fold(spans, owners)
        readings = self._draw(spans, which, [names[owner] for owner in line_owners], scale, None)
        sums = [Fraction(0)] * len(names)
        for owner, reading in zip(line_owners, readings, strict=True):
            sums[owner] += reading
        return sums

    def add_all(self, spans: Spans, name: str, scale: Fraction) -> Fraction:
        return self.add(spans, np.zeros(len(spans.length), dtype=np.intp), [name], scale)[0]

    def subtract(
        self, spans: Spans, whole: Fraction, name: str, scale: Fraction, most: bool
    ) -> tuple[Fraction, Fraction]:
        """`whole` less the spans, in units: what is read, and the part of the whole that was not laid off.

        As much of it is laid off as the spans need, or with `most` as the line holds.
        """
        which, line_owners = self._fold(spans, np.zeros(len(spans.length), dtype=np.intp))
        needed = np.bincount(which, spans.length[:, 0, 0])
        parts = [Fraction(MM_PER_CM * int(np.ceil(max(length, 0) / MM_PER_CM))) for length in needed]
        if most:
            parts[-1] = max(parts[-1], Fraction(MM_PER_CM * int(self.field.width // MM_PER_CM - 1)))
        if 0 <= (last := whole * scale * MM_PER_CM - sum(parts[:-1])) <= parts[-1]:
            parts[-1] = last
        remainders = self._draw(spans, which, [name] * len(line_owners), scale, parts)
        rest = whole - sum(parts) / (scale * MM_PER_CM)
        if not rest and len(parts) == 1:
            self.lines[-1] = replace(self.lines[-1], is_whole=True)
        return sum(remainders, Fraction(0)), rest

    def _fold(self, spans: Spans, owners: Indices) -> tuple[Indices, list[int]]:
        """The line of each span, and the owner of each line."""
        which = np.empty(len(owners), dtype=np.intp)
        line_owners: list[int] = []
        here = low = high = 0.0
        for place, (length, owner) in enumerate(zip(spans.length[:, 0, 0].tolist(), owners.tolist(), strict=True)):
            here += length
            low, high = min(low, here), max(high, here)
            if not line_owners or owner != line_owners[-1] or high - low > self.field.width - MM_PER_CM:
                line_owners.append(owner)
                here, low, high = length, min(length, 0.0), max(length, 0.0)
            which[place] = len(line_owners) - 1
        return which, line_owners

    def _draw(
        self, spans: Spans, which: Indices, names: list[str], scale: Fraction, parts: list[Fraction] | None
    ) -> list[Fraction]:
        instrument = self.instrument
        instrument.stage = Stage(self.figure, Task.SUMS, lettering=self._lettering, scaling=lambda step: scale)
        numbers = len(self.lines) + np.arange(len(names))
        sheets, rows = np.divmod(numbers, self.lines_per_sheet)
        tag = Tag(Role.PART, sheets, numbers)
        starts = np.array(parts, dtype=float) if parts else np.zeros(len(names))
        sense = BACKWARDS if parts else FORWARDS
        # Each line begins where it has room to go left.
        lowest = np.zeros(len(names))
        np.minimum.at(lowest, which, starts[which] + running_totals(sense * spans.length[:, 0, 0], which))
        indents = np.ceil(-lowest / MM_PER_CM) * MM_PER_CM
        origins, bases = instrument.base_lines(indents.reshape(-1, 1, 1), -LINE_PITCH * rows.reshape(-1, 1, 1), tag)
        marks = instrument.lay_off_marks(origins, bases, starts.reshape(-1, 1, 1), tag)
        steps = Tag(Role.PARTIAL_SUM, sheets[which], numbers[which])
        instrument.step_off(marks, which, bases[which], spans, sense, steps)
        ends = instrument.letter(marks, tag.as_role(Role.SUM))
        counts = instrument.read(origins, ends, bases, tag.as_role(Role.READING))
        readings = [Fraction(count) * instrument.step for count in counts[:, 0, 0].tolist()]
        for place, (name, reading) in enumerate(zip(names, readings, strict=True)):
            self.lines.append(SumLine(name, scale, parts[place] if parts else None, reading))
        return [reading / (scale * MM_PER_CM) for reading in readings]

    def _lettering(self, step: Step) -> str:
        line = self.lines[step.row]
        left_out = "" if line.start is None or line.is_whole else " − …"
        if line.start is not None and step.role is Role.PART:
            return "[ll]" + left_out
        name = line.name + left_out
        return {Role.ORIGIN: "0", Role.SUM: name, Role.READING: name}.get(step.role, "")
