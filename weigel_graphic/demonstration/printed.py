"""A figure as a paper prints it: a decimal, or an angle such as −1°05′01″, which counts in seconds."""

from __future__ import annotations

import re
from dataclasses import dataclass

from weigel_graphic.base.words import NOTHING, Words

_FIGURE = re.compile(r"([+−]?)(?:(\d+)°(\d\d)′)?(\d+(?:\.(\d+))?)(″| m)?")
# Floating point must not turn a correctly rounded half into a discrepancy.
_SLACK = 1e-6


@dataclass(frozen=True)
class Printed:
    value: float
    decimals: int
    unit: str
    sexagesimal: bool
    plus: bool

    @classmethod
    def read(cls, text: str) -> Printed:
        if not (match := _FIGURE.fullmatch(text)):
            raise ValueError(f"{text!r} is not a printed figure")
        sign, degrees, minutes, last, decimals, unit = match.groups("")
        size = 3600 * int(degrees or 0) + 60 * int(minutes or 0) + float(last)
        return cls(-size if sign == "−" else size, len(decimals), unit, bool(degrees), sign == "+")

    def agrees_with(self, exact: float) -> bool:
        """Whether the exact value rounds to this one."""
        return abs(self.value - exact) <= (0.5 + _SLACK) * 10.0**-self.decimals

    def spelled(self, say: Words) -> str:
        sign = "+" if self.plus else ""
        return sign + self.alike(self.value, say)

    def alike(self, value: float | None, say: Words, more_decimals: int = 0) -> str:
        """Another value, written the way this one is."""
        decimals = self.decimals + more_decimals
        if value is None:
            return NOTHING
        if not self.sexagesimal or abs(value) < 60:
            return say.fixed(value, decimals) + self.unit
        minutes, seconds = divmod(round(abs(value), decimals), 60)
        sign = say.spelled("-") if value < 0 else ""
        padded = ("0" if seconds < 10 else "") + say.fixed(seconds, decimals)
        return f"{sign}{minutes // 60:.0f}°{minutes % 60:02.0f}′{padded}″"
