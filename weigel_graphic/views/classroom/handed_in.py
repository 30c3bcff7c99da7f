"""The table of a class's answers, as a spreadsheet or a web form saves it: who, which variant, and what was read."""

from __future__ import annotations

import csv
import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from weigel_graphic.base.errors import InputError, listing
from weigel_graphic.readers.assembly.names import identity
from weigel_graphic.readers.tables.columns import Cell, TableRow, Vocabulary
from weigel_graphic.readers.tables.data_frames import is_frame, table_in_columns, table_in_frame
from weigel_graphic.readers.tables.delimited import split_rows
from weigel_graphic.readers.tables.finding import table_in_sheet, table_in_text
from weigel_graphic.readers.tables.table import InputTable, TableOptions
from weigel_graphic.readers.text.decoding import code_page_warnings, decode, is_workbook
from weigel_graphic.readers.text.messages import quoted
from weigel_graphic.readers.text.numerals import looks_like_number
from weigel_graphic.readers.text.opening import checked_text, file_contents
from weigel_graphic.views.worksheet.exercise import Exercise

_VARIANT = re.compile(r"variant\D*$|^(version|nr\.?|no\.?)$", re.IGNORECASE)
# The first of these that finds a column gives the name. First and last names are joined.
_NAMES = [re.compile(each, re.IGNORECASE) for each in ("(?<!user)name", "student|schüler|pupil", "mail|username")]
_UNIT = re.compile(r"(?:[(\[/_]|\bin )\s*([mc]m)\s*[)\]]?\W*$", re.IGNORECASE)


class HandedIn(NamedTuple):
    line: int
    name: str
    variant: str
    # Each unknown as it was named, and what was written for it.
    readings: list[tuple[str, str]]
    # It has more cells than the table has titles, so nobody can say which belongs where.
    is_too_long: bool = False


def answers_table(answers: Any, options: TableOptions) -> InputTable:
    """From a path, a DataFrame or a dictionary of columns."""
    vocabulary = Vocabulary(_known, lambda titles, row: False, str.split, _spaced_rows)
    if is_frame(answers):
        return table_in_frame(answers, options, vocabulary)
    if hasattr(answers, "keys"):
        return table_in_columns(answers, options)
    if not isinstance(answers, str | os.PathLike):
        raise InputError("they must be a path, a DataFrame, or a dictionary of columns")
    contents = file_contents(answers)
    if is_workbook(contents):
        from weigel_graphic.readers.tables.workbook import read_sheet

        return table_in_sheet(read_sheet(contents), options, vocabulary)
    text, code_page = decode(contents)
    table = _table_in_lines(checked_text(text).split("\n"), options, vocabulary)
    table.file_warnings += code_page_warnings(code_page, [cell for row in table.rows for cell in row.filled])
    return table


def _table_in_lines(lines: list[str], options: TableOptions, vocabulary: Vocabulary) -> InputTable:
    """One student's stray quotation mark must not stop the others, and a name may begin with #."""
    while True:
        try:
            table = table_in_text("\n".join(lines), options, vocabulary)
            break
        except InputError as error:
            if not (error.line and '"' in lines[error.line - 1]):
                raise
            lines[error.line - 1] = lines[error.line - 1].replace('"', "")
    taken = {row.line for row in table.rows}
    for number, line in enumerate(options.chosen("\n".join(lines)).split("\n"), 1):
        if line.lstrip(' "').startswith("#") and number > (table.header_line or 0) and number not in taken:
            cells = [cell.strip() for cell in next(csv.reader([line], delimiter=table.separator or ","))]
            if len(cells) == len(table.titles) and table.separator != " ":
                table.rows.append(TableRow(number, cells))
    table.rows.sort(key=lambda row: row.line)
    return table


def _known(cells: Sequence[Cell]) -> int:
    titles = [str(cell) for cell in cells]
    if any(map(looks_like_number, titles)) or len(titles) < 2:
        return 0
    return sum(any(map(pattern.search, titles)) for pattern in (_VARIANT, *_NAMES))


def _spaced_rows(lines: Sequence[str], header: TableRow) -> Iterator[TableRow]:
    return (row for row in split_rows(lines, " ") if row.line > header.line)


