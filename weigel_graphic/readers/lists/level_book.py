"""A level book: staff readings in the columns backsight, intermediate and foresight, a row for each point."""

from dataclasses import replace

from weigel_graphic.base.words import notice
from weigel_graphic.readers.networks.field_book import FieldEntry
from weigel_graphic.readers.tables.columns import TableRow
from weigel_graphic.readers.tables.totals import names_check
from weigel_graphic.readers.text.messages import quoted
from weigel_graphic.survey.network import ObservationKind, Point, Status

from .reading_rows import Listed
from .table import ListColumn, ListTable
from .titles import key_of

# These say what a point is, and not which.
_NO_NAMES = ("", "cp", "tp", "wp", "is", "changepoint", "turningpoint", "wechselpunkt")
# No staff is as long as this many metres.
_LONGEST_STAFF = 30


class LevelBook:
    """Each set-up gives the height differences from its backsight to its other points."""

    def __init__(self, table: ListTable) -> None:
        self.table = table
        back, fore = table.one("backsight"), table.one("foresight")
        assert back and fore
        self.back, self.fore, self.between = back, fore, table.one("intermediate")
        self.names = table.one("point") or table.one("station") or table.one("from") or table.one("note")
        if self.names is None:
            raise table.error("a level book needs a column 'point' with the names of the points")
        self.names.meaning = notice("the point on which the staff stands")
        meanings = notice("backsights"), notice("intermediate sights"), notice("foresights")
        for column, meaning in zip((back, self.between, fore), meanings, strict=True):
            if column:
                column.means_metres(meaning)
        # Here HI is the height of collimation, which follows from the readings.
        for column in table.having("hi"):
            column.role = "note"
        self.rows = self._reading_rows()

    def _reading_rows(self) -> list[TableRow]:
        """Up to the sums that check the book."""
        table = self.table
        rows: list[TableRow] = []
        for row in table.rows:
            is_sum = any(map(names_check, row.filled))
            if not is_sum and not self._name(row) and len(rows) > 2 and (back := table.metres(row, self.back)):
                is_sum = abs(sum(table.metres(each, self.back) or 0.0 for each in rows) - back) < 1e-6
            if is_sum:
                table.warn(row, notice("this row was passed over as a total or a remark"))
            elif any(column and column.cell(row) != "" for column in (self.back, self.between, self.fore)):
                rows.append(row)
        return rows

    def _name(self, row: TableRow) -> str:
        name = self.names.name(row) if self.names else ""
        return "" if key_of(name) in _NO_NAMES else name

    def _reading(self, row: TableRow, column: ListColumn | None) -> float | None:
        reading = self.table.metres(row, column)
        if column and reading is not None and abs(reading) > _LONGEST_STAFF:
            raise self.table.error(
                f"no staff reads {reading:g} m; put the unit in the title, as in {quoted(column.title + ' (mm)')}", row
            )
        return reading

    def listed(self) -> list[Listed]:
        found: list[tuple[Listed, TableRow]] = []
        set_up: tuple[str, float, TableRow] | None = None
        last_foresight = ""
        for row in self.rows:
            back, between, fore = (self._reading(row, each) for each in (self.back, self.between, self.fore))
            name = self._name(row)
            if not name and fore is None and between is None:
                # A backsight in a row of its own is to the point of the last foresight.
                name = last_foresight
            name = name or f"({row.line})"
            for reading in (between, fore):
                if reading is None:
                    continue
                if set_up is None:
                    raise self.table.error(
                        "this reading has no backsight before it. In a level book a row is a point, with the foresight"
                        " to it and then the backsight to it; if a row is a set-up, add the columns 'from' and 'to'",
                        row,
                    )
                kind, rise = ObservationKind.HEIGHT_DIFFERENCE, set_up[1] - reading
                entry = FieldEntry(kind=kind, station=set_up[0], target=name, value=rise, line=row.line)
                found.append((Listed(entry, row, self.back), set_up[2]))
            if fore is not None:
                set_up, last_foresight = None, name
            if back is not None:
                set_up = name, back, row
        return self._with_lengths(found)

    def _with_lengths(self, found: list[tuple[Listed, TableRow]]) -> list[Listed]:
        """Each observation comes with the row of its backsight."""
        table, bare = self.table, [each for each, _ in found]
        backward, forward = table.one("back length"), table.one("fore length")
        if not (backward and forward):
            backward = forward = table.one("length", "distance", "horizontal")
        if backward is None or forward is None or not found:
            return bare
        lengths = [(table.metres(start, backward), table.metres(each.row, forward)) for each, start in found]
        is_shared = backward is forward and any(self.fore.cell(start) != "" for _, start in found)
        onward = [fore for _, fore in lengths]
        if is_shared and not lengths[0][0] and onward != sorted(onward, key=lambda length: length or 0):
            # One length in the row of a change point is that of the line to it, unless it is a chainage.
            lengths = [(0.0, fore) for fore in onward]
        elif is_shared or (backward is forward and not lengths[0][0]):
            lengths = []
        if not lengths or not all(back is not None and back >= 0 and fore and fore > 0 for back, fore in lengths):
            warning = notice(
                "the lengths in {title} are incomplete or may be chainages, and are not used; to weight by length,"
                " fill the columns 'BS dist' and 'FS dist'",
                title=quoted(forward.title),
            )
            table.warnings.append(warning)
            return bare
        for column in (backward, forward):
            column.meaning = notice("the length of the levelled line, in {unit}", unit=column.unit or "m")
        return [
            each._replace(entry=replace(each.entry, km=((back or 0.0) + (fore or 0.0)) / 1000))
            for each, (back, fore) in zip(bare, lengths, strict=True)
        ]

    def bench_marks(self) -> dict[str, Point]:
        """Where most rows have a reduced level, they were worked out from the first, and only that one is given."""
        column = next(iter(self.table.having("level")), None)
        rows = [row for row in self.rows if column and column.cell(row) != ""]
        if column is None or not rows:
            return {}
        if len(rows) > max(2, len(self.rows) / 2) or len(rows) == len(self.rows):
            rows = rows[:1]
        marks: dict[str, Point] = {}
        for row in rows:
            name, z = self._name(row) or f"({row.line})", self.table.metres(row, column)
            marks.setdefault(name, Point(name, z=z, plan=Status.ADJUSTED, height=Status.FIXED, line=row.line))
        column.meaning = notice("the fixed height of {names}; other levels are not used", names=", ".join(marks))
        return marks
