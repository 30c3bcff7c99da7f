"""A list with only blanks between its cells. Where cells are empty, their place under the titles tells which."""

import re
from collections.abc import Iterator, Mapping, Sequence

from weigel_graphic.base.errors import InputError
from weigel_graphic.readers.tables.columns import TableRow
from weigel_graphic.readers.tables.delimited import split_rows

from .table import ListColumn
from .titles import ANGLES, read_title

Span = tuple[int, int]

_WORD = re.compile(r'"[^"\s][^"]*"(?!\S)|\S+')
_SEXAGESIMAL = re.compile(r"-?[0-9]{1,3}°? [0-9]{1,2}['′]? [0-9]{1,2}(?:[.,][0-9]*)?[\"″]?")


def header_spans(line: str, known: Mapping[str, str]) -> list[Span]:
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


def spaced_rows(
    lines: Sequence[str], header_line: int, spans: Sequence[Span], columns: Sequence[ListColumn]
) -> Iterator[TableRow]:
    # Remarks and rules are passed over as in any other table.
    numbers = [
        row.line for row in split_rows([line.replace('"', "'") for line in lines], " ") if row.line > header_line
    ]
    rows = {number: list(_WORD.finditer(lines[number - 1].expandtabs().partition(" #")[0])) for number in numbers}
    if lines[header_line - 1].startswith('"') and all(len(words) == len(columns) + 1 for words in rows.values()):
        # R gives its row names no title.
        rows = {number: words[1:] for number, words in rows.items()}
    placed = {number: _under_titles(words, spans, columns) for number, words in rows.items()}
    is_aligned = "  " in lines[header_line - 1].expandtabs().strip() and all(placed.values())
    for number, words in rows.items():
        cells = placed[number] if is_aligned else _in_order([word[0] for word in words], columns)
        if cells is None:
            raise InputError(
                f"the row has {len(words)} cells and the header {len(columns)}, and they do not stand under the titles;"
                " write - in an empty cell, or part the cells by commas",
                line=number,
            )
        yield TableRow(number, list(map(unquoted, cells)))


def unquoted(cell: str) -> str:
    return cell[1:-1] if re.fullmatch('".*"', cell) else cell


def _under_titles(
    words: Sequence[re.Match[str]], spans: Sequence[Span], columns: Sequence[ListColumn]
) -> list[str] | None:
    cells, last, end = [""] * len(spans), -1, -2
    for word in words:
        under = [at for at, (left, right) in enumerate(spans) if word.start() < right and left < word.end()]
        if last >= 0 and under in ([], [last]) and word.start() == end + 1:
            if columns[last].role not in (*ANGLES, "value", "note", "point"):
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
        has_room = len(words) >= len(columns) - len(cells) + 2
        if column is columns[-1] and column.role == "note":
            count = len(words)
        elif has_room and column.role in (*ANGLES, "value") and _SEXAGESIMAL.fullmatch(" ".join(words[:3])):
            count = 3
        else:
            count = 1
        if not words and column.role != "note" and len(cells) > 1:
            return None
        if not words:
            break
        cells.append(" ".join(words[:count]))
        words = words[count:]
    return None if words else cells
