"""Each student's drawing, judged as `weigel check` judges it, and the pencil of the whole class."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weigel_graphic.base import progress
from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import Words
from weigel_graphic.study.class_pencil import ClassPencil, Drawing, class_pencil
from weigel_graphic.views.worksheet.check_report import accusation
from weigel_graphic.views.worksheet.diagnosis import Diagnosis
from weigel_graphic.views.worksheet.exercise import Exercise
from weigel_graphic.views.worksheet.review import Review
from weigel_graphic.views.worksheet.trial import PENCIL_ERROR, READING_STEP
from weigel_graphic.views.worksheet.typed_values import answer_of, entry

from .handed_in import HandedIn

# 7, 07, 7.0, or Variant 7.
_NUMBER = re.compile(r"[^\d+−-]*?(\d{1,6})(?:[.,]0*)?")
# In millimetres: no reading is this good, and no scale is read more finely than the second.
_COMPUTED, _FINEST_STEP = 0.02, 0.1


@dataclass(frozen=True)
class Student:
    line: int
    name: str
    variant: int | None = None
    # Without one, `fault` says why the entry cannot be marked.
    review: Review | None = None
    fault: str = ""

    @property
    def passed(self) -> bool:
        return bool(self.review and self.review.passed)

    @property
    def error(self) -> float | None:
        """Of the worst reading, in millimetres."""
        return float(np.abs(self.review.errors).max()) if self.review else None

    @property
    def step(self) -> int | None:
        """The likeliest place of a mistake."""
        return self.review.suspects[0].step if self.review and self.review.suspects else None


class ClassMarks:
    def __init__(self, variants: Sequence[Exercise], answers: Sequence[HandedIn], say: Words) -> None:
        self.variants, self.say = variants, say
        self._diagnoses = [Diagnosis(variant) for variant in variants]
        self.students: list[Student] = []
        for answer in answers:
            progress.report(f"marking: {len(self.students)} of {len(answers)}", len(self.students) / len(answers))
            self.students.append(self._marked(answer))

    def _marked(self, answer: HandedIn) -> Student:
        say, number = self.say, _NUMBER.fullmatch(answer.variant.strip())
        variant = int(number[1]) if number and 1 <= int(number[1]) <= len(self.variants) else None
        blank = [name for name, text in answer.readings if not text.strip()]
        try:
            if answer.is_too_long:
                raise InputError(say("the row has more cells than titles; a decimal comma may have split a number"))
            if len(blank) == len(answer.readings):
                raise InputError(say("no readings were handed in"))
            if not answer.variant.strip():
                raise InputError(say("the variant is missing"))
            if variant is None:
                most = len(self.variants)
                raise InputError(say("there is no variant '{text}', only 1 to {most}", text=answer.variant, most=most))
            if blank:
                raise InputError(say("there is no reading for {names}", names=", ".join(blank)))
            review = self._review(answer, variant)
            if not np.isfinite(review.errors).all():
                raise OverflowError
        except InputError as error:
            return Student(answer.line, answer.name, variant, fault=error.cause)
        except OverflowError:
            return Student(answer.line, answer.name, variant, fault=say("the readings are far too large"))
        return Student(answer.line, answer.name, variant, review, self._mistaken_variant(answer, review))

    def _review(self, answer: HandedIn, variant: int) -> Review:
        entries = [entry(name, text, self.say) for name, text in answer.readings]
        return Review(self._diagnoses[variant - 1], answer_of(entries, self.variants[variant - 1], self.say))

    def _mistaken_variant(self, answer: HandedIn, review: Review) -> str:
        """Among many variants, a mistake in the drawing may hit another one by chance. So it only adds a remark."""
        if review.passed:
            return ""
        lengths = review.drawn.lengths(review.totals)
        for number, variant in enumerate(self.variants, 1):
            if variant.tolerance.admits(lengths - variant.layout.readings):
                return self.say("These readings would pass for variant {number}.", number=number)
        return ""

    def remark(self, student: Student) -> str:
        say, review = self.say, student.review
        if review is None:
            return say("Not marked: {cause}.", cause=student.fault)
        remarks = [student.fault]
        if review.is_too_rounded:
            remarks.append(say("The values have too few digits."))
        elif review.suspects:
            remarks.append(accusation(review.suspects[0], say))
            if steps := sorted({each.step for each in review.suspects if each.step} - {student.step}):
                remarks.append(say("Or step {steps}.", steps=", ".join(map(str, steps[:4]))))
        elif review.suspects is not None:
            remarks.append(say("No single mistake fits."))
            if astray := review.first_astray:
                remarks.append(say("Look first at sheet {sheet}.", sheet=astray.sheet))
        elif not review.passed:
            remarks.append(say("Only a little outside the tolerance."))
        elif _is_computed(review):
            remarks.append(say("Closer than a scale can be read: it may be computed, or a later pass."))
        if student.name and (lines := [each.line for each in self.students if each.name == student.name])[1:]:
            remarks.append(say("This name is on lines {lines}.", lines=", ".join(map(str, lines[:6]))))
        return " ".join(filter(None, remarks))

    @cached_property
    def drawings(self) -> list[Review]:
        """Those that tell something about a pencil. An answer that was sent twice counts once."""
        distinct = {
            (each.name, each.variant, *each.review.totals.fractions()): each.review
            for each in self.students
            if each.review and not _is_computed(each.review)
        }
        return list(distinct.values())

    @cached_property
    def reading_step(self) -> float:
        """The millimetres to which most of the class has read."""
        if self._is_mostly_on(1.0):
            return 1.0
        step = float(READING_STEP)
        share = np.mean([_is_on_step(review, step, _rounding(review)) for review in self.drawings])
        return step if share > 0.5 else _FINEST_STEP

    def _is_mostly_on(self, step: float) -> bool:
        return sum(_is_on_step(review, step, 0.0) for review in self.drawings) > 0.75 * len(self.drawings)

    @cached_property
    def pencil(self) -> ClassPencil | None:
        if not self.drawings:
            return None
        # Values are unrounded if most of the class's fall on a step, and have the digits to tell one from the next.
        usual_rounding = np.median([_rounding(review).max() for review in self.drawings])
        is_unrounded = self._is_mostly_on(self.reading_step) and bool(usual_rounding <= 0.51 * self.reading_step)
        return class_pencil([self._drawing(review, is_unrounded) for review in self.drawings])

    def _drawing(self, review: Review, is_unrounded: bool) -> Drawing:
        each, rounding = np.identity(len(review.errors)), review.answer.rounding
        by_slips = (review.drawn.tolerance.covariance - each * float(READING_STEP) ** 2 / 12) / PENCIL_ERROR**2
        by_rounding = each * self.reading_step**2 / 12
        if not (is_unrounded and _is_on_step(review, self.reading_step, 0.0)):
            by_rounding += rounding @ rounding.T / 3
        return Drawing(review.errors, by_slips, by_rounding)


def _rounding(review: Review) -> Floats:
    return np.asarray(np.abs(review.answer.rounding).sum(axis=1))


def _is_on_step(review: Review, step: float, leeway: Floats | float) -> bool:
    lengths = review.drawn.lengths(review.totals)
    return bool(np.all(np.abs(lengths - step * np.round(lengths / step)) <= leeway + 1e-6))


def _is_computed(review: Review) -> bool:
    return bool(np.abs(review.errors).max() < _COMPUTED) and not _is_on_step(review, _FINEST_STEP, 0.0)
