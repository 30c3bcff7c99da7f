"""The frame of a sheet, and the two things that similar triangles do on it: divide and multiply."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices
from weigel_graphic.geometry.elements import Lines, Marks, Points, Spans
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import Tag

FORWARDS, BACKWARDS = 1.0, -1.0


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
        a, am = instrument.base_lines(0.0, 0.0, Tag(Role.BASE, sheets))
        oa = instrument.erect(am, a, Tag(Role.AXIS, sheets))
        return cls(instrument, a, am, oa, instrument.lay_off(a, oa, unit, Tag(Role.UNIT, sheets)))

    def lay_off(self, lengths: Floats, tag: Tag) -> Marks:
        """From A along AM, with their signs."""
        return self.instrument.lay_off_marks(self.a[tag.sheets], self.am[tag.sheets], lengths, tag)

    def join_to_o(self, marks: Points, tag: Tag) -> Lines:
        return self.instrument.join(self.o[tag.sheets], marks, tag)

    def divide(self, marks: Points, pivot_lines: Lines, tag: Tag) -> tuple[Lines, Points]:
        """The parallel and its foot B on OA, where OB is the mark divided by the pivot."""
        instrument, am = self.instrument, self.am[tag.sheets]
        perpendiculars = instrument.erect(am, marks, tag.as_role(Role.PERPENDICULAR))
        cuts = instrument.intersect(perpendiculars, pivot_lines, tag.as_role(Role.CUT))
        parallels = instrument.parallel(am, cuts, perpendiculars, tag.as_role(Role.PARALLEL))
        return parallels, instrument.intersect(self.oa[tag.sheets], parallels, tag)

    def multiply(self, parallels: Lines, feet: Points, rays: Lines, tag: Tag) -> Spans:
        """The ray to a mark cuts the parallel through B in the length mark · OB, which the dividers take."""
        crossings = self.instrument.intersect(parallels, rays, tag)
        span = tag.as_role(Role.TERM_SPAN if tag.role is Role.TERM else Role.PRODUCT_SPAN)
        return self.instrument.take(feet, crossings, self.am[tag.sheets], span)

    def parallels_through(self, feet: Points, tag: Tag) -> Lines:
        return self.instrument.parallel(
            self.am[tag.sheets], feet, self.oa[tag.sheets], tag.as_role(Role.KNOWN_PARALLEL)
        )

    def step_off(self, marks: Marks, which: Indices, spans: Spans, sense: float, tag: Tag) -> None:
        self.instrument.step_off(marks, which, self.am[tag.sheets], spans, sense, tag)

    def take_from_o(self, feet: Points, tag: Tag) -> Spans:
        """Counted upwards, like every length on OA."""
        return self.instrument.take(self.o[tag.sheets], feet, self.oa[tag.sheets], tag.as_role(Role.ANSWER_SPAN))

    def read_from_o(self, feet: Points, tag: Tag) -> Floats:
        return self.instrument.read(self.o[tag.sheets], feet, self.oa[tag.sheets], tag.as_role(Role.READING))
