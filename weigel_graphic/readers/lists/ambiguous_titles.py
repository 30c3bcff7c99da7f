"""Settles the titles that can mean two things, by the other columns and by the numbers under them."""

import re
from collections.abc import Sequence
from statistics import median

from weigel_graphic.base.words import notice
from weigel_graphic.readers.networks.field_book import FieldEntry
from weigel_graphic.readers.networks.stated_precision import METRES
from weigel_graphic.survey.network import ObservationKind

from .given_points import GivenPoints
from .sights import RowEnds, sights_are_points
from .table import DoubtError, ListColumn, ListTable
from .titles import ANGLES, LENGTHS, MEASURED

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
        warning = notice(
            "the column {title} was taken as horizontal distances, though it stands beside vertical angles; if it is"
            " measured along the sight, say {option}",
            title=plain[0].called,
            option=table.option(plain[:1], "slope"),
        )
        table.warnings.append(warning)
    if not table.having("dx", "dy"):
        for column in table.having("dz"):
            column.role = "dh"
    others = {column.role for column in table.having("type", *MEASURED, "rise", "back reading")}
    bare = table.having("value") or table.titled_h()
    if not others and not bare and all(column.role for column in table.columns):
        others = {column.role for column in table.having("length") if column.unit != "km"}
    if not others and not bare:
        raise _nothing_observed(table)
    if bare and others <= {"distance"}:
        _settle_bare_value(bare[0], table, given.has_positions, given.has_heights)
    _settle_lengths(table, sights, given)


def _settle_vector_axes(table: ListTable, axes: str | None) -> None:
    """The parts dN and dE of a vector become dx and dy, or dy and dx if x points east."""
    north, east = table.one("dn"), table.one("de")
    if not (north and east):
        for column in table.having("dn", "de"):
            column.role = ""
        return
    if axes not in (None, "ne", "en"):
        raise table.error(f"{north.called} and {east.called} need the axes ne or en; give dx and dy")
    if axes is None:
        warning = notice(
            "{north} is taken along x and {east} along y; say --axes en if x is east, or --axes ne if it is north",
            north=north.called,
            east=east.called,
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
        cause = f"the column {column.called} may hold slope distances or standard deviations"
        raise table.either(cause, column, "slope", "stdev")
    return bool(table.having("stdev")) or not table.having(*MEASURED, "rise", "back reading")


def _holds_stdevs(column: ListColumn, table: ListTable) -> bool:
    """The letter s stands for a distance (Strecke) as often as for a standard deviation."""
    values = table.rough_values(column)
    observed = table.having(*MEASURED, "value", "rise", "back reading") + table.titled_h()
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
    raise table.either(f"the column {column.called} may hold lengths or standard deviations", column, "length", "stdev")


def _refuse_unless_zenith(column: ListColumn, table: ListTable) -> None:
    """Some steep sights among level ones do not make a column doubtful."""
    values = table.rough_values(column)
    has_negatives = min(values, default=0.0) < 0
    level = sum(45 < value < 155 or 205 < value < 355 for value in values)
    if has_negatives or (values and 2 * level <= len(values)):
        cause = f"the vertical angles in {column.called} may count from the zenith or from the horizon"
        titles = ["inclination"] if has_negatives else ["inclination", "zenith"]
        if not table.having("direction", "angle", "azimuth", "slope"):
            cause += ", or be residuals, which are left out"
            titles.append("")
        raise table.either(cause, column, *titles)


def _nothing_observed(table: ListTable) -> DoubtError:
    cause = (
        "this is a list of lines between points, but no column says what was observed; call it 'dh', 'distance',"
        " 'direction', 'angle', 'azimuth', 'slope' or 'zenith', or 'dx', 'dy' and 'dz'"
    )
    if unknown := table.having(""):
        cause += f" (not known: {', '.join(each.called for each in unknown)})"
    numeric = [each for each in unknown if table.rough_values(each)]
    guesses = [titles for titles in (["dh"], ["dx", "dy", "dz"]) if len(titles) <= len(numeric)]
    return table.doubt(cause, *(table.retitled(dict(zip(numeric, titles, strict=False))) for titles in guesses))


def _settle_bare_value(column: ListColumn, table: ListTable, has_positions: bool, has_heights: bool) -> None:
    is_length = column.unit in ("", *METRES)
    has_negatives = min(table.rough_values(column), default=0.0) < 0
    if is_length and (has_negatives or table.having("length") or (has_heights and not has_positions)):
        column.role, taken = "dh", notice("height differences")
    elif is_length and has_positions and not has_heights and not table.having("backsight", "distance"):
        column.role, taken = "horizontal", notice("horizontal distances")
    else:
        cause = (
            f"this is a survey network, but the column {column.called} does not say what was observed. Give the fixed"
            " points with --fix or --points, and say whether it holds height differences or distances"
        )
        raise table.either(cause, column, "dh", "HD")
    _say_taken(column, table, taken, "HD" if column.role == "dh" else "dh")


def _say_taken(column: ListColumn, table: ListTable, taken: str, other_title: str) -> None:
    warning = notice(
        "the column {title} was taken as {what}; if it is not, say {option}",
        title=column.called,
        what=taken,
        option=table.option([column], other_title),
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
