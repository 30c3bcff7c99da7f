"""Angles as surveyors write them."""

import math
import re
from decimal import Decimal

from weigel_graphic.survey.units import DEGREE, GON, TURN, unpacked_degrees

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
_QUADRANT = re.compile(r"([NS])\.?\s*([0-9].*?)\s*([EOW])\.?", re.IGNORECASE)
_CARDINAL = re.compile(r"(?:due )?(n|e|s|w)(?:orth|ast|outh|est)?", re.IGNORECASE)
# By how much a traverse turns off the straight line, to the left or to the right.
DEFLECTION = re.compile(r"([0-9].*?)\s*([LR])t?", re.IGNORECASE)
# How each unit is written, how it is subdivided, its size and its full turn.
_UNITS = {"degrees": (_SEXAGESIMAL, 60, DEGREE, 360), "gon": (_CENTESIMAL, 100, GON, 400)}
# Degrees, with a single number meaning 306°52′12″ when it reads 306.5212.
_PACKED = "ddd.mmss"
ANGLE_UNITS = (*_UNITS, _PACKED)


def is_one_number(written: str | int | float | Decimal) -> bool:
    return not isinstance(written, str) or re.fullmatch(rf"[-−–+]?\s*{_DECIMAL}", written.strip()) is not None


def read_angle(written: str | int | float | Decimal, unit: str) -> float:
    """Radians. A ValueError says what is wrong with the angle."""
    text = str(written).strip()
    if cardinal := _CARDINAL.fullmatch(text):
        return "nesw".index(cardinal[1].lower()) * TURN / 4
    if quadrant := _QUADRANT.fullmatch(text):
        # Such a bearing is often given to the minute.
        angle = read_angle(re.sub(rf"^{_WHOLE}{_GAP}{_WHOLE}$", r"\1 \2 0", quadrant[2]), unit)
        is_south, is_west = quadrant[1] in "Ss", quadrant[3] in "Ww"
        if angle > TURN / 4 + 1e-12:
            raise ValueError(f'"{written}" is more than a right angle from north or south')
        return (is_south * math.pi + (angle if is_south == is_west else -angle)) % TURN
    if deflection := DEFLECTION.fullmatch(text):
        return math.pi + read_angle(deflection[1], unit) * (1 if deflection[2] in "Rr" else -1)
    if unit == _PACKED:
        angle = read_angle(written, "degrees")
        return unpacked_degrees(round(angle / DEGREE, 10)) if is_one_number(written) else angle
    pattern, base, size, turn = _UNITS[unit]
    other = next(name for name in _UNITS if name != unit)
    if isinstance(written, str):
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


def written_angle(radians: float, unit: str | None) -> str:
    """With its mark, so that it cannot be taken for DDD.MMSS."""
    return f"{radians % TURN / GON:.12f}g" if unit == "gon" else f"{radians % TURN / DEGREE:.12f}°"
