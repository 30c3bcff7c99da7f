"""The sign rule and the scales in words, for every view."""

from __future__ import annotations

import math

from weigel_graphic.base.words import Words
from weigel_graphic.story.scene import Measure
from weigel_graphic.story.tracing import short_name

# A unit of such a length, in millimetres, is easy to picture.
_HANDY = (1.0, 500.0)


def sign_rule(say: Words) -> str:
    return say(
        "Signs: right and up are positive. A length named by two points runs from the first to the second,"
        " so AO = +1, and BO is positive if B lies below O."
    )


def unit_length(measure: Measure, say: Words) -> str:
    """Such as "1 unit of x is 40 mm". Of a very large or small unit, a power of ten is named."""
    symbol = short_name(measure.symbol)
    if _HANDY[0] <= measure.unit <= _HANDY[1]:
        text = say("1 unit of {symbol} is {length} mm", symbol=symbol, length=say.number(measure.unit))
    else:
        units = 10.0 ** (1 - math.floor(math.log10(measure.unit)))
        length = say.number(units * measure.unit)
        text = say("{units} units of {symbol} are {length} mm", units=say.number(units), symbol=symbol, length=length)
    if measure.zero:
        return say("{scale}, counted from {zero} at O", scale=text, zero=say.number(measure.zero, 15))
    return text


def unit_lengths(measures: list[Measure], say: Words) -> str:
    return "; ".join(unit_length(measure, say) for measure in measures) + "."


def conversion(measure: Measure, say: Words, length: str) -> str:
    """From a length to its value, such as "x = 119 + 16.0 mm ÷ 40 mm". `length` is as it shall be printed."""
    start = f"{say.number(measure.zero, 15)} + " if measure.zero else ""
    if start and length.startswith(("−", "-")):
        start, length = f"{start[:-2]}{length[0]} ", length[1:]
    return f"{measure.symbol} = {start}{length} ÷ {say.number(measure.unit)} mm"
