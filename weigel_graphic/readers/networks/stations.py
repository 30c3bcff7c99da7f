"""The stations of a TOML network: what was observed at each, and how well."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import notice
from weigel_graphic.readers.text.messages import in_line
from weigel_graphic.survey.network import VECTOR, Centring, ObservationKind
from weigel_graphic.survey.units import Unit

from .angles import ANGLE_UNITS
from .field_book import FieldBook, FieldEntry, described
from .gkf_tree import NUMBER
from .stated_precision import StatedPrecision, read_stdev, read_weight
from .values import Value

# Observed coordinates stand with their points, and the three parts of a vector have one key.
_KINDS = {
    kind.replace(" ", "_"): kind for kind in ObservationKind if kind.behaviour.family not in ("coordinate", "vector")
}
_KINDS["vector"] = VECTOR[0]
_LENGTH_UNITS = {unit.symbol: unit for unit in (Unit.MILLIMETRE, Unit.CENTIMETRE, Unit.METRE)}
_HEIGHTS = ("instrument_height", "target_height")


class StationTables:
    def __init__(self, document: Value) -> None:
        length_unit = _LENGTH_UNITS[document["length_errors"].choice(tuple(_LENGTH_UNITS))]
        self.stdevs, self.weights = document["stdev"].only(*_KINDS, "centring"), document["weights"].only(*_KINDS)
        self.book = FieldBook(
            document.source,
            angle_unit=document["angle_unit"].choice(ANGLE_UNITS) if document["angle_unit"] else None,
            length_unit=length_unit,
            m0=document["m0"].positive() if document["m0"] else None,
            centring=_centring(self.stdevs["centring"], length_unit),
        )
        self.convergences: dict[tuple[str, str], float] = {}
        for number, station in enumerate(document["station"].each()):
            self._station(station.only("at", "convergence", *_HEIGHTS, *_KINDS), number)
        self._read_convergences(document["station"].each())

    def _station(self, station: Value, number: int) -> None:
        at = station["at"].word()
        readings = [
            (key, backsight, target, reading)
            for key, _ in station.items()
            if key in _KINDS
            for backsight, target, repeats in _sights(station[key], key == "angle")
            for reading in ([repeats] if key == "vector" and _is_bare_vector(repeats) else repeats.each())
        ]
        for key, backsight, target, reading in sorted(readings, key=lambda each: each[-1].line or 0):
            kind, details = _KINDS[key], _details(reading, _KINDS[key])
            entry = FieldEntry(
                kind=kind,
                station=at,
                backsight=backsight,
                target=target,
                value=0.0 if key == "vector" else _value(details["value"], kind),
                km=details["km"].positive() if details["km"] else None,
                direction_set=number,
                held=details["held"].flag(),
                line=reading.line,
            )
            if key == "vector":
                self._vector(entry, details)
                continue
            if kind.is_sloped:
                heights = (_height(details[name] or station[name], target) for name in _HEIGHTS)
                entry.instrument_height, entry.target_height = heights
            if entry.held and (own := details["stdev"] or details["weight"]):
                self._warn_unused(own, notice("a held observation gets no correction"))
            self.book.add(replace(entry, precision=self._precision(key, details, entry)))
        self._check_heights(station, {target for key, _, target, _ in readings if _KINDS[key].is_sloped})

    def _warn_unused(self, value: Value, reason: str) -> None:
        self.book.warnings.append(
            in_line(value.line, notice("{key} is not used: {reason}", key=value.key, reason=reason))
        )

    def _check_heights(self, station: Value, targets: set[str]) -> None:
        reason = notice("it counts only for a slope distance or a zenith angle, and there is none")
        for height in (station[name] for name in _HEIGHTS):
            by_target = height.items() if isinstance(height.content, dict) else None
            if height and by_target is None and not targets:
                self._warn_unused(height, reason)
            for target, each in by_target or ():
                if target not in targets:
                    self._warn_unused(each, reason)
            if by_target and (bare := sorted(targets - dict(by_target).keys())):
                warning = notice(
                    "{key} does not list {names}; it is taken as 0 there, unless the observation has its own",
                    key=height.key,
                    names=", ".join(bare),
                )
                self.book.warnings.append(in_line(height.line, warning))

    def _vector(self, entry: FieldEntry, details: Value) -> None:
        parts = [
            replace(entry, kind=kind, value=part.number())
            for kind, part in zip(VECTOR, _three(details["value"], "[dx, dy, dz]"), strict=True)
        ]
        if not details["covariance"]:
            self.book.add(*(replace(part, precision=self._precision("vector", details, part)) for part in parts))
        elif own := details["stdev"] or details["weight"]:
            raise own.error(f"the vector from {entry.station} to {entry.target} has a covariance too; give one of them")
        else:
            self.book.add_correlated(parts, _covariances(details["covariance"]))

    def _precision(self, key: str, details: Value, entry: FieldEntry) -> StatedPrecision | None:
        """The observation's own word outranks the default for its kind."""
        stdev, weight = details["stdev"], details["weight"]
        if not (stdev or weight):
            # One instrument measures both kinds of distance.
            if key == "slope_distance" and not (self.stdevs[key] or self.weights[key]):
                key = "distance"
            stdev, weight = self.stdevs[key], self.weights[key]
        if stdev and weight:
            raise weight.error(f"{described(entry)} has both a standard deviation and a weight; give one of them")
        stated = stdev or weight
        if not stated:
            return None
        if entry.kind in VECTOR and isinstance(stated.content, list):
            stated = _three(stated, "one value, or three for dx, dy and dz")[VECTOR.index(entry.kind)]
        return stated_precision(stated, entry.kind, is_weight=not stdev)

    def _read_convergences(self, stations: list[Value]) -> None:
        angular = (each for each in self.book.observations if each.kind.is_angular)
        lines = {frozenset((each.station, end)) for each in angular for end in each.ends}
        terms = [(station["at"].word(), *item) for station in stations for item in station["convergence"].items()]
        for at, target, term in terms:
            if frozenset((at, target)) not in lines or at == target:
                raise term.error(f"no angular observation runs along the line {at} – {target}, which has a convergence")
            if (at, target) in self.convergences or (target, at) in self.convergences:
                raise term.error(f"the line {at} – {target} already has a convergence; give it at one end only")
            self.convergences[at, target] = term.number() * self.book.angular_unit(term.line).size


