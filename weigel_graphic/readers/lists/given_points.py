"""The points that go with a list: from a file or a worksheet, and from --fix."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from weigel_graphic.base.errors import InputError, WeigelError
from weigel_graphic.base.shell import command
from weigel_graphic.base.words import notice
from weigel_graphic.readers.networks.field_book import FieldBook, FieldEntry, new_point
from weigel_graphic.readers.networks.stated_precision import StatedPrecision
from weigel_graphic.readers.tables.columns import TableRow, are_mostly_numbers
from weigel_graphic.readers.tables.table import InputTable
from weigel_graphic.readers.text.messages import located, quoted, suggestion
from weigel_graphic.readers.text.numerals import looks_like_number, parse_number
from weigel_graphic.survey.network import AXES, CoordinateSystem, Point, Status

from .table import ListColumn, ListTable
from .titles import POINT_WORDS, by_word, key_of, read_title

# What each flag fixes.
_FLAGS = {"": ""} | by_word(
    {
        "xyz": "1 yes y true x ja j wahr fix fixed fest festpunkt fp known control held given bm xyz enh neh 3d",
        "": "0 no n false nein falsch new neu neupunkt np free frei adj adjust adjusted unknown approx approximate",
        "xy": "xy en ne 2d lage plan",
        "z": "z h 1d height hoehe",
        "datum": "datum",
    }
)
_AXES_BY_COUNT = {1: "z", 2: "xy", 3: "xyz"}
_COMPASS = {"n": "n", "hoch": "n", "e": "e", "rechts": "e"}


@dataclass
class GivenPoints:
    points: dict[str, Point] = field(default_factory=dict)
    # Where x and y point. None if nothing says so.
    axes: str | None = None
    is_free: bool = False
    # The input's own titles for x, y and z.
    titles: dict[str, str] = field(default_factory=dict)

    @property
    def placed(self) -> set[str]:
        """The names of those with a fixed position."""
        return {name for name, point in self.points.items() if point.plan is Status.FIXED}

    @property
    def has_positions(self) -> bool:
        return any(point.x is not None for point in self.points.values())

    @property
    def has_heights(self) -> bool:
        return any(point.z is not None for point in self.points.values())

    def misfit(self, entries: Sequence[FieldEntry], source: str) -> float:
        """By what share of their lengths the lines disagree when the points are placed by these observations.

        It tells a right reading of a table from a wrong one, and is infinite if some point cannot be placed.
        """
        from weigel_graphic.survey.starting import prepare

        book = FieldBook(source)
        for each in entries:
            book.add(replace(each, precision=StatedPrecision(units=1.0), km=None))
        points = {name: self.points.get(name, new_point(name)) for each in entries for name in each.ends}
        try:
            prepared = prepare(replace(book.network(points), frame=CoordinateSystem(self.axes or "ne")))
        except WeigelError:
            return math.inf
        return prepared.strain if len(prepared.guess.places) == len(points) else math.inf


def given_points(table: ListTable | None, fix: Sequence[str], axes: str | None) -> GivenPoints:
    if axes is not None and axes not in AXES:
        raise InputError(f"--axes says where x and y point, and must be one of {', '.join(AXES)}")
    given = GivenPoints(axes=axes, is_free="free" in fix)
    names = [each.strip() for each in fix if "=" not in each and each != "free"]
    if table:
        _read(table, given, fixes_all=not names and not given.is_free)
    for name in names:
        if name not in given.points:
            hint = suggestion(name, given.points) if table else ""
            raise InputError(f"--fix {quoted(name)} has no coordinates{hint}; write NAME=Z or NAME=X,Y or NAME=X,Y,Z")
        given.points[name] = _with_status(given.points[name], "xyz")
    for name, coordinates in (_fixed(each) for each in fix if "=" in each):
        point = given.points.get(name, new_point(name))
        x, y = coordinates[:2] if len(coordinates) > 1 else (point.x, point.y)
        z = point.z if len(coordinates) == 2 else coordinates[-1]
        given.points[name] = _with_status(replace(point, x=x, y=y, z=z), _AXES_BY_COUNT[len(coordinates)])
    return given


def fixed_names(fix: Sequence[str]) -> list[str]:
    return [(each.rpartition("=")[0] or each).strip() for each in fix if each != "free"]


def _fixed(assignment: str) -> tuple[str, list[float]]:
    name, _, values = assignment.rpartition("=")
    parts = values.split(";" if ";" in values else ",")
    if not name.strip() or len(parts) > 3:
        raise InputError(f"write --fix NAME=Z, NAME=X,Y or NAME=X,Y,Z with decimal points, not {quoted(assignment)}")
    with located(subject=f"--fix {quoted(assignment)}"):
        numbers = [parse_number(part.strip().replace(",", ".")) for part in parts]
        if max(map(abs, numbers)) > 10**12:
            raise InputError("this is too large for a survey")
    return name.strip(), [float(number) for number in numbers]


def _with_status(point: Point, flag: str) -> Point:
    status = Status.DATUM if flag == "datum" else Status.FIXED
    plan = status if point.x is not None and flag in ("xy", "xyz", "datum") else point.plan
    height = status if point.z is not None and flag not in ("", "xy") else point.height
    return replace(point, plan=plan, height=height)


def _read(table: ListTable, given: GivenPoints, fixes_all: bool) -> None:
    if geographic := table.having("geographic"):
        raise table.error(f"{geographic[0].called} is a geographic coordinate; give plane coordinates in metres")
    names = table.one("point") or table.columns[0]
    if names.role not in ("point", ""):
        raise table.error("the points have no names; add a column 'point'")
    names.meaning = notice("the name of the point")
    x, y = _plan_columns(table, given)
    if not table.having("fixed", "fixed xy", "fixed z"):
        _find_flags(table, names)
    coordinates, flags = (x, y, table.one("z")), table.having("fixed", "fixed xy", "fixed z")
    for axis, column in zip("xyz", coordinates, strict=True):
        if column:
            column.means_metres(axis)
        if column and table.found.is_known:
            given.titles[axis] = column.bare_title
    for column in flags:
        column.meaning = notice("which points are fixed")
    for row in table.rows:
        name = names.name(row)
        first, second, z = (table.metres(row, column) for column in coordinates)
        if not name:
            raise table.error("the point has no name", row)
        if (first is None) != (second is None):
            raise table.error(f"point {name} needs both x and y, or neither", row)
        point = Point(name, first, second, z, Status.ADJUSTED, Status.ADJUSTED)
        for column in flags:
            point = _with_status(point, _flag(table, row, column))
        if fixes_all and not flags:
            point = _with_status(point, "xyz")
        if given.points.setdefault(name, point) != point:
            raise table.error(f"point {name} is listed twice, and differently", row)


def _find_flags(table: ListTable, names: ListColumn) -> None:
    """Whatever its title, a column of words such as "known" and "new" says which points are fixed."""
    for column in table.having("", "note"):
        words = {key_of(column.name(row)) for row in table.rows}
        flags = {_FLAGS.get(word) for word in words if len(word) > 1}
        if column is not names and words <= _FLAGS.keys() and flags >= {"", "xyz"}:
            column.role = "fixed"


def _flag(table: ListTable, row: TableRow, column: ListColumn) -> str:
    word = column.name(row)
    flag = "xyz" if word in ("*", "!", "✓") else _FLAGS.get(key_of(word))
    if flag is None:
        raise table.error(f"{quoted(word)} in {column.called} is not known; write fixed, new, xy, z or datum", row)
    return column.role.removeprefix("fixed ") if flag == "xyz" and column.role != "fixed" else flag


def _plan_columns(table: ListTable, given: GivenPoints) -> tuple[ListColumn | None, ListColumn | None]:
    """Those of x and y. Settles `given.axes` if the titles name compass directions."""
    if table.having("rechts") and not table.having("hoch", "n", "x"):
        # R and H are Rechtswert and Hochwert.
        for column in table.titled_h()[:1]:
            column.role = "hoch"
    compass = {}
    for column in table.columns:
        # A title such as "Y (east)" says both.
        roles = [read_title(word, POINT_WORDS).role for word in re.split(r"[\W_]+", column.title)]
        letter = next((role for role in roles if role in ("x", "y")), "")
        heading = next((role for role in roles if role in _COMPASS), "")
        if letter and heading:
            column.role = letter
            if column.unit not in ("m", "ft"):
                column.unit = ""
            compass[column] = _COMPASS[heading]
        elif not letter and column.role in _COMPASS:
            compass[column] = _COMPASS[column.role]
    columns = table.having("x", "y", *_COMPASS)
    if not columns:
        return None, None
    roles = sorted(column.role for column in columns)
    if roles == ["x", "y"]:
        columns.sort(key=lambda column: column.role)
    elif len(columns) != 2 or {compass.get(column) for column in columns} != {"n", "e"}:
        titles = ", ".join(column.called for column in columns)
        raise table.error(f"the axes are doubtful ({titles}); give the columns 'x' and 'y', or 'east' and 'north'")
    elif given.axes or "hoch" in roles:
        columns.sort(key=lambda column: compass[column] != (given.axes or "ne")[0])
    axes = "".join(compass.get(column, "") for column in columns)
    if len(axes) == 2 and (axes not in AXES or given.axes not in (None, axes)):
        raise table.error(f"the titles {columns[0].called} and {columns[1].called} contradict the axes")
    if len(axes) == 2:
        given.axes = axes
    return columns[0], columns[1]


def points_within(table: ListTable, fix: Sequence[str]) -> ListTable | None:
    """The rows of a traverse's table that have coordinates. If all have, --fix must say which of them are given."""
    unknown = {each: read_title(each.title, POINT_WORDS) for each in table.having("", "level")}
    found = {each: title for each, title in unknown.items() if title.role in ("x", "y", "z", *_COMPASS)}
    names = table.having("from", "station", "point")
    if len(found) < 2 or not names:
        return None
    columns = [replace(each, role=title.role, unit=title.unit or each.unit) for each, title in found.items()]
    named = [row for row in table.rows if names[0].name(row)]
    rows = [row for row in named if any(each.cell(row) != "" for each in columns)]
    if len(rows) == len(named) and not fix:
        first = command(["--fix", names[0].name(rows[0])])
        raise table.error(f"every station has coordinates; name those that are given, as in {first}")
    for column in found:
        column.role, column.meaning = "note", notice("coordinates")
    return replace(table, columns=[replace(names[0], role="point"), *columns], rows=rows, warnings=[], notes=[])