@dataclass(frozen=True)
class AnswerColumns:
    """Finds the columns by their titles."""

    table: InputTable
    exercise: Exercise

    def rows(self) -> Iterator[HandedIn]:
        names, readings, variant = self.exercise.system.names, self._readings, self._variant
        has_columns = variant is not None and None not in readings
        lines = [self._pasted(row) for row in self.table.rows]
        if not has_columns and not any(lines):
            missing = ["variant"] * (variant is None) + [n for n, at in zip(names, readings, strict=True) if at is None]
            raise InputError(
                self.exercise.say(
                    "no column is titled {missing}; the titles are {titles}. Use those of answers.csv, or give them"
                    " with --columns {example}",
                    missing=listing(missing),
                    titles=listing([quoted(title) for title in self.table.titles if title]) or "–",
                    example=",".join(["name", "variant", *names]),
                ),
                line=self.table.header_line,
            )
        for row, pasted in zip(self.table.rows, lines, strict=True):
            cells = [str(cell) for cell in row.cells] + [""] * len(self.table.titles)
            name = " ".join(cells[at] for at in self._names if cells[at])
            if pasted:
                name = pasted[0].strip() or ("" if "," in name else name)
                yield HandedIn(row.line, name, pasted[1], list(zip(names, pasted[2:], strict=True)))
            elif variant is None or not has_columns:
                yield HandedIn(row.line, name, "", [])
            else:
                typed = [(spelling, self._with_unit(cells[at], at)) for at, spelling in filter(None, readings)]
                yield HandedIn(row.line, name, cells[variant], typed, any(cells[len(self.table.titles) :]))

    def _pasted(self, row: TableRow) -> list[str] | None:
        """The line from check.html, if it stands whole in one cell."""
        for text in row.filled:
            cells = next(csv.reader([" ".join(text.split())]), [])
            if (
                len(cells) == 2 + self.exercise.system.size
                and cells[1].isdecimal()
                and not cells[0].strip().isdecimal()
            ):
                numbers = (cell.removesuffix("mm").removesuffix("cm").strip() for cell in cells[2:])
                if all(map(looks_like_number, numbers)):
                    return cells
        return None

    def _with_unit(self, text: str, at: int) -> str:
        """A title such as x (mm) makes readings of bare numbers."""
        unit = _UNIT.search(self.table.titles[at])
        return f"{text} {unit[1]}" if unit and text and not text.lower().endswith("m") else text

    def _places(self, matches: Callable[[str], object], taken: Sequence[int | None] = ()) -> list[int]:
        return [at for at, title in enumerate(self.table.titles) if at not in taken and matches(title.strip())]

    @cached_property
    def _variant(self) -> int | None:
        places = self._places(lambda title: title.lower() in ("variant", "variante")) or self._places(_VARIANT.search)
        return places[0] if places else None

    @cached_property
    def _names(self) -> list[int]:
        if own := self._places(lambda title: title == "name"):
            return own[:1]
        return next(filter(None, (self._places(each.search, [self._variant]) for each in _NAMES)), [])

    @cached_property
    def _readings(self) -> list[tuple[int, str] | None]:
        """For each unknown its column, and the name by which the title calls it."""
        found = list(map(self._column_of, self.exercise.system.names, self.exercise.names_read))
        places = [each[0] for each in found if each]
        return [each if each and places.count(each[0]) == 1 else None for each in found]

    def _column_of(self, *spellings: str) -> tuple[int, str] | None:
        """A title is the name; or that in other letters; or a question, such as "Your value for x", that holds it."""
        titles = [identity(_UNIT.sub("", title).strip()) for title in self.table.titles]
        free = [at for at in range(len(titles)) if at not in (self._variant, *self._names)]
        for pattern in ("{}", "(?i){}", r"(.*\W)?{}\W*", r"(.*\W)?{}(\W.*)?"):
            for spelling in spellings:
                places = [at for at in free if re.fullmatch(pattern.format(re.escape(identity(spelling))), titles[at])]
                if len(places) > 1:
                    twice = listing([quoted(self.table.titles[at]) for at in places])
                    text = self.exercise.say(
                        "the columns {titles} could each be {name}; rename one", titles=twice, name=spelling
                    )
                    raise InputError(text, line=self.table.header_line)
                if places:
                    return places[0], spelling
        return None
