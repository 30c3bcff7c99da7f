"""Finds the one table among the cells of a text or a worksheet."""

import re
from collections.abc import Sequence
from itertools import pairwise

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.text.messages import counted, quoted
from weigel_graphic.readers.text.numerals import looks_like_number

from .columns import (
    SheetCells,
    TableRow,
    Vocabulary,
    are_numbers_as_titles,
    are_units_of,
    are_usual_units,
    breaks_pattern,
    counts_rows,
    find_header,
    is_missing,
    may_be_unit,
    number_columns,
)
from .delimited import cells_in_lines, plain_lines, titles_in_remark
from .table import AS_FOUND, InputTable, TableOptions

_MOST_REMARKS = 20


def table_in_text(text: str, options: TableOptions = AS_FOUND, vocabulary: Vocabulary | None = None) -> InputTable:
    if options.columns and not (vocabulary and vocabulary.known(options.columns)):
        vocabulary = None
    return table_in_sheet(cells_in_lines(plain_lines(options.chosen(text)), vocabulary), options, vocabulary)


def table_in_sheet(
    cells: SheetCells, options: TableOptions = AS_FOUND, vocabulary: Vocabulary | None = None
) -> InputTable:
    """Titles, remarks and a row of units are set aside. Totals stay, and are named in `warnings`."""
    rows = options.rows_in(cells)
    likeness, known, at = find_header(rows, vocabulary, cells.separator == " ")
    is_known = bool(vocabulary and vocabulary.known(options.columns) if options.columns else known)
    if options.columns and not known:
        chosen = [_in_columns(row, options.columns) for row in rows]
        last = _last_before_numbers(chosen, is_known)
        # Right below a header, a row with a mistyped number is data.
        at = at if likeness and last == at + 1 and chosen[last].has_numbers else last
    elif not likeness:
        at = _last_before_numbers(rows)
    has_header = at >= 0 and bool(likeness or options.columns or _may_be_titles(rows[at], rows[at + 1 :]))
    table = InputTable(
        titles=list(options.columns or map(str, rows[at].cells if has_header else ())),
        rows=rows[at + 1 :],
        header_line=rows[at].line if has_header else None,
        cells=cells,
        options=options,
        is_known=is_known,
    )
    above = rows[: at if has_header else at + 1]
    table.above = above if is_known else [row for row in above if not table.take_setting(row)]
    table.row_warnings |= {row.line: cells.merges[row.line] for row in table.rows if row.line in cells.merges}
    if options.columns and has_header:
        _note_replaced(table, rows[at])
    header = rows[at].filled if has_header else []
    if vocabulary and is_known:
        # A list may have rows with hardly anything in them, and repeats its header on each page.
        if table.separator == " ":
            table.rows = list(vocabulary.spaced_rows(cells.lines, TableRow(table.header_line or 0, table.titles)))
        table.rows = [row for row in table.rows if row.filled != header]
        _keep_chosen_columns(table)
        table.take_units(vocabulary)
        return table
    _drop_trailer(table)
    _keep_chosen_columns(table)
    if table.rows:
        _settle(table, header)
    return table


def _in_columns(row: TableRow, titles: Sequence[str]) -> TableRow:
    return TableRow(row.line, [cell if title else "" for cell, title in zip(row.cells, titles, strict=False)])


def _last_before_numbers(rows: Sequence[TableRow], is_known: bool = False) -> int:
    """The place of the last row of words before the numbers begin, or of the titles if that row holds units."""
    numeric = number_columns(rows)
    if is_known:
        # The names of points may be numbers or words.
        numeric = numeric[-1:]
    if not numeric:
        return 0 if rows and not re.search("[0-9]", "".join(rows[0].filled)) else -1
    # pandas numbers the columns that have no titles, and gives its index none.
    corner = [str(cell) for row in rows[:2] for cell in row.cells[:1]]
    if corner == ["", "0"] and rows[0].filled[:1] == ["0"] and counts_rows(rows[0].filled):
        return 0
    last = -1
    for at, row in enumerate(rows):
        if breaks_pattern(row, numeric):
            last = at
        elif row.has_numbers:
            break
    are_units = last > 0 and len(rows[last].cells) >= len(numeric) and are_units_of(rows[last], rows[last - 1])
    return last - 1 if are_units else last


