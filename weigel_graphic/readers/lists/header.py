"""The titles by which the header of a list is known, and a table with such a header as columns with roles."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import pairwise

from weigel_graphic.base.words import notice
from weigel_graphic.readers.tables.columns import CONSTANTS, Cell, TableRow, Vocabulary, is_missing
from weigel_graphic.readers.tables.table import InputTable
from weigel_graphic.readers.text.messages import quoted
from weigel_graphic.readers.text.numerals import looks_like_number

from .spaced import spaced_rows, spaced_titles
from .table import NO_NUMBERS, ListTable, columns_titled
from .titles import LENGTHS, MEASURED, OBSERVATION_WORDS, POINT_WORDS, key_of, unit_named

_WIDEST = 80
_CLEAR_ENDS = ({"from", "to"}, {"station", "target"}, {"von", "nach"}, {"standpunkt", "zielpunkt"})


def _is_of_observations(roles: set[str], keys: set[str]) -> bool:
    if {"backsight", "foresight"} <= roles and (roles & {"station", "point", "from"} or "value" not in roles):
        return True
    has_ends = bool(roles & {"from", "station"} and roles & {"to", "target", "point"})
    if has_ends and (any(ends <= keys for ends in _CLEAR_ENDS) or any(key.startswith(("from", "von")) for key in keys)):
        return True
    # Equations may have unknowns that are called start and end.
    if not keys.isdisjoint(CONSTANTS):
        return False
    has_angles = roles & {"angle", "azimuth"} or {"min", "sec"} <= keys
    is_traverse = has_angles and roles & {"station", "point", "leg"} and roles & {*LENGTHS}
    is_of_legs = {"leg", "dh"} <= roles and not roles & {"station", "point", "from"}
    return bool(is_traverse or is_of_legs or (has_ends and roles & {*MEASURED, "sd", "type"}))


def _is_of_points(roles: set[str], keys: set[str]) -> bool:
    return bool(roles & {"x", "y", "n", "e", "hoch", "rechts", "z", "geographic"}) and len(keys) > 1


def _vocabulary(words: Mapping[str, str], suffice: Callable[[set[str], set[str]], bool]) -> Vocabulary:
    def known(cells: Sequence[Cell]) -> int:
        if len(cells) > _WIDEST or any(looks_like_number(cell) or "=" in str(cell) for cell in cells):
            return 0
        roles = [column.role for column in columns_titled(cells, words)]
        return sum(map(bool, roles)) if suffice(set(roles), set(map(key_of, cells))) else 0

    def are_units(titles: Sequence[str], row: TableRow) -> bool:
        cells = [str(each.cell(row)) for each in columns_titled(titles, words) if each.role not in NO_NUMBERS]
        return any(map(unit_named, cells)) and not any(map(str.isdigit, "".join(cells)))

    return Vocabulary(known, are_units, partial(spaced_titles, words), partial(spaced_rows, words))


OBSERVATIONS = _vocabulary(OBSERVATION_WORDS, _is_of_observations)
POINTS = _vocabulary(POINT_WORDS, _is_of_points)


def are_equations(found: InputTable, has_list_options: bool) -> bool:
    """Unknowns may be called from and to. No list has a column 'absolute', a point -1, or a line from 1 to 1."""
    keys = set(map(key_of, found.titles)).intersection(CONSTANTS)
    ends = [each for each in columns_titled(found.titles) if each.role in ("from", "to", "station", "target")]
    pairs = [[end.name(row) for end in ends] for row in found.rows] if keys else []
    names = {name for pair in pairs for name in pair}
    if not pairs or not all(map(looks_like_number, names)):
        return False
    if "absolute" in keys or any(name.startswith(("-", "−")) for name in names):
        return True
    is_odd = len(ends) < 2 or names <= {"0", "1"} or not all(map(str.isdigit, names))
    return not has_list_options and (is_odd or any(len(set(pair)) < len(pair) for pair in pairs))


def list_table(found: InputTable, source: str, words: Mapping[str, str] = OBSERVATION_WORDS) -> ListTable:
    for place, unit in enumerate(found.units):
        # One title may span the degrees, minutes and seconds of an angle.
        if found.titles[place : place + 1] == [""]:
            found.titles[place] = {"minutes": "min", "arcsec": "sec"}.get(unit_named(unit), "")
    rows = [row for row in found.rows if not all(map(is_missing, row.cells))]
    table = ListTable(columns_titled(found.titles, words), rows, source, found, list(found.warnings))
    for column, unit in zip(table.columns, found.units, strict=False):
        if unit.strip("[]()- ") and column.role not in NO_NUMBERS:
            column.unit = unit_named(unit) or unit
    if not table.rows:
        raise table.error("there are no rows below the header")
    for row in found.above:
        # Where spaces part the cells, a title such as "Loop 7" has a number of its own.
        if sum(map(looks_like_number, row.filled)) > (found.separator == " "):
            text = quoted(" ".join(row.filled))
            table.warn(row, notice("this line is above the header and is not used: {text}", text=text))
    width, ends_in_note = len(table.columns), table.columns[-1].role == "note"
    for row in table.rows:
        # Only the words of a closing note may run past the header.
        if row.overflows(width) and not (ends_in_note and not looks_like_number(row.cell(width - 1))):
            hint = "; with commas between the cells, a number needs a decimal point" if found.separator == "," else ""
            raise table.error(f"the row has more cells than the header, which has {width}{hint}", row)
    _join_sexagesimal(table)
    return table


def _join_sexagesimal(table: ListTable) -> None:
    """Degrees, minutes and seconds in three columns become one angle in the first."""
    for (whole, minutes), (_, seconds) in pairwise(pairwise(list(table.columns))):
        keys = key_of(minutes.title), key_of(seconds.title)
        if re.search(r"^m$|min(utes)?$|'$", keys[0]) and re.search(r'^s$|se[ck](onds)?$|"$', keys[1]):
            if not whole.role or whole.role == "angle" or key_of(whole.title) == "d":
                whole.role = "value" if table.having("type") else "angle"
            whole.title, whole.unit = f"{whole.title}, {minutes.title}, {seconds.title}", "degrees"
            table.columns = [column for column in table.columns if column not in (minutes, seconds)]
            for at, row in enumerate(table.rows):
                if minutes.cell(row) != "" or seconds.cell(row) != "":
                    cells = list(row.cells)
                    cells[whole.place] = " ".join(each.name(row) or "0" for each in (whole, minutes, seconds))
                    table.rows[at] = TableRow(row.line, cells)
