"""The rows of a list as observations, still without the units of their angles and without their precision."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median

from weigel_graphic.base.words import notice
from weigel_graphic.readers.networks.angles import DEFLECTION, is_one_number
from weigel_graphic.readers.networks.field_book import FieldEntry
from weigel_graphic.readers.tables.columns import TableRow
from weigel_graphic.readers.text.messages import quoted
from weigel_graphic.readers.text.numerals import looks_like_number
from weigel_graphic.survey.network import ObservationKind

from .ambiguous_titles import MOST_KM
from .sights import RowEnds
from .table import ListColumn, ListTable
from .titles import MEASURED, key_of, read_title, sense_named, unit_named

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


@dataclass(kw_only=True, eq=False)
class Listed(FieldEntry):
    """An entry with its cell. Its unit of angles and its precision are filled in later."""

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


class SightRows:
    """Of a table whose roles are settled. In a traverse, a row's angle and its leg are two sights."""

    def __init__(self, table: ListTable, is_traverse: bool) -> None:
        self.table, self.is_traverse = table, is_traverse
        self.type, self.unit = table.one("type"), table.one("unit")
        self.heights, self.length = (table.one("hi"), table.one("ht")), table.one("length")
        self.values = table.having(*MEASURED)
        if self.type:
            self.type.meaning = notice("the kind of each observation")
            self.values += table.having("value")
        if self.unit:
            self.unit.meaning = notice("the unit of each value")
        if length := self.length:
            length.unit = length.unit or ("m" if median(table.rough_values(length) or [0]) > MOST_KM else "km")
            length.meaning = notice("the length of the levelled line, in {unit}", unit=length.unit)
        # A second run of levelling may have been made the other way, and a back bearing always is.
        runs = [(column, table.rough_values(column)) for column in table.having("dh")]
        self.returns = [column for column, run in runs[1:] if sum(map(float.__mul__, runs[0][1], run)) < 0]
        self.returns += [each for each in table.having("azimuth") if key_of(each.title).startswith(("back", "bb"))]
        self._warned: set[ListColumn] = set()

    def listed(self, sights: Sequence[RowEnds]) -> Iterator[Listed]:
        for sight in sights:
            found = list(self._observations(sight))
            if found and not (found[0].station and found[0].target):
                empty = self.table.having("station" if sight.target else "target")[0]
                raise self.table.error(f"the column {empty.called} is empty", sight.row)
            if sight.target and not found:
                self.table.warn(sight.row, notice("this row names a target, but has no observation"))
            for each in self._without_derived(found):
                if each.kind.is_sloped:
                    self._raise(each, sight.instrument_height)
                yield each

    def _observations(self, sight: RowEnds) -> Iterator[Listed]:
        table, row, station = self.table, sight.row, sight.station
        unit = self.unit.name(row) if self.unit else ""
        unit = unit_named(unit) or unit
        values = list(self._values(row, unit))
        if self.is_traverse:
            values = [each for each in values if (each[1] == "angle") == bool(sight.backsight)]
        roles = {role for _, role, _ in values}
        if sight.may_start_at_backsight and sight.backsight and not roles & {"angle", "direction"}:
            station = sight.backsight
            note = notice("A row with neither a station nor an angle runs between its two other points.")
            if note not in table.notes:
                table.notes.append(note)
        for column, role, value in values:
            kind = KINDS[role]
            if kind in (ObservationKind.ANGLE, ObservationKind.DIRECTION):
                kind = self._angle_or_direction(row, column, kind, sight.backsight)
            if column.role == "dh" and {"dx", "dy"} <= roles and "dz" not in roles:
                kind = ObservationKind.DZ
            if "deflection" in key_of(column.title) and not DEFLECTION.fullmatch(str(value)):
                raise table.error(f"write L or R after the deflection {quoted(str(value))}", row)
            ends = (sight.target, station) if column in self.returns else (station, sight.target)
            yield Listed(
                kind=kind,
                station=ends[0],
                target=ends[1],
                backsight=sight.backsight if kind is ObservationKind.ANGLE else None,
                value=value,
                from_horizon=role == "inclination",
                km=self._kilometres(row) if kind is ObservationKind.HEIGHT_DIFFERENCE else None,
                direction_set=sight.number,
                line=row.line,
                row=row,
                column=column,
                unit=unit if column.role == "value" else "",
            )

    def _kilometres(self, row: TableRow) -> float | None:
        metres = self.table.metres(row, self.length)
        if self.length and metres is not None and metres <= 0:
            raise self.table.error(f"the length in {self.length.called} must be positive", row)
        return metres and metres / 1000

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
        if not backsight and kind is ObservationKind.ANGLE and (backsights := self.table.one("backsight")):
            raise self.table.error(f"the column {backsights.called} is empty; name the point, or write ditto", row)
        is_angle = kind is ObservationKind.ANGLE or (column.role != "value" and not self.table.having("angle"))
        if not backsight and sense_named(column.title) == "anticlockwise":
            raise self.table.error("an anticlockwise angle needs three points; add the column 'backsight'", row)
        return ObservationKind.ANGLE if backsight and is_angle else ObservationKind.DIRECTION

    def _without_derived(self, found: list[Listed]) -> list[Listed]:
        """An instrument works out the horizontal distance and the height difference, or the length of a vector."""
        kinds = {each.kind for each in found}
        if {ObservationKind.SLOPE_DISTANCE, ObservationKind.ZENITH_ANGLE} <= kinds:
            roles, origin = ("distance", "dh"), notice("a slope distance and a zenith angle")
        elif {ObservationKind.DX, ObservationKind.DY} <= kinds:
            roles, origin = ("distance", "slope"), notice("a vector")
        else:
            return found
        derived = [each for each in found if each.column.role in roles]
        for each in derived:
            warning = notice(
                "{title} is not used beside {origin}, from which it follows; if it was measured by itself, give it a"
                " row of its own",
                title=each.column.called,
                origin=origin,
            )
            self._warn_once(each.row, each.column, warning)
        return [each for each in found if each not in derived]

    def _raise(self, each: Listed, instrument: float | None) -> None:
        heights = instrument, self.table.metres(each.row, self.heights[1])
        meanings = notice("the height of the instrument"), notice("the height of the target")
        for column, height, meaning in zip(self.heights, heights, meanings, strict=True):
            if column:
                column.means_metres(meaning)
            if column and height is None:
                self._warn_once(each.row, column, notice("an empty {title} is taken as 0", title=column.called))
        each.instrument_height, each.target_height = (height or 0.0 for height in heights)

    def _warn_once(self, row: TableRow, column: ListColumn, warning: str) -> None:
        if column not in self._warned:
            self._warned.add(column)
            self.table.warn(row, warning)
