"""A network from lists of observations and their points, with an account of how each column was read."""

import os
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from weigel_graphic.adjustment.problems import Understanding
from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.networks.field_book import FieldBook, new_point
from weigel_graphic.readers.text.messages import escaped, quoted, suggestion
from weigel_graphic.survey.network import VECTOR, CoordinateSystem, Network, ObservationKind, Point, Status
from weigel_graphic.survey.phrases import listed as in_a_row

from .ambiguous_titles import is_level_book, settle_roles
from .angle_units import angle_unit_named, settle_angle_units
from .given_points import GivenPoints, fixed_names, given_points, points_within
from .level_book import LevelBook
from .options import ListOptions
from .precision import fill_in_precisions, read_precisions, stated_defaults
from .reading_rows import Listed, SightRows
from .sights import in_sets, named_sights
from .table import ListColumn, ListTable
from .titles import sense_named
from .traverse import is_traverse, oriented, traverse_sights, turned

_FEW = 3


def network_of_lists(
    tables: Sequence[ListTable], points: ListTable | None, source: str, options: ListOptions
) -> Network:
    is_in_order = is_traverse(tables[0])
    if points is None and is_in_order:
        points = points_within(tables[0], options.fix)
    given, book = given_points(points, options.fix, options.axes), FieldBook(source)
    entries: list[Listed] = []
    for table in tables:
        # Sets are numbered within each table.
        first = max((each.direction_set or 0 for each in entries), default=0)
        for each in _entries(table, given, angle_unit_named(options.angle_unit)):
            each.direction_set = first + (each.direction_set or 0)
            entries.append(each)
    if not entries:
        raise tables[0].error("the list has no observations")
    fill_in_precisions(entries, stated_defaults(options.precision), book.warnings)
    book.add(*entries)
    book.observations = in_sets(book.observations, book.warnings)
    names = [each.station for each in entries if is_in_order] + [end for each in entries for end in each.ends]
    network = book.network(_points(dict.fromkeys(names), given, fixed_names(options.fix)))
    _require_datum(network, given)
    everything = [*tables, points] if points else tables
    warnings = [*(each for table in everything for each in table.doubts()), *network.warnings]
    return replace(
        network,
        frame=CoordinateSystem(given.axes or "ne"),
        coordinate_titles=given.titles,
        title=tables[0].found.title.removeprefix("title:").strip(),
        warnings=(*warnings, *_about_names(network, given), *_about_axes(network, given)),
        understanding=Understanding(
            columns=tuple(
                (each.title, each.role if each.meaning else "unused") for table in tables for each in table.columns
            ),
            sheet=escaped(tables[0].found.sheet),
            notes=(*(each for table in tables for each in table.remarks()), *_about_points(points, network)),
        ),
    )


def _entries(table: ListTable, given: GivenPoints, angle_unit: str | None) -> list[Listed]:
    is_in_order = is_traverse(table)
    if is_level_book(table):
        entries = LevelBook(table, given).listed()
    else:
        sights = traverse_sights(table, given.placed) if is_in_order else named_sights(table)
        settle_roles(table, sights, given)
        entries = list(SightRows(table, is_in_order).listed(sights))
        settle_angle_units(entries, table, angle_unit)
        _describe(entries)
    read_precisions(entries, table)
    if is_in_order:
        return oriented(entries, table, given)
    return [turned(each) if sense_named(each.column.title) == "anticlockwise" else each for each in entries]


def _describe(listed: Sequence[Listed]) -> None:
    units = {"degrees": notice("degrees"), "ddd.mmss": "DDD.MMSS"}
    found: dict[ListColumn, dict[tuple[str, str], None]] = defaultdict(dict)
    for entry in listed:
        what = notice("angles above the horizon") if entry.from_horizon else entry.kind.behaviour.plural
        # A column of mixed values may be titled in degrees for the sake of its angles.
        length_unit = "m" if entry.column.unit in ("", "degrees") else entry.column.unit
        unit = entry.angle_unit or entry.unit or length_unit
        found[entry.column][what, units.get(unit, unit)] = None
    for column, own in found.items():
        column.meaning = in_a_row([notice("{what} in {unit}", what=what, unit=unit) for what, unit in own])


def _points(names: Collection[str], given: GivenPoints, fixed: Sequence[str]) -> dict[str, Point]:
    """Those that were observed. A file of points may hold many more."""
    for name in fixed:
        if name not in names:
            raise InputError(f"--fix names the point {quoted(name)}, which is not in the list{suggestion(name, names)}")
    points = {name: given.points.get(name, new_point(name)) for name in names}
    if not given.is_free:
        return points
    for name, point in points.items():
        plan = Status.DATUM if point.plan.is_unknown and (point.x is not None or not fixed) else point.plan
        height = Status.DATUM if point.height.is_unknown and (point.z is not None or not fixed) else point.height
        points[name] = replace(point, plan=plan, height=height)
    return points


def _require_datum(network: Network, given: GivenPoints) -> None:
    points, first = network.points.values(), network.observations[0].station
    held = (Status.FIXED, Status.DATUM)
    is_plane = any(not each.kind.is_height for each in network.observations)
    has_position = any(point.x is not None and point.plan in held for point in points)
    has_height = any(point.z is not None and point.height in held for point in points)
    if not given.is_free and not (has_position if is_plane else has_height):
        kind = "a survey network" if is_plane else "a levelling network"
        is_oriented = any(each.kind in (ObservationKind.AZIMUTH, *VECTOR) for each in network.observations)
        position = "X,Y[,Z]" if is_oriented else "X,Y[,Z] for two points or more"
        form = position if is_plane else "HEIGHT (with a decimal point)"
        stray = "; none of the given points is fixed in that way and in the list" if given.points else ""
        raise InputError(
            f"this is {kind}, and it needs a datum{stray}. Fix points with --fix {first}={form} or with --points FILE,"
            " or say --fix free for a free network"
        )
    if not any(point.plan.is_unknown or point.height.is_unknown for point in points):
        raise InputError(
            "every point is fixed, so there is nothing to adjust; give the points a column 'fixed',"
            " or name the fixed ones with --fix NAME"
        )


def _about_names(network: Network, given: GivenPoints) -> Iterator[str]:
    """A list declares no points, so a name that is spelt in two ways would make two."""
    spellings = defaultdict(list)
    for name in {**network.points, **given.points}:
        spellings[re.sub(r"[\s_-]|\.(?![0-9])", "", name.casefold()).lstrip("0")].append(quoted(name))
    for names in spellings.values():
        if len(names) > 1:
            yield notice("{names} are taken as different points", names=", ".join(names))
    # A long table of points is not expected to be used whole.
    names = [quoted(name) for name in given.points if name not in network.points]
    if 0 < len(names) <= _FEW:
        yield notice("no observation names the given points {names}; check their spelling", names=", ".join(names))


def _about_axes(network: Network, given: GivenPoints) -> Iterator[str]:
    """Two given points fit the mirror image of a network as well as the network itself."""
    has_angles = any(each.kind.is_angular for each in network.observations)
    if has_angles and not given.axes and 0 < len(network.given_places) < 3:
        yield notice(
            "x is taken as north and y as east, and the observations cannot confirm it; if x is east, the result is a"
            " mirror image. Say --axes ne or --axes en"
        )


def _about_points(table: ListTable | None, network: Network) -> Iterator[str]:
    if table:
        yield notice("The points are from {name}.", name=os.path.basename(table.source))
        yield from table.remarks()
    if fixed := [name for name, point in network.points.items() if Status.FIXED in (point.plan, point.height)]:
        yield notice("Fixed: {names}.", names=in_a_row(fixed))
