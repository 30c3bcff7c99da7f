"""The groups of observations in a gama-local file, with their standard deviations and covariances."""

import math
import re
from dataclasses import dataclass

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import notice
from weigel_graphic.readers.text.messages import in_line
from weigel_graphic.survey.network import VECTOR, Observation, ObservationKind
from weigel_graphic.survey.units import DEGREE, GON, Unit

from .covariances import correlated_by
from .gkf_tree import LARGEST, NUMBER, Element

_DEGREES = re.compile(r"([+-]?)\s*([0-9]{1,9})-([0-9]{1,9})-([0-9]{1,9}(?:\.[0-9]*)?)")
_KINDS = {"s-distance": "slope distance", "z-angle": "zenith angle", "dh": "height difference"}
_DEFAULTS = {"s-distance": "distance-stdev", "z-angle": "zenith-angle-stdev"}
_REMEDIES = {
    "dh": "give it stdev (mm) or dist (km)",
    "point": "end <coordinates> with a <cov-mat>",
    "vec": "end <vectors> with a <cov-mat>",
}


@dataclass
class Group:
    """An <obs>, <height-differences>, <coordinates> or <vectors>."""

    element: Element
    # The <points-observations> in which it stands.
    defaults: Element
    m0: float
    direction_set: int
    warnings: list[str]

    def observations(self, correlations: list[Floats]) -> list[Observation]:
        """The correlations of a <cov-mat>, if there are any, join the list."""
        children = self.element.children
        matrix = next((each for each in children if each.name == "cov-mat"), None)
        if matrix and matrix is not children[-1]:
            raise matrix.error(f"<cov-mat> must come last in <{self.element.name}>")
        found = [each for child in children if child is not matrix for each in self._observations(child)]
        if matrix is None:
            return found
        covariances = _covariances(matrix, len(found))
        try:
            return correlated_by(covariances, found, correlations)
        except ValueError as error:
            raise matrix.error(f"<cov-mat> {error}") from None

    def _observations(self, element: Element) -> list[Observation]:
        if element.name == "point":
            kinds, name = [ObservationKind(axis) for axis in "xyz" if axis in element.attributes], element.word("id")
            if not kinds:
                raise element.error(f"the observed point {name} has no coordinates")
            return [self._observation(element, kind, kind, name) for kind in kinds]
        if element.name == "vec":
            if _height(element, "from_dh") != _height(element, "to_dh"):
                warning = notice("from_dh and to_dh are not used; a vector runs from mark to mark")
                self.warnings.append(in_line(element.line, warning))
            return [self._observation(element, kind, kind, element.word("from"), element.word("to")) for kind in VECTOR]
        kind, common = ObservationKind(_KINDS.get(element.name, element.name)), self.element.word("from", "")
        station = element.word("from", common or None)
        if kind is ObservationKind.DIRECTION and station != common:
            raise element.error(f'a direction takes its station from its set: write <obs from="{station}">')
        if kind is not ObservationKind.ANGLE:
            return [self._observation(element, kind, "val", station, element.word("to"))]
        backsight = element.word("bs", element.word("to", "") or None)
        target = element.word("fs", element.word("rs", "") or None)
        return [self._observation(element, kind, "val", station, backsight, target)]

    def _observation(self, element: Element, kind: ObservationKind, attribute: str, *ends: str) -> Observation:
        if kind.is_any_angle:
            value, unit = _angle(element, self.warnings)
        elif kind.is_distance:
            value, unit = element.positive(attribute), Unit.MILLIMETRE
        else:
            value, unit = element.number(attribute), Unit.MILLIMETRE
        set_up = element if "from_dh" in element.attributes else self.element
        return Observation(
            kind=kind,
            station=ends[0],
            backsight=ends[1] if len(ends) == 3 else None,
            target=ends[-1] if len(ends) > 1 else None,
            value=value,
            stdev=self._stdev(element, kind, value, ends) * unit.size,
            unit=unit,
            direction_set=self.direction_set if kind is ObservationKind.DIRECTION else None,
            instrument_height=_height(set_up, "from_dh") if kind.is_sloped else 0.0,
            target_height=_height(element, "to_dh") if kind.is_sloped else 0.0,
            km=element.number("dist") if kind.is_height and NUMBER.fullmatch(element.word("dist", "")) else None,
            line=element.line,
        )

    def _stdev(self, element: Element, kind: ObservationKind, value: float, ends: tuple[str, ...]) -> float:
        if self.element.children[-1].name == "cov-mat":
            return math.nan
        if "stdev" in element.attributes:
            return element.positive("stdev")
        if "dist" in element.attributes:
            return self.m0 * math.sqrt(element.positive("dist"))
        default = _DEFAULTS.get(element.name, f"{element.name}-stdev")
        if default in self.defaults.attributes:
            return _distance_stdev(self.defaults, value) if kind.is_distance else self.defaults.positive(default)
        remedy = _REMEDIES.get(element.name, f"give it stdev, or give <points-observations> a {default}")
        raise element.error(f"{kind.behaviour.label(ends)} has no standard deviation; {remedy}")


