"""The groups of observations in a gama-local file, with their standard deviations and covariances."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from weigel_graphic.base.arrays import Floats
from weigel_graphic.base.words import notice
from weigel_graphic.readers.text.messages import in_line
from weigel_graphic.survey.network import VECTOR, Observation, ObservationKind
from weigel_graphic.survey.units import DEGREE, GON, Unit

from .covariances import correlated_by
from .gkf_tree import LARGEST, NUMBER, Element

_DEGREES = re.compile(r"([+-]?)\s*([0-9]{1,9})-([0-9]{1,9})-([0-9]{1,9}(?:\.[0-9]*)?)")
_SLOPED = {"s-distance": ObservationKind.SLOPE_DISTANCE, "z-angle": ObservationKind.ZENITH_ANGLE}
_DEFAULTS = {"s-distance": "distance-stdev", "z-angle": "zenith-angle-stdev"}


class PendingObservation(NamedTuple):
    """An observation that does not have its standard deviation yet."""

    element: Element
    observation: Observation


def _entry(
    element: Element, kind: ObservationKind, value: float, unit: Unit, *ends: str, number: int | None = None
) -> PendingObservation:
    observation = Observation(
        kind=kind,
        station=ends[0],
        backsight=ends[1] if len(ends) == 3 else None,
        target=ends[-1] if len(ends) > 1 else None,
        value=value,
        stdev=math.nan,
        unit=unit,
        direction_set=number if kind is ObservationKind.DIRECTION else None,
        line=element.line,
    )
    return PendingObservation(element, observation)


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


def sight(element: Element, group: Element, direction_set: int, warnings: list[str]) -> PendingObservation:
    """A child of <obs>."""
    kind, common = _SLOPED.get(element.name) or ObservationKind(element.name), group.word("from", "")
    station = element.word("from", common or None)
    if kind.is_sloped:
        value, unit = _angle(element, warnings) if kind.is_any_angle else (element.positive("val"), Unit.MILLIMETRE)
        bare = _entry(element, kind, value, unit, station, element.word("to")).observation
        instrument = _height(element if "from_dh" in element.attributes else group, "from_dh")
        raised = replace(bare, instrument_height=instrument, target_height=_height(element, "to_dh"))
        return PendingObservation(element, raised)
    if kind is ObservationKind.DISTANCE:
        return _entry(element, kind, element.positive("val"), Unit.MILLIMETRE, station, element.word("to"))
    if kind is ObservationKind.DIRECTION and station != common:
        raise element.error(f'a direction takes its station from its set: write <obs from="{station}">')
    if kind is not ObservationKind.ANGLE:
        return _entry(element, kind, *_angle(element, warnings), station, element.word("to"), number=direction_set)
    backsight = element.word("bs", element.word("to", "") or None)
    target = element.word("fs", element.word("rs", "") or None)
    return _entry(element, kind, *_angle(element, warnings), station, backsight, target)


def _height(element: Element, attribute: str) -> float:
    return element.number(attribute) if attribute in element.attributes else 0.0


def vector(element: Element, warnings: list[str]) -> list[PendingObservation]:
    ends = element.word("from"), element.word("to")
    if _height(element, "from_dh") != _height(element, "to_dh"):
        warnings.append(
            in_line(element.line, notice("from_dh and to_dh are not used; a vector runs from mark to mark"))
        )
    return [_entry(element, kind, element.number(kind), Unit.MILLIMETRE, *ends) for kind in VECTOR]


def height_difference(element: Element, group: Element) -> PendingObservation:
    ends = element.word("from", group.word("from", "") or None), element.word("to")
    bare = _entry(element, ObservationKind.HEIGHT_DIFFERENCE, element.number("val"), Unit.MILLIMETRE, *ends)
    if not NUMBER.fullmatch(element.word("dist", "")):
        return bare
    return PendingObservation(element, replace(bare.observation, km=element.number("dist")))


def coordinates(element: Element) -> list[PendingObservation]:
    given = [kind for kind in (ObservationKind.X, ObservationKind.Y, ObservationKind.Z) if kind in element.attributes]
    if not given:
        raise element.error(f"the observed point {element.word('id')} has no coordinates")
    return [_entry(element, kind, element.number(kind), Unit.MILLIMETRE, element.word("id")) for kind in given]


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


def _stdev(element: Element, observation: Observation, defaults: Element, m0: float) -> float:
    if "stdev" in element.attributes:
        return element.positive("stdev")
    if "dist" in element.attributes:
        return m0 * math.sqrt(element.positive("dist"))
    default = _DEFAULTS.get(element.name, f"{element.name}-stdev")
    if default in defaults.attributes:
        is_distance = observation.kind.is_distance
        return _distance_stdev(defaults, observation.value) if is_distance else defaults.positive(default)
    remedies = {
        "dh": "give it stdev (mm) or dist (km)",
        "point": "end <coordinates> with a <cov-mat>",
        "vec": "end <vectors> with a <cov-mat>",
    }
    remedy = remedies.get(element.name, f"give it stdev, or give <points-observations> a {default}")
    raise element.error(f"{observation.label} has no standard deviation; {remedy}")


def independent(entries: list[PendingObservation], defaults: Element, m0: float) -> list[Observation]:
    return [replace(each, stdev=_stdev(element, each, defaults, m0) * each.unit.size) for element, each in entries]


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


def correlated(entries: list[PendingObservation], element: Element, correlations: list[Floats]) -> list[Observation]:
    """The observations of a group with a <cov-mat>. Its correlations, if there are any, join the list."""
    covariances = _covariances(element, len(entries))
    try:
        return correlated_by(covariances, [entry.observation for entry in entries], correlations)
    except ValueError as error:
        raise element.error(f"<cov-mat> {error}") from None
