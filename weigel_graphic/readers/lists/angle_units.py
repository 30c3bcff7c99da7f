"""The unit of a list's angles. It is never guessed: 100 may be gon or degrees."""

import re
from collections import defaultdict
from collections.abc import Sequence

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.networks.angles import ANGLE_UNITS, is_one_number
from weigel_graphic.readers.text.messages import quoted

from .options import ListOptions
from .reading_rows import Listed
from .table import ListColumn, ListTable
from .titles import unit_named


def angle_unit_named(name: str | None) -> str | None:
    if name is not None and unit_named(name) not in ANGLE_UNITS:
        raise InputError(f"the angle unit {quoted(str(name))} is not known; say gon, degrees (decimal) or ddd.mmss")
    return name and unit_named(name)


def settle_angle_units(listed: Sequence[Listed], table: ListTable, option: str | None) -> None:
    """The unit is that of the row or the title, the option, the spelling, or that of all other angles."""
    angles = [each for each in listed if each.kind.is_any_angle]
    for each in angles:
        each.angle_unit = _stated(each, table, option)
    is_spelt = not any(each.angle_unit for each in angles)
    by_column: dict[ListColumn, set[str]] = defaultdict(set)
    for each in angles:
        if unit := each.angle_unit or _spelt(each.value):
            each.angle_unit = unit
            by_column[each.column].add(unit)
    common = set[str]().union(*by_column.values())
    if not common and any(360 < _plain(each.value) <= 400 for each in angles):
        table.warnings.append(notice("the angles were read as gon, because some exceed 360"))
        common = {"gon"}
    for each in (each for each in angles if not each.angle_unit):
        others = by_column[each.column] or common
        # Beside 12°30′15″, the number 45.3015 may be either kind of degrees.
        if len(others) != 1 or (others == {"degrees"} and is_spelt and _plain(each.value) % 1):
            cause = f"the angles in {each.column.called}, such as {each.value}, may be gon or degrees"
            raise table.doubt(cause, *(ListOptions(angle_unit=unit) for unit in ANGLE_UNITS), row=each.row)
        (each.angle_unit,) = others


def _stated(each: Listed, table: ListTable, option: str | None) -> str:
    unit = each.unit or each.column.unit
    if each.column.role == "value" and unit == "m":
        unit = ""
    if unit and unit not in ANGLE_UNITS:
        if unit == "doubtful" and option and "grad" in each.column.title.lower():
            return option
        cause = f"the unit of the angles in {each.column.called} is doubtful or not supported"
        raise table.either(cause, each.column, "{} [gon]", "{} [deg]", "{} [dms]")
    if unit and option and (unit == "gon") != (option == "gon"):
        raise table.error(f"the column {each.column.called} is in {unit}, but --angle-unit says {option}")
    return option or unit


def _spelt(written: str | float) -> str:
    if is_one_number(written):
        return ""
    return "gon" if re.search(r"(?<!de)[gᵍ]", str(written)) else "degrees"


def _plain(written: str | float) -> float:
    return abs(float(re.sub("[,·]", ".", re.sub(r"[-−–+\s]", "", written)) if isinstance(written, str) else written))
