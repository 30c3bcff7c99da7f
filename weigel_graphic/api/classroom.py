"""The Python interface to `weigel class` and `weigel mark`: `classroom` and `mark`, and what they return."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from weigel_graphic.base import progress
from weigel_graphic.base.errors import InputError, within_floats
from weigel_graphic.base.exact import Number
from weigel_graphic.base.files import Batch, PathLike
from weigel_graphic.base.words import Words
from weigel_graphic.readers.tables.table import TableOptions
from weigel_graphic.readers.text.messages import escaped, located
from weigel_graphic.readers.text.opening import file_contents
from weigel_graphic.views.classroom.class_file import ClassFile, class_json, read_class
from weigel_graphic.views.classroom.handed_in import AnswerColumns, answers_table
from weigel_graphic.views.classroom.mark_report import marks_record, marks_rows, marks_table, summary
from weigel_graphic.views.classroom.marks import ClassMarks
from weigel_graphic.views.classroom.variants import variants_of
from weigel_graphic.views.pages.options import PageOptions
from weigel_graphic.views.report.spreadsheet import as_csv
from weigel_graphic.views.worksheet.exercise import Exercise

from .output import check_outputs, write_csv, write_pages
from .sources import BesideCoefficients, Columns, ProblemLike, as_builtin, source_from
from .worksheets import opening_exercise

if TYPE_CHECKING:
    from weigel_graphic.drawing.display import Page

MOST_VARIANTS = 500
MARK_SUFFIXES = (".csv", ".pdf")
CLASS_FILES = ("worksheets.pdf", "solutions.pdf", "key.csv", "answers.csv", "check.html", "class.json")


class Classroom:
    """Numbered variants of one worksheet."""

    def __init__(self, teacher: Exercise, count: int, seed: int) -> None:
        if not (isinstance(count, int) and 1 <= count <= MOST_VARIANTS):
            raise InputError(f"the count must be a whole number from 1 to {MOST_VARIANTS}, not {count!r}")
        if not (isinstance(seed, int) and seed >= 0):
            raise InputError(f"the seed must be a whole number from 0 on, not {seed!r}")
        self._variants, crowded = variants_of(teacher, count, seed)
        self._seed = seed
        self.paper: str = teacher.layout.paper.name
        self.warnings: list[str] = [*teacher.problem.warnings, *crowded]
        # Variant → name → value.
        self.key: dict[int, dict[str, float]] = {
            number: dict(zip(each.system.names, map(float, each.numeric), strict=True))
            for number, each in enumerate(self._variants, 1)
        }

    @within_floats()
    def save(self, folder: PathLike, *, lang: str = "en", tile: str | None = None) -> list[Path]:
        """Write what `weigel class` writes, and return the paths written.

        Parameters
        ----------
        folder
            It is made if need be. Answers in it are kept, and then it must not hold another class.
        lang, tile
            As for `Worksheet.save`.
        """
        from weigel_graphic.views.classroom.check_page import check_html
        from weigel_graphic.views.worksheet.booklet import Booklet

        say, options = Words(lang), PageOptions(lang=lang, tile=tile)
        variants = [each.spoken(say) for each in self._variants]
        booklets = [Booklet(each, say, variant=number) for number, each in enumerate(variants, 1)]
        title, names = booklets[0].title, variants[0].system.names
        stored = ClassFile(title, lang, self._seed, variants)
        worksheets, solutions, key, answers, check, record = (Path(folder) / name for name in CLASS_FILES)
        has_answers = answers.is_file() and len(file_contents(answers).strip().splitlines()) > 1
        if has_answers and record.is_file() and not stored.continues(read_class(record)):
            raise InputError(
                "this folder holds the answers of another class, which could then not be marked; choose a new one",
                str(folder),
            )
        try:
            record.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make this folder: {error.strerror}", str(folder)) from None

        def pages(solved: bool) -> Iterator[Page]:
            for done, booklet in enumerate(booklets):
                progress.report(f"drawing variant {done + 1} of {len(booklets)}", (solved + done / len(booklets)) / 2)
                yield from booklet.for_a_stack(solved, options.tile_paper)

        with Batch() as batch:
            write_pages(batch, worksheets, pages(solved=False), say("Worksheet: {title}", title=title))
            write_pages(batch, solutions, pages(solved=True), say("Solution: {title}", title=title))
            rows: list[Sequence[str | float]] = [[number, *values.values()] for number, values in self.key.items()]
            write_csv(batch, key, as_csv([["variant", *names], *rows]))
            if not has_answers:
                write_csv(batch, answers, as_csv([["name", "variant", *names]]))
            batch.write_text(check, check_html(variants, title, say))
            batch.write_text(record, class_json(stored))
        return batch.paths

    def __repr__(self) -> str:
        return f"<Classroom of {len(self.key)} variants on {self.paper}>"


@within_floats()
def classroom(
    problem: ProblemLike | Columns,
    count: int = 30,
    *,
    seed: int = 0,
    kind: str | None = None,
    method: str | None = None,
    scales: Mapping[str, Number] | None = None,
    paper: str | None = None,
    **beside: Unpack[BesideCoefficients],
) -> Classroom:
    """Make variants of a worksheet that are about equally hard, and whose answers do not pass for one another.

    Parameters
    ----------
    problem, kind, method, scales, paper, **beside
        As for `worksheet`.
    count, seed
        How many variants. Another seed gives other ones.

    Raises
    ------
    InputError
        As for `worksheet`, or the problem does not allow so many variants.
    """
    teacher = opening_exercise(source_from(problem, kind, or_fit=True, **beside), method, scales, paper)
    return Classroom(teacher, as_builtin(count), as_builtin(seed))


class Marking:
    """A class's answers, marked."""

    def __init__(self, marks: ClassMarks, title: str, warnings: Sequence[str]) -> None:
        self._marks, self._title = marks, title
        self.warnings: list[str] = list(warnings)
        record = self.to_dict()
        self.students: list[dict[str, Any]] = record["students"]
        self.pencil_mm: float | None = record["pencil_mm"]

    def to_dict(self) -> dict[str, Any]:
        """The whole object of `weigel mark --json`."""
        return marks_record(self._marks) | {"warnings": self.warnings}

    def save(self, *paths: PathLike) -> list[Path]:
        """Write the marks as .csv, or with the plots as .pdf. Return the paths written."""
        check_outputs(paths, MARK_SUFFIXES)
        with Batch() as batch:
            for path in paths:
                if Path(path).suffix.lower() == ".csv":
                    write_csv(batch, path, as_csv(marks_rows(self._marks)))
                else:
                    from weigel_graphic.views.classroom.mark_pages import mark_pages

                    write_pages(batch, path, mark_pages(self._marks, self._title), self._title)
        return batch.paths

    def _repr_html_(self) -> str:
        from weigel_graphic.views.notebook import display

        return display([marks_table(self._marks), *summary(self._marks)])

    def __repr__(self) -> str:
        return f"<Marking: {' '.join(summary(self._marks)[:2])}>"


