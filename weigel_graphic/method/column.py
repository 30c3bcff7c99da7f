"""An absolute column on finished sheets: reduce it, and substitute back."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats, Indices, running_totals
from weigel_graphic.geometry.elements import Lines, Marks, Points, Spans
from weigel_graphic.geometry.roles import Role
from weigel_graphic.geometry.step import ABSOLUTE, Tag

from .extent import ExtentLog
from .frame import BACKWARDS, FORWARDS
from .regime import LARGEST_CHECKED
from .sheets import Sheets


class Column(NamedTuple):
    """The reduced absolute term of every sheet, and the ray to it."""

    marks: Points
    rays: Lines


def absolute_tag(role: Role, sheets: Indices, sides: Indices | None = None) -> Tag:
    return Tag(role, sheets, sheets, _all_absolute(len(sheets)), sides)


@lru_cache(maxsize=1024)
def _all_absolute(count: int) -> Indices:
    return np.broadcast_to(np.intp(ABSOLUTE), count)


def reduce_column(sheets: Sheets, lengths: Floats, log: ExtentLog) -> Column:
    """Lay off the absolute terms, and take from each sheet the products that reduce the later ones."""
    frame, lines, each = sheets.frame, sheets.lines, np.arange(sheets.plan.size)
    marks = frame.lay_off(lengths, absolute_tag(Role.LAID, each))
    log.along(each, marks.x.copy())
    reduced, rays = [], []
    for wave in sheets.plan.waves:
        tag = absolute_tag(Role.MARK, wave.sheets)
        reduced.append(sheets.instrument.letter(marks[wave.sheets], tag))
        rays.append(frame.join_to_o(reduced[-1], tag.as_role(Role.RAY)))
        if len(wave.rows):
            product = Tag(Role.PRODUCT, wave.rows, wave.columns, _all_absolute(len(wave.rows)))
            parallels, feet = lines.parallels[wave.entries], lines.feet[wave.entries]
            spans = frame.multiply(parallels, feet, rays[-1][wave.owners], product)
            moved = Tag(Role.REDUCED, wave.columns, product.rows, product.columns, sources=wave.rows)
            frame.step_off(marks, wave.columns, spans, BACKWARDS, moved)
            if sheets.plan.regime.fine_scales:
                log.along(wave.rows, spans.length)
                log.along(wave.columns, marks.x[wave.columns])
    log.along(each, marks.x)
    return Column(Points.gathered(reduced), Lines.gathered(rays))


def shorten(sheets: Sheets, column: Column, tenths: Indices) -> Column:
    """Weigel's rule for a length that overshoots: go on with a tenth of it."""
    if not tenths.any():
        return column
    frame, instrument, each = sheets.frame, sheets.instrument, np.arange(sheets.plan.size)
    tag = absolute_tag(Role.TENTH, each)
    whole = instrument.take(frame.a, column.marks, frame.am, tag.as_role(Role.WHOLE_SPAN))
    part = instrument.proportion(whole, np.asarray(10.0**-tenths).reshape(1, 1, -1), tag.as_role(Role.TENTH_SPAN))
    marks = instrument.set_off(frame.a, frame.am, part, FORWARDS, tag)
    rays = frame.join_to_o(marks, tag.as_role(Role.RAY))
    # Draughtsmen with nothing to shorten keep their own marks and rays.
    for made, kept in ((marks, column.marks), (rays, column.rays)):
        for new, old in zip(made.coordinates(), kept.coordinates(), strict=True):
            if isinstance(new, np.ndarray):
                np.copyto(new, old, where=tenths == 0)
    return Column(marks, rays)


