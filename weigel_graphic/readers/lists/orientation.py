"""Which way round the angles of a traverse turn, and what its given bearings tie it to."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.networks.angles import read_angle, written_angle
from weigel_graphic.readers.networks.field_book import FieldEntry
from weigel_graphic.readers.text.messages import in_line
from weigel_graphic.survey.network import ObservationKind

from .given_points import GivenPoints
from .table import ListTable
from .titles import sense_named
from .traverse import UNNAMED

# A reading is ruled out if its misfit exceeds this, and is ten times that of the other.
_CLEAR_MISFIT = 2e-4


def turned(entry: FieldEntry) -> FieldEntry:
    """An anticlockwise angle is the clockwise one from its target to its backsight."""
    return replace(entry, backsight=entry.target, target=entry.backsight) if entry.backsight else entry


def oriented(entries: Sequence[FieldEntry], table: ListTable, given: GivenPoints) -> list[FieldEntry]:
    """The title says which way the angles turn, or else the fixed points and bearings do."""
    angles = table.having("angle")
    lengths = {frozenset(each.ends) for each in entries if each.kind.is_distance}
    marks = {end for each in entries for end in each.ends} - given.placed - {end for leg in lengths for end in leg}
    marks -= {each.station for each in entries if each.backsight}
    for each in entries:
        leg = frozenset((each.station, each.ends[-1]))
        if lengths and leg not in lengths and not leg & marks and not leg <= given.placed:
            warning = notice("the leg from {start} to {end} has no length", start=each.station, end=each.target)
            table.warnings.append(in_line(each.line, warning))
    if not any(each.backsight for each in entries):
        return list(entries)
    entries = _with_given_bearings(entries, marks, table, given)
    if len(given.placed) == 1 and all(each.kind is not ObservationKind.AZIMUTH for each in entries):
        raise table.error(
            "one fixed point leaves the traverse free to turn; fix a second one, or give the bearing of one leg in a"
            " column 'Bearing'"
        )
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
                one=table.retitled(dict.fromkeys(angles, "clockwise")),
                other=table.retitled(dict.fromkeys(angles, "anticlockwise")),
            )
            table.warnings.append(warning)
    word = notice("clockwise") if sense == "clockwise" else notice("anticlockwise")
    table.notes.append(notice("Each angle turns {sense} from the station before to the next one.", sense=word))
    return readings[sense]


def _with_given_bearings(
    entries: Sequence[FieldEntry], marks: Collection[str], table: ListTable, given: GivenPoints
) -> list[FieldEntry]:
    """Beside angles, one or two bearings are given and held. More were worked out from the first."""
    bearings = [each for each in entries if each.kind is ObservationKind.AZIMUTH and not each.precision]
    legs: dict[frozenset[str], FieldEntry] = {}
    for each in bearings:
        is_given = len(bearings) < 3 or each is bearings[0] or any(end in marks for end in each.ends)
        if is_given and not given.placed.issuperset(each.ends):
            legs.setdefault(frozenset(each.ends), each)
    unused = [each for each in bearings if each not in legs.values()]
    if unused:
        warning = notice("this bearing is not used, nor is any other that follows from the angles or the fixed points")
        table.warnings.append(in_line(unused[0].line, warning))
    return [replace(each, held=each in bearings) for each in entries if each not in unused]


def _without_marks(entries: Sequence[FieldEntry], marks: Collection[str], table: ListTable) -> list[FieldEntry]:
    """A mark is a point with neither coordinates nor a distance. Its bearing and its angle give a leg's bearing."""
    from_station = {}
    for each in entries:
        if each.kind is ObservationKind.AZIMUTH:
            from_station[each.ends] = _radians(each, table)
            from_station[each.ends[::-1]] = _radians(each, table) + math.pi
    found = []
    for each in entries:
        mark = next((end for end in each.ends if end in marks), None)
        if mark is None or (mark not in UNNAMED and not any(mark in ends for ends in from_station)):
            found.append(each)
        elif each.backsight and (each.station, mark) in from_station:
            target, sign = (each.target, 1) if mark == each.backsight else (each.backsight, -1)
            bearing = written_angle(from_station[each.station, mark] + sign * _radians(each, table), each.angle_unit)
            found.append(replace(each, kind=ObservationKind.AZIMUTH, backsight=None, target=target, value=bearing))
        elif each.backsight:
            cause = (
                f"the angle at {each.station} lacks a point to sight; give that point a row before the first station"
                " or after the last, or give the bearing of the sight"
            )
            raise InputError(cause, table.source, each.line)
    return found


def _radians(entry: FieldEntry, table: ListTable) -> float:
    try:
        return read_angle(entry.value, entry.angle_unit or "")
    except ValueError as error:
        raise InputError(str(error), table.source, entry.line) from None
