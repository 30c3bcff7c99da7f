"""The textbook's table of a traverse, in which the order of the rows says what was sighted.

A leg is the line from one station to the next. An angle turns at its station from the one before to the one after.
"""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise

from weigel_graphic.base.words import notice
from weigel_graphic.readers.networks.angles import read_angle, written_angle
from weigel_graphic.readers.tables.columns import TableRow
from weigel_graphic.readers.text.messages import quoted
from weigel_graphic.survey.network import ObservationKind

from .given_points import GivenPoints
from .reading_rows import Listed
from .sights import RowEnds
from .table import ListColumn, ListTable
from .titles import LENGTHS, sense_named

# The ends of a bearing that stands before the first station or after the last.
_UNNAMED = "(start)", "(end)"
_BETWEEN_ENDS = (r"\s+(?:to|[-–—→>]+)\s+", r"\s*[-–—→>/]+\s*", r"\s+", r"(?<=.)(?=[^\W\d])", r"(?<=^.)(?=.$)")
# A reading is ruled out if its misfit exceeds this, and is ten times that of the other.
_CLEAR_MISFIT = 2e-4
_RUNS_ON, _RUNS_BACK = (
    notice("A length in the row of a station runs to {where}.", where=where)
    for where in (notice("the next station"), notice("the station before"))
)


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


def traverse_sights(table: ListTable, fixed: Collection[str]) -> list[RowEnds]:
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
        return [RowEnds(row, *own[row.line]) for row in rows]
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
        onward = own.get(last, _UNNAMED)[1]
        route = [_UNNAMED[0], *order, _UNNAMED[1] if onward in order else onward]
    if names:
        shown = " – ".join(order if len(order) < 10 else [*order[:3], "…", *order[-2:]])
        names.meaning = notice("the stations of a traverse in their order, {names}", names=shown)
    if not own and any(_is_filled(row, lengths) for _, row in stations):
        table.notes.append(_RUNS_BACK if looks_back else _RUNS_ON)
    found: dict[tuple[str, ...], RowEnds] = {}
    at = 0
    for row in rows:
        is_station = at < len(stations) and row is stations[at][1]
        at += is_station
        if _is_filled(row, angles):
            if not is_station:
                raise table.error("this angle has no station; write it in the row of its station", row)
            sight = RowEnds(row, route[at], route[at + 1], route[at - 1])
            # A loop may end by repeating its first rows.
            found.setdefault((*sight[1:4], *(each.name(row) for each in angles)), sight)
        if _is_filled(row, along):
            start = at - (is_station and looks_back)
            sight = RowEnds(row, *own.get(row.line, (route[start], route[start + 1])))
            found.setdefault((*sight[1:4], *(each.name(row) for each in along)), sight)
    return list(found.values())


def turned(entry: Listed) -> Listed:
    """An anticlockwise angle is the clockwise one from its target to its backsight."""
    return replace(entry, backsight=entry.target, target=entry.backsight) if entry.backsight else entry


def oriented(entries: Sequence[Listed], table: ListTable, given: GivenPoints) -> list[Listed]:
    """The title says which way the angles turn, or else the fixed points and bearings do."""
    angles = table.having("angle")
    lengths = {frozenset(each.ends) for each in entries if each.kind.is_distance}
    marks = {end for each in entries for end in each.ends} - given.placed - {end for leg in lengths for end in leg}
    marks -= {each.station for each in entries if each.backsight}
    for each in entries:
        leg = frozenset((each.station, each.ends[-1]))
        if lengths and leg not in lengths and not leg & marks and not leg <= given.placed:
            warning = notice("the leg from {start} to {end} has no length", start=each.station, end=each.target)
            table.warn(each.row, warning)
    if not any(each.backsight for each in entries):
        return list(entries)
    entries = _with_given_bearings(entries, marks, table, given)
    if len(given.placed) == 1 and all(each.kind is not ObservationKind.AZIMUTH for each in entries):
        raise table.error(
            "one fixed point leaves the traverse free to turn; fix a second one, or give the bearing of one leg in a"
            " column 'Bearing'"
        )
    if _RUNS_ON in table.notes and not marks:
        entries = _closing_best(entries, table, given)
    readings = {
        "clockwise": _without_marks(entries, marks, table),
        "anticlockwise": _without_marks(list(map(turned, entries)), marks, table),
    }
    sense = sense_named(angles[0].title)
    if not sense:
        sense = "clockwise"
        misfit, other = (given.misfit(each, table.source) for each in readings.values())
        if misfit > max(_CLEAR_MISFIT, 10 * other):
            sense = "anticlockwise"
            warning = notice(
                "the traverse closes only with anticlockwise angles; if they are clockwise, x and y have changed places"
            )
            table.warnings.append(warning)
        elif not other > max(_CLEAR_MISFIT, 10 * misfit):
            warning = notice(
                "the angles are taken as clockwise, and nothing confirms it; if they are not, the result is a mirror"
                " image. Say {one} or {other}",
                one=table.option(angles, "clockwise"),
                other=table.option(angles, "anticlockwise"),
            )
            table.warnings.append(warning)
    word = notice("clockwise") if sense == "clockwise" else notice("anticlockwise")
    table.notes.append(notice("Each angle turns {sense} from the station before to the next one.", sense=word))
    return readings[sense]