def substitute(
    sheets: Sheets, marks: Marks, tag: Tag, owners: Indices, entries: Indices, known: Spans, log: ExtentLog | None
) -> Points:
    """Add coefficient · known unknown to marks, divide by the pivot, and return the feet on OA.

    `tag` describes the marks. Each term has an owner among the marks, an entry for its ray, and a known span.
    """
    frame, plan = sheets.frame, sheets.plan
    if len(entries):
        on = plan.rows.take(entries)
        term = Tag(Role.KNOWN, on)
        # Only a protocol asks for the rest, and the weights of a large network have millions of terms.
        if sheets.instrument.protocol is not None:
            term = Tag(Role.KNOWN, on, on, plan.columns[entries], None if tag.sides is None else tag.sides[owners])
        feet = sheets.instrument.set_off(frame.o[on], frame.oa[on], known, BACKWARDS, term)
        parallels = frame.parallels_through(feet, term)
        spans = frame.multiply(parallels, feet, sheets.lines.rays[entries], term.as_role(Role.TERM))
        if log:
            log.across(on, -known.length)
        if log and plan.regime.fine_scales:
            log.along(on, spans.length)
            log.along(on, marks.x[owners] + running_totals(spans.length, owners))
        frame.step_off(marks, owners, spans, FORWARDS, term.as_role(Role.PARTIAL_SUM))
    sums = sheets.instrument.letter(marks, tag.as_role(Role.SUM))
    answer = Tag(Role.ANSWER, tag.sheets, sides=tag.sides)
    _, answers = frame.divide(sums, sheets.lines.pivot_lines[tag.sheets], answer)
    if log:
        log.along(tag.sheets, sums.x)
        log.across(tag.sheets, answers.y - frame.o[tag.sheets].y)
    return answers


def substitute_back(sheets: Sheets, column: Column, log: ExtentLog) -> Floats:
    """From the last sheet to the first. Returns the readings of the unknowns."""
    frame, start = sheets.frame, np.asarray(column.marks.x)
    known = Spans.blank(start.shape, recorded=column.marks.ids is not None)
    readings, unread = np.empty(start.shape), []
    log.along(np.arange(sheets.plan.size), start)
    for wave in reversed(sheets.plan.waves):
        tag, own = absolute_tag(Role.MARK, wave.sheets), column.marks[wave.sheets]
        marks = Marks(np.asarray(own.x), own.y, own.ids)
        answers = substitute(sheets, marks, tag, wave.owners, wave.entries, known[wave.columns], log)
        if sheets.plan.regime.side_by_side and not sheets.instrument.error:
            unread.append(answers)
        else:
            readings[wave.sheets] = frame.read_from_o(answers, tag)
        if wave.sheets[0]:
            known[wave.sheets] = frame.take_from_o(answers, tag)
    if unread:
        # No sheet waits for a reading, so those of large equations on true lines are taken in one stroke.
        return frame.read_from_o(Points.gathered(unread[::-1]), absolute_tag(Role.MARK, np.arange(len(start))))
    return readings


def squares(sheets: Sheets, column: Column, log: ExtentLog, of_squares: ExtentLog | None = None) -> Spans:
    """[al][al]/[aa], [bl.1][bl.1]/[bb.1], …, and beside them the check of the column's products.

    The squares grow faster with the scale than all else, so their extent can be noted apart.
    """
    frame, plan, each = sheets.frame, sheets.plan, np.arange(sheets.plan.size)
    parallels, feet = frame.divide(column.marks, sheets.lines.pivot_lines, absolute_tag(Role.FOOT, each))
    log.across(each, feet.y - frame.o.y)
    if plan.size <= LARGEST_CHECKED and len(plan.rows):
        check = Tag(Role.PRODUCT, plan.rows, np.full(len(plan.rows), ABSOLUTE), plan.columns)
        log.along(plan.rows, frame.multiply(parallels[plan.rows], feet[plan.rows], sheets.lines.rays, check).length)
    last = np.full(plan.size, ABSOLUTE)
    spans = frame.multiply(parallels, feet, column.rays, Tag(Role.PRODUCT, each, last, last))
    (of_squares or log).along(each, spans.length)
    return spans