def _may_be_titles(row: TableRow, below: Sequence[TableRow]) -> bool:
    return not row.has_numbers and (len(row.cells) > 1 or not below or len(below[len(below) // 2].filled) == 1)


def _note_replaced(table: InputTable, header: TableRow) -> None:
    if not table.is_known and table.take_setting(header):
        return
    if len(header.cells) > 1 and _in_columns(header, table.titles).has_numbers:
        table.row_warnings[header.line] = notice("this row holds numbers, but --columns took its place as the header")
    else:
        table.notes.append(notice("--columns took the place of line {line}.", line=header.line))


def _keep_chosen_columns(table: InputTable) -> None:
    if table.options.columns:
        width = max((len(row.cells) for row in table.rows), default=len(table.titles))
        if any(table.titles[width:]) and not table.is_known:
            cause = f"--columns has {len(table.titles)} titles, but no row has more than {counted(width, 'cell')}"
            table.doubt = InputError(cause)
        table.rows = [row for row in (_in_columns(row, table.titles) for row in table.rows) if row.filled]


def _settle(table: InputTable, header: list[str]) -> None:
    if table.titles or _take_titles_from_remarks(table):
        _drop_units(table)
    else:
        _note_doubts_without_header(table)
    numeric = number_columns(table.rows)
    _note_second_table(table, header, numeric)
    line = table.rows[0].line
    if table.header_line and table.separator is not None and not table.options.columns:
        _note_row_names(table)
    is_plain = table.header_line or table.options.lines or table.has_row_names
    if not is_plain and are_numbers_as_titles(table.rows, numeric, table.separator):
        table.row_warnings[line] = notice(
            "this row was taken as a point; if it holds the titles of the columns, add --lines {line}-", line=line + 1
        )
    table.note_totals()


def _drop_trailer(table: InputTable) -> None:
    """The settings and remarks below the last row."""
    while table.rows:
        last, filled = table.rows[-1], table.rows[-1].filled
        if len(filled) > 2 or not table.take_setting(last):
            if len(filled) > 1 or " " not in filled[0] or not filled[0][0].isalpha():
                break
            table.file_warnings.append(
                notice("line {line} was passed over as a remark: {text}", line=last.line, text=quoted(filled[0]))
            )
        table.rows.pop()


def _take_titles_from_remarks(table: InputTable) -> bool:
    """From the nearest remark that has a title for each column, and is no prose."""
    if table.separator is None or table.above:
        return False
    lines, (first, cells) = table.cells.lines, table.rows[0]
    remarks = [line for line in range(first - 1, 0, -1)[:_MOST_REMARKS] if lines[line - 1].strip("# -=\t")]
    found = {
        line: titles for line in remarks if (titles := titles_in_remark(lines[line - 1], table.separator, len(cells)))
    }
    if not found:
        return False
    line = max(found)
    is_nearest = line == remarks[0]
    if are_usual_units(found[line]) and line - 1 in found:
        table.units, line = found[line], line - 1
    if not is_nearest and any(re.fullmatch(r"[^\W\d_]{4,}", title) for title in found[line]):
        table.row_warnings[line] = notice("this remark was taken as the header; if it is none, give --columns")
    table.titles, table.header_line = found[line], line
    table.notes.append(notice("The titles are those in the remark in line {line}.", line=line))
    return True


def _note_doubts_without_header(table: InputTable) -> None:
    first = table.rows[0]
    table.titles = [""] * len(first.cells)
    table.has_row_names = bool(table.above) and table.above[0].cells[0] == "" and counts_rows(table.above[0].filled)
    del table.above[: table.has_row_names]
    opening = [row for row in table.above if len(row.cells) > 1]
    if len(table.rows) + len(opening) == 2 and len(first.filled) > 4:
        cause = "the points seem to run along two rows; give each point a row of its own"
        table.doubt = InputError(cause, line=first.line)
    elif opening or not all(looks_like_number(cell) or is_missing(cell) for cell in first.cells):
        cause = "no header was found, and this row has both words and numbers; --columns names the columns"
        mixed = next((row for row in opening if row.has_numbers), first)
        table.doubt = InputError(f"{cause}, and --lines leaves out what is no data", line=mixed.line)


def _drop_units(table: InputTable) -> None:
    filled = table.rows[0].filled if len(table.rows) > 1 else []
    if filled and all(map(may_be_unit, filled)):
        pairs = list(zip(table.rows[0].cells, table.rows[1].cells, strict=False))
        if all(is_missing(cell) for cell, below in pairs if looks_like_number(below)):
            # No unit stands over a number, so this is a row with gaps.
            return
        line, cells = table.rows.pop(0)
        table.units = list(map(str, cells))
        table.file_warnings.append(
            notice("line {line} was passed over as a row of units; nothing is converted", line=line)
        )


def _note_second_table(table: InputTable, header: list[str], numeric: Sequence[int]) -> None:
    """Words between the rows of numbers. After an empty line they are the titles of another table."""
    end, repeats = next((row.line for row in reversed(table.rows) if row.has_numbers), 0), set()
    perhaps = notice("if a second table begins here, say with --lines which one is meant")
    for before, row in pairwise(table.rows):
        # Most rows follow on and begin with a digit, and a long table should not wait for the tests below.
        if row.line == before.line + 1 and str(row.cells[0]).lstrip("-")[:1].isdigit():
            continue
        if not row.has_numbers and row.line < end and breaks_pattern(row, numeric):
            if row.filled == header:
                repeats.add(row.line)
                table.row_warnings[row.line] = notice(
                    "the header is repeated, and the rows below were taken as the same table; --lines reads one part"
                )
            elif row.line > before.line + 1:
                cause = "a second table seems to begin here; --lines says which one is meant"
                table.doubt = table.doubt or InputError(cause, line=row.line)
            else:
                table.row_warnings[row.line] = perhaps
        # gnuplot parts its tables by an empty line, and each may have titles in a remark.
        for remark in table.cells.lines[before.line + 1 : row.line - 1]:
            if titles_in_remark(remark, table.separator or "", len(row.cells)) not in ([], table.titles):
                table.row_warnings[row.line] = perhaps
    table.rows = [row for row in table.rows if row.line not in repeats]


def _note_row_names(table: InputTable) -> None:
    """R gives its row names the title "" in quotes. Or it gives them none, and the header is one cell short."""
    lines, firsts = table.cells.lines, [row.cells[0] for row in table.rows]
    are_distinct = len(set(firsts)) == len(firsts)
    if all(len(row.cells) == len(table.titles) + 1 and row.cells[-1] != "" for row in table.rows):
        is_quoted = all(lines[row.line - 1].startswith('"') for row in table.rows)
        # With commas, the extra cell may as well be the decimals of a number.
        are_counted = len(firsts) > 1 and table.separator != "," and counts_rows(firsts)
        are_words = not any(map(looks_like_number, firsts))
        if (are_distinct and (is_quoted or are_counted or are_words)) or (are_words and table.separator == " "):
            table.titles.insert(0, "")
            table.has_row_names = True
    elif are_distinct and table.titles[0] == "" and table.header_line:
        table.has_row_names = lines[table.header_line - 1].startswith('""') and "" not in firsts
