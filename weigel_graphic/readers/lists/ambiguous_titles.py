"""Settles the titles that can mean two things, by the other columns and by the numbers under them."""

import re
from collections.abc import Sequence
from statistics import median

from weigel_graphic.base.words import notice
from weigel_graphic.readers.networks.field_book import FieldEntry
from weigel_graphic.readers.text.messages import quoted
from weigel_graphic.survey.network import ObservationKind

from .given_points import GivenPoints
from .sights import RowEnds, sights_are_points
from .table import ListColumn, ListTable
from .titles import ANGLES, LENGTHS, MEASURED, METRES, key_of

# Lengths of levelled lines without a unit are metres if most exceed this. No standard deviation is so large.
MOST_KM = 20
# Standard deviations that are all below this count like the observations: in metres, gon or degrees.
SMALL_STDEV = 0.1
# Measured distances fit the given points within this share of their lengths, even if those are rough.
_FITTING = 0.02
_LEVELLED = ("dh", "rise", "fall", "back reading")
_LETTER_S = re.compile(r"s(?![a-z])", re.IGNORECASE)


def is_level_book(table: ListTable) -> bool:
    has_sights = bool(table.having("backsight") and table.having("foresight"))
    return has_sights and not sights_are_points(table) and not table.having("to", "target")


def settle_roles(table: ListTable, sights: Sequence[RowEnds], given: GivenPoints) -> None:
    """Of the columns that hold values."""
    _settle_vector_axes(table, given.axes)
    for column in table.having("sd"):
        column.role = "slope" if _is_slope(column, table) else "stdev"
    for column in table.having("distance"):
        if _LETTER_S.match(column.title) and _holds_stdevs(column, table):
            column.role = "stdev"
    for column in table.having("vertical"):
        _refuse_unless_zenith(column, table)
        column.role = "zenith"
    if (plain := table.having("distance")) and table.having("zenith", "inclination") and not table.having("slope"):
        table.warnings.append(
            notice(
                "the column {title} was taken as horizontal distances, though it stands beside vertical angles;"
                " if it is measured along the sight, say {option}",
                title=quoted(plain[0].title),
                option=table.retitled({plain[0]: "slope"}),
            )
        )
    if not table.having("dx", "dy"):
        for column in table.having("dz"):
            column.role = "dh"
    others = {column.role for column in table.having("type", *MEASURED, "rise", "back reading")}
    bare = table.having("value") or _titled_h(table)
    if not others and not bare and all(column.role for column in table.columns):
        others = {column.role for column in table.having("length") if column.unit != "km"}
    if not others or (bare and others == {"distance"}):
        _settle_bare_value(bare[0] if bare else None, table, given.has_positions, given.has_heights)
    _settle_lengths(table, sights, given)


def _settle_vector_axes(table: ListTable, axes: str | None) -> None:
    """The parts dN and dE of a vector become dx and dy, or dy and dx if x points east."""
    north, east = table.one("dn"), table.one("de")
    if not (north and east):
        for column in table.having("dn", "de"):
            column.role = ""
        return
    if axes not in (None, "ne", "en"):
        raise table.error(f"{quoted(north.title)} and {quoted(east.title)} need the axes ne or en; give dx and dy")
    if axes is None:
        warning = notice(
            "{north} is taken along x and {east} along y; say --axes en if x is east, or --axes ne if it is north",
            north=quoted(north.title),
            east=quoted(east.title),
        )
        table.warnings.append(warning)
    parts = {"de": "dx", "dn": "dy"} if axes == "en" else {"dn": "dx", "de": "dy"}
    for column in table.columns:
        column.role, column.of = parts.get(column.role, column.role), parts.get(column.of, column.of)


def _is_slope(column: ListColumn, table: ListTable) -> bool:
    """SD is a slope distance on a total station, and a standard deviation elsewhere."""
    values = table.rough_values(column)
    if column.unit not in ("", "m", "ft") or table.having("slope", "value") or not values:
        return False
    # The lengths of levelling lines may be kilometres, and so smaller than their standard deviations in mm.
    if table.having("dh") and not (column.unit or table.having("zenith", "vertical", "inclination", "stdev")):
        return False
    if distances := table.having("distance", "horizontal"):
        return median(values) >= 0.99 * median(table.rough_values(distances[0]) or [0.0]) > 0
    is_varied = len(set(values)) > len(values) / 4 and any(value % 1 for value in values) and median(values) > 1
    if table.having("zenith", "vertical", "inclination") and (is_varied or column.unit):
        return True
    if table.having("direction", "angle", "azimuth") and (is_varied or column.unit) and not table.having("stdev"):
        way_out = table.either(column, "slope", "stdev")
        raise table.error(
            f"the column {quoted(column.title)} may hold slope distances or standard deviations; {way_out}"
        )
    return bool(table.having("stdev")) or not table.having(*MEASURED, "rise", "back reading")


