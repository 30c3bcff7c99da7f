"""The precision of each observation in a list: from its row, from an option, or else assumed and said so."""

from collections.abc import Sequence

from weigel_graphic.base.errors import InputError
from weigel_graphic.base.words import notice
from weigel_graphic.readers.networks.field_book import described
from weigel_graphic.readers.networks.stated_precision import METRES, RADIANS, StatedPrecision, read_stdev, read_weight
from weigel_graphic.readers.text.messages import quoted
from weigel_graphic.readers.text.numerals import looks_like_number
from weigel_graphic.survey.network import VECTOR, ObservationKind

from .ambiguous_titles import SMALL_STDEV
from .reading_rows import KINDS, Listed, role_named
from .table import ListColumn, ListTable

Defaults = dict[ObservationKind, StatedPrecision]


def stated_defaults(assignments: Sequence[str]) -> Defaults:
    """From KIND=VALUE. A kind that is not named takes the value of another of its family."""
    defaults: Defaults = {}
    for assignment in assignments:
        word, _, written = (part.strip() for part in assignment.partition("="))
        kind = ObservationKind.DX if word == "vector" else KINDS.get(role_named(word))
        if kind is None or not written:
            raise InputError(f"write --precision KIND=VALUE, such as direction=3 or dh=2mm, not {quoted(assignment)}")
        try:
            defaults[kind] = read_stdev(float(written) if written.replace(".", "", 1).isdecimal() else written, kind)
        except ValueError as error:
            raise InputError(f"--precision {quoted(assignment)}: the value {error}") from None
    by_family = {kind.behaviour.family: precision for kind, precision in reversed(defaults.items())}
    shared = {kind: by_family.get(kind.behaviour.family) for kind in KINDS.values()}
    return {kind: precision for kind, precision in shared.items() if precision} | defaults


def read_precisions(listed: Sequence[Listed], table: ListTable) -> None:
    for column in table.having("stdev", "weight") or table.having("setups"):
        concerned = [each for each in _concerned(column, listed, table) if column.cell(each.row) != ""]
        units = []
        for family in dict.fromkeys(each.family for each in concerned):
            members = [each for each in concerned if each.family == family]
            unit = _unit(column, members, table)
            units.append(unit)
            for each in members:
                if each.precision:
                    raise table.error(f"{column.called} gives an observation a second precision; keep one")
                each.precision = _precision(column, each, unit, table)
        if concerned:
            titles = ", ".join(dict.fromkeys(each.column.title for each in concerned))
            column.meaning = _meaning(column.role, titles, ", ".join(dict.fromkeys(units)))


def _meaning(role: str, titles: str, units: str) -> str:
    if role == "stdev":
        return notice("standard deviations of {titles}, in {unit}", titles=titles, unit=units)
    if role == "weight":
        return notice("weights of {titles}", titles=titles)
    return notice("the number n of set-ups, which gives the weight 1/n")


def _concerned(column: ListColumn, listed: Sequence[Listed], table: ListTable) -> list[Listed]:
    """The observations to which a column of standard deviations or weights belongs."""
    if column.role == "setups":
        return [each for each in listed if each.kind.is_height and each.km is None]
    # A column dH may have turned out to hold the third part of vectors.
    kinds = KINDS | {each.column.role: each.kind for each in listed if each.kind in VECTOR}
    named = {kinds[each.of]: each for each in table.having(column.role) if each.of in KINDS}
    # A kind without a column of its own takes the first one of its family.
    by_family = {kind.behaviour.family: each for kind, each in reversed(named.items())}
    if column.of in KINDS:
        return [e for e in listed if named.get(e.kind, by_family.get(e.family)) is column]
    bare = [each for each in table.having(column.role) if each.of not in KINDS]
    if len(bare) > 1:
        before = max((each.column.place for each in listed if each.column.place < column.place), default=None)
        return [each for each in listed if each.column.place == before]
    found = [each for each in listed if each.family not in by_family]
    if column.unit and not table.having("type"):
        found = [each for each in found if each.kind.is_any_angle == (column.unit in RADIANS)]
    if column.role != "stdev":
        return found
    families: dict[int, str] = {}
    for each in found:
        if families.setdefault(each.row.line, each.family) != each.family:
            way_out = "give each a column of its own, such as 'stdev direction' and 'stdev distance'"
            raise table.error(f"{column.called} may belong to several observations of this row; {way_out}", each.row)
    return found


