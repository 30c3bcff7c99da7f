"""The numeric check of a sheet: each length as measured, its value, and what arithmetic gives."""

from __future__ import annotations

from collections.abc import Sequence

from weigel_graphic.base.text_table import Table
from weigel_graphic.base.words import Words
from weigel_graphic.geometry.instrument import Instrument
from weigel_graphic.story.scene import DoubleCheck, Measure


def check_table(measures: Sequence[Measure], instrument: Instrument, say: Words) -> Table:
    rows = []
    for measure in measures:
        read, decimals = measure.as_read(instrument)
        row = [read.symbol, say.fixed(read.millimetres, decimals), say.number(read.value, 5)]
        if read.numeric is None:
            rows.append([*row, say.number(None), say.number(None)])
            continue
        # Rounding noise of the check itself is no difference.
        noise = 1e-11 / float(read.scale)
        numeric, difference = (each if abs(each) > noise else 0.0 for each in (read.numeric, read.value - read.numeric))
        rows.append([*row, say.number(numeric, 5), say.number(difference, 2)])
    header = [say("length"), "mm", say("value"), say("numeric"), say("difference")]
    stressed = [row for row, each in enumerate(measures) if each.is_result]
    return Table(say("Numeric check"), header, rows, stressed=stressed)


def double_check_rows(checks: Sequence[DoubleCheck], say: Words) -> list[list[str]]:
    """Each mixed product less its second drawing, in millimetres."""
    return [
        [f"{check.first.name} − {check.second.name}", say.fixed(check.difference, 2, signed=True)] for check in checks
    ]