@within_floats()
def mark(
    folder: PathLike, answers: Any = None, *, lang: str | None = None, columns: Any = None, lines: Any = None
) -> Marking:
    """Mark a class's readings, and estimate its pencil.

    Parameters
    ----------
    folder
        What `Classroom.save` wrote. Only its class.json is needed.
    answers
        A path, a DataFrame or a dictionary of columns: name, variant, and one for each unknown. By default the
        folder's answers.csv.
    lang
        "en" or "de". By default that of the worksheets.
    columns, lines
        How the table is read, as for `fit`.

    Raises
    ------
    InputError
        The class or the table as a whole cannot be read. A fault in one row is only reported for that student.
    """
    record = Path(folder) if Path(folder).is_file() else Path(folder) / "class.json"
    stored = read_class(record)
    say = Words(lang or stored.language)
    answers = record.with_name("answers.csv") if answers is None else answers
    variants = [each.spoken(say) for each in stored.variants]
    with located(escaped(str(answers)) if isinstance(answers, str | Path) else "the answers"):
        table = answers_table(answers, TableOptions.of({"columns": columns, "lines": lines}))
        rows = list(AnswerColumns(table, variants[0]).rows())
    warnings = [say.again(each) for each in table.warnings] + ([] if rows else [say("the table has no answers yet")])
    return Marking(ClassMarks(variants, rows, say), stored.title, warnings)
