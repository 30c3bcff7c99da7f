"""The units in which standard deviations, weights and residuals are stated."""

import math
from enum import Enum

TURN = 2 * math.pi
GON = TURN / 400
DEGREE = TURN / 360


class Unit(Enum):
    """A symbol, and the size of the unit in metres or radians."""

    METRE = ("m", 1.0)
    CENTIMETRE = ("cm", 0.01)
    MILLIMETRE = ("mm", 0.001)
    CC = ("cc", GON / 10_000)
    ARC_SECOND = ("″", DEGREE / 3600)

    def __init__(self, symbol: str, size: float) -> None:
        self.symbol = symbol
        self.size = size

    @property
    def whole(self) -> tuple[str, float]:
        """The symbol and size of the unit in which the observations themselves count."""
        if self is Unit.CC:
            return "gon", GON
        return ("°", DEGREE) if self is Unit.ARC_SECOND else Unit.METRE.value

    def written(self, value: float) -> str:
        """A value in metres or radians, as one who counts errors in this unit writes it."""
        if self is Unit.CC:
            return f"{value / GON:.5f} gon"
        if self is Unit.ARC_SECOND:
            minutes, hundredths = divmod(round(abs(value) / self.size * 100), 6000)
            sign = "-" if value < 0 and (minutes or hundredths) else ""
            return f"{sign}{minutes // 60}°{minutes % 60:02}′{hundredths / 100:05.2f}″"
        return f"{value:.4f} m"

    def written_error(self, count: float) -> str:
        """An error of so many of this unit, with its sign. A huge one is written like an observation."""
        if abs(count) < 9999.5:
            return f"{count:+.4g} {self.symbol}"
        return ("+" if count > 0 else "") + self.written(count * self.size)


def signed(angle: float) -> float:
    """The same angle within half a turn of zero."""
    return math.remainder(angle, TURN)


def unpacked_degrees(packed: float) -> float:
    """Radians from DDD.MMSS, as calculators write an angle. A ValueError if minutes or seconds reach 60."""
    degrees, rest = divmod(round(abs(packed) * 10**10), 10**10)
    minutes, microseconds = divmod(rest, 10**8)
    if minutes >= 60 or microseconds >= 60 * 10**6:
        raise ValueError(f"{packed} has 60 or more minutes or seconds, so it is not DDD.MMSS")
    return math.copysign(degrees + minutes / 60 + microseconds / 3600e6, packed) * DEGREE
