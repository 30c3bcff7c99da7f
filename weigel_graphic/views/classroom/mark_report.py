"""What `weigel mark` gives: a record for a program, rows for a spreadsheet, and words for a teacher."""

from __future__ import annotations

from typing import Any

from weigel_graphic.base.text_table import Table
from weigel_graphic.study.class_pencil import CONFIDENCE, FEWEST_DRAWINGS
from weigel_graphic.views.worksheet.trial import PENCIL_ERROR

from .marks import ClassMarks, Student


def marks_record(marks: ClassMarks) -> dict[str, Any]:
    pencil = marks.pencil
    return {
        "students": [_student_record(student, marks) for student in marks.students],
        "pencil_mm": pencil.error if pencil else None,
        "pencil_interval_mm": list(pencil.interval) if pencil else None,
        "pencil_drawings": int((~pencil.is_blunder).sum()) if pencil else None,
        "fits_model": not pencil.doubts if pencil else None,
        "doubts": [marks.say.again(doubt) for doubt in pencil.doubts] if pencil else [],
    }


def _student_record(student: Student, marks: ClassMarks) -> dict[str, Any]:
    return {
        "name": student.name,
        "variant": student.variant,
        "passed": student.passed,
        "error_mm": student.error,
        "step": student.step,
        "remark": marks.remark(student),
        "line": student.line,
        "errors_mm": {each.name: each.millimetres for each in student.review.verdicts} if student.review else None,
    }


def marks_rows(marks: ClassMarks) -> list[list[str | float | None]]:
    rows: list[list[str | float | None]] = [["name", "variant", "passed", "error_mm", "step", "remark"]]
    for each in marks.students:
        error = None if each.error is None else round(each.error, 2)
        rows.append([each.name, each.variant, str(each.passed).lower(), error, each.step, marks.remark(each)])
    return rows


def marks_table(marks: ClassMarks) -> Table:
    say = marks.say
    rows = [
        [
            each.name or say("line {number}", number=each.line),
            str(each.variant or "–"),
            say("passed") if each.passed else say("not passed") if each.review else "–",
            say.fixed(each.error, 1) if (each.error or 0) < 1e4 else say.number(each.error, 2),
            marks.remark(each),
        ]
        for each in marks.students
    ]
    header = [say("Name"), say("Variant"), say("result"), say("error in mm"), ""]
    note = say("The error is that of the worst reading. The readings pass or fail together.")
    return Table(say("Marks"), header, rows, note, text_columns=(0, 2, 4))


def summary(marks: ClassMarks) -> list[str]:
    say, students, pencil = marks.say, marks.students, marks.pencil
    counts = say(
        "Passed: {passed} of {count}. Not marked: {unmarked}.",
        passed=sum(each.passed for each in students),
        count=len(students),
        unmarked=sum(each.review is None for each in students),
    )
    if pencil is None:
        return [
            counts,
            say("It takes {count} drawings without a blunder to estimate the pencil.", count=FEWEST_DRAWINGS),
        ]
    estimate = say(
        "The class's pencil slips by {error} mm in each operation ({confidence}% interval: {low} to {high} mm)."
        " The tolerance allows for {careful} mm.",
        error=say.fixed(pencil.error, 2),
        confidence=round(100 * CONFIDENCE),
        low=say.fixed(pencil.interval[0], 2),
        high=say.fixed(pencil.interval[1], 2),
        careful=say.number(PENCIL_ERROR),
    )
    basis = say(
        "This is from {count} drawings, read to {step} mm. Left out as blunders: {blunders}.",
        count=(~pencil.is_blunder).sum(),
        step=say.number(marks.reading_step),
        blunders=pencil.is_blunder.sum(),
    )
    verdict = say("The scatter looks like the model's.")
    if pencil.doubts:
        opening = say("The scatter does not look like the model's, so the estimate is only a guide.")
        verdict = " ".join([opening, *map(say.again, pencil.doubts)])
    return [counts, estimate, basis, verdict]
