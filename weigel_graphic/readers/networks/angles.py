"""Angles as surveyors write them."""

import re
from decimal import Decimal

from weigel_graphic.survey.units import DEGREE, GON, unpacked_degrees

_WHOLE = r"([0-9]{1,4})"
_DECIMAL = r"([0-9]{1,4}(?:[.,·][0-9]*)?)"
_DEGREE_MARK, _MINUTE_MARK, _SECOND_MARK = r"\s*(?:[°º˚d]|deg)\s*", r"\s*['′’‘´m]\s*", r"\s*(?:[\"″”“s]|''|′′|’’)"
_GAP = r"(?:\s*[-–:]\s*|\s+)"
_SEXAGESIMAL = re.compile(
    rf"{_WHOLE}(?:{_DEGREE_MARK}|{_GAP}){_WHOLE}(?:{_MINUTE_MARK}|{_GAP}){_DECIMAL}(?:{_SECOND_MARK})?"
    rf"|{_WHOLE}{_DEGREE_MARK}{_DECIMAL}{_MINUTE_MARK}"
    rf"|{_DECIMAL}{_DEGREE_MARK}"
)
_CENTESIMAL = re.compile(rf"{_WHOLE}\s*[gᵍ]\s*{_WHOLE}\s*[cᶜ]\s*{_DECIMAL}\s*(?:cc|ᶜᶜ)?|{_DECIMAL}\s*(?:gon|[gᵍ])")
# How each unit is written, how it is subdivided, its size and its full turn.
_UNITS = {"degrees": (_SEXAGESIMAL, 60, DEGREE, 360), "gon": (_CENTESIMAL, 100, GON, 400)}
# Degrees, with a single number meaning 306°52′12″ when it reads 306.5212.
_PACKED = "ddd.mmss"
ANGLE_UNITS = (*_UNITS, _PACKED)


def is_one_number(written: str | int | float | Decimal) -> bool:
    return not isinstance(written, str) or re.fullmatch(rf"[-−–+]?\s*{_DECIMAL}", written.strip()) is not None


def read_angle(written: str | int | float | Decimal, unit: str) -> float:
    """Radians. A ValueError says what is wrong with the angle."""
    if unit == _PACKED:
        angle = read_angle(written, "degrees")
        return unpacked_degrees(round(angle / DEGREE, 10)) if is_one_number(written) else angle
    pattern, base, size, turn = _UNITS[unit]
    other = next(name for name in _UNITS if name != unit)
    if isinstance(written, str):
        text = written.strip()
        sign = -1 if text.startswith(("-", "−", "–")) else 1
        text = re.sub(r"^[-−–+]\s*", "", text)
        match = re.fullmatch(_DECIMAL, text) or pattern.fullmatch(text)
        if match is None and _UNITS[other][0].fullmatch(text):
            raise ValueError(f'"{written}" is written in {other}, but angle_unit is "{unit}"')
        if match is None:
            examples = '"50 20 32.1", "50-20-32.1" or "50°20′32.1″"' if unit == "degrees" else "55.9358"
            raise ValueError(f'"{written}" is not an angle; write it as {examples}')
        parts = [float(re.sub("[,·]", ".", part)) for part in match.groups() if part is not None]
        if any(part >= base for part in parts[1:]):
            raise ValueError(f'"{written}" has {base} or more minutes or seconds')
        value: float = sign * sum(part / base**place for place, part in enumerate(parts))
    else:
        value = float(written)
    if not abs(value) <= turn:
        cause = f"{written} is more than a full turn of {turn} {unit}"
        if abs(value) <= 400:
            cause += f'; if the angles are gon, say angle_unit = "{other}" (--angle-unit for a list)'
        raise ValueError(cause)
    return float(value * size)
