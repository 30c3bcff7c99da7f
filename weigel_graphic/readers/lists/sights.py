"""The ends of each row of a list that names them: the station, the target, and for an angle the backsight.

Directions that were read on one setting of the circle make a set.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from weigel_graphic.base.words import notice
from weigel_graphic.readers.tables.columns import TableRow
from weigel_graphic.readers.tables.totals import names_check
from weigel_graphic.readers.text.messages import in_line
from weigel_graphic.survey.network import Observation
from weigel_graphic.survey.units import signed

from .table import ListTable
from .titles import ANGLES, key_of

_DITTO = ('"', "''", "〃", "„", "do.", "-do-", "ditto")
# Two readings to one target that differ by more radians than this, apart from half a turn, had different zeros.
_SAME_ZERO = 0.02


class RowEnds(NamedTuple):
    row: TableRow
    station: str
    target: str
    backsight: str = ""
    # Counts the set-ups, and the sets within them.
    number: int = 0
    instrument_height: float | None = None
    # With the columns at, from and to, a row without an angle may leave 'at' empty and run from 'from'.
    may_start_at_backsight: bool = False


def sights_are_points(table: ListTable) -> bool:
    """Beside angles, a backsight and a foresight are points and not readings."""
    has_names = table.having("point", "station", "from", "note")
    return bool(table.having(*ANGLES, "type", "value") or (table.having("dh") and not has_names))


def _settle_ends(table: ListTable) -> None:
    """Afterwards their roles are "station", "backsight" and "target"."""
    has_angles = sights_are_points(table)
    renamed = {"from": "station", "to": "target", "foresight": "target"}
    if table.having("station") and table.having("from") and has_angles:
        renamed["from"] = "backsight"
    elif table.having("station") and table.having("from"):
        renamed["station"] = "number"
    if has_angles and not table.having("station", "from"):
        renamed["backsight"] = "station"
    if not has_angles:
        renamed |= {"backsight": "back reading", "foresight": "fore reading"}
        if not table.having("foresight"):
            renamed["backsight"] = "dh"
    if not table.having("to", "target") and not (has_angles and table.having("foresight")):
        renamed["point"] = "target"
    for column in table.columns:
        column.role = renamed.get(column.role, column.role)


def named_sights(table: ListTable) -> list[RowEnds]:
    """A station, its instrument height and its set hold until others are named."""
    _settle_ends(table)
    stations, targets, backsights, sets = (table.one(role) for role in ("station", "target", "backsight", "set"))
    if not (stations and targets):
        raise table.error("a list of observations needs the columns 'from' and 'to', or 'station' and 'target'")
    for column, meaning in (
        (stations, notice("the station")),
        (targets, notice("the target")),
        (backsights, notice("the point from which an angle is counted")),
        (sets, notice("the set of each direction")),
    ):
        if column:
            column.meaning = meaning
    is_titled_from = backsights is not None and key_of(backsights.title).startswith(("from", "von"))
    names_once = any(stations.name(row) in ("", *_DITTO) and targets.name(row) for row in table.rows)
    found: list[RowEnds] = []
    station, set_name, number, instrument = "", "", 0, None
    for row in table.rows:
        name, own_set = stations.name(row), sets.name(row) if sets else ""
        target, is_closing = targets.name(row), not name and row is table.rows[-1]
        if (not target and names_check(name)) or (is_closing and (not target or names_check(target))):
            table.warn(row, notice("this row was passed over as a total or a remark"))
            continue
        if name not in ("", *_DITTO) and (name != station or names_once):
            station, number, instrument = name, number + 1, None
        if own_set not in ("", set_name):
            set_name, number = own_set, number + 1
        if (height := table.metres(row, table.one("hi"))) is not None:
            instrument = height
        backsight = backsights.name(row) if backsights else ""
        if backsight in _DITTO and found:
            backsight = found[-1].backsight
        if not (name or backsight) and target and target == station:
            raise table.error(f"an empty {stations.called} repeats {station}, where this line ends; fill it in", row)
        found.append(RowEnds(row, station, target, backsight, number, instrument, is_titled_from and not name))
    is_named_once = sum(bool(stations.name(each.row)) for each in found) == 1 < len(found)
    if is_named_once and not table.having(*ANGLES, "type", "dx", "de"):
        warning = notice(
            "every line is taken to start at {name}; if each starts where the one above ends, fill in {title}",
            name=station,
            title=stations.called,
        )
        table.warnings.append(warning)
    return found


def in_sets(observations: Sequence[Observation], warnings: list[str]) -> list[Observation]:
    """Each run of rows at one station has come with a number of its own."""
    runs: dict[str, dict[int, set[str | None]]] = defaultdict(lambda: defaultdict(set))
    for each in observations:
        if each.direction_set is not None:
            runs[each.station][each.direction_set].add(each.target)
    # Where a run has a single target, the list is not in the order of the set-ups.
    scattered = {name for name, own in runs.items() if any(len(targets) < 2 for targets in own.values())}
    found, count = [], 0
    # For each run, the number of its present set and the latest reading to each target.
    sets: dict[tuple[str, int], tuple[int, dict[str | None, float]]] = {}
    for each in observations:
        if each.direction_set is None:
            found.append(each)
            continue
        key = each.station, 0 if each.station in scattered else each.direction_set
        earlier = sets[key][1].get(each.target) if key in sets else None
        is_turned = earlier is not None and abs(signed(2 * (each.value - earlier))) > 2 * _SAME_ZERO
        if is_turned:
            warning = notice(
                "the direction to {target} differs from the last one, so a new set is taken to begin at {station};"
                " if it does not, one of them is a blunder",
                target=each.target,
                station=each.station,
            )
            warnings.append(in_line(each.line, warning))
        if is_turned or key not in sets:
            count += 1
            sets[key] = count, {}
        sets[key][1][each.target] = each.value
        found.append(replace(each, direction_set=sets[key][0]))
    return found
