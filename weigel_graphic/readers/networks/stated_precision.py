"""Standard deviations and weights as surveyors state them: 3, "2 mm + 2 ppm", "2 mm/sqrt(km)", "1/length"."""

import math
import re
from dataclasses import dataclass

from weigel_graphic.survey.network import ObservationKind
from weigel_graphic.survey.units import DEGREE, GON, Unit

_DECIMAL = r"([0-9]{1,9}(?:\.[0-9]+)?)"
# The sizes of units, in metres and in radians.
METRES = {"m": 1.0, "mm": 0.001, "cm": 0.01, "km": 1000.0, "ft": 0.3048}
RADIANS = {"cc": Unit.CC.size, "mgon": GON / 1000, "gon": GON, "degrees": DEGREE}
RADIANS |= {"arcsec": Unit.ARC_SECOND.size, "minutes": DEGREE / 60}
_ROOT_KM = r"[/*·]\s*(?:sqrt|√)\s*(?:km|\(\s*km\s*\))"
_LENGTH = re.compile(rf"{_DECIMAL}\s*(mm|cm|m)\s*(?:\+\s*{_DECIMAL}\s*ppm|({_ROOT_KM}))?")
_ANGLE = re.compile(rf"{_DECIMAL}\s*(?:(cc|mgon)|arcsec|[″\"])")


@dataclass(frozen=True, kw_only=True)
class StatedPrecision:
    """Either a weight, or a standard deviation that is the sum of the other terms."""

    weight: float | None = None
    # A bare number, which counts in the unit of the observation's residual.
    units: float = 0.0
    # In metres or radians.
    constant: float = 0.0
    per_km: float = 0.0
    # What is stated holds for one kilometre, and the variance grows with the length.
    for_one_km: bool = False

    @property
    def needs_length(self) -> bool:
        return self.for_one_km or self.per_km > 0

    def stdev(self, unit: Unit, m0: float, km: float) -> float:
        """In metres or radians. `m0` is the standard deviation of weight 1."""
        units = self.units if self.weight is None else m0 / math.sqrt(self.weight)
        return (units * unit.size + self.constant + self.per_km * km) * (math.sqrt(km) if self.for_one_km else 1.0)


def read_stdev(written: str | float, kind: ObservationKind) -> StatedPrecision:
    """A ValueError says what is wrong, in words that follow the name of the value."""
    if not isinstance(written, str):
        return StatedPrecision(units=_positive(written))
    text = written.strip().lower()
    if kind.is_any_angle:
        if not (terms := _ANGLE.fullmatch(text)):
            raise ValueError('must be a number, or have a unit as in "3 arcsec", "10 cc" or "1 mgon"')
        return StatedPrecision(constant=_positive(float(terms[1])) * RADIANS[terms[2] or "arcsec"])
    if not (terms := _LENGTH.fullmatch(text)):
        raise ValueError('must be a number, or be written as "2 mm", "2 mm + 2 ppm" or "2 mm/sqrt(km)"')
    constant, per_km = float(terms[1]) * METRES[terms[2]], float(terms[3] or 0) / 1000
    _positive(constant + per_km)
    return StatedPrecision(constant=constant, per_km=per_km, for_one_km=bool(terms[4]))


def read_weight(written: str | float) -> StatedPrecision:
    if not isinstance(written, str):
        return StatedPrecision(weight=_positive(written))
    if written.replace(" ", "").lower() != "1/length":
        raise ValueError('must be a number, or "1/length"')
    return StatedPrecision(weight=1.0, for_one_km=True)


def _positive(number: float) -> float:
    if not number >= 1e-15:
        raise ValueError("must be positive")
    return number
