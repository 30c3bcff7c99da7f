"""The frame of a sheet, and the two things that similar triangles do on it: divide and multiply."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.geometry.elements import Lines, Marks, Points, Spans
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.protocol import Tag

FORWARDS, BACKWARDS = 1.0, -1.0
# The place of the absolute column in a cell.
ABSOLUTE = -1
# The roles of the steps that draw A, AM, OA and O.
FRAME_ROLES = frozenset({"origin", "base", "axis", "unit"})


@dataclass(frozen=True)
class Frame:
    """On every sheet: the base line AM, the perpendicular at A, and O on it with OA = 1."""

    instrument: Instrument
    a: Points
    am: Lines
    oa: Lines
    o: Points

    @classmethod
    def draw(cls, instrument: Instrument, count: int, unit: float) -> Frame:
        sheets = np.arange(count)
        a, am = instrument.base_lines(0.0, 0.0, Tag("base", sheets))
        oa = instrument.erect(am, a, Tag("axis", sheets))
        return cls(instrument, a, am, oa, instrument.lay_off(a, oa, unit, Tag("unit", sheets)))

    def lay_off(self, lengths: Floats, tag: Tag) -> Marks:
        """From A along AM, with their signs."""
        return self.instrument.lay_off_marks(self.a[tag.sheets], self.am[tag.sheets], lengths, tag)

    def join_to_o(self, marks: Points, tag: Tag) -> Lines:
        return self.instrument.join(self.o[tag.sheets], marks, tag)

    def divide(self, marks: Points, pivot_lines: Lines, tag: Tag) -> tuple[Lines, Points]:
        """The parallel and its foot B on OA, where OB is the mark divided by the pivot."""
        instrument, am = self.instrument, self.am[tag.sheets]
        perpendiculars = instrument.erect(am, marks, tag.as_role("perpendicular"))
        cuts = instrument.intersect(perpendiculars, pivot_lines, tag.as_role("cut"))
        parallels = instrument.parallel(am, cuts, perpendiculars, tag.as_role("parallel"))
        return parallels, instrument.intersect(self.oa[tag.sheets], parallels, tag)

    def multiply(self, parallels: Lines, feet: Points, rays: Lines, tag: Tag) -> Spans:
        """The ray to a mark cuts the parallel through B in the length mark · OB, which the dividers take."""
        crossings = self.instrument.intersect(parallels, rays, tag)
        return self.instrument.take(feet, crossings, self.am[tag.sheets], tag.as_role(tag.role + " span"))

    def parallels_through(self, feet: Points, tag: Tag) -> Lines:
        return self.instrument.parallel(self.am[tag.sheets], feet, self.oa[tag.sheets], tag.as_role("known parallel"))

    def step_off(self, marks: Marks, which: Indices, spans: Spans, sense: float, tag: Tag) -> None:
        self.instrument.step_off(marks, which, self.am[tag.sheets], spans, sense, tag)

    def take_from_o(self, feet: Points, tag: Tag) -> Spans:
        """Counted away from A, so a foot that stands for −x gives x."""
        return self.instrument.take(self.o[tag.sheets], feet, self.oa[tag.sheets], tag.as_role("answer span"))

    def read_from_o(self, feet: Points, tag: Tag) -> Floats:
        return self.instrument.read(self.o[tag.sheets], feet, self.oa[tag.sheets], tag.as_role("reading"))