def _angle(element: Element, warnings: list[str]) -> tuple[float, Unit]:
    word = element.word("val")
    parts = _DEGREES.fullmatch(word)
    if parts is None:
        if re.search(r"[0-9][-°:' ]", word):
            raise element.error(f'val="{word}" is not an angle; write gon as a number, or degrees as 57-32-28.4')
        return element.number("val") * GON, Unit.CC
    degrees, minutes, seconds = map(float, parts.groups()[1:])
    if minutes >= 60 or seconds > 60:
        warning = notice("the angle {angle} has 60 or more minutes or seconds; it is used as typed", angle=word)
        warnings.append(in_line(element.line, warning))
    if degrees > 360:
        warning = notice("the angle {angle} exceeds 360°; if it is gon, write it as a plain number", angle=word)
        warnings.append(in_line(element.line, warning))
    return (-1 if parts[1] == "-" else 1) * (degrees + minutes / 60 + seconds / 3600) * DEGREE, Unit.ARC_SECOND


def _height(element: Element, attribute: str) -> float:
    return element.number(attribute) if attribute in element.attributes else 0.0


def _distance_stdev(defaults: Element, length: float) -> float:
    """a + b·Dᶜ millimetres, with D in kilometres."""
    what = f'distance-stdev="{defaults.word("distance-stdev")}"'
    terms = [defaults.parsed(word, what) for word in defaults.word("distance-stdev").split()]
    if len(terms) > 3 or (len(terms) == 3 and abs(terms[2]) > 10):
        raise defaults.error(f"{what} must be a, or a b, or a b c, for a + b·km^c millimetres")
    constant, factor, power = terms + [0.0, 1.0][len(terms) - 1 :]
    stdev = constant + factor * math.pow(length / 1000, power)
    if not 1 / LARGEST < stdev < LARGEST:
        raise defaults.error(f"{what} must give a positive standard deviation")
    return stdev


def _covariances(element: Element, count: int) -> Floats:
    size, band = element.number("dim"), element.number("band")
    if size != count:
        raise element.error(f"<cov-mat> has dim={size:g}, but its group has {count} observations")
    if band not in range(count):
        raise element.error(f"the band of <cov-mat> must be a whole number from 0 to {count - 1}")
    numbers = [element.parsed(word, f"{word!r} in <cov-mat>") for word in element.text.split()]
    places = [(row, column) for row in range(count) for column in range(row, min(row + int(band) + 1, count))]
    if len(numbers) != len(places):
        raise element.error(
            f"<cov-mat> with dim={count} and band={band:g} needs {len(places)} numbers, not {len(numbers)}"
        )
    rows, columns = np.array(places).T
    matrix = np.zeros((count, count))
    matrix[rows, columns] = matrix[columns, rows] = numbers
    return matrix
