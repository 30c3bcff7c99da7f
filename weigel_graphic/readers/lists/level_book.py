"""A level book: staff readings in the columns backsight, intermediate and foresight, a row for each point."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

from weigel_graphic.base.shell import command, option_words
from weigel_graphic.base.words import notice
from weigel_graphic.readers.tables.columns import TableRow
from weigel_graphic.readers.text.messages import quoted
from weigel_graphic.survey.network import ObservationKind, Point, Status
from weigel_graphic.survey.phrases import listed as in_a_row

from .given_points import GivenPoints
from .reading_rows import Listed
from .table import ListColumn, ListTable
from .titles import key_of

# These say what a point is, and not which.
_NO_NAMES = ("", "cp", "tp", "wp", "is", "changepoint", "changept", "turningpoint", "wechselpunkt")
# All in metres. No staff is longer; two readings of one point from one set-up differ by less; so do its two levels.
_LONGEST_STAFF, _SAME_READING, _SAME_LEVEL = 30, 0.0051, 0.1
_ROUNDING = 0.0015


@dataclass(eq=False)
class _Staff:
    """A place where the staff stood."""

    name: str
    line: int
    # The staff of the backsight from which it was levelled. The first of a run of levels has none.
    start: "_Staff | None" = None
    # The line on which its run begins, and its height above that point.
    run: int = 0
    level: float = 0.0
    is_intermediate: bool = False
    booked: float | None = None


class LevelBook:
    """Each set-up gives the height differences from its backsight to its other points."""

    def __init__(self, table: ListTable, given: GivenPoints) -> None:
        self.table = table
        back, fore = table.one("backsight"), table.one("foresight")
        assert back and fore
        self.back, self.fore, self.between = back, fore, table.one("intermediate")
        self.levels = next(iter(table.having("level")), None)
        named = filter(None, map(table.one, ("point", "station", "from", "note")))
        self.names = next((column for column in named if any(map(column.name, table.rows))), None)
        if self.names:
            self.names.meaning = notice("the point on which the staff stands")
        meanings = notice("backsights"), notice("intermediate sights"), notice("foresights")
        for column, meaning in zip((back, self.between, fore), meanings, strict=True):
            if column:
                column.means_metres(meaning)
        # Here HI is the height of collimation, which follows from the readings.
        for column in table.having("hi"):
            column.role = "note"
        self.staffs: list[_Staff] = []
        # Each has its two ends, the rise between them, and the rows of the backsight and of the other reading.
        self.sights: list[tuple[_Staff, _Staff, float, TableRow, TableRow]] = []
        rows = table.without_totals(self.names, back)
        self._level([row for row in rows if any(each and each.cell(row) != "" for each in (back, self.between, fore))])
        self._settle_names({*given.points, *(each.name for each in self.staffs[:1])})
        self._use_booked_levels(given)

    def _reading(self, row: TableRow, column: ListColumn | None) -> float | None:
        reading = self.table.metres(row, column)
        if column and reading is not None and abs(reading) > _LONGEST_STAFF:
            way_out = self.table.retitled(dict.fromkeys(filter(None, (self.back, self.between, self.fore)), "{} (mm)"))
            raise self.table.doubt(f"no staff reads {reading:g} m, so these may be millimetres", way_out, row=row)
        return reading

    def _foresight_sign(self) -> int:
        """Some books write a minus before every foresight. Before a single one it means an inverted staff."""
        backs, fores = self.table.rough_values(self.back), self.table.rough_values(self.fore)
        is_titled_minus = any(sign in self.fore.title for sign in ("(-)", "(−)"))
        if max(fores, default=0) >= 0 or min(backs, default=0) < 0 or not (len(fores) > 1 or is_titled_minus):
            return 1
        self.table.warnings.append(notice("every foresight has a minus sign, which is not taken for an inverted staff"))
        return -1

    def _level(self, rows: Sequence[TableRow]) -> None:
        set_up: tuple[_Staff, float, TableRow] | None = None
        change_point, sign = None, self._foresight_sign()
        for row in rows:
            back, between, fore = (self._reading(row, each) for each in (self.back, self.between, self.fore))
            name = self.names.name(row) if self.names else ""
            name = "" if key_of(name) in _NO_NAMES else name
            readings = [each for each in (between, fore and sign * fore) if each is not None]
            if change_point and not readings and name in ("", change_point.name):
                # A backsight in a row of its own is to the point of the last foresight.
                staff = change_point
            else:
                staff = _Staff(name or f"({row.line})", row.line, run=row.line, is_intermediate=fore is back is None)
                self.staffs.append(staff)
            if staff.booked is None:
                staff.booked = self.table.metres(row, self.levels)
            for reading in readings:
                if set_up is None:
                    raise self.table.error(
                        "this reading has no backsight before it. In a level book a row is a point, with the foresight"
                        " to it and then the backsight to it; if a row is a set-up, add the columns 'from' and 'to'",
                        row,
                    )
                start, rise = set_up[0], set_up[1] - reading
                staff.start, staff.run, staff.level = start, start.run, start.level + rise
                self.sights.append((start, staff, rise, set_up[2], row))
            if fore is not None:
                set_up, change_point = None, staff
            if back is not None:
                set_up = staff, back, row

    def _settle_names(self, bench_marks: Collection[str]) -> None:
        """A name that returns may be one point, or a description such as "Floor"."""
        namesakes = defaultdict(list)
        for staff in self.staffs:
            namesakes[staff.name].append(staff)
        are_remarks = self.names is not None and self.names.role == "note"
        parted, joined = [], []
        for name, staffs in namesakes.items():
            pairs = [(one, other) for one, other in pairwise(staffs) if one.run == other.run]
            are_apart = any(abs(one.level - other.level) > _SAME_LEVEL for one, other in pairs)
            are_intermediate = all(each.is_intermediate for each in staffs)
            are_different = (are_remarks and are_intermediate and are_apart) or any(
                abs(one.level - other.level) > _SAME_READING or (are_remarks and are_intermediate)
                for one, other in pairs
                if other.start in (one, one.start)
            )
            if are_different and name not in bench_marks:
                parted.append(quoted(name))
                for staff in staffs:
                    staff.name = f"{name} ({staff.line})"
            elif are_apart or (pairs and (are_remarks or are_intermediate) and name not in bench_marks):
                joined.append(quoted(name))
        if parted:
            sentence = notice(
                "each row called {names} is taken as a point of its own, and named after its line",
                names=in_a_row(parted),
            )
            self.table.warnings.append(sentence)
        if joined:
            sentence = notice(
                "{names} is taken as the same point wherever it stands; if it is not, give each row a name of its own",
                names=in_a_row(joined),
            )
            self.table.warnings.append(sentence)

    def _use_booked_levels(self, given: GivenPoints) -> None:
        """A few levels are those of bench marks. Many were worked out from the first, and only check the readings."""
        booked = [(each, each.booked) for each in self.staffs if each.booked is not None]
        if self.levels is None or not booked:
            return
        steps = [
            (staff, z, z - earlier_z - (staff.level - earlier.level))
            for (earlier, earlier_z), (staff, z) in pairwise(booked)
            if staff.run == earlier.run
        ]
        are_many = len(booked) > max(2, len(self.staffs) / 2) or len(booked) == len(self.staffs)
        are_worked_out = are_many or sum(abs(gap) < 1e-6 for _, _, gap in steps) > 1
        held: dict[str, float] = {}
        if not given.has_heights and not given.is_free:
            for staff, z in booked[:1] if are_worked_out else booked:
                held.setdefault(staff.name, z)
            for name, z in held.items():
                given.points[name] = Point(name, z=z, plan=Status.ADJUSTED, height=Status.FIXED)
            given.titles["z"] = self.levels.bare_title
            names = ", ".join(held)
            self.levels.meaning = notice("the fixed height of {names}; other levels are not used", names=names)
        # After a slip in one level, the next may be right again.
        strays = [
            (staff, z, gap)
            for (staff, z, gap), before in zip(steps, [0.0, *(step[2] for step in steps)], strict=False)
            if min(abs(gap), abs(gap + before)) > _ROUNDING and staff.name not in given.points
        ]
        for staff, z, gap in strays[:1]:
            warning = notice(
                "line {line}: the booked level of {name} is {gap} mm from what the readings give, and is not used;"
                " if it is a known height, say {option}",
                line=staff.line,
                name=staff.name,
                gap=round(abs(gap) * 1000),
                option=command(option_words({"fix": [f"{n}={h:.10g}" for n, h in (held | {staff.name: z}).items()]})),
            )
            self.table.warnings.append(warning)
        if strays[1:]:
            names = in_a_row([staff.name for staff, _, _ in strays[1:]])
            self.table.warnings.append(notice("the booked levels of {names} differ from them too", names=names))

    def listed(self) -> list[Listed]:
        found, starts, kind = [], [], ObservationKind.HEIGHT_DIFFERENCE
        for start, staff, rise, start_row, row in self.sights:
            if start.name == staff.name:
                warning = notice(
                    "{name} is read again from the same set-up, {gap} mm from its backsight; this is only a check",
                    name=staff.name,
                    gap=round(abs(rise) * 1000),
                )
                self.table.warn(row, warning)
                continue
            each = Listed(
                kind=kind, station=start.name, target=staff.name, value=rise, line=row.line, row=row, column=self.back
            )
            found.append(each)
            starts.append(start_row)
        self._add_lengths(found, starts)
        return found

    def _add_lengths(self, found: list[Listed], starts: list[TableRow]) -> None:
        """`starts` has the row of each observation's backsight."""
        table = self.table
        backward, forward = table.one("back length"), table.one("fore length")
        if not (backward and forward):
            backward = forward = table.one("length", "distance", "horizontal")
        if backward is None or forward is None or not found:
            return
        lengths = [
            (table.metres(start, backward), table.metres(each.row, forward))
            for each, start in zip(found, starts, strict=True)
        ]
        is_shared = backward is forward and any(self.fore.cell(start) != "" for start in starts)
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
                title=forward.called,
            )
            table.warnings.append(warning)
            return
        for column in (backward, forward):
            column.meaning = notice("the length of the levelled line, in {unit}", unit=column.unit or "m")
        for each, (back, fore) in zip(found, lengths, strict=True):
            each.km = ((back or 0.0) + (fore or 0.0)) / 1000