def _unit(column: ListColumn, members: Sequence[Listed], table: ListTable) -> str:
    entry = members[0]
    units = RADIANS if entry.kind.is_any_angle else (*METRES, "mm/√km")
    if column.role != "stdev" or column.unit in units:
        return column.unit
    if column.unit and not (table.having("type") and column.unit in (*RADIANS, *METRES)):
        raise table.error(f"the unit of {column.called} must be one of {', '.join(units)}")
    small, whole = ("cc", "gon") if entry.angle_unit == "gon" else ("arcsec", "degrees")
    if not entry.kind.is_any_angle:
        small, whole = "mm", "m"
    numbers = [table.number(each.row, column) for each in members if looks_like_number(column.cell(each.row))]
    if not numbers or max(numbers) >= SMALL_STDEV:
        return small
    warning = notice(
        "the standard deviations in {title} are so small that they were read in {unit}; if that is wrong, put their"
        " unit in the title",
        title=column.called,
        unit=whole,
    )
    table.warnings.append(warning)
    return whole


def _precision(column: ListColumn, each: Listed, unit: str, table: ListTable) -> StatedPrecision:
    cell = column.cell(each.row)
    try:
        if column.role == "stdev" and not looks_like_number(cell):
            return read_stdev(str(cell).replace(",", "."), each.kind)
        number = read_weight(table.number(each.row, column)).weight or 0.0
    except InputError:
        raise
    except ValueError as error:
        raise table.error(f"{column.called} {error}", each.row) from None
    if column.role != "stdev":
        return StatedPrecision(weight=number if column.role == "weight" else 1 / number)
    return StatedPrecision(constant=number * (RADIANS | METRES).get(unit, 0.001), for_one_km=unit == "mm/√km")


def fill_in_precisions(entries: Sequence[Listed], stated: Defaults, warnings: list[str]) -> None:
    """Observations of one family need no more than weights. Where several meet, something must be assumed."""
    for each in entries:
        each.precision = each.precision or stated.get(each.kind)
    given = {each.kind for each in entries if each.precision}
    missing = [each for each in entries if not each.precision and not each.held]
    has_lengths = any(each.km for each in missing)
    is_weighted = any(each.precision and each.precision.weight for each in entries)
    for each in missing:
        if each.kind in given or is_weighted:
            cause = "has no standard deviation or weight, but others have; fill it in, or give --precision KIND=VALUE"
        elif has_lengths and each.kind is ObservationKind.HEIGHT_DIFFERENCE and not each.km:
            cause = "has no length, but others have; fill it in"
        else:
            continue
        raise InputError(f"{described(each)} {cause}", line=each.line)
    if not given and len({(each.family, each.angle_unit == "gon") for each in entries}) == 1:
        for each in missing:
            each.precision = read_weight("1/length") if has_lengths else None
    elif assumed := {each.kind: _assumed(each) for each in missing}:
        for each in missing:
            each.precision = read_stdev(assumed[each.kind], each.kind)
        warning = notice(
            "standard deviations were assumed ({values}), and the result depends on them; give your own in"
            " columns, or with --precision KIND=VALUE",
            values=", ".join(dict.fromkeys(f"{kind.behaviour.family}={text}" for kind, text in assumed.items())),
        )
        warnings.append(warning)


def _assumed(entry: Listed) -> str:
    """Those of an ordinary total station, level or receiver."""
    if entry.kind.is_any_angle:
        return "10 cc" if entry.angle_unit == "gon" else "3 arcsec"
    if entry.kind is ObservationKind.HEIGHT_DIFFERENCE:
        return "2 mm/sqrt(km)" if entry.km else "2 mm"
    return "2 mm + 2 ppm" if entry.kind.is_distance else "10 mm"