def without_header(found: InputTable, source: str) -> ListTable:
    """A name, then z, or x and y, or all three; then perhaps a flag or a code."""
    rows = [row for at, row in enumerate(found.cells.rows) if at or any(map(looks_like_number, row.cells[1:3]))]
    table = ListTable([ListColumn(0, "1", "point")], rows, source, replace(found, header_line=None, notes=[]))
    width = max((len(row.cells) for row in rows), default=0)
    columns = [ListColumn(place, str(place + 1), "note") for place in range(1, width)]
    cells = {column: [column.cell(row) for row in rows if column.cell(row) != ""] for column in columns}
    count = next((at for at, each in enumerate(columns) if not are_mostly_numbers(cells[each])), len(columns))
    last = {str(cell) for cell in cells[columns[count - 1]]} if count > 1 else set()
    if count == 4 and last <= {"0", "1"}:
        count = 3
    elif not 0 < count < 4 or last == {"0", "1"} or last == {"1"}:
        raise table.error(
            "without a header, each row must be a name and then z, or x and y, or x, y and z;"
            " add a first row such as: point, east, north, height, fixed"
        )
    for column, role in zip(columns, _AXES_BY_COUNT[count], strict=False):
        column.role = role
    if count < len(columns):
        words = {key_of(cell) for cell in cells[columns[count]]}
        if words <= _FLAGS.keys() and any(_FLAGS[word] for word in words - {"bm"}):
            columns[count].role = "fixed"
    table.columns += columns
    return table
