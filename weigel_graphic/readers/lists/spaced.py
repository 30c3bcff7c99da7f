"""A list with only blanks between its cells. Where cells are empty, their place under the titles tells which."""

import re
from collections.abc import Iterator, Mapping, Sequence

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.tables.columns import TableRow
from weigel_graphic.readers.tables.delimited import split_rows

from .table import ListColumn, columns_titled
from .titles import ANGLES, read_title

Span = tuple[int, int]

_WORD = re.compile(r'"[^"\s][^"]*"(?!\S)|\S+')
_SEXAGESIMAL = r"-?[0-9]{1,3}°? [0-9]{1,2}['′]? [0-9]{1,2}(?:[.,][0-9]*)?[\"″]?"
_SPACED_ANGLE = re.compile(rf"{_SEXAGESIMAL}|[NS] ?[0-9][^A-Z]*[EW]")


def _header_spans(line: str, known: Mapping[str, str]) -> list[Span]:
    """A unit in brackets belongs to the title before it. So may a word, if wider gaps part the titles."""
    line = line.expandtabs()
    spans: list[Span] = []
    for word in _WORD.finditer(line):
        is_near = bool(spans) and "  " in line.strip() and word.start() == spans[-1][1] + 1
        if spans and (word[0][0] in "([" or (is_near and _is_one_title(line[spans[-1][0] : word.end()], known))):
            spans[-1] = spans[-1][0], word.end()
        else:
            spans.append(word.span())
    return spans


def _is_one_title(text: str, known: Mapping[str, str]) -> bool:
    """Not so "dh km", which are two."""
    return bool(read_title(text, known).role) and not text.lower().endswith((" km", " sd", " stdev", " sigma"))


def spaced_titles(known: Mapping[str, str], line: str) -> list[str]:
    return [_unquoted(line.expandtabs()[slice(*span)]) for span in _header_spans(line, known)]


def spaced_rows(known: Mapping[str, str], lines: Sequence[str], header: TableRow) -> Iterator[TableRow]:
    """The cells of `header` are the titles in force, which --columns may have given."""
    written = lines[header.line - 1] if header.line else ""
    spans, columns = _header_spans(written, known), columns_titled(header.cells, known)
    if spaced_titles(known, written) != list(header.cells):
        # Whatever stands past the last title is ignored.
        columns += [ListColumn(len(columns), "", "note")] * max(len(spans) - len(columns), 1)
    # Remarks and rules are passed over as in any other table.
    numbers = [
        row.line for row in split_rows([line.replace('"', "'") for line in lines], " ") if row.line > header.line
    ]
    rows = {number: list(_WORD.finditer(lines[number - 1].expandtabs().partition(" #")[0])) for number in numbers}
    if written.startswith('"') and all(len(words) == len(columns) + 1 for words in rows.values()):
        # R gives its row names no title.
        rows = {number: words[1:] for number, words in rows.items()}
    placed = {number: _under_titles(words, spans, columns) for number, words in rows.items()}
    is_aligned = "  " in written.expandtabs().strip() and all(placed.values())
    for number, words in rows.items():
        cells = placed[number] if is_aligned else _in_order([word[0] for word in words], columns)
        if cells is None:
            raise InputError(
                f"the row has {len(words)} cells and the header {len(columns)}, and they do not stand under the titles;"
                " write - in an empty cell, or part the cells by commas",
                line=number,
            )
        yield TableRow(number, list(map(_unquoted, cells)))


def _unquoted(cell: str) -> str:
    return cell[1:-1] if re.fullmatch('".*"', cell) else cell


def _under_titles(
    words: Sequence[re.Match[str]], spans: Sequence[Span], columns: Sequence[ListColumn]
) -> list[str] | None:
    cells, last, end = [""] * len(spans), -1, -2
    for word in words:
        under = [at for at, (left, right) in enumerate(spans) if word.start() < right and left < word.end()]
        if last >= 0 and under in ([], [last]) and word.start() == end + 1:
            is_start_of_name = cells[last].upper() in ("BM", "TBM", "TP", "CP")
            if columns[last].role not in (*ANGLES, "value", "note", "point", "leg") and not is_start_of_name:
                return None
            cells[last] += " " + word[0]
        elif len(under) == 1 and under[0] > last:
            last = under[0]
            cells[last] = word[0]
        else:
            return None
        end = word.end()
    return cells


def _in_order(words: list[str], columns: Sequence[ListColumn]) -> list[str] | None:
    cells: list[str] = []
    for column in columns:
        spare = len(words) - (len(columns) - len(cells)) + (not columns[-1].title)
        counts = range(min(spare + 1, 5), 1, -1) if column.role in (*ANGLES, "value") else ()
        count = next((each for each in counts if _SPACED_ANGLE.fullmatch(" ".join(words[:each]))), 1)
        if column is columns[-1] and column.role == "note":
            count = len(words)
        if not words and column.role != "note" and len(cells) > 1:
            return None
        if not words:
            break
        cells.append(" ".join(words[:count]))
        words = words[count:]
    return None if words else cells