def stated_precision(value: Value, kind: ObservationKind, is_weight: bool = False) -> StatedPrecision:
    written = value.content if isinstance(value.content, str) and not NUMBER.fullmatch(value.word()) else value.number()
    try:
        return read_weight(written) if is_weight else read_stdev(written, kind)
    except ValueError as error:
        raise value.error(f"{value.key} {error}") from None


def _centring(value: Value, unit: Unit) -> Centring | None:
    """One standard deviation for both ends of a sight, or a table of `instrument` and `target`."""

    def metres(end: Value) -> float:
        if not end or end.content == 0:
            return 0.0
        precision = stated_precision(end, ObservationKind.X)
        if precision.needs_length:
            raise end.error(f'{end.key} cannot depend on a length; write it as "1 mm"')
        return precision.stdev(unit, 1.0, 0.0)

    if isinstance(value.content, dict):
        return Centring(metres(value.only("instrument", "target")["instrument"]), metres(value["target"]))
    return Centring(metres(value), metres(value)) if value else None


def _value(written: Value, kind: ObservationKind) -> str | float:
    if not kind.is_any_angle:
        return written.positive() if kind.is_distance else written.number()
    if not isinstance(written.content, str | int | float | Decimal):
        raise written.error(f'{written.key} is not an angle; put it in quotes, as "50 20 32.1"')
    return written.content if isinstance(written.content, str) else written.number()


def _height(value: Value, target: str) -> float:
    """One height, or a table of them by target."""
    height = dict(value.items()).get(target) if isinstance(value.content, dict) else value
    return height.number() if height else 0.0


def _is_bare_vector(value: Value) -> bool:
    return isinstance(value.content, list) and not any(isinstance(part, list | dict) for part in value.content)


def _three(value: Value, form: str) -> list[Value]:
    if not isinstance(value.content, list) or len(value.content) != 3:
        raise value.error(f"{value.key} must be {form}")
    return value.each()


def _covariances(value: Value) -> Floats:
    form = "three rows of three numbers"
    matrix = np.array([[cell.number() for cell in _three(row, form)] for row in _three(value, form)])
    if not np.array_equal(matrix, matrix.T):
        raise value.error(f"{value.key} must be symmetric")
    return matrix


def _sights(table: Value, has_backsight: bool) -> Iterator[tuple[str | None, str, Value]]:
    for first, entry in table.items():
        if not has_backsight:
            yield None, first, entry
        elif not isinstance(entry.content, dict) or "value" in entry.content:
            raise entry.error(f"an angle needs two points: angle.{first}.TARGET = …")
        else:
            yield from ((first, target, readings) for target, readings in entry.items())


def _details(reading: Value, kind: ObservationKind) -> Value:
    """A bare value is short for { value = … }."""
    if not isinstance(reading.content, dict):
        return replace(reading, content={"value": reading.content})
    if "value" not in reading.content:
        raise reading.error(f'{reading.key} needs a value; a point name with a dot goes in quotes, as "12.1"')
    if kind in VECTOR:
        return reading.only("value", "stdev", "weight", "covariance")
    keys = ["value", "stdev", "weight", "held"]
    if not kind.is_distance:
        keys.append("km")
    if kind.is_sloped:
        keys += _HEIGHTS
    return reading.only(*keys)