def _closing_best(entries: list[Listed], table: ListTable, given: GivenPoints) -> list[Listed]:
    """If every station of a loop has a length, only the closure tells whether that runs on or back."""
    before = {each.station: each.backsight for each in entries if each.backsight}
    if before.keys() != {each.station for each in entries if each.kind.is_distance} or {*before.values()} != {*before}:
        return entries
    back = [replace(each, target=before[each.station]) if each.kind.is_distance else each for each in entries]
    misfit, other = (
        min(given.misfit(own, table.source), given.misfit(list(map(turned, own)), table.source))
        for own in (entries, back)
    )
    if not misfit > max(_CLEAR_MISFIT, 100 * other):
        return entries
    table.notes[table.notes.index(_RUNS_ON)] = _RUNS_BACK
    table.warnings.append(
        notice("the loop closes only if the length in a station's row runs from the station before, and is read so")
    )
    return back


def _with_given_bearings(
    entries: Sequence[Listed], marks: Collection[str], table: ListTable, given: GivenPoints
) -> list[Listed]:
    """Beside angles, one or two bearings are given and held. More were worked out from the first."""
    bearings = [each for each in entries if each.kind is ObservationKind.AZIMUTH and not each.precision]
    legs: dict[frozenset[str], Listed] = {}
    for each in bearings:
        is_given = len(bearings) < 3 or each is bearings[0] or any(end in marks for end in each.ends)
        if is_given and not given.placed.issuperset(each.ends):
            legs.setdefault(frozenset(each.ends), each)
    unused = [each for each in bearings if each not in legs.values()]
    if unused:
        warning = notice("this bearing is not used, nor is any other that follows from the angles or the fixed points")
        table.warn(unused[0].row, warning)
    for each in bearings:
        each.held = True
    return [each for each in entries if each not in unused]


def _without_marks(entries: Sequence[Listed], marks: Collection[str], table: ListTable) -> list[Listed]:
    """A mark is a point with neither coordinates nor a distance. Its bearing and its angle give a leg's bearing."""
    from_station = {}
    for each in entries:
        if each.kind is ObservationKind.AZIMUTH:
            from_station[each.ends] = _radians(each, table)
            from_station[each.ends[::-1]] = _radians(each, table) + math.pi
    found = []
    for each in entries:
        mark = next((end for end in each.ends if end in marks), None)
        if mark is None or (mark not in _UNNAMED and not any(mark in ends for ends in from_station)):
            found.append(each)
        elif each.backsight and (each.station, mark) in from_station:
            target, sign = (each.target, 1) if mark == each.backsight else (each.backsight, -1)
            bearing = written_angle(from_station[each.station, mark] + sign * _radians(each, table), each.angle_unit)
            found.append(replace(each, kind=ObservationKind.AZIMUTH, backsight=None, target=target, value=bearing))
        elif each.backsight:
            raise table.error(
                f"the angle at {each.station} lacks a point to sight; give that point a row before the first station"
                " or after the last, or give the bearing of the sight",
                each.row,
            )
    return found


def _radians(entry: Listed, table: ListTable) -> float:
    try:
        return read_angle(entry.value, entry.angle_unit or "")
    except ValueError as error:
        raise table.error(str(error), entry.row) from None
