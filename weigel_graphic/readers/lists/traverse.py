"""The textbook's table of a traverse, in which the order of the rows says what was sighted.

A leg is the line from one station to the next. An angle turns at its station from the one before to the one after.
"""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from weigel_graphic.base.words import notice
from weigel_graphic.readers.tables.columns import TableRow
from weigel_graphic.readers.text.messages import quoted

from .sights import Sight
from .table import ListColumn, ListTable
from .titles import LENGTHS

# The ends of a bearing that stands before the first station or after the last.
UNNAMED = "(start)", "(end)"
_BETWEEN_ENDS = (r"\s+(?:to|[-–—→>]+)\s+", r"\s*[-–—→>/]+\s*", r"\s+", r"(?<=.)(?=[^\W\d])", r"(?<=^.)(?=.$)")


def is_traverse(table: ListTable) -> bool:
    """Also a list of lines such as A-B, and a chain of rows 'from' and 'to' with one angle at each station."""
    if table.having("backsight", "foresight", "type"):
        return False
    starts, ends = table.having("from", "station", "point"), table.having("to", "target")
    if not ends:
        return len(starts) < 2
    if len(starts) != 1 or not table.having("angle") or len(table.rows) < 3:
        return False
    is_chain = all(ends[0].name(row) == starts[0].name(after) for row, after in pairwise(table.rows))
    return is_chain and len({starts[0].name(row) for row in table.rows}) >= len(table.rows) - 1


def _own_ends(table: ListTable, row: TableRow, names: ListColumn | None) -> tuple[str, str] | None:
    """Those of a row that names its leg."""
    if names and (targets := table.one("to", "target")):
        targets.meaning = notice("the target")
        return names.name(row), targets.name(row)
    for legs in table.having("leg")[:1]:
        for pattern in _BETWEEN_ENDS:
            ends = re.split(pattern, legs.name(row))
            if len(ends) == 2 and all(ends):
                legs.meaning = notice("the two ends of each line")
                return ends[0], ends[1]
    if names is None:
        raise table.error(f"{quoted(legs.name(row))} does not name the two ends of a line; write them as A-B", row)
    return None


def _is_filled(row: TableRow, columns: Sequence[ListColumn]) -> bool:
    return any(column.cell(row) != "" for column in columns)


def _look_back(table: ListTable, stations: Sequence[tuple[str, TableRow]], fixed: Collection[str]) -> bool:
    """Whether fewer legs lack a length if the one in a station's row runs from the station before, and not on."""
    measured = [_is_filled(row, table.having(*LENGTHS)) for _, row in stations]
    if measured[0]:
        return False
    # The first and the last sight from a fixed station need no length.
    legs = range(stations[1][0] in fixed, len(stations) - 1 - (stations[-2][0] in fixed))
    ends_turn = all(_is_filled(stations[at][1], table.having("angle")) for at in (0, -1))
    is_left_over = measured[-1] and not (ends_turn and stations[0][0] != stations[-1][0])
    return sum(not measured[at + 1] for at in legs) < sum(not measured[at] for at in legs) + is_left_over


def traverse_sights(table: ListTable, fixed: Collection[str]) -> list[Sight]:
    """A row has one sight for its angle, which has a backsight, and one for its leg."""
    names, angles, lengths = table.one("from", "station", "point"), table.having("angle"), table.having(*LENGTHS)
    # Differences of coordinates were worked out from the rest.
    for column in table.having("dx", "dy", "dn", "de"):
        column.role = "note"
    along = table.having(*LENGTHS, "azimuth", "slope", "zenith", "vertical", "inclination", "dh", "rise", "fall")
    rows = table.without_totals(names or table.having("leg")[0], next(iter(lengths), None))
    own = {row.line: ends for row in rows if (ends := _own_ends(table, row, names))}
    if names and not {end for ends in own.values() for end in ends} & {names.name(row) for row in rows}:
        # The column numbers the lines, and does not name their ends.
        own = {}
    if names is None and not angles:
        return [Sight(row, *own[row.line]) for row in rows]
    stations = [(name, row) for row in rows if (name := names.name(row) if names else own[row.line][0])]
    if len(stations) < 2:
        raise table.error("a traverse needs a row for each of its stations, and at least two")
    order = [name for name, _ in stations]
    looks_back = not own and _look_back(table, stations, fixed)
    last = stations[-1][1].line
    runs_on = any(row.line >= last + looks_back and _is_filled(row, lengths) for row in rows)
    if order[0] == order[-1]:
        route = [order[-2], *order, order[1]]
    elif (order[-1], order[0]) in own.values() or (runs_on and not own):
        route = [order[-1], *order, order[0]]
        order.append(order[0])
    else:
        onward = own.get(last, UNNAMED)[1]
        route = [UNNAMED[0], *order, UNNAMED[1] if onward in order else onward]
    if names:
        shown = " – ".join(order if len(order) < 10 else [*order[:3], "…", *order[-2:]])
        names.meaning = notice("the stations of a traverse in their order, {names}", names=shown)
    if not own and any(_is_filled(row, lengths) for _, row in stations):
        where = notice("the station before") if looks_back else notice("the next station")
        table.notes.append(notice("A length in the row of a station runs to {where}.", where=where))
    found: dict[tuple[str, ...], Sight] = {}
    at = 0
    for row in rows:
        is_station = at < len(stations) and row is stations[at][1]
        at += is_station
        if _is_filled(row, angles):
            if not is_station:
                raise table.error("this angle has no station; write it in the row of its station", row)
            sight = Sight(row, route[at], route[at + 1], route[at - 1])
            # A loop may end by repeating its first rows.
            found.setdefault((*sight[1:4], *(each.name(row) for each in angles)), sight)
        if _is_filled(row, along):
            start = at - (is_station and looks_back)
            sight = Sight(row, *own.get(row.line, (route[start], route[start + 1])))
            found.setdefault((*sight[1:4], *(each.name(row) for each in along)), sight)
    return list(found.values())