def _holds_stdevs(column: ListColumn, table: ListTable) -> bool:
    """The letter s stands for a distance (Strecke) as often as for a standard deviation."""
    values = table.rough_values(column)
    observed = table.having(*MEASURED, "value", "rise", "back reading") + _titled_h(table)
    if not values or observed == [column]:
        return False
    if column.unit == "m":
        return max(values) < SMALL_STDEV
    if column.unit:
        return column.unit not in ("km", "ft")
    if median(values) > MOST_KM or table.having("stdev", "weight"):
        return False
    if table.having("length", "setups", "distance", "horizontal", "slope", "dx") != [column]:
        return True
    way_out = table.either(column, "length", "stdev")
    raise table.error(f"the column {quoted(column.title)} may hold lengths or standard deviations; {way_out}")


def _titled_h(table: ListTable) -> list[ListColumn]:
    return [column for column in table.columns if key_of(column.title) in ("h", "hm")]


def _refuse_unless_zenith(column: ListColumn, table: ListTable) -> None:
    """Some steep sights among level ones do not make a column doubtful."""
    values = table.rough_values(column)
    if values and (
        min(values) < 0 or 2 * sum(45 < value < 155 or 205 < value < 355 for value in values) <= len(values)
    ):
        raise table.error(
            f"the vertical angles in {quoted(column.title)} may count from the zenith or from the horizon;"
            f" {table.either(column, 'inclination', *['zenith'] * (min(values) >= 0))}"
        )


def _settle_bare_value(column: ListColumn | None, table: ListTable, has_positions: bool, has_heights: bool) -> None:
    if column is None:
        cause = (
            "this is a list of lines between points, but no column says what was observed; call it 'dh', 'distance',"
            " 'direction', 'angle', 'azimuth', 'slope' or 'zenith', or 'dx', 'dy' and 'dz'"
        )
        if unknown := ", ".join(quoted(each.title) for each in table.columns if not each.role):
            cause += f" (not known: {unknown})"
        for each in [each for each in table.having("") if table.rough_values(each)][:1]:
            cause += f". For height differences, say {table.retitled({each: 'dh'})}"
        raise table.error(cause)
    is_length = column.unit in ("", *METRES)
    has_negatives = min(table.rough_values(column), default=0.0) < 0
    if is_length and (has_negatives or table.having("length") or (has_heights and not has_positions)):
        column.role, taken = "dh", notice("height differences")
    elif is_length and has_positions and not has_heights and not table.having("backsight", "distance"):
        column.role, taken = "horizontal", notice("horizontal distances")
    else:
        raise table.error(
            f"this is a survey network, but the column {quoted(column.title)} does not say what was observed. Give the"
            f" fixed points with --fix or --points, and if it holds no angles, {table.either(column, 'dh', 'HD')}"
        )
    _say_taken(column, table, taken, "HD" if column.role == "dh" else "dh")


def _say_taken(column: ListColumn, table: ListTable, taken: str, other_title: str) -> None:
    warning = notice(
        "the column {title} was taken as {what}; if it is not, say {option}",
        title=quoted(column.title),
        what=taken,
        option=table.retitled({column: other_title}),
    )
    table.warnings.append(warning)


def _settle_lengths(table: ListTable, sights: Sequence[RowEnds], given: GivenPoints) -> None:
    """Beside height differences alone, a distance is the length of the levelled line, unless it places the points."""
    stated = [each for each in table.having(*LENGTHS) if each.role == "length" or each.unit == "km"]
    for column in table.having(*LENGTHS):
        if not table.having(*_LEVELLED):
            column.role = "length" if table.having("type") else "distance"
        elif column in stated:
            column.role = "length"
        elif table.having(*ANGLES, "slope", "dx") or _are_measured(column, table, sights, given, bool(stated)):
            column.role = "distance"
        else:
            column.role = "" if stated else "length"


def _are_measured(
    column: ListColumn, table: ListTable, sights: Sequence[RowEnds], given: GivenPoints, has_lengths: bool
) -> bool:
    """They are if they have rows of their own, or if they place the new points and fit the given ones."""
    filled = [each for each in sights if column.cell(each.row) != "" and each.station and each.target]
    alone = sum(all(other.cell(each.row) == "" for other in table.having(*_LEVELLED)) for each in filled)
    if (given.has_positions or given.is_free) and (alone > 1 or has_lengths):
        return True
    lines = {frozenset((each.station, each.target)) for each in filled}
    names = {name for line in lines for name in line}
    new = names - given.placed
    has_datum = given.has_positions if given.is_free else len(names - new) > 1
    if not (new and has_datum) or len(lines) < 2 * len(new) - 3 * given.is_free:
        return False
    entries = [
        FieldEntry(kind=ObservationKind.DISTANCE, station=each.station, target=each.target, value=metres)
        for each in filled
        if (metres := table.metres(each.row, column) or 0.0) > 0
    ]
    do_fit = given.misfit(entries, table.source) < _FITTING
    if do_fit and column.role == "distance" and not alone:
        _say_taken(column, table, notice("horizontal distances"), "length")
    return do_fit
