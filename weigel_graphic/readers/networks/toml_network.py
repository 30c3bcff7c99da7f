"""Networks typed as TOML: a list of points, then what was observed at each station."""

from dataclasses import replace
from typing import Any

from weigel_graphic.survey.network import AXES, METHODS, CoordinateSystem, Network, ObservationKind, Point, Status

from .field_book import FieldBook, FieldEntry, new_point
from .stations import StationTables, stated_precision
from .values import Value

_SETTINGS = ("title", "method", "angle_unit", "length_errors", "axes", "rotation", "azimuths_from")
_STATISTICS = ("m0", "precision", "confidence", "stdev", "weights")


def read_network_toml(document: dict[str, Any], text: str, source: str) -> Network:
    top = Value.document(document, text, source).only(*_SETTINGS, *_STATISTICS, "points", "station", "example")
    stations = StationTables(top)
    points = _points(top["points"], stations.book)
    if not stations.book.observations:
        raise top.error("the network has no observations; add a [[station]] for each place that was measured from")
    network = stations.book.network(points)
    apriori = top["precision"].choice(("aposteriori", "apriori")) == "apriori"
    if apriori and network.relative_weights:
        raise top["precision"].error("a priori precision needs standard deviations, or m0 beside the weights")
    confidence = top["confidence"].number() if top["confidence"] else 0.95
    if not 0 < confidence < 1:
        raise top["confidence"].error("confidence must lie between 0 and 1, such as 0.95")
    return replace(
        network,
        frame=CoordinateSystem(
            top["axes"].choice(AXES),
            top["rotation"].choice(("clockwise", "anticlockwise", "counterclockwise")) == "clockwise",
            top["azimuths_from"].choice(("north", "east", "south", "west"))[0],
        ),
        convergences=stations.convergences,
        apriori_precision=apriori,
        confidence=confidence,
        method=top["method"].choice(METHODS),
        title=top["title"].word() if top["title"] else "",
    )


def _points(table: Value, book: FieldBook) -> dict[str, Point]:
    if isinstance(table.content, list):
        return {name.word(): new_point(name.word(), name.line) for name in table.each()}
    if not isinstance(table.content, dict):
        raise table.error("points must be a table such as A = { x = 0, y = 0, fixed = true }, or a list of names")
    points: dict[str, Point] = {}
    for name, entry in table.items():
        if name in points:
            raise entry.error(f"point {name} is listed twice")
        points[name] = _point(name, entry, book)
    return points


def _point(name: str, entry: Value, book: FieldBook) -> Point:
    if not isinstance(entry.content, dict):
        raise entry.error(
            f"write point {name} as {{ x = …, y = …, fixed = true }}, or as {{}} if it is new;"
            " settings go above [points]"
        )
    entry.only("x", "y", "z", "fixed", "datum", "stdev")
    x, y, z = (entry[axis].number() if entry[axis] else None for axis in "xyz")
    if (x is None) != (y is None):
        raise entry.error(f"point {name} needs both x and y, or neither")
    given = ("xy" if x is not None else "") + ("z" if z is not None else "")
    fixed, datum = _coordinates_meant(entry["fixed"], name, given), _coordinates_meant(entry["datum"], name, given)
    if set(fixed) & set(datum):
        raise entry.error(f"point {name} cannot be both fixed and a datum point")
    if entry["stdev"]:
        observed = [axis for axis in given if axis not in fixed]
        if not observed:
            raise entry.error(f"point {name} has a stdev, but no coordinates that are free to be corrected")
        for axis in observed:
            kind = ObservationKind(axis)
            precision = stated_precision(entry["stdev"], kind)
            book.add(
                FieldEntry(kind=kind, station=name, value=entry[axis].number(), precision=precision, line=entry.line)
            )
    statuses = dict.fromkeys(fixed, Status.FIXED) | dict.fromkeys(datum, Status.DATUM)
    return Point(name, x, y, z, statuses.get("x", Status.ADJUSTED), statuses.get("z", Status.ADJUSTED), entry.line)


def _coordinates_meant(value: Value, name: str, given: str) -> str:
    """`true` means every coordinate that the point has."""
    if not isinstance(value.content, str) and not value.flag():
        return ""
    meant = value.choice(("xy", "z", "xyz")) if isinstance(value.content, str) else given
    if not meant or not set(meant) <= set(given):
        raise value.error(f"point {name} lacks the coordinates that {value.path[-1]} refers to")
    return meant
