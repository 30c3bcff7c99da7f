"""The stations of a TOML network: what was observed at each, and how well."""

import math
import re
from collections.abc import Iterator
from decimal import Decimal

from weigel_graphic.survey.network import Observation, ObservationKind
from weigel_graphic.survey.units import Unit

from .network_angles import ANGLE_UNITS, read_angle
from .network_values import Value

_KINDS = {
    "direction": ObservationKind.DIRECTION,
    "azimuth": ObservationKind.AZIMUTH,
    "angle": ObservationKind.ANGLE,
    "distance": ObservationKind.DISTANCE,
    "height_difference": ObservationKind.HEIGHT_DIFFERENCE,
}
_LENGTH_UNITS = {unit.symbol: unit for unit in (Unit.MILLIMETRE, Unit.CENTIMETRE, Unit.METRE)}
_DETAILS = ("value", "stdev", "weight", "held")
_DECIMAL = r"([0-9]{1,9}(?:\.[0-9]+)?)"
_WITH_PPM = re.compile(rf"{_DECIMAL}\s*mm\s*\+\s*{_DECIMAL}\s*ppm")


class Stations:
    def __init__(self, document: Value) -> None:
        self.angle_unit = document["angle_unit"].choice(ANGLE_UNITS) if document["angle_unit"] else None
        self.length_unit = _LENGTH_UNITS[document["length_errors"].choice(tuple(_LENGTH_UNITS))]
        self.stdevs, self.weights = document["stdev"].only(*_KINDS), document["weights"].only(*_KINDS)
        self.m0_is_given = bool(document["m0"])
        self.m0 = document["m0"].positive() if self.m0_is_given else 1.0
        self.observations: list[Observation] = []
        self.convergences: dict[tuple[str, str], float] = {}
        # The first observation whose precision is stated in each way: "stdev", "weight" or "neither".
        self.stated: dict[str, tuple[Value, str]] = {}
        for number, station in enumerate(document["station"].each()):
            self._station(station.only("at", "convergence", *_KINDS), number)
        self._read_convergences(document["station"].each())

    def _station(self, station: Value, number: int) -> None:
        at = station["at"].word()
        observations = [
            self._observation(key, at, backsight, target, reading, number)
            for key, _ in station.items()
            if key in _KINDS
            for backsight, target, readings in _sights(station[key], key == "angle")
            for reading in readings.each()
        ]
        self.observations += sorted(observations, key=lambda observation: observation.line or 0)

    def _read_convergences(self, stations: list[Value]) -> None:
        lines = {
            frozenset((each.station, end)) for each in self.observations if each.kind.is_angular for end in each.ends
        }
        terms = [(station["at"].word(), *item) for station in stations for item in station["convergence"].items()]
        for at, target, term in terms:
            if frozenset((at, target)) not in lines or at == target:
                raise term.error(f"no angular observation runs along the line {at} – {target}, which has a convergence")
            if (at, target) in self.convergences or (target, at) in self.convergences:
                raise term.error(f"the line {at} – {target} already has a convergence; give it at one end only")
            self.convergences[at, target] = term.number() * self._angular_unit(term).size

    def _angular_unit(self, value: Value) -> Unit:
        if self.angle_unit is None:
            raise value.error('the unit of the angles is not stated; put angle_unit = "degrees" or "gon" at the top')
        return Unit.CC if self.angle_unit == "gon" else Unit.ARC_SECOND

    def _angle(self, written: Value) -> float:
        is_text_or_number = isinstance(written.content, str | int | float | Decimal)
        if not is_text_or_number:
            raise written.error(f'{written.key} is not an angle; put it in quotes, as "50 20 32.1"')
        angle = written.content if isinstance(written.content, str) else written.number()
        try:
            return read_angle(angle, self.angle_unit or "")
        except ValueError as error:
            raise written.error(str(error)) from None

    def _observation(
        self, key: str, at: str, backsight: str | None, target: str, reading: Value, number: int
    ) -> Observation:
        kind = _KINDS[key]
        details = _details(reading, kind)
        written = details["value"]
        unit = self._angular_unit(reading) if kind.is_angular else self.length_unit
        if kind is ObservationKind.DISTANCE:
            value = written.positive()
            kilometres: float | None = value / 1000
        else:
            value = self._angle(written) if kind.is_angular else written.number()
            kilometres = details["km"].positive() if details["km"] else None
        return Observation(
            kind=kind,
            station=at,
            backsight=backsight,
            target=target,
            value=value,
            stdev=self._stdev(key, details, unit, kilometres, f"the {kind} from {at} to {target}"),
            unit=unit,
            direction_set=number if kind is ObservationKind.DIRECTION else None,
            held=details["held"].flag(),
            line=reading.line,
        )

    def _stdev(self, key: str, details: Value, unit: Unit, kilometres: float | None, label: str) -> float:
        """In metres or radians. The observation's own word outranks the default for its kind."""
        own = details["stdev"] or details["weight"]
        stdev, weight = (details["stdev"], details["weight"]) if own else (self.stdevs[key], self.weights[key])
        if stdev and weight:
            raise weight.error(f"{label} has both a standard deviation and a weight; give one of them")
        if stdev or weight or not details["held"].flag():
            self.stated.setdefault("stdev" if stdev else "weight" if weight else "neither", (details, label))
        if stdev:
            terms = _WITH_PPM.fullmatch(str(stdev.content).strip()) if key == "distance" else None
            if terms and kilometres and (millimetres := float(terms[1]) + float(terms[2]) * kilometres):
                return millimetres / 1000
            return stdev.positive() * unit.size
        if isinstance(weight.content, str) and weight.content.replace(" ", "").lower() == "1/length":
            if kilometres is None:
                raise details.error(f"{label} is weighted by 1/length but has no length; write {{ value = …, km = … }}")
            return self.m0 * unit.size * math.sqrt(kilometres)
        return self.m0 * unit.size / math.sqrt(weight.positive() if weight else 1.0)

    def observe_coordinate(self, kind: ObservationKind, name: str, point: Value) -> None:
        self.stated.setdefault("stdev", (point, f"point {name}"))
        stdev = point["stdev"].positive() * self.length_unit.size
        self.observations.append(
            Observation(
                kind=kind, station=name, value=point[kind].number(), stdev=stdev, unit=self.length_unit, line=point.line
            )
        )

    def check_precision(self) -> tuple[str, ...]:
        """Refuse precisions that cannot be compared with each other. Returns the warnings."""
        if "neither" in self.stated:
            reading, label = self.stated["neither"]
            if len(self.stated) > 1 or len({observation.unit for observation in self.observations}) > 1:
                raise reading.error(
                    f"{label} has no standard deviation; give it stdev or weight, or a default in [stdev] or [weights]"
                )
            return ("no standard deviations or weights are given, so every observation has weight 1",)
        if len(self.stated) > 1 and not self.m0_is_given:
            reading, label = self.stated["weight"]
            raise reading.error(
                f"{label} has a weight while others have standard deviations;"
                " put m0, the standard deviation of weight 1, at the top"
            )
        return ()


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
        return Value({"value": reading.content}, reading.path, reading.text, reading.source, reading.lines)
    if "value" not in reading.content:
        raise reading.error(f'{reading.key} needs a value; a point name with a dot goes in quotes, as "12.1"')
    return reading.only(*_DETAILS, *(() if kind is ObservationKind.DISTANCE else ("km",)))
