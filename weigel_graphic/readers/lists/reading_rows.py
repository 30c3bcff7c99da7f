"""The rows of a list as observations, still without the units of their angles and without their precision."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import median
from typing import NamedTuple

from weigel_graphic.base.words import notice
from weigel_graphic.readers.networks.angles import is_one_number
from weigel_graphic.readers.networks.field_book import FieldEntry
from weigel_graphic.readers.tables.columns import TableRow
from weigel_graphic.readers.tables.totals import names_check
from weigel_graphic.readers.text.messages import quoted
from weigel_graphic.readers.text.numerals import looks_like_number
from weigel_graphic.survey.network import ObservationKind

from .ambiguous_titles import MOST_KM
from .table import ListColumn, ListTable
from .titles import MEASURED, key_of, read_title, unit_named

KINDS = {
    "dh": ObservationKind.HEIGHT_DIFFERENCE,
    **dict.fromkeys(("distance", "horizontal"), ObservationKind.DISTANCE),
    "slope": ObservationKind.SLOPE_DISTANCE,
    "direction": ObservationKind.DIRECTION,
    "angle": ObservationKind.ANGLE,
    "azimuth": ObservationKind.AZIMUTH,
    **dict.fromkeys(("zenith", "vertical", "inclination"), ObservationKind.ZENITH_ANGLE),
    **{part.value: part for part in (ObservationKind.DX, ObservationKind.DY, ObservationKind.DZ)},
}
_DITTO = ('"', "''", "〃", "„", "do.", "ditto")


class Listed(NamedTuple):
    entry: FieldEntry
    row: TableRow
    column: ListColumn
    # That of the row, where there is a column of units.
    unit: str = ""


def role_named(word: str) -> str:
    """The role of a column that would hold this type of observation, or ""."""
    role = read_title(word).role
    role = {"sd": "slope", "level": "dh", "length": "distance"}.get(role, role)
    # D may be a distance or a direction.
    return role if role in KINDS and len(key_of(word)) > 1 else ""


def line_lengths(table: ListTable, columns: list[ListColumn]) -> None:
    """Gives the columns that hold lengths of levelled lines their unit and meaning."""
    for column in columns:
        column.unit = column.unit or ("m" if median(table.rough_values(column) or [0]) > MOST_KM else "km")
        column.meaning = notice("the length of the levelled line, in {unit}", unit=column.unit)


def kilometres(table: ListTable, row: TableRow, column: ListColumn | None) -> float | None:
    metres = table.metres(row, column)
    if column and metres is not None and metres <= 0:
        raise table.error(f"the length in {quoted(column.title)} must be positive", row)
    return metres and metres / 1000


class SightRows:
    """Of a table whose roles are settled."""

    def __init__(self, table: ListTable) -> None:
        self.table = table
        station, target = table.one("station"), table.one("target")
        if not (station and target):
            raise table.error("a list of observations needs the columns 'from' and 'to', or 'station' and 'target'")
        self.station, self.target, self.backsight = station, target, table.one("backsight")
        self.type, self.unit, self.set = table.one("type"), table.one("unit"), table.one("set")
        self.heights, self.length = (table.one("hi"), table.one("ht")), table.one("length")
        self.values = table.having(*MEASURED)
        if self.type:
            self.values += table.having("value")
        # A second run of levelling may have been made the other way.
        runs = [(column, table.rough_values(column)) for column in table.having("dh")]
        self.returns = [column for column, run in runs[1:] if sum(map(float.__mul__, runs[0][1], run)) < 0]
        self._warned: set[ListColumn] = set()
        self._describe()

    def _describe(self) -> None:
        line_lengths(self.table, self.table.having("length"))
        for column, meaning in (
            (self.station, notice("the station")),
            (self.target, notice("the target")),
            (self.backsight, notice("the point from which an angle is counted")),
            (self.type, notice("the kind of each observation")),
            (self.unit, notice("the unit of each value")),
            (self.set, notice("the set of each direction")),
        ):
            if column:
                column.meaning = meaning

    def listed(self) -> Iterator[Listed]:
        """A station, its instrument height and its set hold until others are named."""
        table = self.table
        station, set_name, number, instrument = "", "", 0, None
        names_once = any(self.station.name(row) in ("", *_DITTO) and self.target.name(row) for row in table.rows)
        for row in table.rows:
            name, own_set = self.station.name(row), self.set.name(row) if self.set else ""
            target, is_closing = self.target.name(row), not name and row is table.rows[-1]
            if (not target and names_check(name)) or (is_closing and (not target or names_check(target))):
                table.warn(row, notice("this row was passed over as a total or a remark"))
                continue
            if name not in ("", *_DITTO) and (name != station or names_once):
                station, number, instrument = name, number + 1, None
            if own_set not in ("", set_name):
                set_name, number = own_set, number + 1
            given = table.metres(row, self.heights[0])
            if given is not None:
                instrument = given
            found = list(self._observations(row, station, number))
            if found and not (station and target):
                empty = self.target if station else self.station
                raise table.error(f"the column {quoted(empty.title)} is empty", row)
            if target and not found:
                table.warn(row, notice("this row names a target, but has no observation"))
            yield from (self._raised(each, instrument) for each in self._without_derived(found))

    def _observations(self, row: TableRow, station: str, number: int) -> Iterator[Listed]:
        table, target = self.table, self.target.name(row)
        backsight = self.backsight.name(row) if self.backsight else ""
        unit = self.unit.name(row) if self.unit else ""
        unit = unit_named(unit) or unit
        for column, role, value in self._values(row, unit):
            kind = KINDS[role]
            if kind in (ObservationKind.ANGLE, ObservationKind.DIRECTION):
                kind = self._angle_or_direction(row, column, kind, backsight)
            ends = (target, station) if column in self.returns else (station, target)
            entry = FieldEntry(
                kind=kind,
                station=ends[0],
                target=ends[1],
                backsight=backsight if kind is ObservationKind.ANGLE else None,
                value=value,
                from_horizon=role == "inclination",
                km=kilometres(table, row, self.length) if role == "dh" else None,
                direction_set=number,
                line=row.line,
            )
            yield Listed(entry, row, column, unit if column.role == "value" else "")

    def _values(self, row: TableRow, unit: str) -> Iterator[tuple[ListColumn, str, str | float]]:
        table = self.table
        if not self.values:
            yield from self._difference(row)
        for column in self.values:
            if (cell := column.cell(row)) == "":
                continue
            role = self._type(row) if column.role == "value" else column.role
            if KINDS[role].is_any_angle:
                is_spelt = isinstance(cell, str) and (is_one_number(cell) or not looks_like_number(cell))
                yield column, role, str(cell) if is_spelt else table.number(row, column)
            elif column.role == "value":
                # The column may be titled in degrees for the sake of its angles.
                usual = "m" if column.unit == "degrees" else ""
                yield column, role, table.metres(row, column, unit or usual) or 0.0
            else:
                yield column, role, table.metres(row, column) or 0.0

    def _difference(self, row: TableRow) -> list[tuple[ListColumn, str, float]]:
        """The height difference from two staff readings, or else from a rise and a fall, if the row has them."""
        table = self.table
        for up, down in (("back reading", "fore reading"), ("rise", "fall")):
            plus, minus = table.one(up), table.one(down)
            if plus and minus and (plus.cell(row) != "" or minus.cell(row) != ""):
                if up == "back reading" and "" in (plus.cell(row), minus.cell(row)):
                    raise table.error("the row needs both a backsight and a foresight", row)
                minus.meaning = notice("taken off {title}", title=plus.title)
                fall = table.metres(row, minus) or 0.0
                return [(plus, "dh", (table.metres(row, plus) or 0.0) - (abs(fall) if down == "fall" else fall))]
        return []

    def _type(self, row: TableRow) -> str:
        word = self.type.name(row) if self.type else ""
        if not (role := role_named(word)):
            kinds = "dh, distance, direction, angle, azimuth, slope, zenith, inclination, dx, dy or dz"
            raise self.table.error(f"the type {quoted(word)} is not known; write {kinds}", row)
        return role

    def _angle_or_direction(
        self, row: TableRow, column: ListColumn, kind: ObservationKind, backsight: str
    ) -> ObservationKind:
        """An angle has three points. With two, it is a reading of the circle."""
        if column.role == "value" and kind is ObservationKind.ANGLE and not backsight:
            raise self.table.error("an angle needs three points; add the column 'backsight', or write direction", row)
        if self.backsight and not backsight and kind is ObservationKind.ANGLE:
            raise self.table.error(f"the column {quoted(self.backsight.title)} is empty", row)
        is_angle = kind is ObservationKind.ANGLE or (column.role != "value" and not self.table.having("angle"))
        return ObservationKind.ANGLE if backsight and is_angle else ObservationKind.DIRECTION

    def _without_derived(self, found: list[Listed]) -> list[Listed]:
        """A total station works out the horizontal distance and the height difference from its other readings."""
        if not {ObservationKind.SLOPE_DISTANCE, ObservationKind.ZENITH_ANGLE} <= {each.entry.kind for each in found}:
            return found
        derived = [each for each in found if each.column.role in ("distance", "dh")]
        for each in derived:
            warning = notice(
                "{title} is not used beside a slope distance and a zenith angle, from which it follows; if it was"
                " measured by itself, give it a row of its own",
                title=quoted(each.column.title),
            )
            self._warn_once(each.row, each.column, warning)
        return [each for each in found if each not in derived]

    def _raised(self, each: Listed, instrument: float | None) -> Listed:
        if not each.entry.kind.is_sloped:
            return each
        heights = instrument, self.table.metres(each.row, self.heights[1])
        meanings = notice("the height of the instrument"), notice("the height of the target")
        for column, height, meaning in zip(self.heights, heights, meanings, strict=True):
            if column:
                column.means_metres(meaning)
            if column and height is None:
                self._warn_once(each.row, column, notice("an empty {title} is taken as 0", title=quoted(column.title)))
        entry = replace(each.entry, instrument_height=heights[0] or 0.0, target_height=heights[1] or 0.0)
        return each._replace(entry=entry)

    def _warn_once(self, row: TableRow, column: ListColumn, warning: str) -> None:
        if column not in self._warned:
            self._warned.add(column)
            self.table.warn(row, warning)
